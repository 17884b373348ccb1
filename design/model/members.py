"""Structural members, each in one form whatever way it was drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import ClassVar, Literal, NamedTuple, Self

from shapely.geometry.base import BaseGeometry

from design.model.building import Choices, Sides, Trait
from design.model.memory import copied
from design.model.plan import XY, Strip, along_legs
from design.model.settings import Family, JoistType
from design.model.solid import Solid
from design.model.steel import Steel


@dataclass(frozen=True, kw_only=True, eq=False)
class Member:
    """`volume_m3` and `weight_kN` are the structure's, overlaps once; `finishes_kN` is its other layers."""

    kind: ClassVar[str]
    id: str = ""
    guids: tuple[str, ...]
    name: str
    material: Family | Literal["composite"]
    storey: str
    solid: Solid
    footprint: BaseGeometry
    bottom: float
    top: float
    volume_m3: float
    weight_kN: float
    finishes_kN: float = 0.0
    traits: frozenset[Trait] = frozenset()
    choices: Choices = Choices()
    sides: Sides = frozenset()
    steel: Steel | None = None

    def with_id(self, name: str) -> Self:
        return copied(self, id=name)

    @property
    def size(self) -> str:
        return self.steel.label if self.steel else ""

    @property
    def steel_kg(self) -> float:
        """Of its section. The catalogue's unit weights take g as 10."""
        if self.steel and self.steel.casing:
            return self.steel.profile.kg_m * (self.top - self.bottom)
        return 100 * self.weight_kN * (self.material == "steel")

    @property
    def is_free(self) -> bool:
        """Whether its size is Portance's to choose, in every mode of sizing."""
        return not self.traits.isdisjoint(("proposed", "redesigned", "recast"))

    @property
    def proposed(self) -> bool:
        return "proposed" in self.traits

    @property
    def unit_weight(self) -> float:
        return self.weight_kN / self.volume_m3 if self.volume_m3 > 1e-9 else 25.0


@lru_cache(maxsize=4096)
def in_cm(*sides: float) -> str:
    return " × ".join(f"{side * 100:.0f}" for side in sides)


@dataclass(frozen=True, kw_only=True, eq=False)
class Slab(Member):
    """A whole floor plate, and later each panel cut from it."""

    kind = "slab"
    thickness: float
    slope_cos: float = 1.0
    level: bool = True
    drawn_joists: JoistType | None = None

    @property
    def size(self) -> str:
        return in_cm(self.thickness)


class BeamPiece(NamedTuple):
    """A stretch of one section. `h` runs up through the slab that the beam touches."""

    start: float
    end: float
    b: float
    h: float
    flange: float = 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Beam(Member):
    kind = "beam"
    legs: tuple[Strip, ...]  # more than one when it is curved in plan
    pieces: tuple[BeamPiece, ...]
    soffits: tuple[float, float]  # underside at each end
    depth: float  # measured vertically
    irregular: str = ""

    @cached_property
    def length(self) -> float:
        return sum(leg.length for leg in self.legs)

    @cached_property
    def _is_uniform(self) -> bool:
        return len({piece[2:] for piece in self.pieces}) == 1

    @property
    def width(self) -> float:
        return self.legs[0].width

    @property
    def gross_m3(self) -> float:
        """Its whole section along its whole length, with what it shares with other members."""
        return sum((piece.end - piece.start) * piece.b * piece.h for piece in self.pieces)

    def at(self, along: float) -> XY:
        return along_legs(self.legs, along)

    def locate(self, point: Sequence[float]) -> XY:
        """A point's distance along the beam, which may be past either end, and its distance off the axis."""
        if len(self.legs) == 1:
            return self.legs[0].locate(point)
        passed, places = 0.0, []
        for leg in self.legs:
            along, across = leg.locate(point)
            places.append((max(-along, along - leg.length, 0.0) + abs(across), passed + along, across))
            passed += leg.length
        return min(places)[1:]

    def soffit_at(self, along: float) -> float:
        first, last = self.soffits
        return first if first == last else first + (last - first) * min(max(along / self.length, 0.0), 1.0)

    def piece_over(self, start: float, end: float) -> BeamPiece:
        """The weakest section with any real length in a stretch. Its own ends are not to be relied on."""
        if self._is_uniform:
            return self.pieces[0]
        shares = [min(end, piece.end) - max(start, piece.start) for piece in self.pieces]
        enough = min(0.25 * (end - start), max(shares))
        inside = (piece for piece, share in zip(self.pieces, shares, strict=True) if share >= enough)
        return min(inside, key=lambda piece: piece.b * piece.h**3)

    @property
    def size(self) -> str:
        return super().size or ", ".join(dict.fromkeys(in_cm(piece.b, piece.h) for piece in self.pieces))


@dataclass(frozen=True, kw_only=True, eq=False)
class Brace(Member):
    """A diagonal, pinned at both ends."""

    kind = "brace"


class Drop(NamedTuple):
    """A drop panel, with its depth below the slab."""

    plan: BaseGeometry
    depth: float
    volume_m3: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Column(Member):
    """One storey of a column. `section` is at mid-height, its length the longer side."""

    kind = "column"
    section: Strip
    shape: Literal["rectangle", "round", "other"]
    foot: XY
    head: XY
    drop: Drop | None = None

    @property
    def size(self) -> str:
        if self.steel:
            return self.steel.label
        return (
            f"Ø {in_cm(self.section.width)}"
            if self.shape == "round"
            else in_cm(self.section.width, self.section.length)
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Wall(Member):
    """One storey of a wall."""

    kind = "wall"
    legs: tuple[Strip, ...]
    thickness: float
    bearing: bool
    fk_MPa: float | None = None

    @property
    def length(self) -> float:
        return sum(leg.length for leg in self.legs)

    @property
    def size(self) -> str:
        return in_cm(self.thickness)


@dataclass(frozen=True, kw_only=True, eq=False)
class Footing(Member):
    """A proposed footing names the members that it is `under`, and its volume includes the necks up to them."""

    kind = "footing"
    plan: Strip
    legs: tuple[Strip, ...] = ()
    under: tuple[str, ...] = ()
    neck_m3: float = 0.0
    neck_formwork_m2: float = 0.0
    pedestals: tuple[tuple[str, XY], ...] = ()  # the sides of its necks under steel columns

    @property
    def size(self) -> str:
        if len(self.legs) > 1:
            return in_cm(sum(leg.length for leg in self.legs), self.plan.width, self.top - self.bottom)
        return in_cm(self.plan.length, self.plan.width, self.top - self.bottom)


class Steps(NamedTuple):
    """A stair as measured. `riser` and `going` are zero in a ramp. `landings` are the levels of its landings."""

    riser: float
    going: float
    slope_cos: float
    waist: float
    landing: float
    landings: tuple[float, ...]
    landing_share: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Stair(Member):
    """The flights and landings of one storey."""

    kind = "stair"
    parts: tuple[tuple[Solid, bool], ...]  # each body, and whether it is a landing
    steps: Steps

    @property
    def size(self) -> str:
        return ", ".join(dict.fromkeys(in_cm(h) for h in (self.steps.waist, self.steps.landing) if h))
