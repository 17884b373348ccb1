"""Each quick way gives what the plain way does."""

import pickle
import random
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import cholesky_banded

from design.analysis.banded import substituted
from design.loadpath.ordering import reached, rings_in, top_down, turned_round
from design.members import Designer
from design.model.blocks import uncovered
from design.model.memory import copied, remembered
from design.model.rounding import rounder
from design.model.solid import Solid
from tests.buildings import column, sketch, slab


def _box(chance):
    low = [chance.uniform(0, 3) for _ in "xyz"]
    return Solid.box(*low, *(start + chance.uniform(0.2, 2) for start in low))


@pytest.mark.parametrize("count", [1, 5, 20])
def test_what_boxes_leave_of_a_box_is_what_meshes_leave(count):
    chance, whole = random.Random(count), Solid.box(1, 1, 1, 4, 4, 4)
    others = [_box(chance) for _ in range(count)]
    left = whole.shape - Solid.union(others).shape
    assert uncovered(whole.bounds, [other.bounds for other in others]) == approx(left.volume())


def test_joined_solids_count_their_overlap_once_even_in_another_process():
    joined = Solid.joined([Solid.box(0, 0, 0, 2, 1, 1), Solid.box(1, 0, 0, 3, 1, 2)])
    for solid in (joined, pickle.loads(pickle.dumps(joined))):
        assert (*solid.bounds, solid.volume, solid.plan_area) == approx((0, 0, 0, 3, 1, 2, 5, 3))
        assert not solid.is_box


def test_a_copy_forgets_what_was_worked_out_from_the_old_fields():
    @dataclass(frozen=True)
    class Square:
        name: str
        side: float

        @cached_property
        def area(self):
            return self.side**2

    assert (old := Square("a", 2)).area == 4
    assert copied(old, side=3) == replace(old, side=3) and copied(old, side=3).area == 9


def test_arrays_are_remembered_by_shape_and_content_and_the_oldest_is_forgotten():
    asked = []

    @remembered(2)
    def rows(values):
        asked.append(values.shape)
        return len(values)

    assert [rows(np.ones(shape)) for shape in ((2, 3), (2, 3), (3, 2), (6,), (2, 3))] == [2, 2, 3, 6, 2]
    assert asked == [(2, 3), (3, 2), (6,), (2, 3)]


def test_shapes_are_remembered_by_content_though_their_addresses_are_used_again():
    area = remembered(4)(shapely.area)
    assert [area(shapely.box(0, 0, side, 1)) for side in range(1, 2000)] == list(range(1, 2000))


@pytest.mark.parametrize("code", ["bael", "ec2"])
def test_a_flat_slab_on_trial_has_the_status_of_its_full_design(study_of, monkeypatch, code):
    drawing, seen, trial = sketch(), [], Designer.trial
    for at in product((0.2, 7, 14), (0.2, 7)):
        column(drawing, at, 0, 3, 0.25)
    drawing.storey("Level 1", 3)
    slab(drawing, (0, 0, 14.2, 7.2), 3)

    def both_ways(designer, member, in_full=True):
        if member.kind == "slab" and not in_full:
            seen.append((trial(designer, member, False).status, trial(designer, member).status))
        return trial(designer, member, in_full)

    monkeypatch.setattr(Designer, "trial", both_ways)
    study_of(drawing, design={"sizing": "enlarge", "code": code})
    assert set(seen) == {("fail", "fail"), ("pass", "pass")}


@given(st.dictionaries(st.sampled_from("abcdefgh"), st.lists(st.sampled_from("abcdefghij"), max_size=3)))
def test_rings_order_and_reach_are_those_of_networkx(links):
    graph, groups = nx.DiGraph(links), rings_in(links)
    assert sorted(groups) == sorted(map(sorted, nx.strongly_connected_components(graph)))
    place = {name: i for i, group in enumerate(top_down(links, groups)) for name in group}
    assert place.keys() == set(graph) and all(place[upper] <= place[lower] for upper, lower in graph.edges)
    for name in graph:
        assert reached(links, [name]) == nx.descendants(graph, name) | {name}
        assert reached(turned_round(links), [name]) == nx.ancestors(graph, name) | {name}


@pytest.mark.parametrize(("side", "blocks"), [(2, 1), (2, 5), (7, 1), (7, 4)])
def test_a_band_solved_in_blocks_gives_what_the_whole_matrix_does(side, blocks):
    chance, count = np.random.default_rng(side), side * blocks
    band, loads = chance.uniform(-1, 1, (side + 1, count)), chance.uniform(-1, 1, (count, 3))
    band[0] += 2 * side + 2
    lower = sum(np.diag(row[: count - i], -i) for i, row in enumerate(band[:count]))
    whole = lower + np.tril(lower, -1).T
    assert substituted(cholesky_banded(band, lower=True), loads) == approx(np.linalg.solve(whole, loads))


def test_a_remembered_rounding_is_the_built_in_one_with_no_negative_zero():
    to_mm, values = rounder(3), [number / 20_000 for number in range(-30_000, 30_000)] * 2
    assert list(map(to_mm, values)) == [round(value, 3) for value in values]
    assert str(to_mm(-0.0001)) == "0.0"
