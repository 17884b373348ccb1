"""Finding what is near what in three dimensions, without trying every pair."""

from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter
from typing import Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

_LAYER = 3.0


class Placed(Protocol):
    @property
    def footprint(self) -> BaseGeometry: ...
    @property
    def bottom(self) -> float: ...
    @property
    def top(self) -> float: ...


class _Extents:
    def __init__(self, items: Sequence[Placed]) -> None:
        self.plans = np.fromiter(map(attrgetter("footprint"), items), object, len(items))
        self.bottoms, self.tops = (np.fromiter(map(attrgetter(end), items), float) for end in ("bottom", "top"))
        self.low, self.high = np.hsplit(shapely.bounds(self.plans), 2)
        self.square = shapely.area(self.plans) >= (self.high - self.low).prod(axis=1) * (1 - 1e-12)

    def boxes(self, margin: float) -> np.ndarray:
        """Shapes with their bounds, and a margin. Floors share plans, so each is given only one."""
        if not margin:
            return self.plans
        names = np.fromiter(map(id, self.plans), np.int64, len(self.plans))
        _, first, twin = np.unique(names, return_index=True, return_inverse=True)
        return np.asarray(shapely.box(*(self.low[first] - margin).T, *(self.high[first] + margin).T))[twin]


def pair_indices(these: Sequence[Placed], those: Sequence[Placed], in_plan: float, in_height: float) -> np.ndarray:
    """`near_pairs` as two rows."""
    if not these or not those:
        return np.zeros((2, 0), dtype=int)
    mine, reach = _Extents(these), max(in_height, 0.0)
    theirs = mine if those is these else _Extents(those)
    boxes = mine.boxes(in_plan)
    first, last = (mine.bottoms - reach) // _LAYER, (mine.tops + reach) // _LAYER
    their_first, their_last, found = theirs.bottoms // _LAYER, theirs.tops // _LAYER, [np.zeros(0, dtype=int)]
    # A pair is looked for only in the lowest layer that both are in.
    for layer in sorted({*first.tolist(), *their_first.tolist()}):
        here = np.flatnonzero((first <= layer) & (last >= layer))
        there = np.flatnonzero((their_first <= layer) & (their_last >= layer))
        if len(here) and len(there):
            a, b = shapely.STRtree(theirs.plans[there]).query(boxes[here])
            i, j = here[a], there[b]
            level = (mine.bottoms[i] - theirs.tops[j] <= in_height) & (theirs.bottoms[j] - mine.tops[i] <= in_height)
            found.append((i * len(those) + j)[level & (np.maximum(first[i], their_first[j]) == layer)])
    i, j = pairs = np.array(np.divmod(np.sort(np.concatenate(found)), len(those)))
    apart = np.maximum(np.maximum(mine.low[i] - theirs.high[j], theirs.low[j] - mine.high[i]), 0.0)
    close = np.hypot(apart[:, 0], apart[:, 1]) <= in_plan
    shaped = close & ~(mine.square[i] & theirs.square[j])
    close[shaped] = shapely.dwithin(mine.plans[i[shaped]], theirs.plans[j[shaped]], in_plan)
    return pairs[:, close]


def near_pairs(
    these: Sequence[Placed], those: Sequence[Placed], in_plan: float, in_height: float
) -> list[tuple[int, int]]:
    """Sorted pairs of indices within both distances. A negative `in_height` asks for that much overlap."""
    return list(zip(*pair_indices(these, those, in_plan, in_height).tolist(), strict=True))


def near_each(these: Sequence[Placed], those: Sequence[Placed], in_plan: float, in_height: float) -> list[list[int]]:
    """For each of `these`, the indices of `those` near it."""
    mine, theirs = pair_indices(these, those, in_plan, in_height)
    found, cuts = theirs.tolist(), np.searchsorted(mine, np.arange(len(these) + 1)).tolist()
    return [found[first:last] for first, last in pairwise(cuts)]
