"""Models drawn in steel, checked as drawn. An IPE 300 has 53.8 cm², 8,356 cm⁴, 628.4 cm³ and 42.2 kg/m."""

from itertools import product

import pytest
from pytest import approx

from samples.drawing import i_section, rectangle
from tests.buildings import FLOOR, checks, column, found, member, members, quantity, sketch, slab

IPE300, HEB200 = i_section(0.3, 0.15, 0.0071, 0.0107), i_section(0.2, 0.2, 0.009, 0.015)
OWN = 0.422


def steel_bay(joist="Joist IPE 300", outline=IPE300, material="Steel S275", slab_name="Slab", thickness=0.2):
    """6 m square. Three joists along x, 3 m apart, end on two girders."""
    drawing, z = sketch(), 3 - thickness - 0.15
    for at in product((0, 6), (0, 6)):
        drawing.bar("IfcColumn", "Post HE 200 B", HEB200, (*at, 0), (*at, 3 - thickness))
    drawing.storey("Level 1", 3)
    for at in (0, 6):
        drawing.bar("IfcBeam", f"Girder IPE 300 at {at}", IPE300, (at, 0, z), (at, 6, z))
        drawing.bar("IfcBeam", "Edge IPE 300", IPE300, (0, at, z), (6, at, z))
    drawing.bar("IfcBeam", joist, outline, (0, 3, z), (6, 3, z), material)
    slab(drawing, (0, 0, 6, 6), 3, thickness, slab_name)
    return drawing


ONE_WAY = [{"name": "Slab", "span": "y"}]


def test_a_secondary_beam_is_pinned_and_its_girder_takes_the_reaction(study_of):
    study = study_of(steel_bay(), override=ONE_WAY)
    joist, girder = member(study, "Joist IPE 300"), member(study, "Girder IPE 300 at 0")
    line = 3 * FLOOR + 1.35 * OWN
    assert (joist["Mu_kNm"], joist["Mu_hogging_kNm"]) == approx((line * 36 / 8, 0), rel=0.02, abs=0.01)
    assert girder["Mu_kNm"] == approx(line * 3 * 6 / 4 + 1.35 * OWN * 36 / 8, rel=0.02)
    assert checks(study, joist, "Bending").limit.item() == approx(628.4 * 0.275, rel=0.005)
    assert (joist["status"], joist["material"], joist["studs"]) == ("fail", "steel", 0)
    sag = 5 * (3 * 9.5 + OWN) * 6**4 / (384 * 210e6 * 8356e-8)
    assert checks(study, joist, "Deflection").demand.item() == approx(1000 * sag, rel=0.02)


@pytest.mark.parametrize(
    ("name", "override"),
    [("Composite IPE 300", {}), ("Joist IPE 300", {"studs": True}), ("Joist IPE 300", {"studs": 30})],
)
def test_it_acts_with_the_slab_only_where_it_is_said_to_have_studs(study_of, name, override):
    study = study_of(steel_bay(name), override=ONE_WAY + [{"name": name, **override}] * bool(override))
    joist = member(study, name)
    assert joist["status"] == "pass" and joist["beff_m"] == approx(6 / 4)
    assert joist["PRd_kN"] == approx(0.29 * 19**2 * (25 * 31476) ** 0.5 / 1250, rel=0.005)
    assert joist["studs"] == 30 if override.get("studs") == 30 else joist["eta"] >= 0.4
    assert {row["studs"] for row in members(study, "beam") if row is not joist} == {0}


def test_too_few_studs_do_not_count(study_of):
    study = study_of(steel_bay(), override=[*ONE_WAY, {"name": "Joist*", "studs": 4}])
    assert member(study, "Joist IPE 300")["status"] == "fail"


@pytest.mark.parametrize(
    ("name", "outline", "finding"),
    [
        ("Joist", IPE300, None),
        ("Joist IPE 300", rectangle(-0.075, -0.15, 0.075, 0.15), "section_named"),
        ("Joist IPE 500", IPE300, "section_unlike"),
    ],
)
def test_a_section_comes_from_its_shape_or_its_name(study_of, name, outline, finding):
    study = study_of(steel_bay(name, outline), override=ONE_WAY)
    joist = member(study, name)
    # Without its root radii the section is 4 % weaker.
    assert 0.95 < checks(study, joist, "Bending").limit.item() / (628.4 * 0.275) < 1.005
    assert joist["steel_kg"] == approx(6 * 42.2, rel=0.06)
    assert not finding or found(study, finding)


def test_a_grade_that_is_not_stated_is_the_lowest(study_of):
    study = study_of(steel_bay(material="Steel"), override=ONE_WAY)
    assert checks(study, member(study, "Joist IPE 300"), "Bending").limit.item() == approx(628.4 * 0.235, rel=0.005)
    assert found(study, "grade_assumed")


def test_a_beam_that_no_slab_holds_buckles_sideways(study_of):
    drawing = sketch()
    for x in (0, 8):
        column(drawing, (x, 0), 0, 2.7)
    drawing.bar("IfcBeam", "IPE 300", IPE300, (0, 0, 2.85), (8, 0, 2.85))
    column(drawing, (4, 0), 3, 5, name="Planted")
    study = study_of(drawing)
    (check,) = checks(study, member(study, "IPE 300"), "Lateral-torsional buckling").itertuples()
    # Mcr is 63 kN·m under an even moment, and about 1.35 × 0.8 of that under a load on the top flange.
    assert 55 < check.values["Mcr_kNm"] < 72 and check.limit <= 1.001 * check.values["Mcr_kNm"]


def test_a_failing_section_is_enlarged_and_listed(study_of):
    study = study_of(steel_bay(), override=ONE_WAY, design={"sizing": "enlarge"})
    joist = member(study, "Joist IPE 300")
    # 181 kN·m asks for 658 cm³: the IPE 330 has 804.
    assert (joist["profile"], joist["status"]) == ("IPE330", "pass")
    assert joist["id"] in {change["member"] for change in study.results["changes"]}


def test_a_slab_named_as_a_deck_is_one(study_of):
    study = study_of(steel_bay(slab_name="Plancher collaborant", thickness=0.12))
    assert quantity(study, "deck.sheet") == approx(36, rel=0.01)
    assert quantity(study, "concrete.slab") == approx(36 * (0.065 + 0.055 / 2), rel=0.01)


def test_a_steel_column_inside_a_concrete_one_is_one_encased_member(study_of):
    drawing = steel_bay()
    for at in product((0, 6), (0, 6)):
        column(drawing, at, 0, 2.8, name="Casing")
    rows = members(study_of(drawing), "column")
    assert [row["material"] for row in rows] == ["composite"] * 4
    squash = 78.1 * 27.5 + (900 - 78.1 - 3.14) * 0.85 * 2.5 / 1.5 + 3.14 * 40 / 1.15
    assert rows[0]["NplRd_kN"] == approx(squash, rel=0.005)


def test_a_bare_column_buckles_about_its_weak_axis(study_of):
    study = study_of(steel_bay())
    post = members(study, "column")[0]
    values = checks(study, post, "Buckling about z")["values"].item()
    assert values["lambda"] == approx(post["lf_m"] / 0.0507 / (93.9 * (235 / 275) ** 0.5), rel=0.01)
    assert quantity(study, "baseplates.steel") > 4 * 0.3**2 * 0.01 * 7850
