"""The architect's floors that a composite frame can take over, and what holds up each one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.review import cut_off
from design.model.building import are_parted
from design.model.members import Beam, Column, Member, Slab, Wall
from design.model.nearby import near_each, near_pairs
from design.model.plan import XY, Strip, without_holes

HIGHEST_STEP = 0.45
_WIDEST_BEAM = 0.65


@dataclass(frozen=True, eq=False)
class Floor:
    """Plates side by side at about one level, the largest first. `beams` are those that steel will replace."""

    plates: tuple[Slab, ...]
    panels: tuple[Panel, ...]
    beams: tuple[Beam, ...] = ()
    columns: tuple[Column, ...] = ()
    walls: tuple[Wall, ...] = ()

    @property
    def top(self) -> float:
        return self.plates[0].top

    @cached_property
    def bottom(self) -> float:
        return min(member.bottom for member in (*self.plates, *self.beams))

    @cached_property
    def footprint(self) -> BaseGeometry:
        return shapely.union_all([plate.footprint for plate in self.plates])

    @cached_property
    def replaced(self) -> frozenset[str]:
        return frozenset(member.id for member in (*self.panels, *self.beams))

    def holds(self, wall: Wall) -> bool:
        level = abs(wall.bottom - self.top) < 0.6
        return level and self.footprint.distance(shapely.Point(wall.legs[0].centre)) < 0.6

    @property
    def cores(self) -> list[Wall]:
        return [wall for wall in self.walls if is_core(wall)]

    @property
    def lines(self) -> list[Strip]:
        return [leg for beam in self.beams for leg in beam.legs]


def is_core(member: Member) -> bool:
    return isinstance(member, Wall) and member.bearing and member.material == "concrete"


def still_bears(wall: Member, floors: Sequence[Floor], path: LoadPath) -> bool:
    """Whether masonry carries anything once these floors, and the walls that stand at their level, are on steel."""
    for source in (path.members[name] for name in path.received(wall.id) if name):
        if not isinstance(source, Wall):
            if not any(source.id in floor.replaced for floor in floors):
                return True
        elif (
            source.bottom > wall.bottom
            and not any(floor.holds(source) for floor in floors)
            and (is_core(source) or still_bears(source, floors, path))
        ):
            return True
    return False


def _is_on_steel(panels: Sequence[Panel], path: LoadPath) -> bool:
    loads = [
        (name != GROUND and path.members[name].material == "steel", float(loads.total.sum()))
        for panel in panels
        for name, loads in path.passed[panel.id].items()
    ]
    return 2 * sum(load for steel, load in loads if steel) > sum(load for _, load in loads)


def _plates(path: LoadPath) -> dict[Slab, list[Panel]]:
    """Level, above the ground floor, with a way down, not on steel beams already, and not the crown of a light roof."""
    found: dict[Slab, list[Panel]] = {}
    for panel in (member for member in path.members.values() if isinstance(member, Panel)):
        found.setdefault(panel.plate, []).append(panel)
    adrift, light = cut_off(path), [plate for plate in found if plate.material != "concrete"]
    crowns = {
        light[i]
        for i, j in near_pairs(light, light, 0.1, 0.1)
        if light[i].top > light[j].top - 0.3 and not light[j].level
    }
    return {
        plate: panels
        for plate, panels in found.items()
        if plate.level
        and plate not in crowns
        and plate.material != "steel"
        and not path.network.ground.is_low(plate.bottom)
        and not any(panel.on_ground for panel in panels)
        and not adrift.issuperset(panel.id for panel in panels)
        and not _is_on_steel(panels, path)
    }


def _grouped(plates: Sequence[Slab]) -> Iterator[list[Slab]]:
    """Each grows from the largest plate that is left, so that steps do not add up."""
    touching: dict[int, list[int]] = {i: [] for i in range(len(plates))}
    for i, j in near_pairs(plates, plates, _WIDEST_BEAM, HIGHEST_STEP):
        touching[i] += [j] * (not are_parted(plates[i].sides, plates[j].sides))
    left = sorted(touching, key=lambda i: (-round(plates[i].footprint.area, 2), plates[i].footprint.bounds))
    while left:
        group = [left.pop(0)]
        for i in group:
            for j in touching[i]:
                if j in left and abs(plates[j].top - plates[group[0]].top) <= HIGHEST_STEP:
                    group.append(left.pop(left.index(j)))
        yield [plates[i] for i in group]


def _is_in(beam: Beam, floor: Floor, outline: BaseGeometry) -> bool:
    level = abs(beam.soffits[0] - beam.soffits[1]) < 0.1
    beside = beam.top > min(plate.bottom for plate in floor.plates) - 0.35 and beam.bottom < floor.top + 0.02
    return level and beside and beam.footprint.intersection(outline).area > 0.3 * beam.footprint.area


def find_floors(path: LoadPath) -> list[Floor]:
    """From the top down."""
    panels = _plates(path)
    floors = [Floor(tuple(own), tuple(p for plate in own for p in panels[plate])) for own in _grouped(list(panels))]
    members, taken, found = [m for m in path.members.values() if isinstance(m, Beam | Column | Wall)], set[str](), []
    for floor, near in zip(floors, near_each(floors, members, 30.0, 1.7), strict=True):
        outline = without_holes(floor.footprint.buffer(0.5, join_style="mitre"))
        own = [m for j in near if not are_parted((m := members[j]).sides, floor.plates[0].sides)]
        beams = [m for m in own if isinstance(m, Beam) and m.id not in taken and _is_in(m, floor, outline)]
        taken.update(beam.id for beam in beams)
        held = {name for member in (*floor.panels, *beams) for name in path.passed[member.id]}
        under = [
            m
            for m in own
            if m.bottom < floor.top - 1.0
            and (m.id in held or (m.top > floor.top - 0.8 and outline.intersects(m.footprint)))
        ]
        columns, walls = [m for m in under if isinstance(m, Column)], [m for m in under if isinstance(m, Wall)]
        found.append(Floor(floor.plates, floor.panels, tuple(beams), tuple(columns), tuple(walls)))
    return sorted(found, key=lambda floor: -round(floor.top, 2))


def _line_under(points: np.ndarray, way: XY) -> Strip:
    axis = Strip(tuple(points[0]), tuple(points[0] + way), 0.0)
    places = (points - points[0]) @ way
    return Strip(axis.at(places.min() - 0.05), axis.at(places.max() + 0.05), 0.0)


def standing_on(floor: Floor, path: LoadPath, heavy: Sequence[Member], ways: Sequence[XY]) -> list[list[Strip]]:
    """For each load that needs a beam of its own, the lines that one could take."""
    found: list[list[Strip]] = []
    for member in heavy:
        if isinstance(member, Wall):
            on_it = floor.holds(member) or not floor.replaced.isdisjoint(path.passed[member.id])
            found += [[leg] for leg in member.legs if on_it]
            continue
        for name, loads in path.passed[member.id].items():
            if name not in floor.replaced or not len(loads.start):
                continue
            points, seat = np.concatenate([loads.start, loads.end]), path.members[name]
            if isinstance(seat, Beam):
                found.append([_line_under(points, seat.legs[0].direction)])
            else:
                lines = sorted((_line_under(points, way) for way in ways[:2]), key=lambda line: -round(line.length, 1))
                found.append(lines[: 1 if lines[0].length > 0.5 else 2])
    return found
