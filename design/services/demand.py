"""What the services have to serve, and the form of a service's design."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from design.model.building import Building
from design.model.check import Check
from design.model.estimate_settings import ServiceSettings
from design.model.fittings import Fitting, fixtures


class Service(NamedTuple):
    """`basis` says what it was worked out from, or why it was not. `items` are quantities by the bill's code."""

    name: str
    basis: str
    checks: tuple[Check, ...] = ()
    items: Mapping[str, float] = {}
    figures: Mapping[str, float] = {}


class Floor(NamedTuple):
    """`height` is above the ground."""

    storey: str
    height: float
    counts: Counter[str]


class Demand(NamedTuple):
    """`floors` run from the lowest. `stated` are the fixtures that the project file counts."""

    floors: list[Floor]
    stated: list[Fitting]
    rooms_m2: float
    given: ServiceSettings

    @property
    def counts(self) -> Counter[str]:
        return sum((floor.counts for floor in self.floors), Counter[str]())


def find_demand(building: Building, storeys: list[str], given: ServiceSettings) -> Demand:
    """A count in the project file replaces the model's for that fixture, and is shared among the `storeys` in use."""
    storeys = storeys or [building.storeys[0].name]
    stated = [
        Fitting("", "Counted in the project file", kind, storeys[i % len(storeys)])
        for kind, count in given.counts.items()
        for i in range(count)
    ]
    drawn = (own for own in building.fittings if own.kind in fixtures() and own.kind not in given.counts)
    counts = Counter((own.storey, own.kind) for own in (*drawn, *stated))
    floors = [
        Floor(name, level - building.ground_level, Counter({kind: n for (at, kind), n in counts.items() if at == name}))
        for name, level in building.storeys
    ]
    rooms = sum(room.footprint.area for room in building.rooms if room.use not in ("roof", "terrace", "balcony"))
    return Demand(floors, stated, rooms, given)
