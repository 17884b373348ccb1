"""Orders, the cutting plan, carbon, the notice and the programme."""

import math
from collections import Counter
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from design.estimate.items import bill_items
from design.estimate.pricing import Line
from design.model.estimate_settings import ProgrammeSettings
from design.site.cutting import cut
from design.site.programme import programme
from tests.buildings import frame
from tests.design.test_trades import billed, house


@settings(max_examples=80)
@given(st.dictionaries(st.integers(20, 1200), st.integers(1, 300), min_size=1, max_size=25))
def test_every_piece_is_cut_once_from_a_bar_that_holds_it(wanted):
    patterns, least = cut(wanted)
    pieces = sum((Counter({length: n * own.bars for n, length in own.pieces}) for own in patterns), Counter())
    bars = sum(own.bars for own in patterns)
    assert pieces == wanted and all(own.offcut_cm >= 0 for own in patterns)
    assert math.ceil(sum(length * n for length, n in wanted.items()) / 1200) <= least <= bars <= 11 / 9 * least + 4


def test_plans_that_are_known_to_be_best():
    for wanted, bars in (({700: 10}, 10), ({401: 53}, 27), ({500: 2, 400: 2, 300: 2}, 2), ({700: 4, 600: 4}, 6)):
        patterns, least = cut(wanted)
        assert (sum(own.bars for own in patterns), least) == (bars, bars)


def test_orders_follow_the_mixes(study_of):
    study = study_of(frame(), estimate={"trades": False}, site={"waste_percent": 0})
    orders = {row["material"]: row["quantity"] for row in study.results["site"]["orders"] if row["storey"] == "Ground"}
    assert (orders["Cement"], orders["Sand"], orders["Gravel"]) == (math.ceil(1.08 * 7), 0.43, 0.86)
    study = study_of(house())
    blocks = next(
        row["quantity"] for row in study.results["site"]["orders"] if row["material"] == "Wall blocks, 10 cm thick"
    )
    assert blocks == math.ceil(1.05 * 11.2 / 0.41 / 0.21)
    cutting = study.results["site"]["cutting"]
    assert sum(row["needed_m"] for row in cutting) == approx(
        (study.bars["count"] * study.bars.length_m).sum(), rel=0.005
    )


def test_carbon_is_quantity_times_an_editable_factor(study_of):
    study = study_of(house(), carbon={"factors": {"concrete": {"slab": 100}, "rebar": 1}})
    carbon, sums = study.results["carbon"], billed(study)
    items = {row["code"]: row for row in carbon["items"]}
    assert carbon["by_material"]["Bars"] == approx(study.bars.mass_kg.sum(), abs=0.5)
    assert (items["concrete.slab"]["factor"], items["concrete.slab"]["standing"]) == (100, "project file")
    assert carbon["total_kg"] == approx(sum(sums[code] * (row["factor"] or 0) for code, row in items.items()), abs=0.1)
    assert sum(carbon["by_lot"].values()) == approx(carbon["total_kg"], abs=1)


def test_the_notice_has_the_projects_own_figures_and_no_others(study_of):
    study = study_of(frame(), soil={"allowable_kN_m2": 40})
    impacts, spoil = {row["activity"]: row for row in study.results["site"]["impacts"]}, billed(study)["spoil"]
    assert (
        f"{spoil:.1f} m³ carted away, in about {math.ceil(1.25 * spoil / 10)} truck" in impacts["Earthworks"]["impact"]
    )
    assert "Waste water" not in impacts and {row["phase"] for row in impacts.values()} == {
        "Before the works",
        "Works",
        "Use",
    }


def test_a_programme_worked_by_hand():
    rows = [
        ("Foundations", "excavation.footing", 80),
        ("Foundations", "concrete.footing", 20),
        ("G", "concrete.column", 30),
    ]
    rows += [
        ("G", "masonry.wall", 70),
        ("G", "paint.wall", 220),
        ("R", "concrete.slab", 90),
        ("R", "roofing.membrane", 70),
    ]
    lines = [Line(code, bill_items()[code], storey, Decimal(n), None, Decimal(0)) for storey, code, n in rows]
    found = programme(lines, ["Foundations", "G", "R"], 100, False, ProgrammeSettings(days_a_week=7))
    # Dig 2, cast 1, cure 3, columns 2, slab 3, cure 21, then walls 2 beside the roofing's 1, and paint 1.
    assert found.days == 35
    assert {(task.trade, task.start, task.slack) for task in found.tasks if task.start > 10} == {
        ("Masonry", 32, 0),
        ("Painting", 34, 0),
        ("Envelope", 32, 1),
    }
