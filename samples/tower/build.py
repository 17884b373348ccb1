"""Draws tower.ifc: python -m samples.tower.build

Sizes, loads and the core are those of a design study for a tower in Algiers. The plan is laid out to fit them.
"""

import math
from itertools import accumulate, pairwise, product
from pathlib import Path

from samples.drawing import XY, Drawing, band, rectangle
from samples.parts import CONCRETE, JOIST_FLOOR, dog_leg_stair, parapet

X = (0.0, 3.6, 7.2, 14.4, 18.0, 21.6)
PODIUM = (*X, 25.2, 28.8)
HEIGHTS = (3.06, 3.06, 3.06, 3.06, 3.5, 4.06, 4.06, *[3.06] * 10)
LEVELS = tuple(round(z, 2) + 0.0 for z in accumulate(HEIGHTS, initial=-sum(HEIGHTS[:5])))
STOREYS = (*(f"Sous-sol {n}" for n in range(5, 0, -1)), "RDC", *(f"Étage {n}" for n in range(1, 12)), "Terrasse")
CORE, SIDE = 7.2, 7.2  # its corner along x and y, and its side
# From the core's corner: each wall's ends, and the middle of its door.
CORE_WALLS: tuple[tuple[XY, XY, XY | None], ...] = (
    ((0, 0), (0, 7.2), None),
    ((0, 0), (7.2, 0), (4.4, 0)),
    ((0, 7.2), (7.2, 7.2), (4.4, 7.2)),
    ((7.2, 0), (7.2, 7.2), (7.2, 5.4)),
    ((3.6, 0), (3.6, 7.2), (3.6, 5.4)),
    ((1.8, 5.9), (1.8, 7.2), None),
)
STAIRWELL = X[3], X[1], X[4], X[2]


def core(drawing: Drawing, bottom: float, top: float, corner: float = CORE) -> None:
    for start, end, door in CORE_WALLS:
        first, last = ((x + corner, y + corner) for x, y in (start, end))
        wall = drawing.prism("IfcWall", "Voile du noyau", band(first, last, 0.3), bottom, top, CONCRETE, bearing=True)
        if door:
            x, y = door[0] + corner, door[1] + corner
            drawing.opening(wall, rectangle(x - 0.5, y - 0.5, x + 0.5, y + 0.5), bottom - 0.1, bottom + 2.2)


def _on_core(*points: XY) -> bool:
    return all(CORE <= value <= CORE + SIDE for point in points for value in point)


def _rows(number: int) -> tuple[float, ...]:
    """Along y, in a storey counted from the lowest basement."""
    return PODIUM if number < 7 else X


def _floor(drawing: Drawing, number: int) -> None:
    """The floor over a storey. Car parks and the core are solid."""
    level, ys = LEVELS[number + 1], _rows(number)
    edges = [((a, y), (b, y)) for y, (a, b) in product(ys, pairwise(X))]
    edges += [((x, a), (x, b)) for x, (a, b) in product(X, pairwise(ys))]
    for edge in (edge for edge in edges if not _on_core(*edge)):
        drawing.prism("IfcBeam", "Poutre 30x60", band(*edge, 0.3), level - 0.6, level, CONCRETE)
    plan, middle = rectangle(-0.15, -0.15, X[-1] + 0.15, ys[-1] + 0.15), rectangle(CORE, CORE, CORE + SIDE, CORE + SIDE)
    name, depth = (JOIST_FLOOR, 0.2) if level > 0 else ("Dalle pleine", 0.16)
    slab = drawing.prism("IfcSlab", name, plan, level - depth, level, CONCRETE)
    drawing.opening(slab, middle, level - 1, level + 1)
    drawing.prism("IfcSlab", "Dalle du noyau", middle, level - 0.16, level, CONCRETE)
    if level == LEVELS[-1]:
        return
    x0, y0, x1, y1 = STAIRWELL
    drawing.opening(slab, rectangle(x0 + 0.1, y0 + 0.1, x1 - 0.1, y1 - 0.1), level - 1, level + 1)
    if number >= 7:
        turns = (i * math.pi / 16 for i in range(9))
        quarter = [(X[1], -0.15), *((X[1] - 1.8 * math.cos(turn), -0.15 - 1.8 * math.sin(turn)) for turn in turns)]
        drawing.prism("IfcSlab", "Balcon arrondi", quarter, level - 0.18, level, CONCRETE)
        drawing.prism("IfcSlab", "Balcon", rectangle(X[1], -1.95, X[2], -0.15), level - 0.18, level, CONCRETE)


def _storey(drawing: Drawing, number: int) -> None:
    bottom, top, ys = LEVELS[number], LEVELS[number + 1], _rows(number)
    width = round(max(0.55 - 0.05 * (number // 3), 0.3), 2)
    a, b = width / 2, width / 2 + 0.05
    for x, y in (place for place in product(X, ys) if not _on_core(place)):
        name = f"Poteau {width * 100:.0f}x{width * 100 + 10:.0f}"
        drawing.prism("IfcColumn", name, rectangle(x - a, y - b, x + a, y + b), bottom, top, CONCRETE)
    core(drawing, bottom, top)
    outline = rectangle(0, 0, X[-1], ys[-1])
    for edge in pairwise([*outline, outline[0]]) if top <= 0 else ():
        drawing.prism("IfcWall", "Voile périphérique", band(*edge, 0.3), bottom, top, CONCRETE, bearing=True)
    dog_leg_stair(
        drawing, STAIRWELL, bottom, top, 9 if top - bottom < 3.2 else 10, 0.27 if top - bottom < 3.2 else 0.25, 0.16
    )
    use = "Parking" if top <= 0 else "Commerce" if number == 5 else "Bureau" if number == 6 else "Logement"
    drawing.room(use, outline, bottom, top - 0.2)


def build(path: Path) -> Path:
    drawing = Drawing("Tour R+11")
    for number, (name, level) in enumerate(zip(STOREYS, LEVELS, strict=True)):
        drawing.storey(name, level)
        if number:
            _floor(drawing, number - 1)
        else:
            raft = rectangle(CORE - 1.9, CORE - 1.9, CORE + SIDE + 1.9, CORE + SIDE + 1.9)
            drawing.prism("IfcSlab", "Radier", raft, level - 0.8, level, CONCRETE)
            floor = drawing.prism(
                "IfcSlab", "Dallage", rectangle(0, 0, X[-1], PODIUM[-1]), level - 0.15, level, CONCRETE
            )
            drawing.opening(floor, raft, level - 1, level + 1)
        if level == LEVELS[-1]:
            parapet(drawing, rectangle(0, 0, X[-1], X[-1]), level, 0.6)
        else:
            _storey(drawing, number)
    return drawing.save(path)


if __name__ == "__main__":
    print(build(Path(__file__).with_name("tower.ifc")))
