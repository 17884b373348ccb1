"""The members of a building of containers, and the steel that is added to them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from design.codes.ec3.corrugated import Corrugated
from design.loadpath.floor_loads import FloorLoad
from design.model.boxes import Box, Face
from design.model.container_settings import ContainerSettings, WallSheet
from design.model.members import Member
from design.model.plan import XY, Strip
from design.model.profiles import Profile
from design.model.solid import Solid
from design.model.steel import STEEL_KN_M3

Purpose = Literal["frame", "rail", "stiffener", "post", "racking", "stair"]
# Allowances, in kN/m² of each: a wall's lining, its insulation and cladding, a ceiling, a partition, the plywood.
LINING, CLADDING, CEILING, PARTITION, PLYWOOD = 0.15, 0.2, 0.15, 0.45, 0.2
_MOST_CUT, _WIDEST_OPENING = 0.5, 3.0


class Piece(NamedTuple):
    """Added steel. A flat plate is a bar as wide as it is."""

    purpose: Purpose
    profile: Profile
    length: float

    @property
    def kg(self) -> float:
        return self.profile.kg_m * self.length


def weight_kN(pieces: Iterable[Piece]) -> float:
    return sum(piece.kg for piece in pieces) / 100


def corrugated(sheet: WallSheet, given: ContainerSettings) -> Corrugated:
    return Corrugated(
        sheet.t_mm / 1000, sheet.depth_mm / 1000, sheet.pitch_mm / 1000, sheet.flat_mm / 1000, given.fy_MPa
    )


def is_girder(face: Face) -> bool:
    """Whether enough of a side is left for it to span as a deep beam."""
    whole = all(cut.width <= _WIDEST_OPENING and not cut.bare for cut in face.cuts)
    return whole and face.cut_share <= _MOST_CUT and min(face.piers[0], face.piers[-1]) >= 0.29


class Module(NamedTuple):
    """A box as it is used. `exposed` is the share of its roof in the open air, slice by slice along it.

    `bare_below` is the share of its floor with no box under it. `others_kN` are drawn things on its floor and roof.
    """

    box: Box
    storey: str
    faces: tuple[Face, ...]
    floor: FloorLoad
    roof: FloorLoad
    exposed: tuple[float, ...]
    bare_below: float = 0.0
    partitions_m2: float = 0.0
    others_kN: XY = (0.0, 0.0)

    @property
    def exposed_m2(self) -> float:
        return self.box.area * sum(self.exposed) / len(self.exposed)


class Flight(NamedTuple):
    """A dog-leg stair outside the boxes, which climbs one tier. Its landing is at the start of its plan."""

    plan: Strip
    bottom: float
    top: float
    level: int
    storey: str
    load: FloorLoad


@dataclass(frozen=True, kw_only=True, eq=False)
class Part(Member):
    """Its `steel_kg` is what is added, since the rest is bought with the box."""

    label: str
    added: tuple[Piece, ...] = ()

    @property
    def size(self) -> str:
        more = dict.fromkeys(piece.profile.name for piece in self.added if self.kind != "container")
        return " + ".join(filter(None, (self.label, *more)))

    @property
    def steel_kg(self) -> float:
        return 100 * weight_kN(self.added)


@dataclass(frozen=True, kw_only=True, eq=False)
class Shell(Part):
    """A box's walls, with their frames."""

    kind = "container"


@dataclass(frozen=True, kw_only=True, eq=False)
class Deck(Part):
    """A floor with its cross members, or a roof."""

    kind = "slab"


@dataclass(frozen=True, kw_only=True, eq=False)
class Rail(Part):
    kind = "beam"


@dataclass(frozen=True, kw_only=True, eq=False)
class Post(Part):
    kind = "column"


@dataclass(frozen=True, kw_only=True, eq=False)
class SteelStair(Part):
    kind = "stair"


def placed(plan: BaseGeometry, bottom: float, top: float, weight: float) -> dict[str, Any]:
    """The fields of a steel member that say where it is and what it weighs."""
    x0, y0, x1, y1 = shapely.bounds(plan).tolist()
    solid = Solid.box(x0, y0, bottom, x1, y1, top) if plan.area > 0.999 * (x1 - x0) * (y1 - y0) else None
    place = {"solid": solid or Solid.prism(plan, bottom, top), "footprint": plan, "bottom": bottom, "top": top}
    return place | {"material": "steel", "volume_m3": weight / STEEL_KN_M3, "weight_kN": weight}
