"""The Assumptions sheet: every setting, load and unit weight that this design used."""

from collections.abc import Iterable, Iterator

from pydantic import BaseModel

from design.loadpath.floor_loads import FloorLoad
from design.study import Outcome
from outputs.language.words import Name, Verbatim
from outputs.text import actions_in
from outputs.workbook.sheet import Column, Sheet, table

Entry = tuple[str, str, str, str]
_CODES = {
    "bael": "BAEL 91/99, DTU 13.12 and 23.1, with loads from NF P 06-001",
    "ec2": "EN 1992-1-1, with loads from EN 1990 and EN 1991-1-1",
}
_FRAME = "A 3D frame on rigid floors and fixed bases. Infill and slabs add no stiffness."
_BRACED = "The building is taken as braced."
_STEEL = "EN 1993-1-1 and EN 1994-1-1. Beams are unpropped. Connections are an allowance by weight, and not designed."
_RACKING = "The walls that are left, and added frames, take racking on rigid floors. Posts stand 1/200 out of plumb."
_BOXES = (
    "EN 1993-1-1, 1-5 and 1-9, and the test loads of ISO 1496-1 reduced. Sections vary by maker: these are unconfirmed."
)
_ADDED = "Frames, stiffeners and posts are the lightest that pass. A member that still fails is measured and priced."
_LEANING = " Columns stand 1/200 out of plumb."
_SIZES = {
    "keep": "As modelled.",
    "enlarge": "As modelled, except that members that failed were enlarged.",
    "optimise": "Slabs, beams and columns have the cheapest sections found that pass.",
}


def _has_steel(outcome: Outcome) -> bool:
    return any(member.steel or member.material == "composite" for member in outcome.path.members.values())


def _methods(outcome: Outcome) -> dict[str, str]:
    design, steel = outcome.settings.design, _has_steel(outcome)
    methods = {
        "Code": f"{_CODES[design.code]}. Masonry: EN 1996-1-1.",
        "Code values": "From secondary sources or recalled: none was read in the standard.",
        "Combinations": "ULS 1.35 G + 1.5 Q; SLS G + Q. Imposed load is patterned. Snow counts where it adds to Q.",
        "Lateral loads": f"{actions_in(outcome.settings)} {_FRAME if outcome.lateral else _BRACED}",
        "Sizes": f"{_SIZES[design.sizing]} A member that still fails is measured and priced.",
        "Earthworks": "Vertical sides, 25 cm of working space, 5 cm of blinding.",
    }
    if steel:
        methods["Steel"] = _STEEL + _LEANING * bool(outcome.lateral)
    if outcome.containers:
        methods |= {
            "Lateral loads": f"{actions_in(outcome.settings)} {_RACKING}",
            "Containers": _BOXES,
            "Sizes": _ADDED,
        }
    elif outcome.building.option:
        methods["Sizes"] += " Members that the option laid out are sized in every mode."
    return methods


def _settings(table_name: str, values: BaseModel) -> Iterator[Entry]:
    for key, value in values:
        if isinstance(value, BaseModel):
            yield from _settings(f"{table_name}.{key}".lstrip("."), value)
        elif table_name and value not in (None, "", {}, ()) and getattr(values, "uses", bool)(key):
            shown = (
                str(value).lower()
                if isinstance(value, bool)
                else f"{value:g}"
                if isinstance(value, float)
                else str(value)
            )
            yield (
                "Setting",
                Verbatim(f"[{table_name}] {key}"),
                shown if isinstance(value, float) else Verbatim(shown),
                "project file" if key in values.model_fields_set else "default",
            )


def _own(name: str, entries: Iterable[str]) -> str:
    return Verbatim(name) if name in (key.replace("_", " ") for key in entries) else name


def _loads(outcome: Outcome) -> Iterator[Entry]:
    floors: dict[tuple[str, float], list[FloorLoad]] = {}
    for floor in outcome.path.floors.values():
        floors.setdefault((floor.use.name.replace("_", " "), floor.use.imposed_kN_m2), []).append(floor)
    for (name, imposed), alike in sorted(floors.items()):
        weights = [floor.finishes_kN_m2 for floor in alike]
        finishes = " to ".join(dict.fromkeys(f"{weight:.2f}" for weight in (min(weights), max(weights))))
        area = sum(floor.area for floor in alike)
        yield (
            "Floor load",
            _own(name, outcome.settings.uses),
            f"imposed {imposed:g} kN/m², finishes {finishes} kN/m²",
            f"{area:,.0f} m²",
        )
    matters = {
        (e.matter.name, round(e.matter.core_kN_m3, 1))
        for e in outcome.path.elements
        if e.matter and e.role != "ignored"
    }
    heaviest = dict(sorted(matters))
    for name, weight in heaviest.items():
        yield "Material", _own(name.replace("_", " "), outcome.settings.materials), f"{weight:g} kN/m³", ""


def assumptions_sheet(outcome: Outcome) -> Sheet:
    rows: list[Entry] = [("Method", name, text, "") for name, text in _methods(outcome).items()]
    unused = ["[ec2]"] * (outcome.settings.design.code != "ec2") + [
        "[soil] allowable"
    ] * outcome.settings.soil.bears_by_formula
    unused += ["[composite]", *["[steel]"] * (not outcome.containers)] * (not _has_steel(outcome))
    unused += ["[container] box"] if outcome.containers else ["[container"]
    rows += [
        *(row for row in _settings("", outcome.settings) if not row[1].startswith(tuple(unused))),
        *_loads(outcome),
    ]
    rows.append(("Level", "Ground", f"{outcome.building.ground_level:+z.2f} m", ""))
    rows += [("Level", Name(name), f"{level:+z.2f} m", "") for name, level in outcome.building.storeys]
    for number, override in enumerate(outcome.settings.override, 1):
        text = ", ".join(f"{key} = {value}" for key, value in override.model_dump(exclude_unset=True).items())
        rows.append(("Override", str(number), Verbatim(text), "project file"))
    columns = [Column("Topic", 12), Column("Item", 34), Column("Value", 62, look="wrap"), Column("From, or extent", 15)]
    return table(
        "Assumptions", "Assumptions", "Guesses about single elements are on the Findings sheet.", columns, rows
    )
