"""A whole run beside IfcOpenShell tessellating the same model: python benchmarks/speed.py [MODEL ...]

The two take turns, and the fastest of each is kept, so that a busy machine slows both alike.
Peak memory is that of the largest process, read from the operating system, which needs Linux or macOS.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PORTANCE = "from pipeline.cli import main; main()"
MODES = ("keep", "enlarge", "optimise")
TESSELLATE = """
import sys, ifcopenshell, ifcopenshell.geom as geom
model = ifcopenshell.open(sys.argv[1])
classes = ("IfcSlab", "IfcBeam", "IfcColumn", "IfcWall", "IfcFooting", "IfcStairFlight")
elements = [element for name in classes for element in model.by_type(name) if element.Representation]
print(sum(len(shape.geometry.verts) for shape in geom.iterate(geom.settings(), model, 1, include=elements)))
"""


def measure(*arguments: str | Path) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, cwd=ROOT)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{arguments[-1]} did not run")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def compare_sizing(model: Path, rounds: int) -> None:
    """With the project file beside the model, if there is one, and each mode of sizing in turn."""
    beside = model.with_name("portance.toml")
    settings = re.sub(r"(?m)^sizing\b.*$", "", beside.read_text(encoding="utf-8")) if beside.exists() else ""
    settings += "\n[design]\n" * ("[design]" not in settings)
    with tempfile.TemporaryDirectory() as out:
        projects = [Path(out, f"{mode}.toml") for mode in MODES]
        for project in projects:
            project.write_text(settings.replace("[design]", f'[design]\nsizing = "{project.stem}"'), encoding="utf-8")
        runs = [
            [measure("-c", PORTANCE, "run", "--out", out, "--project", p, model)[0] for p in projects]
            for _ in range(rounds)
        ]
    keep, *others = map(min, zip(*runs, strict=True))
    print(f"{model.name:32}{keep:8.2f}", *(f"{seconds / keep:15.2f}" for seconds in others))


def compare_commands(model: Path, rounds: int) -> None:
    commands = ("run",), ("run", "--option", "composite"), ("compare",), ("run", "--export", "all")
    with tempfile.TemporaryDirectory() as out:
        runs = [[measure("-c", PORTANCE, *c, "--out", out, model)[0] for c in commands] for _ in range(rounds)]
    plain, *others = map(min, zip(*runs, strict=True))
    print(f"{model.name:32}{plain:8.2f}", *(f"{seconds / plain:17.2f}" for seconds in others))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, default=[ROOT / "samples/hotel/hotel.ifc"])
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--sizing", action="store_true", help="time enlarge and optimise beside keep instead")
    parser.add_argument("--options", action="store_true", help="time composite, compare and exports instead")
    options = parser.parse_args()
    if options.options:
        print(f"{'model':32}{'run, s':>8}{'composite / run':>18}{'compare / run':>18}{'exports / run':>18}")
        for model in options.models:
            compare_commands(model.resolve(), options.rounds)
        return
    if options.sizing:
        print(f"{'model':32}{'keep, s':>8}{'enlarge / keep':>16}{'optimise / keep':>16}")
        for model in options.models:
            compare_sizing(model.resolve(), options.rounds)
        return
    print(f"{'model':32}{'run, s':>8}{'tessellate, s':>15}{'ratio':>7}{'run, MB':>9}{'tessellate, MB':>16}")
    totals = [0.0, 0.0]
    for model in map(Path.resolve, options.models):
        with tempfile.TemporaryDirectory() as out:
            rounds = [
                (
                    measure("-c", PORTANCE, "run", "--out", out, model),
                    measure("-c", TESSELLATE, model),
                )
                for _ in range(options.rounds)
            ]
        (ours, our_mb), (theirs, their_mb) = map(min, zip(*rounds, strict=True))
        print(f"{model.name:32}{ours:8.2f}{theirs:15.2f}{ours / theirs:7.2f}{our_mb:9.0f}{their_mb:16.0f}")
        totals = [totals[0] + ours, totals[1] + theirs]
    print(f"{'all':32}{totals[0]:8.2f}{totals[1]:15.2f}{totals[0] / totals[1]:7.2f}")


if __name__ == "__main__":
    main()
