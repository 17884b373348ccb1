import json
import tomllib
from pathlib import Path

import pytest

from pipeline.calc import calculate

CASES = tomllib.loads(Path(__file__).with_name("worked_examples.toml").read_text())["case"]


@pytest.mark.parametrize("case", CASES, ids=[case["rule"] for case in CASES])
def test_worked_example(case):
    answer = calculate(case["rule"], [f"{key}={json.dumps(value)}" for key, value in case["inputs"].items()])
    for key, expected in case["expect"].items():
        assert answer[key] == pytest.approx(expected, rel=case["tolerance"], abs=1e-6), key
