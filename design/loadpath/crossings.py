"""Where two beams meet, which one carries the other."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from design.loadpath.beam_route import SAME_SUPPORT, Bed, Rest
from design.model.members import Beam
from design.model.nearby import near_pairs

# Crossing beams share their load unless one is this many times as stiff as the other.
_CLEARLY_STIFFER = 3.0
_ALL_BUT_RIGID = 10.0  # a span this much stiffer than an overhang passes it under a tenth of its own load
_LIFTING_SHARE = 0.434  # of two continuous spans under an even load, one this much shorter has no end reaction


@dataclass(eq=False)
class Held:
    """A beam, and the supports found for it so far."""

    beam: Beam
    rests: list[Rest]
    beds: list[Bed]
    settled: bool = False
    meetings: list["Meeting"] = field(default_factory=list)

    @property
    def places(self) -> list[float]:
        return sorted([rest.at for rest in self.rests] + [place for bed in self.beds for place in bed[:2]])

    @property
    def stands(self) -> bool:
        return bool(self.beds) or len(self.rests) >= 2

    def is_supported_at(self, at: float) -> bool:
        for rest in self.rests:
            if -SAME_SUPPORT < rest.at - at < SAME_SUPPORT:
                return True
        return any(bed.start - SAME_SUPPORT < at < bed.end + SAME_SUPPORT for bed in self.beds)

    def spans_over(self, at: float) -> bool:
        """False on an overhang."""
        places = self.places
        return bool(places) and places[0] - SAME_SUPPORT < at < places[-1] + SAME_SUPPORT

    def overhang_stiffness(self, at: float) -> float:
        root = min(self.places, key=lambda place: abs(place - at))
        piece = self.beam.piece_over(min(root, at), max(root, at))
        return piece.b * piece.h**3 / abs(at - root) ** 3

    def strength_at(self, at: float) -> tuple[bool, float]:
        """Whether the span reaches uprights at both ends, and its stiffness under a load at this place."""
        left, right = max(p for p in self.places if p < at), min(p for p in self.places if p > at)
        piece = self.beam.piece_over(left, right)
        on_uprights = all(rest.kind != "beam" for rest in self.rests if rest.at in (left, right))
        return on_uprights, piece.b * piece.h**3 * (right - left) / ((at - left) * (right - at)) ** 2


class Meeting(NamedTuple):
    """One beam's view of a place where it meets another."""

    mine: Held
    at: float
    other: Held
    other_at: float
    ends: bool
    other_ends: bool
    stacked: int  # 1 when it lies on top of the other, -1 when under it

    @property
    def reversed(self) -> "Meeting":
        return Meeting(self.other, self.other_at, self.mine, self.at, self.other_ends, self.ends, -self.stacked)

    @property
    def rest(self) -> Rest:
        return Rest(self.at, self.other.beam.width, self.other.beam.id, "beam")


def _places(a: Beam, b: Beam, gap: float) -> Iterator[tuple[float, float, float]]:
    """Where the axes meet along each beam, and the sine of the angle between them."""
    passed_a = 0.0
    for one in a.legs:
        passed_b = 0.0
        for other in b.legs:
            (s0, t0), (s1, t1) = one.locate(other.start), one.locate(other.end)
            sine = abs(t1 - t0) / other.length
            if sine > 0.2:
                share = t0 / (t0 - t1)
                s, t = s0 + share * (s1 - s0), share * other.length
                slack = (max(one.width, other.width) + gap) / sine + 0.15
                if -slack <= s <= one.length + slack and -slack <= t <= other.length + slack:
                    yield passed_a + s, passed_b + t, sine
            elif min(s0, s1) > one.length - 0.4 or max(s0, s1) < 0.4:
                s = one.length if min(s0, s1) > one.length - 0.4 else 0.0
                yield passed_a + s, passed_b + (0.0 if abs(s0 - s) < abs(s1 - s) else other.length), 1.0
            passed_b += other.length
        passed_a += one.length


def _meet(a: Held, b: Held, gap: float) -> Meeting | None:
    for s, t, sine in _places(a.beam, b.beam, gap):
        low_a, low_b = a.beam.soffit_at(s), b.beam.soffit_at(t)
        overlap = min(low_a + a.beam.depth, low_b + b.beam.depth) - max(low_a, low_b)
        if overlap >= -gap:
            stacked = 0 if overlap > 0.4 * min(a.beam.depth, b.beam.depth) else 1 if low_a > low_b else -1
            first, second = (held.beam.steel and held.beam.steel.rank for held in (a, b))
            if isinstance(first, int) and isinstance(second, int):
                stacked = (first > second) - (first < second)
            ends_a = min(s, a.beam.length - s) < b.beam.width / 2 / sine + 0.15
            ends_b = min(t, b.beam.length - t) < a.beam.width / 2 / sine + 0.15
            return Meeting(a, s, b, t, ends_a, ends_b, stacked)
    return None


def _offers(held: Held, accept: Callable[[Meeting], bool]) -> list[Meeting]:
    taken: list[Meeting] = []
    for meeting in sorted(held.meetings, key=lambda m: (m.other_ends, m.at)):
        apart = all(abs(meeting.at - other.at) >= min(SAME_SUPPORT, held.beam.length / 2) for other in taken)
        if apart and meeting.stacked >= 0 and not held.is_supported_at(meeting.at) and accept(meeting):
            taken.append(meeting)
    return taken


def _in_a_ring(waiting: Sequence[Held]) -> dict[Held, list[Meeting]]:
    """Beams that stand only if each rests its end on the next."""
    ring = set(waiting)
    while True:
        offers = {
            held: _offers(held, lambda m: m.other.settled or (m.other in ring and m.ends and not m.other_ends))
            for held in waiting
            if held in ring
        }
        standing = {held for held, found in offers.items() if len(held.rests) + len(found) >= 2}
        if standing == ring:
            return offers
        ring.intersection_update(standing)


def _next_to_settle(waiting: Sequence[Held]) -> dict[Held, list[Meeting]]:
    """The soundest way to support more beams: on spans, on overhangs, on each other, and last at one place only."""
    accepts: tuple[Callable[[Meeting], bool], ...] = (
        lambda m: m.other.settled and m.other.spans_over(m.other_at),
        lambda m: m.other.settled,
    )
    for accept in accepts:
        offers = {held: _offers(held, accept) for held in waiting}
        if ready := {held: found for held, found in offers.items() if len(held.rests) + len(found) >= 2}:
            return ready
    on_uprights: dict[Held, list[Meeting]] = {held: [] for held in waiting if held.rests}
    return _in_a_ring(waiting) or on_uprights or {held: found for held, found in offers.items() if found}


def _props(view: Meeting) -> bool:
    """Whether its overhang holds the other beam up too: it is short for its back span, or stiff for the other's."""
    mine, at = view.mine, view.at
    if mine.beds or len(mine.rests) < 2 or mine.beam.material == "steel" or mine.spans_over(at):
        return False
    root, behind = sorted(mine.places, key=lambda place: abs(place - at))[:2]
    reach, back = abs(at - root), abs(behind - root)
    if reach < _LIFTING_SHARE * back:
        return True
    tip = mine.overhang_stiffness(at) * reach / (reach + back)
    return view.other.spans_over(view.other_at) and view.other.strength_at(view.other_at)[1] < _ALL_BUT_RIGID * tip


def _carried(meeting: Meeting) -> list[Meeting]:
    """Between two beams that both stand: the view of the one that is carried. Both views mean a tie."""
    views = [view for view in (meeting, meeting.reversed) if not view.mine.is_supported_at(view.at)]
    if len(views) == 2 and not any(view.mine.spans_over(view.at) for view in views):
        # Two overhangs: a long one leans on a short one, and like ones each hold themselves.
        stiffness = [view.mine.overhang_stiffness(view.at) for view in views]
        return [view for i, view in enumerate(views) if stiffness[1 - i] > _CLEARLY_STIFFER * stiffness[i]]
    if len(views) == 2 and not meeting.stacked and any(map(_props, views)):
        return views
    views = [view for view in views if view.other.spans_over(view.other_at) and view.stacked >= 0]
    if len(views) < 2:
        return views
    mine, theirs = meeting.mine.strength_at(meeting.at), meeting.other.strength_at(meeting.other_at)
    if mine[0] != theirs[0]:
        return [views[mine[0]]]
    if max(mine[1], theirs[1]) <= _CLEARLY_STIFFER * min(mine[1], theirs[1]):
        return views
    return [views[mine[1] > theirs[1]]]


def _both_span_over(view: Meeting) -> bool:
    sides = view, view.reversed
    return not view.stacked and all(v.mine.spans_over(v.at) and not v.mine.is_supported_at(v.at) for v in sides)


def _spread(ties: list[Meeting], crossed: Sequence[Meeting]) -> list[Meeting]:
    """A beam in a grillage brings into it those that it crosses. Taken as rigid, they could be levered up."""
    tied = {held for tie in ties for held in (tie.mine, tie.other)}
    more = [view for view in crossed if view.mine in tied]
    for view in more:
        view.mine.rests.remove(view.rest)
    return _spread([*ties, *more], [view for view in crossed if view.mine not in tied]) if more else ties


def settle(beams: Sequence[Held], gap: float) -> list[Meeting]:
    """Adds the beams that each beam rests on. Returns the crossings that share load as a grillage."""
    members = [held.beam for held in beams]
    pairs = ((beams[i], beams[j]) for i, j in near_pairs(members, members, gap, gap) if i < j)
    meetings = [meeting for a, b in pairs if (meeting := _meet(a, b, gap))]
    for meeting in meetings:
        meeting.mine.meetings.append(meeting)
        meeting.other.meetings.append(meeting.reversed)
    for held in beams:
        held.settled = held.stands
    linked: dict[Held, set[Held]] = defaultdict(set)
    while step := _next_to_settle([held for held in beams if not held.settled]):
        for held, found in step.items():
            held.rests += [meeting.rest for meeting in found]
            held.settled = True
            linked[held].update(meeting.other for meeting in found)

    ties, crossed = [], []
    # Ends first: they decide how far each beam spans, which decides the crossings.
    for meeting in sorted(meetings, key=lambda m: not (m.ends or m.other_ends)):
        a, b = meeting.mine, meeting.other
        if a.settled and b.settled and b not in linked[a] and a not in linked[b]:
            views = _carried(meeting)
            if len(views) == 2:
                ties.append(meeting)
            elif views:
                crossed += [view for view in views if _both_span_over(view)]
                views[0].mine.rests.append(views[0].rest)
    return _spread(ties, crossed)
