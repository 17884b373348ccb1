"""A concrete frame for a model that has only walls and slabs, and tie beams for one that has none."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, count, pairwise
from typing import NamedTuple

import shapely

from design.framing.wall_lines import crossing, wall_lines
from design.loads.catalogue import Catalogue
from design.model.building import Building, Element, storey_at
from design.model.findings import PROPOSED, FindingLog
from design.model.plan import XY, Strip, centre_lines, first_point, polygons_of, stepped
from design.model.settings import FrameSettings, Role
from design.model.solid import Solid

_COLUMN, _BEAM, _SHALLOWEST = 0.25, 0.2, 0.3
_THINNEST_WALL = 0.095
_ON_LINE = 0.25
_CLOSEST_COLUMNS = 1.5
_LONGEST_TIE = 9.0


class Level(NamedTuple):
    top: float
    lines: list[Strip]
    walls: list[Element]


class Post(NamedTuple):
    """A column through every storey up to `top`."""

    at: XY
    way: XY
    top: float


def _is_infill(wall: Element) -> bool:
    return wall.role == "wall" and bool(wall.matter and wall.matter.family != "concrete") and not wall.choices.bearing


def _levels(building: Building) -> list[Level]:
    """Each suspended floor, with the walls that reach up to it and that no modelled beam runs along."""
    slabs = [e.solid for e in building.elements if e.role == "slab" and e.solid and e.solid.is_prism]
    beams = [
        e.solid for e in building.elements if e.role == "beam" and e.solid and e.matter and e.matter.family != "timber"
    ]
    walls, levels = [(e, e.solid) for e in building.elements if e.solid and _is_infill(e)], []
    for top in sorted({round(slab.top, 2) for slab in slabs}):
        own = [slab for slab in slabs if round(slab.top, 2) == top]
        plan, soffit = shapely.union_all([slab.footprint for slab in own]), min(slab.bottom for slab in own)
        framed = shapely.union_all([beam.footprint.buffer(0.15) for beam in beams if abs(beam.top - top) < 0.5])
        under = [
            (e, s)
            for e, s in walls
            if s.bottom < soffit - 1.8 and s.top > soffit - 0.4 and s.footprint.distance(plan) < 0.3
        ]
        legs = [leg for _, solid in under for part in polygons_of(solid.footprint, 0.02) for leg in centre_lines(part)]
        axes = [
            shapely.LineString(leg[:2]).intersection(plan.buffer(0.4, join_style="mitre")).difference(framed)
            for leg in legs
        ]
        pieces = [
            Strip(part.coords[0], part.coords[-1], leg.width)
            for leg, axis in zip(legs, axes, strict=True)
            for part in shapely.get_parts(axis)
            if part.length > 0.4 and leg.width >= _THINNEST_WALL
        ]
        if lines := wall_lines(pieces, shapely.GeometryCollection([part.exterior for part in polygons_of(plan)])):
            levels.append(Level(top, lines, [e for e, _ in under]))
    return levels


def _along(line: Strip, places: Sequence[XY], beyond: float = 0.45) -> list[float]:
    located = (line.locate(place) for place in places)
    return sorted(u for u, v in located if abs(v) <= _ON_LINE and -beyond <= u <= line.length + beyond)


def posts_along(levels: Sequence[Level], drawn: Sequence[XY], longest: float) -> list[Post]:
    """From the top floor down, so that each storey first takes the columns of those above it."""
    posts: list[Post] = []

    def add(at: XY, line: Strip, top: float, apart: float) -> None:
        if all(math.dist(at, other) >= apart for other in (*drawn, *(post.at for post in posts))):
            posts.append(Post(at, line.direction, top))

    for top, lines, _ in reversed(levels):
        joints = [(a, b, at) for a, b in combinations(lines, 2) if (at := crossing(a, b))]

        def ends_at(line: Strip, at: XY) -> bool:
            return min(math.dist(at, end) for end in line[:2]) < 0.6

        # Corners first, where no beam could carry another.
        for a, b, at in sorted(
            joints, key=lambda joint: -(ends_at(joint[0], joint[2]) and ends_at(joint[1], joint[2]))
        ):
            add(at, a, top, 0.7 if ends_at(a, at) and ends_at(b, at) else _CLOSEST_COLUMNS)
        for line in lines:
            met = [at for a, b, at in joints if line in (a, b)]
            for end in (line.at(_COLUMN / 2), line.at(line.length - _COLUMN / 2)):
                if all(math.dist(end, at) > 0.8 for at in met):
                    add(end, line, top, 0.7)
            marks = [0.0, *_along(line, [*drawn, *(post.at for post in posts)]), line.length]
            for low, high in pairwise(marks):
                parts = math.ceil((high - low) / longest - 0.01)
                for i in range(1, parts):
                    add(line.at(low + (high - low) * i / parts), line, top, 0.4)
    return posts


def _beams(level: Level, places: Sequence[XY]) -> Iterator[tuple[Strip, float]]:
    for line in level.lines:
        met = [at for other in level.lines if (at := crossing(line, other))]
        marks = _along(line, [*places, *met]) or [0.0, line.length]
        spans = [high - low for low, high in pairwise([0.0, *_along(line, places), line.length])]
        ends = min(marks[0] - _BEAM / 2, 0.0), max(marks[-1] + _BEAM / 2, line.length)
        yield Strip(line.at(ends[0]), line.at(ends[1]), _BEAM), max(stepped(max(spans) / 14), _SHALLOWEST)


def _ties(columns: Sequence[Solid], others: Sequence[Solid], level: float) -> Iterator[tuple[Strip, float]]:
    """From each column at the ground to the next one along each axis, where there is no beam, wall or strip already."""
    feet = [
        (c.footprint.centroid.x, c.footprint.centroid.y)
        for c in columns
        if c.bottom < level + 0.3 and c.top > level + 0.5
    ]
    taken = shapely.union_all(
        [s.footprint.buffer(0.1) for s in others if s.bottom < level + 0.1 and s.top > level - 1.5]
    )
    for axis, foot in ((axis, foot) for axis in (0, 1) for foot in feet):
        ahead = [
            o for o in feet if 1.0 < o[axis] - foot[axis] <= _LONGEST_TIE and abs(o[1 - axis] - foot[1 - axis]) < 0.3
        ]
        if (
            ahead
            and (line := shapely.LineString([foot, min(ahead, key=lambda other: other[axis])]))
            .intersection(taken)
            .length
            < 0.7 * line.length
        ):
            yield Strip(foot, first_point(line.reverse()), _BEAM), max(stepped(line.length / 15), _SHALLOWEST)


def with_proposed_frame(building: Building, catalogue: Catalogue, settings: FrameSettings, log: FindingLog) -> Building:
    """The walls that the frame follows become infill."""
    elements, numbers, added = list(building.elements), count(1), []

    def add(role: Role, name: str, plan: Strip, bottom: float, top: float) -> None:
        identity = f"{PROPOSED}{next(numbers)}", f"Proposed {name}", f"Ifc{role.capitalize()}", role
        body = Solid.prism(plan.outline(), bottom, top), catalogue.materials["concrete"].matter
        added.append(
            Element(
                *identity, "", *body, storey_at(building.storeys, role, bottom, top), traits=frozenset({"proposed"})
            )
        )

    def solids(*roles: str) -> list[Solid]:
        return [e.solid for e in (*elements, *added) if e.role in roles and e.solid]

    if settings.propose and (levels := _levels(building)):
        drawn = [(c.footprint.centroid.x, c.footprint.centroid.y) for c in solids("column")]
        posts, walls = (
            posts_along(levels, drawn, settings.max_span_m),
            {wall for level in levels for wall in level.walls},
        )
        floors = [slab for slab in solids("slab") if slab.top <= building.ground_level + 1.0]
        for (x, y), (dx, dy), top in posts:
            plan = Strip((x - dx, y - dy), (x + dx, y + dy), _COLUMN).resized(_COLUMN, _COLUMN)
            near = [w.solid.bottom for w in walls if w.solid and w.solid.footprint.distance(plan.outline()) < 0.5]
            under = [floor.top for floor in floors if floor.footprint.distance(plan.outline()) < 0.3]
            add("column", "column", plan, min([*near, *under, building.ground_level if not under else math.inf]), top)
        for level in levels:
            for plan, depth in _beams(level, [*drawn, *(post.at for post in posts if post.top >= level.top)]):
                add("beam", "beam", plan, level.top - depth, level.top)
        elements = [replace(e, choices=e.choices._replace(bearing=False)) if e in walls else e for e in elements]
        log.add("frame_proposed", (), "Columns and beams")
    elif settings.propose:
        log.add("frame_not_proposed")
    if settings.tie_beams:
        ground, bearing = (
            building.ground_level,
            [e.solid for e in elements if e.solid and e.role == "wall" and e.matter and e.matter.family == "concrete"],
        )
        for plan, depth in list(_ties(solids("column"), [*solids("beam", "footing"), *bearing], ground)):
            add("beam", "tie beam", plan, ground - depth + 0.1, ground + 0.1)
            log.add("frame_proposed", (), "Tie beams")
    return replace(building, elements=(*elements, *added))
