"""Columns of data for the page's scripts. `unpack` in common.js reads them."""

from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from design.placing.sketch import Sketch
from outputs.results import Row
from outputs.text import printable


def _packed(values: np.ndarray, kind: str) -> Row:
    return {"packed": kind, "bytes": b64encode(values.astype(f"<{kind}").tobytes()).decode()}


def reals(values: ArrayLike | Sequence[float | None]) -> Row:
    """None becomes NaN."""
    return _packed(np.asarray(values, dtype=float), "f4")


def whole(values: ArrayLike) -> Row:
    """None may be negative."""
    array = np.asarray(values, dtype=np.int64)
    return _packed(array, f"u{np.min_scalar_type(array.max(initial=0)).itemsize}")


def texts(values: Sequence[str], shown: Callable[[str], str] = str) -> Row:
    """Each different text is translated and stored once."""
    places: dict[str, int] = defaultdict(count().__next__)
    index = np.fromiter(map(places.__getitem__, values), np.int64, len(values))
    return {
        "texts": [own if own.isprintable() else printable(own) for own in map(shown, places)],
        "index": whole(index),
    }


def starts(sizes: Iterable[int]) -> Row:
    """Where each member's rows begin in a table, and where the last end."""
    return whole(np.cumsum([0, *sizes]))


def shapes(sketch: Sketch) -> Row:
    return {name: (reals if own.dtype.kind == "f" else whole)(own) for name, own in sketch._asdict().items()}
