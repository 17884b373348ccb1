"""Bars, sizes and foundations under wind and earthquake."""

import math
from itertools import product

import pytest
from pytest import approx

from design.codes.seismic import ec8, rpa99, rpa2024
from design.model.lateral_settings import SEISMIC_NAMES
from samples.drawing import rectangle
from tests.buildings import (
    QUAKE,
    WIND,
    area_cm2,
    bars,
    box_of_walls,
    checks,
    column,
    found,
    frame,
    member,
    members,
    quantity,
    sides,
    sketch,
    slab,
    wall,
)

STRONG = QUAKE | {"zone": "III", "R": 3.5, "method": "static"}
ENLARGE = {"sizing": "enlarge"}


def test_every_system_has_its_behaviour_factor():
    for name, module in (("rpa99", rpa99), ("rpa2024", rpa2024), ("ec8", ec8)):
        assert tuple(module.BEHAVIOUR) == SEISMIC_NAMES[name]["system"]


def test_a_beam_takes_the_sway_moment_of_a_portal_at_the_factors_of_an_earthquake(study_of):
    study = study_of(frame(side=0.4), seismic=STRONG)
    row, shear = members(study, name="Beam y=0")[0], study.results["lateral"]["base_shear_kN"]["x"]
    ratio = (0.3 * 0.5**3 / 6) / (0.4**4 / 3.95)  # down to the top of the pads
    sway = shear / 2 * 3.95 / 2 * 3 * ratio / (6 * ratio + 1)
    reversed_at = checks(study, row, "Sagging at a support, earthquake").iloc[0]
    assert sway < reversed_at["demand"] < 1.1 * sway  # with accidental torsion
    top = checks(study, row, "Bending, earthquake").iloc[0]
    pull, d = top["values"]["As_cm2"] * 40, top["values"]["d_m"]
    assert top["limit"] == approx(pull * (d - pull / (2 * 0.3 * 0.85 * 25e3 / 1.15)))
    assert top["demand"] == approx(reversed_at["demand"] + row["Mu_hogging_kNm"] / 1.39, rel=0.02)


def test_rpa_details_beams_and_columns(study_of):
    study = study_of(frame(storeys=2, side=0.45), seismic=STRONG)
    beam, lower = members(study, name="Beam x=0")[0], members(study, "column")[0]
    (links,), (ties,) = bars(study, beam, "links")[:1], bars(study, lower, "ties")
    assert links["spacing"].startswith("5 + ") and 2 * math.pi * links["diameter_mm"] ** 2 / 400 / 0.11 >= 0.003 * 0.3e4
    assert min(area_cm2([bar]) for bar in bars(study, beam, "top") + bars(study, beam, "bottom")) >= 0.0025 * 30 * 50
    (main,) = bars(study, lower, "main")
    assert area_cm2([main]) >= 0.009 * 45**2 and main["length_m"] >= 3 + 0.05 * main["diameter_mm"]
    assert ties["spacing"].startswith("10 cm")
    assert checks(study, lower, "Reduced axial force").demand.max() == approx(lower["NE_kN"] / 0.45**2 / 25e3, rel=1e-3)


def test_columns_outlast_their_beams(study_of):
    study = study_of(frame(storeys=2, side=0.45), seismic=QUAKE)
    beam, lower = members(study, name="Beam y=0")[0], members(study, "column")[0]
    strongest = max(
        checks(study, beam, name).limit.max() for name in ("Bending, earthquake", "Sagging at a support, earthquake")
    )
    top = checks(study, beam, "Bending, earthquake").limit.iloc[0]
    assert (
        1.25 * top / 2 - 0.1
        <= checks(study, lower, "Stronger than its beams").demand.max()
        <= 1.25 * strongest / 2 + 0.1
    )


def test_ec8_takes_a_beams_shear_from_its_strength(study_of):
    study = study_of(frame(side=0.45), design={"code": "ec2"}, seismic={"code": "ec8", "agR_g": 0.05, "site": "A"})
    row = members(study, name="Beam x=0")[0]
    ends = (
        checks(study, row, "Bending, earthquake").limit.iloc[0]
        + checks(study, row, "Sagging at a support, earthquake").limit.max()
    )
    assert checks(study, row, "Links, earthquake").iloc[0]["values"]["VEd_kN"] > ends / 3.55


def test_small_members_fail_and_grow_and_tie_beams_are_proposed(study_of):
    kept, grown = (
        study_of(frame((0, 3), (0, 3), side=0.25, depth=0.25), seismic=STRONG, design=d) for d in ({}, ENLARGE)
    )
    assert checks(kept, members(kept, "column")[0], "Least side").ratio.max() == approx(0.30 / 0.25)
    assert {row["status"] for row in members(grown)} == {"pass"}
    tie = members(grown, name="Proposed tie beam")[0]
    width, depth = sides(tie)
    assert width >= 0.25 and depth >= 0.3 and area_cm2(bars(grown, tie, "bottom")) >= 30 * width * depth


def test_a_frame_is_stiffened_until_its_drift_passes(study_of):
    kept, grown = (study_of(frame(storeys=4, depth=0.35), seismic=STRONG, design=d) for d in ({}, ENLARGE))
    assert found(kept, "sways") and {row["status"] for row in members(grown)} == {"pass"}
    assert any(change["reason"].startswith("Storey drift") for change in grown.results["changes"])
    for storey in grown.results["lateral"]["blocks"][0]["storeys"]:
        assert max(storey["earthquake"]["drift_mm"].values()) <= 10 * storey["height_m"]


def test_a_tall_flat_slab_needs_walls(study_of):
    drawing = sketch()
    for top in range(3, 31, 3):
        for at in product((0, 6), repeat=2):
            column(drawing, at, top - 3, top, 0.5)
        slab(drawing, (-1, -1, 7, 7), top, 0.25)
    study = study_of(drawing, seismic=STRONG, design=ENLARGE)
    assert found(study, "walls_needed") and any(row["status"] == "fail" for row in members(study, "column"))


def _two_walls(storeys, door=False, material="Concrete"):
    """Two along x and two along y, which do not touch."""
    drawing = sketch()
    for level in range(0, 3 * storeys, 3):
        for y in (0, 10):
            own = wall(
                drawing, (2, y), (8, y), level, level + 3, material=material, bearing=True, name=f"Wall {level} {y}"
            )
            if door:
                drawing.opening(own, rectangle(4.5, y - 1, 5.5, y + 1), level - 0.1, level + 2.2)
            wall(drawing, (y, 2), (y, 8), level, level + 3, material=material, bearing=True)
        slab(drawing, (0, 0, 10, 10), level + 3)
    return drawing


def test_a_shear_wall_has_the_steel_of_its_stresses_and_a_raft_holds_it(study_of):
    study = study_of(_two_walls(6), seismic=STRONG)
    row, whole = member(study, "Wall 0 0"), study.results["lateral"]["blocks"][0]["earthquake"]
    shear, moment = (whole[key]["x"] / 2 * (1 + 0.05 * 10 * 5 / 50) for key in ("shear_kN", "overturning_kNm"))
    assert (row["V_kN"], row["M_in_plane_kNm"]) == approx((shear, moment), rel=0.015)
    assert checks(study, row, "Shear in its plane").demand.max() == approx(
        1.4 * row["V_kN"] / (0.2 * 5.4) / 1000, rel=1e-3
    )
    edge, mean = row["M_in_plane_kNm"] / 6, 0.8 * row["G_kN"] / 6
    length = 3 * (edge - mean) / edge
    needed = (edge - mean) * length / 2 / 40 + 1.1 * 1.4 * row["V_kN"] / 40 * length / 6
    assert area_cm2(bars(study, row, "edge zone")[:1]) + area_cm2(bars(study, row, "upright")) * length / 6 >= needed
    assert area_cm2(bars(study, row, "level")) / 3 >= 1.4 * row["V_kN"] / (0.9 * 5.4 * 40) * 0.9
    assert area_cm2(bars(study, row, "edge zone, starters")[:1]) == area_cm2(bars(study, row, "edge zone")[:1])
    (footing,) = members(study, "footing")
    assert "raft" in footing["name"] and footing["status"] == "pass"


def test_a_lintel_under_a_high_shear_gets_diagonals(study_of):
    study = study_of(_two_walls(6, door=True), seismic=STRONG)
    row = member(study, "Wall 3 0")
    shear = checks(study, row, "Shear in a lintel").iloc[0]["values"]["V_kN"]
    assert 1.4 * shear / (0.2 * 0.72) > 1500
    assert area_cm2(bars(study, row, "diagonals")) / 2 >= shear / (2 * 40 * math.sin(math.atan(0.75)))


def test_a_low_masonry_house_keeps_its_strips_and_gets_posts(study_of):
    drawing = sketch()
    box_of_walls(drawing, 8, 6, 0, 2.8, material="Brick", bearing=True)
    slab(drawing, (0, 0, 8, 6), 3)
    study = study_of(drawing, seismic=QUAKE | {"R": 2.5})
    row = member(study, "Wall 2")
    (check,) = checks(study, row, "Shear in its plane").itertuples()
    assert check.limit == approx((0.15 * 1200 + 0.4 * 0.8 * row["G_kN"]) / (2.5 * 2 / 3), rel=1e-3)
    assert [footing["method"][:5] for footing in members(study, "footing")] == ["strip"] * 4
    assert quantity(study, "concrete.ring_beam") == approx(8 * 0.2 * 0.2 * 2.8)


def test_an_earthquake_shakes_a_heavy_parapet(study_of):
    drawing = frame(side=0.4)
    wall(drawing, (0, 0), (6, 0), 3, 4.2, 0.2, "Parapet", bearing=False)
    row = member(study_of(drawing, seismic=STRONG), "Parapet")
    assert 4 * 0.25 * 0.8 * 6 * 0.6 < row["Mu_kNm_per_m"] < 4.0


@pytest.mark.parametrize("action", [{"seismic": QUAKE}, {"wind": WIND | {"vb_m_s": 40}}])
def test_either_table_changes_the_bars_the_footings_and_the_estimate(study_of, action):
    calm, swayed = (study_of(frame(storeys=3, side=0.35), **tables) for tables in ({}, action))
    for kind in ("beam", "footing"):
        assert sum(row["rebar_kg"] for row in members(swayed, kind)) > 1.02 * sum(
            row["rebar_kg"] for row in members(calm, kind)
        )
    assert swayed.results["estimate"]["net"] > calm.results["estimate"]["net"] and calm.results["lateral"] is None


def test_a_strong_wind_pushes_a_parapet(study_of):
    drawing = frame(side=0.4)
    wall(drawing, (0, 0), (6, 0), 3, 4.5, 0.15, "Parapet", bearing=False)
    peak = 0.5 * 1.25e-3 * 50**2 * 0.19**2 * math.log(90) * (math.log(90) + 7)
    assert (
        member(study_of(drawing, wind=WIND | {"vb_m_s": 50}), "Parapet")["Mu_kNm_per_m"] > 1.5 * 1.4 * peak * 1.5**2 / 2
    )


def test_a_pad_is_held_by_four_fifths_of_all_its_weight(study_of):
    study = study_of(frame(storeys=2, side=0.4), seismic=STRONG)
    row, upright = members(study, "footing")[0], members(study, "column")[0]
    (a, b, h), check = sides(row), checks(study, row, "Eccentricity").iloc[-1]
    pull = (upright["NE_kN"] - upright["G_kN"] - upright["Q_kN"]) / 1.2
    held = 0.8 * (row["G_kN"] + 20 * (1.2 - h) * (a * b - 0.16))
    assert math.hypot(*check["values"].values()) / a / check["demand"] <= held - 0.7 * pull


def test_ec8_takes_a_hinge_at_the_base_of_a_column(study_of):
    study = study_of(frame(side=0.4), design={"code": "ec2"}, seismic={"code": "ec8", "agR_g": 0.05, "site": "A"})
    row = members(study, "column")[0]
    hinge = 0.4 * area_cm2(bars(study, row, "main")) * 34.78 * 0.3
    assert study.checks.query("member == @row['id'] and where == 'earthquake'").demand.max() > 1.1 * hinge / 2.5


def test_a_long_strip_counts_only_as_far_as_its_wall_and_then_becomes_a_raft(study_of):
    def drawn():
        drawing = _two_walls(3)
        for at in (0, 10):
            for corners in ((0.9, at - 0.6, 9.1, at + 0.6), (at - 0.6, 0.9, at + 0.6, 9.1)):
                drawing.prism("IfcFooting", "Strip", rectangle(*corners), -0.5, 0)
        return drawing

    kept, grown = (study_of(drawn(), seismic=STRONG, design=design) for design in ({}, ENLARGE))
    check = checks(kept, members(kept, "footing")[0], "Overturning of the strips").iloc[0]
    assert check["values"]["L_m"] == approx(7.2, abs=0.05) and check["ratio"] > 1
    assert [row["status"] for row in members(grown, "footing")] == ["pass"]
