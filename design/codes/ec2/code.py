"""Eurocode 2's rules, bound to a project's materials and national choices."""

from collections.abc import Sequence
from typing import NamedTuple

from design.analysis.continuous import Array, Span, elastic_influence, patterned
from design.codes import mechanics
from design.codes.ec2 import materials, service, shear, uprights
from design.codes.ec2.materials import Grades
from design.codes.ec2.service import Ageing
from design.codes.interface import (
    BeamForces,
    ColumnShape,
    Eccentricity,
    Punch,
    PunchingLinks,
    ServiceMoments,
    SpanConditions,
    Torsion,
)
from design.codes.mechanics import Law, Strut
from design.loads.cases import ultimate
from design.model.check import Check
from design.model.section import Section
from design.model.settings import Cracking, Exposure, Settings

_FIRE_THICKNESS = {0: 0.05, 30: 0.06, 60: 0.08, 90: 0.10, 120: 0.12}


def bending(section: Section, mu: float, steel: float, helper: float, grades: Grades) -> Check:
    return mechanics.bending(section, mu, steel, helper, grades.law, "EN 1992 6.1", "MEd ≤ As·fyd·z")


def least_ratio(grades: Grades) -> float:
    """Of tension steel, over the web's width and the effective depth (9.2.1.1)."""
    return max(0.26 * grades.fctm / grades.fyk, 0.0013)


class _Choices(NamedTuple):
    grades: Grades
    link_grades: Grades
    ageing: Ageing
    aggregate: float
    fire_minutes: int
    most_cot: float
    crack_width_mm: float | None
    least_lap: float = 0.0


class Ec2(_Choices):
    """Fills `ConcreteCode`."""

    name = "EN 1992-1-1"
    slenderness_limit = 140.0
    wall_slenderness_limit = uprights.WALL_SLENDERNESS_LIMIT
    most_steel = 0.04
    end_fixity = 0.15
    panel_tables = None
    least_steel_clause = "EN 1992 9.2.1.1"
    column_steel_clause = "EN 1992 9.5.2"
    anchorage_clause = "EN 1992 9.2.1.4"
    wall_clause = "EN 1992 9.6"
    topping_clause = "EN 1992 9.3.1.1"
    cover_clause = "EN 1992 4.4.1 and 8.2"

    @classmethod
    def from_settings(cls, project: Settings) -> "Ec2":
        design, national = project.design, project.ec2
        grades = Grades(design.fc28_MPa, design.fe_MPa, national.alpha_cc, national.gamma_c, national.gamma_s)
        return cls(
            grades,
            grades._replace(fyk=design.link_fe_MPa),
            Ageing(national.creep, national.shrinkage, 1.0),
            design.aggregate_mm / 1000,
            design.fire_minutes,
            national.cot_theta_max,
            national.crack_width_mm,
        )

    @property
    def law(self) -> Law:
        return self.grades.law

    def under_lasting_share(self, share: float) -> "Ec2":
        return self._replace(ageing=self.ageing._replace(lasting=share))

    def with_least_lap(self, diameters: float) -> "Ec2":
        return self._replace(least_lap=diameters)

    def with_factors(self, concrete: float, steel: float) -> "Ec2":
        bars, links = (own._replace(gamma_c=concrete, gamma_s=steel) for own in (self.grades, self.link_grades))
        return self._replace(grades=bars, link_grades=links)

    @property
    def modulus(self) -> float:
        return self.grades.ecm

    @property
    def characteristic(self) -> tuple[float, float, float]:
        return self.grades.fck, self.grades.fyk, self.link_grades.fyk

    def shift(self, h: float) -> float:
        return 0.4 * h * self.most_cot

    def cover(self, kind: str, exposure: Exposure) -> float:
        return materials.cover(kind, exposure, self.fire_minutes)

    def anchorage_length(self, diameter_mm: float) -> float:
        return materials.anchorage_length(diameter_mm, self.grades)

    def hooked_anchorage_length(self, diameter_mm: float) -> float:
        """Within the support: the whole length runs on round the bend and up the leg (8.4.3(3))."""
        return max(self.anchorage_length(diameter_mm) - 0.016 * diameter_mm, 0.01 * diameter_mm)

    def lap_length(self, diameter_mm: float, compression: bool = False) -> float:
        """With every bar lapped at one place (8.7.3)."""
        return max(1.5 * self.anchorage_length(diameter_mm), self.least_lap * diameter_mm / 1000)

    def moderate_load(self, permanent: float, imposed: float) -> bool:
        return False

    def required_steel(self, section: Section, mu: float) -> tuple[float, float]:
        return mechanics.required_steel(section, mu, self.law)

    def minimum_steel(self, section: Section) -> float:
        return least_ratio(self.grades) * section.bw * section.d * 1e4

    def bending(self, section: Section, mu: float, steel: float, compression_steel: float) -> Check:
        return bending(section, mu, steel, compression_steel, self.grades)

    def service_stresses(
        self, section: Section, moment: float, steel: float, compression_steel: float, cracking: Cracking
    ) -> tuple[Check, ...]:
        widest = self.crack_width_mm or service.CRACK_WIDTH_MM[cracking]
        return service.stresses(section, moment, steel, compression_steel, self.grades, self.ageing, widest)

    def deflection(
        self, section: Section, span: float, steel: float, moments: ServiceMoments, cantilever: bool
    ) -> Check:
        check = service.deflection(section, span, steel, moments, self.grades, self.ageing, cantilever)
        if check.holds or cantilever or not section.hf:
            return check
        needed, _ = self.required_steel(section, ultimate(moments.permanent, moments.total - moments.permanent))
        by_ratio = service.span_over_depth(section, span, needed, steel, self.grades)
        return by_ratio if by_ratio.holds else check

    def beam_forces(
        self, spans: Sequence[Span], conditions: SpanConditions, cases: Sequence[tuple[Array, Array]]
    ) -> BeamForces:
        method = "elastic" if len(spans) > 1 else "cantilever" if spans[0].root else "simply supported"
        influence = elastic_influence(spans)
        return BeamForces(method, [patterned(spans, influence, *case) for case in cases])

    def flange_overhang(self, span: float, clear_distance: float) -> float:
        """With 0.7 of the span between the points of no moment (5.3.2.1)."""
        return max(min(0.1 * clear_distance + 0.07 * span, 0.14 * span, clear_distance / 2), 0.0)

    def _cot(self, bw: float, d: float, vu: float) -> float:
        return shear.flattest_strut(bw, d, vu, self.most_cot, self.grades)

    def web_shear(self, bw: float, d: float, vu: float, cracking: Cracking) -> Check:
        return shear.web_shear(bw, d, vu, self.grades)

    def link_area(self, bw: float, d: float, vu: float, cracking: Cracking) -> float:
        return shear.link_area(bw, d, vu, self._cot(bw, d, vu), self.link_grades)

    def links(self, bw: float, d: float, vu: float, provided: float, cracking: Cracking) -> Check:
        return shear.links(bw, d, vu, provided, self._cot(bw, d, vu), self.link_grades)

    def link_limits(self, section: Section, main_mm: float) -> tuple[float, float]:
        return 0.75 * section.d, main_mm

    def end_strut(self, bw: float, d: float, bearing: float, vu: float) -> Check:
        return shear.end_node(bw, bearing, vu, self.grades)

    def support_steel(self, d: float, vu: float, hogging: float) -> float:
        return max(vu * self.most_cot / 2 - hogging / (0.9 * d), 0.0) / self.grades.fyd * 10

    def hanger_steel(self, load: float) -> float:
        return load / self.link_grades.fyd * 10

    def torsion(self, b: float, h: float, d: float, vu: float, tu: float, cracking: Cracking) -> Torsion:
        return shear.torsion(b, h, d, vu, tu, self.most_cot, self.grades, self.link_grades)

    def bond(self, d: float, vu: float, girth: float) -> Check:
        stress, values = vu / 1000 / (0.9 * d * girth), {"VEd_kN": vu, "d_m": d, "u_m": girth}
        return Check("Bond", "EN 1992 8.4.2", "VEd/(z·Σu) ≤ fbd", values, stress, self.grades.fbd, "MPa")

    def topping_mesh(self, rib_spacing: float, topping: float) -> float:
        return least_ratio(self.grades) * topping * 1e4

    def slab_minimum_steel(self, h: float, ratio: float, main: bool) -> float:
        return least_ratio(self.grades) * (h - self.cover("slab", "sheltered")) * 1e4 * (1.0 if main else 0.2)

    def slab_spacing_limit(self, h: float, main: bool, cracking: Cracking, point_loads: bool) -> float:
        """Those for the zones of greatest moment (9.3.1.1(3))."""
        return min(2 * h, 0.25) if main else min(3 * h, 0.40)

    def slab_shear(self, d: float, vu: float, steel: float) -> Check:
        return shear.slab_shear(d, vu, steel, self.grades)

    def slab_fire(self, h: float) -> Check:
        least, values = _FIRE_THICKNESS[self.fire_minutes], {"minutes": self.fire_minutes}
        return Check("Thickness for fire", "EN 1992-1-2 5.7", "h ≥ h_min", values, least, h, "m", detailing=True)

    def least_column_steel(self, shape: ColumnShape, nu: float) -> float:
        return max(nu / self.grades.fyd, 0.002 * shape.area * 1e4)

    def compression(self, shape: ColumnShape, slenderness: float, nu: float, steel: float) -> None:
        """There is no rule for a centred load: every column is checked with its least eccentricity."""

    def eccentricity(self, strut: Strut) -> Eccentricity:
        return uprights.eccentricity(strut, self.grades, self.ageing.creep)

    def column_bars_counted(self, shape: ColumnShape, slenderness: float, bars: int, on_faces: int) -> int:
        return bars

    def column_bar_spacing(self, shape: ColumnShape) -> float:
        return 0.40

    def tie_spacing(self, shape: ColumnShape, main_mm: float) -> float:
        """0.6 of the limit of 9.5.3, which holds at laps and floors, is used all the way up."""
        return 0.6 * min(20 * main_mm / 1000, shape.a, shape.b, 0.40)

    def footing_tie(
        self, side: float, column_side: float, d: float, nu: float, provided: float, cracking: Cracking
    ) -> Check:
        needed = nu * max(side - 0.7 * column_side, 0.0) ** 2 / (8 * side) / (0.9 * d * self.grades.fyd) * 10
        values = {"NEd_kN": nu, "B_m": side, "b_m": column_side, "d_m": d}
        formula = "NEd·(B − 0.7·b)²/(8·B·0.9·d·fyd) ≤ As"
        return Check("Bottom steel", "EN 1992 9.8.2.2", formula, values, needed, provided, "cm²")

    def footing_rigidity(self, side: float, column_side: float, d: float) -> Check:
        values = {"B_m": side, "b_m": column_side}
        return Check("Rigidity", "Strut and tie", "(B − b)/4 ≤ d", values, (side - column_side) / 4, d, "m")

    def punching(self, punch: Punch, h: float, d: float, steel: float) -> tuple[Check, ...]:
        return shear.punching(punch, d, steel * 1e-4 / d, self.grades)

    def punching_links(self, punch: Punch, h: float, d: float, steel: float) -> PunchingLinks:
        return shear.punching_links(punch, d, steel * 1e-4 / d, self.grades, self.link_grades)

    def wall_compression(self, t: float, free_length: float, nu: float, steel: float) -> Check:
        return uprights.wall_compression(t, free_length, nu, self.grades)

    def wall_steel(self, t: float, use: float, vertical: float) -> tuple[float, float]:
        return 0.002 * t * 1e4, max(0.001 * t * 1e4, vertical / 4)
