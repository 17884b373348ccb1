"""Expansion joints: gaps in a floor that have uprights on both sides. Nothing bridges one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from design.framing.overlaps import Body
from design.model.nearby import near_pairs
from design.model.plan import clusters, neighbours, polygons_of

NARROWEST_JOINT, WIDEST_SLIP = 0.015, 0.4
_WIDEST_JOINT = 0.65


def parts_of_floor(plans: Sequence[BaseGeometry], uprights: Sequence[BaseGeometry]) -> list[BaseGeometry]:
    """A gap is a joint only where the floor on each side has uprights of its own. Any other is a slip."""
    parts = polygons_of(shapely.union_all(shapely.buffer(plans, NARROWEST_JOINT / 2, join_style="mitre")))
    if len(parts) < 2:
        return list(parts)
    met: dict[int, list[int]] = defaultdict(list)
    for i, j in neighbours(uprights, parts, 0.0):
        met[i].append(j)
    own = [found[0] for found in met.values() if len(found) == 1]
    shared = {j for found in met.values() if len(found) > 1 for j in found}
    stands = [own.count(i) >= 2 and part.area > 0.3 * part.convex_hull.area > 1.0 for i, part in enumerate(parts)]
    links = [
        (i, j)
        for i, j in neighbours(parts, parts, WIDEST_SLIP)
        if not (stands[i] and stands[j]) or (i in shared and any({i, j} <= set(found) for found in met.values()))
    ]
    return [shapely.MultiPolygon([parts[i] for i in group]) for group in clusters(len(parts), links)]


def with_sides(bodies: Sequence[Body]) -> list[Body]:
    """In a floor that has a joint, each slab and beam is told its side of it, and so is each upright under them."""
    slabs = [body for body in bodies if body.element.role == "slab"]
    pairs = near_pairs(slabs, slabs, _WIDEST_JOINT, 0.0)
    parted = {i for i, j in pairs if i < j and slabs[i].footprint.distance(slabs[j].footprint) >= NARROWEST_JOINT}
    sides: dict[int, set[tuple[int, int]]] = defaultdict(set)
    for number, group in enumerate(group for group in clusters(len(slabs), pairs) if parted.intersection(group)):
        low, high = min(slabs[i].bottom for i in group), max(slabs[i].top for i in group)
        near = [i for i, body in enumerate(bodies) if body.bottom < high and body.top > low - 0.7]
        level = [i for i in near if bodies[i].element.role in ("slab", "beam") and bodies[i].top > low - 0.1]
        under = [i for i in near if bodies[i].element.role in ("column", "wall") and bodies[i].bottom < low - 1.0]
        parts = parts_of_floor([bodies[i].footprint for i in level], [bodies[i].footprint for i in under])
        own = [*level, *under] if len(parts) > 1 else []
        for i, part in neighbours([bodies[i].footprint for i in own], parts, 0.0):
            sides[own[i]].add((number, part))
    return [
        body._replace(element=replace(body.element, sides=frozenset(sides[i]))) if i in sides else body
        for i, body in enumerate(bodies)
    ]
