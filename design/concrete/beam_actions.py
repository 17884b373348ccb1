"""The forces in a beam, span by span, from the loads that the takedown put on it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.analysis.continuous import Envelope, Span
from design.codes.interface import ServiceMoments, SpanConditions
from design.concrete.beam_joints import clamped, joint_leans
from design.concrete.beam_sway import Swayed, swayed, widest
from design.concrete.context import Context
from design.concrete.sections import Moments, Rules
from design.loadpath.beam_route import BeamRoute, Rest, Run
from design.loadpath.line_loads import over_opening
from design.loadpath.loads import Loads
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loads.cases import LEAST_FACTOR, SLS, STRUCTURE, ULS
from design.model.check import Lean
from design.model.members import Beam, Wall
from design.model.plan import Array, Strip
from design.model.section import Section


class SpanActions(NamedTuple):
    """`rests` are None at a free end. `outline` has the flange that works in sagging."""

    name: str
    span: Span
    rests: tuple[Rest | None, Rest | None]
    outline: Section
    ultimate: Envelope
    service: Envelope
    free: Moments
    stages: ServiceMoments  # the largest service moment, by stage
    start: float  # along the whole beam
    covered: Envelope  # what its bars must cover, at the usual material factors
    sway: Swayed | None = None

    @property
    def sagging(self) -> Moments:
        return Moments(float(self.ultimate.sagging.max()), float(self.service.sagging.max()))

    def _half(self, end: int) -> slice:
        least = int(self.covered.hogging.argmin())
        return slice(least, None) if end else slice(least + 1)

    def hogging(self, end: int) -> Moments:
        """The largest between its left end (0) or its right (1) and the place where it is least."""
        half = self._half(end)
        return Moments(float(self.ultimate.hogging[half].max()), float(self.service.hogging[half].max()))

    def quake_hogging(self, end: int) -> float:
        return float(self.sway.quake.hogging[self._half(end)].max()) if self.sway else 0.0

    @property
    def quake_sagging(self) -> float:
        return float(self.sway.quake.sagging.max()) if self.sway else 0.0

    def face(self, end: int) -> float:
        """From the axis of the support at one end to its face."""
        rest = self.rests[end]
        return min(rest.width / 2, self.span.length / 4) if rest else 0.0

    def shear(self, end: int) -> float:
        at = self.span.length - self.face(1) if end else self.face(0)
        return float(np.interp(at, self.span.x, self.ultimate.shear))


class RunActions(NamedTuple):
    method: str
    spans: list[SpanActions]
    leans: list[Lean]


def _given_to_supports(panel: Panel, loads: Loads, path: LoadPath) -> Array:
    """For each row that a panel sheds, the weight of its slab that was counted with the members under it."""
    if panel.material != "concrete" or panel.volume_m3 <= 0 or not panel.level:
        return np.zeros(len(loads.values))
    missing = max(panel.area / panel.net_area - 1, 0.0) * panel.weight_kN
    return np.maximum(loads.values[:, STRUCTURE], 0.0) * missing / path.totals[panel.id][STRUCTURE]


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
    for source, loads in context.received(beam.id).items():
        values, member = loads.values @ staged, path.members.get(source)
        first = 2 if isinstance(member, Beam) else 0
        values[:, first:] = np.maximum(values[:, first:], 0.0)
        if isinstance(member, Panel):
            values[:, 0] += (restored := _given_to_supports(member, loads, path))
            shared += float(restored.sum())
        batches.append(loads._replace(values=values))
    if beam.material == "concrete" and not beam.irregular and beam.volume_m3 > 0:
        own[0] += max(beam.gross_m3 / beam.volume_m3 - 1, 0.0) * beam.weight_kN
    heaviest = max((m.dead_kN_m2 for m in context.standing_on(beam.id) if isinstance(m, Panel)), default=0.0)
    own[0] = max(own[0] - min(shared, heaviest * beam.width * beam.length), 0.0)
    return Loads.joined([route.spread(own), *batches, *over_lintel(beam, route, context)])


def _flange(beam: Beam, start: float, length: float, slabs: list[Panel], context: Context) -> float:
    """The width of slab, on both sides together, that works with a span."""
    full, axis = context.code.flange_overhang(length, np.inf), beam.legs[0]
    # The overhang may be half of the slab beside the rib, so twice its width must be slab.
    offsets = [side * (beam.width / 2 + reach * full) for side in (1, -1) for reach in (0.3, 1, 2)]
    x, y = np.array([axis.at(start + share * length, offset) for offset in offsets for share in (0.3, 0.7)]).T
    inside = np.any([shapely.contains_xy(slab.footprint, x, y) for slab in slabs], axis=0).reshape(2, 3, 2).all(axis=2)
    return float((np.cumprod(inside, axis=1) @ (0.15, 0.35, 0.5)).sum() * full)


def _widened(rest: Rest, context: Context) -> Rest:
    """A beam drawn up to the face of a wall is cast into it."""
    member = context.path.members.get(rest.target)
    return rest._replace(width=max(rest.width, member.thickness)) if isinstance(member, Wall) else rest


def _stages(span: Span, total: float) -> ServiceMoments:
    parts = np.abs(span.moment).max(axis=0)
    shares = np.cumsum(parts) / max(parts.sum(), 1e-9)
    return ServiceMoments(*(total * shares).tolist())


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
    spans = route.spans(run, route.on_run(run, route.along(loads)))
    if not spans:
        return RunActions("", [], [])
    method, (ultimate, service) = context.code.beam_forces(spans, conditions, (ULS, SLS))
    slabs = [panel for panel in panels if panel.material == "concrete" and abs(panel.top - beam.top) < 0.03]
    rests: list[Rest | None] = [None] * (spans[0].root == "right")
    rests += [*(_widened(rest, context) for rest in run.rests), None]
    leans, end_moments = joint_leans(beam, run, spans, bool(route.beds), context)
    for end, moment in end_moments.items():
        i = -1 if end else 0
        ultimate[i] = clamped(ultimate[i], spans[i], end, moment, ULS)
        service[i] = clamped(service[i], spans[i], end, moment / LEAST_FACTOR, SLS)
    result, stretches = [], context.sway.beams.get(beam.id)
    sways: Sequence[Swayed | None] = (
        swayed(spans, run.start, end_moments, stretches) if stretches else [None] * len(spans)
    )
    for i, (span, sway) in enumerate(zip(spans, sways, strict=True)):
        covered = ultimate[i] = widest(ultimate[i], sway.wind) if sway else ultimate[i]
        if sway:
            covered = widest(covered, Envelope(*np.array(sway.quake) * rules.code.law.steel / rules.shaken.law.steel))
        start = run.start + span.start
        piece = beam.piece_over(start, start + span.length)
        wings = _flange(beam, start, span.length, slabs, context) if slabs and piece.flange and not span.root else 0.0
        # In a span under twice its depth, the lever arm is set by the span.
        deepest = (1.2 if span.root else 0.6) * span.length
        outline = Section(
            piece.b + wings, piece.b, piece.h, deepest, min(piece.flange, *(s.flange for s in slabs)) if wings else 0.0
        )
        free = Moments(*(max(float((span.moment @ (g + q)).max()), 0.0) for g, q in (ULS, SLS)))
        stages = _stages(span, float((service[i].hogging if span.root else service[i].sagging).max()))
        ends = " to ".join(rest.target for rest in rests[i : i + 2] if rest)
        name = f"overhang past {ends}" if span.root else f"span {ends}"
        result.append(
            SpanActions(
                name,
                span,
                (rests[i], rests[i + 1]),
                outline,
                ultimate[i],
                service[i],
                free,
                stages,
                start,
                covered,
                sway,
            )
        )
    return RunActions(method, result, leans)
