"""The second core, and what a command spares itself. Neither may change a result."""

import os
import subprocess
import sys

import pytest

from tests.program import DEADLINE_S, ROOT, finish, start

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs Linux and two cores"
)
_OPENING = """
import os, time
from pipeline.process import tune_process
tune_process(True)
from design.model.cores import Aside, second_core, shared_out
from design.model.solid import Solid, keep_booleans_to_one_thread

def slowly(number):
    time.sleep(0.02)
    return number**2, os.getpid()

def forks():
    with Aside(os.getpid) as aside:
        return aside.result() != os.getpid()

def cut():
    return Solid.box(0, 0, 0, 2, 2, 2).shared_volume(Solid.box(1, 1, 1, 3, 3, 3))
"""


def printed(program):
    done = subprocess.run(
        [sys.executable, "-c", _OPENING + program], cwd=ROOT, capture_output=True, text=True, timeout=DEADLINE_S
    )
    assert not done.stderr
    return done.stdout.split()


def test_slow_work_is_shared_comes_back_in_order_and_leaves_no_process():
    program = """
import ctypes, signal
signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # as some programs leave it for those that they start
ctypes.CDLL(None).prctl(36, 1, 0, 0, 0)  # orphans then fall to this process
with second_core(), Aside(lambda: list(shared_out(slowly, range(60)))) as aside:
    squares, processes = zip(*aside.result())
print(squares == tuple(n**2 for n in range(60)), len(set(processes)))
try:
    os.wait()
except ChildProcessError:
    print("none")
"""
    assert printed(program) == ["True", "2", "none"]


def test_a_child_ends_with_its_parent():
    """If it did not, it would hold the pipe open, and print."""
    program = """
ready, told = os.pipe()
with second_core():
    Aside(lambda: (os.write(told, b"."), time.sleep(20), print("alive", flush=True)))
    print(os.read(ready, 1).decode(), flush=True)
    os._exit(0)
"""
    assert printed(program) == ["."]


def test_there_is_no_fork_beside_the_threads_of_a_library():
    """A child once waited for ever, for a lock that one of Manifold's threads had held."""
    assert printed("with second_core(): print(forks(), cut(), forks())") == ["True", "1.0", "False"]


def test_manifold_starts_no_threads_in_a_command():
    program = "with second_core(): keep_booleans_to_one_thread(); print(cut(), forks(), len(os.sched_getaffinity(0)))"
    assert printed(program) == ["1.0", "True", str(len(os.sched_getaffinity(0)))]


def test_the_parts_of_libraries_that_are_put_off_still_work():
    program = """
import sys, numpy, scipy.sparse.csgraph, scipy.spatial
print(*(name in sys.modules for name in ("numpy.f2py.rules", "unittest", "scipy.special", "scipy.sparse.linalg")))
from scipy.optimize import milp
print(numpy.testing.assert_equal(1, 1), milp([-1], integrality=[1], bounds=(0, 2.5)).x[0])
print(scipy.spatial.distance.euclidean((0, 0), (3, 4)))
print(scipy.spatial.geometric_slerp((1, 0), (0, 1), [1 / 3])[0, 1].round(9))
print(scipy.sparse.csgraph.laplacian(numpy.array([[0, 2], [2, 0]]))[0, 1])
"""
    assert printed(program) == ["False"] * 4 + ["None", "2.0", "5.0", "0.5", "-2"]


def test_ifcopenshell_and_openpyxl_start_without_their_readers_and_still_read(tmp_path):
    program = f"""
import sys, ifcopenshell, openpyxl
print(*(name in sys.modules for name in ("lark", "openpyxl.reader.workbook")))
openpyxl.Workbook().save({str(tmp_path / "empty.xlsx")!r})
print(*openpyxl.load_workbook({str(tmp_path / "empty.xlsx")!r}).sheetnames, *ifcopenshell.file().mvd.view_definitions)
"""
    assert printed(program) == ["False", "False", "Sheet", "CoordinationView"]


def test_one_core_and_two_write_the_same_results_and_say_nothing_else(tmp_path):
    ways = {
        "one": "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])",
        "two": "import design.model.cores as cores; cores._SECONDS_PER_MB = 0.0",
    }
    model = ROOT / "samples/office/office.ifc"
    runs = [start("run", model, "--out", tmp_path / name, before=before) for name, before in ways.items()]
    assert [(code, errors) for code, _, errors in map(finish, runs)] == [(0, ""), (0, "")]
    assert (tmp_path / "one/results.json").read_bytes() == (tmp_path / "two/results.json").read_bytes()
