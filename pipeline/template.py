"""The commented project file that `portance init` writes."""

import json
import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from importlib.resources import files

from design.model.findings import Finding
from design.study import Survey
from outputs.language.words import Words
from outputs.text import printable

_MOST_GUIDS = 12
_SETTING = re.compile(r"(# \w+ = .*?)(?:(  +# )(.*))?")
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


def _storeys(survey: Survey, words: Words) -> Iterator[str]:
    yield words("Storeys found, with the uses that their floors were given:")
    for name, level in survey.building.storeys:
        areas: Counter[str] = Counter()
        for member, floor in survey.path.floors.items():
            if survey.path.members[member].storey == name:
                areas[floor.use.name] += round(floor.area)
        uses = ", ".join(f"{use} {area} m²" for use, area in areas.most_common()) or words("no floor")
        yield f"  {_quoted(name)} {words(f'at {level:+.2f} m:')} {uses}"
    yield from ("[[override]]", f"storey = {_quoted(survey.building.storeys[-1].name)}", 'use = "terrace"')


def _guess(finding: Finding, words: Words) -> Iterator[str]:
    shown = finding.guids[:_MOST_GUIDS]
    yield printable(words("Guess: ") + words(finding.headline)) + "."
    if len(shown) < len(finding.guids):
        yield words(f"These are the first {len(shown)}. `portance check --all` lists them all.")
    yield "[[override]]"
    yield from textwrap.wrap(
        f"guid = [{', '.join(map(_quoted, shown))}]", 112, subsequent_indent="  ", break_on_hyphens=False
    )
    yield _SETTLED_BY[finding.code]


def _is_example(line: str) -> bool:
    return line.startswith(("# name = ", "# line = "))


def _translated(line: str, words: Words) -> str:
    """Only comments change, so that both languages show the same settings."""
    if line.startswith("# lang = "):
        return f'lang = "{words.language}"'
    if found := _SETTING.fullmatch(line):
        return (
            found[1] + found[2] + words(found[3]) if found[2] else f"# {words(line[2:])}" if _is_example(line) else line
        )
    return line if not line.startswith("# ") or line.startswith("# [") else f"# {words(line[2:])}"


def project_template(survey: Survey, words: Words) -> str:
    settings = files("pipeline").joinpath("template.toml").read_text(encoding="utf-8")
    if words.language != "en":
        settings = "".join(f"{_translated(line, words)}\n" for line in settings.splitlines())
    blocks = [
        _storeys(survey, words),
        *(_guess(finding, words) for finding in survey.findings if finding.code in _SETTLED_BY),
    ]
    comments = ("".join(f"# {line}\n" for line in block) for block in blocks)
    title = "# " + words(f"Portance project file for {printable(survey.building.source)}") + "\n"
    return "\n".join([title + settings.replace("{ground}", f"{survey.building.ground_level:z.2f}"), *comments])
