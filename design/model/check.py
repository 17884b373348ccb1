"""The record of one rule applied, and the verdict on one member."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

import numpy as np

from design.model.bars import Bar
from design.model.plan import Array

Status = Literal["pass", "fail", "not_designed"]
_ROUNDING = 1e-9
_NO_CAPACITY_RATIO = 999.0


class Check(NamedTuple):
    """One code rule with the values put in. It holds when the demand does not exceed the limit."""

    name: str
    clause: str
    formula: str
    values: Mapping[str, float]
    demand: float
    limit: float
    unit: str
    where: str = ""
    # A detailing rule is often met exactly, so it only sets the utilisation when it is broken.
    detailing: bool = False

    @property
    def ratio(self) -> float:
        if (limit := self.limit) > 0:
            ratio = self.demand / limit
            return 0.0 if ratio < 0 else _NO_CAPACITY_RATIO if ratio > _NO_CAPACITY_RATIO else ratio
        return _NO_CAPACITY_RATIO if self.demand > 0 else 0.0

    @property
    def holds(self) -> bool:
        return self.demand <= self.limit * (1 + _ROUNDING) if self.limit > 0 else not self.demand > 0

    def at(self, where: str) -> "Check":
        name, clause, formula, values, demand, limit, unit, _, detailing = self
        return tuple.__new__(Check, (name, clause, formula, values, demand, limit, unit, where, detailing))

    def describe(self) -> str:
        place = f" ({self.where})" if self.where else ""
        return f"{self.name}{place}: {self.demand:.4g} against {self.limit:.4g} {self.unit}".rstrip()


_RATIO, _HOLDS = attrgetter("ratio"), attrgetter("holds")


class Lean(NamedTuple):
    """An ultimate moment that tips a support towards `way`, from `low` to `high` as the imposed load moves.

    `stiffness` is the I/L with which the member shares it at a rigid joint. One that is not `needed` comes only
    from the members being cast together. `push` is the horizontal force that comes with it, and `resists`
    the moment at which the beams of a joint would yield.
    """

    target: str
    at: tuple[float, float]
    z: float
    way: tuple[float, float]
    low: float
    high: float
    stiffness: float = 0.0
    needed: bool = True
    push: float = 0.0
    resists: float = 0.0

    def towards(self, way: Sequence[float]) -> tuple[float, float]:
        part = self.way[0] * way[0] + self.way[1] * way[1]
        low, high = part * self.low, part * self.high
        return (low, high) if low < high else (high, low)

    def most_towards(self, way: Sequence[float]) -> float:
        """Either way along a direction."""
        return max(map(abs, self.towards(way)))


class Envelope(NamedTuple):
    """Ultimate moments and shear along a whole beam, none negative. `x` repeats where two spans meet."""

    x: Array
    sagging: Array
    hogging: Array
    shear: Array

    @classmethod
    def joined(cls, spans: Sequence[Sequence[Array]]) -> "Envelope | None":
        return cls(*map(np.concatenate, zip(*spans, strict=True))) if spans else None


@dataclass(frozen=True)
class MemberDesign:
    """A member's checks and bars. With `unchecked` set, or with no checks, it can fail but never pass."""

    checks: tuple[Check, ...] = ()
    bars: tuple[Bar, ...] = ()
    method: str = ""
    forces: Mapping[str, float] = field(default_factory=dict)
    unchecked: str = ""
    extras: Mapping[str, float] = field(default_factory=dict)  # what is built with it, by the bill's code
    remarks: tuple[tuple[str, str], ...] = ()  # a finding's code and detail
    leans: tuple[Lean, ...] = ()
    failing_at: tuple[float, ...] = ()  # along a beam
    note: str = ""  # added to the reason that it fails
    envelope: Envelope | None = field(default=None, compare=False)  # without earthquake; in steel, without wind too
    governing: Check | None = field(init=False)

    def __post_init__(self) -> None:
        telling = [check for check in self.checks if not (check.detailing and check.holds)]
        object.__setattr__(self, "governing", max(telling, key=_RATIO, default=None))

    @cached_property
    def status(self) -> Status:
        if self.governing is not None and not self.governing.holds:
            return "fail"
        return "not_designed" if self.unchecked or self.governing is None else "pass"

    @cached_property
    def rebar_kg(self) -> float:
        return sum([bar.mass_kg for bar in self.bars])

    @property
    def reason(self) -> str:
        if self.governing is not None and not self.governing.holds:
            return "; ".join(filter(None, (self.governing.describe(), self.note)))
        return self.unchecked

    @property
    def utilisation(self) -> float | None:
        return None if self.governing is None or self.status == "not_designed" else self.governing.ratio


def all_hold(checks: Iterable[Check]) -> bool:
    return all(map(_HOLDS, checks))


def worst_ratio(checks: Iterable[Check]) -> float:
    return max(map(_RATIO, checks), default=0.0)


def worst_of_each(checks: Iterable[Check]) -> list[Check]:
    """One check of each name: the one that is nearest to failing."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.name not in worst or check.ratio > worst[check.name].ratio:
            worst[check.name] = check
    return list(worst.values())
