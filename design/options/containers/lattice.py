"""Grids of 10 ft cells that fit a building's plans. Boxes on one grid meet corner on corner."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.container_settings import GAP, MODULE, WIDTH
from design.model.plan import Array, Strip, edges_of

CELL_M2 = MODULE * WIDTH
_MOST_PIXELS, _SHIFTS, _MOST_CUTS = 600, 6, 8
_WORTH_A_SPLIT, _NEARLY_AS_GOOD = 0.8, 0.08


class Grid(NamedTuple):
    """Boxes run along the axis `way`. `fill` is the share of each cell that is indoors, indexed [level, row, cell]."""

    way: int
    origin: tuple[float, float]  # along, then across
    fill: Array

    @property
    def misfit(self) -> float:
        """The area gained and lost if each cell that is over half indoors is built."""
        return float(np.minimum(self.fill, 1 - self.fill).sum()) * CELL_M2

    def points(self, along: Array, across: Array) -> Array:
        """Of places counted in cells."""
        pair = np.broadcast_arrays(self.origin[0] + along * MODULE, self.origin[1] + across * WIDTH)
        return np.stack(pair[::-1] if self.way else pair, axis=-1)

    def plan(self, row: int, first: int, cells: int) -> Strip:
        ends = self.points(np.array([first, first + cells]) + np.array([1, -1]) * GAP / 2 / MODULE, np.array(row + 0.5))
        return Strip(*map(tuple, ends.round(4).tolist()), WIDTH)  # type: ignore[arg-type,call-arg]


Zones = tuple[Grid, ...]
Cut = tuple[int, float, int]  # an axis, a place on it, and the side of that which is kept


class _Plans:
    """The area indoors below and to the left of any point, on each level."""

    def __init__(self, outlines: Sequence[BaseGeometry]) -> None:
        bounds = shapely.total_bounds(outlines).round(3)
        self.low, self.high = bounds[:2], bounds[2:]
        counts = np.minimum(np.ceil((self.high - self.low) / 0.05 - 1e-6), _MOST_PIXELS).astype(int)
        self.steps = (self.high - self.low) / counts
        x, y = (self.low[i] + self.steps[i] * (np.arange(counts[i]) + 0.5003) for i in (0, 1))
        inside = np.array([shapely.contains_xy(outline, x[:, None], y) for outline in outlines])
        self.sums = np.pad(inside.cumsum(axis=1).cumsum(axis=2), ((0, 0), (1, 0), (1, 0))) * self.steps.prod()

    def _at(self, sums: Array, axis: int, edges: Array) -> Array:
        last = sums.shape[axis + 1] - 1
        places = np.clip((edges - self.low[axis]) / self.steps[axis], 0, last)
        first = np.minimum(places.astype(int), last - 1)
        part = np.expand_dims(places - first, 1) if axis == 0 else places - first
        return np.take(sums, first, axis + 1) * (1 - part) + np.take(sums, first + 1, axis + 1) * part

    def _edges(self, axis: int, size: float, cut: Cut | None) -> Iterator[Array]:
        """Ways of dividing one axis. A grid starts from the line that parts it from another."""
        low, high = self.low[axis], self.high[axis]
        count = math.ceil((high - low) / size) + 1
        if cut and cut[0] == axis:
            yield np.sort(cut[1] + cut[2] * size * np.arange(count + 1))
            return
        centred = [(low + high - size * n) / 2 for n in (count, count - 1)]
        for start in (*centred, low, high, *(low + size * np.arange(1, _SHIFTS) / _SHIFTS)):
            yield start - size * math.ceil((start - low) / size - 1e-9) + size * np.arange(count + 2)

    def grid(self, way: int, cut: Cut | None = None) -> Grid:
        """Of equal fits, the one that shares what it misses between its sides."""
        sizes, best = (WIDTH, MODULE) if way else (MODULE, WIDTH), None
        for xs in self._edges(0, sizes[0], cut):
            strips = np.diff(self._at(self.sums, 0, xs), axis=1)
            for ys in self._edges(1, sizes[1], cut):
                fill = np.diff(self._at(strips, 1, ys), axis=2) / CELL_M2
                missed = np.minimum(fill, 1 - fill)
                score = round(float((missed + 0.2 * missed**2).sum()), 2)
                if best is None or score < best[0]:
                    best = score, (float(xs[0]), float(ys[0])), fill.round(3)
        assert best
        return Grid(way, best[1][::-1], best[2]) if way else Grid(way, best[1], best[2].transpose(0, 2, 1))


def _cuts(outlines: Sequence[BaseGeometry]) -> list[tuple[int, float]]:
    """Along the longest inner edges, where a wing meets the rest."""
    whole = shapely.union_all(outlines)
    (starts, ends), bounds, lengths = edges_of(whole), whole.bounds, dict[tuple[int, float], float]()
    for start, end in zip(starts.round(2).tolist(), ends.round(2).tolist(), strict=True):
        for axis in (0, 1):
            if start[axis] == end[axis] and bounds[axis] + WIDTH / 2 < start[axis] < bounds[axis + 2] - WIDTH / 2:
                lengths[axis, start[axis]] = lengths.get((axis, start[axis]), 0.0) + math.dist(start, end)
    return sorted(lengths, key=lambda cut: (-round(lengths[cut], 1), cut))[:_MOST_CUTS]


def misfit(zones: Zones) -> float:
    return sum(grid.misfit for grid in zones)


def candidates(outlines: Sequence[BaseGeometry], ways: Sequence[int]) -> list[Zones]:
    """A grid each way, and two grids that meet on a line if they fit much better. Poor fits are left out."""
    plans = _Plans(outlines)
    found: list[Zones] = [(plans.grid(way),) for way in ways]
    splits = [
        tuple(
            min((plans.grid(way, (*cut, side)) for way in ways), key=lambda g: round(g.misfit, 1)) for side in (-1, 1)
        )
        for cut in _cuts(outlines)
    ]
    best = min(splits, key=lambda zones: round(misfit(zones), 1), default=None)
    if best and misfit(best) < _WORTH_A_SPLIT * min(map(misfit, found)) - CELL_M2 / 4:
        found.append(best)
    limit = min(map(misfit, found)) + _NEARLY_AS_GOOD * sum(outline.area for outline in outlines)
    return [zones for zones in found if misfit(zones) <= limit]
