"""Which post stands on which, where posts are added, and the piers under them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely

from design.container.parts import Flight, Module, is_girder
from design.model.plan import XY, Strip, clusters, neighbours, stepped

_ON_CORNER, _SAME_POST, _SAME_PIER, _SAME_LEVEL = 0.06, 0.3, 0.5, 0.15
_BESIDE_BOX, _CLEAR_OF_CORNER, _PIER_SIDE = 0.6, 0.5, 0.4
_ROUNDING = 0.01


@dataclass(eq=False)
class Upright:
    """A box's corner post, or one that is added. With no `seat` it stands on a pier."""

    at: XY
    bottom: float
    top: float
    owner: int  # the box that it is part of, or the nearest
    corner: int | None = None
    why: str = ""
    seat: "Upright | None" = None


@dataclass
class Stacking:
    """`uprights` run from the top down. `sides` has the posts along the two sides of each box, in order."""

    uprights: list[Upright] = field(default_factory=list)
    corners: dict[int, list[Upright]] = field(default_factory=dict)
    sides: dict[tuple[int, int], list[Upright]] = field(default_factory=dict)
    legs: list[list[Upright]] = field(default_factory=list)
    piers: list[tuple[Strip, list[Upright]]] = field(default_factory=list)


class _Stacker:
    def __init__(self, modules: Sequence[Module], open_span: float) -> None:
        self.modules, self.open_span, self.found = modules, open_span, Stacking()
        self.plans = np.array([module.box.plan.outline() for module in modules])
        self.bottoms, self.tops = (np.array([getattr(m.box, end) for m in modules]) for end in ("bottom", "top"))
        self.levels = np.array([module.box.level for module in modules])
        self.added: list[Upright] = []
        self.corner_posts: list[Upright] = []

    def _gaps(self, at: XY) -> np.ndarray:
        return shapely.distance(self.plans, shapely.Point(at))

    def _add(self, at: XY, top: float, why: str, bottom: float | None = None) -> Upright:
        """A post down to the next level at which a box can hold it, unless one is there already."""
        for post in self.added:
            if abs(post.top - top) < _SAME_LEVEL and math.dist(post.at, at) < _SAME_POST:
                return post
        gaps = self._gaps(at)
        if bottom is None:
            held = np.concatenate([self.bottoms[gaps < _BESIDE_BOX], self.tops[gaps < _BESIDE_BOX]])
            bottom = float(held[held < top - 1.0].max(initial=self.bottoms.min()))
        owner = int((gaps + 10 * np.abs(self.tops - top)).round(3).argmin())
        self.added.append(Upright(at, bottom, top, owner, why=why))
        return self.added[-1]

    def _seat(self, post: Upright) -> None:
        if post.bottom > self.bottoms[self.levels == 0].max() + _SAME_LEVEL:
            under = (p for p in self.corner_posts if abs(p.top - post.bottom) < _SAME_LEVEL)
            on = next((p for p in under if math.dist(p.at, post.at) <= _ON_CORNER), None)
            post.seat = on or self._add(post.at, post.bottom, "a corner" if post.corner is not None else post.why)

    def _along(self, index: int, side: int) -> list[Upright]:
        module, corners = self.modules[index], self.found.corners[index]
        box, line = module.box, module.box.lines()[side]

        def between() -> Iterator[Upright]:
            for post in self.added:
                along, across = line.locate(post.at)
                inside = _CLEAR_OF_CORNER < along < line.length - _CLEAR_OF_CORNER and abs(across) < _SAME_POST
                if inside and abs(post.top - box.top) < _SAME_LEVEL and post.bottom < box.bottom + _SAME_LEVEL:
                    yield post

        if not is_girder(module.faces[side]):
            places = sorted([0.0, *(line.locate(post.at)[0] for post in between()), line.length])
            for start, end in pairwise(places):
                count = math.ceil((end - start) / self.open_span - _ROUNDING)
                for i in range(1, count):
                    self._add(line.at(start + (end - start) * i / count), box.top, "an open side", box.bottom)
        return [corners[side], *sorted(between(), key=lambda post: line.locate(post.at)[0]), corners[side + 1]]

    def _piers(self) -> Iterator[tuple[Strip, list[Upright]]]:
        feet = [post for post in self.found.uprights if post.seat is None]
        points = shapely.points([post.at for post in feet]).tolist()
        for group in clusters(len(feet), neighbours(points, points, _SAME_PIER)):
            posts = [feet[i] for i in group]
            (x, y), (dx, dy) = posts[0].at, self.modules[posts[0].owner].box.plan.direction
            axis = Strip((x, y), (x + dx, y + dy), 0.0)
            places = np.array([axis.locate(post.at) for post in posts])
            (u, v), (a, b) = (places.min(axis=0) + places.max(axis=0)) / 2, np.ptp(places, axis=0) + _PIER_SIDE
            du, dv = (1, 0) if a >= b else (0, 1)
            plan = Strip(axis.at(u - du, v - dv), axis.at(u + du, v + dv), 0.0)
            yield plan.resized(stepped(max(a, b)), stepped(min(a, b))), posts

    def stack(self, flights: Sequence[Flight]) -> Stacking:
        found = self.found
        for i, box in enumerate(module.box for module in self.modules):
            found.corners[i] = [Upright(at, box.bottom, box.top, i, n) for n, at in enumerate(box.corners())]
            self.corner_posts += found.corners[i]
        for plan, bottom, top, *_ in flights:
            places = (plan.at(along, across * plan.width / 2) for along in (0, plan.length) for across in (-1, 1))
            found.legs.append([self._add(at, top, "a stair", bottom) for at in places])
        seated = set[Upright]()
        for level in range(int(self.levels.max()), -1, -1):
            own = np.flatnonzero(self.levels == level).tolist()
            found.sides |= {(i, side): self._along(i, side) for i in own for side in (0, 2)}
            lowest = self.bottoms[own].min() - _SAME_LEVEL if level else -math.inf
            while waiting := [p for p in (*self.corner_posts, *self.added) if p.bottom > lowest and p not in seated]:
                for post in waiting:
                    self._seat(post)
                seated.update(waiting)
        found.uprights = sorted((*self.corner_posts, *self.added), key=lambda post: -round(post.top, 2))
        found.piers = list(self._piers())
        return found


def stack(modules: Sequence[Module], flights: Sequence[Flight], open_span: float) -> Stacking:
    """A corner that meets none below gets a post. So does a side that no longer spans, every `open_span` at most."""
    return _Stacker(modules, open_span).stack(flights)
