"""A footing's site: its soil, what stands on it, and the loads that it is designed for, with degression."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from design.codes.interface import ConcreteCode
from design.concrete.sections import Rules
from design.loadpath.loads import Loads
from design.loads.cases import Cases, permanent, ultimate
from design.loads.earth import allowable_pressure, settlement_mm
from design.model.building import Choices
from design.model.check import Lean
from design.model.members import Footing, Member, Wall
from design.model.plan import Array
from design.model.settings import Settings, SoilSettings
from design.model.sway import Foot

Pair = tuple[float, float]


class Ground(NamedTuple):
    """The soil at a depth below the ground, and the rules for concrete in it. `buried` is less under a basement."""

    rules: Rules
    soil: SoilSettings
    depth: float
    buried: float

    def allowable(self, width: float, length: float) -> float:
        return allowable_pressure(self.soil, width, length, self.buried)

    def settlement(self, pressure: float, width: float, length: float) -> dict[str, float]:
        modulus = self.soil.modulus_MPa
        return {"settlement_mm": settlement_mm(pressure, width, length, modulus)} if modulus else {}


class Site(NamedTuple):
    """`replaced` are the modelled footings that it stands for. `borrowed` is the load of neighbours on its soil."""

    footing: Footing
    standing: Mapping[str, Loads]
    leans: tuple[Lean, ...]
    replaced: tuple[str, ...]
    cover_level: float  # of the ground or the basement floor over it
    borrowed: Loads | None = None
    feet: tuple[Foot, ...] = ()


def ground_for(choices: Choices, depth: float, buried: float, code: ConcreteCode, settings: Settings) -> Ground:
    usual = settings.design
    exposure = choices.exposure or ("aggressive" if usual.exposure == "aggressive" else "buried")
    cracking = choices.cracking or ("harmful" if usual.cracking == "minor" else usual.cracking)
    return Ground(
        Rules(code, code.cover("footing", exposure), cracking), settings.soil, max(depth, 0.0), max(buried, 0.0)
    )


def service_and_ultimate(load: Array, cases: Cases) -> Pair:
    """An imposed load that lifts is left off, unless the permanent load lifts too."""
    dead, reduced = permanent(load), cases.degression(load)[1]
    reduced = max(reduced, 0.0) if dead > 0 else min(reduced, 0.0)
    return dead + reduced, ultimate(dead, reduced)


def spread_length(members: Sequence[Member]) -> float:
    """The length of strip that shares a peak of load: a wall spreads it over about its height."""
    return min((min(max(m.top - m.bottom, 1.5), 3.0) if isinstance(m, Wall) else 1.5 for m in members), default=1.5)
