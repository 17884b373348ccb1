"""A project file or a price list, spoilt at random, gives a result or is refused with its cause."""

import json
import random
import re
import tomllib
from pathlib import Path

import pytest

from design.model.errors import InputError
from pipeline.prices.reading import read_prices
from pipeline.project import read_project
from tests.buildings import frame
from tests.program import ROOT

NUMBERS = ["0", "-0.0", "-1", "1e-300", "1e9", "999999999999", "1e308", "9" * 400, "9" * 5000, "nan", "inf", "-inf"]
VALUES = [*NUMBERS, "true", '""', '"x"', '"\\u0000"', "[]", "[0]", "[[]]", "{}", "{ a = 1 }", "2020-01-01", ""]
CELLS = [*NUMBERS, "", "x", '"', "=1/0", "1,5", "1e", "١٢", "²", "\0", "5 %", "12 EUR", "*", "vat", "format"]
_VALUE = re.compile(r'(?<== )(?:"[^"]*"|[\w.]+|\[[^]{]*\])|(?<=[\[ ])\d[\d.]*(?=[],])')


def every_key():
    """All that `portance init` suggests, switched on."""
    text = (ROOT / "pipeline/template.toml").read_text("utf-8").replace("{ground}", "0")
    lines = re.sub(r"(?m)^# (?=\[|\w+ = )", "", text).splitlines()
    return [line.partition("  #")[0] for line in lines if line and not re.match("#|prices|match|box", line)]


PROJECTS = [every_key(), (ROOT / "tests/stored/format-1/portance.toml").read_text("utf-8").splitlines()]
LISTS = [
    (ROOT / "tests/stored/format-1/prices.csv").read_text("utf-8").splitlines(),
    [
        "code,unit,materials,labour,waste,price (EUR)",
        *("concrete.*,m3,100,50,5,150", "rebar.beam,t,,,,1200", "blinding,,60,20,,", "vat,,,,,20", "profit,,,,,8"),
    ],
]


def with_each_change(lines, pattern, values):
    for i, line in enumerate(lines):
        changed = [line[: at.start()] + value + line[at.end() :] for at in pattern.finditer(line) for value in values]
        for new in ([], [line, line], *([own] for own in changed)):
            yield "\n".join([*lines[:i], *new, *lines[i + 1 :]])


def spoilt_projects():
    return [text for lines in PROJECTS for text in with_each_change(lines, _VALUE, VALUES)]


def spoilt_lists():
    return [text for lines in LISTS for text in with_each_change(lines, re.compile("(?:^|(?<=,))[^,]*"), CELLS)]


def accepted(read, path, texts):
    """Those that are read. Any other is refused by the file's name and a cause."""
    for text in texts:
        path.write_text(text, "utf-8")
        try:
            read(path)
        except InputError as error:
            assert re.match(rf"{re.escape(str(path))}\W+\w.{{8}}", str(error)), text
        else:
            yield text


def gives_a_result_or_a_cause(command, *words):
    """`command` lets a fault of Portance's through as an exception."""
    code, said = command("run", frame(xs=(0, 4), ys=(0, 3)).save(Path("tiny.ifc")), "--out", "out", *words)
    if code == 2:
        assert re.search(r"\.toml|\.csv|override \d|estimate\.|soil\.|does not exist|name of a file", said), said
    else:
        assert code in (0, 1) and json.loads(Path("out/results.json").read_text())["estimate"]["net"] >= 0
    return code


@pytest.mark.parametrize("lines", PROJECTS)
def test_the_project_files_are_sound_before_they_are_spoilt(command, lines):
    Path("prices.csv").write_text("\n".join(LISTS[0]))
    Path("portance.toml").write_text("\n".join(lines), "utf-8")
    assert gives_a_result_or_a_cause(command) < 2


def test_spoilt_project_files(command, tmp_path):
    chance, path = random.Random(9), tmp_path / "portance.toml"
    Path("prices.csv").write_text("\n".join(LISTS[0]))
    read = list(accepted(read_project, path, chance.sample(spoilt_projects(), 500)))
    assert 20 < len(read) < 250
    for text in read:
        assert not re.search(r"\b(nan|inf)\b", str(tomllib.loads(text)))
    for text in chance.sample(read, 8):
        path.write_text(text, "utf-8")
        gives_a_result_or_a_cause(command)


def test_spoilt_price_lists(command, tmp_path):
    chance, path = random.Random(9), tmp_path / "list.csv"
    read = list(accepted(read_prices, path, chance.sample(spoilt_lists(), 400)))
    assert 20 < len(read) < 350
    for text in chance.sample(read, 6):
        path.write_text(text, "utf-8")
        gives_a_result_or_a_cause(command, "--prices", path)


@pytest.mark.parametrize(
    "project",
    [
        "override = [{ name = 'Beam y=0', role = 'brace' }]",
        "estimate.line = [{ code = 'fence', quantity = 1e9 }]",
        "services = { appliance = [{ name = 'x', kW = 5000, count = 100000 }], power_factor = 1, simultaneity = 0.1 }",
        "override = [{ name = 'Beam y=0', role = 'column', profile = 'IPE80' }]",
    ],
)
def test_settings_at_their_extremes(command, project):
    Path("list.csv").write_text("code,price (TND)\nblinding,9\n" + "fence,999999999999e9\n" * ("fence" in project))
    Path("portance.toml").write_text(project)
    assert gives_a_result_or_a_cause(command, "--prices", "list.csv") < 2


def test_weightless_concrete_is_refused(command):
    Path("portance.toml").write_text("materials.concrete.unit_weight_kN_m3 = 0")
    assert gives_a_result_or_a_cause(command) == 2
