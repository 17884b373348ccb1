"""The frame under the takedown's loads, as a check on both."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.analysis.frame import BASE, Solver
from design.lateral.skeleton import Skeleton
from design.loadpath.beam_route import BeamRoute
from design.loadpath.loads import Loads
from design.loadpath.path import LoadPath
from design.loads.cases import imposed, permanent
from design.model.plan import Array


class GravityReaction(NamedTuple):
    """G + Q at the foot of a column or wall."""

    member: str
    frame: float
    takedown: float


def _brought(name: str, skeleton: Skeleton, path: LoadPath) -> list[Loads]:
    """What the frame does not bring by itself. A beam passes the load on its beds straight down."""
    found = []
    for source, loads in path.received(name).items():
        lines = (loads.start != loads.end).any(axis=1)
        if (source, name) not in skeleton.joined:
            found.append(loads)
        elif path.members[source].kind == "beam" and lines.any():
            found.append(loads.rows(lines))
    return found


def _weights(values: Array) -> Array:
    return np.array([permanent(row) + imposed(row) for row in values])


def _on_beam(route: BeamRoute, reaches: Array, lengths: Array, loads: Loads) -> Array:
    """At the ends of its bars, in their own axes. An overhang's load comes to the last joint with its moment."""
    points, values = loads.lumped(0.25)
    at, weights = route.along(Loads.points(points, values)).start, _weights(values)
    for bed in route.beds:
        weights[(at >= bed.start) & (at < bed.end)] = 0.0
    bar = np.maximum(reaches[:, 0] - at[:, None], at[:, None] - reaches[:, 1]).argmin(axis=1)
    whole = (at - reaches[bar, 0]) / (reaches[bar, 1] - reaches[bar, 0])
    s, length, result = whole.clip(0, 1), lengths[bar], np.zeros((len(reaches), 12))
    far = s * s * (3 - 2 * s)
    shapes = (
        far - 1,
        length * (s * (1 - s) ** 2 + whole.clip(max=0)),
        -far,
        length * (s * s * (s - 1) + (whole - 1).clip(min=0)),
    )
    for freedom, shape in zip((2, 4, 8, 10), shapes, strict=True):
        np.add.at(result[:, freedom], bar, weights * shape)
    return result


def _on_upright(name: str, bars: Sequence[int], founded: bool, skeleton: Skeleton, path: LoadPath) -> Array:
    """At the head of each pier: its share of the wall, and the loads that are nearest to it."""
    plans = [skeleton.parts[i].plan for i in bars]
    lengths, result = np.array([plan.length for plan in plans]), np.zeros((len(bars), 12))
    result[:, 6] = -_weights(path.own[name][None]) * lengths / lengths.sum()
    # What it passes to a member outside the frame comes back by the takedown.
    passed = [
        loads.times(-1.0)
        for to, loads in path.passed[name].items()
        if not founded and (name, to) not in skeleton.joined
    ]
    for points, values in (loads.lumped(0.5) for loads in (*_brought(name, skeleton, path), *passed)):
        away = np.linalg.norm(points[:, None] - np.array([plan.centre for plan in plans]), axis=2) - lengths / 2
        np.add.at(result[:, 6], away.argmin(axis=1), -_weights(values))
    return result


def gravity_reactions(skeleton: Skeleton, solver: Solver, path: LoadPath) -> tuple[GravityReaction, ...]:
    bars: dict[str, list[int]] = defaultdict(list)
    for i, part in enumerate(skeleton.parts):
        bars[part.member] += [i] * (part.kind in ("column", "pier", "beam"))
    on_ends = np.zeros((len(skeleton.parts), 12))
    for name, own in ((name, own) for name, own in bars.items() if own):
        if isinstance(route := path.network.routes[name], BeamRoute):
            loads = Loads.joined([route.spread(path.own[name]), *_brought(name, skeleton, path)])
            on_ends[own] = _on_beam(route, np.array([skeleton.parts[i].reach for i in own]), solver.lengths[own], loads)
        else:
            top = own[-1:] if skeleton.parts[own[0]].kind == "column" else own
            on_ends[top] = _on_upright(name, top, skeleton.floor_of(skeleton.parts[own[0]], 0) == BASE, skeleton, path)
    movements = solver.movements(solver.loads_from(np.arange(len(on_ends)), on_ends[..., None]))
    at_feet = solver.end_forces(movements)[:, 0, 0, 0]
    return tuple(
        GravityReaction(
            name,
            float(sum(at_feet[i] for i in own if skeleton.floor_of(skeleton.parts[i], 0) == BASE)),
            float(_weights(path.totals[name][None])[0]),
        )
        for name, own in sorted(bars.items())
        if own and skeleton.floor_of(skeleton.parts[own[0]], 0) == BASE
    )
