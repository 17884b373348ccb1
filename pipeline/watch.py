"""Running again when an input changes.

The few files are polled. That works on shared disks, and for programs that save by renaming another file.
"""

import gc
import os
import signal
import time
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from outputs.screen import Screen
from pipeline.batch import run_apart, tell_all
from pipeline.console import say
from pipeline.files import Stamp, is_held, stamp
from pipeline.job import Done, Job, words_of_jobs
from pipeline.process import handling
from pipeline.workers import Workers

_POLL_S = 0.2
QUIET_S = 0.6  # with no change for so long, a save is over
PATIENCE_S = 10.0  # or for so long, if a file is gone or the model has no end yet

Stamps = dict[Path, Stamp]


def _has_an_end(model: Path) -> bool:
    try:
        with model.open("rb") as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - 4096))
            return b"END-ISO-10303-21" in file.read().replace(b"\0", b"") or zipfile.is_zipfile(file)
    except OSError:
        return False


class Watched:
    """The inputs of one job, as they were when it last started."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.start()

    def start(self) -> None:
        """A change from now on, even during the run, makes it due."""
        self._ran_on: Stamps = {path: stamp(path) for path in self.job.inputs()}
        self._seen, self._changed_at = dict(self._ran_on), 0.0
        self._held: Path | None = None

    def finish(self, done: Mapping[Job, Done]) -> None:
        """What we wrote ourselves is no change: the price list may be our own workbook."""
        ours = {os.path.realpath(path): new for own in done.values() for path, new in own.written}
        for path, old in self._ran_on.items():
            self._ran_on[path] = ours.get(os.path.realpath(path), old)
        if self.job in done:
            self._held = done[self.job].held

    def is_due(self, now: float) -> bool:
        if (found := {path: stamp(path) for path in self._ran_on}) != self._seen:
            self._seen, self._changed_at = found, now
        if found == self._ran_on:
            return self._held is not None and not is_held(self._held)
        if (quiet := now - self._changed_at) < QUIET_S:
            return False
        gone = any(old and not found[path] for path, old in self._ran_on.items())
        return quiet >= PATIENCE_S or (not gone and _has_an_end(self.job.model))


def _next_due(watched: Sequence[Watched]) -> list[Watched]:
    while not (due := [own for own in watched if own.is_due(time.monotonic())]):
        time.sleep(_POLL_S)
    return due


def watch(jobs: Sequence[Job]) -> None:
    """Until Ctrl-C, or until nobody reads. Each round has new workers, so that memory does not grow."""
    watched, latest = [Watched(job) for job in jobs], dict[Job, Done]()
    with suppress(KeyboardInterrupt), handling(signal.SIGINT, signal.default_int_handler):
        while True:
            with Workers(len(jobs)) as workers:
                if latest and not say(Screen(words_of_jobs(jobs)).line("Watching for changes. Ctrl-C stops.")):
                    return
                due = _next_due(watched) if latest else watched
                for own in due:
                    own.start()
                if latest:
                    say(f"\n{time.strftime('%H:%M:%S'):-^40}")
                done = run_apart([own.job for own in due], workers)
            for own in watched:
                own.finish(done)
            latest |= done
            tell_all(latest, words_of_jobs(jobs))
            gc.collect()
