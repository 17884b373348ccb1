"""A designed stack of boxes, and its storeys against the architect's."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from design.container.assembly import Assembly
from design.container.building import Stack
from design.container.parts import Module, Rail
from design.loadpath.interiors import Interior
from design.loadpath.path import LoadPath
from design.model.boxes import FLOOR_ZONE, ROOF_ZONE, clear_height
from design.model.settings import Settings

_WALL, _INNER_WALL, _PARTITION = 0.045, 0.07, 0.1  # thicknesses: a bare wall, one that is lined, and a partition
_POST_M2 = 0.03


class Level(NamedTuple):
    """Areas are in m²: the architect's plan, the boxes', what each has that the other lacks, and inside the linings."""

    storey: str
    bottom: float
    planned: float
    built: float
    gained: float
    lost: float
    usable: float
    clear_height: float


class Containers(NamedTuple):
    """`origin` says whether the layout was drawn, listed or laid out. `names` are the boxes' ids."""

    origin: str
    modules: Sequence[Module]
    names: Sequence[str]
    levels: Sequence[Level]
    stack: Stack


def levels_of(
    modules: Sequence[Module], interiors: Sequence[Interior], drawn: bool, settings: Settings
) -> Iterator[Level]:
    given = settings.container
    for number, interior in enumerate(interiors):
        own = [module for module in modules if module.box.level == number]
        plan = shapely.union_all([m.box.plan.outline(0.05) for m in own]).buffer(-0.05, join_style="mitre")
        inner = sum(
            face.length * (1 - face.cut_share) * (1 - face.outer / face.length) for m in own for face in m.faces
        )
        walls = _INNER_WALL * inner + _PARTITION * sum(m.partitions_m2 / m.box.inside for m in own)
        usable = plan.buffer(-_WALL - given.lining_mm / 1000, join_style="mitre").area - walls - 4 * _POST_M2 * len(own)
        outline, clear = (
            plan if drawn else interior.outline,
            min((clear_height(m.box.height, given) for m in own), default=0.0),
        )
        areas = outline.area, plan.area, plan.difference(outline).area, outline.difference(plan).area, usable
        yield Level(interior.storey, min((m.box.bottom for m in own), default=interior.level), *areas, clear)


def under_beams(levels: Sequence[Level], assembly: Assembly, path: LoadPath, settings: Settings) -> Iterator[Level]:
    """Reinforcement that is deeper than the floor and the ceiling over a room comes down into it."""
    deepest = [0.0] * (len(levels) + 1)
    for (index, _), rails in assembly.rails.items():
        for end, rail in enumerate(path.members[name] for name in rails):
            level, depth = assembly.modules[index].box.level + end - 1, -FLOOR_ZONE * (not end) - ROOF_ZONE
            if isinstance(rail, Rail) and rail.added:
                deepest[level] = max(deepest[level], depth + max(piece.profile.h for piece in rail.added))
    for own, depth in zip(levels, deepest, strict=False):
        lost = max(depth - settings.container.ceiling_mm / 1000, 0.0)
        yield own._replace(clear_height=round(own.clear_height - lost, 3))


def misfit(levels: Sequence[Level], tolerance: float) -> str:
    """Empty if it is within the tolerance, in percent."""
    planned = sum(level.planned for level in levels)
    lost, gained = (100 * sum(getattr(level, key) for level in levels) / planned for key in ("lost", "gained"))
    words = f"loses {lost:.0f} % of the plan and adds {gained:.0f} % outside it"
    words += f", past area_tolerance_percent of {tolerance:g}"
    return words * (max(lost, gained) > tolerance)
