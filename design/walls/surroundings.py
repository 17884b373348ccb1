"""What is round each wall: what holds it, its openings, and the earth that it keeps back."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.loadpath.openings import Opening, every_opening, spans
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.cores import shared_out
from design.model.lays import Gap
from design.model.members import Beam, Column, Member, Wall
from design.model.nearby import near_each
from design.walls.retaining import retained_depths

_WIDEST_LINTEL = 4.5
_LONGEST_FREE_HEAD = 2.0  # heights
_WIDEST_CHIMNEY = 0.25  # of the plan of its wall
_OUTDOORS = ("roof", "pitched_roof", "terrace", "balcony")


class Hole(NamedTuple):
    opening: Opening
    height: float
    has_lintel: bool
    hangs: bool  # too wide for a lintel, in a wall that carries no floor

    @property
    def gap(self) -> Gap:
        return Gap(self.opening.plan, self.opening.head - self.height, self.opening.head)


class Setting(NamedTuple):
    """`floor` is the thickness of a concrete floor at its head. `retained` is the depth of its foot below the earth."""

    held_at_head: bool
    free_head: float
    floor: float
    held_at_ends: bool
    is_parapet: bool
    retained: float
    holes: tuple[Hole, ...]
    under_beams: float  # the length of its head that has a beam on it


def _holes(wall: Wall, beams: Sequence[Beam]) -> tuple[Hole, ...]:
    holes = []
    for opening, sill in every_opening(wall, 0.4):
        spanned = any(beam.bottom <= opening.head + 0.25 and spans(beam, opening) for beam in beams)
        hangs = not spanned and not wall.bearing and wall.material == "masonry" and opening.plan.length > _WIDEST_LINTEL
        holes.append(Hole(opening, opening.head - sill, spanned, hangs))
    return tuple(holes)


def _free_span(wall: Wall, over: Sequence[Member], held_at_ends: bool) -> float:
    """The longest stretch of its head that nothing props. One that runs out to a free end counts twice."""
    lines, plans = shapely.linestrings([leg[:2] for leg in wall.legs]), np.array([m.footprint for m in over])
    if shapely.covers(plans[:, None], lines).any(axis=0).all():
        return 0.0
    props, free = shapely.union_all(plans).buffer(wall.legs[0].width / 2 + 0.15), [0.0]
    for line in np.asarray(lines):
        for part in (part for part in shapely.get_parts(line.difference(props)) if not part.is_empty):
            free.append(part.length * (2 if not held_at_ends and part.intersects(line.boundary) else 1))
    return max(free)


def _props(wall: Wall, near: Sequence[Member]) -> list[Member]:
    """The floors and beams at its head. A chimney that rises through a roof is not the head of its wall."""
    beside = [m for m in near if m.kind in ("slab", "beam") and m.top > wall.bottom]
    slack = min(0.5, (wall.top - wall.bottom) / 2)

    def reaching(z: float) -> list[Member]:
        return [m for m in beside if m.top > z - slack and m.footprint.distance(wall.footprint) < 0.15]

    if (over := reaching(wall.top)) or wall.solid.is_prism:
        return over
    # Free for a third of its height at most, it is less slender than the whole wall that is checked.
    head = wall.top - (wall.top - wall.bottom) / 3 + slack
    over = reaching(head)
    rest = wall.solid.plan_at(max(m.top for m in over)).area if over else 0.0
    return over if rest <= _WIDEST_CHIMNEY * wall.footprint.area else []


def _setting(wall: Wall, near: Sequence[Member], retained: float, path: LoadPath) -> Setting:
    height = wall.top - wall.bottom
    over = _props(wall, near)
    floors = [member for member in near if isinstance(member, Panel)]
    uprights = [
        m.footprint
        for m in near
        if isinstance(m, Wall | Column) and m is not wall and m.top > wall.bottom + height / 2 > m.bottom
    ]
    ends = shapely.points([wall.legs[0].start, wall.legs[-1].end])
    held_at_ends = bool(uprights) and bool(shapely.dwithin(np.array(uprights)[:, None], ends, 0.2).any(axis=0).all())
    outdoors = any(abs(f.top - wall.bottom) < 0.4 and path.floors[f.id].use.name in _OUTDOORS for f in floors)
    carries = any(source for source in path.received(wall.id))
    beams = [member for member in near if isinstance(member, Beam)]
    on_it = [member.footprint for member in over if member.kind == "beam"]
    axis = shapely.MultiLineString([leg[:2] for leg in wall.legs]) if on_it else None
    free, holes = _free_span(wall, over, held_at_ends) if over else 0.0, _holes(wall, beams)
    return Setting(
        bool(over) and (free <= _LONGEST_FREE_HEAD * height or not (retained or path.carries_floors(wall.id))),
        free,
        max((m.thickness for m in over if isinstance(m, Panel) and m.plate.material == "concrete"), default=0.0),
        held_at_ends,
        height > 0.5 and outdoors and not over and not carries,
        retained,
        holes,
        axis.intersection(shapely.union_all(on_it)).length if axis else 0.0,
    )


def wall_settings(path: LoadPath) -> dict[str, Setting]:
    walls = [m for m in path.members.values() if isinstance(m, Wall) and m.material in ("concrete", "masonry")]
    others = [member for member in path.members.values() if member.kind in ("slab", "beam", "wall", "column")]
    nearby, depths = near_each(walls, others, 0.7, 0.7), retained_depths(walls, path)

    def setting(i: int) -> tuple[str, Setting]:
        return walls[i].id, _setting(walls[i], [others[j] for j in nearby[i]], depths.get(walls[i].id, 0.0), path)

    return dict(shared_out(setting, range(len(walls))))
