"""The other trades and the services, on a house that can be measured on paper."""

import math

import pytest
import shapely
from pytest import approx

from design.services.drains import half_full
from design.services.power import generators
from samples.drawing import band, rectangle
from tests.buildings import found, frame, sketch, slab

BRICK = {"material": "Brick", "bearing": True}


def house(fixtures=()):
    """8 × 5 m outside, with walls 20 cm thick and 2.8 m high. A 10 cm partition leaves rooms of 5.5 and 2 by 4.6 m."""
    drawing = sketch()
    slab(drawing, (0, 0, 8, 5), 0, 0.12, "Ground slab")
    corners = (0, 0, 8, 0.2), (0, 4.8, 8, 5), (0, 0.2, 0.2, 4.8), (7.8, 0.2, 8, 4.8), (5.7, 0.2, 5.8, 4.8)
    front, back, _, _, inner = (drawing.prism("IfcWall", "Wall", rectangle(*own), 0, 2.8, **BRICK) for own in corners)
    drawing.opening(front, rectangle(1, -1, 2, 1), 0, 2.1, "IfcDoor")
    drawing.opening(back, rectangle(2, 4, 3.4, 6), 1, 2.2, "IfcWindow")
    drawing.opening(inner, [(5, 1), (5, 1.8), (6.5, 1.8), (6.5, 1)], 0, 2.1, "IfcDoor")
    drawing.room("Living room", rectangle(0.2, 0.2, 5.7, 4.8), 0, 2.8)
    drawing.room("Salle de bain", rectangle(5.8, 0.2, 7.8, 4.8), 0, 2.8)
    for kind, name in fixtures:
        drawing.prism(kind, name, rectangle(6, 1, 6.4, 1.5), 0, 0.4, None)
    drawing.storey("Roof", 3)
    slab(drawing, (0, 0, 8, 5), 3)
    return drawing


def billed(study):
    return study.estimate.groupby("code").quantity.sum()


def services(study):
    return {own["name"]: own for own in study.results["services"]}


def test_walls_and_floors_as_measured_on_paper(study_of):
    sums = billed(study_of(house()))
    outer, partition, floor = 25.2 * 2.8 - 2.1 - 1.4 * 1.2, 4.6 * 2.8 - 0.8 * 2.1, 7.5 * 4.6
    wet, dry = 2 * (2 + 4.6) - 0.8, 2 * (5.5 + 4.6) - 0.8 - 1.0
    expected = {
        "masonry.wall": outer + partition,
        "render.outside": outer + 25.2 * 0.2,
        "render.inside": outer + 2 * partition,
        "tiles.floor": floor,
        "render.soffit": floor,
        "waterproofing.wet": 2 * 4.6,
        "tiles.wall": 2 * wet,
        "skirting": dry,
        "paint.wall": outer + 2 * partition - 2 * wet,
        "roofing.membrane": 40 + 0.2 * 26,
        "door.100x210": 1,
        "door.80x210": 1,
        "window.140x120": 1,
    }
    assert sums[list(expected)].to_dict() == approx(expected, rel=0.004)
    assert sums["spoil"] == approx(sums["excavation.footing"] - sums["backfill"], abs=0.01)


def test_each_line_is_the_sum_of_what_is_behind_it(study_of):
    study = study_of(house())
    rows = [*study.results["quantities"], *study.results["measures"]]
    for line in study.results["estimate"]["lines"]:
        behind = [row["quantity"] for row in rows if (row["storey"], row["code"]) == (line["storey"], line["code"])]
        assert sum(behind) == approx(line["quantity"], abs=0.051)
    assert set(study.measures.query("code == 'tiles.wall'").name) == {"Salle de bain"}
    door = study.estimate.query("code == 'door.100x210'").unit_price.item()
    assert door == approx(380 * 2.1)


def test_a_project_adds_replaces_and_leaves_out_lines(study_of):
    line = [
        {"code": "tiles.wall", "per": "room_edge", "rooms": ["bain"], "factor": 1.5},
        {"code": "carpet", "description": "Carpet", "unit": "m²", "per": "floor", "rooms": ["living"], "price": 10},
        {"code": "fence", "unit": "m", "quantity": 40},
    ]
    study = study_of(house(), estimate={"line": line, "leave_out": ["paint", "skirting"]})
    sums = billed(study)
    assert (sums["tiles.wall"], sums["carpet"], sums["fence"]) == approx((1.5 * 12.4, 5.5 * 4.6, 40), rel=0.004)
    assert (
        not any(code.startswith(("paint", "skirting")) for code in sums.index)
        and "fence" in found(study, "unpriced")[0]["message"]
    )
    assert "render.inside" not in billed(study_of(house(), estimate={"trades": False}))


@pytest.mark.parametrize(("points", "length"), [([(0, 0), (6, 0)], 6), ([(0, 0), (6, 0), (6, 4), (2, 4)], 14)])
def test_a_railing_is_measured_along_its_run(study_of, points, length):
    drawing = frame()
    outline = (
        band(*points, 0.05) if len(points) == 2 else shapely.LineString(points).buffer(0.025, 1).exterior.coords[:-1]
    )
    drawing.prism("IfcRailing", "Railing", outline, 3, 4, None)
    assert billed(study_of(drawing))["railing"] == approx(length, rel=0.03)


def test_with_nothing_to_go_on_no_service_is_invented(study_of):
    study = study_of(frame())
    assert not any(own["checks"] for own in study.results["services"]) and found(study, "services_unknown")
    assert not set(study.estimate.lot) & {"Plumbing", "Electricity", "Joinery"}


def test_services_from_the_fixtures_in_the_model(study_of):
    names = "WC suspendu", "Lavabo", "Kitchen sink", "Toilet paper holder"
    fixtures = [*(("IfcFlowTerminal", name) for name in names), ("IfcLightFixture", "L1"), ("IfcOutlet", "P1")]
    study = study_of(house(fixtures), services={"mains_head_m": 8, "appliance": [{"name": "Oven", "kW": 4}]})
    own, sums = services(study), billed(study)
    assert [sums[code] for code in ("sanitary.wc", "sanitary.basin", "sanitary.sink", "electrical.light")] == [1] * 4
    flow = 0.32 / math.sqrt(2)
    assert own["Water"]["checks"][0]["demand"] == approx(flow / 1000 / (math.pi * 0.016**2 / 4), abs=1e-3)
    assert own["Water"]["figures"]["flow_l_s"] == approx(flow, abs=1e-4) and sums["booster"] == 1
    assert own["Drains"]["figures"]["flow_l_s"] == approx(3 / math.sqrt(2), abs=1e-4) and sums["drain.100"] > 10
    assert own["Power"]["figures"]["installed_kVA"] == approx(4.236 / 0.8) and sums["generator.10"] == 1
    assert sums["septic_tank"] == 3 and all(check["ratio"] <= 1 for one in own.values() for check in one["checks"])


def test_a_count_in_the_project_replaces_the_models(study_of):
    study = study_of(house([("IfcFlowTerminal", "WC")]), services={"counts": {"wc": 5}, "generator": False})
    assert billed(study)["sanitary.wc"] == 5 and not any(code.startswith("generator") for code in billed(study).index)


def test_the_figures_of_the_hotel_study_and_of_bazin():
    assert generators(313.5 * 1.1) == (1, 350) and generators(2400) == (3, 800)
    # Chézy's C is 87/(1 + 0.16/√0.025) = 43.24 in a bore of 100 mm.
    speed = 43.24 * math.sqrt(0.025 * 0.03)
    assert half_full(100, 0.03) == approx((speed * 3.927, speed), rel=1e-3)


def test_columns_and_the_sides_of_beams_are_rendered_with_their_walls(study_of):
    drawing = frame()
    for start, end in (((0.15, 0), (5.85, 0)), ((0.15, 4), (5.85, 4)), ((0, 0.15), (0, 3.85)), ((6, 0.15), (6, 3.85))):
        drawing.prism("IfcWall", "Wall", band(start, end, 0.3), 0, 2.5, "Brick", False)
    sums = billed(study_of(drawing))
    assert (sums["render.outside"], sums["render.inside"]) == approx((21.2 * 3, 18.8 * 2.8), rel=0.002)


def test_a_line_for_some_rooms_leaves_the_others_and_one_for_none_is_reported(study_of):
    line = [
        {"code": "tiles.floor", "per": "floor", "rooms": ["living"], "factor": 0.5},
        {"code": "rug", "per": "floor", "rooms": ["attic"]},
    ]
    study = study_of(house(), estimate={"line": line})
    assert billed(study)["tiles.floor"] == approx((2 + 5.5 / 2) * 4.6, rel=0.004) and found(study, "line_empty")
    assert not any(code.startswith("generator") for code in billed(study).index)
