"""Walls, and the floors, beams and footings that meet them."""

import math

import pytest
from pytest import approx

from samples.drawing import rectangle
from tests.buildings import (
    FLOOR,
    area_cm2,
    bars,
    beam,
    box_of_walls,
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


def _room(opening_top):
    drawing = sketch()
    walls = box_of_walls(drawing, 8, 5, 0, 2.8, material="Brick", bearing=True)
    drawing.opening(walls[0], rectangle(1.5, -1, 6.5, 1), -1, opening_top)
    slab(drawing, (0, 0, 8, 5), 3)
    return drawing


@pytest.mark.parametrize("opening_top", [2.5, 4])
def test_a_slab_spans_a_wide_opening_itself(study_of, opening_top):
    row = member(study_of(_room(opening_top)), "Slab")
    # Held all round it would have 0.079 p l² at its centre. Along the free edge it has more.
    assert row["method"] == "plate by finite elements"
    assert max(row["Mu_kNm_per_m"], row["Mu_hogging_kNm_per_m"]) > 0.085 * FLOOR * 25


def test_a_ring_beam_spans_a_wide_opening(study_of):
    drawing = _room(2.2)
    beam(drawing, (0, 0), (8, 0), 3, 0.2, 0.5)
    least = FLOOR * 1.5 * 25 / 8
    assert least < member(study_of(drawing), "Beam")["Mu_kNm"] < 2 * least


def test_a_modelled_lintel_carries_the_wall_and_floor_over_it(study_of):
    drawing = _room(2.0)
    beam(drawing, (1.2, 0), (6.8, 0), 2.4, 0.2, 0.4, "Lintel")
    # The floor's trapezoid is 2.5 m deep over most of a span of about 5.3 m.
    assert member(study_of(drawing), "Lintel")["Mu_kNm"] == approx((FLOOR * 2.4 + 1.35 * 3.4) * 5.3**2 / 8, rel=0.1)


def test_a_strip_with_a_stiffener_on_it_is_still_a_strip(study_of):
    drawing = sketch()
    wall(drawing, (0, 0), (10, 0), 0, 3, material="Brick", bearing=True)
    column(drawing, (5, 0), 0, 3, 0.2)
    drawing.prism("IfcFooting", "Strip", rectangle(0, -0.3, 10, 0.3), -0.3, 0)
    row = member(study_of(drawing), "Strip")
    assert (row["status"], row["method"][:5]) == ("pass", "strip")


def _between_two_walls(material, height=2.8):
    drawing = sketch()
    walls = [
        wall(drawing, (0, y), (6, y), 0, height, material=material, bearing=True, name=f"Wall {y}") for y in (0, 4)
    ]
    slab(drawing, (0, 0, 6, 4), height + 0.2)
    return drawing, walls[0]


def test_a_masonry_wall_resists_what_annex_g_gives(study_of):
    study = study_of(_between_two_walls("Brick")[0], masonry={"fk_MPa": 5})
    row, load = member(study, "Wall 0"), 2 * FLOOR + 1.35 * 18 * 0.2 * 2.8
    offset = 0.6 * 0.2 / 6 * 2 * FLOOR / load + 2.1 / 450
    u = (2.1 / 0.2 - 2) / (23 - 37 * offset / 0.2)
    (check,) = checks(study, row, "Compression with buckling").itertuples()
    assert (check.demand, check.limit) == approx((load, (1 - 10 * offset) * math.exp(-u * u / 2) * 400), rel=0.005)
    assert area_cm2(bars(study, row, "top and bottom, ring")) * 34.78 >= 45


def test_a_pier_takes_the_load_over_the_openings_beside_it(study_of):
    drawing, front = _between_two_walls("Brick")
    for x in (1.2, 3.3):
        drawing.opening(front, rectangle(x, -1, x + 1.5, 1), -1, 2.1)
    study = study_of(drawing)
    row = member(study, "Wall 0")
    assert 2 * FLOOR * 2.1 / 0.6 < row["Nu_kN_per_m"] < (2 * FLOOR + 13.6) * 2.1 / 0.6
    assert (
        quantity(study, "concrete.lintel") == approx(row["concrete_m3"]) and row["concrete_m3"] >= 2 * 1.9 * 0.2 * 0.15
    )
    assert checks(study, row, "Bending").demand.max() >= 2 * FLOOR * 1.5**2 / 8


def test_a_slender_masonry_wall_fails_and_is_thickened(study_of):
    kept, grown = (study_of(_between_two_walls("Brick", 7.6)[0], design={"sizing": s}) for s in ("keep", "enlarge"))
    assert checks(kept, member(kept, "Wall 0"), "Slenderness").demand.max() == approx(28.5)
    assert member(grown, "Wall 0")["size_cm"] == "25"


def test_a_concrete_wall_resists_what_the_formula_gives(study_of):
    study = study_of(_between_two_walls("Concrete")[0])
    row = member(study, "Wall 0")
    steel, alpha = area_cm2(bars(study, row, "upright")) / 6, 0.85 / (1 + 0.2 * (0.85 * 2.8 * 12**0.5 / 7) ** 2) / 1.1
    assert steel >= 2.0
    assert checks(study, row, "Compression with buckling").limit.max() == approx(
        alpha * (0.18 * 25e3 / 1.35 + 34.78 * steel), rel=0.005
    )


@pytest.mark.parametrize(("soil", "weight"), [({}, 20 / 3), ({"water_depth_m": 0}, 10 / 3 + 10)])
def test_a_long_basement_wall_spans_between_its_floors(study_of, soil, weight):
    drawing = sketch()
    box_of_walls(drawing, 12, 5, -3, 0, bearing=True)
    slab(drawing, (0, 0, 12, 5), -3, name="Cellar")
    slab(drawing, (0, 0, 12, 5), 0.2)
    wall(drawing, (6, 0), (6, 5), -3, 0, bearing=True, name="Inner")
    column(drawing, (0, 0), 0.2, 3)
    study = study_of(drawing, soil={"surcharge_kN_m2": 0, "ground_level_m": 0} | soil)
    row = member(study, "Wall 0")
    assert row["Mu_kNm_per_m"] == approx(1.35 * weight * 27 / (9 * 3**0.5), rel=0.005)
    assert area_cm2(bars(study, row, "upright")) / 24 >= row["Mu_kNm_per_m"] / (0.165 * 34.78)
    assert member(study, "Inner")["method"] == "bearing wall"


def test_a_parapet_takes_the_push_on_its_handrail(study_of):
    drawing = frame()
    wall(drawing, (0, 0), (6, 0), 3, 3.8, 0.1, "Parapet", bearing=False)
    row = member(study_of(drawing), "Parapet")
    assert (row["status"], row["Nu_kN_per_m"]) == ("pass", approx(1.35 * 2))
    assert 1.5 * 0.8 + 2.7 * 0.02 < row["Mu_kNm_per_m"] < 1.5


def test_a_frame_is_proposed_along_the_walls_and_takes_their_floors(study_of):
    drawing = sketch()
    for level in (0, 3):
        box_of_walls(drawing, 11, 4, level, level + 2.8, material="Brick")
        wall(drawing, (4, 0), (4, 4), level, level + 2.8, material="Brick")
        drawing.storey(f"Level {level + 3}", level + 3)
        slab(drawing, (0, 0, 11, 4), level + 3)
    study = study_of(drawing, frame={"propose": True, "max_span_m": 4.5, "tie_beams": True})
    columns, feet = members(study, "column"), [row["at"][:2] for row in study.results["reactions"] if row["Q_kN"] > 1]
    assert sorted(round(x, 1) for x, _ in feet) == [0, 0, 4, 4, 7.5, 7.5, 11, 11]
    assert len(columns) == 16 and all(row["proposed"] and not row["guids"] for row in columns + members(study, "beam"))
    assert all(row["Q_kN"] == 0 for row in members(study, "wall"))
    assert {row["status"] for row in members(study)} == {"pass"} and found(study, "frame_proposed")
    assert len(study.results["elements"]) == 12 and "proposed-" not in str(study.results)


def _basement(floor=None, ceiling=(0, 0, 12, 5), kind="IfcSlab"):
    drawing = sketch()
    box_of_walls(drawing, 12, 5, -3, 0, bearing=True)
    if floor is not None:
        drawing.prism(kind, "Radier", rectangle(-floor, -floor, 12 + floor, 5 + floor), -3.4, -3)
    column(drawing, (0, 0), 0.2, 3)
    return drawing, slab(drawing, ceiling, 0.2)


DRY = {"surcharge_kN_m2": 0, "ground_level_m": 0}


@pytest.mark.parametrize(("floor", "kind"), [(1.0, "IfcSlab"), (0.3, "IfcFooting"), (None, "")])
def test_earth_pushes_on_a_basement_however_its_floor_is_drawn(study_of, floor, kind):
    row = member(study_of(_basement(floor, kind=kind)[0], soil=DRY), "Wall 0")
    assert row["Mu_kNm_per_m"] == approx(1.35 * 20 / 3 * 27 / (9 * 3**0.5), rel=0.005)


def test_a_wall_near_the_outer_one_has_no_earth_on_it(study_of):
    drawing, _ = _basement(1.0)
    wall(drawing, (1.2, 0), (1.2, 5), -3, 0, bearing=True, name="Inner")
    assert member(study_of(drawing, soil=DRY), "Inner")["method"] == "bearing wall"


@pytest.mark.parametrize("void", [4, 9])
def test_a_basement_wall_is_not_propped_past_a_void(study_of, void):
    drawing, ceiling = _basement(0.1)
    drawing.opening(ceiling, rectangle(1.5, -1, 1.5 + void, 1.5), -0.01, 1)
    study = study_of(drawing, soil=DRY)
    row, prop = member(study, "Wall 0"), 1.35 * 20 * 3 / 6
    if void > 6:
        assert row["status"] != "pass"
    else:
        level = checks(study, row, "Bending").query("where == 'level bars'")
        assert level.demand.max() == approx(prop * 3.5**2 / 8, rel=0.02)


def test_a_basement_is_dug_with_room_behind_its_walls(study_of):
    study = study_of(_basement(0.1)[0], soil=DRY)
    built, dug = 12.2 * 5.2, 13.4 * 6.4
    assert quantity(study, "excavation.bulk") == approx(dug * 3.4 + built * 0.05, rel=0.002)
    assert quantity(study, "backfill") == approx((dug - built) * 3.4, rel=0.002)


def test_a_strip_is_loaded_by_the_piers_beside_a_wide_door(study_of):
    loads = []
    for width in (0.9, 2.4):
        drawing, front = _between_two_walls("Concrete")
        drawing.opening(front, rectangle(3 - width / 2, -1, 3 + width / 2, 1), -1, 2.1)
        drawing.prism("IfcFooting", "Strip", rectangle(0, -0.4, 6, 0.4), -0.3, 0)
        loads.append(member(study_of(drawing), "Strip")["Nu_kN_per_m"])
    floor = 2 * FLOOR
    # Past 0.3 m of spread from each jamb, 1.8 m of the strip has no load, and each end carries half of the wall.
    assert loads[0] < 1.2 * (floor + 18.9) and loads[1] >= (6 * floor + 18.9 * 4.2) / 4.2


def test_a_tall_free_wall_on_a_roof_takes_the_wind(study_of):
    drawing = frame()
    wall(drawing, (0, 0), (6, 0), 3, 6, 0.2, "Screen", bearing=False)
    assert member(study_of(drawing), "Screen")["Mu_kNm_per_m"] > 1.5 * 3**2 / 2


def test_a_concrete_wall_has_starters_down_to_its_strip(study_of):
    study = study_of(_between_two_walls("Concrete")[0])
    (starters,) = bars(study, member(study, "Wall 0"), "starters")
    assert starters["length_m"] > 1.2
