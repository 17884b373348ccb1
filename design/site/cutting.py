"""Cutting bars from 12 m stock."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import neg
from typing import NamedTuple

import numpy as np

from design.model.bars import Bar
from design.model.check import MemberDesign
from design.model.members import Member

STOCK_CM = 1200
Fill = Callable[[int, Sequence[int], Mapping[int, int]], dict[int, int]]


class Pattern(NamedTuple):
    """So many stock `bars`, each cut into these numbers of pieces of these lengths in cm."""

    bars: int
    pieces: tuple[tuple[int, int], ...]

    @property
    def offcut_cm(self) -> int:
        return STOCK_CM - sum(count * length for count, length in self.pieces)


class Cutting(NamedTuple):
    """Of one diameter on one storey. No plan can use fewer bars than `least`."""

    storey: str
    diameter_mm: int
    patterns: tuple[Pattern, ...]
    least: int
    needed_m: float

    @property
    def bars(self) -> int:
        return sum(pattern.bars for pattern in self.patterns)

    @property
    def kg(self) -> float:
        return Bar("", "straight", self.diameter_mm, self.bars, (), STOCK_CM / 100).mass_kg

    def waste(self, bars: int) -> float:
        return 1 - self.needed_m / (bars * STOCK_CM / 100)


def _best_fit(room: int, lengths: Sequence[int], left: Mapping[int, int]) -> dict[int, int]:
    """The pieces that leave least of a length, by the sums that they can reach. Longer pieces are preferred."""
    reach, steps, mask = 1, [], (1 << room + 1) - 1
    for length in lengths:
        for _ in range(min(left[length], room // length)):
            if (wider := (reach | reach << length) & mask) == reach:
                break
            steps.append((length, reach))
            reach = wider
        if reach >> room:
            break
    target, chosen = reach.bit_length() - 1, dict[int, int]()
    for length, before in reversed(steps):
        if not before >> target & 1:
            chosen[length] = chosen.get(length, 0) + 1
            target -= length
    return chosen


def _longest_first(room: int, lengths: Sequence[int], left: Mapping[int, int]) -> dict[int, int]:
    chosen = {}
    for length in lengths:
        if length <= room and (more := min(left[length], room // length)):
            chosen[length] = more
            room -= more * length
    return chosen


def _patterns(wanted: Mapping[int, int], fill: Fill) -> Iterator[Pattern]:
    """Each starts with the longest piece that is left, and is filled from the lengths that still fit."""
    left, lengths = dict(wanted), sorted(filter(wanted.get, wanted), reverse=True)
    while lengths:
        longest = lengths[0]
        left[longest] -= 1
        room = STOCK_CM - longest
        pieces = fill(room, lengths[bisect_left(lengths, -room, key=neg) :], left)
        pieces[longest] = pieces.get(longest, 0) + 1
        left[longest] += 1
        bars = min(left[length] // count for length, count in pieces.items())
        for length, count in pieces.items():
            left[length] -= bars * count
            if not left[length]:
                lengths.remove(length)
        yield Pattern(bars, tuple((count, length) for length, count in sorted(pieces.items(), reverse=True)))


def lower_bound(wanted: Mapping[int, int]) -> int:
    """The best of several ways of rounding the pieces so that no bar's sum grows (Fekete and Schepers)."""
    lengths, counts = np.array(list(wanted)), np.array(list(wanted.values()))
    least = np.append(0, lengths[2 * lengths <= STOCK_CM])[:, None]
    sizes = np.where(lengths > STOCK_CM - least, STOCK_CM, lengths * (lengths >= least))
    k = np.arange(1, 13)[:, None, None]
    parts, rest = np.divmod((k + 1) * sizes, STOCK_CM)
    shares = np.where(rest == 0, sizes / STOCK_CM, parts / k)
    return math.ceil(max((shares @ counts).max(), (sizes @ counts).max() / STOCK_CM) - 1e-7)


def cut(wanted: Mapping[int, int]) -> tuple[tuple[Pattern, ...], int]:
    """The better of two plans, and the lower bound."""
    least, plan = lower_bound(wanted), tuple(_patterns(wanted, _longest_first))
    plans = [plan, tuple(_patterns(wanted, _best_fit))] if sum(own.bars for own in plan) > least else [plan]
    return min(plans, key=lambda own: sum(pattern.bars for pattern in own)), least


def cutting_plan(
    members: Mapping[str, Member], designs: Mapping[str, MemberDesign], storeys: Sequence[str]
) -> list[Cutting]:
    wanted: dict[tuple[str, int], Counter[int]] = defaultdict(Counter)
    counts: dict[tuple[str, int, float], int] = defaultdict(int)
    for name, design in designs.items():
        storey = members[name].storey
        for bar in design.bars:
            counts[storey, bar.diameter_mm, bar.length_m] += bar.count
    for (storey, diameter, length), count in counts.items():
        if count:
            wanted[storey, diameter][min(max(math.ceil(100 * length - 1e-6), 1), STOCK_CM)] += count
    known: dict[frozenset, tuple[tuple[Pattern, ...], int]] = {}
    found = []
    for storey, diameter in sorted(wanted, key=lambda key: (storeys.index(key[0]), key[1])):
        own = wanted[storey, diameter]
        if (key := frozenset(own.items())) not in known:
            known[key] = cut(own)
        found.append(Cutting(storey, diameter, *known[key], sum(length * n for length, n in own.items()) / 100))
    return found
