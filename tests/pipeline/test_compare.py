"""The three options side by side."""

import json
import pickle
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import portance
from design.comparison.offers import offer
from design.estimate.items import Item
from design.estimate.pricing import priced_line, totalled
from design.estimate.rates import Rate
from design.loads.catalogue import Catalogue
from ifc_io.reader import read_building
from pipeline.prices.reading import read_prices
from samples.containers.build import build
from tests.buildings import TABLES, frame, members, quantity, slab
from tests.design.test_steel import steel_bay
from tests.workbooks import formulas, needs_libreoffice, recalculated

SAMPLES = Path(__file__).parents[2] / "samples"
EXAMPLE = Path(__file__).parents[2] / "design/estimate/prices-tnd.csv"
# The two bills of the Sfax study. A line that is not in the example list has the study's rate beside it.
STUDY_BILLS = {
    "85687.04": "box.10ft 3, box.20ft 7, box.40ft 4, pier 22 180, insulation.wall 590.1, cladding.timber 259.5, "
    "lining.wall 590.1, lining.ceiling 253.4, stiffeners 79.9 8.716, frames 97.4 5.05, floor.floating 253.4, "
    "ipe100 3.7 15, upe140 16 22.5, plate 4.125 790, paint 1 4000",
    "119888.33": "formwork.column 90.42, concrete.slab 31.70, blinding 1.34, rebar.slab 724.94, steel.section 9713, "
    "studs.headed 224, deck.sheet 257.19, masonry.wall 372.1, render.inside 590.1, tiles 253.4 65",
}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return frame((0, 6.1, 12.2), (0, 7.3), 2).save(tmp_path_factory.mktemp("compare") / "office.ifc")


@pytest.fixture(scope="module")
def compared(model):
    return portance.compare(model, portance.Settings(**TABLES))


def by_name(comparison):
    return {option["name"]: option for option in comparison.results["options"]}


@pytest.mark.parametrize("total", STUDY_BILLS)
def test_the_bills_of_the_study(total):
    prices, rows = read_prices(None).price_list, [line.split() for line in STUDY_BILLS[total].split(", ")]
    prices = prices._replace(rates={**prices.rates, **{row[0]: Rate(Decimal(row[2])) for row in rows if row[2:]}})
    lines = [priced_line(row[0], Item("", "", ""), "", Decimal(row[1]), prices) for row in rows]
    assert round(totalled(lines, prices, 19).net, 2) == Decimal(total)


def test_every_option_has_the_same_scope(compared):
    options, results = by_name(compared), compared.results
    assert compared.ok and min(options, key=lambda name: options[name]["net"]) == results["cheapest"]
    assert {line["part"] for line in results["scope"]} == {"Foundations", "Structure", "Envelope", "Finishes"}
    assert not any(line["lacking"] for line in results["scope"]) and len(results["undrawn"]) == 3
    for name, own in options.items():
        parts = sum(line["amounts"].get(name, 0) for line in results["scope"])
        assert own["net"] == approx(parts) == approx(sum(own["lots"].values()))
    # The plan, less a wall of 20 cm all round, on two storeys.
    assert options["concrete"]["floor_area_m2"] == approx(2 * 11.8 * 6.9, rel=0.002)
    assert options["concrete"]["weight_kN"] > options["composite"]["weight_kN"]
    assert len(compared.options) == 3


def test_the_container_total_is_that_of_its_own_run(model, compared):
    alone = portance.run(model, portance.Settings(**TABLES, estimate={"trades": False}), option="container").results[
        "estimate"
    ]["net"]
    assert by_name(compared)["container"]["net"] == approx(alone, rel=1e-4)


def test_at_a_break_even_price_two_bills_are_equal(compared):
    options, prefixes = (
        by_name(compared),
        {"Steel": ("steel.", "connections", "baseplates"), "Concrete": "concrete.", "Boxes": "box."},
    )
    found = [row for row in compared.results["break_evens"] if row["factor"]]
    assert {row["group"] for row in found} == set(prefixes)
    for row in found:
        first, second = (
            sum(
                line["amount"] * (row["factor"] if line["code"].startswith(prefixes[row["group"]]) else 1)
                for line in options[row[key]]["lines"]
            )
            for key in ("cheaper", "dearer")
        )
        assert first == approx(second, rel=1e-4)


def test_an_option_that_cannot_be_built_is_never_ranked(tmp_path):
    box = by_name(portance.compare(frame((0, 6), (0, 5), 5).save(tmp_path / "tall.ifc")))["container"]
    assert (box["feasible"], box["rank"], box["net"]) == (False, None, None) and "5 storeys" in box["reason"]
    hall = portance.compare(frame((0, 45), (0, 40), depth=1, side=1).save(tmp_path / "hall.ifc"))
    assert hall.results["cheapest"] is None and not hall.ok and all(own["reason"] for own in hall.results["options"])
    assert len(hall.save(tmp_path)) == 3


def test_a_balcony_that_the_boxes_lack_is_flagged(tmp_path):
    drawing = frame((0, 6.1, 12.2), (0, 7.3), 2)
    slab(drawing, (2, 7.3, 5, 8.6), 3, 0.15, "Balcony")
    lacking = {
        line["line"]: line["lacking"] for line in portance.compare(drawing.save(tmp_path / "a.ifc")).results["scope"]
    }
    assert lacking["Balconies"] == ["container"]


def test_boxes_with_no_price_do_not_win(model, tmp_path):
    (prices := tmp_path / "old.csv").write_text(
        "".join(r for r in EXAMPLE.read_text().splitlines(True) if r[:4] != "box.")
    )
    results = portance.compare(model, prices=prices).results
    assert results["cheapest"] is None and "box," in results["verdict"]


def test_a_steel_frame_is_redrawn_in_concrete(study_of):
    study = study_of(steel_bay(slab_name="Composite slab", thickness=0.12), "concrete")
    assert (
        study.ok
        and {row["material"] for row in members(study)} == {"concrete"}
        and not quantity(study, "steel.section")
    )
    assert study.results["balance"]["Q"]["to_ground_kN"] == approx(2.5 * 36, rel=0.01)


def test_the_container_sample_passes_and_is_compared(tmp_path):
    sample = SAMPLES / "containers/containers.ifc"
    assert build(tmp_path / "a.ifc").read_text().count("\n#") == sample.read_text().count("\n#")
    study = portance.run(sample)
    assert study.ok and [quantity(study, f"box.{size}ft") for size in (10, 20, 40)] == [3, 7, 4]
    assert {"Layout", "Boxes", "Added steel", "Containers"} < set(
        openpyxl.load_workbook(study.save(tmp_path)[0]).sheetnames
    )
    assert all(own["rank"] for own in portance.compare(sample).results["options"])


def test_a_building_sent_to_another_process_gives_the_same_offer(model):
    settings = portance.Settings()
    given = (
        read_building(model, settings, Catalogue(settings)),
        Catalogue(settings),
        settings,
        read_prices(None).price_list,
    )
    here, there = (offer("composite", *own) for own in (given, pickle.loads(pickle.dumps(given))))
    assert [row.quantity for row in there.measured] == approx([row.quantity for row in here.measured])


def test_the_command_writes_what_python_gives(command, model, tmp_path):
    code, said = command("compare", model, "--out", "out")
    assert code == 0 and "It is cheapest in" in said and "Containers" in said
    assert json.loads((tmp_path / "out/compare.json").read_text()) == portance.compare(model).results


@needs_libreoffice
def test_editing_a_price_moves_the_ranking(compared, tmp_path):
    path = compared.save(tmp_path)[0]
    book = openpyxl.load_workbook(path)
    assert formulas(path, recalculated(book, tmp_path)) == approx(formulas(path), abs=1e-6)
    assert compared.results["cheapest"] != "container" and len(book["Lots"]._charts) == 1
    for code, _, _, price, *_ in book["Prices"].iter_rows(min_row=4):
        if str(code.value).startswith("box."):
            price.value = 1
    summary = openpyxl.load_workbook(recalculated(book, tmp_path), data_only=True)["Summary"]
    assert "Cheapest: Containers" in [row[0] for row in summary.values]


def test_a_listed_layout_that_leaves_most_of_the_plan_out_is_not_ranked(model):
    box = by_name(portance.compare(model, portance.Settings(container={"box": [{"type": "20ft", "at": (0, 0)}]})))[
        "container"
    ]
    assert box["rank"] is None and "loses 92 %" in box["reason"]
