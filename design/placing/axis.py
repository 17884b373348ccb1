"""The axis of a beam, a wall or a strip footing, which may turn in plan."""

import math
from collections.abc import Sequence

import numpy as np

from design.model.plan import XY, Array, Strip, nearest_on_segments
from design.placing.shapes import length_of


def _chained(legs: Sequence[Strip]) -> list[Strip]:
    """End to end, in the order that leaves the least between them."""
    both = [(i, own) for i, leg in enumerate(legs) for own in (leg, Strip(leg.end, leg.start, leg.width))]

    def chain(first: tuple[int, Strip]) -> tuple[float, list[Strip]]:
        found, jumps = dict([first]), 0.0
        at = first[1].end
        while len(found) < len(legs):
            jump, i, leg = min((math.dist(at, own.start), i, own) for i, own in both if i not in found)
            found[i], at, jumps = leg, leg.end, jumps + jump
        return round(jumps, 3), list(found.values())

    def loose(option: tuple[int, Strip]) -> float:
        return min(math.dist(option[1].start, own.start) for i, own in both if i != option[0])

    return min(map(chain, sorted(both, key=loose, reverse=True)[:4]), key=lambda found: found[0])[1]


def cut_at(lines: Array, marks: Array, values: Array) -> Array:
    """With a point added wherever a bar's `values` pass a mark, along its longest straight."""
    i = int(np.abs(np.diff(values[0])).argmax())
    first, last = values[:, i : i + 1], values[:, i + 1 : i + 2]
    shares = np.sort((marks - first) / np.where(np.abs(last - first) < 1e-9, 1e-9, last - first), axis=1)
    passed = (shares > 1e-3) & (shares < 1 - 1e-3)
    if not (most := int(passed.sum(axis=1).max())):
        return lines
    # Bars that pass fewer marks get points along the way, so that all have as many.
    spare = (np.arange(shares.shape[1]) + 0.618) / (shares.shape[1] + 1)
    order = np.argsort(~passed, axis=1, kind="stable")[:, :most]
    shares = np.sort(np.take_along_axis(np.where(passed, shares, spare), order, axis=1), axis=1)
    added = lines[:, i : i + 1] + shares[..., None] * (lines[:, i + 1 : i + 2] - lines[:, i : i + 1])
    return np.concatenate([lines[:, : i + 1], added, lines[:, i + 1 :]], axis=1)


def to_length(lines: Array, length: float) -> Array:
    """Bars that were bent to follow their member, walked along again so that they are as long as they are cut."""
    steps = np.diff(lines, axis=1)
    sizes = np.linalg.norm(steps, axis=2)
    steps *= (length / length_of(lines))[:, None, None]
    if np.abs(sizes.sum(axis=1) - length).max() < 0.01:
        return np.concatenate([lines[:, :1], lines[:, :1] + np.cumsum(steps, axis=1)], axis=1)
    # The longest straight takes up the difference, which moves only what lies beyond it.
    steps, rows, longest = np.diff(lines, axis=1), np.arange(len(lines)), sizes.argmax(axis=1)
    steps[rows, longest] *= np.maximum(1 + (length - sizes.sum(axis=1)) / sizes[rows, longest], 0.1)[:, None]
    steps *= (length / np.linalg.norm(steps, axis=2).sum(axis=1))[:, None, None]
    return np.concatenate([lines[:, :1], lines[:, :1] + np.cumsum(steps, axis=1)], axis=1)


def joined(parts: Sequence[Array]) -> Array:
    """Bars with fewer points than the others are given more along their longest straight."""
    most, found = max(part.shape[1] for part in parts), []
    for part in parts:
        i, more = int(np.linalg.norm(np.diff(part[0], axis=0), axis=1).argmax()), most - part.shape[1]
        added = part[:, i : i + 1] + (np.arange(more)[:, None] + 1) / (more + 1) * (
            part[:, i + 1 : i + 2] - part[:, i : i + 1]
        )
        found.append(np.concatenate([part[:, : i + 1], added, part[:, i + 1 :]], axis=1))
    return np.concatenate(found)


class Axis:
    """Turns places along it, to its left and up into the building's."""

    def __init__(self, legs: Sequence[Strip], in_order: bool = False) -> None:
        self.legs = list(legs) if in_order or len(legs) == 1 else _chained(legs)
        self.marks = np.cumsum([0.0, *(leg.length for leg in self.legs)])
        self.length = float(self.marks[-1])
        self._turns = np.array(
            [[(*leg.direction, 0), (-leg.direction[1], leg.direction[0], 0), (0, 0, 1)] for leg in self.legs]
        )
        self._origins = np.array(
            [(*leg.at(-mark), 0.0) for leg, mark in zip(self.legs, self.marks.tolist(), strict=False)]
        )

    def along(self, point: XY) -> float:
        starts, ends = (np.array([leg[end] for leg in self.legs]) for end in (0, 1))
        i = int(nearest_on_segments(np.array([point]), starts, ends)[1].argmin())
        return float(self.marks[i]) + self.legs[i].locate(point)[0]

    def _on_legs(self, lines: Array, along: Array) -> Array:
        leg = np.searchsorted(self.marks[1:-1], along)
        return self._origins[leg] + (lines[..., None, :] @ self._turns[leg])[..., 0, :]

    def placed(self, lines: Array, follow: bool = False) -> Array:
        """Bars that `follow` it are bent where it turns. The others go with the leg that their middle is on."""
        if len(self.legs) == 1:
            return lines @ self._turns[0] + self._origins[0]
        if not follow:
            return self._on_legs(lines, lines[..., 0].mean(axis=1, keepdims=True))
        length = float(length_of(lines[0]))
        lines = cut_at(lines, self.marks[1:-1], lines[..., 0])
        return to_length(
            (self._on_legs(lines, lines[..., 0] - 1e-6) + self._on_legs(lines, lines[..., 0] + 1e-6)) / 2, length
        )
