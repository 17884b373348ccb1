"""Rafts, combined footings and strips under columns, as plates on springs that cannot pull."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.mesh import Mesh, mesh_size, triangulate
from design.analysis.plate_elements import Plate, design_field
from design.concrete.bands import bands_over
from design.concrete.context import Context
from design.concrete.plate_bars import Face, main_way
from design.concrete.plate_floor import Axes
from design.concrete.plate_shear import shear_in, sheared
from design.concrete.punching import on_soil, outline_of
from design.concrete.sections import Moments
from design.foundations.actions import Ground, service_and_ultimate
from design.foundations.raft_sway import Swayed, heaviest, settled, shaken_raft
from design.loadpath.line_loads import at_foot
from design.loadpath.loads import Loads
from design.loads.cases import LEAST_FACTOR, permanent
from design.loads.earth import water_pressure
from design.model.bars import Bar
from design.model.check import Check, Lean, MemberDesign, worst_of_each
from design.model.members import Column
from design.model.plan import Array, enclosing_strip, index_nearest
from design.model.sway import Foot

# With no modulus given, the soil is taken to sink this much under its allowable pressure.
_SINKING_M = 0.025
_THINNEST_WITH_PINS = 1.0 - 1e-6
_STATES = (np.array([1.0, 0.0]), np.zeros(2)), (np.array([0.0, 1.0]), np.zeros(2))


def soil_spring(ground: Ground, width: float, length: float) -> float:
    """In kN/m³."""
    sinking = ground.settlement(1.0, width, length).get("settlement_mm")
    return 1000 / sinking if sinking else ground.allowable(width, length) / _SINKING_M


def flotation(weight: float, area: float, ground: Ground) -> list[Check]:
    if not (pressure := water_pressure(ground.soil, ground.depth)):
        return []
    values = {"G_kN": weight, "water_kN_m2": pressure, "area_m2": area}
    return [Check("Flotation", "EN 1997 2.4.7.4", "water·area ≤ 0.9·G", values, pressure * area, 0.9 * weight, "kN")]


def _nodal(mesh: Mesh, axes: Axes, standing: Mapping[str, Loads], leans: Sequence[Lean], context: Context) -> Array:
    """Ultimate, then service. A column's load is put on the middles of its four quarters."""
    loads, path, places, forces = np.zeros((len(mesh.points), 3, 2)), context.path, [], []
    for name, batch in standing.items():
        points, values = at_foot(path.members.get(name), batch).lumped(0.2)
        total, whole = service_and_ultimate(batch.total, path.cases)[::-1], values @ path.cases.staged.sum(axis=1)
        if isinstance(column := path.members.get(name), Column):
            box = column.section
            points, whole = (
                np.array([box.at(u * box.length, v * box.width) for u in (0.25, 0.75) for v in (-0.25, 0.25)]),
                np.ones(4),
            )
        places.append(points)
        forces.append(np.outer(whole / (whole.sum() or 1.0), total))
    for lean in leans:
        couple = max(lean.low, lean.high, key=abs) * np.array([1.0, 1 / LEAST_FACTOR]) / 0.4
        places.append(np.array(lean.at) + np.outer((0.2, -0.2), lean.way))
        forces.append(np.array([couple, -couple]))
    if places:
        loads[:, 0] = mesh.spread(axes.local(np.concatenate(places)), np.concatenate(forces))
    return loads


def design_raft(
    plan: BaseGeometry,
    h: float,
    own: Array,
    standing: Mapping[str, Loads],
    leans: Sequence[Lean],
    feet: Sequence[Foot],
    ground: Ground,
    context: Context,
) -> MemberDesign:
    """`own` is spread evenly over the plan. Walls on it are given no stiffness."""
    box, rules, path = enclosing_strip(plan), ground.rules, context.path
    axes, width = Axes(box.direction), min(box.width, 4 * plan.area / plan.length)
    columns = [m for name in standing if isinstance(m := path.members.get(name), Column)]
    local, centres = axes.shape(plan), axes.local([column.section.centre for column in columns])
    mesh = triangulate(
        local, max(mesh_size(local), min(0.3, width / 3)), [centres[shapely.contains_xy(local, centres)]]
    )
    loads, areas = _nodal(mesh, axes, standing, leans, context), mesh.to_nodes(mesh.areas)
    even = np.array(service_and_ultimate(own, path.cases)[::-1]) / areas.sum()
    loads[:, 0] += np.outer(areas, even)
    water, springs = (
        water_pressure(ground.soil, ground.depth),
        np.full(len(areas), soil_spring(ground, width, box.length)),
    )
    dead = permanent(sum((batch.total for batch in standing.values()), own))
    soil = flotation(dead, plan.area, ground)
    # Water that lifts the whole raft leaves nothing to analyse, and the check above has failed it.
    plate, buoyancy = Plate(mesh, np.full(len(mesh.triangles), h)), min(water, 0.9 * dead / plan.area)
    response, pressures = settled(plate, springs, loads, buoyancy)
    field, nodes = design_field(response, _STATES), np.arange(len(areas))
    bands, strips = (
        bands_over(local, mesh.points, nodes),
        bands_over(local, mesh.points, nodes, [(x, y) for x, y in centres.tolist()]),
    )
    mean, contact = float(pressures[:, 1] @ areas / areas.sum()), float(areas @ (pressures[:, 1] > 0) / areas.sum())
    pressure = (bands.greatest(pressures[:, 1]) + mean) / 2 + water
    values = {"mean_kN_m2": mean + water, "area_m2": plan.area, "ks_kN_m3": float(springs[0])}
    checks = [
        Check(
            "Bearing",
            "DTU 13.12",
            "(peak + mean)/2 ≤ q",
            values,
            pressure,
            ground.allowable(width, box.length),
            "kN/m²",
        ),
        *soil,
    ]
    checks += [Check("Eccentricity", "EN 1997 6.5.4", "share lifted off ≤ 1/2", {}, 1 - contact, 0.5, "")] * (
        contact < 1
    )
    if feet:
        swayed = Swayed(
            plate, axes, springs, loads, buoyancy, bands, checks[0].limit, path.network.ground.level - ground.depth
        )
        field, found = shaken_raft(swayed, field, feet, context)
        checks += found
    bars, steel, greatest = [], 0.0, {}
    for name, moments in (("top", field.hogging), ("bottom", field.sagging)):
        runs = [run for way in (0, 1) for run in strips.runs(strips.averaged(moments[:, way], way), way, True)]
        face = Face(name, h, rules, main_way(runs))
        laid = face.strips(runs)
        checks += face.checks(runs, laid)
        bars += face.bars(runs, laid, -rules.cover, axes)
        steel, greatest[name] = min(strip.area for strip in laid), max(run.moments.ultimate for run in runs)
    least = face.strip(1 - face.outer, Moments(0.0, 0.0))
    d = least.section.d
    # Load within d of a column or a wall goes straight into it.
    bases = [
        outline_of(m) if isinstance(m, Column) else m.footprint for name in standing if (m := path.members.get(name))
    ]
    shear = shear_in(
        local, mesh, np.arange(len(mesh.triangles)), field.shear, [axes.shape(foot.buffer(d)) for foot in bases]
    )
    check, pins = rules.code.slab_shear(d, shear.greatest, steel), list[Bar]()
    if not check.holds and h >= _THINNEST_WITH_PINS:
        check, pins = sheared(shear, 1.0, least, rules, axes)
    checks, bars = [*checks, check], bars + pins
    punched: list[Check] = []
    for column, centre in zip(columns, centres, strict=True):
        under = float(pressures[index_nearest(mesh.points, centre), 0] - even[0])
        own_feet = [foot for foot in feet if math.dist(foot.at, column.foot) < 0.05]
        load = heaviest(standing[column.id].total, own_feet, context)
        punch = on_soil(column, plan, load, max(0.8 * under, 0.0))
        punched += [check.at(f"under {column.id}") for check in rules.code.punching(punch, h, d, steel)]
    forces = {"Nu_kN": float(loads[:, 0, 0].sum()), "Nser_kN": float(loads[:, 0, 1].sum()), "pressure_kN_m2": pressure}
    forces |= {"Mu_kNm_per_m": greatest["bottom"], "Mu_hogging_kNm_per_m": greatest["top"]} | ground.settlement(
        mean, width, box.length
    )
    return MemberDesign(
        (*checks, *worst_of_each(punched)), tuple(bars), "plate on elastic soil by finite elements", forces
    )
