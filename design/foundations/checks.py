"""Pads and strips by the strut method: the same checks size a proposed footing and verify a modelled one."""

from typing import NamedTuple

from design.codes.interface import ConcreteCode
from design.detailing.layouts import Mat, mats
from design.detailing.shapes import count_at, every, hook_leg, run_of_bars
from design.loads.cases import GAMMA_G
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, MemberDesign
from design.model.settings import Cracking

Pair = tuple[float, float]
_WIDEST_MESH = 0.25
_ALONG_STRIP = 10
_LEAST_ALONG_CM2 = 2.0


class Ground(NamedTuple):
    """The soil, and the rules for concrete that is buried in it."""

    code: ConcreteCode
    allowable: float
    cover: float
    cracking: Cracking


class Base(NamedTuple):
    """A pad's sides and what stands on it, in the same order. Loads leave out the footing's own weight.

    A strip is a pad one metre long under a wall as long.
    """

    sides: Pair
    column: Pair
    h: float
    service: float
    ultimate: float
    weight: float
    offsets: Pair = (0.0, 0.0)
    mean_h: float = 0.0

    @property
    def amplification(self) -> float:
        """For a load off centre, the pressure at the quarter point over the mean."""
        return 1 + sum(3 * abs(offset) / side for offset, side in zip(self.offsets, self.sides, strict=True))

    @property
    def in_kern(self) -> bool:
        return self.amplification <= 1.5 + 1e-6


def _bearing(base: Base, ground: Ground) -> Check:
    area = base.sides[0] * base.sides[1]
    pressure = (base.service * base.amplification + base.weight) / area
    values = {"Nser_kN": base.service, "weight_kN": base.weight, "area_m2": area, "k": base.amplification}
    return Check("Bearing", "DTU 13.12", "(k·Nser + weight)/area ≤ q", values, pressure, ground.allowable, "kN/m²")


def _tie(base: Base, way: int, across: float, above: float, ground: Ground) -> tuple[Mat, list[Check]]:
    """The bars along one side, lying `above` the cover, and spread over the width `across`."""
    code, side, column, nu = ground.code, base.sides[way], base.column[way], base.ultimate * base.amplification
    for mat in mats(10, 32, _WIDEST_MESH):
        d = max(base.h - ground.cover - above - mat.diameter / 2000, 0.01)
        # Struts steeper than this are not counted on.
        counted = min(d, max(side - column, 0.05))
        provided = count_at(across, mat.spacing) * bar_area_cm2(mat.diameter) if across else mat.area
        tie = code.footing_tie(side, column, counted, nu, provided, ground.cracking)
        if tie.holds:
            break
    return mat, [code.footing_rigidity(side, column, d), tie]


def _mat_bars(role: str, mat: Mat, side: float, across: float, base: Base, ground: Ground) -> list[Bar]:
    code = ground.code
    hooked = code.anchorage_length(mat.diameter) > side / 4
    leg = hook_leg(mat.diameter, base.h - 2 * ground.cover) * hooked
    count, lap = count_at(across, mat.spacing), code.lap_length(mat.diameter)
    return run_of_bars(role, mat.diameter, count, side - 2 * ground.cover, lap, (leg, leg), every(mat.spacing))


def _punching(base: Base, ground: Ground) -> Check:
    """Of the load, only the soil's reaction outside the cone counts."""
    h = base.mean_h or base.h
    cone = [min(column + 2 * h, side) for column, side in zip(base.column, base.sides, strict=True)]
    outside = 1 - cone[0] * cone[1] / (base.sides[0] * base.sides[1])
    load = (base.ultimate * base.amplification + GAMMA_G * base.weight) * outside
    return ground.code.punching(2 * (sum(base.column) + 2 * h), h, load)


def check_pad(base: Base, ground: Ground) -> MemberDesign:
    checks, bars, above = [_bearing(base, ground), _punching(base, ground)], [], 0.0
    for way, name in enumerate(("long way", "short way")):
        across = base.sides[1 - way] - 2 * ground.cover
        mat, found = _tie(base, way, across, above, ground)
        checks += [check.at(name) for check in found]
        bars += _mat_bars(f"bottom, {name}", mat, base.sides[way], across, base, ground)
        above = mat.diameter / 1000
    forces = {"Nu_kN": base.ultimate, "Nser_kN": base.service, "pressure_kN_m2": checks[0].demand}
    return MemberDesign(tuple(checks), tuple(bars), "pad, strut method", forces)


def check_strip(base: Base, length: float, ground: Ground) -> MemberDesign:
    width = base.sides[0]
    mat, checks = _tie(base, 0, 0.0, 0.0, ground)
    along = max(mat.area * width / 4, _LEAST_ALONG_CM2) / bar_area_cm2(_ALONG_STRIP)
    count = max(int(along) + 1, count_at(width, _WIDEST_MESH))
    bars = _mat_bars("bottom, across", mat, width, length, base, ground)
    bars += run_of_bars("bottom, along", _ALONG_STRIP, count, length, ground.code.lap_length(_ALONG_STRIP))
    bearing = _bearing(base, ground)
    forces = {"Nu_kN_per_m": base.ultimate, "Nser_kN_per_m": base.service, "pressure_kN_m2": bearing.demand}
    return MemberDesign((bearing, *checks), tuple(bars), "strip, strut method, per metre", forces)
