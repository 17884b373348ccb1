import shutil

import openpyxl
import pytest
from pytest import approx

import portance
from tests.buildings import frame, slab, wall
from tests.workbooks import beside, formulas, needs_libreoffice, recalculated

HOSTILE = "=1+2 <b>&_x0041_"


@pytest.fixture
def saved(study_of, tmp_path):
    drawing = frame(xs=(0, 5, 9), storeys=2)
    drawing.storey("=A*", 7)
    wall(drawing, (12, 0), (12, 4), 0, 9, name=HOSTILE, bearing=True)
    slab(drawing, (11.5, 0, 12.5, 4), 7, name="Bell\x07")
    study = study_of(drawing)
    return study, study.save(tmp_path / "out")[0]


def test_stored_totals_are_those_of_the_results(saved):
    study, path = saved
    book = openpyxl.load_workbook(path, data_only=True)
    assert beside(book["Summary"], "Total with VAT") == study.results["estimate"]["gross"]
    assert list(book["Bar schedule"].values)[-1][-1] == approx(study.bars.mass_kg.sum())
    assert list(book["Steel by diameter"].values)[-1][-1] == approx(study.bars.mass_kg.sum(), abs=0.05)
    assert None not in formulas(path).values()


def test_tables_are_ready_to_filter_and_print(saved):
    book = openpyxl.load_workbook(saved[1])
    assert {"Prices", "Quantities", "Beams", "Load takedown", "Reactions", "Findings", "Assumptions"} < set(
        book.sheetnames
    )
    assert len(book["Summary"]._charts) == 1
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes and sheet.auto_filter.ref and sheet.print_title_rows, sheet.title


def test_names_stay_text(saved):
    book = openpyxl.load_workbook(saved[1])
    named = [cell for sheet in book for row in sheet for cell in row if str(cell.value).startswith(("=1+2", "=A*"))]
    assert named and {cell.data_type for cell in named} == {"s"}


def test_an_edited_workbook_is_a_price_list(saved, tmp_path):
    study, path = saved
    book = openpyxl.load_workbook(path)
    for code, _, _, price, *_ in book["Prices"].iter_rows(min_row=4):
        if price.value and code.value != "format":
            price.value *= 2
    book.save(path)
    again = portance.run(tmp_path / "0.ifc", study._outcome.settings, prices=path).results["estimate"]
    assert again["net"] == approx(2 * study.results["estimate"]["net"], abs=0.1)
    assert again["tax"] == approx(0.38 * again["net"], abs=0.001)


@needs_libreoffice
def test_libreoffice_finds_the_stored_values_and_follows_an_edited_price(saved, tmp_path):
    study, path = saved
    book = openpyxl.load_workbook(path)
    for cell in (cell for sheet in book for row in sheet for cell in row if cell.data_type == "s"):
        cell.value = cell.value.replace("=", "is ")  # openpyxl would save these as formulas
    assert formulas(path, recalculated(book, tmp_path)) == approx(formulas(path), abs=1e-6)

    next(row[3] for row in book["Prices"].iter_rows() if row[0].value == "concrete.beam").value += 100
    summary = openpyxl.load_workbook(recalculated(book, tmp_path), data_only=True)["Summary"]
    rise = 100 * study.estimate.query("code == 'concrete.beam'").quantity.sum()
    assert beside(summary, "Total before VAT") == approx(study.results["estimate"]["net"] + rise, abs=0.005)


def test_steelwork_and_decking_sheets_add_up_to_the_bill(study_of, tmp_path):
    study = study_of(frame(xs=(0, 7), ys=(0, 6), storeys=2), "composite")
    path = study.save(tmp_path / "out")[0]
    book, billed = openpyxl.load_workbook(path, data_only=True), study.estimate.groupby("code").quantity.sum()
    for sheet, codes in (("Steelwork", ("steel.section", "coating.paint")), ("Decking", ("deck.sheet",))):
        totals = list(book[sheet].values)[-1]
        assert all(approx(billed[code], abs=0.05) in totals for code in codes)
    if shutil.which("soffice"):
        assert formulas(path, recalculated(openpyxl.load_workbook(path), tmp_path)) == approx(formulas(path), abs=1e-6)


@pytest.mark.parametrize("name", ["Niveau haut du rez-de-chaussée", "Niveau haut " * 5 + "R+1"])
def test_a_long_storey_name_is_shown_whole_on_every_sheet(study_of, tmp_path, name):
    drawing = frame()
    for storey in drawing.file.by_type("IfcBuildingStorey")[-1:]:
        storey.Name = name
    book, shown = openpyxl.load_workbook(study_of(drawing).save(tmp_path)[0]), set()
    for page in book:
        for cell in (cell for column in page.columns if column[2].value == "Storey" for cell in column[3:]):
            if cell.value == name and not cell.font.bold:
                shown.add(page.title)
                wraps = cell.alignment.wrap_text and page.row_dimensions[cell.row].height > 25
                assert wraps or page.column_dimensions[cell.column_letter].width >= len(name) + 2, page.title
    assert {"Estimate", "Quantities", "Bar schedule"} <= shown
