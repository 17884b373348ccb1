"""A sample model, spoilt at random, gives a result whose loads balance, or is refused with its cause."""

import json
import random
import re
from functools import cache
from pathlib import Path

import pytest

from tests.program import ROOT

SAMPLES = ["office/office.ifc", "office/office-steel.ifc", "containers/containers.ifc"]
_REAL = re.compile(r"(?<=[(,])-?\d+\.\d*(?:E[-+]?\d+)?(?=[,)])")
_REFERENCE = re.compile(r"(?<=[(,])#\d+")
_SIZED = re.compile(r"#\d+=IFC(EXTRUDEDAREASOLID|\w+PROFILEDEF|DIRECTION|MATERIALLAYER)\(")


def _replaced(chance, lines, pattern, value, among=re.compile("#")):
    i = chance.choice([i for i, line in enumerate(lines) if among.match(line) and pattern.search(line)])
    at = chance.choice(list(pattern.finditer(lines[i])))
    lines[i] = lines[i][: at.start()] + value.replace("SELF", lines[i].partition("=")[0]) + lines[i][at.end() :]


def _an_id(chance, lines, kind=""):
    return chance.choice([line.partition("=")[0] for line in lines if line.startswith("#") and kind in line])


def dropped(chance, lines):
    lines.remove(chance.choice([line for line in lines if line.startswith("#")]))


def dangling(chance, lines):
    _replaced(chance, lines, _REFERENCE, chance.choice(["#9999999", "$", "*"]))


def crossed(chance, lines):
    _replaced(chance, lines, _REFERENCE, chance.choice(["SELF", _an_id(chance, lines)]))


def zero(chance, lines):
    _replaced(chance, lines, _REAL, chance.choice(["0.", "1.E-12", "-1."]), _SIZED)


def huge(chance, lines):
    among = chance.choice([_SIZED, re.compile("#")])
    _replaced(chance, lines, _REAL, chance.choice(["1.E3", "1.E6", "-1.E9", "1.E30", "1.E308", "1.E999"]), among)


def cyclic(chance, lines):
    first, second = (chance.choice([i for i, line in enumerate(lines) if "=IFCLOCALPLACEMENT(" in line]) for _ in "ab")
    for i, parent in ((first, second), (second, first)):
        lines[i] = re.sub(r"\([^,]*", "(" + lines[parent].partition("=")[0], lines[i], count=1)


def mistyped(chance, lines):
    pattern = re.compile(r"(?<=[(,])(?:'[^']*'|[-\w.$#]+)(?=[,)])")
    _replaced(chance, lines, pattern, chance.choice(["$", "'x'", "1.", "7", "()", ".T.", "IFCLABEL('x')"]))


MUTATIONS = [dropped, dangling, crossed, zero, huge, cyclic, mistyped]


@cache
def _lines(sample):
    return (ROOT / "samples" / sample).read_text("utf-8").splitlines()


def spoilt(mutation, seed, samples=SAMPLES):
    chance = random.Random(f"{mutation.__name__} {seed}")
    lines = list(_lines(samples[seed % len(samples)]))
    for _ in range(chance.choice([1, 4, 12])):
        mutation(chance, lines)
    return "\n".join(lines)


def gives_a_result_or_a_cause(command, text):
    """`command` lets a fault of Portance's through as an exception."""
    Path("spoilt.ifc").write_text(text, "utf-8")
    code, said = command("run", "spoilt.ifc", "--out", "out")
    if code == 2:
        assert "spoilt.ifc" in said or "container" in said, said
        return
    results = json.loads(Path("out/results.json").read_text("utf-8"), parse_constant=pytest.fail)
    for case in results["balance"].values():
        assert case["to_ground_kN"] + case["stranded_kN"] == pytest.approx(case["applied_kN"], rel=1e-3, abs=0.1)


@pytest.mark.parametrize(("seed", "mutation"), list(enumerate(MUTATIONS * 2)))
def test_a_spoilt_model(command, mutation, seed):
    gives_a_result_or_a_cause(command, spoilt(mutation, seed))


@pytest.mark.parametrize(
    ("mutation", "seed"),
    [(cyclic, 11), (huge, 16), (huge, 73)],
    ids=["twisted cell", "lines among areas", "endless layer"],
)
def test_rare_damage(command, mutation, seed):
    gives_a_result_or_a_cause(command, spoilt(mutation, seed))
