"""A beam of the frame under wind and earthquake: its envelopes, and what an earthquake code asks of it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.analysis.continuous import Envelope, Span, elastic_influence, patterned
from design.codes.seismic.interface import BeamRules, Detailing, Spacing
from design.loads.cases import FACTORS
from design.model.check import Check
from design.model.members import Beam
from design.model.plan import Array
from design.model.sway import Stretch

_TIE_LINKS = Spacing(15, 0.2)
_TIE_STEEL = 0.003  # on each face
_SLIMMEST = 4.0


class Swayed(NamedTuple):
    """Of one span. `resting_shear` is that of the vertical load which goes with the earthquake."""

    wind: Envelope
    quake: Envelope
    resting_shear: Array


def widest(*envelopes: Envelope) -> Envelope:
    return Envelope(*np.max(np.array(envelopes), axis=0))


def lateral_along(stretches: Sequence[Stretch], at: Array) -> tuple[Array, Array]:
    moment, shear = np.zeros((2, len(at)))
    for _, start, end, moments, force in stretches:
        inside = (at >= start - 0.16) & (at <= end + 0.16)
        if min(end, at[-1]) - max(start, at[0]) > 0.2:
            moment = np.maximum(moment, inside * np.interp(at, (start, (start + end) / 2, end), moments))
            shear = np.maximum(shear, inside * force)
    return moment, shear


def swayed(spans: Sequence[Span], start: float, held: dict[int, float], stretches: Sequence[Stretch]) -> list[Swayed]:
    """`held` are the ultimate moments that columns hold at the ends of the run. They add to hogging alone."""
    influence, none = elastic_influence(spans), [Envelope(*np.zeros((3, len(span.x)))) for span in spans]
    found, resting = {False: list(none), True: list(none)}, [envelope.shear for envelope in none]
    actions = {(s.situation.seismic, s.situation.combinations) for s in stretches}
    for seismic, combinations in sorted(actions):
        own = [stretch for stretch in stretches if stretch.situation.seismic == seismic]
        lateral = [lateral_along(own, start + span.start + span.x) for span in spans]
        for g, q, e in combinations:
            factors = np.array([g, g, q])
            for i, (span, gravity) in enumerate(
                zip(spans, patterned(spans, influence, factors, np.zeros(3)), strict=True)
            ):
                free, ratio = np.abs(span.moment).max(axis=0), span.x / span.length
                share = free @ factors / max(free @ FACTORS, 1e-9)
                left, right = (share * held.get(end, 0.0) * (i == at) for end, at in ((0, 0), (1, len(spans) - 1)))
                moment, (bent, pushed) = gravity.sagging - gravity.hogging, lateral[i]
                shear = gravity.shear + abs(left - right) / span.length
                hogging = left * (1 - ratio) + right * ratio - moment + e * bent
                found[seismic][i] = widest(found[seismic][i], Envelope(moment + e * bent, hogging, shear + e * pushed))
                resting[i] = np.maximum(resting[i], shear * seismic)
    return [Swayed(*own) for own in zip(found[False], found[True], resting, strict=True)]


def tie_rules(quake: Detailing) -> BeamRules:
    return BeamRules(f"{quake.name}, tie beams", *quake.tie_size, _TIE_STEEL, 0.0, _TIE_LINKS, _TIE_LINKS, 0.0)


def least_sizes(beam: Beam, rules: BeamRules) -> list[Check]:
    width = min(beam.pieces, key=lambda piece: piece.b / max(rules.least_width, piece.h / _SLIMMEST))
    least, depth = max(rules.least_width, width.h / _SLIMMEST), min(piece.h for piece in beam.pieces)
    return [
        Check("Least width", rules.clause, "b ≥ max(b_min, h/4)", {}, least, round(width.b, 2), "m", detailing=True),
        Check("Least depth", rules.clause, "h ≥ h_min", {}, rules.least_depth, round(depth, 2), "m", detailing=True),
    ]
