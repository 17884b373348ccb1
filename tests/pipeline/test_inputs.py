"""Files as people save them give the clean file's result. Bad ones are refused by name, and nothing is lost."""

import zipfile
from decimal import Decimal
from pathlib import Path

import pytest

import portance
from pipeline.prices.reading import read_prices
from pipeline.project import read_project

STORED = Path(__file__).parents[1] / "stored"
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_model_in_any_encoding(bay, encoding):
    clean = portance.run(bay).results["estimate"]
    bay.write_bytes(bay.read_text().replace("'Slab'", "'Dalle béton'").replace("\n", "\r\n").encode(encoding))
    study = portance.run(bay)
    assert study.results["estimate"] == clean
    assert "Dalle béton" in set(study.elements["name"])


def test_a_zipped_model(bay):
    with zipfile.ZipFile(zipped := bay.with_suffix(".ifczip"), "w") as archive:
        archive.write(bay, "export/bay.IFC")
    assert portance.run(zipped).results["estimate"] == portance.run(bay).results["estimate"]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "", "empty"),
        (lambda text: "%PDF-1.7", "not IFC"),
        (lambda text: text.replace("'IFC4'", "'IFC2X_FINAL'"), "IFC2X_FINAL"),
        (lambda text: text.replace("'Body'", "'Axis'"), "no slab, beam"),
    ],
)
def test_a_bad_model_is_refused_and_earlier_results_stay(command, bay, tmp_path, spoil, cause):
    command("run", bay)
    before = {path: path.read_bytes() for path in (tmp_path / "bay-portance").iterdir()}
    bay.write_text(spoil(bay.read_text()))
    code, said = command("run", bay)
    assert code == 2 and cause in said and "bay.ifc" in said
    assert {path: path.read_bytes() for path in (tmp_path / "bay-portance").iterdir()} == before


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[loads]\ndegresion = false", "loads.degresion is not a known key. Did you mean degression?"),
        ("[loads.floor]\nimposed_kN_m2 = -1", "loads.floor.imposed_kN_m2 is '-1'"),
        ("[soil]\nallowable_kN_m2 = nan", "soil.allowable_kN_m2"),
        ("[soil]\ndepth_m = 1,5", "decimals with a point"),
        ("[[override]]\nuse = 'shop'", "override no. 1 needs one of"),
        ("[[override]]\nname = '*'\nuse = 'shoop'", "'shoop'"),
        ("[override]\nname = '*'", "[[override]]"),
        ("[estimate]\nvat_percent = 0.19", "write 19"),
        ("format = 2", "newer Portance"),
    ],
)
def test_a_bad_setting_is_named(command, bay, text, cause):
    bay.with_name("portance.toml").write_text(text)
    code, said = command("run", bay)
    assert code == 2 and cause in said and "portance.toml" in said


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_project_file_in_any_encoding(tmp_path, encoding):
    (path := tmp_path / "p.toml").write_bytes('[project]\r\nname = "Hôtel"\r\n'.encode(encoding))
    assert read_project(path).project.name == "Hôtel"


@pytest.mark.parametrize(
    "text",
    [
        "code,price (EUR)\nblinding,1.1855E+03\nrebar.beam,2.068\n",
        "Bordereau été\r\n\r\nCODE;Prix (eur);\r\n Blinding ;1\u00a0185,50;\r\n;;\r\nrebar.beam;2,068;\r\n",
        'currency,EUR\nprice,code\n"1,185.50",blinding\n2.068,rebar.beam\n,backfill\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_price_list_however_it_is_saved(tmp_path, text, encoding):
    (path := tmp_path / "p.csv").write_bytes(text.encode(encoding))
    prices = read_prices(path).price_list
    assert prices.currency == "EUR"
    assert {code: rate.price for code, rate in prices.rates.items()} == {
        "blinding": Decimal("1185.5"),
        "rebar.beam": Decimal("2.068"),
    }


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ('blinding,"45,000"', "row 2: 45,000 could be a decimal or thousands"),
        ("blinding,2,5", "row 2 has more cells"),
        ("blinding,-3", "row 2: the price '-3'"),
        ("blindng,3", "Did you mean blinding?"),
        ("blinding,3\nblinding,4", "row 3: blinding is priced twice"),
        ("", "no prices"),
    ],
)
def test_a_bad_price_is_refused_with_its_row(tmp_path, rows, cause):
    (path := tmp_path / "p.csv").write_text(f"code,price (XOF)\n{rows}\n")
    with pytest.raises(portance.InputError) as refusal:
        read_prices(path)
    assert cause in str(refusal.value)


def test_an_open_workbook_stops_the_run(command, bay, tmp_path):
    (tmp_path / "~$bay.xlsx").touch()
    code, said = command("run", bay, "--out", tmp_path)
    assert code == 2 and "open in Excel" in said


def test_a_workbook_that_windows_has_locked_leaves_nothing_behind(command, bay, tmp_path, monkeypatch):
    def locked(self, target):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    code, said = command("run", bay, "--out", tmp_path / "out")
    assert code == 2 and "Close it" in said
    assert not list((tmp_path / "out").iterdir())


def test_files_of_format_1_still_open(bay):
    results = portance.run(bay, STORED / "format-1/portance.toml").results
    assert results["balance"]["Q"]["applied_kN"] == pytest.approx(24 * 4)
    assert (results["estimate"]["currency"], results["estimate"]["tax"]) == (
        "EUR",
        round(results["estimate"]["net"] / 10, 2),
    )
