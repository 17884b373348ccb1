"""Boxes, posts, stairs and piers as members, and their load path."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from design.container import parts
from design.container.parts import Deck, Flight, Module, Part, Piece, Post, Rail, Shell, SteelStair, corrugated, placed
from design.container.routes import AcrossRoute, RailRoute, SharedRoute
from design.container.stacking import Stacking, Upright, stack
from design.loadpath.floor_loads import FloorLoad
from design.loadpath.ground import Ground
from design.loadpath.loads import GROUND, PointRoute, Route
from design.loadpath.network import Network
from design.loadpath.path import LoadPath, surface_load
from design.loadpath.takedown import take_down
from design.loads.cases import Cases, ImposedCase
from design.model.boxes import FLOOR_ZONE, ROOF_ZONE
from design.model.building import FOUNDATIONS, Building, Trait
from design.model.members import Column, Member
from design.model.plan import Array, Strip
from design.model.settings import Settings
from design.model.steel import STEEL_KN_M3

SIDES = 0, 2
_POST_SIDE, _LOWEST_PIER, _LEAST_SHELL = 0.16, 0.3, 0.1
_PROPOSED: frozenset[Trait] = frozenset({"proposed"})


class Assembly:
    """Ids are `K` for a box, then `S`, `B`, `C` and `E` as in any building, and `P` for a pier."""

    def __init__(
        self,
        building: Building,
        modules: Sequence[Module],
        flights: Sequence[Flight],
        settings: Settings,
        concrete: float,
    ) -> None:
        self.building, self.modules, self.flights, self.given = building, modules, flights, settings.container
        self.stacking: Stacking = stack(modules, flights, self.given.open_span_m)
        uses = [ImposedCase(load.use, m.storey) for m in modules for load in (m.floor, m.roof)]
        uses += [ImposedCase(flight.load.use, flight.storey) for flight in flights]
        self.cases = Cases(uses, settings.loads.degression, settings.design.code)
        self._suffix = {storey.name: f".{i}" for i, storey in enumerate(building.storeys)}
        self._counts: dict[tuple[str, str], int] = {}
        self.members: dict[str, Member] = {}
        self.routes: dict[str, Route] = {}
        self.own: dict[str, Array] = {}
        self.floors: dict[str, FloorLoad] = {}
        self.pier_of = {post: f"P{i:02}" for i, (_, posts) in enumerate(self.stacking.piers, 1) for post in posts}
        self.posts = self._post_ids()
        self.shells, self.decks, self.rails = list[str](), list[tuple[str, str]](), dict[tuple[int, int], list[str]]()
        for index, module in enumerate(modules):
            self._box(index, module)
        self.stairs = [self._stair(flight, legs) for flight, legs in zip(flights, self.stacking.legs, strict=True)]
        for post in self.stacking.uprights:
            self._post(post)
        for plan, posts in self.stacking.piers:
            self._pier(plan, posts, concrete)

    def _next(self, letter: str, storey: str) -> str:
        self._counts[letter, storey] = number = self._counts.get((letter, storey), 0) + 1
        return f"{letter}{number:02}{self._suffix[storey]}"

    def _post_ids(self) -> dict[Upright, str]:
        """A post takes the number of the one that it stands on."""
        ids: dict[Upright, str] = {}
        numbers: dict[Upright, int] = {}
        taken = set[str]()
        for post in sorted(self.stacking.uprights, key=lambda p: (round(p.bottom, 1), p.corner is None, p.owner)):
            suffix, fresh = self._suffix[self.modules[post.owner].storey], max(numbers.values(), default=0) + 1
            numbers[post] = numbers.get(post.seat, fresh) if post.seat else fresh
            if f"C{numbers[post]:02}{suffix}" in taken:
                numbers[post] = fresh
            ids[post] = f"C{numbers[post]:02}{suffix}"
            taken.add(ids[post])
        return ids

    def _put(self, member: Member, route: Route, more: Array | float = 0.0) -> None:
        self.members[member.id], self.routes[member.id] = member, route
        self.own[member.id] = self.cases.vector(member.weight_kN) + more

    def _of(self, index: int) -> dict[str, Any]:
        box = self.modules[index].box
        return {
            "guids": box.guids,
            "storey": self.modules[index].storey,
            "traits": frozenset() if box.guids else _PROPOSED,
        }

    def _weights(self, module: Module) -> dict[str, float]:
        """Of each part as it is bought. The walls are what is left of the tare, less what is cut away."""
        box, given = module.box, self.given
        cross = given.cross_member.profile.area * STEEL_KN_M3 * 1000 / given.cross_spacing_mm
        found = {
            "floor": (parts.PLYWOOD + cross) * box.area,
            "roof": corrugated(given.roof, given).weight_kN_m2 * box.area,
        }
        found |= {key: getattr(given, key).profile.kg_m * box.plan.length / 100 for key in ("bottom_rail", "top_rail")}
        tare, posts = given.type_of(box.type).tare_kg / 100, 4 * given.post.profile.kg_m * box.height / 100
        walls = tare - posts - sum(found.values()) - found["bottom_rail"] - found["top_rail"]
        cut = corrugated(given.wall, given).weight_kN_m2 * sum(cut.area for face in module.faces for cut in face.cuts)
        return found | {"shell": max(walls - cut, _LEAST_SHELL * tare)}

    def _rails(self, index: int, shell: str, weights: Mapping[str, float]) -> None:
        box = self.modules[index].box
        for side in SIDES:
            line, self.rails[index, side] = box.lines()[side], []
            route = RailRoute(line, [(self.posts[post], post.at) for post in self.stacking.sides[index, side]])
            for key, z in (("bottom_rail", box.bottom), ("top_rail", box.top - self.given.top_rail.h_mm / 1000)):
                profile, name = getattr(self.given, key).profile, self._next("B", self.modules[index].storey)
                plan = Strip(line.at(0, profile.b / 2), line.at(line.length, profile.b / 2), profile.b).outline()
                fields = self._of(index) | placed(plan, z, z + profile.h, weights[key])
                words = f"{key.replace('_', ' ').capitalize()} of {shell}"
                self._put(Rail(id=name, name=words, label=profile.name, **fields), route)
                self.rails[index, side].append(name)

    def _decks(self, index: int, shell: str, weights: Mapping[str, float]) -> None:
        module, given, names = self.modules[index], self.given, []
        box, cross = module.box, f"{given.cross_member.profile.name} at {given.cross_spacing_mm:g}"
        rows = (
            ("floor", cross, box.bottom, FLOOR_ZONE, module.floor, (1.0,), parts.PARTITION * module.partitions_m2),
            (
                "roof",
                f"sheet {given.roof.t_mm:g}",
                box.top - ROOF_ZONE,
                ROOF_ZONE,
                module.roof,
                module.exposed,
                parts.CEILING * box.area,
            ),
        )
        for end, (key, label, z, depth, load, spread, dead) in enumerate(rows):
            name, fields = (
                self._next("S", module.storey),
                self._of(index) | placed(box.plan.outline(), z, z + depth, weights[key]),
            )
            route = AcrossRoute(box.plan, [self.rails[index, side][end] for side in SIDES], spread)
            more = surface_load(load, module.storey, self.cases) + self.cases.vector(walls=dead + module.others_kN[end])
            self._put(Deck(id=name, name=f"{key.capitalize()} of {shell}", label=label, **fields), route, more)
            self.floors |= {name: load} if load.area else {}
            names.append(name)
        self.decks.append((names[0], names[1]))

    def _box(self, index: int, module: Module) -> None:
        """Its sides hang on the bottom rails, and its ends on the corner posts."""
        box, weights, name = module.box, self._weights(module), self._next("K", module.storey)
        self._rails(index, name, weights)
        self._decks(index, name, weights)
        sheets, corners = [face.sheet_m2(box.inside) for face in module.faces], self.stacking.corners[index]
        linings = [
            parts.LINING * m2 + parts.CLADDING * face.outer_m2 for m2, face in zip(sheets, module.faces, strict=True)
        ]
        heft = np.add(linings, weights["shell"] * np.add(sheets, 1.0) / (sum(sheets) + 4)).tolist()
        shares = [(self.rails[index, i][0], *box.lines()[i][:2], heft[i]) for i in SIDES]
        shares += [(self.posts[p], p.at, p.at, heft[i] / 2) for i in (1, 3) for p in (corners[i], corners[(i + 1) % 4])]
        fields = self._of(index) | placed(box.plan.outline(), box.bottom, box.top, weights["shell"])
        shell = Shell(id=name, name=box.name or f"Container {box.type}", label=box.type, **fields)
        self._put(shell, SharedRoute(shares), self.cases.vector(walls=sum(linings)))
        self.shells.append(name)

    def _stair(self, flight: Flight, legs: Sequence[Upright]) -> str:
        name, fields = self._next("E", flight.storey), placed(flight.plan.outline(), flight.bottom, flight.top, 0.0)
        stair = SteelStair(
            id=name, guids=(), name="Steel stair", label="", storey=flight.storey, traits=_PROPOSED, **fields
        )
        route = SharedRoute([(self.posts[leg], leg.at, leg.at, 1.0) for leg in legs])
        self._put(stair, route, surface_load(flight.load, flight.storey, self.cases))
        self.floors[name] = flight.load
        return name

    def _post(self, post: Upright) -> None:
        plan, profile = shapely.Point(post.at).buffer(_POST_SIDE / 2, cap_style="square"), self.given.post.profile
        weight = profile.kg_m * (post.top - post.bottom) / 100 * (post.corner is not None)
        fields = self._of(post.owner) | placed(plan, post.bottom, post.top, weight)
        if post.corner is None:
            fields |= {"guids": (), "traits": _PROPOSED, "name": f"Added post for {post.why}", "label": ""}
        else:
            fields |= {"name": f"Corner post of {self.shells[post.owner]}", "label": profile.name}
        seat = self.posts[post.seat] if post.seat else self.pier_of[post]
        self._put(Post(id=self.posts[post], **fields), PointRoute(seat, post.at))

    def _pier(self, plan: Strip, posts: Sequence[Upright], concrete: float) -> None:
        top = min(post.bottom for post in posts)
        bottom = min(self.building.ground_level, top - _LOWEST_PIER)
        volume = plan.length * plan.width * (top - bottom)
        fields: dict[str, Any] = placed(plan.outline(), bottom, top, volume * concrete) | {
            "material": "concrete",
            "volume_m3": volume,
        }
        fields |= {"guids": (), "name": "Pier", "storey": FOUNDATIONS, "traits": _PROPOSED}
        pier = Column(
            id=self.pier_of[posts[0]], section=plan, shape="rectangle", foot=plan.centre, head=plan.centre, **fields
        )
        self._put(pier, PointRoute(GROUND, plan.centre))

    def widen(self, piers: Sequence[str], more: float) -> None:
        for plan, posts in self.stacking.piers:
            if isinstance(pier := self.members[self.pier_of[posts[0]]], Column) and pier.id in piers:
                wider = plan.resized(pier.section.length + more, pier.section.width + more)
                self._pier(wider, posts, pier.unit_weight)

    def roof_shares(self, index: int) -> Iterator[tuple[Upright, float]]:
        """Of a load on the open part of a box's roof, on each post."""
        unit = self.cases.vector(finishes=1.0)
        for side, loads in zip(SIDES, self.routes[self.decks[index][1]].carry(unit, ()).values(), strict=True):
            on_posts = self.routes[self.rails[index, side][1]].shed(loads).values()
            yield from zip(self.stacking.sides[index, side], (float(own.total.sum()) for own in on_posts), strict=True)

    def _with_added(self, added: Mapping[str, Sequence[Piece]]) -> Iterator[Member]:
        for name, member in self.members.items():
            if isinstance(member, Part) and (pieces := tuple(added.get(name, ()))):
                weight = member.weight_kN + parts.weight_kN(pieces)
                member = replace(member, added=pieces, weight_kN=weight, volume_m3=weight / STEEL_KN_M3)
            yield member

    def path(self, added: Mapping[str, Sequence[Piece]]) -> LoadPath:
        """With this steel added to its members."""
        members = {member.id: member for member in self._with_added(added)}
        own = {name: load + self.cases.vector(parts.weight_kN(added.get(name, ()))) for name, load in self.own.items()}
        network = Network(members, self.routes, (), Ground(self.building.ground_level, ()), frozenset())
        flows, nothing = take_down(network, own, {}), self.cases.vector()
        applied = sum(own.values(), nothing)
        return LoadPath(self.building.elements, network, self.cases, self.floors, own, flows, applied, nothing, {})
