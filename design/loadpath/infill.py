"""Masonry that is flagged as bearing, but that only fills a frame."""

from collections.abc import Collection, Sequence

from design.framing.structure import Structure
from design.loadpath.beam_rests import Touch
from design.loadpath.ground import Ground
from design.loadpath.seats import THICKEST_FLOOR, wall_seats
from design.model.members import Column, Member, Wall
from design.model.nearby import near_each

_MOST = 0.8  # of its length
_PAST_A_COLUMN = 0.5


def _framed_lengths(touches: Sequence[Sequence[Touch]]) -> dict[str, float]:
    """For each wall, how much of it is under beams that run from column to column."""
    lengths: dict[str, float] = {}
    for found in touches:
        places = [touch.start for touch in found if isinstance(touch.member, Column)]
        for wall in {touch.member for touch in found if isinstance(touch.member, Wall)} if len(places) > 1 else ():
            ends = [end for touch in found if touch.member is wall for end in touch[1:]]  # openings part its touches
            between = min(max(ends), max(places) + _PAST_A_COLUMN) - max(min(ends), min(places) - _PAST_A_COLUMN)
            lengths[wall.id] = lengths.get(wall.id, 0.0) + max(between, 0.0)
    return lengths


def infill_walls(
    structure: Structure, touches: Sequence[Sequence[Touch]], bearing: Collection[str], ground: Ground, gap: float
) -> list[Wall]:
    """Those with a frame's beam over them, and only a beam under them. `touches` are those of each beam."""
    lengths, left = _framed_lengths(touches), set(bearing)
    walls = [
        wall
        for wall in structure.walls
        if wall.id in left and wall.material == "masonry" and wall.choices.bearing is None
        if lengths.get(wall.id, 0.0) >= _MOST * wall.length and not ground.is_at(wall.legs[0].centre, wall.bottom)
    ]
    walls.sort(key=lambda wall: wall.bottom)
    carriers: list[Member] = [*structure.walls, *structure.beams]
    for wall, near in zip(walls, near_each(walls, carriers, gap, THICKEST_FLOOR), strict=True):
        below = [carriers[j] for j in near if carriers[j].bottom <= wall.bottom + 0.05]
        beams = {member.id for member in below if member.kind == "beam"}
        seats = wall_seats(wall, below, left, ground, gap)
        if sum(seat in beams for seat in seats) >= _MOST * len(seats):
            left.remove(wall.id)
    return [wall for wall in walls if wall.id not in left]
