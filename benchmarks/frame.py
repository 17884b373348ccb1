"""The 3D frame beside OpenSeesPy: python benchmarks/frame.py [--rounds N]

12 by 10 bays and 30 storeys on rigid floors: one static case and 12 modes. Each program builds its own model in a
fresh process, and is timed from after its imports. It needs `pip install openseespy`.
"""

import argparse
import json
import math
import os
import resource
import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from design.analysis.frame import BASE, Frame, Solver, rectangle_torsion
from design.analysis.modes import find_modes

BAYS, STOREYS, BAY, STOREY, MODES = (12, 10), 30, 5.0, 3.0, 12
E, G, TONNES = 32e6, 32e6 / 2.4, 3000.0
COLUMN, BEAM = (0.7, 0.7), (0.3, 0.6)
CENTRE = (BAYS[0] * BAY / 2, BAYS[1] * BAY / 2)
INERTIA = TONNES * (CENTRE[0] ** 2 + CENTRE[1] ** 2) / 3
GRID = list(product(range(STOREYS + 1), range(BAYS[0] + 1), range(BAYS[1] + 1)))
NUMBER = {place: i for i, place in enumerate(GRID)}
Answer = tuple[float, list[float]]  # the sway at the top, and the periods


def bars() -> list[tuple[int, int, tuple[float, float, float], tuple[float, float]]]:
    """Each bar's nodes, its y axis, and its sides along y and z."""
    kinds = (
        ((1, 0, 0), (1.0, 0.0, 0.0), COLUMN),
        ((0, 1, 0), (0.0, 1.0, 0.0), BEAM),
        ((0, 0, 1), (-1.0, 0.0, 0.0), BEAM),
    )
    return [
        (NUMBER[start], NUMBER[k, i, j], side, sizes)
        for (k, i, j), ((dk, di, dj), side, sizes) in product(GRID, kinds)
        if k and (start := (k - dk, i - di, j - dj)) in NUMBER
    ]


BARS = bars()


def ours() -> Answer:
    grid, found = np.array(GRID), BARS
    nodes, floors, ends = grid[:, (1, 2, 0)] * (BAY, BAY, STOREY), grid[:, 0] - 1, np.array([bar[:2] for bar in found])
    sections = [
        (E * y * z, G * rectangle_torsion(y, z), E * z * y**3 / 12, 0, E * y * z**3 / 12, 0) for *_, (y, z) in found
    ]
    held, centres = np.repeat(floors[:, None] == BASE, 3, axis=1), np.tile(CENTRE, (STOREYS, 1))
    solver = Solver(
        Frame(centres, nodes, floors, held, ends, nodes[ends], np.array([bar[2] for bar in found]), np.array(sections))
    )
    pushed = solver.movements(np.tile([100.0, 0.0, 0.0], STOREYS)[:, None])
    solver.end_forces(pushed)
    modes = find_modes(solver.flexibility, np.tile([TONNES, TONNES, INERTIA], STOREYS), centres)
    return float(pushed[solver.on_floors - 3, 0]), modes.periods[:MODES].tolist()


def theirs() -> Answer:
    ops = sys.modules["openseespy.opensees"]
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for (k, i, j), tag in NUMBER.items():
        ops.node(tag, i * BAY, j * BAY, k * STOREY)
        if not k:
            ops.fix(tag, *[1] * 6)
    ops.geomTransf("Linear", 1, 0.0, 1.0, 0.0)
    ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
    for tag, (first, last, _, (y, z)) in enumerate(BARS):
        section = y * z, E, G, rectangle_torsion(y, z), y * z**3 / 12, z * y**3 / 12
        ops.element("elasticBeamColumn", tag, first, last, *section, 1 if (y, z) == COLUMN else 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for k in range(1, STOREYS + 1):
        ops.node(master := len(GRID) + k, *CENTRE, k * STOREY)
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.mass(master, TONNES, TONNES, 0.0, 0.0, 0.0, INERTIA)
        ops.rigidDiaphragm(3, master, *(tag for place, tag in NUMBER.items() if place[0] == k))
        ops.load(master, 100.0, *[0.0] * 5)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system(sys.argv[-1])
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    return ops.nodeDisp(master, 1), [2 * math.pi / math.sqrt(value) for value in ops.eigen(MODES)]


def timed(program: str) -> None:
    __import__("scipy.sparse.csgraph" if program == "portance" else "openseespy.opensees")
    start = time.perf_counter()
    answer = ours() if program == "portance" else theirs()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps([time.perf_counter() - start, peak, *answer]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--systems", nargs="+", default=["Mumps", "UmfPack"], help="OpenSees solvers to try")
    parser.add_argument("--only", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.only:
        return timed(options.only)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does
    runs: dict[str, list[list]] = {program: [] for program in ("portance", *options.systems)}
    for _, program in product(range(options.rounds), runs):
        done = subprocess.run([sys.executable, __file__, "--only", program], capture_output=True, text=True, check=True)
        runs[program].append(json.loads(done.stdout.splitlines()[0]))
    seconds, _, sway, periods = min(runs["portance"])
    print(f"{'':12}{'seconds':>9}{'MB':>7}{'ratio':>7}{'sway, off by':>14}{'periods, off by':>17}")
    for program, found in runs.items():
        own, peak, moved, others = min(found)
        apart = max(abs(a / b - 1) for a, b in zip(periods, others, strict=True))
        print(f"{program:12}{own:9.2f}{peak:7.0f}{own / seconds:7.1f}{abs(sway / moved - 1):14.4%}{apart:17.4%}")


if __name__ == "__main__":
    main()
