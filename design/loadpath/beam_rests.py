"""Where beams rest on columns, walls and footings."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.beam_route import SAME_SUPPORT, Bed, Rest
from design.loadpath.openings import spans, unbridged
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.memory import remembered
from design.model.plan import polygons_of

_SHORTEST_BED = 0.9
_FIRST_CHOICE = {"column": 0, "footing": 1, "wall": 2}


class Touch(NamedTuple):
    """A stretch of a beam that lies on an upright or a footing."""

    member: Member
    start: float
    end: float


@remembered(64)
def _grown(plan: BaseGeometry, margin: float) -> BaseGeometry:
    return plan.buffer(margin, join_style="mitre")


def _on_column(beam: Beam, column: Column, founded: bool, gap: float) -> Touch | None:
    along = beam.locate(column.head)[0]
    soffit = beam.soffit_at(along)
    # A column that starts at a beam stands on it, unless the column has a foundation of its own.
    highest_foot = soffit + beam.depth + 0.05 if founded else soffit - 0.1
    if column.top < soffit - gap or column.bottom > highest_foot:
        return None
    half = column.section.extent(beam.legs[0].direction) / 2
    return Touch(column, along - half, along + half)


def _on_wall_or_footing(beam: Beam, member: Wall | Footing, gap: float) -> list[Touch]:
    reach = -0.2 if isinstance(member, Wall) else 0.5 * beam.depth  # how far above the soffit its foot may be
    if member.bottom >= max(beam.soffits) + reach:
        return []
    overlap = beam.footprint.intersection(member.footprint)
    shared = polygons_of(overlap, 1e-4)
    abuts = not shared
    if isinstance(member, Wall) and overlap.area > _SHORTEST_BED * min(beam.width, member.thickness) / 2:
        for opening in unbridged(member, min(beam.bottom, member.top), _SHORTEST_BED):
            overlap = overlap.difference(opening.plan._replace(width=opening.plan.width + 0.2).outline())
        shared = polygons_of(overlap, 1e-3)
    if abuts:
        shared = polygons_of(_grown(beam.footprint, gap + 0.1).intersection(member.footprint), 1e-4)
    touches = []
    for part in shared:
        places = [beam.locate(point)[0] for point in shapely.get_coordinates(part.exterior).tolist()]
        start, end = min(places), max(places)
        if abuts and end - start > _SHORTEST_BED:
            continue  # it runs beside the beam, not under it
        soffit = beam.soffit_at((start + end) / 2)
        slack = abs(beam.soffit_at(end) - beam.soffit_at(start)) / 2 * (end - start < _SHORTEST_BED)
        top = member.top
        if isinstance(member, Wall) and not member.solid.is_prism and top >= soffit - gap - slack:
            top = float(member.solid.heights(shapely.get_coordinates(part.centroid))[1][0])
        if top >= soffit - gap - slack and member.bottom < soffit + reach:
            touches.append(Touch(member, start, end))
    return touches


def find_touches(beam: Beam, near: Sequence[Member], founded: Collection[str], gap: float) -> list[Touch]:
    """`founded` names the columns that stand on a footing or on the ground."""
    touches: list[Touch] = []
    for member in near:
        if isinstance(member, Column):
            touches += filter(None, [_on_column(beam, member, member.id in founded, gap)])
        elif isinstance(member, Wall | Footing):
            touches += _on_wall_or_footing(beam, member, gap)
    return touches


def _is_over_a_spanned_opening(beam: Beam, touch: Touch, others: Sequence[Beam], gap: float) -> bool:
    wall, middle = touch.member, beam.at((touch.start + touch.end) / 2)
    if not isinstance(wall, Wall) or touch.end - touch.start >= _SHORTEST_BED:
        return False
    level = [
        other for other in others if other is not beam and other.bottom < beam.top and other.top > beam.bottom - gap
    ]
    return any(
        0 < opening.plan.locate(middle)[0] < opening.plan.length
        and abs(opening.plan.locate(middle)[1]) < wall.thickness + gap
        and any(spans(other, opening) and other.footprint.distance(beam.footprint) <= gap for other in level)
        for opening in (unbridged(wall, min(beam.bottom, wall.top), _SHORTEST_BED) if level else ())
    )


def clear_of_openings(beams: Sequence[Beam], touches: Sequence[Sequence[Touch]], gap: float) -> list[list[Touch]]:
    """A beam that comes into a wall over an opening rests on the beam that spans it, if it meets one."""
    along: dict[str, list[Beam]] = defaultdict(list)
    for beam, found in zip(beams, touches, strict=True):
        for wall in dict.fromkeys(touch.member for touch in found if isinstance(touch.member, Wall)):
            if any(abs(np.dot(leg.direction, beam.legs[0].direction)) > 0.95 for leg in wall.legs):
                along[wall.id].append(beam)
    return [
        [own for own in found if not _is_over_a_spanned_opening(beam, own, along.get(own.member.id, ()), gap)]
        for beam, found in zip(beams, touches, strict=True)
    ]


def rests_and_beds(beam: Beam, touches: Sequence[Touch], bearing: Collection[str]) -> tuple[list[Rest], list[Bed]]:
    """Of supports in one place, a column is taken before a footing or a wall, and the lowest column first."""
    rests: list[Rest] = []
    beds: list[Bed] = []
    carrying = [touch for touch in touches if not isinstance(touch.member, Wall) or touch.member.id in bearing]
    for member, start, end in sorted(carrying, key=lambda t: (_FIRST_CHOICE[t.member.kind], t.member.bottom, t.start)):
        if end - start < _SHORTEST_BED or isinstance(member, Column):
            if all(abs(rest.at - (start + end) / 2) >= SAME_SUPPORT for rest in rests):
                rests.append(Rest((start + end) / 2, end - start, member.id, member.kind))
            continue
        # A tie beam between columns spans from one to the other, though it grazes their pads.
        if (
            isinstance(member, Footing)
            and member.plan.length < 2 * member.plan.width
            and _holds_column(member, touches)
        ):
            continue
        for bed in beds:
            start, end = (bed.end, end) if bed.start <= start < bed.end else (start, end)
            start, end = (start, bed.start) if start < bed.start < end else (start, end)
        if end - start > 0.05:
            beds.append(Bed(float(np.clip(start, 0, beam.length)), float(np.clip(end, 0, beam.length)), member.id))
    return sorted(rests), sorted(beds)


def _holds_column(footing: Footing, touches: Sequence[Touch]) -> bool:
    return any(isinstance(t.member, Column) and footing.footprint.intersects(t.member.footprint) for t in touches)
