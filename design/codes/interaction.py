"""The surface of axial force and two moments that a column section resists, by strain compatibility.

Concrete follows the parabola-rectangle law and steel is elastic-plastic. The section is symmetric both ways,
so one quadrant is enough.
"""

import math
from bisect import bisect_left
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from design.codes.interface import ColumnShape
from design.codes.mechanics import CRUSHING_STRAIN, STEEL_MODULUS, Law
from design.model.plan import XY, Array

_PEAK_STRAIN = 2e-3
_FIBRES = 24
_TURNS = np.linspace(0.0, math.pi / 2, 9)
_AXES = np.concatenate([np.linspace(0.02, 0.3, 8), np.linspace(0.35, 1.0, 12), [1.1, 1.25, 1.5, 2.0, 3.0, 6.0, 1e4]])


class Contour(NamedTuple):
    """The moments that are resisted under one axial force, in order from side a to side b."""

    along_a: list[float]
    along_b: list[float]
    turns: list[float]

    def resisted(self, along_a: float, along_b: float) -> float:
        """The largest resultant moment in the direction of these two."""
        (x, y, turns), turn = self, math.atan2(abs(along_b), abs(along_a))
        i = bisect_left(turns, turn, 1, len(x) - 1)
        # Where the ray meets the chord between two points of the contour, which lies inside the true curve.
        slant = math.cos(turn) * (y[i] - y[i - 1]) - math.sin(turn) * (x[i] - x[i - 1])
        return (x[i - 1] * y[i] - x[i] * y[i - 1]) / slant if slant > 1e-9 else 0.0


class Surface(NamedTuple):
    """Indexed [direction of bending][depth of the neutral axis]. `along_a` bends the section in the plane of side a."""

    force: list[list[float]]
    along_a: list[list[float]]
    along_b: list[list[float]]

    @property
    def squash(self) -> float:
        return self.force[0][-1]

    @property
    def pull(self) -> float:
        return -self.force[0][0]

    def under(self, nu: float) -> Contour:
        xs, ys = [], []
        for force, x, y in zip(*self, strict=True):
            i = bisect_left(force, nu, 1, len(force) - 1)
            low, high = force[i - 1], force[i]
            share = 0.0 if nu <= low else 1.0 if nu >= high else (nu - low) / (high - low)
            xs.append(x[i - 1] + (x[i] - x[i - 1]) * share)
            ys.append(y[i - 1] + (y[i] - y[i - 1]) * share)
        return Contour(xs, ys, sorted(map(math.atan2, ys, xs)))

    def resisted(self, nu: float, along_a: float, along_b: float) -> float:
        return self.under(nu).resisted(along_a, along_b)


def _fibres(shape: ColumnShape) -> tuple[Array, float]:
    marks = (np.arange(_FIBRES) + 0.5) / _FIBRES - 0.5
    points = np.stack(np.meshgrid(marks, marks), axis=-1).reshape(-1, 2)
    if shape.round:
        points = points[np.hypot(*points.T) < 0.5]
    return points * (shape.a, shape.b), shape.area / len(points)


def _strains(shape: ColumnShape, points: Array, cover: float, law: Law) -> Array:
    """At each point, indexed [direction, depth of the axis, point]. Compression is positive."""
    # Turning the axis in the section's own proportions spreads the results evenly round the contour.
    ways = np.column_stack([np.cos(_TURNS) / shape.a, np.sin(_TURNS) / shape.b])
    ways /= np.hypot(*ways.T)[:, None]
    depth = np.full(len(ways), shape.a) if shape.round else ways @ (shape.a, shape.b)
    below_top = 0.5 - ways @ points.T / depth[:, None]
    lowest_bar = 1 - cover / min(shape.a, shape.b)
    pivot = 1 - _PEAK_STRAIN / CRUSHING_STRAIN
    top = np.where(_AXES <= 1, CRUSHING_STRAIN, _PEAK_STRAIN * _AXES / np.maximum(_AXES - pivot, 1e-9))
    top = np.minimum(top, law.steel_strain * _AXES / np.maximum(lowest_bar - _AXES, 1e-9))
    return top[:, None] * (1 - below_top[:, None, :] / _AXES[:, None])


def _resultants(forces: Array, points: Array) -> Array:
    return forces @ np.column_stack([np.ones(len(points)), points]) * 1000


@lru_cache(maxsize=256)
def _concrete(shape: ColumnShape, cover: float, law: Law) -> Array:
    points, area = _fibres(shape)
    strain = np.clip(_strains(shape, points, cover, law) / _PEAK_STRAIN, 0.0, 1.0)
    return _resultants(strain * (2 - strain) * law.concrete * area, points)


@lru_cache(maxsize=4096)
def surface(shape: ColumnShape, bars: tuple[XY, ...], bar_cm2: float, cover: float, law: Law) -> Surface:
    """`bars` are places from the centre, along side a then side b."""
    points = np.array(bars)
    stress = np.clip(_strains(shape, points, cover, law) * STEEL_MODULUS, -law.steel, law.steel)
    whole = _concrete(shape, cover, law) + _resultants(stress * bar_cm2 * 1e-4, points)
    pulled = np.broadcast_to((-len(bars) * bar_cm2 * law.steel / 10, 0.0, 0.0), (len(_TURNS), 1, 3))
    force, along_a, along_b = np.moveaxis(np.concatenate([pulled, whole], axis=1), 2, 0)
    return Surface(force.tolist(), np.abs(along_a).tolist(), np.abs(along_b).tolist())
