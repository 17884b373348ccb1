"""Flexural, torsional and lateral-torsional buckling, and their interaction."""

import math
from typing import NamedTuple

from design.codes.ec3.sections import E, G, Resisting
from design.model.check import Check
from design.model.profiles import Profile

CURVES = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}


def reduction(slenderness: float, curve: str, plateau: float = 0.2, beta: float = 1.0) -> float:
    if slenderness <= plateau:
        return 1.0
    phi = 0.5 * (1 + CURVES[curve] * (slenderness - plateau) + beta * slenderness**2)
    return min(1 / (phi + math.sqrt(phi**2 - beta * slenderness**2)), 1 / slenderness**2, 1.0)


def _curves(p: Profile) -> str:
    """Table 6.2, about y then z. A hollow section that is not from the catalogue may be cold-formed."""
    if p.shape == "I":
        return "dd" if p.tf > 0.1 else "ab" if p.h / p.b > 1.2 and p.tf <= 0.0401 else "bc"
    return "bb" if p.shape == "angle" else "aa" if p.name.startswith("SHS") else "cc"


class Buckling(NamedTuple):
    """About y, then z."""

    slenderness: tuple[float, float]
    chi: tuple[float, float]


def flexural(section: Resisting, length_y: float, length_z: float) -> Buckling:
    """A channel, tee or angle also twists. Its two critical loads are joined by Dunkerley's sum, a lower bound."""
    p = section.profile
    critical = [math.pi**2 * E * axis.inertia / length**2 for axis, length in ((p.y, length_y), (p.z, length_z))]
    if offset := p.shear_centre_offset:
        longest, radius = max(length_y, length_z), (p.y.inertia + p.z.inertia) / p.area + offset**2
        twisting = (G * p.torsion + math.pi**2 * E * p.warping / longest**2) / radius
        coupled = int(p.shape == "tee")
        critical[coupled] = 1 / (1 / critical[coupled] + 1 / twisting)
        if p.shape == "angle":
            critical[1] = math.pi**2 * E * p.least_inertia / longest**2
    y, z = (math.sqrt(section.n / load) for load in critical)
    if p.shape == "angle":  # it is bolted through one leg (BB.1.2)
        z = max(z, 0.35 + 0.7 * z)
    return Buckling((y, z), (reduction(y, _curves(p)[0]), reduction(z, _curves(p)[1])))


def moment_shape(peak: float, quarter: float, middle: float, three_quarters: float) -> float:
    """C1, from the size of the moment at the quarter points of a stretch."""
    spread = math.sqrt(peak**2 + 4 * quarter**2 + 7 * middle**2 + 4 * three_quarters**2)
    return min(4 * peak / spread, 2.5) if spread else 1.0


def critical_moment(p: Profile, length: float, c1: float = 1.0, top_loaded: bool = False) -> float:
    """Between fork supports."""
    inertia = p.least_inertia
    euler, height = math.pi**2 * E * inertia / length**2, 0.46 * p.h / 2 * top_loaded
    return c1 * euler * (math.sqrt(p.warping / inertia + G * p.torsion / euler + height**2) - height)


def sheeting_moment(p: Profile, sheet_mm: float, depth_mm: float, width: float, span: float) -> float:
    """What sheets across the top flange, fixed in every rib, add to the critical moment.

    Their shear stiffness is that of EN 1993-1-3 10.1.1(10). A quarter of it counts, for a beam that is not straight.
    """
    stiffness = sheet_mm**1.5 * (50 + 10 * (1000 * span) ** (1 / 3)) * 1000 * width / depth_mm
    return 3 / 8 * stiffness / 4 * p.h


def lateral_reduction(section: Resisting, critical: float) -> float:
    """χLT: 6.3.2.3 for an I, and the general case on curve d for other open sections."""
    p, slenderness = section.profile, math.sqrt(section.my / critical)
    if p.shape == "I":
        return reduction(slenderness, "b" if p.h / p.b <= 2 else "c", 0.4, 0.75)
    return reduction(slenderness, "d", 0.4 if p.is_closed else 0.2)


def lateral_torsional(section: Resisting, moment: float, length: float, critical: float, gamma: float) -> Check:
    chi = lateral_reduction(section, critical)
    values = {"L_m": length, "Mcr_kNm": critical, "chi_LT": chi, "MRk_kNm": section.my}
    limit = chi * section.my / gamma
    return Check("Lateral-torsional buckling", "EN 1993-1-1 6.3.2", "MEd ≤ χLT·W·fy/γM1", values, moment, limit, "kN·m")


def beam_column(
    section: Resisting, buckling: Buckling, chi_lt: float, n: float, my: float, mz: float, gamma: float
) -> list[Check]:
    """Expressions 6.61 and 6.62, by annex B. The moments are the equivalent even ones, Cm·M."""
    (slender_y, slender_z), plastic = (min(value, 1.0) for value in buckling.slenderness), section.grade <= 2
    ny, nz = (gamma * n / (chi * section.n) for chi in buckling.chi)
    bent_y, bent_z = gamma * my / (chi_lt * section.my), gamma * mz / section.mz
    kyy = 1 + ny * (max(slender_y - 0.2, 0.0) if plastic else 0.6 * slender_y)
    growth = slender_z - 0.2 if section.profile.is_closed else 2 * slender_z - 0.6
    kzz = 1 + nz * (max(growth, 0.0) if plastic else 0.6 * slender_z)
    kyz = 0.6 * kzz if plastic else kzz
    kzy = (0.6 if plastic else 0.8) * kyy if section.profile.is_closed else 1.0
    ratios = ny + kyy * bent_y + kyz * bent_z, nz + kzy * bent_y + kzz * bent_z
    return [
        Check(
            f"Buckling about {axis}",
            "EN 1993-1-1 6.3.3",
            f"NEd/(χ{axis}·NRd) + k{axis}y·My/(χLT·MyRd) + k{axis}z·Mz/MzRd ≤ 1",
            {"NEd_kN": n, "My_kNm": my, "Mz_kNm": mz, "lambda": slender, "chi": chi, "chi_LT": chi_lt},
            ratio,
            1.0,
            "",
        )
        for axis, ratio, slender, chi in zip("yz", ratios, *buckling, strict=True)
    ]
