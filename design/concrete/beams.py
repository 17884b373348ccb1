"""The design of a beam line: its supports, then its spans."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from design.codes.ec6.walls import RING_TIE_KN
from design.codes.seismic.interface import BeamRules
from design.concrete.beam_actions import SpanActions, design_loads, run_actions
from design.concrete.beam_bars import (
    bottom_bars,
    least_cage,
    skin_bars,
    span_top_bars,
    support_bars,
    tie_check,
    top_reach,
)
from design.concrete.beam_shear import design_web, end_support, hangers, inner_support, strength
from design.concrete.beam_sway import least_sizes, tie_rules
from design.concrete.beam_torsion import design_torsion
from design.concrete.context import Context, unknown_matter
from design.concrete.sections import (
    Face,
    Rules,
    Stiffness,
    effective_depth,
    fitting_layers,
    in_earthquake,
    least_steel,
    no_room,
    reinforce_face,
    turning_root,
)
from design.detailing.layouts import Layers
from design.loadpath.beam_route import BeamRoute, Rest
from design.loads.cases import imposed, permanent
from design.model.bars import Bar
from design.model.check import Check, Envelope, Lean, MemberDesign, all_hold
from design.model.members import Beam
from design.model.section import Section

_LEAST_TIE, _TIE_SHARE = 20.0, 1 / 15
_DEEPEST = 4.0


def _stiffness(span: SpanActions, rules: Rules, behind: SpanActions | None = None) -> Stiffness:
    """`behind` is the span that holds an overhang down."""
    length, x = span.span.length, span.span.x

    def deflection(section: Section, steel: float) -> Check:
        check = rules.code.deflection(section, length, steel, span.stages, bool(span.span.root))
        if not span.span.root:
            return check
        to_tip, moment = x if span.span.root == "right" else length - x, np.abs(span.span.moment.sum(axis=1))
        shape = 4 * float(np.trapezoid(moment * to_tip, x)) / max(float(moment.max()) * length**2, 1e-9)
        back = behind.span.length * span.span.inertia / behind.span.inertia if behind else 0.0
        relief = max(float(behind.span.moment[:, :2].sum(axis=1).max()), 0.0) if behind else 0.0
        return turning_root(check, span.stages, length, back, relief, shape)

    return deflection


class Demands(NamedTuple):
    """On a whole beam: the force that it ties, and the rules of an earthquake code."""

    tie: float
    ductile: BeamRules | None

    def least(self, outline: Section) -> float:
        return self.ductile.least_steel * outline.bw * outline.h * 1e4 if self.ductile else 0.0


def _top_face(sides: list[tuple[SpanActions, int]], demands: Demands, rules: Rules) -> Face:
    """An end that is taken as pinned is still given steel for the fixity that casting brings."""
    moments = [span.hogging(end) for span, end in sides]
    inner = [span for span, _ in sides if not span.span.root]
    if len(inner) == 1:
        moments.append(inner[0].free.times(rules.code.end_fixity))
    weakest = min((span.outline for span, _ in sides), key=lambda outline: outline.bw * outline.h**2)
    outline = Section.rectangle(weakest.bw, weakest.h, max(span.outline.d for span, _ in sides))
    overhang = next((span for span, _ in sides if span.span.root), None)
    stiffness = _stiffness(overhang, rules, inner[0] if inner else None) if overhang else None
    quake = max(span.quake_hogging(end) for span, end in sides)
    return reinforce_face(outline, max(moments), rules, stiffness=stiffness, quake=quake, least=demands.least(outline))


def _reversed(span: SpanActions, bars: Layers, top: float, demands: Demands, rules: Rules) -> list[Check]:
    """Sway can make a span sag at its supports, which only the first layer of bars reaches."""
    if not span.sway or span.span.root:
        return []
    section = span.outline._replace(d=min(effective_depth(span.outline.h, bars, rules), span.outline.d))
    wind, quake = (float(own.sagging[[0, -1]].max()) for own in span.sway[:2])
    checks = [rules.code.bending(section, wind, bars.first_area, 0.0)._replace(name="Sagging at a support")]
    checks.append(
        in_earthquake(rules.shaken.bending(section, quake, bars.first_area, 0.0)._replace(name=checks[0].name))
    )
    if demands.ductile and demands.ductile.critical and rules.quake:
        steel = bars.first_area if rules.quake.by_capacity else bars.area
        checks.append(least_steel(top / 2, steel, "cm²", demands.ductile.clause)._replace(name="Half of the top steel"))
    return [check._replace(detailing=True) for check in checks]


def _at_supports(
    span: SpanActions, outer: tuple[bool, bool], bars: Layers, top: float, demands: Demands, rules: Rules
) -> list[Check]:
    checks = _reversed(span, bars, top, demands, rules)
    if demands.tie:
        checks.append(tie_check(demands.tie, bars.first_area, rules, "Usual practice")._replace(detailing=True))
    for end in () if span.span.root else (0, 1):
        checks += end_support(span, end, bars, rules) if outer[end] else [inner_support(span, end, bars, rules)]
    return checks


def _bottom_face(span: SpanActions, outer: tuple[bool, bool], top: float, demands: Demands, rules: Rules) -> Face:
    def anchors(bars: Layers) -> bool:
        return all(check.holds for check in _at_supports(span, outer, bars, top, demands, rules) if check.detailing)

    stiffness = None if span.span.root else _stiffness(span, rules)
    return reinforce_face(
        span.outline, span.sagging, rules, anchors, stiffness, span.quake_sagging, demands.least(span.outline)
    )


def _tie_force(beam: Beam, route: BeamRoute, context: Context) -> float:
    """What a beam at the ground must hold, to keep the feet of its columns together."""
    path = context.path
    feet = [name for name in route.targets if name in path.members and path.members[name].kind in ("column", "footing")]
    if not feet or not path.network.ground.is_at(beam.at(beam.length / 2), beam.top):
        return 0.0
    share = context.quake.tie_share if context.quake else 0.0
    loads = [path.totals[name] for name in feet]
    return max(
        _LEAST_TIE, *(max(_TIE_SHARE * permanent(own), share * (permanent(own) + imposed(own))) for own in loads)
    )


def _demands(beam: Beam, route: BeamRoute, context: Context) -> Demands:
    tie, quake, members = _tie_force(beam, route, context), context.quake, context.path.members
    held = any(members[name].kind in ("column", "wall") for name in route.targets if name in members)
    if quake and tie and quake.tie_share:
        return Demands(tie, tie_rules(quake))
    return Demands(tie, quake.beams if quake and held and beam.id in context.sway.beams else None)


@lru_cache(maxsize=1024)
def _design_run(
    spans: tuple[SpanActions, ...], demands: Demands, rules: Rules
) -> tuple[list[Check], list[Bar], list[float], dict[Rest, float]]:
    """Also gives the middle of each span that fails, and the moment at which it yields on each support."""
    sagging: dict[int, float] = {}
    failing: list[float] = []
    checks: list[Check] = []
    bars: list[Bar] = []
    joints = {
        joint: [(spans[i], end) for i, end in ((joint - 1, 1), (joint, 0)) if 0 <= i < len(spans)]
        for joint in range(len(spans) + 1)
    }
    rests = {joint: rest for joint, ((span, end), *_) in joints.items() if (rest := span.rests[end])}
    tops = {joint: _top_face(joints[joint], demands, rules) for joint in rests}
    for joint, top in tops.items():
        name, (span, end) = f"over {rests[joint].target}", joints[joint][0]
        checks += [check.at(name) for check in top.checks]
        # Bars that run the whole span from the next support serve at an end too.
        through = tops.get(joint + (-1 if end else 1)) if len(joints[joint]) == 1 else None
        reaches = through and top_reach(span, 1 - end, through.bars.diameter, 0.0, rules) >= span.span.length
        if not (through and reaches and len(spans) > 1 and through.bars.first_area >= top.bars.area):
            bars += support_bars(name, joints[joint], top, rules)
    for i, span in enumerate(spans):
        outer = i == 0, i == len(spans) - 1
        over = {end: tops[i + end] for end in (0, 1) if i + end in tops}
        hogging = max(top.area for top in over.values())
        bottom = _bottom_face(span, outer, hogging, demands, rules)
        found, links = design_web(span, [bottom, *over.values()], rules, demands.ductile)
        found += _at_supports(span, outer, bottom.bars, hogging, demands, rules)
        sagging[i] = strength(bottom, bottom.bars.first_area, rules) if span.sway and not span.span.root else 0.0
        if not all_hold(chain(found, bottom.checks, *(top.checks for top in over.values()))):
            failing.append(span.start + span.span.length / 2)
        checks += [check.at(span.name) for check in (*bottom.checks, *found)]
        covered = {end: top_reach(span, end, top.bars.diameter, 0.0, rules) for end, top in over.items()}
        # Bottom bars cannot lap into a span that is shallower or narrower.
        beside = [None if outer[end] else spans[i - 1 + 2 * end].outline for end in (0, 1)]
        stops = [not own or own.h < span.outline.h or own.bw < span.outline.bw for own in beside]
        bars += bottom_bars(span, bottom, (stops[0], stops[1]), rules, i % 2 == 1) + span_top_bars(
            span, bottom, covered, demands.least(span.outline), rules
        )
        bars += skin_bars(span.name, span.outline, span.span.length, rules, span.start) + links
    yielding = {}
    for joint, top in tops.items() if rules.quake else ():
        if sides := [sagging[i] for i in (joint - 1, joint) if sagging.get(i)]:
            hogging = strength(top, top.area, rules)
            yielding[rests[joint]] = hogging + max(sides) if len(sides) > 1 else max(hogging, *sides)
    return checks, bars, failing, yielding


def design_beam(beam: Beam, route: BeamRoute, leans: Sequence[Lean], context: Context) -> MemberDesign:
    """`leans` are the moments that twist it."""
    rules, loads = context.rules(beam), design_loads(beam, route, context)
    runs = [run_actions(beam, route, run, loads, rules, context) for run in route.runs if run.end > run.start]
    spans, passed = [span for run in runs for span in run.spans], [lean for run in runs for lean in run.leans]
    forces = {
        "Mu_kNm": max((span.sagging.ultimate for span in spans), default=0.0),
        "Mu_hogging_kNm": max((span.hogging(end).ultimate for span in spans for end in (0, 1)), default=0.0),
        "Vu_kN": max((span.shear(end) for span in spans for end in (0, 1)), default=0.0),
    }
    if rules.quake and beam.id in context.sway.beams and spans:
        forces["ME_kNm"] = max(span.quake_hogging(end) for span in spans for end in (0, 1))
    envelope = Envelope.joined([(span.start + span.span.x, *span.ultimate) for span in spans])
    bare = MemberDesign(forces=forces, leans=tuple(passed), envelope=envelope)
    if beam.material != "concrete":
        return replace(bare, unchecked=unknown_matter(beam))
    if (beam.irregular and spans) or max(piece.h for piece in beam.pieces) > _DEEPEST:
        return replace(bare, unchecked=beam.irregular or "it is as deep as a wall")
    for piece in beam.pieces:
        if not fitting_layers(Section.rectangle(piece.b, piece.h, piece.h), rules):
            return replace(bare, checks=(no_room(min(piece.b, piece.h), 0.04, rules),))
    twisted = [span for run in runs for span in run.named_spans()] if leans else ()
    twist, demands = design_torsion(beam, route, twisted, leans, rules, context), _demands(beam, route, context)
    checks, bars, failing = (
        [*twist.checks, *(least_sizes(beam, demands.ductile) if demands.ductile else ())],
        [*hangers(beam, route, rules, context), *twist.bars],
        [*twist.failing_at],
    )
    for run in (run for run in runs if run.spans):
        found, rows, places, yielding = _design_run(run.spans, demands, rules)
        way = beam.legs[0].direction
        passed += [
            Lean(r.target.format(*run.targets), beam.at(r.at), beam.top, way, 0.0, 0.0, resists=m)
            for r, m in yielding.items()
            if r.kind == "column"
        ]
        named = cache(lambda text, names=run.targets: text.format(*names))
        checks += [check.at(named(check.where)) for check in found]
        bars += [bar.named(named(bar.role), named(bar.spacing)) for bar in rows]
        failing += places
    for start, end, target in route.beds if spans else [(0.0, beam.length, route.targets[0])]:
        piece = beam.piece_over(start, end)
        outline = Section.rectangle(piece.b, piece.h, piece.h)
        check, rows = least_cage(
            f"on {target}", outline, end - start, max(demands.tie, RING_TIE_KN), rules, demands.ductile, start
        )
        checks, bars = [*checks, check], bars + rows
    method = "; ".join(dict.fromkeys(run.method for run in runs if run.method)) or "a tie, borne along its length"
    return MemberDesign(
        tuple(checks),
        tuple(bars),
        method,
        {**forces, **twist.forces},
        twist.unchecked,
        leans=(*passed, *twist.leans),
        failing_at=tuple(failing),
        envelope=envelope,
    )
