"""What analysis and member design ask of an earthquake code."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple, Protocol

import numpy as np

from design.loads.catalogue import Use
from design.model.plan import Array
from design.model.sway import Combination


class Spacing(NamedTuple):
    """Links are no further apart than so many main bars, a length, and a share of the section."""

    bars: float
    most: float
    share: float = math.inf

    def limit(self, bar_mm: float, side: float) -> float:
        return min(self.bars * bar_mm / 1000, self.most, self.share * side)


class ColumnRules(NamedTuple):
    """`axial` is the most N/(Ac·fck). `critical` is the length of the end zones: in depths, and at least."""

    clause: str
    least_side: float
    least_round: float
    least_steel: float
    bar_spacing: float
    middle_bars: bool
    axial: float
    critical: tuple[float, float]
    critical_ties: Spacing
    other_ties: Spacing
    over_beams: float


class BeamRules(NamedTuple):
    """`least_steel` is on each face, all along. `least_links` is a share of the web's plan."""

    clause: str
    least_width: float
    least_depth: float
    least_steel: float
    critical: float
    critical_links: Spacing
    other_links: Spacing
    least_links: float


class WallRules(NamedTuple):
    clause: str
    shear_factor: float
    axial: float | None
    least_steel: float
    widest: float


class Detailing(NamedTuple):
    """`by_capacity` takes shears from the strength of the members, and confinement from the axial force, as EN 1998.

    `tie_share` is of a column's load, and `parapet` of a parapet's weight. `lap` is in diameters.
    """

    name: str
    gammas: tuple[float, float] | None
    lap: float
    columns: ColumnRules
    beams: BeamRules
    walls: WallRules
    by_capacity: bool
    tie_share: float
    tie_size: tuple[float, float]
    parapet: float
    footing_offset: float
    brace_slenderness: float = 2.0


SteelSystem = Literal["", "walls", "bracing", "frames"]  # what holds a building of steel columns


class Traits(NamedTuple):
    """A block, as the codes class it. `walls_share` is of the base shear, in the direction where it is largest."""

    height: float
    levels: int
    bays: int
    walls_share: float
    masonry: bool
    regular_plan: bool
    regular_height: bool
    steel: SteelSystem = ""


class Factors(NamedTuple):
    """`guessed` names those that the project file left out."""

    system: str
    R: float
    Q: float
    damping: float
    guessed: str

    @property
    def ductility(self) -> float:
        return self.R / self.Q


class Static(NamedTuple):
    """`coefficient` is the base shear over the weight, and `top` the share of it that acts at the top alone."""

    period: float
    coefficient: float
    top: float


class Limits(NamedTuple):
    """`across` is the share of the other direction that acts too. `on_footings` raises the action on foundations."""

    least_modal_share: float
    across: float
    drift: float
    drift_clause: str
    overturning: float
    sliding: float
    on_footings: float


class SeismicCode(Protocol):
    @property
    def detailing(self) -> Detailing: ...
    @property
    def limits(self) -> Limits: ...

    def imposed_share(self, use: Use) -> float: ...
    def combinations(self, imposed_share: float) -> tuple[Combination, ...]: ...
    def factors(self, traits: Traits) -> Factors: ...
    def spectrum(self, period: float, factors: Factors) -> float: ...
    def static(self, computed: float, length: float, traits: Traits, factors: Factors) -> Static: ...
    def allows_static(self, period: float, traits: Traits) -> bool: ...
    def displacement_factor(self, factors: Factors) -> float: ...
    def column_factor(self, traits: Traits) -> float: ...
    def frame_limit(self, traits: Traits, factors: Factors) -> str: ...


def storey_forces(
    shear: float, top: float, weights: Sequence[float] | Array, heights: Sequence[float] | Array
) -> Array:
    """In proportion to weight times height, after a share `top` is put on the highest floors."""
    weight, height = np.asarray(weights, dtype=float), np.asarray(heights, dtype=float)
    highest = weight * (height >= height[weight > 0].max() - 1e-6)
    return shear * ((1 - top) * weight * height / (weight @ height) + top * highest / highest.sum())


def plateau_spectrum(period: float, shape: tuple[float, float, float, float], ductility: float) -> float:
    """Over the ground's acceleration, for a site factor and the three corner periods. It never falls under 0.2."""
    site, first, second, third = shape
    if period <= first:
        return site * (2 / 3 + period / first * (2.5 / ductility - 2 / 3))
    return max(site * 2.5 / ductility * min(second / period, 1.0) * min(third / period, 1.0), 0.2)
