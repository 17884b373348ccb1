"""Earthquake, wind and cores."""

import math
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from design.analysis.thin_walls import cantilever_torsion, thin_section
from design.codes.seismic import rpa99
from design.codes.seismic.interface import storey_forces
from design.codes.wind import ec1, nv65
from design.model.errors import InputError
from design.model.plan import Strip
from pipeline.rules.inputs import Amount, Amounts, Answer, Positive, Size

Period = Annotated[float, Field(ge=0.01, le=20)]
Factor = Annotated[float, Field(ge=0.01, le=10)]
Height = Annotated[float, Field(ge=0, le=500)]
Coordinate = Annotated[float, Field(ge=-1000, le=1000)]
Points = Annotated[list[tuple[Coordinate, Coordinate]], Field(min_length=2, max_length=200)]
Constant = Annotated[float, Field(ge=0, le=1e9)]


def rpa99_base_shear(
    A: Annotated[float, Field(ge=0.01, le=1)],
    Q: Factor,
    R: Factor,
    T2_s: Period,
    T_s: Period,
    W_kN: Annotated[float, Field(ge=0, le=1e8)],
    damping_percent: Annotated[float, Field(ge=1, le=20)] = 7,
) -> Answer:
    """The base shear of the equivalent static method."""
    shape = rpa99.amplification(T_s, T2_s, damping_percent)
    return {"eta": rpa99.damping_factor(damping_percent), "D": shape, "V_kN": A * shape * Q / R * W_kN}


def rpa99_storey_forces(V_kN: Amount, T_s: Period, weights_kN: Amounts, heights_m: Amounts) -> Answer:
    """A base shear shared between floors at these heights above the base."""
    if len(weights_kN) != len(heights_m) or not np.dot(weights_kN, heights_m):
        raise InputError("weights_kN and heights_m need one value for each floor, and some weight above the base.")
    forces = storey_forces(V_kN, rpa99.top_share(T_s), weights_kN, heights_m)
    top = V_kN * rpa99.top_share(T_s)
    return {"forces_kN": forces.tolist(), "top_force_kN": top, "overturning_kNm": float(forces @ heights_m)}


def nv65_drag(
    q10_kN_m2: Factor,
    height_m: Height,
    width_m: Positive,
    ks: Factor = 1,
    Ct: Factor = 1.3,
    beta: Factor = 1,
    delta: Factor = 1,
) -> Answer:
    """Normal and extreme drag on a metre of height, with each coefficient as given."""
    pressure = float(nv65.pressure(q10_kN_m2, height_m))
    normal = pressure * ks * Ct * beta * delta * width_m
    return {"q_kN_m2": pressure, "normal_kN_m": normal, "extreme_kN_m": nv65.EXTREME * normal}


def ec1_peak_pressure(
    vb_m_s: Annotated[float, Field(ge=1, le=100)],
    terrain: Literal[0, "0", "I", "II", "III", "IV"],
    height_m: Annotated[float, Field(ge=0, le=200)],
    orography: Annotated[float, Field(ge=1, le=2)] = 1,
) -> Answer:
    """Mean speed, turbulence and peak pressure at a height."""
    wind = ec1.Profile(vb_m_s, str(terrain), orography)
    parts = {"vm_m_s": wind.mean, "Iv": wind.turbulence, "qp_kN_m2": wind.peak_pressure}
    return {key: float(part(height_m)) for key, part in parts.items()}


def core_section(
    points_m: Points, thickness_m: Size, branches_m: Annotated[list[Points], Field(max_length=50)] | None = None
) -> Answer:
    """A thin-walled section through points on its wall axes. branches_m are more such lines, joined or not."""
    walls = [Strip(*pair, thickness_m) for line in (points_m, *(branches_m or ())) for pair in pairwise(line)]
    if min(wall.length for wall in walls) < 0.01 or len(walls) > 300:
        raise InputError("A section needs its points 1 cm apart or more, and 300 walls at most.")
    section = thin_section(walls)
    ends = np.array([wall[:2] for wall in section.walls]).reshape(-1, 2)
    return {
        "area_m2": section.area,
        "centroid_m": list(section.centroid),
        "I_m4": list(section.about_axes),
        "I_principal_m4": list(section.inertias),
        "angle_deg": math.degrees(section.angle),
        "shear_centre_m": list(section.shear_centre),
        "J_m4": section.torsion,
        "Iw_m6": section.warping,
        "omega_m2": [float(section.omega.ravel()[np.linalg.norm(ends - point, axis=1).argmin()]) for point in points_m],
    }


def core_torsion(
    H_m: Annotated[float, Field(ge=0.1, le=500)],
    E_MPa: Positive,
    G_MPa: Positive,
    J_m4: Constant,
    Iw_m6: Annotated[float, Field(ge=1e-9, le=1e9)],
    torque_kNm_per_m: Amount = 0,
    triangular_kNm_per_m: Amount = 0,
    top_torque_kNm: Amount = 0,
) -> Answer:
    """Vlasov torsion of a cantilever, under torque that is uniform, rises to its top value, or acts at the top."""
    torques = torque_kNm_per_m, triangular_kNm_per_m, top_torque_kNm
    twist, bimoment = cantilever_torsion(H_m, 1000 * G_MPa * J_m4, 1000 * E_MPa * Iw_m6, *torques, np.array([0.0, H_m]))
    slenderness = H_m * math.sqrt(G_MPa * J_m4 / (E_MPa * Iw_m6))
    return {"kH": slenderness, "top_twist_rad": float(twist[1]), "base_bimoment_kNm2": abs(float(bimoment[0]))}
