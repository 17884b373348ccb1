"""A stair as a plate in plan. Flights that lie side by side at different heights are not joined."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from design.analysis.mesh import Mesh, connected, points_along
from design.concrete.plate_floor import Axes
from design.loadpath.path import LoadPath
from design.loadpath.shedding import SurfaceRoute
from design.model.members import Stair
from design.model.plan import Array, enclosing_strip, squared_distances

_CELL = 0.2
_MOST_CELLS = 2500
_ONE_STEP = 0.4
_HEADROOM = 0.6

Cell = tuple[int, int, float, float]  # its place along x and y, its underside and its top


class StairMesh(NamedTuple):
    """Each square cell is two triangles. `held` gives the support of each node that has one."""

    axes: Axes
    mesh: Mesh
    size: float
    tops: Array  # of each triangle
    depths: Array
    held: dict[int, str]


def _walked_on(stair: Stair, x: float, y: float) -> list[tuple[float, float]]:
    """The underside and top of each flight or landing over a point. A ray may fall in a joint, so two are tried."""
    layers: list[tuple[float, float]] = []
    for bottom, top in stair.solid.layers_at(x + 0.0013, y + 0.0007) or stair.solid.layers_at(x + 0.041, y + 0.037):
        layers.append((layers.pop()[0] if layers and bottom - layers[-1][1] < _HEADROOM else bottom, top))
    return layers


def _without_balustrades(cells: list[Cell]) -> list[Cell]:
    """A solid balustrade is tall, and stands about a metre over the steps beside it."""
    tops: dict[tuple[int, int], list[float]] = {}
    for i, j, _, top in cells:
        tops.setdefault((i, j), []).append(top)

    def is_balustrade(i: int, j: int, bottom: float, top: float) -> bool:
        beside = (z for di, dj in product(range(-2, 3), repeat=2) for z in tops.get((i + di, j + dj), ()))
        return top - bottom > 0.8 and any(max(bottom, top - 1.4) < z < top - 0.65 for z in beside)

    return [cell for cell in cells if not is_balustrade(*cell)]


def _supported(stair: Stair, axes: Axes, mesh: Mesh, size: float, heights: Array, path: LoadPath) -> dict[int, str]:
    route, held = path.network.routes[stair.id], dict[int, str]()
    assert isinstance(route, SurfaceRoute)
    for target, axis in route.supports.items:
        member = path.members.get(target)
        low, high = (member.bottom, member.top) if member else (stair.bottom, stair.bottom)
        level = np.flatnonzero((heights[:, 0] <= high + 0.5) & (heights[:, 1] >= low - 0.4))
        if len(level):
            away = squared_distances(axes.local(points_along(axis.start, axis.end, size / 2)), mesh.points[level])
            near = away.min(axis=1) <= (axis.width / 2 + size + 0.15) ** 2
            held |= dict.fromkeys(level[away.argmin(axis=1)[near]].tolist(), target)
    return held


def stair_mesh(stair: Stair, path: LoadPath) -> StairMesh | None:
    axes = Axes(enclosing_strip(stair.footprint).direction)
    x0, y0, x1, y1 = axes.shape(stair.footprint).bounds
    size = max(_CELL, math.sqrt((x1 - x0) * (y1 - y0) / _MOST_CELLS))
    xs, ys = points_along((x0,), (x1,), size)[:, 0], points_along((y0,), (y1,), size)[:, 0]
    middles = np.stack(np.meshgrid((xs[:-1] + xs[1:]) / 2, (ys[:-1] + ys[1:]) / 2, indexing="ij"), axis=-1)
    places = zip(np.ndindex(middles.shape[:2]), (middles.reshape(-1, 2) @ axes.rows).tolist(), strict=True)
    cells = _without_balustrades([(i, j, *layer) for (i, j), at in places for layer in _walked_on(stair, *at)])
    at: dict[tuple[int, int], list[int]] = {}
    for n, (i, j, *_) in enumerate(cells):
        at.setdefault((i, j), []).append(n)
    if len(cells) < 4:
        return None
    # Corners run anticlockwise from the lower left. Those of cells a step apart are one node.
    links = [
        (4 * n + mine, 4 * other + theirs)
        for n, (i, j, _, top) in enumerate(cells)
        for beside, pairs in (((i + 1, j), ((1, 0), (2, 3))), ((i, j + 1), ((3, 0), (2, 1))))
        for other in at.get(beside, ())
        if abs(cells[other][3] - top) <= _ONE_STEP
        for mine, theirs in pairs
    ]
    table, nodes = (
        np.array(cells),
        connected(4 * len(cells), *np.array(links, dtype=int).reshape(-1, 2).T).reshape(-1, 4),
    )
    points, heights = np.zeros((2, nodes.max() + 1, 2))
    for corner, (di, dj) in zip(nodes.T, ((0, 0), (1, 0), (1, 1), (0, 1)), strict=True):
        points[corner] = np.column_stack([xs[table[:, 0].astype(int) + di], ys[table[:, 1].astype(int) + dj]])
        heights[corner] = table[:, 2:]
    # Diagonals alternate, so that they favour no direction.
    nodes = np.where((table[:, :1] + table[:, 1:2]) % 2 == 1, np.roll(nodes, 1, axis=1), nodes)
    mesh = Mesh(points, np.concatenate([nodes[:, :3], nodes[:, [0, 2, 3]]]))
    held = _supported(stair, axes, mesh, size, heights, path)
    return StairMesh(axes, mesh, size, np.tile(table[:, 3], 2), np.tile(table[:, 3] - table[:, 2], 2), held)
