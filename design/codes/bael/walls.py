"""Concrete walls under vertical load (DTU 23.1)."""

import math

from design.codes.bael.columns import buckling_factor
from design.codes.bael.materials import Strengths
from design.model.check import Check

SLENDERNESS_LIMIT = 80.0


def compression(t: float, free_length: float, nu: float, steel: float, strengths: Strengths, early: bool) -> Check:
    """Per metre of wall."""
    slenderness = free_length * math.sqrt(12) / t
    alpha, reduced = buckling_factor(slenderness, early), max(t - 0.02, 0.0)
    limit = alpha * (reduced * strengths.fc28 / (0.9 * strengths.gamma_b) + steel * 1e-4 * strengths.fsu) * 1000
    values = {"slenderness": slenderness, "alpha": alpha, "Br_m2": reduced, "A_cm2": steel}
    formula = "Nu ≤ α·(Br·fc28/(0.9·γb) + A·fe/γs)"
    return Check("Compression with buckling", "DTU 23.1", formula, values, nu, limit, "kN/m")


def least_steel(t: float, use: float, vertical: float, strengths: Strengths) -> tuple[float, float]:
    """Vertical and horizontal, in cm²/m for both faces. Every wall is taken as an edge wall."""
    least = max(0.001, 0.0015 * 400 * 1.4 / strengths.fe * (3 * min(use, 1.0) - 1)) * t * 1e4
    return least, max(0.001 * t * 1e4, 2 * least / 3, vertical / 4)
