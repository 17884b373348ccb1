"""The whole building under wind and earthquake, at its members' present sizes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from design.analysis.frame import Solver
from design.codes.editions import concrete_code, seismic_code, wind_code
from design.lateral.blocks import Action, Block, floor_groups, floor_rows, what_holds
from design.lateral.cores import CoreStorey, find_cores
from design.lateral.earthquake import Earthquake, shake
from design.lateral.effects import Collector, Loaded, effects_of, overstrength
from design.lateral.gravity import GravityReaction, gravity_reactions
from design.lateral.masses import Lumps, Masses, gather
from design.lateral.stability import Criteria, Response, respond, seat_of, standing
from design.lateral.stiffness import build_skeleton, frame_of
from design.lateral.wind import Blowing, blow
from design.loadpath.ground import LOWEST_BASEMENT
from design.loadpath.path import LoadPath
from design.loads.cases import GAMMA_G, GAMMA_Q
from design.loads.earth import friction_deg
from design.model.check import Check
from design.model.settings import Settings
from design.model.sway import Combination, Situation, Sway

# Under its own weight acting sideways, a floor that moves this far has a period of some 20 s.
_MECHANISM_M = 100.0
_BOXED = 0.5
_WIND_DRIFT, _OUT_OF_PLUMB = 1 / 300, 1 / 200
_WIND_MASS_SHARE = 0.2
_FRAME_RESISTS = 0.5  # with walls taking less of the shear, columns must outlast their beams


@dataclass(frozen=True, eq=False)
class BlockResult:
    """`quake` and `gale` have a response for x and one for y, or none. `standing` is by action and axis."""

    block: Block
    earthquake: Earthquake | None
    wind: tuple[Blowing, ...]
    quake: tuple[Response, ...]
    gale: tuple[Response, ...]
    cases: tuple[Loaded, ...]
    path: LoadPath
    lean: tuple[Response, ...] = ()  # to the sway imperfection of steel columns
    standing: Mapping[tuple[str, int], tuple[Check, Check]] = field(default_factory=dict)

    @property
    def responses(self) -> tuple[Response, ...]:
        return *self.quake, *self.gale, *self.lean

    @cached_property
    def cores(self) -> tuple[tuple[CoreStorey, ...], ...]:
        actions = [way.action for way in (self.earthquake.ways if self.earthquake else ())] + [
            way.action for way in self.wind
        ]
        return find_cores(self.block, actions, [case.effects for case in self.cases[: len(actions)]], self.path)

    def governs(self, way: int) -> str:
        """By the ultimate base shear."""
        wind = self.gale[way].shears[0] * self.cases[-1].situation.combinations[0].e if self.gale else -1.0
        return "earthquake" if self.quake and self.quake[way].shears[0] >= wind else "wind"

    def members_under(self, floor: int) -> list[str]:
        return list(dict.fromkeys(self.block.skeleton.parts[i].member for i in self.block.below[floor].parts))


class Mechanism(NamedTuple):
    level: float
    members: tuple[str, ...]


class Lateral(NamedTuple):
    """`props` are the members outside the frame that an upright of it stands on, each with that upright."""

    blocks: tuple[BlockResult, ...]
    mechanisms: tuple[Mechanism, ...]
    sway: Sway
    props: dict[str, str]
    cracked: float
    reactions: tuple[GravityReaction, ...] = ()

    @property
    def is_unstable(self) -> bool:
        """Whether some floor has nothing to hold it sideways."""
        return bool(self.mechanisms) or not self.blocks


class Analyst:
    """Holds what does not change with sizes. The path is one whose footings have not yet been proposed."""

    def __init__(self, path: LoadPath, settings: Settings, footing_top: float) -> None:
        self._settings, self._seismic, self._wind = settings, seismic_code(settings), wind_code(settings)
        self._skeleton = skeleton = build_skeleton(
            path, settings.model.widest_gap, footing_top, settings.steel.joints == "rigid"
        )
        self._leans = {member.id for member in path.members.values() if member.steel}
        self._lumps, self._below, self._ground = Lumps(path), what_holds(skeleton), path.network.ground
        self._usable = [i for i, floor in enumerate(skeleton.floors) if floor.plan is not None]
        self._owners = self._lumps.nearest(skeleton.floors, self._usable, self._ground.level)
        given = settings.seismic and settings.seismic.imposed_share
        own = (
            self._seismic.imposed_share(case.use) if self._seismic else _WIND_MASS_SHARE for case in path.cases.imposed
        )
        self._shares = np.array([share if given is None else given for share in own])
        usual = 0.5 if settings.seismic and settings.seismic.code == "ec8" else 1.0
        self._cracked = settings.lateral.cracked_stiffness or usual
        self._mechanisms: tuple[Mechanism, ...] = ()
        self._solver: Solver | None = None
        if self._usable:
            self._leave_out_mechanisms(path)

    def _solved(self, path: LoadPath) -> tuple[Solver, Masses]:
        skeleton = self._skeleton
        masses = gather(self._lumps, self._owners, len(skeleton.floors), path, self._shares)
        for node in (node for node in skeleton.nodes if node.floor >= 0 and masses.weights[node.floor] <= 0):
            masses.centres[node.floor] = node.at
        return Solver(
            frame_of(skeleton, masses.centres, path, concrete_code(self._settings).modulus, self._cracked)
        ), masses

    def _leave_out_mechanisms(self, path: LoadPath) -> None:
        """Their weight goes to the nearest floors that stand, so that the rest of the block is still analysed."""
        skeleton, (solver, masses) = self._skeleton, self._solved(path)
        weights, radii = (
            np.maximum(masses.weights, 1.0),
            np.sqrt(np.maximum(masses.inertias / np.maximum(masses.weights, 1.0), 1.0)),
        )
        pushes = (np.eye(3) * np.column_stack([weights, weights, weights * radii])[:, :, None]).reshape(-1, 3)
        pushes[np.repeat([floor.plan is None for floor in skeleton.floors], 3)] = 0.0
        moved = np.abs(solver.movements(pushes)[: solver.on_floors].reshape(-1, 3, 3)).max(axis=2)
        loose = [i for i in self._usable if not (moved[i] * (1, 1, radii[i])).max() < _MECHANISM_M]
        self._mechanisms = tuple(
            Mechanism(
                skeleton.floors[i].z, tuple(dict.fromkeys(skeleton.parts[j].member for j in self._below[i].parts))
            )
            for i in loose
        )
        if not (self._seismic or self._wind):  # then only the steel frame is asked to hold itself up
            self._mechanisms = tuple(m for m in self._mechanisms if any(path.members[n].steel for n in m.members))
        if loose:
            self._usable = [i for i in self._usable if i not in loose]
            self._owners = self._lumps.nearest(skeleton.floors, self._usable, self._ground.level)
            group = {floor: n for n, floors in enumerate(floor_groups(skeleton)) for floor in floors}
            was = self._lumps.nearest(skeleton.floors, [*self._usable, *loose], self._ground.level)
            self._owners[
                [group.get(a) != group.get(b) for a, b in zip(was.tolist(), self._owners.tolist(), strict=True)]
            ] = -1

    def _is_held(self, floor: int) -> bool:
        """Whether it moves with the ground: it is low, and stands on stubs or on walls along much of its edge."""
        own, below = self._skeleton.floors[floor], self._below[floor]
        walls = sum(part.plan.length for i in below.parts if (part := self._skeleton.parts[i]).kind == "pier")
        boxed = own.plan is not None and walls >= _BOXED * own.plan.convex_hull.length
        return self._ground.is_low(own.z) and (boxed or own.z - below.z < LOWEST_BASEMENT or not own.stiff)

    def _blocks(self, solver: Solver, masses: Masses) -> Iterator[Block]:
        skeleton, heads = self._skeleton, solver.frame.floors[solver.frame.ends].max(axis=1)
        for group in floor_groups(skeleton):
            massive = sorted((i for i in group if masses.weights[i] > 1e-6), key=lambda i: skeleton.floors[i].z)
            held = max((skeleton.floors[i].z for i in massive if self._is_held(i)), default=-math.inf)
            if free := [i for i in massive if skeleton.floors[i].z > held and not self._is_held(i)]:
                loads = np.zeros((solver.on_floors, 3 * len(free)))
                loads[floor_rows(free), np.arange(3 * len(free))] = 1.0
                below, own = [self._below[i] for i in free], Masses(*(values[free] for values in masses))
                base, weight = min(below[0].z, skeleton.floors[free[0]].z - 0.5), float(masses.permanent[massive].sum())
                parts = np.flatnonzero(np.isin(heads, group))
                yield Block(skeleton, solver, np.array(free), below, parts, own, solver.movements(loads), base, weight)

    def _shaken(self, block: Block, path: LoadPath) -> tuple[Earthquake | None, list[Response], list[Loaded]]:
        if not (code := self._seismic) or not self._settings.seismic:
            return None, [], []
        quake, limits, masses = shake(block, code, self._settings.seismic, path), code.limits, block.masses
        magnify = code.displacement_factor(quake.factors)
        rule = Criteria(
            "earthquake",
            code.detailing.name,
            magnify,
            limits.drift,
            limits.drift_clause,
            masses.weights,
            limits.overturning,
            limits.sliding,
        )
        responses = [respond(block, way, s.action, rule) for way, s in enumerate(quake.ways)]
        own = [effects_of(block, s.action, r.amplifiers) for s, r in zip(quake.ways, responses, strict=True)]
        imposed = np.sum(list(path.own.values()), axis=0)[-len(self._shares) :] if len(self._shares) else np.zeros(0)
        combinations = code.combinations(round(float(self._shares @ imposed / max(imposed.sum(), 1e-9)), 2))
        factors = (
            code.column_factor(quake.traits),
            limits.on_footings,
            max(magnify, limits.on_footings) if limits.on_footings > 1 else 1.0,
        )
        cases = [
            Loaded(
                Situation(f"earthquake along {'xy'[way]}", True, combinations),
                both := own[way].plus(own[1 - way], limits.across),
                *factors,
                overstrength(block, both, quake.factors.R, path) if self._leans else 1.0,
            )
            for way in (0, 1)
        ]
        return quake, responses, cases

    def _blown(self, block: Block) -> tuple[Sequence[Blowing], list[Response], list[Loaded]]:
        if not (code := self._wind):
            return (), [], []
        tops = np.array(
            [self._lumps.z[self._owners == i].max(initial=z) for i, z in zip(block.floors, block.levels, strict=True)]
        )
        ways, responses, cases = blow(block, code, tops, self._ground.level), [], []
        gravity, roof = 1.35 * block.masses.permanent + block.masses.imposed, shapely.union_all(block.plans).area
        for way, (action, gust, *_) in enumerate(ways):
            upset = gust.extreme / 0.9
            rule = Criteria(
                "wind",
                code.name,
                1.0,
                _WIND_DRIFT,
                "Usual practice",
                gravity,
                round(upset, 2),
                round(upset, 2),
                upset * gust.uplift * roof,
            )
            responses.append(respond(block, way, action, rule))
            situation = Situation(f"wind along {'xy'[way]}", False, code.combinations)
            cases.append(Loaded(situation, effects_of(block, action, responses[-1].amplifiers)))
        return ways, responses, cases

    def _leaning(self, block: Block, winds: Sequence[Loaded]) -> tuple[list[Response], list[Loaded]]:
        """Steel columns stand out of plumb. That is added to the wind, or is a situation of its own."""
        if not self._leans:
            return [], list(winds)
        gravity, responses, cases = GAMMA_G * block.masses.permanent + GAMMA_Q * block.masses.imposed, [], []
        rule = Criteria(
            "sway imperfection", "EN 1993-1-1 5.2, 5.3.2", 1.0, _WIND_DRIFT, "Usual practice", gravity, 1, 1
        )
        in_steel = [any(block.skeleton.parts[i].member in self._leans for i in own.parts) for own in block.below]
        for way in (0, 1):
            forces = _OUT_OF_PLUMB * rule.gravity
            action = Action.static(block.along(forces, way), block.along(0.05 * forces * block.sizes[:, 1 - way], 2))
            response = respond(block, way, action, rule)
            checks = [own * steel for own, steel in zip(response.storey_checks, in_steel, strict=True)]
            responses.append(response._replace(storey_checks=checks))
            effects = effects_of(block, action, responses[-1].amplifiers)
            if winds:
                share = 1 / min(combination.e for combination in winds[way].situation.combinations)
                cases.append(winds[way]._replace(effects=winds[way].effects.plus(effects, share)))
            else:
                combinations = Combination(GAMMA_G, GAMMA_Q, 1.0), Combination(1.0, 0.0, 1 / GAMMA_G)
                cases.append(Loaded(Situation(f"{rule.name} along {'xy'[way]}", False, combinations), effects))
        return responses, cases

    def analyse(self, path: LoadPath) -> Lateral:
        collector, results = Collector(path), []
        if self._usable:
            self._solver, masses = self._solved(path)
            for block in self._blocks(self._solver, masses):
                (quake, shaken, first), (wind, blown, second) = self._shaken(block, path), self._blown(block)
                lean, second = self._leaning(block, second)
                collector.behaviour = max(collector.behaviour, quake.factors.R if quake else 0.0)
                results.append(
                    result := BlockResult(
                        block, quake, tuple(wind), tuple(shaken), tuple(blown), (*first, *second), path, tuple(lean)
                    )
                )
                collector.add(block, result.cases)
                collector.gust = max([collector.gust, *(way.gust.peak for way in wind)])
                if quake and block.walls_shares[0].min() < _FRAME_RESISTS:
                    collector.framed.update(
                        name for floor in range(len(block.floors)) for name in result.members_under(floor)
                    )
        results.sort(key=lambda result: -round(float(result.block.masses.weights.sum())))
        return Lateral(tuple(results), self._mechanisms, collector.sway(), self._skeleton.props, self._cracked)

    def completed(self, lateral: Lateral, analysed: LoadPath, founded: LoadPath) -> Lateral:
        """The last analysis, with its gravity reactions and with each block on its foundations."""
        blocks, friction = [], friction_deg(self._settings.soil)
        for result in lateral.blocks:
            seat, responses = seat_of(result.block, founded), result.responses
            checks = {(r.rule.name, r.way): standing(result.block, r, seat, friction) for r in responses}
            blocks.append(replace(result, standing=checks))
        reported = self._seismic or self._wind
        reactions = gravity_reactions(self._skeleton, self._solver, analysed) if self._solver and reported else ()
        return lateral._replace(blocks=tuple(blocks), reactions=reactions)
