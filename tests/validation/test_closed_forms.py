import numpy as np
import pytest
from pytest import approx

from design.analysis.continuous import LineLoads, cut_spans, deflections
from design.analysis.plates import patch_moments
from design.codes.bael.deflection import deflection
from design.codes.bael.materials import Strengths, steel_stress_limit
from design.codes.bael.slabs import two_way_moments
from design.codes.ec2.materials import Grades
from design.codes.ec2.service import span_over_depth
from design.codes.interface import ServiceMoments
from design.concrete.slab_actions import strip_effects
from design.model.section import Section
from pipeline.calc import calculate


@pytest.mark.parametrize(
    ("ratio", "poisson", "mu_x", "mu_y"),
    [
        (0.4, 0, 0.1101, 0.25),
        (0.7, 0, 0.0684, 0.4320),
        (1, 0, 0.0368, 1),
        (0.5, 0.2, 0.1000, 0.3671),
        (0.85, 0.2, 0.0576, 0.7794),
    ],
)
def test_two_way_moments_match_the_table_of_annex_e3(ratio, poisson, mu_x, mu_y):
    mx, my = two_way_moments(1.0, 1 / ratio, 1.0, poisson)
    assert (mx, my / mx) == approx((mu_x, mu_y), rel=0.006)


def test_patches_that_cover_a_square_plate_give_the_tabled_moment():
    centres = (np.arange(10) + 0.5) * 0.4
    at = np.array([(x, y) for x in centres for y in centres])
    mx, my = patch_moments(4, 4, at, np.full((100, 1), 0.16), 0.4)
    assert (mx[0], my[0]) == approx((0.0368 * 16,) * 2, rel=0.01)


def test_a_wall_across_a_one_way_slab_gives_at_least_the_strip_moment():
    at = np.column_stack([np.full(80, 2.0), (np.arange(80) + 0.5) * 0.25])
    moment, shear = strip_effects(4, 20, at, np.full((80, 1), 10 * 0.25), False)
    assert 10 * 4 / 4 <= moment[0] <= 1.15 * 10
    assert 5 <= shear[0] <= 1.15 * 5


def test_an_uncracked_beam_deflects_by_creep_alone():
    # 30 × 60, 6 cm² at d = 55: I0 = 5.4e-3 + (0.18 × 0.009 / 0.189) × 0.25² m⁴. Ev = 10,819 and Ei = 32,164 MPa.
    inertia = 1.1 * (5.4e-3 + 0.18 * 0.009 / 0.189 * 0.0625)
    check = deflection(Section.rectangle(0.3, 0.6, 0.55), 6, 6, ServiceMoments(20, 20, 20), Strengths(25, 400), False)
    assert check.demand == approx(20 * 36 / (10 * inertia) * (1 / 10819 - 1 / 32164), rel=1e-3)
    assert check.limit == 11


@pytest.mark.parametrize(("fe", "harmful", "very"), [(400, 201.6, 161.3), (500, 250, 200)])
def test_steel_stress_limits_of_1999(fe, harmful, very):
    limits = [steel_stress_limit(Strengths(25, fe), cracking) for cracking in ("harmful", "very_harmful")]
    assert limits == approx([harmful, very], abs=0.1)


@pytest.mark.parametrize(
    ("rule", "inputs", "expected"),
    [
        ("bael.end_strut", "bw_m=0.2 d_m=0.45 bearing_m=0.25 Vu_kN=100", {"limit_kN": 0.267 * 1250, "As_cm2": 2.875}),
        ("slab.shear", "d_m=0.1 Vu_kN_per_m=50", {"tau_MPa": 0.5, "tau_limit_MPa": 0.07 * 25 / 1.5}),
        # The uncracked beam above.
        (
            "bael.deflection",
            "b_m=0.3 h_m=0.6 d_m=0.55 As_cm2=6 L_m=6 Mj_kNm=20 Mg_kNm=20 Mp_kNm=20",
            {"f_mm": 72 / 6.529e-3 * (1 / 10819 - 1 / 32164), "limit_mm": 11},
        ),
    ],
)
def test_single_rules(rule, inputs, expected):
    answer = calculate(rule, inputs.split())
    assert {key: answer[key] for key in expected} == approx(expected, rel=0.002)


@pytest.mark.parametrize(("ratio", "tabled"), [(0.005, 20), (0.015, 14)])
def test_span_over_depth_is_that_of_table_7_4n(ratio, tabled):
    area = ratio * 0.3 * 0.5 * 1e4
    check = span_over_depth(Section.rectangle(0.3, 0.55, 0.5), 5, area, area, Grades(30, 500))
    assert check.limit == approx(tabled, rel=0.03)


@pytest.mark.parametrize("mirrored", [False, True])
def test_an_overhang_deflects_by_its_own_bending_and_the_turn_of_its_root(mirrored):
    """A unit load on the tip of 2 m, behind a span of 5 m: a²(L + a)/3 there, and −aL²/16 at mid-span."""
    tip, middle, supports = (0.0, 4.5, [2, 7]) if mirrored else (7.0, 2.5, [0, 5])
    load = LineLoads(np.array([tip]), np.array([tip]), np.zeros(1), np.ones((1, 1)))
    found = deflections(cut_spans(load, supports, 7), np.array([tip, middle]))
    assert found[:, 0] == approx([4 * 7 / 3, -2 * 25 / 16], rel=0.002)
