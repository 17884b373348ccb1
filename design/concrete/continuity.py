"""What a continuous floor puts on its supports beyond the takedown, which sheds each panel as if it stood alone.

It raises design loads all the way down. The supports that it relieves keep theirs, so it is not in the balance.
"""

from collections.abc import Callable, Mapping

from design.loadpath.loads import Loads
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath

# The ultimate load that a panel adds on each of its supports.
Excess = Callable[[Panel], Mapping[str, float]]


def restored_loads(panel: Panel, path: LoadPath) -> dict[str, float]:
    """A solid slab is designed on supports that do not sink, so each must hold all the load that lies nearest to it.

    The takedown balances a panel with a free edge by tilting its reactions. A slab does it by pulling at its corners.
    """
    if panel.ribs or not panel.pattern or not panel.pattern.relieved:
        return {}
    load = path.cases.ultimate(path.own[panel.id])
    return {name: share * load for name, share in panel.pattern.relieved if name in path.passed[panel.id]}


class Continuity:
    def __init__(self, path: LoadPath, excess: Excess = lambda _: {}) -> None:
        self._path, self._excess = path, excess
        self._shares: dict[str, dict[str, float]] = {}
        self._added: dict[str, Mapping[str, float]] = {}

    def _share(self, source: str, target: str) -> float:
        path = self._path
        if (added := self._added.get(source)) is None:
            if not isinstance(member := path.members[source], Panel):
                return self.factor(source) - 1 if self._on(source) else 0.0
            added = self._added[source] = self._excess(member)
        extra = added.get(target, 0.0)
        # A support that the takedown gave next to nothing has no pattern of load to raise.
        return extra and min(extra / max(path.cases.ultimate(path.received(target)[source].total), 1e-9), 2.0)

    def _on(self, target: str) -> dict[str, float]:
        """By how much the load from each source is raised."""
        if target not in self._shares:
            self._shares[target] = {}  # members that rest on one another in a ring must not ask for ever
            member = self._path.members[target]
            if not isinstance(member, Panel) or member.on_ground:
                self._shares[target] = {
                    source: share
                    for source, loads in self._path.received(target).items()
                    if source and (share := self._share(source, target)) > 0 and loads.total.sum() > 0
                }
        return self._shares[target]

    def extra(self, name: str) -> float:
        """Ultimate, in kN."""
        if not (shares := self._on(name)):
            return 0.0
        ultimate, received = self._path.cases.ultimate, self._path.received(name)
        return sum(share * ultimate(received[source].total) for source, share in shares.items())

    def factor(self, name: str) -> float:
        """On all that a member passes down."""
        extra = self.extra(name)
        return 1 + extra / max(self._path.cases.ultimate(self._path.totals[name]), extra) if extra else 1.0

    def received(self, name: str) -> Mapping[str, Loads]:
        received, shares = self._path.received(name), self._on(name)
        return {**received, **{s: received[s].times(1 + share) for s, share in shares.items()}} if shares else received
