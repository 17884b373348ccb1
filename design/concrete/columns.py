"""The design of a column: its section's checks, then its bars."""

import math
from functools import partial
from itertools import combinations, product

import numpy as np
import shapely

from design.codes.interface import ColumnShape
from design.concrete.buckling import Restraints
from design.concrete.column_actions import Bending, LeansOn, column_actions
from design.concrete.column_section import Demand, choose_cage
from design.concrete.column_sway import Ties, joint_moments, lateral_loads, section_checks, seismic_ties
from design.concrete.context import Context, unknown_matter
from design.concrete.sections import Rules, no_room
from design.detailing.layouts import Cage, tie_diameter
from design.detailing.shapes import count_at, every, hook_leg, hoop, link, pin, run_of_bars
from design.model import lays
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, MemberDesign
from design.model.members import Column, Footing
from design.model.plan import XY, Strip
from design.model.rounding import to_mm

_LONGEST_SIDE = 4.0
_MOST_CORNERS = 8
_JOINT = 0.4


def _largest_rectangle(column: Column) -> tuple[float, float, XY]:
    """Within a section of another shape, along the axes of the rectangle round it. Also gives its centre."""
    plan, box = column.solid.plan_at((column.solid.bottom + column.solid.top) / 2), column.section
    plan = shapely.transform(
        column.footprint if plan.is_empty else plan, lambda points: np.array([box.locate(p) for p in points.tolist()])
    )
    marks = [np.unique(axis.round(3)) for axis in shapely.get_coordinates(plan).T]
    xs, ys = (np.union1d(m if len(m) <= _MOST_CORNERS else [], np.linspace(m[0], m[-1], 7)) for m in marks)
    sides = np.array([(x0, y0, x1, y1) for (x0, x1), (y0, y1) in product(combinations(xs, 2), combinations(ys, 2))])
    sides = sides[shapely.contains(plan.buffer(0.002, join_style="mitre"), shapely.box(*sides.T))]
    sizes = np.hstack([sides[:, 2:] - sides[:, :2], (sides[:, 2:] + sides[:, :2]) / 2]).tolist()
    a, b, *centre = max(sizes, key=lambda size: size[0] * size[1] * min(size[:2]), default=(0.01, 0.01, 0.0, 0.0))
    return a, b, box.at(*centre)


def _obstacle(column: Column) -> str:
    if column.material != "concrete":
        return unknown_matter(column)
    if math.dist(column.foot, column.head) > 0.02 * (column.top - column.bottom):
        return "it leans, and the floors that would hold its thrust are not checked"
    return "it is as long as a wall" if column.section.length > _LONGEST_SIDE else ""


def _ties(demand: Demand, cage: Cage, joints: tuple[float, float], at_base: bool, rules: Rules) -> Ties:
    """Closer if the shear needs links, or an earthquake code asks."""
    code, shape, checks, diameter = rules.code, demand.shape, [], tie_diameter(cage.diameter)
    seismic = None
    if rules.quake:
        lengths = demand.planes[0].free_length, demand.planes[1].free_length
        seismic = seismic_ties(shape, lengths, demand.height, cage, demand.lateral, joints, at_base, rules)
        diameter = seismic.diameter
    spacing, legs = code.tie_spacing(shape, cage.diameter), 2 * bar_area_cm2(diameter)
    for i, (side, width) in enumerate((shape[:2], shape[1::-1])):
        shear = max([demand.planes[i].shear, *(case.shears[i] for case in demand.lateral if not case.seismic)])
        d, width = side - rules.cover - 0.02, width * (0.8 if shape.round else 1.0)
        if not code.slab_shear(d, shear / width, cage.area / 2 / width).holds:
            spacing = max(min(spacing, legs / code.link_area(width, d, shear, rules.cracking)), 0.05)
            checks += [
                code.web_shear(width, d, shear, rules.cracking),
                code.links(width, d, shear, legs / spacing, rules.cracking),
            ]
    spacing = math.floor(spacing * 100 + 1e-6) / 100
    if seismic is None:
        return Ties(diameter, spacing, spacing, 0.0, tuple(checks))
    return Ties(
        diameter, min(spacing, seismic.spacing), min(spacing, seismic.close), seismic.zone, (*checks, *seismic.checks)
    )


def _bars(
    column: Column, plan: Strip, demand: Demand, cage: Cage, ties: Ties, restraints: Restraints, rules: Rules
) -> list[Bar]:
    """`plan` is the outside of the ties."""
    code, cover, seat, shape = rules.code, rules.cover, restraints.seat(column), demand.shape
    # Bars that may be pulled are lapped in full.
    pulled = bool(demand.lateral) or any(
        6 * plane.end > demand.least * side for plane, side in zip(demand.planes, shape[:2], strict=True)
    )
    lap, height = code.lap_length(cage.diameter, compression=not pulled), column.top - column.bottom
    leg = hook_leg(cage.diameter, shape.b - 2 * cover)
    length, legs = (height + lap, (0.0, 0.0)) if restraints.above(column) else (height - cover, (0.0, leg))
    lay = lays.Uprights(plan, ties.diameter, (cage.along_a, cage.along_b), column.bottom)
    rows = run_of_bars("main", cage.diameter, cage.count, length, lap, legs, lay=lay)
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
        lay = lay._replace(foot=column.bottom - max(below, 0.1), starters=True)
        rows += run_of_bars(
            "starters",
            cage.diameter,
            cage.count,
            max(below, 0.1) + lap,
            lap,
            (hook_leg(cage.diameter, 1.0), 0.0),
            lay=lay,
        )
    diameter, close, place = ties.diameter, min(2 * ties.zone + _JOINT, height) * bool(ties.zone), every(ties.spacing)
    count = count_at(height - close + close * ties.spacing / ties.close, ties.spacing)
    count += max(3 - math.floor(lap / ties.close), 0)  # three ties hold each lap
    if ties.close < ties.spacing:
        place = f"{every(ties.close)} over {ties.zone:.2f} m at each end and through the floor, else {place}"
    a, b = shape.a - 2 * cover, shape.b - 2 * cover
    ends = min(ties.zone, close / 2), close - min(ties.zone, close / 2)
    up = lays.Ties(plan, column.top - height, column.top, ends, ties.spacing / ties.close)
    if shape.round:
        return [*rows, hoop("ties", diameter, count, a, place, up)]
    rows.append(link("ties", diameter, count, a, b, place, up))
    for inner, across, lengthways in ((cage.along_a - 2, b, False), (cage.along_b - 2, a, True)):
        if inner:
            rows.append(
                pin("pins", diameter, count * inner, across, place, up._replace(inner=inner, lengthways=lengthways))
            )
    return rows


def _rounded(plane: Bending) -> Bending:
    """Like columns then share one design."""
    return Bending(to_mm(plane.free_length), round(plane.end, 2), round(plane.middle, 2), round(plane.shear, 2))


def design_column(column: Column, leans_on: LeansOn, restraints: Restraints, context: Context) -> MemberDesign:
    actions = column_actions(column, leans_on, restraints, context)
    with_leans = partial(MemberDesign, leans=actions.leans)
    if obstacle := _obstacle(column):
        return with_leans(forces=actions.forces, unchecked=obstacle)
    rules, (first, second) = context.rules(column), map(_rounded, actions.planes)
    box = column.section
    a, b, centre = _largest_rectangle(column) if column.shape == "other" else (box.length, box.width, box.centre)
    planes, shape = (
        (first, second) if a >= b - 1e-3 else (second, first),
        ColumnShape(to_mm(max(a, b)), to_mm(min(a, b)), column.shape == "round"),
    )
    demand = Demand(
        shape,
        to_mm(column.top - column.bottom),
        round(actions.most, 2),
        round(actions.least, 2),
        actions.lasting,
        planes,
        tuple(
            case if a >= b - 1e-3 else case.turned()
            for case in lateral_loads(column, actions, leans_on, restraints, context)
        ),
    )
    sizes = tuple(section_checks(shape, demand.height, demand.lateral, rules))
    if (found := choose_cage(demand, rules)) is None:
        return with_leans((no_room(shape.b, 0.085, rules), *sizes), forces=actions.forces)
    (cage, checks), slenderness = found, max(demand.slenderness)
    length = planes[demand.slenderness[1] >= demand.slenderness[0]].free_length
    stocky = Check(
        "Slenderness",
        "Limit of the method",
        "λ ≤ λmax",
        {"lf_m": length},
        slenderness,
        rules.code.slenderness_limit,
        "",
        detailing=True,
    )
    joints = joint_moments(column, leans_on, restraints) if rules.quake else (0.0, 0.0)
    ties = _ties(
        demand,
        cage,
        joints if a >= b - 1e-3 else (joints[1], joints[0]),
        not isinstance(restraints.seat(column), Column),
        rules,
    )
    forces = {
        **actions.forces,
        "lf_m": length,
        "slenderness": slenderness,
        "steel_percent": cage.area / shape.area / 100,
    }
    if quakes := [case for case in demand.lateral if case.seismic and case.check.startswith("Axial")]:
        forces |= {"NE_kN": max(case.nu for case in quakes), "ME_kNm": max(max(case.moments) for case in quakes)}
    method = "interaction surface, with second order" + f", on the {a * 100:.0f} × {b * 100:.0f} cm within it" * (
        column.shape == "other"
    )
    dx, dy = box.direction
    plan = lays.strip_about(
        centre, (dx, dy) if a >= b - 1e-3 else (-dy, dx), shape.a - 2 * rules.cover, shape.b - 2 * rules.cover
    )
    bars = _bars(column, plan, demand, cage, ties, restraints, rules)
    return with_leans((*checks, stocky, *sizes, *ties.checks), tuple(bars), method, forces)
