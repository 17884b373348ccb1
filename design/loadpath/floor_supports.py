"""What a floor plate rests on, and which unflagged walls must carry it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.openings import Opening
from design.loadpath.shedding import Support, Supports, sample
from design.model.members import Beam, Column, Slab, Wall
from design.model.memory import remembered
from design.model.plan import XY, Array, Strip, nearest_on_segments, neighbours, stretches

# Past these distances, from any support or beyond the outermost ones, a floor is not taken to carry itself.
_LONGEST_REACH = 5.5
LONGEST_OVERHANG = 2.2
WIDE_GAP = 0.25
_PARTING_SLOPE = 0.08


class Candidate(NamedTuple):
    member: Beam | Wall | Column
    axis: Strip
    clearance: float  # from the member's top up to the plate
    parting: bool = False  # the two run at different slopes, and are near over only part of the member


def _clearance(plate: Slab, member: Beam | Wall | Column, point: XY, along: float) -> float:
    """Infinite where the member is not under the plate at all."""
    underside, top = (plate.bottom, plate.top) if plate.level else plate.solid.heights_at(point)
    if isinstance(member, Beam):
        soffit, upstand = member.soffit_at(along), member.material == plate.material == "concrete"
        return underside - soffit - member.depth if soffit < top + (0.02 if upstand else -0.02) else math.inf
    if member.bottom >= underside - 0.05:
        return math.inf
    return underside - (
        member.solid.heights_at(point)[1] if isinstance(member, Wall) and not plate.level else member.top
    )


def _stretches(plate: Slab, member: Beam | Wall, gap: float) -> Iterator[Candidate]:
    passed = 0.0
    for leg in member.legs:
        sloping = not plate.level or (isinstance(member, Beam) and member.soffits[0] != member.soffits[1])
        count = max(round(leg.length / 0.4), 2) if sloping else 1
        along = [(i + 0.5) / count * leg.length for i in range(count)]
        # On a slope, a flat top meets the plate at its lower edge and not on its axis.
        slack = leg.width / 2 * math.sqrt(1 - plate.slope_cos**2) / plate.slope_cos
        clearances = [(_clearance(plate, member, leg.at(s), s + passed) - slack) * plate.slope_cos for s in along]
        for first, last in stretches(clearance <= gap + WIDE_GAP for clearance in clearances):
            axis = Strip(leg.at(first / count * leg.length), leg.at(last / count * leg.length), leg.width)
            own = clearances[first:last]
            parting = last - first < count and max(own) - min(own) > _PARTING_SLOPE * axis.length
            yield Candidate(member, axis, float(median(own)), parting)
        passed += leg.length


def _only_grazes(candidate: Candidate) -> bool:
    """A level tie meets a sloping roof at its foot, and does not carry it."""
    member = candidate.member
    return candidate.parting or (not isinstance(member, Column) and candidate.axis.length < min(1.5, member.length / 3))


def candidates_under(plate: Slab, near: Sequence[Beam | Wall | Column], gap: float) -> list[Candidate]:
    found: list[Candidate] = []
    for member in near:
        if isinstance(member, Column):
            clearance = _clearance(plate, member, member.head, 0.0)
            if clearance <= gap + WIDE_GAP:
                found.append(Candidate(member, Strip(member.head, member.head, member.section.length), clearance))
        else:
            found += _stretches(plate, member, gap)
    return [candidate for candidate in found if plate.level or not _only_grazes(candidate)] or found


def _uncarried(points: Array, chosen: Sequence[Candidate]) -> Array:
    if not chosen or not len(points):
        return points
    supports = Supports([Support("", candidate.axis) for candidate in chosen])
    hull = shapely.convex_hull(shapely.multipoints(np.vstack([supports.start, supports.end])))
    far = nearest_on_segments(points, supports.start, supports.end)[1].min(axis=1) > _LONGEST_REACH
    return points[far | ~shapely.dwithin(hull, shapely.points(points), LONGEST_OVERHANG)]


def can_be_promoted(wall: Wall, solid_only: bool) -> bool:
    solid = wall.material in ("concrete", "masonry") and wall.thickness >= 0.135
    return wall.choices.bearing is not False and (solid or not solid_only)


def choose_supports(plate: Slab, candidates: Sequence[Candidate], bearing: set[str], gap: float) -> list[Candidate]:
    """Bearing members that touch the plate; then, only where it is still uncarried, looser and weaker ones."""

    def tier(candidate: Candidate) -> int:
        member = candidate.member
        if not isinstance(member, Wall) or member.id in bearing:
            return 0 if candidate.clearance <= gap else 1
        return 2 if can_be_promoted(member, True) else 3 if can_be_promoted(member, False) else 4

    tiers = [tier(candidate) for candidate in candidates]
    chosen = [candidate for candidate, level in zip(candidates, tiers, strict=True) if level == 0]
    if not any(tiers):
        return chosen
    points = sample(plate.footprint, 1.0)[0]
    least = max(0.02 * len(points), 1)
    for level in (1, 2, 3):
        points = _uncarried(points, chosen)
        spare = [candidate for candidate, own in zip(candidates, tiers, strict=True) if own == level]
        if len(points) < least:
            break
        if spare:
            axes = Supports([Support("", candidate.axis) for candidate in spare])
            distances = nearest_on_segments(points, axes.start, axes.end)[1].min(axis=0)
            chosen += [candidate for candidate, distance in zip(spare, distances, strict=True) if distance <= 1.5]
    return chosen


def _is_overhead(candidate: Candidate) -> bool:
    """A beam that the plate only hangs from, its soffit being above the plate's."""
    return isinstance(candidate.member, Beam) and candidate.clearance + candidate.member.depth < -0.05


@remembered(8)
def _touched(plans: list[BaseGeometry], lines: list[Strip]) -> set[int]:
    return {i for i, _ in neighbours(plans, [line.outline() for line in lines], 0.1)}


def as_supports(chosen: Sequence[Candidate], openings: Mapping[str, Sequence[Opening]]) -> list[Support]:
    """A wall under a beam, or a column under either, takes the floor's load through it and not directly.

    Nor does a floor hang from a beam along a line where it rests on another, as between split levels.
    """
    beams = [c for c in chosen if isinstance(c.member, Beam) and not _is_overhead(c)]
    supports = [Support(c.member.id, c.axis) for c in beams]
    overhead = [c for c in chosen if _is_overhead(c)]
    supports += _clear_of(overhead, beams, openings)
    supports += _clear_of([c for c in chosen if isinstance(c.member, Wall)], beams + overhead, openings)
    columns = [c for c in chosen if isinstance(c.member, Column)]
    lines = [support.axis for support in supports]
    hidden = _touched([c.member.footprint for c in columns], lines)
    return supports + [Support(c.member.id, c.axis) for i, c in enumerate(columns) if i not in hidden]


def _clear_of(
    lines: Sequence[Candidate], beams: Sequence[Candidate], openings: Mapping[str, Sequence[Opening]]
) -> list[Support]:
    """The stretches that have neither one of the beams along them nor an opening."""
    supports = []
    over: dict[int, list[Strip]] = {}
    for i, j in neighbours([c.member.footprint for c in lines], [c.member.footprint for c in beams], 0.0):
        if abs(np.dot(lines[i].axis.direction, beams[j].axis.direction)) > 0.95:
            over.setdefault(i, []).append(beams[j].axis)
    for i, (member, axis, *_) in enumerate(lines):
        free = [axis]
        left_out = [beam.outline(axis.width / 2) for beam in over.get(i, ())]
        if left_out := left_out + [opening.plan.outline() for opening in openings.get(member.id, ())]:
            covers = shapely.union_all(left_out)
            parts = shapely.get_parts(shapely.LineString(axis[:2]).difference(covers))
            free = [Strip(part.coords[0], part.coords[-1], axis.width) for part in parts if part.length > 0.3]
        supports += [Support(member.id, stretch) for stretch in free]
    return supports
