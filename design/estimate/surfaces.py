"""The measures of a model that the rules of measurement work from. docs/trades.md defines each."""

import statistics
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from design.estimate.items import GENERAL
from design.estimate.quantities import Quantity
from design.loadpath.floor_loads import OPEN_AIR
from design.loadpath.ground import LOWEST_BASEMENT
from design.loadpath.interiors import Interior, face_m2
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.building import FOUNDATIONS, Building
from design.model.estimate_settings import Base
from design.model.findings import in_model
from design.model.members import Member, Stair, Wall
from design.model.memory import remembered
from design.model.plan import XY, only_areas, without_holes

Plans = list[BaseGeometry]
_TOUCHING = 0.002
_AROUND_THE_SITE, _DEEPEST_BAND, _SLIVER, _ON_A_WALL, _ABOVE_THE_FLOOR = 2.0, 1.0, 0.15, 0.06, 0.15


class Surface(NamedTuple):
    """`source` is a member's id or a room's GlobalId, and `room` that room's name."""

    base: Base
    storey: str
    amount: float
    source: str = ""
    name: str = ""
    guids: tuple[str, ...] = ()
    room: str = ""


def _of(member: Member, base: Base, amount: float) -> Surface:
    return Surface(base, member.storey, amount, member.id, member.name, tuple(in_model(member.guids)))


def _columns(interior: Interior, floor_depth: float) -> Iterator[Surface]:
    """The faces that no wall covers. Those along the edge of the plan are outside."""
    walls = shapely.union_all([wall.footprint for wall in interior.walls]).buffer(_TOUCHING, join_style="mitre")
    indoors = interior.outline.buffer(-_SLIVER, join_style="mitre")
    for column in (c for c in interior.columns if c.material in ("concrete", "composite") and interior.walls):
        bare = column.section.outline().boundary.difference(walls)
        inner = bare.intersection(indoors).length
        yield _of(column, "inner_face", inner * (interior.height - floor_depth))
        yield _of(column, "outer_face", (bare.length - inner) * interior.height)


def _walls(interior: Interior, floor_depth: float, ground: float) -> Iterator[Surface]:
    """Its faces run on up the side of the beam over it, and outside over the edge of the floor."""
    buried = interior.level < ground - LOWEST_BASEMENT
    for wall in interior.walls:
        area, outer = face_m2(wall), interior.is_outer(wall)
        if wall.material not in ("concrete", "masonry") and not wall.bearing:
            yield _of(wall, "light_wall", area)
            continue
        band = interior.level + interior.height - wall.top
        beam = wall.length * max(band - floor_depth, 0.0) * (band < _DEEPEST_BAND)
        yield _of(wall, "inner_face", (area + beam) * (1 if outer else 2))
        if outer:
            yield _of(
                wall,
                "basement_face" if buried else "outer_face",
                area + wall.length * band * (0 < band < _DEEPEST_BAND),
            )


@remembered(8)
def _clear_plans(outline: BaseGeometry, slabs: Plans, built: Plans, at_foot: Plans, rooms: Plans) -> list[XY]:
    """The area of each room and of what is left, with the length of its edge that runs along a wall or a column."""
    left = outline.intersection(shapely.union_all(slabs).buffer(0.2, join_style="mitre")) if slabs else outline
    left, plans = only_areas(only_areas(left).difference(shapely.union_all(built))), []
    edge = shapely.union_all(at_foot).buffer(_TOUCHING, join_style="mitre")
    for room in rooms:
        plans.append(only_areas(room.buffer(_ON_A_WALL, join_style="mitre").intersection(left)))
        left = only_areas(left.difference(plans[-1]))
    plans.append(left.buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre").intersection(left))
    return [(plan.area, only_areas(plan).boundary.intersection(edge).length) for plan in plans]


def _floors(interior: Interior) -> Iterator[Surface]:
    """Room by room, clear of walls and columns, and then what lies in no room."""
    low, uprights = interior.level + _ABOVE_THE_FLOOR, (*interior.walls, *interior.columns)
    rooms = sorted(
        (r for r in interior.rooms if r.use not in (*OPEN_AIR, "balcony")), key=lambda r: round(r.footprint.area, 2)
    )
    measures = _clear_plans(
        interior.outline,
        [plate.footprint for plate in dict.fromkeys(panel.plate for panel in interior.floors)],
        [member.footprint for member in uprights],
        [member.solid.plan_at(max(low, member.solid.bottom + 0.01)) for member in uprights],
        [room.footprint for room in rooms],
    )
    slab_guids = tuple(dict.fromkeys(guid for panel in interior.floors for guid in in_model(panel.guids)))
    for own, (area, edge) in zip((*rooms, None), measures, strict=True):
        where = (own.guid, own.name, (own.guid,), own.name) if own else ("", "Floor in no room", slab_guids, "")
        if area > 0.01:
            yield Surface("floor", interior.storey, area * bool(interior.floors), *where)
            yield Surface("ceiling", interior.storey, area, *where)
            yield Surface("room_edge", interior.storey, edge, *where)


def _open_air(path: LoadPath, interiors: Sequence[Interior]) -> Iterator[Surface]:
    """A flat roof is whatever part of a slab is over no ground and under no storey."""
    roofs: dict[Member, list[Panel]] = {}
    for panel in (m for m in path.members.values() if isinstance(m, Panel) and not m.on_ground):
        if (use := path.floors[panel.id].use.name) == "balcony":
            yield _of(panel, "balcony", panel.area)
        elif use == "pitched_roof" or (use in OPEN_AIR and panel.slope_cos < 0.985):
            yield _of(panel, "pitched_roof", panel.area / panel.slope_cos)
        elif panel.level:
            roofs.setdefault(panel.plate, []).append(panel)
    for plate, panels in roofs.items():
        indoors = shapely.union_all([own.outline for own in interiors if abs(own.level - plate.top) < 1.5])
        bare: BaseGeometry = (
            plate.footprint.difference(indoors).buffer(-0.3, join_style="mitre").buffer(0.3, join_style="mitre")
        )
        balconies = [
            m.footprint for m in path.members.values() if getattr(m, "plate", None) is plate and m not in panels
        ]
        bare = bare.difference(shapely.union_all(balconies).buffer(0.3, join_style="mitre"))
        guids = tuple(in_model(plate.guids))
        for base, amount in (("flat_roof", bare.area), ("roof_edge", bare.length)):
            yield Surface(base, plate.storey, amount * (bare.area > 1), panels[0].id, plate.name, guids)  # type: ignore[arg-type]


def ground_works(path: LoadPath, quantities: Sequence[Quantity]) -> Iterator[Surface]:
    plans = [m.footprint for m in path.members.values() if m.kind in ("slab", "footing", "container")]
    plans = list(dict(zip(shapely.to_wkb(plans), plans, strict=True)).values())
    site = without_holes(shapely.union_all(shapely.buffer(plans, _AROUND_THE_SITE, join_style="mitre")))
    yield Surface("site", FOUNDATIONS, site.area, name="The site")
    yield Surface("building", GENERAL, 1.0, name="The building")
    moved = sum(row.quantity * (row.code.startswith("excavation.") - (row.code == "backfill")) for row in quantities)
    yield Surface("spoil", FOUNDATIONS, max(moved, 0.0), name="Excavation less backfill")


def surfaces(path: LoadPath, building: Building, interiors: Sequence[Interior]) -> Iterator[Surface]:
    """A wall that is in no storey, such as a parapet, has two outer faces."""
    panels = [member for member in path.members.values() if isinstance(member, Panel)]
    for interior in interiors:
        over = [p.thickness for p in panels if abs(p.top - interior.level - interior.height) < 0.3]
        depth = statistics.median(over or [0.0])
        yield from _walls(interior, depth, building.ground_level)
        yield from _columns(interior, depth)
        yield from _floors(interior)
    yield from _open_air(path, interiors)
    indoors = {wall.id for interior in interiors for wall in interior.walls}
    for member in path.members.values():
        if isinstance(member, Wall) and member.id not in indoors and member.material in ("concrete", "masonry"):
            yield _of(member, "outer_face", 2 * face_m2(member) * (member.top > building.ground_level + 0.3))
        elif isinstance(member, Stair) and member.material == "concrete":
            steps, flights = member.steps, member.footprint.area * (1 - member.steps.landing_share)
            yield _of(
                member, "stair", member.footprint.area + (flights * steps.riser / steps.going if steps.going else 0.0)
            )
