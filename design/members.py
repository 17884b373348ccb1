"""A verdict for every member. A design is kept until the member, or something that it depends on, changes."""

from collections.abc import Callable, Container, Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, TypeVar

from design.codes.editions import seismic_code
from design.codes.interface import ConcreteCode
from design.composite.columns import PEDESTAL, pinned_reactions
from design.composite.steelwork import Steelwork, is_steelwork, with_coatings, within_scope
from design.concrete.beams import design_beam
from design.concrete.buckling import Restraints
from design.concrete.columns import design_column
from design.concrete.context import Context
from design.concrete.continuity import Continuity, restored_loads
from design.concrete.floors import FloorDesign, Layout, obstacle
from design.concrete.stair_mesh import stair_mesh
from design.concrete.stairs import StairDesign, blondel
from design.foundations import scheme
from design.foundations.ground_slabs import design_ground_slab, raft_under
from design.foundations.proposals import THINNEST
from design.lateral.analysis import Analyst, Lateral
from design.loadpath.beam_route import BeamRoute
from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.review import doubts, is_fixed_cantilever
from design.lots import in_lots
from design.model.check import Lean, MemberDesign
from design.model.cores import shared_out
from design.model.members import Beam, Column, Footing, Member, Stair, Wall
from design.model.settings import Settings
from design.walls.methods import design_wall
from design.walls.surroundings import wall_settings

Kept = TypeVar("Kept")
Further = Callable[[Member, MemberDesign], Sequence[MemberDesign]]
_SLIGHT_KNM = 1.0
_FLAT_SLAB_ALLOWANCE = 0.15  # on the columns of one that is not analysed


class Designer:
    def __init__(self, path: LoadPath, code: ConcreteCode, settings: Settings) -> None:
        self.context = Context(
            path,
            code,
            settings,
            Continuity(path, self._excess),
            quake.detailing if (quake := seismic_code(settings)) else None,
        )
        panels = [m for m in path.members.values() if isinstance(m, Panel) and not m.on_ground and not m.deck]
        self._layout = Layout([panel for panel in panels if not obstacle(panel, panel.id in path.network.hung)])
        self._floor_of = {name: floor for floor in self._layout.floors for name in floor}
        footing_top = path.network.ground.level - settings.soil.depth_m + THINNEST
        self._restraints = Restraints(path, footing_top)
        # A frame that the composite option laid must hold itself up, whatever else acts on it.
        relaid = any(member.steel and member.is_free for member in path.members.values())
        self.analyst = Analyst(path, settings, footing_top) if settings.seismic or settings.wind or relaid else None
        self._steelwork = Steelwork(path, settings)
        self._analysed: tuple[LoadPath, Lateral] | None = None
        self._analyses = 0
        self._walls = wall_settings(path)
        self._kept: dict[Hashable, tuple[object, Any]] = {}
        self._current: dict[Hashable, Any] = {}
        self._awaited: dict[Hashable, object] = {}

    @property
    def path(self) -> LoadPath:
        return self.context.path

    def follow(self, path: LoadPath) -> None:
        """Takes up the same building at other sizes."""
        if path is not self.path:
            self.context = replace(self.context, path=path, continuity=Continuity(path, self._excess))
            self._restraints.follow(path)
            self._current = {}

    def follow_founded(self, path: LoadPath) -> None:
        """Takes up the same building on other footings, which only the members round those can feel."""
        before, current = self.path, self._current
        self.follow(path)
        under = [GROUND, *(name for name, member in before.members.items() if member.kind == "footing")]
        near = {source for name in under for source in before.received(name) if source}
        waiting = list(near)
        while waiting:
            below = before.passed[waiting.pop()].keys() - near - {GROUND}
            near |= below
            waiting += below
        near |= {source for name in near for source in before.received(name)}
        self._current |= {name: current[name] for name in path.members if name in current and name not in near}

    def analyse(self) -> Lateral | None:
        """Takes up the forces that wind and earthquake give at the present sizes. Until then the last ones stand."""
        if self.analyst and not (self._analysed and self._analysed[0] is self.path):
            self._analysed = self.path, self.analyst.analyse(self.path)
            self._analyses += 1
            self.context, self._current = replace(self.context, sway=self._analysed[1].sway), {}
        return self._analysed[1] if self._analysed else None

    def _is_stale(self, key: Hashable, inputs: Callable[[], object]) -> bool:
        """If so, its inputs are held in `_awaited` until it is made."""
        if key not in self._current and key not in self._awaited:
            now = inputs()
            if key in self._kept and self._kept[key][0] == now:
                self._current[key] = self._kept[key][1]
            else:
                self._awaited[key] = now
        return key not in self._current

    def _keep(self, key: Hashable, inputs: Callable[[], object], make: Callable[[], Kept]) -> Kept:
        if self._is_stale(key, inputs):
            now = self._awaited.pop(key)
            self._current[key] = made = make()
            self._kept[key] = now, made
        return self._current[key]

    def _state(self, name: str) -> tuple[Member, bytes]:
        return self.path.members[name], self.path.rounded_totals[name]

    def _below(self, name: str, kinds: tuple[str, ...]) -> list[Member]:
        """Its supports of these kinds, with the columns that stand on those."""
        below = [m for target in self.path.passed[name] if (m := self.path.members.get(target)) and m.kind in kinds]
        return below + [above for m in below if isinstance(m, Column) and (above := self._restraints.above(m))]

    def _edition(self, panel: Panel) -> object:
        """The same object for as long as nothing on its floor changes."""
        names = self._floor_of[panel.id]
        return self._keep(
            (names[0], "edition"), lambda: [(self._state(n), self._below(n, ("column",))) for n in names], object
        )

    def _floor(self, panel: Panel) -> FloorDesign:
        names = self._floor_of[panel.id]
        return self._keep(
            (names[0], "floor"),
            lambda: self._edition(panel),
            lambda: FloorDesign(
                [m for name in names if isinstance(m := self.path.members[name], Panel)], self._layout, self.context
            ),
        )

    def _excess(self, panel: Panel) -> dict[str, float]:
        path = self.path
        columns = {n: loads for n, loads in path.passed[panel.id].items() if isinstance(path.members.get(n), Column)}
        if panel.id not in self._floor_of:
            return {name: _FLAT_SLAB_ALLOWANCE * path.cases.ultimate(loads.total) for name, loads in columns.items()}
        restored = restored_loads(panel, path)
        if not columns and not panel.joists:
            return restored
        key = panel.id, "excess"
        return restored | self._keep(key, lambda: self._edition(panel), lambda: self._floor(panel).excess(panel))

    def leans_from(self, name: str) -> Sequence[Lean]:
        return self.design(name).leans if self.path.members[name].kind in ("slab", "stair", "beam", "column") else ()

    def leans_on(self, name: str) -> Sequence[Lean]:
        """From the floors, stairs and beams that it carries. A beam is twisted only by those that it alone holds."""

        def gather() -> list[Lean]:
            member, network, leans = self.path.members[name], self.path.network, list[Lean]()
            upright = member.kind in ("column", "wall")
            for source in self.context.standing_on(name):
                twists = source.kind == "beam" and (upright or is_fixed_cantilever(network.routes.get(source.id)))
                if (twists or source.kind in ("slab", "stair")) and source.id not in network.hung:
                    leans += [lean for lean in self.design(source.id).leans if lean.target == name]
            return [*leans, *(pinned_reactions(member, self.context) if isinstance(member, Column) else ())]

        if (key := (name, "leans")) not in self._current:
            self._current[key] = []  # members that rest on one another in a ring must not ask for ever
            self._current[key] = gather()
        return self._current[key]

    def _inputs(self, member: Member) -> object:
        name, restraints = member.id, self._restraints
        if isinstance(member, Panel) and name in self._floor_of:
            return self._edition(member)
        found: list[object] = [
            self._state(name),
            round(self.context.continuity.extra(name), 2),
            self.context.sway.on(name),
            (raft_under(member, self.path), self._analyses) if isinstance(member, Panel) else None,
            self.leans_on(name) if member.kind in ("beam", "column", "wall") else (),
        ]
        if member.steel and member.kind != "brace":
            found.append(self._steelwork.from_braces(member, self.context))
            found += [self.path.members[panel].size for panel in self._steelwork.slabs.over.get(name, ())]
        if isinstance(member, Beam):
            found += [
                self.path.network.routes.get(name),
                self._below(name, ("column",)),
                self.context.standing_on(name),
            ]
            found += [
                self._state(m.id)
                for m in self._below(
                    name,
                    ("wall",) if member.top > self.path.network.ground.level + 1 else ("wall", "column", "footing"),
                )
            ]
        elif isinstance(member, Wall) and member.bearing:
            found.append(self._below(name, ("footing",)))
        elif isinstance(member, Column):
            seat, above = restraints.seat(member), restraints.above(member)
            found += [
                seat,
                self.leans_on(seat.id) if isinstance(seat, Column) else (),
                above and (self._state(above.id), self.leans_on(above.id)),
            ]
        return found

    def _stair(self, stair: Stair) -> MemberDesign:
        bare, current = MemberDesign(remarks=blondel(stair.steps)), self.path.members[stair.id]
        assert isinstance(current, Stair)
        if stair.material != "concrete" or stair.id not in self.path.network.routes:
            return replace(bare, unchecked=f"{stair.material} stairs are not designed")
        if (shape := self._keep((stair.id, "mesh"), tuple, lambda: stair_mesh(current, self.path))) is None:
            return replace(bare, unchecked="it is too small or too open to be taken as a flight")
        plate = self._keep(
            (stair.id, "plate"), lambda: self._state(stair.id), lambda: StairDesign(current, shape, self.context)
        )
        return replace(plate.design(stair), remarks=bare.remarks)

    def trial(self, member: Member, in_full: bool = True) -> MemberDesign:
        """The design of a member at any size, with all the others as they are.

        Unless `in_full`, a slab's may give no more than its status.
        """
        under_slab = bool(self._steelwork.slabs.over.get(member.id))
        design = within_scope(member, self._by_its_method(member, in_full), self.context.settings)
        return with_coatings(member, design, under_slab, self.context.settings)

    def _by_its_method(self, member: Member, in_full: bool) -> MemberDesign:
        context, name, route = self.context, member.id, self.path.network.routes.get(member.id)
        if is_steelwork(member) and not isinstance(member, Beam):
            return self._steelwork.other(member, self.leans_on, self._restraints, context)
        if isinstance(member, Beam) and member.steel and isinstance(route, BeamRoute):
            demand = self._keep(
                (name, "demand"),
                lambda: self._inputs(route.beam),
                lambda: self._steelwork.demand(route.beam, route, context),
            )
            return self._steelwork.beam(member, demand, self.leans_on(name), context)
        if isinstance(member, Panel):
            if member.on_ground:
                return design_ground_slab(member, context)
            return (
                self._floor(member).design(member, in_full)
                if name in self._floor_of
                else MemberDesign(unchecked=obstacle(member, name in self.path.network.hung))
            )
        if isinstance(member, Column):
            return design_column(member, self.leans_on, self._restraints, context)
        if isinstance(member, Wall):
            return design_wall(member, self._walls.get(name), self.leans_on(name), context)
        if isinstance(member, Stair):
            return self._stair(member)
        if isinstance(member, Footing):
            return MemberDesign(unchecked=scheme.obstacle(member, self.path))
        if isinstance(member, Beam) and isinstance(route, BeamRoute):
            return design_beam(
                member, route if route.beam is member else route.resized(member, {}), self.leans_on(name), context
            )
        return MemberDesign(forces={"Mu_kNm": 0.0}, unchecked="it has no support below")

    def for_foundations(self) -> Context:
        steel = (m.id for m in self.path.members.values() if m.steel and isinstance(m, Column))
        found = {name: forces for name in steel if PEDESTAL[0] in (forces := self.design(name).forces)}
        return replace(self.context, pedestals={n: (f[PEDESTAL[0]], f[PEDESTAL[1]]) for n, f in found.items()})

    def prepare(
        self, kinds: Container[str], further: Further = lambda *_: (), on_ground: bool = True
    ) -> dict[str, Sequence[MemberDesign]]:
        """Designs the members of these kinds that need it, on two cores, and gives what `further` made of each.

        No member's design needs that of a slab `on_ground`, so those can be left for later.
        """
        members = [m for m in self.path.members.values() if m.kind in kinds]
        # What a slab on the ground carries is known only once the floors are.
        low = dict.fromkeys(m for m in members if isinstance(m, Panel) and m.on_ground and self.path.received(m.id))
        if "slab" not in kinds:  # like members then fall to one process, which designs them once
            members.sort(key=lambda member: member.id.partition(".")[0])
        found = self._prepared([m for m in members if m not in low], further)
        return found | self._prepared(list(low), further) if on_ground else found

    def _prepared(self, members: Sequence[Member], further: Further) -> dict[str, Sequence[MemberDesign]]:
        def work(member: Member) -> tuple[MemberDesign, dict[str, float], Sequence[MemberDesign]]:
            design = self.design(member.id)
            return design, self._excess(member) if isinstance(member, Panel) else {}, further(member, design)

        stale = [m for m in members if self._is_stale(m.id, partial(self._inputs, m))]
        lots, are_slow = in_lots(stale, self._floor_of)
        found, made = {}, chain.from_iterable(shared_out(lambda lot: list(map(work, lot)), lots, at_once=are_slow))
        for member, (design, excess, more) in zip(chain.from_iterable(lots), made, strict=True):
            found[member.id] = more
            self._keep(member.id, object, lambda made=design: made)  # type: ignore[misc]
            if isinstance(member, Panel) and member.id in self._floor_of:
                self._keep((member.id, "excess"), partial(self._edition, member), excess.copy)
        return found

    def design(self, name: str) -> MemberDesign:
        if name in self._current:
            return self._current[name]
        member = self.path.members[name]
        return self._keep(name, lambda: self._inputs(member), lambda: self.trial(member))


def with_doubts(designs: dict[str, MemberDesign], path: LoadPath) -> dict[str, MemberDesign]:
    """A member under an action that its design leaves out must not pass."""
    found = {}
    for name, design in designs.items():
        kind = path.members[name].kind
        for lean in (lean for lean in design.leans if lean.needed and lean.target in path.members):
            target = path.members[lean.target]
            taken = ("footing",) if kind == "column" else ("beam", "column", "wall", "footing")
            on_ground = isinstance(target, Panel) and target.on_ground
            if target.kind not in taken and not on_ground and lean.most_towards(lean.way) > _SLIGHT_KNM:
                found[target.id] = f"{name} overhangs it with no span behind, and that moment is not checked"
    found |= doubts(path, {name for name, design in designs.items() if design.checks})
    return {
        name: replace(design, unchecked=found[name])
        if name in found and (design.checks or name not in path.network.routes)
        else design
        for name, design in designs.items()
    }
