import networkx as nx
import pytest
from pytest import approx

from samples.drawing import rectangle
from tests.buildings import FLOOR, beam, column, found, frame, member, members, reaction_at, sketch, slab, wall


def test_a_two_way_panel_sheds_triangles_and_trapezoids(study_of):
    study = study_of(frame())
    assert member(study, "Beam x=0")["Q_kN"] == approx(2.5 * 4 * 2 / 2)
    assert member(study, "Beam y=0")["Q_kN"] == approx(2.5 * (6 + 2) / 2 * 2)
    assert reaction_at(study, (6, 4)) == approx(2.5 * 24 / 4)
    assert nx.is_directed_acyclic_graph(study.graph)
    assert nx.ancestors(study.graph, "ground") == {row["id"] for row in members(study)}


def test_the_middle_column_of_two_spans_takes_ten_eighths(study_of):
    study = study_of(frame(xs=(0, 6, 12), ys=(0, 2)))
    line = 2.5 * 2 / 2
    assert [reaction_at(study, (x, 0)) for x in (0, 6)] == approx([3 / 8 * line * 6, 10 / 8 * line * 6], rel=0.005)


def test_an_override_turns_the_span(study_of):
    study = study_of(frame(), override=[{"name": "slab", "span": "x"}])
    assert [member(study, name)["Q_kN"] for name in ("Beam x=0", "Beam y=0")] == approx([30, 0])


def test_a_secondary_beam_loads_the_girders_by_the_lever_rule(study_of):
    drawing = frame(xs=(0, 8), ys=(0, 12), slabs=False)
    beam(drawing, (2, 0), (2, 12), 3, 0.2, 0.4, "Secondary")
    slab(drawing, (0, 0, 2, 12), 3)
    study = study_of(drawing)
    assert member(study, "Secondary")["Q_kN"] == approx(30)
    assert reaction_at(study, (8, 0)) == approx(15 * 2 / 8, rel=0.01)


@pytest.mark.parametrize("thickness", [0.2, 0.15])
def test_a_balcony_lifts_the_far_side_whether_or_not_it_is_as_thick_as_the_floor(study_of, thickness):
    drawing = frame()
    slab(drawing, (0, -1.5, 6, 0), 3, thickness, "Balcony")
    study = study_of(drawing)
    assert reaction_at(study, (0, 4)) == approx(15 - 2.5 * 9 * 0.75 / 4 / 2, rel=0.01)
    assert {row["status"] for row in members(study)} == {"pass"}


def test_a_long_overhang_leans_on_short_ones(study_of):
    drawing = sketch()
    for at in ((0, 0), (5, 0), (0, 9), (5, 9), (6.5, -5), (6.5, -10)):
        column(drawing, at, 0, 3)
    for y in (0, 9):
        beam(drawing, (0, y), (6.5, y), 3, name=f"Bracket {y}")
    beam(drawing, (6.5, -10), (6.5, 9), 3, name="Edge")
    study = study_of(drawing)
    assert study.graph.has_edge(member(study, "Edge")["id"], member(study, "Bracket 9")["id"])
    assert member(study, "Edge")["Mu_hogging_kNm"] < 1.35 * 3.75 * 9**2 / 8


def test_a_planted_column_loads_its_beam_where_it_stands(study_of):
    drawing = frame(slabs=False)
    column(drawing, (2, 0), 3, 6)
    slab(drawing, (1, -1, 3, 1), 6.2)
    study = study_of(drawing)
    assert [reaction_at(study, (x, 0)) for x in (0, 6)] == approx([10 * 4 / 6, 10 * 2 / 6], rel=0.005)
    assert found(study, "planted")
    assert member(study, "Beam y=0")["method"] == "simply supported"


def test_a_flat_slab_reaches_its_columns(study_of):
    drawing = sketch()
    for at in ((0, 0), (5, 0), (0, 5), (5, 5)):
        column(drawing, at, 0, 2.8)
    slab(drawing, (-1, -1, 6, 6), 3)
    study = study_of(drawing)
    assert reaction_at(study, (5, 0)) == approx(2.5 * 49 / 4, rel=0.005)


def test_a_partition_weighs_less_its_door_and_carries_no_floor(study_of):
    drawing = frame(storeys=2)
    partition = wall(drawing, (1, 2), (5, 2), 3, 5.8, 0.1, "Partition", material="Stone", bearing=False)
    drawing.opening(partition, rectangle(2.5, 1, 3.5, 3), 3, 5)
    row = member(study_of(drawing, materials={"stone": {"unit_weight_kN_m3": 20, "family": "masonry"}}), "Partition")
    assert (row["G_kN"], row["Q_kN"]) == approx(((4 * 2.8 - 2) * 0.1 * 20, 0), rel=0.002)


def test_unflagged_walls_carry_a_floor_that_nothing_else_can(study_of):
    drawing = sketch()
    for y in (0, 4):
        wall(drawing, (0, y), (8, y), 0, 2.8, material="Brick")
    slab(drawing, (0, 0, 8, 4), 3)
    study = study_of(drawing)
    assert [row["Q_kN"] for row in members(study, "wall")] == approx([40, 40])
    assert found(study, "wall_promoted")
    assert [row["status"] for row in members(study, "footing")] == ["pass", "pass"]


def test_a_pitched_roof_is_loaded_on_its_plan_and_weighed_on_its_slope(study_of):
    drawing = sketch()
    for x, top in ((0.1, 3.0), (3.9, 5.85)):
        wall(drawing, (x, 0), (x, 5), 0, top, bearing=True)
    drawing.side_profile("IfcRoof", "Roof", [(0, 3), (4, 6), (4, 6.25), (0, 3.25)], 0, 5)
    study = study_of(drawing)
    assert sum(row["G_kN"] for row in members(study, "slab")) == approx(5 * 5 * 0.2 * 25 + 2 * 20, rel=0.005)
    assert [row["Q_kN"] for row in members(study, "wall")] == approx([25, 25], rel=0.02)


def test_a_flight_bears_on_the_ground_and_on_the_floor_above(study_of):
    drawing = frame()
    drawing.side_profile("IfcStairFlight", "Flight", [(-5, 0), (-4.6, 0), (-0.15, 2.75), (-0.15, 3)], 1.5, 2.5)
    study = study_of(drawing)
    passed = study.graph[member(study, "Flight")["id"]]
    assert sum(edge["Q_kN"] for edge in passed.values()) == approx(2.5 * 4.85)
    assert passed[member(study, "Beam x=0")["id"]]["Q_kN"] == approx(2.5 * 4.85 / 2, rel=0.15)


def test_a_slab_on_the_ground_loads_no_column(study_of):
    drawing = frame()
    slab(drawing, (0, 0, 6, 4), 0, 0.12, "Ground floor")
    study = study_of(drawing)
    assert reaction_at(study, (0, 0)) == approx(15)
    assert reaction_at(study, (3, 2)) == approx(60)


def test_a_slab_in_mid_air_is_stranded_and_named(study_of):
    drawing = frame()
    loose = slab(drawing, (10, 0, 12, 2), 3, name="Loose")
    study = study_of(drawing)
    assert study.results["balance"]["G"]["stranded_kN"] == approx(4 * (5 + 2))
    assert [(f["severity"], f["guids"]) for f in found(study, "unsupported")] == [("error", [loose.GlobalId])]
    assert not study.ok


def test_beams_that_rest_on_one_another_in_a_ring_lose_nothing(study_of):
    drawing, feet = sketch(), [(-3, -1), (1, -3), (3, 1), (-1, 3)]
    for foot, tip in zip(feet, [(1, -1), (1, 1), (-1, 1), (-1, -1)], strict=True):
        column(drawing, foot, 0, 3)
        beam(drawing, foot, tip, 3)
    study = study_of(drawing)
    assert found(study, "circular_support")
    loads = [row["G_kN"] for row in members(study, "column")]
    assert loads == approx(
        [sum(row["concrete_m3"] for row in members(study) if not row["proposed"]) * 25 / 4] * 4, rel=0.02
    )


def test_a_slab_on_one_column_keeps_all_its_load(study_of):
    drawing = sketch()
    column(drawing, (0.3, 0.1), 0, 2.8)
    slab(drawing, (0, 0, 2, 1.3), 3)
    study = study_of(drawing)
    assert study.results["balance"]["Q"]["to_ground_kN"] == approx(2.5 * 2.6)
    moments = [member(study, "Column")[f"Mu_{axis}_kNm"] for axis in ("strong", "weak")]
    # Patterned load and the push on the handrail add a little to statics.
    for moment, arm in zip(moments, (0.7, 0.55), strict=True):
        assert FLOOR * 2.6 * arm * 0.995 < moment < FLOOR * 2.6 * arm + 1.5


def test_degression_lowers_the_design_load_and_not_the_balance(study_of):
    study = study_of(frame(storeys=6), loads={"default_use": "dwelling"})
    lowest = max(members(study, "column"), key=lambda row: row["G_kN"])
    assert (lowest["Q_kN"], lowest["Q_reduced_kN"]) == approx((6 * (1 + 5 * 1.5), 6 * (1 + 0.8 * 5 * 1.5)))
    assert lowest["Nu_kN"] == approx(1.35 * lowest["G_kN"] + 1.5 * 42)
    assert study.results["balance"]["Q"]["to_ground_kN"] == approx(24 * 8.5)


@pytest.mark.parametrize("inset", [0.15, 0.19])
def test_slabs_drawn_bay_by_bay_are_loaded_over_the_beams_between_them(study_of, inset):
    drawing = frame(xs=(0, 5, 10), slabs=False)
    for x in (0, 5):
        slab(drawing, (x + inset, inset, x + 5 - inset, 4 - inset), 3)
    assert study_of(drawing).results["balance"]["Q"]["to_ground_kN"] == approx(
        2.5 * (10 - 2 * inset) * (4 - 2 * inset), rel=0.002
    )


def test_like_panels_take_like_shares_of_the_slab_beyond_the_axes(study_of):
    drawing = frame(xs=(0, 5, 10), slabs=False)
    slab(drawing, (-0.15, -0.15, 10.15, 4.15), 3)
    assert [row["Q_kN"] for row in members(study_of(drawing), "slab")] == approx([2.5 * 5.15 * 4.3] * 2, rel=0.01)


def test_roof_slopes_with_no_ridge_beam_bear_on_the_eaves(study_of):
    drawing = frame(xs=(0, 8), ys=(0, 5), slabs=False)
    for eave in (0, 8):
        drawing.side_profile("IfcRoof", "Slope", [(eave, 3), (4, 5.4), (4, 5.6), (eave, 3.2)], 0, 5)
    study = study_of(drawing)
    assert member(study, "Beam x=0")["Q_kN"] == approx(2.5 * 20, rel=0.01)
    assert found(study, "roof_thrust")
    assert member(study, "Beam x=0")["status"] != "pass"


@pytest.mark.parametrize("cellar_floor", [True, False])
def test_a_ground_floor_is_suspended_only_over_its_cellar(study_of, cellar_floor):
    drawing = sketch()
    for side in (((0, 0), (5, 0)), ((5, 0), (5, 5)), ((5, 5), (0, 5)), ((0, 5), (0, 0))):
        wall(drawing, *side, -3, -0.2, bearing=True)
    if cellar_floor:
        slab(drawing, (0, 0, 5, 5), -3)
    slab(drawing, (0, 0, 15, 5), 0)
    study = study_of(drawing, soil={"ground_level_m": 0})
    assert [row["Q_kN"] for row in members(study, "wall")] == approx([2.5 * 25 / 4] * 4, rel=0.01)
    assert study.ok


def test_nothing_bridges_an_expansion_joint(study_of):
    drawing = sketch()
    for x0 in (0, 6.32):
        for x in (x0, x0 + 6):
            beam(drawing, (x, 0), (x, 4), 3)
            for y in (0, 4):
                column(drawing, (x, y), 0, 3)
        for y in (0, 4):
            beam(drawing, (x0 - 0.15, y), (x0 + 6.15, y), 3)
        slab(drawing, (x0 - 0.15, -0.15, x0 + 6.15, 4.15), 3)
    study = study_of(drawing)
    assert [row["Q_kN"] for row in members(study, "column")] == approx([2.5 * 6.3 * 4.3 / 4] * 8, rel=0.01)
    alone = member(study_of(frame()), "Slab")["Mu_kNm_per_m"]
    assert [row["Mu_kNm_per_m"] for row in members(study, "slab")] == approx([alone] * 2, rel=0.01)


def test_a_light_roof_is_one_member_that_sheds_to_each_rafter(study_of):
    drawing = sketch()
    for x, height in ((0, 3), (4, 4)):
        wall(drawing, (x, -0.2), (x, 6.2), 0, height, bearing=True)
    for y in (0, 2, 4, 6):
        drawing.side_profile(
            "IfcBeam", f"Rafter {y}", [(0, 3), (4, 4), (4, 4.5), (0, 3.5)], y - 0.05, y + 0.05, "Timber"
        )
    drawing.side_profile("IfcSlab", "Roof", [(0, 3.5), (4, 4.5), (4, 4.56), (0, 3.56)], 0, 6, "Timber")
    study = study_of(drawing)
    assert member(study, "Roof")["Q_kN"] == approx(60)
    assert [member(study, f"Rafter {y}")["Q_kN"] for y in (0, 2, 4, 6)] == approx([10, 20, 20, 10], rel=0.02)


@pytest.mark.parametrize("turn", [0, 2.0, 3.0])
def test_a_floor_does_not_hang_from_the_beam_of_the_next_level_where_it_rests_on_its_own(study_of, turn):
    drawing = sketch(turn=turn)
    for at in ((0, 0), (0, 10), (3, 0), (3, 10)):
        column(drawing, at, 0, 3)
    beam(drawing, (0, 0), (0, 10), 3, name="Upper")
    for x in (0, 3):
        beam(drawing, (x, 0), (x, 10), 2.3, name=f"Lower {x}")
    slab(drawing, (0, 0, 3, 10), 2.5)
    study = study_of(drawing)
    assert member(study, "Upper")["Q_kN"] == 0
    assert member(study, "Lower 0")["Q_kN"] == approx(2.5 * 1.5 * 10, rel=0.02)
