"""Reading saved workbooks, and recalculating them with LibreOffice."""

import shutil
import subprocess

import openpyxl
import pytest

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def formulas(path, values_from=None):
    live, stored = openpyxl.load_workbook(path), openpyxl.load_workbook(values_from or path, data_only=True)
    cells = (cell for sheet in live for row in sheet for cell in row if cell.data_type == "f")
    return {(cell.parent.title, cell.coordinate): stored[cell.parent.title][cell.coordinate].value for cell in cells}


def beside(sheet, label):
    return next(row[1] for row in sheet.iter_rows(values_only=True) if row[0] == label)


def recalculated(book, folder):
    """openpyxl saves no values, so all that comes back was calculated by LibreOffice."""
    book.save(folder / "bare.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "calc",
        folder / "bare.xlsx",
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return folder / "calc/bare.xlsx"
