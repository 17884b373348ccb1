"""A block as a whole under one action: drift, second order, overturning and sliding."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.analysis.frame import BASE
from design.analysis.modes import combined
from design.lateral.blocks import Action, Block
from design.loadpath.loads import GROUND
from design.loadpath.path import LoadPath
from design.model.check import Check
from design.model.plan import Array

_NEGLECTED, _MOST_THETA = 0.1, 0.2
_OWN_REACH = 3.0


class Criteria(NamedTuple):
    """`magnify` gives real displacements from elastic ones. `gravity` is by floor, and goes with the action.

    `upset` is the factor on the action that the block must stand, and `lift` what the action takes off its weight.
    """

    name: str
    clause: str
    magnify: float
    drift: float
    drift_clause: str
    gravity: Array
    upset: float
    slide: float
    lift: float = 0.0


class Seat(NamedTuple):
    """What a block stands on: its bounds in plan, its underside and its weight."""

    bounds: tuple[float, ...]
    bottom: float
    weight: float


class Response(NamedTuple):
    """By floor, along one axis. Displacements and drifts are the real ones. Each floor has its `storey_checks`.

    `moment` is about the level `block.base`.
    """

    way: int
    rule: Criteria
    shears: Array
    displacements: Array
    drifts: Array
    thetas: Array
    moment: float
    storey_checks: list[tuple[Check, ...]]

    @property
    def amplifiers(self) -> Array:
        return np.where(self.thetas > _NEGLECTED, 1 / (1 - np.minimum(self.thetas, _MOST_THETA)), 1.0)


def seat_of(block: Block, path: LoadPath) -> Seat:
    """The foundations under its uprights, in a path that has them all. A shared one counts for its part under it."""
    skeleton = block.skeleton
    feet = [part.plan.outline() for i in block.parts if skeleton.floor_of(part := skeleton.parts[i], 0) == BASE]
    under = shapely.union_all(feet or block.plans)
    grounded = (path.members[name] for name in path.received(GROUND))
    found = [m for m in grounded if m.kind in ("footing", "slab") and m.footprint.intersects(under)]
    reach = under.convex_hull.buffer(_OWN_REACH)
    plans = [member.footprint.intersection(reach) for member in found]
    weight = sum(m.weight_kN * plan.area / m.footprint.area for m, plan in zip(found, plans, strict=True))
    bearing = [plan for m, plan in zip(found, plans, strict=True) if m.kind == "footing" or "raft" in m.traits]
    bottom = min((member.bottom for member in found), default=block.base)
    return Seat(shapely.GeometryCollection([under, *bearing]).bounds, min(bottom, block.base), weight)


def standing(block: Block, response: Response, seat: Seat, friction_deg: float) -> tuple[Check, Check]:
    """Overturning about the edge of its foundations, and sliding on them."""
    way, rule, shear = response.way, response.rule, float(response.shears[0])
    moment = response.moment + shear * (block.base - seat.bottom)
    centre = float(np.average(block.masses.centres[:, way], weights=block.masses.weights))
    arm, weight = (
        min(centre - seat.bounds[way], seat.bounds[way + 2] - centre),
        max(block.weight + seat.weight - rule.lift, 0.0),
    )
    where, tangent = f"{rule.name} along {'xy'[way]}", math.tan(math.radians(friction_deg))
    values = {"G_kN": weight, "arm_m": arm, "M_kNm": moment, "V_kN": shear, "tan_phi": tangent}
    return (
        Check(
            "Overturning",
            rule.clause,
            f"{rule.upset:g}·M ≤ G·arm",
            values,
            rule.upset * moment,
            weight * arm,
            "kN·m",
            where,
            True,
        ),
        Check(
            "Sliding",
            rule.clause,
            f"{rule.slide:g}·V ≤ G·tan φ",
            values,
            rule.slide * shear,
            weight * tangent,
            "kN",
            where,
            True,
        ),
    )


def respond(block: Block, way: int, action: Action, rule: Criteria) -> Response:
    shears = combined(block.shears(action.loads, way), action.correlations)
    moved = rule.magnify * action.size((block.flexibility @ action.columns)[way::3])
    drifts, heights = rule.magnify * action.size(block.drifts(action.columns, way)), block.storey_heights
    loads, where = block.at_or_above @ rule.gravity, f"{rule.name} along {'xy'[way]}"
    thetas, checks = loads * drifts / np.maximum(shears * heights, 1e-9), list[tuple[Check, ...]]()
    for drift, height, load, shear, theta in np.column_stack([drifts, heights, loads, shears, thetas]).tolist():
        values, formula = {"P_kN": load, "V_kN": shear, "drift_m": drift, "h_m": height}, f"Δ ≤ h/{1 / rule.drift:.0f}"
        checks.append(
            (
                Check(
                    "Storey drift",
                    rule.drift_clause,
                    formula,
                    values,
                    1000 * drift,
                    1000 * rule.drift * height,
                    "mm",
                    where,
                    True,
                ),
                Check("Second order", rule.clause, "θ = P·Δ/(V·h) ≤ 0.2", values, theta, _MOST_THETA, "", where, True),
            )
        )
    moment = float(combined(block.heights @ action.loads[way::3], action.correlations))
    return Response(way, rule, shears, moved, drifts, thetas, moment, checks)
