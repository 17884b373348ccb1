"""A plate's moments averaged across bands, which gives the runs of bars that it needs."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.mesh import nearest
from design.concrete.sections import Moments
from design.model.memory import remembered
from design.model.plan import XY, Array, stretches

Part = TypeVar("Part")
_CELL = 0.25
_BAND = 1.0
_WIDEST_MIDDLE_STRIP = 2.0
_MOST_CELLS = 40_000
_SLIGHT_KNM = 0.5
_SHORTEST_RUN = 1.0


class Run(NamedTuple):
    """Bars along x (way 0) or y, over a band. `room` is how much further they could go at each end."""

    way: int
    moments: Moments
    length: float
    width: float
    room: tuple[float, float]
    peak: XY
    strip: str
    cells: tuple[slice, slice]
    centre: XY = (0.0, 0.0)


def grid_lines(places: Sequence[float]) -> list[float]:
    """The lines that columns at these places stand on, give or take a metre."""
    groups: list[list[float]] = []
    for place in sorted(places):
        if groups and place - groups[-1][0] < 1.0:
            groups[-1].append(place)
        else:
            groups.append([place])
    return [sum(group) / len(group) for group in groups]


def _turned(way: int, along: Part, across: Part) -> tuple[Part, Part]:
    return (across, along) if way else (along, across)


def _peaks(values: list[float], low: int, high: int, shortest: int) -> Iterator[tuple[int, int]]:
    """Cuts a stretch where its moment falls under a quarter of a peak's, so that heavy bars stay near the peak."""
    if low < high:
        peak = values.index(max(values[low:high]), low)
        first = next((i + 1 for i in range(peak - 1, low - 1, -1) if values[i] < values[peak] / 4), low)
        last = next((i for i in range(peak + 1, high) if values[i] < values[peak] / 4), high)
        first, last = low if first - low < shortest else first, high if high - last < shortest else last
        yield first, last
        yield from _peaks(values, low, first, shortest)
        yield from _peaks(values, last, high, shortest)


class _Cells:
    def __init__(self, plan: BaseGeometry) -> None:
        low, high = np.reshape(plan.bounds, (2, 2))
        cell = max(min(_CELL, plan.area / plan.length), math.sqrt(np.prod(high - low) / _MOST_CELLS))
        counts = np.maximum(np.ceil((high - low) / cell - 1e-3), 1).astype(int)
        self.steps = (high - low) / counts
        self.marks = [low[i] + (np.arange(counts[i]) + 0.5) * self.steps[i] for i in (0, 1)]
        self.centres = np.stack(np.meshgrid(*self.marks, indexing="ij"), axis=-1)
        self.inside = shapely.contains_xy(plan, self.centres[..., 0], self.centres[..., 1])
        self.inside |= not self.inside.any()


_cells_over = remembered(8)(_Cells)


@remembered(8)
def _paired(plan: BaseGeometry, points: Array) -> tuple[np.ndarray, np.ndarray]:
    """Each cell's nearest point, and each point's nearest cell."""
    cells = _cells_over(plan)
    centres = cells.centres[cells.inside]
    return nearest(points, centres), nearest(centres, points)


class Bands:
    """Cells over a plan. With columns, the bands are their column strips and the middle strips between them."""

    def __init__(self, plan: BaseGeometry, points: Array, nodes: np.ndarray, columns: Sequence[XY] = ()) -> None:
        cells, (point_of, self._cell_of) = _cells_over(plan), _paired(plan, points[nodes])
        self.steps, self.marks, self.centres, self.inside = cells.steps, cells.marks, cells.centres, cells.inside
        self._nodes, self._node_of = nodes, nodes[point_of]
        self._bands = [self._cut(1 - way, grid_lines([at[1 - way] for at in columns])) for way in (0, 1)]

    def _cut(self, axis: int, lines: Sequence[float]) -> list[tuple[int, int, str]]:
        marks, step = self.marks[axis], self.steps[axis]
        strip = np.zeros(len(marks), dtype=int)
        for i, line in enumerate(lines):
            half = min(1.5, *(abs(line - other) / 4 for other in lines if other != line), 1.5)
            strip[np.abs(marks - line) <= max(half, _BAND / 2)] = i + 1
        bands = []
        for first, last in pairwise([0, *(np.flatnonzero(np.diff(strip)) + 1).tolist(), len(marks)]):
            name = "" if not lines else "column strip" if strip[first] else "middle strip"
            parts = (
                1 if strip[first] else max(round((last - first) * step / (_WIDEST_MIDDLE_STRIP if lines else _BAND)), 1)
            )
            cuts = np.linspace(first, last, parts + 1).round().astype(int).tolist()
            bands += [(a, b, name) for a, b in pairwise(cuts) if b > a]
        return bands

    def _in_cells(self, nodal: Array) -> Array:
        """Each cell takes its nearest node's value, or that of a node within it if greater, so that no peak is lost."""
        values = nodal[self._node_of]
        for column, own in zip(values.T, nodal[self._nodes].T, strict=True):
            np.maximum.at(column, self._cell_of, own)
        cells = np.zeros((*self.inside.shape, *nodal.shape[1:]))
        cells[self.inside] = values
        return cells

    def averaged(self, nodal: Array, way: int) -> Array:
        """Indexed [x, y, column of `nodal`]: the mean across its band."""
        counted, firsts = self.inside[..., None], [band[0] for band in self._bands[way]]
        sums, counts = (np.add.reduceat(grid, firsts, axis=1 - way) for grid in (self._in_cells(nodal), counted * 1.0))
        sizes = [last - first for first, last, _ in self._bands[way]]
        return np.repeat(sums / np.maximum(counts, 1), sizes, axis=1 - way) * counted

    def greatest(self, nodal: Array) -> float:
        """The largest mean across a band, in either direction."""
        return max(float(self.averaged(nodal[:, None], way).max()) for way in (0, 1))

    def cell_at(self, point: Sequence[float]) -> tuple[int, int]:
        distances = (self.marks[0][:, None] - point[0]) ** 2 + (self.marks[1] - point[1]) ** 2
        return divmod(int(np.where(self.inside, distances, np.inf).argmin()), distances.shape[1])

    def runs(self, means: Array, way: int, throughout: bool) -> list[Run]:
        """From `averaged` moments: bars over the whole of each band, or only where there is a moment."""
        runs, step, least = [], float(self.steps[way]), max(_SLIGHT_KNM, 0.03 * float(means[..., 0].max()))
        inside, means = (self.inside.T, means.swapaxes(0, 1)) if way else (self.inside, means)
        firsts, marks = [band[0] for band in self._bands[way]], self.marks[way].tolist()
        by_band = zip(
            self._bands[way],
            np.add.reduceat(inside * 1, firsts, axis=1).T.tolist(),
            np.add.reduceat(inside * self.marks[1 - way], firsts, axis=1).T.tolist(),
            *np.maximum.reduceat(means, firsts, axis=1).T.tolist(),
            strict=True,
        )
        for (first, last, strip), filled, sideways, ultimate, service in by_band:
            across = float(self.marks[1 - way][first] + self.marks[1 - way][last - 1]) / 2
            for start, end in stretches(map(bool, filled)):
                parts = [(start, end)]
                if not throughout:
                    needed = stretches(moment > least for moment in ultimate[start:end])
                    shortest = round(_SHORTEST_RUN / step)
                    parts = [p for a, b in needed for p in _peaks(ultimate, start + a, start + b, shortest)]
                for a, b in parts:
                    moments, cells = Moments(max(ultimate[a:b]), max(service[a:b])), sum(filled[a:b])
                    runs.append(
                        Run(
                            way,
                            moments,
                            (b - a) * step,
                            cells / (b - a) * float(self.steps[1 - way]),
                            ((a - start) * step, (end - b) * step),
                            _turned(way, marks[ultimate.index(moments.ultimate, a)], across),
                            strip,
                            _turned(way, slice(a, b), slice(first, last)),
                            _turned(way, marks[a] + (b - a - 1) * step / 2, sum(sideways[a:b]) / cells),
                        )
                    )
        return runs


bands_over = remembered(256)(Bands)
