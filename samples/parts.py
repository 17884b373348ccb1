"""Parts that the sample buildings share."""

from itertools import pairwise

from samples.drawing import XY, Drawing, Material, band, rectangle

CONCRETE = "Béton armé"
INNER_WALL = (("Enduit ciment", 0.015), ("Brique creuse", 0.10), ("Enduit ciment", 0.015))
JOIST_FLOOR = "Plancher à corps creux 16+4"


def dog_leg_stair(
    drawing: Drawing,
    corners: tuple[float, float, float, float],
    bottom: float,
    top: float,
    risers: int,
    going: float,
    waist: float,
) -> None:
    """Two flights of `risers` each along x, a half landing, and its beam on the far side. `corners` are on the axes."""
    (x0, y0, x1, y1), middle = corners, (bottom + top) / 2
    start, rise, width = x0 + 0.1, (middle - bottom) / risers, (y1 - y0 - 0.5) / 2
    end, under = start + going * risers, waist * (going**2 + rise**2) ** 0.5 / going
    for (x, z, step), y in (((start, bottom, going), y0 + 0.1), ((end, middle, -going), y1 - 0.1 - width)):
        steps = [(x + step * (number + part), z + rise * (number + 1)) for number in range(risers) for part in (0, 1)]
        underside = [(x + step * risers, z + rise * risers - under), (x, z - under)]
        drawing.side_profile("IfcStairFlight", "Volée", [*steps, *underside], y, y + width, CONCRETE)
    drawing.prism("IfcSlab", "Palier", rectangle(end, y0 + 0.1, x1, y1 - 0.1), middle - waist, middle, CONCRETE)
    drawing.prism("IfcBeam", "Poutre palière", band((x1, y0), (x1, y1), 0.25), middle - 0.4, middle, CONCRETE)


def infill(
    drawing: Drawing,
    start: XY,
    end: XY,
    bottom: float,
    top: float,
    layers: tuple[tuple[str, float], ...],
    outer: bool,
    fitted: bool = False,
) -> None:
    """An outer wall with a window in its middle, or a partition with a door. Unless `fitted`, these are only holes."""
    material: Material = layers
    outline = band(start, end, sum(thickness for _, thickness in layers))
    wall = drawing.prism(
        "IfcWall", "Mur extérieur" if outer else "Cloison", outline, bottom, top, material, bearing=False
    )
    x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    half, sill = (0.7, 1.0) if outer else (0.45, 0.0)
    filling = ("IfcWindow" if outer else "IfcDoor") * fitted
    drawing.opening(wall, rectangle(x - half, y - half, x + half, y + half), bottom + sill, bottom + 2.2, filling)


def parapet(drawing: Drawing, plan: list[XY], level: float, height: float) -> None:
    for start, end in pairwise([*plan, plan[0]]):
        drawing.prism("IfcWall", "Acrotère", band(start, end, 0.1), level, level + height, CONCRETE, bearing=False)
