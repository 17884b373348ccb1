"""The sheets of quantities and bars."""

from collections import defaultdict

from design.estimate.items import bill_items
from design.model.bars import kg_per_m
from design.model.rounding import rounder
from design.study import Outcome
from outputs.results import listed_kg, scheduled
from outputs.text import KINDS, SIZE
from outputs.workbook.sheet import HEADER_ROW, Column, Formula, Sheet, Value, decimals, table

_MEASURES = {
    "concrete": "Concrete (m³)",
    "formwork": "Formwork (m²)",
    "rebar": "Bars (kg)",
    "steel": "Sections (kg)",
    "connections": "Connections (kg)",
    "baseplates": "Base plates (kg)",
    "studs": "Studs (kg)",
    "coating.paint": "Paint on steel (m²)",
    "coating.fire": "Fire protection (m²)",
    "deck.sheet": "Profiled sheet (m²)",
    "deck.trim": "Edge trim (m)",
    "deck.props": "Props (m)",
    "masonry": "Masonry (m²)",
    "blocks": "Floor blocks (m²)",
    "other": "Other (m³)",
    "blinding": "Blinding (m³)",
    "excavation": "Excavation (m³)",
    "backfill": "Backfill (m³)",
    "box": "Boxes",
    "transport": "Transport (20 ft)",
    "craneage": "Lifts",
    "locks": "Locks",
    "cutting": "Cutting (m)",
    "welding": "Welding (m)",
    "insulation": "Insulation (m²)",
    "cladding": "Cladding (m²)",
    "roofing": "Roofing (m²)",
    "partition": "Partitions (m²)",
    "lining": "Lining (m²)",
    "floor": "Floor finish (m²)",
    "paint": "Paint (m²)",
}
_to_4 = rounder(4)


def quantities_sheet(outcome: Outcome) -> Sheet:
    found: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for member, storey, code, quantity in outcome.quantities:
        if code != "rebar.undesigned":
            found[storey, member][code if code in _MEASURES else code.partition(".")[0]] += quantity
    measures = list(filter(set[str]().union(*found.values()).__contains__, _MEASURES))
    columns = [Column("Member", 11), Column("Storey", 18), Column("Kind", 10), Column(SIZE, 20)]
    columns += [Column(_MEASURES[key], 14, decimals(1 if "kg" in _MEASURES[key] else 3)) for key in measures]
    order, members = {name: i for i, name in enumerate(outcome.storeys)}, outcome.path.members
    rows = [
        (name, storey, members[name].kind, members[name].size, *[_to_4(row.get(key, 0)) or None for key in measures])
        for (storey, name), row in sorted(found.items(), key=lambda entry: order[entry[0][0]])
    ]
    note = "Overlaps count once. Filter by storey and kind to find the members behind a line of the Estimate."
    sheet = table("Quantities", "Quantities by member", note, columns, rows)
    sheet.add_totals(4)
    return sheet


def diameters_sheet(outcome: Outcome) -> Sheet:
    kinds = [kind for kind in KINDS if f"rebar.{kind}" in bill_items()]
    sums: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    lengths: dict[tuple[int, str], float] = defaultdict(float)
    for name, design in outcome.designs.items():
        kind = outcome.path.members[name].kind
        for bar in design.bars:
            lengths[bar.diameter_mm, kind] += bar.count * bar.length_m
    for (diameter, kind), length in lengths.items():
        sums[diameter][kind] = length * kg_per_m(diameter)
        sums[diameter]["length"] += length
    columns = [Column("Diameter (mm)", 14, "0"), Column("Length (m)", 14, decimals(1))]
    columns += [
        Column(f"{name.capitalize()} (kg)", 14, decimals(1)) for name in (*(f"{kind}s" for kind in kinds), "all")
    ]
    rows: list[tuple[Value, ...]] = []
    for row, (diameter, found) in enumerate(sorted(sums.items()), HEADER_ROW + 1):
        masses = [round(found[kind], 3) for kind in kinds]
        whole = Formula(f"SUM(C{row}:{chr(ord('B') + len(kinds))}{row})", sum(masses))
        rows.append((diameter, round(found["length"], 2), *masses, whole))
    note = (
        "Cut lengths with hooks and laps, and no allowance for waste. Members with no bars designed are not included."
    )
    sheet = table("Steel by diameter", "Steel by diameter", note, columns, rows)
    sheet.add_totals(1)
    return sheet


def schedule_sheet(outcome: Outcome) -> Sheet:
    columns = [
        Column("Mark", 13),
        Column("Member", 10),
        Column("Storey", 16),
        Column("Position", 42, look="wrap"),
        Column("Shape", 10),
        Column("Ø (mm)", 8, "0"),
        Column("fe (MPa)", 8, "0"),
        *(Column(f"{letter} (m)", 8, "0.00") for letter in "ABC"),
        Column("Spacing or place", 44, look="wrap"),
        Column("Cut length (m)", 10, "0.00"),
        Column("Count", 9, decimals(0)),
        Column("Mass (kg)", 12, decimals(1)),
    ]
    storeys, rows = {name: member.storey for name, member in outcome.path.members.items()}, []
    for name, mark, (role, shape, diameter, count, sides, length, place, _, _), grade in scheduled(outcome):
        (a, b, c), kg = (*sides, None, None)[:3], listed_kg(diameter, count, length)
        rows.append((mark, name, storeys[name], role, shape, diameter, grade, a, b, c, place, length, count, kg))
    note = (
        "A, B and C are outside dimensions, in order along the bar. L and U bend at 90°. "
        "A link (A by B), a pin (A long) and a hoop (A across) end in 135° hooks."
    )
    sheet = table("Bar schedule", "Bar schedule", note, columns, rows)
    sheet.add_totals(len(columns) - 2)
    return sheet
