"""Draws office.ifc and office-steel.ifc: python -m samples.office.build

Sizes and loads are those of a design study for an office in Sfax. The plan is laid out to fit them.
The first is the building in concrete, and the second has the study's own steel frame.
"""

from collections.abc import Callable
from itertools import pairwise, product
from pathlib import Path

from samples.drawing import XY, Drawing, band, i_section, rectangle
from samples.parts import CONCRETE, INNER_WALL, dog_leg_stair, infill

WIDTH = 7.27
Y = (0.0, 2.55, 8.73, 18.2)
LEVELS = (0.0, 3.2, 6.4)
STOREYS = ("RDC", "Étage", "Terrasse")
OUTER_WALL = (("Enduit ciment", 0.015), ("Brique creuse", 0.20), ("Enduit ciment", 0.015))
STAIRWELL = 3.4, Y[0], WIDTH, Y[1]
COLUMNS = list(product((0.0, WIDTH), Y))
GIRDERS = [((x, y0), (x, y1)) for x in (0.0, WIDTH) for y0, y1 in pairwise(Y)]
PLAN = rectangle(-0.15, -0.15, WIDTH + 0.15, Y[-1] + 0.15)
SECTIONS = {
    "IPE 270": (0.27, 0.135, 0.0066, 0.0102),
    "IPE 360": (0.36, 0.17, 0.008, 0.0127),
    "HE 180 B": (0.18, 0.18, 0.0085, 0.014),
}
Framing = Callable[[Drawing, float], None]


def _slab(drawing: Drawing, name: str, level: float, thickness: float) -> None:
    slab = drawing.prism("IfcSlab", name, PLAN, level - thickness, level, CONCRETE)
    if level < LEVELS[-1]:
        x0, y0, x1, y1 = STAIRWELL
        drawing.opening(slab, rectangle(x0 + 0.1, y0 + 0.1, x1 - 0.1, y1 - 0.1), level - 1, level + 1)


def _trimmer(level: float) -> list[tuple[XY, XY]]:
    return [((STAIRWELL[0], Y[0]), (STAIRWELL[0], Y[1]))] * (level < LEVELS[-1])


def _in_concrete(drawing: Drawing, level: float) -> None:
    _slab(drawing, "Dalle", level, 0.2)
    for line in (*GIRDERS, *(((0.0, y), (WIDTH, y)) for y in Y), *_trimmer(level)):
        drawing.prism("IfcBeam", "Poutre", band(*line, 0.25), level - 0.55, level, CONCRETE)


def _in_steel(drawing: Drawing, level: float) -> None:
    _slab(drawing, "Plancher collaborant", level, 0.11)
    places = [y0 + (y1 - y0) * i / n for (y0, y1), n in zip(pairwise(Y), (1, 3, 4), strict=True) for i in range(n)]
    joists = [*(((0.0, y), (WIDTH, y)) for y in (*places, Y[-1])), *_trimmer(level)]
    for name, section, lines in (("Poutre", "IPE 360", GIRDERS), ("Solive", "IPE 270", joists)):
        outline, z = i_section(*SECTIONS[section]), level - 0.11 - SECTIONS[section][0] / 2
        for start, end in lines:
            drawing.bar("IfcBeam", f"{name} mixte {section}", outline, (*start, z), (*end, z), "Acier S275")
    for at in COLUMNS:
        ends = (*at, level - LEVELS[1]), (*at, level)
        drawing.bar("IfcColumn", "Poteau HE 180 B", i_section(*SECTIONS["HE 180 B"]), *ends, "Acier S275")


def _storey(drawing: Drawing, bottom: float, top: float) -> None:
    for x, y in COLUMNS:
        drawing.prism("IfcColumn", "Poteau", rectangle(x - 0.15, y - 0.15, x + 0.15, y + 0.15), bottom, top, CONCRETE)
    for start, end in (*GIRDERS, *(((0.0, y), (WIDTH, y)) for y in (Y[0], Y[-1]))):
        infill(drawing, start, end, bottom, top - 0.55, OUTER_WALL, True)
    for y in Y[1:3]:
        infill(drawing, (0.0, y), (WIDTH, y), bottom, top - 0.55, INNER_WALL, False)
    drawing.room("Hall", rectangle(0, Y[0], STAIRWELL[0], Y[1]), bottom, top - 0.2)
    for y0, y1 in pairwise(Y[1:]):
        drawing.room("Bureau", rectangle(0, y0, WIDTH, y1), bottom, top - 0.2)


def build(path: Path, framing: Framing = _in_concrete) -> Path:
    drawing = Drawing("Bureaux R+1")
    for name, level in zip(STOREYS, LEVELS, strict=True):
        drawing.storey(name, level)
        if level:
            framing(drawing, level)
        else:
            drawing.prism("IfcSlab", "Dallage", PLAN, -0.12, 0.0, CONCRETE)
            dog_leg_stair(drawing, STAIRWELL, 0.0, LEVELS[1], 9, 0.28, 0.16)
        if level < LEVELS[-1]:
            _storey(drawing, level, level + LEVELS[1])
    return drawing.save(path)


def build_steel(path: Path) -> Path:
    return build(path, _in_steel)


if __name__ == "__main__":
    print(build(Path(__file__).with_name("office.ifc")))
    print(build_steel(Path(__file__).with_name("office-steel.ifc")))
