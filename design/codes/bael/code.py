"""BAEL's rules, bound to a project's materials."""

from typing import NamedTuple

from design.codes.bael import bending, columns, deflection, footings, materials, shear, slabs, spans, walls
from design.codes.bael.materials import Strengths
from design.codes.interface import ColumnShape, Eccentricity, PanelTables, Punch, PunchingLinks, ServiceMoments, Torsion
from design.codes.mechanics import Law, Strut
from design.model.check import Check
from design.model.section import Section
from design.model.settings import Cracking, Exposure, Settings


class _Choices(NamedTuple):
    strengths: Strengths
    link_strengths: Strengths
    aggregate: float
    fire_minutes: int
    construction_joint: bool
    early_loading: bool
    least_lap: float = 0.0


class Bael(_Choices):
    """Fills `ConcreteCode`."""

    name = "BAEL 91/99"
    slenderness_limit = 140.0
    wall_slenderness_limit = walls.SLENDERNESS_LIMIT
    panel_tables = PanelTables(slabs.design_moments, slabs.continuity_factors)
    most_steel = columns.MOST_STEEL
    end_fixity = spans.END_FIXITY
    least_steel_clause = "BAEL A.4.2 and B.7.4"
    column_steel_clause = "BAEL A.8.1,21"
    anchorage_clause = "BAEL A.6.1,253"
    wall_clause = "DTU 23.1"
    topping_clause = "BAEL B.6.8,423"
    cover_clause = "BAEL A.7"
    column_bars_counted = staticmethod(columns.bars_counted)
    moderate_load = staticmethod(spans.moderate_load)
    beam_forces = staticmethod(spans.beam_forces)
    flange_overhang = staticmethod(bending.flange_overhang)
    slab_spacing_limit = staticmethod(slabs.spacing_limit)
    column_bar_spacing = staticmethod(columns.bar_spacing_limit)
    tie_spacing = staticmethod(columns.tie_spacing_limit)
    footing_rigidity = staticmethod(footings.rigidity)

    @classmethod
    def from_settings(cls, project: Settings) -> "Bael":
        settings = project.design
        return cls(
            Strengths(settings.fc28_MPa, settings.fe_MPa),
            Strengths(settings.fc28_MPa, settings.link_fe_MPa),
            settings.aggregate_mm / 1000,
            settings.fire_minutes,
            settings.construction_joint,
            settings.loaded_before_90_days,
        )

    @property
    def law(self) -> Law:
        return self.strengths.law

    def under_lasting_share(self, share: float) -> "Bael":
        return self

    def with_least_lap(self, diameters: float) -> "Bael":
        return self._replace(least_lap=diameters)

    def with_factors(self, concrete: float, steel: float) -> "Bael":
        bars, links = (own._replace(gamma_b=concrete, gamma_s=steel) for own in (self.strengths, self.link_strengths))
        return self._replace(strengths=bars, link_strengths=links)

    @property
    def modulus(self) -> float:
        return self.strengths.short_term_modulus

    @property
    def characteristic(self) -> tuple[float, float, float]:
        return self.strengths.fc28, self.strengths.fe, self.link_strengths.fe

    def shift(self, h: float) -> float:
        return 0.8 * h

    def cover(self, kind: str, exposure: Exposure) -> float:
        return materials.cover(kind, exposure, self.fire_minutes)

    def anchorage_length(self, diameter_mm: float) -> float:
        return materials.anchorage_length(diameter_mm, self.strengths)

    def hooked_anchorage_length(self, diameter_mm: float) -> float:
        return 0.4 * self.anchorage_length(diameter_mm)

    def lap_length(self, diameter_mm: float, compression: bool = False) -> float:
        return max(
            self.anchorage_length(diameter_mm) * (0.6 if compression else 1.0), self.least_lap * diameter_mm / 1000
        )

    def required_steel(self, section: Section, mu: float) -> tuple[float, float]:
        return bending.required_steel(section, mu, self.strengths)

    def minimum_steel(self, section: Section) -> float:
        return bending.minimum_steel(section, self.strengths)

    def bending(self, section: Section, mu: float, steel: float, compression_steel: float) -> Check:
        return bending.bending(section, mu, steel, compression_steel, self.strengths)

    def service_stresses(
        self, section: Section, moment: float, steel: float, compression_steel: float, cracking: Cracking
    ) -> tuple[Check, ...]:
        return bending.service_stresses(section, moment, steel, compression_steel, self.strengths, cracking)

    def deflection(
        self, section: Section, span: float, steel: float, moments: ServiceMoments, cantilever: bool
    ) -> Check:
        return deflection.deflection(section, span, steel, moments, self.strengths, cantilever)

    def web_shear(self, bw: float, d: float, vu: float, cracking: Cracking) -> Check:
        return shear.web_shear(bw, d, vu, self.strengths, cracking)

    def link_area(self, bw: float, d: float, vu: float, cracking: Cracking) -> float:
        return shear.link_area(bw, d, vu, self.link_strengths, cracking, self.construction_joint)

    def links(self, bw: float, d: float, vu: float, provided: float, cracking: Cracking) -> Check:
        return shear.links(bw, d, vu, provided, self.link_strengths, cracking, self.construction_joint)

    def link_limits(self, section: Section, main_mm: float) -> tuple[float, float]:
        """The widest spacing and the thickest link allowed."""
        return shear.link_spacing_limit(section.d), shear.link_diameter_limit(section.bw, section.h, main_mm)

    def end_strut(self, bw: float, d: float, bearing: float, vu: float) -> Check:
        return shear.end_strut(bw, d, bearing, vu, self.strengths)

    def support_steel(self, d: float, vu: float, hogging: float) -> float:
        return shear.support_steel(d, vu, hogging, self.strengths)

    def hanger_steel(self, load: float) -> float:
        return load / self.link_strengths.fsu * 10

    def torsion(self, b: float, h: float, d: float, vu: float, tu: float, cracking: Cracking) -> Torsion:
        return shear.torsion(b, h, d, vu, tu, self.strengths, self.link_strengths, cracking)

    def bond(self, d: float, vu: float, girth: float) -> Check:
        return shear.bond(d, vu, girth, self.strengths)

    def topping_mesh(self, rib_spacing: float, topping: float) -> float:
        return slabs.topping_mesh(rib_spacing, self.strengths)

    def slab_minimum_steel(self, h: float, ratio: float, main: bool) -> float:
        return slabs.minimum_steel(h, ratio, main, self.strengths)

    def slab_shear(self, d: float, vu: float, steel: float) -> Check:
        return shear.slab_shear(d, vu, self.strengths)

    def slab_fire(self, h: float) -> Check:
        return slabs.fire_thickness(h, self.fire_minutes)

    def least_column_steel(self, shape: ColumnShape, nu: float) -> float:
        return columns.required_steel(shape, 0.0, 0.0, self.strengths, self.early_loading)

    def compression(self, shape: ColumnShape, slenderness: float, nu: float, steel: float) -> Check | None:
        if slenderness > columns.SLENDERNESS_LIMIT:
            return None
        return columns.compression(shape, slenderness, nu, steel, self.strengths, self.early_loading)

    def eccentricity(self, strut: Strut) -> Eccentricity:
        return columns.eccentricity(strut, self.strengths)

    def wall_compression(self, t: float, free_length: float, nu: float, steel: float) -> Check:
        return walls.compression(t, free_length, nu, steel, self.strengths, self.early_loading)

    def wall_steel(self, t: float, use: float, vertical: float) -> tuple[float, float]:
        return walls.least_steel(t, use, vertical, self.strengths)

    def footing_tie(
        self, side: float, column_side: float, d: float, nu: float, provided: float, cracking: Cracking
    ) -> Check:
        return footings.tie(side, column_side, d, nu, provided, self.strengths, cracking)

    def punching(self, punch: Punch, h: float, d: float, steel: float) -> tuple[Check, ...]:
        perimeter = (punch.face + 4 * h) * punch.share(h / 2)
        return (shear.punching(perimeter, h, punch.load(h), self.strengths),)

    def punching_links(self, punch: Punch, h: float, d: float, steel: float) -> PunchingLinks:
        return shear.punching_links(punch, h, d, self.strengths, self.link_strengths)
