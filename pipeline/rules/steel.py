"""Steel and composite members, to EN 1993 and EN 1994."""

import math
from typing import Annotated, Literal

from pydantic import Field

from design.codes.ec3 import buckling
from design.codes.ec3.sections import resisting
from design.codes.ec4.beams import Composite, degree_check
from design.codes.ec4.columns import Encased
from design.codes.ec4.slabs import Hardened
from design.codes.ec4.studs import Ribs, Stud
from design.model.errors import InputError
from design.model.rolled import catalogue
from design.model.steel_settings import Grade, ProfileName
from pipeline.rules.inputs import Amount, Answer, Concrete, Positive, Size, Steel, verdict

Millimetres = Annotated[float, Field(ge=10, le=3000)]
Modulus = Annotated[float, Field(ge=1000, le=250_000)]
Gamma = Annotated[float, Field(ge=1, le=1.5)]
_GAMMA_C = 1.5


def _open(profile: str) -> None:
    if catalogue()[profile].shape != "I":
        raise InputError(f"{profile} is not an IPE or HE section, which this rule needs.")


def ec3_section(profile: ProfileName, fy_MPa: Grade = 275, NEd_kN: Amount = 0, gamma_M0: Gamma = 1) -> Answer:
    """A catalogue section's properties, and its class and resistances in bending under an axial force."""
    p = catalogue()[profile]
    section = resisting(p, fy_MPa, NEd_kN)
    answer = {"kg_m": p.kg_m, "A_cm2": p.area * 1e4, "It_cm4": p.torsion * 1e8, "Iw_cm6": p.warping * 1e12}
    for name, axis in (("y", p.y), ("z", p.z)):
        answer |= {f"I{name}_cm4": axis.inertia * 1e8, f"Wpl_{name}_cm3": axis.plastic * 1e6}
    resists = {"MyRd_kNm": section.my, "MzRd_kNm": section.mz, "VRd_kN": section.shear()}
    return {**answer, "class": section.grade, **{name: value / gamma_M0 for name, value in resists.items()}}


def ec3_buckling(profile: ProfileName, fy_MPa: Grade, Lcr_y_m: Size, Lcr_z_m: Size, gamma_M1: Gamma = 1) -> Answer:
    """The buckling resistance of a strut."""
    p = catalogue()[profile]
    section = resisting(p, fy_MPa, 1000 * fy_MPa * p.area)
    (slender_y, slender_z), (chi_y, chi_z) = buckling.flexural(section, Lcr_y_m, Lcr_z_m)
    answer = {"class": section.grade, "slenderness_y": slender_y, "slenderness_z": slender_z}
    return {**answer, "chi_y": chi_y, "chi_z": chi_z, "NbRd_kN": min(chi_y, chi_z) * section.n / gamma_M1}


def ec3_ltb(
    profile: ProfileName,
    fy_MPa: Grade,
    length_m: Size,
    C1: Annotated[float, Field(ge=1, le=3)] = 1,
    top_loaded: bool = False,
    gamma_M1: Gamma = 1,
) -> Answer:
    """Lateral-torsional buckling between two restraints."""
    section = resisting(catalogue()[profile], fy_MPa)
    critical = buckling.critical_moment(section.profile, length_m, C1, top_loaded)
    chi = buckling.lateral_reduction(section, critical)
    return {"Mcr_kNm": critical, "chi_LT": chi, "MbRd_kNm": chi * section.my / gamma_M1}


def ec4_deck(
    span_m: Size,
    dp_mm: Millimetres,
    Ap_mm2_per_m: Positive,
    fyp_MPa: Steel,
    fck_MPa: Concrete,
    m_MPa: Positive,
    k_MPa: Annotated[float, Field(ge=-0.5, le=1)],
    gamma_ap: Gamma = 1,
    hc_mm: Millimetres | None = None,
) -> Answer:
    """A hardened slab under an even load: bending, and longitudinal shear by m-k. hc_mm is the depth over the ribs."""
    slab = Hardened(dp_mm / 1000, (hc_mm or dp_mm) / 1000, Ap_mm2_per_m * 1e-6, fyp_MPa / gamma_ap, fck_MPa / _GAMMA_C)
    return {
        "x_mm": slab.full_force / (0.85 * slab.fcd),
        "MRd_kNm_per_m": float(slab.moment(math.inf)),
        "VlRd_kN_per_m": slab.bond_shear(m_MPa, k_MPa, span_m / 4),
    }


def ec4_stud(
    d_mm: Annotated[float, Field(ge=16, le=25)],
    hsc_mm: Millimetres,
    fu_MPa: Steel,
    fck_MPa: Concrete,
    Ecm_MPa: Modulus,
    hp_mm: Millimetres | None = None,
    b0_mm: Millimetres | None = None,
    per_rib: Literal[1, 2] = 1,
    sheet_mm: Positive = 1,
    across: bool = True,
) -> Answer:
    """One headed stud: in a solid slab, or in ribs hp_mm deep and b0_mm wide. It passes if it is tall enough."""
    if (hp_mm is None) != (b0_mm is None) or hsc_mm < 3 * d_mm:
        raise InputError("A stud needs hsc_mm of 3 diameters or more, and ribs need both hp_mm and b0_mm.")
    stud, ribs = Stud(d_mm, hsc_mm, fu_MPa), Ribs(hp_mm, b0_mm, sheet_mm, across) if hp_mm and b0_mm else None
    answer = {"PRd_kN": stud.resistance(fck_MPa, Ecm_MPa, ribs, per_rib)}
    return {"kt": stud.rib_factor(ribs, per_rib), **answer, **verdict(stud.over_sheet(ribs))} if ribs else answer


def ec4_beam(
    profile: ProfileName,
    fy_MPa: Grade,
    span_m: Size,
    beff_m: Size,
    hc_mm: Millimetres,
    fck_MPa: Concrete,
    connection_kN: Amount,
    hp_mm: Annotated[float, Field(ge=0, le=300)] = 0,
    gamma_M0: Gamma = 1,
) -> Answer:
    """Plastic sagging resistance, with this connection over half the span. It passes if the degree is enough."""
    _open(profile)
    section = Composite(catalogue()[profile], fy_MPa / gamma_M0, beff_m, hc_mm / 1000, hp_mm / 1000, fck_MPa / _GAMMA_C)
    degree = degree_check(connection_kN, section, fy_MPa, span_m)
    moments = {"MRd_kNm": float(section.moment(connection_kN)), "MplRd_kNm": float(section.moment(math.inf))}
    return {"eta": degree.limit, "eta_min": degree.demand, **moments, **verdict(degree)}


def ec4_column(
    profile: ProfileName,
    fy_MPa: Grade,
    side_mm: Millimetres,
    bars: Literal[4, 8, 12],
    bar_mm: Annotated[float, Field(ge=6, le=40)],
    bar_offset_mm: Millimetres,
    fck_MPa: Concrete,
    fsk_MPa: Steel,
    Ec_eff_MPa: Modulus,
    length_m: Size,
    Es_MPa: Modulus = 200_000,
    NEd_kN: Amount = 0,
    My_kNm: Amount = 0,
    Mz_kNm: Amount = 0,
) -> Answer:
    """A section in a square casing with bars in its corners, under even moments. It passes within the method."""
    _open(profile)
    p, side, offset = catalogue()[profile], side_mm / 1000, bar_offset_mm / 1000
    if side <= max(p.h, p.b) or 2 * offset >= side:
        raise InputError("side_mm must hold the section and its bars. bar_offset_mm is from the centre.")
    area, lengths, moments = bars * math.pi * bar_mm**2 / 4e6, (length_m, length_m), (My_kNm, Mz_kNm)
    column = Encased(p, fy_MPa, (side, side), area, (offset, offset), fck_MPa, fsk_MPa, bar_modulus=1000 * Es_MPa)
    answer = {"NplRd_kN": column.squash, "delta": column.steel_share}
    for axis, name in enumerate("yz"):
        answer[f"Ncr_{name}_kN"] = column.critical(axis, Ec_eff_MPa, length_m)
        answer[f"slenderness_{name}"] = column.slenderness(axis, Ec_eff_MPa, length_m)
        answer[f"MRd_{name}_kNm"] = column.moment(axis, NEd_kN)
    checks = [*column.limits(Ec_eff_MPa, lengths), column.buckling(NEd_kN, Ec_eff_MPa, lengths)]
    checks += [column.bending(NEd_kN, moments, moments, Ec_eff_MPa, lengths)] * any(moments)
    return {**answer, **verdict(*([check for check in checks if not (check.detailing and check.holds)]))}
