"""Imperfections and second order in columns (5.2, 5.8), and walls (9.6, 12.6.5)."""

import math

from design.codes.ec2.materials import Grades
from design.codes.interface import Eccentricity
from design.codes.mechanics import Strut, curvature_offset
from design.model.check import Check

WALL_SLENDERNESS_LIMIT = 86.0


def eccentricity(strut: Strut, grades: Grades, creep: float) -> Eccentricity:
    """By nominal curvature. The slenderness limit takes C = 0.7, whatever the end moments."""
    effective_creep, squash = creep * strut.lasting / 1.4, strut.area * grades.fcd * 1000
    steel = strut.steel * grades.fyd / 10 / squash
    stocky = 20 / (1 + 0.2 * effective_creep) * math.sqrt(1 + 2 * steel) * 0.7 / math.sqrt(strut.nu / squash)
    factor = max(1 + (0.35 + grades.fck / 200 - strut.slenderness / 150) * effective_creep, 1.0)
    second = curvature_offset(strut, grades.law, factor) if strut.slenderness > stocky else 0.0
    return Eccentricity(strut.free_length / 400, second, "EN 1992 5.8.8", max(strut.side / 30, 0.02))


def wall_compression(t: float, free_length: float, nu: float, grades: Grades) -> Check:
    """Per metre, as lightly reinforced concrete: the bars are not counted."""
    offset = max(t / 30, 0.02) + free_length / 400
    factor = max(min(1.14 * (1 - 2 * offset / t) - 0.02 * free_length / t, 1 - 2 * offset / t), 0.0)
    limit = factor * t * 0.8 * grades.fck / grades.gamma_c * 1000
    values = {"slenderness": free_length * math.sqrt(12) / t, "Phi": factor, "e_m": offset, "t_m": t}
    return Check("Compression with buckling", "EN 1992 12.6.5.2", "NEd ≤ Φ·t·fcd,pl", values, nu, limit, "kN/m")
