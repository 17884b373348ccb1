"""The cells that supports cut a plate into. They are plain geometry, so that like floors share them."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.floor_supports import LONGEST_OVERHANG
from design.loadpath.loads import Loads
from design.loadpath.shedding import (
    Support,
    Supports,
    sample,
    to_nearest,
)
from design.model.memory import remembered
from design.model.plan import Array, Strip, neighbours, polygons_of

# Supports are drawn on this far, to meet one another and the slab's edge.
_RUN_ON = 0.8
WIDEST_RIM = 0.36
_NARROWEST_ROOM = 2.0


def _geometry(axis: Strip) -> BaseGeometry:
    return shapely.linestrings([axis.start, axis.end]) if axis.length else shapely.points(axis.start)


def cells_of(outline: BaseGeometry, supports: Sequence[Support]) -> list[shapely.Polygon]:
    lines = [(s.axis.at(-_RUN_ON), s.axis.at(s.axis.length + _RUN_ON)) for s in supports if s.axis.length]
    if not lines:
        return polygons_of(outline)
    return _cut_along(outline, np.array(lines))


@remembered(16)
def _cut_along(outline: BaseGeometry, lines: Array) -> list[shapely.Polygon]:
    noded = shapely.union_all([outline.boundary, *np.asarray(shapely.linestrings(lines))], grid_size=1e-4)
    cells = shapely.get_parts(shapely.polygonize([noded]))
    inside = cells[shapely.contains(outline, shapely.point_on_surface(cells))]
    return [shapely.simplify(cell, 1e-3) for cell in inside] or polygons_of(outline)


def parted(cells: list[shapely.Polygon], basement: BaseGeometry, supports: Sequence[Support]) -> list[shapely.Polygon]:
    """Paving that runs on from over a basement, far past its supports, is cut where it comes onto the ground."""
    spanned = shapely.multipoints([end for support in supports for end in support.axis[:2]]).convex_hull
    reach, parts = basement.union(spanned).buffer(LONGEST_OVERHANG), []
    for cell in cells:
        over = cell.intersection(basement)
        if reach.contains(cell) or over.buffer(-_NARROWEST_ROOM / 2).is_empty:
            parts.append(cell)
        else:
            parts += [*polygons_of(over, 1e-3), *polygons_of(cell.difference(basement), 1e-3)]
    return parts


def _is_rim(cell: shapely.Polygon) -> bool:
    return cell.area < 0.2 or 2 * cell.area / cell.length < WIDEST_RIM * 0.9


@remembered(16)
def trimmed(cells: Sequence[shapely.Polygon]) -> tuple[list[shapely.Polygon], list[shapely.Polygon]]:
    """Panels, and the narrow strips along their edges."""
    panels, rims = [], []
    for cell in cells:
        if _is_rim(cell):
            rims.append(cell)
        elif len(cell.exterior.coords) <= 5:
            panels.append(cell)
        else:
            body = cell.buffer(-WIDEST_RIM / 2, join_style="mitre").buffer(WIDEST_RIM / 2, join_style="mitre")
            panels += polygons_of(body.intersection(cell), 0.05)
            rims += polygons_of(cell.difference(body), 1e-3)
    return (panels, rims) if panels else (list(cells), [])


def alongside(cell: shapely.Polygon, near: Sequence[Support], gap: float) -> list[Support]:
    """The stretches of supports that run along or through a cell."""
    found = _stretches(cell, [support.axis for support in near], gap) if near else []
    return [near[i]._replace(axis=axis) for i, axis in found]


@remembered(1024)
def _stretches(cell: shapely.Polygon, axes: list[Strip], gap: float) -> list[tuple[int, Strip]]:
    """Each after the place of its axis, so that they serve every floor."""
    zone = cell.buffer(max(axis.width for axis in axes) / 2 + gap, join_style="mitre")
    found: list[tuple[int, Strip]] = []
    touching: list[tuple[int, Strip]] = []
    for i, inside in enumerate(shapely.intersection([_geometry(axis) for axis in axes], zone)):
        for part in shapely.get_parts(inside):
            if not part.is_empty:
                stretch = i, axes[i]._replace(start=part.coords[0], end=part.coords[-1])
                (found if part.length >= min(0.75, 0.9 * axes[i].length) else touching).append(stretch)
    return found or touching


@remembered(16)
def rim_loads(
    rims: list[shapely.Polygon], cells: list[shapely.Polygon], axes: list[Strip], firsts: list[int]
) -> list[tuple[int, int, Loads]]:
    """The area of the rims, in m², on the axes nearest to them, after the nearest cell and the axis.

    The axes of one member count as the first of them, whose place is in `firsts`.
    """
    supports = Supports([Support(str(first), axis) for first, axis in zip(firsts, axes, strict=True)])
    points, shares = sample(shapely.MultiPolygon(rims), 0.3)
    point, index, along, part = to_nearest(points, supports)
    areas, tree, found = shares[point] * part * sum(rim.area for rim in rims), shapely.STRtree(cells), []
    for first, loads in supports.by_target(*supports.binned(index, along, areas[:, None])):
        owners = tree.nearest(shapely.points(loads.centres))
        found += [(owner, int(first), loads.rows(owners == owner)) for owner in np.unique(owners).tolist()]
    return found


@remembered(16)
def axes_near(cells: list[shapely.Polygon], axes: list[Strip], gap: float) -> list[list[int]]:
    near: list[list[int]] = [[] for _ in cells]
    for i, j in neighbours(cells, list(map(_geometry, axes)), max(axis.width for axis in axes) / 2 + gap):
        near[i].append(j)
    return near
