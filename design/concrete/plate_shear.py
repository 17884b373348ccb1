"""Shear in a plate. It peaks without limit where a wall or a beam stops, so that place is checked for punching."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.mesh import Mesh
from design.codes.interface import Punch
from design.concrete.bands import bands_over
from design.concrete.plate_floor import Axes
from design.concrete.punching import THINNEST_WITH_LINKS, perimeter_share
from design.concrete.sections import Rules
from design.concrete.sections import Strip as SlabStrip
from design.detailing.shapes import pin
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check
from design.model.lays import Pins
from design.model.memory import remembered
from design.model.plan import XY, Array, Strip, in_any

END_ZONE = 0.6
_CHECKED = 3
_PIN = 8


class SupportEnd(NamedTuple):
    """`open_plan` is the slab round it that no support is under."""

    loaded: BaseGeometry
    open_plan: BaseGeometry
    load: float

    def punch(self, factor: float) -> Punch:
        return Punch(self.loaded.length, perimeter_share(self.loaded, self.open_plan), lambda _: self.load * factor)


@remembered(64)
def _round_end(end: XY, near: list[Strip], plan: BaseGeometry) -> tuple[BaseGeometry, BaseGeometry]:
    centre = shapely.Point(end)
    under = shapely.union_all(
        [
            axis.resized(max(axis.length, axis.width), axis.width).outline()
            if axis.length
            else shapely.Point(axis.start).buffer(axis.width / 2)
            for axis in near
        ]
    )
    loaded = under.intersection(centre.buffer(END_ZONE)).convex_hull
    return loaded, plan.intersection(centre.buffer(3.0)).difference(under)


def support_ends(
    own: Sequence[Strip], every: Sequence[Strip], plan: BaseGeometry, points: Array, reactions: Array
) -> list[SupportEnd]:
    """The most heavily loaded ends of some supports. A short one is taken whole."""
    ends = np.unique(np.round([point for axis in own for point in axis[:2]], 2), axis=0).reshape(-1, 2)
    held = np.flatnonzero(reactions)
    loads = (np.linalg.norm(points[held] - ends[:, None], axis=2) <= END_ZONE) @ reactions[held]
    found = []
    for i in np.argsort(-loads.round(1), kind="stable")[:_CHECKED].tolist():
        x, y = ends[i].tolist()
        if loads[i] > 0:
            loaded, open_plan = _round_end((x, y), [axis for axis in every if abs(axis.locate((x, y))[1]) < 2.0], plan)
            if loaded.area > 0:
                found.append(SupportEnd(loaded, open_plan, float(loads[i])))
    return found


def end_zones(supports: Sequence[Strip], size: float) -> list[BaseGeometry]:
    ends = np.reshape([point for axis in supports for point in axis[:2]], (-1, 2))
    return list(np.asarray(shapely.buffer(shapely.points(ends), END_ZONE + size / 2, quad_segs=3)))


class Shear(NamedTuple):
    """`greatest` is over about a metre. The rest are the triangles' own."""

    greatest: float
    values: Array
    areas: Array
    centres: Array


def shear_in(
    plan: BaseGeometry, mesh: Mesh, triangles: np.ndarray, shear: Array, clear_of: Sequence[BaseGeometry]
) -> Shear:
    """In a small plate that the zones left out would cover, the greatest is taken as the upper quartile."""
    centres = mesh.centres
    kept = triangles[~in_any(clear_of, centres[triangles])]
    if len(kept) < len(triangles) / 4:
        return Shear(
            float(np.quantile(shear[triangles], 0.75)), shear[triangles], mesh.areas[triangles], centres[triangles]
        )
    return Shear(bands_over(plan, centres, kept).greatest(shear), shear[kept], mesh.areas[kept], centres[kept])


def sheared(shear: Shear, factor: float, strip: SlabStrip, rules: Rules, axes: Axes) -> tuple[Check, list[Bar]]:
    """By the concrete alone, or with pins where it is not enough. Portance lets them no more than double it."""
    code, vu, (h, d) = rules.code, shear.greatest * factor, (strip.section.h, strip.section.d)
    alone = code.slab_shear(d, vu, strip.area)
    if alone.holds or h < THINNEST_WITH_LINKS - 1e-6:
        return alone, []
    limit = vu / max(alone.ratio / 2, code.web_shear(1.0, d, vu, rules.cracking).ratio / min(10 * h / 3, 1.0))
    check = Check(
        "Shear with links", alone.clause, "Vu ≤ min(2·Vc, that of the struts)", alone.values, vu, limit, "kN/m"
    )
    # Twice the area that needs them, for the pins that run on past it.
    needy = shear.values * factor > vu / alone.ratio
    area = 2 * float(shear.areas[needy].sum())
    per_m2 = max(code.link_area(1.0, d, vu, "very_harmful") / bar_area_cm2(_PIN), 1 / (0.75 * d * 1.5 * d))
    place = f"{per_m2:.0f} to the m², on {area:.1f} m² beside the supports"
    lay = Pins(h, shapely.MultiPoint(shear.centres[needy] @ axes.rows), pitch=per_m2**-0.5)
    return check, [pin("shear", _PIN, math.ceil(area * per_m2), h - 2 * rules.cover, place, lay)] * (area > 0)
