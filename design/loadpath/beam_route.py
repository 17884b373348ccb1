"""How a beam passes its load to its supports: by analysis, so that overhangs and continuity count."""

import math
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from design.analysis.continuous import LineLoads, Span, cut_spans, reactions
from design.loadpath.loads import Loads, Route, Shed, gathered
from design.model.members import Beam, BeamPiece
from design.model.memory import remembered
from design.model.plan import Array, Strip, along_legs

# Two supports closer than this act as one: apart, they would clamp the beam with huge opposite forces.
SAME_SUPPORT = 0.6
DIGITS = 8
_STUB = 0.25
_MOST_ROWS, _FEWEST_RESTS = 200, 4
_MODULUS = {"concrete": 30.0, "steel": 210.0 * 0.15, "timber": 11.0}  # a rolled section has some 15 % of its box's I


class Rest(NamedTuple):
    """A support at one place along a beam."""

    at: float
    width: float
    target: str
    kind: str


class Bed(NamedTuple):
    """A stretch of beam that lies on a wall, a footing or the ground."""

    start: float
    end: float
    target: str


class Run(NamedTuple):
    """A stretch that is analysed as one continuous beam. It takes the loads from `reach[0]` to `reach[1]`."""

    start: float
    end: float
    rests: tuple[Rest, ...]
    reach: tuple[float, float]

    @property
    def supports(self) -> list[float]:
        return [rest.at - self.start for rest in self.rests]


def _hinged(run: Run, hinges: Collection[float]) -> list[Run]:
    """Cut at each inner support that it is pinned to. An overhang stays with the span that holds it."""
    cuts = [i for i, rest in enumerate(run.rests[1:-1], 1) if rest.at in hinges]
    runs, last = [], len(run.rests) - 1
    for low, high in pairwise([0, *cuts, last]):
        first, second = run.rests[low].at, run.rests[high].at
        reach = first if low else run.reach[0], second if high < last else run.reach[1]
        runs.append(
            Run(first if low else run.start, second if high < last else run.end, run.rests[low : high + 1], reach)
        )
    return runs


def _runs(length: float, rests: Sequence[Rest], beds: Sequence[Bed]) -> list[Run]:
    runs = []
    for before, after in pairwise([None, *beds, None]):
        low, high = before.end if before else -math.inf, after.start if after else math.inf
        inside = [rest for rest in rests if low - SAME_SUPPORT < rest.at < high + SAME_SUPPORT]
        if before and not any(rest.at < low + SAME_SUPPORT for rest in inside):
            inside.insert(0, Rest(low, 0.4, before.target, "bed"))
        if after and (not inside or inside[-1].at <= high - SAME_SUPPORT):
            inside.append(Rest(high, 0.4, after.target, "bed"))
        first, last = inside[0], inside[-1]
        start = 0.0 if not before and first.at > first.width / 2 + _STUB else first.at
        end = length if not after and length - last.at > last.width / 2 + _STUB else last.at
        runs.append(Run(start, end, tuple(inside), (low, high)))
    return runs


@remembered(256)
def _shares(places: Array, supports: Array, inertias: list[float]) -> Array:
    """The reactions to a unit load in each place, which a long beam shares with those on the other floors."""
    (*at, length), unit = supports.tolist(), LineLoads(places[0], places[1], places[2], np.eye(places.shape[1]))
    return reactions(unit, at, cut_spans(unit, at, length, inertias))


@lru_cache(maxsize=1024)
def _own_weight(legs: tuple[Strip, ...], pieces: tuple[BeamPiece, ...]) -> Loads:
    """One kN."""
    shares = np.array([(piece.end - piece.start) * piece.b * piece.h + 1e-12 for piece in pieces])
    starts, ends = (np.array([along_legs(legs, piece[i]) for piece in pieces]) for i in (0, 1))
    return Loads.uniform(starts, ends, (shares / shares.sum())[:, None])


class BeamRoute(Route):
    def __init__(
        self, beam: Beam, rests: Sequence[Rest], beds: Sequence[Bed] = (), hinges: Collection[float] = ()
    ) -> None:
        self.beam, self.beds = beam, sorted(beds)
        self.runs = [part for run in _runs(beam.length, sorted(rests), self.beds) for part in _hinged(run, hinges)]
        targets = [rest.target for run in self.runs for rest in run.rests] + [bed.target for bed in beds]
        self.targets = tuple(dict.fromkeys(targets))
        self.places = sorted(rest.at for run in self.runs for rest in run.rests)

    def resized(self, beam: Beam, widths: Mapping[str, float]) -> "BeamRoute":
        """The same spans, for a beam of another section on supports of these new widths."""
        route = copy(self)
        route.beam = beam
        route.runs = [
            run._replace(rests=tuple(rest._replace(width=widths.get(rest.target, rest.width)) for rest in run.rests))
            for run in self.runs
        ]
        return route

    def spread(self, own: Array) -> Loads:
        return _own_weight(self.beam.legs, self.beam.pieces).times(own)

    def along(self, loads: Loads) -> LineLoads:
        legs = self.beam.legs
        if len(legs) == 1:
            direction = np.array(legs[0].direction)
            first, last = ((points - legs[0].start) @ direction for points in (loads.start, loads.end))
        else:
            first, last = (np.array([self.beam.locate(p)[0] for p in at.tolist()]) for at in (loads.start, loads.end))
        skew = np.where(first <= last, loads.skew, -loads.skew)
        return LineLoads(np.minimum(first, last), np.maximum(first, last), skew, loads.values)

    def on_run(self, run: Run, loads: LineLoads) -> LineLoads:
        """In the run's own coordinates. A point load over a support goes straight into it."""
        start, end, skew, values = loads.within(*run.reach) if self.beds or len(self.runs) > 1 else loads
        start, end = (np.minimum(np.maximum(x, run.start), run.end) for x in (start, end))
        if (point := end - start < 1e-4).any():
            for rest in run.rests:
                start = np.where(point & (np.abs(start - rest.at) <= rest.width / 2), rest.at, start)
            end = np.where(point, start, end)
        return LineLoads(start - run.start, end - run.start, skew, values)

    def rounded_on(self, run: Run, loads: LineLoads) -> tuple[Array, Array]:
        """The loads side by side, then the supports and the run's length: the same for beams that differ by noise."""
        rows = np.column_stack(self.on_run(run, loads)).round(DIGITS) + 0.0
        return rows[np.lexsort(rows.T[::-1])], np.array([*run.supports, run.end - run.start]).round(DIGITS)

    def inertias(self, run: Run) -> list[float]:
        cuts = sorted({run.start, run.end, *[rest.at for rest in run.rests]})
        pieces = [self.beam.piece_over(low, high) for low, high in pairwise(cuts)]
        modulus = _MODULUS.get(self.beam.material, 10.0)
        inertias = [modulus * max(piece.b * piece.h**3 / 12, 1e-9) for piece in pieces]
        if steel := self.beam.steel:
            inertias = [210.0 * (steel.profile.z if steel.on_its_side else steel.profile.y).inertia] * len(pieces)
        return inertias

    def spans(self, run: Run, loads: LineLoads) -> list[Span]:
        return cut_spans(loads, run.supports, run.end - run.start, self.inertias(run))

    def _reactions(self, run: Run, loads: LineLoads) -> Array:
        if len(run.rests) == 2 and (span := run.rests[1].at - run.rests[0].at) > 0.1:  # by the lever rule alone
            shares = (loads.start + (loads.end - loads.start) * (0.5 + loads.skew / 6) - run.supports[0]) / span
            return np.array([1 - shares, shares]) @ loads.values
        if len(loads.start) > _MOST_ROWS or len(run.rests) < _FEWEST_RESTS:
            return reactions(loads, run.supports, self.spans(run, loads))
        places, supports = np.array(loads[:3]), np.array([*run.supports, run.end - run.start])
        return _shares(places.round(9) + 0.0, supports.round(9), self.inertias(run)) @ loads.values

    def shed(self, loads: Loads) -> Shed:
        line, pairs = self.along(loads), list[tuple[str, Loads]]()
        for run in self.runs:
            own = self.on_run(run, line)
            if len(own.start):
                forces = self._reactions(run, own) if len(run.rests) > 1 else [own.values.sum(0)]
                points = Loads.points([self.beam.at(rest.at) for rest in run.rests], np.asarray(forces))
                pairs += zip([rest.target for rest in run.rests], points.one_by_one(), strict=True)
        for bed in self.beds:
            start, end, skew, values = line.within(bed.start, bed.end)
            if len(start):
                starts, ends = (np.array([self.beam.at(s) for s in places.tolist()]) for places in (start, end))
                pairs.append((bed.target, Loads(starts, ends, skew, values)))
        return gathered(pairs)
