"""Floors, beams and footings that meet bearing walls."""

import pytest

from samples.drawing import rectangle
from tests.buildings import FLOOR, beam, column, member, sketch, slab, wall


def _room(opening_top):
    drawing = sketch()
    sides = [((0, 0), (8, 0)), ((0, 5), (8, 5)), ((0, 0), (0, 5)), ((8, 0), (8, 5))]
    walls = [
        wall(drawing, *side, 0, 2.8, material="Brick", bearing=True, name=f"Wall {i}") for i, side in enumerate(sides)
    ]
    drawing.opening(walls[0], rectangle(1.5, -1, 6.5, 1), -1, opening_top)
    slab(drawing, (0, 0, 8, 5), 3)
    return drawing


@pytest.mark.parametrize("opening_top", [2.5, 4])
def test_a_slab_does_not_pass_on_a_wide_opening(study_of, opening_top):
    study = study_of(_room(opening_top))
    assert (member(study, "Slab")["status"], member(study, "Wall 0")["size_cm"]) == ("not_designed", "20")


def test_a_ring_beam_spans_a_wide_opening(study_of):
    drawing = _room(2.2)
    beam(drawing, (0, 0), (8, 0), 3, 0.2, 0.5)
    least = FLOOR * 1.5 * 25 / 8
    assert least < member(study_of(drawing), "Beam")["Mu_kNm"] < 2 * least


def test_a_lintel_does_not_pass_on_its_own_weight(study_of):
    drawing = _room(2.0)
    beam(drawing, (1.2, 0), (6.8, 0), 2.4, 0.2, 0.4, "Lintel")
    assert "lintel" in member(study_of(drawing), "Lintel")["reason"]


def test_a_strip_with_a_stiffener_on_it_is_still_a_strip(study_of):
    drawing = sketch()
    wall(drawing, (0, 0), (10, 0), 0, 3, material="Brick", bearing=True)
    column(drawing, (5, 0), 0, 3, 0.2)
    drawing.prism("IfcFooting", "Strip", rectangle(0, -0.3, 10, 0.3), -0.3, 0)
    row = member(study_of(drawing), "Strip")
    assert (row["status"], row["method"][:5]) == ("pass", "strip")
