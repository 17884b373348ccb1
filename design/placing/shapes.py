"""The axis of one bar of a row, flat in its own plane and as long as the bar is cut."""

import math
from functools import lru_cache

import numpy as np

from design.model.bars import Bar
from design.model.plan import Array

_BEND = 5.5  # the radius of the axis, in diameters
_HOOP_SIDES = 24
_PIN_TURN = 3.0


def length_of(points: Array) -> Array:
    return np.linalg.norm(np.diff(points, axis=-2), axis=-1).sum(axis=-1)


def _frozen(points: list[tuple[float, float]] | Array) -> Array:
    found = np.array(points, dtype=float)
    found.flags.writeable = False
    return found


@lru_cache(maxsize=8192)
def _bent(sides: tuple[float, ...], bent_first: bool, d: float, cut: float) -> Array:
    if len(sides) == 1:
        return _frozen([(0.0, 0.0), (cut, 0.0)])
    first, main, last = sides if len(sides) == 3 else (*sides, 0.0) if bent_first else (0.0, *sides)
    halves = []
    for leg in (first, last):
        tip = leg - d / 2
        r = min(_BEND * d, 0.8 * tip, 0.4 * main)
        # The middle of the arc is set out so that its two chords are as long as it is.
        corner = [(d / 2, tip), (d / 2, r), (d / 2 + 0.258 * r, 0.258 * r), (d / 2 + r, 0.0)]
        halves.append(np.array(corner if leg else [(0.0, 0.0)]))
    points = np.vstack([halves[0], halves[1][::-1] * (-1, 1) + (main, 0.0)])
    # Cut lengths are rounded up, and the legs take what that adds.
    spare = cut - float(length_of(points))
    if spare >= 0:
        points[[i for i, leg in ((0, first), (-1, last)) if leg], 1] += spare / (len(sides) - 1)
    else:
        points[: len(halves[0]), 0] -= spare / 2
        points[len(halves[0]) :, 0] += spare / 2
    return _frozen(points)


@lru_cache(maxsize=2048)
def _link(width: float, height: float, d: float, cut: float) -> Array:
    x, y = (width - d) / 2, (height - d) / 2
    tail = (cut - 4 * (x + y)) / 2
    tips = []
    for angle in (math.radians(40), math.radians(50)):
        # In a small link, a tail is turned along the longer side so that it stays inside.
        across = min(tail * math.cos(angle), 2 * x)
        down = math.sqrt(tail**2 - across**2)
        if down > 2 * y and x > y:
            across, down = math.sqrt(tail**2 - 4 * y**2), 2 * y
        tips.append((across - x, y - down))
    return _frozen([tips[0], (-x, y), (-x, -y), (x, -y), (x, y), (-x, y), tips[1]])


@lru_cache(maxsize=2048)
def _pin(length: float, d: float, cut: float) -> Array:
    y, turn = (length - d) / 2, _PIN_TURN * d
    back = min((cut - 2 * y) / 2 - turn, 2 * y)
    turn = (cut - 2 * y) / 2 - back
    x = turn / 2
    return _frozen([(x, back - y), (x, -y), (-x, -y), (-x, y), (x, y), (x, y - back)])


@lru_cache(maxsize=512)
def _hoop(across: float, d: float, cut: float) -> Array:
    turns = np.linspace(0.0, 2 * math.pi, _HOOP_SIDES + 1)
    ring = (across - d) / 2 * np.column_stack([np.cos(turns), np.sin(turns)])
    tail = (cut - float(length_of(ring))) / 2 / math.sqrt(2)
    return _frozen(np.vstack([ring[0] - (tail, tail), ring, ring[0] - (tail, -tail)]))


def outline(bar: Bar) -> Array:
    """Indexed [point, xy]. A long bar runs along x from zero, with its legs towards y.

    Links, hoops and pins are centred: a link's first dimension is along x, and a pin lies along y.
    """
    d = bar.diameter_mm / 1000
    if bar.shape == "link":
        return _link(*bar.dimensions_m, d, bar.length_m)
    if bar.shape in ("pin", "hoop"):
        return (_pin if bar.shape == "pin" else _hoop)(bar.dimensions_m[0], d, bar.length_m)
    return _bent(bar.dimensions_m, bar.piece.bent_first, d, bar.length_m)


def copies(bar: Bar, origins: Array, x: Array, y: Array) -> Array:
    """The bar at each origin, in each of its lapped pieces. The axes are one vector each, or one for each origin."""
    flat, x, y = outline(bar), x[..., None, :], y[..., None, :]
    lines = origins[:, None] + (flat[:, :1] * x + flat[:, 1:] * y)
    if bar.piece.starts == (0.0,):
        return lines
    return np.concatenate([lines + start * x for start in bar.piece.starts])


def runs_in(bar: Bar) -> int:
    """How many runs of lapped pieces a row belongs to."""
    return bar.count // len(bar.piece.starts)
