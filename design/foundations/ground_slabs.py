"""Slabs that lie on the ground: a raft if the building stands on it, and otherwise a floor with one mesh."""

import math
from collections.abc import Iterator

import numpy as np

from design.analysis.plate_elements import rigidity
from design.concrete.context import Context
from design.concrete.joists import cut_lines, on_lines
from design.concrete.punching import under_wheel
from design.concrete.sections import Moments, Rules, reinforce_strip
from design.concrete.slab_actions import WHEEL, spread_load
from design.detailing.layouts import Mat, mats
from design.detailing.shapes import count_at, every, run_of_bars
from design.foundations.actions import Pair, ground_for, service_and_ultimate
from design.foundations.rafts import design_raft, flotation, soil_spring
from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.seats import is_raft
from design.loads.cases import GAMMA_Q, permanent
from design.model.bars import Bar
from design.model.check import Check, MemberDesign, worst_of_each
from design.model.lays import Band, Layer
from design.model.members import Member, Wall
from design.model.plan import Strip, enclosing_strip

_FILL_SPRING = 30_000.0  # kN/m³: well-compacted fill, unless the soil is softer
_LEAST_RATIO = 0.0013
_MOST_LENGTHS, _END_COVER = 8, 0.05


def _lines(panel: Panel, context: Context) -> Iterator[tuple[str, float, Pair]]:
    """Each partition or stair that stands on it: its length, and its service and ultimate load per metre."""
    for name, loads in context.path.received(panel.id).items():
        length = max(float(np.hypot(*(loads.end - loads.start).T).sum()), 1.0 if name else len(loads.start))
        yield name or "cladding", length, service_and_ultimate(loads.total / length, context.path.cases)


def _mesh(panel: Panel, mat: Mat, inset: float, rules: Rules) -> list[Bar]:
    (dx, dy), bars, lap = enclosing_strip(panel.footprint).direction, [], rules.code.lap_length(mat.diameter)
    for name, way in (("long way", (dx, dy)), ("short way", (-dy, dx))):
        above = inset - mat.diameter / 1000 * (name == "short way")
        exact = cut_lines(panel.footprint, way, mat.spacing)
        lines = exact if len(exact) <= _MOST_LENGTHS else cut_lines(panel.footprint, way, mat.spacing, 0.25, down=True)
        for across, middles in lines.items():
            length = across - 2 * _END_COVER
            lay = on_lines("bottom", above, panel.thickness, middles, way)
            bars += run_of_bars(
                f"mesh, {name}", mat.diameter, len(middles), length, lap, spacing=every(mat.spacing), lay=lay
            )
    return bars


def _under(panel: Panel, name: str, context: Context) -> tuple[Band, ...]:
    """Across the lines of load that a member, or the cladding, puts on it."""
    loads = context.path.received(panel.id)["" if name == "cladding" else name]
    lines = [Strip(tuple(a), tuple(b), 0.0) for a, b in zip(loads.start.tolist(), loads.end.tolist(), strict=True)]
    bands = [Band(s.centre, (-s.direction[1], s.direction[0]), s.length, s.length) for s in lines if s.length]
    return tuple(bands or (Band(s.start, (1.0, 0.0), 1.0) for s in lines))


def raft_under(panel: Panel, path: LoadPath) -> Member | None:
    rafts = (m for name in path.received(GROUND) if "raft" in (m := path.members[name]).traits and m.kind == "footing")
    under = (
        m
        for m in rafts
        if m.bottom < panel.bottom and m.footprint.intersection(panel.footprint).area > 0.8 * panel.area
    )
    return next(under, None) if panel.on_ground else None


def design_ground_slab(panel: Panel, context: Context) -> MemberDesign:
    path, h, depth = context.path, panel.thickness, context.path.network.ground.level - panel.bottom
    if panel.material != "concrete":
        return MemberDesign(unchecked=f"{panel.material} floors are not designed")
    ground, box = (
        ground_for(panel.choices, depth, depth, context.code, context.settings),
        enclosing_strip(panel.footprint),
    )
    standing = context.standing_on(panel.id)
    if is_raft(panel) and any(m.kind == "column" or (isinstance(m, Wall) and m.bearing) for m in standing):
        received = context.received(panel.id)
        feet = context.sway.feet_on(panel.id, received)
        return design_raft(panel.footprint, h, context.own(panel), received, (), feet, ground, context)
    rules, spring = context.rules(panel), min(_FILL_SPRING, 3 * soil_spring(ground, 1.0, 1.0))
    reach, inset = (float(rigidity(h)) / spring) ** 0.25, max(min(h / 2 - 0.004, 0.05), 0.0)
    # A wheel in the middle of a plate on springs (Westergaard), and a line load on a beam on springs (Hetényi).
    wheel = (
        path.floors[panel.id].use.wheel_kN
        * (math.log(max(reach / (0.56 * (min(WHEEL) + h)), 1.0)) + 0.616)
        / (4 * math.pi)
    )
    mesh = reinforce_strip(h, inset, Moments(GAMMA_Q * wheel, wheel), _LEAST_RATIO * h * 1e4, 0.25, rules)
    checks, bars, heaviest = [*mesh.checks], _mesh(panel, mesh.mat, inset, rules), 0.0
    for name, length, (service, ultimate) in _lines(panel, context):
        strip = reinforce_strip(
            h, inset, Moments(ultimate, service).times(reach * math.sqrt(2) / 4), mesh.area, 0.25, rules
        )
        checks, heaviest = [*checks, *(check.at(f"under {name}") for check in strip.checks)], max(heaviest, service)
        if strip.area > mesh.area:
            options = mats(8, h * 100, 0.33)
            mat = next((more for more in options if more.area >= strip.area - mesh.area), options[-1])
            across = 2 * (reach + rules.code.anchorage_length(mat.diameter))
            lay = Layer("bottom", inset + mesh.mat.diameter / 1000, h, _under(panel, name, context))
            bars += run_of_bars(
                f"under {name}",
                mat.diameter,
                count_at(length, mat.spacing),
                across,
                0.0,
                spacing=every(mat.spacing),
                lay=lay,
            )
    pressure = float(spread_load(panel, context).sum()) + heaviest / (2 * math.sqrt(2) * reach)
    values, limit = {"line_kN_m": heaviest, "ks_kN_m3": spring}, ground.allowable(box.width, box.length)
    checks = [
        *worst_of_each(checks),
        Check("Bearing", "DTU 13.3", "spread load + peak under a line ≤ q", values, pressure, limit, "kN/m²"),
    ]
    checks += [
        *under_wheel(panel, mesh.section.d, mesh.area, context),
        *([] if raft_under(panel, path) else flotation(permanent(context.own(panel)), panel.area, ground)),
    ]
    return MemberDesign(
        tuple(checks), tuple(bars), "slab on the ground", {"Mu_kNm_per_m": checks[0].demand, "pressure_kN_m2": pressure}
    )
