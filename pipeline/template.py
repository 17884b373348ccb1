"""The commented project file that `portance init` writes."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterator
from importlib.resources import files

from design.model.findings import Finding
from design.study import Survey
from outputs.text import printable

_MOST_GUIDS = 12
# For each kind of guess, the override that would reverse or settle it.
_SETTLED_BY = {
    "role_guessed": 'role = "load"',
    "unidentified": 'role = "load"',
    "material_guessed": 'material = "concrete"',
    "use_guessed": 'use = "dwelling"',
    "bearing_guessed": "bearing = false",
    "wall_promoted": "bearing = true",
    "slab_on_ground": "on_ground = false",
    "one_way": 'span = "long"',
    "load_as_finish": 'role = "slab"',
    "missing_foundation": "footing_m = [1.5, 1.5, 0.4]",
}


def _quoted(text: str) -> str:
    return json.dumps(printable(text), ensure_ascii=False)


def _storeys(survey: Survey) -> Iterator[str]:
    yield "Storeys found, with the uses that their floors were given:"
    for name, level in survey.building.storeys:
        areas: Counter[str] = Counter()
        for member, floor in survey.path.floors.items():
            if survey.path.members[member].storey == name:
                areas[floor.use.name] += round(floor.area)
        uses = ", ".join(f"{use} {area} m²" for use, area in areas.most_common()) or "no floor"
        yield f"  {_quoted(name)} at {level:+.2f} m: {uses}"
    yield from ("[[override]]", f"storey = {_quoted(survey.building.storeys[-1].name)}", 'use = "terrace"')


def _guess(finding: Finding) -> Iterator[str]:
    shown = finding.guids[:_MOST_GUIDS]
    yield f"Guess: {printable(finding.headline)}."
    if len(shown) < len(finding.guids):
        yield f"These are the first {len(shown)}. `portance check --all` lists them all."
    yield "[[override]]"
    yield from textwrap.wrap(
        f"guid = [{', '.join(map(_quoted, shown))}]", 112, subsequent_indent="  ", break_on_hyphens=False
    )
    yield _SETTLED_BY[finding.code]


def project_template(survey: Survey) -> str:
    settings = files("pipeline").joinpath("template.toml").read_text(encoding="utf-8")
    blocks = [_storeys(survey), *(_guess(finding) for finding in survey.findings if finding.code in _SETTLED_BY)]
    comments = ("".join(f"# {line}\n" for line in block) for block in blocks)
    title = f"# Portance project file for {printable(survey.building.source)}\n"
    return "\n".join([title + settings.replace("{ground}", f"{survey.building.ground_level:z.2f}"), *comments])
