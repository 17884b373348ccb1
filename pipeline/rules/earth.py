"""Soil."""

from typing import Annotated

from pydantic import Field

from design.loads import earth
from design.model.errors import InputError
from design.model.settings import SoilSettings
from pipeline.rules.inputs import Amount, Answer, Size

Friction = Annotated[float, Field(ge=0, le=45)]
Weight = Annotated[float, Field(ge=12, le=24)]
Depth = Annotated[float, Field(ge=0, le=100)]


def earth_pressure(phi_deg: Friction, gamma_kN_m3: Weight, depth_m: Depth, surcharge_kN_m2: Amount = 0) -> Answer:
    """Active pressure on a wall at a depth, ultimate and in service."""
    soil = SoilSettings.model_construct(phi_deg=phi_deg, unit_weight_kN_m3=gamma_kN_m3, surcharge_kN_m2=surcharge_kN_m2)
    ultimate, service = earth.lateral_pressure(soil, depth_m)
    return {"Ka": earth.active_coefficient(phi_deg), "pu_kN_m2": ultimate, "pser_kN_m2": service}


def earth_bearing(
    phi_deg: Friction,
    gamma_kN_m3: Weight,
    depth_m: Depth,
    B_m: Size,
    L_m: Size | None = None,
    c_kN_m2: Amount = 0,
    safety_factor: Annotated[float, Field(ge=1, le=5)] = 3,
) -> Answer:
    """Allowable pressure under a footing B_m by L_m. Without L_m it is a strip."""
    if not phi_deg and not c_kN_m2:
        raise InputError("A soil needs phi_deg or c_kN_m2 to bear.")
    soil = SoilSettings.model_construct(
        phi_deg=phi_deg, unit_weight_kN_m3=gamma_kN_m3, cohesion_kN_m2=c_kN_m2, safety_factor=safety_factor
    )
    factors = dict(zip(("Ngamma", "Nq", "Nc"), earth.bearing_factors(phi_deg), strict=True))
    return {**factors, "allowable_kN_m2": earth.allowable_pressure(soil, B_m, L_m or 1e6, depth_m)}
