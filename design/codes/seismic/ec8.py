"""EN 1998-1, at its recommended values, for medium ductility."""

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
    plateau_spectrum,
)
from design.loads.catalogue import Use
from design.model.lateral_settings import SeismicSettings
from design.model.sway import Combination

_IMPORTANCE = {"I": 0.8, "II": 1.0, "III": 1.2, "IV": 1.4}
# S, TB, TC and TD: type 1, then type 2.
_SHAPES = {
    "A": ((1.00, 0.15, 0.4, 2.0), (1.00, 0.05, 0.25, 1.2)),
    "B": ((1.20, 0.15, 0.5, 2.0), (1.35, 0.05, 0.25, 1.2)),
    "C": ((1.15, 0.20, 0.6, 2.0), (1.50, 0.10, 0.25, 1.2)),
    "D": ((1.35, 0.20, 0.8, 2.0), (1.80, 0.10, 0.30, 1.2)),
    "E": ((1.40, 0.15, 0.5, 2.0), (1.60, 0.05, 0.25, 1.2)),
}
BEHAVIOUR = {"frame": 3.0, "coupled_walls": 3.0, "walls": 3.0, "core": 2.0, "pendulum": 1.5, "masonry": 1.5}
BEHAVIOUR |= {"steel_frame": 4.0, "steel_infilled_frame": 2.0, "steel_x": 4.0, "steel_v": 2.0}
_IN_STEEL = {"bracing": "steel_v", "frames": "steel_infilled_frame"}
_TIE_SHARE = {"A": 0.0, "B": 0.3, "C": 0.4, "D": 0.6, "E": 0.6}


def _overstrength(system: str, traits: Traits) -> float:
    """αu/α1 (5.2.2.2), halfway to 1 in a plan that is not regular."""
    frame = 1.1 if traits.levels < 2 else 1.2 if traits.bays < 2 else 1.3
    full = {"frame": frame, "coupled_walls": 1.2}.get(system, 1.0)
    return full if traits.regular_plan else (1 + full) / 2


class Ec8(NamedTuple):
    settings: SeismicSettings
    fck: float
    fyk: float
    gamma_c: float

    @property
    def _a(self) -> float:
        return (self.settings.agR_g or 0.0) * _IMPORTANCE[self.settings.group or "II"]

    @property
    def _shape(self) -> tuple[float, float, float, float]:
        return _SHAPES[str(self.settings.site)][self.settings.spectrum_type - 1]

    @property
    def limits(self) -> Limits:
        """The drift is that for brittle finishes: 0.005 h over ν."""
        return Limits(
            0.0, 0.3, 0.005 / (0.4 if self.settings.group in ("III", "IV") else 0.5), "EN 1998 4.4.3.2", 1.0, 1.0, 1.4
        )

    @property
    def detailing(self) -> Detailing:
        peak, cracking = self._a * self._shape[0], 0.3 * self.fck ** (2 / 3) / self.fyk
        columns = ColumnRules(
            "EN 1998 5.4.3.2",
            least_side=0.25,
            least_round=0.25,
            least_steel=0.01,
            bar_spacing=0.20,
            middle_bars=True,
            axial=0.65 / self.gamma_c,
            critical=(1.0, 0.45),
            critical_ties=Spacing(8, 0.175, 0.5),
            other_ties=Spacing(20, 0.4),
            over_beams=1.3,
        )
        return Detailing(
            "EN 1998-1",
            gammas=None,
            lap=0,
            columns=columns,
            beams=BeamRules(
                "EN 1998 5.4.3.1", 0.2, 0.0, 0.45 * cracking, 1.0, Spacing(8, 0.225, 0.25), Spacing(99, 0.4), 0.0
            ),
            walls=WallRules("EN 1998 5.4.3.4", 1.5, 0.4 / self.gamma_c, 0.002, 0.30),
            by_capacity=True,
            tie_share=_TIE_SHARE[str(self.settings.site)] * peak,
            tie_size=(0.25, 0.40),
            parapet=2.5 * peak,
            footing_offset=1 / 3,
        )

    def imposed_share(self, use: Use) -> float:
        """φ·ψ2, with φ = 0.8 where floors are occupied together, and 1 in shops and stores."""
        return use.psi2 * (0.8 if use.degression or use.name in ("assembly", "classroom") else 1.0)

    def combinations(self, imposed_share: float) -> tuple[Combination, ...]:
        return (Combination(1.0, min(imposed_share / 0.8, 1.0), 1.0),)

    def factors(self, traits: Traits) -> Factors:
        given = self.settings
        walls = "walls" if traits.regular_plan else "core"
        usual = "masonry" if traits.masonry else walls if traits.walls_share > 0.5 else "frame"
        system = given.system or _IN_STEEL.get(traits.steel, usual)
        basic = BEHAVIOUR[system] * _overstrength(system, traits) * (1.0 if traits.regular_height else 0.8)
        q = given.R or round(max(basic, 1.5), 2)
        guessed = f"system {system} with q = {q:g}" * (not given.R and not given.system)
        return Factors(given.system or ("" if given.R else system), q, 1.0, given.damping_percent or 5.0, guessed)

    def spectrum(self, period: float, factors: Factors) -> float:
        return self._a * plateau_spectrum(period, self._shape, factors.R)

    def static(self, computed: float, length: float, traits: Traits, factors: Factors) -> Static:
        share = 0.85 if computed <= 2 * self._shape[2] and traits.levels > 2 else 1.0
        return Static(computed, share * self.spectrum(max(computed, self._shape[1]), factors), 0.0)

    def allows_static(self, period: float, traits: Traits) -> bool:
        return traits.regular_height and period <= min(4 * self._shape[2], 2.0)

    def displacement_factor(self, factors: Factors) -> float:
        return factors.R

    def column_factor(self, traits: Traits) -> float:
        return 1.0

    def frame_limit(self, traits: Traits, factors: Factors) -> str:
        return ""
