"""Work on a whole building that is done once for all its members."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import finalize

from design.loadpath.path import LoadPath

Made = TypeVar("Made")


def for_each_path(make: Callable[[LoadPath], Made]) -> Callable[[LoadPath], Made]:
    """The result is kept for as long as the path is, so it must not hold the path itself."""
    known: dict[int, Made] = {}

    @wraps(make)
    def kept(path: LoadPath) -> Made:
        if id(path) not in known:
            known[id(path)] = make(path)
            finalize(path, known.pop, id(path))
        return known[id(path)]

    return kept
