"""Where a beam's long bars start and stop."""

import math
from collections.abc import Mapping

from design.codes.seismic.interface import BeamRules
from design.concrete.beam_actions import SpanActions
from design.concrete.sections import Face, Rules, fitting_layers
from design.detailing.layouts import Layers
from design.detailing.shapes import count_at, every, hook_leg, link, run_of_bars
from design.model.bars import Bar
from design.model.check import Check
from design.model.lays import Links, Long
from design.model.section import Section

_HANGER_BAR = 10
_SKIN_FROM = 0.8
_SKIN_SPACING = 0.25


def _run(
    role: str,
    diameter: int,
    count: int,
    length: float,
    rules: Rules,
    lay: Long,
    legs: tuple[float, float] = (0, 0),
    place: str = "",
) -> list[Bar]:
    return run_of_bars(role, diameter, count, length, rules.code.lap_length(diameter), legs, place, lay)


def _both_layers(role: str, bars: Layers, length: float, rules: Rules, lay: Long) -> list[Bar]:
    return _run(role, bars.diameter, bars.count, length, rules, lay) + _run(
        role, bars.extra_diameter, bars.extra, length, rules, lay._replace(behind=bars.diameter, abreast=bars.count)
    )


def _inside(outline: Section, rules: Rules) -> tuple[float, float, float]:
    return outline.bw, outline.h, rules.cover + rules.link


def _leg(diameter: int, outline: Section, rules: Rules) -> float:
    return hook_leg(diameter, outline.h - 2 * (rules.cover + rules.link))


def _past_axis(span: SpanActions, end: int, rules: Rules) -> float:
    """How far a bar can run beyond one end of a span that nothing continues."""
    rest = span.rests[end]
    return (rest.width / 2 if rest else 0.0) - rules.cover


def _past_need(diameter: int, outline: Section, rules: Rules) -> float:
    """How far a bar runs on from where it is last needed."""
    return rules.code.shift(outline.h) + rules.code.anchorage_length(diameter) / 2


def bottom_bars(
    span: SpanActions, face: Face, outer: tuple[bool, bool], rules: Rules, tucked: bool = False
) -> list[Bar]:
    """The first layer runs into both supports. Bars behind it stop where it is enough alone."""
    bars, length, outline = face.bars, span.span.length, span.outline
    lap = rules.code.lap_length(bars.diameter, compression=span.sway is None)
    past = [_past_axis(span, end, rules) if outer[end] else lap / 2 for end in (0, 1)]
    whole, lay = length + sum(past), Long("bottom", span.start - past[0], *_inside(outline, rules), tucked=tucked)
    first, last = (_leg(bars.diameter, outline, rules) * bool(outer[end] and span.rests[end]) for end in (0, 1))
    rows = _run(f"bottom, {span.name}", bars.diameter, bars.count, whole, rules, lay, (first, last))
    if bars.extra:
        needed = span.span.x[span.covered.sagging >= span.covered.sagging.max() * bars.first_area / bars.area]
        reach = _past_need(bars.extra_diameter, outline, rules) + length / 40
        stretch = min(needed[-1] + reach, length) - max(needed[0] - reach, 0.0)
        stretch = max(stretch, min(2 * rules.code.anchorage_length(bars.extra_diameter), length))
        start = float(min(max(needed[0] - reach, 0.0), length - stretch))
        place = f"starts {start:.2f} m along the span"
        lay = Long("bottom", span.start + start, *_inside(outline, rules), bars.diameter, bars.count)
        role = f"bottom, inner layer, {span.name}"
        rows += _run(role, bars.extra_diameter, bars.extra, float(stretch), rules, lay, place=place)
    return rows


def top_reach(span: SpanActions, end: int, diameter: int, above: float, rules: Rules) -> float:
    """From a support's axis, how far top bars must go to cover the hogging moments over `above`."""
    length = span.span.length
    if span.span.root:
        return length - rules.cover
    x, hogging = (
        (length - span.span.x[::-1], span.covered.hogging[::-1]) if end else (span.span.x, span.covered.hogging)
    )
    ended = (hogging <= above + 1e-6).argmax()
    needed = float(x[ended if hogging[ended] <= above + 1e-6 else hogging.argmin()])
    anchored = span.face(end) + rules.code.anchorage_length(diameter)
    reach = needed + _past_need(diameter, span.outline, rules) if needed else 0.0
    return min(max(reach, anchored, 0.0 if above else length / 5), length)


def support_bars(name: str, sides: list[tuple[SpanActions, int]], face: Face, rules: Rules) -> list[Bar]:
    """Top bars over a support. `sides` are the spans that meet there, each with the end that does."""
    bars, rows = face.bars, []
    most = max(face.checks[0].demand, *(span.covered.hogging[-end] for span, end in sides))
    # Runs begin in the first of the spans, and come back from it to a support that is on its left.
    axis, way = sides[0][0].start + sides[0][1] * sides[0][0].span.length, 1 if sides[0][1] else -1
    inside = _inside(face.section, rules)
    alone = most * bars.first_area / bars.area
    layers = (("top", bars.diameter, bars.count, 0.0), ("top, inner layer", bars.extra_diameter, bars.extra, alone))
    for role, diameter, count, above in layers[: 1 + bool(bars.extra)]:
        leg = _leg(diameter, face.section, rules)
        reaches = [top_reach(span, end, diameter, above, rules) for span, end in sides]
        length = sum(reaches)
        towards = ((rest.target if (rest := span.rests[1 - end]) else "the tip") for span, end in sides)
        place = "from the axis: " + ", ".join(f"{x:.2f} m to {far}" for x, far in zip(reaches, towards, strict=True))
        # A bar that reaches a tip, or the far support, is bent down there.
        legs = [
            leg * (reach >= span.span.length - rules.cover) for (span, _), reach in zip(sides, reaches, strict=True)
        ]
        if len(sides) == 1:
            span, end = sides[0]
            within = _past_axis(span, end, rules)
            length += within
            # What the support is too narrow to anchor straight is bent down into it.
            legs.append(
                max(leg, rules.code.anchorage_length(diameter) - within - span.face(end)) if span.span.root else leg
            )
        lay = Long("top", axis - way * reaches[0], *inside, bars.diameter * (role != "top"), bars.count, way < 0)
        rows += _run(f"{role}, {name}", diameter, count, length, rules, lay, (legs[0], legs[1]), place)
    if helper := face.compression:
        anchorage = rules.code.anchorage_length(helper.diameter)
        reaches = [min(span.span.length / 5 + anchorage, span.span.length) for span, _ in sides]
        lay = Long("bottom", axis - way * reaches[0], *inside, backwards=way < 0, tucked=True)
        rows += _both_layers(f"bottom, in compression, {name}", helper, sum(reaches), rules, lay)
    return rows


def span_top_bars(span: SpanActions, face: Face, reaches: Mapping[int, float], least: float, rules: Rules) -> list[Bar]:
    """Bars that hold the links between the top bars of the supports, or that help the concrete. They give `least`.

    `reaches` are those of the supports' bars, by end.
    """
    length, covered = span.span.length, sum(reaches.values())
    lay = Long("top", span.start, *_inside(span.outline, rules), tucked=True)
    if face.compression and face.compression.area >= least:
        return _both_layers(f"top, in compression, {span.name}", face.compression, length, rules, lay)
    if covered >= length - rules.cover - 1e-6:
        return []
    options = fitting_layers(span.outline, rules)
    bars = next((found for found in options if found.area >= least and not found.extra), options[-1])
    diameter = bars.diameter if least else _HANGER_BAR
    stretch = min(length - covered + 2 * rules.code.lap_length(diameter), length)
    start = span.start + min(max(reaches.get(0, 0.0) - rules.code.lap_length(diameter), 0.0), length - stretch)
    role = f"top, {'all along' if least else 'holding links'}, {span.name}"
    return _run(role, diameter, bars.count, stretch, rules, lay._replace(start=start))


def skin_bars(name: str, outline: Section, length: float, rules: Rules, start: float) -> list[Bar]:
    rows = math.ceil(outline.h / _SKIN_SPACING) - 1 if outline.h >= _SKIN_FROM else 0
    return _run(f"sides, {name}", _HANGER_BAR, 2 * rows, length, rules, Long("sides", start, *_inside(outline, rules)))


def tie_check(force: float, steel: float, rules: Rules, clause: str) -> Check:
    return Check("Tie", clause, "T ≤ As·fsu", {"As_cm2": steel}, force, steel * rules.code.law.steel / 10, "kN")


def least_cage(
    name: str,
    outline: Section,
    length: float,
    force: float,
    rules: Rules,
    ductile: BeamRules | None = None,
    start: float = 0.0,
) -> tuple[Check, list[Bar]]:
    """For a stretch that lies on a wall or on the ground, and only ties the building together with this force."""
    options = fitting_layers(outline, rules)
    least = max(rules.code.minimum_steel(outline._replace(d=0.9 * outline.h)), force / rules.code.law.steel * 5)
    least = max(least, ductile.least_steel * outline.bw * outline.h * 1e4 if ductile else 0.0)
    bars = next((layers for layers in options if layers.area >= least and not layers.extra), options[-1])
    spacing = min(rules.code.link_limits(outline._replace(d=0.9 * outline.h), bars.diameter)[0], 0.25)
    spacing = min(spacing, ductile.other_links.limit(bars.diameter, outline.h)) if ductile else spacing
    spacing = max(math.floor(spacing * 100), 7) / 100
    inside = outline.bw - 2 * rules.cover, outline.h - 2 * rules.cover
    return tie_check(force, 2 * bars.area, rules, "EN 1996 8.5.1.4").at(name), [
        *_run(
            f"top and bottom, {name}",
            bars.diameter,
            2 * bars.count,
            length,
            rules,
            Long("both", start, *_inside(outline, rules)),
        ),
        *skin_bars(name, outline, length, rules, start),
        link(
            f"links, {name}",
            6,
            count_at(length, spacing),
            *inside,
            every(spacing),
            Links(start, start + length, outline.bw, outline.h),
        ),
    ]
