"""Floor plates: slabs that are alike and side by side make one."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from design.framing.overlaps import Body, member_fields
from design.model.building import are_parted
from design.model.members import Slab
from design.model.nearby import near_each, near_pairs
from design.model.plan import clusters, only_areas
from design.model.solid import Solid

_WIDEST_BEAM = 0.65
_WIDEST_PLANK = 3.1


def _mean_thickness(body: Body) -> float:
    return body.solid.volume / body.footprint.area


def _is_level(body: Body) -> bool:
    return body.top - body.bottom <= 1.15 * _mean_thickness(body) + 0.01 or body.solid.is_prism


@lru_cache(maxsize=512)
def is_plank(solid: Solid) -> bool:
    """Whether it is a precast unit with ribs or cores, which its mean thickness says nothing of."""
    if solid.is_prism or (plan := solid.strip).width > min(_WIDEST_PLANK, plan.length / 2):
        return False
    fill = solid.plan_area / (plan.length * plan.width)
    return fill > 0.8 and solid.volume / solid.fill < 0.75 * fill * solid.shape.hull().volume()


def _top_slope_cos(solid: Solid) -> float:
    faces = solid.faces()
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    largest = normals[normals[:, 2].argmax()]
    return float(largest[2] / np.linalg.norm(largest))


def laid_on_others(slabs: Sequence[Body]) -> set[int]:
    """Indices of the slabs that are only a build-up lying on another."""
    laid = set()
    for i, near in enumerate(near_each(slabs, slabs, 0.0, 0.3)):
        upper = slabs[i]
        if upper.element.choices.role or (upper.matter.family == "concrete" and _mean_thickness(upper) >= 0.1):
            continue
        if upper.top - upper.bottom > _mean_thickness(upper) + 0.5:  # a roof slope, whose eaves are at a floor
            continue
        below = [slabs[j] for j in near if j != i and _is_level(slabs[j]) and upper.bottom >= slabs[j].top - 0.05]
        if sum(upper.footprint.intersection(lower.footprint).area for lower in below) > 0.6 * upper.footprint.area:
            laid.add(i)
    return laid


def _alike(a: Body, b: Body) -> bool:
    return (
        _is_level(a)
        and _is_level(b)
        and not are_parted(a.element.sides, b.element.sides)
        and abs(a.top - b.top) < 0.015
        and abs(a.bottom - b.bottom) < 0.015
        and (a.matter, a.element.traits, a.element.choices) == (b.matter, b.element.traits, b.element.choices)
    )


def _plate(bodies: Sequence[Body], gap: float) -> Slab:
    first = bodies[0]
    footprint, depth, cos = first.footprint, _mean_thickness(first), 1.0
    if len(bodies) > 1:
        grown = shapely.union_all([body.footprint.buffer(gap / 2, join_style="mitre") for body in bodies])
        footprint = shapely.make_valid(
            grown.buffer(-gap / 2, join_style="mitre"), method="structure", keep_collapsed=False
        )
    if not _is_level(first) and is_plank(first.solid):
        cos = _top_slope_cos(first.solid)
    elif not _is_level(first):
        faces = first.solid.shape.surface_area() - footprint.length * depth
        cos = min(2 * footprint.area / max(faces, 1e-9), 1.0)
    elif first.solid.is_prism:
        depth = first.top - first.bottom
    return Slab(
        **member_fields(bodies),
        solid=Solid.union([body.solid for body in bodies]),
        footprint=footprint,
        bottom=first.bottom,
        top=first.top,
        thickness=round(depth * cos * first.matter.core_share, 4),
        slope_cos=cos,
        level=_is_level(first),
        drawn_joists=first.matter.joists,
    )


def _over_beams(plate: Slab, near: Sequence[Body], gap: float) -> Slab:
    """Where slabs are drawn bay by bay, the floor and its loads run on over the beams between them."""
    flush = [body.footprint for body in near if body.bottom < plate.bottom and body.top > plate.top - 0.02]
    if not flush or not plate.level:
        return plate
    closed = plate.footprint.buffer(_WIDEST_BEAM / 2, join_style="mitre").buffer(-_WIDEST_BEAM / 2, join_style="mitre")
    if closed.area < 1.005 * plate.footprint.area:
        return plate
    between = shapely.union_all(flush).buffer(gap, join_style="mitre").intersection(closed.buffer(0))
    if between.difference(plate.footprint).area < 0.01 * plate.footprint.area:
        return plate
    return replace(plate, footprint=only_areas(plate.footprint.union(between)).simplify(1e-4))


def frame_plates(slabs: Sequence[Body], frame: Sequence[Body], gap: float) -> list[Slab]:
    links = [(i, j) for i, j in near_pairs(slabs, slabs, _WIDEST_BEAM, 0.0) if i < j and _alike(slabs[i], slabs[j])]
    plates = [_plate([slabs[i] for i in group], gap) for group in clusters(len(slabs), links)]
    pairs = zip(plates, near_each(plates, [body.solid for body in frame], gap, 0.0), strict=True)
    return [_over_beams(plate, [frame[j] for j in near], gap) for plate, near in pairs]
