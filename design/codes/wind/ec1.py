"""EN 1991-1-4 at its recommended values, and RNV 2013, which follows it with its own pressures."""

import math
from typing import NamedTuple

import numpy as np

from design.codes.wind.interface import Face, Gust
from design.model.lateral_settings import WindSettings
from design.model.plan import Array
from design.model.sway import Combination

AIR_KG_M3 = 1.25
# The roughness length, and the least height.
TERRAINS = {"0": (0.003, 1.0), "I": (0.01, 1.0), "II": (0.05, 2.0), "III": (0.3, 5.0), "IV": (1.0, 10.0)}
_RNV_PRESSURE = {"I": 0.375, "II": 0.435, "III": 0.5, "IV": 0.575}
_DECREMENT, _STROUHAL, _LIFT = 0.10, 0.12, 1.1
_FRICTION = 0.02
_ROOF_SUCTION = 0.9  # 0.7 outside and 0.2 inside


class Profile(NamedTuple):
    """The wind over a site."""

    vb: float
    terrain: str
    orography: float = 1.0

    def _log(self, z: float | Array) -> Array:
        roughness, lowest = TERRAINS[self.terrain]
        return np.log(np.clip(z, lowest, 200.0) / roughness)

    def mean(self, z: float | Array) -> Array:
        return 0.19 * (TERRAINS[self.terrain][0] / 0.05) ** 0.07 * self._log(z) * self.orography * self.vb

    def turbulence(self, z: float | Array) -> Array:
        return 1 / (self.orography * self._log(z))

    def peak_pressure(self, z: float | Array) -> Array:
        return (1 + 7 * self.turbulence(z)) * AIR_KG_M3 * self.mean(z) ** 2 / 2000


def structural_factor(profile: Profile, face: Face) -> float:
    """cs·cd by annex B, with no aerodynamic damping. It is 1 under 15 m, and at least 0.85."""
    if face.height < 15:
        return 1.0
    roughness, lowest = TERRAINS[profile.terrain]
    z, frequency = max(0.6 * face.height, lowest), 1 / face.period
    scale, gusty = 300 * (z / 200) ** (0.67 + 0.05 * math.log(roughness)), float(profile.turbulence(z))
    background = 1 / (1 + 0.9 * ((face.width + face.height) / scale) ** 0.63)
    reduced = frequency * scale / float(profile.mean(z))
    resonance = math.pi**2 / (2 * _DECREMENT) * 6.8 * reduced / (1 + 10.2 * reduced) ** (5 / 3)
    for eta in (4.6 * side * reduced / scale for side in (face.height, face.width)):
        resonance *= 1 / eta - (1 - math.exp(-2 * eta)) / (2 * eta**2)
    root = math.sqrt(2 * math.log(600 * max(frequency * math.sqrt(resonance / (background + resonance)), 0.08)))
    peak = max(root + 0.6 / root, 3.0)
    return max((1 + 2 * peak * gusty * math.sqrt(background + resonance)) / (1 + 7 * gusty), 0.85)


def _shedding(face: Face, heights: Array) -> Array:
    """The inertia of a resonant sway, by annex E.1.5.2, for a cantilever whose mode is a parabola."""
    scruton = 2 * _DECREMENT * face.mass_per_m * 1000 / (AIR_KG_M3 * face.width**2)
    amplitude = face.width * 0.13 * 0.6 * _LIFT / (_STROUHAL**2 * scruton)
    return (
        face.mass_per_m * (2 * math.pi / face.cross_period) ** 2 * amplitude * (heights / face.height) ** 2 / face.width
    )


class Ec1(NamedTuple):
    settings: WindSettings

    @property
    def name(self) -> str:
        return "RNV 2013" if self.settings.code == "rnv2013" else "EN 1991-1-4"

    @property
    def combinations(self) -> tuple[Combination, ...]:
        return Combination(1.35, 1.05, 1.5), Combination(1.35, 1.5, 0.9), Combination(1.0, 0.0, 1.5)

    def gust(self, face: Face, heights: Array) -> Gust:
        given, algerian, slender = self.settings, self.settings.code == "rnv2013", face.height / face.depth
        vb = given.vb_m_s or math.sqrt(2000 * _RNV_PRESSURE[str(given.zone)] / AIR_KG_M3)
        profile = Profile(vb, str(given.terrain), given.orography)
        # The windward face takes the pressure at its width low down, and at its top high up (7.2.2).
        reference = np.where(heights > face.height - face.width, face.height, np.maximum(heights, face.width))
        front = profile.peak_pressure(np.where(heights <= face.width, min(face.width, face.height), reference))
        top = float(profile.peak_pressure(face.height))
        windward, leeward, together = (
            (0.8, 0.3, 1.0)
            if algerian
            else (
                float(np.interp(slender, (0.25, 1, 5), row))
                for row in ((0.7, 0.8, 0.8), (0.3, 0.5, 0.7), (0.85, 0.85, 1))
            )
        )
        rubbed = max(face.depth - min(2 * face.width, 4 * face.height), 0.0) * (2 / face.width + 1 / face.height)
        factor, speed = structural_factor(profile, face), face.width / (_STROUHAL * face.cross_period)
        drag = factor * together * (windward * front + leeward * top) + _FRICTION * rubbed * top
        resonates = face.height > 6 * face.width and speed <= 1.25 * float(profile.mean(face.height))
        return Gust(drag, _shedding(face, heights) * resonates, factor, 1.5, top, _ROOF_SUCTION * top, speed, resonates)
