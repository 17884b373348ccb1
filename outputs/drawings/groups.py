"""Members that are alike, and what is written about them and their bars."""

import re
from collections import defaultdict
from collections.abc import Hashable
from itertools import accumulate
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from design.model.bars import Bar
from design.model.check import MemberDesign
from design.model.members import Beam, Column, Footing, Member, Slab, Wall
from design.model.plan import Array, Strip, enclosing_strip
from design.placing.bars import place_bars
from design.placing.bodies import designed_solid
from design.placing.placed import Placed
from design.study import Outcome
from outputs.drawings.sheet import MEDIUM, SMALL
from outputs.drawings.view import View
from outputs.language.words import Words
from outputs.text import LINKS, size_of

_MEMBER_MARK = re.compile(r"\b[A-Z]{1,2}\d+(\.\d+)?[a-z]*\b")
STATUS = {"pass": "", "fail": "FAILS: do not build", "not_designed": "NOT DESIGNED in full"}


class Group(NamedTuple):
    """`member` and `design` are those of the first."""

    names: list[str]
    member: Member
    design: MemberDesign
    placed: list[Placed]


def axis_of(member: Member) -> Strip:
    """The line that runs to the right on its detail. A floor that is square to the building lies as on the plans."""
    if isinstance(member, Column):
        return member.section
    if isinstance(member, Beam | Wall | Footing) and member.legs:
        return member.legs[0] if isinstance(member, Beam) else max(member.legs, key=lambda leg: leg.length)
    if isinstance(member, Footing):
        return member.plan
    strip, (x, y, _, _) = enclosing_strip(member.footprint), member.footprint.bounds
    return Strip((x, y), (x + 1, y), 0.0) if min(map(abs, strip.direction)) < 1e-3 else strip


def supports_of(beam: Beam, outcome: Outcome) -> list[tuple[float, float, str]]:
    """Where each member that it bears on starts and ends along it, and its mark."""
    members = outcome.path.members
    names = [name for name in outcome.path.passed[beam.id] if name in members]
    reach = shapely.union_all([leg.resized(leg.length + 0.8, leg.width).outline() for leg in beam.legs])
    seats = shapely.intersection(np.array([members[name].footprint for name in names], dtype=object), reach)
    corners, owners = shapely.get_coordinates(seats, return_index=True)
    alongs = defaultdict(list)
    for corner, owner in zip(corners.tolist(), owners.tolist(), strict=True):
        alongs[names[owner]].append(beam.locate(corner)[0])
    return sorted((round(min(own), 3), round(max(own), 3), name) for name, own in alongs.items())


def _rounded(values: ArrayLike) -> bytes:
    """To the centimetre. Halves of one are common, so the step is set off from them."""
    return np.floor(np.asarray(values) * 100 + 0.537).tobytes()


def _form(member: Member, placed: list[Placed], outcome: Outcome) -> tuple[object, ...]:
    """Its shape and the reach of each row of bars, in its own axes. A mirror image is another form."""
    axis = axis_of(member)
    (dx, dy), origin = axis.direction, (*axis.start, member.top)
    turn = np.array([[dx, -dy, 0], [dy, dx, 0], [0, 0, 1]])

    def local(points: Array) -> Array:
        return (points.reshape(-1, 3) - origin) @ turn

    common = [_rounded(member.top - member.bottom)]
    if rows := [row.lines.reshape(-1, 3) for row in placed if len(row.lines)]:
        points, firsts = local(np.concatenate(rows)), [0, *accumulate(map(len, rows[:-1]))]
        common += [_rounded(extreme.reduceat(points, firsts)) for extreme in (np.minimum, np.maximum)]
    if isinstance(member, Beam):
        seats = [seat[:2] for seat in supports_of(member, outcome)]
        return *common, _rounded([piece[:4] for piece in member.pieces]), _rounded(seats)
    if isinstance(member, Column) and member.shape != "other":
        return tuple(common)
    if isinstance(member, Slab):
        corners = local(
            shapely.get_coordinates(shapely.force_3d(member.footprint.simplify(0.005), member.top), include_z=True)
        )
    else:
        corners = local(designed_solid(member, outcome.path).faces())
    return *common, frozenset(map(tuple, np.frombuffer(_rounded(corners)).reshape(-1, 3).tolist()))


def alike(outcome: Outcome) -> list[Group]:
    """The members that have bars, and all columns, in the order of their marks."""
    found: dict[Hashable, Group] = {}
    for name, member in outcome.path.members.items():
        design = outcome.designs[name]
        if design.bars or isinstance(member, Column):
            placed = place_bars(name, outcome.path, design, outcome.settings)
            rows = tuple((*bar[1:6], _MEMBER_MARK.sub("", f"{bar.role} {bar.spacing}")) for bar in design.bars)
            key = member.kind, member.material, member.size, design.status, rows, _form(member, placed, outcome)
            found.setdefault(key, Group([], member, design, placed)).names.append(name)
    return list(found.values())


def bar_name(bar: Bar, outcome: Outcome) -> str:
    given = outcome.settings.design
    return f"{'RL' if bar.shape in LINKS and given.link_fe_MPa < 400 else 'HA'}{bar.diameter_mm}"


def call_out(number: int, bar: Bar, outcome: Outcome, words: Words) -> str:
    """Such as (3) 14 HA8 @ 25 cm. Where a curtailed bar lies is left to the schedule."""
    pitch = f" @ {words(bar.spacing)}" if bar.spacing[:1].isdigit() else ""
    pitch = f", {words(bar.spacing)}" if bar.spacing.startswith("ribs") else pitch
    return f"({number}) {bar.count} {bar_name(bar, outcome)}{pitch}"


def add_title(view: View, group: Group, least_width: float = 70.0) -> None:
    words, scales = view.words, ", ".join(f"1:{scale}" for scale in dict.fromkeys(view.scales))
    names = ", ".join(group.names) + f" (× {len(group.names)})" * (len(group.names) > 1)
    view.heading(
        (names, MEDIUM if len(group.names) < 13 else SMALL, "MARKS"),
        (f"{words(size_of(group.member))}  [{scales}]", SMALL, "TEXT"),
        (words(STATUS[group.design.status]), MEDIUM, "WARNINGS"),
        least_width=least_width,
    )
