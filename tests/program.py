"""Portance as a process of its own, for what cannot be seen from inside: signals, pipes and limits."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
DEADLINE_S = 120  # only against a hang
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs the signals and terminals of POSIX")


def start(*words, before="", env=(), **options):
    """`before` is Python that runs first."""
    program = [sys.executable, "-c", f"{before}\nfrom pipeline.cli import main; main()", *map(str, words)]
    usual = {key: value for key, value in os.environ.items() if key not in ("PORTANCE_DEBUG", "PYTHONUNBUFFERED")}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen(program, env=usual | {"PYTHONPATH": str(ROOT)} | dict(env), **options)


def finish(process):
    """Its exit code, output and errors."""
    try:
        said = process.communicate(timeout=DEADLINE_S)
    finally:
        process.kill()
    return process.returncode, *said


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}
