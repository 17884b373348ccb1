"""The Assumptions sheet: every setting, load and unit weight that this design used."""

from collections.abc import Iterator

from pydantic import BaseModel

from design.loadpath.floor_loads import FloorLoad
from design.study import Outcome
from outputs.workbook.sheet import Column, Sheet, table

Entry = tuple[str, str, str, str]
_METHODS = (
    ("Combinations", "ULS 1.35 G + 1.5 Q; SLS G + Q. Imposed load is patterned on beams."),
    ("Lateral loads", "None. The building is taken as braced, and columns as centrally loaded."),
    ("Code values", "BAEL 91/99 and DTU 13.12, from secondary sources or recalled: none was read in the standard."),
    ("Sizes", "As modelled. A failing member is measured and priced at its modelled size."),
    ("Earthworks", "Vertical sides, 25 cm of working space, 5 cm of blinding."),
)


def _settings(table_name: str, values: BaseModel) -> Iterator[Entry]:
    for key, value in values:
        if isinstance(value, BaseModel):
            yield from _settings(f"{table_name}.{key}".lstrip("."), value)
        elif table_name and value not in (None, ""):
            shown = (
                str(value).lower()
                if isinstance(value, bool)
                else f"{value:g}"
                if isinstance(value, float)
                else str(value)
            )
            yield (
                "Setting",
                f"[{table_name}] {key}",
                shown,
                "project file" if key in values.model_fields_set else "default",
            )


def _loads(outcome: Outcome) -> Iterator[Entry]:
    floors: dict[tuple[str, float], list[FloorLoad]] = {}
    for floor in outcome.path.floors.values():
        floors.setdefault((floor.use.name.replace("_", " "), floor.use.imposed_kN_m2), []).append(floor)
    for (name, imposed), alike in sorted(floors.items()):
        weights = [floor.finishes_kN_m2 for floor in alike]
        finishes = " to ".join(dict.fromkeys(f"{weight:.2f}" for weight in (min(weights), max(weights))))
        area = sum(floor.area for floor in alike)
        yield "Floor load", name, f"imposed {imposed:g} kN/m², finishes {finishes} kN/m²", f"{area:,.0f} m²"
    matters = {
        (e.matter.name, round(e.matter.core_kN_m3, 1))
        for e in outcome.path.elements
        if e.matter and e.role != "ignored"
    }
    heaviest = dict(sorted(matters))
    for name, weight in heaviest.items():
        yield "Material", name.replace("_", " "), f"{weight:g} kN/m³", ""


def assumptions_sheet(outcome: Outcome) -> Sheet:
    rows: list[Entry] = [("Method", name, text, "") for name, text in _METHODS]
    rows += [*_settings("", outcome.settings), *_loads(outcome)]
    rows.append(("Level", "Ground", f"{outcome.building.ground_level:+.2f} m", ""))
    rows += [("Level", name, f"{level:+.2f} m", "") for name, level in outcome.building.storeys]
    for number, override in enumerate(outcome.settings.override, 1):
        text = ", ".join(f"{key} = {value}" for key, value in override.model_dump(exclude_unset=True).items())
        rows.append(("Override", str(number), text, "project file"))
    columns = [Column("Topic", 12), Column("Item", 34), Column("Value", 62, look="wrap"), Column("From, or extent", 15)]
    return table(
        "Assumptions", "Assumptions", "Guesses about single elements are on the Findings sheet.", columns, rows
    )
