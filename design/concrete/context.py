"""What every member's design shares: the load path, the code, and the project's choices."""

from dataclasses import dataclass
from functools import cached_property

from design.codes.interface import ConcreteCode
from design.concrete.sections import Rules
from design.loadpath.path import LoadPath
from design.model.members import Member
from design.model.plan import first_point
from design.model.settings import DesignSettings, Exposure


@dataclass(frozen=True)
class Context:
    path: LoadPath
    code: ConcreteCode
    settings: DesignSettings

    @cached_property
    def in_grillages(self) -> set[str]:
        return {name for grillage in self.path.network.grillages for name in grillage.routes}

    def rules(self, member: Member) -> Rules:
        """A balcony is in the weather, and a beam below the ground is buried, unless an override says otherwise."""
        floor, usual = self.path.floors.get(member.id), self.settings
        exposure: Exposure = usual.exposure
        cracking = usual.cracking
        buried = member.kind == "beam" and self.path.network.ground.is_at(
            first_point(member.footprint.centroid), member.top + 0.9
        )
        if buried or (floor and floor.use.name == "balcony"):
            exposure = exposure if exposure == "aggressive" else "buried" if buried else "exposed"
            cracking = "harmful" if cracking == "minor" else cracking
        cover = self.code.cover(member.kind, member.choices.exposure or exposure)
        return Rules(self.code, cover, member.choices.cracking or cracking)
