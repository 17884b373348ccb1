"""Which method suits a footing, and its design by that method."""

import math
from dataclasses import replace
from operator import mul

import numpy as np
import shapely

from design.concrete.context import Context
from design.foundations.actions import Ground, Site, ground_for, service_and_ultimate, spread_length
from design.foundations.checks import Base, check_pad, check_strip
from design.foundations.rafts import design_raft
from design.foundations.sway import shaken_pad, shaken_strip
from design.loadpath.line_loads import peak_line_load
from design.loadpath.loads import Loads
from design.loadpath.openings import openings_at
from design.loads.cases import GAMMA_G, GAMMA_Q, LEAST_FACTOR, imposed, permanent
from design.model.check import MemberDesign
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.plan import Array, Strip, centre_lines, enclosing_strip, nearest_on_segments

_STIFFENERS_SHARE = 0.3
_LONGEST_PAD = 3.0
_WIDEST_SHARED_STRIP = 2.5


def _plinth(footing: Footing) -> tuple[float, Strip | None]:
    """The thickness of the base, and the pedestal on it if the footing is drawn with one."""
    height, solid = footing.top - footing.bottom, footing.solid
    if solid.is_prism:
        return height, None
    top = solid.plan_at(footing.top - 0.01)
    if top.area < 0.6 * footing.footprint.area and not top.is_empty:
        base = (solid.volume - top.area * height) / (footing.footprint.area - top.area)
        if solid.plan_at(footing.bottom + base + 0.02).area < 1.1 * top.area:
            return base, enclosing_strip(top)
    return height, None


def _along(section: Strip, plan: Strip) -> tuple[float, float]:
    square = abs(sum(map(mul, section.direction, plan.direction))) > 0.7
    return (section.length, section.width) if square else (section.width, section.length)


def _neck_kN(footing: Footing) -> float:
    return footing.neck_m3 * footing.unit_weight


def _fill(site: Site, area: float, ground: Ground) -> float:
    return ground.soil.unit_weight_kN_m3 * max(site.cover_level - site.footing.top, 0.0) * max(area, 0.0)


def _least(load: Array) -> float:
    return GAMMA_G * permanent(load) + GAMMA_Q * min(imposed(load), 0.0)


def _pad(site: Site, column: Column, loads: Loads, ground: Ground, context: Context) -> MemberDesign:
    footing, cases = site.footing, context.path.cases
    plan, (h, pedestal), load = footing.plan, _plinth(footing), loads.total + cases.vector(_neck_kN(footing))
    (dx, dy), moments, pushes = plan.direction, [], []
    # The load's own moment about the centre, then what the column brings with its shear.
    off_centre = (loads.values @ cases.staged.sum(axis=1)) @ (loads.centres - plan.centre)
    for way in ((dx, dy), (-dy, dx)):
        pushes.append(sum(lean.push * abs(sum(map(mul, lean.way, way))) for lean in site.leans) / LEAST_FACTOR)
        brought = sum(lean.most_towards(way) for lean in site.leans) / LEAST_FACTOR + pushes[-1] * (
            footing.top - footing.bottom
        )
        moments.append(round(abs(float(off_centre @ way)) + brought, 2))
    sides = _along(pedestal or column.section, plan)
    if column.shape == "round" and not pedestal:
        sides = (0.886 * sides[0],) * 2  # the square of the same area
    mean_h = 0.0 if pedestal or footing.solid.is_prism else footing.solid.volume / footing.footprint.area
    # A neighbour's load on its soil goes straight down, as its own weight does.
    weight = footing.unit_weight * footing.solid.volume + (
        service_and_ultimate(site.borrowed.total, cases)[0] if site.borrowed else 0.0
    )
    base = Base(
        (plan.length, plan.width),
        sides,
        h,
        *service_and_ultimate(load, cases),
        weight,
        (moments[0], moments[1]),
        mean_h,
    )
    fill = _fill(site, base.area - sides[0] * sides[1], ground)
    base, swayed = shaken_pad(
        site, base._replace(push=math.hypot(*pushes), least=_least(load), fill=fill), load, ground, context
    )
    design = check_pad(base, ground)
    return replace(design, checks=(*design.checks, *swayed)) if swayed else design


def _mean_offset(loads: Loads, legs: tuple[Strip, ...]) -> float:
    points, values = loads.lumped(0.5)
    starts, ends = (np.array([leg[end] for leg in legs]) for end in (0, 1))
    nearest = nearest_on_segments(points, starts, ends)[1].argmin(axis=1)
    offsets: Array = np.array(
        [legs[i].locate(point)[1] for i, point in zip(nearest.tolist(), points.tolist(), strict=True)]
    )
    weights = np.abs(values.sum(axis=1))
    by_leg = np.bincount(nearest, weights * offsets)
    return round(float(np.abs(by_leg).sum() / max(weights.sum(), 1e-9)), 3)


def legs_of(footing: Footing) -> tuple[Strip, ...]:
    return footing.legs or centre_lines(footing.footprint)


def _doorways(footing: Footing, carried: list[Member]) -> list[Strip]:
    """Where the walls on a strip bring it no load. What is below the sill spreads load in from each side, at 45°."""
    found = []
    for wall in (member for member in carried if isinstance(member, Wall)):
        spread = 2 * (wall.bottom - footing.bottom)
        for opening in openings_at(wall, wall.bottom + 0.3, spread + 0.3):
            found.append(opening.plan.resized(opening.plan.length - spread, 2 * footing.plan.width))
    return found


def _strip(site: Site, carried: list[Member], loads: Loads, ground: Ground, context: Context) -> MemberDesign:
    footing, cases, legs = site.footing, context.path.cases, legs_of(site.footing)
    width, length, (h, pedestal) = min(leg.width for leg in legs), sum(leg.length for leg in legs), _plinth(footing)
    walls = [max(leg.width for leg in member.legs) for member in carried if isinstance(member, Wall | Beam)]
    thickness = min(pedestal.width if pedestal and len(legs) == 1 else min(walls, default=0.2), width)
    weight = footing.unit_weight * footing.solid.volume / footing.footprint.area * width
    every = Loads.joined([loads, site.borrowed]) if site.borrowed else loads
    window = spread_length([m for m in carried if m.kind != "column"])
    load = peak_line_load(every, legs, window, _doorways(footing, carried)).per_m
    service, ultimate = service_and_ultimate(load + cases.vector(_neck_kN(footing) / length), cases)
    moment = 0.0 if footing.under else abs(service) * _mean_offset(loads, legs)
    base = Base((width, 1.0), (thickness, 1.0), h, service, ultimate, weight, (moment, 0.0))
    least = _least(loads.total + cases.vector(_neck_kN(footing))) / length
    base = base._replace(least=least, fill=_fill(site, width - thickness, ground))
    base, swayed = shaken_strip(site, base, load + cases.vector(_neck_kN(footing) / length), legs, ground, context)
    design = check_strip(base, length, ground)
    return replace(design, checks=(*design.checks, *swayed))


def _is_strip(site: Site, carried: list[Member], loads: Loads) -> bool:
    """Whether walls run along most of it. Stiffeners in them bring little of the load, and leave it a strip."""
    footing = site.footing
    columns = sum(permanent(site.standing[m.id].total) for m in carried if m.kind == "column")
    if footing.under and not footing.guids:
        return len(footing.under) == 1 and not columns
    if "raft" in footing.traits or columns >= _STIFFENERS_SHARE * permanent(loads.total):
        return False
    legs = legs_of(footing)
    if len(carried) > 1 and min(leg.width for leg in legs) > _WIDEST_SHARED_STRIP:
        return False
    length = sum(leg.length for leg in legs)
    walls = shapely.union_all([m.footprint.buffer(0.3) for m in carried if m.kind != "column"])
    covered = shapely.MultiLineString([leg[:2] for leg in legs]).intersection(walls).length
    width = max(leg.width for leg in legs)
    long = length >= 2 * width or not columns
    return long and covered >= max(length - width, 0.0) * 0.6


def design_footing(site: Site, context: Context) -> MemberDesign:
    footing, path = site.footing, context.path
    depth = path.network.ground.level - footing.bottom
    ground = ground_for(footing.choices, depth, site.cover_level - footing.bottom, context.code, context.settings)
    carried = [path.members[name] for name in site.standing if name]
    columns, plan = [member for member in carried if isinstance(member, Column)], footing.plan
    loads = Loads.joined([*site.standing.values()] or [Loads.points([plan.centre], path.cases.vector())])
    if not carried or _is_strip(site, carried, loads):
        return _strip(site, carried, loads, ground, context)
    rectangle = footing.footprint.area >= 0.9 * plan.length * plan.width and plan.length <= _LONGEST_PAD * plan.width
    if len(columns) == 1 and rectangle and len(footing.under) <= 1:
        return _pad(site, columns[0], loads, ground, context)
    standing = {**site.standing, **({"borrowed": site.borrowed} if site.borrowed else {})}
    h = _plinth(footing)[0] if footing.solid.is_prism else footing.solid.volume / footing.footprint.area
    own = path.cases.vector(footing.unit_weight * footing.solid.volume + _neck_kN(footing))
    design = design_raft(footing.footprint, h, own, standing, site.leans, site.feet, ground, context)
    return replace(design, method=f"{'raft' if 'raft' in footing.traits else 'combined footing'}, as a {design.method}")
