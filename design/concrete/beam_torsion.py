"""A beam twisted by a landing, or by a cantilever with no span behind it."""

import math
from collections.abc import Sequence

from design.concrete.beam_actions import SpanActions
from design.concrete.context import Context
from design.concrete.sections import Rules
from design.detailing.links import SERIES
from design.detailing.shapes import count_at, every, link, run_of_bars
from design.loadpath.beam_route import BeamRoute, Rest
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, Lean, MemberDesign
from design.model.lays import Links, Long
from design.model.members import Beam

_SLIGHT_KNM = 0.5


def _holds_twist(rest: Rest | None, context: Context) -> bool:
    support = rest and context.path.members.get(rest.target)
    return bool(support and support.material == "concrete" and support.kind != "beam")


def _reinforced(span: SpanActions, tu: float, rules: Rules) -> tuple[list[Check], list[Bar]]:
    """Closed links and long bars of its own, over and above those for bending and shear."""
    b, h, code, length = span.outline.bw, span.outline.h, rules.code, span.span.length
    stress, leg, along = code.torsion(b, h, 0.88 * h, max(span.shear(0), span.shear(1)), tu, rules.cracking)
    widest = min(b, (b + h) / 4, 0.25) + 1e-9
    options = [(d, s) for d in (6, 8, 10, 12) for s in reversed(SERIES) if 0.1 <= s <= max(widest, 0.1)]
    diameter, spacing = next((o for o in options if bar_area_cm2(o[0]) / o[1] >= leg), options[-1])
    count = 2 * (math.ceil(h / 0.35) + 1)
    bar = next((d for d in (10, 12, 14, 16, 20, 25) if count * bar_area_cm2(d) >= along), 25)
    count = max(count, math.ceil(along / bar_area_cm2(bar)))
    provided, values = bar_area_cm2(diameter) / spacing, {"Tu_kNm": tu, "Al_cm2": along}
    links = Check(
        "Torsion links", stress.clause, "At/st ≥ Tu/(2·Ω·fsu)", values, leg, provided, "cm²/m", detailing=True
    )
    lay = Long("around", span.start, b, h, rules.cover + rules.link, tucked=True)
    rows = run_of_bars(f"torsion, {span.name}", bar, count, length, code.lap_length(bar), (0.6 * b, 0.6 * b), lay=lay)
    inside = b - 2 * rules.cover, h - 2 * rules.cover
    along_it = Links(span.start, span.start + length, b, h)
    rows.append(
        link(f"links, torsion, {span.name}", diameter, count_at(length, spacing), *inside, every(spacing), along_it)
    )
    return [stress.at(span.name), links.at(span.name)], rows


def design_torsion(
    beam: Beam, route: BeamRoute, spans: Sequence[SpanActions], leans: Sequence[Lean], rules: Rules, context: Context
) -> MemberDesign:
    """Each twist goes by the lever rule to the ends that columns or concrete walls hold, or down into a wall below."""
    dx, dy = beam.legs[0].direction
    across, failing, unchecked, most = (-dy, dx), [], "", 0.0
    checks: list[Check] = []
    bars: list[Bar] = []
    # A slab beside the beam takes the moment that only comes from casting.
    backed = any(piece.flange for piece in beam.pieces) and any(m.kind == "slab" for m in context.standing_on(beam.id))
    placed = [(min(max(beam.locate(n.at)[0], 0.0), beam.length), n) for n in leans if n.needed or not backed]
    passed = [
        lean._replace(target=bed.target)
        for at, lean in placed
        for bed in route.beds
        if lean.needed and bed.start <= at <= bed.end
    ]
    placed = [(at, lean) for at, lean in placed if not any(bed.start <= at <= bed.end for bed in route.beds)]

    def nearest(at: float) -> SpanActions:
        return min(spans, key=lambda span: max(span.start - at, at - span.start - span.span.length))

    for span in spans if placed else ():
        own = [(at, lean) for at, lean in placed if nearest(at) is span]
        held, needed = [end for end in (0, 1) if _holds_twist(span.rests[end], context)], any(n.needed for _, n in own)
        if sum(lean.most_towards(across) for _, lean in own) < _SLIGHT_KNM or not (held or needed):
            continue
        if not held:
            unchecked = "it is twisted by a cantilever, and no column or concrete wall holds its ends"
            continue
        torques = []
        for end in held:
            shares = [min(max((at - span.start) / span.span.length, 0.0), 1.0) for at, _ in own]
            shares = [1.0 if len(held) == 1 else share if end else 1 - share for share in shares]
            low, high = (sum(s * n.towards(across)[i] for s, (_, n) in zip(shares, own, strict=True)) for i in (0, 1))
            rest = span.rests[end]
            assert rest is not None
            passed.append(Lean(rest.target, beam.at(rest.at), beam.top, across, low, high, needed=needed))
            torques.append(max(-low, high))
        found, rows = _reinforced(span, max(torques), rules)
        checks, bars, most = [*checks, *found], [*bars, *rows], max(most, *torques)
        failing += [span.start + span.span.length / 2] * (not all(check.holds for check in found))
    forces = {"Tu_kNm": most} if most else {}
    return MemberDesign(
        tuple(checks), tuple(bars), "", forces, unchecked, leans=tuple(passed), failing_at=tuple(failing)
    )
