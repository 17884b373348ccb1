"""RPA 2024."""

from typing import NamedTuple

from design.codes.seismic import rpa99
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
    plateau_spectrum,
)
from design.loads.catalogue import Use
from design.model.lateral_settings import SEISMIC_NAMES, SeismicSettings
from design.model.sway import Combination

_ACCELERATION = (0.07, 0.10, 0.15, 0.20, 0.25, 0.30)
_IMPORTANCE = {"1A": 1.4, "1B": 1.2, "2": 1.0, "3": 0.8}
# S, T1, T2 and T3: in zones I to III, then IV to VI.
_SHAPES = {
    "S1": ((1.00, 0.05, 0.25, 1.2), (1.00, 0.10, 0.40, 2.0)),
    "S2": ((1.30, 0.05, 0.30, 1.2), (1.20, 0.10, 0.50, 2.0)),
    "S3": ((1.55, 0.10, 0.40, 1.2), (1.30, 0.15, 0.60, 2.0)),
    "S4": ((1.80, 0.10, 0.50, 1.2), (1.35, 0.15, 0.70, 2.0)),
}
# R, and the category that sets the quality factor.
BEHAVIOUR = {
    "frame": (5.5, "a"),
    "infilled_frame": (3.5, "a"),
    "walls": (4.5, "b"),
    "core": (3.0, "b"),
    "cantilever": (3.0, "b"),
    "pendulum": (2.0, "c"),
    "large_walls": (1.5, "c"),
    "masonry": (2.5, "b"),
    "steel_frame": (6.5, "a"),
    "steel_infilled_frame": (3.0, "a"),
    "steel_x": (4.0, "b"),
    "steel_v": (2.5, "b"),
    "steel_core": (2.5, "b"),
    "steel_walls": (3.5, "b"),
}
_IN_STEEL = {"walls": "steel_core", "bracing": "steel_v", "frames": "steel_infilled_frame"}
_SHARES = {"archive": 1.0, "car_park": 0.6, "assembly": 0.5, "classroom": 0.5, "shop": 0.4, "dance_hall": 0.4}
_TIE_SHARE = {"S1": 0.0, "S2": 0.3, "S3": 0.4, "S4": 0.6}
_IRREGULAR_HEIGHT: tuple[dict[str, int], ...] = (
    {},
    {"1A": 11, "1B": 17, "2": 23},
    {"1A": 8, "1B": 11, "2": 17, "3": 17},
)


class Rpa2024(NamedTuple):
    settings: SeismicSettings

    @property
    def _zone(self) -> int:
        return SEISMIC_NAMES["rpa2024"]["zone"].index(str(self.settings.zone))

    @property
    def _a(self) -> float:
        return _ACCELERATION[self._zone] * _IMPORTANCE[self.settings.group or "2"]

    @property
    def _shape(self) -> tuple[float, float, float, float]:
        return _SHAPES[str(self.settings.site)][self._zone >= 3]

    @property
    def limits(self) -> Limits:
        """The drift is that for brittle finishes, 0.005 h at half the action. That against collapse is wider."""
        return Limits(0.8, 0.3, 0.01, "RPA 2024 5.10", 1.3, 1.25, 1.4)

    @property
    def detailing(self) -> Detailing:
        zone, site = self._zone, str(self.settings.site)
        high, peak = zone >= 3, self._a * self._shape[0]
        columns = ColumnRules(
            "RPA 2024 7.4",
            least_side=0.30 if high else 0.25,
            least_round=0.35 if high else 0.30 if zone == 2 else 0.25,
            least_steel=0.010 if high else 0.009 if zone == 2 else 0.008,
            bar_spacing=0.15 if high else 0.20,
            middle_bars=True,
            axial=0.35,
            critical=(1.5, 0.6),
            critical_ties=Spacing(6, 0.10, 1 / 3) if high else Spacing(10, 0.125),
            other_ties=Spacing(10, 0.4, 0.5) if high else Spacing(15, 0.4),
            over_beams=1.3,
        )
        links = Spacing(12, 0.3, 0.25), Spacing(99, 0.4, 0.5)
        return Detailing(
            "RPA 2024",
            gammas=(1.2, 1.0),
            lap=60 if high else 50,
            columns=columns,
            beams=BeamRules("RPA 2024 7.5", 0.25 if high else 0.2, 0.3, 0.0025, 1.5, *links, 0.003),
            walls=WallRules("RPA 2024 7.7", 1.4, 0.40, 0.002, 0.25),
            by_capacity=False,
            tie_share=_TIE_SHARE[site] * peak * (site != "S2" or zone > 0),
            tie_size=(0.30 if site == "S4" else 0.25, 0.30),
            parapet=2.5 * peak,
            footing_offset=1 / 4,
        )

    def imposed_share(self, use: Use) -> float:
        return _SHARES.get(use.name, 0.3 if use.imposed_kN_m2 <= 4 else 0.6) if "roof" not in use.name else 0.2

    def combinations(self, imposed_share: float) -> tuple[Combination, ...]:
        return (Combination(1.0, imposed_share, 1.0),)

    def factors(self, traits: Traits) -> Factors:
        given = self.settings
        usual = "masonry" if traits.masonry else "walls" if traits.walls_share > 0.5 else "infilled_frame"
        r, category = BEHAVIOUR[system := given.system or _IN_STEEL.get(traits.steel, usual)]
        penalty = 0.05 * (not traits.regular_plan) + 0.2 * (not traits.regular_height)
        penalty += 0.2 * (traits.levels < 2) + 0.1 * (traits.bays < 3) if category == "a" else 0.05
        r, q = given.R or r, given.Q or round(1 + penalty * (category != "c"), 2)
        guessed = [f"system {system} with R = {r:g}"] * (not given.R and not given.system) + [f"QF = {q:g}"] * (
            not given.Q
        )
        damping = given.damping_percent or rpa99.usual_damping(traits)
        return Factors(given.system or ("" if given.R else system), r, q, damping, ", ".join(guessed))

    def spectrum(self, period: float, factors: Factors) -> float:
        return self._a * plateau_spectrum(period, self._shape, factors.ductility)

    def static(self, computed: float, length: float, traits: Traits, factors: Factors) -> Static:
        period = min(computed, 1.3 * (0.075 if rpa99.is_bare_frame(traits, factors) else 0.05) * traits.height**0.75)
        share = 0.85 if period <= 2 * self._shape[2] and traits.levels > 2 else 1.0
        return Static(period, share * self.spectrum(max(period, self._shape[1]), factors), rpa99.top_share(period))

    def allows_static(self, period: float, traits: Traits) -> bool:
        most: float = 32 if self._zone >= 3 else 65
        if not (traits.regular_plan and traits.regular_height):
            most = min(most, _IRREGULAR_HEIGHT[self._zone // 2].get(self.settings.group or "2", most))
        return traits.height <= most

    def displacement_factor(self, factors: Factors) -> float:
        return factors.ductility

    def column_factor(self, traits: Traits) -> float:
        return 1.0

    def frame_limit(self, traits: Traits, factors: Factors) -> str:
        return ""
