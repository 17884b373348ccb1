"""The axial force and end moments of a column."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from design.concrete.buckling import Restraints
from design.concrete.context import Context, stiffness
from design.loadpath.loads import GROUND
from design.loads.cases import GAMMA_G, GAMMA_Q, imposed, permanent, ultimate
from design.model.check import Lean
from design.model.members import Column, Footing
from design.model.plan import XY

# A fixed foot would take half of the moment at the head. A footing turns on its soil, and takes half of that.
_TO_FOOTING = 0.25

LeansOn = Callable[[str], Sequence[Lean]]
Range = tuple[float, float]


class Bending(NamedTuple):
    """In one plane: the free length, and the first-order moments at the worse end and at mid-height."""

    free_length: float
    end: float
    middle: float
    shear: float


class ColumnActions(NamedTuple):
    """`planes` are along the section's longer side, then along its shorter one."""

    most: float
    least: float
    lasting: float
    planes: tuple[Bending, Bending]
    forces: dict[str, float]
    leans: tuple[Lean, ...]


def _is_high(lean: Lean, column: Column) -> bool:
    return lean.z > (column.top + column.bottom) / 2


def _at_head(column: Column, way: XY, leans_on: LeansOn, restraints: Restraints, context: Context) -> list[Lean]:
    """What the floor brings, and what the column above does by standing off centre or by being free at its top."""
    leans = [lean for lean in leans_on(column.id) if _is_high(lean, column)]
    for above in context.columns_on(column.id):
        if above.bottom <= column.bottom:
            continue
        offset = (above.foot[0] - column.head[0]) * way[0] + (above.foot[1] - column.head[1]) * way[1]
        if abs(offset) > 0.005:
            moment = context.path.cases.ultimate(context.path.totals[above.id]) * offset
            leans.append(Lean(column.id, above.foot, column.top, way, moment, moment))
        if restraints.length(above, way).sways:
            leans += [lean._replace(stiffness=-1.0) for lean in _at_head(above, way, leans_on, restraints, context)]
    return leans


def _shared(leans: Sequence[Lean], way: XY, own: float, joint: float) -> Range:
    """A column's part of the moments at a joint. A negative stiffness marks one that it must take whole."""
    low = high = 0.0
    for lean in leans:
        share, (least, most) = 1.0 if lean.stiffness < 0 else own / (joint + lean.stiffness), lean.towards(way)
        low, high = low + share * least, high + share * most
    return low, high


def _bending(
    column: Column, way: XY, leans_on: LeansOn, restraints: Restraints, context: Context
) -> tuple[Bending, Lean | None]:
    """Also gives what it passes to a seat that is not a column."""
    free, seat, own = restraints.length(column, way), restraints.seat(column), stiffness(column, way)
    above = [m for m in context.columns_on(column.id) if not restraints.length(m, way).sways]
    joint = own + stiffness(above[0], way) if above else own
    leans, height = _at_head(column, way, leans_on, restraints, context), column.top - column.bottom
    head = _shared(leans, way, own, own if free.sways else joint)
    low = [lean for lean in leans_on(column.id) if not _is_high(lean, column)]
    foot, passed = _shared(low, way, own, 2 * own), None
    if free.sways:
        passed = Lean(
            seat.id if seat else GROUND, column.foot, column.bottom, way, head[0] + foot[0], head[1] + foot[1]
        )
        most = passed.most_towards(way)
        return Bending(free.length, most, most, 0.0), None if isinstance(seat, Column) else passed
    if isinstance(seat, Column):
        under = _shared(
            [n for n in _at_head(seat, way, leans_on, restraints, context) if n.stiffness >= 0],
            way,
            own,
            own + stiffness(seat, way),
        )
        foot = foot[0] + under[0], foot[1] + under[1]
    elif (seat is None or isinstance(seat, Footing)) and not restraints.is_tied(column, way):
        foot = foot[0] + _TO_FOOTING * head[0], foot[1] + _TO_FOOTING * head[1]
        push = (1 + _TO_FOOTING) * max(map(abs, head)) / max(height, 1.0)
        passed = Lean(seat.id if seat else GROUND, column.foot, column.bottom, way, -foot[1], -foot[0], push=push)
    # Ends that are tipped the same way bend it in an S, which leaves less at mid-height.
    middle = max(
        [max(part * head[1] - (1 - part) * foot[0], (1 - part) * foot[1] - part * head[0]) for part in (0.6, 0.4)]
    )
    ends = max(map(abs, head)), max(map(abs, foot))
    return Bending(free.length, max(ends), max(middle, 0.4 * max(ends)), sum(ends) / max(height, 1.0)), passed


def column_actions(column: Column, leans_on: LeansOn, restraints: Restraints, context: Context) -> ColumnActions:
    load, (dx, dy) = context.total(column), column.section.direction
    floors, reduced = context.path.cases.degression(load)
    dead = permanent(load)
    nu = ultimate(dead, reduced)
    least = GAMMA_G * dead + GAMMA_Q * min(imposed(load), 0.0)
    (first, one), (second, other) = (
        _bending(column, way, leans_on, restraints, context) for way in ((dx, dy), (-dy, dx))
    )
    forces = {
        "Nu_kN": nu,
        "Q_reduced_kN": reduced,
        "floors": floors,
        "Mu_strong_kNm": first.end,
        "Mu_weak_kNm": second.end,
    }
    lasting = math.ceil(20 * abs(dead) / max(abs(dead) + abs(reduced), 1e-9)) / 20
    leans = tuple(lean for lean in (one, other) if lean and (lean.low or lean.high))
    return ColumnActions(max(nu, GAMMA_G * dead), min(least, nu), lasting, (first, second), forces, leans)
