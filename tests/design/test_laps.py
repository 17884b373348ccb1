"""Bars that meet: one column's on another's, and the links from the two ends of a span."""

import random

import pytest

from design.detailing.links import SERIES, spacings_from_face
from tests.buildings import area_cm2, bars, frame, members


def test_all_the_steel_of_a_column_crosses_its_foot(study_of):
    """Under a long roof beam, the top column bends most and needs more steel than the one below."""
    study = study_of(frame(xs=(0, 8), ys=(0, 6), storeys=2, depth=0.6))
    columns = {row["id"]: row for row in members(study, "column")}
    upper, lower = columns["C01.1"], columns["C01.0"]
    needed = area_cm2(bars(study, upper, "main"))
    assert needed > area_cm2(bars(study, lower, "main"))
    (starters,) = bars(study, upper, "starters")
    assert area_cm2([starters]) == pytest.approx(needed)
    # An anchorage below and a lap above, each about 44 diameters of FeE500 in C25, or 35 of FeE400.
    assert starters["length_m"] >= 2 * 35 * starters["diameter_mm"] / 1000


def test_links_from_two_faces_neither_cross_nor_leave_a_gap():
    chance = random.Random(1)
    for _ in range(500):
        half, spacing = chance.uniform(0.3, 5), chance.choice(SERIES)
        steps = spacings_from_face(half, lambda _, spacing=spacing: spacing, spacing)
        assert max(steps) <= spacing
        assert 0 < 2 * (half - sum(steps)) <= spacing + 1e-3
