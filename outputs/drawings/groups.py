"""Members that are alike, and what is written about them and their bars."""

import re
from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import shapely

from design.model.bars import Bar
from design.model.check import MemberDesign
from design.model.members import Beam, Column, Member
from design.model.plan import enclosing_strip
from design.study import Outcome
from outputs.drawings.sheet import MEDIUM, SMALL
from outputs.drawings.view import View
from outputs.language.words import Words

_MEMBER_MARK = re.compile(r"\b[A-Z]{1,2}\d+(\.\d+)?[a-z]*\b")
STATUS = {"pass": "", "fail": "FAILS: do not build", "not_designed": "NOT DESIGNED in full"}
LINKS = ("link", "pin", "hoop")


class Group(NamedTuple):
    """`member` and `design` are those of the first."""

    names: list[str]
    member: Member
    design: MemberDesign


def supports_of(beam: Beam, outcome: Outcome) -> list[tuple[float, float, str]]:
    """Where each member that it bears on starts and ends along it, and its mark."""
    found = []
    for name in outcome.path.passed[beam.id]:
        if (other := outcome.path.members.get(name)) is None:
            continue
        reach = shapely.union_all([leg.resized(leg.length + 0.8, leg.width).outline() for leg in beam.legs])
        if len(corners := shapely.get_coordinates(other.footprint & reach)):
            along = [beam.locate(corner)[0] for corner in corners.tolist()]
            found.append((round(min(along), 3), round(max(along), 3), name))
    return sorted(found)


def _form(member: Member, outcome: Outcome) -> Hashable:
    """To the centimetre, wherever it stands. A column or a beam may also be turned."""
    height = round(member.top - member.bottom, 2)
    if isinstance(member, Beam):
        seats = np.round([seat[:2] for seat in supports_of(member, outcome)], 2) + 0.0
        return height, len(member.legs), (np.round(member.pieces, 2)[:, :4] + 0.0).tobytes(), seats.tobytes()
    if isinstance(member, Column) and member.shape != "other":
        return height
    strip = enclosing_strip(member.footprint)
    corners = shapely.get_coordinates(member.footprint.simplify(0.005)).tolist()
    outline = frozenset((round(x, 2), round(y, 2)) for x, y in map(strip.locate, corners))
    # Walls of one outline still differ by their openings.
    openings = member.solid.faces()[:, :, :2].reshape(-1, 2) @ strip.direction if member.kind == "wall" else np.zeros(1)
    return height, outline, np.unique((openings - openings.min()).round(2)).tobytes()


def alike(outcome: Outcome) -> list[Group]:
    """The members that have bars, and all columns, in the order of their marks."""
    found: dict[Hashable, list[str]] = defaultdict(list)
    for name, member in outcome.path.members.items():
        design = outcome.designs[name]
        if design.bars or isinstance(member, Column):
            rows = tuple((*bar[1:6], _MEMBER_MARK.sub("", f"{bar.role} {bar.spacing}")) for bar in design.bars)
            found[member.kind, member.material, member.size, design.status, rows, _form(member, outcome)].append(name)
    return [Group(names, outcome.path.members[names[0]], outcome.designs[names[0]]) for names in found.values()]


def bar_name(bar: Bar, outcome: Outcome) -> str:
    given = outcome.settings.design
    return f"{'RL' if bar.shape in LINKS and given.link_fe_MPa < 400 else 'HA'}{bar.diameter_mm}"


def call_out(number: int, bar: Bar, outcome: Outcome, words: Words) -> str:
    """Such as (3) 14 HA8 @ 25 cm. Where a curtailed bar lies is left to the schedule."""
    pitch = f" @ {words(bar.spacing)}" if bar.spacing[:1].isdigit() else ""
    return f"({number}) {bar.count} {bar_name(bar, outcome)}{pitch}"


def add_title(view: View, group: Group, least_width: float = 70.0) -> None:
    words, scales = view.words, ", ".join(f"1:{scale}" for scale in dict.fromkeys(view.scales))
    names = ", ".join(group.names) + f" (× {len(group.names)})" * (len(group.names) > 1)
    view.heading(
        (names, MEDIUM if len(group.names) < 13 else SMALL, "MARKS"),
        (f"{words(group.member.size)}  [{scales}]", SMALL, "TEXT"),
        (words(STATUS[group.design.status]), MEDIUM, "WARNINGS"),
        least_width=least_width,
    )
