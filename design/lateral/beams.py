"""Beams and braces in the frame, and the uprights that stand on them."""

import math
from collections.abc import Sequence
from itertools import pairwise

from design.analysis.frame import BASE
from design.lateral.floors import Floors
from design.lateral.skeleton import Part, Skeleton
from design.lateral.uprights import Uprights
from design.loadpath.beam_route import BeamRoute, Rest
from design.loadpath.braces import BraceRoute
from design.loadpath.path import LoadPath
from design.model.members import Beam, Brace, Member
from design.model.plan import XY, Strip

_SAME_JOINT = 0.3
_NEAR_LEVEL = 1.25
_LEAST_RISE, _LEAST_SLOPE = 1.5, 0.35


def is_brace(beam: Beam) -> bool:
    rise = abs(beam.soffits[1] - beam.soffits[0])
    return beam.material in ("steel", "concrete") and rise >= max(_LEAST_RISE, _LEAST_SLOPE * beam.length)


class Beams:
    """Concrete beams are rigidly joined to concrete, and propped on anything else.

    Steel girders are in the frame only where their joints with steel columns are rigid. Other beams are left out.
    """

    def __init__(self, skeleton: Skeleton, floors: Floors, uprights: Uprights, path: LoadPath) -> None:
        self._skeleton, self._floors, self._uprights, self._path = skeleton, floors, uprights, path
        self._joints: dict[str, list[tuple[float, int]]] = {}

    def add(self, members: Sequence[Member]) -> None:
        beams = [member for member in members if isinstance(member, Beam)]
        routes = [self._path.network.routes.get(b.id) for b in beams if self._is_rigid(b) and not is_brace(b)]
        rests = {
            route.beam: list(dict.fromkeys(rest for run in route.runs for rest in run.rests))
            for route in routes
            if isinstance(route, BeamRoute) and any(run.end > run.start for run in route.runs)
        }
        waiting = {beam: self._on_uprights(beam, own) for beam, own in rests.items()}
        while ready := [
            b for b, own in waiting.items() if b.id in self._joints or any(r.target in self._joints for r in own)
        ]:
            for beam in ready:
                self._on_others(beam, waiting.pop(beam))
        self._cross()
        self._seat_uprights()
        for beam in (beam for beam in rests if beam.id in self._joints):
            self._spans(beam)
        for beam in filter(is_brace, beams):
            self._brace(beam)
        for member in (member for member in members if isinstance(member, Brace)):
            self._diagonal(member)

    def _is_rigid(self, beam: Beam) -> bool:
        if beam.steel and self._skeleton.rigid_steel:
            return all(
                getattr(self._path.members.get(name), "kind", "") != "beam" for name in self._path.passed[beam.id]
            )
        return beam.material == "concrete"

    def _place(self, beam: Beam, along: float, node: int) -> None:
        joints = self._joints.setdefault(beam.id, [])
        same = next((other for at, other in joints if abs(at - along) < _SAME_JOINT), None)
        if same is None:
            joints.append((along, node))
        elif self._skeleton.nodes[same].floor == self._skeleton.nodes[node].floor:
            self._skeleton.weld(same, node, beam.at(along))

    def _on_uprights(self, beam: Beam, rests: Sequence[Rest]) -> list[Rest]:
        """Gives back the rests that are on something else."""
        skeleton, left = self._skeleton, []
        for rest in rests:
            parts, point = self._uprights.of_member.get(rest.target, ()), beam.at(rest.at)
            index = self._uprights.head_near(point, parts, 1.0)
            z = beam.soffit_at(rest.at) + beam.depth
            own = parts if rest.kind == "column" else [] if index is None else [index]
            nodes = [node for i in own for node in skeleton.parts[i].nodes]
            node = min(nodes, key=lambda node: abs(skeleton.nodes[node].z - z), default=None)
            support = self._path.members.get(rest.target)
            cast = support and (bool(support.steel) if beam.steel else support.material == "concrete")
            if (
                node is not None
                and cast
                and skeleton.nodes[node].floor != BASE
                and abs(skeleton.nodes[node].z - z) <= _NEAR_LEVEL
            ):
                self._place(beam, rest.at, node)
                skeleton.joined.add((beam.id, rest.target))
            else:
                left.append(rest)
        return left

    def _joint(self, beam: Beam, along: float, propped: bool = False) -> int:
        """On the floor of its nearest joint."""
        at, node = min(self._joints[beam.id], key=lambda joint: abs(joint[0] - along))
        if abs(at - along) >= _SAME_JOINT:
            node = self._skeleton.add_node(beam.at(along), beam.top, self._skeleton.nodes[node].floor, propped)
            self._joints[beam.id].append((along, node))
        return node

    def _on_others(self, beam: Beam, rests: Sequence[Rest]) -> None:
        for rest in sorted(rests, key=lambda rest: rest.target not in self._joints):
            if isinstance(carrier := self._path.members.get(rest.target), Beam) and carrier.id in self._joints:
                self._place(beam, rest.at, self._joint(carrier, carrier.locate(beam.at(rest.at))[0]))
                self._skeleton.joined.add((beam.id, carrier.id))
            else:
                self._joint(beam, rest.at, propped=True)

    def _cross(self) -> None:
        for first, first_at, second, second_at in (c for g in self._path.network.grillages for c in g.crossings):
            one, other = self._path.members[first], self._path.members[second]
            if isinstance(one, Beam) and isinstance(other, Beam) and first in self._joints and second in self._joints:
                self._place(one, first_at, self._joint(other, second_at))
                self._skeleton.joined |= {(first, second), (second, first)}

    def _under(self, part: Part, point: XY) -> tuple[str, int] | None:
        skeleton, uprights = self._skeleton, self._uprights
        floor = skeleton.floor_of(part, 0)
        if (index := uprights.head_near(point, uprights.heads.get(floor, ()), 0.25)) is not None:
            return skeleton.parts[index].member, skeleton.parts[index].nodes[1]
        for beam in (self._path.members[name] for name in self._path.passed[part.member] if name in self._joints):
            assert isinstance(beam, Beam)
            along, across = beam.locate(point)
            if abs(across) < 0.6 and -0.5 < along < beam.length + 0.5:
                return beam.id, self._joint(beam, min(max(along, 0.0), beam.length))
        return None

    def _seat_uprights(self) -> None:
        skeleton = self._skeleton
        for index, points in self._uprights.seated:
            part = skeleton.parts[index]
            for point in points:
                if found := self._under(part, point):
                    skeleton.joined.add((part.member, found[0]))
                    pinned = part.kind != "column" or (
                        self._path.members[part.member].steel and not skeleton.rigid_steel
                    )
                    (skeleton.tie_rise if pinned else skeleton.weld)(part.nodes[0], found[1], point)
                else:
                    prop = skeleton.add_node(point, 0.0, skeleton.floor_of(part, 0), propped=True)
                    skeleton.tie_rise(part.nodes[0], prop, point)
                    seats = list(self._path.passed[part.member])
                    outside = [name for name in seats if name not in self._uprights.of_member]
                    skeleton.props |= dict.fromkeys(outside or seats, part.member)

    def _spans(self, beam: Beam) -> None:
        """None lies along a wall, or crosses the joint between two blocks."""
        skeleton, route = self._skeleton, self._path.network.routes[beam.id]
        assert isinstance(route, BeamRoute)
        for (start, first), (end, last) in pairwise(sorted(self._joints[beam.id])):
            ends = beam.at(start), beam.at(end)
            bedded = any(bed.start < (start + end) / 2 < bed.end for bed in route.beds)
            parted = skeleton.nodes[first].floor != skeleton.nodes[last].floor and end - start < 1.0
            if first != last and not bedded and not parted and math.dist(*ends) > 0.05:
                skeleton.parts.append(
                    Part(beam.id, "beam", (first, last), ends, Strip(*ends, beam.width), (start, end))
                )

    def _brace_end(self, point: XY, z: float) -> int | None:
        skeleton = self._skeleton
        near = [(math.dist((*point, z), (*node.at, node.z)), i) for i, node in enumerate(skeleton.nodes)]
        if near and min(near)[0] <= 1.2:
            return min(near)[1]
        if floor := self._floors.at(point, z):
            return skeleton.add_node(point, z, skeleton.number(floor), propped=True)
        return skeleton.add_node(point, z, BASE) if self._path.network.ground.is_at(point, z) else None

    def _diagonal(self, brace: Brace) -> None:
        """Each end goes to the nearest joint of the column that holds it, or else to whatever is there."""
        skeleton, route, nodes = self._skeleton, self._path.network.routes.get(brace.id), []
        if not brace.steel or not isinstance(route, BraceRoute):
            return
        for (x, y, z), (holder, _) in zip(sorted(brace.steel.ends, key=lambda end: end[2]), route.ends, strict=True):
            parts = (skeleton.parts[i] for i in self._uprights.of_member.get(holder, ()))
            own = [(abs(skeleton.nodes[n].z - z), n) for part in parts if part.kind == "column" for n in part.nodes]
            nodes.append(min(own)[1] if own else self._brace_end((x, y), z))
        first, last = nodes
        if first is not None and last is not None and skeleton.nodes[last].z - skeleton.nodes[first].z >= 1.0:
            points = skeleton.nodes[first].at, skeleton.nodes[last].at
            if math.dist(*points) > 0.1:
                skeleton.parts.append(Part(brace.id, "brace", (first, last), points, Strip(*points, 0.1)))

    def _brace(self, beam: Beam) -> None:
        skeleton = self._skeleton
        ends = sorted((beam.soffit_at(along) + beam.depth / 2, beam.at(along)) for along in (0.0, beam.length))
        first, last = (self._brace_end(point, z) for z, point in ends)
        if first is not None and last is not None and skeleton.nodes[last].z - skeleton.nodes[first].z >= _LEAST_RISE:
            points = skeleton.nodes[first].at, skeleton.nodes[last].at
            skeleton.parts.append(
                Part(beam.id, "brace", (first, last), points, Strip(ends[0][1], ends[1][1], beam.width))
            )
