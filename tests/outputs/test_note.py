import ast
import io
import re
import tomllib
from pathlib import Path

import pytest
from pypdf import PdfReader

import portance
from outputs.language.names import words_for
from outputs.language.words import Words
from outputs.note.checks import values_of
from outputs.note.codes import all_unconfirmed, unconfirmed_in
from outputs.note.document import Note
from outputs.note.export import compose, files
from outputs.note.figures.members import add_member_figures
from tests.buildings import QUAKE, TABLES, WIND, beam, column, frame, member, sketch, slab

ROOT = Path(__file__).parents[2]
SWAYING = {"seismic": QUAKE, "wind": WIND}


def pdf_of(study):
    return files(study._outcome, study.results, words_for(study._outcome))["calculation-note.pdf"]


def text_of(study):
    pages = PdfReader(io.BytesIO(pdf_of(study))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).replace("\u200b", "").split())


def blocks_of(study):
    return compose(study._outcome, study.results, words_for(study._outcome))["blocks"]


def rows_under(blocks, header):
    """Of every table that has this header, each as a dict."""
    tables = [block for block in blocks if header in block.get("headers", ())]
    return [dict(zip(table["headers"], row, strict=True)) for table in tables for row in table["rows"]]


def tabled(blocks):
    return [(name, row) for row in rows_under(blocks, "Size (cm), or section") for name in row["Members"].split(", ")]


def unconfirmed(study):
    return "\n".join(f"{own.source}: {own.values}" for own in unconfirmed_in(study._outcome))


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    model = frame(xs=(0, 6, 10), storeys=2).save(tmp_path_factory.mktemp("note") / "frame.ifc")
    return {
        "plain": portance.run(model, portance.Settings(**TABLES)),
        "swaying": portance.run(model, portance.Settings(**TABLES | SWAYING)),
        "composite": portance.run(ROOT / "samples/office/office.ifc", option="composite"),
        "boxes": portance.run(ROOT / "samples/containers/containers.ifc"),
    }


def test_the_chapters_come_in_a_checkers_order(studies):
    text = text_of(studies["swaying"])
    chapters = "Summary", "Assumptions", "Codes", "Materials", "Loads", "Plans and marks", "Load takedown"
    chapters += "Lateral analysis", "Solid slabs", "Concrete beams", "Concrete columns"
    places = [text.rindex(f"{number} {title} ") for number, title in enumerate(chapters, 1)]
    assert text.index("Checked by") < text.index("Contents") < places[0]
    assert places == sorted(places)
    for shown in ("Mode shapes", "Design spectrum", "Storey drift", "0.8 G ± E", "Mu ≤ As·fsu·z", "cm²", "γb", "√"):
        assert shown in text


@pytest.mark.parametrize("name", ["plain", "composite", "boxes"])
def test_each_member_is_tabled_once_and_marked_on_a_plan(studies, name):
    blocks, ids = blocks_of(studies[name]), sorted(row["id"] for row in studies[name].results["members"])
    assert sorted(name for name, _ in tabled(blocks)) == ids
    plans = [block for block in blocks if block["kind"] == "plate"]
    marks = {label[2].rstrip("!") for plan in plans for label in plan["sketches"][0]["labels"]}
    left_out = sum(int(count) for plan in plans for count in re.findall(r"lack of room: (\d+)", plan["caption"]))
    assert len(set(ids) - marks) == left_out
    assert left_out == 0 or name == "boxes"
    assert pdf_of(studies[name]).startswith(b"%PDF")


def test_a_beams_envelope_is_that_of_statics(study_of):
    drawing = sketch()
    column(drawing, (0, 0), 0, 3)
    column(drawing, (6, 0), 0, 3)
    beam(drawing, (0, 0), (6, 0), 3, depth=0.6)
    study, note = study_of(drawing), Note(Words())
    add_member_figures(note, study._outcome, study._outcome.path.members[member(study, "Beam")["id"]])
    section, envelope = ([label[2] for label in block["sketches"][0]["labels"]] for block in note.blocks)
    assert section[:2] == ["30", "60"]
    weight = 1.35 * 25 * 0.3 * 0.6 * 6
    assert float(envelope[0]) == pytest.approx(weight * 6 / 8, rel=0.02)
    assert envelope.count(f"{weight / 2:.1f}") == 2
    assert "6.00" in envelope


def test_the_takedown_adds_up_to_the_floors(studies):
    blocks = blocks_of(studies["plain"])
    floor = 2.5 * 10 * 4
    assert [float(row["Q, summed"]) for row in rows_under(blocks, "Q, summed")] == [floor, *[2 * floor] * 3]
    feet = [row for row in rows_under(blocks, "Rests on") if row["Rests on"].startswith("F")]
    assert sum(float(row["Q"]) for row in feet) == pytest.approx(2 * floor, abs=0.3)


def test_what_fails_or_is_not_designed_says_so(study_of):
    drawing = frame(xs=(0, 9), depth=0.25)
    column(drawing, (20, 0), 0, 3, name="Post", material="Timber")
    study = study_of(drawing)
    rows = dict(tabled(blocks_of(study)))
    fails = {row["id"] for row in study.results["members"] if row["status"] == "fail"}
    assert fails and fails == {name for name, row in rows.items() if "FAIL" in str(row["Ratio"])}
    assert rows[member(study, "Post")["id"]]["Governing check"] == {"strong": "Not designed"}
    text = text_of(study)
    assert text.index(f"Failing: {len(fails)}.") < text.index("Contents")
    assert all(f"{name}!" in text for name in fails)


def test_a_damaged_model_is_not_said_to_bring_all_its_load_down(study_of):
    drawing = frame()
    slab(drawing, (0, 0, 3000, 1), 6)
    blocks = str(blocks_of(study_of(drawing)))
    assert "its load is not counted" in blocks and "All load reaches" not in blocks


def test_a_ratio_just_past_one_does_not_read_as_one():
    assert Note(Words()).ratio(1.002, False) == {"failing": "1.01 FAIL"}


def test_values_are_written_with_their_units():
    values = {"Vu_kN_m": 12.345678, "Mu_kNm_per_m": 1500, "I_m4": 0.00012, "tau_t_MPa": 0.5, "Q_l_s": 2, "k": 0}
    written = "Vu = 12.35 kN/m; Mu = 1,500 kN·m/m; I = 0.00012 m⁴; τ t = 0.5 MPa; Q = 2 l/s; k = 0"
    assert values_of(Note(Words()), values).replace("\xa0", " ") == written


def test_only_the_unconfirmed_values_that_were_used_are_listed(studies):
    lists = {name: unconfirmed(study) for name, study in studies.items()}
    used_by = {
        "The numbers of all clauses": set(studies),
        "RPA 99: The seismic combinations": {"swaying"},
        "EN 1991-1-4": {"swaying", "boxes"},
        "EN 1994: The least degree of connection": {"composite"},
        "Base plates and anchors": {"composite", "boxes"},
        "ISO 1496-1": {"boxes"},
        "The rules for fatigue": {"boxes"},
        **{unused: set() for unused in ("outside zone IIa", "RPA 2024", "EN 1992", "NV 65", "snow", "DTU 23.1")},
    }
    assert {value: {name for name, text in lists.items() if value in text} for value in used_by} == used_by


@pytest.mark.parametrize(
    ("tables", "listed"),
    [
        ({"design": {"code": "ec2"}}, "EN 1992: Second-order effects"),
        ({"design": {"fire_minutes": 90}}, "30 and 90 minutes"),
        ({"design": {"fe_MPa": 500}}, "fe 500"),
        ({"design": {"fc28_MPa": 50}}, "3.3 MPa"),
        ({"design": {"cracking": "very_harmful"}}, "0.8 of the harmful limit"),
        ({"snow": {"ground_kN_m2": 1}}, "snow"),
        ({"soil": {"phi_deg": 32}}, "bearing factors"),
        ({"slabs": {"system": "hollow_block"}}, "floor blocks"),
        ({"seismic": QUAKE | {"zone": "III"}}, "outside zone IIa"),
        ({"wind": {"code": "nv65", "zone": "I", "site": "exposed"}}, "exposed sites"),
        ({"services": {"counts": {"shower": 2, "wc": 1}}}, "flows of showers"),
    ],
)
def test_a_setting_brings_in_its_unconfirmed_value(studies, study_of, tables, listed):
    assert listed in unconfirmed(study_of(frame(), **tables))
    assert listed not in unconfirmed(studies["plain"])


def test_names_stay_text(study_of):
    names = '#panic("x") $a$', "*b* _c_ <d> @e ]\\", "{member} {} =1+1", "Étage Ωμέγα Этаж"
    drawing = sketch()
    for level, name in enumerate((*names, "屋面\x07\u202e" + "x" * 3000), 1):
        for at in ((0, 0), (4, 0), (0, 4), (4, 4)):
            column(drawing, at, 3 * level - 3, 3 * level, name=name)
        drawing.storey(name, 3 * level)
        slab(drawing, (0, 0, 4, 4), 3 * level, name=name)
    text = text_of(study_of(drawing, project={"name": names[0], "lang": "fr"}))
    assert [name for name in names if name.replace(" ", "") not in text.replace(" ", "")] == []
    assert "Note de calcul" in text and "x" * 200 not in text.replace(" ", "")


def test_two_runs_give_the_same_bytes(bay):
    assert pdf_of(portance.run(bay)) == pdf_of(portance.run(bay))


def test_the_notes_own_text_is_all_in_french(studies):
    french = tomllib.loads((ROOT / "outputs/language/fr/note.toml").read_text(encoding="utf-8"))
    trees = [ast.parse(file.read_text(encoding="utf-8")) for file in (ROOT / "outputs/note").rglob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "say"]
    said = {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}
    assert {text for text in said | {own.values for own in all_unconfirmed()} if f"note|{text}" not in french} == set()
    for key, text in french.items():
        assert sorted(re.findall(r"\{\w+\}", key)) == sorted(re.findall(r"\{\w+\}", text))

    class Own(Words):
        """Leaves the design's text alone, so that what is missed is the note's."""

        def label(self, place, text):
            return whole.label(place, text)

    whole = Words("fr")
    for study in studies.values():
        blocks = compose(study._outcome, study.results, Own("fr"))["blocks"]
        assert any(block.get("text") == "Descente de charges" for block in blocks)
    assert whole.missed == set()
