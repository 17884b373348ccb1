"""Walls that brace the building, pier by pier, from the stresses along their length."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from design.codes.ec6 import walls as ec6
from design.codes.interface import ConcreteCode
from design.concrete.context import Context
from design.concrete.sections import Rules
from design.detailing.shapes import count_at, every, hook_leg, link, pin, run_of_bars
from design.loads.cases import permanent, variable
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, worst_of_each
from design.model.lays import Ties, Uprights
from design.model.members import Wall
from design.model.plan import Array, Strip

_NEAR_HALF = (np.arange(10) + 0.5) / 20
_EDGE_BARS = (10, 12, 14, 16, 20, 25, 32)
_CLOSEST, _EDGE_SPACING, _EDGE_TIES = 0.08, 0.15, 0.15
_LEAST_IN_TENSION = 0.002
POST = 0.2


class Case(NamedTuple):
    """One pier in one combination. Forces are per metre: `pulled` along the half that is nearer to each corner."""

    plan: Strip
    where: str
    seismic: bool
    resting: float
    axial: float
    pressed: float
    pulled: Array
    shear: float


class Needs(NamedTuple):
    """In cm²/m for both faces together, and the widest spacing."""

    upright: float = 0.0
    level: float = 0.0
    widest: float = math.inf


def starters_depth(wall: Wall, context: Context) -> float:
    """How far its bars are anchored below it: to a footing's mat, through any neck. Zero over a like wall."""
    seats = [context.path.members[name] for name in context.path.passed[wall.id] if name in context.path.members]
    if not seats or any(m.kind == "wall" and m.material == wall.material for m in seats):
        return 0.0
    return max(wall.bottom - m.bottom - 0.06 if m.kind == "footing" else 0.1 for m in seats)


def pier_cases(wall: Wall, context: Context) -> list[Case]:
    load, cases = context.total(wall), []
    for situation, plan, share, axial, _, shear, edges in context.sway.piers.get(wall.id, ()):
        own, other = np.array(edges).T
        # Compression is averaged over a band at the edge.
        band = min((wall.top - wall.bottom) / 2, plan.length / 3) / plan.length / 2
        for combination in situation.combinations:
            resting, e = combination.gravity(permanent(load), variable(load)) * share / plan.length, combination.e
            pressed = resting + e * float((own + (other - own) * band).max())
            pulled = np.maximum(e * (own[:, None] + np.outer(other - own, _NEAR_HALF)) - resting, 0.0)
            cases.append(Case(plan, situation.name, situation.seismic, resting, e * axial, pressed, pulled, e * shear))
    return cases


def _code(case: Case, rules: Rules) -> ConcreteCode:
    return rules.shaken if case.seismic else rules.code


def _shear(case: Case, rules: Rules) -> float:
    return case.shear * (rules.quake.walls.shear_factor if case.seismic and rules.quake else 1.0)


def _across_joints(case: Case, rules: Rules) -> float:
    """The upright steel that keeps it from sliding on a construction joint, in cm²/m."""
    return 1.1 * _shear(case, rules) / rules.code.characteristic[1] * 10 / case.plan.length * case.seismic


def needs_of(wall: Wall, cases: Sequence[Case], rules: Rules) -> Needs:
    if not cases:
        return Needs()
    t, own = wall.thickness, rules.quake and rules.quake.walls
    least = max(own.least_steel if own else 0.0, _LEAST_IN_TENSION * any(case.pulled.any() for case in cases))
    links = (
        _code(c, rules).link_area(t, 0.9 * c.plan.length, _shear(c, rules), "very_harmful" if c.seismic else "minor")
        for c in cases
    )
    return Needs(
        max(least * t * 1e4, *(_across_joints(case, rules) for case in cases)),
        max((own.least_steel if own else 0.0) * t * 1e4, *links),
        min(1.5 * t, own.widest) if own else math.inf,
    )


def _section_checks(
    wall: Wall, case: Case, free_length: float, mats: tuple[float, float], rules: Rules
) -> Iterator[Check]:
    t, code, quake, fck = wall.thickness, _code(case, rules), rules.quake, rules.code.characteristic[0]
    d, vu = 0.9 * case.plan.length, _shear(case, rules)
    yield code.wall_compression(t, free_length, case.pressed, mats[0])._replace(name="Compression at the edge")
    yield code.links(t, d, vu, mats[1], "very_harmful" if case.seismic else "minor")._replace(
        name="Level bars in shear"
    )
    if case.seismic and quake and not quake.by_capacity:
        values, formula = {"V_kN": case.shear, "a_m": t, "d_m": d}, "1.4·V/(a·0.9·L) ≤ 0.2·fc28"
        yield Check("Shear in its plane", quake.walls.clause, formula, values, vu / 1000 / (t * d), 0.2 * fck, "MPa")
    else:
        yield code.web_shear(t, d, vu, "minor")._replace(name="Shear in its plane")
    if case.seismic and quake and quake.walls.axial:
        ratio, formula = case.resting / 1000 / t / fck, f"Nd/(Bc·fc28) ≤ {quake.walls.axial:.2g}"
        yield Check("Reduced axial force", quake.walls.clause, formula, {}, ratio, quake.walls.axial, "")


def _edge_steel(cases: Sequence[Case], mat: float, rules: Rules) -> dict[Strip, list[tuple[float, str]]]:
    """For each end of each pier: the tension that its mats leave, in cm², and the action that gives it."""
    found: dict[Strip, list[tuple[float, str]]] = defaultdict(lambda: [(0.0, ""), (0.0, "")])
    for case in cases:
        stress = _code(case, rules).law.steel / 10
        spare = max(mat - _across_joints(case, rules), 0.0)
        areas = np.maximum(case.pulled / stress - spare, 0.0).mean(axis=1) * case.plan.length / 2
        for corner, area in enumerate(areas.tolist()):
            found[case.plan][corner % 2] = max(found[case.plan][corner % 2], (area, case.where))
    return found


def _from_each_end(pier: Strip) -> tuple[Strip, Strip]:
    return pier, Strip(pier.end, pier.start, pier.width)


def _edge_zone(
    wall: Wall, pier: Strip, length: float, area: float, least: float, height: float, below: float, rules: Rules
) -> tuple[Check, list[Bar]]:
    """Two rows of bars, in ties. The zone is at least `least` long, and grows to half of the pier.

    It lies at the start of `pier`.
    """
    t, sizes = wall.thickness, [d for d in _EDGE_BARS if d <= max(100 * wall.thickness + 1e-6, 12)]
    fewest, most = max(math.ceil(least / _EDGE_SPACING) + 1, 2), max(int(length / 2 / _CLOSEST), 2)
    diameter = next((d for d in sizes if 2 * bar_area_cm2(d) * max(fewest, least / 0.1) >= area), sizes[-1])
    pairs = min(max(math.ceil(area / bar_area_cm2(diameter) / 2), fewest), most)
    zone, lap = max(least, (pairs - 1) * _CLOSEST), rules.code.lap_length(diameter)
    count, place = count_at(height, _EDGE_TIES), f"over {zone:.2f} m at the end of a pier of {length:.2f} m"
    plan = Strip(pier.at(rules.cover), pier.at(rules.cover + zone), t - 2 * rules.cover)
    lay, ties = Uprights(plan, 8, (pairs, 2), wall.bottom), Ties(plan, wall.bottom, wall.bottom + height)
    bars = run_of_bars("edge zone", diameter, 2 * pairs, height + lap, lap, spacing=place, lay=lay)
    if below:
        anchored = max(below, rules.code.hooked_anchorage_length(diameter))
        lay = lay._replace(foot=wall.bottom - anchored, starters=True)
        bars += run_of_bars(
            "edge zone, starters", diameter, 2 * pairs, anchored + lap, lap, (hook_leg(diameter, 1.0), 0.0), lay=lay
        )
    bars.append(link("edge zone, ties", 8, count, zone, t - 2 * rules.cover, every(_EDGE_TIES), ties))
    if inner := (pairs - 1) // 2:
        bars.append(pin("edge zone, pins", 8, count * inner, t - 2 * rules.cover, lay=ties._replace(inner=inner)))
    clause, provided = (
        rules.quake.walls.clause if rules.quake else rules.code.wall_clause,
        2 * pairs * bar_area_cm2(diameter),
    )
    return Check(
        "Tension at the edge", clause, "T/fs, less the mats ≤ As", {"L_m": length}, area, provided, "cm²"
    ), bars


def design_piers(
    wall: Wall,
    cases: Sequence[Case],
    free_length: float,
    heights: tuple[float, float],
    mats: tuple[float, float],
    rules: Rules,
) -> tuple[list[Check], list[Bar]]:
    """`mats` are the upright and the level steel of both faces, in cm²/m. `heights` are its own and its starters'."""
    checks = [c.at(case.where) for case in cases for c in _section_checks(wall, case, free_length, mats, rules)]
    bars: list[Bar] = []
    if cases and rules.quake:
        least, clause = max(0.15, (wall.top - wall.bottom - 0.4) / 20), rules.quake.walls.clause
        checks.append(
            Check(
                "Least thickness",
                clause,
                "a ≥ max(15 cm, he/20)",
                {},
                least,
                round(wall.thickness, 3),
                "m",
                detailing=True,
            )
        )
    for plan, ends in _edge_steel(cases, mats[0], rules).items():
        share = 0.15 if rules.quake and rules.quake.by_capacity else 0.1
        for (area, where), pier in zip(ends, _from_each_end(plan), strict=True):
            if not (area or rules.quake):
                continue
            check, rows = _edge_zone(
                wall, pier, plan.length, area, min(max(share * plan.length, 0.15), 1.5), *heights, rules
            )
            checks, bars = [*checks, check.at(where)], bars + rows
    return worst_of_each(checks), bars


def design_confined(
    wall: Wall, cases: Sequence[Case], free_length: float, fd: float, gamma: float, below: float, rules: Rules
) -> tuple[list[Check], list[Bar], float]:
    """Masonry takes the shear, and a concrete post at the end of a pier its tension. Also gives the length of posts."""
    t, height, checks, posts = wall.thickness, wall.top - wall.bottom, [], 0.0
    bars: list[Bar] = []
    for case in cases:
        ease = gamma / max(2 * gamma / 3, 1.5) if case.seismic else 1.0
        checks.append(ec6.shear(t, case.plan.length, case.resting, gamma / ease, case.shear).at(case.where))
        edge = ec6.at_middle(t, free_length, 0.0, fd * ease, case.pressed)
        checks.append(edge._replace(name="Compression at the edge").at(case.where))
    for plan, ends in _edge_steel(cases, 0.0, rules).items():
        for (area, where), pier in zip(ends, _from_each_end(plan), strict=True):
            if not (area > 0.1 or (rules.quake and plan.length > 1.0)):
                continue
            check, rows = _edge_zone(wall, pier, 4 * POST, area, POST - 2 * rules.cover, height, below, rules)
            checks, bars, posts = [*checks, check.at(where)], bars + rows, posts + height
    return worst_of_each(checks), bars, posts
