"""A brace carries no floor. It hangs half of its weight on what each end is fixed to."""

from collections.abc import Sequence

import shapely

from design.loadpath.ground import Ground
from design.loadpath.loads import GROUND, Loads, Route, Shed, gathered
from design.model.members import Member
from design.model.plan import XY, Array
from design.model.steel import XYZ, Steel

REACH = 0.6
_FIRST_CHOICE = {"column": 0, "wall": 1, "beam": 2, "footing": 3, "slab": 4}


class BraceRoute(Route):
    """`ends` are what holds it and where, the lower first."""

    def __init__(self, ends: Sequence[tuple[str, XY]]) -> None:
        self.ends, self.targets = ends, tuple(dict.fromkeys(target for target, _ in ends))

    def spread(self, own: Array) -> Loads:
        return Loads.points([self.ends[0][1]], own)

    def shed(self, loads: Loads) -> Shed:
        return gathered((target, Loads.points([at], loads.total / 2)) for target, at in self.ends)


def _holder(end: XYZ, middle: float, near: Sequence[Member], ground: Ground) -> tuple[str, XY] | None:
    """Of two columns one on another, it is the one of the brace's own storey."""
    point = shapely.Point(end[:2])
    found = [
        (_FIRST_CHOICE[m.kind], not m.bottom < middle < m.top, round(m.footprint.distance(point), 2), m.id, m)
        for m in near
        if m.bottom - REACH <= end[2] <= m.top + REACH and m.footprint.distance(point) <= REACH
    ]
    if not found:
        return (GROUND, end[:2]) if ground.is_at(end[:2], end[2]) else None
    member = min(found, key=lambda option: option[:4])[4]
    return member.id, getattr(member, "head", end[:2])


def brace_route(steel: Steel, near: Sequence[Member], ground: Ground) -> BraceRoute | None:
    ends = sorted(steel.ends, key=lambda end: end[2])
    held = [found for end in ends if (found := _holder(end, (ends[0][2] + ends[1][2]) / 2, near, ground))]
    return BraceRoute(held) if len(held) == 2 else None
