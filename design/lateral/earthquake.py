"""The earthquake on one block: its class, and its forces by modes or by the static method."""

from typing import NamedTuple

import numpy as np
import shapely

from design.analysis.frame import BASE
from design.analysis.modes import GRAVITY, combined, correlation
from design.codes.seismic.interface import Factors, SeismicCode, Static, SteelSystem, Traits, storey_forces
from design.lateral.blocks import Action, Block
from design.loadpath.path import LoadPath
from design.model.lateral_settings import STEEL_SYSTEMS, SeismicSettings
from design.model.plan import Array

_ENOUGH_MASS, _LARGE_MODE, _FEWEST_MODES = 0.9, 0.05, 6
_ACCIDENTAL = 0.05
_STEEL_FRAMES = "7", "8", "11", "steel_frame", "steel_infilled_frame"
_MINOR_FLOOR = 0.25  # of the heaviest: a stair head or a lift room does not make a block irregular


class Shaking(NamedTuple):
    """Along one axis. `modal_shear` is before the `scale` that brings it up to its share of the static one."""

    action: Action
    static: Static
    modal_shear: float
    scale: float


class Earthquake(NamedTuple):
    traits: Traits
    factors: Factors
    method: str
    modes: int
    ways: tuple[Shaking, ...]


def _bays(block: Block) -> int:
    """The fewer of the two directions, from the lines of uprights under its lowest floor."""
    places = np.array([block.skeleton.parts[i].plan.centre for i in block.below[0].parts]).reshape(-1, 2)
    return min(int((np.diff(np.sort(axis)) > 1.5).sum()) for axis in places.T)


def _is_regular_in_plan(block: Block, main: np.ndarray) -> bool:
    offsets, sizes = np.abs(block.stiffness_centres - block.masses.centres)[main], block.sizes[main]
    filled = shapely.area(shapely.buffer(np.array(block.plans)[main], 0.0).tolist())
    compact = (filled >= 0.75 * shapely.area(shapely.convex_hull(np.array(block.plans)[main]))) | ~np.array(
        [block.skeleton.floors[i].stiff for i in block.floors[main]]
    )
    return bool(
        compact.all() and (offsets <= 0.15 * sizes).all() and (sizes.max(axis=1) <= 4 * sizes.min(axis=1)).all()
    )


def _is_regular_in_height(block: Block, main: np.ndarray, path: LoadPath) -> bool:
    """No planted upright, no soft storey, and no sudden change of plan or weight."""
    skeleton, forces, weights = block.skeleton, block.masses.weights * block.heights, block.masses.weights[main]
    for part in (skeleton.parts[i] for floor in np.flatnonzero(main).tolist() for i in block.below[floor].parts):
        seats = (path.members[name].kind for name in path.passed[part.member] if name in path.members)
        if skeleton.floor_of(part, 0) != BASE and {"column", "wall"}.isdisjoint(seats):
            return False
    for way in (0, 1):
        loads = block.along(forces, way)[:, None]
        stiffness = (
            block.shears(loads, way) * block.storey_heights[:, None] / np.maximum(block.drifts(loads, way), 1e-12)
        )[main]
        if (stiffness[:-1] < 0.7 * stiffness[1:]).any():
            return False
    steps, heavier = block.sizes[main][1:] / block.sizes[main][:-1], weights[1:] / weights[:-1]
    return bool((np.abs(steps - 1) <= 0.2).all() and (heavier <= 1.5).all() and (heavier[:-1] >= 1 / 1.5).all())


def _steel_system(block: Block, walls_share: float, path: LoadPath) -> SteelSystem:
    parts = [block.skeleton.parts[i] for i in block.parts]
    columns = [bool(path.members[part.member].steel) for part in parts if part.kind == "column"]
    if 2 * sum(columns) <= len(columns):
        return ""
    return "bracing" if any(part.kind == "brace" for part in parts) else "walls" if walls_share > 0.5 else "frames"


def _factors(code: SeismicCode, settings: SeismicSettings, traits: Traits) -> Factors:
    """A system or an R that was stated for another structure does not make steelwork more ductile than its own."""
    stated = code.factors(traits)
    suits = (settings.system in _STEEL_FRAMES) == (traits.steel == "frames")
    if not traits.steel or (settings.system in STEEL_SYSTEMS[settings.code] and suits):
        return stated
    unstated = settings.model_copy(update={"system": None, "R": None, "damping_percent": None})
    own = code._replace(settings=unstated).factors(traits)  # type: ignore[attr-defined]
    return own if own.R < stated.R else stated


def traits_of(block: Block, path: LoadPath, regular: bool | None) -> Traits:
    main = block.masses.weights >= _MINOR_FLOOR * block.masses.weights.max()
    piers = [part for i in block.below[0].parts if (part := block.skeleton.parts[i]).kind == "pier"]
    masonry = sum(p.plan.length for p in piers if path.members[p.member].material == "masonry")
    share = float(block.walls_shares[0].max())
    return Traits(
        float(block.heights[main].max()),
        1 + int((np.diff(block.levels[main]) > 1.5).sum()),
        _bays(block),
        share,
        share > 0.5 and masonry > 0.7 * sum(pier.plan.length for pier in piers),
        _is_regular_in_plan(block, main) if regular is None else regular,
        _is_regular_in_height(block, main, path) if regular is None else regular,
        _steel_system(block, share, path),
    )


def _modes_needed(shares: Array) -> int:
    enough = (np.cumsum(shares[:, :2], axis=0) < _ENOUGH_MASS).any(axis=1).sum() + 1
    large = np.flatnonzero((shares[:, :2] > _LARGE_MODE).any(axis=1))
    return int(min(max(enough, large.max(initial=0) + 1, _FEWEST_MODES), len(shares)))


def shake(block: Block, code: SeismicCode, settings: SeismicSettings, path: LoadPath) -> Earthquake:
    traits, weights = traits_of(block, path, settings.regular), block.masses.weights
    factors, modes = _factors(code, settings, traits), block.modes.first(_modes_needed(block.modes.shares))
    static = settings.method == "static" and all(code.allows_static(block.period(way), traits) for way in (0, 1))
    spectrum = GRAVITY * np.array([code.spectrum(period, factors) for period in modes.periods.tolist()])
    correlations, ways = correlation(modes.periods, factors.damping / 100), []
    for way in (0, 1):
        equivalent = code.static(block.period(way), float(block.sizes[:, way].max()), traits, factors)
        loads = block.tonnes[:, None] * modes.shapes * modes.factors[:, way] * spectrum
        modal, shear = float(combined(loads[way::3].sum(axis=0), correlations)), equivalent.coefficient * weights.sum()
        scale = 1.0 if static else max(code.limits.least_modal_share * shear / modal, 1.0)
        forces = storey_forces(shear if static else scale * modal, equivalent.top, weights, block.heights)
        if static:
            action = Action.static(
                block.along(forces, way), block.along(forces * _ACCIDENTAL * block.sizes.max(axis=1), 2)
            )
        else:
            torque = block.along(forces * _ACCIDENTAL * block.sizes[:, 1 - way], 2)
            action = Action(scale * loads, correlations, torque, block.along(forces, way))
        ways.append(Shaking(action, equivalent, modal, scale))
    return Earthquake(traits, factors, "static" if static else "modal", len(modes.periods), tuple(ways))
