"""Sharing bars out over lengths."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from design.model.plan import Array

X, Y, Z = np.eye(3)


@lru_cache(maxsize=2048)
def middles(count: int) -> Array:
    """From 0 to 1, the first and last half a spacing in."""
    found = (np.arange(count) + 0.5) / count
    found.flags.writeable = False
    return found


def end_to_end(count: int) -> list[float]:
    """From -1 to 1. One alone is in the middle."""
    return [2 * i / (count - 1) - 1 for i in range(count)] if count > 1 else [0.0] * count


def shared(count: int, weights: Sequence[float] | Array) -> tuple[np.ndarray, Array]:
    """For each of `count` bars: which of the weighted parts it is in, and its place from 0 to 1 within that."""
    if len(weights) == 1:
        return np.zeros(count, dtype=int), middles(count)
    sums = np.cumsum(weights)
    counts = np.diff(np.floor(sums / sums[-1] * count + 0.5).astype(int), prepend=0)
    part = np.repeat(np.arange(len(counts)), counts)
    return part, (np.arange(count) - (np.cumsum(counts) - counts)[part] + 0.5) / counts[part]


def over(count: int, stretches: Sequence[tuple[float, float]]) -> Array:
    """Evenly over these stretches of a line."""
    starts, ends = np.array(stretches).T
    part, place = shared(count, np.maximum(ends - starts, 1e-9))
    return starts[part] + place * (ends - starts)[part]


def without(whole: tuple[float, float], gaps: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """The stretches that gaps leave of a line, or all of it if they leave none."""
    found, start = [], whole[0]
    for low, high in sorted(gaps):
        found.append((start, min(low, whole[1])))
        start = max(start, high)
    return [(a, b) for a, b in (*found, (start, whole[1])) if b - a > 0.02] or [whole]


def points(x: Array | float, y: Array | float, z: Array | float, count: int) -> Array:
    found = np.empty((count, 3))
    found[:, 0], found[:, 1], found[:, 2] = x, y, z
    return found
