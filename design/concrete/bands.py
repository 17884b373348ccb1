"""A plate's moments averaged across bands, which gives the runs of bars that it needs."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.mesh import nearest
from design.concrete.sections import Moments
from design.model.plan import XY, Array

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


def _stretches(chosen: np.ndarray) -> list[list[int]]:
    padded = np.concatenate([[False], chosen, [False]])
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2).tolist()


def _peaks(values: Array, low: int, high: int, shortest: int) -> Iterator[tuple[int, int]]:
    """Cuts a stretch where its moment falls under a quarter of a peak's, so that heavy bars stay near the peak."""
    if low < high:
        peak = low + int(values[low:high].argmax())
        faint = low + np.flatnonzero(values[low:high] < values[peak] / 4)
        first, last = max(faint[faint < peak], default=low - 1) + 1, min(faint[faint > peak], default=high)
        first, last = low if first - low < shortest else first, high if high - last < shortest else last
        yield int(first), int(last)
        yield from _peaks(values, low, first, shortest)
        yield from _peaks(values, last, high, shortest)


class Bands:
    """Cells over a plan. With columns, the bands are their column strips and the middle strips between them."""

    def __init__(self, plan: BaseGeometry, points: Array, nodes: np.ndarray, columns: Sequence[XY] = ()) -> None:
        low, high = np.reshape(plan.bounds, (2, 2))
        cell = max(min(_CELL, plan.area / plan.length), math.sqrt(np.prod(high - low) / _MOST_CELLS))
        counts = np.maximum(np.ceil((high - low) / cell - 1e-3), 1).astype(int)
        self.steps = (high - low) / counts
        self.marks = [low[i] + (np.arange(counts[i]) + 0.5) * self.steps[i] for i in (0, 1)]
        self.centres = np.stack(np.meshgrid(*self.marks, indexing="ij"), axis=-1)
        self.inside = shapely.contains_xy(plan, self.centres[..., 0], self.centres[..., 1])
        self.inside |= not self.inside.any()
        cells = self.centres[self.inside]
        self._nodes, self._node_of, self._cell_of = (
            nodes,
            nodes[nearest(points[nodes], cells)],
            nearest(cells, points[nodes]),
        )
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
        np.maximum.at(values, self._cell_of, nodal[self._nodes])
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
        distances = np.where(self.inside, ((self.centres - point) ** 2).sum(axis=2), np.inf)
        i, j = np.unravel_index(distances.argmin(), distances.shape)
        return int(i), int(j)

    def runs(self, means: Array, way: int, throughout: bool) -> list[Run]:
        """From `averaged` moments: bars over the whole of each band, or only where there is a moment."""
        runs, step, least = [], float(self.steps[way]), max(_SLIGHT_KNM, 0.03 * float(means[..., 0].max()))
        inside, means = (self.inside.T, means.swapaxes(0, 1)) if way else (self.inside, means)
        for first, last, strip in self._bands[way]:
            filled, moments = inside[:, first:last].sum(axis=1), means[:, first:last].max(axis=1)
            sideways = inside[:, first:last] @ self.marks[1 - way][first:last]
            for start, end in _stretches(filled > 0):
                parts = [(start, end)]
                if not throughout:
                    needed = ((start + a, start + b) for a, b in _stretches(moments[start:end, 0] > least))
                    parts = [p for a, b in needed for p in _peaks(moments[:, 0], a, b, round(_SHORTEST_RUN / step))]
                for a, b in parts:
                    cells = slice(a, b), slice(first, last)
                    along, across = (
                        self.marks[way][a + moments[a:b, 0].argmax()],
                        self.marks[1 - way][first:last].mean(),
                    )
                    middle = (
                        float(self.marks[way][a] + (b - a - 1) * step / 2),
                        float(sideways[a:b].sum() / filled[a:b].sum()),
                    )
                    runs.append(
                        Run(
                            way,
                            Moments(*moments[a:b].max(axis=0).tolist()),
                            (b - a) * step,
                            float(filled[a:b].mean() * self.steps[1 - way]),
                            ((a - start) * step, (end - b) * step),
                            (float(across), float(along)) if way else (float(along), float(across)),
                            strip,
                            (cells[1], cells[0]) if way else cells,
                            (middle[1], middle[0]) if way else middle,
                        )
                    )
        return runs
