"""The NV 65 rules. Their charts are not built in: the size factor, ξ and the drag coefficient are settings."""

import math
from typing import NamedTuple

import numpy as np

from design.codes.wind.interface import Face, Gust
from design.model.lateral_settings import WindSettings
from design.model.plan import Array
from design.model.sway import Combination

EXTREME = 1.75
_Q10 = {"I": 0.5, "II": 0.7, "III": 0.9}
_EXPOSED = {"I": 1.35, "II": 1.30, "III": 1.25}
_LEAST_PRESSURE = 0.3
_STROUHAL, _FASTEST_VORTICES, _DECREMENT = 0.25, 25.0, 0.3
_ROOF_SUCTION = 0.8  # 0.5 outside and 0.3 inside


def pressure(q10: float, height: float | Array) -> Array:
    return np.asarray(q10 * 2.5 * (height + 18) / (height + 60))


def dynamic_factor(top: float, heights: Array, xi: float) -> Array:
    """β = θ·(1 + ξ·τ), and at least 1."""
    pulsation = np.interp(heights, (10, 40, 100, 140), (0.36, 0.315, 0.25, 0.235))
    return np.maximum(_overall(top) * (1 + xi * pulsation), 1.0)


def _overall(top: float) -> float:
    return min(max(0.7 + 0.01 * (top - 30), 0.7), 1.0)


class Nv65(NamedTuple):
    settings: WindSettings

    @property
    def name(self) -> str:
        return "NV 65"

    @property
    def combinations(self) -> tuple[Combination, ...]:
        """BAEL takes 1.2 times the normal wind as W. With its 1.5, that covers the extreme wind."""
        return Combination(1.35, 1.0, 1.8), Combination(1.35, 1.5, 1.2), Combination(1.0, 0.0, 1.8)

    def gust(self, face: Face, heights: Array) -> Gust:
        given = self.settings
        site = given.ks or {"sheltered": 0.8, "exposed": _EXPOSED.get(str(given.zone), 1.35)}.get(str(given.site), 1.0)
        q10 = given.q10_kN_m2 or _Q10[str(given.zone)]
        static = np.maximum(pressure(q10, np.append(heights, face.height)) * site * given.delta, _LEAST_PRESSURE)
        # The chart for a dense concrete building lies under the line ξ = T.
        beta = dynamic_factor(face.height, heights, min(face.period, 2.5) if given.xi is None else given.xi)
        speed = face.width / (_STROUHAL * face.cross_period)
        resonates = speed <= _FASTEST_VORTICES and face.height >= 3 * face.width
        across = 0.8 * 0.2 * math.pi / _DECREMENT * speed**2 / 1630 * heights / face.height * resonates
        uplift = _ROOF_SUCTION * float(static[-1])
        return Gust(
            given.Ct * beta * static[:-1],
            across,
            float(beta.max()),
            EXTREME,
            float(static[-1]),
            uplift,
            speed,
            resonates,
        )
