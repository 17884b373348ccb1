"""Rounding as `round` does it, but quicker. That goes through decimal text, and a building repeats few figures."""

from collections.abc import Callable

_MOST_KEPT = 50_000


class _Rounded(dict[float, float]):
    def __init__(self, digits: int) -> None:
        self._digits = digits

    def __missing__(self, value: float) -> float:
        if len(self) > _MOST_KEPT:
            self.clear()
        self[value] = rounded = round(float(value), self._digits) + 0.0
        return rounded


def rounder(digits: int) -> Callable[[float], float]:
    """It never gives -0.0."""
    return _Rounded(digits).__getitem__


to_mm, to_cm = rounder(3), rounder(2)
