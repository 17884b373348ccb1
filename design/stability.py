"""What the analysis of the whole building says of its members: verdicts and findings."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from design.codes.editions import seismic_code
from design.framing.joints import NARROWEST_JOINT
from design.lateral.analysis import BlockResult, Lateral
from design.loadpath.path import LoadPath
from design.loads.cases import permanent
from design.model.building import Building, storey_at
from design.model.check import Check, MemberDesign, worst_of_each
from design.model.findings import FindingLog
from design.model.members import Wall
from design.model.settings import Settings
from design.model.sway import Sway

_MECHANISM = Check(
    "Lateral stability", "Statics", "something holds the floor sideways", {}, 1.0, 0.0, "", "a mechanism"
)
_WALL_SYSTEMS = ("2", "3", "4a", "4b", "walls", "coupled_walls", "core", "large_walls")
_SLIGHT_KN = 10.0
_UNLIKE = 0.3  # of the mean reaction
_LEAST_JOINT, _JOINT_CLEARANCE = 0.04, 0.015


def _overturning_kN(name: str, sway: Sway) -> float:
    piers = (pier.axial + 2 * pier.moment / pier.plan.length for pier in sway.piers.get(name, ()))
    return max([0.0, *piers, *(column.axial for column in sway.columns.get(name, ()))])


def with_stability(designs: Mapping[str, MemberDesign], lateral: Lateral) -> dict[str, MemberDesign]:
    """A storey's checks go to the uprights in it, and a block's to those at its foot."""
    added: dict[str, list[Check]] = defaultdict(list)
    for result in lateral.blocks:
        for response in result.responses:
            for floor, checks in enumerate(response.storey_checks):
                whole = () if floor else result.standing[response.rule.name, response.way]
                for name in result.members_under(floor):
                    added[name] += [*checks, *whole]
    for name in (name for mechanism in lateral.mechanisms for name in mechanism.members):
        added[name].append(_MECHANISM)
    result_of = dict(designs)
    for name, found in added.items():
        result_of[name] = replace(designs[name], checks=(*designs[name].checks, *worst_of_each(found)))
    for name, upright in lateral.props.items():
        if name in designs and designs[name].checks and _overturning_kN(upright, lateral.sway) > _SLIGHT_KN:
            reason = f"{upright} stands on it, and the overturning that it brings is not checked"
            result_of[name] = replace(result_of[name], unchecked=reason)
    return result_of


def _add(log: FindingLog, code: str, names: list[str] | tuple[str, ...], detail: str, path: LoadPath) -> None:
    log.add(code, (), detail)
    for name in names:
        log.add(code, path.guids_of(name), detail, name)


def _review_earthquake(result: BlockResult, settings: Settings, log: FindingLog) -> None:
    if (quake := result.earthquake) and settings.seismic and (code := seismic_code(settings)):
        stated, used = code.factors(quake.traits), quake.factors
        if stated != used:
            log.add("system_replaced", (), f"system {used.system} with R = {used.R:g}")
        elif quake.factors.guessed:
            log.add("seismic_guessed", (), quake.factors.guessed)
        if limit := code.frame_limit(quake.traits, quake.factors):
            log.add("frame_too_tall", (), limit)
        if settings.seismic.method != quake.method:
            log.add("static_not_allowed")
        if not (quake.traits.regular_plan and quake.traits.regular_height):
            ways = ["plan"] * (not quake.traits.regular_plan) + ["elevation"] * (not quake.traits.regular_height)
            log.add("irregular", (), " and ".join(ways))
        share, by_walls = quake.traits.walls_share, quake.factors.system in _WALL_SYSTEMS
        if (share < 0.25) if by_walls and settings.seismic.system else (quake.factors.R >= 5 and share > 0.75):
            log.add("system_unlike", (), f"{100 * share:.0f} %")


def _outline(result: BlockResult) -> BaseGeometry:
    block = result.block
    uprights = (result.path.members[name] for floor in range(len(block.floors)) for name in result.members_under(floor))
    floors = shapely.buffer(block.plans, -NARROWEST_JOINT / 2, join_style="mitre")
    return shapely.GeometryCollection([*floors, *(member.footprint for member in uprights)])


def _review_joints(lateral: Lateral, log: FindingLog) -> None:
    shaken = [result for result in lateral.blocks if result.quake]
    for i, first in enumerate(shaken):
        for second in shaken[:i]:
            top = min(first.block.levels[-1], second.block.levels[-1]) + 0.5
            sways = (
                max(r.displacements[own.block.levels <= max(top, own.block.levels[0])].max() for r in own.quake)
                for own in (first, second)
            )
            needed = max(_JOINT_CLEARANCE + sum(sways), _LEAST_JOINT)
            if _outline(first).distance(_outline(second)) < needed:
                log.add("pounding", (), f"{needed * 100:.0f} cm")


def review_stability(lateral: Lateral, path: LoadPath, building: Building, settings: Settings, log: FindingLog) -> None:
    if not lateral.blocks and not lateral.mechanisms:
        log.add("no_lateral_frame")
    for level, names in lateral.mechanisms:
        _add(log, "mechanism", names, storey_at(building.storeys, "column", level - 2, level), path)
    for result in lateral.blocks:
        block, responses = result.block, result.responses
        _review_earthquake(result, settings, log)
        for floor, number in enumerate(block.floors):
            if not all(check.holds for response in responses for check in response.storey_checks[floor]):
                code = "sways" if settings.design.sizing == "keep" else "walls_needed"
                _add(log, code, result.members_under(floor), "", path)
            if not block.skeleton.floors[number].stiff:
                log.add("floor_not_rigid", (), storey_at(building.storeys, "slab", 0.0, block.levels[floor]))
        for way in (way for way in result.wind if way.gust.resonates):
            log.add("vortices", (), f"{way.gust.critical_speed:.0f} m/s")
    suction = max((way.gust.uplift * way.gust.extreme for result in lateral.blocks for way in result.wind), default=0.0)
    roofs = [
        name
        for name, floor in path.floors.items()
        if "roof" in floor.use.name and 0.9 * permanent(path.own[name]) < suction * floor.area
    ]
    if roofs:
        _add(log, "roof_uplift", roofs, f"{suction:.2f} kN/m²", path)
    mean = sum(row.takedown for row in lateral.reactions) / max(len(lateral.reactions), 1)
    if unlike := [
        row.member for row in lateral.reactions if row.frame - row.takedown > _UNLIKE * max(row.takedown, mean)
    ]:
        _add(log, "reactions_differ", unlike, f"{_UNLIKE * 100:.0f} %", path)
    ground, shafts = path.network.ground, (m for m in path.members.values() if isinstance(m, Wall) and m.bearing)
    left = [m.id for m in shafts if m.material == "concrete" and m.top - m.bottom > 2 and not ground.is_low(m.top)]
    if left := [name for name in left if name not in lateral.sway.piers]:
        _add(log, "wall_outside_frame", left, "", path)
    _review_joints(lateral, log)
