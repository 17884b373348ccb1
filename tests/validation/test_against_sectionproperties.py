"""Thin-wall sections beside the finite elements of sectionproperties."""

from itertools import pairwise

import pytest
import shapely
from pytest import approx
from sectionproperties.analysis import Section
from sectionproperties.pre.geometry import Geometry

from design.analysis.thin_walls import thin_section
from design.model.plan import Strip

LINES = {
    "unequal channel": [[(5, 0), (0, 0), (0, 7), (3, 7)]],
    "branched": [[(4, 0), (0, 0), (0, 6), (5, 6), (5, 4)], [(0, 2.5), (3, 2.5)], [(2, 6), (2, 8)]],
    "partly closed": [[(0, 0), (3, 0), (3, 4), (0, 4), (0, 0)], [(3, 0), (7, 0), (7, 2)], [(3, 4), (6, 4)]],
    "two cells": [[(0, 0), (7, 0), (7, 4), (0, 4), (0, 0)], [(2, 0), (2, 4)], [(7, 4), (7, 7)]],
    "skewed": [[(3, -1), (0, 0), (1, 5), (5, 6)]],
}


@pytest.mark.parametrize("name", LINES)
def test_a_section(name):
    lines, t = LINES[name], 0.08
    ours = thin_section([Strip(*pair, t) for line in lines for pair in pairwise(line)])
    walls = [shapely.LineString([*line, line[1]] if line[0] == line[-1] else line) for line in lines]
    plan = shapely.union_all(shapely.buffer(walls, t / 2, cap_style="flat", join_style="mitre")).simplify(1e-6)
    theirs = Section(Geometry(plan).create_mesh(0.01))
    theirs.calculate_geometric_properties()
    theirs.calculate_warping_properties()
    assert (ours.area, *ours.inertias) == approx((theirs.get_area(), *theirs.get_ip()), rel=0.01)
    assert (*ours.centroid, *ours.shear_centre) == approx((*theirs.get_c(), *theirs.get_sc()), abs=0.03)
    assert (ours.torsion, ours.warping) == approx((theirs.get_j(), theirs.get_gamma()), rel=0.025)
