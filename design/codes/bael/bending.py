"""Rectangular and T sections in simple bending, at the ultimate limit state and in service."""

from design.codes import mechanics
from design.codes.bael.materials import MODULAR_RATIO, Strengths, steel_stress_limit
from design.model.check import Check
from design.model.section import Section
from design.model.settings import Cracking


def required_steel(section: Section, mu: float, strengths: Strengths) -> tuple[float, float]:
    """Tension and compression steel for an ultimate moment (A.4.3)."""
    return mechanics.required_steel(section, mu, strengths.law)


def bending(section: Section, mu: float, steel: float, compression_steel: float, strengths: Strengths) -> Check:
    """The ultimate moment against what the bars provided resist."""
    return mechanics.bending(section, mu, steel, compression_steel, strengths.law, "BAEL A.4.3", "Mu ≤ As·fsu·z")


def minimum_steel(section: Section, strengths: Strengths) -> float:
    """Steel that carries the cracking moment (A.4.2): 0.23 b d ft28 / fe in a rectangle."""
    if section.b <= section.bw:
        return 0.23 * section.b * section.d * strengths.ft28 / strengths.fe * 1e4
    _, centroid, inertia = section.gross()
    return inertia / (0.81 * section.h * (section.h - centroid)) * strengths.ft28 / strengths.fe * 1e4


def service_state(section: Section, moment: float, steel: float, compression_steel: float = 0.0) -> mechanics.Cracked:
    """With n = 15 (A.4.5,1)."""
    return mechanics.cracked(section, moment, steel, compression_steel, MODULAR_RATIO)


def service_stresses(
    section: Section, moment: float, steel: float, compression_steel: float, strengths: Strengths, cracking: Cracking
) -> tuple[Check, ...]:
    """Concrete stress, and steel stress where cracking is harmful."""
    y, inertia, concrete, bars = service_state(section, moment, steel, compression_steel)
    values = {"Mser_kNm": moment, "As_cm2": steel, "y_m": y, "I_m4": inertia}
    formula = "Mser·y/I ≤ 0.6·fc28"
    checks = (Check("Concrete stress", "BAEL A.4.5,2", formula, values, concrete, 0.6 * strengths.fc28, "MPa"),)
    if cracking == "minor":
        return checks
    limit = steel_stress_limit(strengths, cracking)
    return *checks, Check("Steel stress", "BAEL A.4.5,3", "15·Mser·(d − y)/I ≤ ξ", values, bars, limit, "MPa")


def flange_overhang(span: float, clear_distance: float) -> float:
    """Width of slab that works with a rib, on one side (A.4.1,3)."""
    return max(min(span / 10, clear_distance / 2), 0.0)
