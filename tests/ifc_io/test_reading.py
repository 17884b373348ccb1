import math
import re

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import pytest
from pytest import approx

import portance
from samples.drawing import band, rectangle
from tests.buildings import TABLES, beam, column, found, frame, member, members, slab, wall

CORNERS = [(x, y, z) for z in (0.0, 1.0) for x, y in rectangle(10.0, 0.0, 12.0, 1.5)]
FACES = [(4, 3, 2, 1), (5, 6, 7, 8), (1, 2, 6, 5), (2, 3, 7, 6), (3, 4, 8, 7), (4, 1, 5, 8)]


def _element(study, entity):
    return next(row for row in study.results["elements"] if row["guid"] == entity.GlobalId)


def _brep(f, _):
    loops = [f.createIfcPolyLoop([f.createIfcCartesianPoint(CORNERS[i - 1]) for i in face]) for face in FACES]
    return f.createIfcFacetedBrep(
        f.createIfcClosedShell([f.createIfcFace([f.createIfcFaceOuterBound(loop, True)]) for loop in loops])
    )


def _polygons(f, _):
    faces = [f.createIfcIndexedPolygonalFace(face) for face in FACES]
    return f.createIfcPolygonalFaceSet(f.createIfcCartesianPointList3D(CORNERS), None, faces)


def _triangles(f, _):
    triangles = [corners for a, b, c, d in FACES for corners in ((a, b, c), (a, c, d))]
    return f.createIfcTriangulatedFaceSet(f.createIfcCartesianPointList3D(CORNERS), None, None, triangles)


def _mapped(f, body):
    source = f.createIfcShapeRepresentation(body.ContextOfItems, "Body", "SweptSolid", body.Items)
    zero = f.createIfcCartesianPoint((0.0, 0.0, 0.0))
    operator = f.createIfcCartesianTransformationOperator3D(None, None, zero, 1.5)
    return f.createIfcMappedItem(f.createIfcRepresentationMap(f.createIfcAxis2Placement3D(zero), source), operator)


def _clipped(f, body):
    axes = f.createIfcAxis2Placement3D(
        f.createIfcCartesianPoint((11.0, 0.0, 0.5)), f.createIfcDirection((0.3, 0.1, 1.0))
    )
    return f.createIfcBooleanClippingResult(
        "DIFFERENCE", body.Items[0], f.createIfcHalfSpaceSolid(f.createIfcPlane(axes), False)
    )


def _rolled(f, body):
    body.Items[0].SweptArea = f.createIfcIShapeProfileDef("AREA", None, None, 0.6, 0.9, 0.1, 0.1)
    return body.Items[0]


@pytest.mark.parametrize("spelling", [_brep, _polygons, _triangles, _mapped, _clipped, _rolled])
def test_each_kind_of_body_has_the_volume_that_ifcopenshell_finds(study_of, spelling):
    drawing = frame()
    block = drawing.prism("IfcFooting", "Block", rectangle(10, 0, 12, 1.5), 0, 1)
    body = block.Representation.Representations[0]
    body.Items = [spelling(drawing.file, body)]
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), block)
    assert _element(study_of(drawing), block)["volume_m3"] == approx(
        ifcopenshell.util.shape.get_volume(shape.geometry), rel=1e-3
    )


@pytest.mark.parametrize(
    ("kind", "name", "outline", "bottom", "top", "role"),
    [
        ("IfcBuildingElementProxy", "Poteau P3", rectangle(9, 0, 9.3, 0.3), 0, 3, "column"),
        ("IfcBuildingElementProxy", "Objet 12", rectangle(9, 0, 9.2, 4), 0, 3, "wall"),
        ("IfcBuildingElementProxy", "Floor lamp", rectangle(2, 2, 2.3, 2.3), 3, 3.6, "load"),
        ("IfcSlab", "Semelle S1", rectangle(9, 0, 10.5, 1.5), -0.4, 0, "footing"),
        ("IfcSlab", "Carrelage", rectangle(0, 0, 6, 4), 3, 3.02, "load"),
        ("IfcBeam", "Panel", rectangle(9, 0, 9.2, 5), 0, 3, "wall"),
        ("IfcBeam", "Insert", rectangle(2, 0, 2.1, 0.04), 2.6, 2.62, "ignored"),
    ],
)
def test_roles_come_from_name_and_shape(study_of, kind, name, outline, bottom, top, role):
    drawing = frame()
    entity = drawing.prism(kind, name, outline, bottom, top)
    row = _element(study_of(drawing), entity)
    assert row["role"] == role
    assert row["reason"] or role not in ("ignored", "load")


def test_a_duplicate_is_counted_once(study_of):
    drawing = frame()
    beam(drawing, (0, 0), (6, 0), 3)
    study = study_of(drawing)
    assert len(found(study, "duplicate")[0]["guids"]) == 1
    assert study.members.query("kind == 'beam'").concrete_m3.sum() == approx(2 * (5.7 + 3.7) * 0.15, rel=1e-3)


def test_a_casing_that_walls_have_cut_into_is_not_a_second_column(study_of):
    drawing = frame(storeys=2)
    casing = column(drawing, (0, 0), 0, 6, 0.32, "Casing", material=None, bearing=False)
    drawing.opening(casing, rectangle(0.02, -1, 1, 1), -1, 7)
    study = study_of(drawing)
    assert _element(study, casing)["role"] == "load"
    assert len(members(study, "column")) == 8


def test_a_small_gap_is_bridged_and_reported(study_of):
    drawing = frame(slabs=False)
    slab(drawing, (0, 0, 6, 4), 3.24)
    study = study_of(drawing)
    assert found(study, "gap_bridged")
    assert study.results["balance"]["Q"]["to_ground_kN"] == approx(60)


def test_layers_are_weighed_apart_and_only_the_core_is_concrete(study_of):
    drawing, layers = frame(), (("Marbre vert", 0.05), ("Béton", 0.15))
    wall(drawing, (9, 0), (9, 4), 0, 3, material=layers, bearing=True)
    marble = {"words": ["marbre vert"], "family": "finish", "unit_weight_kN_m3": 20}
    row = member(study_of(drawing, materials={"green": marble}), "Wall")
    assert (row["concrete_m3"], row["G_kN"]) == approx((12 * 0.15, 12 * (0.15 * 25 + 0.05 * 20)))


def test_rooms_set_the_imposed_load(study_of):
    drawing = frame(xs=(0, 4, 8), storeys=2)
    drawing.room("Chambre 12", rectangle(0, 0, 4, 4), 3, 5.8)
    drawing.room("Shop", rectangle(4, 0, 8, 4), 3, 5.8)
    assert [row["Q_kN"] / 16 for row in members(study_of(drawing, loads={}), "slab")] == approx([1.5, 5, 1, 1])


def test_storeys_come_from_the_floors_when_the_model_has_none(tmp_path):
    model = ifcopenshell.open(frame(storeys=2).save(tmp_path / "a.ifc"))
    for entity in (*model.by_type("IfcRelContainedInSpatialStructure"), *model.by_type("IfcBuildingStorey")):
        model.remove(entity)
    model.write(tmp_path / "b.ifc")
    assert [storey["level_m"] for storey in portance.run(tmp_path / "b.ifc").results["storeys"]] == [0, 3, 6]


def test_one_unreadable_body_is_a_finding(tmp_path):
    drawing = frame()
    broken = drawing.prism("IfcWall", "Broken", band((9, 0), (9, 4), 0.2), 0, 3)
    curve = broken.Representation.Representations[0].Items[0].SweptArea.OuterCurve.id()
    path = drawing.save(tmp_path / "a.ifc")
    path.write_text(re.sub(rf"#{curve}=.*\n", "", path.read_text()))
    study = portance.run(path, portance.Settings(**TABLES))
    assert found(study, "unreadable_body")[0]["guids"] == [broken.GlobalId]
    assert study.results["balance"]["Q"]["to_ground_kN"] == approx(60)


def test_overrides_select_by_storey_selector_and_guid(study_of):
    drawing = frame(storeys=2)
    extra = slab(drawing, (10, 0, 12, 2), 3, name="Loose")
    overrides = [
        {"storey": "level 1", "select": "IfcSlab", "imposed_kN_m2": 7},
        {"guid": extra.GlobalId, "role": "ignored"},
        {"name": "No such*", "bearing": True},
    ]
    study = study_of(drawing, override=overrides)
    assert [row["Q_kN"] for row in members(study, "slab")] == approx([168, 60])
    assert "Override 3" in found(study, "override_unused")[0]["message"]
    assert math.isclose(study.results["balance"]["G"]["stranded_kN"], 0)


def test_an_override_that_changes_nothing_is_reported(study_of):
    study = study_of(frame(), override=[{"name": "Beam*", "imposed_kN_m2": 10}])
    assert "imposed_kN_m2" in found(study, "override_idle")[0]["message"]


def test_a_placement_that_refers_to_itself_is_a_finding(study_of):
    drawing = frame()
    lost = wall(drawing, (9, 0), (9, 4), 0, 3)
    lost.ObjectPlacement.PlacementRelTo = lost.ObjectPlacement
    assert found(study_of(drawing), "unreadable_body")[0]["guids"] == [lost.GlobalId]


def test_a_nameless_block_under_a_column_is_its_pad(study_of):
    drawing = frame()
    block = drawing.prism("IfcBuildingElementProxy", "Object 7", rectangle(-0.9, -0.9, 0.9, 0.9), -0.7, 0)
    study = study_of(drawing)
    assert _element(study, block)["role"] == "footing"
    assert sum(row["proposed"] for row in members(study)) == 3


def test_stored_water_is_a_warning(study_of):
    drawing = frame()
    tank = drawing.prism("IfcTank", "T1", rectangle(1, 1, 3, 3), 3, 5, None)
    drawing.room("Bâche à eau", rectangle(4, 1, 5, 2), 3, 5)
    (finding,) = found(study_of(drawing), "stored_water")
    assert tank.GlobalId in finding["guids"] and len(finding["guids"]) == 2


@pytest.mark.parametrize(("layer", "like"), [("Porteur", "Agglo"), ("Brique", "Brique")])
def test_a_layer_that_is_only_called_bearing_is_of_the_masonry_that_the_wall_names(study_of, layer, like):
    drawing = frame()
    wall(drawing, (9, 0), (9, 4), 0, 3, name="Mur agglo", material=((layer, 0.2),))
    wall(drawing, (12, 0), (12, 4), 0, 3, name="Plain", material=like)
    study = study_of(drawing)
    assert member(study, "Mur agglo")["G_kN"] == approx(member(study, "Plain")["G_kN"])


def test_a_short_steel_post_under_a_beam_is_a_member(study_of):
    drawing = frame(slabs=False)
    for y in (0, 4):
        column(drawing, (3, y), 3, 3.4, 0.08, "Stub", material="Steel")
    beam(drawing, (3, 0), (3, 4), 3.8, 0.2, 0.4, "Raised")
    study = study_of(drawing)
    assert [row["G_kN"] for row in members(study, name="Stub")] == approx([4 + 0.08**2 * 0.4 * 78.5] * 2, rel=0.02)
