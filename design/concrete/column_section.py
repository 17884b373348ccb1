"""The lightest cage that lets a column carry its axial force with bending about both axes."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from design.codes.interaction import Surface, surface
from design.codes.interface import ColumnShape
from design.codes.mechanics import Law, Strut
from design.concrete.column_actions import Bending
from design.concrete.column_sway import LateralLoad
from design.concrete.sections import Rules, least_steel
from design.detailing.layouts import Cage, cages
from design.model.bars import bar_area_cm2
from design.model.check import Check, all_hold, worst_of_each, worst_ratio
from design.model.plan import XY

_IMPERFECTION = 0.02
_MOST_IN_EARTHQUAKE = 0.04
_TRIED_FIRST = 6


class Demand(NamedTuple):
    shape: ColumnShape
    height: float
    most: float
    least: float
    lasting: float
    planes: tuple[Bending, Bending]
    lateral: tuple[LateralLoad, ...] = ()

    @property
    def slenderness(self) -> tuple[float, float]:
        first, second = self.planes
        return self.shape.slenderness(first.free_length, 0.0), self.shape.slenderness(0.0, second.free_length)


def _moments(
    demand: Demand, slenderness: XY, nu: float, cage: Cage, rules: Rules
) -> Iterator[tuple[str, str, list[float]]]:
    """Places, clauses and pairs of moments. The imperfection acts in one plane at a time."""
    ends, middles = [plane.end for plane in demand.planes], [plane.middle for plane in demand.planes]
    if nu <= 0:
        yield "end", "", ends
        return
    offsets = [
        rules.code.eccentricity(
            Strut(
                side,
                side - rules.cover - 0.02,
                demand.height,
                plane.free_length,
                ratio,
                nu,
                plane.middle,
                demand.lasting,
                demand.shape.area,
                cage.area,
            )
        )
        for side, plane, ratio in zip(demand.shape[:2], demand.planes, slenderness, strict=True)
    ]
    for i, offset in enumerate(offsets):
        at_end = [*ends]
        at_end[i] = max(ends[i] + nu * offset.accidental, nu * offset.least)
        yield "end", offset.clause, at_end
        # It buckles in one plane, so only that one takes the whole second-order moment.
        bowed, other = [*middles], offsets[1 - i]
        bowed[1 - i] += nu * other.second_order * (middles[1 - i] > nu * other.accidental)
        bowed[i] = middles[i] + nu * (offset.accidental + offset.second_order)
        yield "mid-height", offset.clause, bowed


@lru_cache(maxsize=1024)
def _surface(shape: ColumnShape, cage: Cage, cover: float, law: Law) -> Surface:
    places = cage.places(shape.a - 2 * cover, shape.b - 2 * cover)
    return surface(shape, places, bar_area_cm2(cage.diameter), cover + 0.02, law)


def _swayed(demand: Demand, cage: Cage, rules: Rules) -> Iterator[Check]:
    """At its ends, where sway bends it most. The storey's second order is in the moments."""
    shape = demand.shape
    if rules.quake:
        own = rules.quake.columns
        yield least_steel(own.least_steel * shape.area * 1e4, cage.area, "cm²", own.clause)
    for name, where, seismic, nu, (first, second), _ in demand.lateral:
        resistance = _surface(shape, cage, rules.cover, (rules.shaken if seismic else rules.code).law)
        clause = rules.quake.columns.clause if rules.quake and seismic else rules.code.name
        values = {"Nu_kN": nu, "M_strong_kNm": first, "M_weak_kNm": second, "As_cm2": cage.area}
        if not -resistance.pull < nu < resistance.squash:
            limit = resistance.squash if nu > 0 else resistance.pull
            yield Check(name, clause, "|Nu| ≤ NRd", values, abs(nu) * 1.01, limit, "kN", where)
            continue
        slip = _IMPERFECTION * max(nu, 0.0) * bool(first and second)
        first, second = (first + slip, second) if first >= second else (first, second + slip)
        limit, formula = resistance.resisted(nu, first, second), "M, with imperfection, ≤ MRd(Nu) in the same direction"
        yield Check(name, clause, formula, values, math.hypot(first, second), limit, "kN·m", where)


def _checks(demand: Demand, cage: Cage, rules: Rules) -> Iterator[Check]:
    if rules.quake or demand.lateral:
        yield from _swayed(demand, cage, rules)
    code, shape, one, slenderness = rules.code, demand.shape, bar_area_cm2(cage.diameter), demand.slenderness
    yield least_steel(code.least_column_steel(shape, demand.most), cage.area, "cm²", code.column_steel_clause)
    for name, ratio, on_faces in zip(
        ("strong axis", "weak axis"), slenderness, (cage.along_b, cage.along_a), strict=True
    ):
        counted = code.column_bars_counted(shape, ratio, cage.count, 2 * on_faces) * one
        if demand.most > 0 and (centred := code.compression(shape, ratio, demand.most, counted)):
            yield centred.at(name)
    resistance, steel = _surface(shape, cage, rules.cover, code.law), {"As_cm2": cage.area}
    yield Check("Axial force", code.name, "Nu ≤ Ac·fcd + As·σs", steel, demand.most, resistance.squash, "kN")
    if demand.least < 0:
        yield Check("Tension", code.name, "−Nu ≤ As·fyd", steel, -demand.least, resistance.pull, "kN")
    for nu in (
        load for load in dict.fromkeys((demand.most, demand.least)) if -resistance.pull < load < resistance.squash
    ):
        contour = resistance.under(nu)
        cases = [
            (math.hypot(*moments), contour.resisted(*moments), moments, place, clause)
            for place, clause, moments in _moments(demand, slenderness, nu, cage, rules)
        ]
        moment, limit, (first, second), place, clause = max(cases, key=lambda case: case[0] / max(case[1], 1e-9))
        values = {"Nu_kN": nu, "M_strong_kNm": first, "M_weak_kNm": second, **steel}
        formula = "M, with imperfection and second order, ≤ MRd(Nu) in the same direction"
        yield Check("Axial force with bending", clause or code.name, formula, values, moment, limit, "kN·m", place)


@lru_cache(maxsize=256)
def _fitting(shape: ColumnShape, rules: Rules) -> list[tuple[Cage, float]]:
    """Each with its area."""
    code, inside = rules.code, (round(side - 2 * rules.cover, 3) for side in shape[:2])
    widest, most, fewest = code.column_bar_spacing(shape), code.most_steel, 0
    if rules.quake:
        widest, most = min(widest, rules.quake.columns.bar_spacing), min(most, _MOST_IN_EARTHQUAKE)
        fewest = 3 * (rules.quake.columns.middle_bars and not shape.round)
    options = cages(next(inside), next(inside), shape.round, widest, code.aggregate)
    return [(cage, cage.area) for cage in options if cage.area <= most * shape.area * 1e4 and cage.along_b >= fewest]


@lru_cache(maxsize=8192)
def choose_cage(demand: Demand, rules: Rules) -> tuple[Cage, tuple[Check, ...]] | None:
    """None if no cage fits. If none passes, the strongest, so that the column is still measured."""
    shape = demand.shape
    if not (fitting := _fitting(shape, rules)):
        return None
    least = max(
        rules.code.least_column_steel(shape, demand.most),
        rules.quake.columns.least_steel * shape.area * 1e4 if rules.quake else 0.0,
    )
    options = [cage for cage, area in fitting if area >= least - 1e-9] or [cage for cage, _ in fitting]

    def first_to_pass(among: Sequence[Cage]) -> tuple[Cage, list[Check]] | None:
        for cage in among:
            checks = []
            for check in _checks(demand, cage, rules):
                if not check.holds:
                    break
                checks.append(check)
            else:
                return cage, checks
        return None

    if (chosen := first_to_pass(options[:_TRIED_FIRST])) is None:
        # The best of the heavy cages says whether any can pass, which saves trying them all.
        heavy = {max(options, key=key): 0 for key in (lambda c: c.area, lambda c: (c.diameter, c.area))}
        chosen = min(((cage, list(_checks(demand, cage, rules))) for cage in heavy), key=lambda c: worst_ratio(c[1]))
        chosen = (first_to_pass(options[_TRIED_FIRST:]) if all_hold(chosen[1]) else None) or chosen
    return chosen[0], tuple(worst_of_each(chosen[1]))
