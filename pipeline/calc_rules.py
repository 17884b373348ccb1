"""The rules that `portance calc` runs. Each calls the functions that design whole buildings."""

from collections.abc import Callable
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from design.analysis.continuous import LineLoads, Span, elastic_influence, patterned, reactions, uniform_spans
from design.codes.bael import bending, columns, deflection, footings, materials, shear, slabs, spans
from design.codes.bael.materials import Strengths
from design.codes.interface import ColumnShape, ServiceMoments, SpanConditions
from design.loads.cases import GAMMA_G, GAMMA_Q, degression_factor
from design.model.check import Check
from design.model.errors import InputError
from design.model.section import Section
from design.model.settings import Cracking

Answer = dict[str, Any]
Size = Annotated[float, Field(ge=0.01, le=100)]
Amount = Annotated[float, Field(ge=0, le=1e6)]
Positive = Annotated[float, Field(ge=0.01, le=1e6)]
Concrete = Annotated[float, Field(ge=10, le=60)]
Steel = Annotated[float, Field(ge=200, le=600)]
_ONE_OR_MORE = (
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
    Field(min_length=1, max_length=100),
)
Sizes = Annotated[list[Size], *_ONE_OR_MORE]
Amounts = Annotated[list[Amount], *_ONE_OR_MORE]


def _verdict(*checks: Check) -> Answer:
    worst = max(checks, key=lambda check: check.ratio)
    return {"passes": worst.holds, "ratio": worst.ratio, "clause": worst.clause, "formula": worst.formula}


def _section(b: float, d: float, bw: float | None, hf: float, d2: float | None) -> Section:
    d2 = d2 or min(0.04, d / 5)
    if (bw or b) > b or hf >= d or d2 >= d / 2 or ((bw or b) < b and not hf):
        raise InputError(
            "The section is impossible: it needs bw_m ≤ b_m, hf_m < d_m, d2_m < d_m / 2, and hf_m for a T."
        )
    return Section(b, bw or b, d / 0.9, d, hf, d2)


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
    section, strengths = _section(b_m, d_m, bw_m, hf_m, d2_m), Strengths(fc28_MPa, fe_MPa)
    tension, compression = bending.required_steel(section, Mu_kNm, strengths)
    check = bending.bending(section, Mu_kNm, tension, compression, strengths)
    least = bending.minimum_steel(section, strengths)
    return {"As_cm2": tension, "Asc_cm2": compression, "As_min_cm2": least, **_verdict(check)}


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
    section, strengths = _section(b_m, d_m, bw_m, hf_m, d2_m), Strengths(fc28_MPa, fe_MPa)
    state = bending.service_state(section, Mser_kNm, As_cm2, Asc_cm2)
    checks = bending.service_stresses(section, Mser_kNm, As_cm2, Asc_cm2, strengths, cracking)
    return dict(zip(("y_m", "I_m4", "sigma_bc_MPa", "sigma_s_MPa"), state, strict=True)) | _verdict(*checks)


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
    return {"tau_MPa": check.demand, "tau_limit_MPa": check.limit, "At_cm2_per_m": links, **_verdict(check)}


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
        **_verdict(check),
    }


def bael_punching(a_m: Size, b_m: Size, h_m: Size, Qu_kN: Amount, fc28_MPa: Concrete = 25) -> Answer:
    """Punching of a slab or footing h_m thick under a load on a_m by b_m."""
    check = shear.punching(2 * (a_m + b_m + 2 * h_m), h_m, Qu_kN, Strengths(fc28_MPa, 400))
    return {"uc_m": check.values["uc_m"], "limit_kN": check.limit, **_verdict(check)}


def bael_end_strut(
    bw_m: Size, d_m: Size, bearing_m: Size, Vu_kN: Amount, fc28_MPa: Concrete = 25, fe_MPa: Steel = 400
) -> Answer:
    """The strut at an end support, and the bottom steel to anchor there."""
    strengths = Strengths(fc28_MPa, fe_MPa)
    check = shear.end_strut(bw_m, d_m, bearing_m, Vu_kN, strengths)
    return {"limit_kN": check.limit, "As_cm2": shear.support_steel(d_m, Vu_kN, 0.0, strengths), **_verdict(check)}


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
    section, moments = _section(b_m, d_m, bw_m, hf_m, None)._replace(h=h_m), ServiceMoments(Mj_kNm, Mg_kNm, Mp_kNm)
    check = deflection.deflection(section, L_m, As_cm2, moments, Strengths(fc28_MPa, 400), False)
    return {**check.values, "f_mm": check.demand, "limit_mm": check.limit, **_verdict(check)}


def _loaded(lengths: list[float], *loads: list[float]) -> list[Span]:
    if any(len(load) not in (1, len(lengths)) for load in loads):
        raise InputError(f"Give each load as one number, or as a list of {len(lengths)}: one for each of spans_m.")
    return uniform_spans(lengths, np.column_stack([np.broadcast_to(load, len(lengths)) for load in loads]))


def beam_forfaitaire(
    spans_m: Sizes,
    g_kN_m: Amounts,
    q_kN_m: Amounts,
    end_fixity: Annotated[float, Field(ge=0, le=0.5)] = 0,
    width_m: Size = 1,
    cracking: Cracking = "minor",
) -> Answer:
    """ULS moments from unfactored loads. width_m is the width of floor carried, for the limit of 5 kN/m²."""
    loaded = _loaded(spans_m, g_kN_m, q_kN_m)
    pairs = [span.moment.max(axis=0) * 8 / span.length**2 for span in loaded]
    moderate = all(spans.moderate_load(g / width_m, q / width_m) for g, q in pairs)
    obstacle = (
        "it needs two spans or more"
        if len(loaded) < 2
        else spans.forfaitaire_obstacle(loaded, SpanConditions(moderate, cracking))
    )
    if obstacle:
        return {"applicable": False, "reason": obstacle}
    free = [float((span.moment @ (GAMMA_G, GAMMA_Q)).max()) for span in loaded]
    hogging, sagging = spans.forfaitaire(free, [float(q / max(g + q, 1e-9)) for g, q in pairs], end_fixity)
    return {"applicable": True, "hogging_kNm": hogging, "sagging_kNm": sagging}


def beam_caquot(spans_m: Sizes, g_kN_m: Amounts, q_kN_m: Amounts) -> Answer:
    """The ULS envelope by Caquot's method, from unfactored loads, with the imposed load patterned."""
    loaded = _loaded(spans_m, g_kN_m, q_kN_m)
    envelopes = patterned(loaded, spans.caquot_influence(loaded), np.array([GAMMA_G, 0]), np.array([0, GAMMA_Q]))
    return {
        "hogging_kNm": [0.0, *(float(envelope.hogging[-1]) for envelope in envelopes[:-1]), 0.0],
        "sagging_kNm": [float(envelope.sagging.max()) for envelope in envelopes],
        "shear_kN": [float(envelope.shear.max()) for envelope in envelopes],
    }


def beam_elastic(spans_m: Sizes, w_kN_m: Amounts) -> Answer:
    """Moments and reactions of a continuous beam on pinned ends, under the load as given."""
    loaded = _loaded(spans_m, w_kN_m)
    influence = elastic_influence(loaded)
    ends = influence.sum(axis=1)[:, 0]
    on_supports = LineLoads(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros((0, 1)))
    forces = reactions(on_supports, [0.0, *np.cumsum(spans_m)], loaded)[:, 0]
    sagging = [float(envelope.sagging.max()) for envelope in patterned(loaded, influence, np.ones(1), np.zeros(1))]
    return {"hogging_kNm": (0.0 - ends).tolist(), "sagging_kNm": sagging, "reactions_kN": forces.tolist()}


def slab_two_way(lx_m: Size, ly_m: Size, p_kN_m2: Amount, poisson: Annotated[float, Field(ge=0, le=0.5)] = 0) -> Answer:
    """Moments in a panel simply supported on four sides. Mx spans lx_m, and My spans ly_m."""
    moments = slabs.two_way_moments(min(lx_m, ly_m), max(lx_m, ly_m), p_kN_m2, poisson)
    mx, my = moments if lx_m <= ly_m else moments[::-1]
    return {"Mx_kNm_per_m": mx, "My_kNm_per_m": my}


def slab_shear(d_m: Size, Vu_kN_per_m: Amount, fc28_MPa: Concrete = 25) -> Answer:
    """Shear stress in a slab with no links."""
    check = shear.slab_shear(d_m, Vu_kN_per_m, Strengths(fc28_MPa, 400))
    return {"tau_MPa": check.demand, "tau_limit_MPa": check.limit, **_verdict(check)}


def loads_degression(roof_kN_m2: Amount, floors_kN_m2: Amounts) -> Answer:
    """The imposed load under the roof, then under each floor from the top down."""
    floors = (degression_factor(count) * sum(floors_kN_m2[:count]) for count in range(len(floors_kN_m2) + 1))
    return {"cumulative_kN_m2": [roof_kN_m2 + load for load in floors]}


def footing_strut(
    A_m: Size,
    B_m: Size,
    a_m: Size,
    b_m: Size,
    d_m: Size,
    Nu_kN: Amount,
    cracking: Cracking = "minor",
    fe_MPa: Steel = 400,
) -> Answer:
    """Ties of a pad A_m by B_m under a column a_m by b_m. It passes if it is rigid enough for the method."""
    if a_m > A_m or b_m > B_m:
        raise InputError("The column is larger than the pad: it needs a_m ≤ A_m and b_m ≤ B_m.")
    ways = (A_m, a_m), (B_m, b_m)
    steel = [footings.strut_steel(side, column, d_m, Nu_kN, Strengths(25, fe_MPa), cracking) for side, column in ways]
    checks = [footings.rigidity(side, column, d_m) for side, column in ways]
    return {
        "As_A_cm2": steel[0],
        "As_B_cm2": steel[1],
        "d_min_m": max(check.demand for check in checks),
        **_verdict(*checks),
    }


RULES: dict[str, Callable[..., Answer]] = {
    rule.__name__.replace("_", ".", 1): rule
    for rule in (
        *(bael_bending, bael_service_stress, bael_shear, bael_anchorage, bael_column, bael_punching),
        *(bael_end_strut, bael_deflection),
        *(beam_forfaitaire, beam_caquot, beam_elastic, slab_two_way, slab_shear, loads_degression, footing_strut),
    )
}
