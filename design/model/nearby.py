"""Finding what is near what in three dimensions, without trying every pair."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.plan import Array

_LAYER = 3.0


class Placed(Protocol):
    @property
    def footprint(self) -> BaseGeometry: ...
    @property
    def bottom(self) -> float: ...
    @property
    def top(self) -> float: ...


def _by_layer(bottoms: Array, tops: Array) -> dict[int, list[int]]:
    layers = defaultdict(list)
    for i, (low, high) in enumerate(zip((bottoms // _LAYER).tolist(), (tops // _LAYER).tolist(), strict=True)):
        for layer in range(int(low), int(high) + 1):
            layers[layer].append(i)
    return layers


def _extents(items: Sequence[Placed]) -> tuple[np.ndarray, Array, Array]:
    plans = np.array([item.footprint for item in items], dtype=object)
    return plans, np.array([item.bottom for item in items]), np.array([item.top for item in items])


def near_pairs(
    these: Sequence[Placed], those: Sequence[Placed], in_plan: float, in_height: float
) -> list[tuple[int, int]]:
    """Sorted pairs of indices within both distances. A negative `in_height` asks for that much overlap."""
    if not these or not those:
        return []
    (plans, bottoms, tops), (other_plans, other_bottoms, other_tops) = _extents(these), _extents(those)
    boxes = shapely.box(*(shapely.bounds(plans) + np.array([-1, -1, 1, 1]) * in_plan).T)
    reach, theirs, found = max(in_height, 0.0), _by_layer(other_bottoms, other_tops), [np.zeros(0, dtype=int)]
    for layer, mine in _by_layer(bottoms - reach, tops + reach).items():
        if layer in theirs:
            a, b = shapely.STRtree(other_plans[theirs[layer]]).query(boxes[mine])
            found.append(np.array(mine)[a] * len(those) + np.array(theirs[layer])[b])
    i, j = np.divmod(np.unique(np.concatenate(found)), len(those))
    level = (bottoms[i] - other_tops[j] <= in_height) & (other_bottoms[j] - tops[i] <= in_height)
    i, j = i[level], j[level]
    close = shapely.dwithin(plans[i], other_plans[j], in_plan)
    return list(zip(i[close].tolist(), j[close].tolist(), strict=True))


def near_each(these: Sequence[Placed], those: Sequence[Placed], in_plan: float, in_height: float) -> list[list[int]]:
    """For each of `these`, the indices of `those` near it."""
    found: list[list[int]] = [[] for _ in these]
    for i, j in near_pairs(these, those, in_plan, in_height):
        found[i].append(j)
    return found
