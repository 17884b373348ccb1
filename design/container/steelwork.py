"""The design of every steel member of a stack of boxes, under one takedown."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from design.codes import iso1496
from design.codes.editions import seismic_code
from design.composite.decks import GAMMA_C
from design.container import parts
from design.container.actions import Masses, find_actions
from design.container.assembly import SIDES, Assembly
from design.container.decks import design_floor, design_roof
from design.container.frames import Opening, opening_frame, racking_frame
from design.container.overturning import post_forces, with_other_axis
from design.container.parts import Piece, corrugated
from design.container.posts import PostDemand, design_post
from design.container.racking import MOST_THETA, Tier, rack, touching
from design.container.routes import RailRoute
from design.container.sides import Side, SideDesign, design_side
from design.container.spans import Designed, Line, Rules, rounded_up
from design.container.stacking import Upright
from design.container.stairs import design_stair
from design.loadpath.path import LoadPath
from design.loads.cases import FINISHES, GAMMA_G, IMPOSED, permanent, ultimate, variable
from design.model.check import Check, MemberDesign, worst_of_each
from design.model.settings import Settings

_OFF_THE_CASTING, _OFF_THE_TUBE = 0.02, 0.03  # where a load acts on a post, at least
_ADRIFT = Check("Lateral stability", "Statics", "a box below holds it sideways", {}, 1.0, 0.0, "", "no box is under it")


class BoxSteel:
    def __init__(self, assembly: Assembly, path: LoadPath, settings: Settings) -> None:
        self._assembly, self._path, self._settings, self._given = assembly, path, settings, settings.container
        self._rules, modules, masses = Rules.of(settings), assembly.modules, self._masses()
        self.actions = find_actions(modules, touching(modules), masses, assembly.building.ground_level, settings)
        self.tiers = rack(modules, assembly.stacking, self.actions.pushes, masses, self._given.racking_share)
        self.forces = post_forces(assembly, self.tiers, self.actions.pushes)

    def _masses(self) -> Masses:
        """Walls, posts and stairs give half of their weight to each end of the box that they belong to."""
        assembly, own, code = self._assembly, self._path.own, seismic_code(self._settings)
        loads = np.array([[own[name] for name in decks] for decks in assembly.decks])
        for (index, _), rails in assembly.rails.items():
            loads[index] += [own[name] for name in rails]
        halved = [*enumerate(assembly.shells), *((post.owner, name) for post, name in assembly.posts.items())]
        for index, name in [
            *halved,
            *zip((legs[0].owner for legs in assembly.stacking.legs), assembly.stairs, strict=True),
        ]:
            loads[index] += own[name] / 2
        stated = self._settings.seismic and self._settings.seismic.imposed_share
        shares = [code.imposed_share(case.use) if code else 0.0 for case in assembly.cases.imposed]
        dead, live = loads[..., : FINISHES + 1].sum(axis=-1), loads[..., IMPOSED:]
        return Masses(dead, live.sum(axis=-1), dead + live @ [share if stated is None else stated for share in shares])

    def _per_m2(self, index: int, end: int) -> Line:
        """On a floor or a roof, where it is heaviest."""
        module, name = self._assembly.modules[index], self._assembly.decks[index][end]
        own, area, loaded = self._path.own[name], module.box.area, (module.floor, module.roof)[end].area
        on_top = np.array([own[FINISHES], variable(own)]) / loaded if loaded else np.zeros(2)
        dead = (permanent(own) - own[FINISHES]) / area + on_top[0]
        return Line(rounded_up(dead), rounded_up(on_top[1]), rounded_up(self.actions.lift * end * bool(loaded)))

    def _decks(self, index: int) -> Iterator[tuple[str, Designed]]:
        module, given, (floor, roof) = self._assembly.modules[index], self._given, self._assembly.decks[index]
        partition, cross = parts.PARTITION * module.box.inside * bool(module.partitions_m2), given.cross_member.profile
        kind, spacing = given.type_of(module.box.type), given.cross_spacing_mm / 1000
        yield (
            floor,
            design_floor(
                kind, cross, spacing, self._per_m2(index, 0), partition, module.floor.use.wheel_kN, self._rules
            ),
        )
        exposed = module.box.plan.length * np.count_nonzero(module.exposed) / len(module.exposed)
        yield roof, design_roof(corrugated(given.roof, given), round(exposed, 1), self._per_m2(index, 1), self._rules)

    def _side(self, index: int, side: int) -> Side:
        assembly, given, loads = self._assembly, self._given, []
        box, route = assembly.modules[index].box, assembly.routes[assembly.rails[index, side][0]]
        assert isinstance(route, RailRoute)
        rails, wall = (given.bottom_rail.profile, given.top_rail.profile), self._path.passed[assembly.shells[index]]
        hung = permanent(wall[assembly.rails[index, side][0]].total) / box.plan.length
        for end, rail in enumerate(rails):
            dead, live, lift = (load * box.plan.width / 2 for load in self._per_m2(index, end))
            loads.append(Line(*map(rounded_up, (dead + rail.kg_m / 100 + hung * (not end), live, lift))))
        depth, supports = round(box.height - (rails[0].h + rails[1].h) / 2, 3), tuple(route.supports.round(2).tolist())
        return Side(
            assembly.modules[index].faces[side],
            supports,
            depth,
            rails,
            (loads[0], loads[1]),
            corrugated(given.wall, given),
        )

    def _openings(self, index: int, sides: dict[int, tuple[Side, SideDesign]]) -> Iterator[Opening]:
        module, sheet = self._assembly.modules[index], corrugated(self._given.wall, self._given)
        for number, face in enumerate(module.faces):
            side, design = sides.get(number, (None, None))
            for cut in (cut for cut in face.cuts if not cut.bare):
                shear, line = 0.0, 0.0
                if side and design and design.web:
                    shear, line = side.shear_at((cut.start + cut.end) / 2), max(load.ultimate for load in side.loads)
                plain = cut._replace(start=0.0, end=round(cut.width, 2))
                yield Opening(
                    plain,
                    round(module.box.inside, 3),
                    rounded_up(shear, 1),
                    rounded_up(line, 0.1),
                    self.actions.pressure,
                    sheet,
                )

    def _racking(self, index: int, tier: Tier) -> Iterator[Check]:
        own, resistances = [i for i, bay in enumerate(tier.bays) if bay.box == index], tier.resistances
        for push, ratios, theta in zip(self.actions.pushes, tier.ratios, tier.thetas.tolist(), strict=True):
            where = push.situation.name
            for i in (i for i in own if resistances[i]):
                limit, name = float(resistances[i]), "Racking of a wall" if tier.bays[i].sheet else "Racking of a frame"
                formula = "VEd ≤ share·test load·piers/length" if tier.bays[i].sheet else "VEd ≤ the frame's resistance"
                yield Check(
                    name, iso1496.CLAUSE, formula, {"face": tier.bays[i].face}, ratios[i] * limit, limit, "kN", where
                )
            yield Check(
                "Drift", "EN 1993-1-1 7.2.2", "δ ≤ h/200, at ultimate", {}, float(ratios[own].max()), 1.0, "", where
            )
            yield Check("Second order", "EN 1993-1-1 5.2.2", "1/αcr ≤ 0.25", {}, theta, MOST_THETA, "", where)
        yield from [_ADRIFT] * tier.adrift

    def _shell(self, index: int, tier: Tier, sides: dict[int, tuple[Side, SideDesign]]) -> Designed:
        module, rules = self._assembly.modules[index], self._rules
        box, kind = module.box, self._given.type_of(module.box.type)
        framed = [opening_frame(opening, rules) for opening in self._openings(index, sides)]
        bays = [(bay, r) for bay, r in zip(tier.bays, tier.frames.tolist(), strict=True) if r and bay.box == index]
        framed += [racking_frame(round(bay.line.length, 2), round(box.inside, 3), r, rules) for bay, r in bays]
        checks = [*self._racking(index, tier), *(check for _, design in sides.values() for check in design.web)]
        checks += [check for _, own in framed for check in own]
        for number, face in enumerate(module.faces):
            if face.outer_m2:
                area = face.length * box.inside
                checks.append(
                    iso1496.wall_pressure(self.actions.pressure, kind, bool(number % 2), area, rules.test_factor)
                )
        spanning, openings = sum(bool(design.web) for _, design in sides.values()), len(framed) - len(bays)
        method = f"side walls that span: {spanning}; framed openings: {openings}; racking frames: {len(bays)}"
        forces = {"cut_m2": sum(cut.area for face in module.faces for cut in face.cuts)}
        forces["racking_kN"] = sum(
            r for bay, r in zip(tier.bays, tier.resistances.tolist(), strict=True) if bay.box == index
        )
        pieces: tuple[Piece, ...] = tuple(piece for own, _ in framed for piece in own)
        return Designed(MemberDesign(tuple(worst_of_each(checks)), (), method, forces), pieces)

    def _post(self, post: Upright, above: list[Upright]) -> Designed:
        assembly, path, pushes = self._assembly, self._path, self.actions.pushes
        load, module = path.totals[assembly.posts[post]], assembly.modules[post.owner]
        (floors, reduced), dead = path.cases.degression(load), permanent(load)
        axial, lift = with_other_axis(self.forces.axial[post], pushes), self.forces.lift[post]
        most, least = [ultimate(dead, reduced)], [GAMMA_G * dead]
        for push, n, up in zip(pushes, axial.tolist(), lift.tolist(), strict=True):
            most += [g * dead + q * variable(load) + e * n for g, q, e in push.situation.combinations]
            least += [min(g, 1.0) * dead - e * (n + up) for g, _, e in push.situation.combinations]
        brought = [(path.cases.ultimate(path.totals[assembly.posts[other]]), other) for other in above]
        from_above = min(sum(n for n, _ in brought) + max(most) - most[0], max(most)) * bool(above)
        moment = max(most) * (_OFF_THE_TUBE if post.corner is None else _OFF_THE_CASTING)
        moment += sum(abs(n) * math.dist(other.at, post.at) for n, other in brought)
        held = False, False
        if (corner := post.corner) is not None:
            before, after = module.faces[corner - 1].piers[-1] > 0.5, module.faces[corner].piers[0] > 0.5
            held = (before, after) if corner % 2 else (after, before)
        shear = float((with_other_axis(self.forces.shear[post], pushes) * [push.factor for push in pushes]).max())
        figures = (
            *(rounded_up(n, 0.5) for n in (max(most), min(least), from_above)),
            rounded_up(moment, 0.05),
            rounded_up(shear, 0.5),
        )
        fcd = self._settings.design.fc28_MPa / GAMMA_C * (post.seat is None)
        demand = PostDemand(round(post.top - post.bottom, 3), *figures, held, fcd)  # type: ignore[call-arg,arg-type]
        own = None if corner is None else self._given.post.profile
        design, added = design_post(own, self._given.type_of(module.box.type), demand, self._rules)
        return Designed(replace(design, forces={**design.forces, "floors": floors, "Q_reduced_kN": reduced}), added)

    def designs(self) -> Iterator[tuple[str, Designed]]:
        assembly = self._assembly
        for tier in self.tiers:
            for index in tier.boxes:
                sides = {side: (own := self._side(index, side), design_side(own, self._rules)) for side in SIDES}
                yield assembly.shells[index], self._shell(index, tier, sides)
                yield from self._decks(index)
                for side, (_, design) in sides.items():
                    yield from zip(assembly.rails[index, side], design.rails, strict=True)
        above: dict[Upright | None, list[Upright]] = {}
        for post in assembly.stacking.uprights:
            above.setdefault(post.seat, []).append(post)
        yield from ((name, self._post(post, above.get(post, []))) for post, name in assembly.posts.items())
        for name, flight in zip(assembly.stairs, assembly.flights, strict=True):
            yield name, design_stair(round(flight.top - flight.bottom, 3), flight.load.use.imposed_kN_m2, self._rules)
