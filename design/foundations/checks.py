"""Pads and strips by the strut method: the soil under them, then their concrete and bars."""

import math
from bisect import bisect_left
from typing import NamedTuple

from design.codes.interface import Punch
from design.detailing.layouts import Mat, mats
from design.detailing.shapes import count_at, every, hook_leg, run_of_bars
from design.foundations.actions import Ground, Pair
from design.loads.cases import GAMMA_G, LEAST_FACTOR
from design.loads.earth import friction_deg, water_pressure
from design.model import lays
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, MemberDesign

SOIL_CHECKS = frozenset({"Bearing", "Eccentricity", "Sliding", "Uplift", "Flotation"})
_WIDEST_MESH = 0.25
_ALONG_STRIP = 10
_LEAST_ALONG_CM2 = 2.0
_SLIDING_SAFETY = 1.5
_STEADYING = 0.9


class Base(NamedTuple):
    """A pad's sides and what stands on it, in the same order. Loads leave out the footing's own `weight`.

    `moments` are in service, about the centre of its underside. `least` is the lowest ultimate load, and `fill` the
    weight of the soil on it. A strip is a pad one metre long under a wall as long.
    """

    sides: Pair
    column: Pair
    h: float
    service: float
    ultimate: float
    weight: float
    moments: Pair = (0.0, 0.0)
    mean_h: float = 0.0
    push: float = 0.0
    least: float = 0.0
    fill: float = 0.0
    swayed: Pair = (0.0, 0.0)  # the greatest and least loads on its bars under wind and earthquake

    @property
    def area(self) -> float:
        return self.sides[0] * self.sides[1]

    @property
    def offsets(self) -> Pair:
        """Of the whole load on the soil, as shares of the sides."""
        load = max(self.service + self.weight + self.fill, 1e-6)
        return self.moments[0] / load / self.sides[0], self.moments[1] / load / self.sides[1]

    @property
    def extra(self) -> float:
        """What the moments add to the load, by the pressure at the quarter point, or on the part that bears."""
        first, second = self.offsets
        factor = 1 + 3 * (first + second)
        if first + second > 1 / 6:
            factor = max(factor, 1 / max((1 - 2 * first) * (1 - 2 * second), 0.01) if max(first, second) < 0.5 else 100)
        return (factor - 1) * max(self.service + self.weight + self.fill, 0.0)

    @property
    def design_load(self) -> float:
        return max(
            self.ultimate + self.extra * max(self.ultimate / max(self.service, 1e-6), LEAST_FACTOR), self.swayed[0], 0.0
        )


def soil_checks(base: Base, ground: Ground, length: float) -> list[Check]:
    """Bearing comes first."""
    pressure = (base.service + base.extra + base.weight) / base.area
    values = {"Nser_kN": base.service, "weight_kN": base.weight, "by_moment_kN": base.extra, "area_m2": base.area}
    formula, allowable = "(Nser + weight + by moment)/area ≤ q", ground.allowable(base.sides[0], length)
    checks = [Check("Bearing", "DTU 13.12", formula, values, pressure, allowable, "kN/m²")]
    held = base.weight + base.fill - water_pressure(ground.soil, ground.depth) * base.area
    if any(base.moments):
        values = {"M_long_kNm": base.moments[0], "M_short_kNm": base.moments[1]}
        checks.append(
            Check(
                "Eccentricity",
                "EN 1997 6.5.4",
                "√((ea/A)² + (eb/B)²) ≤ 1/3",
                values,
                math.hypot(*base.offsets),
                1 / 3,
                "",
            )
        )
    if base.push:
        friction = math.tan(math.radians(2 * friction_deg(ground.soil) / 3))
        grip = (
            max(base.least / GAMMA_G + held, 0.0) * friction + min(ground.soil.cohesion_kN_m2 / 2, 75.0) * base.area / 2
        )
        values = {"H_kN": base.push, "tan_delta": friction}
        checks.append(
            Check("Sliding", "DTU 13.12", "1.5·H ≤ G·tan δ + adhesion", values, _SLIDING_SAFETY * base.push, grip, "kN")
        )
    if base.least < 0:
        values = {"weight_kN": base.weight, "fill_kN": base.fill}
        checks.append(
            Check(
                "Uplift",
                "EN 1997 2.4.7.4",
                "pull ≤ 0.9·(weight + fill − water)",
                values,
                -base.least,
                _STEADYING * held,
                "kN",
            )
        )
    return checks


def _tie(base: Base, way: int, across: float, above: float, nu: float, ground: Ground) -> tuple[Mat, list[Check]]:
    """The bars along one side, lying `above` the cover, and spread over the width `across`."""
    (code, cover, cracking, *_), side, column = ground.rules, base.sides[way], base.column[way]
    options, deepest = mats(10, 32, _WIDEST_MESH), min(max(base.h - cover - above, 0.01), max(side - column, 0.05))
    least = code.footing_tie(side, min(column, side), deepest, nu, 1.0, cracking).ratio
    # A mat has at most two bars more than its spacing gives, so those far under the need are not tried.
    light = bisect_left(options, least / (across + 2 * _WIDEST_MESH) if across else least, key=lambda mat: mat.area)
    for mat in options[min(light, len(options) - 1) :]:
        d = max(base.h - cover - above - mat.diameter / 2000, 0.01)
        # Struts steeper than this are not counted on.
        counted = min(d, max(side - column, 0.05))
        provided = count_at(across, mat.spacing) * bar_area_cm2(mat.diameter) if across else mat.area
        if provided < 0.999 * least and mat is not options[-1]:
            continue
        tie = code.footing_tie(side, min(column, side), counted, nu, provided, cracking)
        if tie.holds:
            break
    return mat, [code.footing_rigidity(side, column, d), tie]


def _mat_bars(role: str, mat: Mat, side: float, across: float, lay: lays.Base, ground: Ground) -> list[Bar]:
    code, cover = ground.rules[:2]
    leg = hook_leg(mat.diameter, lay.h - 2 * cover) * (code.anchorage_length(mat.diameter) > side / 4)
    count, lap = count_at(across, mat.spacing), code.lap_length(mat.diameter)
    return run_of_bars(role, mat.diameter, count, side - 2 * cover, lap, (leg, leg), every(mat.spacing), lay)


def _punching(base: Base, steel: float, ground: Ground) -> tuple[Check, ...]:
    """Of the load, only the soil's reaction outside the cone counts."""

    def left(distance: float) -> float:
        a, b = (min(column + 2 * distance, side) for column, side in zip(base.column, base.sides, strict=True))
        return (base.design_load + GAMMA_G * base.weight) * (1 - a * b / base.area)

    h = base.mean_h or base.h
    punch = Punch(2 * sum(base.column), lambda _: 1.0, left, on_soil=True)
    return ground.rules.code.punching(punch, h, max(h - ground.rules.cover - 0.012, 0.01), steel)


def check_pad(base: Base, ground: Ground) -> MemberDesign:
    """One that is pulled up hangs from its column, and has a top mat too."""
    checks, bars, above, areas = soil_checks(base, ground, base.sides[1]), [], 0.0, []
    pull = -min(base.least, base.swayed[1])
    for face, nu in (("bottom", base.design_load), ("top", pull))[: 1 + (pull > 0)]:
        for way, name in enumerate(("long way", "short way")):
            across = base.sides[1 - way] - 2 * ground.rules.cover
            mat, found = _tie(base, way, across, above * way, nu, ground)
            checks += [check.at(name if face == "bottom" else f"top, {name}") for check in found]
            lay = lays.Base("top" if face == "top" else "bottom", ground.rules.cover + above * way, base.h, not way)
            bars += _mat_bars(f"{face}, {name}", mat, base.sides[way], across, lay, ground)
            above = mat.diameter / 1000
            areas.append(mat.area)
    checks += _punching(base, min(areas[:2]), ground)
    forces = {"Nu_kN": base.ultimate, "Nser_kN": base.service, "pressure_kN_m2": checks[0].demand}
    forces |= {"Mser_kNm": math.hypot(*base.moments)} | ground.settlement(
        max(base.service, 0.0) / base.area, *base.sides
    )
    return MemberDesign(tuple(checks), tuple(bars), "pad, strut method", forces)


def check_strip(base: Base, length: float, ground: Ground) -> MemberDesign:
    width, soil = base.sides[0], soil_checks(base, ground, max(length, base.sides[0]))
    mat, checks = _tie(base, 0, 0.0, 0.0, base.design_load, ground)
    along = max(mat.area * width / 4, _LEAST_ALONG_CM2) / bar_area_cm2(_ALONG_STRIP)
    count = max(int(along) + 1, count_at(width, _WIDEST_MESH))
    lay = lays.Base("bottom", ground.rules.cover, base.h, False, True)
    bars = _mat_bars("bottom, across", mat, width, length, lay, ground)
    lay = lay._replace(inset=lay.inset + mat.diameter / 1000, lengthways=True)
    bars += run_of_bars(
        "bottom, along", _ALONG_STRIP, count, length, ground.rules.code.lap_length(_ALONG_STRIP), lay=lay
    )
    forces = {"Nu_kN_per_m": base.ultimate, "Nser_kN_per_m": base.service, "pressure_kN_m2": soil[0].demand}
    forces |= ground.settlement(max(base.service, 0.0) / width, width, length)
    return MemberDesign((*soil, *checks), tuple(bars), "strip, strut method, per metre", forces)
