"""A works programme: a task for each trade on each storey, and the critical path through them."""

import math
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from graphlib import TopologicalSorter
from importlib.resources import files
from typing import NamedTuple

from design.estimate.items import GENERAL
from design.estimate.pricing import Line
from design.model.building import FOUNDATIONS
from design.model.estimate_settings import ProgrammeSettings
from design.site.carbon import by_code

Key = tuple[str, str]  # a trade and a storey
_BEFORE_ALL, _STRUCTURE = ("Earthworks", "Foundations"), ("Floor", "Frame", "Containers")
_RENDER, _PAINTING, _DRYING_DAYS = "Render and linings", "Painting", 14
_INDOORS = ("Joinery", "Floor and wall finishes", _PAINTING)  # these wait for the roof
_M2_A_CREW, _MOST_CREWS, _FOOTINGS_CURE = 300.0, 6, 3


class Task(NamedTuple):
    """In working days from the start. `after` are the tasks that it waits for, each with its days of curing."""

    trade: str
    storey: str
    days: int
    start: int
    slack: int
    after: tuple[tuple[Key, int], ...]

    @property
    def end(self) -> int:
        return self.start + self.days


class Programme(NamedTuple):
    """`untimed` are the items that have no output."""

    tasks: tuple[Task, ...]
    crews: int
    days_a_week: int
    untimed: tuple[str, ...]

    @property
    def days(self) -> int:
        return max((task.end for task in self.tasks), default=0)

    @property
    def weeks(self) -> float:
        return round(self.days / self.days_a_week, 1)


@cache
def built_in_outputs() -> dict[str, tuple[str, float]]:
    data = tomllib.loads(files("design.site").joinpath("programme.toml").read_text(encoding="utf-8"))
    return {code: (trade, output) for trade, own in data.items() for code, output in own.items()}


def _work(lines: Sequence[Line], given: ProgrammeSettings) -> tuple[dict[Key, float], list[str]]:
    """In crew-days. All that is done in the ground is one of two tasks."""
    work, untimed = defaultdict[Key, float](float), []
    for line in lines:
        trade, output = by_code(built_in_outputs(), line.code) or ("Other work", 0.0)
        if output := by_code(given.outputs, line.code) or output:
            trade = "Foundations" if line.storey == FOUNDATIONS and trade not in _BEFORE_ALL else trade
            work[trade, FOUNDATIONS if trade in _BEFORE_ALL else line.storey] += float(line.quantity) / output
        else:
            untimed.append(line.item.description)
    # Pipes are measured for the whole building, and laid storey by storey before the render.
    if rendered := [storey for trade, storey in work if trade == _RENDER]:
        spread = work.pop(("Services", GENERAL), 0.0) / len(rendered)
        for storey in rendered if spread else ():
            work["Services", storey] += spread
    return work, list(dict.fromkeys(untimed))


class _Links:
    def __init__(
        self, tasks: Sequence[Key], cast: set[Key], storeys: Sequence[str], bearing: bool, given: ProgrammeSettings
    ) -> None:
        self._tasks, self._cast, self._storeys, self._week = set(tasks), cast, storeys, given.days_a_week / 7
        self._rising, self._given = [*_STRUCTURE, *["Masonry"] * bearing], given
        trades = dict.fromkeys(trade for trade, _ in built_in_outputs().values())
        self._drying = math.ceil(_DRYING_DAYS * self._week)
        self._following = [*(trade for trade in trades if trade not in (*_BEFORE_ALL, *self._rising)), "Other work"]

    def _cured(self, task: Key, days: int) -> tuple[Key, int]:
        return task, math.ceil(days * self._week) * (task in self._cast)

    def links(self) -> Iterator[tuple[Key, list[tuple[Key, int]]]]:
        """The structure rises in one chain. Other trades follow one another, and each goes up storey by storey."""
        chain = [(trade, FOUNDATIONS) for trade in _BEFORE_ALL] + [(t, s) for s in self._storeys for t in self._rising]
        chain = [task for task in chain if task in self._tasks]
        for i, task in enumerate(chain):
            days = {"Foundations": _FOOTINGS_CURE, "Floor": self._given.load_after_days}.get(chain[i - 1][0], 0)
            yield task, [self._cured(chain[i - 1], days)] * bool(i)
        last: dict[str, Key] = {}
        roofs = [("Envelope", storey) for storey in self._storeys if ("Envelope", storey) in self._tasks]
        watertight = (roofs or chain)[-1:]
        for level, storey in enumerate(self._storeys):
            # A storey is free once the floor over it has lost its props.
            over = [
                t
                for t in chain
                if t[1] in (FOUNDATIONS, *self._storeys[: level + 1]) or t == ("Floor", [*self._storeys, ""][level + 1])
            ]
            before = [self._cured(task, self._given.strike_after_days * (task[0] == "Floor")) for task in over[-1:]]
            for task in ((trade, storey) for trade in self._following if (trade, storey) in self._tasks):
                waits = [
                    (other, self._drying * (other[0] == _RENDER and task[0] == _PAINTING) or days)
                    for other, days in before
                ]
                waits += [(last[task[0]], 0)] if task[0] in last else []
                if task[0] == _PAINTING and (_RENDER, storey) in self._tasks.difference(other for other, _ in waits):
                    waits.append(((_RENDER, storey), self._drying))
                yield task, waits + [(roof, 0) for roof in watertight if task[0] in _INDOORS]
                before, last[task[0]] = [(task, 0)], task


def programme(
    lines: Sequence[Line], storeys: Sequence[str], floor_m2: float, bearing: bool, given: ProgrammeSettings
) -> Programme:
    """`floor_m2` is the largest storey's, and `bearing` says that masonry carries the floors."""
    (work, untimed), crews = _work(lines, given), given.crews or min(max(round(floor_m2 / _M2_A_CREW), 1), _MOST_CREWS)
    days = {task: max(math.ceil(amount / crews - 1e-9), 1) for task, amount in work.items()}
    poured = (line for line in lines if line.code.startswith("concrete."))
    cast = {("Foundations" if line.storey == FOUNDATIONS else "Floor", line.storey) for line in poured}
    order = [*(storey for storey in storeys if storey not in (FOUNDATIONS, GENERAL)), GENERAL]
    after, starts = dict(_Links(list(days), cast, order, bearing, given).links()), dict[Key, int]()
    order_of_work = TopologicalSorter(
        {task: [other for other, _ in waits] for task, waits in after.items()}
    ).static_order()
    after = {task: after[task] for task in order_of_work}
    for task, waits in after.items():
        starts[task] = max((starts[other] + days[other] + cure for other, cure in waits), default=0)
    latest = dict.fromkeys(after, max((starts[task] + days[task] for task in after), default=0))
    for task in reversed(after):
        for other, cure in after[task]:
            latest[other] = min(latest[other], latest[task] - days[task] - cure)
    tasks = (
        Task(*task, days[task], starts[task], latest[task] - days[task] - starts[task], tuple(after[task]))
        for task in after
    )
    return Programme(tuple(sorted(tasks, key=lambda task: task.start)), crews, given.days_a_week, tuple(untimed))
