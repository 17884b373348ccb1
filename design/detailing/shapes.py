"""Bars by shape, with their cut lengths. No bar is longer than the stock."""

import math

from design.model.bars import Bar, Shape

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


def _bent(role: str, diameter_mm: int, count: int, length: float, first: float, last: float, spacing: str) -> Bar:
    dimensions = tuple(_cm(side) for side in (first, length, last) if side > 0)
    shapes: tuple[Shape, ...] = ("straight", "L", "U")
    cut = sum(dimensions) - (len(dimensions) - 1) * _BEND_SAVES * diameter_mm / 1000
    return Bar(role, shapes[len(dimensions) - 1], diameter_mm, count, dimensions, _cm(max(cut, length)), spacing)


def run_of_bars(
    role: str,
    diameter_mm: int,
    count: int,
    length: float,
    lap: float,
    legs: tuple[float, float] = (0.0, 0.0),
    spacing: str = "",
) -> list[Bar]:
    """Bars over a length, with a bent leg at either end, in lapped pieces if the stock is too short."""
    if count < 1 or length <= 0:
        return []
    room = STOCK_M - sum(legs) - 0.03
    pieces = 1 if length <= room else math.ceil((length - lap) / (room - lap))
    piece = (length + (pieces - 1) * lap) / pieces
    if pieces == 1:
        return [_bent(role, diameter_mm, count, piece, *legs, spacing)]
    ends = [(legs[0], 0.0), *[(0.0, 0.0)] * (pieces - 2), (0.0, legs[1])]
    role = f"{role}, lapped {lap * 100:.0f} cm"
    return [_bent(role, diameter_mm, count * ends.count(end), piece, *end, spacing) for end in dict.fromkeys(ends)]


def link(role: str, diameter_mm: int, count: int, width: float, height: float, spacing: str = "") -> Bar:
    width, height = round(max(width, 0.03), 2), round(max(height, 0.03), 2)
    cut = 2 * (width + height) + _LINK_HOOKS * diameter_mm / 1000
    return Bar(role, "link", diameter_mm, count, (width, height), _cm(cut), spacing)


def pin(role: str, diameter_mm: int, count: int, length: float, spacing: str = "") -> Bar:
    length = round(max(length, 0.03), 2)
    return Bar(role, "pin", diameter_mm, count, (length,), _cm(length + _PIN_HOOKS * diameter_mm / 1000), spacing)


def hoop(role: str, diameter_mm: int, count: int, across: float, spacing: str = "") -> Bar:
    cut = math.pi * (across - diameter_mm / 1000) + _PIN_HOOKS * diameter_mm / 1000
    return Bar(role, "hoop", diameter_mm, count, (round(across, 2),), _cm(cut), spacing)


def count_at(length: float, spacing: float) -> int:
    """Bars across a length, the first and last half a spacing in."""
    return max(math.ceil(length / spacing - 1e-3), 2)


def every(spacing: float) -> str:
    return f"{spacing * 100:g} cm"
