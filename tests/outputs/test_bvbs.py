import math
from collections import defaultdict

import pytest

from outputs import bvbs
from outputs.language.names import words_for
from tests.buildings import frame


def written(study):
    return bvbs.files(study._outcome, study.results, words_for(study._outcome))


def records(content):
    """Each one's header, and its geometry as letters and numbers."""
    assert content.endswith(b"\r\n")
    for line in content.decode("ascii").splitlines():
        head, rest = line.removeprefix("BF2D@H").split("@G")
        geometry, check = rest.split("@C")
        assert int(check.removesuffix("@")) == 96 - sum(map(ord, line.removesuffix(check))) % 32
        header = {field[0]: field[1:] for field in head.split("@")}
        assert "".join(header) == "jriplnedgsv"
        yield header, [(field[0], int(field[1:])) for field in geometry.split("@")]


@pytest.mark.parametrize(
    ("record", "check"),
    [
        ("abcde@", 78),
        ("BF2D@HjTestPDF@r417@ia@p1@l1000@n10@e0.888@d12@gB500A@s48@v@Gl400@w90@l600@w0@", 72),
        ("BF2D@HjTestPDF@r417@ia@p1@l800@n10@e0.710@d12@gB500A@s48@v@Gl100@w180@l600@w180@l100@w0@", 71),
    ],
)
def test_the_checksums_of_the_guidelines_examples(record, check):
    assert bvbs.with_checksum(record) == f"{record}C{check}@"


def test_each_row_of_the_schedule_is_a_record_that_bends_to_its_cut_length(study_of):
    study = study_of(frame())
    found = {header["p"]: (header, legs) for content in written(study).values() for header, legs in records(content)}
    assert len(found) == len(study.results["bars"])
    shapes = defaultdict(set)
    for bar in study.results["bars"]:
        header, geometry = found[bar["mark"]]
        d, lengths, angles = int(header["d"]), *([value for key, value in geometry if key == own] for own in "lw")
        assert (d, int(header["n"])) == (bar["diameter_mm"], bar["count"])
        assert float(header["e"]) == pytest.approx(7850e-9 * math.pi * d**2 / 4 * int(header["l"]), abs=6e-4)
        # A bend of 90° or more takes its outer radius from each leg, and puts back an arc of the axis.
        inner = int(header["s"]) / 2
        saved = sum(2 * (inner + d) - math.radians(angle) * (inner + d / 2) for angle in angles if angle)
        assert sum(lengths) - saved == pytest.approx(1000 * bar["length_m"], abs=15)
        shapes[bar["shape"]].add(tuple(angles))
    assert (shapes["straight"], shapes["L"], shapes["U"]) == ({(0,)}, {(90, 0)}, {(90, 90, 0)})
    assert shapes["link"] == {(135, 90, 90, 90, 135, 0)}


def test_a_hoop_is_a_full_circle_between_two_hooks():
    assert bvbs._geometry("hoop", [300], 8) == "l104@w135@r142@w360@w135@l104@w0@"


def test_the_bars_of_a_failing_member_are_held_back(study_of):
    study = study_of(frame(xs=(0, 9), depth=0.3))
    unsound = {row["id"] for row in study.results["members"] if row["status"] != "pass" and row["rebar_kg"]}
    members = {name: {h["p"].rpartition("-")[0] for h, _ in records(own)} for name, own in written(study).items()}
    assert unsound and members["bars-on-hold.abs"] == unsound
    assert members["bars.abs"].isdisjoint(unsound)


def test_a_name_cannot_end_a_field_or_a_record(study_of):
    study = study_of(frame(), project={"name": "Hôtel@n9\r\n学"})
    assert {header["j"] for header, _ in records(written(study)["bars.abs"])} == {"Hotel_n9___"}
