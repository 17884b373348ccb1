"""The takedown: one pass down the graph, carrying every load to the ground."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from design.loadpath.grillage import Grillage
from design.loadpath.loads import GROUND, Loads, Shed
from design.loadpath.network import Network
from design.loadpath.ordering import reached, rings_in, top_down, turned_round
from design.loads.cases import permanent
from design.model.plan import Array

_MOST_ROUNDS = 200
_SPENT = 1e-9
_RUNAWAY = 100.0


@dataclass
class Flows:
    """`received[target][source]` is what one member puts on another. The source is empty for cladding."""

    received: dict[str, dict[str, Loads]] = field(default_factory=lambda: defaultdict(dict))
    # Upward forces on a beam from those it presses on in a grillage.
    propped: dict[str, list[Loads]] = field(default_factory=lambda: defaultdict(list))
    stranded: dict[str, Array] = field(default_factory=dict)
    rings: list[list[str]] = field(default_factory=list)
    # For the next takedown of the same network: the order of its members, and what each did with what it was given.
    order: list[list[str]] = field(default_factory=list)
    grounded: set[str] = field(default_factory=set)
    carried: dict[tuple[int, ...], tuple[Shed, list[object]]] = field(default_factory=dict)


class _Takedown:
    def __init__(
        self, network: Network, own: Mapping[str, Array], cladding: Mapping[str, Loads], before: Flows
    ) -> None:
        self.before, self.flows = before, Flows(rings=before.rings, order=before.order, grounded=before.grounded)
        self.routes = network.routes
        self.sent: list[tuple[str, str, Loads]] = []
        self.propped: list[tuple[str, Loads]] = []
        self.stranded: dict[str, Array] = {}
        self.own = dict(own)
        self.cases = len(next(iter(own.values())))
        self.pending: dict[str, list[Loads]] = defaultdict(list)
        self.grillages = {name: grillage for grillage in network.grillages for name in grillage.routes}
        self.pressing: dict[tuple[str, str], bool] = {}
        for name, loads in cladding.items():
            self._send("", {name: loads})

    def _send(self, source: str, shed: Shed) -> None:
        sent, pending = self.sent, self.pending
        for target, loads in shed.items():
            sent.append((source, target, loads))
            if target != GROUND:
                pending[target].append(loads)

    def _strand(self, name: str) -> None:
        waiting = sum((loads.total for loads in self.pending.pop(name, ())), np.zeros(self.cases))
        load = self.own.pop(name, 0.0) + waiting
        self.stranded[name] = self.stranded.get(name, 0.0) + load

    def _pass_on(self, name: str) -> None:
        if name not in self.own and not self.pending.get(name):
            return
        if name in self.grillages:
            self._share(self.grillages[name])
        elif name in self.routes:
            route, own, received = self.routes[name], self.own.pop(name, None), self.pending.pop(name, [])
            # The inputs are kept with the result, so that their ids cannot be given to anything else.
            inputs: list[object] = [route, own, *received]
            key = tuple(map(id, inputs))
            self.flows.carried[key] = self.before.carried.get(key) or (route.carry(own, received), inputs)
            self._send(name, self.flows.carried[key][0])
        else:
            self._strand(name)

    def _share(self, grillage: Grillage) -> None:
        batches = {name: self.pending.pop(name, []) for name in grillage.routes}
        for name, route in grillage.routes.items():
            if name in self.own:
                batches[name].append(route.spread(self.own.pop(name)))
        forces = grillage.forces({name: Loads.joined(found) for name, found in batches.items() if found}, self.cases)
        for (first, first_at, second, second_at), force in zip(grillage.crossings, forces, strict=True):
            places = {
                first: grillage.routes[first].beam.at(first_at),
                second: grillage.routes[second].beam.at(second_at),
            }
            if not self.pressing.setdefault((first, second), permanent(force) >= 0):
                first, second, force = second, first, -force
            down, up = Loads.points([places[second]], force), Loads.points([places[first]], -force)
            self.sent.append((first, second, down))
            self.propped.append((first, up))
            batches[second].append(down)
            batches[first].append(up)
        for name, found in batches.items():
            self._send(name, grillage.routes[name].shed(Loads.joined(found)))

    def _waiting_kN(self, names: Sequence[str]) -> float:
        own = sum(np.abs(self.own[name]).sum() for name in names if name in self.own)
        return float(own + sum(np.abs(loads.values).sum() for name in names for loads in self.pending.get(name, ())))

    def solve_together(self, names: Sequence[str]) -> None:
        """Load goes round a ring of members until none is left in it: the sum of that series is the exact share.

        Where levers make it grow instead, the ring is a mechanism, and all its load is stranded.
        """
        if len(names) == 1:
            return self._pass_on(names[0])
        sent, propped, start = len(self.sent), len(self.propped), self._waiting_kN(names)
        own = {name: self.own[name] for name in names if name in self.own}
        pending = {name: list(self.pending.get(name, ())) for name in names}
        for _ in range(_MOST_ROUNDS):
            for name in names:
                self._pass_on(name)
            left = self._waiting_kN(names)
            if not _SPENT * start < left < _RUNAWAY * start:
                break
        if left > _SPENT * start:
            for _, target, _ in self.sent[sent:]:
                if target not in pending and target != GROUND:
                    self.pending[target].pop()
            del self.sent[sent:], self.propped[propped:]
            self.own |= own
            self.pending |= pending
            for name in names:
                self._strand(name)
        for name in names:
            self.pending.pop(name, None)

    def _flows(self) -> Flows:
        flows, again = self.flows, defaultdict(list)
        flows.stranded = self.stranded
        for source, target, loads in self.sent:
            if source in (known := flows.received[target]):
                again[source, target].append(loads)
            else:
                known[source] = loads
        for (source, target), more in again.items():
            flows.received[target][source] = Loads.joined([flows.received[target][source], *more])
        for name, loads in self.propped:
            flows.propped[name].append(loads)
        return flows

    def run(self) -> Flows:
        order, grounded = self.flows.order, self.flows.grounded
        for names in order:
            if len(names) > 1 and names[0] not in grounded:
                for name in names:
                    self._strand(name)
            else:
                self.solve_together(names)
        # A panel's cantilever can press on a support that was not foreseen, and that has had its turn.
        for _ in range(_MOST_ROUNDS):
            waiting = {name for name, loads in self.pending.items() if loads}
            late = [names for names in order if not waiting.isdisjoint(names)]
            if not late:
                break
            for names in order[order.index(late[0]) :]:
                self.solve_together(names)
        for name in [name for name, waiting in self.pending.items() if waiting]:
            self._strand(name)
        return self._flows()


def _ordered(network: Network) -> Flows:
    links = {name: route.targets if (route := network.routes.get(name)) else () for name in network.members}
    groups = rings_in(links)
    rings = [group for group in groups if len(group) > 1]
    for names in (list(grillage.routes) for grillage in network.grillages):
        links |= {name: (*links[name], onward) for name, onward in pairwise([*names, names[0]])}
    order = top_down(links, rings_in(links) if network.grillages else groups)
    grounded = reached(turned_round(links), [GROUND])
    return Flows(rings=rings, order=[names for names in order if names != [GROUND]], grounded=grounded)


def take_down(
    network: Network, own: Mapping[str, Array], cladding: Mapping[str, Loads], before: Flows | None = None
) -> Flows:
    """`before` is a takedown of the same members at other sizes. Only what has changed since is worked out again."""
    return _Takedown(network, own, cladding, before or _ordered(network)).run()
