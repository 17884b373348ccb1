"""Modes of vibration of rigid floors, and their combination."""

import math
from typing import NamedTuple

import numpy as np

from design.model.plan import Array

GRAVITY = 9.81


class Modes(NamedTuple):
    """Longest first. `shapes` have unit modal mass, and `factors` are their parts in a movement along x and y."""

    periods: Array
    shapes: Array
    factors: Array
    shares: Array  # of the mass: along x, along y and in rotation

    def first(self, count: int) -> "Modes":
        return Modes(self.periods[:count], self.shapes[:, :count], self.factors[:count], self.shares[:count])


def find_modes(flexibility: Array, masses: Array, centres: Array) -> Modes:
    """Exact, since only floors have mass. Each has three rows: x, y and rotation, in tonnes and metres."""
    root = np.sqrt(masses)
    scaled = root[:, None] * flexibility * root
    values, vectors = np.linalg.eigh((scaled + scaled.T) / 2)
    kept = np.flatnonzero(values > max(values[-1] * 1e-12, 0.0))[::-1]
    values, vectors = values[kept], vectors[:, kept]
    shapes = flexibility @ (root[:, None] * vectors) / values
    arms = centres - masses[::3] @ centres / masses[::3].sum()
    rigid = np.tile(np.eye(3), (len(centres), 1))
    rigid[::3, 2], rigid[1::3, 2] = -arms[:, 1], arms[:, 0]
    factors = shapes.T @ (masses[:, None] * rigid)
    # Two modes of one period can be mixed in any way. Turning them onto the axes makes the result repeatable.
    for i in np.flatnonzero(np.abs(np.diff(values)) < 1e-7 * values[1:]).tolist():
        if (size := math.hypot(*factors[i : i + 2, 0])) > 1e-9:
            cos, sin = factors[i : i + 2, 0] / size
            turn = np.array([[cos, sin], [-sin, cos]])
            factors[i : i + 2], shapes[:, i : i + 2] = turn @ factors[i : i + 2], shapes[:, i : i + 2] @ turn.T
    shares = factors**2 / np.maximum(masses @ rigid**2, 1e-12)
    return Modes(2 * math.pi * np.sqrt(values), shapes, factors[:, :2], shares)


def correlation(periods: Array, damping: float) -> Array:
    """Der Kiureghian's coefficients, for the complete quadratic combination."""
    r = periods[:, None] / periods
    return 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r * r) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)


def combined(responses: Array, correlations: Array) -> Array:
    """The last index is the mode."""
    return np.sqrt(np.maximum(((responses @ correlations) * responses).sum(axis=-1), 0.0))
