"""Continuous beams on rigid supports, by the three-moment equation.

A span holds its free (simply supported) diagrams at stations, one column for each load case. Sagging is
positive, downward load is positive, and shear is the slope of the moment.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from design.model.plan import Array

_STATIONS = np.linspace(0.0, 1.0, 41)
_TINY = 1e-6


class LineLoads(NamedTuple):
    """Loads along a beam. Each row runs from `start` to `end` (equal for a point load) with total `values`.

    `skew` is -1 for a triangle falling to the end, 0 for a uniform load and 1 for a rising triangle.
    """

    start: Array
    end: Array
    skew: Array
    values: Array

    def left_of(self, x: Array) -> tuple[Array, Array]:
        """The load left of each x, and its moment about x."""
        length = np.maximum(self.end - self.start, _TINY * 1e-2)
        reach = x[:, None] - self.start
        t = np.minimum(np.maximum(reach / length, 0.0), 1.0)
        force = t * (1 - self.skew + self.skew * t)
        moment = force * reach - length * t * t * ((1 - self.skew) / 2 + 2 * self.skew * t / 3)
        return force @ self.values, moment @ self.values

    def within(self, low: float, high: float) -> "LineLoads":
        """The part from `low` up to `high`. A point load exactly at `high` is left out."""
        length = self.end - self.start
        point = length < _TINY
        t0, t1 = (np.clip((x - self.start) / np.where(point, 1.0, length), 0.0, 1.0) for x in (low, high))
        first, last = 1 - self.skew + 2 * self.skew * t0, 1 - self.skew + 2 * self.skew * t1
        share = np.where(point, (self.start >= low) & (self.start < high), (t1 - t0) * (first + last) / 2)
        keep = share > 0
        skew = (last - first)[keep] / np.maximum(first + last, 1e-12)[keep]
        start, end = (self.start + t0 * length)[keep], (self.start + t1 * length)[keep]
        return LineLoads(start, end, skew, self.values[keep] * share[keep, None])


@dataclass(frozen=True, eq=False)
class Span:
    """A stretch between two supports, or an overhang held at its `root` end."""

    start: float
    length: float
    x: Array
    moment: Array
    shear: Array
    inertia: float = 1.0
    root: Literal["left", "right"] | None = None

    @cached_property
    def end_rotations(self) -> tuple[Array, Array]:
        """Six times the free rotations at the left and right supports, for E = 1."""
        step = self.x[1:] - self.x[:-1]
        weights = np.zeros(len(self.x))
        weights[:-1] += step
        weights[1:] += step
        weights *= 3 / self.inertia
        right = (weights * self.x / self.length) @ self.moment
        return weights @ self.moment - right, right

    def nodal_loads(self) -> Array:
        """Point loads at the inner stations that give the same free moments."""
        slopes = (self.moment[1:] - self.moment[:-1]) / (self.x[1:] - self.x[:-1])[:, None]
        return slopes[:-1] - slopes[1:]


def cut_spans(
    loads: LineLoads, supports: Sequence[float], length: float, inertias: Sequence[float] | None = None
) -> list[Span]:
    """Free diagrams of each stretch of a beam, overhangs included. A point load on a support is in none."""
    cuts = [0.0, *supports] if supports[0] > _TINY * 10 else list(supports)
    cuts += [length] if length - supports[-1] > _TINY * 10 else []
    points = loads.start[loads.end - loads.start < _TINY].tolist()
    spans = []
    for index, (start, end) in enumerate(pairwise(cuts)):
        root: Literal["left", "right"] | None = None
        if start < supports[0]:
            root = "right"
        elif end > supports[-1]:
            root = "left"
        x = _STATIONS * (end - start)
        if peaks := [point - start for point in points if start + 1e-3 < point < end - 1e-3]:
            x = np.unique(np.round(np.append(x, peaks), 5))
            x[-1] = end - start
        probe = start + x
        probe[0] += -_TINY if root == "right" else _TINY
        probe[-1] += _TINY if root == "left" else -_TINY
        # What lies wholly to its left adds a straight line, which is taken off again below.
        own = (loads.end > probe[0] - _TINY) & (loads.start < probe[-1] + _TINY)
        force, moment = LineLoads(*(part[own] for part in loads)).left_of(probe)
        moment = moment - moment[0] - (probe - probe[0])[:, None] * force[0]
        force = force - force[0]
        if root == "left":
            reaction = force[-1]
            free = (x - x[-1])[:, None] * reaction + moment[-1] - moment
        else:
            reaction = moment[-1] / x[-1] if root is None else 0 * moment[-1]
            free = x[:, None] * reaction - moment
        spans.append(Span(start, end - start, x, free, reaction - force, inertias[index] if inertias else 1.0, root))
    return spans


def uniform_spans(lengths: Sequence[float], loads: Array) -> list[Span]:
    """Spans under uniform loads, given as one row of cases for each span."""
    ends = np.concatenate([[0.0], np.cumsum(lengths)])
    rows = LineLoads(ends[:-1], ends[1:], np.zeros(len(lengths)), loads * np.array(lengths)[:, None])
    return cut_spans(rows, ends.tolist(), float(ends[-1]))


def elastic_influence(spans: Sequence[Span]) -> Array:
    """Moments at the ends of the stretches, indexed [end, loaded stretch, case]."""
    count = len(spans)
    flexibility = np.zeros((count + 1, count + 1))
    rotations = np.zeros((count + 1, count, spans[0].moment.shape[1]))
    for i, span in enumerate(spans):
        if span.root is None:
            f = span.length / span.inertia
            flexibility[i : i + 2, i : i + 2] += ((2 * f, f), (f, 2 * f))
            rotations[i, i], rotations[i + 1, i] = span.end_rotations
    known = {0: 0.0 * rotations[0], count: 0.0 * rotations[0]}
    for i, span in enumerate(spans):
        if span.root is not None:
            end = i if span.root == "left" else i + 1
            known[end] = 0.0 * rotations[0]
            known[end][i] = span.moment[0 if span.root == "left" else -1]
    for end, moment in known.items():
        flexibility[end], rotations[end] = np.eye(count + 1)[end], -moment
    return np.linalg.solve(flexibility, -rotations.reshape(count + 1, -1)).reshape(rotations.shape)


def diagrams(span: Span, left: Array, right: Array) -> tuple[Array, Array]:
    """Moment and shear of a span under its own load and the moments at its ends."""
    if span.root is not None:
        return span.moment, span.shear
    slope = (right - left) / span.length
    return span.moment + left + span.x[:, None] * slope, span.shear + slope


def reactions(loads: LineLoads, supports: Sequence[float], spans: Sequence[Span]) -> Array:
    """The upward force at each support, for each case."""
    at = np.array(supports)
    forces = loads.left_of(np.concatenate([at + _TINY, at - _TINY]))[0]
    result = forces[: len(at)] - forces[len(at) :]
    if not spans:
        return result
    moments = elastic_influence(spans).sum(axis=1) if len(spans) > 1 else np.zeros((2, result.shape[1]))
    shift = int(spans[0].root == "right")
    for i, span in enumerate(spans):
        slope = 0.0 if span.root else (moments[i + 1] - moments[i]) / span.length
        if span.root != "right":
            result[i - shift] += span.shear[0] + slope
        if span.root != "left":
            result[i - shift + 1] -= span.shear[-1] + slope
    return result


def deflections(spans: Sequence[Span], at: Array) -> Array:
    """Downward deflection at points between the supports, for E = 1, indexed [point, case]."""
    moments = elastic_influence(spans).sum(axis=1)
    result = np.zeros((len(at), spans[0].moment.shape[1]))
    for i, span in enumerate(spans):
        if span.root is not None:
            continue
        curvature = diagrams(span, moments[i], moments[i + 1])[0] / span.inertia
        for row in np.flatnonzero((at > span.start) & (at < span.start + span.length)):
            a = at[row] - span.start
            unit = np.minimum(span.x * (span.length - a), a * (span.length - span.x)) / span.length
            result[row] = np.trapezoid(curvature * unit[:, None], span.x, axis=0)
    return result


class Envelope(NamedTuple):
    """Extreme moments and the largest absolute shear at a span's stations."""

    sagging: Array
    hogging: Array
    shear: Array


def patterned(spans: Sequence[Span], influence: Array, permanent: Array, imposed: Array) -> list[Envelope]:
    """Envelopes when the imposed load may be on or off in each stretch.

    `permanent` and `imposed` are factors on the cases; `influence` is as from `elastic_influence`.
    """
    fixed, moving = (influence @ permanent).sum(axis=1), influence @ imposed
    envelopes = []
    for i, span in enumerate(spans):
        if span.root is None:
            ratio = span.x / span.length
            moment = span.moment @ permanent + fixed[i] + ratio * (fixed[i + 1] - fixed[i])
            shear = span.shear @ permanent + (fixed[i + 1] - fixed[i]) / span.length
            change = moving[i + 1] - moving[i]
            moments = moving[i] + ratio[:, None] * change
            shears = np.zeros(moments.shape) + change / span.length
            moments[:, i] += span.moment @ imposed
            shears[:, i] += span.shear @ imposed
        else:
            moment, shear = span.moment @ permanent, span.shear @ permanent
            moments, shears = (span.moment @ imposed)[:, None], (span.shear @ imposed)[:, None]
        # Half the sum is the middle of the range, and half the sum of magnitudes is its reach either way.
        middle, reach = moment + moments.sum(axis=1) / 2, np.abs(moments).sum(axis=1) / 2
        largest_shear = np.abs(shear + shears.sum(axis=1) / 2) + np.abs(shears).sum(axis=1) / 2
        envelopes.append(Envelope(np.maximum(middle + reach, 0.0), np.maximum(reach - middle, 0.0), largest_shear))
    return envelopes
