"""From the forces on the frame's bars to those that members are designed for."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from design.analysis.frame import BASE
from design.lateral.blocks import Action, Block
from design.lateral.skeleton import Part
from design.loadpath.loads import GROUND
from design.loadpath.path import LoadPath
from design.model.plan import XY, Array
from design.model.sway import BraceForces, ColumnForces, Foot, LintelForces, PierForces, Situation, Stretch, Sway

AXIAL, SHEAR_Y, SHEAR_Z, ABOUT_Y, ABOUT_Z, FAR_END, MIDDLE, EDGES = 0, 1, 2, 4, 5, 6, 12, 13
Key = TypeVar("Key")
Row = TypeVar("Row")
_POINTS_UNDER_PIER = np.linspace(-0.5, 0.5, 17)[1::2]


class Effects(NamedTuple):
    """Indexed [part, quantity]: the twelve end forces, a beam's moment at its middle, and a pier's four corners.

    `together` is the correlation of the two corners at its foot, then at its head.
    """

    sizes: Array
    signs: Array
    together: Array

    def plus(self, other: "Effects", share: float) -> "Effects":
        return self._replace(sizes=self.sizes + share * other.sizes)


def effects_of(block: Block, action: Action, amplifiers: Array) -> Effects:
    """`amplifiers` are by floor, for the second order of the storey under it."""
    ends = block.forces(action.columns).reshape(len(block.parts), 12, -1)
    lengths = np.array([max(block.skeleton.parts[i].plan.length, 0.01) for i in block.parts])[:, None, None]
    bent = 6 * np.stack([ends[:, ABOUT_Z], -ends[:, FAR_END + ABOUT_Z]], axis=1) / lengths**2
    corners = ends[:, :1] / lengths + np.repeat(bent, 2, axis=1) * np.array([1, -1, 1, -1])[:, None]
    values = np.concatenate([ends, (ends[:, ABOUT_Y] - ends[:, FAR_END + ABOUT_Y])[:, None] / 2, corners], axis=1)
    tops = block.solver.frame.nodes[block.solver.frame.ends[block.parts], 2].max(axis=1)
    storey = np.minimum(np.searchsorted(block.levels + 0.3, tops), len(amplifiers) - 1)
    first, second = corners[:, ::2, :-2], corners[:, 1::2, :-2]
    cross, *own = (
        ((a @ action.correlations) * b).sum(axis=2) for a, b in ((first, second), (first, first), (second, second))
    )
    together = cross / np.sqrt(np.maximum(own[0] * own[1], 1e-18))
    return Effects(action.size(values) * amplifiers[storey, None], np.where(values[..., -1] < 0, -1.0, 1.0), together)


class Loaded(NamedTuple):
    """A block in one situation, with the factors that its code puts on columns, on footings, and on a lone pad."""

    situation: Situation
    effects: Effects
    on_columns: float = 1.0
    on_footings: float = 1.0
    on_lone_pads: float = 1.0
    on_steel: float = 1.0


def overstrength(block: Block, effects: Effects, behaviour: float, path: LoadPath) -> float:
    """The factor on steel columns, so that braces and beams yield first: 1.1·γov·Ω, and no more than elastic design."""
    spare = []
    for i, sizes in zip(block.parts.tolist(), effects.sizes.tolist(), strict=True):
        part = block.skeleton.parts[i]
        if part.kind in ("brace", "beam") and (steel := path.members[part.member].steel):
            braced = part.kind == "brace"
            strength = 1000 * steel.fy * (steel.profile.area if braced else steel.profile.y.plastic)
            spare.append(
                strength / max(sizes[AXIAL] if braced else max(sizes[ABOUT_Y], sizes[FAR_END + ABOUT_Y]), 1e-6)
            )
    return round(max(min(1.1 * 1.25 * min(spare), behaviour / 1.5), 1.0), 2) if spare else 1.0


def _down_to_footing(name: str, at: XY, path: LoadPath) -> tuple[str, str]:
    """The last member on the way down from a point, and the foundation or ground that it stands on."""
    for _ in range(8):
        passed = path.passed[name]
        target = min(passed, key=lambda t: float(np.hypot(*(passed[t].centres - at).T).min()), default=GROUND)
        if (
            target == GROUND
            or path.members[target].kind == "footing"
            or getattr(path.members[target], "on_ground", False)
        ):
            break
        name = target
    return name, target


class Collector:
    """Gathers the forces of every block into one `Sway`. Every block has the same situations, in one order."""

    def __init__(self, path: LoadPath) -> None:
        self._path, self.framed = path, set[str]()
        self.gust = self.behaviour = 0.0
        self._braces: dict[str, list[BraceForces]] = defaultdict(list)
        self._situations: tuple[Situation, ...] = ()
        self._columns: dict[str, list[ColumnForces]] = defaultdict(list)
        self._beams: dict[str, list[Stretch]] = defaultdict(list)
        self._piers: dict[str, list[PierForces]] = defaultdict(list)
        self._lintels: dict[str, list[LintelForces]] = defaultdict(list)
        self._feet: dict[tuple[str, str], list[Foot]] = defaultdict(list)

    def add(self, block: Block, cases: Sequence[Loaded]) -> None:
        self._situations, parts = (
            tuple(case.situation for case in cases),
            [block.skeleton.parts[i] for i in block.parts],
        )
        lengths: dict[str, float] = defaultdict(float)
        for part in parts:
            lengths[part.member] += part.plan.length * (part.kind == "pier")
        for case in cases:
            rows = zip(
                parts, case.effects.sizes.round(1).tolist(), case.effects.together.round(2).tolist(), strict=True
            )
            for part, sizes, together in rows:
                self._add_part(part, case, sizes, together, lengths)
        signed = np.stack([c.effects.sizes[:, :6] * c.effects.signs[:, :6] * c.on_footings for c in cases], axis=2)
        lone = np.array([case.on_lone_pads / case.on_footings for case in cases])
        for part, forces, axes in zip(parts, signed, block.solver.axes[block.parts], strict=True):
            for foot in (
                _feet(part, block.skeleton.height(part, 0), forces, axes, lone)
                if block.skeleton.floor_of(part, 0) == BASE
                else ()
            ):
                self._feet[_down_to_footing(part.member, foot.at, self._path)].append(foot)

    def _add_part(
        self, part: Part, case: Loaded, f: list[float], together: list[float], lengths: Mapping[str, float]
    ) -> None:
        about_y, about_z = max(f[ABOUT_Y], f[FAR_END + ABOUT_Y]), max(f[ABOUT_Z], f[FAR_END + ABOUT_Z])
        name, situation, k = part.member, case.situation, case.on_columns
        if part.kind == "brace":
            self._braces[name].append(BraceForces(situation, f[AXIAL], case.on_steel))
        elif part.kind == "column":
            k = max(k, case.on_steel) if self._path.members[name].steel else k
            moments, shears = (k * about_z, k * about_y), (k * f[SHEAR_Y], k * f[SHEAR_Z])
            self._columns[name].append(ColumnForces(situation, k * f[AXIAL], moments, shears))
        elif part.kind == "beam":
            self._beams[name].append(
                Stretch(situation, *part.reach, (f[ABOUT_Y], f[MIDDLE], f[FAR_END + ABOUT_Y]), f[SHEAR_Z])
            )
        elif part.kind == "lintel":
            self._lintels[name].append(LintelForces(situation, part.plan.centre, part.reach[0], about_y, f[SHEAR_Z]))
        elif part.kind == "pier":
            edges = tuple((f[EDGES + i], together[i // 2] * f[EDGES + (i ^ 1)]) for i in range(4))
            share = part.plan.length / lengths[name]
            self._piers[name].append(PierForces(situation, part.plan, share, f[AXIAL], about_z, f[SHEAR_Y], edges))

    def sway(self) -> Sway:
        return Sway(
            self._situations,
            _frozen(self._columns),
            _frozen(self._beams),
            _frozen(self._piers),
            _frozen(self._lintels),
            _frozen(self._feet),
            frozenset(self.framed),
            round(self.gust, 2),
            _frozen(self._braces),
            self.behaviour,
        )


def _frozen(table: Mapping[Key, Sequence[Row]]) -> dict[Key, tuple[Row, ...]]:
    return {key: tuple(found) for key, found in table.items()}


def _feet(part: Part, z: float, forces: Array, axes: Array, lone: Array) -> Iterator[Foot]:
    """A pier's moment in its plane is given as forces along its length."""
    down, pushes = axes[:, 2] @ forces[:3], -(forces[:3].T @ axes[:, :2])
    if part.kind != "pier":
        yield Foot(
            part.ends[0],
            z,
            down,
            np.outer(-forces[ABOUT_Z], axes[1, :2]) + np.outer(forces[ABOUT_Y], axes[2, :2]),
            pushes,
            lone,
        )
        return
    arms, count = _POINTS_UNDER_PIER * part.plan.length, len(_POINTS_UNDER_PIER)
    for arm in arms.tolist():
        share = down / count - (forces[ABOUT_Z] + part.reach[0] * forces[SHEAR_Y]) * arm / (arms @ arms)
        yield Foot(part.plan.at(part.plan.length / 2 + arm), z, share, 0 * pushes, pushes / count, np.ones(len(lone)))
