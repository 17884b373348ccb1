"""Wind and earthquake on a foundation: its load cases, and the checks of pads and strips under them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.concrete.context import Context
from design.foundations.actions import Ground, Site
from design.foundations.checks import Base, soil_checks
from design.loadpath.line_loads import peak_line_load
from design.loadpath.loads import Loads
from design.loads.cases import permanent, variable
from design.model.check import Check, worst_of_each
from design.model.plan import Array, Strip, enclosing_strip
from design.model.sway import Combination, Foot

# The soil's ultimate pressure over 2, where the allowable one is over 3.
SHORT_TERM = 1.5


class Case(NamedTuple):
    """`factors` picks one situation out of the feet's forces, with its sign. `ease` gives the force that needs the
    same steel at the usual material factors."""

    where: str
    combination: Combination
    factors: Array
    ease: float
    offset: float


def cases_for(feet: Sequence[Foot], context: Context) -> Iterator[Case]:
    quake, situations = context.quake, context.sway.situations if feet else ()
    for i, situation in enumerate(situations):
        shaken = quake if situation.seismic else None
        ease = (
            context.code.law.steel / context.code.with_factors(*shaken.gammas).law.steel
            if shaken and shaken.gammas
            else 1.0
        )
        for combination in situation.combinations:
            for sign in (1, -1):
                factors = np.eye(len(situations))[i] * sign * combination.e
                yield Case(situation.name, combination, factors, ease, shaken.footing_offset if shaken else 1 / 3)


def _is_tied(site: Site, context: Context) -> bool:
    carried = [
        member for name in site.standing if name for member in (context.path.members[name], *context.standing_on(name))
    ]
    return any(m.kind == "beam" and m.top < site.cover_level + 1.0 for m in carried)


def _lightened(base: Base, case: Case) -> Base:
    share = min(case.combination.g, 1.0)
    return base._replace(weight=share * base.weight, fill=share * base.fill)


def _worked(sites: Sequence[Site]) -> BaseGeometry:
    """Their plan, less any end that runs on too far past its wall for the concrete alone to carry."""
    plans = []
    for site in sites:
        footing, loads = site.footing, Loads.joined(list(site.standing.values()))
        reach = max(footing.plan.width / 2, footing.top - footing.bottom) + 0.01
        hull = shapely.MultiPoint([*loads.start, *loads.end]).convex_hull.buffer(reach, cap_style="square")
        plans.append(footing.footprint.intersection(hull) if hull.intersects(footing.footprint) else footing.footprint)
    return shapely.union_all(plans)


def _on_soil(base: Base, case: Case, ground: Ground, length: float) -> Iterator[Check]:
    for check in soil_checks(base, ground, length):
        if check.name == "Bearing":
            check = check._replace(limit=SHORT_TERM * check.limit, formula="(N + weight + by moment)/area ≤ 1.5·q")
        elif check.name == "Eccentricity":
            check = check._replace(limit=case.offset, formula=f"√((ea/A)² + (eb/B)²) ≤ 1/{1 / case.offset:.0f}")
        yield check.at(case.where)


def shaken_pad(site: Site, base: Base, load: Array, ground: Ground, context: Context) -> tuple[Base, list[Check]]:
    """The pad with the loads on its bars, and the checks of its soil. One that is tied cannot slide alone."""
    if not site.feet:
        return base, []
    plan, tied = site.footing.plan, _is_tied(site, context)
    checks: list[Check] = []
    axes, most, least = np.array([plan.direction, (-plan.direction[1], plan.direction[0])]), 0.0, base.least
    for case in cases_for(site.feet, context):
        down, moments, pushes = 0.0, np.zeros(2), np.zeros(2)
        for foot in site.feet:
            factors = case.factors * (1.0 if tied else foot.lone)
            down, pushes = down + float(factors @ foot.down), pushes + factors @ foot.pushes
            moments = (
                moments
                + factors @ foot.turning(site.footing.bottom)
                + factors @ foot.down * np.subtract(foot.at, plan.centre)
            )
        resting = case.combination.gravity(permanent(load), variable(load))
        own = np.array(base.moments) * abs(resting) / max(abs(base.service), 1e-6)
        first, second = (own + np.abs(axes @ moments)).tolist()
        loaded = base._replace(
            service=resting + down, ultimate=resting + down, moments=(first, second), least=resting + down
        )
        loaded = _lightened(loaded, case)
        checks += _on_soil(
            loaded._replace(push=0.0 if tied else float(np.hypot(*pushes)) / SHORT_TERM), case, ground, base.sides[1]
        )
        most, least = max(most, case.ease * (loaded.service + loaded.extra)), min(least, case.ease * loaded.service)
    return base._replace(swayed=(most, least)), worst_of_each(checks)


def shaken_strip(
    site: Site, base: Base, peak: Array, legs: Sequence[Strip], ground: Ground, context: Context
) -> tuple[Base, list[Check]]:
    """`peak` is its heaviest vertical load per metre. Past the middle third of its length, less of it bears."""
    if not site.feet:
        return base, []
    checks: list[Check] = []
    box, length, most = enclosing_strip(_worked([site])), sum(leg.length for leg in legs), 0.0
    length = min(length, box.length) if len(legs) == 1 else length
    total, places = Loads.joined(list(site.standing.values())).total, np.array([foot.at for foot in site.feet])
    arms, held = (places - box.centre) @ box.direction, site.footing.weight_kN + base.fill * length
    for case in cases_for(site.feet, context):
        down = np.array([case.factors @ foot.down for foot in site.feet])
        turning = sum(case.factors @ foot.turning(site.footing.bottom) for foot in site.feet)
        moment = abs(float(down @ arms + np.dot(turning, box.direction)))
        load = (
            case.combination.gravity(permanent(total), variable(total))
            + float(down.sum())
            + min(case.combination.g, 1.0) * held
        )
        line = float(peak_line_load(Loads.points(places, down), legs, max(min(length / 4, 3.0), 1.5)).per_m[0])
        line += case.combination.gravity(permanent(peak), variable(peak))
        if moment > load * box.length / 6 > 0:
            line = max(line, (load - held) / length / (1 - 2 * min(moment / load / box.length, case.offset)))
        line = max(line, 0.0)
        moments = base.moments[0] * line / max(abs(base.service), 1e-6), 0.0
        loaded = _lightened(base._replace(service=line, ultimate=line, moments=moments, least=0.0), case)
        checks += _on_soil(loaded, case, ground, max(length, base.sides[0]))
        most = max(most, case.ease * (line + loaded.extra))
    return base._replace(swayed=(most, 0.0)), worst_of_each(checks)


def tipping(sites: Sequence[Site], context: Context) -> list[Check]:
    """Of strips that meet, with the pads along them. Their walls keep them in one plane, so they tip as one."""
    feet, plan = [foot for site in sites for foot in site.feet], _worked(sites)
    if not feet:
        return []
    box, loads = enclosing_strip(plan), Loads.joined([batch for site in sites for batch in site.standing.values()])
    axes, sides = np.array([box.direction, (-box.direction[1], box.direction[0])]), np.array([box.length, box.width])
    arms, down = np.array([foot.at for foot in feet]) - box.centre, np.array([foot.down for foot in feet])
    bottom, density = min(s.footing.bottom for s in sites), context.settings.soil.unit_weight_kN_m3
    turning = down.T @ arms + sum(foot.turning(bottom) for foot in feet)
    held = sum(
        s.footing.weight_kN + density * s.footing.footprint.area * max(s.cover_level - s.footing.top, 0.0)
        for s in sites
    )
    parts = np.array([(permanent(row), variable(row)) for row in loads.values])
    checks = []
    for case in cases_for(feet, context):
        resting = parts @ case.combination[:2]
        load = float(resting.sum() + (down @ case.factors).sum()) + min(case.combination.g, 1.0) * held
        moments = np.abs(axes @ (case.factors @ turning + resting @ (loads.centres - box.centre)))
        way = int((moments / sides).argmax()) if len(sites) > 1 else 0
        values, limit = {"N_kN": load, "L_m": float(sides[way])}, max(load, 0.0) * float(sides[way]) * case.offset
        demand, formula = max(float(moments[way]), -load), f"M ≤ N·L/{1 / case.offset:.0f}"
        checks.append(
            Check("Overturning of the strips", "DTU 13.12", formula, values, demand, limit, "kN·m", case.where)
        )
    return worst_of_each(checks)
