"""Eurocode 2's rules and the interaction surface, beside the structuralcodes library. It works in N and mm."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from structuralcodes.codes import ec2_2004 as theirs
from structuralcodes.geometry import CircularGeometry, RectangularGeometry, add_reinforcement
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import GenericSection

from design.codes.ec2 import code, service, shear
from design.codes.ec2.materials import Grades
from design.codes.interaction import surface
from design.codes.interface import ColumnShape
from design.codes.mechanics import cracked
from design.detailing.layouts import Cage
from design.model.bars import bar_area_cm2
from design.model.section import Section

GRADES = Grades(30, 500)
classes, depths = st.sampled_from([20, 25, 30, 40, 50]), st.integers(120, 900)


def _section(outline, places, diameter):
    steel = ReinforcementEC2_2004(fyk=500, Es=200_000, ftk=500, epsuk=0.5)
    for x, y in places:
        outline = add_reinforcement(outline, (1000 * x, 1000 * y), diameter, steel)
    return GenericSection(outline).section_calculator


@given(classes)
def test_material_properties(fck):
    grades = Grades(fck, 500)
    assert (grades.fctm, grades.ecm) == approx((theirs.fctm(fck), theirs.Ecm(theirs.fcm(fck))))


@given(classes, depths, st.floats(0.0005, 0.03), st.floats(1, 2.5))
def test_shear(fck, d, ratio, cot):
    grades, theta = Grades(fck, 500), math.degrees(math.atan(1 / cot))
    alone = theirs.VRdc(fck, d, ratio * 300 * d, 300, 0, 300 * d, grades.fcd)
    assert shear.unreinforced_stress(d / 1000, ratio, grades) * 300 * d == approx(alone)
    theta = min(max(theta, 21.8), 45)
    assert 1000 * shear.strut_resistance(0.3, d / 1000, cot, grades) == approx(
        theirs.VRdmax(300, 0.9 * d, fck, theta, 0, 300 * d, grades.fcd), rel=1e-3
    )
    links = shear.link_area(0.3, d / 1000, 3 * d, cot, grades) / 10
    assert theirs.VRds(links * 100, 100, 0.9 * d, theta, 500) == approx(3000 * d, rel=1e-3)


@given(st.floats(120, 350), st.sampled_from([12, 16, 25]))
def test_crack_width(stress, diameter):
    section, steel = Section(0.3, 0.3, 0.5, 0.45, bar=diameter / 1000, pitch=0.1), 3 * bar_area_cm2(diameter)
    axis = cracked(section, 1, steel, 0, 15).neutral_axis
    ratio = theirs.rho_p_eff(100 * steel, 0, 0, 300 * theirs.hc_eff(500, 450, 1000 * axis))
    strain = theirs.eps_sm_eps_cm(stress, 200_000 / GRADES.ecm, ratio, 0.4, GRADES.fctm, 200_000)
    spacing = theirs.sr_max_close(50 - diameter / 2, diameter, ratio, 0.8, 0.5)
    assert service.crack_width(section, stress, axis, steel, GRADES) == approx(theirs.wk(spacing, strain))


@pytest.mark.parametrize("diameter", [10, 16, 25])
def test_bending(diameter):
    beam = _section(RectangularGeometry(300, 500, ConcreteEC2_2004(30)), [(x, -0.2) for x in (-0.1, 0, 0.1)], diameter)
    ours = code.bending(Section.rectangle(0.3, 0.5, 0.45), 0, 3 * bar_area_cm2(diameter), 0, GRADES).limit
    assert ours == approx(-beam.calculate_bending_strength().m_y / 1e6, rel=0.01)


@pytest.mark.parametrize("is_round", [False, True])
@pytest.mark.parametrize("nu", [-300, 0, 900, 2000])
def test_the_interaction_surface(is_round, nu):
    shape, concrete = ColumnShape(0.5, 0.5 if is_round else 0.3, is_round), ConcreteEC2_2004(30)
    places = Cage(0, 8, 20, *((8, 0) if is_round else (3, 3))).places(shape.a - 0.06, shape.b - 0.06)
    outline = CircularGeometry(500, concrete, 72) if is_round else RectangularGeometry(500, 300, concrete)
    section, ours = _section(outline, places, 20), surface(shape, places, bar_area_cm2(20), 0.05, GRADES.law)
    for turn in (0, 0.4, 1.0, math.pi / 2):
        found = section.calculate_bending_strength(theta=turn, n=-1000 * nu)
        along_a, along_b = found.m_z / 1e6, found.m_y / 1e6
        # Ours lies on chords of the true surface, so a little inside it.
        assert 0.96 < ours.resisted(nu, along_a, along_b) / math.hypot(along_a, along_b) < 1.005
