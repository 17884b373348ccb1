"""Where a wall or a beam stops under a plate, shear peaks without limit. That place is checked for punching."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.mesh import Mesh
from design.codes.interface import Punch
from design.concrete.bands import Bands
from design.concrete.punching import perimeter_share
from design.model.plan import Array, Strip

END_ZONE = 0.6
_CHECKED = 3


class SupportEnd(NamedTuple):
    """`open_plan` is the slab round it that no support is under."""

    loaded: BaseGeometry
    open_plan: BaseGeometry
    load: float

    def punch(self, factor: float) -> Punch:
        return Punch(self.loaded.length, perimeter_share(self.loaded, self.open_plan), lambda _: self.load * factor)


def support_ends(
    own: Sequence[Strip], every: Sequence[Strip], plan: BaseGeometry, points: Array, reactions: Array
) -> list[SupportEnd]:
    """The most heavily loaded ends of some supports. A short one is taken whole."""
    ends = np.unique(np.round([point for axis in own for point in axis[:2]], 2), axis=0).reshape(-1, 2)
    held = np.flatnonzero(reactions)
    loads = (np.linalg.norm(points[held] - ends[:, None], axis=2) <= END_ZONE) @ reactions[held]
    found = []
    for i in np.argsort(-loads.round(1), kind="stable")[:_CHECKED].tolist():
        centre = shapely.Point(ends[i])
        near = (axis for axis in every if min(abs(axis.locate(ends[i])[1]), axis.length + 3) < 2.0)
        under = shapely.union_all(
            [
                axis.resized(max(axis.length, axis.width), axis.width).outline()
                if axis.length
                else shapely.Point(axis.start).buffer(axis.width / 2)
                for axis in near
            ]
        )
        loaded = under.intersection(centre.buffer(END_ZONE)).convex_hull
        if loads[i] > 0 and loaded.area > 0:
            found.append(SupportEnd(loaded, plan.intersection(centre.buffer(3.0)).difference(under), float(loads[i])))
    return found


def end_zones(supports: Sequence[Strip], size: float) -> list[BaseGeometry]:
    return [shapely.Point(point).buffer(END_ZONE + size / 2, quad_segs=3) for axis in supports for point in axis[:2]]


def greatest_shear(
    plan: BaseGeometry, mesh: Mesh, triangles: np.ndarray, shear: Array, clear_of: Sequence[BaseGeometry]
) -> float:
    """Over about a metre, among some triangles. In a small plate that the zones would cover, it is a high mean."""
    centres = mesh.centres
    kept = triangles[~shapely.contains_xy(shapely.union_all(clear_of), centres[triangles])] if clear_of else triangles
    if len(kept) < len(triangles) / 4:
        return float(np.quantile(shear[triangles], 0.75))
    return Bands(plan, centres, kept).greatest(shear)
