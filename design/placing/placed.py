"""The bars of one row of a schedule, in place."""

from typing import NamedTuple

from design.model.bars import Bar
from design.model.plan import Array


class Placed(NamedTuple):
    """`lines` are the axes of its `bar.count` bars, indexed [bar, point, xyz], in m and in the building's own axes.

    Each is `bar.length_m` long. `mark` is the schedule's.
    """

    mark: str
    bar: Bar
    lines: Array
