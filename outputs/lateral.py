"""The `lateral` field of results.json. docs/results.md describes it."""

import math
from collections.abc import Sequence

from design.codes.editions import seismic_code, wind_code
from design.lateral.analysis import BlockResult
from design.lateral.cores import CoreStorey
from design.lateral.stability import Response
from design.model.building import storey_at
from design.study import Outcome
from outputs.encoding import Row

_MOST_PERIODS = 12


def _figure(value: float, digits: int = 3) -> float:
    return round(float(value), digits) + 0.0


def _xy(values: Sequence[float], digits: int = 3) -> Row:
    return {axis: _figure(value, digits) for axis, value in zip("xy", values, strict=True)}


def _place(point: Sequence[float], outcome: Outcome) -> list[float]:
    return [_figure(value) for value in outcome.building.frame.to_model(point[0], point[1])]


def _in_storey(responses: Sequence[Response], floor: int) -> Row | None:
    if not responses:
        return None
    return {
        "shear_kN": _xy([r.shears[floor] for r in responses]),
        "displacement_mm": _xy([1000 * r.displacements[floor] for r in responses]),
        "drift_mm": _xy([1000 * r.drifts[floor] for r in responses]),
        "drift_limit_mm": _figure(responses[0].storey_checks[floor][0].limit),
        "theta": _xy([r.thetas[floor] for r in responses], 4),
    }


def _storeys(result: BlockResult, outcome: Outcome) -> list[Row]:
    block = result.block
    return [
        {
            "storey": storey_at(outcome.building.storeys, "column", level - block.storey_heights[i], level),
            "level_m": _figure(level),
            "height_m": _figure(block.storey_heights[i]),
            "weight_kN": _figure(block.masses.weights[i]),
            "mass_centre": _place(block.masses.centres[i], outcome),
            "stiffness_centre": _place(block.stiffness_centres[i], outcome),
            "walls_share": _xy(block.walls_shares[i]),
            "earthquake": _in_storey(result.quake, i),
            "wind": _in_storey(result.gale, i),
        }
        for i, level in enumerate(block.levels.tolist())
    ]


def _whole(result: BlockResult, responses: Sequence[Response]) -> Row:
    tipping, sliding = zip(*(result.standing[r.rule.name, r.way] for r in responses), strict=True)
    return {
        "shear_kN": _xy([r.shears[0] for r in responses]),
        "overturning_kNm": _xy([r.moment for r in responses]),
        "overturning_ratio": _xy([check.ratio for check in tipping]),
        "sliding_ratio": _xy([check.ratio for check in sliding]),
    }


def _earthquake(result: BlockResult) -> Row | None:
    if not (quake := result.earthquake):
        return None
    weight = result.block.masses.weights.sum()
    return {
        "method": quake.method,
        "system": quake.factors.system,
        "R": quake.factors.R,
        "Q": quake.factors.Q,
        "damping_percent": quake.factors.damping,
        "regular_in_plan": quake.traits.regular_plan,
        "regular_in_elevation": quake.traits.regular_height,
        "static_period_s": _xy([way.static.period for way in quake.ways], 4),
        "static_shear_kN": _xy([way.static.coefficient * weight for way in quake.ways]),
        "modal_shear_kN": _xy([way.modal_shear for way in quake.ways]),
        "scale": _xy([way.scale for way in quake.ways]),
        **_whole(result, result.quake),
    }


def _wind(result: BlockResult) -> Row | None:
    if not result.wind:
        return None
    return {
        "face_m2": _xy([way.area for way in result.wind]),
        "dynamic_factor": _xy([way.gust.dynamic for way in result.wind]),
        "extreme_shear_kN": _xy([w.gust.extreme * r.shears[0] for w, r in zip(result.wind, result.gale, strict=True)]),
        "critical_speed_m_s": _xy([way.gust.critical_speed for way in result.wind]),
        "uplift_kN_m2": _figure(result.wind[0].gust.uplift),
        **_whole(result, result.gale),
    }


def _core_storey(storey: CoreStorey, outcome: Outcome) -> Row:
    section = storey.section
    return {
        "storey": storey_at(outcome.building.storeys, "wall", storey.level - 2, storey.level),
        "level_m": _figure(storey.level),
        "area_m2": _figure(section.area),
        "centroid": _place(section.centroid, outcome),
        "I_m4": _xy(section.about_axes),
        "I_principal_m4": [_figure(value) for value in section.inertias],
        "angle_deg": _figure(math.degrees(section.angle), 1),
        "shear_centre": _place(section.shear_centre, outcome),
        "J_m4": _figure(section.torsion, 4),
        "Iw_m6": _figure(section.warping),
        "twist_rad": _figure(storey.twist, 8),
        "bimoment_kNm2": _figure(storey.bimoment, 1),
        "piers": [
            {
                "member": wall.member,
                "from": _place(wall.plan.start, outcome),
                "to": _place(wall.plan.end, outcome),
                "normal_MPa": _figure(wall.normal),
                "shear_MPa": _figure(wall.shear),
            }
            for wall in storey.walls
        ],
        "lintels": [{"member": name, "V_kN": _figure(v, 1), "M_kNm": _figure(m, 1)} for name, v, m in storey.lintels],
    }


def _block(result: BlockResult, outcome: Outcome) -> Row:
    modes = result.block.modes.first(result.earthquake.modes if result.earthquake else 6)
    return {
        "weight_kN": _figure(result.block.masses.weights.sum()),
        "governs": {axis: result.governs(way) for way, axis in enumerate("xy")},
        "earthquake": _earthquake(result),
        "wind": _wind(result),
        "modes": [
            {"period_s": _figure(period, 4), "mass_share": {**_xy(shares[:2], 4), "torsion": _figure(shares[2], 4)}}
            for period, shares in zip(modes.periods, modes.shares.tolist(), strict=True)
        ],
        "storeys": _storeys(result, outcome),
        "cores": [[_core_storey(storey, outcome) for storey in core] for core in result.cores],
    }


def lateral_results(outcome: Outcome) -> Row | None:
    if not (lateral := outcome.lateral) or not (outcome.settings.seismic or outcome.settings.wind):
        return None
    quake, wind, blocks = seismic_code(outcome.settings), wind_code(outcome.settings), lateral.blocks
    periods = sorted((period for result in blocks for period in result.block.modes.periods), reverse=True)
    return {
        "seismic_code": quake and quake.detailing.name,
        "wind_code": wind and wind.name,
        "axes_deg": _figure(math.degrees(outcome.building.frame.angle)),
        "cracked_stiffness": lateral.cracked,
        "periods_s": [_figure(period, 4) for period in periods[:_MOST_PERIODS]],
        "weight_kN": _figure(sum(result.block.masses.weights.sum() for result in blocks)),
        "base_shear_kN": _xy([sum(r.quake[way].shears[0] for r in blocks if r.quake) for way in (0, 1)]),
        "wind_shear_kN": _xy([sum(r.gale[way].shears[0] for r in blocks if r.gale) for way in (0, 1)]),
        "blocks": [_block(result, outcome) for result in blocks],
        "gravity_reactions": [
            {"member": name, "frame_kN": _figure(frame), "takedown_kN": _figure(takedown)}
            for name, frame, takedown in lateral.reactions
        ],
    }
