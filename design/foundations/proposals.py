"""Footings for whatever reaches the ground without one."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely

from design.codes.interface import ConcreteCode
from design.foundations.actions import ground_for, peak_line_load, service_and_ultimate, spread_length
from design.foundations.checks import Base, Ground, Pair, check_pad, check_strip
from design.framing.ids import numbered, reading_order
from design.loadpath.loads import GROUND, Loads
from design.loadpath.path import LoadPath
from design.model.building import FOUNDATIONS
from design.model.findings import FindingLog
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.nearby import near_each
from design.model.plan import Strip, enclosing_strip
from design.model.settings import Settings
from design.model.solid import Solid

_STEP = 0.05
_THINNEST, _SMALLEST_PAD, _NARROWEST_STRIP, _LARGEST = 0.25, 0.6, 0.4, 15.0
# Past this share of its plan, a footing's soil is loaded by a neighbour too. Strips always meet at corners.
_SHARED_PAD, _SHARED_STRIP = 0.1, 0.4


class Proposal(NamedTuple):
    legs: tuple[Strip, ...]
    h: float
    neck_area: float
    neck_girth: float


def _stepped(length: float) -> float:
    return round(math.ceil(length / _STEP - 1e-6) * _STEP, 2)


def _sized(column: Pair, loads: Pair, is_strip: bool, unit_weight: float, ground: Ground) -> Base:
    """The smallest footing with the same overhang all round that passes, or the largest that is tried."""
    least, overhang = _NARROWEST_STRIP if is_strip else _SMALLEST_PAD, 0.1
    while True:
        first, second = (_stepped(max(side + 2 * overhang, least)) for side in column)
        sides = first, 1.0 if is_strip else second
        h = _stepped(max(_THINNEST, max(a - b for a, b in zip(sides, column, strict=True)) / 4 + ground.cover + 0.02))
        overhang += _STEP / 2
        area, last = sides[0] * sides[1], first >= _LARGEST or unit_weight * h >= ground.allowable
        if loads[0] / area + unit_weight * h > ground.allowable and not last:
            continue
        for extra in range(8):
            base = Base(sides, column, h + extra * _STEP, *loads, unit_weight * area * (h + extra * _STEP))
            design = check_strip(base, 1.0, ground) if is_strip else check_pad(base, ground)
            if design.status == "pass" or last:
                return base
            if not design.checks[0].holds:
                break


def _legs_under(member: Member, loads: Loads) -> tuple[Strip, ...]:
    if isinstance(member, Wall | Beam):
        return member.legs
    reach = shapely.multipoints([*loads.start, *loads.end]).convex_hull.buffer(0.1, cap_style="square")
    return (enclosing_strip(reach)._replace(width=0.2),)


def _propose(member: Member, path: LoadPath, depth: float, unit_weight: float, ground: Ground) -> Proposal:
    """`depth` is from the member's foot down to the formation."""
    loads, fixed = path.received(GROUND)[member.id], member.choices.footing_m
    if isinstance(member, Column):
        column, (dx, dy), (x, y) = (member.section.length, member.section.width), member.section.direction, member.foot
        neck_area, girth, load = column[0] * column[1], 2 * sum(column), loads.total
        load = load + path.cases.vector(structure=unit_weight * neck_area * max(depth - _THINNEST, 0.0))
        base = _sized(column, service_and_ultimate(load, path.cases), False, unit_weight, ground)
        length, width, h = fixed or (*base.sides, base.h)
        plan = Strip((x - dx * length / 2, y - dy * length / 2), (x + dx * length / 2, y + dy * length / 2), width)
        return Proposal((plan,), h, neck_area, girth)
    legs = _legs_under(member, loads)
    thickness, length = max(leg.width for leg in legs), sum(leg.length for leg in legs)
    load = peak_line_load(loads, legs, spread_length([member]))
    load = load + path.cases.vector(structure=unit_weight * thickness * max(depth - _THINNEST, 0.0))
    base = _sized((thickness, 1.0), service_and_ultimate(load, path.cases), True, unit_weight, ground)
    width, h = fixed[1:] if fixed else (base.sides[0], base.h)
    return Proposal(tuple(leg._replace(width=width) for leg in legs), h, thickness * length, 2 * length)


def _footing(member: Member, proposal: Proposal, formation: float) -> Footing:
    """Its volume and weight are filled in once its neighbours are known."""
    bottom = min(formation, member.bottom - proposal.h)
    footprint = shapely.union_all([leg.outline() for leg in proposal.legs])
    neck = member.bottom - bottom - proposal.h
    return Footing(
        guids=(),
        name=f"Proposed {'pad' if isinstance(member, Column) else 'strip'} under {member.id}",
        material="concrete",
        storey=FOUNDATIONS,
        solid=Solid.prism(footprint, bottom, bottom + proposal.h),
        footprint=footprint,
        bottom=bottom,
        top=bottom + proposal.h,
        volume_m3=0.0,
        weight_kN=0.0,
        choices=member.choices,
        plan=max(proposal.legs, key=lambda leg: leg.length),
        legs=proposal.legs,
        under=member.id,
        neck_m3=proposal.neck_area * neck,
        neck_formwork_m2=proposal.neck_girth * neck,
    )


def _counted_once(
    proposed: Sequence[Footing], modelled: Sequence[Footing], path: LoadPath, unit_weight: float
) -> list[Footing]:
    """Modelled footings keep their space, then pads, then strips."""
    every, result = [*modelled, *proposed], []
    for i, (footing, near) in enumerate(
        zip(proposed, near_each(proposed, every, 0.0, 0.5), strict=True), len(modelled)
    ):
        area, h, is_pad = (
            footing.footprint.area,
            footing.top - footing.bottom,
            path.members[footing.under].kind == "column",
        )
        before = shapely.union_all([every[j].footprint for j in near if j < i])
        others = shapely.union_all([every[j].footprint for j in near if j != i])
        own = footing.footprint.difference(before).area if len(near) > 1 else area
        shared = footing.footprint.intersection(others).area / area if len(near) > 1 else 0.0
        volume = own * h + footing.neck_m3
        crowded = shared > (_SHARED_PAD if is_pad else _SHARED_STRIP)
        result.append(replace(footing, volume_m3=volume, weight_kN=volume * unit_weight, crowded=crowded))
    return result


def _needs_footing(member: Member, path: LoadPath) -> bool:
    """A slab is its own foundation, and so is a ground beam that carries nothing."""
    if isinstance(member, Beam):
        return any(path.received(member.id))
    return member.kind in ("column", "wall", "stair") and bool(len(path.received(GROUND)[member.id].start))


def propose_footings(
    path: LoadPath, code: ConcreteCode, unit_weight: float, settings: Settings, log: FindingLog
) -> LoadPath:
    formation = path.network.ground.level - settings.soil.depth_m
    bare = [path.members[name] for name in path.received(GROUND)]
    bare = sorted((m for m in bare if _needs_footing(m, path)), key=lambda m: (m.kind != "column", reading_order(m)))
    proposed = []
    for member in bare:
        proposal = _propose(
            member, path, member.bottom - formation, unit_weight, ground_for(member.choices, code, settings)
        )
        proposed.append(_footing(member, proposal, formation))
        log.add("missing_foundation", member.guids, "pad" if isinstance(member, Column) else "strip")
    modelled = [member for member in path.members.values() if isinstance(member, Footing)]
    footings = numbered(_counted_once(proposed, modelled, path, unit_weight), (), len(modelled) + 1)
    for footing in footings:
        if footing.crowded:
            log.add("footings_overlap", path.members[footing.under].guids, member=footing.id)
    return path.founded_on({footing.under: footing for footing in footings})
