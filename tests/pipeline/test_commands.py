import json
import re
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import networkx as nx
import pytest
from pytest import approx

import portance
from tests.buildings import frame, slab

ROOT = Path(__file__).parents[2]


def test_run_prints_a_summary_and_writes_the_files(command, bay, tmp_path):
    code, said = command("run", bay, "--graphml")
    assert code == 0
    assert all(
        word in said for word in ("not designed", "stranded", "Concrete", "Bars", "TND", "bay.xlsx", "Preliminary")
    )
    out = tmp_path / "bay-portance"
    assert sorted(path.name for path in out.iterdir()) == [
        "bay.xlsx",
        "load-path.graphml",
        "report.html",
        "results.json",
    ]
    assert json.loads((out / "results.json").read_text()) == portance.run(bay).results
    assert nx.read_graphml(out / "load-path.graphml").in_degree("ground", "Q_roof_kN") == approx(24)


def test_stranded_load_exits_with_one_and_check_names_the_element(command, tmp_path):
    drawing = frame()
    loose = slab(drawing, (10, 0, 12, 2), 3)
    model = drawing.save(tmp_path / "loose.ifc")
    code, said = command("check", model)
    assert code == 1 and loose.GlobalId in said
    assert list(tmp_path.iterdir()) == [model]
    assert command("run", model)[0] == 1


def test_explain_traces_a_member_both_ways(command, bay):
    code, said = command("explain", bay, "b01.1")
    assert code == 0
    assert all(word in said for word in ("S01.1", "B01.1 > C0", "> ground", "BAEL A.4.3", "B01.1-1"))
    code, said = command("explain", bay, "B1.1")
    assert code == 2 and "Did you mean B" in said


def test_init_changes_nothing_until_edited_and_never_overwrites(command, bay):
    before = portance.run(bay).results
    assert command("init", bay)[0] == 0
    assert portance.run(bay).results == before
    project = bay.with_name("portance.toml")
    project.write_text(project.read_text("utf-8").replace("# allowable_kN_m2 = 200", "allowable_kN_m2 = 60"), "utf-8")
    assert command("init", bay)[0] == 2
    assert portance.run(bay).results["estimate"]["net"] > before["estimate"]["net"]


def test_every_line_that_init_suggests_is_valid(command, bay):
    command("init", bay)
    text = re.sub(r'(?m)^# (?=\[|\w+ = |  "\S{22}")', "", bay.with_name("portance.toml").read_text("utf-8"))
    settings = portance.Settings(**tomllib.loads(text))
    assert settings.design.model_dump() == portance.Settings().design.model_dump()
    assert len(settings.override) >= 2


@pytest.mark.parametrize(
    ("words", "code", "text"),
    [
        ((), 0, "beam.caquot"),
        (("bael.anchorage", "diameter_mm=10", "--json"), 0, '"ls_m": 0.352'),
        (("bael.column", "a_m=0.2", "lf_m=6", "Nu_kN=10"), 1, "past 70"),
        (("bael.anchorage", "diametre_mm=10"), 2, "Did you mean diameter_mm?"),
        (("bael.bending", "b_m=-1", "d_m=0.4", "Mu_kNm=9"), 2, "b_m is '-1'"),
        (("beam.elastic", "spans_m=[4,5]", "w_kN_m=[1,2,3]"), 2, "list of 2"),
        (("bael.bend",), 2, "bael.bending?"),
    ],
)
def test_calc(command, words, code, text):
    found, said = command("calc", *words)
    assert found == code and text in said


def test_the_program_itself_exits_cleanly(bay, tmp_path):
    program = [sys.executable, "-c", "from pipeline.cli import main; main()", "run", bay, "--out", tmp_path / "out"]
    done = subprocess.run(program, capture_output=True, cwd=ROOT)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"results.json" in done.stdout


@pytest.mark.parametrize("name", ["hotel", "apartments", "tower"])
def test_a_sample_is_the_one_that_its_script_draws_and_passes(tmp_path, name):
    sample, build = ROOT / f"samples/{name}/{name}.ifc", import_module(f"samples.{name}.build").build
    drawn, kept = (re.findall("(?m)^#.*", path.read_text()) for path in (build(tmp_path / sample.name), sample))
    assert len(drawn) == len(kept)
    study = portance.run(sample)
    for case in study.results["balance"].values():
        assert (case["to_ground_kN"], case["stranded_kN"]) == approx((case["applied_kN"], 0))
    assert set(study.members.status) == {"pass"}
    methods = " ".join(study.members.method)
    assert all(word in methods for word in ("joists 16+4", "parapet", "wall", "plate in plan"))
    assert all(line["unit_price"] for line in study.results["estimate"]["lines"])


def test_the_office_passes_as_a_composite_frame_and_the_girders_of_its_study_do_not(tmp_path):
    office, script = ROOT / "samples/office", import_module("samples.office.build")
    for name, build in (("office.ifc", script.build), ("office-steel.ifc", script.build_steel)):
        assert build(tmp_path / name).read_text().count("\n#") == (office / name).read_text().count("\n#")
    study = portance.run(office / "office.ifc", option="composite")
    assert study.ok and set(study.members.status) == {"pass"}
    assert study.members.steel_kg.sum() == approx(9713, rel=0.15)
    assert all(line["unit_price"] for line in study.results["estimate"]["lines"])
    changes = portance.run(office / "office-steel.ifc").results["changes"]
    assert any(change["from_cm"] == "IPE360" and change["to_cm"] > "IPE360" for change in changes)
