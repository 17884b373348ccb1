"""What analysis asks of a wind code."""

from typing import NamedTuple, Protocol

from design.model.plan import Array
from design.model.sway import Combination


class Face(NamedTuple):
    """A block as the wind meets it: `width` across the wind and `depth` along it, with its periods each way."""

    height: float
    width: float
    depth: float
    period: float
    cross_period: float
    mass_per_m: float  # tonnes, up its height


class Gust(NamedTuple):
    """Unfactored, in kN/m² of the face at each height. `across` acts at right angles, from the shedding of vortices.

    `extreme` is the factor to the wind that stability is checked under, `peak` the pressure at the top, and `uplift`
    the suction on the roof.
    """

    drag: Array
    across: Array
    dynamic: float
    extreme: float
    peak: float
    uplift: float
    critical_speed: float
    resonates: bool


class WindCode(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def combinations(self) -> tuple[Combination, ...]: ...

    def gust(self, face: Face, heights: Array) -> Gust: ...
