"""A second core, through a forked process. The work and its result are the same without one."""

import copyreg
import ctypes
import io
import math
import mmap
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from operator import methodcaller
from pathlib import Path
from select import select
from time import perf_counter
from typing import Any, Generic, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
_SECONDS_PER_MB = 0.0005
_PR_SET_PDEATHSIG = 1
_allowed = False
_ending: list[int] = []  # children take a while to end, so they are waited for later
if sys.platform == "linux":
    os.register_at_fork(after_in_child=_ending.clear)


@contextmanager
def second_core() -> Iterator[None]:
    """Only on Linux is a fork safe, and only a command knows that no other thread is at work."""
    global _allowed
    before, _allowed = _allowed, sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1
    if _allowed:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if the caller ignored it, no child could be waited for
    try:
        yield
    finally:
        _allowed = before
        _wait_for_children()


def _wait_for_children() -> None:
    while _ending:
        os.waitpid(_ending.pop(), 0)


@contextmanager
def as_if_on_one_core() -> Iterator[None]:
    """Where forks are allowed. A library that counts the cores meanwhile then starts no threads."""
    with ExitStack() as stack:
        if _allowed:
            with suppress(OSError):
                os.sched_setaffinity(0, [min(cores := os.sched_getaffinity(0))])
                stack.callback(os.sched_setaffinity, 0, cores)
        yield


def _a_library_has_threads() -> bool:
    """One may hold a lock, for which a child would wait for ever."""
    return len(list(Path("/proc/self/task").iterdir())) > threading.active_count()


def _as_record(record: tuple) -> tuple:
    return tuple.__new__, (record.__class__, record[:])


class _Reducers(dict[type, Callable[[Any], Any]]):
    """Results are mostly named tuples, which pickle's own way makes a third slower."""

    def __missing__(self, kind: type) -> Callable[[Any], Any]:
        usual = copyreg.dispatch_table.get(kind) or methodcaller("__reduce_ex__", pickle.HIGHEST_PROTOCOL)
        return self.setdefault(kind, _as_record if issubclass(kind, tuple) and hasattr(kind, "_fields") else usual)


def _pickler(file: io.BytesIO) -> pickle.Pickler:
    pickler = pickle.Pickler(file, pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = _Reducers()
    return pickler


class CrashError(Exception):
    """A library took its process down."""


class Aside(Generic[Result]):
    """A task that starts at once in another process if there can be one, and otherwise when its result is asked for.

    Only the result comes back. A task that raises is run again here, so that it raises as it would have.
    """

    def __init__(self, task: Callable[[], Result], worth_it: bool = True) -> None:
        self._task, self._child = task, 0
        if _allowed and worth_it:
            with suppress(OSError):
                if not _a_library_has_threads():
                    self._start()

    def _start(self) -> None:
        _ending[:] = [child for child in _ending if not os.waitpid(child, os.WNOHANG)[0]]
        self._pipe, theirs = os.pipe()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of the progress bar's thread, which a child leaves be
            self._child = os.fork()
        if not self._child:
            try:
                os.close(self._pipe)
                ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL), 0, 0, 0)  # it ends if its parent does
                _pickler(content := io.BytesIO()).dump((self._task(),))
                _wait_for_children()
                with os.fdopen(theirs, "wb") as pipe:
                    pipe.write(content.getbuffer())
            finally:
                os._exit(0)
        os.close(theirs)

    def __enter__(self) -> "Aside[Result]":
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            os.kill(self._child, signal.SIGKILL)
            _ending.append(self._let_go())

    def _let_go(self) -> int:
        os.close(self._pipe)
        child, self._child = self._child, 0
        return child

    @property
    def is_running(self) -> bool:
        return bool(self._child) and not select([self._pipe], [], [], 0)[0]

    def result(self) -> Result:
        if not self._child:
            return self._task()
        with os.fdopen(self._pipe, "rb", closefd=False) as pipe:
            content = pipe.read()
        with suppress(EOFError, pickle.UnpicklingError):
            return pickle.loads(content)[0]
        if (code := os.waitstatus_to_exitcode(os.waitpid(self._let_go(), 0)[1])) < 0:
            raise CrashError(signal.Signals(-code).name)
        return self._task()


def _worth_a_fork_s() -> float:
    """Work that takes less is not. A fork costs in proportion to all that is in memory."""
    import resource  # Windows has none

    return _SECONDS_PER_MB * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def shared_out(work: Callable[[Item], Result], items: Sequence[Item], at_once: bool = False) -> Iterator[Result]:
    """`map`, which another process joins once the pace shows that it will pay.

    No result may depend on the work done before it.
    """
    start, least = perf_counter(), _worth_a_fork_s() if _allowed else math.inf
    for done, item in enumerate(items):
        spent, left = perf_counter() - start, len(items) - done
        if _allowed and left > 1 and (at_once or (spent > least / 8 and spent * left > least * done)):
            yield from _from_both_ends(work, items[done:])
            return
        yield work(item)


def _from_both_ends(work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    # The next item of this process, and the last that the other took. If both take one, it is only done twice.
    taken = memoryview(mmap.mmap(-1, 16)).cast("q")
    taken[0], taken[1] = 1, len(items)

    def from_the_end() -> bytes:
        pickler, first = _pickler(buffer := io.BytesIO()), len(items)
        while first > taken[0]:
            taken[1] = first = first - 1
            pickler.dump(work(items[first]))
        return buffer.getvalue()

    with Aside(from_the_end) as other:
        done = 0
        while done < taken[1]:
            taken[0] = done + 1
            yield work(items[done])
            done += 1
        if done < len(items):
            unpickler = pickle.Unpickler(io.BytesIO(other.result()))
            yield from reversed([unpickler.load() for _ in range(len(items) - done)])
