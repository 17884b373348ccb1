"""Damage that IfcOpenShell only logs, or crashes on."""

import re
from unittest.mock import Mock

import ifcopenshell
import pytest

from design.model.errors import InputError
from design.model.findings import FindingLog
from ifc_io import parsing
from ifc_io.bodies import UnreadableBodyError
from ifc_io.source import open_model
from samples.drawing import rectangle
from tests.buildings import found, frame
from tests.ifc_io import spellings
from tests.ifc_io.test_shapes import drawn
from tests.program import ROOT

LINES = (ROOT / "samples/office/office.ifc").read_text("utf-8").splitlines()
ENTITIES = sum(line.startswith("#") for line in LINES)


@pytest.fixture(params=["from a file", "from a string"])
def with_line(tmp_path, request, monkeypatch):
    if request.param == "from a string":  # as on Windows
        monkeypatch.setattr(parsing, "_from_a_file_in_memory", lambda content: None)

    def write(text):
        (path := tmp_path / "model.ifc").write_text("\n".join([*LINES[:999], text, *LINES[999:]]), "utf-8")
        return path

    return write


@pytest.mark.parametrize(
    "line",
    [
        "#99999=IFCCARTESIANPOINT((1.E999,0.,0.));",
        "#99999=IFCCARTESIANPOINT((1.#QNAN,0.,0.));",
        "#99999=IFCCARTESIANPOINT((1.,0.,0.);",
        "#99999=IFCMATERIAL('Concrete,$,$);",
        "#7=IFCCARTESIANPOINT((7.,7.,7.));",
    ],
)
def test_a_line_that_would_lose_others_is_named(with_line, line):
    with pytest.raises(InputError, match=r"damaged at or just before line 100[01],"):
        open_model(with_line(line))


def test_a_lone_backslash_is_read_as_itself(with_line):
    model = open_model(with_line(r"#99999=IFCMATERIAL('C:\dir\\b\X2\00E9\X0\ton',$,$);"))
    assert (len(list(model)), model.by_id(99999).Name) == (ENTITIES + 1, r"C:\dir\béton")


def test_a_class_that_the_schema_lacks_is_a_finding_and_a_comment_is_not_a_line(with_line):
    log = FindingLog()
    model = open_model(with_line("/* #99998=IFCWALL();\n#99997=IFCWALL(); */ #99999=IFCPYLON('x');"), log)
    assert len(list(model)) == ENTITIES
    assert [(found.code, re.findall("IFC[A-Z]+", found.problem)) for found in log.findings()] == [
        ("classes_unknown", ["IFCPYLON"])
    ]


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"(#\d+)=IFCBOOLEANRESULT\(.UNION.,#\d+", r"\1=IFCBOOLEANRESULT(.UNION.,\1"),
        (r"(IFCBOOLEANRESULT\(.UNION.),#\d+", r"\1,#1"),
        (r"ENDSEC;\s*END-", r"#999=IFCRELVOIDSELEMENT('x',$,$,$,#PRODUCT,#999);\g<0>"),
    ],
    ids=["circular", "wrong class", "no opening"],
)
def test_unsound_geometry_is_kept_from_the_kernel(monkeypatch, right, wrong):
    drawing, product, bodies = drawn(lambda pen: spellings.combined(pen, "UNION"))
    model = ifcopenshell.file.from_string(
        re.sub(right, wrong.replace("PRODUCT", str(product.id())), drawing.file.to_string())
    )
    monkeypatch.setattr(bodies, "_product", Mock(side_effect=NotImplementedError))
    with pytest.raises(UnreadableBodyError, match=r"#\d+ (refers to|is cut by)"):
        bodies.solid(model.by_id(product.id()))


@pytest.mark.parametrize("kind", ["IfcSlab", "IfcAxis2Placement3D", "IfcCartesianPoint", "IfcPolyline"])
def test_a_roof_that_lacks_a_line_is_an_error_and_not_a_lighter_building(command, tmp_path, kind):
    model = ifcopenshell.file.from_string("\n".join(LINES))
    roof = model.by_type("IfcSlab")[-1]
    lost = [own for own in (roof, *model.traverse(roof.Representation)) if own.is_a(kind)][-1]
    (tmp_path / "a.ifc").write_text("\n".join(line for line in LINES if not line.startswith(f"#{lost.id()}=")), "utf-8")
    code, said = command("run", "a.ifc")
    assert code == 1 and "missing or out of place" in said and "Part of the model cannot be read" in said


def test_a_missing_property_is_no_damage_to_the_building(with_line):
    log = FindingLog()
    open_model(with_line("#99999=IFCPROPERTYSET('0000000000000000000000',$,'Notes',$,(#99998));"), log)
    assert log.findings() == ()


@pytest.mark.parametrize(
    ("kind", "name", "is_error"),
    [
        ("IfcRoof", "Cover", True),
        ("IfcMember", "M12", True),
        ("IfcBuildingElementProxy", "Poteau", True),
        ("IfcBuildingElementProxy", "Object", False),
        ("IfcCovering", "Tiles", False),
    ],
)
def test_an_unreadable_body_is_an_error_if_it_seems_to_be_structure(study_of, kind, name, is_error):
    drawing = frame()
    drawing.prism(kind, name, rectangle(0, 0, 3000, 1), 3, 3.2)
    study = study_of(drawing)
    assert found(study, "unreadable_body")
    assert (bool(found(study, "incomplete")), study.ok) == (is_error, not is_error)
