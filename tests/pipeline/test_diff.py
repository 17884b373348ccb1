"""What changed between two runs."""

import json

import pytest
from pytest import approx

from tests.buildings import column, frame


@pytest.fixture
def diff(command, study_of, tmp_path):
    def run(old, new, *flags, edit=lambda results: results):
        for name, drawing in (("old", old), ("new", new)):
            (tmp_path / name).mkdir()
            (tmp_path / name / "results.json").write_text(json.dumps(edit(study_of(drawing).results)))
        code, said = command("diff", "old", "new/results.json", *flags)
        assert code == 0
        return json.loads(said) if "--json" in flags else said

    return run


def with_post():
    drawing = frame((0, 6, 11))
    column(drawing, (-3, -3), 0, 3, name="Post")
    return drawing


def without_places(results):
    return results | {"members": [{k: v for k, v in row.items() if k != "at"} for row in results["members"]]}


def test_the_same_building_has_no_difference(diff):
    found = diff(frame((0, 6, 11)), frame((0, 6, 11)), "--json", edit=without_places)
    assert not any(found[key] for key in ("added", "removed", "changed", "lines", "cost"))


def test_a_new_member_is_found_though_the_ids_shift(diff):
    found = diff(frame((0, 6, 11)), with_post(), "--json")
    assert (
        sorted(row["kind"] for row in found["added"]) == ["column", "footing"]
        and not found["removed"] + found["changed"]
    )
    lines = {line["code"]: line for line in found["lines"]}
    assert lines["concrete.column"]["quantity"] == approx([6 * 0.27, 7 * 0.27])
    assert found["cost"] == approx(sum(line["cost"] for line in found["lines"]), abs=0.01)


def test_a_deeper_beam_is_a_change(diff):
    said = diff(frame(), frame(depth=0.6))
    assert "0 added, 0 removed" in said and said.count("size 30 × 50 > 30 × 60") == 4 and "Concrete in beams" in said


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 1}', '{"format": 2}'])
def test_other_files_are_refused(command, tmp_path, text):
    (tmp_path / "a.json").write_text(text)
    code, said = command("diff", "a.json", "a.json")
    assert code == 2 and "a.json" in said
