"""A wall as the piers between its openings, and the lintels that couple them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.loadpath.openings import OPENING_MARGIN, openings_at
from design.model.members import Wall
from design.model.nearby import near_each
from design.model.plan import XY, Strip

_NARROWEST_OPENING, _SHORTEST_PIER = 0.6, 0.2


class Coupling(NamedTuple):
    """`head` is the level of the lintel's soffit, and `sill` the height of wall under its opening."""

    plan: Strip
    head: float
    sill: float


class Pierced(NamedTuple):
    piers: list[Strip]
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


def _pierced(wall: Wall, legs: Sequence[Strip]) -> Pierced:
    found = Pierced([], [])
    openings = openings_at(wall, wall.bottom + min(1.5, (wall.top - wall.bottom) / 2), _NARROWEST_OPENING)
    for leg in legs:
        cuts = []
        for opening in openings:
            (first, off), (last, _) = sorted(leg.locate(end) for end in opening.plan[:2])
            first, last = max(first - OPENING_MARGIN, 0.0), min(last + OPENING_MARGIN, leg.length)
            if abs(off) < leg.width and last - first > _NARROWEST_OPENING / 2:
                tops = (top for _, top in wall.solid.layers_at(*opening.plan.centre) if top < opening.head)
                sill = max(tops, default=wall.bottom) - wall.bottom
                found.lintels.append(Coupling(Strip(leg.at(first), leg.at(last), leg.width), opening.head, sill))
                cuts += [first, last]
        marks = [0.0, *sorted(cuts), leg.length]
        pairs = zip(marks[::2], marks[1::2], strict=True)
        found.piers.extend(Strip(leg.at(a), leg.at(b), leg.width) for a, b in pairs if b - a >= _SHORTEST_PIER)
    return found


def pierce(walls: Sequence[Wall], gap: float) -> list[Pierced]:
    result = []
    for wall, near in zip(walls, near_each(walls, walls, gap, -0.5), strict=True):
        others = [leg for j in near for leg in walls[j].legs]
        result.append(_pierced(wall, [_to_axes(leg, others, gap) for leg in wall.legs]))
    return result
