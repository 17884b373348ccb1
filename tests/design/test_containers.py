"""Shipping containers: as drawn, as listed, and laid out. Floors and roofs carry 2 + 2.5 kN/m²."""

import math
from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import portance
from design.codes.ec3.corrugated import Corrugated
from design.codes.ec3.fatigue import fatigue_strength
from design.container.routes import reaction_shares
from samples.drawing import rectangle
from tests.buildings import QUAKE, WIND, checks, column, found, frame, member, members, quantity, sketch, slab, wall

W, H, SHORT, LONG = 2.438, 2.591, 6.058, 12.192


def box(drawing, x=0.0, y=0.0, level=0, length=SHORT, across=False, name="Box"):
    plan = rectangle(x, y, x + (W if across else length), y + (length if across else W))
    return drawing.prism("IfcBuildingElementProxy", name, plan, 0.3 + level * H, 0.3 + (level + 1) * H, "Steel")


def boxes(*places, **options):
    drawing = sketch(**options)
    for place in places:
        box(drawing, *place)
    return drawing


@pytest.fixture
def drawn(study_of):
    return lambda drawing, **tables: study_of(drawing, soil={"allowable_kN_m2": 300, "ground_level_m": 0}, **tables)


@pytest.fixture
def laid(study_of):
    return lambda drawing, **tables: study_of(drawing, "container", **tables)


def stands(study):
    assert {(row["id"], row["reason"]) for row in members(study) if row["status"] != "pass"} == set()
    for case in study.results["balance"].values():
        assert (case["to_ground_kN"], case["stranded_kN"]) == approx((case["applied_kN"], 0))
    return study.ok


def slab_on_posts(top, size=(12, 7.3), drawing=None, bottom=0):
    drawing = drawing or sketch()
    for at in product((0.2, size[0] / 2, size[0] - 0.2), (0.2, size[1] - 0.2)):
        column(drawing, at, bottom, top)
    slab(drawing, (0, 0, *size), top + 0.2)
    return drawing


def plans(study, level=0):
    return [shapely.Polygon(own["corners"]) for own in study.results["containers"]["boxes"] if own["level"] == level]


def test_one_box_follows_statics(drawn):
    study = drawn(boxes((0, 0)))
    assert stands(study) and [row["size_cm"] for row in members(study, "container")] == ["20ft"]
    assert [row["Q_kN"] for row in study.results["reactions"]] == approx([2 * 2.5 * SHORT * W / 4] * 4, abs=1e-3)
    # Its tare, the stated finishes twice, a ceiling, then lining inside and cladding outside.
    girth, added = 2 * (SHORT + W), sum(row["steel_kg"] for row in members(study)) / 100
    weight = 22 + (4 + 0.15) * SHORT * W + girth * (0.15 * (H - 0.2) + 0.2 * H) + added
    assert sum(row["G_kN"] for row in members(study, "column") if row["name"] != "Pier") == approx(weight, rel=1e-3)
    assert study.graph.has_edge(
        member(study, "Floor of K01.0")["id"], members(study, name="Bottom rail of K01.0")[0]["id"]
    )
    assert (quantity(study, "box.20ft"), quantity(study, "cutting"), quantity(study, "steel.rail")) == (1, 0, 0)
    assert found(study, "box_sections")


def test_a_cross_member_and_a_roof_by_hand(drawn):
    study = drawn(boxes((0, 0)), loads={"roof": {"finishes_kN_m2": 1.0, "imposed_kN_m2": 1.0}})
    # The flanges of a channel 122 × 45 × 4 are of class 3, so it bends elastically.
    modulus = (45 * 122**3 - 41 * 114**3) / 12 / 61
    assert checks(study, member(study, "Floor of K01.0"), "Bending").limit.item() == approx(modulus * 343e-6, rel=0.002)
    roof = member(study, "Roof of K01.0")
    bare = 5 * 2.3 * 2.35**4 / (384 * 210e6 * 19.5e-8)  # of the whole sheet, with no loss of width
    assert bare > 2.35 / 250 and "stiffened" in roof["method"] and checks(study, roof, "Deflection").ratio.item() <= 1
    assert quantity(study, "steel.stiffener") == approx(roof["steel_kg"])


def test_a_corrugated_web_and_a_welded_detail():
    sheet = Corrugated(0.0016, 0.036, 0.278, 0.071, 343)
    slope = math.hypot(68, 36)
    slender = math.sqrt(343 / math.sqrt(3) / (4.83 * 210_000 * (1.6 / slope) ** 2))
    assert sheet.shear(1.0) == approx(1.15 / (0.9 + slender) * 343 / math.sqrt(3) * 1.6)
    assert sheet.shear(2.5) < 2.5 * sheet.shear(1.0)  # a deep one buckles as a whole
    assert [fatigue_strength(71, n) for n in (2e5, 2e6, 5e6, 1e8)] == approx([153, 71, 52.3, 28.7], abs=0.1)


def test_a_rail_over_a_post_takes_the_reactions_of_two_spans():
    shares = reaction_shares((np.arange(400) + 0.5) / 400 * 12, np.array([0.0, 6.0, 12.0])).mean(axis=0)
    assert shares == approx([3 / 16, 10 / 16, 3 / 16], abs=1e-4)


def test_a_room_through_two_boxes_takes_their_walls_away(drawn):
    drawing = boxes((0, 0, 0, LONG), (0, W, 0, LONG))
    drawing.room("Office", rectangle(0.1, 0.1, LONG - 0.1, 2 * W - 0.1), 0.47, 2.8)
    study = drawn(drawing)
    assert stands(study) and len(members(study, name="Added post for an open side")) == 1
    rail = next(row for row in members(study, name="Bottom rail of K01.0") if row["steel_kg"])
    line = W / 2 * (1.35 * (2 + 0.2 + 0.0816 * 0.785 / 0.3) + 1.5 * 2.5) + 1.35 * (
        0.081 + rail["steel_kg"] / LONG / 100
    )
    assert rail["Mu_kNm"] == approx(line * (LONG / 2 - 0.089) ** 2 / 8, rel=0.02) and "IPE" in rail["size_cm"]
    assert study.results["containers"]["storeys"][0]["racking_kN"] == approx({"x": 2 * 22.5, "y": 4 * 45})
    assert quantity(study, "cutting") == approx(2 * 2 * (LONG + H - 0.2))


@pytest.mark.parametrize(("width", "left"), [(1.0, (SHORT - 1.0) / SHORT), (3.2, 0.0)])
def test_an_opening_is_framed_and_weakens_its_wall(drawn, width, left):
    drawing = sketch()
    drawing.opening(box(drawing), rectangle((SHORT - width) / 2, -0.1, (SHORT + width) / 2, 0.1), 1.47, 2.47)
    study = drawn(drawing)
    (cut,) = study.results["containers"]["boxes"][0]["cuts"]
    assert (cut["to_m"] - cut["from_m"], cut["sill_m"], cut["head_m"]) == approx((width, 1.0, 2.0), abs=0.01)
    assert stands(study) and quantity(study, "steel.frame") > 0
    frames = 15 * (quantity(study, "steel.racking") > 0)
    assert study.results["containers"]["storeys"][0]["racking_kN"]["x"] == approx(22.5 * (1 + left) + frames, abs=0.05)


def test_boxes_stack_corner_on_corner_or_get_posts(drawn):
    stacked, crossed = drawn(boxes((0, 0), (0, 0, 1))), drawn(boxes((0, 0, 0, LONG), (4, -1.8, 1, SHORT, True)))
    assert stands(stacked) and not found(stacked, "corners_apart") and quantity(stacked, "locks") == 4
    assert stands(crossed) and len(members(crossed, name="Added post for a corner")) == 4
    (stair,) = members(crossed, "stair")
    covered = 2 * (LONG + SHORT) * W - W * (W + 0.08)
    assert crossed.results["balance"]["Q"]["applied_kN"] - stair["Q_kN"] == approx(2.5 * covered, rel=0.003)


def test_a_box_with_none_under_it_fails(drawn):
    study = drawn(boxes((0, 0), (0, 8, 1)))
    assert any("no box is under it" in row["reason"] for row in members(study, "container")) and not study.ok


def test_wind_lifts_the_posts_as_statics_says(drawn):
    study = drawn(boxes((0, 0)), wind=WIND, loads={"floor": {"finishes_kN_m2": 0}, "roof": {"finishes_kN_m2": 0}})
    shear = study.results["containers"]["base_shears_kN"]["wind along y"]
    # The peak pressure at 2.9 m is 0.79 kN/m², and a wall's faces take about 1.1 of that.
    assert shear == approx(0.79 * 1.1 * SHORT * H, rel=0.15) and stands(study)
    racking = checks(study, members(study, "container")[0], "Racking of a wall")
    assert racking.ratio.item() >= 1.5 * shear / 2 / 90
    post = members(study, name="Corner post of K01.0")[0]
    assert post["uplift_kN"] > 1.5 * shear / 4 * H / (W - 0.162) - post["G_kN"]
    assert set(study.checks.name) >= {"Overturning", "Sliding", "Anchors"}


def test_an_earthquake_adds_frames_until_every_wall_holds(laid):
    calm, shaken = (laid(frame((0, 6.1, 12.2), (0, 7.3), 2), **more) for more in ({}, {"seismic": QUAKE}))
    assert stands(shaken) and quantity(shaken, "steel.racking") > quantity(calm, "steel.racking")
    for storey in shaken.results["containers"]["storeys"]:
        assert all(storey["racking_kN"][axis] >= storey["shear_kN"][axis] for axis in "xy")


def test_an_assembly_of_iso_size_is_a_box_and_another_proxy_is_not(drawn):
    drawing = sketch()
    parts = [slab(drawing, (0, 0, SHORT, W), z, 0.03, material="Steel") for z in (0.33, 0.3 + H)]
    parts += [wall(drawing, (0, y), (SHORT, y), 0.3, 0.3 + H, 0.04, material="Steel") for y in (0.02, W - 0.02)]
    drawing.assembly("Module", parts)
    box(drawing, 0, 9, length=7.0, name="Too long")
    study = drawn(drawing)
    roles = {row["name"]: row["role"] for row in study.results["elements"]}
    assert (roles["Module"], roles["Wall"]) == ("container", "ignored") and roles["Too long"] != "container"
    assert len(members(study, "container")) == 1


def test_a_container_in_another_building_is_a_load(study_of):
    drawing = frame((0, 7, 14), (0, 6))
    drawing.prism("IfcBuildingElementProxy", "Cabin", rectangle(1, 1, 1 + SHORT, 1 + W), 3, 3 + H, None)
    weights = [study_of(own).results["balance"]["G"]["applied_kN"] for own in (drawing, frame((0, 7, 14), (0, 6)))]
    assert 22 <= weights[0] - weights[1] < 26


def test_a_listed_layout_is_checked_as_it_is(laid):
    listed = [{"type": "20ft", "at": (0, 0)}, {"type": "10ft", "at": (9, 0), "angle_deg": 90}]
    study = laid(frame((0, 9), (0, 3)), container={"box": listed})
    assert [plan.bounds for plan in plans(study)] == [approx((0, 0, SHORT, W)), approx((9 - W, 0, 9, 2.991))]
    (storey,) = study.results["containers"]["storeys"]
    assert (storey["gained_m2"], storey["lost_m2"]) == approx((0, 27 - W * (SHORT + 2.991)), abs=0.05)
    assert storey["clear_height_m"] == approx(2.241) and found(study, "boxes_low")
    with pytest.raises(portance.InputError, match="overlap"):
        laid(frame(), container={"box": [listed[0], {"type": "10ft", "at": (5, 1)}]})


@pytest.mark.parametrize(("dear", "kind", "count"), [("10ft|20ft", "40ft", 3), ("10ft|40ft", "20ft", 6)])
def test_the_layout_follows_the_prices(tmp_path, dear, kind, count):
    rows = [f"box.{n}ft-hc,{n * (5000 if f'{n}ft' in dear else 100)}" for n in (10, 20, 40)]
    rows += ["concrete.footing,700", "steel.rail,4", "cutting,6", "welding,12"]
    (prices := tmp_path / "prices.csv").write_text("\n".join(["code,price (TND)", *rows]))
    study = portance.run(frame((0, 7.3), (0, 6.1, 12.2)).save(tmp_path / "a.ifc"), prices=prices, option="container")
    assert [row["size_cm"] for row in members(study, "container")] == [f"{kind}-hc"] * count


def test_the_wings_of_an_l_each_take_their_own_direction(laid):
    drawing = sketch()
    outline = [(0, 0), (12.27, 0), (12.27, W), (W, W), (W, W + 12.27), (0, W + 12.27)]
    for at in ((0.2, 0.2), (12, 0.2), (12, 2.2), (2.2, 2.2), (2.2, 14.5), (0.2, 14.5)):
        column(drawing, at, 0, 2.8)
    drawing.prism("IfcSlab", "Roof", outline, 2.8, 3)
    study = laid(drawing, container={"sizes_ft": [40]})
    assert sorted(round(plan.bounds[2] - plan.bounds[0], 2) for plan in plans(study)) == [2.44, 12.19]
    assert study.results["containers"]["storeys"][0]["lost_m2"] < 1


def test_a_search_that_runs_out_of_time_still_gives_one_layout(laid):
    first, second = (laid(frame((0, 6, 12, 18), (0, 5, 10), 2), container={"time_limit_s": 1e-9}) for _ in range(2))
    assert found(first, "layout_unsolved") and stands(first)
    assert first.results["containers"] == second.results["containers"]


def test_windows_and_partitions_come_from_the_architect(laid):
    drawing = frame((0, 6.1, 12.2), (0, 4.9))
    drawing.opening(wall(drawing, (0, 0), (12.2, 0), 0, 2.5, material="Brick"), rectangle(2, -1, 3.2, 1), 1, 2)
    wall(drawing, (4, 0.1), (4, 4.9), 0, 2.8, 0.1, material="Brick", bearing=False)
    study = laid(drawing, container={"sizes_ft": [40]})
    framed = [cut for own in study.results["containers"]["boxes"] for cut in own["cuts"] if cut["framed"]]
    assert [(cut["to_m"] - cut["from_m"], cut["sill_m"]) for cut in framed] == [approx((1.2, 1), abs=0.02)]
    assert quantity(study, "partition.board") == approx(4.8 * 2.696, rel=0.02)


@pytest.mark.parametrize(
    ("drawing", "reason"),
    [
        (lambda: frame((0, 6), (0, 5), 5), "5 storeys"),
        (lambda: frame((0, 20), (0, 18), depth=1.5), "spans over 12.2 m"),
        (lambda: frame((0, 4.4), (0, 3.6)), "do not fit"),
        (lambda: slab_on_posts(7), "7.0 m high"),
    ],
)
def test_what_cannot_be_built_says_why(laid, drawing, reason):
    with pytest.raises(portance.InputError, match=reason):
        laid(drawing(), container={"area_tolerance_percent": 10})


def test_turning_the_model_changes_nothing(laid):
    plain, turned = (
        laid(frame((0, 6, 11), (0, 7), 2, **options), wind=WIND)
        for options in ({}, {"turn": 0.4, "origin": (300, -80), "millimetres": True})
    )
    assert turned.results["estimate"]["net"] == approx(plain.results["estimate"]["net"], rel=1e-3)


@settings(max_examples=6)
@given(st.floats(9, 20), st.floats(7, 12), st.integers(1, 2))
def test_any_plan_is_covered_without_overlap_and_keeps_its_load(laid, length, width, storeys):
    study = laid(frame((0, length / 2, length), (0, width), storeys))
    assert stands(study)
    for level, storey in enumerate(study.results["containers"]["storeys"]):
        own = plans(study, level)
        assert all(a.intersection(b).area < 0.02 for a, b in product(own, own) if a is not b)
        assert storey["built_m2"] == approx(length * width + storey["gained_m2"] - storey["lost_m2"], abs=0.2)
    floors = sum(plan.area for level in (*range(storeys), storeys - 1) for plan in plans(study, level))
    stairs = sum(row["Q_kN"] for row in members(study, "stair"))
    assert study.results["balance"]["Q"]["to_ground_kN"] - stairs == approx(2.5 * floors, rel=0.01)


def test_a_storey_that_is_set_back_gets_its_own_boxes(laid):
    study = laid(slab_on_posts(5.8, (6.1, 4.9), slab_on_posts(2.8), 3))
    assert [storey["planned_m2"] for storey in study.results["containers"]["storeys"]] == approx([87.6, 29.9], abs=1)


def test_a_drawn_box_of_another_size_is_refused(drawn):
    drawing = boxes((0, 0))
    box(drawing, 0, 9, length=13.716, name="Container 45 ft")
    with pytest.raises(portance.InputError, match=r"13\.72 × 2\.44"):
        drawn(drawing)


def test_a_box_of_the_right_size_that_lacks_a_corner_is_refused_for_its_shape(drawn):
    drawing = boxes((0, 0))
    drawing.prism(
        "IfcBuildingElementProxy", "Container", [(0, 9), (SHORT, 9), (SHORT, 9 + W), (4, 9 + W)], 0.3, 0.3 + H
    )
    with pytest.raises(portance.InputError, match="not an upright box"):
        drawn(drawing)


def test_deep_reinforcement_lowers_the_clear_height(drawn):
    drawing = boxes((0, 0, 0, LONG), (0, W, 0, LONG))
    drawing.room("Office", rectangle(0.1, 0.1, LONG - 0.1, 2 * W - 0.1), 0.47, 2.8)
    study = drawn(drawing, container={"open_span_m": 12.2})
    depth = max(int(row["size_cm"][-3:]) for row in members(study, name="Top rail of K01.0") if row["steel_kg"]) / 1000
    assert study.results["containers"]["storeys"][0]["clear_height_m"] == approx(H - 0.17 - 0.05 - depth)


def test_snow_drifts_against_a_higher_box(drawn):
    study = drawn(boxes((0, 0, 0, LONG), (0, 0, 1)), snow={"ground_kN_m2": 2})
    lower, upper = (member(study, f"Roof of K01.{level}")["S_kN"] for level in (0, 1))
    assert (lower, upper) == approx((LONG / (2 * H) * 2 * (LONG - SHORT) * W, 0.8 * 2 * SHORT * W), rel=0.015)
