"""Strengths, moduli, bond and cover."""

import math
from functools import cache
from typing import NamedTuple

from design.codes.mechanics import Law, yield_depth
from design.model.settings import Cracking, Exposure

MODULAR_RATIO = 15.0
_RIBBED_CRACK_FACTOR = 1.6
_RIBBED_BOND_FACTOR = 1.5

# The code's least cover when sheltered is 1 cm; 2 cm is what a site can hold.
_COVER_BY_EXPOSURE: dict[Exposure, float] = {"sheltered": 0.02, "exposed": 0.03, "buried": 0.04, "aggressive": 0.05}
# Minutes of fire: cover to the outer bar of slabs, and of beams and columns. Unconfirmed.
_COVER_BY_FIRE = {0: (0.0, 0.0), 30: (0.01, 0.015), 60: (0.015, 0.025), 90: (0.025, 0.03), 120: (0.035, 0.04)}


class Strengths(NamedTuple):
    fc28: float
    fe: float
    gamma_b: float = 1.5
    gamma_s: float = 1.15

    @property
    def ft28(self) -> float:
        return 0.6 + 0.06 * self.fc28

    @property
    def fbu(self) -> float:
        return 0.85 * self.fc28 / self.gamma_b

    @property
    def fsu(self) -> float:
        return self.fe / self.gamma_s

    @property
    def law(self) -> Law:
        return _law(self)

    @property
    def short_term_modulus(self) -> float:
        return 11_000 * math.cbrt(self.fc28)

    @property
    def long_term_modulus(self) -> float:
        return 3_700 * math.cbrt(self.fc28)


@cache
def _law(strengths: Strengths) -> Law:
    return Law(strengths.fbu, strengths.fsu, yield_depth(strengths.fsu), 0.010)


def steel_stress_limit(strengths: Strengths, cracking: Cracking) -> float:
    """The limit in service, as revised in 1999 (A.4.5,32 to 34)."""
    if cracking == "minor":
        return strengths.fe
    by_bond = 110 * math.sqrt(_RIBBED_CRACK_FACTOR * strengths.ft28)
    harmful = min(2 * strengths.fe / 3, max(0.5 * strengths.fe, by_bond))
    return harmful if cracking == "harmful" else 0.8 * harmful


def bond_strength(strengths: Strengths) -> float:
    return 0.6 * _RIBBED_BOND_FACTOR**2 * strengths.ft28


def anchorage_length(diameter_mm: float, strengths: Strengths) -> float:
    """Straight length that develops a ribbed bar (A.6.1,22)."""
    return diameter_mm / 1000 * strengths.fe / (4 * bond_strength(strengths))


def cover(kind: str, exposure: Exposure, fire_minutes: int) -> float:
    """Cover to the outermost bar (A.7.1), raised where the fire rating asks for more."""
    by_fire = 0.0 if kind == "footing" else _COVER_BY_FIRE[fire_minutes][kind != "slab"]
    return max(_COVER_BY_EXPOSURE[exposure], by_fire)
