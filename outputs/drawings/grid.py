"""The grid of the plans, found from the columns, or from the walls where there are few."""

from collections import Counter
from collections.abc import Iterable, Sequence
from string import ascii_uppercase

from design.model.members import Beam, Footing, Member, Wall
from outputs.drawings.sheet import MEDIUM, Bounds
from outputs.drawings.view import View

Grid = tuple[dict[float, str], dict[float, str]]  # the name of the axis at each x, and at each y
_LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]
_BUBBLE = 4.0


def _letters(index: int) -> str:
    return (_letters(index // len(_LETTERS) - 1) if index >= len(_LETTERS) else "") + _LETTERS[index % len(_LETTERS)]


def _spread(places: Sequence[float], apart: float) -> list[float]:
    """Of lines that are too near each other, the one with more members on it stays."""
    kept: list[float] = []
    for place, _ in sorted(Counter(round(place, 3) for place in places).items(), key=lambda pair: (-pair[1], pair[0])):
        kept += [place] * all(abs(place - other) >= apart for other in kept)
    return sorted(kept)


def grid_of(members: Iterable[Member], scale: int) -> Grid:
    members = list(members)
    centres = [member.footprint.centroid.coords[0] for member in members if member.kind == "column"]
    places = [[centre[axis] for centre in centres] for axis in (0, 1)]
    for leg in (leg for wall in members if isinstance(wall, Wall) and wall.bearing for leg in wall.legs):
        for axis in (0, 1):
            places[axis] += [leg.centre[axis]] * (abs(leg.direction[axis]) < 0.01 and leg.length > 1.5)
    xs, ys = (_spread(own, (2 * _BUBBLE + 1) * scale / 1000) for own in places)
    return {x: str(i) for i, x in enumerate(xs, 1)}, {y: _letters(i) for i, y in enumerate(ys)}


def draw_grid(view: View, grid: Grid, bounds: Bounds) -> None:
    """Axes with their names at the top and the left, the distances between them, and the overall sizes."""
    left, bottom, right, top = view.box(bounds)
    for upright, axes in ((False, grid[0]), (True, grid[1])):
        own = {at: name for at, name in axes.items() if bounds[upright] - 0.3 <= at <= bounds[2 + upright] + 0.3}
        for at, name in own.items():
            x, y = view.paper(at, at)
            centre = (left - 26 - _BUBBLE, y) if upright else (x, top + 26 + _BUBBLE)
            view.stroke("GRID", [(left - 26, y), (right + 4, y)] if upright else [(x, top + 26), (x, bottom - 4)])
            view.circle("MARKS", centre, _BUBBLE)
            view.label([name], centre, [centre], size=MEDIUM)
        edge, ends = bounds[0] if upright else bounds[3], (bounds[upright], bounds[2 + upright])
        if own:
            view.dimensions([*own, *ends], edge, left - 14 if upright else top + 14, upright)
        view.dimensions(ends, edge, left - 21 if upright else top + 21, upright)


def draw_offsets(view: View, grid: Grid, members: Sequence[Member], bounds: Bounds) -> None:
    """Below and to the right, a chain through the grid and the centres of the beams that are off it."""
    _, bottom, right, _ = view.box(bounds)
    legs = [leg for member in members if isinstance(member, Beam) for leg in member.legs]
    for upright in (False, True):
        axes = [at for at in grid[upright] if bounds[upright] <= at <= bounds[2 + upright]]
        centres = [leg.centre[upright] for leg in legs if abs(leg.direction[upright]) < 1e-3]
        if off := [at for at in _spread(centres, 0.02) if all(abs(at - axis) > 0.02 for axis in axes)]:
            view.dimensions([*axes, *off], bounds[2 if upright else 1], right + 14 if upright else bottom - 14, upright)


def set_out_footing(view: View, grid: Grid, footing: Footing) -> None:
    """One that is not centred on the grid has a chain from its edges to the axes that cross it, or to the nearest."""
    bounds = footing.footprint.bounds
    left, _, _, top = view.box(bounds)
    for upright in (False, True):
        low, high = bounds[upright::2]
        middle = (low + high) / 2
        nearest = min(grid[upright], key=lambda at: abs(at - middle), default=middle)
        if abs(nearest - middle) > 0.02:
            marks = low, high, nearest, *(at for at in grid[upright] if low < at < high)
            view.dimensions(marks, bounds[0 if upright else 3], left - 3 if upright else top + 3, upright)
