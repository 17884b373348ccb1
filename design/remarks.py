"""Findings about the project as a whole, and those that come from the designs."""

from collections.abc import Mapping, Sequence
from itertools import compress

import shapely
from shapely.geometry.base import BaseGeometry

from design.codes.ec6.walls import USUAL_FK_MPA
from design.framing.joints import NARROWEST_JOINT
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.ribs import has_joists
from design.model.check import MemberDesign
from design.model.findings import FindingLog
from design.model.members import Beam, Wall
from design.model.memory import remembered
from design.model.nearby import near_each
from design.model.plan import enclosing_strip, polygons_of
from design.model.settings import Settings

_HEADROOM = 2.1
_SETTLEMENT_MM = {False: 25, True: 50}  # of a footing, and of a raft


@remembered(4)
def _cast_together(plans: list[BaseGeometry]) -> list[shapely.Polygon]:
    shapely.prepare(largest := max(plans, key=lambda plan: plan.area))
    plans = [largest, *compress(plans, ~shapely.covers(largest, plans))]
    return polygons_of(shapely.union_all(shapely.buffer(plans, NARROWEST_JOINT / 2, join_style="mitre")))


def _review_joints(path: LoadPath, limit: float, log: FindingLog) -> None:
    """Slabs and beams at one level are one block unless a gap is drawn between them."""
    levels: dict[str, list[tuple[str, BaseGeometry]]] = {}
    for e in path.elements:
        if (
            e.solid
            and e.matter
            and e.matter.family == "concrete"
            and e.role in ("slab", "beam")
            and not path.network.ground.is_low(e.solid.bottom)
        ):
            levels.setdefault(e.storey, []).append((e.guid, e.solid.footprint))
    blocks = []
    for elements in levels.values():
        plans = [plan for _, plan in elements]
        if enclosing_strip(shapely.GeometryCollection(plans).convex_hull).length > limit:
            for block in _cast_together(plans):
                if (length := enclosing_strip(block).length) > limit + 0.5:
                    blocks.append(
                        (length, [guid for guid, plan in elements if plan.area > 4 and plan.intersects(block)])
                    )
    if blocks:
        log.add("expansion_joint", (guid for _, guids in blocks for guid in guids), f"{max(blocks)[0]:.0f} m")


def review_soil(settings: Settings, log: FindingLog) -> None:
    if "allowable_kN_m2" not in settings.soil.model_fields_set and not settings.soil.bears_by_formula:
        log.add("soil_assumed", (), f"{settings.soil.allowable_kN_m2:g} kN/m²")


def review_project(path: LoadPath, settings: Settings, log: FindingLog) -> None:
    review_soil(settings, log)
    _review_joints(path, settings.design.joint_spacing_m, log)
    members = path.members.values()
    for panel in (m for m in members if isinstance(m, Panel) and not m.joists and not m.on_ground):
        if has_joists(panel.plate, settings.slabs.system):
            log.add("cast_solid", panel.guids, member=panel.id)
    bearing = [m for m in members if isinstance(m, Wall) and m.material == "masonry" and path.carries_floors(m.id)]
    if bearing and not any(member.kind == "column" for member in members):
        log.add("no_frame")
    steel = [m for m in members if m.kind == "column" and m.steel and not m.is_free]
    held = any(m.kind == "brace" or (isinstance(m, Wall) and m.bearing) for m in members)
    if steel and not held and settings.steel.joints == "pinned" and not (settings.wind or settings.seismic):
        log.add("steel_unbraced", (guid for column in steel for guid in column.guids))
    given = {entry.fk_MPa for entry in settings.materials.values()} - {None}
    for wall in (wall for wall in bearing if not settings.masonry.fk_MPa and wall.fk_MPa not in given):
        log.add("masonry_assumed", wall.guids, f"{wall.fk_MPa or USUAL_FK_MPA:g} MPa", wall.id)


def review_designs(
    path: LoadPath, designs: Mapping[str, MemberDesign], resized: Sequence[str], log: FindingLog
) -> None:
    for name, design in designs.items():
        member = path.members[name]
        if design.status == "fail" and design.governing:
            log.add(
                "member_fails",
                path.guids_of(name),
                f"{member.kind.capitalize()}s fail in {design.governing.name.lower()}",
                name,
            )
        for code, detail in design.remarks:
            log.add(code, path.guids_of(name), detail, name)
        if design.forces.get("settlement_mm", 0.0) > (limit := _SETTLEMENT_MM["raft" in member.traits]):
            log.add("settlement", path.guids_of(name), f"{limit} mm", name)
    for name in resized:
        log.add("resized", path.guids_of(name), f"{path.members[name].kind.capitalize()}s", name)
    beams = [m for name in resized if isinstance(m := path.members[name], Beam) and m.bottom < m.solid.bottom - 0.01]
    floors = [member for member in path.members.values() if member.kind == "slab"]
    for beam, near in zip(beams, near_each(beams, floors, 0.0, _HEADROOM), strict=True):
        if any(beam.bottom - floors[j].top < _HEADROOM <= beam.solid.bottom - floors[j].top for j in near):
            log.add("headroom", beam.guids, member=beam.id)
