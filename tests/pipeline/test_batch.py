"""Several models in one run."""

import json
import re
from pathlib import Path

import pytest

import portance
from pipeline.batch import worst_code
from pipeline.job import Done, Job
from pipeline.naming import folders_for, models_named
from pipeline.workers import Workers
from tests.buildings import frame, slab
from tests.pipeline.jobs import crash_or_count


def test_each_model_has_its_own_project_file_and_a_bad_one_does_not_stop_the_rest(command, tmp_path):
    loose = frame()
    slab(loose, (10, 0, 12, 2), 3)
    for name, drawing in (("north", frame()), ("south", loose)):
        (tmp_path / name).mkdir()
        drawing.save(tmp_path / name / "bay.ifc")
    (tmp_path / "north/portance.toml").write_text("[loads.roof]\nimposed_kN_m2 = 5")
    (tmp_path / "bad.ifc").write_text("%PDF")

    code, said = command("run", "bad.ifc", "*/bay.ifc", "--out", "all")

    assert code == 2 and "bad.ifc is not IFC" in said
    north, south = (json.loads(Path(f"all/{name}-bay/results.json").read_text()) for name in ("north", "south"))
    assert north["balance"]["Q"]["applied_kN"] == pytest.approx(5 * 6 * 4)
    assert south == portance.run("south/bay.ifc").results
    header, bad, first, second = (re.split(" {2,}", line.strip()) for line in said.splitlines()[:4])
    assert (header[0], bad) == ("Model", ["bad.ifc", "no result"])
    assert first[:4] == [str(Path("north/bay.ifc")), str(len(north["members"])), "0", "0"]
    assert first[-3:] == [f"{north['estimate']['net']:,.3f}", "TND", "nothing fails"]
    assert second[-1] == "unsound" and "Some load does not reach the ground" in said
    assert "No lateral action" in said


def test_a_project_file_that_is_given_is_for_all_and_sets_the_language(command, tmp_path):
    (tmp_path / "p.toml").write_text("[project]\nlang = 'fr'\n[soil]\ndepth_m = -1")
    code, said = command("run", "a.ifc", "b.ifc", "--project", "p.toml")
    assert code == 2 and said.count("aucun résultat") == 2
    assert all(f"Erreur : {name}.ifc : p.toml : soil.depth_m vaut" in said for name in "ab")


def test_a_worker_that_crashes_loses_only_its_own_model():
    jobs = [Job(Path(name), Path()) for name in ("crash", "one", "crash again", "three", "refused")]
    with Workers(2, crash_or_count) as workers:
        done = workers.run(jobs, lambda stage, done, total: None)
    assert [done[job].code for job in jobs] == [2, 0, 2, 0, 2]
    assert [done[job].summary for job in jobs[1::2]] == ["3", "5"]
    assert "ended with code 77" in done[jobs[0]].errors[0]
    assert done[jobs[4]].errors == ("It was refused.",)


@pytest.mark.parametrize(("codes", "worst"), [((0, 0), 0), ((0, 1), 1), ((1, 3, 0), 3), ((3, 2, 1), 2)])
def test_the_exit_code_is_the_worst(codes, worst):
    assert worst_code(map(Done, codes)) == worst


@pytest.mark.parametrize("words", [("--option", "timber"), ("--export", "doc"), ("--lang", "de")])
@pytest.mark.parametrize("more", ["b.ifc", "--watch"])
def test_an_unknown_name_is_refused_once_and_at_once(command, words, more):
    code, said = command("run", "a.ifc", more, *words)
    assert code == 2 and said.count(words[1] + "'") == 1


@pytest.mark.parametrize(
    ("models", "names"),
    [
        ("a.ifc b/c.ifc", "a c"),
        ("x/v1/a.ifc x/v2/A.ifc b.ifc", "v1-a v2-A b"),
        ("a.ifc old/a.ifc", "a old-a"),
        ("a.ifc a.ifczip", "a-ifc a-ifczip"),
        ("v1/a.ifc v2/a.ifc v1-a.ifc", "v1-a v2-a v1-a-2"),
    ],
)
def test_no_two_models_share_a_folder(models, names):
    models = [Path(name) for name in models.split()]
    assert folders_for(models, Path("out")) == [Path("out", name) for name in names.split()]
    assert folders_for(models, None) == [Path(f"{name}-portance") for name in names.split()]


def test_wildcards_are_expanded_and_a_model_named_twice_runs_once(tmp_path):
    (folder := tmp_path / "job [2]").mkdir()
    for name in ("b.ifc", "a.ifc", "a.txt"):
        (folder / name).touch()
    given = [folder / "*.ifc", folder / "../job [2]/b.ifc", folder / "?.ifczip"]
    assert models_named(given) == [folder / "a.ifc", folder / "b.ifc", folder / "?.ifczip"]
