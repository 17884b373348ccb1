"""One small body, in each of the ways that IFC can spell it. Each function takes a `Pen`, and gives an item."""

from itertools import pairwise

from samples.drawing import rectangle

L_SHAPE = [(0, 0), (2, 0), (2, 0.5), (0.75, 0.5), (0.75, 1.5), (0, 1.5)]
CORNERS = [(x, y, z) for z in (0, 1) for x, y in rectangle(0, 0, 2, 1.5)]
FACES = [(4, 3, 2, 1), (5, 6, 7, 8), (1, 2, 6, 5), (2, 3, 7, 6), (3, 4, 8, 7), (4, 1, 5, 8)]
# The same block with a shaft through it. A face is its outline, then its holes.
PIERCED_CORNERS = CORNERS + [(x, y, z) for z in (0, 1) for x, y in rectangle(0.25, 0.25, 1, 0.75)]
PIERCED = [
    [FACES[0], (9, 10, 11, 12)],
    [FACES[1], (16, 15, 14, 13)],
    *([face] for face in FACES[2:]),
    *([tuple(i + 8 for i in reversed(face))] for face in FACES[2:]),
]
SLANTED = (0.5, -0.25, 0.25), (0.2, 0.3, 1), (1, 0.4, 0)


class Pen:
    """Takes metres. `pen.Plane(...)` makes an IfcPlane."""

    def __init__(self, file):
        self.file, self.scale = file, 1000.0 if file.by_type("IfcSIUnit")[0].Prefix else 1.0

    def __getattr__(self, name):
        return lambda *values: self.file.create_entity(f"Ifc{name}", *values)

    def lengths(self, values):
        return [value * self.scale for value in values]

    def point(self, at):
        return self.CartesianPoint(self.lengths(at))

    def way(self, along):
        return along and self.Direction([float(value) for value in along])

    def axes(self, at=(0, 0, 0), z=None, x=None):
        return self.Axis2Placement3D(self.point(at), self.way(z), self.way(x))

    def in_plan(self, at=(0, 0), x=None):
        return self.Axis2Placement2D(self.point(at), self.way(x))

    def ring(self, corners):
        points = [self.point(corner) for corner in corners]
        return self.Polyline([*points, points[0]])

    def extruded(self, profile, axes=(), way=(0, 0, 1), depth=1):
        profile = self.ArbitraryClosedProfileDef("AREA", None, profile) if profile.is_a("IfcCurve") else profile
        return self.ExtrudedAreaSolid(profile, self.axes(*axes), self.way(way), depth * self.scale)

    def body(self, item):
        context = self.file.by_type("IfcGeometricRepresentationContext")[0]
        return self.ShapeRepresentation(context, "Body", "SolidModel", [item])

    def respell(self, product, item, axes=()):
        product.Representation = self.ProductDefinitionShape(None, None, [self.body(item)])
        product.ObjectPlacement.RelativePlacement = self.axes(*axes)


def block(pen, axes=(), way=(0, 0, 1), x=None):
    profile = pen.RectangleProfileDef("AREA", None, pen.in_plan((1, 0.75), x), *pen.lengths((2, 1.5)))
    return pen.extruded(profile, axes, way)


def prism(pen, axes=(), way=(0, 0, 1)):
    return pen.extruded(pen.ring(L_SHAPE), axes, way)


def hollow(pen):
    rings = pen.ring(rectangle(0, 0, 2, 1.5)), [pen.ring(rectangle(0.25, 0.25, 1, 0.75))]
    return pen.extruded(pen.ArbitraryProfileDefWithVoids("AREA", None, *rings))


def cylinder(pen):
    return pen.extruded(pen.CircleProfileDef("AREA", None, pen.in_plan((1, 0.5)), 0.5 * pen.scale))


def rolled(pen):
    return pen.extruded(pen.IShapeProfileDef("AREA", None, pen.in_plan(), *pen.lengths((0.6, 0.9, 0.1, 0.1))))


def rounded(pen):
    points = pen.CartesianPointList2D([pen.lengths(at) for at in ((0, 0), (2, 0), (2, 1), (1, 1.5), (0, 1))])
    parts = [pen.LineIndex((1, 2, 3)), pen.ArcIndex((3, 4, 5)), pen.LineIndex((5, 1))]
    return pen.extruded(pen.IndexedPolyCurve(points, parts))


def indexed(pen, parts=((3, 4, 5), (5, 6), (6, 1, 2, 3))):
    points = pen.CartesianPointList2D([pen.lengths(corner) for corner in [*L_SHAPE, L_SHAPE[0]]])
    return pen.extruded(pen.IndexedPolyCurve(points, parts and [pen.LineIndex(part) for part in parts]))


def polyline(pen, start, end):
    return pen.Polyline([pen.point(start), pen.point(end)])


def trimmed(pen, start, end, agrees=True, by="CARTESIAN"):
    """Its line starts before it, has a vector of half of its length, and runs against it unless it `agrees`."""
    run = [(b - a) * (1 if agrees else -1) for a, b in zip(start, end, strict=True)]
    origin = [a - step for a, step in zip(start, run, strict=True)]
    line = pen.Line(pen.point(origin), pen.Vector(pen.way(run), sum(map(abs, run)) / 2 * pen.scale))
    ends = map(pen.point, (start, end)) if by == "CARTESIAN" else map(pen.ParameterValue, (2.0, 4.0 * agrees))
    return pen.TrimmedCurve(line, *([own] for own in ends), agrees, by)


def composite(pen, side=polyline, flagged=True, **options):
    """Every other side is drawn backwards, and says so if it is `flagged`."""
    sides = enumerate(pairwise([*L_SHAPE, L_SHAPE[0]]))
    curves = [(not (i % 2 and flagged), side(pen, *ends[:: (-1) ** i], **options)) for i, ends in sides]
    return pen.extruded(pen.CompositeCurve([pen.CompositeCurveSegment("CONTINUOUS", *own) for own in curves], False))


def faces(pen, backwards=(), outer="FaceOuterBound"):
    """Holes are listed first. The faces numbered in `backwards` are drawn so, and say so."""
    points, found = [pen.point(corner) for corner in PIERCED_CORNERS], []
    for number, loops in enumerate(PIERCED):
        step = -1 if number in backwards else 1
        outline, *holes = (pen.PolyLoop([points[i - 1] for i in loop[::step]]) for loop in loops)
        found.append(
            pen.Face([*(pen.FaceBound(own, step > 0) for own in holes), getattr(pen, outer)(outline, step > 0)])
        )
    return found


def brep(pen, **options):
    return pen.FacetedBrep(pen.ClosedShell(faces(pen, **options)))


def surfaces(pen):
    return pen.FaceBasedSurfaceModel([pen.ConnectedFaceSet(faces(pen))])


def advanced_shell(pen, backwards=(), told=True):
    """The faces numbered in `backwards` are drawn so, and say so if `told`."""
    vertices, edges, found = [pen.VertexPoint(pen.point(corner)) for corner in CORNERS], {}, []
    for number, face in enumerate(FACES):
        ring, step = [], -1 if number in backwards else 1
        for ends in pairwise([*face, face[0]][::step]):
            a, b = key = tuple(sorted(i - 1 for i in ends))
            if key not in edges:
                edges[key] = pen.EdgeCurve(vertices[a], vertices[b], polyline(pen, CORNERS[a], CORNERS[b]), True)
            ring.append(pen.OrientedEdge(None, None, edges[key], ends[0] < ends[1]))
        first, second, _, last = (CORNERS[i - 1] for i in face)
        u, v = ([b - a for a, b in zip(first, own, strict=True)] for own in (second, last))
        plane = pen.Plane(pen.axes(first, [u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(3)], u))
        found.append(pen.AdvancedFace([pen.FaceOuterBound(pen.EdgeLoop(ring), step > 0 or not told)], plane, True))
    return pen.ClosedShell(found)


def advanced(pen, **options):
    return pen.AdvancedBrep(advanced_shell(pen, **options))


def advanced_drum(pen):
    """Two flat discs and a curved side."""
    vertices = [pen.VertexPoint(pen.point((1, 0, z))) for z in (0, 1)]
    rims = [pen.EdgeCurve(v, v, pen.Circle(pen.axes((0, 0, z)), pen.scale), True) for z, v in enumerate(vertices)]
    seam = pen.EdgeCurve(*vertices, polyline(pen, (1, 0, 0), (1, 0, 1)), True)
    sides = (
        (pen.Plane(pen.axes(z=(0, 0, -1), x=(1, 0, 0))), [(rims[0], False)]),
        (pen.Plane(pen.axes((0, 0, 1))), [(rims[1], True)]),
        (
            pen.CylindricalSurface(pen.axes(), pen.scale),
            [(rims[0], True), (seam, True), (rims[1], False), (seam, False)],
        ),
    )
    loops = ((surface, pen.EdgeLoop([pen.OrientedEdge(None, None, *own) for own in ring])) for surface, ring in sides)
    found = [pen.AdvancedFace([pen.FaceOuterBound(loop, True)], surface, True) for surface, loop in loops]
    return pen.AdvancedBrep(pen.ClosedShell(found))


def polygons(pen):
    sides = [
        pen.IndexedPolygonalFaceWithVoids(a, rest) if rest else pen.IndexedPolygonalFace(a) for a, *rest in PIERCED
    ]
    return pen.PolygonalFaceSet(pen.CartesianPointList3D(list(map(pen.lengths, PIERCED_CORNERS))), None, sides)


def triangles(pen, step=1, renumbered=False):
    item = pen.TriangulatedFaceSet(pen.CartesianPointList3D(list(map(pen.lengths, CORNERS[renumbered:] + CORNERS[:1]))))
    item.CoordIndex = [corners[::step] for a, b, c, d in FACES for corners in ((a, b, c), (a, c, d))]
    item.PnIndex = [8, *range(1, 8)] if renumbered else None
    return item


def mapped(pen, inner=prism, x=None, y=None, z=None, scales=(1.5,), origin=()):
    given = pen.way(x), pen.way(y), pen.point((0.25, 0.5, 0)), scales[0], pen.way(z), *scales[1:]
    operator = getattr(pen, "CartesianTransformationOperator3D" + "nonUniform" * (len(scales) > 1))(*given)
    return pen.MappedItem(pen.RepresentationMap(pen.axes(*origin), pen.body(inner(pen))), operator)


def clipped(pen, agrees=False, bounded=False):
    plane = pen.Plane(pen.axes((1, 0, 0.5), (0.3, 0.1, 1), (1, 0, 0)))
    bounds = pen.axes((0.25, 0, 0), (0, 0, 1), (1, 0.2, 0)), pen.ring(rectangle(0, -1, 1, 1))
    cutter = pen.PolygonalBoundedHalfSpace(plane, agrees, *bounds) if bounded else pen.HalfSpaceSolid(plane, agrees)
    return pen.BooleanClippingResult("DIFFERENCE", block(pen), cutter)


def combined(pen, operator="DIFFERENCE"):
    return pen.BooleanResult(operator, block(pen), prism(pen, SLANTED))
