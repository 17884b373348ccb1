"""A plate on soil that cannot pull, and the same plate under wind and earthquake."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.analysis.plate_elements import Field, Plate, Response, design_field
from design.concrete.bands import Bands
from design.concrete.context import Context
from design.concrete.plate_floor import Axes
from design.foundations.actions import service_and_ultimate
from design.foundations.sway import SHORT_TERM, Case, cases_for
from design.loads.cases import GAMMA_G, GAMMA_Q, permanent, variable
from design.model.check import Check, worst_of_each
from design.model.plan import Array
from design.model.sway import Foot

_MOST_ROUNDS = 8
_ALONE = ((np.ones(1), np.zeros(1)), (np.zeros(1), np.zeros(1)))
_COUPLE_ARM = 0.2


def settled(plate: Plate, springs: Array, loads: Array, buoyancy: float) -> tuple[Response, Array]:
    """Also gives the soil's pressures. Springs that would pull under the last case are let go, until none does."""
    areas, touching = plate.mesh.to_nodes(plate.mesh.areas), np.ones(len(springs), dtype=bool)
    loads = loads.copy()
    loads[:, 0] -= buoyancy * areas[:, None]
    for _ in range(_MOST_ROUNDS):
        held = np.column_stack([springs * areas * touching, np.zeros((len(areas), 2))])
        movements = plate.movements(held, loads)
        before, touching = touching, movements[:, 0, -1] > 0
        if (before != touching).mean() < 0.01 or touching.mean() < 0.2:
            break
    return plate.response(movements), np.maximum(movements[:, 0], 0.0) * springs[:, None]


class Swayed(NamedTuple):
    """`loads` are the vertical ones at the nodes: ultimate, then in service."""

    plate: Plate
    axes: Axes
    springs: Array
    loads: Array
    buoyancy: float
    bands: Bands
    allowable: float
    bottom: float


def heaviest(load: Array, feet: Sequence[Foot], context: Context) -> float:
    """A column's ultimate load, or the one that wind or earthquake gives it."""
    swayed = (
        case.ease
        * (case.combination.gravity(permanent(load), variable(load)) + sum(case.factors @ f.down for f in feet))
        for case in cases_for(feet, context)
    )
    return float(max([service_and_ultimate(load, context.path.cases)[1], *swayed]))


def _nodal(raft: Swayed, feet: Sequence[Foot]) -> Array:
    """By situation. Each moment is put on as a couple."""
    places, forces = [], []
    for foot in feet:
        for way, moments in zip(np.eye(2) * _COUPLE_ARM, foot.turning(raft.bottom).T, strict=True):
            places += [foot.at + way, foot.at - way]
            forces += [foot.down / 4 + sign * moments / (2 * _COUPLE_ARM) for sign in (1, -1)]
    return raft.plate.mesh.spread(raft.axes.local(np.array(places)), np.array(forces))


def _telling(cases: Sequence[Case], lateral: Array) -> list[Case]:
    """Those whose lateral load is near the greatest along their axis."""
    sizes = [float(np.abs(lateral @ case.factors).sum()) * case.ease for case in cases]
    most = {axis: max(size for size, case in zip(sizes, cases, strict=True) if case.where[-1] == axis) for axis in "xy"}
    return [case for size, case in zip(sizes, cases, strict=True) if size >= 0.55 * most[case.where[-1]]]


def shaken_raft(raft: Swayed, field: Field, feet: Sequence[Foot], context: Context) -> tuple[Field, list[Check]]:
    """Widens the field's ultimate forces, and checks the soil."""
    lateral, areas = _nodal(raft, feet), raft.plate.mesh.to_nodes(raft.plate.mesh.areas)
    live = (raft.loads[..., 0] - GAMMA_G * raft.loads[..., 1]) / (GAMMA_Q - GAMMA_G)
    cases, checks = _telling(list(cases_for(feet, context)), lateral), []
    loads = np.stack(
        [case.combination.g * (raft.loads[..., 1] - live) + case.combination.q * live for case in cases], axis=2
    )
    loads[:, 0] += lateral @ np.array([case.factors for case in cases]).T
    bedded = loads.copy()
    bedded[:, 0] -= raft.buoyancy * areas[:, None]
    movements = raft.plate.movements(np.column_stack([raft.springs * areas, np.zeros((len(areas), 2))]), bedded)
    for i, case in enumerate(cases):
        own = movements[..., i : i + 1]
        if areas @ (own[:, 0, 0] < 0) > 0.03 * areas.sum():
            response, pressures = settled(raft.plate, raft.springs, loads[..., i : i + 1], raft.buoyancy)
        else:
            response, pressures = raft.plate.response(own), np.maximum(own[:, 0], 0.0) * raft.springs[:, None]
        field = Field(
            *(np.maximum(a, case.ease * b) for a, b in zip(field, design_field(response, _ALONE), strict=True))
        )
        mean, lifted = (float(areas @ values / areas.sum()) for values in (pressures[:, 0], pressures[:, 0] <= 0))
        pressure, limit = (raft.bands.greatest(pressures[:, 0]) + mean) / 2 + raft.buoyancy, SHORT_TERM * raft.allowable
        values, most = {"mean_kN_m2": mean}, 3 * case.offset - 0.5
        checks.append(
            Check("Bearing", "DTU 13.12", "(peak + mean)/2 ≤ 1.5·q", values, pressure, limit, "kN/m²", case.where)
        )
        checks.append(
            Check("Eccentricity", "DTU 13.12", f"share lifted off ≤ {most:g}", {}, lifted, most, "", case.where)
        )
    return field, worst_of_each(checks)
