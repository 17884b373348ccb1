"""A solid as an IFC body: an extrusion where it is one, and otherwise a mesh."""

import numpy as np
import shapely

from design.model.plan import polygons_of
from design.model.solid import Solid
from ifc_io.writing.step import Raw
from ifc_io.writing.target import Target

Items = tuple[str, list[Raw]]  # with the type of their representation


def _ring(ring: shapely.LinearRing, scale: float, target: Target) -> Raw:
    points = [target.point(point) for point in (shapely.get_coordinates(ring) * scale).round(9).tolist()]
    return target.step.add("IfcPolyline", points)


def _extrusions(solid: Solid, scale: float, target: Target) -> list[Raw]:
    step, items = target.step, []
    for part in polygons_of(solid.footprint):
        outline, *holes = (_ring(ring, scale, target) for ring in (part.exterior, *part.interiors))
        kind = "IfcArbitraryProfileDefWithVoids" if holes else "IfcArbitraryClosedProfileDef"
        profile = step.add(kind, Raw(".AREA."), None, outline, *[holes] * bool(holes))
        base, depth = target.axes((0.0, 0.0, solid.bottom * scale)), (solid.top - solid.bottom) * scale
        items.append(step.add("IfcExtrudedAreaSolid", profile, base, target.direction(0.0, 0.0, 1.0), depth))
    return items


def _mesh(solid: Solid, scale: float, target: Target) -> Raw:
    step, mesh = target.step, solid.shape.to_mesh64()
    points, triangles = (np.asarray(mesh.vert_properties)[:, :3] * scale).round(9).tolist(), np.asarray(mesh.tri_verts)
    if not step.is_2x3:
        corners = step.named("IfcCartesianPointList3D", CoordList=points)
        return step.named(
            "IfcTriangulatedFaceSet", Coordinates=corners, Closed=True, CoordIndex=(triangles + 1).tolist()
        )
    known = [step.add("IfcCartesianPoint", point) for point in points]
    loops = (step.add("IfcPolyLoop", [known[i] for i in triangle]) for triangle in triangles.tolist())
    faces = [step.add("IfcFace", [step.add("IfcFaceOuterBound", loop, True)]) for loop in loops]
    return step.add("IfcFacetedBrep", step.add("IfcClosedShell", faces))


def body(solid: Solid, target: Target) -> Items:
    """The solid is in metres, in the axes of its placement."""
    scale, solid = 1 / target.unit, Solid(solid.shape.simplify(1e-6))
    if abs(solid.volume / (solid.footprint.area * (solid.top - solid.bottom)) - 1) < 1e-5:
        return "SweptSolid", _extrusions(solid, scale, target)
    return "Brep" if target.step.is_2x3 else "Tessellation", [_mesh(solid, scale, target)]


def outline(solid: Solid | None, target: Target) -> Items:
    """Its plan, or a mark at its placement."""
    plan = shapely.convex_hull(solid.footprint) if solid else shapely.box(0, 0, 0.01, 0.01)
    return "Curve2D", [_ring(plan.exterior, 1 / target.unit, target)]  # type: ignore[attr-defined]
