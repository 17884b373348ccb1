"""A block as a whole under one action: drift, second order, overturning and sliding."""

import math
from typing import NamedTuple

import numpy as np

from design.analysis.frame import BASE
from design.analysis.modes import combined
from design.lateral.blocks import Action, Block
from design.model.check import Check
from design.model.plan import Array

_NEGLECTED, _MOST_THETA = 0.1, 0.2
_PAST_UPRIGHTS = 0.5  # the least that foundations reach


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


class Response(NamedTuple):
    """By floor, along one axis. Displacements and drifts are the real ones. Each floor has its `storey_checks`."""

    shears: Array
    displacements: Array
    drifts: Array
    thetas: Array
    moment: float
    storey_checks: list[tuple[Check, Check]]
    checks: tuple[Check, Check]

    @property
    def amplifiers(self) -> Array:
        return np.where(self.thetas > _NEGLECTED, 1 / (1 - np.minimum(self.thetas, _MOST_THETA)), 1.0)


def _standing(
    block: Block, way: int, action: Action, rule: Criteria, friction_deg: float
) -> tuple[float, Check, Check]:
    skeleton, loads = block.skeleton, action.loads[way::3]
    feet = [part for i in block.parts if skeleton.floor_of(part := skeleton.parts[i], 0) == BASE]
    places = [end[way] for part in feet for end in part.plan[:2]] or block.masses.centres[:, way].tolist()
    bottom = min((skeleton.height(part, 0) for part in feet), default=block.base)
    shear, moment = (
        float(combined(arms @ loads, action.correlations)) for arms in (np.ones(len(loads)), block.levels - bottom)
    )
    centre = float(np.average(block.masses.centres[:, way], weights=block.masses.weights))
    arm, weight = min(centre - min(places), max(places) - centre) + _PAST_UPRIGHTS, max(block.weight - rule.lift, 0.0)
    where, tangent = f"{rule.name} along {'xy'[way]}", math.tan(math.radians(friction_deg))
    values = {"G_kN": weight, "arm_m": arm, "M_kNm": moment, "V_kN": shear, "tan_phi": tangent}
    return (
        moment,
        Check(
            "Overturning",
            rule.clause,
            f"{rule.upset:g}·M ≤ G·arm",
            values,
            rule.upset * moment,
            weight * arm,
            "kN·m",
            where,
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
        ),
    )


def respond(block: Block, way: int, action: Action, rule: Criteria, friction_deg: float) -> Response:
    shears = combined(block.shears(action.loads, way), action.correlations)
    moved = rule.magnify * action.size((block.flexibility @ action.columns)[way::3])
    drifts, heights = rule.magnify * action.size(block.drifts(action.columns, way)), block.storey_heights
    loads, where = block.at_or_above @ rule.gravity, f"{rule.name} along {'xy'[way]}"
    thetas, checks = loads * drifts / np.maximum(shears * heights, 1e-9), []
    for drift, height, load, shear, theta in zip(
        *(x.tolist() for x in (drifts, heights, loads, shears, thetas)), strict=True
    ):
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
    moment, *whole = _standing(block, way, action, rule, friction_deg)
    return Response(shears, moved, drifts, thetas, moment, checks, (whole[0], whole[1]))
