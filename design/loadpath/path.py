"""The load path of a building: its members, their loads, and where those go."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from design.framing.structure import frame_structure
from design.loadpath.attachments import Attachments, attach
from design.loadpath.floor_loads import FloorLoad, floor_loads
from design.loadpath.loads import GROUND, Loads
from design.loadpath.network import Network, build_network
from design.loadpath.ordering import reached
from design.loadpath.panels import Panel
from design.loadpath.takedown import Flows, take_down
from design.loads.cases import SNOW, SNOW_EXCESS, Cases, ImposedCase, imposed, permanent
from design.loads.catalogue import Catalogue
from design.loads.snow import snow_excess
from design.model.building import Building, Element
from design.model.findings import FindingLog
from design.model.members import Footing, Member, Wall
from design.model.plan import XY, Array
from design.model.settings import Settings


class Reaction(NamedTuple):
    member: Member
    at: XY
    load: Array


class Balance(NamedTuple):
    applied: Array
    to_ground: Array
    stranded: Array


@dataclass(frozen=True)
class LoadPath:
    """`own` is each member's weight and floor load. `applied` is summed from the elements, apart from the flows."""

    elements: tuple[Element, ...]
    network: Network
    cases: Cases
    floors: Mapping[str, FloorLoad]
    own: Mapping[str, Array]
    flows: Flows
    applied: Array
    loose: Array
    cladding: Mapping[str, Loads]

    @cached_property
    def members(self) -> Mapping[str, Member]:
        return self.network.members

    def received(self, name: str) -> Mapping[str, Loads]:
        return self.flows.received.get(name, {})

    def carries_floors(self, name: str) -> bool:
        return bool(abs(imposed(self.totals[name])) > 1e-6)

    def guids_of(self, name: str) -> tuple[str, ...]:
        """A proposed footing is in no model, so it is found by the members that stand on it."""
        member = self.members[name]
        above = member.under if isinstance(member, Footing) else ()
        return member.guids or tuple(guid for other in above for guid in self.members[other].guids)

    @cached_property
    def totals(self) -> dict[str, Array]:
        """All that each member carries, itself included."""
        return {name: self._total(name) for name in self.own}

    @cached_property
    def rounded_totals(self) -> dict[str, bytes]:
        """To the newton, for telling whether one has changed."""
        return dict(zip(self.totals, map(np.ndarray.tobytes, np.round([*self.totals.values()], 3)), strict=True))

    def _total(self, name: str) -> Array:
        if not (received := self.received(name)):
            return self.own[name]
        return np.add.reduce(np.concatenate([self.own[name][None], *[own.values for own in received.values()]]))

    def with_totals(self, known: Mapping[str, Array], but: Collection[str]) -> Self:
        """Takes the totals of another path, where they are the same."""
        vars(self)["totals"] = {name: self._total(name) if name in but else known[name] for name in self.own}
        return self

    @cached_property
    def passed(self) -> dict[str, dict[str, Loads]]:
        """`passed[source][target]`."""
        result: dict[str, dict[str, Loads]] = {name: {} for name in self.members}
        for target, sources in self.flows.received.items():
            for source, loads in sources.items():
                if source:
                    result[source][target] = loads
        return result

    @cached_property
    def balance(self) -> Balance:
        to_ground = sum((loads.total for loads in self.received(GROUND).values()), self.cases.vector())
        return Balance(self.applied, to_ground, sum(self.flows.stranded.values(), self.loose))

    def reactions(self) -> Iterator[Reaction]:
        """One for each member on the ground, and one more for each column on a raft or a shared footing."""
        for name, loads in sorted(self.received(GROUND).items()):
            member, rest, moment = self.members[name], loads.total, loads.centres.T @ loads.values[:, :3].sum(axis=1)
            columns = [s for s in self.received(name) if s and self.members[s].kind == "column"]
            for source in columns if len(columns) > 1 or member.kind == "slab" else ():
                column = self.received(name)[source]
                yield Reaction(member, tuple(column.start[0]), column.total)
                rest, moment = rest - column.total, moment - column.start[0] * permanent(column.total)
            centre = moment / permanent(rest) if abs(permanent(rest)) > 1e-6 else loads.centres[0]
            yield Reaction(member, (float(centre[0]), float(centre[1])), rest)

    def leading_to(self, names: Iterable[str]) -> set[str]:
        """These, and the members whose load reaches them."""
        return reached(self.flows.received, names) - {""}


def surface_load(floor: FloorLoad, storey: str, cases: Cases) -> Array:
    """Finishes, snow and imposed load."""
    live = cases.imposed_vector(ImposedCase(floor.use, storey), floor.use.imposed_kN_m2 * floor.area)
    live[SNOW] = floor.snow_kN_m2 * floor.area
    walked_on = floor.use.name not in ("roof", "pitched_roof")
    live[SNOW_EXCESS] = snow_excess(floor.snow_kN_m2, floor.use.imposed_kN_m2, walked_on) * floor.area
    return live + cases.vector(finishes=floor.finishes_kN_m2 * floor.area)


def _own_load(member: Member, floor: FloorLoad | None, joinery: float, cases: Cases) -> Array:
    if floor is not None:
        return surface_load(floor, member.storey, cases) + cases.vector(member.weight_kN, joinery)
    if isinstance(member, Wall) and not member.bearing:
        return cases.vector(walls=member.weight_kN + member.finishes_kN + joinery)
    return cases.vector(member.weight_kN, member.finishes_kN + joinery)


def _with_outsiders(elements: tuple[Element, ...], attachments: Attachments) -> tuple[Element, ...]:
    def ignored(element: Element) -> Element:
        reason = "it lies on the ground, clear of the structure"
        return replace(element, role="ignored", reason="its host is not a member" if element.host else reason)

    return tuple(ignored(e) if e.role == "load" and e.guid in attachments.outside else e for e in elements)


def trace_loads(building: Building, catalogue: Catalogue, settings: Settings, log: FindingLog) -> LoadPath:
    structure = frame_structure(building, settings.model.widest_gap, log)
    network = build_network(building, structure, settings, log)
    members = list(network.members.values())
    attachments = attach(structure, network, log)
    roofs = [body for body in structure.loads if "roof" in body.element.traits and "cover" not in body.element.traits]
    floors = floor_loads(members, attachments.finishes, roofs, building, catalogue, settings, log)
    uses = [ImposedCase(floor.use, network.members[name].storey) for name, floor in floors.items()]
    cases = Cases(uses, settings.loads.degression, settings.design.code)

    own = {m.id: _own_load(m, floors.get(m.id), attachments.joinery.get(m.id, 0.0), cases) for m in members}
    unit = cases.vector(walls=1.0)
    cladding = {
        name: Loads.points([place for place, _ in lumps], np.outer([weight for _, weight in lumps], unit))
        for name, lumps in attachments.lumps.items()
    }
    loose = unit * sum(body.weight_kN for body in attachments.loose)
    for body in attachments.loose:
        log.add("unsupported", [body.element.guid], "cladding or finish")

    # The plates' weight is summed whole and not by panel, so that the balance also tests how they were cut.
    applied = sum(own.values(), loose) + unit * sum(w for lumps in attachments.lumps.values() for _, w in lumps)
    cut = sum(m.net_area * max(m.plate.thickness, 1e-6) * m.unit_weight for m in members if isinstance(m, Panel))
    applied += cases.vector(structure=sum(plate.weight_kN for plate in structure.plates) - cut)
    flows = take_down(network, own, cladding)
    return LoadPath(
        _with_outsiders(structure.elements, attachments), network, cases, floors, own, flows, applied, loose, cladding
    )
