from itertools import count

import pytest
from hypothesis import HealthCheck, settings

import portance
from pipeline.cli import execute
from tests.buildings import TABLES, frame

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def study_of(tmp_path):
    """Runs a drawing. Keywords replace tables of the usual settings. Sizes are kept unless they say otherwise."""
    numbers = count()

    def run(drawing, option=None, **tables):
        tables["design"] = {"sizing": "keep"} | tables.get("design", {})
        model = drawing.save(tmp_path / f"{next(numbers)}.ifc")
        return portance.run(model, portance.Settings(**TABLES | tables), option=option)

    return run


@pytest.fixture
def bay(tmp_path):
    return frame().save(tmp_path / "bay.ifc")


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs the command line in a scratch folder, and returns its exit code and all that it printed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PORTANCE_DEBUG", "1")

    def run(*words):
        return execute([str(word) for word in words]), "".join(capsys.readouterr())

    return run
