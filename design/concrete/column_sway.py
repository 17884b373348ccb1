"""A column of the frame under wind and earthquake: its load cases, and what an earthquake code asks of it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from design.codes.interaction import surface
from design.codes.interface import ColumnShape
from design.concrete.buckling import Restraints
from design.concrete.column_actions import ColumnActions, LeansOn
from design.concrete.context import Context, stiffness
from design.concrete.sections import Rules
from design.detailing.layouts import Cage, tie_diameter
from design.loads.cases import permanent, ultimate, variable
from design.model.bars import bar_area_cm2
from design.model.check import Check
from design.model.members import Column
from design.model.plan import XY

Pair = tuple[float, float]
_CLOSEST_TIES = 0.07
_OVERSTRENGTH = 1.1
_CURVATURE_DUCTILITY, _CONFINED_SHARE = 6.8, 0.65  # for q = 3.9, and a cage with every bar held


class LateralLoad(NamedTuple):
    """Moments and shears are in the plane of the longer side, then of the shorter."""

    check: str
    where: str
    seismic: bool
    nu: float
    moments: Pair
    shears: Pair

    def turned(self) -> "LateralLoad":
        return self._replace(moments=self.moments[::-1], shears=self.shears[::-1])


class Ties(NamedTuple):
    """`close` is their spacing over the `zone` at each end and through the floor, and `spacing` that elsewhere."""

    diameter: int
    spacing: float
    close: float
    zone: float
    checks: tuple[Check, ...]


def _beams_strength(column: Column, way: XY, leans_on: LeansOn, restraints: Restraints, roof: bool = False) -> float:
    """Its share, by stiffness, of the strength of the beams at its stronger joint, counting the `roof` or not."""
    seat, shares = restraints.seat(column), [0.0]
    for lower, upper in ((column, restraints.above(column)), (seat, column)):
        if isinstance(lower, Column) and (lower.material == upper.material if upper else roof):
            leans = (lean for lean in leans_on(lower.id) if lean.z > lower.top - 0.5)
            strength = sum(lean.resists * abs(lean.way[0] * way[0] + lean.way[1] * way[1]) for lean in leans)
            shares.append(
                strength * stiffness(column, way) / (stiffness(lower, way) + (stiffness(upper, way) if upper else 0.0))
            )
    return max(shares)


def lateral_loads(
    column: Column, actions: ColumnActions, leans_on: LeansOn, restraints: Restraints, context: Context
) -> tuple[LateralLoad, ...]:
    """For each action, its greatest and its least axial force, with the moments that go with each."""
    if column.id not in context.sway.columns and not context.quake:
        return ()
    load = context.total(column)
    found: list[LateralLoad] = []
    dead, live = permanent(load), variable(load)
    for situation, axial, moments, shears in context.sway.columns.get(column.id, ()):
        cases = []
        for g, q, e in situation.combinations:
            share = abs((g * dead + q * live) / (ultimate(dead, live) or 1.0))
            ma, mb = (round(share * plane.end + e * m, 1) for plane, m in zip(actions.planes, moments, strict=True))
            va, vb = (round(share * plane.shear + e * v, 1) for plane, v in zip(actions.planes, shears, strict=True))
            name = f"Axial force with bending, {situation.name.partition(' ')[0]}"
            for nu in (g * dead + q * live + e * axial, g * dead + q * live - e * axial):
                cases.append(LateralLoad(name, situation.name, situation.seismic, round(nu, 1), (ma, mb), (va, vb)))
        keys = (lambda c: c.nu), (lambda c: -c.nu), (lambda c: (sum(c.moments), -c.nu))
        found += dict.fromkeys(max(cases, key=key) for key in keys)
    if context.quake and column.id in context.sway.framed:
        dx, dy = column.section.direction
        forces = [case.nu for case in found if case.seismic]
        for i, way in enumerate(((dx, dy), (-dy, dx))):
            if strength := _beams_strength(column, way, leans_on, restraints):
                moment = round(context.quake.columns.over_beams * strength, 1)
                where = f"{('strong', 'weak')[i]} axis"
                case = LateralLoad("Stronger than its beams", where, True, 0.0, (moment, 0.0), (0.0, 0.0))
                found += [(case.turned() if i else case)._replace(nu=nu) for nu in (min(forces), max(forces))]
    return tuple(sorted(found, key=lambda case: -sum(case.moments)))


def joint_moments(column: Column, leans_on: LeansOn, restraints: Restraints) -> Pair:
    """The most that its beams can put on it, in each plane."""
    dx, dy = column.section.direction
    first, second = (_beams_strength(column, way, leans_on, restraints, roof=True) for way in ((dx, dy), (-dy, dx)))
    return first, second


def capacity_shears(
    shape: ColumnShape, cage: Cage, nu: float, joints: Pair, height: float, at_base: bool, rules: Rules
) -> Pair:
    """With a hinge at each end: in the column at its base, and elsewhere in whichever yields first."""
    places = cage.places(shape.a - 2 * rules.cover, shape.b - 2 * rules.cover)
    resistance = surface(shape, places, bar_area_cm2(cage.diameter), rules.cover + 0.02, rules.shaken.law)
    own = resistance.resisted(nu, 1.0, 0.0), resistance.resisted(nu, 0.0, 1.0)
    ends = (min(m, joint) + (m if at_base else min(m, joint)) for m, joint in zip(own, joints, strict=True))
    first, second = (_OVERSTRENGTH * moments / max(height - 0.5, 1.5) for moments in ends)
    return first, second


def section_checks(shape: ColumnShape, height: float, loads: Sequence[LateralLoad], rules: Rules) -> Iterator[Check]:
    if not rules.quake:
        return
    own, fck = rules.quake.columns, rules.code.characteristic[0]
    clear = height - 0.4
    least = max(own.least_round, clear / 15) if shape.round else max(own.least_side, clear / 20, shape.a / 4)
    yield Check(
        "Least side", own.clause, "b ≥ max(b_min, he/20, h/4)", {"he_m": clear}, least, shape.b, "m", detailing=True
    )
    if forces := [case.nu for case in loads if case.seismic]:
        values, ratio = {"Nd_kN": max(forces), "Bc_m2": shape.area}, max(forces) / 1000 / shape.area / fck
        yield Check("Reduced axial force", own.clause, f"Nd/(Bc·fc28) ≤ {own.axial:.2g}", values, ratio, own.axial, "")


def _by_rpa(side: float, width: float, free_length: float, shear: float, rules: Rules) -> tuple[float, Check]:
    """The ties needed across one side, in cm²/m, and the shear stress."""
    assert rules.quake
    (fck, _, fe), slender = rules.code.characteristic, free_length / side
    least = min(max(0.008 - 0.0025 * (slender - 3), 0.003), 0.008) * width * 1e4
    share, values = 0.075 if slender >= 5 else 0.04, {"Vu_kN": shear, "lambda_g": slender}
    stress = shear / 1000 / (0.9 * side * width)
    check = Check(
        "Shear stress, earthquake", rules.quake.columns.clause, f"τ ≤ {share}·fc28", values, stress, share * fck, "MPa"
    )
    return max((2.5 if slender >= 5 else 3.75) * shear / side / fe * 10, least), check


def _confinement(shape: ColumnShape, nu: float, at_base: bool, rules: Rules) -> float:
    """The volume of ties over that of the core, in each direction (EN 1998-1 5.4.3.2.2)."""
    law, core = rules.code.law, shape.b - 2 * rules.cover
    needed = (
        30 * _CURVATURE_DUCTILITY * nu / 1000 / (shape.area * law.concrete) * law.steel / 2e5 * shape.b / core - 0.035
    )
    links = law.steel * rules.code.characteristic[2] / rules.code.characteristic[1]
    return max(needed / _CONFINED_SHARE * at_base, 0.08) * law.concrete / links / 2


def seismic_ties(
    shape: ColumnShape,
    lengths: Pair,
    height: float,
    cage: Cage,
    loads: Sequence[LateralLoad],
    joints: Pair,
    at_base: bool,
    rules: Rules,
) -> Ties:
    """Every bar is held, so a side has as many legs across it as it has bars."""
    assert rules.quake
    own, quakes = rules.quake.columns, [case for case in loads if case.seismic]
    legs, checks, running, confining = (2, 2) if shape.round else (cage.along_b, cage.along_a), [], [], [0.0]
    for i, (side, width) in enumerate((shape[:2], shape[1::-1])):
        shear, d = max((case.shears[i] for case in quakes), default=0.0), side - rules.cover - 0.02
        if rules.quake.by_capacity:
            nu = max((case.nu for case in quakes), default=0.0)
            shear = max(shear, capacity_shears(shape, cage, nu, joints, height, at_base, rules)[i]) if quakes else 0.0
            area, check = rules.code.link_area(width, d, shear, "minor"), rules.code.web_shear(width, d, shear, "minor")
            confining.append(_confinement(shape, nu, at_base, rules) * (width - 2 * rules.cover) * 1e4 / legs[i])
        else:
            area, check = _by_rpa(side, width * (0.8 if shape.round else 1.0), lengths[i], shear, rules)
        running.append(area / legs[i])
        checks.append(check.at("earthquake"))
    needed, core = max(*running, *confining), shape.b - 2 * rules.cover
    diameter = next(
        (d for d in (6, 8, 10) if d >= tie_diameter(cage.diameter) and bar_area_cm2(d) >= 0.09 * needed), 12
    )
    wide = min(bar_area_cm2(diameter) / max(running), own.other_ties.limit(cage.diameter, shape.b))
    close = min(bar_area_cm2(diameter) / needed, own.critical_ties.limit(cage.diameter, core), wide)
    wide, close = (max(math.floor(100 * spacing + 1e-6) / 100, _CLOSEST_TIES) for spacing in (wide, close))
    provided = bar_area_cm2(diameter) / close
    checks.append(
        Check("Ties", own.clause, "At/t needed ≤ At/t, in each leg", {}, needed, provided, "cm²/m", detailing=True)
    )
    zone = height if height < 3 * shape.a else max(own.critical[0] * shape.a, height / 6, own.critical[1])
    return Ties(diameter, wide, close, zone, tuple(checks))
