"""What is in the folder after a run that is stopped, meets a full disk or fails in part."""

import errno
import os
import signal
from pathlib import Path

import pytest

import outputs.bvbs
from design.model.errors import InputError
from pipeline.files import write_together
from pipeline.leftovers import NOTE
from tests.buildings import QUAKE, WIND, frame, wall
from tests.program import contents, finish, posix_only, start

EARLIER = {"bay.xlsx": b"book", "results.json": b"{}", "report.html": b"page"}
WRITE = "from pathlib import Path; from pipeline.files import write_together; import os, signal\n"


@pytest.fixture
def out(tmp_path):
    write_together({tmp_path / "out" / name: content for name, content in EARLIER.items()})
    return tmp_path / "out"


def rewriting(out, patch):
    """A process that writes the files anew, after `patch`."""
    files = f"{{Path({str(out)!r}, name): b'new' for name in {list(EARLIER)}}}"
    return finish(start(before=f"{WRITE}{patch}\nwrite_together({files}); os._exit(0)"))


@posix_only
def test_a_kill_leaves_the_earlier_files_and_the_next_run_sweeps_up(out):
    assert rewriting(out, "os.link = lambda *paths: os.kill(os.getpid(), 9)")[0] == -signal.SIGKILL
    assert EARLIER.items() < contents(out).items()
    write_together({out / "results.json": b"[]"})
    assert contents(out) == EARLIER | {"results.json": b"[]"}


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_request_to_stop_waits_until_all_are_written(out, name):
    patch = f"signal.signal(2, signal.SIG_DFL); os.link = lambda *paths: os.kill(os.getpid(), signal.{name})"
    assert rewriting(out, patch)[0] == -getattr(signal, name)
    assert contents(out) == dict.fromkeys(EARLIER, b"new")


def test_only_abandoned_drafts_are_swept(out):
    live, old, users = (out / f".portance-{os.getpid()}-{end}.part" for end in ("0000000a", "0000000b", "mine"))
    for folder in (live, old, users):
        folder.mkdir()
    for folder in (old, users):
        os.utime(folder, (0, 0))
    write_together({out / "results.json": b"[]"})
    assert [folder.exists() for folder in (live, old, users)] == [True, False, True]


@posix_only
@pytest.mark.parametrize("room", [0, 20_000])
def test_a_full_disk_leaves_the_earlier_files_and_no_litter(bay, out, tmp_path, room):
    (temporary := tmp_path / "temporary").mkdir()
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))"
    env = {"TMPDIR": str(temporary), "PYTHONDONTWRITEBYTECODE": "1"}
    code, _, errors = finish(start("run", bay, "--out", out, before=limit, env=env))
    assert code == 2 and "cannot be written" in errors and "Traceback" not in errors
    assert (contents(out), contents(temporary)) == (EARLIER, {})


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize("fault", [errno.EACCES, errno.ENOSPC])
def test_if_the_last_file_cannot_be_replaced_the_others_are_put_back(out, monkeypatch, fault, links):
    rename = Path.replace

    def refuse(*paths):
        raise OSError(fault, os.strerror(fault))

    monkeypatch.setattr(Path, "replace", lambda own, to: (refuse if to.name == "report.html" else rename)(own, to))
    monkeypatch.setattr(os, "link", os.link if links else refuse)
    with pytest.raises(InputError, match=r"report\.html"):
        write_together({out / name: b"new" for name in ("bars.abs", *EARLIER)})
    assert contents(out) == EARLIER


def test_a_failing_export_leaves_the_others_and_its_old_file_is_named(command, bay, out, monkeypatch):
    (out / "bars.abs").write_text("old")
    monkeypatch.delenv("PORTANCE_DEBUG")
    monkeypatch.setattr(outputs.bvbs, "files", lambda *given: 1 / 0)
    code, said = command("run", bay, "--out", out, "--export", "bvbs,bcf")
    assert code == 3 and "The bvbs export failed" in said
    found = contents(out)
    assert found.keys() == {*EARLIER, "findings.bcf", "bars.abs", NOTE}
    assert not found.items() & EARLIER.items()
    assert found["bars.abs"] == b"old" and b"bars.abs" in found[NOTE]


def test_every_earlier_output_is_named_and_kept_until_it_is_written_again(command, bay, out):
    def noted():
        return set((out / NOTE).read_text("utf-8-sig").splitlines()[1:])

    everything = "run", bay, "--out", out, "--export", "all", "--graphml"
    assert command(*everything)[0] == 0
    (out / "letter.pdf").write_text("the user's")
    before = contents(out)
    extras = before.keys() - {*EARLIER, "letter.pdf"}
    assert len(extras) == 7 and NOTE not in extras
    code, said = command("run", bay, "--out", out)
    assert code == 0 and noted() == extras
    assert all(name in said.partition("out of date")[2] for name in extras) and "letter" not in said
    assert all(contents(out)[name] == before[name] for name in (*extras, "letter.pdf"))
    for name in extras - {"bars.abs"}:
        (out / name).unlink()
    assert "out of date" not in command("run", bay, "--out", out, "--export", "bvbs")[1]
    assert not (out / NOTE).exists()


def test_a_comparison_is_out_of_date_only_once_an_input_is_newer(command, bay, out):
    (out / "compare.json").touch()
    os.utime(bay, (0, 0))
    assert "compare.json" not in command("run", bay, "--out", out)[1]
    os.utime(out / "compare.json", (9, 9))
    bay.with_name("portance.toml").touch()
    assert "compare.json" in command("run", bay, "--out", out)[1]


def test_two_processes_write_the_same_results(tmp_path):
    drawing = frame(xs=(0, 5, 9), storeys=2)
    wall(drawing, (0, 0.15), (0, 3.85), 0, 2.5)
    model, found = drawing.save(tmp_path / "two.ifc"), []
    tables = {"wind": WIND, "seismic": QUAKE}
    lines = (f"{name}.{key} = {value!r}" for name, table in tables.items() for key, value in table.items())
    (tmp_path / "portance.toml").write_text("\n".join(lines))
    for seed in "12":
        assert finish(start("run", model, "--out", tmp_path / seed, env={"PYTHONHASHSEED": seed}))[0] < 2
        found.append((tmp_path / seed / "results.json").read_bytes())
    assert found[0] == found[1]


def test_a_shared_steel_design_does_not_depend_on_which_span_came_first(study_of):
    """The two bays differ by less than the rounding with which like spans are told."""

    def deflections(*spans):
        drawing = frame(xs=(0, spans[0], sum(spans)))
        rows = study_of(drawing, "composite").results["members"]
        return sorted(str(row["governing"]) for row in rows if row["kind"] == "beam" and row["profile"])

    assert deflections(5.0, 5.00002) == deflections(5.00002, 5.0) != []
