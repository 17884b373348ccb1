"""Floor plates: slabs that are alike and side by side make one."""

from collections.abc import Sequence

import shapely

from design.framing.overlaps import Body, member_fields
from design.model.members import Slab
from design.model.nearby import near_each, near_pairs
from design.model.plan import clusters
from design.model.solid import Solid

_WIDEST_BEAM = 0.65


def _mean_thickness(body: Body) -> float:
    return body.solid.volume / body.footprint.area


def _is_level(body: Body) -> bool:
    return body.top - body.bottom <= 1.15 * _mean_thickness(body) + 0.01 or body.solid.is_prism


def laid_on_others(slabs: Sequence[Body]) -> set[int]:
    """Indices of the slabs that are only a build-up lying on another."""
    laid = set()
    for i, near in enumerate(near_each(slabs, slabs, 0.0, 0.3)):
        upper = slabs[i]
        if upper.element.choices.role or (upper.matter.family == "concrete" and _mean_thickness(upper) >= 0.1):
            continue
        below = [slabs[j] for j in near if j != i and _is_level(slabs[j]) and upper.bottom >= slabs[j].top - 0.05]
        if sum(upper.footprint.intersection(lower.footprint).area for lower in below) > 0.6 * upper.footprint.area:
            laid.add(i)
    return laid


def _alike(a: Body, b: Body) -> bool:
    return (
        _is_level(a)
        and _is_level(b)
        and abs(a.top - b.top) < 0.015
        and abs(a.bottom - b.bottom) < 0.015
        and (a.matter, a.element.traits, a.element.choices) == (b.matter, b.element.traits, b.element.choices)
    )


def _plate(bodies: Sequence[Body], gap: float) -> Slab:
    first = bodies[0]
    footprint, depth, cos = first.footprint, _mean_thickness(first), 1.0
    if len(bodies) > 1:
        grown = shapely.union_all([body.footprint.buffer(gap / 2, join_style="mitre") for body in bodies])
        footprint = grown.buffer(-gap / 2, join_style="mitre")
    if not _is_level(first):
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
    )


def frame_plates(slabs: Sequence[Body], gap: float) -> list[Slab]:
    links = [(i, j) for i, j in near_pairs(slabs, slabs, _WIDEST_BEAM, 0.0) if i < j and _alike(slabs[i], slabs[j])]
    return [_plate([slabs[i] for i in group], gap) for group in clusters(len(slabs), links)]
