"""Who rests on whom: a route for every member that has support."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import shapely

from design.framing.ids import AnyMember, numbered
from design.framing.structure import Structure
from design.loadpath.beam_rests import Touch, clear_of_openings, find_touches, rests_and_beds
from design.loadpath.beam_route import BeamRoute, Bed
from design.loadpath.braces import REACH, brace_route
from design.loadpath.contacts import contact_route, contacts, stair_contacts
from design.loadpath.crossings import Held, Meeting, settle
from design.loadpath.floor_supports import (
    WIDE_GAP,
    Candidate,
    as_supports,
    can_be_promoted,
    candidates_under,
    choose_supports,
)
from design.loadpath.grillage import Crossing, Grillage
from design.loadpath.ground import LOWEST_BASEMENT, Ground
from design.loadpath.infill import infill_walls
from design.loadpath.loads import GROUND, GroundRoute, PointRoute, Route
from design.loadpath.openings import without_lintels
from design.loadpath.ordering import reached, turned_round
from design.loadpath.panels import Panel, cut_plate, floors_around, whole_panels
from design.loadpath.ribs import has_joists
from design.loadpath.seats import DEEPEST_FOOTING, WallRoute, column_seat, is_lining, may_be_founded, wall_seats
from design.model.building import Building, are_parted
from design.model.findings import FindingLog
from design.model.members import Beam, Column, Member, Slab, Wall
from design.model.nearby import near_each, near_pairs
from design.model.plan import clusters, first_point
from design.model.settings import Settings


@dataclass(frozen=True)
class Network:
    members: Mapping[str, Member]
    routes: Mapping[str, Route]
    grillages: tuple[Grillage, ...]
    ground: Ground
    hung: frozenset[str]


class _Supported(NamedTuple):
    chosen: list[Candidate]
    spare: list[Candidate]  # walls that touch the plate, and were not needed
    ground: Ground | None


class _Builder:
    def __init__(self, building: Building, structure: Structure, settings: Settings, log: FindingLog) -> None:
        self.building, self.structure, self.gap, self.log = building, structure, settings.model.widest_gap, log
        self.settings = settings
        self.ground = Ground(building.ground_level, structure.plates)
        self.bearing = {wall.id for wall in structure.walls if wall.bearing}
        self.routes: dict[str, Route] = {}
        self.hung: set[str] = set()
        self.frame = {member.id: member for member in (*structure.beams, *structure.columns)}

    def build(self) -> Network:
        structure = self.structure
        touches = self._beam_touches()
        for wall in infill_walls(structure, touches, self.bearing, self.ground, self.gap):
            self.bearing.remove(wall.id)
            self.log.add("infill", wall.guids)
        beams, ties = self._beams_on_walls(touches)
        known = len(self.bearing)
        supports = self._plate_supports([held.beam for held in beams if held.settled])
        if len(self.bearing) > known:
            beams, ties = self._settled_beams(touches)
        beam_routes = {held.beam.id: self._beam_route(held) for held in beams if held.settled}
        self.routes |= beam_routes
        panels = self._panels(supports)
        walls = [replace(wall, bearing=wall.id in self.bearing) for wall in structure.walls]
        carriers = [*structure.footings, *structure.columns, *walls, *(r.beam for r in beam_routes.values()), *panels]
        self._seat_uprights(walls, carriers)
        self._seat_footings_and_stairs(carriers)
        self._seat_braces(carriers)
        members = [*panels, *structure.stairs, *structure.beams, *walls, *structure.columns, *structure.footings]
        members += structure.braces
        self._hang_the_rest(members)
        crossings = [Crossing(m.mine.beam.id, m.at, m.other.beam.id, m.other_at) for m in ties]
        grillages = tuple(Grillage(group, beam_routes) for group in _connected(crossings))
        return Network({m.id: m for m in members}, self.routes, grillages, self.ground, frozenset(self.hung))

    def _beam_route(self, held: Held) -> BeamRoute:
        """A steel beam that is drawn through a girder or a column is really cut there, and pinned to it."""
        beam, rigid = held.beam, self.settings.steel.joints == "rigid"
        through = [
            rest.at
            for rest in (held.rests if beam.material == "steel" else ())
            if (support := self.frame.get(rest.target))
            and support.solid.top > beam.soffit_at(rest.at) + beam.depth / 2
            and not (rigid and rest.kind == "column")
        ]
        return BeamRoute(beam, held.rests, held.beds, through)

    def _seat_braces(self, carriers: Sequence[Member]) -> None:
        braces, sturdy = self.structure.braces, [m for m in carriers if not isinstance(m, Wall) or m.bearing]
        for brace, near in zip(braces, near_each(braces, sturdy, REACH, REACH), strict=True):
            if brace.steel and (route := brace_route(brace.steel, [sturdy[j] for j in near], self.ground)):
                self.routes[brace.id] = route

    def _promote(self, wall: Member) -> None:
        if isinstance(wall, Wall) and wall.id not in self.bearing:
            self.bearing.add(wall.id)
            self.log.add("wall_promoted", wall.guids)

    def _beam_touches(self) -> list[list[Touch]]:
        structure, gap = self.structure, self.gap
        below = [*structure.footings, *structure.columns]
        low = may_be_founded(structure.columns, structure.footings, self.ground, gap)
        founded = {
            column.id
            for column, near in zip(low, near_each(low, below, gap, 0.5), strict=True)
            if (seat := column_seat(column, [below[j] for j in near], (), self.ground, gap)) is not None
            and not isinstance(seat, Column)
        }
        uprights = [*below, *structure.walls]
        nearby = zip(structure.beams, near_each(structure.beams, uprights, gap, gap), strict=True)
        found = [find_touches(beam, _beside(beam, [uprights[j] for j in near]), founded, gap) for beam, near in nearby]
        return clear_of_openings(structure.beams, found, gap)

    def _settled_beams(self, touches: Sequence[Sequence[Touch]]) -> tuple[list[Held], list[Meeting]]:
        pairs = zip(self.structure.beams, touches, strict=True)
        beams = [Held(beam, *rests_and_beds(beam, found, self.bearing)) for beam, found in pairs]
        ties = settle(beams, self.gap)
        for held in beams:
            beam = held.beam
            if not held.stands and self.ground.is_at(beam.at(beam.length / 2), beam.top - 0.3):
                held.rests, held.beds, held.settled = [], [Bed(0.0, beam.length, GROUND)], True
        return beams, ties

    def _beams_on_walls(self, touches: Sequence[Sequence[Touch]]) -> tuple[list[Held], list[Meeting]]:
        """Beams that nothing else lets stand are carried by the walls that they touch, the solid ones first."""
        beams, ties = self._settled_beams(touches)
        for solid_only in (True, False):
            known = len(self.bearing)
            for held, found in zip(beams, touches, strict=True):
                for member, start, end in () if held.stands else found:
                    needed = not held.is_supported_at(start) or not held.is_supported_at(end)
                    if isinstance(member, Wall) and needed and can_be_promoted(member, solid_only):
                        self._promote(member)
            if len(self.bearing) > known:
                self._promote_walls_below()
                beams, ties = self._settled_beams(touches)
        return beams, ties

    def _promote_walls_below(self) -> None:
        """A wall found to carry a floor goes on down through the solid wall that it lines up with."""
        walls = self.structure.walls
        pairs = [(walls[i], walls[j]) for i, j in near_pairs(walls, walls, 0.0, 0.5) if not walls[i].bearing]
        for upper, lower in sorted(pairs, key=lambda pair: -pair[0].bottom):
            stacked = upper.id in self.bearing and lower.top <= upper.bottom + 0.1 and can_be_promoted(lower, True)
            if stacked and upper.footprint.intersection(lower.footprint).area > 0.5 * lower.footprint.area:
                self._promote(lower)

    def _under_low_joists(self, plate: Slab, candidates: Sequence[Candidate]) -> list[Candidate]:
        """Joists are laid over a void, however shallow. They bear on its walls and beams, and not on posts in them."""
        if not has_joists(plate) or plate.choices.on_ground or not self.ground.is_low(plate.bottom):
            return []
        lines = [candidate for candidate in candidates if not isinstance(candidate.member, Column)]
        return lines if len(lines) > 1 else []

    def _ground_under(self, plate: Slab, candidates: Sequence[Candidate]) -> Ground | None:
        """The ground that a plate rests on wherever it has no basement under it. None for a suspended floor."""
        if plate.choices.on_ground is not None or not self.ground.is_low(plate.bottom):
            return self.ground if plate.choices.on_ground else None
        if plate.traits & {"ground", "raft"}:
            return self.ground
        # Framed over a storey's height of void, it is a floor there, though no basement slab is drawn.
        uprights = [
            c for c in candidates if not isinstance(c.member, Beam) and self.ground.is_at(c.axis.centre, plate.bottom)
        ]
        deep = [c for c in uprights if plate.bottom - c.member.bottom >= LOWEST_BASEMENT + 0.4]
        void = shapely.multipoints([end for c in deep for end in c.axis[:2]]).convex_hull if deep else None
        if void is None or 2 * len(deep) < len(uprights) or void.area < 2.0:
            return self.ground
        self.log.add("slab_over_void", plate.guids)
        return self.ground.with_void(void)

    def _support(self, plate: Slab, candidates: list[Candidate]) -> _Supported:
        """Promotes the walls that it needs."""
        if lines := self._under_low_joists(plate, candidates):
            candidates, ground = lines, None
        else:
            ground = self._ground_under(plate, candidates)
        # Only the part of a plate that is off the ground needs walls to carry it.
        suspended = replace(plate, footprint=ground.over_basements(plate)) if ground else plate
        if ground and (plate.choices.on_ground or suspended.footprint.area <= 0.01):
            candidates = []
        chosen = choose_supports(suspended, candidates, self.bearing, self.gap)
        for candidate in chosen:
            self._promote(candidate.member)
        spare = [c for c in candidates if isinstance(c.member, Wall) and c.clearance <= self.gap and c not in chosen]
        return _Supported(chosen, spare, ground)

    def _plate_supports(self, beams: Sequence[Beam]) -> list[tuple[list[Candidate], Ground | None]]:
        plates, gap, known = self.structure.plates, self.gap, len(self.bearing)
        members: list[Beam | Wall | Column] = [*beams, *self.structure.walls, *self.structure.columns]
        found = [
            self._support(plate, candidates_under(plate, _beside(plate, [members[j] for j in near]), gap))
            for plate, near in zip(plates, near_each(plates, members, gap, gap + WIDE_GAP), strict=True)
        ]
        if len(self.bearing) > known:
            self._promote_walls_below()
        result = []
        for plate, (chosen, spare, ground) in zip(plates, found, strict=True):
            # A wall that came to bear for another floor carries this one too.
            chosen += [candidate for candidate in spare if candidate.member.id in self.bearing]
            for candidate in chosen:
                if max(candidate.clearance, candidate.member.footprint.distance(plate.footprint)) > 0.005:
                    self.log.add("gap_bridged", candidate.member.guids)
            result.append((chosen, ground))
        return result

    def _panels(self, supports: Sequence[tuple[Sequence[Candidate], Ground | None]]) -> list[Panel]:
        parts = {e.guid: e.solid.footprint for e in self.structure.elements if e.role == "slab" and e.solid}
        panels = []
        walls = list(
            {c.member.id: c.member for chosen, _ in supports for c in chosen if isinstance(c.member, Wall)}.values()
        )
        openings = without_lintels(walls, self.structure.beams)
        for wall in (wall for wall in walls if openings[wall.id]):
            self.log.add("wide_opening", wall.guids, member=wall.id)
        plates, lines = self.structure.plates, [as_supports(chosen, openings) for chosen, _ in supports]
        for plate, own, floor, (_, ground) in zip(plates, lines, floors_around(plates, lines), supports, strict=True):
            if own:
                panels += cut_plate(plate, own, floor, parts, ground, self.gap, self.settings)
            else:
                mostly = ground is not None and ground.is_at(
                    first_point(plate.footprint.point_on_surface()), plate.bottom
                )
                panels += whole_panels(plate, parts, bool(plate.choices.on_ground) or mostly)
        panels = numbered(panels, self.building.storeys)
        self.routes |= {panel.id: panel.route for panel in panels if panel.route}
        return panels

    def _under(self, uprights: Sequence[Member], carriers: Sequence[Member]) -> list[list[Member]]:
        footings = self.structure.footings
        close = near_each(uprights, carriers[len(footings) :], self.gap, 0.9)
        deep = near_each(uprights, footings, self.gap, DEEPEST_FOOTING)
        return [
            [footings[j] for j in far]
            + [m for j in near if (m := carriers[len(footings) + j]).bottom <= upright.bottom + 0.05]
            for upright, near, far in zip(uprights, close, deep, strict=True)
        ]

    def _seat_uprights(self, walls: Sequence[Wall], carriers: Sequence[Member]) -> None:
        columns = self.structure.columns
        for column, near in zip(columns, self._under(columns, carriers), strict=True):
            if seat := column_seat(column, near, self.bearing, self.ground, self.gap):
                self.routes[column.id] = PointRoute(seat if isinstance(seat, str) else seat.id, column.foot)
        for wall, near in zip(walls, self._under(walls, carriers), strict=True):
            # With no foundations drawn, a bearing wall gets its own strip, and does not hang on a tie beam.
            if wall.bearing and not self.structure.footings and self.ground.is_at(wall.legs[0].centre, wall.bottom):
                near = [member for member in near if member.kind not in ("beam", "column")]
            sturdy = [member for member in near if not (wall.bearing and is_lining(member))]
            seats = wall_seats(wall, sturdy, self.bearing, self.ground, self.gap)
            if not any(seats) and len(sturdy) < len(near):
                seats = wall_seats(wall, near, self.bearing, self.ground, self.gap)
            if any(seats):
                self.routes[wall.id] = WallRoute(wall, seats)
                if sum(map(bool, seats)) < len(seats) / 2:
                    self.log.add("wall_spans", wall.guids)

    def _seat_footings_and_stairs(self, carriers: Sequence[Member]) -> None:
        footings, stairs, gap = self.structure.footings, self.structure.stairs, self.gap
        highest = max((footing.bottom for footing in footings), default=-math.inf)
        low = [member for member in carriers if member.bottom < highest - 0.5]
        for footing, near in zip(footings, near_each(footings, low, 0.0, 50.0), strict=True):
            under = [member for j in near if (member := low[j]).bottom < footing.bottom - 0.5]
            piles = [m for m in under if "pile" in m.traits and m.kind == "footing" and "pile" not in footing.traits]
            if found := [s for pile in piles for s in contacts(footing.solid, footing.footprint, pile, 0.0, WIDE_GAP)]:
                self.routes[footing.id] = contact_route(footing.footprint, found)
            elif self.ground.is_low(footing.bottom) or not any(m.kind != "footing" for m in under):
                self.routes[footing.id] = GroundRoute(first_point(footing.footprint.centroid))
        for stair, near in zip(stairs, near_each(stairs, carriers, gap, WIDE_GAP), strict=True):
            if found := stair_contacts(stair, [carriers[j] for j in near], self.bearing, self.ground, gap):
                self.routes[stair.id] = contact_route(stair.footprint, found)

    def _hang_the_rest(self, members: Sequence[Member]) -> None:
        """A member with nothing under it is hung from what it touches, if that stands without it."""
        loose = [member for member in members if member.id not in self.routes]
        nearby = dict(zip(loose, near_each(loose, members, self.gap, WIDE_GAP), strict=True))
        while loose:
            above = turned_round({name: route.targets for name, route in self.routes.items()})
            grounded, still_loose = reached(above, [GROUND]), []
            for member in loose:
                carried = reached(above, [member.id])
                touched = [m for j in nearby[member] if (m := members[j]).id in grounded and m.id not in carried]
                sturdy = [m for m in touched if not isinstance(m, Wall) or m.bearing]
                for carriers in (sturdy, [m for m in touched if m.choices.bearing is not False]):
                    found = [
                        s for m in carriers for s in contacts(member.solid, member.footprint, m, self.gap, WIDE_GAP)
                    ]
                    if found:
                        self.routes[member.id] = contact_route(member.footprint, found)
                        for support in found:
                            above.setdefault(support.target, []).append(member.id)
                        self.hung.add(member.id)
                        self.log.add("hung", member.guids, member.kind)
                        break
                else:
                    still_loose.append(member)
            loose = still_loose if len(still_loose) < len(loose) else []


def _beside(member: Member, near: Sequence[AnyMember]) -> list[AnyMember]:
    """Those that are on its own side of any joint. A floor that the composite option laid rests on no masonry."""
    if not (relaid := "redesigned" in member.traits) and not member.sides:
        return list(near)
    return [
        other
        for other in near
        if not are_parted(member.sides, other.sides)
        and not (relaid and isinstance(other, Wall) and other.material != "concrete")
    ]


def _connected(crossings: Sequence[Crossing]) -> list[list[Crossing]]:
    last: dict[str, int] = {}
    links = [(i, last.setdefault(name, i)) for i, c in enumerate(crossings) for name in (c.first, c.second)]
    return [[crossings[i] for i in group] for group in clusters(len(crossings), links)]


def build_network(building: Building, structure: Structure, settings: Settings, log: FindingLog) -> Network:
    return _Builder(building, structure, settings, log).build()
