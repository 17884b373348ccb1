from decimal import Decimal

from pytest import approx

from design.estimate.pricing import price
from design.estimate.quantities import Quantity
from design.estimate.rates import PriceList, Rate
from samples.drawing import rectangle
from tests.buildings import frame, pad


def _sums(study):
    return study.quantities.groupby("code").quantity.sum()


def test_concrete_counts_overlaps_once(study_of):
    sums = _sums(study_of(frame()))
    beams = 2 * (5.7 + 3.7) * 0.3 * 0.5
    assert [sums[f"concrete.{kind}"] for kind in ("column", "beam", "slab")] == approx(
        [4 * 0.27, beams, 5.7 * 3.7 * 0.2], rel=1e-3
    )


def test_formwork_is_the_area_in_contact(study_of):
    sums = _sums(study_of(frame()))
    assert sums["formwork.column"] == approx(4 * 1.2 * 3)
    assert sums["formwork.beam"] + sums["formwork.slab"] == approx(18.8 * (0.3 + 0.3 + 0.5) + 5.7 * 3.7, rel=0.01)


def test_earthworks_of_buried_pads(study_of):
    drawing = frame()
    for at in ((0, 0), (6, 0), (0, 4), (6, 4)):
        pad(drawing, at, 1.5, 0.4)
    sums = _sums(study_of(drawing, soil={"ground_level_m": 0.6}))
    dug, blinding = 4 * 2.0**2 * 1.05, 4 * 1.6**2 * 0.05
    assert (sums["excavation.footing"], sums["blinding"]) == approx((dug, blinding))
    assert sums["backfill"] == approx(dug - blinding - 4 * (0.9 + 0.09 * 0.6))


def test_bars_of_a_member_that_is_not_designed_are_listed_as_unpriced(study_of):
    drawing = frame()
    drawing.prism("IfcPile", "Pile", rectangle(8.8, -0.2, 9.2, 0.2), -10, 0)
    (line,) = [line for line in study_of(drawing).results["estimate"]["lines"] if line["unit_price"] is None]
    assert (line["code"], line["quantity"], line["amount"]) == ("rebar.undesigned", 1.6, 0)


def test_money_is_rounded_half_up_as_the_currency_is():
    rows, rates = [Quantity("F01", "A", "blinding", 0.5)], {"blinding": Rate(Decimal("4.689"))}
    totals = [price(rows, ["A"], PriceList("", currency, rates), 19)[3:] for currency in ("TND", "EUR", "XOF")]
    assert totals == [(Decimal("2.345"), Decimal("0.446")), (Decimal("2.34"), Decimal("0.44")), (2, 0)]
