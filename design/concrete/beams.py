"""The design of a beam line: its supports, then its spans."""

from functools import partial

from design.concrete.beam_actions import SpanActions, design_loads, run_actions
from design.concrete.beam_bars import bottom_bars, least_cage, skin_bars, span_top_bars, support_bars, top_reach
from design.concrete.beam_shear import design_web, end_support, hangers
from design.concrete.context import Context
from design.concrete.sections import Face, Moments, Rules, Stiffness, fitting_layers, reinforce_face
from design.detailing.layouts import Layers
from design.loadpath.beam_route import BeamRoute
from design.model.bars import Bar
from design.model.check import Check, MemberDesign
from design.model.members import Beam
from design.model.section import Section

_BEDDED = "it lies on a wall or on the ground with no span to check, and has the least bars"
_DEEPEST = 4.0


def _stiffness(span: SpanActions, rules: Rules) -> Stiffness:
    def deflection(section: Section, steel: float, length: float) -> Check:
        return rules.code.deflection(section, length, steel, span.stages, bool(span.span.root))

    return partial(deflection, length=span.span.length)


def _top_face(sides: list[tuple[SpanActions, int]], rules: Rules) -> Face:
    """An end that is taken as pinned is still given steel for the fixity that casting brings."""
    moments = [span.hogging(end) for span, end in sides]
    if sum(not span.span.root for span, _ in sides) == 1:
        free = next(span.free for span, _ in sides if not span.span.root)
        moments.append(Moments(*(rules.code.end_fixity * moment for moment in free)))
    weakest = min((span.outline for span, _ in sides), key=lambda outline: outline.bw * outline.h**2)
    outline = Section.rectangle(weakest.bw, weakest.h, max(span.outline.d for span, _ in sides))
    overhang = next((span for span, _ in sides if span.span.root), None)
    return reinforce_face(outline, max(moments), rules, stiffness=overhang and _stiffness(overhang, rules))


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
    tops: dict[int, Face] = {}
    for joint in range(len(spans) + 1):
        sides = [(spans[i], end) for i, end in ((joint - 1, 1), (joint, 0)) if 0 <= i < len(spans)]
        if rest := sides[0][0].rests[sides[0][1]]:
            tops[joint], name = _top_face(sides, rules), f"over {rest.target}"
            checks += [check.at(name) for check in tops[joint].checks]
            bars += support_bars(name, sides, tops[joint], rules)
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
