"""Continuous beams on rigid supports, by the three-moment equation.

A span holds its free (simply supported) diagrams at stations, one column for each load case. Sagging is
positive, downward load is positive, and shear is the slope of the moment.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

import numpy as np

from design.model.plan import Array

_STATIONS = np.linspace(0.0, 1.0, 41)
_TINY = 1e-6
_PAST_A_TIP = 0.55
Root = Literal["left", "right"] | None


class LineLoads(NamedTuple):
    """Loads along a beam. Each row runs from `start` to `end` (equal for a point load) with total `values`.

    `skew` is -1 for a triangle falling to the end, 0 for a uniform load and 1 for a rising triangle.
    """

    start: Array
    end: Array
    skew: Array
    values: Array

    def left_of(self, x: Array) -> tuple[Array, Array]:
        """The load left of each x, and its moment about x. All may have a further first index."""
        start, end, skew = (part[..., None, :] for part in self[:3])
        length, reach = np.maximum(end - start, _TINY * 1e-2), x[..., None] - start
        t = np.minimum(np.maximum(reach / length, 0.0), 1.0)
        force = t * (1 - skew + skew * t)
        moment = force * reach - length * t * t * ((1 - skew) / 2 + 2 * skew * t / 3)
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
    root: Root = None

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


def _stations(start: float, end: float, points: Sequence[float]) -> Array:
    x = _STATIONS * (end - start)
    if peaks := [point - start for point in points if start + 1e-3 < point < end - 1e-3]:
        x = np.unique(np.round(np.append(x, peaks), 5))
        x[-1] = end - start
    return x


def _on_each(loads: LineLoads, lows: Array, highs: Array) -> LineLoads:
    """Indexed first by stretch: the loads that reach it, made up to one number with empty ones."""
    own = (loads.end > lows[:, None]) & (loads.start < highs[:, None])
    rows = np.argsort(~own, axis=1, kind="stable")[:, : own.sum(axis=1).max()]
    counted = own[np.arange(len(own))[:, None], rows]
    return LineLoads(loads.start[rows], loads.end[rows], loads.skew[rows], loads.values[rows] * counted[..., None])


def cut_spans(
    loads: LineLoads, supports: Sequence[float], length: float, inertias: Sequence[float] | None = None
) -> list[Span]:
    """Free diagrams of each stretch of a beam, overhangs included. A point load on a support is in none."""
    before, after = supports[0] > _TINY * 10, length - supports[-1] > _TINY * 10
    if len(cuts := [*[0.0] * bool(before), *supports, *[length] * bool(after)]) < 2:
        return []
    points = loads.start[loads.end - loads.start < _TINY].tolist()
    stations = [_stations(start, end, points) for start, end in pairwise(cuts)]
    x = np.empty((len(stations), max(map(len, stations))))
    for row, own in zip(x, stations, strict=True):
        row[: len(own)], row[len(own) :] = own, own[-1]
    probe, inwards = np.array(cuts[:-1])[:, None] + x, np.where(x == x[:, -1:], -_TINY, 0.0)
    inwards[:, 0] = _TINY
    # A load at the very tip of an overhang is on it.
    inwards[0, 0] *= -1 if before else 1
    inwards[-1, 1:] *= -1 if after else 1
    probe += inwards
    # What lies wholly to the left of a stretch adds a straight line, which is taken off again.
    force, moment = _on_each(loads, probe[:, 0] - _TINY, probe[:, -1] + _TINY).left_of(probe)
    moment = moment - moment[:, :1] - (probe - probe[:, :1])[..., None] * force[:, :1]
    force = force - force[:, :1]
    reaction, roots = moment[:, -1:] / x[:, -1:, None], list[Root]([None] * len(x))
    if before:
        reaction[0], roots[0] = 0.0, "right"
    free = x[..., None] * reaction - moment
    if after:
        reaction[-1], roots[-1] = force[-1, -1], "left"
        free[-1] = (x[-1] - x[-1, -1])[:, None] * reaction[-1] + moment[-1, -1] - moment[-1]
    shear = reaction - force
    return [
        Span(
            start,
            end - start,
            own,
            free[i, : len(own)],
            shear[i, : len(own)],
            inertias[i] if inertias else 1.0,
            roots[i],
        )
        for i, ((start, end), own) in enumerate(zip(pairwise(cuts), stations, strict=True))
    ]


def uniform_spans(lengths: Sequence[float], loads: Array) -> list[Span]:
    """Spans under uniform loads, given as one row of cases for each span."""
    ends = np.concatenate([[0.0], np.cumsum(lengths)])
    rows = LineLoads(ends[:-1], ends[1:], np.zeros(len(lengths)), loads * np.array(lengths)[:, None])
    return cut_spans(rows, ends.tolist(), float(ends[-1]))


def _end_moments(spans: Sequence[Span], apart: bool) -> Array:
    count = len(spans)
    flexibility = np.zeros((count + 1, count + 1))
    rotations = np.zeros((count + 1, count if apart else 1, spans[0].moment.shape[1]))
    known: dict[int, tuple[int, Array | float]] = {0: (0, 0.0), count: (0, 0.0)}
    for i, span in enumerate(spans):
        if span.root is None:
            f, (left, right) = span.length / span.inertia, span.end_rotations
            flexibility[i, i] += 2 * f
            flexibility[i, i + 1], flexibility[i + 1, i], flexibility[i + 1, i + 1] = f, f, 2 * f
            rotations[i, i * apart] += left
            rotations[i + 1, i * apart] = right
        elif span.root == "left":
            known[i] = i * apart, span.moment[0]
        else:
            known[i + 1] = i * apart, span.moment[-1]
    for end, (i, moment) in known.items():
        flexibility[end], rotations[end] = 0.0, 0.0
        flexibility[end, end], rotations[end, i] = 1.0, -moment
    return np.linalg.solve(flexibility, -rotations.reshape(count + 1, -1)).reshape(rotations.shape)


def elastic_influence(spans: Sequence[Span]) -> Array:
    """Moments at the ends of the stretches, indexed [end, loaded stretch, case]."""
    return _end_moments(spans, True)


def elastic_moments(spans: Sequence[Span]) -> Array:
    """Indexed [end, case], with every stretch loaded."""
    return _end_moments(spans, False)[:, 0]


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
    moments = elastic_moments(spans) if len(spans) > 1 else np.zeros((2, result.shape[1]))
    shift = int(spans[0].root == "right")
    for i, span in enumerate(spans):
        slope = 0.0 if span.root else (moments[i + 1] - moments[i]) / span.length
        if span.root != "right":
            result[i - shift] += span.shear[0] + slope
        if span.root != "left":
            result[i - shift + 1] -= span.shear[-1] + slope
    return result


def deflections(spans: Sequence[Span], at: Array) -> Array:
    """Downward deflection at points along a beam on two supports or more, for E = 1, indexed [point, case]."""
    moments = elastic_moments(spans)
    curvatures = [diagrams(span, moments[i], moments[i + 1])[0] / span.inertia for i, span in enumerate(spans)]
    result = np.zeros((len(at), spans[0].moment.shape[1]))

    def work(i: int, unit_moments: Array) -> Array:
        return np.trapezoid(curvatures[i] * unit_moments[:, None], spans[i].x, axis=0)

    for i, span in enumerate(spans):
        x, length = span.x, span.length
        # Two beams meet on their axes, which may be just past the tip of one.
        low, high = -_PAST_A_TIP * (span.root == "right"), length + _PAST_A_TIP * (span.root == "left")
        for row in np.flatnonzero((at > span.start + low) & (at < span.start + high)):
            a = min(max(at[row] - span.start, 0.0), length)
            if span.root is None:
                result[row] = work(i, np.minimum(x * (length - a), a * (length - x)) / length)
            elif span.root == "left":
                back = spans[i - 1]
                result[row] = work(i, np.minimum(x - a, 0.0)) + work(i - 1, -a * back.x / back.length)
            else:
                back = spans[i + 1]
                result[row] = work(i, np.minimum(a - x, 0.0)) + work(i + 1, (a - length) * (1 - back.x / back.length))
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
    counts = [len(span.x) for span in spans]
    own = np.repeat(np.arange(len(spans)), counts)  # each station's stretch
    x, free, free_shear = map(np.concatenate, zip(*[(span.x, span.moment, span.shear) for span in spans], strict=True))
    lengths, held = np.array([span.length for span in spans]), np.array([span.root is None for span in spans])
    # An overhang feels only its own load.
    rise, change = np.diff(fixed) * held, np.diff(moving, axis=0) * held[:, None]
    ratio = x / lengths[own]
    moment = free @ permanent + (fixed[:-1] * held)[own] + ratio * rise[own]
    shear = free_shear @ permanent + (rise / lengths)[own]
    moments = (moving[:-1] * held[:, None])[own] + ratio[:, None] * change[own]
    shears = (change / lengths[:, None])[own]
    moments[np.arange(len(own)), own] += free @ imposed
    shears[np.arange(len(own)), own] += free_shear @ imposed
    # Half the sum is the middle of the range, and half the sum of magnitudes is its reach either way.
    middle, reach = moment + moments.sum(axis=1) / 2, np.abs(moments).sum(axis=1) / 2
    largest_shear = np.abs(shear + shears.sum(axis=1) / 2) + np.abs(shears).sum(axis=1) / 2
    sagging, hogging = np.maximum(middle + reach, 0.0), np.maximum(reach - middle, 0.0)
    stretches = (slice(*ends) for ends in pairwise(accumulate(counts, initial=0)))
    return [Envelope(sagging[own], hogging[own], largest_shear[own]) for own in stretches]
