"""The 3D frame beside PyNiteFEA, and walls and cores beside closed forms."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx

from design.analysis.frame import BASE, Frame, Solver, rectangle_torsion
from design.analysis.modes import combined, correlation, find_modes
from design.analysis.thin_walls import cantilever_torsion
from samples.drawing import rectangle
from tests.buildings import WIND, sketch, slab, wall

E, G = 32_164e3, 32_164e3 / 2.4


def lintel_torsion(enclosed, storey, span, b, h, e, g):
    """What a row of lintels adds to J, where it closes a cell of this area."""
    flexibility = storey * (span**3 / (e * b * h**3) + span / (g * b * h / 1.2))
    return 4 * enclosed**2 / (g * flexibility)


@pytest.mark.parametrize("seed", range(3))
def test_a_skewed_frame_moves_as_pynite_says(seed):
    """Each node is a floor of its own, so that nothing is rigid. PyNite's Y is upwards."""
    rng, grid = np.random.default_rng(seed), list(product(range(3), range(3), range(2)))
    shifts = rng.uniform(-0.6, 0.6, (3, 2, 2))
    nodes = np.array([(5 * i + shifts[i, j, 0], 4 * j + shifts[i, j, 1], 3.2 * k) for k, i, j in grid])
    pairs = [
        (a, b) for a, b in product(range(18), repeat=2) if a < b and grid[b][0] and math.dist(grid[a], grid[b]) == 1
    ]
    ends, sizes, theirs = np.array([*pairs, (0, 8)]), rng.uniform(0.25, 0.6, (len(pairs) + 1, 2)), FEModel3D()
    runs = np.diff(nodes[ends], axis=1)[:, 0]
    upright = np.hypot(*runs[:, :2].T) < 1e-9
    sizes[upright, 1] = sizes[upright, 0]
    sides = np.where(upright[:, None], (1.0, 0, 0), np.cross((0, 0, 1), runs))
    sections = [(E * y * z, G * rectangle_torsion(y, z), E * z * y**3 / 12, 0, E * y * z**3 / 12, 0) for y, z in sizes]
    floors = np.array([BASE] * 6 + list(range(12)))
    solver = Solver(
        Frame(
            nodes[6:, :2], nodes, floors, np.tile(floors[:, None] < 0, 3), ends, nodes[ends], sides, np.array(sections)
        )
    )
    theirs.add_material("c", E, G, 0.2, 0)
    for i, (x, y, z) in enumerate(nodes):
        theirs.add_node(f"N{i}", x, z, -y)
        theirs.def_support(f"N{i}", *[i < 6] * 6)
    for i, ((a, b), (y, z)) in enumerate(zip(ends, sizes, strict=True)):
        theirs.add_section(f"S{i}", y * z, z * y**3 / 12, y * z**3 / 12, rectangle_torsion(y, z))
        theirs.add_member(f"M{i}", f"N{a}", f"N{b}", "c", f"S{i}")
    pushes, loads = rng.uniform(-50, 50, (12, 3)), np.zeros((solver.size, 1))
    for i, (x, y, z) in enumerate(pushes):
        loads[[3 * i, 3 * i + 1, solver.own[i + 6, 0]], 0] = x, y, z
        for way, force in (("FX", x), ("FY", z), ("FZ", -y)):
            theirs.add_node_load(f"N{i + 6}", way, force)
    theirs.analyze_linear()
    moved, case = solver.movements(loads), "Combo 1"
    expected = [(n.DX[case], -n.DZ[case], n.RY[case]) for n in list(theirs.nodes.values())[6:]]
    assert moved[:36, 0] == approx(np.ravel(expected), abs=1e-8)
    for forces, bar in zip(solver.end_forces(moved)[..., 0], theirs.members.values(), strict=True):
        moment = math.hypot(bar.moment("My", 0), bar.moment("Mz", 0))
        assert (forces[0, 0], math.hypot(*forces[0, 4:])) == approx((bar.axial(0), moment), abs=1e-3)


def test_two_equal_storeys_have_the_golden_modes():
    flexibility = np.kron([[1, 1], [1, 2]], np.diag([1e-4, 4e-4, 1e-6]))
    modes = find_modes(flexibility, np.tile([100.0, 100, 900], 2), np.zeros((2, 2)))
    golden = (1 + 5**0.5) / 2
    along_x = modes.shares[:, 0] > 1e-6
    assert modes.periods[along_x] == approx(2 * math.pi * 0.1 * np.array([golden, 1 / golden]))
    assert modes.shares[along_x, 0] == approx([0.5 + 1 / 5**0.5, 0.5 - 1 / 5**0.5])


@pytest.mark.parametrize(("periods", "expected"), [((1, 1), 7), ((1, 0.01), 5), ((1, 0.9), (25 + 24 * 0.473) ** 0.5)])
def test_cqc_runs_from_the_plain_sum_to_the_root_of_squares(periods, expected):
    assert combined(np.array([3.0, 4.0]), correlation(np.array(periods, dtype=float), 0.05)) == approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize("kh", [0.01, 0.5, 3, 40])
def test_vlasov_torsion_has_the_textbook_twist_and_bimoment(kh):
    h, eiw, at = 30.0, 1e9, np.array([0.0, 30.0])
    gj, k, cosh, sinh, tanh = eiw * (kh / h) ** 2, kh / h, math.cosh(kh), math.sinh(kh), math.tanh(kh)
    uniform = (1 + kh * sinh) / cosh - 1
    triangular = 1 / cosh + (kh / 2 - 1 / kh) * tanh
    expected = {
        (1, 0, 0): ((kh**2 / 2 + (cosh - 1 - kh * sinh) / cosh) / (k * k * gj), uniform / k**2),
        (0, 1, 0): ((kh**2 / 3 - triangular) / (k * k * gj), triangular / k**2),
        (0, 0, 1): ((kh - tanh) / (k * gj), tanh / k),
    }
    for torques, (twist, bimoment) in expected.items():
        turned, warped = cantilever_torsion(h, gj, eiw, *torques, at)
        assert (turned[1], abs(warped[0])) == approx((twist, bimoment), rel=2e-3)


def _shaft(study_of, lines, storeys=20, door=(), head=2.4):
    """Walls of 30 cm on some axes, under floors that reach just to them."""
    drawing, points = sketch(), np.reshape(lines, (-1, 2))
    for level in range(0, 3 * storeys, 3):
        walls = [wall(drawing, *line, level, level + 3, 0.3, bearing=True) for line in lines]
        for host, corners in zip(walls, door, strict=False):
            drawing.opening(host, rectangle(*corners), level - 0.1, level + head)
        slab(drawing, (*points.min(axis=0), *points.max(axis=0)), level + 3, 0.12)
    return study_of(drawing, wind=WIND)


def _block(study):
    return study._outcome.lateral.blocks[0].block


CHANNEL = list(pairwise([(3.6, 0), (0, 0), (0, 7.2), (3.6, 7.2)]))


@pytest.mark.parametrize("torques", [(1, 0, 0), (0, 1, 0), (0, 0, 1)])
def test_the_frames_core_twists_as_vlasov_says(study_of, torques):
    study = _shaft(study_of, CHANNEL)
    block, (uniform, triangular, top) = _block(study), torques
    on_floors = 3 * (uniform + triangular * block.levels / 60)
    on_floors[-1] = on_floors[-1] / 2 + top
    twist = (block.flexibility @ block.along(on_floors, 2))[2::3]
    expected, _ = cantilever_torsion(60, G * 0.1296, E * 52.908, *torques, block.levels)
    # The walls' shear strain, which Vlasov leaves out, adds a little.
    assert twist[[9, 19]] == approx(expected[[9, 19]], rel=0.04)
    assert block.stiffness_centres[-1] == approx((-1.35, 3.6), abs=0.06)


def test_the_bimoment_is_that_of_the_torque_about_the_shear_centre(study_of):
    study = _shaft(study_of, CHANNEL)
    (block,), arm = study.results["lateral"]["blocks"], 1.8 + 1.35 + 0.075 * 3.6
    forces = -np.diff([*(storey["wind"]["shear_kN"]["y"] for storey in block["storeys"]), 0])
    k, heights = math.sqrt(G * 0.1296 / (E * 52.908)), np.arange(3, 61, 3)
    at_base = (math.sinh(60 * k) - np.sinh(k * (60 - heights))) / (k * math.cosh(60 * k))
    base = block["cores"][0][0]
    assert (base["Iw_m6"], base["shear_centre"]) == (approx(52.908, rel=1e-3), approx([-1.35, 3.6], abs=0.002))
    assert base["bimoment_kNm2"] == approx(arm * forces @ at_base, rel=0.05)


def test_lintels_stiffen_a_core_as_a_closed_cell_does(study_of):
    box = [((6, 0), (6, 6)), ((0, 0), (6, 0)), ((0, 0), (0, 6)), ((0, 6), (6, 6))]
    block = _block(_shaft(study_of, box, door=[(5, 2, 7, 4)], head=2.7))
    twist = (block.flexibility @ block.along(np.eye(20)[-1], 2))[-1]
    # A lipped channel: Iω from the tables. The lintels' flexibility is in series with that of the walls in shear.
    h, b, c, t = 6.0, 6.0, 2.0, 0.3
    inertia = t * (h**3 + 6 * b * h * h + 6 * c * h * h - 12 * c * c * h + 8 * c**3) / 12
    m = b * t * (6 * c * h * h + 3 * b * h * h - 8 * c**3) / (12 * inertia)
    omega = np.array([0, m * h / 2, (m - b) * h / 2, (m - b) * h / 2 - c * (m + b)])
    warping = (
        2 * t * sum(s * (p * p + p * q + q * q) / 3 for s, (p, q) in zip((h / 2, b, c), pairwise(omega), strict=True))
    )
    closed = 1 / (1 / lintel_torsion(36, 3, 2, 0.3, 0.3, E, G) + 22 / 0.3 / (4 * 36**2))
    expected, _ = cantilever_torsion(60, G * (closed + 22 * t**3 / 3), E * warping, 0, 0, 1, np.array([60.0]))
    assert twist == approx(expected[0], rel=0.08)


def test_coupled_walls_follow_the_continuous_medium(study_of):
    """Stafford Smith and Coull, under a uniform load. Two like walls share it, and one across holds the floors."""
    lines = [((0, 0), (10, 0)), ((0, 6), (10, 6)), ((5, 1.5), (5, 4.5))]
    block = _block(_shaft(study_of, lines, door=[(4, -1, 6, 1), (4, 5, 6, 7)]))
    loads = block.along(np.array([6.0] * 19 + [3.0]), 0)
    inertia, area, apart, span = 2 * 0.3 * 4**3 / 12, 1.2, 6.0, 2.0
    lintel = 0.3 * 0.6**3 / 12 / (1 + 12 * E * 0.3 * 0.6**3 / 12 * 1.2 / (G * 0.18 * span**2))
    k2 = 1 + 2 * area * inertia / (area * area * apart**2)
    x = 60 * math.sqrt(k2 * 12 * lintel * apart**2 / (span**3 * 3 * inertia))
    relief = (1 + x * math.sinh(x) - math.cosh(x) * (1 + x * x / 2)) / (x**4 * math.cosh(x))
    top = 60**4 / (8 * E * inertia) * (1 - (1 + 8 * relief) / k2)
    axial = 60**2 / (k2 * apart) * (0.5 + (1 - (1 + x * math.sinh(x)) / math.cosh(x)) / x**2)
    at_base = [
        abs(f[0, 0, 0])
        for f, i in zip(block.forces(loads[:, None]), block.parts, strict=True)
        if block.skeleton.parts[i].kind == "pier"
    ]
    assert (block.flexibility @ loads)[-3] == approx(top, rel=0.04)
    assert max(at_base) == approx(axial, rel=0.03)
