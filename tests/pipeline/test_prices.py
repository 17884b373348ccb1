"""Price lists as people keep them, and the rates that they hold."""

import json
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import portance
from pipeline.prices.reading import read_prices
from tests.buildings import TABLES
from tests.workbooks import beside, formulas, needs_libreoffice, recalculated

HOTEL = Path(__file__).parents[2] / "samples/hotel"
THEIRS = """ENTREPRISE DU SAHEL;;;;;
Devis estimatif, montants en FCFA;;;;;

N°;DÉSIGNATION DES OUVRAGES;U;Qté;P.U. HT;Montant
1;GROS ŒUVRE;;;;
1.1;Béton de propreté dosé à 150 kg/m3;m3;12;45 000;540 000
1.2;Béton armé pour poteaux;M³;8;125 000 FCFA;1 000 000
1.3;Acier HA pour poutres;t;2;850 000;1 700 000
1.4;Coffrage des poteaux;ml;2;4 000;
;Sous-total lot 1;;;3 240 000;3 240 000
"""


@pytest.fixture
def listed(tmp_path):
    def save(text, encoding="utf-8"):
        (path := tmp_path / "prices.csv").write_bytes(text.encode(encoding))
        return path

    return save


def run(bay, prices, **estimate):
    return portance.run(bay, portance.Settings(**TABLES, estimate=estimate), prices=prices)


def lines(study, code):
    return [line for line in study.results["estimate"]["lines"] if line["code"] == code]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_rows_with_no_code_of_ours_are_suggested_and_never_used(bay, listed, encoding):
    study = run(bay, listed(THEIRS.replace("\n", "\r\n"), encoding))
    assert (study.results["estimate"]["currency"], study.results["estimate"]["net"]) == ("XOF", 0)
    first = {row["code"]: row["their_code"] for row in reversed(study.results["matches"])}
    assert (first["blinding"], first["concrete.column"], first["rebar.beam"]) == ("1.1", "1.2", "1.3")
    assert "formwork.column" not in first  # its unit does not fit


def test_a_confirmed_match_is_priced_in_our_unit(bay, listed):
    match = {"concrete.*": "1.2", "rebar": {"beam": "acier HA pour poutres"}}
    study = run(bay, listed(THEIRS), match=match)
    assert [lines(study, code)[0]["unit_price"] for code in ("concrete.slab", "rebar.beam", "blinding")] == [
        125_000,
        850,
        None,
    ]


@pytest.mark.parametrize(
    ("match", "cause"),
    [
        ({"formwork.column": "1.4"}, "row 9: formwork.column is measured in m²"),
        ({"formwork.column": "1.1"}, "row 6: formwork.column is measured in m², and this price is for 'm3'"),
        ({"blinding": "9.9"}, "'9.9'"),
        ({"blindng": "1.1"}, "Did you mean blinding?"),
    ],
)
def test_a_match_that_cannot_be_used_is_refused(bay, listed, match, cause):
    with pytest.raises(portance.InputError, match=cause.replace("?", "")):
        run(bay, listed(THEIRS), match=match)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("code;prix (EUR)\nblinding;12 €\nbackfill;$4", "row 3: this price is in USD"),
        ("code;prix TTC (EUR)\nblinding;12", "with VAT"),
        ("code;prix 2023 (EUR);prix 2024 (EUR)\nblinding;12;13", "two columns of prices"),
        ("code;prix\nblinding;12", "names no currency"),
        ("code;prix (XOF)\nblinding;45.000", "row 2: 45.000 could be a decimal or thousands"),
        ("code,price (XOF)\nblinding,125.000", "could be a decimal or thousands"),
        ("Tous les prix sont TTC\ncode;prix (EUR)\nblinding;12", "before VAT"),
        ("Prix en milliers de FCFA\ncode;prix (XOF)\nblinding;12", "whole units"),
        ("code;fourniture (EUR);pose;divers\nblinding;1;2;3", "figures under 'divers'"),
        ("code;prix (EUR);comprend\nconcrete.beam;12;transport", "neither bars nor formwork"),
        ("code;prix (EUR);unité\ndoor.90x210;900;ff", "measured in each"),
        ("code;prix (EUR)\nconcrete.*;12\nconcrete.*;13", "priced twice"),
        ("a;b\n1;2", "no header row"),
    ],
)
def test_an_unclear_list_is_refused(listed, text, cause):
    with pytest.raises(portance.InputError, match=cause):
        read_prices(listed(text))


@settings(max_examples=60)
@given(
    st.decimals(0, 10**8, places=2),
    st.sampled_from([(" ", ","), ("\u202f", ","), (".", ","), (",", "."), ("'", "."), ("", ",")]),
    st.sampled_from(["{} €", "€{}", "{} EUR", "{}"]),
)
def test_a_number_however_it_is_typed(listed, value, marks, form):
    text = f"{value:,.2f}".translate({ord(","): marks[0], ord("."): marks[1]})
    assert (
        read_prices(listed(f"Prix (€)\tCode\n{form.format(text)}\tblinding")).price_list.rates["blinding"].price
        == value
    )


def test_a_workbook_as_a_firm_keeps_it(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("BPU")
    for row in (
        [],
        [None, "Tarif"],
        [None, "Unit price", "UNIT", "Code", "Total price"],
        [None, 2068, "t", "rebar.beam", 1],
    ):
        sheet.append(row)
    sheet["B4"].number_format = "#,##0.00\\ [$€-40C]"
    book.save(path := tmp_path / "p.xlsx")
    prices = read_prices(path).price_list
    assert (prices.currency, prices.rates["rebar.beam"].price) == ("EUR", Decimal("2.068"))


@pytest.mark.parametrize(
    ("description", "includes", "covered"),
    [
        ("Béton", "coffrage", ("formwork.",)),
        ("Béton", "hors aciers et coffrage", ()),
        ("Béton armé y compris coffrage et ferraillage", "", ("rebar.", "formwork.")),
        ("Béton y compris coffrage, hors aciers", "", ("formwork.",)),
        ("Reinforced concrete, non compris coffrage", "", ()),
    ],
)
def test_what_a_rate_includes_is_read_from_its_words(listed, description, includes, covered):
    text = "code;désignation;prix fourniture (EUR);prix pose;transport;comprend\n"
    text += f"concrete.beam;{description};30;15;2;{includes}"
    rate = read_prices(listed(text)).price_list.rates["concrete.beam"]
    assert (rate.price, rate.all_in) == (47, covered)


BUILT_UP = """code,price (EUR),materials,labour,plant,waste %,includes
concrete.beam,,100,40,10,5,yes
concrete.column,200,,,,2.5,
rebar.*,2,,,,,
formwork.*,20,,,,,
overheads,10
profit,5
contingency,2
"""


def test_built_up_and_all_in_rates_with_waste_and_mark_ups(bay, listed):
    study = run(bay, listed(BUILT_UP), trades=False)
    assert [lines(study, f"concrete.{kind}")[0]["unit_price"] for kind in ("beam", "column")] == [155, 205]
    for code in ("rebar.beam", "formwork.beam"):
        assert [(line["included"], line["amount"]) for line in lines(study, code)] == [(True, 0)]
    assert lines(study, "rebar.column")[0]["amount"] == approx(2 * lines(study, "rebar.column")[0]["quantity"])
    work = sum(line["amount"] for line in study.results["estimate"]["lines"] if line["lot"] != "Mark-ups")
    assert study.results["estimate"]["net"] == approx(work * 1.1 * 1.05 * 1.02, abs=0.02)


@needs_libreoffice
def test_the_workbook_agrees_and_is_read_back(bay, listed, tmp_path):
    line = [{"code": "fence", "lot": "=Site*", "description": "Subtotal", "unit": "m", "quantity": 30, "price": 4.5}]
    study = run(bay, listed(BUILT_UP), line=line)
    path = study.save(tmp_path / "out")[0]
    assert run(bay, path, line=line).results["estimate"] == study.results["estimate"]
    book = openpyxl.load_workbook(path)
    for cell in (cell for sheet in book for row in sheet for cell in row if cell.data_type == "s"):
        cell.value = cell.value.replace("=", "is ")  # openpyxl would save these as formulas
    assert formulas(path, recalculated(book, tmp_path)) == approx(formulas(path), abs=1e-6)
    rows = {row[0].value: row for row in book["Prices"].iter_rows()}
    rows["concrete.beam"][6].value, rows["profit"][3].value = 120, 0.08
    edited = recalculated(book, tmp_path)
    net = beside(openpyxl.load_workbook(edited, data_only=True)["Summary"], "Total before VAT")
    assert net > study.results["estimate"]["net"] and run(bay, edited, line=line).results["estimate"]["net"] == approx(
        net
    )


@pytest.mark.parametrize("name", ["form.xlsx", "form.csv"])
def test_the_list_to_fill_in_is_a_price_list(command, bay, listed, tmp_path, name):
    assert command("prices", bay, "--prices", listed(BUILT_UP), "--out", name)[0] == 0
    first, second = (run(bay, path).results["estimate"] for path in (tmp_path / "prices.csv", tmp_path / name))
    assert second == first
    code, said = command("prices", bay, "--out", name)
    assert code == 2 and "exists already" in said


def test_an_empty_list_has_every_item_of_the_bill(command, bay, tmp_path):
    command("prices", bay)
    rows = [row for row in openpyxl.load_workbook(tmp_path / "bay-prices.xlsx")["Prices"].values if row[12]]
    assert {row[0] for row in rows[1:]} == set(portance.run(bay).estimate.code) and not any(row[3] for row in rows[1:])


def test_the_hotel_list_prices_the_hotel_in_whole_francs():
    results = portance.run(HOTEL / "hotel.ifc", prices=HOTEL / "prices-xof.csv").results
    estimate = json.loads(json.dumps(results["estimate"]))
    assert all(line["unit_price"] is not None and line["amount"] % 1 == 0 for line in estimate["lines"])
    assert not any(line["amount"] for line in estimate["lines"] if line["lot"] in ("Formwork", "Reinforcement"))
    assert estimate["tax"] == round(0.18 * estimate["net"])
    figures = {own["name"]: own["figures"] for own in results["services"]}
    assert (figures["Power"]["generator_kVA"], figures["Septic tank"]["volume_m3"]) == (350, 204.3)


def test_a_quotation_mark_that_hides_rows_is_refused_and_one_that_does_not_is_text(tmp_path):
    path = tmp_path / "p.csv"
    rows = (
        'code,price (TND),note\nblinding,185,"two\nlines"\nbackfill,10,{}\nconcrete.slab,700,\nconcrete.beam,710,{}\n'
    )
    for last in ("", '"quoted, too"'):
        path.write_text(rows.format('"open', last))
        with pytest.raises(portance.InputError, match=r"line 4: a quotation mark is not closed\.$"):
            read_prices(path)
    path.write_text(rows.format('"Sand" from the site', '4" pipe'))
    assert len(read_prices(path)[0].rates) == 4
