"""Buildings redrawn as composite frames."""

import math
from itertools import product

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import portance
from samples.drawing import rectangle
from samples.parts import dog_leg_stair
from tests.buildings import (
    QUAKE,
    WIND,
    beam,
    box_of_walls,
    checks,
    column,
    found,
    frame,
    members,
    quantity,
    sides,
    sketch,
    slab,
    wall,
)

DECK = {"depth_mm": 80, "pitch_mm": 300, "rib_mm": 135, "sheet_mm": 1.2, "weight_kN_m2": 0.15, "fyp_MPa": 450}
DECK |= {"Ap_mm2_m": 1850, "Ip_cm4_m": 235, "sagging_kNm_m": 20, "hogging_kNm_m": 16, "reaction_kN_m": 60}
BONDED = DECK | {"tau_MPa": 0.3}


@pytest.fixture
def composite(study_of):
    return lambda drawing, **tables: study_of(drawing, "composite", **tables)


def is_whole(study, area):
    """Everything passes, and the imposed load of this area reaches the ground."""
    assert {(row["id"], row["reason"]) for row in members(study) if row["status"] != "pass"} == set()
    assert study.results["balance"]["Q"]["to_ground_kN"] == approx(2.5 * area, rel=0.015)
    dead = study.results["balance"]["G"]
    assert (dead["to_ground_kN"], dead["stranded_kN"]) == approx((dead["applied_kN"], 0))
    return study.ok


def test_a_bay_follows_statics(composite):
    study = composite(frame((0, 7.5), (0, 6)), composite={"secondaries": "x", "spacing_m": 2, "slab_mm": 120})
    assert is_whole(study, 45)
    joists = members(study, "beam", "Proposed secondary beam")
    assert len(joists) == 2
    slab_weight = 25 * (0.065 + 0.055 / 2) + 0.128
    line = 2 * (1.35 * (slab_weight + 2) + 1.5 * 2.5) + 1.35 * joists[0]["steel_kg"] / 750
    assert joists[0]["Mu_kNm"] == approx(line * 7.5**2 / 8, rel=0.01)
    assert joists[0]["beff_m"] == approx(7.5 / 4)
    # kt = 0.7 × 75/55 × (100/55 − 1), on a stud that the concrete governs.
    assert joists[0]["PRd_kN"] == approx(0.781 * 0.29 * 19**2 * (25 * 31476) ** 0.5 / 1250, rel=0.005)
    assert {"Wet: bending", "Wet: lateral-torsional buckling", "Deflection", "Transverse bars"} < set(
        study.checks[study.checks.member == joists[0]["id"]].name
    )
    assert quantity(study, "deck.sheet") == approx(45, rel=0.01)
    assert quantity(study, "concrete.slab") == approx(45 * 0.0925, rel=0.01)
    assert quantity(study, "connections.steel") == approx(0.1 * quantity(study, "steel.section"))
    assert quantity(study, "formwork.slab") == quantity(study, "concrete.beam") == quantity(study, "deck.props") == 0
    assert {row["role"] for row in study.results["elements"] if row["ifc_class"] == "IfcBeam"} == {"ignored"}


def test_the_cheaper_direction_is_taken(composite):
    costs = {
        way: composite(frame((0, 9, 18), (0, 4.5, 9)), composite={"secondaries": way}).results["estimate"]["net"]
        for way in ("x", "y", "cheaper")
    }
    assert costs["cheaper"] == approx(min(costs["x"], costs["y"]), rel=0.01)


def test_a_deck_past_its_span_is_propped_and_a_users_deck_spans_further(composite):
    tables = {"secondaries": "x", "spacing_m": 4}
    study = composite(frame((0, 6), (0, 7.2)), composite=tables)
    assert found(study, "deck_propped") and quantity(study, "deck.props") == approx(12, rel=0.02)
    tables |= {"deck": "deep", "stud_height_mm": 125}
    study = composite(frame((0, 6), (0, 7.2)), composite=tables, decks={"deep": BONDED})
    assert is_whole(study, 43.2) and quantity(study, "deck.props") == 0


@pytest.mark.parametrize(("minutes", "depth"), [(60, 0.08), (90, 0.1), (120, 0.12)])
def test_the_slab_insulates_for_its_fire_rating(composite, minutes, depth):
    study = composite(frame(), design={"fire_minutes": minutes})
    check = checks(study, members(study, "slab")[0], "Thickness for fire")
    assert check.demand.item() == approx(depth) and depth <= check.limit.item() + 1e-9 < depth + 0.011


def test_a_skewed_grid(composite):
    drawing, places = sketch(), {(i, j): (6 * i + 1.8 * j, 5 * j) for i, j in product(range(3), range(3))}
    for (i, j), at in places.items():
        column(drawing, at, 0, 3)
        for other in filter(None, (places.get((i + 1, j)), places.get((i, j + 1)))):
            beam(drawing, at, other, 3)
    drawing.prism("IfcSlab", "Slab", [places[key] for key in ((0, 0), (2, 0), (2, 2), (0, 2))], 2.8, 3)
    study = composite(drawing)
    assert is_whole(study, 120) and len(members(study, "column")) == 9 and not quantity(study, "deck.props")


def test_a_flat_slab_gets_girders_on_its_column_lines(composite):
    drawing = sketch()
    for at in product((0, 6, 12), (0, 6)):
        column(drawing, at, 0, 2.75)
    slab(drawing, (0, 0, 12, 6), 3, 0.25)
    study = composite(drawing)
    assert is_whole(study, 72)
    assert sum(row["steel_kg"] > 0 for row in members(study, "beam")) >= 7


@pytest.mark.parametrize(("material", "posts"), [("Brick", True), ("Concrete", False)])
def test_masonry_gives_way_to_a_frame_and_concrete_walls_stay(composite, material, posts):
    drawing = sketch()
    box_of_walls(drawing, 8, 5, 0, 2.8, material=material, bearing=True)
    slab(drawing, (0, 0, 8, 5), 3)
    study = composite(drawing)
    assert is_whole(study, 40)
    assert bool(members(study, "column")) == posts
    assert all(row["Q_kN"] == 0 for row in members(study, "wall")) == posts


def test_voids_stay_open_and_no_beam_crosses_a_stair(composite):
    drawing, well = frame((0, 7), (0, 8), slabs=False), (2.5, 0, 7, 2.6)
    drawing.opening(slab(drawing, (0, 0, 7, 8), 3), rectangle(2.6, 0.1, 6.9, 2.5), 2, 4)
    beam(drawing, (0, 2.6), (7, 2.6), 3)
    beam(drawing, (2.5, 0), (2.5, 2.6), 3)
    dog_leg_stair(drawing, well, 0, 3, 9, 0.28, 0.16)
    study = composite(drawing)
    assert quantity(study, "deck.sheet") == approx(56 - 4.3 * 2.4, rel=0.03)
    beams = [m for m in study._outcome.path.members.values() if m.kind == "beam"]
    to_model, inside = study._outcome.building.frame.to_model, shapely.box(*well).buffer(-0.3)
    assert not any(shapely.LineString([to_model(*end) for end in m.legs[0][:2]]).intersects(inside) for m in beams)
    assert len(members(study, "stair")) == 1 and study.results["balance"]["G"]["stranded_kN"] == 0


@pytest.mark.parametrize("action", [{"wind": WIND}, {"seismic": QUAKE}])
def test_bracing_is_designed_and_priced(composite, action):
    study = composite(frame((0, 6, 12), (0, 5, 10), 3), **action)
    braces = members(study, "brace")
    assert is_whole(study, 360) and braces
    assert quantity(study, "steel.section") == approx(sum(row["steel_kg"] for row in members(study)))
    shear = study.results["lateral"]["wind_shear_kN" if "wind" in action else "base_shear_kN"]
    # No diagonal is steeper than 3 in 5, and those of the lowest storey take the whole shear between them.
    lowest = sum(row["Nu_kN"] for row in braces if row["storey"] == "Ground")
    assert lowest > 0.9 * (shear["x"] + shear["y"])


def test_a_moment_frame_needs_no_braces(composite):
    study = composite(frame((0, 6), (0, 5), 2), wind=WIND, steel={"joints": "rigid"})
    assert is_whole(study, 60) and not members(study, "brace")
    assert max(row["Mu_hogging_kNm"] for row in members(study, "beam")) > 10


def test_a_pinned_frame_with_nothing_to_hold_it_is_not_sound(composite):
    assert not composite(frame((0, 6), (0, 5), 2), composite={"stability": "walls"}).ok


def test_a_span_that_no_section_carries_fails_with_the_reason(composite):
    study = composite(frame((0, 45), (0, 40), depth=2.5, side=1))
    failing = [row for row in members(study, "beam") if row["status"] == "fail"]
    assert failing and all("no section in the catalogue carries it" in row["reason"] for row in failing)
    assert not study.ok and all(row["steel_kg"] > 0 for row in failing)


def test_footings_shrink_with_the_building(study_of, composite):
    studies = [run(frame((0, 6, 12), (0, 6, 12), 4)) for run in (study_of, composite)]
    assert quantity(studies[1], "concrete.footing") < 0.85 * quantity(studies[0], "concrete.footing")


def test_turning_the_model_and_changing_its_units_changes_nothing(composite):
    plain, turned = (
        composite(frame((0, 7, 12), (0, 6), 2, **options))
        for options in ({}, {"turn": math.radians(27), "origin": (300, -80), "millimetres": True})
    )
    assert turned.results["estimate"]["net"] == approx(plain.results["estimate"]["net"], rel=1e-3)


@settings(max_examples=5)
@given(st.lists(st.integers(3, 10), min_size=1, max_size=2), st.lists(st.integers(3, 9), min_size=1, max_size=2))
def test_any_grid_is_framed_and_keeps_its_load(composite, along, across):
    xs, ys = ([sum(bays[:i]) for i in range(len(bays) + 1)] for bays in (along, across))
    study = composite(frame(xs, ys))
    assert is_whole(study, xs[-1] * ys[-1]) and not quantity(study, "deck.props")
    assert len(members(study, "column")) == (len(xs)) * len(ys)


@pytest.mark.parametrize(
    "tables",
    [{"composite": {"deck": "absent"}}, {"decks": {"mine": DECK}}, {"override": [{"name": "B*", "profile": "IPE305"}]}],
)
def test_settings_that_cannot_be_designed_are_refused(tables):
    with pytest.raises(ValueError, match=r"absent|tau_MPa|IPE305"):
        portance.Settings(**tables)


def test_an_unknown_option_is_refused(bay, command):
    code, said = command("run", bay, "--option", "timber")
    assert code == 2 and "composite" in said


def test_a_pedestal_carries_the_column_down_to_its_pad(composite):
    study = composite(frame((0, 8, 16), (0, 8, 16), 3))
    row = max(members(study, "column"), key=lambda row: row["Nu_kN"])
    area = row["pedestal_a_m"] * row["pedestal_b_m"]
    assert 0.85 * 25_000 / 1.5 * area > row["Nu_kN"] and checks(study, row, "Pedestal").ratio.item() <= 1
    (pad,) = members(study, name=f"Proposed pad under {row['id']}")
    a, b, h = sides(pad)
    assert pad["concrete_m3"] == approx(a * b * h + area * (1.2 - h), abs=1e-4)


def test_columns_given_a_profile_keep_their_casing_and_the_frame_is_still_analysed(composite):
    override = [{"name": "Column", "profile": "HEB300"}]
    study = composite(frame(storeys=2), override=override)
    assert is_whole(study, 48)
    assert {(row["profile"], row["material"]) for row in members(study, "column")} == {("HEB300", "composite")}
    assert not composite(frame(storeys=2), override=override, composite={"stability": "walls"}).ok


@pytest.mark.parametrize("given", [{"system": "8"}, {"system": "1a"}, {"R": 5}])
def test_a_braced_frame_is_not_given_the_ductility_of_another_system(composite, given):
    study = composite(frame(storeys=2), seismic={"code": "rpa99", "zone": "IIa", "site": "S3"} | given)
    assert study.results["lateral"]["blocks"][0]["earthquake"]["R"] == 3 and found(study, "system_replaced")


def test_infill_goes_up_to_the_shallower_beam(composite):
    drawing = frame(depth=0.8)
    wall(drawing, (0.15, 0), (5.85, 0), 0, 2.2, material="Brick", bearing=False)
    assert quantity(composite(drawing), "masonry.wall") == approx(5.7 * (3 - 0.11 - 0.3), rel=0.01)


def test_studs_too_short_and_concrete_too_weak_are_reported(composite):
    assert found(composite(frame((0, 8), (0, 7)), composite={"stud_height_mm": 60}), "studs_unusable")
    with pytest.raises(portance.InputError, match="C20/25"):
        composite(frame(), design={"fc28_MPa": 16})
