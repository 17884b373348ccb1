"""Columns and walls in the frame. Each pier is a wide column, tied to whatever it is cast with."""

import math
from collections import defaultdict
from collections.abc import Sequence

import shapely

from design.analysis.frame import BASE
from design.lateral.floors import Floor, Floors
from design.lateral.piers import Coupling, Pier, meeting, pierce
from design.lateral.skeleton import Part, Skeleton
from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.members import Column, Footing, Member, Wall
from design.model.nearby import near_pairs
from design.model.plan import XY, Strip, clusters, neighbours

_SHORTEST, _SHORTEST_NECK = 0.3, 0.6
_NEAR = 0.45
_SHALLOWEST_LINTEL = 0.15


def distance_to(plan: Strip, point: XY) -> float:
    along, across = plan.locate(point)
    return math.hypot(max(-along, along - plan.length, 0.0), max(abs(across) - plan.width / 2, 0.0))


def _groups(walls: Sequence[Wall], gap: float) -> dict[str, list[Wall]]:
    groups = ([walls[i] for i in group] for group in clusters(len(walls), near_pairs(walls, walls, gap, -0.5)))
    return {wall.id: group for group in groups for wall in group}


class Uprights:
    """`seated` are the feet that stand on a beam or slab: their part, and the points that must be held up."""

    def __init__(self, skeleton: Skeleton, floors: Floors, path: LoadPath, gap: float, footing_top: float) -> None:
        self._skeleton, self._floors, self._path, self._gap, self._footing_top = (
            skeleton,
            floors,
            path,
            gap,
            footing_top,
        )
        self.of_member: dict[str, list[int]] = defaultdict(list)
        self.heads: dict[int, list[int]] = defaultdict(list)  # parts, by the floor at their head
        self.seated: list[tuple[int, list[XY]]] = []
        self._with_those_it_meets: dict[str, list[Wall]] = {}

    def add(self, members: Sequence[Member]) -> None:
        columns = [m for m in members if isinstance(m, Column)]
        walls = [m for m in members if isinstance(m, Wall) and m.bearing and m.material in ("concrete", "masonry")]
        pierced = dict(zip(walls, pierce(walls, self._gap), strict=True))
        self._with_those_it_meets = _groups(walls, self._gap)
        for member in sorted([*columns, *walls], key=lambda m: (round(m.bottom, 1), m.id)):
            if isinstance(member, Column):
                self._column(member)
            elif isinstance(member, Wall):
                self._wall(member, pierced[member].piers)
        for parts in self.heads.values():
            self._tie_together(parts)
        for wall in (wall for wall in walls if wall.material == "concrete" and wall.id in self.of_member):
            for lintel in pierced[wall].lintels:
                self._lintel(wall, lintel)

    def _is_founded(self, member: Member, at: XY) -> bool:
        """On the ground or a foundation, or low down on something that is not in the frame."""
        seats = [self._path.members.get(name) for name in self._path.passed[member.id]]
        if any(seat and seat.id in self.of_member for seat in seats):
            return False
        solid = (
            not seat or isinstance(seat, Footing) or (isinstance(seat, Panel) and seat.on_ground) for seat in seats
        )
        return any(solid) or self._path.network.ground.is_at(at, member.bottom)

    def _put(self, part: Part) -> int:
        skeleton = self._skeleton
        skeleton.parts.append(part)
        self.of_member[part.member].append(index := len(skeleton.parts) - 1)
        self.heads[skeleton.floor_of(part, 1)].append(index)
        return index

    def _base(self, column: Column, seat: Member | None) -> int:
        """The node at its foot. Where tie beams meet it there, the neck down to its footing is a bar of its own."""
        skeleton, z = (
            self._skeleton,
            seat.top if isinstance(seat, Footing) else column.bottom if seat else self._footing_top,
        )
        base, ties = (
            skeleton.add_node(column.foot, min(z, column.bottom), BASE),
            self._floors.at(column.foot, column.bottom),
        )
        if column.steel:
            skeleton.pinned.update([] if skeleton.rigid_steel else [base])
            return base
        if not ties or ties.z - skeleton.nodes[base].z < _SHORTEST_NECK or column.top - ties.z < 1.0:
            return base
        foot = skeleton.add_node(column.foot, ties.z, skeleton.number(ties))
        self._put(Part(column.id, "column", (base, foot), (column.foot, column.foot), column.section))
        return foot

    def _floor_at(self, wall: Wall, z: float) -> Floor | None:
        """A wall that touches no floor, as at the back of a stair core, is held through the walls that it meets."""
        others = sorted(self._with_those_it_meets[wall.id], key=lambda other: other.footprint.distance(wall.footprint))
        return next(filter(None, (self._floors.at(own.footprint, z) for own in (wall, *others))), None)

    def _column(self, column: Column) -> None:
        skeleton, passed = self._skeleton, self._path.passed[column.id]
        seat = self._path.members.get(next(iter(passed), GROUND))
        if isinstance(seat, Column) and seat.id in self.of_member:
            foot, loose = skeleton.parts[self.of_member[seat.id][-1]].nodes[1], False
            skeleton.joined.add((column.id, seat.id))
            if column.steel and not seat.steel and not skeleton.rigid_steel:
                under, foot = foot, skeleton.add_node(column.foot, column.bottom, skeleton.nodes[foot].floor)
                skeleton.tie_rise(foot, under, column.foot)
        elif loose := not self._is_founded(column, column.foot):
            floor = self._floors.at(column.foot, column.bottom) or Floor(column.bottom)
            foot = skeleton.add_node(column.foot, column.bottom, skeleton.number(floor))
        else:
            foot = self._base(column, seat)
        low, floor = skeleton.nodes[foot].z, self._floors.at(column.footprint, column.top) or Floor(column.top)
        floor = floor if floor.z - low >= _SHORTEST else Floor(max(column.top, low + _SHORTEST))
        head = skeleton.add_node(column.head, floor.z, skeleton.number(floor))
        index = self._put(Part(column.id, "column", (foot, head), (column.foot, column.head), column.section))
        self.seated += [(index, [column.foot])] * loose

    def _wall(self, wall: Wall, piers: Sequence[Pier]) -> None:
        skeleton, founded = self._skeleton, self._is_founded(wall, wall.legs[0].centre)
        upper, lower = self._floor_at(wall, wall.top), None if founded else self._floor_at(wall, wall.bottom)
        low = wall.bottom if founded or not lower else lower.z
        if not upper or not (founded or lower) or upper.z - low < 1.0:
            return
        for pier, (under, over) in piers:
            loose: list[XY]
            if founded or not lower:
                foot, loose = skeleton.add_node(pier.centre, wall.bottom, BASE), []
            else:
                foot, loose = self._foot_of(wall, pier, skeleton.number(lower))
            head = skeleton.add_node(pier.centre, upper.z, skeleton.number(upper))
            over = over and max(over + upper.z - wall.top, 0.0)
            rigid = (under, over) if under + over < upper.z - low - _SHORTEST else (0.0, 0.0)
            index = self._put(Part(wall.id, "pier", (foot, head), (pier.centre, pier.centre), pier, rigid))
            self.seated += [(index, loose)] * bool(loose)

    def _foot_of(self, wall: Wall, pier: Strip, floor: int) -> tuple[int, list[XY]]:
        """Tied to the piers in line below it. Also gives its ends that have none under them."""
        skeleton, overlaps = self._skeleton, []
        for below in (skeleton.parts[i] for i in self.heads[floor] if skeleton.parts[i].kind == "pier"):
            (start, off_start), (end, off_end) = sorted(pier.locate(point) for point in below.plan[:2])
            if max(abs(off_start), abs(off_end)) <= (pier.width + below.plan.width) / 2 + self._gap:
                if min(end, pier.length) - max(start, 0.0) > 0.1:
                    skeleton.joined.add((wall.id, below.member))
                    overlaps.append((below.nodes[1], max(start, 0.0), min(end, pier.length)))
                if abs(start) + abs(end - pier.length) < 0.05:
                    return below.nodes[1], []
        foot = skeleton.add_node(pier.centre, wall.bottom, floor)
        for node, start, end in overlaps:
            for along in (start, end):
                skeleton.tie_rise(foot, node, pier.at(along))
            skeleton.tie_turn(foot, node, (-pier.direction[1], pier.direction[0]))
        covered = sum(end - start for _, start, end in overlaps)
        return foot, [] if covered >= 0.3 * pier.length else [pier.start, pier.end]

    def _tie_together(self, indices: Sequence[int]) -> None:
        """Walls that meet pass shear along their joint, and a column in a wall is a part of it."""
        skeleton, members = self._skeleton, self._path.members
        parts = [skeleton.parts[i] for i in indices]
        plans = [part.plan.outline(part.plan.width / 2 * (part.kind == "pier")) for part in parts]
        for i, j in neighbours(plans, plans, self._gap) if any(part.kind == "pier" for part in parts) else ():
            pier, other = parts[i], parts[j]
            if pier.kind != "pier" or members[pier.member].material != members[other.member].material:
                continue
            if other.kind == "column" and shapely.dwithin(pier.plan.outline(), other.plan.outline(), self._gap):
                skeleton.tie_rise(pier.nodes[1], other.nodes[1], other.ends[1])
                skeleton.tie_turn(pier.nodes[1], other.nodes[1], pier.plan.direction)
            elif other.kind == "pier" and i < j and (point := meeting(pier.plan, other.plan, self._gap)):
                skeleton.tie_rise(pier.nodes[1], other.nodes[1], point)
                skeleton.touching.append((indices[i], indices[j]))

    def head_near(self, point: XY, among: Sequence[int], reach: float = _NEAR) -> int | None:
        """The part, of those given, that is nearest to a point in plan."""
        found = min(((round(distance_to(self._skeleton.parts[i].plan, point), 3), i) for i in among), default=None)
        return found[1] if found and found[0] <= reach else None

    def _lintel(self, wall: Wall, lintel: Coupling) -> None:
        skeleton, own = self._skeleton, self.of_member[wall.id]
        floor = skeleton.floor_of(skeleton.parts[own[0]], 1)
        walls = [i for i in self.heads[floor] if self._path.members[skeleton.parts[i].member].material == "concrete"]
        first, last = (self.head_near(end, walls) for end in lintel.plan[:2])
        # The wall under a window of the next storey is cast with the lintel below it.
        stacked = any(self._path.members[name].kind == "wall" for name in self._path.received(wall.id) if name)
        depth = max(skeleton.floors[floor].z, wall.top) - lintel.head + lintel.sill * stacked
        if first is not None and last is not None and first != last and depth >= _SHALLOWEST_LINTEL:
            nodes = skeleton.parts[first].nodes[1], skeleton.parts[last].nodes[1]
            skeleton.parts.append(Part(wall.id, "lintel", nodes, lintel.plan[:2], lintel.plan, (depth, depth)))
            skeleton.touching.append((first, last))
