"""The design of every steel or composite member of one building."""

from collections.abc import Sequence
from dataclasses import replace

from design.composite.beam_actions import BeamDemand, beam_demand
from design.composite.beams import BeamDesigner
from design.composite.braces import Bracing, design_brace
from design.composite.columns import design_steel_column
from design.composite.decks import design_deck
from design.composite.flanges import Slabs
from design.concrete.buckling import Restraints
from design.concrete.column_actions import LeansOn
from design.concrete.context import Context
from design.loadpath.beam_route import BeamRoute
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.check import Lean, MemberDesign
from design.model.members import Beam, Brace, Column, Member
from design.model.settings import Settings

_SLIGHT_KNM = 1.0
WEAKEST_MPA, TOO_WEAK = 20.0, "EN 1994-1-1 starts at C20/25, and fc28_MPa is lower"


def is_steelwork(member: Member) -> bool:
    return bool(member.steel) or member.material == "composite" or isinstance(member, Brace)


def with_coatings(member: Member, design: MemberDesign, under_slab: bool, settings: Settings) -> MemberDesign:
    """Adds connections by weight, paint and fire protection. A casing needs neither coat, nor a flange under a slab."""
    steel = member.steel
    if member.material != "steel" and steel is None:
        return design
    extras = {"connections.steel": member.steel_kg * settings.steel.connections_percent / 100}
    if steel and not steel.casing:
        length = member.steel_kg / steel.profile.kg_m
        covered = steel.profile.b * length * under_slab
        area = steel.profile.girth * length - covered
        extras |= {"coating.paint": area, "coating.fire": area * (settings.design.fire_minutes > 0)}
    return replace(design, extras={**design.extras, **extras})


def within_scope(member: Member, design: MemberDesign, settings: Settings) -> MemberDesign:
    composite = member.material == "composite" or "eta" in design.forces
    return replace(design, unchecked=TOO_WEAK) if composite and settings.design.fc28_MPa < WEAKEST_MPA else design


class Steelwork:
    """Holds what does not change with sizes."""

    def __init__(self, path: LoadPath, settings: Settings) -> None:
        self.slabs, self._bracing, self._beams = Slabs(path), Bracing(path), BeamDesigner(settings)

    def from_braces(self, member: Member, context: Context) -> Sequence:
        found = self._bracing.pushes if isinstance(member, Beam) else self._bracing.pulls
        return list(found(member.id, context.sway))

    def demand(self, beam: Beam, route: BeamRoute, context: Context) -> BeamDemand:
        return beam_demand(beam, route, self.slabs, self.from_braces(beam, context), context)

    def beam(self, beam: Beam, demand: BeamDemand, leans: Sequence[Lean], context: Context) -> MemberDesign:
        assert beam.steel
        yields = context.sway.behaviour * bool(context.quake and beam.id in context.sway.beams)
        design, (dx, dy) = self._beams.design(beam, beam.steel, demand, yields), beam.legs[0].direction
        twisted = sum(lean.most_towards((-dy, dx)) for lean in leans if lean.needed) > _SLIGHT_KNM
        unchecked = "an overhang twists it, and torsion in steel is not checked" if twisted else design.unchecked
        return replace(design, unchecked=unchecked)

    def other(self, member: Member, leans_on: LeansOn, restraints: Restraints, context: Context) -> MemberDesign:
        if isinstance(member, Column):
            return design_steel_column(member, leans_on, self.from_braces(member, context), restraints, context)
        if isinstance(member, Panel):
            return design_deck(member, member.id in self.slabs.continuous, context)
        assert isinstance(member, Brace)
        return design_brace(member, context)
