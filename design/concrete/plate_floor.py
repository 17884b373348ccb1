"""The plate analysis of a floor's panels, on the supports that the load path gave them."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.mesh import mesh_size, nearest, points_along, triangulate
from design.analysis.plate_elements import MODULUS_KN_M2, Plate, design_field, extremes
from design.concrete.bands import grid_lines
from design.concrete.context import Context
from design.concrete.slab_actions import HANDRAIL_KNM, spread_load
from design.loadpath.loads import Loads
from design.loadpath.panels import Panel
from design.loadpath.shedding import Support, Supports, SurfaceRoute
from design.loads.cases import GAMMA_G, GAMMA_Q
from design.model.check import Lean
from design.model.members import Column
from design.model.plan import XY, Array, Strip, nearest_on_segments

LINE_SPRING = 1e6  # kN/m for each metre of beam or wall
CLAMP_SPRING = 2e5  # kN·m for each metre
_COLUMN_SPRING = 4e6
_CRACKED_COLUMN = 2.0  # EI/L: half of a column whose far end is fixed
_BRIDGED = 0.2
_SIDE_BY_SIDE, _MOST_RELEASES = 0.9, 5
_PATTERN = 4  # bays this far apart take the imposed load together


class Axes:
    """Axes turned so that x lies along a direction."""

    def __init__(self, way: XY) -> None:
        dx, dy = way if abs(way[0]) >= abs(way[1]) else (way[1], -way[0])
        self.rows = np.array([(dx, dy), (-dy, dx)]) * np.sign(dx)
        self.ways: list[XY] = [(x, y) for x, y in self.rows.tolist()]

    def local(self, points: Array | Sequence[XY]) -> Array:
        return np.reshape(points, (-1, 2)) @ self.rows.T

    def shape(self, plan: BaseGeometry) -> BaseGeometry:
        return shapely.transform(plan, lambda points: points @ self.rows.T)

    def strip(self, axis: Strip) -> Strip:
        (x0, y0), (x1, y1) = self.local(axis[:2]).tolist()
        return Strip((x0, y0), (x1, y1), axis.width)

    def placed(self, point: Array) -> XY:
        x, y = (point @ self.rows).tolist()
        return x, y


def combinations(fixed: int, count: int) -> tuple[tuple[Array, Array], ...]:
    """For cases of which the first are permanent, and each of the rest a part of the imposed load."""
    lasting = (np.arange(count) < fixed) * 1.0
    return (GAMMA_G * lasting, GAMMA_Q * (1 - lasting)), (lasting, 1 - lasting)


def supports_of(panel: Panel) -> list[Support]:
    assert isinstance(panel.route, SurfaceRoute)
    sides = panel.rectangle.sides if panel.rectangle and not panel.choices.span else ()
    return [*panel.route.supports.items, *(support for side in sides for *_, support in side.runs)]


def _overhangs(panel: Panel) -> bool:
    if panel.rectangle and panel.rectangle.is_cantilever:
        return True
    return bool(panel.pattern and (panel.pattern.overhanging > 0.7 or panel.pattern.unbalanced > 0.3))


class PlateFloor:
    """Beams and walls do not sink. They let the slab turn, except under a cantilever that has no slab behind it."""

    def __init__(self, panels: Sequence[Panel], context: Context) -> None:
        self.panels, self._context = panels, context
        self._own = [supports_of(panel) for panel in panels]
        self.supports = Supports(list(dict.fromkeys(support for own in self._own for support in own)))
        longest = max((s.axis for s in self.supports.items), key=lambda axis: round(axis.length, 2))
        self.axes = Axes(longest.direction if longest.length > 2 else (1.0, 0.0))
        self.cells = [self.axes.shape(panel.footprint) for panel in panels]
        grown = shapely.union_all(shapely.buffer(self.cells, _BRIDGED, join_style="mitre"))
        self.plan = grown.buffer(-_BRIDGED, join_style="mitre")
        self.size = mesh_size(self.plan)
        self._build_mesh()
        springs, loads = self._springs(), self._loads()
        plate = Plate(self.mesh, np.array([panel.thickness for panel in panels])[self.owners])
        springs, movements = unclamped(plate, springs, loads, self._doubled)
        response = plate.response(movements)
        factors = combinations(2, loads.shape[2])
        self.field, sinking = design_field(response, factors), response.movements[:, 0]
        self.staged_sag = np.column_stack([sinking[:, :2], sinking[:, 2:].clip(min=0).sum(axis=1)])
        low, high = extremes(response.movements * springs[..., None], *factors[0])
        self.reactions = {name: float(high[node, 0]) for name, node in self.columns.items()}
        self.full_reactions = sinking @ sum(factors[0]) * springs[:, 0]
        moments = response.movements[:, 1:].sum(axis=2) * springs[:, 1:]
        self.leans = [
            Lean(
                self._twisted(node, moments[node]),
                self.axes.placed(self.mesh.points[node]),
                panels[0].top,
                self.axes.ways[way],
                float(low[node, way + 1]),
                float(high[node, way + 1]),
            )
            for node, way in np.argwhere(springs[:, 1:] > 0).tolist()
        ]

    def _twisted(self, node: int, moment: Array) -> str:
        """The support that holds a node. Where lines meet, it is the one that lies most across the moment."""
        supports, nearest = self.supports, self.nearest[node]
        if supports.lengths[nearest]:
            starts, ends = self.axes.local(supports.start), self.axes.local(supports.end)
            distances = nearest_on_segments(self.mesh.points[[node]], starts, ends)[1][0]
            lines = np.flatnonzero((distances < self.distances[node] + 0.01) & (supports.lengths > 0))
            nearest = lines[(np.abs((ends - starts)[lines] @ moment) / supports.lengths[lines]).argmin()]
        return str(supports.targets[nearest])

    def _build_mesh(self) -> None:
        starts, ends = self.axes.local(self.supports.start), self.axes.local(self.supports.end)
        marks = [self._on_plan(points_along(a, b, self.size)) for a, b in zip(starts, ends, strict=True)]
        points = [mark for mark in marks if len(mark) == 1]
        first = np.concatenate([*points, *(mark[[0, -1]] for mark in marks)])
        self.mesh = mesh = triangulate(self.plan, self.size, [first, np.concatenate(marks)])

        self.owners = self.panels_at(mesh.centres)
        along, distances = nearest_on_segments(mesh.points, starts, ends)
        self.nearest, self.distances = distances.argmin(axis=1), distances.min(axis=1)
        self._held = self.distances < 0.03
        ways = (ends - starts) / np.maximum(self.supports.lengths, 1e-9)[:, None]
        beside = (np.abs(ways[self.nearest] @ ways.T) > 0.95) & (along > 0) & (along < 1)
        self._doubled = (beside & (distances > self.distances[:, None] + 0.1) & (distances < _SIDE_BY_SIDE)).any(axis=1)
        nodes = nearest(mesh.points, np.concatenate(marks))
        self._held[nodes] = True
        members, firsts = self._context.path.members, np.cumsum([0, *map(len, marks)])
        self.columns = {
            support.target: int(nodes[first])
            for support, first in zip(self.supports.items, firsts.tolist(), strict=False)
            if isinstance(members[support.target], Column)
        }
        for i, support in enumerate(self.supports.items):
            if support.target in self.columns:
                self.nearest[self.columns[support.target]] = i
        self.column_places: list[XY] = [(x, y) for x, y in mesh.points[list(self.columns.values())].tolist()]

    def _on_plan(self, points: Array) -> Array:
        """A support just past the slab's edge holds that edge."""
        outside = ~shapely.intersects_xy(self.plan, points)
        if outside.any():
            points[outside] = shapely.get_coordinates(
                shapely.shortest_line(self.plan, shapely.points(points[outside]))
            )[::2]
        return points

    def panels_at(self, points: Array) -> np.ndarray:
        owners = np.full(len(points), -1)
        for i, cell in enumerate(self.cells):
            owners[shapely.contains_xy(cell, points)] = i
        owners[owners < 0] = shapely.STRtree(self.cells).nearest(shapely.points(points[owners < 0]))
        return owners

    def nodes_of(self, index: int) -> np.ndarray:
        return np.flatnonzero(np.bincount(self.mesh.triangles[self.owners == index].ravel()))

    def _springs(self) -> Array:
        mesh, context = self.mesh, self._context
        springs = np.zeros((len(mesh.points), 3))
        springs[self._held, 0] = LINE_SPRING * self.size
        edge, clamped = np.unique(mesh.outer_edges), np.zeros(len(mesh.points), dtype=bool)
        for i, panel in enumerate(self.panels):
            if _overhangs(panel) and not any(support.target in self.columns for support in self._own[i]):
                clamped[np.intersect1d(self.nodes_of(i), edge)] = True
        pieces, weights = mesh.pieces, mesh.to_nodes(mesh.areas)
        for piece in (pieces == number for number in np.unique(pieces)):
            clamped |= piece & topples(mesh.points[piece & self._held], mesh.points[piece], weights[piece])
        springs[clamped & self._held, 1:] = CLAMP_SPRING * self.size
        for name, node in self.columns.items():
            column, springs[node, 0] = context.path.members[name], _COLUMN_SPRING
            if isinstance(column, Column) and column.material == "concrete":
                springs[node, 1:] = [
                    _CRACKED_COLUMN * MODULUS_KN_M2 * context.joint_stiffness(column, way) for way in self.axes.ways
                ]
        return springs

    def _bays(self) -> np.ndarray:
        """For each triangle, the part of the imposed load that it belongs to."""
        bays = np.zeros(len(self.owners), dtype=int)
        for axis in (0, 1):
            lines = grid_lines([place[axis] for place in self.column_places])
            bays = bays * _PATTERN + np.searchsorted(lines, self.mesh.centres[:, axis]) % _PATTERN
        flat = np.array([any(support.target in self.columns for support in own) for own in self._own])
        return np.unique(self.owners * _PATTERN**2 + bays * flat[self.owners], return_inverse=True)[1]

    def _loads(self) -> Array:
        """Cases are the two permanent stages, each bay's imposed load, and what stands on the floor."""
        mesh, path, bays = self.mesh, self._context.path, self._bays()
        spread = (
            np.array([spread_load(panel, self._context) for panel in self.panels])[self.owners] * mesh.areas[:, None]
        )
        by_case = np.zeros((len(bays), bays.max() + 4))
        by_case[:, :2], by_case[np.arange(len(bays)), bays + 2] = spread[:, :2], spread[:, 2]
        loads = np.zeros((len(mesh.points), 3, by_case.shape[1]))
        loads[:, 0] = mesh.to_nodes(by_case)
        if received := [batch for panel in self.panels for batch in path.received(panel.id).values()]:
            points, values = Loads.joined(received).lumped(self.size / 2)
            loads[:, 0, [0, 1, -1]] += mesh.spread(self.axes.local(points), np.maximum(values @ path.cases.staged, 0.0))
        balconies = [
            i for i, panel in enumerate(self.panels) if path.floors[panel.id].use.name == "balcony" or _overhangs(panel)
        ]
        if balconies:
            edges = mesh.outer_edges
            on_balcony = np.isin(edges, mesh.triangles[np.isin(self.owners, balconies)]).all(axis=1)
            edges = edges[on_balcony & (self.distances[edges] > 0.3).all(axis=1)]
            outwards = (mesh.points[edges[:, 1]] - mesh.points[edges[:, 0]])[:, ::-1] * (1, -1)
            for end in edges.T:
                np.add.at(loads[:, 1:, -1], end, HANDRAIL_KNM * outwards / 2)
        return loads


def topples(held: Array, points: Array, weights: Array) -> bool:
    """Whether a plate that is only propped at these places would tip over."""
    base = shapely.MultiPoint(held).convex_hull.buffer(-0.1) if len(held) else shapely.Polygon()
    return base.is_empty or base.distance(shapely.Point(weights @ points / weights.sum())) > 0.2


def unclamped(plate: Plate, springs: Array, loads: Array, may_lift: np.ndarray) -> tuple[Array, Array]:
    """The springs that are left, and the movements, once those that pull a node which `may_lift` are let go.

    Two supports side by side would otherwise clamp the plate, with a couple that neither is designed for.
    """
    mesh, movements = plate.mesh, plate.movements(springs, loads)
    pieces, weights = mesh.pieces, mesh.to_nodes(mesh.areas)
    for _ in range(_MOST_RELEASES):
        pressed = movements[:, 0].sum(axis=1) * springs[:, 0]
        pulling = may_lift & (pressed < -0.01 * pressed.max()) & ~springs[:, 1:].any(axis=1)
        for piece in (pieces == number for number in np.unique(pieces[pulling])):
            left = piece & (springs[:, 0] > 0) & ~pulling
            pulling &= ~(piece & topples(mesh.points[left], mesh.points[piece], weights[piece]))
        if not pulling.any():
            break
        springs = springs * ~pulling[:, None]
        movements = plate.movements(springs, loads)
    return springs, movements
