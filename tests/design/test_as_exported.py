"""Ways in which real models are drawn and exported, each on a small building."""

import math
from itertools import pairwise, product

import pytest
from pytest import approx

from samples.drawing import band, i_section, rectangle
from tests.buildings import beam, box_of_walls, column, found, frame, member, members, sketch, slab, wall

ENLARGE = {"sizing": "enlarge"}
I_BEAM = i_section(0.2, 0.1, 0.0056, 0.0085)


def carriers(study, row):
    return {study.graph.nodes[name]["kind"] for name in study.graph.successors(row["id"])}


def role_of(study, name):
    return next(row["role"] for row in study.results["elements"] if row["name"] == name)


def facade(lowest):
    """Three storeys of frame, and bearing masonry with windows along y = 0 from this level up."""
    drawing = frame(storeys=3)
    for level in range(lowest, 9, 3):
        own = wall(drawing, (0, 0), (6, 0), level, level + 2.5, name="Facade", material="Brick", bearing=True)
        drawing.opening(own, rectangle(2, -1, 4, 1), level + 1, level + 2.3)
    return drawing


def test_masonry_that_stands_on_a_frame_is_infill_whatever_its_flag(study_of):
    study = study_of(facade(3))
    assert [row["Q_kN"] for row in members(study, "wall")] == [0, 0]
    assert len(found(study, "infill")[0]["guids"]) == 2
    # Each floor's beam takes its own trapezoid, of 8 m², and nothing from the floors above.
    assert [row["Q_kN"] for row in members(study, name="Beam y=0")] == approx([8 * 2.5] * 3, rel=0.02)


def test_masonry_that_goes_down_to_the_ground_or_is_overridden_bears(study_of):
    for study in (study_of(facade(0)), study_of(facade(3), override=[{"name": "Facade", "bearing": True}])):
        assert all(row["Q_kN"] > 5 for row in members(study, "wall"))
        assert not found(study, "infill")


def test_paving_is_suspended_only_over_the_basement(study_of):
    drawing = sketch()
    slab(drawing, (0, 0, 4, 4), -3, name="Basement")
    for y in (0, 4):
        wall(drawing, (0, y), (4, y), -3, -0.2)
    drawing.prism(
        "IfcSlab", "Paving", [(0, 0), (7, 0), (7, 0.8), (4.2, 0.8), (4.2, 3), (20, 3), (20, 4), (0, 4)], -0.2, 0
    )
    study = study_of(drawing, soil={"ground_level_m": 0})
    suspended, *paths = sorted(members(study, name="Paving"), key=lambda row: row["at"][0])
    assert carriers(study, suspended) == {"wall"} and suspended["status"] == "pass"
    assert paths and all(carriers(study, row) == {"ground"} for row in paths)
    assert sum(row["Q_kN"] for row in (suspended, *paths)) == approx(2.5 * (4.2 * 4 + 2.8 * 0.8 + 15.8), rel=0.01)


def test_a_frame_from_which_the_slab_was_cut_is_read_as_a_whole_one(study_of):
    drawing = sketch()
    for x, y in product((0, 6), (0, 4)):
        column(drawing, (x, y), 0, 2.6)
        column(drawing, (x, y), 2.6, 3)
    for y in (0, 4):
        beam(drawing, (0, y), (6, y), 3, depth=0.4)
    for x, side in ((0, 1), (6, -1)):
        notched = [(-0.15, 2.6), (0.15, 2.6), (0.15, 2.76), (-0.14, 2.76), (-0.14, 3), (-0.15, 3)]
        drawing.side_profile("IfcBeam", "Notched", [(x + side * dx, z) for dx, z in notched], 0.15, 3.85)
    slab(drawing, (-0.14, 0, 6.14, 4), 3, 0.24)
    study = study_of(drawing)
    assert [(row["size_cm"], row["status"]) for row in members(study, name="Notched")] == [("30 × 40", "pass")] * 2
    assert [len(row["guids"]) for row in members(study, "column")] == [2] * 4
    assert [row["concrete_m3"] for row in members(study, "column")] == approx([0.3 * 0.3 * 3] * 4)


@pytest.mark.parametrize(("head", "leans"), [(0.0, False), (0.6, True)])
def test_a_column_with_a_notched_head_leans_only_if_its_shaft_does(study_of, head, leans):
    drawing = sketch()
    outline = [(0, 0), (0.3, 0), (head + 0.3, 2.7), (head + 0.02, 2.7), (head - 0.03, 3), (head - 0.05, 3), (head, 2.7)]
    drawing.side_profile("IfcColumn", "Column", outline, 0, 0.3)
    assert ("it leans" in member(study_of(drawing), "Column")["reason"]) == leans


def test_a_steel_beam_that_a_column_parts_at_its_middle_keeps_its_section(study_of):
    drawing = sketch()
    for x in (0, 4, 8):
        column(drawing, (x, 0), 0, 3.1)
    girder = drawing.bar("IfcBeam", "Girder", I_BEAM, (0, 0, 3), (8, 0, 3))
    drawing.opening(girder, rectangle(3.85, -1, 4.15, 1), 2, 4)
    assert member(study_of(drawing), "Girder")["profile"] == "I 200 × 100 × 8.5"


def test_ribbed_planks_side_by_side_span_between_their_beams_and_are_left_to_their_maker(study_of):
    drawing = frame(xs=(0, 8), ys=(0, 4.8), slabs=False)
    half = [(1.2, 0.33), (1.2, 0.28), (0.65, 0.28), (0.65, 0), (0.55, 0), (0.55, 0.28)]
    for y in (1.2, 3.6):
        section = [*half, *((-x, z) for x, z in reversed(half))]
        drawing.bar("IfcSlab", "Double tee", section, (0, y, 3), (8, y, 3), "Concrete")
    study = study_of(drawing)
    assert all("ribbed or hollow plank" in row["reason"] for row in members(study, "slab"))
    assert all(row["status"] != "not_designed" for row in members(study, "beam"))
    assert sum(row["concrete_m3"] for row in members(study, "slab")) == approx(2 * 8 * (0.12 + 0.056), rel=0.01)


def test_inserts_and_pipes_that_are_exported_as_beams_carry_nothing(study_of):
    drawing = frame()
    beam(drawing, (0, 2), (6, 2), 2.8, 0.03, 0.23, name="Starter box")
    column(drawing, (3, 0), 0, 2.5, 0.08, name="Joint", material="MISCELLANEOUS/PU")
    drawing.prism("IfcBeam", "Wall", band((0, 4.3), (6, 4.3), 0.02), 0, 3)
    study = study_of(drawing)
    assert [role_of(study, name) for name in ("Starter box", "Joint", "Wall")] == ["load"] * 3
    assert member(study, "Slab")["size_cm"] == "400 × 600 × 20"


@pytest.mark.parametrize(
    ("material", "thickness", "top", "family"),
    [
        ("CONCRETE/ISOLEX", 0.2, 3, "concrete"),
        ("Isolant", 0.2, 3, "finish"),
        (None, 0.3, 9, "concrete"),
        (None, 0.3, 3, "masonry"),
        (None, 0.2, 9, "masonry"),
    ],
)
def test_the_material_of_a_bearing_wall(study_of, material, thickness, top, family):
    drawing = sketch()
    wall(drawing, (0, 0), (6, 0), 0, top, thickness, material=material, bearing=True)
    assert member(study_of(drawing), "Wall")["material"] == family


def treads(material):
    """Fifteen steps of 20 by 25 cm and 1 m wide, folded from a plate 3 cm thick."""
    drawing = frame(xs=(3.75, 8), ys=(-1, 2))
    top = [(0.25 * (i + far), 0.2 * (i + 1)) for i in range(15) for far in (0, 1)]
    under = [(min(x + 0.03, 3.75), z - 0.03) for x, z in reversed(top)]
    drawing.side_profile("IfcStairFlight", "Stair", [(0, 0), *top, *under, (0.03, 0)], 0, 1, material)
    return drawing


def test_a_stair_of_thin_treads_and_no_material_is_not_taken_for_concrete(study_of):
    stair = member(study_of(treads(None)), "Stair")
    assert (stair["material"], stair["status"]) == ("timber", "not_designed")


def test_concrete_treads_that_are_given_a_waist_are_measured_as_a_solid_flight(study_of):
    stair = member(study_of(treads("Concrete"), design=ENLARGE), "Stair")
    waist = int(stair["size_cm"]) / 100
    assert stair["concrete_m3"] == approx(waist * math.hypot(3.75, 3) + 15 * 0.2 * 0.25 / 2, rel=0.02)


def test_a_ramp_whose_head_reaches_nothing_is_built_into_the_columns_beside_it(study_of):
    drawing = sketch()
    drawing.side_profile("IfcRampFlight", "Ramp", [(0, -0.2), (8, 1.5), (8, 1.7), (0, 0)], 0, 1.2)
    drawing.side_profile("IfcRampFlight", "Ramp", [(8, 1.5), (0, 3.2), (0, 3.4), (8, 1.7)], 1.2, 2.4)
    drawing.prism("IfcSlab", "Landing", rectangle(8, 0, 9.2, 2.4), 1.5, 1.7)
    for y in (-0.15, 2.55):
        column(drawing, (8.6, y), 0, 4)
    column(drawing, (0.5, 2.55), 0, 4, name="By the head")
    study = study_of(drawing)
    # Simply supported, the upper flight would bring it half of its own 48 kN.
    assert member(study, "By the head")["G_kN"] - 0.3 * 0.3 * 4 * 25 > 12


def test_a_chimney_does_not_leave_its_wall_free_at_the_head(study_of):
    drawing = sketch()
    drawing.side_profile("IfcWall", "Gable", [(0, 0), (6, 0), (6, 3), (0.6, 3), (0.6, 4.2), (0, 4.2)], -0.1, 0.1)
    wall(drawing, (0, 4), (6, 4), 0, 3)
    slab(drawing, (0.6, -0.1, 6, 4.1), 3.5, 0.3)
    assert member(study_of(drawing), "Gable")["slenderness"] <= 4.2 * math.sqrt(12) / 0.2


def test_a_wall_is_not_thickened_far_for_the_sake_of_its_lintel(study_of):
    drawing = sketch()
    front, *_ = box_of_walls(drawing, 6, 4, 0, 2.8, material="Brick", bearing=True, thickness=0.25)
    drawing.opening(front, rectangle(1.8, -1, 4.2, 1), 0, 2.75)
    slab(drawing, (0, 0, 6, 4), 3, material="Timber")
    loads = {"degression": False, "roof": {"finishes_kN_m2": 8.0, "imposed_kN_m2": 2.5}}
    own = member(study_of(drawing, design=ENLARGE, loads=loads), "Wall 0")
    assert (own["size_cm"], own["status"]) == ("25", "fail") and "lintel" in own["reason"]


def test_no_bar_of_a_truss_passes_as_a_beam_or_a_post(study_of):
    drawing = sketch()
    for x in (0, 6):
        drawing.bar("IfcColumn", "Column", I_BEAM, (x, 0, 0), (x, 0, 4.1))
    for z in (3, 4):
        drawing.bar("IfcBeam", "Truss", I_BEAM, (0, 0, z), (6, 0, z))
    for start, end in pairwise((x, 0, 4 - i % 2) for i, x in enumerate((0, 1.5, 3, 4.5, 6))):
        drawing.bar("IfcBeam", "Truss", I_BEAM, start, end)
    drawing.bar("IfcColumn", "Truss", I_BEAM, (3, 0, 3), (3, 0, 4))
    study = study_of(drawing)
    assert ["part of a truss" in row["reason"] for row in members(study, name="Truss")] == [True] * 7
    assert [row["status"] for row in members(study, name="Column") if row["at"][2] < 3.5] == ["pass"] * 2
    assert study.results["balance"]["G"]["stranded_kN"] == 0
