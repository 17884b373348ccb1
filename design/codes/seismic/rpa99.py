"""RPA 99, version 2003 (DTR BC 2.48)."""

import math
from typing import NamedTuple

from design.codes.seismic.interface import (
    BeamRules,
    ColumnRules,
    Detailing,
    Factors,
    Limits,
    Spacing,
    Static,
    Traits,
    WallRules,
)
from design.loads.catalogue import Use
from design.model.lateral_settings import SEISMIC_NAMES, SeismicSettings
from design.model.sway import Combination

_ACCELERATION = {
    "1A": (0.15, 0.25, 0.30, 0.40),
    "1B": (0.12, 0.20, 0.25, 0.30),
    "2": (0.10, 0.15, 0.20, 0.25),
    "3": (0.07, 0.10, 0.14, 0.18),
}
_T1, _T2 = 0.15, {"S1": 0.30, "S2": 0.40, "S3": 0.50, "S4": 0.70}
BEHAVIOUR = {"1a": 5, "1b": 3.5, "2": 3.5, "3": 3.5, "4a": 5, "4b": 4, "5": 2, "6": 2, "12": 2.5, "17": 2}
BEHAVIOUR |= {"7": 6, "8": 4, "9a": 4, "9b": 3, "10a": 5, "10b": 4, "11": 2, "13": 2, "14": 3, "15": 3.5, "16": 4}
# Braces that are designed for compression are classed with the V.
_IN_STEEL = {"walls": "14", "bracing": "9b", "frames": "8"}
_TIE_DIVISOR = {"S1": (0, 0, 0, 0), "S2": (0, 15, 15, 12), "S3": (15, 12, 12, 10), "S4": (12, 10, 10, 8)}
_IRREGULAR_HEIGHT = ({}, {"1A": 10, "1B": 17, "2": 23}, *[{"1A": 8, "1B": 10, "2": 17, "3": 17}] * 2)
_FRAME_ALONE = ((5, 17), (4, 14), (3, 11), (3, 11))  # levels and metres
_SHARES = {"archive": 1.0, "car_park": 0.6, "assembly": 0.4, "classroom": 0.4, "shop": 0.3, "dance_hall": 0.3}
FRAMES_ALONE = 0.05  # walls take less of the shear than this


def damping_factor(percent: float) -> float:
    return max(math.sqrt(7 / (2 + percent)), 0.7)


def amplification(period: float, t2: float, damping_percent: float) -> float:
    """D."""
    falling = min(t2 / min(period, 3.0), 1.0) ** (2 / 3) * min(3.0 / period, 1.0) ** (5 / 3)
    return float(2.5 * damping_factor(damping_percent) * falling)


def top_share(period: float) -> float:
    return min(0.07 * period, 0.25) if period > 0.7 else 0.0


def is_bare_frame(traits: Traits, factors: Factors) -> bool:
    return traits.walls_share < FRAMES_ALONE and factors.R >= 5


def usual_damping(traits: Traits) -> float:
    return 10.0 if traits.walls_share > 0.75 else 5.0 if traits.steel else 7.0


class Rpa99(NamedTuple):
    settings: SeismicSettings

    @property
    def _zone(self) -> int:
        return SEISMIC_NAMES["rpa99"]["zone"].index(str(self.settings.zone))

    @property
    def _a(self) -> float:
        return _ACCELERATION[self.settings.group or "2"][self._zone]

    @property
    def limits(self) -> Limits:
        return Limits(0.8, 0.0, 0.01, "RPA 99 5.10", 1.5, 1.0, 1.0)

    @property
    def detailing(self) -> Detailing:
        zone, site = self._zone, str(self.settings.site)
        high, divisor = zone >= 2, _TIE_DIVISOR[site][zone]
        columns = ColumnRules(
            "RPA 99 7.4",
            least_side=0.30 if high else 0.25,
            least_round=(0.25, 0.30, 0.35, 0.35)[zone],
            least_steel=(0.007, 0.008, 0.009, 0.009)[zone],
            bar_spacing=0.20 if high else 0.25,
            middle_bars=False,
            axial=0.30,
            critical=(1.0, 0.6),
            critical_ties=Spacing(10, 0.10 if high else 0.15),
            other_ties=Spacing(10, 0.4, 0.5) if high else Spacing(15, 0.4),
            over_beams=1.25,
        )
        return Detailing(
            "RPA 99/2003",
            gammas=(1.15, 1.0),
            lap=50 if high else 40,
            columns=columns,
            beams=BeamRules("RPA 99 7.5", 0.2, 0.3, 0.0025, 2.0, Spacing(12, 0.3, 0.25), Spacing(99, 0.4, 0.5), 0.003),
            walls=WallRules("RPA 99 7.7", 1.4, None, 0.0015, 0.30),
            by_capacity=False,
            tie_share=1 / divisor if divisor else 0.0,
            tie_size=(0.30 if site == "S4" else 0.25, 0.30),
            parapet=4 * self._a * 0.8,
            footing_offset=1 / 4,
            brace_slenderness=1.5,
        )

    def imposed_share(self, use: Use) -> float:
        """A use that the code does not name counts as a store if it is heavy."""
        return _SHARES.get(use.name, 0.2 if use.imposed_kN_m2 <= 4 else 0.6)

    def combinations(self, imposed_share: float) -> tuple[Combination, ...]:
        return Combination(1.0, 1.0, 1.0), Combination(0.8, 0.0, 1.0)

    def factors(self, traits: Traits) -> Factors:
        """Controls of the site and materials, and redundancy, cannot be read from a model and are not assumed."""
        given = self.settings
        usual = "12" if traits.masonry else "2" if traits.walls_share >= FRAMES_ALONE else "1b"
        system = given.system or _IN_STEEL.get(traits.steel, usual)
        quality = 1.2 + 0.05 * ((traits.bays < 3) + (not traits.regular_plan) + (not traits.regular_height))
        r, q = given.R or BEHAVIOUR[system], given.Q or round(quality, 2)
        guessed = [f"system {system} with R = {r:g}"] * (not given.R and not given.system) + [f"Q = {q:g}"] * (
            not given.Q
        )
        damping = given.damping_percent or (6.0 if system == "1a" else usual_damping(traits))
        return Factors(given.system or ("" if given.R else system), r, q, damping, ", ".join(guessed))

    def spectrum(self, period: float, factors: Factors) -> float:
        shape = amplification(max(period, _T1), _T2[str(self.settings.site)], factors.damping) / factors.ductility
        return 1.25 * self._a * (1 + min(period / _T1, 1.0) * (shape - 1))

    def static(self, computed: float, length: float, traits: Traits, factors: Factors) -> Static:
        empirical = 0.075 * traits.height**0.75
        if not is_bare_frame(traits, factors):
            empirical = min(0.05 * traits.height**0.75, 0.09 * traits.height / math.sqrt(max(length, 0.1)))
        period = min(computed, 1.3 * empirical)
        shape = amplification(period, _T2[str(self.settings.site)], factors.damping)
        return Static(period, self._a * shape / factors.ductility, top_share(period))

    def allows_static(self, period: float, traits: Traits) -> bool:
        most: float = 30 if self._zone >= 2 else 65
        if not (traits.regular_plan and traits.regular_height):
            most = min(most, _IRREGULAR_HEIGHT[self._zone].get(self.settings.group or "2", most))
        return traits.height <= most

    def displacement_factor(self, factors: Factors) -> float:
        return factors.R

    def column_factor(self, traits: Traits) -> float:
        return 1.2 if traits.walls_share < FRAMES_ALONE and traits.steel != "bracing" else 1.0

    def frame_limit(self, traits: Traits, factors: Factors) -> str:
        levels, height = (2, 8) if self._zone == 3 and factors.system == "1b" else _FRAME_ALONE[self._zone]
        past = traits.walls_share < FRAMES_ALONE and (traits.levels > levels or traits.height > height)
        return f"{levels} levels or {height} m in zone {self.settings.zone}" * (past and not traits.steel)
