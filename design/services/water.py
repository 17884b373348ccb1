"""Cold water: a riser and a main on each storey, their speeds, and the head that the highest tap needs."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from design.model.check import Check
from design.model.fittings import fixtures
from design.services.demand import Demand, Service

BORES_MM = (12, 16, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 300, 500)
_SLOWEST, _FASTEST, _FITTINGS, _AT_THE_TAP_M, _TAP_HEIGHT, _TO_THE_STREET = 0.5, 2.0, 1.15, 10.0, 1.2, 10.0
_CLAUSE = "DTU 60.11"


def probable_flow(counts: Mapping[str, int], key: str) -> tuple[float, dict[str, float]]:
    """In l/s, with the values that give it. It is never less than the largest fixture's."""
    flows = [(getattr(fixtures()[kind], key), n) for kind, n in counts.items() if n and getattr(fixtures()[kind], key)]
    number, whole = sum(n for _, n in flows), sum(flow * n for flow, n in flows)
    share = 1 / math.sqrt(number - 1) if number > 2 else 1.0
    return max([whole * share, *(flow for flow, _ in flows)]), {"n": number, "sum_l_s": whole, "k": share}


class Run(NamedTuple):
    """A length of pipe, and the fixtures beyond it. A `main` serves one storey."""

    name: str
    length: float
    counts: Counter[str]
    main: bool


def runs(demand: Demand) -> Iterator[Run]:
    """From the street up. Half of a fixture's allowance of pipe is in its storey's main."""
    floors = [floor for floor in demand.floors if probable_flow(floor.counts, "water")[0]]
    for i, floor in enumerate(floors):
        length = floor.height - floors[i - 1].height if i else _TO_THE_STREET + abs(floor.height)
        yield Run(f"riser to {floor.storey}", length, sum((own.counts for own in floors[i:]), Counter[str]()), False)
        taps = probable_flow(floor.counts, "water")[1]["n"]
        yield Run(f"main on {floor.storey}", taps * demand.given.pipe_m_per_fixture / 2, floor.counts, True)


def speed(flow: float, bore_mm: float) -> float:
    return 1000 * flow / (math.pi * bore_mm**2 / 4)


def friction(velocity: float, bore_mm: float) -> float:
    """Metres of head a metre, by Flamant's formula for smooth pipe."""
    return 0.00056 * velocity**1.75 / (bore_mm / 1000) ** 1.25


def design_water(demand: Demand) -> Service:
    if not (found := list(runs(demand))):
        return Service("Water", "Not designed: the model has no sanitary fixture, and none is counted.")
    checks, items, lost, head = list[Check](), defaultdict[str, float](float), 0.0, 0.0
    heights = iter(floor.height for floor in demand.floors if probable_flow(floor.counts, "water")[0])
    for run in found:
        flow, values = probable_flow(run.counts, "water")
        bore = next((bore for bore in BORES_MM if speed(flow, bore) <= _FASTEST), BORES_MM[-1])
        velocity, values = speed(flow, bore), values | {"Q_l_s": flow, "bore_mm": bore, "L_m": run.length}
        checks.append(
            Check("Speed", _CLAUSE, "Q = Σq/√(n − 1), v ≤ 2 m/s", values, velocity, _FASTEST, "m/s", run.name)
        )
        checks.append(
            Check("Least speed", _CLAUSE, "v ≥ 0.5 m/s", {"bore_mm": bore}, _SLOWEST, velocity, "m/s", run.name)
        )
        items[f"pipe.{bore}"] += run.length
        items[f"pipe.{BORES_MM[0]}"] += run.length * run.main
        # A main's flow falls to nothing along it, which loses a third of what the whole flow would.
        loss = _FITTINGS * friction(velocity, bore) * run.length / (1 + 2 * run.main)
        if run.main:
            top = next(heights) + _TAP_HEIGHT
            head = max(head, top + lost + loss + _AT_THE_TAP_M, 1.7 * top + _AT_THE_TAP_M)
        else:
            lost += loss
    mains, basis = demand.given.mains_head_m, "From the fixtures counted. Lengths are allowances."
    figures = {"flow_l_s": probable_flow(demand.counts, "water")[0], "head_needed_m": head}
    if mains is None:
        basis += f" The pressure is not checked: it needs {head:.0f} m of head, so give mains_head_m."
    else:
        boost = float(math.ceil(max(head - mains, 0.0)))
        formula, values = "max(h + losses, 1.7·h) + 10 m ≤ mains + booster", {"mains_m": mains, "booster_m": boost}
        checks.append(Check("Head", _CLAUSE, formula, values, head, mains + boost, "m"))
        items["booster"], figures["booster_m"] = float(boost > 0), boost
    return Service("Water", basis, tuple(checks), items, figures)
