"""Draws hotel.ifc: python -m samples.hotel.build

Sizes and loads are those of a 2020 design study for a hotel in Fada N'Gourma. The plan is laid out to fit them.
"""

from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path

import shapely

from samples.drawing import XY, Drawing, band, rectangle
from samples.parts import CONCRETE, JOIST_FLOOR, dog_leg_stair, infill, parapet

X = (0.0, 5.2, 10.2, 15.2, 21.0, 26.0, 31.0, 36.2)
Y = (0.0, 4.0, 8.0, 12.0, 14.2, 18.2, 22.2, 26.2)
LEVELS = (0.0, 4.2, 7.4, 10.6, 13.8, 17.0, 20.2)
STOREYS = ("RDC", "Étage 1", "Étage 2", "Étage 3", "Étage 4", "Étage 5", "Terrasse")
OUTER_WALL = (("Enduit ciment", 0.015), ("Agglo creux", 0.15), ("Enduit ciment", 0.015))
INNER_WALL = (("Enduit plâtre", 0.01), ("Agglo creux", 0.10), ("Enduit plâtre", 0.01))
SLAB = 0.2

# A bay is named by the grid lines at its lower left corner.
Bay = tuple[int, int]
BAYS = {(i, j) for i, j in product(range(7), range(7)) if i < 2 or i > 4 or 2 <= j <= 4}
RESTAURANT = {(2, 0), (2, 1), (3, 0), (3, 1)}
STAIRWELL, CORRIDOR = (3, 4), 3
LIFT = rectangle(23.8, 14.2, 26.0, 16.4)


def _outline(bay: Bay) -> list[XY]:
    return rectangle(X[bay[0]], Y[bay[1]], X[bay[0] + 1], Y[bay[1] + 1])


def _plan(bays: set[Bay]) -> list[XY]:
    whole = shapely.union_all([shapely.Polygon(_outline(bay)) for bay in bays]).buffer(0.1, join_style="mitre")
    return [(x, y) for x, y in shapely.get_coordinates(whole.simplify(0.001)).tolist()[:-1]]


def _edges(bays: set[Bay]) -> Iterator[tuple[XY, XY, bool]]:
    """Each side of a bay, and whether it is on the outside."""
    for i, j in product(range(8), range(8)):
        for beside, (k, m) in (((i, j - 1), (i + 1, j)), ((i - 1, j), (i, j + 1))):
            if count := ((i, j) in bays) + (beside in bays):
                yield (X[i], Y[j]), (X[k], Y[m]), count == 1


def _columns(drawing: Drawing, bays: set[Bay], bottom: float, top: float) -> None:
    for i, j in product(range(8), range(8)):
        around = sum((i - a, j - b) in bays for a, b in product((0, 1), (0, 1)))
        if around and (i, j) != (3, 1):  # the long beam keeps the restaurant clear
            a, b = {1: (0.2, 0.3), 4: (0.4, 0.4)}.get(around, (0.35, 0.35))
            outline = rectangle(X[i] - a / 2, Y[j] - b / 2, X[i] + a / 2, Y[j] + b / 2)
            drawing.prism("IfcColumn", f"Poteau {a * 100:.0f}x{b * 100:.0f}", outline, bottom, top, CONCRETE)


def _beams(drawing: Drawing, bays: set[Bay], level: float) -> None:
    for start, end, outer in _edges(bays):
        over_restaurant = start[1] < 8 and end[1] > 0 and X[3] in (start[0], end[0])
        if not over_restaurant:
            name, depth = ("Poutre principale", 0.5) if start[1] == end[1] else ("Poutre secondaire", 0.3)
            name, depth = (name + " de rive" * outer, depth) if level else ("Longrine", 0.3)
            drawing.prism("IfcBeam", name, band(start, end, 0.2), level - depth, level, CONCRETE)
    if bays >= RESTAURANT and level:
        drawing.prism("IfcBeam", "Poutre du restaurant", band((X[3], 0), (X[3], 8), 0.35), level - 0.6, level, CONCRETE)


def _floor(drawing: Drawing, bays: set[Bay], level: float) -> None:
    _beams(drawing, bays, level)
    if not level:
        drawing.prism("IfcSlab", "Dallage", _plan(bays), -0.12, 0.0, CONCRETE)
        return
    slab = drawing.prism("IfcSlab", JOIST_FLOOR, _plan(bays), level - SLAB, level, CONCRETE)
    drawing.opening(slab, rectangle(23.9, 14.3, 25.9, 16.3), level - 1, level + 1)
    if level == LEVELS[-1]:
        return
    drawing.opening(slab, rectangle(X[3] + 0.1, Y[4] + 0.1, X[4] - 0.1, Y[5] - 0.1), level - 1, level + 1)
    for x0, x1 in ((0.0, X[2]), (X[5], X[7])):
        for y0, y1 in ((-1.2, -0.1), (Y[7] + 0.1, Y[7] + 1.2)):
            drawing.prism("IfcSlab", "Balcon", rectangle(x0, y0, x1, y1), level - 0.12, level, CONCRETE)
            y = y0 + 0.05 if y0 < 0 else y1 - 0.05
            drawing.prism("IfcRailing", "Garde-corps", band((x0, y), (x1, y), 0.05), level, level + 1, None)


def _walls(drawing: Drawing, bays: set[Bay], bottom: float, top: float) -> None:
    for start, end, outer in _edges(bays):
        on_corridor = start[1] == end[1] and start[1] in (Y[3], Y[4]) and start not in ((X[3], Y[4]), (X[4], Y[4]))
        if outer or on_corridor:
            infill(drawing, start, end, bottom, top - 0.3, OUTER_WALL if outer else INNER_WALL, outer, True)
    for start, end in pairwise([*LIFT, LIFT[0]]):
        drawing.prism(
            "IfcWall", "Voile d'ascenseur", band(start, end, 0.2), bottom or -0.8, top, CONCRETE, bearing=True
        )


def _roof(drawing: Drawing, level: float) -> None:
    parapet(drawing, _plan(BAYS), level, 0.8)
    drawing.prism("IfcSlab", "Dalle de la machinerie", rectangle(23.7, 14.1, 26.1, 16.5), level, level + 0.2, CONCRETE)


def build(path: Path) -> Path:
    drawing = Drawing("Hôtel R+5")
    for number, (name, level) in enumerate(zip(STOREYS, LEVELS, strict=True)):
        drawing.storey(name, level)
        _floor(drawing, BAYS | RESTAURANT if number < 2 else BAYS, level)
        if level == LEVELS[-1]:
            _roof(drawing, level)
            break
        bays, top = BAYS if number else BAYS | RESTAURANT, LEVELS[number + 1]
        _columns(drawing, bays, level if number else -0.3, top)
        _walls(drawing, bays, level, top)
        dog_leg_stair(drawing, (X[3], Y[4], X[4], Y[5]), level, top, 14 if top - level > 4 else 10, 0.32, 0.2)
        for bay in sorted(bays - {STAIRWELL}):
            use = (
                "Restaurant"
                if bay in RESTAURANT
                else "Circulation publique"
                if bay[1] == CORRIDOR
                else "Chambre d'hôtel"
            )
            drawing.room(use, _outline(bay), level, top - SLAB)
    return drawing.save(path)


if __name__ == "__main__":
    print(build(Path(__file__).with_name("hotel.ifc")))
