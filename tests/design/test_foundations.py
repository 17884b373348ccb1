"""Columns under moment and what they stand on, beside hand calculations."""

import math

import pytest
from pytest import approx

from samples.drawing import rectangle
from tests.buildings import (
    FLOOR,
    area_cm2,
    bars,
    beam,
    checks,
    column,
    found,
    frame,
    member,
    members,
    pad,
    sides,
    sketch,
    slab,
    wall,
)


def test_the_column_of_a_portal_takes_the_moment_of_the_frame(study_of):
    drawing = sketch()
    for x in (0, 6):
        column(drawing, (x, 0), 0, 3)
    beam(drawing, (0, 0), (6, 0), 3)
    study, ratio = study_of(drawing), (0.3 * 0.5**3 / 6) / (0.3**4 / 3)
    moment = 1.35 * 3.75 * 36 / (6 * (ratio + 2))  # a portal with fixed feet
    assert members(study, "column")[0]["Mu_strong_kNm"] == approx(moment, rel=0.005)
    assert member(study, "Beam")["Mu_hogging_kNm"] == approx(moment, rel=0.005)


def _canopy(side=0.3, height=3):
    drawing = sketch()
    column(drawing, (0, 0), 0, height, side)
    slab(drawing, (-0.5, -1, 1.5, 1), height)
    return drawing


def test_second_order_is_added_to_the_moment_of_a_cantilever(study_of):
    study = study_of(_canopy(0.45), soil={"depth_m": 0.3})
    row = member(study, "Column")
    values, lasting = checks(study, row, "Axial force with bending").iloc[0]["values"], row["G_kN"] / (row["G_kN"] + 10)
    second = 3 * row["lf_m"] ** 2 * (2 + 2 * lasting) / 4500
    patterned = values["M_strong_kNm"] - (FLOOR * 4 * 0.5 + values["Nu_kN"] * (0.02 + second))
    assert 0 < patterned < 1.5


def test_a_column_past_the_slenderness_limit_fails(study_of):
    drawing = sketch()
    column(drawing, (0, 0), 0, 6, 0.25)
    assert member(study_of(drawing), "Column")["reason"].startswith("Slenderness")


def test_a_pad_takes_the_moment_of_a_canopy(study_of):
    drawing = _canopy()
    pad(drawing, (0, 0), 2.0, 0.5)
    row = member(study_of(drawing), "Pad")
    moment = row["Mser_kNm"]
    assert 0 < moment * 1.35 - FLOOR * 4 * 0.5 < 1.5  # patterned load and the handrail add a little
    across = 1.5 * 2.5 * 2 * 0.5 / 1.35  # with the imposed load on one side only
    assert row["pressure_kN_m2"] == approx((row["G_kN"] + 10 + 3 * (moment + across) / 2) / 4, rel=0.01)
    drawing = _canopy()
    pad(drawing, (0, 0), 0.8, 0.3)
    small = study_of(drawing)
    assert checks(small, member(small, "Pad"), "Eccentricity").ratio.max() > 1


def test_a_modelled_pad_is_checked_by_the_strut_method(study_of):
    drawing = frame(storeys=3)
    for at, side, depth in (((0, 0), 1.6, 0.5), ((6, 0), 2.4, 0.3), ((0.6, 4), 1.4, 0.5), ((6, 4), 0.7, 0.5)):
        pad(drawing, at, side, depth)
    for start, end in (((0, 0), (6, 0)), ((0, 0), (0, 4))):
        beam(drawing, start, end, 0.6, depth=0.3)
    study = study_of(drawing)
    sound, thin, off_centre, small = members(study, "footing")
    load = study.graph.in_degree(sound["id"], "G_kN"), 3 * 15
    tie = 1.1 * (1.35 * load[0] + 1.5 * load[1]) * 1.3 / (8 * 0.455 * 34.78)
    assert checks(study, sound, "Bottom steel").demand.iloc[0] == approx(tie, rel=0.04)
    assert sound["pressure_kN_m2"] == approx((sum(load) + 32) / 2.56, rel=0.04)
    assert [row["status"] for row in (sound, off_centre)] == ["pass", "fail"]
    assert (thin["reason"][:8], small["reason"][:7]) == ("Rigidity", "Bearing")


def test_a_pad_that_is_pulled_up_is_held_by_its_weight_and_its_fill(study_of):
    drawing = sketch()
    for x in (0, 1.5):
        column(drawing, (x, 0), 0, 2.5)
    beam(drawing, (0, 0), (7, 0), 3, depth=0.9)
    study = study_of(drawing)
    row, pull = members(study, "footing")[0], 1.35 * (6.75 * 7 * (3.5 - 1.5) / 1.5 - 25 * 0.09 * 3)
    a, b, h = sides(row)
    assert row["status"] == "pass" and bars(study, row, "top") and bars(study, members(study, "column")[0], "main")
    assert 0.9 * a * b * (25 * h + 20 * (1.2 - h)) >= 0.9 * pull


def test_a_proposed_pad_is_the_smallest_that_bears(study_of):
    for row in members(study_of(frame(storeys=4), soil={"allowable_kN_m2": 150}), "footing"):
        side = sides(row)[0]
        assert (row["G_kN"] + row["Q_kN"]) / side**2 <= row["pressure_kN_m2"] <= 150
        assert row["pressure_kN_m2"] * (side / (side - 0.05)) ** 2 > 150


def test_pads_that_would_touch_become_one_footing(study_of):
    study = study_of(frame(xs=(0, 7, 8.2, 15.2), ys=(0, 7), storeys=3), soil={"allowable_kN_m2": 200})
    rows = members(study, "footing")
    shared = [row for row in rows if "combined" in row["name"]]
    assert (len(rows), len(shared), {row["status"] for row in rows}) == (6, 2, {"pass"})
    a, b, _ = sides(shared[0])
    assert 160 < (shared[0]["G_kN"] + shared[0]["Q_kN"]) / (a * b) <= 200


def test_a_stiff_strip_under_two_columns_has_the_moment_of_statics(study_of):
    drawing = frame(xs=(0, 4), ys=(0, 8), storeys=2)
    drawing.prism("IfcFooting", "Strip", rectangle(-0.5, -0.5, 4.5, 0.5), -0.8, 0)
    beam(drawing, (0, 0), (4, 0), 0.6, depth=0.3)
    study = study_of(drawing)
    row, load = member(study, "Strip"), max(row["Nu_kN"] for row in members(study, "column"))
    assert row["Mu_hogging_kNm_per_m"] == approx(load * 2 - 2 * load / 5 * 2.5**2 / 2, rel=0.06)
    assert area_cm2(bars(study, row, "top, along x")) >= row["Mu_hogging_kNm_per_m"] / (0.75 * 34.78)


def test_footings_over_half_the_plan_become_a_raft(study_of):
    study = study_of(frame(xs=(0, 4, 8), ys=(0, 4, 8), storeys=4), soil={"allowable_kN_m2": 70, "modulus_MPa": 5})
    (row,) = members(study, "footing")
    side, pressure = sides(row)[0], (row["G_kN"] + row["Q_kN"]) / sides(row)[0] ** 2
    assert "raft" in row["name"] and row["status"] == "pass" and pressure <= 70
    assert row["settlement_mm"] == approx(0.886 * pressure * side * 0.91 / 5, rel=0.01) and found(study, "settlement")
    assert sum(r["Q_kN"] for r in study.results["reactions"]) == approx(4 * 64 * 2.5)


def test_the_allowable_pressure_comes_from_friction_and_depth(study_of):
    drawing = frame()
    pad(drawing, (0, 0), 2.0, 0.6, top=-0.4)
    study = study_of(drawing, soil={"phi_deg": 30, "unit_weight_kN_m3": 18})
    ultimate = 0.5 * 18 * 2 * 20.09 * 0.7 + 18 * 18.40 * 1.5  # Nγ and Nq at 30°, with a square's shape factors
    assert checks(study, member(study, "Pad"), "Bearing").limit.max() == approx(18 + (ultimate - 18) / 3, rel=1e-3)
    assert not found(study, "soil_assumed")


@pytest.mark.parametrize(("water", "status"), [(2.9, "pass"), (0.2, "fail")])
def test_a_light_basement_floats(study_of, water, status):
    drawing = sketch()
    slab(drawing, (-0.5, -0.5, 8.5, 8.5), -3, 0.4, "Radier")
    for y in (0, 8):
        wall(drawing, (0, y), (8, y), -3, 1.5, bearing=True)
    study = study_of(drawing, soil={"water_depth_m": water, "ground_level_m": 0})
    row = member(study, "Radier")
    (check,) = checks(study, row, "Flotation").itertuples()
    assert (check.demand, check.limit, row["status"]) == (
        approx(810 * (3.4 - water)),
        approx(0.9 * (81 * 12 + 360)),
        status,
    )


def test_a_slab_on_the_ground_has_a_mesh_and_more_bars_under_a_heavy_wall(study_of):
    drawing = frame()
    slab(drawing, (0, 0, 6, 4), 0, 0.12, "Dallage")
    wall(drawing, (1, 2), (5, 2), 0, 2.5, 0.3, material="Brick", bearing=False)
    study = study_of(drawing)
    row, reach = member(study, "Dallage"), (4 * 30e6 * 0.12**3 / 12 / 30_000) ** 0.25
    assert row["Mu_kNm_per_m"] == approx(1.35 * 13.5 * reach / 4, rel=0.01)
    assert row["status"] == "pass" and area_cm2(bars(study, row, "mesh, long")) / 4 >= 0.0013 * 1200
    assert [bar["length_m"] for bar in bars(study, row, "mesh, short")] == [3.9]


def test_a_pile_reports_its_load(study_of):
    drawing = frame()
    drawing.prism("IfcPile", "Pile", rectangle(-0.3, -0.3, 0.3, 0.3), -8, 0)
    row = member(study_of(drawing), "Pile")
    assert (row["status"], row["Q_kN"]) == ("not_designed", approx(15)) and math.isfinite(row["G_kN"])
