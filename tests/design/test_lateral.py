"""Buildings under wind and earthquake, beside hand calculations."""

import math
from itertools import product

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from samples.drawing import rectangle
from samples.tower.build import core
from tests.buildings import (
    QUAKE,
    WIND,
    beam,
    box_of_walls,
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

E = 32_164e3
PLATEAU = 0.15 * 2.5 * math.sqrt(7 / 9) * 1.2 / 5
EC8 = {"code": "ec8", "agR_g": 0.2, "site": "B", "R": 3}


def _table(side=0.5, x=0.0, drawing=None):
    """A slab on four cantilevers."""
    drawing = drawing or sketch()
    for at in product((x, x + 6), (0, 4)):
        column(drawing, at, 0, 3, side)
        pad(drawing, at, 2.4, 0.7)
    slab(drawing, (x - side / 2, -side / 2, x + 6 + side / 2, 4 + side / 2), 3)
    return drawing


WEIGHT = 6.5 * 4.5 * (7 + 0.2 * 2.5) - 4 * 0.25 * 5 + 4 * 0.25 * 25 * 1.5
STIFFNESS = 4 * 3 * E * 0.5**4 / 12 / 27


def _block(study):
    (block,) = study.results["lateral"]["blocks"]
    return block


def test_with_no_table_the_summary_says_so(command, bay):
    assert "No lateral action was considered" in command("run", bay)[1]


def test_one_storey_has_the_period_force_and_drift_of_an_oscillator(study_of):
    study = study_of(_table(), seismic=QUAKE, frame={"tie_beams": False})
    lateral, (storey,), shear = study.results["lateral"], _block(study)["storeys"], PLATEAU * WEIGHT
    period = 2 * math.pi * math.sqrt(WEIGHT / 9.81 / STIFFNESS)
    modal = 1.25 * 0.15 * (1 + period / 0.15 * (PLATEAU / 0.15 - 1)) * WEIGHT
    assert (lateral["weight_kN"], lateral["periods_s"][0]) == approx((WEIGHT, period), rel=1e-3)
    assert (_block(study)["earthquake"]["static_shear_kN"]["x"], lateral["base_shear_kN"]["x"]) == approx(
        (shear, modal), rel=2e-3
    )
    assert storey["earthquake"]["drift_mm"]["x"] == approx(5000 * modal / STIFFNESS, rel=5e-3)
    assert storey["earthquake"]["theta"]["x"] == approx(5 * WEIGHT / STIFFNESS / 3, abs=1e-4)
    assert storey["mass_centre"] == approx(storey["stiffness_centre"]) == [3, 2]


def test_accidental_torsion_adds_to_the_columns_and_reaches_the_pads(study_of):
    study = study_of(_table(), seismic=QUAKE | {"method": "static"}, frame={"tie_beams": False})
    shear, k = PLATEAU * WEIGHT, STIFFNESS / 4
    turn = shear * 0.05 * 6.5 / (4 * k * 13 + 4 * E / 2.4 * 0.1406 * 0.5**4 / 3)
    pushed = shear / 4 + k * turn * 3
    assert study._outcome.lateral.sway.columns[members(study, "column")[0]["id"]][1].moments[1] == approx(
        1.2 * 3 * pushed, rel=0.01
    )
    row = members(study, "footing")[0]
    worst = checks(study, row, "Eccentricity").iloc[-1]
    assert max(worst["values"].values()) > 0.98 * pushed * 3.7 and worst["limit"] == 0.25


def test_a_soft_frame_is_scaled_to_four_fifths_of_the_static_shear(study_of):
    study = study_of(frame(storeys=6), seismic=QUAKE, lateral={"cracked_stiffness": 0.3})
    block, weight = _block(study), study.results["lateral"]["weight_kN"]
    period = 1.3 * 0.075 * 18.95**0.75
    quake = block["earthquake"]
    assert quake["static_period_s"]["x"] == approx(period, rel=1e-3)
    assert quake["scale"]["x"] > 1 and quake["shear_kN"]["x"] == approx(
        0.8 * PLATEAU * (0.5 / period) ** (2 / 3) * weight, rel=1e-3
    )
    assert min(sum(mode["mass_share"][axis] for mode in block["modes"]) for axis in "xy") >= 0.9
    assert found(study, "frame_too_tall")


@pytest.mark.parametrize(
    ("seismic", "name", "coefficient"),
    [
        ({"code": "rpa2024", "zone": "V", "site": "S1", "R": 5.5, "Q": 1.1}, "RPA 2024", 0.25 * 2.5 * 1.1 / 5.5),
        (EC8, "EN 1998-1", 0.2 * 1.2 * 2.5 / 3),
    ],
)
def test_the_plateau_of_each_code(study_of, seismic, name, coefficient):
    lateral = study_of(_table(0.4), seismic=seismic).results["lateral"]
    assert lateral["seismic_code"] == name
    assert lateral["base_shear_kN"]["x"] == approx(coefficient * lateral["weight_kN"], rel=1e-3)


def test_the_static_method_gives_way_where_it_is_not_allowed(study_of):
    study = study_of(frame(storeys=7), seismic=QUAKE | {"zone": "III", "method": "static", "regular": False})
    assert _block(study)["earthquake"]["method"] == "modal" and found(study, "static_not_allowed")


@pytest.mark.parametrize(
    ("wind", "pressure"),
    [
        (WIND, 0.85 * (0.8 + 0.3 + 0.2 * (3 / 4.5 - 0.25) / 0.75 - 0.1 * (1 - 3 / 4.5) / 0.75) * 0.8036),
        ({"code": "rnv2013", "zone": "III", "terrain": "II"}, 1.1 * 0.5 * 1.640),
        ({"code": "nv65", "zone": "II"}, 1.3 * 0.7 * 2.5 * 21 / 63),
    ],
)
def test_the_wind_on_half_a_storey(study_of, wind, pressure):
    study = study_of(_table(), wind=wind)
    assert study.results["lateral"]["wind_shear_kN"]["y"] == approx(pressure * 6.5 * 1.5, rel=0.01)
    assert _block(study)["governs"] == {"x": "wind", "y": "wind"}


def test_a_slender_tower_sheds_vortices(study_of):
    drawing = sketch()
    for level in range(0, 48, 3):
        box_of_walls(drawing, 4, 4, level, level + 3, bearing=True)
        slab(drawing, (0, 0, 4, 4), level + 3)
    study = study_of(drawing, wind={"code": "nv65", "zone": "I"})
    period = study.results["lateral"]["periods_s"][0]
    assert _block(study)["wind"]["critical_speed_m_s"]["x"] == approx(4.2 / 0.25 / period, rel=0.05) and found(
        study, "vortices"
    )


def test_the_frames_reactions_add_up_to_the_takedowns(study_of):
    drawing = frame(xs=(0, 5, 9), ys=(0, 6), storeys=2, slabs=False)
    for top in (3, 6):
        beam(drawing, (2.5, 0), (2.5, 6), top, 0.2, 0.4)
        slab(drawing, (0, -1, 9, 6), top)
    wall(drawing, (9, 0), (9, 6), 0, 6, bearing=True)
    column(drawing, (7, 0), 3, 6, 0.25)
    rows = study_of(drawing, wind=WIND).results["lateral"]["gravity_reactions"]
    assert sum(row["frame_kN"] for row in rows) == approx(sum(row["takedown_kN"] for row in rows), rel=2e-3)
    rows = study_of(frame(storeys=2), wind=WIND).results["lateral"]["gravity_reactions"]
    assert [row["frame_kN"] for row in rows] == approx([row["takedown_kN"] for row in rows], rel=1e-3)


def test_blocks_across_a_joint_are_analysed_apart(study_of):
    study = study_of(_table(0.3, 6.42, _table(0.5)), seismic=QUAKE)
    stiff, soft = (block["modes"][0]["period_s"] for block in study.results["lateral"]["blocks"])
    assert stiff == approx(2 * math.pi * math.sqrt(WEIGHT / 9.81 / STIFFNESS), rel=0.04) and soft > 2 * stiff
    assert found(study, "pounding")


def _steel_storey(braced):
    drawing = frame()
    drawing.storey("Roof", 6)
    for at in product((0, 6), (0, 4)):
        column(drawing, at, 3, 6, 0.1, "Post", material="Steel")
    slab(drawing, (0, 0, 6, 4), 6, name="Top")
    for y in (0, 4) if braced else ():
        drawing.side_profile(
            "IfcMember", "Brace beam", [(0, 3), (6, 5.9), (6, 6), (0, 3.1)], y - 0.03, y + 0.03, "Steel"
        )
    if braced:
        wall(drawing, (0, 0), (0, 4), 3, 6, bearing=True)
    return drawing


def test_a_mechanism_names_its_storey_and_members_and_braces_cure_it(study_of):
    study = study_of(_steel_storey(False), seismic=QUAKE)
    (finding,) = found(study, "mechanism")
    assert "Level 1" in finding["message"] and finding["members"] == sorted(
        row["id"] for row in members(study, name="Post")
    )
    assert {row["status"] for row in members(study, name="Post")} == {"fail"} and len(_block(study)["storeys"]) == 1
    braced = study_of(_steel_storey(True), seismic=QUAKE)
    assert not found(braced, "mechanism") and len(_block(braced)["storeys"]) == 2


def test_the_towers_core_has_the_section_of_its_study(study_of, tmp_path):
    drawing = sketch()
    for level in (0, 3.06):
        core(drawing, level, level + 3.06, corner=0)
        slab(drawing, (0, 0, 7.2, 7.2), level + 3.06)
    study = study_of(drawing, seismic=QUAKE)
    ((first, _),) = _block(study)["cores"]
    assert (first["area_m2"], *first["centroid"]) == approx((9.99, 3.373, 3.607), abs=0.002)
    assert first["I_m4"] == approx({"x": 77.66, "y": 71.07}, rel=1e-3) and len(first["lintels"]) == 4
    book = openpyxl.load_workbook(study.save(tmp_path / "out")[0])
    assert {"Lateral", "Modes", "Cores"} <= set(book.sheetnames) and len(book["Lateral"]._charts) == 2


@settings(max_examples=6)
@given(st.floats(-0.7, 0.7), st.integers(1, 3), st.sampled_from([QUAKE, EC8]))
def test_turning_and_moving_change_no_lateral_result(study_of, turn, storeys, seismic):
    plain, turned = (
        study_of(frame((0, 5, 8), (0, 4), storeys, **place), seismic=seismic, wind=WIND).results["lateral"]
        for place in ({}, {"turn": turn, "origin": (300_000, 5e6)})
    )
    for key in ("periods_s", "weight_kN", "base_shear_kN", "wind_shear_kN"):
        assert turned[key] == approx(plain[key], rel=2e-3)
    shears = [storey["earthquake"]["shear_kN"]["x"] for storey in plain["blocks"][0]["storeys"]]
    assert (np.diff(shears) < 0).all()


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ('[seismic]\ncode="rpa99"\nzone="IV"\nsite="S1"', "I, IIa, IIb, III"),
        ('[seismic]\ncode="rpa99"\nzone="iia"\nsite="C"', "S1, S2, S3, S4"),
        ('[seismic]\ncode="rpa2024"\nzone="IV"\nsite="S1"\nsystem="1a"', "frame, infilled_frame"),
        ('[seismic]\ncode="ec8"\nsite="A"', "needs agR_g"),
        ('[seismic]\ncode="rpa88"', "'rpa99', 'rpa2024' or 'ec8'"),
        ('[wind]\ncode="ec1"\nvb_m_s=28\nterrain=5', "0, I, II, III, IV"),
        ('[wind]\ncode="nv65"\nzone="I"\nvb_m_s=28', "nv65 does not use"),
    ],
)
def test_an_unknown_name_is_refused_with_the_valid_ones(command, bay, tmp_path, table, words):
    (tmp_path / "portance.toml").write_text(table)
    code, said = command("run", bay)
    assert code == 2 and words in " ".join(said.split())


def _windows(sill, head):
    drawing = sketch()
    for host in box_of_walls(drawing, 5, 12, 0, 3, bearing=True)[:2]:
        drawing.opening(host, rectangle(0.5, -1, 4.5, 13), sill, head)
    slab(drawing, (0, 0, 5, 12), 3)
    return drawing


def test_a_window_counts_at_any_height_and_its_piers_bend_only_beside_it(study_of):
    periods = []
    for sill in (0.4, 1.1, 1.6):
        study = study_of(_windows(sill, sill + 0.8), seismic=QUAKE)
        shear = study.results["lateral"]["base_shear_kN"]["x"]
        assert checks(study, member(study, "Wall 0"), "Shear in its plane").demand.max() >= 0.95 * 1.4 * shear / 4 / 90
        periods.append(study.results["lateral"]["periods_s"][0])
    # Four piers of 50 cm, clamped over about a metre, with their shear strain.
    stiffness = 4 / (1.05**3 / (E * 0.2 * 0.5**3) + 1.05 * 1.2 * 2.4 / (E * 0.1))
    stiff = 2 * math.pi * math.sqrt(study.results["lateral"]["weight_kN"] / 9.81 / stiffness)
    assert all(0.8 * stiff < period < 1.8 * stiff for period in periods)


def test_a_core_wall_that_touches_no_floor_is_held_by_its_neighbours(study_of):
    drawing = frame(storeys=2)
    for name, line in (("Left", ((2, 0), (2, -3))), ("Right", ((4, 0), (4, -3))), ("Back", ((2, -3), (4, -3)))):
        for level in (0, 3):
            wall(drawing, *line, level, level + 3, bearing=True, name=f"{name} {level}")
    study = study_of(drawing, seismic=QUAKE)
    assert member(study, "Back 0")["V_kN"] > 0 and not found(study, "wall_outside_frame")


def test_tie_beams_leave_the_necks_below_them_in_the_frame(study_of):
    def period(depth, ties):
        drawing = frame(side=0.4)
        for y in (0, 4) if ties else ():
            beam(drawing, (0, y), (6, y), 0.1, depth=0.4, name="Tie")
        study = study_of(drawing, seismic=QUAKE, soil={"depth_m": depth})
        assert not ties or members(study, name="Tie")[0]["ME_kNm"] > 5
        return study._outcome.lateral.blocks[0].block.period(0)

    assert period(3, False) > period(3, True) > 1.3 * period(1.2, True)


@pytest.mark.parametrize(("walls", "storeys"), [(False, 2), (True, 1)])
def test_a_basement_sways_unless_walls_hold_it(study_of, walls, storeys):
    drawing = frame(storeys=2)
    slab(drawing, (0, 0, 6, 4), 0, name="Dallage")
    if walls:
        box_of_walls(drawing, 6, 4, 0, 2.5, bearing=True)
    assert len(_block(study_of(drawing, seismic=QUAKE, soil={"ground_level_m": 3}))["storeys"]) == storeys


def test_a_system_of_walls_is_questioned_in_a_frame(study_of):
    assert found(
        study_of(frame(), seismic={"code": "rpa99", "zone": "I", "site": "S1", "system": "4a"}), "system_unlike"
    )
