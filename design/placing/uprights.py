"""The bars and ties of columns, pedestals, posts and the edge zones of walls."""

import math

import numpy as np
import shapely

from design.model.bars import Bar
from design.model.lays import Ties, Uprights
from design.model.members import Column
from design.model.plan import Array, Strip
from design.placing.around import Outline
from design.placing.axis import to_length
from design.placing.bodies import designed_plan
from design.placing.shapes import copies, length_of, runs_in
from design.placing.spacing import Z, end_to_end, middles, points

_ON_THE_MAT = 0.05
_SLIGHT, _WIDEST_CRANK, _CRANK = 0.02, 0.4, 0.5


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


def lowered(foot: float, length: float, room: tuple[float, float], cover: float) -> float:
    """Where nothing goes on above, bars that would stand out of the top lap downwards instead."""
    return max(min(foot, room[1] - cover - length), min(foot, room[0] + cover))


def raised(foot: float, room: tuple[float, float], bottom: float) -> float:
    """Starters stand no lower than the concrete under their member, if it has any."""
    return max(foot, room[0] + _ON_THE_MAT) if room[0] < bottom - 2 * _ON_THE_MAT else foot


def feet_turned(lines: Array, concrete: Outline, outwards: bool = False) -> Array:
    """Each bar is turned on its axis until its foot is in the concrete. Feet were made pointing inwards."""
    axis = lines[:, -1:, :2]
    legs = lines[..., :2] - axis
    left = legs[..., ::-1] * (-1, 1)
    turns = np.array([-legs, legs, left, -left] if outwards else [legs, -legs, left, -left])
    held = concrete.holds(axis[:, 0] + 1.1 * turns[:, :, 0])
    best = np.where(held.any(axis=0), held.argmax(axis=0), int(outwards))
    lines[..., :2] = axis + turns[best, np.arange(len(lines))]
    return lines


def upright_bars(bar: Bar, lay: Uprights, foot: float) -> Array:
    (places, inwards), axes = _places(lay, bar.diameter_mm / 1000), _axes(lay.ties)
    return copies(bar, places[: runs_in(bar)] @ axes + (*lay.ties.centre, foot), Z, inwards @ axes)


def cranked(lines: Array, bar: Bar, lay: Uprights, column: Column, above: Column) -> Array:
    """Bars that would miss a smaller column above are set in to it, under the floor."""
    inset = (min(column.section.width, column.section.length) - lay.ties.width) / 2 + 0.01 + bar.diameter_mm / 2000
    room, tips = designed_plan(above).buffer(-min(inset, 0.06)), shapely.points(lines[:, -1, :2])
    if bar.shape != "straight" or lines[:, -1, 2].min() < column.top or room.is_empty:
        return lines
    if not _SLIGHT < shapely.distance(room, tips).max() < _WIDEST_CRANK:
        return lines
    found = lines[:, [0, 0, 1, 1]]
    found[:, 1, 2], found[:, 2, 2] = max(column.top - _CRANK, float(lines[0, 0, 2]) + 0.05), column.top - 0.03
    found[:, 2:, :2] = shapely.get_coordinates(shapely.shortest_line(room, tips))[::2, None]
    found[:, -1, 2] -= length_of(found) - bar.length_m
    return to_length(found, bar.length_m)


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
