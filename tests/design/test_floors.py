"""Joist floors, plates, stairs and snow, beside hand calculations."""

import math
from itertools import product

import pytest
from pytest import approx

from samples.drawing import rectangle
from samples.parts import dog_leg_stair
from tests.buildings import (
    FLAT,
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
    quantity,
    sketch,
    slab,
    wall,
)

JOISTS = {"system": "hollow_block", "joists": "16+4"}
RIB = 0.65 * (1.35 * (2.8 + 2) + 1.5 * 2.5)


def test_a_rib_spans_the_short_way_and_its_parts_are_measured_apart(study_of):
    study = study_of(frame(), slabs=JOISTS)
    row, net = member(study, "Slab"), 5.7 * 3.7
    assert (row["method"], row["size_cm"]) == ("joists 16+4 along y, simply supported", "400 × 600 × 16+4")
    assert 0.65 * row["Mu_kNm_per_m"] == approx(RIB * 2, rel=0.002)
    assert area_cm2(bars(study, row, "ribs, bottom")) / 9 >= RIB * 2 / (0.165 * 34.78)
    assert area_cm2(bars(study, row, "topping mesh, across")) / 4 >= 4 * 65 / 400
    measured = [quantity(study, code) for code in ("blocks.16+4", "concrete.rib", "concrete.topping", "concrete.slab")]
    assert measured == approx([net, net * 0.16 * 0.12 / 0.65, net * 0.04, 0], rel=1e-3)
    assert [member(study, name)["Q_kN"] for name in ("Beam y=0", "Beam x=0")] == approx([30, 0])


def test_ribs_are_continuous_over_panels_and_share_their_top_bars(study_of):
    study = study_of(frame(ys=(0, 4, 8)), slabs=JOISTS)
    rows = members(study, "slab")
    assert [0.65 * row["Mu_hogging_kNm_per_m"] for row in rows] == approx([0.6 * RIB * 2] * 2, rel=0.002)
    (over,) = [bar for row in rows for bar in bars(study, row, "ribs, top, over") if bar["shape"] == "straight"]
    assert area_cm2([over]) / 9 >= 0.6 * RIB * 2 / (0.17 * 34.78) and over["length_m"] >= 2


@pytest.mark.parametrize(
    ("name", "material", "tables", "size"),
    [
        ("Plancher 20+4", "Concrete", {}, "20+4"),
        ("Floor", (("Carrelage", 0.04), ("Béton", 0.04), ("Hourdis", 0.12)), {}, "12+4"),
        ("Floor", "Concrete", {"override": [{"storey": "Level 1", "joists": "25+5"}]}, "25+5"),
        ("Plancher 16+4", "Concrete", {"override": [{"name": "Plancher*", "system": "solid"}]}, "20"),
    ],
)
def test_joists_are_known_by_name_layers_or_storey(study_of, name, material, tables, size):
    drawing = frame(slabs=False)
    slab(drawing, (0, 0, 6, 4), 3, name=name, material=material)
    assert member(study_of(drawing, **tables), name)["size_cm"] == f"400 × 600 × {size}"


def test_a_joist_panel_with_a_void_is_cast_solid(study_of):
    drawing = frame(slabs=False)
    drawing.opening(slab(drawing, (0, 0, 6, 4), 3), rectangle(2, 1.5, 3, 2.5), 2, 4)
    study = study_of(drawing, slabs=JOISTS)
    assert member(study, "Slab")["method"] == "plate by finite elements" and found(study, "cast_solid")


def test_ribs_hold_a_balcony_down(study_of):
    drawing = frame()
    slab(drawing, (0, -1.5, 6, 0), 3, 0.15, "Balcony")
    root = (1.35 * (3.75 + 2) + 1.5 * 2.5) * 1.5**2 / 2 + 1.5
    assert member(study_of(drawing, slabs=JOISTS), "Slab")["Mu_hogging_kNm_per_m"] == approx(root, rel=0.005)


@pytest.mark.parametrize("holes", [[(2, 1.9, 4, 2)], [(2, 1.8, 2.45, 2.2), (2.5, 1.8, 2.95, 2.2)]])
def test_a_slot_that_cuts_ribs_is_a_void(study_of, holes):
    drawing = frame(slabs=False)
    floor = slab(drawing, (0, 0, 6, 4), 3)
    for hole in holes:
        drawing.opening(floor, rectangle(*hole), 2, 4)
    assert found(study_of(drawing, slabs=JOISTS), "cast_solid")


def test_a_joist_type_that_is_not_designed_is_said_to_be_replaced(study_of):
    drawing = frame(slabs=False)
    slab(drawing, (0, 0, 6, 4), 3, 0.21, "Plancher 16+5")
    (finding,) = found(study_of(drawing), "joists_replaced")
    assert "16+5, and was taken as 16+4" in finding["message"]


def test_the_beam_under_two_spans_of_ribs_takes_their_continuity(study_of):
    study = study_of(frame(ys=(0, 4, 8)), slabs=JOISTS)
    row, floor = member(study, "Beam y=4"), RIB / 0.65 * 4
    assert row["Q_kN"] == approx(2.5 * 24)
    assert row["Mu_kNm"] == approx((1.15 * floor + 1.35 * (3.75 - 0.3 * 2.8)) * 36 / 8, rel=0.015)


def _flat_slab(lines=(0, 5, 10, 15), rim=1.5, head=2.8):
    drawing = sketch()
    for at in product(lines, repeat=2):
        column(drawing, at, 0, head, 0.4, f"Column {at[0]} {at[1]}")
    return drawing, slab(drawing, (-rim, -rim, lines[-1] + rim, lines[-1] + rim), 3)


@pytest.mark.parametrize("code", ["bael", "ec2"])
def test_a_flat_slab_carries_the_static_moment(study_of, code):
    study = study_of(_flat_slab()[0], design={"code": code})
    row, free = member(study, "Slab"), FLOOR * 25 / 8
    # Over half the width, a column strip takes about three quarters of a hogging moment of two thirds of the free one.
    assert 0.85 * free < row["Mu_hogging_kNm_per_m"] < 1.45 * free and 0.35 * free < row["Mu_kNm_per_m"] < 0.7 * free
    assert bars(study, row, "top, along x, column strip") and bars(study, row, "bottom, along y, middle strip")
    assert row["status"] == "pass"


def test_the_middle_column_of_a_flat_slab_and_its_pad_take_its_continuity(study_of):
    study = study_of(_flat_slab((0, 6, 12), 0.2)[0])
    row, shed = member(study, "Column 6 6"), 36 * FLOOR
    # Two spans each way bring 1.25² of the share between mid-spans on props, and less where the columns hold the edges.
    assert 1.2 * shed < row["Nu_kN"] - 1.35 * 12 < 1.56 * shed
    assert max(footing["Nu_kN"] for footing in members(study, "footing")) >= row["Nu_kN"]
    assert row["Q_kN"] == approx(2.5 * 36)


def _mushroom(hole=None, drop=0.0):
    drawing = sketch()
    column(drawing, (0, 0), 0, 2.8 - drop, 0.4)
    floor = slab(drawing, (-2.5, -2.5, 2.5, 2.5), 3)
    if hole:
        drawing.opening(floor, rectangle(*hole), 2, 4)
    if drop:
        slab(drawing, (-1, -1, 1, 1), 2.8, drop, "Drop")
    return drawing


def test_a_void_near_a_column_takes_the_perimeter_between_its_tangents(study_of):
    studies = (study_of(_mushroom(hole), design={"fc28_MPa": 35}) for hole in (None, (0.8, -0.4, 1.2, 0.4)))
    whole, cut = (checks(study, member(study, "Slab"), "Punching").iloc[0] for study in studies)
    perimeter = 1.6 + 0.2 * math.pi
    assert (whole.demand, whole.limit) == approx((1.15 * 25 * FLOOR, 0.045 * 2.4 * 0.2 * 35e3 / 1.5), rel=0.01)
    # The tangents have a slope of 1 in 2, and cross the perimeter 0.3 m from the centre.
    assert cut.limit / whole.limit == approx(1 - 0.3 / perimeter, rel=0.005)


def test_a_drop_panel_is_the_head_of_its_column(study_of):
    study = study_of(_mushroom(drop=0.15))
    (floor,), (row,) = members(study, "slab"), members(study, "column")
    assert (row["Q_kN"], row["G_kN"]) == approx((62.5, 25 * 7 + 25 * (0.6 + 0.16 * 2.65)))
    assert checks(study, floor, "Punching").limit.min() == approx(0.045 * 3.0 * 0.35 * 25e3 / 1.5, rel=0.01)
    assert not found(study, "gap_bridged")


def test_a_slab_with_a_long_free_edge_is_a_plate(study_of):
    drawing = frame(slabs=False)
    slab(drawing, (0, 0, 6, 2), 3)
    # By yield lines, no less than about p b² / 3.5 resists collapse where b is a third of the length.
    row = member(study_of(drawing), "Slab")
    assert row["method"] == "plate by finite elements" and row["Mu_kNm_per_m"] > FLOOR * 4 / 3.5


def test_the_floor_behind_a_wrapping_balcony_takes_its_moment(study_of):
    drawing = frame(slabs=False)
    slab(drawing, (-1.5, -1.5, 6, 4), 3)
    study = study_of(drawing)
    inner, outer = sorted(members(study, "slab"), key=lambda row: row["method"], reverse=True)
    assert min(checks(study, inner, "Bending").demand.max(), outer["Mu_hogging_kNm_per_m"]) >= FLOOR * 1.5**2 / 2 + 1.5


def test_a_balcony_with_nothing_behind_twists_its_beam_and_bends_the_columns(study_of):
    drawing = sketch()
    for x in (0, 4):
        column(drawing, (x, 0), 0, 3, 0.4)
    beam(drawing, (0, 0), (4, 0), 3)
    slab(drawing, (0, -1.2, 4, 0), 3)
    study, torque = study_of(drawing), (FLOOR * 1.2**2 / 2 + 1.5) * 2
    row = member(study, "Beam")
    assert row["Tu_kNm"] == approx(torque, rel=0.03)
    assert checks(study, row, "Torsion with shear").iloc[0]["values"]["tau_t_MPa"] == approx(torque / 11.25, rel=0.03)
    assert area_cm2(bars(study, row, "torsion")) >= torque * 1.4 / (2 * 0.1125 * 34.78)
    assert members(study, "column")[0]["Mu_weak_kNm"] == approx(torque, rel=0.03)


def test_a_wheel_punches_the_topping_of_a_joist_floor_but_not_a_solid_slab(study_of):
    solid, light = (
        study_of(frame(), slabs=slabs, override=[{"name": "Slab", "use": "car_park"}]) for slabs in ({}, JOISTS)
    )
    (check,) = checks(solid, member(solid, "Slab"), "Punching").itertuples()
    assert (check.demand, check.limit) == approx((30, 0.045 * 2 * (0.24 + 0.4) * 0.2 * 25e3 / 1.5))
    assert checks(light, member(light, "Slab"), "Punching").ratio.max() > 1


def _stairwell(risers, going):
    drawing = frame(xs=(0, 4.5), ys=(0, 3), slabs=False)
    beam(drawing, (0, 0), (0, 3), 0)
    dog_leg_stair(drawing, (0, 0, 4.5, 3), 0, 3, risers, going, 0.18)
    return drawing


def test_a_stair_is_measured_and_spans_to_its_landing_beam(study_of):
    study = study_of(_stairwell(9, 0.3))
    (row,), cos = members(study, "stair"), 0.3 / math.hypot(0.3, 1.5 / 9)
    assert (row["size_cm"], row["riser_m"], row["going_m"]) == ("18", approx(0.167), approx(0.3))
    flight = 1.35 * (25 * (0.18 / cos + 1.5 / 18) + 2) + 1.5 * 2.5
    assert row["Mu_kNm_per_m"] == approx(flight * 4.3**2 / 8, rel=0.15)
    assert checks(study, member(study, "Poutre palière"), "Torsion with shear").demand.max() > 0
    assert not found(study, "blondel") and found(study_of(_stairwell(7, 0.3)), "blondel")


def test_the_foot_of_a_stair_on_bare_ground_gets_a_strip(study_of):
    drawing = frame(xs=(0, 4.5), ys=(0, 3), slabs=False)
    dog_leg_stair(drawing, (0, 0, 4.5, 3), 0, 3, 9, 0.3, 0.18)
    study = study_of(drawing)
    (row,) = members(study, "stair")
    assert member(study, f"Proposed strip under {row['id']}")["Q_kN"] > 0.1 * row["Q_kN"]


@pytest.mark.parametrize(("rise", "shape"), [(0, 0.8), (4 * math.tan(math.radians(40)), 0.8 * 2 / 3)])
def test_snow_is_its_own_case_and_replaces_the_roofs_imposed_load(study_of, rise, shape):
    drawing = sketch()
    for x, height in ((0, 3), (4, 3 + rise)):
        wall(drawing, (x, 0), (x, 6), 0, height, 0.02 + 0.18, bearing=True)
    drawing.side_profile("IfcSlab", "Roof", [(0, 3), (4, 3 + rise), (4, 3.2 + rise), (0, 3.2)], 0, 6)
    study = study_of(drawing, snow={"ground_kN_m2": 3}, loads={"roof": FLAT | {"imposed_kN_m2": 1}})
    balance = study.results["balance"]
    assert (balance["S"]["to_ground_kN"], balance["Q"]["to_ground_kN"]) == approx((shape * 3 * 24, 24), rel=0.005)
    assert member(study, "Roof")["Mu_kNm_per_m"] == approx((1.35 * 7 + 1.5 * 3 * shape) * 2, rel=0.03)


def test_a_long_block_needs_an_expansion_joint(study_of):
    assert [bool(found(study_of(frame(xs=range(0, x, 6))), "expansion_joint")) for x in (25, 31)] == [False, True]
