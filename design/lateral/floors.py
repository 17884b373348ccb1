"""The rigid floors of a building: slabs and beams at one level that hold together in plan."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from design.framing.joints import WIDEST_SLIP, parts_of_floor
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.members import Beam, Member
from design.model.plan import XY

_SAME_LEVEL = 1.2
_BETWEEN_FLOORS = 2.2  # beams with no slab make a level only this far from any other


@dataclass(frozen=True, eq=False)
class Floor:
    """One with no plan is a single joint between levels, and has no mass."""

    z: float
    plan: BaseGeometry | None = None
    stiff: bool = True  # whether it has a concrete slab


def _height(member: Member) -> float:
    flat = (
        member.level
        if isinstance(member, Panel)
        else isinstance(member, Beam) and member.soffits[0] == member.soffits[1]
    )
    return member.top if flat else (member.top + member.bottom) / 2


def _levels(members: Sequence[Member], path: LoadPath) -> list[float]:
    levels: list[float] = []
    for kind, apart in (("slab", _SAME_LEVEL), ("beam", _BETWEEN_FLOORS)):
        areas: dict[float, float] = {}
        for member in (m for m in members if m.kind == kind):
            if kind == "slab" or not any(path.members[n].kind == "stair" for n in path.received(member.id) if n):
                z = round(_height(member), 1)
                areas[z] = areas.get(z, 0.0) + member.footprint.area
        for z in sorted(areas, key=lambda z: (-round(areas[z], 2), z)):
            levels += [z] * all(abs(z - other) >= apart for other in levels)
    return sorted(levels)


def _parts(members: Sequence[Member], uprights: Sequence[Member], drawn: dict[str, BaseGeometry]) -> list[BaseGeometry]:
    """From the slabs as they were drawn, since panels stop at the axes of their supports."""
    guids = dict.fromkeys(guid for m in members if m.kind == "slab" for guid in m.guids if guid in drawn)
    plans = [*(m.solid.footprint for m in members if m.kind == "beam"), *(drawn[guid] for guid in guids)]
    return parts_of_floor(plans, [m.footprint for m in uprights])


class Floors:
    def __init__(self, members: Sequence[Member], path: LoadPath) -> None:
        """`members` are all those that have a way to the ground."""
        level = [m for m in members if m.kind == "beam" or (isinstance(m, Panel) and not m.on_ground)]
        drawn = {e.guid: e.solid.footprint for e in path.elements if e.role == "slab" and e.solid}
        heights = _levels(level, path)
        at: dict[float, list[Member]] = {}
        for member in level if heights else ():
            z = min(heights, key=lambda z: abs(z - _height(member)))
            if abs(z - _height(member)) <= _SAME_LEVEL or member.kind == "slab":
                at.setdefault(z, []).append(member)
        self._by_level: dict[float, list[Floor]] = {}
        for z, own in at.items():
            uprights = [m for m in members if m.kind in ("column", "wall") and m.bottom + 0.5 < z < m.top + _SAME_LEVEL]
            self._by_level[z] = [self._floor(plan, own) for plan in _parts(own, uprights, drawn)]

    @staticmethod
    def _floor(plan: BaseGeometry, members: Sequence[Member]) -> Floor:
        shapely.prepare(plan)
        own = [m for m in members if plan.intersects(m.footprint.point_on_surface())] or members
        slabs = [m for m in own if m.kind == "slab"]
        z = sum(_height(m) * m.footprint.area for m in slabs or own) / sum(m.footprint.area for m in slabs or own)
        concrete = sum(m.footprint.area for m in slabs if m.material in ("concrete", "composite"))
        return Floor(round(z, 3), plan, concrete >= 0.3 * plan.convex_hull.area)

    def at(self, place: BaseGeometry | XY, z: float) -> Floor | None:
        """The floor that meets something in plan, near this height."""
        shape = shapely.Point(place) if isinstance(place, tuple) else place
        near = [
            floor for level, floors in self._by_level.items() if abs(level - z) < 2 * _SAME_LEVEL for floor in floors
        ]
        found = [
            (round(abs(floor.z - z), 1) > 0.6, round(floor.plan.distance(shape.centroid), 3), abs(floor.z - z), i)
            for i, floor in enumerate(near)
            if floor.plan and abs(floor.z - z) <= _SAME_LEVEL and shapely.dwithin(floor.plan, shape, WIDEST_SLIP)
        ]
        return near[min(found)[3]] if found else None
