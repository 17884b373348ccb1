"""Each quick way gives what the plain way does."""

import pickle
import random
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pytest
from pytest import approx

from design.model.blocks import uncovered
from design.model.memory import copied, remembered
from design.model.solid import Solid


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
