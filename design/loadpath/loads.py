"""Loads with their place in plan, and the way a member passes them on."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from design.model.plan import XY, Array

GROUND = "ground"


class Loads(NamedTuple):
    """Rows of line loads, each with its total for every case. A point load starts where it ends.

    `skew` is -1 for a triangle falling to the end, 0 for a uniform load and 1 for a rising triangle.
    """

    start: Array
    end: Array
    skew: Array
    values: Array

    @classmethod
    def points(cls, at: Array | Sequence[XY], values: Array) -> "Loads":
        places = np.array(at, dtype=float)
        return cls(places, places, np.zeros(len(places)), values.reshape(len(places), -1))

    @classmethod
    def uniform(cls, start: Array, end: Array, values: Array) -> "Loads":
        return cls(start, end, np.zeros(len(start)), values)

    @classmethod
    def joined(cls, batches: Sequence["Loads"]) -> "Loads":
        return batches[0] if len(batches) == 1 else cls(*map(np.concatenate, zip(*batches, strict=True)))

    @property
    def total(self) -> Array:
        values = self.values
        return values[0] + 0.0 if len(values) == 1 else np.add.reduce(values)

    @property
    def centres(self) -> Array:
        return self.start + (self.end - self.start) * (0.5 + self.skew / 6)[:, None]

    def times(self, factor: Array | float) -> "Loads":
        start, end, skew, values = self
        return Loads(start, end, skew, values * factor)

    def rows(self, chosen: np.ndarray | slice) -> "Loads":
        return Loads(self.start[chosen], self.end[chosen], self.skew[chosen], self.values[chosen])

    def one_by_one(self) -> Iterator["Loads"]:
        return map(Loads, *(part[:, None] for part in self))

    def lumped(self, step: float) -> tuple[Array, Array]:
        """Points no more than `step` apart, and their loads, with the same total and centre of gravity."""
        run = self.end - self.start
        counts = np.maximum(np.ceil(np.hypot(run[:, 0], run[:, 1]) / step - 1e-6), 1).astype(int)
        start, way, skew, values = (own.repeat(counts, axis=0) for own in (self.start, run, self.skew, self.values))
        parts, firsts = counts.repeat(counts), (counts.cumsum() - counts).repeat(counts)
        middle = (np.arange(len(parts)) - firsts + 0.5) / parts
        intensity = 1 - skew + 2 * skew * middle
        centre = middle + skew / (6 * parts**2 * np.maximum(intensity, 1e-12))
        return start + way * centre[:, None], values * (intensity / parts)[:, None]


Shed = dict[str, Loads]


def gathered(pairs: Iterable[tuple[str, Loads]]) -> Shed:
    if len(shed := dict(pairs := list(pairs))) == len(pairs):
        return shed
    batches: dict[str, list[Loads]] = {}
    for target, loads in pairs:
        batches.setdefault(target, []).append(loads)
    return {target: Loads.joined(found) for target, found in batches.items()}


class Route:
    """How a member passes load on. Every route is linear, and passes on all that it is given."""

    targets: tuple[str, ...] = ()

    def shed(self, loads: Loads) -> Shed:
        raise NotImplementedError

    def spread(self, own: Array) -> Loads:
        """Where the member's own load acts."""
        raise NotImplementedError

    def carry(self, own: Array | None, received: Sequence[Loads]) -> Shed:
        return self.shed(Loads.joined([*received] if own is None else [self.spread(own), *received]))


class PointRoute(Route):
    """Everything goes to one place: a column onto its seat, or a pad onto the ground."""

    def __init__(self, target: str, at: XY) -> None:
        self.targets, self.at = (target,), at

    def spread(self, own: Array) -> Loads:
        return Loads.points([self.at], own)

    def shed(self, loads: Loads) -> Shed:
        return {self.targets[0]: Loads.points([self.at], loads.total)}

    def carry(self, own: Array | None, received: Sequence[Loads]) -> Shed:
        rows = [*([] if own is None else [own[None]]), *(loads.values for loads in received)]
        return {self.targets[0]: Loads.points([self.at], np.add.reduce(np.concatenate(rows)))}


class GroundRoute(PointRoute):
    """Loads go straight down where they land: a slab on the ground, a raft or a strip."""

    def __init__(self, centre: XY) -> None:
        super().__init__(GROUND, centre)

    carry = Route.carry

    def shed(self, loads: Loads) -> Shed:
        return {GROUND: loads}
