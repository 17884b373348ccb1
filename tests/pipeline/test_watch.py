"""`run --watch`. What sets it off is tested on a clock of the test's own, and then the whole of it once."""

import json
import os
import signal
import subprocess
import threading

import openpyxl
import pytest

from pipeline.files import stamp
from pipeline.job import Done, Job
from pipeline.watch import PATIENCE_S, QUIET_S, Watched
from tests.program import DEADLINE_S, finish, posix_only, start


def settles(watched, now=100):
    """Whether it is due once all has been quiet for long enough."""
    watched.is_due(now)
    return watched.is_due(now + 2 * QUIET_S)


@pytest.mark.parametrize("name", ["bay.ifc", "portance.toml", "list.csv"])
def test_each_input_sets_it_off_and_no_other_file_does(bay, tmp_path, name):
    (tmp_path / "portance.toml").write_text("estimate.prices = 'list.csv'")
    watched = Watched(Job(bay, tmp_path))
    (tmp_path / "notes.txt").touch()
    assert not settles(watched)
    with (tmp_path / name).open("a") as file:
        file.write("\n")
    assert settles(watched)
    watched.start()
    assert not settles(watched)


def test_files_that_are_given_stand_before_those_that_are_found(bay, tmp_path):
    (project := tmp_path / "p.toml").write_text("estimate.prices = 'list.csv'")
    watched = Watched(Job(bay, tmp_path, project, tmp_path / "given.csv"))
    for name in ("portance.toml", "list.csv"):
        (tmp_path / name).touch()
    assert not settles(watched)
    (tmp_path / "given.csv").touch()
    assert settles(watched)


def test_it_waits_for_a_save_to_finish(bay, tmp_path):
    watched, whole = Watched(Job(bay, tmp_path)), bay.read_bytes() + b"\n"
    bay.unlink()
    assert not settles(watched, 100)
    bay.write_bytes(whole[:999])
    assert not settles(watched, 200)
    assert watched.is_due(201 + PATIENCE_S)  # it is cut short for good, and the run will say so
    bay.write_bytes(whole)
    assert not watched.is_due(300) and not watched.is_due(300 + QUIET_S / 2)
    assert watched.is_due(300 + 2 * QUIET_S)


def test_a_save_during_a_run_is_not_missed_and_our_own_workbook_is_no_save(bay, tmp_path):
    job = Job(bay, tmp_path, prices=tmp_path / "out/../bay.xlsx")
    (tmp_path / "out").mkdir()
    watched = Watched(job)
    (book := tmp_path / "bay.xlsx").write_text("ours")
    watched.finish({job: Done(0, written=((book, stamp(book)),))})
    assert not settles(watched)
    watched.start()
    (tmp_path / "portance.toml").touch()
    watched.finish({job: Done(0)})
    assert settles(watched)


@posix_only
def test_watching_from_start_to_end(bay, tmp_path):
    (project := tmp_path / "portance.toml").write_text("soil.depth_m = -1")
    book, lock = tmp_path / "out/bay.xlsx", tmp_path / "out/~$bay.xlsx"
    process = start("run", bay, "--watch", "--out", book.parent, stderr=subprocess.STDOUT, start_new_session=True)
    (deadline := threading.Timer(DEADLINE_S, process.kill)).start()

    def round_after(change):
        change()
        lines = []
        while "Watching" not in (line := process.stdout.readline()):
            assert line, lines
            lines.append(line)
        return "".join(lines)

    def results():
        return json.loads(book.with_name("results.json").read_text())

    def double_a_price_in_excel():
        lock.touch()
        edited = openpyxl.load_workbook(book)
        (row,) = (row for row in edited["Prices"] if row[0].value == "blinding")
        for cell in (cell for cell in row if cell.value == 185):
            cell.value = 370
        edited.save(book)

    try:
        assert "soil.depth_m" in round_after(lambda: None)
        assert "Wrote" in round_after(lambda: project.write_text("loads.roof.imposed_kN_m2 = 5"))
        assert results()["balance"]["Q"]["applied_kN"] == pytest.approx(5 * 6 * 4)
        assert "Prices: bay.xlsx" in round_after(lambda: project.write_text("estimate.prices = 'out/bay.xlsx'"))
        assert "open in Excel" in round_after(double_a_price_in_excel)
        assert "Wrote" in round_after(lock.unlink)
        assert {own["unit_price"] for own in results()["estimate"]["lines"] if own["code"] == "blinding"} == {370}
        os.killpg(process.pid, signal.SIGINT)
        assert finish(process)[:2] == (0, "")  # and the pipe has closed, so no worker is left
    finally:
        deadline.cancel()
        process.kill()
