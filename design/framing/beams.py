"""Beam lines: measured, taken up through the slab, and joined end to end."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress

import numpy as np
import shapely

from design.framing.overlaps import Body, member_fields
from design.framing.steelwork import steel_beam
from design.model.building import are_parted
from design.model.findings import FindingLog
from design.model.members import Beam, BeamPiece, Slab
from design.model.memory import copied
from design.model.nearby import Placed, near_each, near_pairs, pair_indices
from design.model.plan import IN_A_FLOOR, Strip, along_legs, centre_lines, clusters, enclosing_strip, point_at
from design.model.rounding import to_mm
from design.model.solid import Solid

_WIDEST_SUPPORT = 1.3


def _chained(legs: Sequence[Strip], chord: Strip) -> tuple[Strip, ...]:
    """The legs of a curved beam, in order and end to end."""
    ordered = sorted(legs, key=lambda leg: chord.locate(leg.centre)[0])
    ends = [sorted((leg.start, leg.end), key=lambda point: chord.locate(point)[0]) for leg in ordered]
    points = [ends[0][0], *(end for _, end in ends)]
    return tuple(Strip(points[i], points[i + 1], leg.width) for i, leg in enumerate(ordered))


def _web_width(solid: Solid, axis: Strip) -> float:
    """The narrowest the beam is in its lower half, so that a drawn flange or nib is not taken for web."""
    cuts = (solid.plan_at(solid.bottom + share * (solid.top - solid.bottom)) for share in (0.15, 0.5))
    widths = [cut.area / max(enclosing_strip(cut).length, 0.5 * axis.length) for cut in cuts if cut.area > 0]
    return axis.width if not widths or min(widths) > 0.9 * axis.width else min(widths)


def _is_notched(solid: Solid, plates: Sequence[Slab]) -> bool:
    """Whether it is a plain beam, from which an exporter has cut what it shares with a slab."""
    for plate in plates:
        if plate.level and plate.material == "concrete" and solid.bottom + 0.05 < plate.bottom < solid.top - 0.02:
            below = solid.between(solid.bottom, plate.bottom - 0.002)
            if solid.top <= plate.top + 0.02 and below.is_prism and below.plan_area > 0.95 * solid.plan_area:
                return True
    return False


def _measured(body: Body, plates: Sequence[Slab]) -> Beam:
    if steel := body.element.steel:
        return steel_beam(body, steel)
    solid, irregular = body.solid, ""
    legs = (solid.strip,) if solid.is_box else centre_lines(body.footprint)
    if len(legs) > 1:
        legs, irregular = _chained(legs, enclosing_strip(body.footprint)), "it is curved or bent in plan"
    elif not solid.is_box and solid.plan_area > 0.8 * (axis := solid.strip).length * axis.width:
        legs = (axis,)
    axis, length = legs[0], sum([leg.length for leg in legs])
    soffits, depth, width, cos = (solid.bottom, solid.bottom), solid.top - solid.bottom, axis.width, 1.0
    if not irregular and not solid.is_prism and not _is_notched(solid, plates):
        low, high = solid.heights(np.array([axis.at(share * length) for share in (0.2, 0.5, 0.8)]))
        rise = float(low[2] - low[0]) / 0.6
        if abs(rise) > 0.02 and abs(high[2] - high[0]) > 0.01:
            soffits, depth = (low[0] - 0.2 * rise, low[2] + 0.2 * rise), float((high - low).min())
            cos = length / math.hypot(length, rise)
        else:
            width = _web_width(solid, axis)
            if low.max() - solid.bottom > 0.02:
                soffits, depth = (float(low.max()),) * 2, solid.top - float(low.max())
        if cos < 0.97:
            irregular = "it slopes by more than 14°"
        elif solid.volume < 0.7 * width * depth * length:
            irregular = "its section is neither a rectangle nor a T"
    return Beam(
        **member_fields([body]),
        solid=solid,
        footprint=body.footprint,
        bottom=solid.bottom,
        top=solid.top,
        legs=legs,
        pieces=(BeamPiece(0.0, length, to_mm(width), to_mm(depth * cos)),),
        soffits=soffits,
        depth=depth,
        irregular=irregular,
    )


def measure_beams(bodies: Sequence[Body], plates: Sequence[Slab]) -> list[Beam]:
    shaped = [body for body in bodies if not body.solid.is_prism and body.matter.family == "concrete"]
    near = dict(zip((body.element for body in shaped), near_each(shaped, plates, 0.01, 0.0), strict=True))
    return [_measured(body, [plates[j] for j in near.get(body.element, ())]) for body in bodies]


@lru_cache(maxsize=IN_A_FLOOR)
def _probes(legs: tuple[Strip, ...]) -> np.ndarray:
    length = sum(leg.length for leg in legs)
    return np.asarray(shapely.points([along_legs(legs, share * length) for share in (0.25, 0.5, 0.75)]))


def through_slabs(beams: Sequence[Beam], plates: Sequence[Slab], gap: float, log: FindingLog) -> list[Beam]:
    """Takes each level concrete beam up through the concrete slab along it, which becomes its flange."""
    pairs = [
        (i, beam, plate)
        for i, j in near_pairs(beams, plates, gap, gap)
        if (beam := beams[i]).material == (plate := plates[j]).material == "concrete" and plate.level
        if beam.soffits[0] == beam.soffits[1] and beam.top <= plate.top + 0.02
    ]
    probes = np.array([_probes(beam.legs) for _, beam, _ in pairs], dtype=object).reshape(-1, 3)
    plans = np.fromiter((plate.footprint for _, _, plate in pairs), object, len(pairs))[:, None]
    reach = np.array([beam.width / 2 + gap for _, beam, _ in pairs])[:, None]
    along = (shapely.distance(plans, probes) <= reach).sum(axis=1) >= 2
    tops, raised = defaultdict(list), list(beams)
    for i, beam, plate in compress(pairs, along):
        top = min(plate.top, plate.bottom + plate.thickness)
        tops[i].append((max(top, beam.top), plate.thickness, plate.bottom))
    for i, found in tops.items():
        beam, (top, flange, underside) = beams[i], max(found)
        if underside > beam.top + 0.005:
            log.add("gap_bridged", beam.guids)
        depth = top - beam.soffits[0]
        piece = BeamPiece(*beam.pieces[0][:3], to_mm(depth), min(flange, depth))
        raised[i] = copied(beam, top=top, depth=depth, pieces=(piece,))
    return raised


@lru_cache(maxsize=IN_A_FLOOR)
def _gap_in_plan(axis: Strip, other: Strip) -> tuple[Strip, int] | None:
    """Also gives the end of the other that is nearer."""
    (near, near_off, end), (far, far_off, _) = sorted([(*axis.locate(other.start), 0), (*axis.locate(other.end), 1)])
    in_line = (
        abs(near_off) <= max(axis.width, other.width) / 2 and abs(far_off - near_off) <= 0.02 * (far - near) + 0.01
    )
    if not in_line or near < -0.01 or far < axis.length + 0.05:
        return None
    between = Strip(axis.end, axis.at(max(near, axis.length)), axis.width)
    return (between, end) if between.length <= _WIDEST_SUPPORT else None


def _gap_between(a: Beam, b: Beam) -> Strip | None:
    """The stretch between two beams that continue one another, or None if they do not."""
    if not (found := _gap_in_plan(a.legs[0], b.legs[0])) or a.choices != b.choices or are_parted(a.sides, b.sides):
        return None
    between, end = found
    return between if abs(a.soffits[1] + a.depth - (b.soffits[end] + b.depth)) <= 0.12 else None


@lru_cache(maxsize=IN_A_FLOOR)
def _placed_along(guide: Strip, axis: Strip) -> list[float]:
    return sorted([guide.locate(axis.start)[0], guide.locate(axis.end)[0]])


def _line(parts: Sequence[Beam]) -> Beam:
    if len(parts) == 1:
        return parts[0]
    longest = max(parts, key=lambda beam: to_mm(beam.legs[0].length))
    guide = longest.legs[0]
    places = [_placed_along(guide, beam.legs[0]) for beam in parts]
    order = sorted(range(len(parts)), key=lambda i: places[i])
    parts, places = [parts[i] for i in order], [places[i] for i in order]
    low, high = places[0][0], max(end for _, end in places)
    axis = Strip(guide.at(low), guide.at(high), max(beam.width for beam in parts))
    depth = max(beam.depth for beam in parts)
    return replace(
        longest,
        guids=tuple(guid for beam in parts for guid in beam.guids),
        solid=Solid.joined([beam.solid for beam in parts]),
        footprint=shapely.convex_hull(shapely.geometrycollections([beam.footprint for beam in parts])),
        bottom=min(beam.bottom for beam in parts),
        top=max(beam.top for beam in parts),
        volume_m3=sum(beam.volume_m3 for beam in parts),
        weight_kN=sum(beam.weight_kN for beam in parts),
        legs=(axis,),
        pieces=tuple(
            BeamPiece(start - low, end - low, *beam.pieces[0][2:])
            for beam, (start, end) in zip(parts, places, strict=True)
        ),
        soffits=(parts[0].soffits[0] + parts[0].depth - depth, parts[-1].soffits[1] + parts[-1].depth - depth),
        depth=depth,
    )


def join_lines(beams: Sequence[Beam], uprights: Sequence[Placed], gap: float) -> list[Beam]:
    """Concrete beams are one line where they touch end to end, or where a support fills the space between."""
    pairs = pair_indices(beams, beams, _WIDEST_SUPPORT, 0.0)
    joinable = np.array([beam.material == "concrete" and not beam.irregular for beam in beams], dtype=bool)
    ways = np.array([beam.legs[0].direction for beam in beams]).reshape(-1, 2)[pairs]
    parallel = (np.abs((ways[0] * ways[1]).sum(axis=1)) >= 0.5) & (pairs[0] != pairs[1]) & joinable[pairs].all(axis=0)
    fillers = [*uprights, *beams]
    near, links, apart = near_each(beams, fillers, gap, gap), list[tuple[int, int]](), []
    for i, j in pairs[:, parallel].T.tolist():
        if (between := _gap_between(beams[i], beams[j])) is None:
            continue
        if between.length <= gap:
            links.append((i, j))
        else:
            apart += [(i, j, between, fillers[k].footprint) for k in set(near[i]).intersection(near[j])]
    links += [(i, j) for i, j, space, plan in apart if plan.distance(point_at(space.centre)) <= space.width / 2]
    return [_line([beams[i] for i in group]) for group in clusters(len(beams), links)]
