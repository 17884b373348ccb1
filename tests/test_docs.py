"""The manual is true: its examples run, its links and paths lead somewhere, and its references are complete."""

import json
import re
import shlex
import shutil
from contextlib import nullcontext
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace
from typing import get_args

import pytest
import typer
from pydantic import BaseModel

import portance
import start
from pipeline import batch, watch
from pipeline.commands import app
from pipeline.job import carry_out
from pipeline.project import read_project
from tests.buildings import QUAKE, WIND, box_of_walls, frame
from tests.program import ROOT

PAGES = {path.stem: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
COMMANDS = typer.main.get_command(app).commands
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\(([^)#\s]*)(?:#([^)\s]*))?\)")
SOURCE = re.compile(r"[\w*/.-]+\.(py|js|css|typ)|[\w*.-]+/[\w*/.-]*(\.toml|\.csv|\.ifc)|(\w+/)+")
SHOW_DATA_FILES = ("calculation-note", "french")  # their TOML is not a project file
each_page = pytest.mark.parametrize("page", PAGES)


def text(page):
    return PAGES[page].read_text("utf-8")


def spans(markdown):
    return re.findall(r"`([^`]+)`", BLOCK.sub("", markdown))


def names_in(markdown):
    """The words that are set as code."""
    return set(re.findall(r"\w+", " ".join([*spans(markdown), *(body for _, body in BLOCK.findall(markdown))])))


@cache
def tree():
    folders = ("benchmarks", "design", "ifc_io", "outputs", "pipeline", "samples", "tests")
    inside = (path for folder in folders for path in (ROOT / folder).rglob("*") if "__pycache__" not in path.parts)
    return [*ROOT.iterdir(), *inside]


def check_without_running(words):
    match words:
        case ["python", "start.py", task, *_]:
            assert f"python start.py {task}" in start.__doc__
        case ["python", "-m", module, *_]:
            assert find_spec(module)
        case ["python", script, *options]:
            source = (ROOT / script).read_text("utf-8")
            assert all(option in source for option in options if option.startswith("--"))
        case ["pip", "install", what]:
            assert what == "." or what.startswith("git+")
        case ["portance", *rest]:
            owner = COMMANDS[rest[0]] if rest and not rest[0].startswith("-") else typer.main.get_command(app)
            known = {"--help", *(flag for parameter in owner.params for flag in parameter.opts)}
            assert {word for word in rest if word.startswith("--")} <= known
        case [script, *_]:
            assert (ROOT / script).is_file()


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    """A folder with one bay, which every option can build, and its results."""
    folder = tmp_path_factory.mktemp("tiny")
    portance.run(frame(ys=(0, 4.9)).save(folder / "model.ifc")).save(folder / "results")
    return folder


@pytest.fixture
def shell(command, tiny, monkeypatch):
    """Runs a line. The bay stands for any model that is not there, and a watch ends after its first round."""

    def here(*_):
        return nullcontext(SimpleNamespace(run=lambda jobs, show: {job: carry_out(job, show) for job in jobs}))

    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(batch, "Workers", here)
    monkeypatch.setattr(watch, "Workers", here)
    monkeypatch.setattr(watch, "_next_due", interrupt)
    shutil.copy(tiny / "model.ifc", ".")

    def run(line):
        words = shlex.split(line, comments=True)
        if words[0] != "portance":
            return check_without_running(words)
        for path in (Path(word) for word in words[2:] if word[0] != "-" and "*" not in word):
            if path.suffix == ".ifc" and not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(tiny / "model.ifc", path)
                assert path.parts[0] != "samples" or (ROOT / path).exists()
            elif words[1] == "diff" and not path.exists():
                shutil.copytree(tiny / "results", path.parts[0])
            elif path.name == "my-prices.xlsx":
                shutil.copy(next(Path().glob("*-portance/*.xlsx")), path)
        code, said = command(*words[1:])
        assert code == 0, f"{line}\n{said}"
        return said

    return run


@each_page
def test_its_examples_run_in_order(page, shell):
    said, settings = "", ""
    Path("prices.csv").write_text("code,price (EUR)\nconcrete.*,150\n")
    if page == "tutorial":
        shutil.copy(ROOT / "samples/office/office.ifc", ".")
    for kind, body in BLOCK.findall(text(page)):
        if kind == "python":
            exec(body, {})
        elif kind == "toml" and page not in SHOW_DATA_FILES:
            Path("portance.toml").write_text(settings := settings + body, "utf-8")
            read_project(Path("portance.toml"))
        elif kind == "csv":
            Path("prices.csv").write_text(body, "utf-8")
            assert portance.run("model.ifc", prices="prices.csv").results["estimate"]["net"] > 0
        elif kind == "text" and page == "tutorial":
            assert body in said.replace("\\", "/")
        elif kind in ("", "sh"):
            said = [shell(line) for line in body.splitlines() if line][-1]
    for span in (span for span in dict.fromkeys(spans(text(page))) if re.match("(portance|python|pip) ", span)):
        if ".ifc" in span:
            shell(span)
        else:
            check_without_running(span.split())


def anchors(path):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", path.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", LINK.sub("", heading).lower()).replace(" ", "-") for heading in headings}


@each_page
def test_its_links_and_paths_lead_somewhere(page):
    lost = [name for name in spans(text(page)) if SOURCE.fullmatch(name) and not any(p.match(name) for p in tree())]
    for target, anchor in LINK.findall(BLOCK.sub("", text(page))):
        path = PAGES[page].parent / target if target else PAGES[page]
        if "://" not in target and (not path.exists() or (anchor and anchor not in anchors(path))):
            lost.append(f"{target}#{anchor}")
    assert not lost


def test_the_readme_lists_every_page():
    listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\.md\)", text("README"), re.MULTILINE)
    assert sorted(listed) == sorted(PAGES.keys() - {"README"})


def test_the_architecture_names_every_package_and_only_tables_that_exist():
    packages = (
        path.parent
        for name in ("design", "ifc_io", "outputs", "pipeline")
        for path in ROOT.glob(f"{name}/*/__init__.py")
    )
    assert {f"{path.relative_to(ROOT).as_posix()}/" for path in packages} <= set(spans(text("architecture")))
    for row in re.findall(r"^\|.*", text("architecture").partition("## Adding")[2], re.MULTILINE):
        source = "".join((ROOT / span).read_text("utf-8") for span in spans(row) if (ROOT / span).is_file())
        elsewhere = {"CannotBuildError"}
        assert {span for span in spans(row) if span.isidentifier()} - elsewhere <= set(re.findall(r"\w+", source)), row


def keys_of(kind):
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return {key for name, field in kind.model_fields.items() for key in (name, *keys_of(field.annotation))}
    return {key for inner in get_args(kind) for key in keys_of(inner)}


@pytest.mark.parametrize("table", portance.Settings.model_fields)
def test_every_setting_is_on_the_project_files_page_or_one_that_its_row_links_to(table):
    rows = (row for row in text("project-file").splitlines() if re.match(rf"\| [^|]*`{table}\b", row))
    linked = {Path(target).stem for row in rows for target, _ in LINK.findall(row)}
    named = set().union(*(names_in(text(page)) for page in ("project-file", *linked)))
    assert not {table, *keys_of(portance.Settings.model_fields[table].annotation)} - named


def test_every_command_option_and_python_name_is_documented():
    flags = {flag for own in COMMANDS.values() for p in own.params for flag in p.opts if flag.startswith("--")}
    words = {word for span in spans(text("commands")) for word in span.split()}
    assert not {*COMMANDS, *flags} - words
    public = {name for kind in (portance.Study, portance.Comparison) for name in vars(kind) if name[0] != "_"}
    assert not {*portance.__all__, *public} - names_in(text("python"))


def fields(value):
    """Without the keys that are themselves data, such as the names of lots."""
    if isinstance(value, list):
        return set().union(*map(fields, value))
    if not isinstance(value, dict):
        return set()
    by_data = ("values", "by_lot", "by_material", "lots", "amounts", "base_shears_kN", "changes")
    return set(value).union(*(fields(own) for key, own in value.items() if key not in by_data or isinstance(own, list)))


def test_every_field_of_the_json_is_documented(study_of, tiny, command):
    drawing = frame(ys=(0, 4.9), storeys=2)
    box_of_walls(drawing, 6, 4.9, 0, 3)
    studies = [
        study_of(
            drawing, option, wind=WIND, seismic=QUAKE, design={"sizing": "enlarge"}, services={"counts": {"wc": 2}}
        )
        for option in (None, "composite", "container")
    ]
    assert not fields([study.results for study in studies]) - names_in(text("results"))
    assert not fields(portance.compare(tiny / "model.ifc").results) - names_in(text("comparison") + text("results"))
    studies[0].save("other")
    assert not fields(json.loads(command("diff", tiny / "results", "other", "--json")[1])) - names_in(text("commands"))
