"""The short concrete column between a base plate and its footing."""

from collections.abc import Collection
from typing import NamedTuple

from design.codes.ec3.bases import BaseLoad
from design.composite.decks import GAMMA_C, GAMMA_S
from design.detailing.shapes import count_at, every, hook_leg, link, run_of_bars
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check
from design.model.lays import Line, Ties, Uprights
from design.model.plan import STEP, XY, Strip, stepped
from design.model.settings import DesignSettings

_MARGIN, _COVER, _INTO_FOOTING, _TIES = 0.05, 0.04, 0.2, 0.15
_BARS, _COUNT, _LEAST_STEEL = (10, 12, 14, 16, 20, 25, 32), 8, 0.002
_LARGEST = 2.0
_ORIGIN = Line((-0.5, 0.0, 0.0), (0.5, 0.0, 0.0))


class Pedestal(NamedTuple):
    sides: XY
    checks: list[Check]
    bars: list[Bar]


def _face_forces(sides: XY, height: float, loads: Collection[BaseLoad]) -> XY:
    """The most that half of it is pressed, and the most that it is pulled, at its foot."""
    arms = [0.6 * side for side in sides]
    couples = [(n.n / 2, n.my / arms[0] + n.mz / arms[1] + n.shear * height / min(arms)) for n in loads]
    return max(0.0, *(half + couple for half, couple in couples)), max(0.0, *(c - half for half, c in couples))


def design_pedestal(
    least: XY, height: float, loads: Collection[BaseLoad], design: DesignSettings, head: Line = _ORIGIN
) -> Pedestal:
    """It stands out from `least` in plan. Concrete takes the thrust on 0.4 of its depth, and three bars the pull.

    `head` is centred on its top, along its first side.
    """
    sides, fcd, fyd = (
        (stepped(least[0] + _MARGIN), stepped(least[1] + _MARGIN)),
        design.fc28_MPa / GAMMA_C,
        design.fe_MPa / GAMMA_S,
    )
    while True:
        area, (pressed, pulled) = sides[0] * sides[1], _face_forces(sides, height, loads)
        needed = max(10 * pulled / fyd / 3, 1e4 * _LEAST_STEEL * area / _COUNT)
        bar = next((size for size in _BARS if bar_area_cm2(size) >= needed), _BARS[-1])
        values = {"a_m": sides[0], "b_m": sides[1], "h_m": height}
        rows = (
            ("Pedestal", "N/2 + M/z ≤ 0.4·Ac·0.85·fcd", pressed, 340 * fcd * area),
            ("Pedestal in tension", "M/z − N/2 ≤ 3·Aφ·fyd", pulled, 0.3 * bar_area_cm2(bar) * fyd),
        )
        checks = [Check(name, "EN 1992-1-1 6.1", rule, values, a, b, "kN", "", True) for name, rule, a, b in rows]
        if all(check.holds for check in checks) or max(sides) >= _LARGEST:
            break
        sides = round(sides[0] + STEP, 2), round(sides[1] + STEP, 2)
    inner, leg = [side - 2 * _COVER for side in sides], hook_leg(bar, 1.0)
    plan, top = Strip(head.start[:2], head.end[:2], 0.0).resized(*inner), head.start[2]
    lay, ties = Uprights(plan, 8, (3, 3), top - height - _INTO_FOOTING), Ties(plan, top - height, top)
    bars = run_of_bars("pedestal", bar, _COUNT, height + _INTO_FOOTING - _COVER, 0.0, (leg, leg), lay=lay)
    return Pedestal(
        sides,
        checks,
        [*bars, link("pedestal ties", 8, count_at(height, _TIES), inner[0], inner[1], every(_TIES), ties)],
    )
