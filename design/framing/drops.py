"""Drop panels: small slabs drawn under a floor, on the head of a column."""

from collections.abc import Sequence
from dataclasses import replace

from design.framing.overlaps import Body
from design.model.members import Column, Drop, Slab
from design.model.nearby import near_each

_WIDEST_M2 = 16.0


def drop_panels(slabs: Sequence[Body], columns: Sequence[Body]) -> set[int]:
    """Indices of the slabs that lie against the underside of a much larger one, round one column."""
    small = [i for i, s in enumerate(slabs) if s.footprint.area <= _WIDEST_M2 and not s.element.choices.role]
    bodies, found = [slabs[i] for i in small], set()
    for i, floors, under in zip(
        small, near_each(bodies, slabs, 0.0, 0.02), near_each(bodies, columns, 0.0, 0.02), strict=True
    ):
        drop = slabs[i]
        over = (
            floor
            for floor in (slabs[j] for j in floors)
            if floor.bottom > drop.bottom + 0.03 and floor.footprint.area > 3 * drop.footprint.area
        )
        held = [columns[j] for j in under if columns[j].bottom < drop.bottom - 1.0]
        if len(held) == 1 and any(
            floor.footprint.intersection(drop.footprint).area > 0.9 * drop.footprint.area
            and floor.matter.family == drop.matter.family == held[0].matter.family == "concrete"
            for floor in over
        ):
            found.add(i)
    return found


def with_drops(columns: Sequence[Column], drops: Sequence[Body], plates: Sequence[Slab]) -> list[Column]:
    """Each drop becomes the head of its column, which then reaches the top of the floor."""
    result = list(columns)
    for drop, under, floors in zip(
        drops, near_each(drops, columns, 0.0, 0.02), near_each(drops, plates, 0.0, 0.02), strict=True
    ):
        i, floor = min(under, key=lambda j: columns[j].bottom), max((plates[j] for j in floors), key=lambda p: p.bottom)
        column = result[i]
        result[i] = replace(
            column,
            guids=(*column.guids, drop.element.guid),
            top=max(column.top, floor.top),
            volume_m3=column.volume_m3 + drop.volume,
            weight_kN=column.weight_kN + drop.weight_kN,
            drop=Drop(drop.footprint, floor.bottom - drop.bottom, drop.volume),
        )
    return result
