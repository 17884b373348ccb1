"""The designed IFC, as IfcOpenShell sees it and as Portance reads it back."""

import math
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

import ifcopenshell
import numpy as np
import pytest
from ifcopenshell.util.element import get_container, get_material, get_pset, get_psets
from ifcopenshell.util.unit import calculate_unit_scale

import portance
from design.model.errors import InputError
from ifc_io.writing.export import files
from outputs.language.names import words_for
from samples.drawing import i_section, rectangle
from samples.parts import dog_leg_stair, infill
from tests.buildings import QUAKE, TABLES, WIND, column, frame, sketch, slab, wall
from tests.ifc_io.designed import axes_of, bars_in, errors_in, faces_of, has_body, share_outside, volume_of
from tests.meshes import lengths_of

HOSTILE = "x');#9=IFCWALL('\\X2\\ <b>=1+1 башня 🏗\n/* ENDSEC;"
FORMS = {
    "IFC2X3": {"schema": "IFC2X3"},
    "IFC4 in mm": {"millimetres": True, "turn": 0.5, "origin": (500_000, 4_000_000)},
    "IFC4X3": {"schema": "IFC4X3"},
}


class Export(NamedTuple):
    study: portance.Study
    source: Path
    path: Path
    model: ifcopenshell.file


def exported(source, option=None, **tables):
    study = portance.run(source, portance.Settings(**TABLES | tables), option=option)
    ((name, content),) = files(study._outcome, study._in_english, words_for(study._outcome), source).items()
    (path := source.with_name(name)).write_bytes(content)
    return Export(study, source, path, ifcopenshell.open(path))


def weak(**options):
    """Columns of 15, beams of 30 by 30 and a slab of 10 are all too small for bays of 6.5 by 5 and 2.5 by 5."""
    drawing = frame((0, 6.5, 9), (0, 5), slabs=False, depth=0.3, side=0.15, **options)
    slab(drawing, (-0.15, -0.15, 9.15, 5.15), 3, 0.1, name=HOSTILE)
    infill(drawing, (0.3, 0), (6.2, 0), 3, 5.6, (("Brick", 0.15),), outer=True)
    drawing.storey(HOSTILE, 6)
    return drawing


@pytest.fixture(scope="module")
def export_of(tmp_path_factory):
    return cache(lambda form: exported(weak(**FORMS[form]).save(tmp_path_factory.mktemp("ifc") / "model.ifc")))


@pytest.fixture(params=FORMS)
def export(request, export_of):
    return export_of(request.param)


def total(study, key):
    return sum(row[key] for row in study.results["members"])


def assert_reads_back(export, rel=0.02):
    first = export.study
    again = portance.run(export.path, first._outcome.settings)
    for key in ("concrete_m3", "rebar_kg", "steel_kg"):
        assert total(again, key) == pytest.approx(total(first, key), rel=rel), key
    assert again.results["estimate"]["net"] == pytest.approx(first.results["estimate"]["net"], rel=rel)
    assert again.ok == first.ok
    return again


def sizes(study):
    rows = study.results["members"]
    return Counter((row["kind"], row["size_cm"], row["status"]) for row in rows if row["kind"] != "footing")


def test_the_users_file_is_left_alone_and_its_identities_are_kept(command, bay):
    before = bay.read_bytes()
    assert command("run", bay, "--export", "ifc,bcf", "--out", bay.parent)[0] == 0
    assert bay.read_bytes() == before
    drawn, designed = (ifcopenshell.open(own) for own in (bay, bay.with_name("bay-designed.ifc")))
    for entity in drawn.by_type("IfcRoot"):
        kept = designed.by_guid(entity.GlobalId)
        assert (entity.is_a(), entity.Name) == (kept.is_a(), kept.Name)


def test_it_adds_no_error_and_repeats_no_identity(export):
    assert export.model.schema_identifier == ifcopenshell.open(export.source).schema_identifier
    assert errors_in(export.path) - errors_in(export.source) == {}
    guids = [entity.GlobalId for entity in export.model.by_type("IfcRoot")]
    assert len(set(guids)) == len(guids)
    assert {own.GlobalId for own in ifcopenshell.open(export.source).by_type("IfcProduct")} <= set(guids)


def test_it_keeps_the_rules_of_the_schema(export_of):
    assert errors_in(export_of("IFC4 in mm").path, rules=True) == {}


def test_elements_have_their_status_loads_and_quantities(export):
    rows, seen, amounts = {row["id"]: row for row in export.study.results["members"]}, set(), Counter()
    for element in export.model.by_type("IfcElement"):
        if design := (sets := get_psets(element)).get("Portance_Design"):
            row = rows[design["Member"]]
            assert (design["Status"], design.get("Utilisation")) == (row["status"], row["utilisation"])
            assert sets["Portance_Loads"]["G_kN"] == pytest.approx(row["G_kN"], abs=0.01)
            seen |= set(design["Members"].split(", "))
            amounts.update(sets["Portance_Quantities"])
    assert seen == set(rows)
    assert amounts["ConcreteVolume"] == pytest.approx(total(export.study, "concrete_m3"), rel=1e-4)
    assert amounts["ReinforcementWeight"] == pytest.approx(total(export.study, "rebar_kg"), rel=1e-4)


def test_resized_and_proposed_members_have_their_designed_bodies(export):
    members = export.study._outcome.path.members
    for post in export.model.by_type("IfcColumn"):
        design = get_pset(post, "Portance_Design")
        a, b = (int(side) / 100 for side in design["Size_cm"].split(" × "))
        assert volume_of(post) == pytest.approx(a * b * 3)
        assert design["Resized"] == ((a, b) != (0.15, 0.15))
    assert any(get_pset(own, "Portance_Design", "DrawnSize_cm") for own in export.model.by_type("IfcColumn"))
    floors = {round(np.ptp(faces_of(own)[..., 2]), 3): volume_of(own) for own in export.model.by_type("IfcSlab")}
    assert set(floors) == {m.thickness for m in members.values() if m.kind == "slab"} and len(floors) == 2
    assert sum(volume / depth for depth, volume in floors.items()) == pytest.approx(9.3 * 5.3, rel=1e-3)
    pads = export.model.by_type("IfcFooting")
    assert len(pads) == 6
    for pad in pads:
        design = get_pset(pad, "Portance_Design")
        assert design["Proposed"] and get_container(pad).Name == "Ground"
        assert get_material(pad).Name == "Reinforced concrete"
        assert volume_of(pad) == pytest.approx(members[design["Member"]].volume_m3, rel=1e-3)


def test_bars_weigh_what_the_schedule_says(export):
    unit, rows = calculate_unit_scale(export.model), {own.Tag: own for own in export.model.by_type("IfcReinforcingBar")}
    assert list(rows) == [row["mark"] for row in export.study.results["bars"]]
    for listed in export.study.results["bars"]:
        row = rows[listed["mark"]]
        items = bars_in(row)
        assert len(items) == listed["count"]
        (axis,), (disk,) = axes_of(row, items[-1:], unit), items[-1].MappingSource.MappedRepresentation.Items
        weight = len(items) * lengths_of(axis[None])[0] * math.pi * (disk.Radius * unit) ** 2 * 7850
        assert [weight, get_pset(row, "Portance_Quantities", "Weight")] == pytest.approx([listed["mass_kg"]] * 2, 2e-3)
        assert (row.NominalDiameter * unit, row.BarLength * unit) == pytest.approx(
            (listed["diameter_mm"] / 1000, listed["length_m"])
        )
        (link,) = (own for own in row.HasAssignments if own.is_a("IfcRelAssignsToProduct"))
        assert listed["member"] in get_pset(link.RelatingProduct, "Portance_Design", "Members")


def test_bars_lie_in_their_concrete(export):
    assert share_outside(export.model, each=2) < 0.002


@pytest.mark.parametrize("form", list(FORMS)[:2])
def test_a_viewer_can_mesh_the_bars(export_of, form):
    export = export_of(form)
    unit, rows = calculate_unit_scale(export.model), export.model.by_type("IfcReinforcingBar")
    for role in ("starters", "ties"):
        row = next(own for own in rows if own.Description == role)
        points, axes = faces_of(row).reshape(-1, 3), np.concatenate(axes_of(row, bars_in(row), unit))
        assert points.min(axis=0) == pytest.approx(axes.min(axis=0), abs=0.012)
        assert points.max(axis=0) == pytest.approx(axes.max(axis=0), abs=0.012)


def test_it_reads_back_to_the_same_result(export):
    again = assert_reads_back(export)
    assert sizes(again) == sizes(export.study) and export.study.results["changes"] and not again.results["changes"]


def test_a_name_stays_text(export):
    assert {own.Name for own in export.model.by_type("IfcSlab")} == {HOSTILE}
    assert len(export.model.by_type("IfcWall")) == 1


def test_the_cost_schedule_is_the_bill_and_leads_to_its_elements(export_of):
    study, _, _, model = export_of("IFC4 in mm")
    (schedule,), bill = model.by_type("IfcCostSchedule"), study.results["estimate"]
    net = schedule.Controls[0].RelatedObjects[0]
    items = [item for lot in net.IsNestedBy[0].RelatedObjects for item in lot.IsNestedBy[0].RelatedObjects]
    assert len(items) == len(bill["lines"]) and net.CostValues[0].AppliedValue[0] == bill["net"]
    amounts = (item.CostQuantities[0][3] * item.CostValues[0].AppliedValue[0] for item in items if item.CostValues)
    assert sum(amounts) == pytest.approx(bill["net"])
    linked = {item.Identification: item.Controls[0].RelatedObjects for item in items if item.Controls}
    assert set(linked["concrete.column"]) == set(model.by_type("IfcColumn"))
    steel = next(item for item in items if item.Identification == "rebar.column")
    weights = (get_pset(row, "Portance_Quantities", "Weight") for row in linked["rebar.column"])
    assert sum(weights) == pytest.approx(steel.CostQuantities[0].WeightValue, abs=0.06)


def test_an_old_schema_has_its_costs_too(export_of):
    study, _, _, model = export_of("IFC2X3")
    (link,) = model.by_type("IfcRelSchedulesCostItems")
    (value,) = (own.RelatingAppliedValue for own in link.RelatedObjects[0].HasAssociations)
    assert value.AppliedValue[0] == study.results["estimate"]["net"]


def test_a_second_export_replaces_the_first(export_of):
    export = export_of("IFC2X3")
    again = exported(export.path)
    for kind in ("IfcReinforcingBar", "IfcFooting", "IfcCostSchedule", "IfcSlab", "IfcElementQuantity"):
        assert len(again.model.by_type(kind)) == pytest.approx(len(export.model.by_type(kind)), rel=0.05), kind
    assert len(list(again.model)) < 1.05 * len(list(export.model))
    assert errors_in(again.path) - errors_in(export.source) == {}


def test_two_runs_give_the_same_bytes(export_of):
    first = export_of("IFC4X3")
    before = first.path.read_bytes()
    assert exported(first.source).path.read_bytes() == before


def test_a_failing_member_says_so_in_french_and_keeps_its_size(tmp_path):
    export = exported(weak().save(tmp_path / "model.ifc"), design={"sizing": "keep"}, project={"lang": "fr"})
    (floor,) = export.model.by_type("IfcSlab")
    design = get_pset(floor, "Portance_Design")
    assert (design["Status"], design["Verdict"], design["Resized"]) == ("fail", "Non vérifié", False)
    assert volume_of(floor) == pytest.approx(9.3 * 5.3 * 0.1)
    assert "ne sont pas vérifiés" in export.model.by_type("IfcCostSchedule")[0].Description


def test_a_thickened_wall_keeps_its_window(tmp_path):
    drawing = sketch()
    drawing.opening(wall(drawing, (0, 0), (4, 0), 0, 3, 0.06, bearing=True), rectangle(1, -1, 2, 1), 1, 2)
    export = exported(drawing.save(tmp_path / "model.ifc"))
    (thin,) = export.model.by_type("IfcWall")
    thickness = int(get_pset(thin, "Portance_Design", "Size_cm")) / 100
    assert thickness > 0.06 and volume_of(thin) == pytest.approx(11 * thickness, rel=1e-3)
    assert_reads_back(export)


def test_a_thickened_stair_holds_its_bars(tmp_path):
    drawing = frame((0, 5), (0, 3.2))
    slab(drawing, (-0.15, -0.15, 9.4, 3.35), 0.0)
    for y in (0, 3.2):
        column(drawing, (9.2, y), 0, 1.5)
    dog_leg_stair(drawing, (5, 0, 9.2, 3.2), 0, 3, 9, 0.3, 0.12)
    export = exported(drawing.save(tmp_path / "model.ifc"))
    assert get_pset(export.model.by_type("IfcStairFlight")[0], "Portance_Design", "Resized")
    assert share_outside(export.model, [r for r in export.model.by_type("IfcReinforcingBar") if r.Tag[0] == "E"]) < 0.01
    assert sizes(assert_reads_back(export)) == sizes(export.study)


def test_tie_beams_and_joist_floors_read_back(tmp_path):
    export = exported(frame().save(tmp_path / "model.ifc"), seismic=QUAKE, slabs={"system": "hollow_block"})
    assert len(export.model.by_type("IfcBeam")) == 8
    assert sizes(assert_reads_back(export, 0.005)) == sizes(export.study)


def test_the_composite_option_is_written_in_steel(tmp_path):
    export = exported(frame().save(tmp_path / "model.ifc"), "composite", wind=WIND)
    members = export.study._outcome.path.members
    assert errors_in(export.path) == {}
    beams = [own for own in export.model.by_type("IfcBeam") if has_body(own)]
    assert len(beams) == sum(member.kind == "beam" for member in members.values())
    for beam in beams:
        member = members[get_pset(beam, "Portance_Design", "Member")]
        assert get_material(beam).Name.startswith("Steel S")
        assert volume_of(beam) == pytest.approx(member.steel.profile.area * member.length, rel=0.05)
    replaced = [own for own in export.model.by_type("IfcBeam") if not has_body(own)]
    assert [get_pset(own, "Portance_Design", "Status") for own in replaced] == ["replaced"] * 4
    assert sizes(assert_reads_back(export)) == sizes(export.study)


def test_a_steel_beam_that_grew_is_read_back_as_its_new_section(tmp_path):
    drawing = sketch()
    for x in (0, 9):
        column(drawing, (x, 0), 0, 3)
    drawing.bar("IfcBeam", "IPE 100", i_section(0.1, 0.055, 0.0041, 0.0057), (0, 0, 3.05), (9, 0, 3.05))
    infill(drawing, (0, 0), (9, 0), 3.1, 5.6, (("Brick", 0.15),), outer=True)
    export = exported(drawing.save(tmp_path / "model.ifc"))
    (girder,) = export.model.by_type("IfcBeam")
    assert (girder.Name, get_pset(girder, "Portance_Design", "Resized")) == ("IPE 100", True)
    assert sizes(assert_reads_back(export)) == sizes(export.study)


def test_the_container_option_is_written_as_boxes(tmp_path):
    export = exported(frame((0, 6.1), (0, 4.9)).save(tmp_path / "model.ifc"), "container")
    boxes = [row for row in export.study.results["members"] if row["kind"] == "container"]
    assert errors_in(export.path) == {}
    assert len(export.model.by_type("IfcBuildingElementProxy")) == len(boxes) > 0
    assert share_outside(export.model) < 0.005
    assert sizes(assert_reads_back(export)) == sizes(export.study)


def test_a_model_that_has_changed_since_the_run_is_refused(bay):
    study = portance.run(bay)
    weak().save(bay)
    with pytest.raises(InputError, match="has changed since it was read"):
        study.save(bay.parent, export="ifc")
