"""Strengths, moduli, bond and cover."""

from typing import NamedTuple

from design.codes.mechanics import STEEL_MODULUS, Law
from design.model.settings import Exposure

# Nominal cover for structural class S4 with 10 mm of deviation: XC1, XC4, XC2 on blinding, XS2.
_COVER_BY_EXPOSURE: dict[Exposure, float] = {"sheltered": 0.025, "exposed": 0.04, "buried": 0.04, "aggressive": 0.05}
# Minutes of fire: cover to the outer bar of slabs, and of beams and columns, after EN 1992-1-2's axis distances.
_COVER_BY_FIRE = {0: (0.0, 0.0), 30: (0.01, 0.015), 60: (0.015, 0.025), 90: (0.025, 0.03), 120: (0.035, 0.045)}


class Grades(NamedTuple):
    fck: float
    fyk: float
    alpha_cc: float = 1.0
    gamma_c: float = 1.5
    gamma_s: float = 1.15

    @property
    def fcd(self) -> float:
        return self.alpha_cc * self.fck / self.gamma_c

    @property
    def fyd(self) -> float:
        return self.fyk / self.gamma_s

    @property
    def fctm(self) -> float:
        return float(0.3 * self.fck ** (2 / 3))

    @property
    def ecm(self) -> float:
        return float(22_000 * ((self.fck + 8) / 10) ** 0.3)

    @property
    def cracked_strength(self) -> float:
        """ν·fcd, for a strut across cracks (6.6N)."""
        return 0.6 * (1 - self.fck / 250) * self.fcd

    @property
    def fbd(self) -> float:
        """In good bond conditions (8.4.2)."""
        return 2.25 * 0.7 * self.fctm / self.gamma_c

    @property
    def law(self) -> Law:
        """x/d stops at 0.45, which keeps a section ductile with no redistribution (5.5)."""
        return Law(self.fcd, self.fyd, 0.45, 1.0)

    def modular_ratio(self, creep: float) -> float:
        return STEEL_MODULUS * (1 + creep) / self.ecm


def anchorage_length(diameter_mm: float, grades: Grades) -> float:
    """The basic length for a bar at its design strength (8.4.3)."""
    return diameter_mm / 4000 * grades.fyd / grades.fbd


def cover(kind: str, exposure: Exposure, fire_minutes: int) -> float:
    by_fire = 0.0 if kind == "footing" else _COVER_BY_FIRE[fire_minutes][kind != "slab"]
    return max(_COVER_BY_EXPOSURE[exposure], by_fire)
