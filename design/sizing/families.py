"""Keeping sized members to few sections, and columns no wider than those that they stand on."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import permutations

from design.loadpath.path import LoadPath
from design.model.members import Beam, Column, Member, Wall
from design.model.plan import stepped
from design.sizing.profiles import Profiles
from design.sizing.sections import Sides, beam_of, column_of, wall_of

_MOST_PER_STOREY = 3
# Two sections are not made one if that adds more than this share to the smaller, unless it is rare.
_WORTH_APART = 0.5


def _sections(member: Member) -> list[Sides]:
    if member.steel:
        return []
    if isinstance(member, Beam):
        return list(dict.fromkeys((piece.b, piece.h) for piece in member.pieces))
    return [(round(member.section.width, 3), round(member.section.length, 3))] if isinstance(member, Column) else []


def _merged(counts: Counter[Sides]) -> dict[Sides, Sides]:
    """The section that each becomes. The merge that adds the least concrete is made first."""
    into = {sides: sides for sides in counts}
    while len(counts) > _MOST_PER_STOREY:

        def added(pair: tuple[Sides, ...]) -> float:
            b, h = map(max, *pair)
            return sum(counts[sides] * (b * h - sides[0] * sides[1]) for sides in pair)

        def is_near(pair: tuple[Sides, ...]) -> bool:
            b, h = map(max, *pair)
            return all(b * h <= (1 + _WORTH_APART) * sides[0] * sides[1] for sides in pair)

        if (pair := min(filter(is_near, permutations(sorted(counts), 2)), key=added, default=None)) is None:
            break
        both = max(pair[0][0], pair[1][0]), max(pair[0][1], pair[1][1])
        number = sum(counts.pop(sides) for sides in pair)
        counts[both] += number
        into = {old: both if new in pair else new for old, new in into.items()}
    return into


def in_families(sized: Iterable[Member], drawn: Mapping[str, Member]) -> dict[str, Member]:
    """Those of the sized beams and columns that must grow a little more, for a storey to have few new sections."""
    groups: dict[tuple[str, str, str], list[tuple[Member, list[Sides]]]] = defaultdict(list)
    for member in sized:
        kept = _sections(drawn[member.id])
        groups[member.storey, member.kind, getattr(member, "shape", "")].append(
            (member, [s for s in _sections(member) if s not in kept])
        )
    changed: dict[str, Member] = {}
    for members in groups.values():
        into = _merged(Counter(sides for _, own in members for sides in own))
        for member, own in members:
            if moves := {sides: into[sides] for sides in own if into[sides] != sides}:
                (width, length), *_ = moves.values()
                assert isinstance(member, Beam | Column)
                changed[member.id] = (
                    beam_of(member, moves) if isinstance(member, Beam) else column_of(member, length, width)
                )
    return changed


def stacked(
    path: LoadPath, changed: Mapping[str, Member], drawn: Mapping[str, Member]
) -> dict[str, tuple[Column, str]]:
    """The columns that must be widened for one above them, and its id. A pair that is still as drawn is left."""
    widened: dict[str, tuple[Column, str]] = {}

    def latest(name: str) -> Member | None:
        return widened[name][0] if name in widened else changed.get(name) or path.members.get(name)

    for name in sorted((m.id for m in path.members.values() if m.kind == "column"), key=lambda n: -path.members[n].top):
        upper, lower = latest(name), latest(next(iter(path.passed[name]), ""))
        if not isinstance(upper, Column) or not isinstance(lower, Column) or lower.material != "concrete":
            continue
        if upper is drawn[name] and lower is drawn[lower.id]:
            continue
        (dx, dy), own = lower.section.direction, (lower.section.length, lower.section.width)
        needed = [
            upper.section.width if upper.shape == "round" else upper.section.extent(way)
            for way in ((dx, dy), (-dy, dx))
        ]
        if any(wide > side + 0.005 for wide, side in zip(needed, own, strict=True)):
            length, width = (stepped(max(pair)) for pair in zip(needed, own, strict=True))
            length = max(length, width)
            widened[lower.id] = column_of(lower, length, length if lower.shape == "round" else width), name
    return widened


def stacked_steel(path: LoadPath, changed: Mapping[str, Member], profiles: Profiles) -> dict[str, tuple[Member, str]]:
    """The steel columns that must take the deeper section of one that grew above them, and its id."""
    deepened: dict[str, tuple[Member, str]] = {}
    grown = sorted((m for m in changed.values() if m.kind == "column" and m.steel), key=lambda m: -m.top)
    for upper in grown:
        name = next(iter(path.passed[upper.id]), "")
        lower = deepened[name][0] if name in deepened else changed.get(name) or path.members.get(name)
        if isinstance(lower, Column) and lower.steel and upper.steel:
            above, below = upper.steel.profile, lower.steel.profile
            if above.area > below.area and above.h > below.h:
                deepened[name] = profiles.given(lower, above), upper.id
                grown.append(deepened[name][0])
    return deepened


def stacked_walls(path: LoadPath, changed: Mapping[str, Member]) -> dict[str, tuple[Wall, str]]:
    """The concrete walls that must be thickened for one that grew above them, and its id."""
    thickened: dict[str, tuple[Wall, str]] = {}
    grown = sorted(
        (m for m in changed.values() if isinstance(m, Wall) and m.material == "concrete"), key=lambda m: -m.thickness
    )
    for upper in grown:
        for name, loads in path.passed[upper.id].items():
            lower = thickened[name][0] if name in thickened else changed.get(name) or path.members.get(name)
            main = loads.total.sum() > 0.4 * path.totals[upper.id].sum()
            if (
                isinstance(lower, Wall)
                and lower.material == "concrete"
                and main
                and lower.thickness < upper.thickness - 0.005
            ):
                thickened[name] = wall_of(lower, upper.thickness), upper.id
                grown.append(thickened[name][0])
    return thickened
