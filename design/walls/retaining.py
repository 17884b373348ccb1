"""Which walls keep earth back."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.ground import LOWEST_BASEMENT
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.members import Footing, Member, Wall
from design.model.nearby import near_each
from design.model.plan import without_holes

_LEAST_RETAINED = 1.0
_NEAR, _FAR = 0.6, 2.0  # a raft or a floor above may run on past the wall, but not as far as a room does


def _filled(members: Sequence[Member]) -> BaseGeometry:
    plan = shapely.union_all([member.footprint.buffer(0.05) for member in members])
    return without_holes(plan)


def _retains(wall: Wall, near: Sequence[Member]) -> bool:
    """It has a room on one side, by the floor at its foot or over it, and no room on the other."""
    slabs = [m for m in near if isinstance(m, Panel)]
    rafts = [m for m in near if isinstance(m, Footing) and m.plan.width > _FAR and m.footprint.area > 4 * _FAR**2]
    floors = [m for m in (*slabs, *rafts) if abs(m.top - wall.bottom) < 0.7]
    ceilings = [m for m in slabs if not m.on_ground and m.bottom >= wall.bottom + LOWEST_BASEMENT]
    stations = [(leg, share * leg.length) for leg in wall.legs for share in (0.15, 0.5, 0.85)]
    face, close, far = (
        np.array([leg.at(along, side * (leg.width / 2 + reach)) for leg, along in stations for side in (1, -1)])
        for reach in (0.05, _NEAR, _FAR)
    )
    paved = shapely.contains_xy(shapely.union_all([m.footprint for m in floors]).buffer(0.05), close).reshape(-1, 2)
    if (paved[:, 0] != paved[:, 1]).any():
        return True
    rooms = _filled([*floors, *ceilings])
    others = [m.footprint for m in near if isinstance(m, Wall) and m is not wall and m.bottom < wall.bottom + 1 < m.top]
    walled = shapely.intersects(shapely.union_all(others), shapely.linestrings(np.stack([face, far], axis=1)))
    indoors = (shapely.contains_xy(rooms, close) & (walled | shapely.contains_xy(rooms, far))).reshape(-1, 2)
    return bool((indoors[:, 0] != indoors[:, 1]).any())


def retained_depths(walls: Sequence[Wall], path: LoadPath) -> dict[str, float]:
    """The depth of the foot below the ground, for each wall that has earth on one side."""
    level, members = path.network.ground.level, list(path.members.values())
    sunk = [wall for wall in walls if min(level, wall.top) - wall.bottom >= _LEAST_RETAINED]
    nearby = zip(sunk, near_each(sunk, members, _FAR + 0.1, 0.7), strict=True)
    return {wall.id: level - wall.bottom for wall, near in nearby if _retains(wall, [members[j] for j in near])}
