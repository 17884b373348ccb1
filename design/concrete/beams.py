"""The design of a beam line: its supports, then its spans."""

import numpy as np

from design.concrete.beam_actions import SpanActions, design_loads, run_actions
from design.concrete.beam_bars import bottom_bars, least_cage, skin_bars, span_top_bars, support_bars, top_reach
from design.concrete.beam_shear import design_web, end_support, hangers
from design.concrete.context import Context
from design.concrete.sections import Face, Rules, Stiffness, fitting_layers, reinforce_face, turning_root
from design.detailing.layouts import Layers
from design.loadpath.beam_route import BeamRoute
from design.model.bars import Bar
from design.model.check import Check, MemberDesign
from design.model.members import Beam
from design.model.section import Section

_BEDDED = "it lies on a wall or on the ground with no span to check, and has the least bars"
_DEEPEST = 4.0


def _stiffness(span: SpanActions, rules: Rules, behind: SpanActions | None = None) -> Stiffness:
    """`behind` is the span that holds an overhang down."""
    length, x, moment = span.span.length, span.span.x, np.abs(span.span.moment.sum(axis=1))

    def deflection(section: Section, steel: float) -> Check:
        check = rules.code.deflection(section, length, steel, span.stages, bool(span.span.root))
        if not span.span.root:
            return check
        to_tip = x if span.span.root == "right" else length - x
        shape = 4 * float(np.trapezoid(moment * to_tip, x)) / max(float(moment.max()) * length**2, 1e-9)
        back = behind.span.length * span.span.inertia / behind.span.inertia if behind else 0.0
        relief = max(float(behind.span.moment[:, :2].sum(axis=1).max()), 0.0) if behind else 0.0
        return turning_root(check, span.stages, length, back, relief, shape)

    return deflection


def _top_face(sides: list[tuple[SpanActions, int]], rules: Rules) -> Face:
    """An end that is taken as pinned is still given steel for the fixity that casting brings."""
    moments = [span.hogging(end) for span, end in sides]
    inner = [span for span, _ in sides if not span.span.root]
    if len(inner) == 1:
        moments.append(inner[0].free.times(rules.code.end_fixity))
    weakest = min((span.outline for span, _ in sides), key=lambda outline: outline.bw * outline.h**2)
    outline = Section.rectangle(weakest.bw, weakest.h, max(span.outline.d for span, _ in sides))
    overhang = next((span for span, _ in sides if span.span.root), None)
    stiffness = overhang and _stiffness(overhang, rules, inner[0] if inner else None)
    return reinforce_face(outline, max(moments), rules, stiffness=stiffness)


def _bottom_face(span: SpanActions, outer: tuple[bool, bool], rules: Rules) -> Face:
    if span.span.root:
        return reinforce_face(span.outline, span.sagging, rules)
    d = 0.85 * span.outline.h
    tied = [
        rules.code.support_steel(d, span.shear(end), span.hogging(end).ultimate * (not outer[end])) for end in (0, 1)
    ]

    def anchors(bars: Layers) -> bool:
        ends = (end_support(span, end, bars, rules)[1] for end in (0, 1) if outer[end])
        return bars.first_area >= max(tied) and all(check.holds for check in ends)

    return reinforce_face(span.outline, span.sagging, rules, anchors, _stiffness(span, rules))


def _design_run(spans: list[SpanActions], rules: Rules) -> tuple[list[Check], list[Bar]]:
    checks: list[Check] = []
    bars: list[Bar] = []
    joints = {
        joint: [(spans[i], end) for i, end in ((joint - 1, 1), (joint, 0)) if 0 <= i < len(spans)]
        for joint in range(len(spans) + 1)
    }
    rests = {joint: rest for joint, ((span, end), *_) in joints.items() if (rest := span.rests[end])}
    tops = {joint: _top_face(joints[joint], rules) for joint in rests}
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
        bottom, over = _bottom_face(span, outer, rules), {end: tops[i + end] for end in (0, 1) if i + end in tops}
        found, links = design_web(span, [bottom, *over.values()], rules)
        for end in over if not span.span.root else ():
            found += end_support(span, end, bottom.bars, rules) if outer[end] else []
        checks += [check.at(span.name) for check in (*bottom.checks, *found)]
        covered = sum(top_reach(span, end, top.bars.diameter, 0.0, rules) for end, top in over.items())
        bars += bottom_bars(span, bottom, outer, rules) + span_top_bars(span, bottom, covered, rules)
        bars += skin_bars(span.name, span.outline, span.span.length, rules) + links
    return checks, bars


def design_beam(beam: Beam, route: BeamRoute, context: Context) -> MemberDesign:
    rules, loads = context.rules(beam), design_loads(beam, route, context)
    runs = [run_actions(beam, route, run, loads, rules, context) for run in route.runs if run.end > run.start]
    spans = [span for run in runs for span in run.spans]
    forces = {
        "Mu_kNm": max((span.sagging.ultimate for span in spans), default=0.0),
        "Mu_hogging_kNm": max((span.hogging(end).ultimate for span in spans for end in (0, 1)), default=0.0),
        "Vu_kN": max((span.shear(end) for span in spans for end in (0, 1)), default=0.0),
    }
    if beam.material != "concrete":
        return MemberDesign(forces=forces, unchecked=f"{beam.material} beams are not designed")
    if beam.irregular or max(piece.h for piece in beam.pieces) > _DEEPEST:
        return MemberDesign(forces=forces, unchecked=beam.irregular or "it is as deep as a wall")
    if not all(fitting_layers(Section.rectangle(piece.b, piece.h, piece.h), rules) for piece in beam.pieces):
        return MemberDesign(forces=forces, unchecked="its section is too small to hold a cage of bars with their cover")

    checks: list[Check] = []
    bars = hangers(beam, route, rules, context)
    for run in runs:
        found, rows = _design_run(run.spans, rules) if run.spans else ([], [])
        checks += found
        bars += rows
    for start, end, target in route.beds if spans else [(0.0, beam.length, route.targets[0])]:
        piece = beam.piece_over(start, end)
        bars += least_cage(f"on {target}", Section.rectangle(piece.b, piece.h, piece.h), end - start, rules)
    method = "; ".join(dict.fromkeys(run.method for run in runs if run.method))
    return MemberDesign(tuple(checks), tuple(bars), method, forces, "" if spans else _BEDDED)
