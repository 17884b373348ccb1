"""Draws apartments.ifc: python -m samples.apartments.build

Sizes and loads are those of a design study for a ten-storey block in Algeria. The plan is laid out to fit them.
"""

import math
from itertools import pairwise, product
from pathlib import Path

from samples.drawing import Drawing, band, rectangle
from samples.parts import CONCRETE, INNER_WALL, JOIST_FLOOR, dog_leg_stair, infill, parapet

X = (0.0, 4.5, 9.5, 14.5, 19.0)
Y = (0.0, 3.25, 6.5, 9.75, 13.0)
LEVELS = (0.0, *(round(3.74 + 3.06 * floor, 2) for floor in range(10)))
STOREYS = ("RDC", *(f"Étage {floor}" for floor in range(1, 10)), "Terrasse")
OUTER_WALL = (("Enduit ciment", 0.02), ("Brique creuse", 0.25), ("Enduit plâtre", 0.02))
STAIRWELL = X[1], Y[3], X[2], Y[4]
SHEAR_WALLS = {
    *(((x, Y[j]), (x, Y[j + 1])) for x in (X[0], X[-1]) for j in (0, 3)),
    ((X[2], Y[0]), (X[3], Y[0])),
    ((X[2], Y[-1]), (X[3], Y[-1])),
}
ALONG_X = [((x0, y), (x1, y)) for y, (x0, x1) in product(Y, pairwise(X))]
ALONG_Y = [((x, y0), (x, y1)) for x, (y0, y1) in product(X, pairwise(Y))]
PLAN = rectangle(-0.15, -0.175, X[-1] + 0.15, Y[-1] + 0.175)


def _floor(drawing: Drawing, level: float) -> None:
    for edges, name, width, depth in (
        (ALONG_X, "Poutre principale", 0.35, 0.45),
        (ALONG_Y, "Poutre secondaire", 0.3, 0.3),
    ):
        for edge in edges:
            own = (name, band(*edge, width), level - depth) if level else ("Longrine", band(*edge, 0.3), -0.35)
            drawing.prism("IfcBeam", *own, level, CONCRETE)
    if not level:
        drawing.prism("IfcSlab", "Dallage", PLAN, -0.12, 0.0, CONCRETE)
        return
    slab = drawing.prism("IfcSlab", JOIST_FLOOR, PLAN, level - 0.2, level, CONCRETE)
    if level == LEVELS[-1]:
        return
    x0, y0, x1, y1 = STAIRWELL
    drawing.opening(slab, rectangle(x0 + 0.1, y0 + 0.1, x1 - 0.1, y1 - 0.1), level - 1, level + 1)
    drawing.prism("IfcSlab", "Balcon", rectangle(X[0], -1.3, X[1], -0.175), level - 0.15, level, CONCRETE)
    centre, half = (X[3] + X[4]) / 2, (X[4] - X[3]) / 2
    bow = [(centre - half * math.cos(i * math.pi / 12), -0.175 - 1.2 * math.sin(i * math.pi / 12)) for i in range(13)]
    drawing.prism("IfcSlab", "Balcon arrondi", bow, level - 0.15, level, CONCRETE)


def _storey(drawing: Drawing, number: int, bottom: float, top: float) -> None:
    half = (0.5 if number < 4 else 0.45 if number < 7 else 0.4) / 2
    for x, y in product(X, Y):
        outline = rectangle(x - half, y - half, x + half, y + half)
        drawing.prism("IfcColumn", f"Poteau {half * 200:.0f}x{half * 200:.0f}", outline, bottom or -0.35, top, CONCRETE)
    for start, end in (*ALONG_X, *ALONG_Y):
        outer = (start[0] == end[0] and start[0] in (X[0], X[-1])) or (start[1] == end[1] and start[1] in (Y[0], Y[-1]))
        if (start, end) in SHEAR_WALLS:
            drawing.prism("IfcWall", "Voile", band(start, end, 0.2), bottom or -0.35, top, CONCRETE, bearing=True)
        elif outer or start[1] == end[1] == Y[2]:
            infill(drawing, start, end, bottom, top - 0.3, OUTER_WALL if outer else INNER_WALL, outer)
    risers = 11 if top - bottom > 3.5 else 9
    dog_leg_stair(drawing, STAIRWELL, bottom, top, risers, 0.3, 0.18)
    for (x0, x1), (y0, y1) in product(pairwise(X), pairwise(Y)):
        if (x0, y0, x1, y1) != STAIRWELL:
            drawing.room("Logement" if number else "Bureau", rectangle(x0, y0, x1, y1), bottom, top - 0.2)


def build(path: Path) -> Path:
    drawing = Drawing("Immeuble R+9")
    for number, (name, level) in enumerate(zip(STOREYS, LEVELS, strict=True)):
        drawing.storey(name, level)
        _floor(drawing, level)
        if level == LEVELS[-1]:
            parapet(drawing, rectangle(0, 0, X[-1], Y[-1]), level, 0.6)
        else:
            _storey(drawing, number, level, LEVELS[number + 1])
    return drawing.save(path)


if __name__ == "__main__":
    print(build(Path(__file__).with_name("apartments.ifc")))
