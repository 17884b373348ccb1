"""Cutting bars from 12 m stock."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from design.model.bars import Bar
from design.model.check import MemberDesign
from design.model.members import Member

STOCK_CM = 1200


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


def _fill(room: int, lengths: Sequence[int], left: Mapping[int, int]) -> Counter[int]:
    """The pieces that leave least of a length, by the sums that they can reach. Longer pieces are preferred."""
    reach, steps, mask = 1, [], (1 << room + 1) - 1
    for length in (length for length in lengths if length <= room):
        for _ in range(min(left[length], room // length)):
            if (wider := (reach | reach << length) & mask) == reach:
                break
            steps.append((length, reach))
            reach = wider
        if reach >> room:
            break
    target, chosen = reach.bit_length() - 1, Counter[int]()
    for length, before in reversed(steps):
        if not before >> target & 1:
            chosen[length] += 1
            target -= length
    return chosen


def _patterns(wanted: Mapping[int, int], best_fill: bool) -> Iterator[Pattern]:
    """Each starts with the longest piece that is left. The rest fit best, or are the longest that fit."""
    left, lengths = dict(wanted), sorted(filter(wanted.get, wanted), reverse=True)
    while lengths:
        pieces, room = Counter({lengths[0]: 1}), STOCK_CM - lengths[0]
        if best_fill:
            pieces += _fill(room, lengths, left | {lengths[0]: left[lengths[0]] - 1})
        for length in () if best_fill else lengths:
            if length <= room and (more := min(left[length] - pieces[length], room // length)):
                pieces[length] += more
                room -= more * length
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
    least, plan = lower_bound(wanted), tuple(_patterns(wanted, False))
    plans = [plan, tuple(_patterns(wanted, True))] if sum(own.bars for own in plan) > least else [plan]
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
