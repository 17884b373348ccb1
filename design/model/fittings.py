"""What is counted and not designed: doors, windows, railings, and sanitary and electrical fixtures."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple

FixtureKind = Literal[
    "wc", "basin", "sink", "shower", "bath", "urinal", "bidet",
    "light", "socket", "switch", "data_socket", "fan", "air_conditioner", "water_heater",
]  # fmt: skip


class Fixture(NamedTuple):
    """`water` and `drain` are in l/s."""

    words: list[str]
    types: list[str]
    water: float = 0.0
    drain: float = 0.0
    watts: float = 0.0

    @property
    def trade(self) -> str:
        return "sanitary" if self.drain else "electrical"


@cache
def fixtures() -> dict[str, Fixture]:
    data = tomllib.loads(files("design.model").joinpath("fixtures.toml").read_text(encoding="utf-8"))
    return {kind: Fixture(**entry) for kind, entry in data.items()}


class Fitting(NamedTuple):
    """`kind` is door, window, railing, or a fixture's. `size` is a width and height, or a railing's length, in m."""

    guid: str
    name: str
    kind: str
    storey: str
    size: tuple[float, ...] = ()
