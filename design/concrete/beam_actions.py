"""The forces in a beam, span by span, from the loads that the takedown put on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, repeat
from typing import NamedTuple

import numpy as np

from design.analysis.continuous import Envelope, LineLoads, Span, cut_spans
from design.codes.interface import ConcreteCode, ServiceMoments, SpanConditions
from design.concrete.beam_joints import clamped, joint_leans
from design.concrete.beam_sway import Swayed, swayed, widest
from design.concrete.context import Context
from design.concrete.sections import Moments, Rules
from design.loadpath.beam_route import DIGITS, BeamRoute, Rest, Run
from design.loadpath.line_loads import over_opening
from design.loadpath.loads import Loads
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loads.cases import LEAST_FACTOR, SLS, STRUCTURE, ULS
from design.model.check import Lean
from design.model.members import Beam, Member, Wall
from design.model.memory import remembered
from design.model.plan import Array, Strip, in_any
from design.model.section import Section
from design.model.sway import Stretch

_PROBES = 0.3001, 0.6999  # along a span, clear of the round places at which two panels meet


@dataclass(frozen=True, eq=False)
class SpanActions:
    """`rests` are None at a free end. `outline` has the flange that works in sagging."""

    span: Span
    rests: tuple[Rest | None, Rest | None]
    outline: Section
    ultimate: Envelope
    service: Envelope
    start: float  # along the whole beam
    covered: Envelope  # what its bars must cover, at the usual material factors
    sway: Swayed | None = None

    @property
    def name(self) -> str:
        ends = " to ".join(rest.target for rest in self.rests if rest)
        return f"overhang past {ends}" if self.span.root else f"span {ends}"

    @property
    def free(self) -> Moments:
        return Moments(*(max(float((self.span.moment @ (g + q)).max()), 0.0) for g, q in (ULS, SLS)))

    @cached_property
    def stages(self) -> ServiceMoments:
        """The largest service moment, by stage."""
        total = float((self.service.hogging if self.span.root else self.service.sagging).max())
        first, second, third = accumulate(np.abs(self.span.moment).max(axis=0).tolist())
        return ServiceMoments(*(total * part / max(third, 1e-9) for part in (first, second, third)))

    @cached_property
    def sagging(self) -> Moments:
        return Moments(float(self.ultimate.sagging.max()), float(self.service.sagging.max()))

    @cached_property
    def _halves(self) -> tuple[slice, slice]:
        least = int(self.covered.hogging.argmin())
        return slice(least + 1), slice(least, None)

    @cached_property
    def _hogging(self) -> list[Moments]:
        ultimate, service = self.ultimate.hogging.tolist(), self.service.hogging.tolist()
        return [Moments(max(ultimate[half]), max(service[half])) for half in self._halves]

    def hogging(self, end: int) -> Moments:
        """The largest between its left end (0) or its right (1) and the place where it is least."""
        return self._hogging[end]

    def quake_hogging(self, end: int) -> float:
        return float(self.sway.quake.hogging[self._halves[end]].max()) if self.sway else 0.0

    @property
    def quake_sagging(self) -> float:
        return float(self.sway.quake.sagging.max()) if self.sway else 0.0

    def face(self, end: int) -> float:
        """From the axis of the support at one end to its face."""
        rest = self.rests[end]
        return min(rest.width / 2, self.span.length / 4) if rest else 0.0

    @cached_property
    def _shears(self) -> list[float]:
        return list(
            np.interp((self.face(0), self.span.length - self.face(1)), self.span.x, self.ultimate.shear).tolist()
        )

    def shear(self, end: int) -> float:
        return self._shears[end]


class RunActions(NamedTuple):
    """Like beams share their `spans`, whose supports are named {0}, {1} and so on. `targets` fill those in."""

    method: str
    spans: tuple[SpanActions, ...]
    leans: list[Lean]
    targets: Sequence[str]

    def named_spans(self) -> Iterator[SpanActions]:
        for span in self.spans:
            left, right = (rest and rest._replace(target=rest.target.format(*self.targets)) for rest in span.rests)
            yield replace(span, rests=(left, right))


@dataclass(frozen=True, eq=False)
class _Analysed:
    method: str
    spans: tuple[Span, ...]
    ultimate: Sequence[Envelope]
    service: Sequence[Envelope]


def _given_to_supports(panel: Member | None, path: LoadPath) -> float:
    """For each kN of structure that a panel sheds, the weight of its slab that was counted with its supports."""
    if not isinstance(panel, Panel) or panel.material != "concrete" or panel.volume_m3 <= 0 or not panel.level:
        return 0.0
    return max(panel.area / panel.net_area - 1, 0.0) * panel.weight_kN / float(path.totals[panel.id][STRUCTURE])


def over_lintel(beam: Beam, route: BeamRoute, context: Context) -> list[Loads]:
    """A lintel lies in the wall that it rests on, so the takedown gives it none of that wall's load."""
    walls = [wall for name in route.targets if isinstance(wall := context.path.members.get(name), Wall)]
    found = []
    for wall in (wall for wall in walls if wall.top > beam.top + 0.15):
        if beam.footprint.intersection(wall.footprint).area > 0.4 * beam.footprint.area:
            for run in (run for run in route.runs if run.end > run.start):
                over = Strip(beam.at(run.start), beam.at(run.end), beam.width)
                found.append(over_opening(wall, over, wall.top - beam.top, context.path))
    return found


def design_loads(beam: Beam, route: BeamRoute, context: Context) -> Loads:
    """Staged loads, less those that lift the beam only while a neighbour is loaded.

    The takedown spreads net weights evenly, which understates the middle of a span. Here slabs and the beam
    have their whole sections, and the beam gives back the concrete that it shares with them.
    """
    path, staged = context.path, context.path.cases.staged
    own, shared = context.own(beam) @ staged, 0.0
    batches = [loads._replace(values=loads.values @ staged) for loads in path.flows.propped.get(beam.id, ())]
    if received := context.received(beam.id):
        loads, counts = Loads.joined([*received.values()]), [len(batch.skew) for batch in received.values()]
        sources, values = [path.members.get(source) for source in received], loads.values @ staged
        may_lift = np.repeat([isinstance(member, Beam) for member in sources], counts)[:, None] & (True, True, False)
        values = np.where(may_lift, values, np.maximum(values, 0.0))
        given = np.repeat([_given_to_supports(member, path) for member in sources], counts)
        values[:, 0] += (restored := np.maximum(loads.values[:, STRUCTURE], 0.0) * given)
        shared = float(restored.sum())
        batches.append(loads._replace(values=values))
    if beam.material == "concrete" and not beam.irregular and beam.volume_m3 > 0:
        own[0] += max(beam.gross_m3 / beam.volume_m3 - 1, 0.0) * beam.weight_kN
    heaviest = max((m.dead_kN_m2 for m in context.standing_on(beam.id) if isinstance(m, Panel)), default=0.0)
    own[0] = max(own[0] - min(shared, heaviest * beam.width * beam.length), 0.0)
    return Loads.joined([route.spread(own), *batches, *over_lintel(beam, route, context)])


def _flanges(beam: Beam, run: Run, spans: Sequence[Span], slabs: list[Panel], context: Context) -> list[float]:
    """The width of slab, on both sides together, that works with each span."""
    full, axis = np.array([context.code.flange_overhang(span.length, np.inf) for span in spans]), beam.legs[0]
    along = np.array([[run.start + span.start + share * span.length for share in _PROBES] for span in spans])
    # The overhang may be half of the slab beside the rib, so twice its width must be slab.
    across = (beam.width / 2 + full[:, None, None] * (0.3, 0.9999, 1.9999)) * np.array([[1], [-1]])
    (dx, dy), along, across = axis.direction, along[:, None, None], across[..., None]
    points = np.stack([along * dx - across * dy, along * dy + across * dx], axis=-1) + axis.start
    inside = in_any([slab.footprint for slab in slabs], points.reshape(-1, 2)).reshape(-1, 2, 3, 2).all(axis=3)
    return list(((np.cumprod(inside, axis=2) @ (0.15, 0.35, 0.5)).sum(axis=1) * full).tolist())


def _unnamed(rest: Rest, number: int, context: Context) -> Rest:
    """A beam drawn up to the face of a wall is cast into it."""
    member = context.path.members.get(rest.target)
    width = max(rest.width, member.thickness) if isinstance(member, Wall) else rest.width
    return Rest(round(rest.at, DIGITS), round(width, DIGITS), f"{{{number}}}", rest.kind)


@remembered(1024)
def _analysed(
    rows: Array, supports: Array, inertias: Array, conditions: SpanConditions, code: ConcreteCode
) -> _Analysed:
    """`rows` are the loads side by side. The last of the `supports` is the run's length."""
    *places, length = supports.tolist()
    spans = cut_spans(LineLoads(rows[:, 0], rows[:, 1], rows[:, 2], rows[:, 3:]), places, length, inertias.tolist())
    method, (ultimate, service) = code.beam_forces(spans, conditions, (ULS, SLS)) if spans else ("", ([], []))
    return _Analysed(method, tuple(spans), ultimate, service)


def _span_actions(
    analysed: _Analysed,
    start: float,
    rests: Sequence[Rest | None],
    outlines: Sequence[Section],
    end_moments: dict[int, float],
    stretches: Sequence[Stretch] = (),
    easing: float = 1.0,
) -> tuple[SpanActions, ...]:
    """`easing` is the usual strength of steel over that in an earthquake."""
    spans, ultimate, service, result = analysed.spans, list(analysed.ultimate), list(analysed.service), []
    for end, moment in end_moments.items():
        i = -1 if end else 0
        ultimate[i] = clamped(ultimate[i], spans[i], end, moment, ULS)
        service[i] = clamped(service[i], spans[i], end, moment / LEAST_FACTOR, SLS)
    sways: Sequence[Swayed | None] = swayed(spans, start, end_moments, stretches) if stretches else [None] * len(spans)
    for i, (span, sway) in enumerate(zip(spans, sways, strict=True)):
        own = widest(ultimate[i], sway.wind) if sway else ultimate[i]
        covered = widest(own, Envelope(*np.array(sway.quake) * easing)) if sway else own
        ends = rests[i], rests[i + 1]
        result.append(SpanActions(span, ends, outlines[i], own, service[i], start + span.start, covered, sway))
    return tuple(result)


@lru_cache(maxsize=1024)
def _unswayed(
    analysed: _Analysed,
    start: float,
    rests: tuple[Rest | None, ...],
    outlines: tuple[Section, ...],
    end_moments: tuple[tuple[int, float], ...],
) -> tuple[SpanActions, ...]:
    return _span_actions(analysed, start, rests, outlines, dict(end_moments))


def _outlines(beam: Beam, run: Run, spans: Sequence[Span], slabs: list[Panel], context: Context) -> Iterator[Section]:
    flanged = slabs and any(piece.flange for piece in beam.pieces)
    thinnest = min((slab.flange for slab in slabs), default=0.0)
    for span, wings in zip(spans, _flanges(beam, run, spans, slabs, context) if flanged else repeat(0.0), strict=False):
        piece = beam.piece_over(run.start + span.start, run.start + span.start + span.length)
        wings = wings if piece.flange and not span.root else 0.0
        # In a span under twice its depth, the lever arm is set by the span.
        deepest = (1.2 if span.root else 0.6) * span.length
        yield Section(
            piece.b + wings, piece.b, piece.h, deepest, round(min(piece.flange, thinnest), DIGITS) if wings else 0.0
        )


def run_actions(beam: Beam, route: BeamRoute, run: Run, loads: Loads, rules: Rules, context: Context) -> RunActions:
    path = context.path
    sources = [path.members[name] for name in path.received(beam.id) if name]
    panels = [member for member in sources if isinstance(member, Panel)]
    moderate = all(
        context.code.moderate_load(
            panel.dead_kN_m2 + path.floors[panel.id].finishes_kN_m2, path.floors[panel.id].use.imposed_kN_m2
        )
        for panel in panels
    )
    in_grillage = beam.id in context.in_grillages
    conditions = SpanConditions(moderate, rules.cracking, in_grillage or any(m.kind == "column" for m in sources))
    rows, supports = route.rounded_on(run, route.along(loads))
    analysed = _analysed(rows, supports, np.array(route.inertias(run)), conditions, context.code)
    if not (spans := analysed.spans):
        return RunActions("", (), [], ())
    slabs = [panel for panel in panels if panel.material == "concrete" and abs(panel.top - beam.top) < 0.03]
    rests = (*[None] * (spans[0].root == "right"), *(_unnamed(r, i, context) for i, r in enumerate(run.rests)), None)
    leans, end_moments = joint_leans(beam, run, spans, bool(route.beds), context)
    given = analysed, round(run.start, DIGITS), rests, tuple(_outlines(beam, run, spans, slabs, context))
    if stretches := context.sway.beams.get(beam.id):
        actions = _span_actions(*given, end_moments, stretches, rules.code.law.steel / rules.shaken.law.steel)
    else:
        actions = _unswayed(*given, tuple((end, round(moment, DIGITS)) for end, moment in end_moments.items()))
    return RunActions(analysed.method, actions, leans, [rest.target for rest in run.rests])
