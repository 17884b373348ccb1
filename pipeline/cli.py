"""The program: how it starts and ends. Its commands are in commands.py."""

import io
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress

from design.model.cores import second_core
from pipeline.console import complain, reasons
from pipeline.process import tune_process


def execute(arguments: Sequence[str]) -> int:
    """Runs a command, and returns its exit code."""
    from pipeline.commands import app

    try:
        if any(word.partition("=")[0] == "--lang" for word in arguments):
            from pipeline.language import run_as_asked

            return run_as_asked(app, arguments)
        app(arguments, prog_name="portance")
    except SystemExit as stop:
        return int(stop.code or 0)
    except BrokenPipeError:  # a page of help that nobody reads
        return 0
    except Exception as error:
        from pipeline.language import words_asked

        complain(reasons(error), words_asked(arguments))
    return 2


def main() -> None:
    tune_process(interruptible=signal.getsignal(signal.SIGINT) != signal.SIG_IGN)
    streams = [stream for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)]
    for stream in streams:
        stream.reconfigure(errors="replace")
    with second_core():
        code = execute(sys.argv[1:])
    for stream in streams:
        with suppress(OSError):
            stream.flush()
    os._exit(code)  # every file is closed by now, and freeing the model piece by piece is slow
