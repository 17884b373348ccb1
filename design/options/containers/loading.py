"""Each box with its cuts, and with the loads of the architect's rooms and roofs at its place."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.container.parts import Flight, Module
from design.container.stairs import RAILING_KN_M2
from design.loadpath.floor_loads import FloorLoad, usual_use
from design.loadpath.interiors import Interior, face_m2
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loads.catalogue import Catalogue, Use
from design.loads.snow import drifted_snow, roof_snow
from design.model.boxes import Box, Face
from design.model.building import Building
from design.model.plan import Strip
from design.model.settings import Settings, SurfaceLoads
from design.options.containers.cuts import cut_faces, drawn_holes, holes_of
from design.options.containers.partitions import NEAR_WALL, Partitions
from design.options.containers.stairs import door_to, place_stairs

_COUNTS, _SLICE = 0.15, 0.5  # a use counts where it covers this share of a box
_FARTHEST_PARTITION, _DRIFT_LENGTH = 1.5, 5.0


def _exposed(box: Box, above: BaseGeometry) -> tuple[float, ...]:
    count = math.ceil(box.plan.length / _SLICE)
    ends = np.linspace(box.plan.start, box.plan.end, count + 1).tolist()
    slices = [Strip(tuple(ends[i]), tuple(ends[i + 1]), box.plan.width).outline() for i in range(count)]
    covered = shapely.area(shapely.intersection(slices, above.intersection(box.plan.outline()))) * count / box.area
    return tuple(np.where(covered > 0.95, 0.0, 1 - covered).round(3).tolist())


def _partitions_m2(interior: Interior, boxes: Sequence[Box], faces: Sequence[Sequence[Face]]) -> np.ndarray:
    """In each box: the architect's inner walls, but for those that a box's own wall stands in for."""
    areas, tree = np.zeros(len(boxes)), shapely.STRtree([box.plan.outline() for box in boxes])
    kept = [
        line
        for box, own in zip(boxes, faces, strict=True)
        for line, face in zip(box.lines(), own, strict=True)
        if not any(cut.bare for cut in face.cuts)
    ]
    ways, walls = (
        np.array([line.direction for line in kept]).reshape(-1, 2),
        shapely.STRtree([shapely.LineString(line[:2]) for line in kept]),
    )
    for wall in interior.partitions:
        solid = min(face_m2(wall) / wall.length / (wall.top - wall.bottom), 1.0)
        for leg in wall.legs:
            count = math.ceil(leg.length / 0.25)
            points = shapely.points([leg.at((i + 0.5) * leg.length / count) for i in range(count)])
            near, others = walls.query(points, "dwithin", NEAR_WALL)
            points = np.delete(points, near[np.abs(ways[others] @ leg.direction) > 0.9])
            owners = tree.query_nearest(points, _FARTHEST_PARTITION, all_matches=False)[1]
            np.add.at(areas, owners, solid * leg.length / count * min(boxes[0].inside, wall.top - wall.bottom))
    return areas


class Loader:
    def __init__(self, building: Building, path: LoadPath, catalogue: Catalogue, settings: Settings) -> None:
        self._building, self._path, self._uses, self._settings = building, path, catalogue.uses, settings
        self._voids = {element.guid: element.voids for element in building.elements}

    def _stated(self, name: str, stated: SurfaceLoads) -> Use:
        use = self._uses[name]
        return use if stated.imposed_kN_m2 is None else use._replace(imposed_kN_m2=stated.imposed_kN_m2)

    def _load(
        self, box: Box, panels: Sequence[Panel], others: Sequence[Use], stated: SurfaceLoads, usual: float
    ) -> FloorLoad:
        """The heaviest of the architect's floors there, or else of `others`. Finishes are light unless stated."""
        plan = box.plan.outline()
        under = [panel for panel in panels if plan.intersects(panel.footprint)]
        under = [p for p in under if plan.intersection(p.footprint).area > _COUNTS * min(box.area, 3 * p.area)]
        use = max([self._path.floors[p.id].use for p in under] or others, key=lambda use: (use.imposed_kN_m2, use.name))
        given = [value for panel in under if (value := panel.choices.finishes_kN_m2) is not None]
        return FloorLoad(
            use, max(given, default=usual if stated.finishes_kN_m2 is None else stated.finishes_kN_m2), box.area
        )

    def _floor(self, box: Box, interior: Interior) -> FloorLoad:
        loads, plan = self._settings.loads, box.plan.outline()
        rooms = [r.use for r in interior.rooms if r.use and plan.intersection(r.footprint).area > _COUNTS * box.area]
        others = [self._stated(name, loads.floor) for name in rooms or [loads.default_use or usual_use(self._building)]]
        return self._load(box, interior.floors, others, loads.floor, self._settings.container.floor_finishes_kN_m2)

    def _roof(self, box: Box, interior: Interior, exposed: Sequence[float], boxes: Sequence[Box]) -> FloorLoad:
        stated, usual = self._settings.loads.roof, self._settings.container.roof_finishes_kN_m2
        load = self._load(box, [p for p in interior.roofs if p.level], [self._stated("roof", stated)], stated, usual)
        snow, higher = (
            roof_snow(self._settings.snow, 1.0),
            [other for other in boxes if other.level > box.level and self._settings.snow.ground_kN_m2],
        )
        if near := [other for other in higher if other.plan.outline().distance(box.plan.outline()) < _DRIFT_LENGTH]:
            x0, y0, x1, y1 = shapely.total_bounds([other.plan.outline() for other in boxes])
            snow = drifted_snow(self._settings.snow, max(other.top for other in near) - box.top, max(x1 - x0, y1 - y0))
        return load._replace(area=box.area * float(np.mean(exposed)), snow_kN_m2=snow)

    def _tier(self, boxes: Sequence[Box], level: int, interior: Interior, stairs: Sequence[Strip]) -> Iterator[Module]:
        own, drawn = [box for box in boxes if box.level == level], bool(boxes[0].guids)
        above, below = (
            shapely.union_all([b.plan.outline(0.04) for b in boxes if b.level == level + i]) for i in (1, -1)
        )
        holes = [*holes_of(interior), *(door_to(stair, own) for stair in stairs)]
        holes += [hole for box in own for guid in box.guids for hole in drawn_holes(box, self._voids[guid])]
        faces = cut_faces(own, Partitions(interior, drawn), holes)
        for box, cut, partitions in zip(own, faces, _partitions_m2(interior, own, faces).tolist(), strict=True):
            exposed, bare = _exposed(box, above), round(box.plan.outline().difference(below).area / box.area, 3)
            floor, roof = self._floor(box, interior), self._roof(box, interior, exposed, boxes)
            yield Module(box, interior.storey, cut, floor, roof, exposed, bare, round(partitions, 2))

    def loaded(self, boxes: Sequence[Box], interiors: Sequence[Interior]) -> tuple[list[Module], list[Flight]]:
        """`interiors` has one for each tier."""
        boxes = sorted(boxes, key=lambda box: (box.level, *np.round(np.add(box.plan.centre[::-1], 0.013), 1).tolist()))
        stairs, modules = place_stairs(interiors, boxes), list[Module]()
        for level, interior in enumerate(interiors):
            modules += self._tier(boxes, level, interior, [plan for plan, top in stairs if 0 < level <= top])
        floors, use = (
            [min(b.bottom for b in boxes if b.level == i) for i in range(len(interiors))],
            self._stated("stair", self._settings.loads.floor),
        )
        flights = [
            Flight(
                plan,
                floors[i],
                floors[i + 1],
                i,
                interiors[i].storey,
                FloorLoad(use, RAILING_KN_M2, plan.length * plan.width),
            )
            for plan, top in stairs
            for i in range(top)
        ]
        return modules, flights
