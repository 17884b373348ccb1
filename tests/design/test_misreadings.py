"""Buildings that are easy to misread, in ways that would let an overloaded member pass."""

import pytest
from pytest import approx

from samples.drawing import rectangle
from tests.buildings import FLOOR, beam, box_of_walls, checks, column, found, frame, member, members, sketch, slab, wall


def guids_found(study, code):
    return {guid for finding in found(study, code) for guid in finding["guids"]}


def targets(study, name):
    names = {row["id"]: row["name"] for row in study.results["members"]}
    return {names.get(target, target) for target in study.graph.successors(member(study, name)["id"])}


@pytest.mark.parametrize("pier", [0, 1])
def test_a_bay_from_a_wall_to_columns_or_piers_is_no_cantilever(study_of, pier):
    drawing = sketch()
    wall(drawing, (0, 0), (0, 6), 0, 2.8, name="Back", bearing=True)
    wall(drawing, (4, 0), (4, 6), 0, 2.8, name="Core", bearing=True)
    for y, inwards in ((0, pier), (6, -pier)):
        if pier:
            wall(drawing, (11, y), (11, y + inwards), 0, 2.8, bearing=True)
        else:
            column(drawing, (11, y), 0, 2.8)
    slab(drawing, (0, 0, 11, 6), 3)
    assert member(study_of(drawing), "Back")["Q_kN"] == approx(2.5 * 2 * 6, rel=0.01)


@pytest.mark.parametrize("material", ["Concrete", "Brick"])
@pytest.mark.parametrize(("overhang", "status"), [(1, "pass"), (3.5, "not_designed")])
def test_a_wall_that_a_cantilever_lifts_does_not_pass(study_of, material, overhang, status):
    """Over a back span of 2 m, it takes w·(2² − a²)/4. With 3.5 m that is −14 kN/m, against 7 for half its weight."""
    drawing = sketch()
    for x, name in ((0, "Back"), (2, "Front")):
        wall(drawing, (x, 0), (x, 12), 0, 2.8, name=name, material=material, bearing=True)
    slab(drawing, (0, 0, 2 + overhang, 12), 3)
    row = member(study_of(drawing), "Back")
    assert row["status"] == status and ("pulls it up" in row["reason"]) == (status != "pass")
    assert row["Q_kN"] == approx(12 * 2.5 * (4 - overhang**2) / 4, rel=0.02)


def test_a_beam_that_ends_over_a_window_rests_on_the_beam_that_spans_it(study_of):
    drawing = sketch()
    walls = box_of_walls(drawing, 8, 5, 0, 3, material="Brick", bearing=True)
    drawing.opening(walls[0], rectangle(1.5, -1, 6.5, 1), 1, 2.2)
    beam(drawing, (0, 0), (8, 0), 3, 0.2, 0.5, "Lintel")
    beam(drawing, (4, 0), (4, 5), 3, 0.2, 0.4, "Cross")
    study = study_of(drawing)
    assert "Lintel" in targets(study, "Cross") and "Cross" not in targets(study, "Lintel")
    assert member(study, "Lintel")["G_kN"] == approx(25 * (0.2 * 0.5 * 8 + 0.2 * 0.4 * 4.9 / 2), rel=0.02)


def test_a_deck_that_overhangs_to_columns_with_no_beam_puts_its_whole_moment_on_the_beams(study_of):
    drawing = frame(xs=(0, 6), ys=(0, 3), slabs=False)
    for x in (0, 6):
        column(drawing, (x, 4), 0, 2.85, 0.2, "Post")
    slab(drawing, (0, 0, 6, 4), 3, 0.15)
    study = study_of(drawing, slabs={"system": "deck"})
    assert [(row["Q_kN"], row["status"]) for row in members(study, name="Post")] == [(0, "not_designed")] * 2
    assert member(study, "Beam y=3")["Q_kN"] == approx(2.5 * 6 * 4**2 / (2 * 3), rel=0.03)


def test_a_wall_that_stands_partly_on_a_slab_is_a_finding(study_of):
    drawing = sketch()
    box_of_walls(drawing, 8, 6, 0, 2.8, bearing=True)
    wall(drawing, (4, 0), (4, 2), 0, 2.8, bearing=True)
    slab(drawing, (0, 0, 8, 6), 3)
    box_of_walls(drawing, 8, 6, 3, 5.8, bearing=True)
    upper = wall(drawing, (4, 0), (4, 6), 3, 5.8, name="Upper", bearing=True)
    slab(drawing, (0, 0, 8, 6), 6)
    assert guids_found(study_of(drawing), "planted") == {upper.GlobalId}


def test_a_bearing_wall_stands_on_insulation_only_if_there_is_nothing_else_and_then_does_not_pass(study_of):
    drawing = sketch()
    wall(drawing, (0, 0), (6, 0), 0, 3, name="Concrete", bearing=True)
    wall(drawing, (6, 0), (7, 0), 0, 3, name="Board", material="Insulation")
    wall(drawing, (0, 0), (7, 0), 3, 5, name="Mostly on concrete", bearing=True)
    wall(drawing, (0, 9), (6, 9), 0, 3, name="Other board", material="Insulation")
    wall(drawing, (0, 9), (6, 9), 3, 5, name="On a board", bearing=True)
    study = study_of(drawing)
    assert targets(study, "Mostly on concrete") == {"Concrete"}
    assert member(study, "On a board")["status"] == "not_designed" and "lining" in member(study, "On a board")["reason"]


@pytest.mark.parametrize(
    ("name", "level", "imposed"),
    [
        ("Dachboden", 3, 2.5),
        ("Roof space", 3, 2.5),
        ("Roof", 6, 1),
        ("Office roof", 6, 1),
        ("Roof terrace", 6, 1.5),
        ("Roof plant room", 6, 5),
    ],
)
def test_a_room_named_after_the_roof_is_not_always_a_roof(study_of, name, level, imposed):
    drawing = frame(storeys=2)
    drawing.room(name, rectangle(0, 0, 6, 4), level, level + 2.5)
    slabs = [row for row in study_of(drawing, loads={}).results["members"] if row["kind"] == "slab"]
    assert slabs[level // 3 - 1]["Q_kN"] == approx(imposed * 24)


@pytest.mark.parametrize(("height", "ring"), [(1, False), (3, False), (3, True)])
def test_a_storey_of_columns_with_no_roof_is_a_finding(study_of, height, ring):
    drawing = frame()
    for y in (0, 4) if ring else ():
        beam(drawing, (0, y), (6, y), 3 + height)
    posts = {column(drawing, (x, y), 3, 3 + height).GlobalId for x in (0, 6) for y in (0, 4)}
    assert guids_found(study_of(drawing), "no_roof") == (posts if height > 2 else set())


def test_double_glazing_is_not_weighed_as_insulation(study_of):
    bare, glazed = frame(), frame()
    wall(glazed, (1, 0), (5, 0), 3, 5, 0.024, material="Glas - Isolierverglasung")
    weights = [study_of(own).members.query("kind == 'column'").G_kN.sum() for own in (bare, glazed)]
    assert weights[1] - weights[0] == approx(4 * 2 * 0.012 * 25, rel=0.01)


def test_a_wall_that_is_checked_on_a_short_pier_says_so(study_of):
    drawing = sketch()
    walls = box_of_walls(drawing, 8, 5, 0, 2.8, material="Brick", bearing=True)
    walls[0].Name = "Front"
    for start, end in ((1.9, 3.9), (4.1, 6.1)):
        drawing.opening(walls[0], rectangle(start, -1, end, 1), 0.5, 2.1)
    slab(drawing, (0, 0, 8, 5), 3)
    study = study_of(drawing)
    assert list(checks(study, member(study, "Front"), "Compression with buckling")["where"]) == ["pier of 0.2 m"]


def test_a_beam_that_stops_short_of_a_lintel_keeps_its_wall(study_of):
    drawing = sketch()
    walls = box_of_walls(drawing, 8, 5, 0, 3, thickness=0.5, material="Brick", bearing=True)
    drawing.opening(walls[0], rectangle(1.5, -1, 6.5, 1), 1, 2.2)
    beam(drawing, (0, -0.1), (8, -0.1), 3, 0.2, 0.5, "Lintel")
    beam(drawing, (4, 0.15), (4, 5), 3, 0.2, 0.4, "Cross")
    assert targets(study_of(drawing), "Cross") == {"Wall 0", "Wall 1"}


def test_a_wall_that_is_lifted_over_part_of_its_length_does_not_pass(study_of):
    """Behind the 4 m balcony it is pulled by 22 kN/m, though the floor presses on it as a whole."""
    drawing = sketch()
    for x, name in ((0, "Back"), (2, "Front")):
        wall(drawing, (x, 0), (x, 30), 0, 2.8, name=name, material="Brick", bearing=True)
    drawing.prism("IfcSlab", "Slab", [(0, 0), (6, 0), (6, 5), (2, 5), (2, 30), (0, 30)], 2.8, 3)
    row = member(study_of(drawing), "Back")
    assert row["Q_kN"] > 0 and row["status"] == "not_designed" and "pulls it up" in row["reason"]


def court(mirrored):
    """Two wings 16 m apart, and a gallery of 2 m that overhangs into the court from a span of 4 m."""
    drawing, side = sketch(), -1 if mirrored else 1
    wall(drawing, (0, 0), (side * 24, 0), 0, 2.8, name="Back", bearing=True)
    wall(drawing, (0, 4), (side * 24, 4), 0, 2.8, name="Front", bearing=True)
    for x in (0, 4, 20, 24):
        wall(drawing, (side * x, 4), (side * x, 14), 0, 2.8, name=f"Wing {x}", bearing=True)
    outline = [(0, 0), (24, 0), (24, 14), (20, 14), (20, 6), (4, 6), (4, 14), (0, 14)]
    drawing.prism("IfcSlab", "Slab", [(side * x, y) for x, y in outline][::side], 2.8, 3)
    return drawing


def test_a_gallery_between_two_wings_is_a_cantilever_whichever_way_it_is_drawn(study_of):
    """The wings' walls take the two corners. The other 28 m² have a moment of 26.7 m³, which the back wall loses."""
    loads = [{row["name"]: row["Q_kN"] for row in members(study_of(court(way)), "wall")} for way in (False, True)]
    assert loads[0] == approx(loads[1], rel=0.002)
    assert loads[0]["Back"] == approx(2.5 * (24 * 2 - 26.7 / 4), rel=0.03)


def test_a_balcony_with_a_post_at_each_corner_is_still_loaded_as_a_balcony(study_of):
    drawing = frame(storeys=2, slabs=False)
    slab(drawing, (0, 0, 6, 4), 6)
    slab(drawing, (0, 0, 6, 5.5), 3)
    for x in (0, 6):
        column(drawing, (x, 5.4), 0, 2.8, 0.2, "Post")
    study = study_of(drawing, loads={})
    (balcony,) = [row for row in members(study, "slab") if row["at"][1] > 4]
    assert balcony["Q_kN"] == approx(3.5 * 6 * 1.5, rel=0.02)


def joists_on_the_ground_floor(walls, name="Hourdis 16+4"):
    drawing = sketch()
    for x in walls:
        wall(drawing, (x, 0), (x, 8), -0.8, -0.2, name=f"Wall x={x}", material="Parpaing")
        for y in (0, 8):
            column(drawing, (x, y), -0.8, -0.2, 0.15)
    slab(drawing, (0, 0, 4, 8), 0, name=name)
    return drawing


@pytest.mark.parametrize(("name", "override"), [("Hourdis 16+4", []), ("Slab", [{"name": "Slab", "joists": "16+4"}])])
def test_a_joist_floor_at_ground_level_rests_on_its_walls(study_of, name, override):
    study = study_of(joists_on_the_ground_floor((0, 4), name), override=override)
    assert targets(study, name) == {"Wall x=0", "Wall x=4"}
    assert member(study, "Wall x=0")["Q_kN"] == approx(2.5 * 2 * 8, rel=0.01)


def test_a_joist_floor_with_no_walls_under_it_does_not_pass_as_a_slab_on_the_ground(study_of):
    drawing = joists_on_the_ground_floor(())
    row = member(study_of(drawing), "Hourdis 16+4")
    assert row["status"] == "not_designed" and "joists reach no walls" in row["reason"]


@pytest.mark.parametrize("name", ["Slab", "Hourdis 16+4"])
def test_a_floor_does_not_span_the_long_way_because_one_wall_has_a_gap(study_of, name):
    """With no gap, the long wall would take a trapezoid of 23.75 m²."""
    drawing = sketch()
    for line in (((0, 0), (0, 5)), ((12, 0), (12, 5)), ((0, 5), (12, 5)), ((3, 0), (12, 0))):
        wall(drawing, *line, 0, 2.8, name=f"Wall {line[0]} {line[1]}", bearing=True)
    slab(drawing, (0, 0, 12, 5), 3, name=name)
    study = study_of(drawing)
    assert member(study, "Wall (0, 5) (12, 5)")["Q_kN"] == approx(2.5 * 23.75, rel=0.05)
    assert member(study, name)["method"] == "plate by finite elements"


def test_a_wall_that_bears_for_the_roof_also_carries_the_floor_below(study_of):
    drawing = sketch()
    for bottom in (0, 3):
        wall(drawing, (0, 0), (0, 10), bottom, bottom + 2.8, material="Brick", bearing=True)
        wall(drawing, (4, 0), (4, 10), bottom, bottom + 2.8, name=f"Middle {bottom}", material="Brick")
    wall(drawing, (8, 0), (8, 10), 0, 2.8, material="Brick", bearing=True)
    slab(drawing, (0, 0, 8, 10), 3)
    slab(drawing, (0, 0, 4, 10), 6)
    assert member(study_of(drawing), "Middle 0")["Q_kN"] == approx(2.5 * 10 * (4 + 2), rel=0.01)


def test_a_roof_does_not_rest_on_a_beam_that_parts_from_it(study_of):
    """The roof rises by 1.2 m from the low wall to the high one, and a level beam runs between them at the eaves."""
    drawing = sketch()
    wall(drawing, (0, -3), (0, 3), 0, 3, name="Low", bearing=True)
    wall(drawing, (8, -3), (8, 3), 0, 4.2, name="High", bearing=True)
    beam(drawing, (0, 0), (8, 0), 3.15, name="Tie")
    drawing.side_profile("IfcSlab", "Roof", [(0, 3), (8, 4.2), (8, 4.4), (0, 3.2)], -3, 3)
    assert member(study_of(drawing), "Tie")["Q_kN"] == 0


def test_the_beam_behind_a_free_edge_is_designed_for_the_load_nearest_to_it(study_of):
    """A trapezoid 2 m deep on 8 m gives p·2·(8²/8 − 2²/6). With less, the two could not hold the static moment."""
    drawing = sketch()
    for x in (0, 8):
        column(drawing, (x, 0), 0, 3)
        column(drawing, (x, 2), 0, 3)
        beam(drawing, (x, 0), (x, 2), 3)
    beam(drawing, (0, 0), (8, 0), 3, name="Back")
    slab(drawing, (0, 0, 8, 2), 3)
    by_hand = FLOOR * 2 * (8 - 4 / 6) + 1.35 * 25 * 0.3 * 0.4 * 8
    assert member(study_of(drawing), "Back")["Mu_kNm"] == approx(by_hand, rel=0.03)


def test_joists_do_not_pass_over_a_wall_that_stops_inside_their_panel(study_of):
    drawing = sketch()
    for line in (((0, 0), (10, 0)), ((0, 4), (10, 4)), ((0, 2), (3, 2)), ((5, 2), (10, 2))):
        wall(drawing, *line, 0, 2.8, bearing=True)
    slab(drawing, (0, 0, 10, 4), 3, name="Hourdis 16+4")
    assert member(study_of(drawing), "Hourdis 16+4")["method"] == "plate by finite elements"


def test_slopes_on_a_ridge_beam_do_not_prop_one_another_whatever_their_eaves(study_of):
    drawing = frame(xs=(0, 8), ys=(0, 5), slabs=False)
    for y in (0, 5):
        column(drawing, (4, y), 3, 5)
    beam(drawing, (4, 0), (4, 5), 5, name="Ridge")
    for eave in (-0.8, 8.8):
        drawing.side_profile("IfcSlab", "Slope", [(eave, 2.6), (4, 5), (4, 5.15), (eave, 2.75)], 0, 5)
    study = study_of(drawing)
    assert not found(study, "roof_thrust") and "not_designed" not in set(study.members.status)
    assert member(study, "Ridge")["Q_kN"] == approx(2 * 2.5 * 5 * (4**2 - 0.8**2) / 8, rel=0.03)
