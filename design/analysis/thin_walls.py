"""Sections of thin walls, open, branched or partly closed, and Vlasov's torsion of a cantilever."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from design.model.plan import XY, Array, Strip, clusters

_GRID = 1e-3


class ThinSection(NamedTuple):
    """`walls` are cut where they meet, and `omega` has the sectorial coordinate at both ends of each.

    The centroid and second moments are those of the whole outline. Parts that do not touch bend apart about their own
    centroids and turn together, so the shear centre and the warping constant are those of the group.
    """

    walls: tuple[Strip, ...]
    area: float
    centroid: XY
    about_axes: tuple[float, float]  # second moments about x and y
    inertias: tuple[float, float]  # principal, the larger first
    angle: float  # of the axis of the larger, from x
    shear_centre: XY
    omega: Array
    torsion: float
    warping: float
    parts: int


def _cut(walls: Sequence[Strip]) -> list[Strip]:
    lines = shapely.linestrings([wall[:2] for wall in walls])
    pieces = []
    for part in shapely.get_parts(
        shapely.union_all(
            shapely.snap(lines, shapely.multipoints(shapely.get_coordinates(lines)), 2 * _GRID), grid_size=_GRID / 10
        )
    ):
        points = shapely.get_coordinates(part).tolist()
        for start, end in pairwise(points):
            piece = Strip(tuple(start), tuple(end), 0.0)
            near = shapely.distance(lines, shapely.Point(piece.centre))
            pieces.append(
                piece._replace(width=max(w.width for w, d in zip(walls, near, strict=True) if d <= near.min() + _GRID))
            )
    return [piece for piece in pieces if piece.length > _GRID / 2]


def _product(areas: Array, a: Array, b: Array) -> float:
    """The integral of two quantities that are linear along each wall, given at its ends."""
    return float(areas @ ((a * b).sum(axis=1) + a.sum(axis=1) * b.sum(axis=1)) / 6)


def thin_section(outline: Sequence[Strip]) -> ThinSection:
    walls = _cut(outline)
    ends = np.array([wall[:2] for wall in walls])
    lengths, thickness = np.array([(wall.length, wall.width) for wall in walls]).T
    areas = lengths * thickness
    centroid = areas @ ends.mean(axis=1) / areas.sum()
    x, y = np.moveaxis(ends - centroid, 2, 0)
    _, joints = np.unique(ends.reshape(-1, 2).round(5), axis=0, return_inverse=True)
    joints = joints.reshape(-1, 2)
    # ω is the warping that leaves the least shear in the walls: none in an open branch, and Bredt's round a cell.
    swept, incidence = x[:, 0] * y[:, 1] - x[:, 1] * y[:, 0], np.zeros((len(walls), joints.max() + 1))
    np.add.at(incidence, (np.arange(len(walls))[:, None], joints), (-1, 1))
    weights = np.sqrt(thickness / lengths)
    at_joints = np.linalg.lstsq(incidence * weights[:, None], swept * weights, rcond=None)[0]
    torsion = float(areas @ thickness**2 / 3 + (((swept - incidence @ at_joints) * weights) ** 2).sum())
    groups, own = clusters(joints.max() + 1, ((a, b) for a, b in joints.tolist())), np.stack([at_joints[joints], x, y])
    for group in groups:
        part = np.isin(joints[:, 0], group)
        own[:, part] -= (own[:, part].mean(axis=2) @ areas[part] / areas[part].sum())[:, None, None]
    products = np.array([[_product(areas, a, b) for b in own] for a in own])
    along_x, along_y = np.linalg.lstsq(products[1:, 1:], products[1:, 0], rcond=1e-9)[0]
    omega = own[0] - along_x * own[1] - along_y * own[2]
    second = np.array([[_product(areas, a, b) for b in (x, y)] for a in (x, y)])
    values, vectors = np.linalg.eigh(second)
    angle = (math.atan2(vectors[1, 0], vectors[0, 0]) + math.pi / 2) % math.pi - math.pi / 2
    return ThinSection(
        tuple(walls),
        float(areas.sum()),
        (float(centroid[0]), float(centroid[1])),
        (float(second[1, 1]), float(second[0, 0])),
        (float(values[1]), float(values[0])),
        angle,
        (float(centroid[0] + along_y), float(centroid[1] - along_x)),
        omega,
        torsion,
        _product(areas, omega, omega),
        len(groups),
    )


def cantilever_torsion(
    height: float, gj: float, eiw: float, uniform: float, triangular: float, top: float, at: Array
) -> tuple[Array, Array]:
    """Twist and bimoment at some heights, with warping held at the base and free at the top.

    The torque per metre is `uniform`, plus `triangular` at the top falling to none at the base.
    """
    torque = np.polynomial.Polynomial([top + (uniform + triangular / 2) * height, -uniform, -triangular / (2 * height)])
    k = math.sqrt(gj / eiw)
    if k * height < 0.02:  # St Venant's share is under 0.02 %, and the general form loses its digits
        bimoment = torque.integ(lbnd=height)
        return -bimoment.integ(2)(at) / eiw, bimoment(at)
    # The rate of twist is a polynomial, and two exponentials that die away from the ends.
    rate, decay = (torque + torque.deriv(2) / k**2) / gj, math.exp(-k * height)
    low, high = np.linalg.solve([[1, decay], [-k * decay, k]], [-rate(0.0), -rate.deriv()(height)])
    from_base, from_top = np.exp(-k * at), np.exp(k * (at - height))
    twist = rate.integ()(at) + (low * (1 - from_base) + high * (from_top - decay)) / k
    return twist, -eiw * (rate.deriv()(at) + k * (high * from_top - low * from_base))
