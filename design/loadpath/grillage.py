"""Beams that cross with like stiffness: the force at each crossing makes their deflections agree."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from design.analysis.continuous import LineLoads, deflections
from design.loadpath.beam_route import BeamRoute
from design.loadpath.loads import Loads
from design.model.plan import Array


class Crossing(NamedTuple):
    first: str
    first_at: float
    second: str
    second_at: float


def _deflection(route: BeamRoute, loads: LineLoads, at: Array) -> Array:
    result = np.zeros((len(at), loads.values.shape[1]))
    for run in route.runs:
        own = route.on_run(run, loads)
        if len(run.rests) > 1 and len(own.start):
            result += deflections(route.spans(run, own), at - run.start)
    return result


class Grillage:
    """Supports are rigid and torsion is neglected."""

    def __init__(self, crossings: Sequence[Crossing], routes: Mapping[str, BeamRoute]) -> None:
        self.crossings = crossings
        # For each beam: its crossings' numbers, their places along it, and 1 where it is the first of the pair.
        ends: dict[str, list[tuple[int, float, float]]] = {}
        for i, crossing in enumerate(crossings):
            ends.setdefault(crossing.first, []).append((i, crossing.first_at, 1.0))
            ends.setdefault(crossing.second, []).append((i, crossing.second_at, -1.0))
        self.routes = {name: routes[name] for name in ends}
        self._ends = {name: tuple(map(np.array, zip(*found, strict=True))) for name, found in ends.items()}
        self._flexibility = np.zeros((len(crossings), len(crossings)))
        for name, (numbers, at, signs) in self._ends.items():
            unit_loads = LineLoads(at, at, np.zeros(len(at)), np.diag(signs))
            self._flexibility[np.ix_(numbers, numbers)] += signs[:, None] * _deflection(routes[name], unit_loads, at)

    def forces(self, loads: Mapping[str, Loads], cases: int) -> Array:
        """What the first beam of each crossing presses on the second, for each case."""
        mismatch = np.zeros((len(self.crossings), cases))
        for name, batch in loads.items():
            numbers, at, signs = self._ends[name]
            mismatch[numbers] += signs[:, None] * _deflection(self.routes[name], self.routes[name].along(batch), at)
        return np.linalg.lstsq(self._flexibility, mismatch, rcond=1e-10)[0]
