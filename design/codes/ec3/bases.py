"""A column's base plate and its four anchors (EN 1993-1-8 6.2.5 and 6.2.8)."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from design.model.bars import STEEL_KG_M3
from design.model.check import Check
from design.model.profiles import Profile

THICKNESSES_MM = (12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 100)
ANCHORS_MM2 = {16: 157, 20: 245, 24: 353, 30: 561, 36: 817, 42: 1120, 48: 1470, 56: 2030, 64: 2680}
_FUB, _FYB, _GAMMA_M2 = 800.0, 640.0, 1.25  # class 8.8
_FRICTION = 0.2
_EMBEDDED = 25  # diameters


class BaseLoad(NamedTuple):
    """Compression is positive. The moments are about the section's y and z."""

    n: float
    my: float
    mz: float
    shear: float


@lru_cache(maxsize=4096)
def _bearing_area(profile: Profile, reach: float) -> float:
    return profile.outline.simplify(0.004).buffer(reach, join_style="mitre").area


class BasePlate(NamedTuple):
    """It stands out from the section by `outstand` all round, and its anchors are halfway across that."""

    profile: Profile
    fy: float
    outstand: float
    thickness_mm: int
    anchor_mm: int

    @property
    def sides(self) -> tuple[float, float]:
        return self.profile.h + 2 * self.outstand, self.profile.b + 2 * self.outstand

    @property
    def kg(self) -> float:
        anchors = math.pi * (self.anchor_mm / 1000) ** 3 * (_EMBEDDED + 5)
        return (math.prod(self.sides) * self.thickness_mm / 1000 + anchors) * STEEL_KG_M3

    def side_forces(self, load: BaseLoad) -> tuple[float, float]:
        """The most that half of the plate presses on the concrete, and the most that one anchor pulls."""
        couple = load.my / (self.profile.h + self.outstand / 2) + load.mz / (self.profile.b + self.outstand / 2)
        return max(load.n / 2 + couple, 0.0), max(couple - load.n / 2, 0.0) / 2

    def anchors(self, loads: Sequence[BaseLoad]) -> Check:
        area = ANCHORS_MM2[self.anchor_mm] / 1000
        pull, cut = 0.85 * 0.9 * _FUB * area / _GAMMA_M2, (0.44 - 0.0003 * _FYB) * _FUB * area / _GAMMA_M2
        forces = [(self.side_forces(n)[1], max(n.shear - _FRICTION * max(n.n, 0.0), 0.0) / 4) for n in loads]
        ratio, tension, shear = max((max(t / pull, v / cut + t / (1.4 * pull)), t, v) for t, v in forces)
        values = {"Ft_kN": tension, "Fv_kN": shear, "FtRd_kN": pull, "FvRd_kN": cut, "d_mm": self.anchor_mm}
        return Check("Anchors", "EN 1993-1-8 6.2.2, table 3.4", "Fv/FvRd + Ft/(1.4·FtRd) ≤ 1", values, ratio, 1.0, "")

    def checks(self, loads: Sequence[BaseLoad], fcd: float, gamma: float) -> list[Check]:
        """The concrete bears 2/3 of its strength, with nothing for the spread of the load."""
        t, fjd, fy = self.thickness_mm / 1000, 2 / 3 * fcd, self.fy - 20 * (self.thickness_mm > 40)
        reach = t * math.sqrt(fy / (3 * fjd * gamma))
        area = _bearing_area(self.profile, min(reach, self.outstand))
        pressed, pulled = (max(forces) for forces in zip(*map(self.side_forces, loads), strict=True))
        values = {"t_mm": self.thickness_mm, "c_m": reach, "Aeff_m2": area, "fjd_MPa": fjd}
        bent, strength = 2 * pulled * self.outstand / 2, 1000 * fy * min(self.sides) * t * t / 6 / gamma
        return [
            Check(
                "Base plate", "EN 1993-1-8 6.2.5", "N + 2·M/z ≤ fjd·Aeff", values, 2 * pressed, 1000 * fjd * area, "kN"
            ),
            Check("Base plate in uplift", "EN 1993-1-8 6.2.6.11", "ΣFt·m ≤ b·t²·fy/6", values, bent, strength, "kN·m"),
        ]
