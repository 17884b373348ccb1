"""Short names for members: a letter for the kind, a number in plan and the storey's number, as in C07.2."""

from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

from design.model.building import Storey
from design.model.members import Column, Member
from design.model.plan import clusters, neighbours
from design.model.rounding import rounder, to_cm

AnyMember = TypeVar("AnyMember", bound=Member)
_LETTERS = {
    "slab": "S",
    "beam": "B",
    "column": "C",
    "brace": "D",
    "wall": "W",
    "stair": "E",
    "footing": "F",
    "container": "K",
}
_to_dm = rounder(1)


def reading_order(member: Member) -> tuple[float, ...]:
    x0, y0, x1, y1 = member.footprint.bounds
    # The small shift keeps round coordinates off the rounding boundary.
    return tuple([_to_dm(value + 0.013) for value in ((y0 + y1) / 2, (x0 + x1) / 2, member.bottom, x0, y0)])


def numbered(members: Sequence[AnyMember], storeys: Sequence[Storey], first: int = 1) -> list[AnyMember]:
    """The members in reading order, storey by storey, each with its id."""
    index = {storey.name: i for i, storey in enumerate(storeys)}
    counts: Counter[str] = Counter()
    named = []
    for member in sorted(members, key=lambda m: (index.get(m.storey, -1), reading_order(m))):
        suffix = f".{index[member.storey]}" if member.storey in index else ""
        named.append(member.with_id(f"{_LETTERS[member.kind]}{counts[member.storey] + first:02}{suffix}"))
        counts[member.storey] += 1
    return named


def numbered_columns(columns: Sequence[Column], storeys: Sequence[Storey]) -> list[Column]:
    """A column keeps its number all the way up. A second piece in one storey gets a letter."""
    index = {storey.name: i for i, storey in enumerate(storeys)}
    columns = sorted(columns, key=lambda column: (to_cm(column.bottom), reading_order(column)))
    places = {tuple(map(to_cm, column.foot)): column for column in columns}
    order = {place: i for i, place in enumerate(places)}
    centres = [column.footprint.centroid for column in places.values()]
    stack_of = {
        i: n for n, group in enumerate(clusters(len(centres), neighbours(centres, centres, 0.2))) for i in group
    }
    stacks: dict[int, list[Column]] = {}
    for column in columns:
        stacks.setdefault(stack_of[order[tuple(map(to_cm, column.foot))]], []).append(column)
    named = []
    for number, stack in enumerate(sorted(stacks.values(), key=lambda stack: reading_order(stack[0])), 1):
        seen: Counter[str] = Counter()
        for column in stack:
            repeat = seen[column.storey]
            letter = "" if not repeat else chr(ord("a") + repeat) if repeat < 26 else f"-{repeat}"
            named.append(column.with_id(f"C{number:02}.{index[column.storey]}{letter}"))
            seen[column.storey] += 1
    return named
