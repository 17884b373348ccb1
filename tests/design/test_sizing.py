"""Sizing ends, passes, keeps its steps, and accounts for the weight that it adds."""

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import portance
from tests.buildings import beam, column, found, frame, member, members, sides, sketch, slab

ENLARGE = {"sizing": "enlarge"}


def test_a_sound_building_is_left_as_drawn(study_of):
    kept, enlarged = (study_of(frame(), design=design).results for design in ({}, ENLARGE))
    assert enlarged["changes"] == [] and enlarged["estimate"] == kept["estimate"]


def test_only_what_fails_grows_and_its_weight_reaches_the_ground(study_of, tmp_path):
    kept, grown = (study_of(frame(xs=(0, 8), ys=(0, 3), depth=0.35), design=design) for design in ({}, ENLARGE))
    changes = grown.results["changes"]
    assert (
        {row["member"] for row in changes} == {row["id"] for row in members(kept) if row["status"] == "fail"} != set()
    )
    depth = sides(member(grown, "Beam y=0"))[1]
    assert changes[0]["added_m3"] == approx(7.7 * 0.3 * (depth - 0.35), rel=0.01)
    above = [sum(row["G_kN"] for row in members(study, "column")) for study in (kept, grown)]
    assert above[1] - above[0] == approx(25 * sum(row["added_m3"] for row in changes), rel=1e-3)
    assert member(study_of(frame(xs=(0, 8), ys=(0, 3), depth=depth - 0.05)), "Beam y=0")["status"] == "fail"
    sheet = openpyxl.load_workbook(grown.save(tmp_path / "out")[0])["Changes"]
    assert [cell.value for cell in sheet[4][3:5]] == ["30 × 35", member(grown, "Beam y=0")["size_cm"]]


def test_a_member_that_no_size_saves_fails_as_drawn(study_of):
    drawing = sketch()
    for x in (0, 45):
        column(drawing, (x, 0), 0, 3, 1.0)
    beam(drawing, (0, 0), (45, 0), 3)
    study = study_of(drawing, design=ENLARGE)
    row = member(study, "Beam")
    assert (row["status"], row["size_cm"]) == ("fail", "30 × 50") and "no size" in row["reason"]
    assert found(study, "beyond_sizing")


def test_a_joist_floor_past_the_deepest_type_is_cast_solid(study_of):
    study = study_of(
        frame(xs=(0, 9), ys=(0, 10), depth=0.9, side=0.5), design=ENLARGE, slabs={"system": "hollow_block"}
    )
    row = member(study, "Slab")
    assert (row["status"], row["method"]) == ("pass", "one-way strip")


def test_optimising_follows_the_prices(tmp_path):
    model, depths = frame(xs=(0, 7), ys=(0, 5)).save(tmp_path / "bay.ifc"), []
    for steel in (0.5, 30):
        rows = (
            f"{item}.{kind},{rate}"
            for item, rate in (("concrete", 150), ("rebar", steel))
            for kind in ("slab", "beam", "column")
        )
        (prices := tmp_path / "prices.csv").write_text("\n".join(["code,price (EUR)", *rows]))
        depths.append(
            sides(
                member(portance.run(model, portance.Settings(design={"sizing": "optimise"}), prices=prices), "Beam y=0")
            )[1]
        )
    assert depths[0] < depths[1]
    prices.write_text("code,price (EUR)\nblinding,100")
    with pytest.raises(portance.InputError, match="no price for concrete"):
        portance.run(model, portance.Settings(design={"sizing": "optimise"}), prices=prices)


@settings(max_examples=8)
@given(
    st.integers(30, 75),
    st.integers(30, 60),
    st.integers(1, 3),
    st.sampled_from(["enlarge", "optimise"]),
    st.sampled_from(["bael", "ec2"]),
    st.sampled_from(["solid", "hollow_block"]),
)
def test_sizing_ends_with_all_passing_on_steps_and_stacked(study_of, x, y, storeys, sizing, code, system):
    drawing = frame((0, x / 10, x / 10 + 4), (0, y / 10), storeys, depth=0.3, side=0.2)
    slab(drawing, (0, -1.2, x / 10, 0), 3, 0.1, "Balcony")
    study = study_of(drawing, design={"sizing": sizing, "code": code}, slabs={"system": system})
    assert {row["status"] for row in members(study)} == {"pass"}
    for case in study.results["balance"].values():
        assert case["to_ground_kN"] == approx(case["applied_kN"])
    by_id = {row["id"]: sides(row) for row in members(study) if row["kind"] in ("beam", "column")}
    assert all(round(100 * side) % 5 == 0 for own in by_id.values() for side in own)
    for upper, lower in (edge for edge in study.graph.edges if edge[0][0] == edge[1][0] == "C"):
        assert all(a <= b for a, b in zip(by_id[upper], by_id[lower], strict=True))
