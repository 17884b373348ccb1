"""One panel as the designer sees it: its free moments, its neighbours, and the strips and bars that it takes."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from design.codes.interface import ConcreteCode, ServiceMoments
from design.concrete.context import Context
from design.concrete.sections import Moments, Rules, Stiffness, Strip, reinforce_strip
from design.concrete.slab_actions import SlabActions
from design.concrete.slab_edges import Beyond
from design.detailing.layouts import Mat
from design.detailing.shapes import count_at, every, hook_leg, run_of_bars
from design.loadpath.panels import Panel
from design.loadpath.rectangles import Rectangle
from design.model.bars import Bar
from design.model.check import Check
from design.model.lays import Band, Layer, Side
from design.model.plan import Strip as Line
from design.model.section import Section

Placed = tuple[Side, Line, float, float, bool, int]


@dataclass(frozen=True)
class _Deflection:
    """A value and not a closure, so that like panels share a strip."""

    code: ConcreteCode
    span: float
    stages: ServiceMoments
    cantilever: bool

    def __call__(self, section: Section, steel: float) -> Check:
        return self.code.deflection(section, self.span, steel, self.stages, self.cantilever)


@lru_cache(maxsize=8192)
def _strip(
    moments: Moments,
    main: bool,
    inset: float,
    least: float,
    h: float,
    ratio: float,
    point_loads: bool,
    rules: Rules,
    stiffness: Stiffness | None,
) -> Strip:
    least = max(least, rules.code.slab_minimum_steel(h, ratio, main))
    widest = rules.code.slab_spacing_limit(h, main, rules.cracking, point_loads)
    return reinforce_strip(round(h, 8), rules.cover + inset, moments, round(least, 8), widest, rules, stiffness)


@lru_cache(maxsize=16384)
def _bars(
    mat: Mat, length: float, across: float, lay: Placed, legs: tuple[int, int], h: float, rules: Rules
) -> list[Bar]:
    """With no role yet, so that they serve the same panel on every floor."""
    face, line, along, inwards, parallel, under = lay
    (dx, dy), leg = line.direction, hook_leg(mat.diameter, h - 2 * rules.cover)
    band = Band(line.at(along, inwards), (dx, dy) if parallel else (-dy, dx), across)
    lap, count = rules.code.lap_length(mat.diameter), count_at(across, mat.spacing)
    layer = Layer(face, rules.cover + under / 1000, h, (band,))
    return run_of_bars("", mat.diameter, count, length, lap, (leg * legs[0], leg * legs[1]), every(mat.spacing), layer)


@dataclass(frozen=True)
class Sheet:
    """A panel's free moments, and what its neighbours make of them."""

    panel: Panel
    rectangle: Rectangle
    actions: SlabActions
    beyond: Beyond
    by_plate: Container[str]  # the panels whose plate analysis gives the top bars at their edges
    rules: Rules
    context: Context

    @property
    def one_way(self) -> bool:
        return len(self.rectangle.bearing) < 4

    def shares(self, side: int, sheets: Mapping[str, "Sheet"]) -> tuple[float, float, float]:
        """Of the free moment between a side and its opposite: for the span, a continuous edge and an end."""
        if side % 2 not in self._shares:
            self._shares[side % 2] = self._by_continuity(side, sheets)
        return self._shares[side % 2]

    @cached_property
    def _shares(self) -> dict[int, tuple[float, float, float]]:
        return {}

    def _by_continuity(self, side: int, sheets: Mapping[str, "Sheet"]) -> tuple[float, float, float]:
        def is_continuous(i: int) -> bool:
            held = [length for other, length in self.beyond[i] if sheets.get(other.id) and sheets[other.id].restrains]
            return sum(held) >= 0.75 * self.rectangle.sides[i].line.length

        ends = is_continuous(side % 4) + is_continuous((side + 2) % 4)
        tables = self.rules.code.panel_tables
        assert tables
        return tables.continuity(ends, self.one_way, self.actions.moderate)

    @property
    def restrains(self) -> bool:
        return len(self.rectangle.bearing) > 1

    def over_supports(self, sheets: Mapping[str, "Sheet"]) -> Moments:
        return self.actions.main.times(self.shares(self.actions.root, sheets)[1])

    def strip(
        self,
        moments: Moments,
        main: bool,
        inset: float = 0.0,
        least: float = 0.0,
        h: float = 0.0,
        stiffness: Stiffness | None = None,
    ) -> Strip:
        ratio, h = 0.0 if self.one_way else self.actions.lx / self.actions.ly, h or self.panel.thickness
        return _strip(moments, main, inset, least, h, ratio, self.actions.point_loads, self.rules, stiffness)

    def deflection(self, share: float) -> Stiffness:
        stages = ServiceMoments(*(self.actions.stages * share).round(8).tolist())
        return _Deflection(self.rules.code, round(self.actions.lx, 8), stages, not self.restrains)

    def layer(
        self, face: Side, side: int, along: float, inwards: float, parallel: bool = False, under: int = 0
    ) -> Placed:
        """Bars centred at a place measured from a side, square to it unless `parallel`, `under` others so thick."""
        return face, self.rectangle.sides[side % 4].line, along, inwards, parallel, under

    def bars(
        self, role: str, mat: Mat, length: float, across: float, lay: Placed, legs: tuple[int, int] = (0, 0)
    ) -> list[Bar]:
        rows = _bars(mat, length, across, lay, legs, self.panel.thickness, self.rules)
        return [bar.named(role + bar.role, bar.spacing) for bar in rows]

    def middle(self, side: int, clear: bool) -> float:
        """From a side: the middle of the bars that reach its opposite, or of the `clear` width between the two."""
        near, far = (self.rectangle.sides[i % 4].line.width / 2 for i in (side, side + 2))
        return (self.rectangle.span_between(side % 4) + (near - far if clear else min(far, 0.12) - min(near, 0.12))) / 2

    def extent(self, side: int) -> tuple[float, float]:
        """The length of bars from a side to its opposite, and the clear width between those sides."""
        halves = [self.rectangle.sides[i % 4].line.width / 2 for i in (side, side + 2)]
        span = self.rectangle.span_between(side % 4)
        return span + sum(min(half, 0.12) - self.rules.cover for half in halves), span - sum(halves)
