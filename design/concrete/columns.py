"""The design of rectangular and round columns under centred compression."""

import math
from collections.abc import Sequence

from design.codes.interface import ColumnShape, ConcreteCode
from design.concrete.buckling import Restraints
from design.concrete.context import Context
from design.concrete.sections import Rules, least_steel
from design.detailing.layouts import Cage, cages
from design.detailing.shapes import count_at, every, hook_leg, hoop, link, pin, run_of_bars
from design.loadpath.path import LoadPath
from design.loads.cases import permanent, ultimate
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, MemberDesign
from design.model.members import Column, Footing

# A flat slab sheds to its nearest column, which leaves out the continuity that a beam's reactions have.
_FLAT_SLAB_ALLOWANCE = 0.15
_TIE = 0.008
_LONGEST_SIDE = 4.0


def _flat_slab_loads(columns: Sequence[Column], path: LoadPath) -> dict[str, float]:
    """The ultimate load that reaches each column straight from slabs, on its own floor and those above."""
    loads: dict[str, float] = {}
    for column in sorted(columns, key=lambda column: -column.top):
        loads[column.id] = 0.0
        for name, received in path.received(column.id).items():
            if name and path.members[name].kind == "slab":
                loads[column.id] += max(path.cases.ultimate(received.total), 0.0)
            loads[column.id] += loads.get(name, 0.0)
    return loads


def _obstacle(column: Column, nu: float) -> str:
    if column.material != "concrete":
        return f"{column.material} columns are not designed"
    if column.shape == "other":
        return "its section is neither a rectangle nor a circle"
    if math.dist(column.foot, column.head) > 0.02 * (column.top - column.bottom):
        return "it leans"
    if column.section.length > _LONGEST_SIDE or nu <= 0:
        return "it is as long as a wall" if nu > 0 else "it is in tension"
    return ""


def _checks(
    shape: ColumnShape, slenderness: Sequence[float], nu: float, cage: Cage, code: ConcreteCode
) -> tuple[Check, ...]:
    checks = []
    for name, ratio, on_faces in zip(
        ("strong axis", "weak axis"), slenderness, (cage.along_b, cage.along_a), strict=True
    ):
        counted = code.column_bars_counted(shape, ratio, cage.count, 2 * on_faces) * bar_area_cm2(cage.diameter)
        checks.append(code.compression(shape, ratio, nu, counted).at(name))
    return *checks, least_steel(code.column_steel(shape, 0.0, 0.0), cage.area, "cm²", code.column_steel_clause)


def _bars(column: Column, shape: ColumnShape, cage: Cage, restraints: Restraints, rules: Rules) -> list[Bar]:
    code, cover, seat = rules.code, rules.cover, restraints.seat[column.id]
    lap, height = code.lap_length(cage.diameter, compression=True), column.top - column.bottom
    leg = hook_leg(cage.diameter, shape.b - 2 * cover)
    continues = column.id in restraints.above
    length, legs = (height + lap, (0.0, 0.0)) if continues else (height - cover, (0.0, leg))
    rows = run_of_bars("main", cage.diameter, cage.count, length, lap, legs)
    if not isinstance(seat, Column):
        # Starters stand on a footing's mat, or are anchored in whatever else is below.
        below = code.anchorage_length(cage.diameter)
        if seat is not None:
            below = (
                column.bottom - seat.bottom - 0.06
                if isinstance(seat, Footing)
                else min(below, seat.top - seat.bottom - cover)
            )
            height += max(column.bottom - seat.top, 0.0)
        rows += run_of_bars(
            "starters", cage.diameter, cage.count, max(below, 0.1) + lap, lap, (hook_leg(cage.diameter, 1.0), 0.0)
        )
    diameter = next(size for size in (6, 8, 10, 12) if 3 * size >= cage.diameter)
    spacing = math.floor(code.tie_spacing(shape, cage.diameter) * 100 + 1e-6) / 100
    count = count_at(height, spacing) + max(3 - math.floor(lap / spacing), 0)  # three ties hold each lap
    a, b = shape.a - 2 * cover, shape.b - 2 * cover
    if shape.round:
        return [*rows, hoop("ties", diameter, count, a, every(spacing))]
    rows.append(link("ties", diameter, count, a, b, every(spacing)))
    pins = ((cage.along_a - 2, b), (cage.along_b - 2, a))
    return rows + [pin("pins", diameter, count * inner, across, every(spacing)) for inner, across in pins if inner]


def _design(column: Column, from_flat_slabs: float, restraints: Restraints, context: Context) -> MemberDesign:
    code, load = context.code, context.path.totals[column.id]
    floors, reduced = context.path.cases.degression(load)
    nu = ultimate(permanent(load), reduced) + _FLAT_SLAB_ALLOWANCE * from_flat_slabs
    forces = {"Nu_kN": nu, "Q_reduced_kN": reduced, "floors": floors}
    if obstacle := _obstacle(column, nu):
        return MemberDesign(forces=forces, unchecked=obstacle)
    rules, (dx, dy) = context.rules(column), column.section.direction
    shape = ColumnShape(round(column.section.length, 3), round(column.section.width, 3), column.shape == "round")
    lengths = restraints.length(column, (dx, dy)), restraints.length(column, (-dy, dx))
    slenderness = shape.slenderness(lengths[0], 0.0), shape.slenderness(0.0, lengths[1])
    forces |= {"lf_m": lengths[slenderness[1] >= slenderness[0]], "slenderness": max(slenderness)}
    inside = (round(side - 2 * (rules.cover + _TIE), 3) for side in shape[:2])
    options = cages(next(inside), next(inside), shape.round, code.column_bar_spacing(shape), code.aggregate)
    options = tuple(cage for cage in options if cage.area <= code.most_steel * shape.area * 1e4)
    if not options:
        return MemberDesign(forces=forces, unchecked="its section is too small to hold a cage of bars with their cover")

    needed = code.column_steel(shape, max(slenderness), nu)
    enough = (cage for cage in options if cage.area >= needed)
    passing = (cage for cage in enough if all(check.holds for check in _checks(shape, slenderness, nu, cage, code)))
    cage = next(passing, None) or min(
        options, key=lambda c: round(max(k.ratio for k in _checks(shape, slenderness, nu, c, code)), 3)
    )
    too_slender = max(slenderness) > code.slenderness_limit
    unchecked = f"its slenderness, {max(slenderness):.0f}, is past the method's limit of {code.slenderness_limit:.0f}"
    # The resistance at the method's limit is an upper bound: a column that fails there fails past it too.
    checks = _checks(shape, [min(ratio, code.slenderness_limit) for ratio in slenderness], nu, cage, code)
    bars = _bars(column, shape, cage, restraints, rules)
    return MemberDesign(checks, tuple(bars), "centred compression", forces, unchecked if too_slender else "")


def design_columns(columns: Sequence[Column], context: Context) -> dict[str, MemberDesign]:
    restraints, flat = Restraints(columns, context.path), _flat_slab_loads(columns, context.path)
    return {column.id: _design(column, flat[column.id], restraints, context) for column in columns}
