"""Slabs that lie on the ground: a raft if the building stands on it, and otherwise a floor with one mesh."""

import math
from collections.abc import Sequence

import numpy as np

from design.analysis.plate_elements import rigidity
from design.concrete.context import Context
from design.concrete.joists import cut_lengths
from design.concrete.punching import under_wheel
from design.concrete.sections import Moments, reinforce_strip
from design.concrete.slab_actions import WHEEL, spread_load
from design.detailing.shapes import every, run_of_bars
from design.foundations.actions import ground_for, service_and_ultimate
from design.foundations.rafts import design_raft, flotation, soil_spring
from design.loadpath.panels import Panel
from design.loadpath.seats import is_raft
from design.loads.cases import GAMMA_Q, permanent
from design.model.check import Check, Lean, MemberDesign
from design.model.members import Wall
from design.model.plan import enclosing_strip

_FILL_SPRING = 30_000.0  # kN/m³: well-compacted fill, unless the soil is softer
_LEAST_RATIO = 0.0013


def _heaviest_line(panel: Panel, context: Context) -> tuple[float, float]:
    """Service and ultimate, per metre, of the partitions and stairs that stand on it."""
    lines = [(0.0, 0.0)]
    for name, loads in context.path.received(panel.id).items():
        length = max(float(np.hypot(*(loads.end - loads.start).T).sum()), len(loads.start) if not name else 1.0)
        lines.append(service_and_ultimate(loads.total / length, context.path.cases))
    return max(lines)


def design_ground_slab(panel: Panel, leans: Sequence[Lean], context: Context) -> MemberDesign:
    path, h, depth = context.path, panel.thickness, context.path.network.ground.level - panel.bottom
    if panel.material != "concrete":
        return MemberDesign(unchecked=f"{panel.material} floors are not designed")
    ground, box = (
        ground_for(panel.choices, depth, depth, context.code, context.settings),
        enclosing_strip(panel.footprint),
    )
    standing = context.standing_on(panel.id)
    if is_raft(panel) and any(m.kind == "column" or (isinstance(m, Wall) and m.bearing) for m in standing):
        return design_raft(panel.footprint, h, context.own(panel), path.received(panel.id), leans, ground, context)
    rules, load, (service, ultimate) = context.rules(panel), spread_load(panel, context), _heaviest_line(panel, context)
    spring = min(_FILL_SPRING, 3 * soil_spring(ground, 1.0, 1.0))
    reach = (float(rigidity(h)) / spring) ** 0.25
    # A line load on a beam on springs (Hetényi), and a wheel in the middle of a plate on springs (Westergaard).
    wheel = (
        path.floors[panel.id].use.wheel_kN
        * (math.log(max(reach / (0.56 * (min(WHEEL) + h)), 1.0)) + 0.616)
        / (4 * math.pi)
    )
    moments = max(Moments(ultimate, service).times(reach * math.sqrt(2) / 4), Moments(GAMMA_Q * wheel, wheel))
    inset = max(min(h / 2 - 0.004, 0.05), 0.0)
    strip = reinforce_strip(h, inset, moments, _LEAST_RATIO * h * 1e4, 0.25, rules)
    pressure = float(load.sum()) + service / (2 * math.sqrt(2) * reach)
    values = {"line_kN_m": service, "ks_kN_m3": spring}
    checks = [
        Check(
            "Bearing",
            "DTU 13.3",
            "spread load + peak under a line ≤ q",
            values,
            pressure,
            ground.allowable(box.width, box.length),
            "kN/m²",
        )
    ]
    checks += [
        *strip.checks,
        *under_wheel(panel, strip.section.d, strip.area, context),
        *flotation(permanent(context.own(panel)), panel.area, ground),
    ]
    mat, (dx, dy), bars = strip.mat, box.direction, []
    for name, way in (("long way", (dx, dy)), ("short way", (-dy, dx))):
        for length, count in cut_lengths(panel, way, mat.spacing, 0.25).items():
            bars += run_of_bars(
                f"mesh, {name}",
                mat.diameter,
                count,
                length,
                rules.code.lap_length(mat.diameter),
                spacing=every(mat.spacing),
            )
    return MemberDesign(
        tuple(checks), tuple(bars), "slab on the ground", {"Mu_kNm_per_m": moments.ultimate, "pressure_kN_m2": pressure}
    )
