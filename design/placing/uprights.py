"""The bars and ties of columns, pedestals, posts and the edge zones of walls."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.bars import Bar
from design.model.lays import Ties, Uprights
from design.model.plan import Array, Strip
from design.placing.shapes import copies, runs_in
from design.placing.spacing import Z, end_to_end, middles, points


def _axes(plan: Strip) -> Array:
    dx, dy = plan.direction
    return np.array([(dx, dy, 0.0), (-dy, dx, 0.0)])


def _places(lay: Uprights, d: float) -> tuple[Array, Array]:
    """From the middle of the cage: each bar, and the way in from it. Starters stand just inside the bars they lap."""
    inset = lay.tie_mm / 1000 + d / 2 + d * lay.starters / math.sqrt(2)
    u, v = (max(side / 2 - inset, d / 2) for side in (lay.ties.length, lay.ties.width))
    m, n = lay.grid
    if not n:
        turns = 2 * math.pi * np.arange(m) / m
        ring = np.column_stack([np.cos(turns), np.sin(turns)])
        return u * ring, -ring
    grid = [(a, b) for a in end_to_end(m) for b in end_to_end(n) if abs(a) == 1 or abs(b) == 1]
    inwards = [(-a, 0.0) if abs(a) == 1 else (0.0, -b) for a, b in grid]
    return np.array(grid) * (u, v), np.array(inwards)


def upright_bars(bar: Bar, lay: Uprights, foot: float, below: BaseGeometry | None = None) -> Array:
    """The feet of starters are turned outwards where the plan `below` has room for them."""
    (places, inwards), axes = _places(lay, bar.diameter_mm / 1000), _axes(lay.ties)
    origins, legs = places[: runs_in(bar)] @ axes + (*lay.ties.centre, foot), inwards @ axes
    if below is not None and bar.piece.bent_first:
        tips = origins - legs * (bar.dimensions_m[0] + 0.03)
        legs = np.where(shapely.contains_xy(below, tips[:, 0], tips[:, 1])[:, None], -legs, legs)
    return copies(bar, origins, Z, legs)


def ties(bar: Bar, lay: Ties) -> Array:
    sets, axes, d = bar.count // max(lay.inner, 1), _axes(lay.plan), bar.diameter_mm / 1000
    low, high = lay.ends
    marks = [lay.foot, lay.foot + low, lay.head - high, lay.head]
    dense = np.cumsum([0.0, low * lay.closer, marks[2] - marks[1], high * lay.closer])
    origins = points(*lay.plan.centre, np.interp(middles(sets) * dense[-1], dense, marks), sets)
    if bar.shape != "pin":
        return copies(bar, origins, axes[0], axes[1])
    x, y = axes[::-1] if lay.lengthways else axes
    half = (lay.plan.width if lay.lengthways else lay.plan.length) / 2 - 2.5 * d
    across = np.outer(end_to_end(lay.inner + 2)[1:-1], half * x) + d * Z
    return copies(bar, (origins[:, None] + across).reshape(-1, 3), x, y)
