"""Each member's body at its designed size. A member's own `solid` stays as it was drawn."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.openings import every_opening
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.lays import strip_about
from design.model.members import Beam, Column, Footing, Member, Stair, Wall
from design.model.plan import Strip, enclosing_strip
from design.model.profiles import Profile
from design.model.solid import Solid
from design.model.steel import Steel
from design.placing.rims import panel_plan
from design.placing.soffits import added_to

_SAME = 0.004
_ROUND_SIDES = 8  # to a quarter


def _is_resized(wall: Wall) -> bool:
    return wall.legs[0].width > 1.02 * _drawn_width(wall) + _SAME


def _drawn_width(wall: Wall) -> float:
    return enclosing_strip(wall.footprint).width if len(wall.legs) == 1 else wall.footprint.area / wall.length * 1.1


def _of_legs(legs: tuple[Strip, ...]) -> BaseGeometry:
    return legs[0].outline() if len(legs) == 1 else shapely.union_all([leg.outline() for leg in legs])


def designed_plan(member: Member) -> BaseGeometry:
    """For a panel it is that of the whole plate."""
    if isinstance(member, Panel):
        return member.plate.footprint
    if isinstance(member, Column) and member.shape == "round":
        return shapely.Point(member.section.centre).buffer(member.section.width / 2, _ROUND_SIDES)
    if isinstance(member, Column) and member.shape == "rectangle":
        return member.section.outline()
    if (isinstance(member, Beam) and len(member.legs) == 1) or (isinstance(member, Wall) and _is_resized(member)):
        return _of_legs(member.legs)
    return member.footprint


def beam_top(beam: Beam) -> tuple[float, float]:
    """Its level at the start, and what it rises in each metre."""
    first, last = beam.soffits
    return (beam.top, 0.0) if first == last else (first + beam.depth, (last - first) / beam.length)


@lru_cache(maxsize=256)
def _outline(profile: Profile) -> BaseGeometry:
    """A tube is thin, and must be exact for its section to be recognised."""
    return profile.outline.simplify(2e-4 if profile.is_closed else min(0.002, profile.tw / 4))


def steel_solid(member: Member) -> Solid:
    """The rolled section alone, without any casing."""
    steel = member.steel
    assert isinstance(steel, Steel)
    start, end = np.array(steel.ends)
    if isinstance(member, Column):
        start, end = np.array([(*member.foot, member.bottom), (*member.head, member.top)])
    elif isinstance(member, Beam) and len(member.legs) == 1:
        top, rise = min(member.soffits[:1]) + member.depth, member.soffits[1] - member.soffits[0]
        z = top - member.pieces[0].h / 2 * math.hypot(1.0, rise / member.length)
        start, end = np.array([(*member.legs[0].start, z), (*member.legs[0].end, z + rise)])
    length = float(np.linalg.norm(end - start))
    way = (end - start) / length
    side = max((np.cross(up, way) for up in (np.array(steel.web) * 1e3, (0, 0, 1), (1e-3, 0, 0))), key=np.linalg.norm)
    side = side / np.linalg.norm(side)
    bar = Solid.prism(_outline(steel.profile), 0.0, length)
    return bar.moved(np.column_stack([side, np.cross(way, side), way, start]))


def _beam(beam: Beam) -> Solid:
    if beam.irregular or beam.material != "concrete":
        return beam.solid
    (top, rise), leg = beam_top(beam), beam.legs[0]
    (dx, dy), steep = leg.direction, math.hypot(1.0, rise)
    boxes = [Solid.box(p.start, -p.b / 2, -p.h * steep, p.end, p.b / 2, 0.0) for p in beam.pieces if p.end > p.start]
    return Solid.union(boxes).moved(
        np.array([(dx, -dy, 0, leg.start[0]), (dy, dx, 0, leg.start[1]), (rise, 0, 1, top)])
    )


def _column(column: Column) -> Solid:
    if column.shape == "other" or math.dist(column.foot, column.head) > 0.01:
        return column.solid
    shaft = Solid.prism(designed_plan(column), column.bottom, column.top)
    if not column.drop:
        return shaft
    under = column.solid.between(column.solid.top - column.drop.depth, math.inf)
    return Solid.union([shaft, under])


def _wall(wall: Wall) -> Solid:
    if not _is_resized(wall):
        return wall.solid
    if len(wall.legs) > 1:
        shape = Solid.prism(_of_legs(wall.legs), wall.bottom, wall.top).shape
        for opening, sill in every_opening(wall, 0.1):
            shape -= Solid.prism(opening.plan._replace(width=2 * wall.thickness).outline(), sill, opening.head).shape
        return Solid(shape)
    # Stretched about its axis, it keeps its openings and the shape of its head.
    leg = wall.legs[0]
    across = np.array([-leg.direction[1], leg.direction[0], 0.0])
    more = np.outer(across, across) * (leg.width / _drawn_width(wall) - 1)
    return wall.solid.moved(np.column_stack([np.eye(3) + more, -more @ (*leg.centre, 0.0)]))


def deepened(solid: Solid, more: float) -> Solid:
    """Its top stays where it is, and `more` may be below zero. Copies are stacked closely enough to overlap."""
    shape, steps = solid.shape, math.ceil(abs(more) / 0.04) if abs(more) > _SAME / 2 else 0
    for _ in range(steps):
        moved = shape.translate((0.0, 0.0, -more / steps))
        shape = shape + moved if more > 0 else shape ^ moved
    return Solid(shape)


def within(solid: Solid, plan: BaseGeometry) -> Solid:
    return Solid(solid.shape ^ Solid.prism(plan, solid.bottom - 1, solid.top + 1).shape)


def panel_solid(panel: Panel, plan: BaseGeometry) -> Solid:
    if panel.level:
        return Solid.prism(plan, panel.top - panel.thickness, panel.top)
    return deepened(within(panel.solid, plan), (panel.thickness - panel.plate.thickness) / panel.slope_cos)


def stair_solid(stair: Stair) -> Solid:
    return Solid.union([stair.solid, *added_to(stair)])


def _neck(member: Member, footing: Footing) -> tuple[Strip, ...]:
    if isinstance(member, Wall | Beam):
        return member.legs
    if not isinstance(member, Column):
        return (footing.plan._replace(width=0.2),) * (len(footing.under) == 1)
    sides = dict(footing.pedestals).get(member.id, (member.section.length, member.section.width))
    return (strip_about(member.foot, member.section.direction, *sides),)


def necks_of(footing: Footing, members: Mapping[str, Member]) -> list[tuple[Strip, float, float]]:
    """From it up to the members that it is under, each with its bottom and top."""
    above = (own for name in footing.under if (own := members.get(name)) and own.bottom > footing.top + _SAME)
    return [(strip, footing.top, own.bottom) for own in above for strip in _neck(own, footing)]


def own_solid(member: Member) -> Solid:
    """Of any member but a panel or a footing, which depend on others. Steel stays as it was drawn."""
    if member.steel and not member.steel.casing:
        return member.solid
    if isinstance(member, Beam):
        return _beam(member)
    if isinstance(member, Column):
        return _column(member)
    if isinstance(member, Wall):
        return _wall(member)
    return stair_solid(member) if isinstance(member, Stair) else member.solid


def designed_solid(member: Member, path: LoadPath) -> Solid:
    """Members overlap where they meet. A joist floor or a deck is shown solid, and an encased column as its casing."""
    if member.steel and not member.steel.casing:
        return steel_solid(member)
    if isinstance(member, Panel):
        return panel_solid(member, panel_plan(member, path))
    if isinstance(member, Footing):
        necks = (Solid.prism(strip.outline(), *levels) for strip, *levels in necks_of(member, path.members))
        return Solid.union([member.solid, *necks])
    return own_solid(member)
