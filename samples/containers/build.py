"""Draws containers.ifc: python -m samples.containers.build

The fourteen boxes are those of a design study for an office in Sfax. Their places, rooms and openings are made up.
"""

from pathlib import Path

from samples.drawing import Drawing, rectangle

MODULE, GAP, WIDTH, HEIGHT, PLINTH = 3.067, 0.076, 2.438, 2.591, 0.3
# By storey and row: where each box starts and ends, in 10 ft modules.
STOREYS = {
    "RDC": [[(0, 2), (2, 6)], [(0, 2), (2, 3), (5, 6)], [(0, 2), (2, 4), (5, 6)]],
    "Étage": [[(0, 2), (2, 6)]] * 3,
}
# The first and last module of each room, then its first and last row.
ROOMS = {
    "RDC": [("Accueil", 0, 2, 0, 2), ("Bureau", 0, 2, 2, 3), ("Bureau", 2, 6, 0, 1), ("Bureau", 2, 3, 1, 3)],
    "Étage": [("Bureau", 0, 2, 0, 3), ("Bureau", 2, 6, 0, 2), ("Bureau", 2, 6, 2, 3)],
}
# On a line between rows, at a module's middle.
DOORS = {"RDC": [(0, 0), (2, 1), (1, 3), (1, 5), (3, 5)], "Étage": [(2, 3)]}
WINDOWS = {"RDC": [(0, 3), (0, 4), (3, 0), (3, 3)], "Étage": [(0, 1), (0, 3), (0, 4), (3, 0), (3, 3), (3, 4)]}


def _storey(drawing: Drawing, name: str, bottom: float) -> None:
    floor, holes = bottom + 0.17, [(DOORS[name], 0.45, 0.0), (WINDOWS[name], 0.6, 1.0)]
    drawing.storey(name, bottom)
    for row, boxes in enumerate(STOREYS[name]):
        for first, last in boxes:
            plan = rectangle(first * MODULE, row * WIDTH, last * MODULE - GAP, (row + 1) * WIDTH)
            words = f"Conteneur {10 * (last - first)} pieds"
            box = drawing.prism("IfcBuildingElementProxy", words, plan, bottom, bottom + HEIGHT, "Acier Corten")
            for places, half, sill in holes:
                for x, y in (((at + 0.5) * MODULE, line * WIDTH) for line, at in places if first <= at < last):
                    if abs(y - (row + 0.5) * WIDTH) < WIDTH:
                        drawing.opening(box, rectangle(x - half, y - 0.1, x + half, y + 0.1), floor + sill, floor + 2.1)
    for room, first, last, low, high in ROOMS[name]:
        plan = rectangle(first * MODULE + 0.1, low * WIDTH + 0.1, last * MODULE - 0.2, high * WIDTH - 0.1)
        drawing.room(room, plan, floor, floor + 2.3)


def build(path: Path) -> Path:
    drawing = Drawing("Bureaux en conteneurs")
    for level, name in enumerate(STOREYS):
        _storey(drawing, name, PLINTH + level * HEIGHT)
    return drawing.save(path)


if __name__ == "__main__":
    print(build(Path(__file__).with_name("containers.ifc")))
