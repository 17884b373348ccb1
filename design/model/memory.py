"""Working like things out once. Floors repeat up a building, and sizing asks again for much that has not changed."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import fields
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

Given = ParamSpec("Given")
Result = TypeVar("Result")
_PLAIN = frozenset({float, int, bool, str})
_MOST_WRITTEN = 256
_written: dict[int, tuple[BaseGeometry, bytes]] = {}


def _bytes_of(shape: BaseGeometry) -> bytes:
    """One plan is asked for many times running. It is held on to, so that no other can take its address."""
    if (known := _written.get(id(shape))) is None:
        if len(_written) > _MOST_WRITTEN:
            _written.clear()
        _written[id(shape)] = known = shape, shapely.to_wkb(shape)
    return known[1]


def _content(value: Any) -> Hashable:
    if type(value) in _PLAIN:
        return value
    if isinstance(value, np.ndarray):
        return value.shape, value.tobytes()
    if isinstance(value, BaseGeometry):
        return _bytes_of(value)
    if isinstance(value, list) and value and isinstance(value[0], BaseGeometry):
        return tuple(shapely.to_wkb(np.fromiter(value, object, len(value))))
    return tuple(map(_content, value)) if type(value) in (list, tuple) else value


def remembered(most: int) -> Callable[[Callable[Given, Result]], Callable[Given, Result]]:
    """`lru_cache` for a function of arrays, shapes and lists. Its results are shared, and must not be changed."""

    def decorated(function: Callable[Given, Result]) -> Callable[Given, Result]:
        known: OrderedDict[Hashable, Result] = OrderedDict()

        @wraps(function)
        def recalled(*given: Given.args, **named: Given.kwargs) -> Result:
            key = tuple(map(_content, (*given, *named.items())))
            known[key] = found = known.pop(key) if key in known else function(*given, **named)
            if len(known) > most:
                known.popitem(last=False)
            return found

        return recalled

    return decorated


@cache
def _field_names(kind: Any) -> frozenset[str]:
    return frozenset(field.name for field in fields(kind))


def made(kind: type[Result], values: dict[str, Any]) -> Result:
    """A dataclass from all of its fields, several times quicker than its own `__init__`, which must check nothing."""
    record = object.__new__(kind)
    object.__setattr__(record, "__dict__", values)
    return record


def copied(record: Result, **changes: object) -> Result:
    """`dataclasses.replace` in a fraction of the time, for a class that checks nothing as it is made."""
    kind: Any = type(record)
    values, names = {**vars(record), **changes}, _field_names(kind)
    for cached in values.keys() - names if len(values) > len(names) else ():
        del values[cached]
    return made(kind, values)
