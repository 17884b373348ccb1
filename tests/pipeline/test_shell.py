"""Portance in a shell: pipes, Ctrl-C, completion, and starting quickly."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.program import DEADLINE_S, ROOT, finish, posix_only, start

COLOURS = {"FORCE_COLOR": "1", "TERM": "xterm-256color"}


@pytest.mark.parametrize("words", [("--help",), ("run", "--wrong"), ("run", "bay.ifc")])
def test_what_is_piped_is_plain(bay, tmp_path, words):
    _, output, errors = finish(start(*words, env=COLOURS, cwd=tmp_path, text=False))
    lines = (output + errors).decode(errors="replace").replace("\r\n", "\n").split("\n")
    assert len(lines) > 3 and all(line.isprintable() and not set(line) & set("│─╭") for line in lines)


@posix_only
@pytest.mark.parametrize("words", [("compare", "bay.ifc"), ("run", "bay.ifc", "copy.ifc")])
def test_ctrl_c_on_a_terminal_is_silent_and_leaves_the_cursor(bay, tmp_path, words):
    shutil.copy(bay, tmp_path / "copy.ifc")
    screen, terminal = os.openpty()
    process = start(*words, env=COLOURS, cwd=tmp_path, stderr=terminal, start_new_session=True)
    os.close(terminal)
    with os.fdopen(screen, "rb", buffering=0) as reading:
        shown = b""
        while b"0:00:0" not in shown or b"\x1b[?25h" not in shown:
            shown += reading.read(999)
        os.killpg(process.pid, signal.SIGINT)
        with suppress(OSError):  # once every process has let go of the terminal
            while piece := reading.read(999):
                shown += piece
    assert finish(process)[:2] == (-signal.SIGINT, "")
    assert b"Traceback" not in shown
    assert shown.rfind(b"\x1b[?25h") > shown.rfind(b"\x1b[?25l")


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (("calc",), 0),
        (("calc", "bael.column", "a_m=0.2", "lf_m=6", "Nu_kN=10"), 1),
        (("--help", "--lang", "fr"), 0),
        (("run", "none.ifc", "--watch"), 0),
    ],
)
def test_a_closed_pipe_is_no_error(tmp_path, words, code):
    reading, writing = os.pipe()
    os.close(reading)
    process = start(*words, stdout=writing, cwd=tmp_path)
    os.close(writing)
    found, _, errors = finish(process)
    assert (found, errors.replace("Error: none.ifc does not exist.\n", "")) == (code, "")


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("c", "compare check calc"),
        ("run a.ifc --wa", "--watch"),
        ("run a.ifc --option co", "concrete composite container"),
        ("run a.ifc --export ", "pdf dxf ifc bcf bvbs all"),
        ("run a.ifc --export bcf,pdf,b", "bcf,pdf,bvbs"),
        ("check --lang ", "en fr"),
        ("calc bael.be", "bael.bending"),
        ("run sam", ""),  # the shell then offers files
        ("run a.ifc --prices sam", ""),
    ],
)
def test_completion(command, monkeypatch, line, offered):
    monkeypatch.setenv("_PORTANCE_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"portance {line}")
    monkeypatch.setenv("COMP_CWORD", str(len(line.split(" "))))
    code, said = command()
    assert (code, said.split()) == (0, offered.split())


@posix_only
@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_bash_runs_the_completion_script(tmp_path):
    program = shlex.join([sys.executable, "-c", "from pipeline.cli import main; main()"])
    (tmp_path / "portance").write_text(f'#!/bin/sh\nexec {program} "$@"\n')
    (tmp_path / "portance").chmod(0o755)
    script = """eval "$(portance --show-completion)"; COMP_WORDS=(portance calc --lang f); COMP_CWORD=3
        _portance_completion portance; echo "${COMPREPLY[@]}" """
    env = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-c", script], env=env, cwd=ROOT, capture_output=True, timeout=DEADLINE_S)
    assert done.stdout == b"fr\n"


@pytest.mark.parametrize(
    ("words", "spared"),
    [
        (("--help",), {"numpy", "shapely", "rich"}),
        (("calc", "bael.anchorage", "diameter_mm=10"), {"design.study"}),
    ],
)
def test_quick_commands_import_nothing_heavy(words, spared):
    code, _, imports = finish(start(*words, env={"PYTHONPROFILEIMPORTTIME": "1"}))
    names = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert code == 0 and "typer" in names
    assert not names & {"ifcopenshell", "scipy", "pandas", "networkx", "openpyxl", *spared}
