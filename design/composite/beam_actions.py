"""What a steel beam must carry, span by span and stage by stage. None of it depends on its section."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from design.analysis.continuous import LineLoads, Span, cut_spans, diagrams, elastic_influence
from design.codes.ec4.slabs import SITE_KN_M2, WET_EXTRA_KN_M3, WORKING_M
from design.composite.flanges import Flange, Slabs
from design.concrete.beam_actions import over_lintel
from design.concrete.beam_joints import fixed_end, joint_leans
from design.concrete.beam_sway import lateral_along
from design.concrete.context import Context
from design.loadpath.beam_route import BeamRoute, Run
from design.loadpath.loads import Loads
from design.loads.cases import GAMMA_G, GAMMA_Q, IMPOSED, STRUCTURE
from design.model.check import Lean
from design.model.members import Beam
from design.model.memory import remembered
from design.model.plan import Array

# The stages of its load: 1 kN/m for its own weight, what the bare steel takes, what comes later, and imposed load.
OWN, WET, LATER, LIVE = range(4)
_STAGED = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1.0]])  # to the stages of concrete design
_CLAMPED_SHARE = 0.25
Pushes = Sequence[tuple[str, float]]


class Ranges(NamedTuple):
    """By station and stage: with every span loaded, and the most and the least that loading some of them gives."""

    whole: Array
    most: Array
    least: Array

    @classmethod
    def of(cls, by_span: Array) -> "Ranges":
        return cls(by_span.sum(axis=1), by_span.clip(min=0).sum(axis=1), by_span.clip(max=0).sum(axis=1))

    def under(self, fixed: Sequence[float], moving: Sequence[float]) -> tuple[Array, Array]:
        base = self.whole @ fixed
        return base + self.most @ moving, base + self.least @ moving


Analysed = tuple[Span, Ranges, Ranges, Ranges]  # with its moments, shears and sags


class Lateral(NamedTuple):
    """What one combination with wind or earthquake adds, either way."""

    name: str
    g: float
    q: float
    moment: Array
    shear: Array
    axial: float


@dataclass(frozen=True, eq=False)
class SpanDemand:
    """`sags` are for EI = 1. `free` has the span's moments and sags by itself, and `clamps` rigid joints' hogging.

    `restraints` are where other beams hold it sideways, and `site` is the factor from its wet load to the ultimate one.
    """

    name: str
    x: Array
    overhangs: bool
    continuous: bool
    moments: Ranges
    shears: Ranges
    sags: Ranges
    free: tuple[Array, Array]
    clamps: Array
    restraints: tuple[float, ...]
    flange: Flange | None
    site: float
    walked_on: bool
    lateral: tuple[Lateral, ...]
    start: float = 0.0  # along the whole beam

    @property
    def length(self) -> float:
        return float(self.x[-1])

    @property
    def _forces(self) -> tuple[Array, ...]:
        swayed = (values for case in self.lateral for values in (case.moment, case.shear))
        return *self.moments, *self.shears, *self.sags, *self.free, self.clamps, *swayed

    @cached_property
    def key(self) -> tuple:
        """Like spans share one design."""
        flags = self.name, self.overhangs, self.continuous, self.restraints, self.flange, self.site, self.walked_on
        cases = tuple((case.name, case.g, case.q, case.axial) for case in self.lateral)
        return (
            flags,
            cases,
            self.x.round(4).tobytes(),
            (np.concatenate(self._forces, axis=None).round(2) + 0.0).tobytes(),
        )

    @cached_property
    def rounded(self) -> "SpanDemand":
        """With no more in it than its key, so that the shared design does not depend on which span came first."""
        take = (values.round(2) + 0.0 for values in self._forces).__next__
        x, (moments, shears, sags) = self.x.round(4), (Ranges(take(), take(), take()) for _ in range(3))
        free, clamps = (take(), take()), take()
        lateral = tuple(case._replace(moment=take(), shear=take()) for case in self.lateral)
        return replace(
            self, x=x, moments=moments, shears=shears, sags=sags, free=free, clamps=clamps, lateral=lateral, start=0.0
        )


class Loading(NamedTuple):
    """An ultimate combination along a span. Sagging and hogging are both positive."""

    name: str
    sagging: Array
    hogging: Array
    shear: Array
    axial: float


def _loading(span: SpanDemand, name: str, fixed: Sequence[float], moving: Sequence[float]) -> Loading:
    (high, low), shears = span.moments.under(fixed, moving), span.shears.under(fixed, moving)
    hogging = np.maximum(np.maximum(-low, span.clamps @ np.add(fixed, moving)), 0.0)
    return Loading(name, np.maximum(high, 0.0), hogging, np.maximum(*np.abs(shears)), 0.0)


def in_use(span: SpanDemand, own: float, cracks: bool) -> Iterator[Loading]:
    """Where a slab `cracks` over an inner support, the span is given the moment of a simple one."""
    nothing = np.zeros(len(span.x))
    for name, g, q, moment, shear, axial in (Lateral("", GAMMA_G, GAMMA_Q, nothing, nothing, 0.0), *span.lateral):
        _, sagging, hogging, force, _ = _loading(span, name, (g * own, g, g, 0.0), (0.0, 0.0, 0.0, q))
        if cracks and span.continuous:
            sagging = np.maximum(sagging, span.free[0] @ (g * own, g, g, q))
        yield Loading(name, sagging + moment, hogging + moment, force + shear, axial)


def while_wet(span: SpanDemand, own: float) -> Loading:
    return _loading(span, "during construction", (GAMMA_G * own, 0.0, 0.0, 0.0), (0.0, span.site, 0.0, 0.0))


class BeamDemand(NamedTuple):
    """`bedded` is the ultimate load a metre where it lies on a wall, and `direct` that on a beam with no span."""

    spans: tuple[SpanDemand, ...]
    bedded: float
    direct: float
    leans: tuple[Lean, ...]


def _staged(beam: Beam, route: BeamRoute, context: Context) -> Loads:
    """Columns and walls come once the slab is hard. A floor's load that lifts the beam is left off."""
    path = context.path
    by_stage = np.column_stack([np.zeros(path.cases.count), path.cases.staged])
    by_stage[STRUCTURE + 1, (WET, LATER)] = 0.0, 1.0
    others = context.path.own[beam.id] - path.cases.vector(path.members[beam.id].weight_kN)
    batches = [route.spread(others @ by_stage + np.eye(4)[OWN] * beam.length)]
    batches += [loads._replace(values=loads.values @ by_stage) for loads in path.flows.propped.get(beam.id, ())]
    for source, loads in context.received(beam.id).items():
        values, kind = loads.values @ by_stage, path.members[source].kind if source else ""
        if kind not in ("slab", "beam"):
            values[:, LATER], values[:, WET] = values[:, LATER] + values[:, WET], 0.0
        first = LIVE if kind == "beam" else 0
        values[:, first:] = np.maximum(values[:, first:], 0.0)
        batches.append(loads._replace(values=values))
    batches += [loads._replace(values=loads.values @ _STAGED.T) for loads in over_lintel(beam, route, context)]
    return Loads.joined(batches)


def _sags(places: Array, moments: Array, supports: Sequence[float]) -> Array:
    """Downwards, for EI = 1. On one support, that holds it level."""
    steps = np.diff(places).reshape(-1, *[1] * (moments.ndim - 1))

    def integral(values: Array) -> Array:
        return np.concatenate([0 * values[:1], np.cumsum(steps * (values[1:] + values[:-1]) / 2, axis=0)])

    slopes = integral(-moments)
    sags, (first, last) = integral(slopes), (int(np.abs(places - supports[end]).argmin()) for end in (0, -1))
    turn = slopes[first] if first == last else (sags[last] - sags[first]) / (places[last] - places[first])
    return sags - sags[first] - np.multiply.outer(places - places[first], turn)


def _effects(spans: Sequence[Span], supports: Sequence[float]) -> list[tuple[Array, Array, Array]]:
    """Moments, shears and sags of each span, indexed [station, loaded span, stage]."""
    influence, found = elastic_influence(spans), []
    for i, span in enumerate(spans):
        unloaded = replace(span, moment=0 * span.moment, shear=0 * span.shear)
        each = [diagrams(span if i == j else unloaded, *influence[i : i + 2, j]) for j in range(len(spans))]
        found.append([np.stack(effect, axis=1) for effect in zip(*each, strict=True)])
    places = np.concatenate([span.start + span.x for span in spans])
    sags = _sags(places, np.concatenate([moments for moments, _ in found]), supports)
    parts = np.split(sags, np.cumsum([len(span.x) for span in spans])[:-1])
    return [(moments, shears, own) for (moments, shears), own in zip(found, parts, strict=True)]


@remembered(1024)
def _analysed(rows: Array, supports: Array) -> list[Analysed]:
    """`rows` are the loads side by side. The last of the `supports` is the run's length."""
    *places, length = supports.tolist()
    spans = cut_spans(LineLoads(rows[:, 0], rows[:, 1], rows[:, 2], rows[:, 3:]), places, length)
    effects = zip(spans, _effects(spans, places) if spans else (), strict=True)
    return [(span, Ranges.of(moments), Ranges.of(shears), Ranges.of(sags)) for span, (moments, shears, sags) in effects]


def _clamps(span: Span, ends: Sequence[bool]) -> Array:
    """A rigid joint takes the moment of a fixed end. The span keeps that of a pinned one."""
    result = 0 * span.moment
    for end in (end for end in (0, 1) if ends[end] and not span.root):
        away = (span.length - span.x if end else span.x) / span.length
        result = result + np.outer(np.maximum(1 - away / _CLAMPED_SHARE, 0.0), fixed_end(span, end))
    return result


def _lateral(beam: Beam, at: Array, pushes: Pushes, context: Context) -> Iterator[Lateral]:
    stretches = context.sway.beams.get(beam.id, ())
    for situation in context.sway.situations if stretches or pushes else ():
        moment, shear = lateral_along([own for own in stretches if own.situation == situation], at)
        axial = max((force for name, force in pushes if name == situation.name), default=0.0)
        for g, q, e in situation.combinations if axial > 1 or moment.any() else ():
            yield Lateral(situation.name, g, q, e * moment, e * shear, round(e * axial, 1))


def _site_factor(flange: Flange | None, length: float) -> float:
    """Site loads are taken in proportion to the wet slab, with the working area in the middle of the span."""
    if not flange or not flange.deck:
        return 0.0
    part, dead = min(WORKING_M / length, 1.0), flange.deck.weight_kN_m2(25.0)
    extra = WET_EXTRA_KN_M3 * flange.deck.mean_thickness + SITE_KN_M2 * (1 + part * (2 - part))
    return round(GAMMA_Q * (1 + extra / dead), 3)


def _run_demand(
    beam: Beam, run: Run, spans: Sequence[Analysed], slabs: Slabs, pushes: Pushes, context: Context
) -> Iterator[SpanDemand]:
    path, rigid = context.path, context.settings.steel.joints == "rigid"
    framing = [loads for name, loads in path.received(beam.id).items() if name and path.members[name].kind == "beam"]
    joints = sorted(beam.locate(point)[0] for loads in framing for point in loads.start.tolist())
    clamped = [
        rest.at
        for rest in run.rests
        if rigid and getattr(path.members.get(rest.target), "steel", None) and rest.kind == "column"
    ]
    uses = (
        case.use.name for case, load in zip(path.cases.imposed, path.totals[beam.id][IMPOSED:], strict=True) if load > 1
    )
    walked_on, inner = any("roof" not in name for name in uses), sum(not span.root for span, *_ in spans)
    for number, (span, moments, shears, sags) in enumerate(spans, 1):
        start = run.start + span.start
        flange, ends = slabs.flange(beam, start, start + span.length, path), (start, start + span.length)
        yield SpanDemand(
            "overhang" if span.root else f"span {number}" * (inner > 1),
            span.x,
            bool(span.root),
            inner > 1 and not span.root,
            moments,
            shears,
            sags,
            free=(span.moment, _sags(span.x, span.moment, (0.0, span.length)) if inner > 1 else span.moment),
            clamps=_clamps(span, [any(abs(at - end) < 0.01 for at in clamped) for end in ends]),
            restraints=tuple(round(at - start, 2) for at in joints if start + 0.3 < at < ends[1] - 0.3),
            flange=flange,
            site=_site_factor(flange, span.length),
            walked_on=walked_on,
            lateral=tuple(_lateral(beam, start + span.x, pushes, context)),
            start=start,
        )


def beam_demand(beam: Beam, route: BeamRoute, slabs: Slabs, pushes: Pushes, context: Context) -> BeamDemand:
    """`pushes` are the forces along it from the braces below, each with the name of its situation."""
    line, found, leans = route.along(_staged(beam, route, context)), list[SpanDemand](), []
    ultimate = np.array([0.0, GAMMA_G, GAMMA_G, GAMMA_Q])
    for run in (run for run in route.runs if run.end > run.start):
        analysed = _analysed(*route.rounded_on(run, line))
        spans = [span for span, *_ in analysed]
        found += _run_demand(beam, run, analysed, slabs, pushes, context)
        if len(run.rests) == 1 or context.settings.steel.joints == "rigid":
            staged = _STAGED + np.outer(np.eye(4)[OWN], (beam.weight_kN / beam.length, 0, 0))
            leans += joint_leans(
                beam, run, [replace(s, moment=s.moment @ staged) for s in spans], bool(route.beds), context
            )[0]
    on_beds = (
        line.within(bed.start, bed.end).values.sum(axis=0) @ ultimate / max(bed.end - bed.start, 0.1)
        for bed in route.beds
    )
    return BeamDemand(
        tuple(found), float(max(on_beds, default=0.0)), float(line.values.sum(axis=0) @ ultimate), tuple(leans)
    )
