"""Moments in continuous beams: the forfaitaire method (annex E.1), Caquot's (E.2), and the choice of method."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from design.analysis.continuous import Array, Envelope, Span, elastic_influence, patterned
from design.codes.interface import BeamForces, SpanConditions

END_FIXITY = 0.15


def moderate_load(permanent: float, imposed: float) -> bool:
    """For loads in kN/m²."""
    return imposed <= max(2 * permanent, 5.0) + 1e-9


def forfaitaire_obstacle(spans: Sequence[Span], conditions: SpanConditions) -> str:
    """Why the forfaitaire method may not be used, or an empty string."""
    if not conditions.moderate_load:
        return "the imposed load exceeds twice the permanent load and 5 kN/m²"
    if any(span.root for span in spans):
        return "the beam has an overhang"
    if any(abs(a.inertia / b.inertia - 1) > 0.01 for a, b in pairwise(spans)):
        return "the section changes between spans"
    if any(not 0.8 - 1e-6 <= a.length / b.length <= 1.25 + 1e-6 for a, b in pairwise(spans)):
        return "adjacent spans are outside the ratio 0.8 to 1.25"
    if conditions.cracking != "minor":
        return "cracking is harmful"
    return ""


def forfaitaire(
    free: Sequence[float], imposed_share: Sequence[float], end_fixity: float = 0.0
) -> tuple[list[float], list[float]]:
    """Support and span moments from each span's free moment and its Q / (G + Q)."""
    count = len(free)
    hogging = [end_fixity * free[0]]
    for i in range(1, count):
        factor = 0.6 if count == 2 else 0.5 if i in (1, count - 1) else 0.4
        hogging.append(factor * max(free[i - 1], free[i]))
    hogging.append(end_fixity * free[-1])
    sagging = []
    for i, (m0, share) in enumerate(zip(free, imposed_share, strict=True)):
        by_balance = max(1.05, 1 + 0.3 * share) * m0 - (hogging[i] + hogging[i + 1]) / 2
        least = ((1.2 if i in (0, count - 1) else 1.0) + 0.3 * share) * m0 / 2
        sagging.append(max(by_balance, least))
    return hogging, sagging


def _forfaitaire_envelopes(spans: Sequence[Span], permanent: Array, imposed: Array) -> list[Envelope]:
    free = [span.moment @ (permanent + imposed) for span in spans]
    peaks = [max(float(moment.max()), 1e-9) for moment in free]
    # The share is of unfactored loads, so each factor is divided out.
    parts = [((span.moment @ (permanent > 0)).max(), (span.moment @ (imposed > 0)).max()) for span in spans]
    hogging, sagging = forfaitaire(peaks, [float(q / max(g + q, 1e-9)) for g, q in parts])
    rise = 1.15 if len(spans) == 2 else 1.10
    envelopes = []
    for i, span in enumerate(spans):
        closing = hogging[i] + (hogging[i + 1] - hogging[i]) * span.x / span.length
        free_shear = span.shear @ (permanent + imposed)
        beside_first_support = (i in (1, len(spans) - 1)) * (free_shear > 0) | (i in (0, len(spans) - 2)) * (
            free_shear < 0
        )
        by_continuity = np.abs(free_shear + (hogging[i] - hogging[i + 1]) / span.length)
        shear = np.maximum(np.abs(free_shear) * np.where(beside_first_support, rise, 1.0), by_continuity)
        top = np.maximum(closing - span.moment @ permanent, 0.0)
        envelopes.append(Envelope(np.maximum(free[i], 0.0) * sagging[i] / peaks[i], top, shear))
    return envelopes


def caquot_influence(spans: Sequence[Span]) -> Array:
    """Support moments indexed [end, loaded stretch, case]: each depends on its two spans alone."""
    count = len(spans)
    influence = np.zeros((count + 1, count, spans[0].moment.shape[1]))
    inner = [i for i, span in enumerate(spans) if span.root is None]
    reduced = {i: spans[i].length * (1.0 if i in (inner[0], inner[-1]) else 0.8) for i in inner}
    nodal = {i: spans[i].nodal_loads() for i in inner}
    for west, east in pairwise(inner):
        stiffness = {i: spans[i].inertia / reduced[i] for i in (west, east)}
        for i, other in ((west, east), (east, west)):
            distance = spans[i].x[1:-1] if i == east else spans[i].length - spans[i].x[1:-1]
            x = np.minimum(distance / reduced[i], 1.0)
            fixed_end = reduced[i] * (x * (1 - x) * (2 - x) / 2.125) @ nodal[i]
            influence[east, i] = -fixed_end * stiffness[other] / (stiffness[west] + stiffness[east])
    return influence


def beam_forces(spans: Sequence[Span], conditions: SpanConditions, cases: Sequence[tuple[Array, Array]]) -> BeamForces:
    """Envelopes for each pair of permanent and imposed factors, by the first method whose conditions hold."""
    obstacle = forfaitaire_obstacle(spans, conditions)
    if len(spans) == 1:
        method = "cantilever" if spans[0].root else "simply supported"
    elif conditions.transfer:
        method = "elastic, since the beam carries a column or shares load in a grillage"
    elif any(span.root for span in spans):
        method = "elastic, since the beam has an overhang"
    elif any(not 0.4 <= a.length / b.length <= 2.5 for a, b in pairwise(spans)):
        method = "elastic, since adjacent spans are very unequal"
    elif obstacle:
        influence = caquot_influence(spans)
        return BeamForces(f"Caquot, since {obstacle}", [patterned(spans, influence, *case) for case in cases])
    else:
        return BeamForces("forfaitaire", [_forfaitaire_envelopes(spans, *case) for case in cases])
    influence = elastic_influence(spans)
    return BeamForces(method, [patterned(spans, influence, *case) for case in cases])
