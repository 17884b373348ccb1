"""Every bar of a member's schedule, in place."""

from functools import cached_property

from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.bars import Bar
from design.model.check import MemberDesign
from design.model.lays import Band, Base, Curtain, Layer, Line, Links, Long, Pins, Slope, Ties, Transverse, Uprights
from design.model.members import Beam, Column, Footing, Member, Stair, Wall
from design.model.plan import Array
from design.model.settings import Settings
from design.placing import cages, plates, uprights
from design.placing.around import Outline, around
from design.placing.axis import Axis
from design.placing.bodies import beam_top, designed_plan
from design.placing.kept import for_each_path
from design.placing.placed import Placed
from design.placing.shapes import runs_in
from design.placing.stairs import StairBars
from design.placing.walls import WallBars

_COVER = 0.03


class _Fixer:
    """Places the rows of one member, by what design has said of each."""

    def __init__(self, member: Member, path: LoadPath) -> None:
        self._member, self._path, self._links = member, path, 1
        self._slopes: dict[object, Slope] = {}

    @cached_property
    def _wall(self) -> WallBars:
        assert isinstance(self._member, Wall)
        return WallBars(self._member, self._path)

    @cached_property
    def _stair(self) -> StairBars:
        assert isinstance(self._member, Stair)
        return StairBars(self._member, around(self._path))

    @cached_property
    def _axis(self) -> Axis:
        assert isinstance(self._member, Beam)
        return Axis(self._member.legs, in_order=True)

    def _under_head(self, lay: Long | Links) -> Long | Links:
        """A lintel that has too little wall over its opening is kept under the wall's head."""
        if not isinstance(self._member, Wall) or len(lay.lines) > 1 or lay.lines[0].start[2] <= self._wall.head:
            return lay
        start, end, _ = lay.lines[0]
        return lay._replace(lines=(Line((*start[:2], self._wall.head), (*end[:2], self._wall.head)),))

    def _cage(self, bar: Bar, lay: Long | Links) -> Array:
        if lay.lines:
            return cages.on_lines(bar, self._under_head(lay))
        if isinstance(lay, Long):
            lines = cages.long_bars(bar, lay, runs_in(bar), lay.start)
        else:
            # A row of pins comes straight after the links that they go with.
            self._links = self._links if bar.shape == "pin" else bar.count
            lines = cages.links(bar, lay, bar.count // self._links)
        if not isinstance(self._member, Beam):
            return self._wall.along_head(lines, bar.length_m, isinstance(lay, Long))
        return self._axis.placed(cages.tilted(lines, *beam_top(self._member)), isinstance(lay, Long))

    def _uprights(self, bar: Bar, lay: Uprights) -> Array:
        member, near = self._member, around(self._path)
        assert isinstance(member, Column | Wall)
        if lay.starters:
            room = near.upright(member, lay.ties.centre)
            foot = uprights.lowered(uprights.raised(lay.foot, room, member.bottom), bar.piece.run_m, room, _COVER)
            lines = uprights.upright_bars(bar, lay, foot)
            return uprights.feet_turned(lines, near.floor(member, foot + 0.01), True) if bar.piece.bent_first else lines
        if isinstance(member, Column):
            lines, carried = uprights.upright_bars(bar, lay, lay.foot), self._path.received(member.id)
            above = next((m for name in carried if isinstance(m := self._path.members.get(name), Column)), None)
            return uprights.cranked(lines, bar, lay, member, above) if above else lines
        room = near.upright(member, lay.ties.centre)
        return uprights.upright_bars(bar, lay, uprights.lowered(lay.foot, bar.piece.run_m, room, _COVER))

    def _slope(self, lay: Layer | Pins) -> Slope:
        if (key := (lay.slope, lay.h)) not in self._slopes:
            self._slopes[key] = plates.slope_of(self._member, lay)
        return self._slopes[key]

    @cached_property
    def _outline(self) -> Outline | None:
        member = self._member
        if isinstance(member, Panel):
            return around(self._path).floor(member, member.top - 0.02)
        return Outline(member.footprint) if isinstance(member, Footing) else None

    def _transverse(self, bar: Bar, lay: Transverse) -> Array:
        beam = self._member
        assert isinstance(beam, Beam)
        (dx, dy), top = beam.legs[0].direction, beam.top + lay.depth
        band = Band(beam.at((lay.start + lay.end) / 2), (-dy, dx), lay.end - lay.start)
        layer = Layer("top", min(_COVER + 0.005, lay.depth / 2), lay.depth, (band,))
        return plates.layer(
            bar, layer, Slope((0, 0, top), (0, 0), (top, top)), around(self._path).floor(beam, top - 0.02)
        )

    def place(self, bar: Bar) -> Array:
        match lay := bar.lay:
            case Long() | Links():
                return self._cage(bar, lay)
            case Layer(slope=Slope() as slope) if isinstance(self._member, Stair):
                return self._stair.place(bar, lay, slope)
            case Layer():
                return plates.layer(bar, lay, self._slope(lay), self._outline)
            case Uprights():
                return self._uprights(bar, lay)
            case Ties():
                return uprights.ties(bar, lay)
            case Curtain():
                return self._wall.curtain(bar, lay)
            case Base() if isinstance(self._member, Footing):
                return plates.base(bar, lay, self._member)
            case Pins():
                return plates.pins(bar, lay, self._slope(lay), designed_plan(self._member))
            case Transverse():
                return self._transverse(bar, lay)
        raise ValueError(f"design does not say where the row '{bar.role}' of {self._member.id} lies")


@for_each_path
def _known(path: LoadPath) -> dict[str, tuple[MemberDesign, list[Placed]]]:
    return {}


def place_bars(name: str, path: LoadPath, design: MemberDesign, settings: Settings) -> list[Placed]:
    """One for each row of the schedule, in its order. All exports share them, so they cannot be written to."""
    known = _known(path)
    if name not in known or known[name][0] is not design:
        fixer = _Fixer(path.members[name], path)
        known[name] = design, [Placed(f"{name}-{n}", bar, fixer.place(bar)) for n, bar in enumerate(design.bars, 1)]
        for row in known[name][1]:
            row.lines.flags.writeable = False
    return list(known[name][1])
