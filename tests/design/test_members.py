"""Members of whole buildings, beside hand calculations. fsu is 347.8 MPa and fbu 14.17 MPa."""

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
    sketch,
    slab,
    wall,
)


def _bare_beam(spans, overhang=0.0, **options):
    drawing, reached = sketch(), 0
    for span in (0, *spans):
        reached += span
        column(drawing, (reached, 0), 0, 2.5)
    beam(drawing, (0, 0), (reached + overhang, 0), 3, **options)
    return drawing


def test_a_beam_under_a_trapezoid(study_of):
    study = study_of(frame())
    row = member(study, "Beam y=0")
    # The half of the beam's top that lies in the slab's outline is the beam's, so the slab gives it up.
    moment = FLOOR * 2 * (3 * 36 - 16) / 24 + 1.35 * 25 * 0.3 * (0.5 - 0.1) * 36 / 8
    assert row["Mu_kNm"] == approx(moment, rel=0.005)
    needed = moment / (0.98 * 0.455 * 34.78)
    assert 0.98 * needed <= area_cm2(bars(study, row, "bottom")) <= 1.25 * needed
    assert bars(study, row, "bottom")[0]["dimensions_m"][1] == approx(6.3 - 0.05)
    (links,) = bars(study, row, "links")
    assert links["dimensions_m"] == [0.25, 0.45]
    assert links["count"] >= 5.7 / 0.4


@pytest.mark.parametrize(
    ("spans", "overhang", "cracking", "method", "hogging"),
    [
        ((5, 5), 0, "minor", "forfaitaire", 0.6 * 25 / 8),
        ((5, 5), 0, "harmful", "Caquot", 25 / 8.5),
        ((6, 4), 0, "minor", "Caquot", (216 + 64) / 85),
        ((5,), 2, "minor", "elastic", 2),
    ],
)
def test_the_method_follows_its_conditions(study_of, spans, overhang, cracking, method, hogging):
    row = member(study_of(_bare_beam(spans, overhang), design={"cracking": cracking}), "Beam")
    assert row["method"].startswith(method)
    assert row["Mu_hogging_kNm"] == approx(1.35 * 3.75 * hogging, rel=0.005)


def test_top_bars_run_to_the_tip_of_an_overhang_and_back_into_the_span(study_of):
    study = study_of(_bare_beam((5,), 2))
    longest = max(bars(study, member(study, "Beam"), "top, over"), key=lambda bar: bar["length_m"])
    assert longest["shape"] == "L"
    assert longest["length_m"] > 2 + 5 / 5


def test_bars_of_a_long_beam_are_lapped(study_of):
    study = study_of(_bare_beam((14,), depth=1.2))
    rows = bars(study, member(study, "Beam"))
    assert max(bar["length_m"] for bar in rows) <= 12
    assert any("lapped" in bar["role"] for bar in rows)
    assert any(bar["role"].startswith("sides") for bar in rows)


def test_a_shallow_beam_fails_and_is_still_measured(study_of):
    study = study_of(frame(xs=(0, 9), ys=(0, 7), depth=0.25))
    row = member(study, "Beam y=0")
    assert (row["status"], study.ok) == ("fail", False)
    assert row["utilisation"] > 1 and row["rebar_kg"] > 0
    assert any(row["id"] in finding["members"] for finding in found(study, "member_fails"))


def test_a_carried_beam_gets_hangers_for_its_reaction(study_of):
    drawing = frame()
    beam(drawing, (3, 0), (3, 4), 3, 0.2, 0.4, "Secondary")
    study = study_of(drawing)
    carried = member(study, "Secondary")
    reaction = (1.35 * carried["G_kN"] + 1.5 * carried["Q_kN"]) / 2
    assert 2 * area_cm2(bars(study, member(study, "Beam y=0"), "hangers")) * 34.78 >= reaction


def test_a_two_way_panel(study_of):
    study = study_of(frame(xs=(0, 5), ys=(0, 4)))
    row = member(study, "Slab")
    assert row["Mu_kNm_per_m"] == approx(0.0561 * FLOOR * 16, rel=0.005)
    per_metre = area_cm2(bars(study, row, "bottom, main")) / 4.7
    assert 1 <= per_metre / (row["Mu_kNm_per_m"] / (0.98 * 0.176 * 34.78)) <= 1.25


def test_bars_over_a_shared_support_are_listed_once(study_of):
    study = study_of(frame(xs=(0, 4, 8), ys=(0, 4)))
    over = [bar for row in members(study, "slab") for bar in bars(study, row, "top, over")]
    assert len(over) == 1
    assert over[0]["length_m"] == approx(2 * 4 / 4)


def test_a_partition_adds_to_the_moment_of_its_panel(study_of):
    drawing = frame(xs=(0, 12), ys=(0, 4))
    wall(drawing, (0.2, 2), (11.8, 2), 3, 5, 0.1, bearing=False)
    moment = FLOOR * 16 / 8 + 1.35 * 5 * 4 / 4
    assert moment <= member(study_of(drawing), "Slab")["Mu_kNm_per_m"] <= 1.06 * moment


def test_a_column_resists_what_the_code_formula_gives(study_of):
    drawing = frame()
    for at in ((0, 0), (6, 0), (0, 4), (6, 4)):
        pad(drawing, at)
    study = study_of(drawing)
    row = members(study, "column")[0]
    alpha = 0.85 / (1 + 0.2 * (3 * math.sqrt(12) / 0.3 / 35) ** 2) / 1.1
    steel = area_cm2(bars(study, row, "main"))
    assert steel >= 4 * 1.2
    assert checks(study, row, "Compression with buckling").limit.min() == approx(
        alpha * (0.28**2 * 25_000 / 1.35 + steel * 34.78), rel=1e-3
    )
    assert bars(study, row, "starters")[0]["shape"] == "L"


def test_a_round_column_gets_six_bars_and_hoops(study_of):
    drawing = sketch()
    circle = [(0.2 * math.cos(i * math.pi / 12), 0.2 * math.sin(i * math.pi / 12)) for i in range(24)]
    drawing.prism("IfcColumn", "Round", circle, 0, 3)
    pad(drawing, (0, 0))
    study = study_of(drawing)
    row = member(study, "Round")
    assert row["slenderness"] == approx(2 * 3 * 4 / 0.4, rel=0.01)  # free at the top
    assert bars(study, row, "main")[0]["count"] >= 6
    assert bars(study, row, "ties")[0]["shape"] == "hoop"


def test_a_tie_beam_parts_a_column_from_the_neck_of_its_deep_pad(study_of):
    drawing = frame()
    for start, end in (((0, 0), (6, 0)), ((0, 4), (6, 4)), ((0, 0), (0, 4)), ((6, 0), (6, 4))):
        beam(drawing, start, end, 0.3, depth=0.3)
    assert [row["lf_m"] for row in members(study_of(drawing, soil={"depth_m": 3}), "column")] == approx([3] * 4)


def test_other_materials_pass_their_load_on_and_are_not_designed(study_of):
    drawing = frame(slabs=False)
    drawing.prism("IfcSlab", "Deck", rectangle(0, 0, 6, 4), 3, 3.1, "Timber")
    study = study_of(drawing)
    assert member(study, "Deck")["status"] == "not_designed"
    assert study.results["balance"]["Q"]["to_ground_kN"] == approx(60)


def test_a_concrete_parapet_is_a_load_on_its_balcony(study_of):
    drawing = frame()
    slab(drawing, (0, -1.5, 6, 0), 3)
    wall(drawing, (0, -1.4), (6, -1.4), 3, 4, 0.15)
    (row,) = [row for row in members(study_of(drawing), "slab") if row["method"] == "cantilever strip"]
    moment = FLOOR * 1.5**2 / 2 + 1.5 * 1.0 + 1.35 * 3.75 * 1.4
    assert moment <= row["Mu_kNm_per_m"] <= 1.1 * moment


def test_the_tip_of_an_overhang_drops_with_the_turn_of_its_root(study_of):
    drawing = _bare_beam((6,), 2, depth=0.5)
    column(drawing, (7.85, 0), 3, 6)
    slab(drawing, (5.85, -2, 9.85, 2), 6.2)
    study = study_of(drawing)
    row = member(study, "Beam")
    factor = max(values.get("k", 0) for values in checks(study, row, "Deflection")["values"])
    # A tip load gives P a² (a + L) / 3EI, where a uniform one on a fixed root gives M a² / 4EI.
    assert factor == approx(4 * (1.85 + 6) / (3 * 2), rel=0.08)
    assert len(bars(study, row, "top, over")) == 1


def test_a_canopy_does_not_hold_its_only_column(study_of):
    drawing = sketch()
    column(drawing, (0, 0), 0, 3, 0.4)
    slab(drawing, (-2, -2, 2, 2), 3)
    pad(drawing, (0, 0))
    assert member(study_of(drawing), "Column")["lf_m"] == approx(2 * 3)
