"""The undersides of a stair at its designed thickness. Its bars follow them."""

import math
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.framing.steps import measure_steps
from design.model.members import Stair, Steps
from design.model.plan import XY, Array
from design.model.solid import Solid

_SMALLEST_M2, _NARROWEST, _SAME = 0.3, 0.15, 0.004


class Soffit(NamedTuple):
    """A plane, at `level` over the origin. It is `lowered` so far below the one that was drawn."""

    plan: BaseGeometry
    level: float
    rise: XY
    lowered: float

    @property
    def slopes(self) -> bool:
        return math.hypot(*self.rise) > 0.02

    def height(self, places: Array) -> Array:
        return self.level + places @ self.rise

    def added(self) -> Solid:
        """The concrete that thickening puts under the drawn stair."""
        shear = np.array([(1, 0, 0, 0), (0, 1, 0, 0), (*self.rise, 1, self.level)], dtype=float)
        return Solid.prism(self.plan, 0.0, self.lowered + 0.005).moved(shear)


@lru_cache(maxsize=64)
def _as_drawn(stair: Stair) -> Steps:
    return measure_steps(stair.solid)


@lru_cache(maxsize=64)
def soffits_of(stair: Stair) -> tuple[Soffit, ...]:
    faces, drawn, planes = stair.solid.faces(), _as_drawn(stair), defaultdict(list)
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    sizes = np.linalg.norm(normals, axis=1)
    known: list[tuple[Array, Array]] = []
    for i in sorted(np.flatnonzero((normals[:, 2] < -0.5 * sizes) & (sizes > 1e-3)).tolist(), key=lambda i: -sizes[i]):
        same = (n for n, (at, way) in enumerate(known) if np.abs((faces[i] - at) @ way).max() < 0.005)
        if (number := next(same, len(known))) == len(known):
            known.append((faces[i, 0], normals[i] / sizes[i]))
        planes[number].append(i)
    found = []
    for (at, way), own in zip(known, planes.values(), strict=True):
        plan = shapely.union_all(shapely.polygons(faces[own][..., :2]), grid_size=1e-4)
        if plan.area < _SMALLEST_M2 or plan.buffer(-_NARROWEST).is_empty:
            continue
        rise, is_level = -way[:2] / way[2], way[2] < -0.9998
        more = stair.steps.landing - drawn.landing if is_level else (drawn.waist - stair.steps.waist) / way[2]
        # A level face at the foot is where it stands, and is no landing.
        more *= not (is_level and at[2] < stair.bottom + 0.01)
        found.append(Soffit(plan, float(at[2] - at[:2] @ rise - more), (float(rise[0]), float(rise[1])), float(more)))
    return tuple(found)


def added_to(stair: Stair) -> list[Solid]:
    """The concrete that sizing has put under it. With no sloping soffit, that is a block under each tread."""
    if (steps := stair.steps) == _as_drawn(stair):
        return []
    soffits = soffits_of(stair)
    found = [soffit.added() for soffit in soffits if soffit.lowered > _SAME]
    if any(soffit.slopes for soffit in soffits) or steps.waist < _as_drawn(stair).waist + _SAME:
        return found
    faces, depth = stair.solid.faces(), steps.waist / steps.slope_cos + steps.riser
    faces = faces[
        (np.ptp(faces[..., 2], axis=1) < 1e-3) & (np.cross(*np.diff(faces, axis=1).swapaxes(0, 1))[:, 2] > 1e-3)
    ]
    levels = faces[:, 0, 2].round(2)
    for z in (z for z in np.unique(levels).tolist() if all(abs(z - level) > 0.015 for level in steps.landings)):
        tread = shapely.union_all(shapely.polygons(faces[levels == z][..., :2]), grid_size=1e-4)
        found += [Solid.prism(tread, z - depth, z - 0.005)] if tread.area > 0.08 else []
    return found
