"""Boxes that lie square to the axes, whose overlaps need no mesh."""

import math
from collections.abc import Sequence

import numpy as np

Bounds = tuple[float, ...]  # the low corner, then the high one
_FEW, _MOST_CELLS = 8, 4e6


def volume_of(box: Bounds) -> float:
    return (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2])


def _within(box: Bounds, others: Sequence[Bounds]) -> list[Bounds]:
    x0, y0, z0, x1, y1, z1 = box
    return [
        (max(x0, a0), max(y0, b0), max(z0, c0), min(x1, a1), min(y1, b1), min(z1, c1))
        for a0, b0, c0, a1, b1, c1 in others
        if a0 < x1 and x0 < a1 and b0 < y1 and y0 < b1 and c0 < z1 and z0 < c1
    ]


def _covered(boxes: Sequence[Bounds]) -> float:
    return sum(volume_of(box) - _covered(_within(box, boxes[:i])) for i, box in enumerate(boxes))


def uncovered(box: Bounds, others: Sequence[Bounds]) -> float | None:
    """The volume of a box that is in none of the others. None if they are too many and too scattered."""
    if len(inside := _within(box, others)) <= _FEW:
        return volume_of(box) - _covered(inside)
    corners = np.array([box, *inside]).reshape(-1, 2, 3).round(9)
    marks = [np.unique(corners[..., axis], return_inverse=True) for axis in range(3)]
    if math.prod(len(places) for places, _ in marks) > _MOST_CELLS:
        return None
    left = np.ones([len(places) - 1 for places, _ in marks], dtype=bool)
    for x, y, z in zip(*(cells.reshape(-1, 2)[1:].tolist() for _, cells in marks), strict=True):
        left[x[0] : x[1], y[0] : y[1], z[0] : z[1]] = False
    return float(np.einsum("ijk,i,j,k", left, *(np.diff(places) for places, _ in marks)))
