"""Embodied carbon, from the bill's quantities."""

import tomllib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple, TypeVar

from design.estimate.items import Item
from design.estimate.pricing import Line

Value = TypeVar("Value")


class Emission(NamedTuple):
    """`factor` is in kg of CO2e a unit, or None where there is none."""

    code: str
    item: Item
    material: str
    quantity: float
    factor: float | None
    standing: str

    @property
    def kg(self) -> float:
        return self.quantity * (self.factor or 0.0)


def by_code(table: Mapping[str, Value], code: str) -> Value | None:
    """Its own entry, or that of its family."""
    return table.get(code, table.get(code.partition(".")[0]))


@cache
def built_in_factors() -> dict[str, list]:
    return tomllib.loads(files("design.site").joinpath("carbon.toml").read_text(encoding="utf-8"))


def emissions(lines: Sequence[Line], stated: Mapping[str, float], order: Sequence[str]) -> list[Emission]:
    sums: dict[str, float] = defaultdict(float)
    items, found = {line.code: line.item for line in lines}, []
    for line in lines:
        sums[line.code] += float(line.quantity)
    for code in (code for code in order if code in sums):
        (material, usual), own = by_code(built_in_factors(), code) or ("Other", None), by_code(stated, code)
        standing = "project file" if own is not None else "no factor" if usual is None else "recalled or assumed"
        found.append(
            Emission(code, items[code], material, round(sums[code], 3), usual if own is None else own, standing)
        )
    return found
