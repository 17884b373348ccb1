"""Jobs side by side, in processes that may crash without stopping the others.

A ProcessPoolExecutor would fail every job when one worker dies. Workers are spawned on every system, as Windows must.
"""

import gc
import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from typing import Self

from design.model.cores import second_core
from pipeline.console import reasons
from pipeline.files import InUseError
from pipeline.job import Done, Job, carry_out
from pipeline.process import handling, tune_process
from pipeline.progress import Progress

Work = Callable[[Job, Progress], Done]
_MOST_WORKERS = 4  # each may need a gigabyte
_PROGRESS_EVERY_S = 0.1


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        signal.raise_signal(signal.SIGTERM)


def _serve(line: Connection, work: Work, alone: bool) -> None:
    """Answers each job with its progress, and then its `Done`."""
    tune_process(interruptible=True)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    for module in ("ifc_io.reader", "pipeline.study", "outputs.workbook.book"):  # while it waits
        import_module(module)
    shown, when = "", 0.0

    def show(stage: str, done: int, total: int) -> None:
        nonlocal shown, when
        if stage != shown or time.monotonic() > when + _PROGRESS_EVERY_S:
            shown, when = stage, time.monotonic()
            with suppress(OSError):
                line.send((stage, done, total))

    with suppress(EOFError, ConnectionError):
        while job := line.recv():
            gc.collect()  # what the last job left
            try:
                with second_core() if alone else nullcontext():
                    done = work(job, show)
            except Exception as error:
                done = Done(2, reasons(error), held=error.held if isinstance(error, InUseError) else None)
            line.send(done)
    os._exit(0)


class _Worker:
    def __init__(self, work: Work, alone: bool) -> None:
        context = multiprocessing.get_context("spawn")
        self.line, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, work, alone))
        # It inherits this, so that Ctrl-C gives no traceback while Python starts in it.
        with theirs, handling(signal.SIGINT, signal.SIG_IGN):
            self._process.start()

    def give(self, job: Job) -> None:
        with suppress(OSError):  # if it has died, `answer` says so
            self.line.send(job)

    @property
    def has_ended(self) -> bool:
        return not self._process.is_alive()

    def answer(self, show: Progress) -> Done | None:
        """None while it works. The pipe alone would not tell of a crash, if a child of the worker keeps it open."""
        ended = self.has_ended
        try:
            while self.line.poll():
                if isinstance(message := self.line.recv(), Done):
                    return message
                show(*message)
        except (EOFError, OSError):
            self._process.join()
            ended = True
        crash = f"The process ended with code {self._process.exitcode}. The model may be damaged, or too large."
        return Done(2, (crash,)) if ended else None

    def close(self) -> None:
        self._process.terminate()
        self._process.join()
        self._process.close()
        self.line.close()


class Workers:
    """They start at once, and are ready by the time that they are needed. Closing them gives back all their memory."""

    def __init__(self, jobs: int, work: Work = carry_out) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._work, self._workers = work, [_Worker(work, jobs == 1) for _ in range(min(jobs, cores, _MOST_WORKERS))]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        for worker in self._workers:
            worker.close()

    def run(self, jobs: Sequence[Job], show: Progress) -> dict[Job, Done]:
        """`show` is told the stages of a job that is alone, or else how many are done."""
        waiting, busy, done = deque(jobs), dict[int, Job](), dict[Job, Done]()
        stages: Progress = show if len(jobs) == 1 else lambda stage, done, total: None
        while waiting or busy:
            for i in (i for i in range(len(self._workers)) if waiting and i not in busy):
                if (worker := self._workers[i]).has_ended:
                    self._workers[i] = _Worker(self._work, len(jobs) == 1)
                    worker.close()
                busy[i] = waiting.popleft()
                self._workers[i].give(busy[i])
            if len(jobs) > 1:
                show(f"{len(done)} / {len(jobs)}", len(done), len(jobs))
            wait([self._workers[i].line for i in busy], timeout=0.5)
            for i in list(busy):
                if answer := self._workers[i].answer(stages):
                    done[busy.pop(i)] = answer
        return done
