"""The sheets of a container layout: its storeys against the architect's plan, and its boxes."""

from collections.abc import Iterator

from outputs.results import Row
from outputs.workbook.sheet import Column, Sheet, decimals, table

_AREAS = {"planned": "Architect's plan", "built": "Boxes", "gained": "Gained", "lost": "Lost", "usable": "Usable"}


def _storeys(layout: Row) -> Sheet:
    columns = [Column("Storey", 18), Column("Underside (m)", 12, "0.00"), Column("Clear height (m)", 12, "0.00")]
    columns += [Column(f"{what} {axis} (kN)", 13, decimals(1)) for axis in "xy" for what in ("Shear", "Resistance")]
    columns += [Column("Boxes", 9, "0"), *(Column(f"{words} (m²)", 13, decimals(1)) for words in _AREAS.values())]
    rows = [
        (
            *(row[key] for key in ("storey", "bottom_m", "clear_height_m")),
            *(row[key][axis] for axis in "xy" for key in ("shear_kN", "racking_kN")),
            row["boxes"],
            *(row[f"{key}_m2"] for key in _AREAS),
        )
        for row in layout["storeys"]
    ]
    note = f"Boxes {layout['layout']}. Heights and usable areas are inside the linings. Shears are ultimate."
    sheet = table("Layout", "Containers against the architect's plan", note, columns, rows)
    sheet.add_totals(7)
    return sheet


def _cuts(box: Row) -> str:
    def words(cut: Row) -> str:
        size = f"{cut['to_m'] - cut['from_m']:.2f}" + f" × {cut['head_m'] - cut['sill_m']:.2f} framed" * cut["framed"]
        return f"{cut['face']}: {size} at {cut['from_m']:.2f}"

    return "; ".join(map(words, box["cuts"]))


def _boxes(layout: Row) -> Sheet:
    columns = [Column("Member", 10), Column("Storey", 18), Column("Type", 10)]
    columns += [Column(f"{end} corner {axis} (m)", 13, "0.00") for end in ("First", "Second") for axis in "xy"]
    rows = [
        (box["member"], box["storey"], box["type"], *box["corners"][0], *box["corners"][1], _cuts(box))
        for box in layout["boxes"]
    ]
    note = (
        "The right side runs from the first corner to the second, in the model's coordinates. "
        "Cuts are placed from the start of each face, going round anticlockwise."
    )
    return table("Boxes", "Boxes and their cuts", note, [*columns, Column("Cuts (m)", 70, look="wrap")], rows)


def layout_sheets(layout: Row | None) -> Iterator[Sheet]:
    yield from (_storeys(layout), _boxes(layout)) if layout else ()
