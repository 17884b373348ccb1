"""What is read directly is where IfcOpenShell's kernel puts it, and as large."""

from functools import partial

import ifcopenshell.geom
import numpy as np
import pytest
from manifold3d import Manifold
from pytest import approx

from design.model.solid import Solid
from ifc_io.bodies import Bodies
from ifc_io.shapes import mesh
from samples.drawing import rectangle
from tests.buildings import sketch
from tests.ifc_io import spellings as s

MIRRORED = {"x": (-1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}
DIRECT = {
    "block": s.block,
    "block, on its side": partial(s.block, axes=((1, 2, 3), (0, -1, 0), (0, 0, 1))),
    "block, turned in its profile": partial(s.block, x=(3, 4)),
    "block, downwards": partial(s.block, way=(0, 0, -2)),
    "block, leaning": partial(s.block, way=(0.3, 0, 1)),
    "block, slanted, turned and leaning": partial(s.block, axes=s.SLANTED, way=(0.3, -0.5, -1), x=(-3, 4)),
    "block, along y with no reference": partial(s.block, axes=((0, 0, 0), (0, 1, 0))),
    "block, with a reference and no axis": partial(s.block, axes=((0, 0, 0), None, (0, 1, 0))),
    "prism, slanted and leaning down": partial(s.prism, axes=s.SLANTED, way=(0.3, -0.5, -1)),
    "hollow": s.hollow,
    "cylinder": s.cylinder,
    "indexed": s.indexed,
    "indexed, in order": partial(s.indexed, parts=None),
    "composite": s.composite,
    "composite, with no sense flags": partial(s.composite, flagged=False),
    **{
        f"trimmed, {by}, {agrees}": partial(s.composite, side=s.trimmed, by=by, agrees=agrees)
        for by in ("CARTESIAN", "PARAMETER")
        for agrees in (True, False)
    },
    "brep": s.brep,
    "brep, with faces drawn backwards": partial(s.brep, backwards=(0, 3, 7)),
    "advanced": s.advanced,
    "advanced, with faces drawn backwards": partial(s.advanced, backwards=(0, 3)),
    "advanced, mirrored": partial(s.mapped, inner=s.advanced, **MIRRORED),
    "surfaces": s.surfaces,
    "polygons": s.polygons,
    "triangles": s.triangles,
    "triangles, inside out": partial(s.triangles, step=-1),
    "triangles, renumbered": partial(s.triangles, renumbered=True),
    "mapped": s.mapped,
    "mapped, mirrored": partial(s.mapped, **MIRRORED),
    "mapped, upside down": partial(s.mapped, x=(1, 0, 0), y=(0, 1, 0), z=(0, 0, -1)),
    "mapped, by x alone": partial(s.mapped, x=(-0.6, 0.8, 0)),
    "mapped, by y alone": partial(s.mapped, y=(0, -1, 0)),
    "mapped, by z alone": partial(s.mapped, z=(0, 0, -1)),
    "mapped, stretched, from an origin": partial(
        s.mapped, x=(0, 1, 0), y=(-1, 0, 0), scales=(1.5, 0.5, 2.0), origin=s.SLANTED
    ),
    "mapped twice": partial(s.mapped, inner=partial(s.mapped, **MIRRORED), origin=s.SLANTED),
    "mapped brep, mirrored": partial(s.mapped, inner=s.brep, **MIRRORED),
    "mapped clipping, mirrored and stretched": partial(s.mapped, inner=s.clipped, scales=(1.5, 0.5, 2.0), **MIRRORED),
    **{
        f"clipped, {agrees}, {bounded}": partial(s.clipped, agrees=agrees, bounded=bounded)
        for agrees in (True, False)
        for bounded in (True, False)
    },
    "difference": s.combined,
}
BY_THE_KERNEL = {
    "rolled": s.rolled,
    "rolled, mirrored": partial(s.mapped, inner=s.rolled, **MIRRORED),
    "rounded": s.rounded,
    "advanced, curved": s.advanced_drum,
    "advanced surfaces": lambda pen: pen.ShellBasedSurfaceModel([s.advanced_shell(pen)]),
    "union": partial(s.combined, operator="UNION"),
}


def drawn(spelling, axes=(), **options):
    drawing = sketch(**options)
    product, pen = drawing.prism("IfcFooting", "Block", rectangle(0, 0, 1, 1), 0, 1), s.Pen(drawing.file)
    pen.respell(product, spelling(pen), axes)
    return drawing, product, Bodies(1 / pen.scale)


def kernel_faces(product):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    return np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]


def measures(faces):
    """Volume, centroid and bounds."""
    volumes, corners = np.linalg.det(faces) / 6, faces.reshape(-1, 3)
    centroid = volumes @ faces.sum(axis=1) / 4 / volumes.sum()
    return [abs(volumes.sum()), *centroid, *corners.min(axis=0), *corners.max(axis=0)]


@pytest.mark.parametrize(("axes", "millimetres"), [((), False), (s.SLANTED, True)], ids=["square", "slanted in mm"])
@pytest.mark.parametrize("name", DIRECT | BY_THE_KERNEL)
def test_each_spelling_is_the_body_that_the_kernel_makes(monkeypatch, name, axes, millimetres):
    _drawing, product, bodies = drawn((DIRECT | BY_THE_KERNEL)[name], axes, millimetres=millimetres)
    if name in DIRECT:
        monkeypatch.setattr(bodies, "_by_kernel", lambda entity: pytest.fail(f"{entity} is not read directly"))
    solid = bodies.solid(product)
    assert solid.fill == 1 and solid.volume == approx(measures(solid.faces())[0])
    assert measures(solid.faces()) == approx(measures(kernel_faces(product)), abs=0.004)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4X3"])
@pytest.mark.parametrize(
    "name", ["block", "trimmed, PARAMETER, False", "brep", "mapped, mirrored", "clipped, True, True"]
)
def test_other_schemas_spell_it_alike(name, schema):
    _drawing, product, bodies = drawn(DIRECT[name], schema=schema)
    assert measures(bodies.solid(product).faces()) == approx(measures(kernel_faces(product)), abs=0.004)


@pytest.mark.parametrize("axis", [(1, 0, 0), (-1, 0, 0)])
def test_an_axis_along_x_with_no_reference_takes_y_for_it(axis):
    """As IfcFirstProjAxis has it. The kernel does not."""
    _drawing, product, bodies = drawn(partial(s.block, axes=((0, 0, 0), axis)))
    _other, stated, _ = drawn(partial(s.block, axes=((0, 0, 0), axis, (0, 1, 0))))
    assert measures(bodies.solid(product).faces()) == approx(measures(kernel_faces(stated)), abs=0.004)


def test_an_outline_is_told_from_its_holes_when_no_bound_is_called_outer():
    _drawing, product, bodies = drawn(partial(s.brep, outer="FaceBound"))
    assert bodies.solid(product).volume == approx(2 * 1.5 - 0.75 * 0.5)


def test_an_advanced_brep_whose_faces_disagree_is_the_body_that_it_would_be_if_they_agreed():
    _drawing, product, bodies = drawn(partial(s.advanced, backwards=(0, 3), told=False))
    _other, sound, _ = drawn(s.advanced)
    solid = bodies.solid(product)
    assert solid.fill == 1 and measures(solid.faces()) == approx(measures(kernel_faces(sound)), abs=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_triangles_that_face_the_wrong_way_are_turned_round(seed):
    """An L of 3 m³ whose hull holds 3.5 m³, with corners that are shared or given anew by each triangle."""
    random, surface = np.random.default_rng(seed), (Manifold.cube((2, 2, 1)) - Manifold.cube((1, 1, 1))).to_mesh64()
    points, triangles = np.array(surface.vert_properties) + random.normal(0, 50, 3), np.array(surface.tri_verts, int)
    if seed % 2:
        points, triangles = points[triangles].reshape(-1, 3), np.arange(triangles.size).reshape(-1, 3)
    wrong = random.random(len(triangles)) < random.uniform(0.1, 0.9)
    shape = mesh(points, np.where(wrong[:, None], triangles[:, ::-1], triangles))
    assert (shape.fill, shape.body.volume()) == approx((1, 3))


def test_a_cavity_stays_one_when_a_face_of_it_is_turned_round():
    surface = (Manifold.cube((3, 3, 3)) - Manifold.cube((1, 1, 1)).translate((1, 1, 1))).to_mesh64()
    points, triangles = np.array(surface.vert_properties), np.array(surface.tri_verts, int)
    inner = np.flatnonzero((points[triangles] % 3 != 0).all(axis=(1, 2)))[:2]
    triangles[inner] = triangles[inner, ::-1]
    assert mesh(points, triangles).body.volume() == approx(26)


def test_an_opening_is_cut_as_the_kernel_cuts_it():
    drawing, product, bodies = drawn(DIRECT["mapped, mirrored"], s.SLANTED)
    drawing.opening(product, rectangle(-0.5, -3, 0.5, 3), 0.2, 0.9)
    solid = bodies.solid(product, [product.HasOpenings[0].RelatedOpeningElement])
    assert solid.volume < 0.95 * bodies.solid(product).volume
    assert measures(solid.faces()) == approx(measures(kernel_faces(product)), abs=0.004)


@pytest.mark.parametrize(
    ("spelling", "length"),
    [
        (s.brep, 4 * (2 + 1.5 + 1) + 4 * (0.75 + 0.5 + 1)),
        (partial(s.brep, backwards=(0, 3, 7)), 27),
        (s.advanced, 18),
        (partial(s.mapped, inner=s.advanced, **MIRRORED), 1.5 * 18),
    ],
)
def test_each_drawn_edge_is_found_once_at_the_corners_of_the_kernel(spelling, length):
    _drawing, product, bodies = drawn(spelling, s.SLANTED, millimetres=True)
    edges, corners = bodies.edges(product), kernel_faces(product).reshape(-1, 3)
    assert np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1).sum() == approx(length)
    assert np.linalg.norm(edges.reshape(-1, 1, 3) - corners, axis=2).min(axis=1).max() < 1e-6


def test_a_hairline_crack_does_not_part_a_footprint():
    strips = Manifold.cube((6, 0.02, 3)) + Manifold.cube((6, 0.18, 3)).translate((0, 0.02005, 0))
    footprint = Solid(strips).footprint
    assert footprint.geom_type == "Polygon" and footprint.area == approx(1.2, rel=0.001)
