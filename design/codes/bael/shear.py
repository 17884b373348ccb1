"""Shear in beams and slabs, supports, torsion and punching."""

import math

from design.codes.bael.materials import Strengths
from design.codes.interface import Punch, PunchingLinks, Torsion
from design.model.check import Check
from design.model.settings import Cracking


def web_shear(bw: float, d: float, vu: float, strengths: Strengths, cracking: Cracking) -> Check:
    share, most = (0.20, 5.0) if cracking == "minor" else (0.15, 4.0)
    limit = min(share * strengths.fc28 / strengths.gamma_b, most)
    formula = f"Vu/(bw·d) ≤ min({share}·fc28/γb, {most:g})"
    values = {"Vu_kN": vu, "bw_m": bw, "d_m": d}
    return Check("Shear stress", "BAEL A.5.1,21", formula, values, vu / 1000 / (bw * d), limit, "MPa")


def _k(cracking: Cracking, joint: bool) -> float:
    """How much of the concrete's share counts."""
    return 0.0 if joint or cracking == "very_harmful" else 1.0


def link_area(bw: float, d: float, vu: float, links: Strengths, cracking: Cracking, joint: bool = False) -> float:
    """Vertical links in cm² per metre, the minimum included (A.5.1,22 and 23)."""
    concrete = 0.3 * _k(cracking, joint) * min(links.ft28, 3.3)
    needed = (vu / 1000 / (bw * d) - concrete) / (0.9 * links.fe / links.gamma_s)
    return max(needed, 0.4 / links.fe) * bw * 1e4


def links(
    bw: float, d: float, vu: float, provided: float, strengths: Strengths, cracking: Cracking, joint: bool
) -> Check:
    needed = link_area(bw, d, vu, strengths, cracking, joint)
    formula = "At/st ≥ bw·max((τu − 0.3·k·ft28)/(0.9·fe/γs), 0.4/fe)"
    values = {"Vu_kN": vu, "bw_m": bw, "d_m": d, "fe_MPa": strengths.fe}
    values |= {"ft28_MPa": min(strengths.ft28, 3.3), "k": _k(cracking, joint)}
    return Check("Links", "BAEL A.5.1,23", formula, values, needed, provided, "cm²/m", detailing=True)


def link_spacing_limit(d: float) -> float:
    return min(0.9 * d, 0.40)


def link_diameter_limit(bw: float, h: float, main_mm: float) -> float:
    return min(h / 35 * 1000, bw / 10 * 1000, main_mm)


def end_strut(bw: float, d: float, bearing: float, vu: float, strengths: Strengths) -> Check:
    a = min(bearing, 0.9 * d)
    limit = 0.4 * a * bw * strengths.fc28 / strengths.gamma_b * 1000
    return Check("End strut", "BAEL A.5.1,313", "Vu ≤ 0.267·a·bw·fc28", {"a_m": a, "bw_m": bw}, vu, limit, "kN")


def support_steel(d: float, vu: float, hogging: float, strengths: Strengths) -> float:
    """Bottom steel to anchor past the face of a support (A.5.1,312 and 321)."""
    return max(vu - hogging / (0.9 * d), 0.0) / strengths.fsu * 10


def slab_shear(d: float, vu: float, strengths: Strengths) -> Check:
    """A slab with no links, for `vu` per metre."""
    limit = 0.07 * strengths.fc28 / strengths.gamma_b
    values = {"Vu_kN_m": vu, "d_m": d}
    return Check("Shear stress", "BAEL A.5.2,2", "Vu/d ≤ 0.07·fc28/γb", values, vu / 1000 / d, limit, "MPa")


def punching(perimeter: float, h: float, load: float, strengths: Strengths) -> Check:
    """`perimeter` is taken at mid-depth."""
    limit = 0.045 * perimeter * h * strengths.fc28 / strengths.gamma_b * 1000
    values = {"uc_m": perimeter, "h_m": h}
    return Check("Punching", "BAEL A.5.2,42", "Qu ≤ 0.045·uc·h·fc28/γb", values, load, limit, "kN")


def torsion(
    b: float, h: float, d: float, vu: float, tu: float, bars: Strengths, links: Strengths, cracking: Cracking
) -> Torsion:
    """A solid section, as a tube whose wall is a sixth of its width (A.5.4)."""
    wall = min(b, h) / 6
    inside, girth = (b - wall) * (h - wall), 2 * (b + h - 2 * wall)
    twist, web = tu / 1000 / (2 * inside * wall), web_shear(b, d, vu, bars, cracking)
    values = {"Tu_kNm": tu, "Omega_m2": inside, "e_m": wall, "tau_t_MPa": twist, "tau_v_MPa": web.demand}
    stress = math.hypot(twist, web.demand)
    check = Check("Torsion with shear", "BAEL A.5.4", "√(τt² + τv²) ≤ τlim", values, stress, web.limit, "MPa")
    flow = tu / (2 * inside) * 10
    return Torsion(check, flow / links.fsu, flow * girth / bars.fsu)


def bond(d: float, vu: float, girth: float, strengths: Strengths) -> Check:
    """The drag on tension bars whose perimeters add up to `girth`."""
    stress, values = vu / 1000 / (0.9 * d * girth), {"Vu_kN": vu, "d_m": d, "u_m": girth}
    return Check("Bond", "BAEL A.6.1,3", "Vu/(0.9·d·Σu) ≤ 1.5·ft28", values, stress, 1.5 * strengths.ft28, "MPa")


def punching_links(punch: Punch, h: float, d: float, strengths: Strengths, links: Strengths) -> PunchingLinks:
    """As for a web, out to the perimeter that needs none. Portance lets links no more than double the resistance."""
    perimeter, load = (punch.face + 4 * h) * punch.share(h / 2), punch.load(h)
    alone, web = punching(perimeter, h, load, strengths), web_shear(perimeter, d, load, strengths, "minor")
    limit = min(2 * alone.limit, load / max(web.ratio, 1e-9) * min(10 * h / 3, 1.0))
    formula = "Qu ≤ min(2·0.045·uc·h·fc28/γb, uc·d·τlim·min(10·h/3, 1))"
    check = Check("Punching with links", "BAEL A.5.2,3 and 43", formula, alone.values, load, limit, "kN")
    # One that fails when whole is not measured against the slab's edges.
    reaches = (h / 2 + step * d / 4 for step in range(1, 40))
    reaches = (r for r in reaches if punching(punch.face + 8 * r, h, load, strengths).holds)
    reach = next(
        (r for r in reaches if punching((punch.face + 8 * r) * punch.share(r), h, load, strengths).holds), 10 * d
    )
    return PunchingLinks((check,), reach, link_area(perimeter, d, load, links, "minor", joint=True))
