"""The forces in one rib of a joist floor, as a beam that is continuous over the panels in line with it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from design.analysis.continuous import Envelope, LineLoads, Span, cut_spans
from design.codes.interface import SpanConditions
from design.concrete.context import Context
from design.concrete.sections import Moments
from design.concrete.slab_actions import spread_load, standing_loads, strip_effects
from design.concrete.slab_edges import Beyond
from design.concrete.slab_sheet import Sheet
from design.loadpath.panels import Panel
from design.loadpath.rectangles import Side
from design.loads.cases import FACTORS, GAMMA_Q, SLS, ULS
from design.model.plan import Array, Strip

# Ribs share a partition less than a solid slab does: about three of them, at mid-span.
_SPREAD = 0.7
_PARTLY_FIXED = 0.5
_MOST_SPANS = 3  # on each side. Those further off change nothing.


class End(NamedTuple):
    """One end of a panel's ribs. `onward` is the panel that they run on into, and `overhang` a balcony's moment."""

    side: Side | None
    onward: Panel | None
    touches: bool
    overhang: Moments


class RibActions(NamedTuple):
    method: str
    span: Span
    ultimate: Envelope
    service: Envelope
    hogging: tuple[Moments, Moments]
    shear: float


def runs_into(panel: Panel, line: Strip) -> bool:
    """Whether a panel has ribs that meet a line squarely."""
    return panel.ribs is not None and abs(float(np.dot(panel.ribs.way, line.direction))) < 0.2


def rib_ends(panel: Panel, beyond: Beyond | None, sheets: Mapping[str, Sheet]) -> tuple[End, End]:
    """The end towards lower x or y comes first."""
    ends = []
    for side, others in zip(panel.rectangle.sides, beyond, strict=True) if panel.rectangle and beyond else ():
        if runs_into(panel, side.line):
            along = (
                o
                for o, shared in others
                if shared >= 0.75 * side.line.length and o.rectangle and runs_into(o, side.line)
            )
            hung = [sheets[o.id].actions.main for o, _ in others if o.id in sheets and not sheets[o.id].restrains]
            ends.append(End(side, next(along, None), len(others) > len(hung), max(hung, default=Moments(0.0, 0.0))))
    if len(ends) != 2:
        return (End(None, None, True, Moments(0.0, 0.0)),) * 2
    first, last = sorted(ends, key=lambda end: np.dot(end.side.line.centre, (1.0, 0.37)) if end.side else 0.0)
    return first, last


def continuity_shares(panel: Panel, ends: Mapping[str, tuple[End, End]]) -> dict[str, float]:
    """Ribs put 15 % more on the middle support of two spans, and 10 % more on the first inner one of several."""
    shares: dict[str, float] = {}
    for end, own in enumerate(ends[panel.id]):
        if own.onward and own.side:
            outer = (ends[panel.id][1 - end].onward is None) + (ends[own.onward.id][end].onward is None)
            shares |= {support.target: (0.0, 0.10, 0.15)[outer] for *_, support in own.side.runs}
    return shares


def _rib_loads(panel: Panel, context: Context) -> tuple[Array, float]:
    """The staged load per metre that gives a rib its moment, and the ultimate shear that this leaves out."""
    assert panel.joists and panel.ribs
    span, (dx, dy), load = panel.ribs.span, panel.ribs.way, spread_load(panel, context)
    corners = np.array(panel.footprint.convex_hull.boundary.coords) @ np.array([(dx, dy), (dy, -dx)]).T
    (low, first), (high, last) = corners.min(axis=0), corners.max(axis=0)
    start = (low + high - span) / 2 * np.array([dx, dy]) + first * np.array([dy, -dx])
    at, standing = standing_loads(panel, Strip(tuple(start), tuple(start + np.array([dy, -dx])), 0.0), context)
    shear = 0.0
    if len(at):
        moments, shears = strip_effects(span, last - first, at, standing, False, _SPREAD)
        load, shear = load + 8 * moments / span**2, max(float((shears - 4 * moments / span) @ FACTORS), 0.0)
    load, shear, wheel = (
        load * panel.joists.spacing,
        shear * panel.joists.spacing,
        context.path.floors[panel.id].use.wheel_kN,
    )
    load[2] = max(load[2], 2 * wheel / span)
    return load, shear + GAMMA_Q * max(wheel - load[2] * span / 2, 0.0)


def rib_actions(panel: Panel, ends: Mapping[str, tuple[End, End]], context: Context) -> RibActions:
    line = [panel]
    for end in (0, 1):
        reached = panel
        for _ in range(_MOST_SPANS):
            if (onward := ends[reached.id][end].onward) is None:
                break
            line.insert(len(line) * end, reached := onward)
    loads, index = [_rib_loads(other, context) for other in line], line.index(panel)
    marks = np.cumsum([0.0, *(other.ribs.span for other in line if other.ribs)])
    rows = LineLoads(
        marks[:-1], marks[1:], np.zeros(len(line)), np.array([w for w, _ in loads]) * np.diff(marks)[:, None]
    )
    spans = cut_spans(rows, marks.tolist(), float(marks[-1]), [other.thickness**3 for other in line])
    rules, spread = context.rules(panel), [spread_load(other, context) for other in line]
    moderate = all(rules.code.moderate_load(float(w[:2].sum()), float(w[2])) for w in spread)
    method, (ultimate, service) = rules.code.beam_forces(spans, SpanConditions(moderate, rules.cracking), (ULS, SLS))
    span, spacing = spans[index], panel.joists.spacing if panel.joists else 0.0
    free = Moments(float((span.moment @ FACTORS).max()), float(span.moment.sum(axis=1).max()))
    hogging = []
    for at, own in zip((0, -1), ends[panel.id], strict=True):
        found = Moments(float(ultimate[index].hogging[at]), float(service[index].hogging[at]))
        # Against a slab that the ribs cannot be traced into, the span is taken as free and the end as partly fixed.
        least = free.times(0.0 if own.onward else _PARTLY_FIXED if own.touches else rules.code.end_fixity)
        hogging.append(max(found, least, own.overhang.times(spacing)))
    lifted = max(own.overhang.ultimate for own in ends[panel.id]) * spacing / span.length
    shear = float(ultimate[index].shear.max()) + loads[index][1] + lifted
    return RibActions(method, span, ultimate[index], service[index], (hogging[0], hogging[1]), shear)
