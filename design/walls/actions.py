"""The loads on a metre of wall: from above, from the floors that lean on it, and from the earth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.analysis.plates import centre_moments
from design.concrete.context import Context
from design.concrete.sections import Moments
from design.loadpath.line_loads import at_foot, peak_line_load
from design.loadpath.loads import Loads
from design.loads.cases import GAMMA_G, GAMMA_Q, permanent, ultimate, variable
from design.loads.earth import lateral_pressure
from design.model.check import Lean
from design.model.members import Wall
from design.walls.surroundings import Setting

_SLIGHT_KN_M = 0.5
_WINDOW = 1.5
_BONDED_PIER = 0.5  # a jamb at a corner works with the wall that it is bonded to
_STATIONS = np.linspace(0.0, 1.0, 41)


class Earth(NamedTuple):
    """Per metre. `across` spans between the walls at its ends."""

    upright: Moments
    across: Moments
    shear: float
    pressure: float


class WallActions(NamedTuple):
    """Ultimate, per metre, at the heaviest place. `from_floors` is the share that bears on it off centre."""

    nu: float
    least: float
    from_floors: float
    moment: float
    earth: Earth | None
    forces: dict[str, float]
    where: str  # said only of a short pier


def earth_actions(wall: Wall, setting: Setting, context: Context) -> Earth:
    """Propped by the floors at its head and foot, or a cantilever if there is none at its head."""
    height, length = wall.top - wall.bottom, max(leg.length for leg in wall.legs)
    depths = setting.retained - _STATIONS * height
    pressures = np.array([lateral_pressure(context.settings.soil, z) if z > 0 else (0.0, 0.0) for z in depths.tolist()])
    forces, x = (pressures[1:] + pressures[:-1]) / 2 * height / 40, (_STATIONS[1:] + _STATIONS[:-1]) / 2 * height
    if not setting.held_at_head:
        return Earth(Moments(*(x @ forces).tolist()), Moments(0.0, 0.0), float(forces[:, 0].sum()), pressures[0, 0])
    at = _STATIONS[:, None] * height
    strip = Moments(*(np.minimum(x * (height - at), at * (height - x)) / height @ forces).max(axis=0).tolist())
    shear, ratio = float((1 - x / height) @ forces[:, 0]), min(height, length) / max(height, length)
    # Past a stair or a ramp, the top third of the wall takes the floor's place, and spans along its length.
    band = Moments(*(x / height @ forces).tolist()).times(setting.free_head**2 / 8 / (height / 3))
    if not setting.held_at_ends or length > 2.5 * height or setting.free_head > _WINDOW:
        return Earth(strip, band, shear, pressures[0, 0])
    # As a panel on four sides, under the even pressure that is found a third of the way up.
    even = Moments(*pressures[13].tolist()).times(min(height, length) ** 2)
    short, long = (even.times(max(factor, 0.01)) for factor in centre_moments(round(ratio, 3), 0.2))
    return Earth(*((min(short, strip), long) if height <= length else (long, short)), shear, pressures[0, 0])


def _leaning(wall: Wall, leans: Sequence[Lean]) -> float:
    """The largest moment per metre that tips it out of its plane."""
    leans = [lean for lean in leans if lean.needed]
    if not leans:
        return 0.0
    legs = [min(wall.legs, key=lambda leg, at=lean.at: abs(leg.locate(at)[1])) for lean in leans]  # type: ignore[misc]
    moments = [
        [lean.most_towards((-leg.direction[1], leg.direction[0]))] for lean, leg in zip(leans, legs, strict=True)
    ]
    return float(
        peak_line_load(Loads.points([lean.at for lean in leans], np.array(moments)), wall.legs, _WINDOW).per_m[0]
    )


def wall_actions(wall: Wall, setting: Setting, leans: Sequence[Lean], context: Context) -> WallActions:
    path, total = context.path, context.total(wall)
    starts, ends = (np.array([leg[end] for leg in wall.legs]) for end in (0, 1))
    own = Loads.uniform(starts, ends, np.outer([leg.length / wall.length for leg in wall.legs], context.own(wall)))
    received = context.received(wall.id)
    if received or setting.holes:
        gaps = [
            hole.opening.plan._replace(width=2 * hole.opening.plan.width) for hole in setting.holes if not hole.hangs
        ]
        spread = (at_foot(path.members.get(name), loads) for name, loads in received.items())
        peak, length = peak_line_load(
            Loads.joined([own, *spread]), wall.legs, _WINDOW, gaps, _BONDED_PIER * setting.held_at_ends
        )
        where = f"pier of {length:.1f} m" if gaps and length < _WINDOW / 3 else ""
    else:
        peak, where = total / wall.length, ""
    nu = ultimate(permanent(peak), max(path.cases.degression(peak)[1], 0.0))
    floors = sum(
        path.cases.ultimate(received[m.id].total)
        for m in context.standing_on(wall.id)
        if m.kind in ("slab", "beam", "stair")
    )
    share = min(max(floors / max(path.cases.ultimate(total), 1e-9), 0.0), 1.0)
    least = (permanent(total) - permanent(context.own(wall)) / 2) / wall.length
    earth = earth_actions(wall, setting, context) if setting.retained else None
    forces = {"Nu_kN": ultimate(permanent(total), path.cases.degression(total)[1]), "Nu_kN_per_m": nu}
    forces |= {"Mu_kNm_per_m": earth.upright.ultimate, "pu_kN_m2": float(earth.pressure)} if earth else {}
    if piers := context.sway.piers.get(wall.id):
        forces |= {"V_kN": max(pier.shear for pier in piers), "M_in_plane_kNm": max(pier.moment for pier in piers)}
    return WallActions(nu, least, share, _leaning(wall, leans), earth, forces, where)


def is_lifted(wall: Wall, context: Context) -> bool:
    """At mid-height, over any stretch as long as it is high, with only those imposed loads that pull."""
    received = list(context.received(wall.id).values())
    if not received or (loads := Loads.joined(received)).values.min() >= 0:
        return False
    peak = -peak_line_load(loads.times(-1.0), wall.legs, max(wall.top - wall.bottom, _WINDOW)).per_m
    dead = permanent(peak) + permanent(context.own(wall)) / 2 / wall.length
    return min(dead, GAMMA_G * dead) + GAMMA_Q * variable(peak.clip(max=0)) < -_SLIGHT_KN_M


def effective_height(wall: Wall, setting: Setting, clamped: float) -> float:
    """`clamped` is the factor for a wall between concrete floors."""
    height = wall.top - wall.bottom
    if setting.held_at_head:
        height *= clamped if setting.floor or not wall.bearing else 1.0
    else:
        height *= 2
    if not setting.held_at_ends or setting.holes or wall.length > 30 * wall.thickness:
        return height
    # Held along both of its upright edges too.
    return height / (1 + (height / wall.length) ** 2) if height <= wall.length else wall.length / 2
