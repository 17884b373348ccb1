"""What every member's design shares: the load path, the code, and the project's choices."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from design.codes.interface import ConcreteCode
from design.codes.seismic.interface import Detailing
from design.concrete.continuity import Continuity
from design.concrete.sections import Rules
from design.loadpath.loads import Loads
from design.loadpath.path import LoadPath
from design.loadpath.revisions import added_weight
from design.model.members import Column, Member
from design.model.plan import XY, Array, first_point
from design.model.settings import Exposure, Settings
from design.model.sway import Sway

MODULAR_RATIO = 6.5  # stiffnesses are in units of concrete


def unknown_matter(member: Member) -> str:
    """Why a bar that is neither concrete nor a known steel section is not designed."""
    if member.material == "steel":
        return "it is not a straight bar of a plain section: give it a profile in an override, if it is straight"
    return f"{member.material} {member.kind}s are not designed"


@lru_cache(maxsize=4096)
def stiffness(column: Column, way: XY) -> float:
    """Its I/L when it is tipped along a direction."""
    section, (dx, dy) = column.section, column.section.direction
    along = (dx * way[0] + dy * way[1]) ** 2
    inertia = section.length * section.width * (along * section.length**2 + (1 - along) * section.width**2) / 12
    if steel := column.steel:
        own = along * steel.profile.y.inertia + (1 - along) * steel.profile.z.inertia
        inertia = MODULAR_RATIO * own + inertia / 2 * bool(steel.casing)
    return inertia * (0.589 if column.shape == "round" else 1.0) / (column.top - column.bottom)


@dataclass(frozen=True)
class Context:
    path: LoadPath
    code: ConcreteCode
    settings: Settings
    continuity: Continuity
    quake: Detailing | None = None
    sway: Sway = field(default_factory=Sway)
    pedestals: Mapping[str, XY] = field(default_factory=dict)  # the sides of the necks under steel columns

    @cached_property
    def in_grillages(self) -> set[str]:
        return {name for grillage in self.path.network.grillages for name in grillage.routes}

    def own(self, member: Member) -> Array:
        """The own load of a member, which may be on trial at another size than the path's."""
        return self._at_size(self.path.own[member.id], member)

    def _at_size(self, load: Array, member: Member) -> Array:
        return load.copy() if member is self.path.members[member.id] else load + added_weight(member, self.path)

    def received(self, name: str) -> Mapping[str, Loads]:
        """What a member is designed to carry: the takedown's loads, raised for the continuity of floors."""
        return self.continuity.received(name)

    def total(self, member: Member) -> Array:
        if member.kind != "slab" and self.continuity.extra(member.id):
            return sum((loads.total for loads in self.received(member.id).values()), self.own(member))
        return self._at_size(self.path.totals[member.id], member)

    def standing_on(self, name: str) -> list[Member]:
        return list(map(self.path.members.__getitem__, filter(None, self.path.received(name))))

    def columns_on(self, name: str) -> list[Column]:
        if name not in self._columns_on:
            self._columns_on[name] = [member for member in self.standing_on(name) if isinstance(member, Column)]
        return self._columns_on[name]

    @cached_property
    def _columns_on(self) -> dict[str, list[Column]]:
        return {}

    def joint_stiffness(self, column: Column, way: XY) -> float:
        """The I/L of a column and of the one that stands on it."""
        above = [m for m in self.columns_on(column.id) if m.material == "concrete"]
        return sum(stiffness(member, way) for member in (column, *above[:1]))

    def rules(self, member: Member, outdoors: bool = False) -> Rules:
        """A balcony is in the weather, and a beam below the ground is buried, unless an override says otherwise."""
        floor, usual = self.path.floors.get(member.id), self.settings.design
        exposure: Exposure = usual.exposure
        cracking = usual.cracking
        buried = member.kind == "beam" and self.path.network.ground.is_at(
            first_point(member.footprint.centroid), member.top + 0.9
        )
        if buried or outdoors or (floor and floor.use.name == "balcony"):
            exposure = exposure if exposure == "aggressive" else "buried" if buried else "exposed"
            cracking = "harmful" if cracking == "minor" else cracking
        cover = self.code.cover(member.kind, member.choices.exposure or exposure)
        lasting = math.ceil(self.path.cases.lasting_share(self.path.totals[member.id]) * 20 - 1e-6) / 20
        return Rules(
            self.code.under_lasting_share(lasting), cover, member.choices.cracking or cracking, quake=self.quake
        )
