"""Triangles over a plan of any outline, with nodes on its edges and on its supports."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.memory import remembered
from design.model.plan import Array, summed

_MOST_NODES = 6000


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles are anticlockwise."""

    points: Array
    triangles: np.ndarray

    @cached_property
    def areas(self) -> Array:
        return _signed_areas(self.points[self.triangles])

    @cached_property
    def centres(self) -> Array:
        return self.points[self.triangles.T].mean(axis=0)

    def to_nodes(self, per_triangle: Array) -> Array:
        """Each triangle's value, shared equally among its corners."""
        return summed(self.triangles.ravel(), np.repeat(per_triangle / 3, 3, axis=0), len(self.points))

    def spread(self, at: Array, values: Array) -> Array:
        """Point loads as nodal ones, on the corners of the triangle that each stands in or beside."""
        if not len(at):
            return np.zeros((len(self.points), values.shape[1]))
        near = self.triangles[nearest(self.centres, at, min(4, len(self.triangles))).reshape(len(at), -1)]
        u = self.points[near] - at[:, None, None]
        v, w = np.roll(u, -1, axis=2), np.roll(u, -2, axis=2)
        shares = v[..., 0] * w[..., 1] - v[..., 1] * w[..., 0]
        shares /= shares.sum(axis=2, keepdims=True)
        chosen = np.arange(len(at)), shares.min(axis=2).argmax(axis=1)
        weights = np.maximum(shares[chosen], 0.0)
        parts = (weights / weights.sum(axis=1, keepdims=True))[..., None] * values[:, None]
        return summed(near[chosen].ravel(), parts.reshape(-1, values.shape[1]), len(self.points))

    @cached_property
    def outer_edges(self) -> np.ndarray:
        """Pairs of nodes, with the plan on their left."""
        edges = np.concatenate([self.triangles[:, pair] for pair in ([0, 1], [1, 2], [2, 0])])
        forward, backward = edges @ (len(self.points), 1), np.sort(edges @ (1, len(self.points)))
        return edges[backward[np.minimum(np.searchsorted(backward, forward), len(edges) - 1)] != forward]

    @cached_property
    def pieces(self) -> np.ndarray:
        """For each node, the number of the connected piece that it is in."""
        return connected(len(self.points), self.triangles[:, :2].ravel(), self.triangles[:, 1:].ravel())


@remembered(16)
def _tree(points: Array) -> Any:
    from scipy.spatial import cKDTree

    return cKDTree(points, copy_data=True)


def nearest(points: Array, to: Array, count: int = 1) -> np.ndarray:
    """For each row of `to`, the index of the nearest of `points`."""
    return np.asarray(_tree(points).query(to, count)[1])


def connected(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1])


def _signed_areas(corners: Array) -> Array:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2


def mesh_size(plan: BaseGeometry) -> float:
    narrow = plan.area / plan.length
    return max(min(math.sqrt(plan.area / 400), narrow / 1.5, 0.5), math.sqrt(plan.area / _MOST_NODES), 0.1)


def points_along(start: Sequence[float], end: Sequence[float], size: float) -> Array:
    return np.linspace(start, end, math.ceil(math.dist(start, end) / size - 1e-3) + 1)


def _thinned(kept: Array, new: Array, apart: float) -> Array:
    """`kept`, and those of `new` that crowd neither them nor an earlier one."""
    from scipy.spatial import cKDTree

    if len(kept) and len(new):
        new = new[cKDTree(kept).query(new)[0] >= apart]
    keep = [True] * len(new)
    for first, second in sorted(cKDTree(new).query_pairs(apart)) if len(new) else ():
        keep[second] &= not keep[first]
    return np.concatenate([kept, new[np.array(keep, dtype=bool)]])


@remembered(32)
def triangulate(plan: BaseGeometry, size: float, marks: Sequence[Array] = ()) -> Mesh:
    """`marks` are points that should be nodes, those that matter most first."""
    from scipy.spatial import Delaunay

    outline = plan.simplify(0.01).boundary
    points: Array = np.zeros((0, 2))
    for group in (*marks, shapely.get_coordinates(outline), shapely.get_coordinates(outline.segmentize(size * 1.001))):
        points = _thinned(points, np.round(group, 4), 0.45 * size)
    x0, y0, x1, y1 = plan.bounds
    xs, ys = points_along((x0,), (x1,), size)[:, 0], points_along((y0,), (y1,), size)[:, 0]
    lattice = np.stack(np.meshgrid(xs, ys), axis=-1)
    # Every other row is moved half a step, which leaves the triangles no choice of diagonal.
    lattice[1::2, :, 0] += (xs[-1] - xs[0]) / max(len(xs) - 1, 1) / 2
    lattice = lattice.reshape(-1, 2)
    points = _thinned(points, np.round(lattice[shapely.contains_xy(plan, lattice)], 4), 0.62 * size)
    triangles = Delaunay(points).simplices
    corners = points[triangles]
    longest = ((corners - np.roll(corners, 1, axis=1)) ** 2).sum(axis=2).max(axis=1)
    inside = shapely.contains_xy(plan.buffer(0.1 * size), corners.mean(axis=1))
    triangles = triangles[inside & (_signed_areas(corners) > 0.03 * longest)]
    used, renumbered = np.unique(triangles, return_inverse=True)
    return Mesh(points[used], renumbered.reshape(-1, 3))
