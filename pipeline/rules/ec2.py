"""Sections to EN 1992-1-1, and masonry to EN 1996-1-1."""

import math
from typing import Annotated

from pydantic import Field

from design.codes import mechanics
from design.codes.ec2 import code, materials, shear
from design.codes.ec2.materials import Grades
from design.codes.ec6 import walls
from design.codes.interface import Punch
from design.model.check import Check
from pipeline.rules.inputs import Amount, Answer, Positive, Size, Steel, section_of, verdict

Class = Annotated[float, Field(ge=12, le=50)]
Factor = Annotated[float, Field(ge=1, le=4)]
Ratio = Annotated[float, Field(ge=0, le=0.1)]


def ec2_bending(
    b_m: Size,
    d_m: Size,
    MEd_kNm: Amount,
    bw_m: Size | None = None,
    hf_m: Amount = 0,
    d2_m: Size | None = None,
    fck_MPa: Class = 25,
    fyk_MPa: Steel = 500,
    alpha_cc: Annotated[float, Field(ge=0.8, le=1)] = 1,
) -> Answer:
    """Steel for an ultimate moment in a rectangle, or in a T (bw_m, hf_m). The least steel is given apart."""
    section, grades = section_of(b_m, d_m, bw_m, hf_m, d2_m), Grades(fck_MPa, fyk_MPa, alpha_cc)
    tension, compression = mechanics.required_steel(section, MEd_kNm, grades.law)
    least, check = (
        code.least_ratio(grades) * section.bw * d_m * 1e4,
        code.bending(section, MEd_kNm, tension, compression, grades),
    )
    return {"As_cm2": tension, "Asc_cm2": compression, "As_min_cm2": least, **verdict(check)}


def ec2_shear(
    bw_m: Size,
    d_m: Size,
    VEd_kN: Amount,
    Asl_cm2: Amount = 0,
    cot_theta: Annotated[float, Field(ge=1, le=2.5)] | None = None,
    fck_MPa: Class = 25,
    fyk_MPa: Steel = 500,
) -> Answer:
    """Resistance with no links, the links needed with their minimum, and the strut. Without cot_theta, the flattest."""
    grades = Grades(fck_MPa, fyk_MPa)
    cot = cot_theta or shear.flattest_strut(bw_m, d_m, VEd_kN, 2.5, grades)
    strut = shear.web_shear(bw_m, d_m, VEd_kN, grades)._replace(limit=shear.strut_resistance(bw_m, d_m, cot, grades))
    return {
        "VRdc_kN": shear.unreinforced_stress(d_m, Asl_cm2 * 1e-4 / (bw_m * d_m), grades) * bw_m * d_m * 1000,
        "Asw_cm2_per_m": shear.link_area(bw_m, d_m, VEd_kN, cot, grades),
        "VRdmax_kN": strut.limit,
        "cot_theta": cot,
        **verdict(strut),
    }


def ec2_punching(
    c1_m: Size,
    c2_m: Size,
    d_m: Size,
    VEd_kN: Amount,
    rho_x: Ratio,
    rho_y: Ratio,
    beta: Factor = 1.15,
    fck_MPa: Class = 25,
) -> Answer:
    """Punching at an inner column c1_m by c2_m. It passes if the slab needs no links."""
    punch = Punch(2 * (c1_m + c2_m), lambda _: 1.0, lambda _: beta * VEd_kN)
    outer, face = shear.punching(punch, d_m, math.sqrt(rho_x * rho_y), Grades(fck_MPa, 500))
    return {"u1_m": outer.values["u_m"], "vEd_MPa": outer.demand, "vRdc_MPa": outer.limit, **verdict(outer, face)}


def ec2_anchorage(
    diameter_mm: Annotated[float, Field(ge=4, le=32)], fck_MPa: Class = 25, fyk_MPa: Steel = 500
) -> Answer:
    """Basic anchorage length of a bar at its design strength, in good bond conditions."""
    grades = Grades(fck_MPa, fyk_MPa)
    return {"lb_m": materials.anchorage_length(diameter_mm, grades), "fbd_MPa": grades.fbd}


def ec6_wall(
    t_m: Size, hef_m: Size, NEd_kN_per_m: Amount, fk_MPa: Positive, e_m: Amount = 0, gamma_m: Factor = 2.5
) -> Answer:
    """A masonry wall under a load that is e_m off centre at its head, and 0.6 of that at mid-height."""
    fd = fk_MPa / gamma_m
    checks: list[Check] = [
        walls.at_head(t_m, hef_m, e_m, fd, NEd_kN_per_m),
        walls.at_middle(t_m, hef_m, 0.6 * e_m, fd, NEd_kN_per_m),
    ]
    factors = {"Phi_i": checks[0].values["Phi"], "Phi_m": checks[1].values["Phi"]}
    return {
        **factors,
        "NRd_kN_per_m": min(check.limit for check in checks),
        **verdict(*checks, walls.slenderness(t_m, hef_m)),
    }
