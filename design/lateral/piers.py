"""A wall as the piers between its openings, and the lintels that couple them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.loadpath.openings import OPENING_MARGIN, every_opening
from design.model.members import Wall
from design.model.nearby import near_each
from design.model.plan import XY, Strip

_NARROWEST_OPENING, _SMALLEST_M2, _SHORTEST_PIER = 0.4, 0.3, 0.2


class Coupling(NamedTuple):
    """`head` is the level of the lintel's soffit, and `sill` the height of wall under its opening."""

    plan: Strip
    head: float
    sill: float


class Pier(NamedTuple):
    """`rigid` are the heights at its foot and head over which the wall under and over its openings holds it."""

    plan: Strip
    rigid: tuple[float, float]


class Pierced(NamedTuple):
    piers: list[Pier]
    lintels: list[Coupling]


def meeting(a: Strip, b: Strip, gap: float) -> XY | None:
    """Where the axes of two walls cross, or where two that are in line abut. None if they do not touch."""
    (start, off_start), (end, off_end) = a.locate(b.start), a.locate(b.end)
    if abs(off_end - off_start) < 0.2 * b.length:
        low, high = max(min(start, end), 0.0), min(max(start, end), a.length)
        beside = min(abs(off_start), abs(off_end)) <= (a.width + b.width) / 2
        return a.at((low + high) / 2) if beside and low <= high + gap else None
    share = off_start / (off_start - off_end)
    along = start + share * (end - start)
    past = max(-along, along - a.length) - b.width / 2, max(-share, share - 1) * b.length - a.width / 2
    return a.at(along) if max(past) <= gap else None


def _to_axes(leg: Strip, others: Sequence[Strip], gap: float) -> Strip:
    """A wall drawn up to the face of another, or on through it, is taken to its axis."""
    ends = [0.0, leg.length]
    for other in (o for o in others if abs(float(np.dot(o.direction, leg.direction))) < 0.95):
        if point := meeting(leg, other, gap):
            along = leg.locate(point)[0]
            for i, end in enumerate((0.0, leg.length)):
                ends[i] = along if abs(along - end) <= other.width / 2 + gap else ends[i]
    return Strip(leg.at(ends[0]), leg.at(ends[1]), leg.width) if ends[1] - ends[0] >= _SHORTEST_PIER else leg


def _pier(wall: Wall, plan: Strip, lintels: Sequence[Coupling]) -> Pier:
    """It bends on into the wall beyond its tallest opening, for a quarter of its length."""
    beside = [own for own in lintels if min(math.dist(a, b) for a in own.plan[:2] for b in plan[:2]) < 0.01]
    if not beside or wall.material != "concrete":
        return Pier(plan, (0.0, 0.0))
    under, over = min(own.sill for own in beside), wall.top - max(own.head for own in beside)
    return Pier(plan, (max(under - plan.length / 4, 0.0), max(over - plan.length / 4, 0.0)))


def _pierced(wall: Wall, legs: Sequence[Strip]) -> Pierced:
    found = Pierced([], [])
    openings = [
        (o, sill)
        for o, sill in every_opening(wall, _NARROWEST_OPENING)
        if o.plan.length * (o.head - sill) >= _SMALLEST_M2
    ]
    for leg in legs:
        cuts = []
        for opening, sill in openings:
            (first, off), (last, _) = sorted(leg.locate(end) for end in opening.plan[:2])
            first, last = max(first - OPENING_MARGIN, 0.0), min(last + OPENING_MARGIN, leg.length)
            if abs(off) < leg.width and last - first > _NARROWEST_OPENING / 2:
                found.lintels.append(
                    Coupling(Strip(leg.at(first), leg.at(last), leg.width), opening.head, sill - wall.bottom)
                )
                cuts += [first, last]
        marks = [0.0, *sorted(cuts), leg.length]
        plans = (Strip(leg.at(a), leg.at(b), leg.width) for a, b in zip(marks[::2], marks[1::2], strict=True))
        found.piers.extend(_pier(wall, plan, found.lintels) for plan in plans if plan.length >= _SHORTEST_PIER)
    return found


def pierce(walls: Sequence[Wall], gap: float) -> list[Pierced]:
    result = []
    for wall, near in zip(walls, near_each(walls, walls, gap, -0.5), strict=True):
        others = [leg for j in near for leg in walls[j].legs]
        result.append(_pierced(wall, [_to_axes(leg, others, gap) for leg in wall.legs]))
    return result
