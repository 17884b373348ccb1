"""What wind and earthquake do to each member. A force here is a magnitude, and acts either way."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from design.model.plan import XY, Array, Strip


class Combination(NamedTuple):
    """Factors on the permanent load, the imposed load and the lateral action."""

    g: float
    q: float
    e: float

    def gravity(self, permanent: float, imposed: float) -> float:
        return self.g * permanent + self.q * imposed


class Situation(NamedTuple):
    """One action along one axis."""

    name: str
    seismic: bool
    combinations: tuple[Combination, ...]


class ColumnForces(NamedTuple):
    """Moments, at the worse end, and shears are in the plane of the longer side, then of the shorter."""

    situation: Situation
    axial: float
    moments: tuple[float, float]
    shears: tuple[float, float]


class Stretch(NamedTuple):
    """Part of a beam between two joints, with its moments at the start, the middle and the end."""

    situation: Situation
    start: float
    end: float
    moments: tuple[float, float, float]
    shear: float


class BraceForces(NamedTuple):
    """`overstrength` raises what it gives to the members that must outlast it."""

    situation: Situation
    axial: float
    overstrength: float


class PierForces(NamedTuple):
    """`edges` are the axial forces per metre at each end of its foot and head, each with that at the other end."""

    situation: Situation
    plan: Strip
    share: float  # of its wall's vertical load
    axial: float
    moment: float
    shear: float
    edges: tuple[tuple[float, float], ...]


class LintelForces(NamedTuple):
    situation: Situation
    at: XY
    depth: float
    moment: float
    shear: float


class Foot(NamedTuple):
    """Signed forces on a foundation at a point, by situation. A moment is that of a load set off along x or y."""

    at: XY
    z: float
    down: Array
    moments: Array
    pushes: Array
    lone: Array  # the factor on these if it stands on a pad that nothing ties

    def turning(self, level: float) -> Array:
        """Its moments about a level below it."""
        return self.moments + self.pushes * max(self.z - level, 0.0)


@dataclass(frozen=True)
class Sway:
    """`feet` are by the member that stands there, then its support. `framed` columns must outlast their beams."""

    situations: tuple[Situation, ...] = ()
    columns: Mapping[str, tuple[ColumnForces, ...]] = field(default_factory=dict)
    beams: Mapping[str, tuple[Stretch, ...]] = field(default_factory=dict)
    piers: Mapping[str, tuple[PierForces, ...]] = field(default_factory=dict)
    lintels: Mapping[str, tuple[LintelForces, ...]] = field(default_factory=dict)
    feet: Mapping[tuple[str, str], tuple[Foot, ...]] = field(default_factory=dict)
    framed: frozenset[str] = frozenset()
    gust: float = 0.0  # the peak pressure at the top, in kN/m²
    braces: Mapping[str, tuple[BraceForces, ...]] = field(default_factory=dict)
    behaviour: float = 0.0  # the largest factor that an earthquake was divided by

    def on(self, name: str) -> object:
        """All that a member's design takes from it."""
        return (
            [table.get(name) for table in (self.columns, self.beams, self.piers, self.lintels, self.braces)],
            name in self.framed,
            self.gust,
            self.behaviour,
        )

    def feet_on(self, support: str, names: Iterable[str]) -> tuple[Foot, ...]:
        return tuple(foot for name in names for foot in self.feet.get((name, support), ()))
