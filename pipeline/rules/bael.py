"""Sections to BAEL."""

from typing import Annotated

from pydantic import Field

from design.codes.bael import bending, columns, deflection, materials, shear
from design.codes.bael.materials import Strengths
from design.codes.interface import ColumnShape, ServiceMoments
from design.model.errors import InputError
from design.model.settings import Cracking
from pipeline.rules.inputs import Amount, Answer, Concrete, Positive, Size, Steel, section_of, verdict


def bael_bending(
    b_m: Size,
    d_m: Size,
    Mu_kNm: Amount,
    bw_m: Size | None = None,
    hf_m: Amount = 0,
    d2_m: Size | None = None,
    fc28_MPa: Concrete = 25,
    fe_MPa: Steel = 400,
) -> Answer:
    """Steel for an ultimate moment in a rectangle, or in a T (bw_m, hf_m). The least steel is given apart."""
    section, strengths = section_of(b_m, d_m, bw_m, hf_m, d2_m), Strengths(fc28_MPa, fe_MPa)
    tension, compression = bending.required_steel(section, Mu_kNm, strengths)
    check = bending.bending(section, Mu_kNm, tension, compression, strengths)
    least = bending.minimum_steel(section, strengths)
    return {"As_cm2": tension, "Asc_cm2": compression, "As_min_cm2": least, **verdict(check)}


def bael_service_stress(
    b_m: Size,
    d_m: Size,
    As_cm2: Positive,
    Mser_kNm: Amount,
    bw_m: Size | None = None,
    hf_m: Amount = 0,
    Asc_cm2: Amount = 0,
    d2_m: Size | None = None,
    cracking: Cracking = "minor",
    fc28_MPa: Concrete = 25,
    fe_MPa: Steel = 400,
) -> Answer:
    """Neutral axis and stresses of the cracked section in service."""
    section, strengths = section_of(b_m, d_m, bw_m, hf_m, d2_m), Strengths(fc28_MPa, fe_MPa)
    state = bending.service_state(section, Mser_kNm, As_cm2, Asc_cm2)
    checks = bending.service_stresses(section, Mser_kNm, As_cm2, Asc_cm2, strengths, cracking)
    return dict(zip(("y_m", "I_m4", "sigma_bc_MPa", "sigma_s_MPa"), state, strict=True)) | verdict(*checks)


def bael_shear(
    bw_m: Size,
    d_m: Size,
    Vu_kN: Amount,
    cracking: Cracking = "minor",
    construction_joint: bool = False,
    fc28_MPa: Concrete = 25,
    fe_MPa: Steel = 400,
) -> Answer:
    """Shear stress in a web, and the vertical links that it needs, the minimum included."""
    strengths = Strengths(fc28_MPa, fe_MPa)
    check = shear.web_shear(bw_m, d_m, Vu_kN, strengths, cracking)
    links = shear.link_area(bw_m, d_m, Vu_kN, strengths, cracking, construction_joint)
    return {"tau_MPa": check.demand, "tau_limit_MPa": check.limit, "At_cm2_per_m": links, **verdict(check)}


def bael_anchorage(
    diameter_mm: Annotated[float, Field(ge=4, le=50)], fc28_MPa: Concrete = 25, fe_MPa: Steel = 400
) -> Answer:
    """Straight anchorage length of a ribbed bar."""
    strengths = Strengths(fc28_MPa, fe_MPa)
    return {
        "ls_m": materials.anchorage_length(diameter_mm, strengths),
        "tau_su_MPa": materials.bond_strength(strengths),
    }


def bael_column(
    a_m: Annotated[float, Field(ge=0.05, le=10)],
    lf_m: Size,
    Nu_kN: Amount,
    b_m: Annotated[float, Field(ge=0.05, le=10)] | None = None,
    loaded_before_90_days: bool = True,
    fc28_MPa: Concrete = 25,
    fe_MPa: Steel = 400,
) -> Answer:
    """Steel for a centred load on a column a_m by b_m. Without b_m it is round, and a_m is its diameter."""
    shape, strengths = ColumnShape(a_m, b_m or a_m, b_m is None), Strengths(fc28_MPa, fe_MPa)
    slenderness = shape.slenderness(lf_m, lf_m)
    if slenderness > columns.SLENDERNESS_LIMIT:
        return {
            "slenderness": slenderness,
            "applicable": False,
            "passes": False,
            "reason": "the slenderness is past 70",
        }
    steel = columns.required_steel(shape, slenderness, Nu_kN, strengths, loaded_before_90_days)
    check = columns.compression(shape, slenderness, Nu_kN, steel, strengths, loaded_before_90_days)
    return {
        "slenderness": slenderness,
        "alpha": check.values["alpha"],
        "As_cm2": steel,
        "applicable": True,
        **verdict(check),
    }


def bael_punching(a_m: Size, b_m: Size, h_m: Size, Qu_kN: Amount, fc28_MPa: Concrete = 25) -> Answer:
    """Punching of a slab or footing h_m thick under a load on a_m by b_m."""
    check = shear.punching(2 * (a_m + b_m + 2 * h_m), h_m, Qu_kN, Strengths(fc28_MPa, 400))
    return {"uc_m": check.values["uc_m"], "limit_kN": check.limit, **verdict(check)}


def bael_end_strut(
    bw_m: Size, d_m: Size, bearing_m: Size, Vu_kN: Amount, fc28_MPa: Concrete = 25, fe_MPa: Steel = 400
) -> Answer:
    """The strut at an end support, and the bottom steel to anchor there."""
    strengths = Strengths(fc28_MPa, fe_MPa)
    check = shear.end_strut(bw_m, d_m, bearing_m, Vu_kN, strengths)
    return {"limit_kN": check.limit, "As_cm2": shear.support_steel(d_m, Vu_kN, 0.0, strengths), **verdict(check)}


def bael_deflection(
    b_m: Size,
    h_m: Size,
    d_m: Size,
    As_cm2: Positive,
    L_m: Size,
    Mj_kNm: Amount,
    Mg_kNm: Amount,
    Mp_kNm: Amount,
    bw_m: Size | None = None,
    hf_m: Amount = 0,
    fc28_MPa: Concrete = 25,
) -> Answer:
    """Harmful deflection of a span, from service moments: Mj once partitions are up, Mg permanent, Mp in all."""
    if d_m >= h_m or not Mj_kNm <= Mg_kNm <= Mp_kNm:
        raise InputError("It needs d_m < h_m, and Mj_kNm ≤ Mg_kNm ≤ Mp_kNm.")
    section, moments = section_of(b_m, d_m, bw_m, hf_m, None)._replace(h=h_m), ServiceMoments(Mj_kNm, Mg_kNm, Mp_kNm)
    check = deflection.deflection(section, L_m, As_cm2, moments, Strengths(fc28_MPa, 400), False)
    return {**check.values, "f_mm": check.demand, "limit_mm": check.limit, **verdict(check)}


def bael_torsion(
    b_m: Size,
    h_m: Size,
    Tu_kNm: Amount,
    Vu_kN: Amount = 0,
    cracking: Cracking = "minor",
    fc28_MPa: Concrete = 25,
    fe_MPa: Steel = 400,
) -> Answer:
    """A solid rectangle in torsion with shear, and the steel that the torsion adds."""
    strengths = Strengths(fc28_MPa, fe_MPa)
    check, leg, along = shear.torsion(b_m, h_m, 0.9 * h_m, Vu_kN, Tu_kNm, strengths, strengths, cracking)
    return {"tau_t_MPa": check.values["tau_t_MPa"], "At_cm2_per_m": leg, "Al_cm2": along, **verdict(check)}
