"""Forces in beams and slabs, loads, and footings."""

from typing import Annotated

import numpy as np
from pydantic import Field

from design.analysis.continuous import LineLoads, Span, elastic_influence, patterned, reactions, uniform_spans
from design.codes.bael import footings, shear, slabs, spans
from design.codes.bael.materials import Strengths
from design.codes.interface import SpanConditions
from design.loads.cases import GAMMA_G, GAMMA_Q, degression_factor
from design.model.errors import InputError
from design.model.settings import Cracking
from pipeline.rules.inputs import Amount, Amounts, Answer, Concrete, Size, Sizes, Steel, verdict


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
    return {"tau_MPa": check.demand, "tau_limit_MPa": check.limit, **verdict(check)}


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
        **verdict(*checks),
    }
