"""The record of one rule applied, and the verdict on one member."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from design.model.bars import Bar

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
        if self.limit > 0:
            return min(max(self.demand / self.limit, 0.0), _NO_CAPACITY_RATIO)
        return _NO_CAPACITY_RATIO if self.demand > 0 else 0.0

    @property
    def holds(self) -> bool:
        return self.ratio <= 1 + _ROUNDING

    def at(self, where: str) -> "Check":
        return Check(*self[:7], where, self.detailing)

    def describe(self) -> str:
        place = f" ({self.where})" if self.where else ""
        return f"{self.name}{place}: {self.demand:.4g} against {self.limit:.4g} {self.unit}".rstrip()


@dataclass(frozen=True)
class MemberDesign:
    """A member's checks and bars. With `unchecked` set, or with no checks, it can fail but never pass."""

    checks: tuple[Check, ...] = ()
    bars: tuple[Bar, ...] = ()
    method: str = ""
    forces: Mapping[str, float] = field(default_factory=dict)
    unchecked: str = ""
    governing: Check | None = field(init=False)

    def __post_init__(self) -> None:
        telling = [check for check in self.checks if not (check.detailing and check.holds)]
        object.__setattr__(self, "governing", max(telling, key=lambda check: check.ratio, default=None))

    @property
    def status(self) -> Status:
        if self.governing is not None and not self.governing.holds:
            return "fail"
        return "not_designed" if self.unchecked or self.governing is None else "pass"

    @property
    def rebar_kg(self) -> float:
        return sum(bar.mass_kg for bar in self.bars)

    @property
    def reason(self) -> str:
        if self.governing is not None and not self.governing.holds:
            return self.governing.describe()
        return self.unchecked

    @property
    def utilisation(self) -> float | None:
        return None if self.governing is None or self.status == "not_designed" else self.governing.ratio
