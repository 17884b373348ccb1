"""A storey that Portance names is translated, and one that the user names is not."""

import json

import openpyxl

from tests.buildings import beam, column, frame, slab


def test_a_made_up_storey_is_shown_in_french_and_stored_in_english(command, tmp_path):
    drawing = frame()
    before = drawing.save(tmp_path / "before.ifc")
    for y in (0, 4):
        column(drawing, (0, y), 3, 5.48), column(drawing, (6, y), 3, 5.48)
        beam(drawing, (0, y), (6, y), 5.48)
    slab(drawing, (0, 0, 6, 4), 5.48)
    model = drawing.save(tmp_path / "after.ifc")
    command("run", model, "--lang", "fr", "--out", "out")

    stored = json.loads((tmp_path / "out/results.json").read_text())
    assert [storey["name"] for storey in stored["storeys"]] == ["Ground", "Level 1", "Level +5.48"]
    book = openpyxl.load_workbook(tmp_path / "out/after.xlsx", read_only=True)
    cells = {cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)}
    assert {"Ground", "Level 1", "Niveau +5,48"} <= cells
    for shown in (
        " ".join(cells),
        (tmp_path / "out/report.html").read_text("utf-8"),
        command("diff", before, "out", "--lang", "fr")[1],
    ):
        assert "Niveau +5,48" in shown
        assert "Level +5" not in shown
