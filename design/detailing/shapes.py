"""Bars by shape, with their cut lengths. No bar is longer than the stock."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from design.model.bars import Bar, Piece, Shape
from design.model.lays import Lay
from design.model.rounding import to_cm

STOCK_M = 12.0
# In diameters. A right angle on a radius of 5 is this much shorter than its outside dimensions.
_BEND_SAVES = 12 - 5.5 * math.pi / 2
_SHORTEST_LEG = 12
# What two 135° hooks with tails of 10 add to a link, less what its three corners save.
_LINK_HOOKS = 20
_PIN_HOOKS = 26


def _cm(length: float) -> float:
    return math.ceil(length * 100 - 1e-3) / 100


def hook_leg(diameter_mm: int, room: float) -> float:
    """The bent leg of an anchorage, kept within the room that the member gives it."""
    return max(min(_SHORTEST_LEG * diameter_mm / 1000 + 0.02, room), 0.05)


@lru_cache(maxsize=4096)
def _bent(diameter_mm: int, length: float, first: float, last: float) -> tuple[Shape, tuple[float, ...], float]:
    dimensions = tuple(_cm(side) for side in (first, length, last) if side > 0)
    shapes: tuple[Shape, ...] = ("straight", "L", "U")
    cut = sum(dimensions) - (len(dimensions) - 1) * _BEND_SAVES * diameter_mm / 1000
    return shapes[len(dimensions) - 1], dimensions, _cm(max(cut, length))


def run_of_bars(
    role: str,
    diameter_mm: int,
    count: int,
    length: float,
    lap: float,
    legs: tuple[float, float] = (0.0, 0.0),
    spacing: str = "",
    lay: Lay | None = None,
) -> list[Bar]:
    """Bars over a length, with a bent leg at either end, in lapped pieces if the stock is too short."""
    if count < 1 or length <= 0:
        return []
    room = STOCK_M - sum(legs) - 0.03
    pieces = 1 if length <= room else math.ceil((length - lap) / (room - lap))
    piece = (length + (pieces - 1) * lap) / pieces
    if pieces == 1:
        shape, sides, cut = _bent(diameter_mm, piece, *legs)
        return [Bar(role, shape, diameter_mm, count, sides, cut, spacing, lay, Piece(length, (0.0,), legs[0] > 0))]
    ends = [(legs[0], 0.0), *[(0.0, 0.0)] * (pieces - 2), (0.0, legs[1])]
    role, rows = f"{role}, lapped {lap * 100:.0f} cm", []
    for end in dict.fromkeys(ends):
        shape, sides, cut = _bent(diameter_mm, piece, *end)
        own = Piece(length, tuple(i * (piece - lap) for i in range(pieces) if ends[i] == end), end[0] > 0)
        rows.append(Bar(role, shape, diameter_mm, count * len(own.starts), sides, cut, spacing, lay, own))
    return rows


def link(
    role: str, diameter_mm: int, count: int, width: float, height: float, spacing: str = "", lay: Lay | None = None
) -> Bar:
    width, height = to_cm(max(width, 0.03)), to_cm(max(height, 0.03))
    cut = 2 * (width + height) + _LINK_HOOKS * diameter_mm / 1000
    return Bar(role, "link", diameter_mm, count, (width, height), _cm(cut), spacing, lay)


def pin(role: str, diameter_mm: int, count: int, length: float, spacing: str = "", lay: Lay | None = None) -> Bar:
    length = to_cm(max(length, 0.03))
    return Bar(role, "pin", diameter_mm, count, (length,), _cm(length + _PIN_HOOKS * diameter_mm / 1000), spacing, lay)


def hoop(role: str, diameter_mm: int, count: int, across: float, spacing: str = "", lay: Lay | None = None) -> Bar:
    cut = math.pi * (across - diameter_mm / 1000) + _PIN_HOOKS * diameter_mm / 1000
    return Bar(role, "hoop", diameter_mm, count, (round(across, 2),), _cm(cut), spacing, lay)


def relaid(bars: Iterable[Bar], **changes: Any) -> list[Bar]:
    """The same rows, with more said of where they lie."""
    return [bar._replace(lay=bar.lay and bar.lay._replace(**changes)) for bar in bars]


def count_at(length: float, spacing: float) -> int:
    """Bars across a length, the first and last half a spacing in."""
    return max(math.ceil(length / spacing - 1e-3), 2)


@lru_cache(maxsize=256)
def every(spacing: float) -> str:
    return f"{spacing * 100:g} cm"
