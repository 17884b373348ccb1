"""The building as the architect meant it: the plan that is indoors on each level, and what stands there."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.floor_loads import OPEN_AIR
from design.loadpath.ground import LOWEST_BASEMENT
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.building import PLINTH, Building, Element, Room, storey_at
from design.model.members import Column, Member, Stair, Wall
from design.model.memory import remembered
from design.model.plan import only_areas, polygons_of, without_holes

_SAME_LEVEL, _SMALLEST, _LARGEST_WELL = 1.5, 6.0, 30.0
_EYE_LEVEL, _AT_THE_EDGE, _CLOSED = 1.2, 0.6, 0.35
_KNEE = 0.6  # a wall under the eaves may be no higher
_USUAL_HEIGHT, _HIGHEST_ROOM, _EAVES = 3.0, 15.0, 0.8


@dataclass(frozen=True, eq=False)
class Interior:
    """`outline` has its stairwells and shafts filled in. `floors` are under it, and `roofs` open to the sky over it."""

    storey: str
    level: float
    height: float
    outline: BaseGeometry
    floors: tuple[Panel, ...]
    roofs: tuple[Panel, ...]
    walls: tuple[Wall, ...]
    columns: tuple[Column, ...]
    glazing: tuple[Element, ...]
    rooms: tuple[Room, ...]
    stairs: tuple[Stair, ...]

    @cached_property
    def _inside(self) -> BaseGeometry:
        return self.outline.buffer(-_AT_THE_EDGE, join_style="mitre")

    def is_outer(self, wall: Member) -> bool:
        return wall.footprint.intersection(self._inside).area < 0.3 * wall.footprint.area

    @cached_property
    def partitions(self) -> list[Wall]:
        return [wall for wall in self.walls if not self.is_outer(wall)]

    @cached_property
    def outer_walls(self) -> list[Wall]:
        return [wall for wall in self.walls if self.is_outer(wall)]


def face_m2(wall: Wall) -> float:
    """Of one face, less its openings."""
    return wall.solid.volume * wall.length / max(wall.footprint.area, 1e-6)


@remembered(16)
def _filled(plans: Sequence[BaseGeometry]) -> BaseGeometry:
    whole = shapely.union_all(shapely.buffer(plans, _CLOSED, join_style="mitre")).buffer(-_CLOSED, join_style="mitre")
    courts = polygons_of(without_holes(whole).difference(whole), _LARGEST_WELL)
    kept = polygons_of(without_holes(whole).difference(shapely.union_all(courts)), _SMALLEST)
    return shapely.union_all(kept).simplify(0.01)


def _by_level(panels: Sequence[Panel]) -> dict[float, list[Panel]]:
    """From the lowest. Each level is that of its largest floor."""
    areas: dict[float, float] = {}
    for panel in panels:
        areas[round(panel.top, 2)] = areas.get(round(panel.top, 2), 0.0) + panel.area
    levels: list[float] = []
    for level in sorted(areas, key=lambda level: (-round(areas[level], 1), level)):
        levels += [level] * all(abs(level - other) > _SAME_LEVEL for other in levels)
    found: dict[float, list[Panel]] = {level: [] for level in sorted(levels)}
    for panel in panels:
        found[min(levels, key=lambda level: abs(level - panel.top))].append(panel)
    return found


def _plans(panels: Sequence[Panel]) -> list[BaseGeometry]:
    """Out to the edge of their slabs, which a panel stops short of."""
    by_plate: dict[Member, list[BaseGeometry]] = {}
    for panel in panels:
        by_plate.setdefault(panel.plate, []).append(panel.footprint)
    return [_out_to(plate.footprint, own) for plate, own in by_plate.items()]


@remembered(64)
def _out_to(plate: BaseGeometry, panels: list[BaseGeometry]) -> BaseGeometry:
    return only_areas(plate.intersection(shapely.union_all(shapely.buffer(panels, _CLOSED, join_style="mitre"))))


def _indoors(
    level: float, floors: Sequence[Panel], panels: Sequence[Panel], path: LoadPath, building: Building
) -> tuple[BaseGeometry, list[Panel]]:
    """The part of a level that is roofed or has rooms. A panel may lie partly under a storey that is set back."""
    inner = [p for p in floors if path.floors[p.id].use.name not in OPEN_AIR]
    over = [p.plate.footprint for p in panels if LOWEST_BASEMENT < p.top - level < _HIGHEST_ROOM]
    over += [
        e.solid.footprint
        for e in path.elements
        if e.role == "load" and "roof" in e.traits and e.solid and e.solid.top > level + LOWEST_BASEMENT
    ]
    rooms = [
        room.footprint
        for room in building.rooms
        if abs(room.bottom - level) < _SAME_LEVEL and room.use not in (*OPEN_AIR, "balcony")
    ]
    cover, whole = (
        without_holes(
            shapely.union_all([*{id(plan): plan for plan in over}.values(), *rooms]).buffer(0.05, join_style="mitre")
        ),
        _filled(_plans(inner)),
    )
    bare = whole.difference(cover).buffer(-_EAVES, join_style="mitre").buffer(_EAVES, join_style="mitre")
    terraces = [p for p in floors if p not in inner and p.footprint.intersection(cover).buffer(-_EAVES).area > 1]
    walls = (m for m in path.members.values() if m.kind in ("wall", "column") and m.bottom < level + _EYE_LEVEL < m.top)
    if (
        terraces
        and shapely.intersects(
            outside := shapely.union_all(_plans(terraces)).intersection(cover), [m.footprint for m in walls]
        ).any()
    ):
        return _filled([whole.difference(bare), outside]), [*inner, *terraces]
    return _filled([whole.difference(bare)]), inner


def _outlines(path: LoadPath, building: Building) -> dict[float, tuple[BaseGeometry, list[Panel]]]:
    """Where no ground floor is drawn, the lowest storey is all that lies under the floor or the roof above it."""
    panels = [m for m in path.members.values() if isinstance(m, Panel)]
    uses = {panel: path.floors[panel.id].use.name for panel in panels}
    floors = _by_level([p for p in panels if p.level and uses[p] != "balcony"])
    indoors = {level: _indoors(level, own, panels, path, building) for level, own in floors.items()}
    ground, found = building.ground_level, {level: own for level, own in indoors.items() if not own[0].is_empty}
    lowest = next((level for level in found if abs(level - ground) <= _SAME_LEVEL), ground)
    above = [p for p in panels if p.top > lowest + LOWEST_BASEMENT and uses[p] != "balcony"]
    if above:
        areas = {level: sum(p.area for p in own) for level, own in _by_level(above).items()}
        first = min(level for level, area in areas.items() if area >= 0.1 * max(areas.values()))
        cover = _filled(_plans([p for p in above if p.top < first + _SAME_LEVEL or not p.level]))
        drawn, own = found.get(lowest, (shapely.Polygon(), []))
        if drawn.area < cover.area / 2:
            found[lowest] = _filled([drawn, cover]), own
    stairs = [m for m in path.members.values() if isinstance(m, Stair)]
    for lower, upper in pairwise(sorted(found)):
        wells = [
            s.footprint.convex_hull.buffer(_CLOSED, join_style="mitre")
            for s in stairs
            if lower + 1 < s.top < upper + _SAME_LEVEL
        ]
        over = [well.intersection(found[lower][0]) for well in wells if well.intersects(found[upper][0])]
        found[upper] = _filled([found[upper][0], *over]), found[upper][1]
    return {level: found[level] for level in sorted(found) if found[level][0].area >= _SMALLEST}


def find_interiors(path: LoadPath, building: Building) -> list[Interior]:
    """From the lowest."""
    outlines, members, found = _outlines(path, building), list(path.members.values()), []
    glazing = [
        e for e in path.elements if e.role == "load" and e.solid and e.ifc_class in ("IfcPlate", "IfcCurtainWall")
    ]
    open_air = [m for m in members if isinstance(m, Panel) and path.floors[m.id].use.name in OPEN_AIR]
    for level, (outline, floors) in outlines.items():
        reach, eye = outline.buffer(_AT_THE_EDGE), level + _EYE_LEVEL
        shapely.prepare(reach)
        here = [
            m for m in members if m.bottom < level + _KNEE < m.top and reach.contains(m.footprint.point_on_surface())
        ]
        roofs = [p for p in open_air if p.top > level + LOWEST_BASEMENT and outline.intersects(p.footprint)]
        higher = [z for z in outlines if z > level] or [
            max(roofs, key=lambda p: p.area).top if roofs else level + _USUAL_HEIGHT
        ]
        found.append(
            Interior(
                storey_at(building.storeys, "slab", level, level),
                level,
                higher[0] - level,
                outline,
                tuple(floors),
                tuple(p for p in roofs if p.bottom < higher[0] + _SAME_LEVEL),
                tuple(m for m in here if isinstance(m, Wall)),
                tuple(m for m in here if isinstance(m, Column)),
                tuple(e for e in glazing if e.solid and e.solid.bottom < eye < e.solid.top),
                tuple(room for room in building.rooms if room.bottom < eye < room.top),
                tuple(m for m in members if isinstance(m, Stair) and m.bottom < level + PLINTH + 0.5 < m.top),
            )
        )
    return found
