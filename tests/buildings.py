"""Small buildings whose answers follow from statics. Floors carry 2 kN/m² of finishes and 2.5 imposed."""

import math
from itertools import pairwise, product

from samples.drawing import Drawing, band, rectangle

FLAT = {"finishes_kN_m2": 2.0, "imposed_kN_m2": 2.5}
FLOOR = 1.35 * (5 + 2) + 1.5 * 2.5  # ultimate, in kN/m², with a 20 cm slab
TABLES = {"loads": {"degression": False, "floor": FLAT, "roof": FLAT}, "soil": {"allowable_kN_m2": 300}}

WIND = {"code": "ec1", "vb_m_s": 28, "terrain": "II"}
QUAKE = {"code": "rpa99", "zone": "IIa", "site": "S3", "R": 5, "Q": 1.2, "damping_percent": 7}


def sketch(**options):
    drawing = Drawing("Test", **options)
    drawing.storey("Ground", 0)
    return drawing


def column(drawing, at, bottom, top, side=0.3, name="Column", **options):
    x, y = at
    outline = rectangle(x - side / 2, y - side / 2, x + side / 2, y + side / 2)
    return drawing.prism("IfcColumn", name, outline, bottom, top, **options)


def beam(drawing, start, end, top, width=0.3, depth=0.5, name="Beam", **options):
    return drawing.prism("IfcBeam", name, band(start, end, width), top - depth, top, **options)


def slab(drawing, corners, top, thickness=0.2, name="Slab", **options):
    return drawing.prism("IfcSlab", name, rectangle(*corners), top - thickness, top, **options)


def wall(drawing, start, end, bottom, top, thickness=0.2, name="Wall", **options):
    return drawing.prism("IfcWall", name, band(start, end, thickness), bottom, top, **options)


def pad(drawing, at, side=1.6, depth=0.5, top=0.0):
    x, y = at
    outline = rectangle(x - side / 2, y - side / 2, x + side / 2, y + side / 2)
    return drawing.prism("IfcFooting", "Pad", outline, top - depth, top)


def frame(xs=(0, 6), ys=(0, 4), storeys=1, slabs=True, depth=0.5, side=0.3, **options):
    """Columns at every crossing, beams on every line, and slabs out to the outer axes. Storeys are 3 m."""
    drawing = sketch(**options)
    for top in range(3, 3 * storeys + 1, 3):
        for at in product(xs, ys):
            column(drawing, at, top - 3, top, side)
        drawing.storey(f"Level {top // 3}", top)
        for y, (x0, x1) in product(ys, pairwise(xs)):
            beam(drawing, (x0, y), (x1, y), top, depth=depth, name=f"Beam y={y}")
        for x, (y0, y1) in product(xs, pairwise(ys)):
            beam(drawing, (x, y0), (x, y1), top, depth=depth, name=f"Beam x={x}")
        if slabs:
            slab(drawing, (xs[0], ys[0], xs[-1], ys[-1]), top)
    return drawing


def reaction_at(study, at, case="Q"):
    return sum(row[f"{case}_kN"] for row in study.results["reactions"] if math.dist(row["at"][:2], at) < 0.5)


def members(study, kind=None, name=None):
    return [row for row in study.results["members"] if kind in (None, row["kind"]) and name in (None, row["name"])]


def member(study, name):
    (found,) = members(study, name=name)
    return found


def bars(study, row, role=""):
    return [bar for bar in study.results["bars"] if bar["member"] == row["id"] and bar["role"].startswith(role)]


def area_cm2(rows):
    return sum(bar["count"] * math.pi * bar["diameter_mm"] ** 2 / 400 for bar in rows)


def found(study, code):
    return [finding for finding in study.results["findings"] if finding["code"] == code]


def checks(study, row, name):
    table = study.checks
    return table[(table["member"] == row["id"]) & (table["name"] == name)]


def quantity(study, code):
    return sum(row["quantity"] for row in study.results["quantities"] if row["code"] == code)


def sides(row):
    return [int(size) / 100 for size in row["size_cm"].split(" × ")]


def box_of_walls(drawing, x, y, bottom, top, **options):
    """Four walls on the axes of a rectangle, named Wall 0 to Wall 3. The first two run along x."""
    lines = [((0, 0), (x, 0)), ((0, y), (x, y)), ((0, 0), (0, y)), ((x, 0), (x, y))]
    return [wall(drawing, *line, bottom, top, name=f"Wall {i}", **options) for i, line in enumerate(lines)]
