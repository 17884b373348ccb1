from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx

from design.analysis.continuous import LineLoads, cut_spans, diagrams, elastic_influence, reactions
from tests.buildings import beam, column, reaction_at, sketch


def _frame():
    model = FEModel3D()
    model.add_material("concrete", 3e7, 1.25e7, 0.2, 0)
    return model


@pytest.mark.parametrize("seed", range(6))
def test_continuous_beam_with_overhangs_and_mixed_loads(seed):
    rng = np.random.default_rng(seed)
    cuts = np.round(np.cumsum([0, rng.uniform(0.8, 2), *rng.uniform(2, 7, 3), rng.uniform(0.8, 2)]), 2)
    inertias, model, rows = rng.uniform(1, 4, 5), _frame(), []
    for i, x in enumerate(cuts):
        model.add_node(f"N{i}", x, 0, 0)
        model.def_support(f"N{i}", True, 0 < i < 5, True, True, True, False)
    for i, length in enumerate(np.diff(cuts)):
        model.add_section(f"S{i}", 1, 1, inertias[i] * 1e-3, 1)
        model.add_member(f"M{i}", f"N{i}", f"N{i + 1}", "concrete", f"S{i}")
        peak, force, at = rng.uniform(5, 30), rng.uniform(10, 80), round(rng.uniform(0.2, 0.8) * length, 2)
        model.add_member_dist_load(f"M{i}", "FY", 0, -peak)
        model.add_member_pt_load(f"M{i}", "FY", -force, at)
        rows += [(cuts[i], cuts[i + 1], 1, peak * length / 2), (cuts[i] + at, cuts[i] + at, 0, force)]
    model.analyze_linear(sparse=False)

    table, supports = np.array(rows), cuts[1:5].tolist()
    loads = LineLoads(*table.T[:3], table[:, 3:])
    spans = cut_spans(loads, supports, cuts[-1], inertias.tolist())
    theirs = [model.nodes[f"N{i}"].RxnFY["Combo 1"] for i in range(1, 5)]
    assert reactions(loads, supports, spans)[:, 0] == approx(theirs, abs=0.15)
    ends = elastic_influence(spans).sum(axis=1)
    for i, span in enumerate(spans):
        theirs = [-model.members[f"M{i}"].moment("Mz", min(x, model.members[f"M{i}"].L())) for x in span.x[::8]]
        assert diagrams(span, ends[i], ends[i + 1])[0][::8, 0] == approx(theirs, abs=0.2)


def test_two_crossing_beams_share_a_planted_column_as_a_grillage(study_of):
    drawing, ends, model = sketch(), [(0, 2), (6, 2), (2.5, 0), (2.5, 5)], _frame()
    for end in ends:
        column(drawing, end, 0, 3)
    beam(drawing, *ends[:2], 3, 0.3, 0.6)
    beam(drawing, *ends[2:], 3, 0.3, 0.5)
    column(drawing, (2.5, 2), 3, 6, 0.4)
    drawing.prism("IfcSlab", "Canopy", [(1.5, 1), (3.5, 1), (3.5, 3), (1.5, 3)], 6, 6.2)
    study = study_of(drawing)

    model.add_node("X", 2.5, 0, 2)
    model.add_node_load("X", "FY", -4 * 2.5)
    for i, (x, y) in enumerate(ends):
        model.add_node(f"N{i}", x, 0, y)
        model.def_support(f"N{i}", True, True, True)
        model.add_section(f"S{i}", 1, 1, 0.3 * (0.6 if i < 2 else 0.5) ** 3 / 12, 1e-8)
        model.add_member(f"M{i}", f"N{i}", "X", "concrete", f"S{i}")
    model.analyze_linear(sparse=False)
    theirs = [model.nodes[f"N{i}"].RxnFY["Combo 1"] for i in range(4)]
    assert [reaction_at(study, end) for end in ends] == approx(theirs, rel=0.01)


@pytest.mark.parametrize("root", [7, 5.5])
def test_an_overhang_shares_load_with_the_flexible_beam_that_its_tip_meets(study_of, root):
    """Taken as a rigid support, the edge beam would be lifted, and its columns relieved."""
    drawing, model = sketch(), _frame()
    feet = {"Back": (0, 4), "Root": (root, 4), "South": (8.5, 0), "North": (8.5, 8)}
    for at in feet.values():
        column(drawing, at, 0, 3)
    beam(drawing, feet["Back"], (8.5, 4), 3, 0.3, 0.6)
    beam(drawing, feet["South"], feet["North"], 3, 0.3, 0.5)
    column(drawing, (3.5, 4), 3, 6, 0.4)
    drawing.prism("IfcSlab", "Canopy", [(2.5, 3), (4.5, 3), (4.5, 5), (2.5, 5)], 6, 6.2)
    study = study_of(drawing)

    for name, (x, y) in (feet | {"Load": (3.5, 4), "Tip": (8.5, 4)}).items():
        model.add_node(name, x, 0, y)
        model.def_support(name, *[name in feet] * 3)
    model.add_node_load("Load", "FY", -4 * 2.5)
    for depth, line in ((0.6, ("Back", "Load", "Root", "Tip")), (0.5, ("South", "Tip", "North"))):
        model.add_section(str(depth), 1, 1, 0.3 * depth**3 / 12, 1e-8)
        for a, b in pairwise(line):
            model.add_member(a + b, a, b, "concrete", str(depth))
    model.analyze_linear(sparse=False)
    theirs = [model.nodes[name].RxnFY["Combo 1"] for name in feet]
    assert [reaction_at(study, at) for at in feet.values()] == approx(theirs, abs=0.05)
