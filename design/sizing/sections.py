"""A member at another size. What it gains is concrete that no other member has, so overlaps still count once."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from design.framing.steps import THINNEST
from design.model.members import Beam, Column, Member, Stair, Wall

Resized = TypeVar("Resized", bound=Member)
Sides = tuple[float, float]


def _with_more(member: Resized, volume: float, **changes: object) -> Resized:
    volume = max(member.volume_m3 + volume, 0.2 * member.volume_m3)
    return replace(member, volume_m3=volume, weight_kN=volume * member.unit_weight, **changes)  # type: ignore[arg-type]


def beam_of(beam: Beam, sections: Mapping[Sides, Sides]) -> Beam:
    """Each width and depth that is named gives way to another. The top stays where it is."""
    pieces = tuple(p._replace(b=new[0], h=new[1]) if (new := sections.get((p.b, p.h))) else p for p in beam.pieces)
    drops = [sum((p.end - p.start) * p.b * (p.h - p.flange) for p in own) for own in (beam.pieces, pieces)]
    # Its ends lie in its supports, which keep that concrete.
    clear = min(max(beam.volume_m3 / max(beam.gross_m3, 1e-9), 0.85), 1.0)
    deeper = max(p.h for p in pieces) - max(p.h for p in beam.pieces)
    legs = tuple(leg._replace(width=max(p.b for p in pieces)) for leg in beam.legs)
    soffits = beam.soffits[0] - deeper, beam.soffits[1] - deeper
    place = {"legs": legs, "soffits": soffits, "depth": beam.depth + deeper, "bottom": beam.bottom - deeper}
    return _with_more(beam, clear * (drops[1] - drops[0]), pieces=pieces, **place)


def column_of(column: Column, length: float, width: float) -> Column:
    """About the same centre. One of an odd shape becomes the rectangle."""
    is_round, old, height = column.shape == "round", column.section, column.top - column.bottom
    section, fill = old.resized(length, width), math.pi / 4 if is_round else 1.0
    shaft = column.volume_m3 - (column.drop.volume_m3 if column.drop else 0.0)
    before = shaft / height if column.shape == "other" else old.length * old.width * fill
    shape = "round" if is_round else "rectangle"
    return _with_more(
        column, (length * width * fill - before) * height, section=section, shape=shape, footprint=section.outline()
    )


def wall_of(wall: Wall, thickness: float) -> Wall:
    more = thickness - wall.thickness
    legs = tuple(leg._replace(width=leg.width + more) for leg in wall.legs)
    return _with_more(wall, wall.volume_m3 * more / wall.thickness, thickness=thickness, legs=legs)


def stair_of(stair: Stair, least: float) -> Stair:
    """With no waist or landing thinner than this."""
    old = stair.steps
    steps = old._replace(waist=old.waist and max(old.waist, least), landing=old.landing and max(old.landing, least))
    more = (steps.waist - old.waist) * (1 - old.landing_share) / old.slope_cos + (
        steps.landing - old.landing
    ) * old.landing_share
    volume = more * stair.footprint.area
    if 0 < old.waist <= THINNEST < steps.waist:  # drawn as treads alone, it gains the wedge under each of them too
        flights = (steps.waist / old.slope_cos + old.riser / 2) * (1 - old.landing_share)
        volume = max(volume, (flights + steps.landing * old.landing_share) * stair.footprint.area - stair.solid.volume)
    return _with_more(stair, volume, steps=steps)
