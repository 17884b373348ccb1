"""The part of a deflection that harms partitions and finishes (B.6.5)."""

from design.codes.bael.bending import service_state
from design.codes.bael.materials import MODULAR_RATIO, Strengths
from design.codes.interface import ServiceMoments
from design.codes.mechanics import uncracked_inertia
from design.model.check import Check
from design.model.section import Section


def deflection(
    section: Section, span: float, steel: float, moments: ServiceMoments, strengths: Strengths, cantilever: bool
) -> Check:
    """fgv − fji + fpi − fgi, each from its own fictitious inertia."""
    uncracked, ratio = uncracked_inertia(section, steel, MODULAR_RATIO), steel * 1e-4 / (section.bw * section.d)
    short_lambda = 0.05 * strengths.ft28 / (ratio * (2 + 3 * section.bw / section.b))
    stress_per_moment = service_state(section, 1.0, steel).steel_stress

    def sag_mm(moment: float, lasting: bool) -> float:
        cracked = max(0.0, 1 - 1.75 * strengths.ft28 / (4 * ratio * stress_per_moment * moment + strengths.ft28))
        inertia = 1.1 * uncracked / (1 + short_lambda * (0.4 if lasting else 1.0) * cracked)
        modulus = strengths.long_term_modulus if lasting else strengths.short_term_modulus
        return moment * span**2 / ((4 if cantilever else 10) * modulus * inertia)

    parts = {
        "fgv_mm": sag_mm(moments.permanent, True),
        "fji_mm": sag_mm(moments.with_partitions, False),
        "fpi_mm": sag_mm(moments.total, False),
        "fgi_mm": sag_mm(moments.permanent, False),
    }
    harmful = parts["fgv_mm"] - parts["fji_mm"] + parts["fpi_mm"] - parts["fgi_mm"]
    # A cantilever is held to the limit of a span twice as long: L/250 up to 2.5 m.
    length = 2 * span if cantilever else span
    limit = 2 * length if length <= 5 else 5 + length
    formula = "fgv − fji + fpi − fgi ≤ L/500, or 5 mm + L/1000 past 5 m"
    return Check("Deflection", "BAEL B.6.5", formula, {"L_m": span, **parts}, harmful, limit, "mm")
