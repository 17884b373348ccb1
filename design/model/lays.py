"""What design knows of where a row of bars lies. Lengths are in m, and places in the building's own axes."""

from typing import Literal, NamedTuple

from shapely.geometry.base import BaseGeometry

from design.model.plan import XY, Strip

XYZ = tuple[float, float, float]
Side = Literal["bottom", "top"]


def strip_about(centre: XY, way: XY, length: float, width: float) -> Strip:
    (x, y), dx, dy = centre, way[0] * length / 2, way[1] * length / 2
    return Strip((x - dx, y - dy), (x + dx, y + dy), width)


class Line(NamedTuple):
    """The middle of the top face of a lintel, a rib or a post. `up` points out of that face."""

    start: XYZ
    end: XYZ
    up: XYZ = (0.0, 0.0, 1.0)

    @classmethod
    def level(cls, plan: Strip, z: float) -> "Line":
        return cls((*plan.start, z), (*plan.end, z))


class Long(NamedTuple):
    """Long bars in a section `b` by `h`, `inset` from its faces. Their run begins at `start` along the member.

    `behind` is the diameter of a first layer that they lie behind, `abreast` to a layer. `tucked` bars lap with
    others, and lie beside them. With `lines`, they are shared between those and centred on each.
    """

    face: Literal["bottom", "top", "both", "sides", "around"]
    start: float
    b: float
    h: float
    inset: float
    behind: int = 0
    abreast: int = 0
    backwards: bool = False
    tucked: bool = False
    lines: tuple[Line, ...] = ()


class Links(NamedTuple):
    """In a section `h` deep: evenly from `start` to `end` or along `lines`, or else by `steps` from each of the two."""

    start: float
    end: float
    b: float
    h: float
    steps: tuple[tuple[float, ...], tuple[float, ...]] = ((), ())
    lines: tuple[Line, ...] = ()


class Uprights(NamedTuple):
    """Bars from the level `foot`, in ties whose outside is `ties`. `grid` counts them along it and across it.

    None across it means a ring.
    """

    ties: Strip
    tie_mm: int
    grid: tuple[int, int]
    foot: float
    starters: bool = False


class Ties(NamedTuple):
    """`ends` are the lengths at the foot and at the head where they are `closer` times as dense.

    Pins hold `inner` pairs of bars, and lie across `plan` unless `lengthways`.
    """

    plan: Strip
    foot: float
    head: float
    ends: XY = (0.0, 0.0)
    closer: float = 1.0
    inner: int = 0
    lengthways: bool = False


class Band(NamedTuple):
    """Parallel bars side by side over a width. `share` weighs it against the other bands of its row."""

    centre: XY
    way: XY
    width: float
    share: float = 1.0


class Slope(NamedTuple):
    """The top of a plate or of a stair's waist, through `point` and rising by `rise` along x and y.

    It is level past `levels`.
    """

    point: XYZ
    rise: XY
    levels: XY


class Layer(NamedTuple):
    """Bars `inset` from a face of a plate `h` thick. A first bent leg is at the end that a band's way points from."""

    face: Side
    inset: float
    h: float
    bands: tuple[Band, ...]
    slope: Slope | None = None
    staggered: bool = False  # longer than their bands are apart, they would meet end on


class Base(NamedTuple):
    """A layer over a whole pad, or along the legs of a `strip` footing."""

    face: Side
    inset: float
    h: float
    lengthways: bool
    strip: bool = False


class Pins(NamedTuple):
    """Upright in a plate: on `rings` at these distances from a shape, or else on a grid of `pitch` near to it."""

    h: float
    near: BaseGeometry | None = None
    rings: tuple[float, ...] = ()
    pitch: float = 0.0
    slope: Slope | None = None


class Gap(NamedTuple):
    """An opening in a wall."""

    plan: Strip
    sill: float
    head: float


class Curtain(NamedTuple):
    """Bars at one or both `faces` of a wall, `inset` from them. `height` is that of the wall and the floor on it."""

    part: Literal["upright", "starters", "parapet", "over", "under", "jambs", "level", "piers", "ties", "pins"]
    faces: int
    inset: float
    height: float
    gaps: tuple[Gap, ...] = ()
    below: float = 0.0
    pier: Strip | None = None


class Transverse(NamedTuple):
    """Across a steel beam, from `start` to `end` along it, in a slab that is `depth` deep over it."""

    start: float
    end: float
    depth: float


Lay = Long | Links | Uprights | Ties | Layer | Base | Pins | Curtain | Transverse
