"""The steel beams of every floor, from the top down."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.composite.decks import longest_span
from design.estimate.rates import PriceList
from design.loadpath.path import LoadPath
from design.loads.cases import GAMMA_G, GAMMA_Q, permanent
from design.model.decks import DeckSlab
from design.model.members import Member, Slab, Wall
from design.model.plan import XY, Strip
from design.model.settings import Settings
from design.options.edges import run_girders_on, trim_edges
from design.options.floors import Floor, find_floors, is_core, standing_on, still_bears
from design.options.girders import lay_girders, main_ways, spans_on
from design.options.grid import Bar, Grid
from design.options.posts import Post, masonry_lines, posts_for
from design.options.secondaries import Costing, Loading, lay_secondaries

_HEAVY_WALL_KN_M = 9.0
_UNDER, _FARTHEST_TIED = 0.15, 6.0
Loads = list[list[Strip]]  # for each, the lines that a beam under it could take


class _Plan(NamedTuple):
    outline: BaseGeometry
    columns: list[XY]
    drawn: list[Strip]
    ways: list[XY]
    loads: Loads


class Layout(NamedTuple):
    """`posts` are the new columns that hold it, and `outline` is the slab with the gaps between its plates closed."""

    floor: Floor
    outline: BaseGeometry
    posts: tuple[Post, ...]
    bars: tuple[Bar, ...]


def finishes_of(plate: Slab) -> float:
    """Those that are layers of the slab itself, in kN/m²."""
    return round(plate.finishes_kN / plate.footprint.area, 1)


def likeness(plate: Slab) -> Hashable:
    """Sheets run on from one plate to the next where this is the same."""
    return finishes_of(plate), plate.traits & {"roof"}, plate.choices._replace(system=None, joists=None, material=None)


def _closed(plans: Sequence[BaseGeometry], by: float) -> BaseGeometry:
    whole = shapely.union_all(plans)
    return whole.union(whole.buffer(by, join_style="mitre").buffer(-by, join_style="mitre")).simplify(1e-3)


def _outline(floor: Floor) -> BaseGeometry:
    closed = _closed([floor.footprint], 0.35)
    if closed.area < floor.footprint.area + 1e-4:
        return closed
    between = shapely.union_all([m.footprint for m in (*floor.beams, *floor.columns)]).buffer(0.1, join_style="mitre")
    return _closed([floor.footprint, closed.intersection(between)], 0.05)


def _heavy(floor: Floor, floors: Sequence[Floor], path: LoadPath) -> list[Member]:
    """What stands on it and is too much for a deck: all but light walls."""
    sources = {name for seat in (*floor.replaced, *(wall.id for wall in floor.walls)) for name in path.received(seat)}
    members = (path.members[name] for name in sorted(sources - floor.replaced - {""}))
    return [
        m
        for m in members
        if m.kind not in ("slab", "brace")
        and (
            not isinstance(m, Wall)
            or is_core(m)
            or still_bears(m, floors, path)
            or permanent(path.own[m.id]) > _HEAVY_WALL_KN_M * m.length
        )
    ]


class _Framer:
    def __init__(self, path: LoadPath, settings: Settings, prices: PriceList, concrete_kN_m3: float) -> None:
        self._path, self._settings, self._costing = path, settings, Costing(prices, settings)
        self._deck, self._concrete = DeckSlab.of(settings), concrete_kN_m3
        self._known: dict[Hashable, tuple[Bar, ...]] = {}
        self._loading = cache(self._loading_for)

    def _loading_for(self, finishes: float, imposed: float) -> Loading:
        stated, dead = self._settings.composite.spacing_m, self._deck.weight_kN_m2(self._concrete) + finishes
        span = stated or longest_span(self._deck, finishes, imposed, self._concrete, self._settings)
        return Loading(GAMMA_G * dead + GAMMA_Q * imposed, span)

    def _loadings(self, floor: Floor) -> list[Loading]:
        loads = (self._path.floors[panel.id] for panel in floor.panels)
        return [self._loading(round(own.finishes_kN_m2, 1), own.use.imposed_kN_m2 + own.snow_kN_m2) for own in loads]

    def _stairs(self, floor: Floor) -> BaseGeometry:
        stairs = (m for m in self._path.members.values() if m.kind == "stair")
        return shapely.union_all([m.footprint for m in stairs if m.bottom < floor.top - 0.5 < m.top])

    def _lay(self, floor: Floor, plan: _Plan) -> tuple[Bar, ...]:
        outline, columns, drawn, ways, loads = plan
        grid = Grid(outline, [leg for wall in floor.cores for leg in wall.legs], self._stairs(floor))
        lay_girders(grid, columns, drawn, ways)
        if not shapely.union_all(list(grid.faces())).intersection(outline).area > min(0.15 * outline.area, 10.0):
            return ()
        run_girders_on(grid, ways)
        groups: dict[Hashable, list[BaseGeometry]] = {}
        for plate in floor.plates:
            groups.setdefault(likeness(plate), []).append(plate.footprint)
        for lines in loads:
            grid.span_along(
                min(lines, key=lambda line: grid.width_at(line) * bool(grid.bare(line, _UNDER))), _UNDER, False
            )
        trim_edges(grid, [outline] if len(groups) == 1 else [_closed(plans, 0.35) for plans in groups.values()])
        for lines in loads:
            if grid.distances(np.linspace(*lines[0][:2], 9)).min(axis=1).max() > 3 * _UNDER:
                grid.span_along(lines[0], _UNDER, True)
        tree, loadings = shapely.STRtree([panel.footprint for panel in floor.panels]), self._loadings(floor)

        def loading(face: shapely.Polygon) -> Loading:
            over = tree.query(face.buffer(-0.2), "intersects").tolist()
            return max(loadings[i] for i in over) if over else max(loadings)

        lay_secondaries(grid, loading, ways, self._settings.composite.secondaries, self._costing)
        return tuple(bar for bar in grid.bars if bar.kind != "wall")

    def bars(self, floor: Floor, plan: _Plan) -> tuple[Bar, ...]:
        """Like floors are laid out once. None are given where the supports enclose no bay."""
        outline, columns, drawn, _, loads = plan
        lines = [*drawn, *(line for own in loads for line in own), *(leg for w in floor.cores for leg in w.legs)]
        points = [*columns, *(end for line in lines for end in line[:2]), *shapely.get_coordinates(outline).tolist()]
        parts = frozenset((likeness(p), round(p.footprint.area, 1)) for p in floor.plates), tuple(self._loadings(floor))
        if (key := (np.round(points, 3).tobytes(), len(columns), len(drawn), parts)) not in self._known:
            self._known[key] = self._lay(floor, plan)
        return self._known[key]


def _loads(floor: Floor, floors: Sequence[Floor], planted: Sequence[Post], ways: Sequence[XY], path: LoadPath) -> Loads:
    found = standing_on(floor, path, _heavy(floor, floors, path), ways)
    for x, y in (post.at for post in planted):
        found.append([Strip((x - dx / 20, y - dy / 20), (x + dx / 20, y + dy / 20), 0.0) for dx, dy in ways[:2]])
    return sorted(found, key=lambda lines: (-round(lines[0].length, 1), np.round(lines[0].centre, 2).tolist()))


def lay_out(path: LoadPath, settings: Settings, prices: PriceList, concrete_kN_m3: float) -> Iterator[Layout]:
    """A new column that passes beside a floor, as round a stairwell, is tied to it along the walls that it replaces."""
    framer, floors = _Framer(path, settings, prices, concrete_kN_m3), find_floors(path)
    posts, walls_above = list[Post](), list[Strip]()
    for floor in floors:
        outline, lines = _outline(floor), masonry_lines(floor, path)
        gaps = {post: outline.distance(shapely.Point(post.at)) for post in posts}
        own = [post for post in posts if post.bottom < floor.top - 1.0 and gaps[post] < _FARTHEST_TIED]
        planted = [post for post in posts if abs(post.bottom - floor.top) <= 1.0 and gaps[post] < 0.6]
        new = posts_for(floor, lines, own, path, settings.frame.max_span_m) if lines else []
        ties = [Strip(*ends, 0.0) for line in walls_above for ends in spans_on(line, [post.at for post in own])]
        drawn, columns = [*floor.lines, *lines], [*(c.head for c in floor.columns), *(p.at for p in (*own, *new))]
        ways = main_ways(outline, drawn)
        plan = _Plan(
            outline, list(dict.fromkeys(columns)), drawn + ties, ways, _loads(floor, floors, planted, ways, path)
        )
        if bars := framer.bars(floor, plan):
            posts, walls_above = posts + new, walls_above + [line for line in lines if line not in walls_above]
            yield Layout(floor, outline, (*own, *new), bars)
