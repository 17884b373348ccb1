"""The architect's building as it was read: elements with a role, storeys and rooms."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Literal, NamedTuple

from shapely.geometry.base import BaseGeometry

from design.model.findings import Finding
from design.model.fittings import Fitting
from design.model.settings import Cracking, Exposure, Family, JoistType, Option, Role, System
from design.model.solid import Solid
from design.model.steel import Steel

Trait = Literal["ground", "raft", "roof", "pile", "landing", "cover", "bearing", "proposed", "redesigned", "recast"]
Sides = frozenset[tuple[int, int]]  # for each floor with a joint that it is in or under, its part of that floor
FOUNDATIONS = "Foundations"
PLINTH = 1.0  # a ground floor may be raised this much above the ground


class Choices(NamedTuple):
    """What the project file's overrides say about one element."""

    role: Role | None = None
    material: str | None = None
    use: str | None = None
    bearing: bool | None = None
    span: str | None = None
    on_ground: bool | None = None
    cracking: Cracking | None = None
    exposure: Exposure | None = None
    finishes_kN_m2: float | None = None
    imposed_kN_m2: float | None = None
    footing_m: tuple[float, float, float] | None = None
    system: System | None = None
    joists: JoistType | None = None
    profile: str | None = None
    fy_MPa: float | None = None
    studs: int | bool | None = None


class Matter(NamedTuple):
    """What a body is made of. In a layered one, the core is the structure and the rest is finishes."""

    name: str
    family: Family
    core_kN_m3: float
    core_share: float = 1.0
    finishes_kN_m3: float = 0.0  # per m³ of the whole body
    fk_MPa: float | None = None
    joists: JoistType | None = None

    @property
    def unit_weight(self) -> float:
        return self.core_kN_m3 * self.core_share + self.finishes_kN_m3


@dataclass(frozen=True, eq=False)
class Element:
    guid: str
    name: str
    ifc_class: str
    role: Role
    reason: str = ""
    solid: Solid | None = None
    matter: Matter | None = None
    storey: str = ""
    bearing: bool | None = None
    traits: frozenset[Trait] = frozenset()
    choices: Choices = Choices()
    # Doors and windows are weighed from their size and hung on the wall that hosts them.
    host: str = ""
    hosted_kN: float = 0.0
    sides: Sides = frozenset()
    steel: Steel | None = None
    drawn_m3: float | None = None  # set where an option gave it another solid
    voids: tuple[Solid, ...] = ()  # the openings in a container


def are_parted(a: Sides, b: Sides) -> bool:
    """Whether an expansion joint runs between two things."""
    return bool(a and b) and a.isdisjoint(b) and not {floor for floor, _ in a}.isdisjoint(floor for floor, _ in b)


class Storey(NamedTuple):
    name: str
    level: float


_LEVEL = attrgetter("level")


class Room(NamedTuple):
    guid: str
    name: str
    use: str | None
    footprint: BaseGeometry
    bottom: float
    top: float


class Frame(NamedTuple):
    """Where the working axes, near the building and square to it, lie in the model's own coordinates."""

    x: float = 0.0
    y: float = 0.0
    angle: float = 0.0

    def to_model(self, x: float, y: float) -> tuple[float, float]:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.x + x * cos - y * sin, self.y + x * sin + y * cos

    def from_model(self, x: float, y: float) -> tuple[float, float]:
        return Frame(0.0, 0.0, -self.angle).to_model(x - self.x, y - self.y)


def storey_at(storeys: Sequence[Storey], role: str, bottom: float, top: float) -> str:
    """A floor belongs to the storey that stands on it, and anything upright to the storey it stands in."""
    if role == "footing":
        return FOUNDATIONS
    z = top + 0.6 if role in ("slab", "beam") else max((bottom + top) / 2, top - 1.0)
    return storeys[max(bisect_right(storeys, z, key=_LEVEL) - 1, 0)].name


@dataclass(frozen=True)
class Building:
    name: str
    source: str
    elements: tuple[Element, ...]
    storeys: tuple[Storey, ...]
    ground_level: float
    rooms: tuple[Room, ...] = ()
    frame: Frame = Frame()
    findings: tuple[Finding, ...] = ()
    fittings: tuple[Fitting, ...] = ()
    option: Option | None = None  # the system that it was redrawn in

    @property
    def is_drawn_in_boxes(self) -> bool:
        return any(element.role == "container" for element in self.elements)
