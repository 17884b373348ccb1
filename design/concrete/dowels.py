"""Starters for a column that has more steel than the one under it, whose bars would make too weak a lap."""

from collections.abc import Mapping
from dataclasses import replace

from design.codes.interface import ConcreteCode
from design.detailing.shapes import run_of_bars
from design.loadpath.path import LoadPath
from design.model.bars import Bar, bar_area_cm2
from design.model.check import MemberDesign
from design.model.lays import Uprights
from design.model.members import Column

_SLIGHT = 1.01


def _main(design: MemberDesign) -> tuple[Bar, Uprights, int] | None:
    """A row of its long bars, where they lie, and how many there are in a section."""
    for bar in design.bars:
        if isinstance(bar.lay, Uprights) and not bar.lay.starters:
            return bar, bar.lay, bar.count // len(bar.piece.starts)
    return None


def with_dowels(designs: Mapping[str, MemberDesign], path: LoadPath, code: ConcreteCode) -> dict[str, MemberDesign]:
    """One for each bar above, lapped with it and anchored in the column below."""
    result = dict(designs)
    for column in (m for m in path.members.values() if isinstance(m, Column) and m.material == "concrete"):
        seat = path.members.get(next(iter(path.passed[column.id]), ""))
        if not isinstance(seat, Column) or not (own := _main(design := designs[column.id])):
            continue
        (bar, lay, count), below = own, _main(designs[seat.id])
        if below and count * bar_area_cm2(bar.diameter_mm) > _SLIGHT * below[2] * bar_area_cm2(below[0].diameter_mm):
            lap, anchored = code.lap_length(bar.diameter_mm), code.anchorage_length(bar.diameter_mm)
            anchored = min(anchored, seat.top - seat.bottom)
            lay = lay._replace(foot=column.bottom - anchored, starters=True)
            rows = run_of_bars("starters", bar.diameter_mm, count, anchored + lap, lap, lay=lay)
            result[column.id] = replace(design, bars=(*design.bars, *rows))
    return result
