"""The plate element beside closed forms. Timoshenko's coefficients are for no Poisson effect."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from design.analysis.mesh import mesh_size, triangulate
from design.analysis.plate_elements import Plate, rigidity, wood_armer
from design.loads.earth import bearing_factors


def _solved(plan, held):
    mesh = triangulate(plan, mesh_size(plan))
    springs, loads = np.zeros((len(mesh.points), 3)), np.zeros((len(mesh.points), 3, 1))
    springs[np.unique(mesh.outer_edges), :held], loads[:, 0, 0] = 1e10, mesh.to_nodes(mesh.areas)
    plate = Plate(mesh, np.full(len(mesh.triangles), 0.2))
    response = plate.response(plate.movements(springs, loads))
    return response.movements[:, 0].max() * rigidity(0.2), response.moments[:, 0, 0]


@pytest.mark.parametrize(("held", "sag", "sagging", "hogging"), [(1, 0.00406, 0.0368, 0), (3, 0.00126, 0.0176, 0.0513)])
def test_a_square_plate(held, sag, sagging, hogging):
    lowest, moments = _solved(shapely.box(0, 0, 5, 5), held)
    assert (lowest / 5**4, moments.max() / 25) == approx((sag, sagging), rel=0.012)
    assert -moments.min() / 25 == approx(hogging, abs=0.002)


def test_a_clamped_round_plate():
    lowest, moments = _solved(shapely.Point(0, 0).buffer(3), 3)
    assert (lowest, moments.max()) == approx((3**4 / 64, 9 / 16), rel=0.03)


def test_a_plate_on_springs_under_a_point_load():
    mesh = triangulate(shapely.box(-6, -6, 6, 6), 0.25, [np.zeros((1, 2))])
    springs, loads = np.zeros((len(mesh.points), 3)), np.zeros((len(mesh.points), 3, 1))
    springs[:, 0], loads[:, 0] = 30_000 * mesh.to_nodes(mesh.areas), mesh.spread(np.zeros((1, 2)), np.ones((1, 1)))
    sinking = Plate(mesh, np.full(len(mesh.triangles), 0.2)).movements(springs, loads)[:, 0].max()
    assert sinking == approx(1 / (8 * math.sqrt(30_000 * rigidity(0.2))), rel=0.01)


def test_wood_and_armer():
    assert wood_armer(np.array([[4.0, 2], [4, -8], [-9, -9]]), np.full(3, 2.0)) == approx(
        np.array([[6, 4], [4.5, 0], [0, 0]])
    )


def test_bearing_factors_are_those_of_the_tower_study():
    assert bearing_factors(25)[1:] == approx((10.7, 20.7), rel=0.005)
