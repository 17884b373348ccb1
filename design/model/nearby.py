"""Finding what is near what in three dimensions, without trying every pair."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Protocol

from shapely.geometry.base import BaseGeometry

from design.model.plan import neighbours

_LAYER = 3.0


class Placed(Protocol):
    @property
    def footprint(self) -> BaseGeometry: ...
    @property
    def bottom(self) -> float: ...
    @property
    def top(self) -> float: ...


def _layers(bottom: float, top: float) -> Iterator[int]:
    return iter(range(int(bottom // _LAYER), int(top // _LAYER) + 1))


def near_pairs(
    these: Sequence[Placed], those: Sequence[Placed], in_plan: float, in_height: float
) -> list[tuple[int, int]]:
    """Sorted pairs of indices within both distances. A negative `in_height` asks for that much overlap."""
    reach = max(in_height, 0.0)
    by_layer: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for i, item in enumerate(these):
        for layer in _layers(item.bottom - reach, item.top + reach):
            by_layer[layer][0].append(i)
    for j, item in enumerate(those):
        for layer in _layers(item.bottom, item.top):
            by_layer[layer][1].append(j)
    pairs = set()
    for mine, theirs in by_layer.values():
        for a, b in neighbours([these[i].footprint for i in mine], [those[j].footprint for j in theirs], in_plan):
            one, other = these[mine[a]], those[theirs[b]]
            if one.bottom - other.top <= in_height and other.bottom - one.top <= in_height:
                pairs.add((mine[a], theirs[b]))
    return sorted(pairs)


def near_each(these: Sequence[Placed], those: Sequence[Placed], in_plan: float, in_height: float) -> list[list[int]]:
    """For each of `these`, the indices of `those` near it."""
    found: list[list[int]] = [[] for _ in these]
    for i, j in near_pairs(these, those, in_plan, in_height):
        found[i].append(j)
    return found
