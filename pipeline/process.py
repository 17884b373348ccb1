"""How a process of ours is set up, and when it may be stopped."""

import ctypes
import gc
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType

from pipeline.imports import spare_imports

Handler = Callable[[int, FrameType | None], object] | signal.Handlers
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def _keep_freed_memory() -> None:
    """glibc hands large arrays back to the system, which then clears their pages afresh for the next."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 32 << 20)
        mallopt(_M_TRIM_THRESHOLD, 256 << 20)


def tune_process(interruptible: bool) -> None:
    if interruptible:
        # Ctrl-C ends it at once. A KeyboardInterrupt would wait for compiled code, and print a traceback.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The matrices are small, so more threads only cost time; and a run frees little, so collecting does too.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    gc.disable()
    os.environ["PYDANTIC_DISABLE_PLUGINS"] = "__all__"  # or it reads the entry points of every installed package
    _keep_freed_memory()
    spare_imports()
    warnings.simplefilter("ignore", RuntimeWarning)  # from geometry libraries, about degenerate shapes


@contextmanager
def handling(number: int, handler: Handler) -> Iterator[None]:
    """Only the main thread can set a handler, and one that Python did not set could not be put back."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread() and signal.getsignal(number) is not None:
            stack.callback(signal.signal, number, signal.signal(number, handler))
        yield


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C, or a request to end, takes effect afterwards."""
    held: list[int] = []

    def hold(number: int, frame: FrameType | None) -> None:
        held.append(number)

    try:
        with handling(signal.SIGINT, hold), handling(signal.SIGTERM, hold):
            yield
    finally:
        for number in held:
            signal.raise_signal(number)
