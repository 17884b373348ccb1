"""Every member's rough shape, as a few flat arrays. It is for looking at: overlaps stay, and a steel bar is a block."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.plan import Array, Strip
from design.model.solid import Solid
from design.placing.bodies import designed_plan, necks_of, own_solid, panel_solid

_LEVEL = 0.01


class Sketch(NamedTuple):
    """Owners are places in the list of members. Every member has rings in plan, whose points follow one another.

    A ring with a top above its bottom is a convex prism, drawn anticlockwise. Members with none have triangles.
    """

    ring_owners: np.ndarray
    ring_sizes: np.ndarray
    ring_levels: Array
    ring_points: Array
    mesh_owners: np.ndarray
    mesh_sizes: np.ndarray
    mesh_points: Array
    triangles: np.ndarray


def role_of(member: Member) -> str:
    return "partition" if isinstance(member, Wall) and not member.bearing else member.kind


def _blocks(member: Member) -> list[tuple[Strip, float, float]]:
    """From its sections, which follow a change of size where its solid may not."""
    if isinstance(member, Beam) and abs(member.soffits[0] - member.soffits[1]) < _LEVEL and not member.irregular:
        if len(member.pieces) == 1 or len(member.legs) > 1:
            return [(leg, member.bottom, member.top) for leg in member.legs]
        at, top = member.at, member.top
        return [(Strip(at(own.start), at(own.end), own.b), top - own.h, top) for own in member.pieces]
    if isinstance(member, Column) and _is_plumb(member) and (member.shape == "rectangle" or member.steel):
        return [(member.section, member.bottom, member.top)]
    if isinstance(member, Wall) and member.solid.is_box:
        return [(leg, member.bottom, member.top) for leg in member.legs]
    return []


def _is_plumb(column: Column) -> bool:
    return abs(column.foot[0] - column.head[0]) + abs(column.foot[1] - column.head[1]) < _LEVEL


def _plan_and_body(member: Member) -> tuple[BaseGeometry, Solid | None]:
    """It has no body where its plan gives it, drawn out from its bottom to its top."""
    if isinstance(member, Panel):
        return member.footprint, None if member.level else panel_solid(member, member.footprint)
    if isinstance(member, Column) and member.shape == "round" and _is_plumb(member):
        return designed_plan(member), None
    body = member.solid if member.kind == "stair" else own_solid(member)  # a thicker stair is slow to make
    if body is member.solid:
        return member.footprint, None if body.is_box else body
    return designed_plan(member), body


def _corners(rows: Array) -> Array:
    """From rows of a start, an end and a width."""
    start, end = rows[:, 0:2], rows[:, 2:4]
    run = end - start
    side = run[:, ::-1] * (-1, 1) * (rows[:, 4] / 2 / np.maximum(np.hypot(*run.T), 1e-9))[:, None]
    return np.stack([start - side, end - side, end + side, start + side], axis=1).reshape(-1, 2)


def _meshes(bodies: dict[int, Solid]) -> tuple[np.ndarray, np.ndarray, Array, np.ndarray]:
    points, triangles, first = [np.zeros((0, 3))], [np.zeros((0, 3), dtype=int)], 0
    for body in bodies.values():
        mesh = body.shape.to_mesh64()
        points.append(np.asarray(mesh.vert_properties)[:, :3])
        triangles.append(np.asarray(mesh.tri_verts, dtype=int) + first)
        first += len(points[-1])
    sizes = np.array([len(own) for own in triangles[1:]], dtype=int)
    return np.array(list(bodies), dtype=int), sizes, np.concatenate(points), np.concatenate(triangles)


def sketch_of(members: Sequence[Member], boxes: Sequence[Sequence[float]] = ()) -> Sketch:
    """`boxes` are the bounds of other things to show, whose places follow those of the members."""
    by_id = {member.id: member for member in members}
    rows = [
        (x0, (y0 + y1) / 2, x1, (y0 + y1) / 2, y1 - y0, z0, z1, place)
        for place, (x0, y0, z0, x1, y1, z1) in enumerate(boxes, len(members))
    ]
    plans, bodies = dict[int, BaseGeometry](), dict[int, Solid]()
    for place, member in enumerate(members):
        if not (blocks := _blocks(member)):
            plans[place], body = _plan_and_body(member)
            if body:
                bodies[place] = body
            blocks = necks_of(member, by_id) if isinstance(member, Footing) else []
        rows += [(*strip.start, *strip.end, strip.width, bottom, top, place) for strip, bottom, top in blocks]
    shapes, owners = np.array(list(plans.values()), dtype=object), np.array(list(plans), dtype=int)
    for place in owners[shapely.area(shapes) < 0.9999 * shapely.area(shapely.convex_hull(shapes))].tolist():
        if place not in bodies:
            bodies[place] = Solid.prism(plans[place], members[place].bottom, members[place].top)
    levels = [(0.0, 0.0) if place in bodies else (members[place].bottom, members[place].top) for place in plans]
    parts, of_part = shapely.get_parts(shapely.orient_polygons(shapes), return_index=True)
    rings, of_ring = shapely.get_rings(parts, return_index=True)
    sizes, index, table = shapely.get_num_coordinates(rings), of_part[of_ring], np.array(rows).reshape(-1, 8)
    return Sketch(
        np.concatenate([owners[index], table[:, 7].astype(int)]),
        np.concatenate([sizes - 1, np.full(len(table), 4)]),
        np.concatenate([np.array(levels).reshape(-1, 2)[index], table[:, 5:7]]),
        np.concatenate([np.delete(shapely.get_coordinates(rings), np.cumsum(sizes) - 1, axis=0), _corners(table)]),
        *_meshes(bodies),
    )
