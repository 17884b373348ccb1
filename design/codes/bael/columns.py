"""Columns: centred compression (B.8.4), second order (A.4.3,5), and their least steel (A.8.1)."""

import math

from design.codes.bael.materials import Strengths
from design.codes.interface import ColumnShape, Eccentricity
from design.codes.mechanics import Strut, curvature_offset
from design.model.check import Check

SLENDERNESS_LIMIT = 70.0
MOST_STEEL = 0.05


def buckling_factor(slenderness: float, loaded_before_90_days: bool) -> float:
    alpha = 0.85 / (1 + 0.2 * (slenderness / 35) ** 2) if slenderness <= 50 else 0.6 * (50 / slenderness) ** 2
    return alpha / 1.1 if loaded_before_90_days else alpha


def _reduced_area(shape: ColumnShape) -> float:
    return (shape.a - 0.02) * (shape.b - 0.02) * (math.pi / 4 if shape.round else 1.0)


def required_steel(shape: ColumnShape, slenderness: float, nu: float, strengths: Strengths, early: bool) -> float:
    """Steel for the load, and at least 4 cm² per metre of perimeter and 0.2 % of the section."""
    concrete = _reduced_area(shape) * strengths.fc28 / (0.9 * strengths.gamma_b)
    needed = (nu / 1000 / buckling_factor(slenderness, early) - concrete) / strengths.fsu * 1e4
    return max(needed, 4 * shape.perimeter, 0.002 * shape.area * 1e4)


def compression(
    shape: ColumnShape, slenderness: float, nu: float, steel: float, strengths: Strengths, early: bool
) -> Check:
    """Steel past 5 % of the section is not counted."""
    alpha, reduced = buckling_factor(slenderness, early), _reduced_area(shape)
    counted = min(steel, MOST_STEEL * shape.area * 1e4)
    limit = alpha * (reduced * strengths.fc28 / (0.9 * strengths.gamma_b) + counted * 1e-4 * strengths.fsu) * 1000
    values = {"slenderness": slenderness, "alpha": alpha, "Br_m2": reduced, "A_cm2": counted}
    formula = "Nu ≤ α·(Br·fc28/(0.9·γb) + A·fe/γs)"
    return Check("Compression with buckling", "BAEL B.8.4,1", formula, values, nu, limit, "kN")


def bars_counted(shape: ColumnShape, slenderness: float, bars: int, on_faces: int) -> int:
    """Past a slenderness of 35, only the bars that best stiffen the plane of buckling: the corners of a square."""
    if slenderness <= 35 or shape.round:
        return bars
    return 4 if 0.9 < shape.a / shape.b < 1.1 else on_faces


def bar_spacing_limit(shape: ColumnShape) -> float:
    return min(min(shape.a, shape.b) + 0.10, 0.40)


def tie_spacing_limit(shape: ColumnShape, main_mm: float) -> float:
    return min(15 * main_mm / 1000, bar_spacing_limit(shape))


def eccentricity(strut: Strut, strengths: Strengths) -> Eccentricity:
    """Past the range of the simple rule, the column is bent to the curvature at which its bars yield."""
    accidental = max(0.02, strut.length / 250)
    first = strut.moment / strut.nu + accidental
    if strut.free_length / strut.side < max(15, 20 * first / strut.side):
        second = 3 * strut.free_length**2 * (2 + 2 * strut.lasting) / (1e4 * strut.side)
        return Eccentricity(accidental, second, "BAEL A.4.3,5")
    return Eccentricity(accidental, curvature_offset(strut, strengths.law, 1 + 0.5 * strut.lasting), "BAEL A.4.4")
