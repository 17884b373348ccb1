"""Bars that make a truss. The takedown passes load through them as beams and posts, and finds no axial force."""

from collections.abc import Sequence

import numpy as np

from design.model.members import Beam, Column, Member
from design.model.nearby import near_each

_LEAST_RISE, _FLATTEST = 0.3, 0.25  # the second is a tangent
_JOINT = 0.25


def _axis_level(beam: Beam, along: float) -> float:
    return beam.soffit_at(along) + beam.depth / 2


def _is_steep(beam: Beam) -> bool:
    return abs(beam.soffits[1] - beam.soffits[0]) >= max(_LEAST_RISE, _FLATTEST * beam.length)


def _meets(chord: Beam, point: Sequence[float], z: float) -> bool:
    along, across = chord.locate(point)
    within = -_JOINT <= along <= chord.length + _JOINT and abs(across) <= chord.width / 2 + 0.05
    return within and abs(_axis_level(chord, along) - z) <= chord.depth / 2 + _JOINT


def _chords(diagonal: Beam, near: Sequence[Beam]) -> list[Beam]:
    """The beams in its own upright plane that its ends join, if both do."""
    way = diagonal.legs[0].direction
    beams = [beam for beam in near if not _is_steep(beam) and abs(np.dot(beam.legs[0].direction, way)) > 0.99]
    low, high = (
        {beam for beam in beams if _meets(beam, diagonal.at(along), _axis_level(diagonal, along))}
        for along in (0.0, diagonal.length)
    )
    return [*low, *high] if low - high and high - low else []


def truss_bars(members: Sequence[Member]) -> set[str]:
    """The diagonals, the chords that they join, and the posts between those."""
    beams = [member for member in members if isinstance(member, Beam)]
    steep, bars = [beam for beam in beams if _is_steep(beam)], set[Beam]()
    for diagonal, near in zip(steep, near_each(steep, beams, _JOINT, _JOINT), strict=True):
        if chords := _chords(diagonal, [beams[j] for j in near]):
            bars.update((diagonal, *chords))
    posts = [
        column
        for column in (members if bars else ())
        if isinstance(column, Column)
        if all(any(_meets(bar, column.foot, z) for bar in bars) for z in (column.bottom, column.top))
    ]
    return {member.id for member in (*bars, *posts)}
