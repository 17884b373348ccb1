"""The design of a stair's flights and landings, as one plate in plan."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.mesh import Mesh
from design.analysis.plate_elements import Field, Plate, design_field, extremes, rigidity
from design.concrete.bands import Run, bands_over
from design.concrete.context import Context
from design.concrete.plate_bars import Face, main_way, scaled
from design.concrete.plate_floor import CLAMP_SPRING, LINE_SPRING, combinations, topples, unclamped
from design.concrete.plate_sag import Sag, worst_sag
from design.concrete.plate_shear import Shear, end_zones, shear_in, sheared, support_ends
from design.concrete.sections import Moments
from design.concrete.stair_mesh import StairMesh
from design.detailing.shapes import relaid
from design.loadpath.loads import GROUND, Loads
from design.loadpath.shedding import SurfaceRoute
from design.model.bars import Bar
from design.model.check import Check, Lean, MemberDesign, worst_of_each
from design.model.lays import Slope
from design.model.members import Stair, Steps
from design.model.memory import remembered
from design.model.plan import Array, only_areas, squared_distances

_BLONDEL = 0.60, 0.64
_LEAST_HELD = 0.8
_INTO_NEXT = 0.7


class Part(NamedTuple):
    """A flight or a landing. A flight climbs along the axis `way`."""

    is_landing: bool
    way: int
    bottom: list[Run]
    top: list[Run]
    shear: Shear
    slope: Slope


def blondel(steps: Steps) -> tuple[tuple[str, str], ...]:
    stride = 2 * steps.riser + steps.going
    if not steps.riser or _BLONDEL[0] - 0.005 <= stride <= _BLONDEL[1] + 0.005:
        return ()
    return (("blondel", f"2 × {steps.riser * 100:.1f} + {steps.going * 100:.1f} = {stride * 100:.0f} cm"),)


def _thickness(steps: Steps, is_landing: bool) -> float:
    return (steps.landing if is_landing else steps.waist) or steps.waist or steps.landing


@remembered(64)
def _outline(corners: Array) -> BaseGeometry:
    """Of the whole cells that these triangles are in. A flight of several turns covers some of them twice."""
    cells = np.unique(np.hstack([corners.min(axis=1), corners.max(axis=1)]), axis=0)
    return shapely.coverage_union_all(shapely.box(*cells.T))


class StairDesign:
    """The folds are given no strength of their own. A stair that would topple is clamped in its supports."""

    def __init__(self, stair: Stair, shape: StairMesh, context: Context) -> None:
        self._stair, self._shape, self._context, mesh = stair, shape, context, shape.mesh
        self._on_landing = np.isclose(shape.tops[:, None], stair.steps.landings, atol=0.015).any(axis=1)
        pieces, held = mesh.pieces, np.isin(np.arange(len(mesh.points)), list(shape.held))
        self._standing = np.isin(pieces, pieces[held])[mesh.triangles[:, 0]]
        self.held_share = float(self._standing.mean())
        if self.held_share < _LEAST_HELD:
            return
        springs, weights = np.zeros((len(held), 3)), mesh.to_nodes(mesh.areas)
        springs[held, 0] = LINE_SPRING * shape.size
        for piece in (pieces == number for number in np.unique(pieces[held])):
            springs[piece & held, 1:] = (
                CLAMP_SPRING * shape.size * topples(mesh.points[piece & held], mesh.points[piece], weights[piece])
            )
        # One stiffness throughout: sizing may change the waist and the landings apart, and must not move the moments.
        plate, factors = Plate(mesh, np.full(len(mesh.triangles), 0.15)), combinations(2, 4)
        left, movements = unclamped(plate, springs, self._loads(), held)
        response = plate.response(movements)
        field, sinking = design_field(response, factors), response.movements[:, 0]
        route = context.path.network.routes[stair.id]
        assert isinstance(route, SurfaceRoute)
        self._supports = [shape.axes.strip(s.axis._replace(width=max(s.axis.width, 0.2))) for s in route.supports.items]
        reactions = sinking @ sum(factors[0]) * left[:, 0]
        self._ends = support_ends(
            self._supports, self._supports, shape.axes.shape(stair.footprint), mesh.points, reactions
        )
        self._parts = self._cut_parts(field)
        distances = np.sqrt(squared_distances(mesh.points, mesh.points[held]).min(axis=1))
        staged = np.column_stack([sinking[:, :2], sinking[:, 2:].clip(min=0).sum(axis=1)])
        # What is a metre deep is a balustrade or solid to the floor, and does not sag.
        slender = self._standing & (shape.depths <= max(0.8, shape.depths[self._standing].min()))
        self._sag: Sag = worst_sag(mesh, np.unique(mesh.triangles[slender]), staged, distances, float(rigidity(0.15)))[
            1
        ]
        self._leans = self._clamping(*extremes(response.movements * left[..., None], *factors[0])) or self._casting()

    def _loads(self) -> Array:
        """Cases are the two permanent stages, then the imposed load on the flights and on the landings."""
        mesh, path = self._shape.mesh, self._context.path
        areas = mesh.areas * self._standing
        weight, finishes, imposed = self._context.own(self._stair) @ path.cases.staged
        # Loads were put on the plan once, though a stair of several turns covers it more than once.
        finishes, imposed = (
            load * areas / min(areas.sum(), self._stair.footprint.area) for load in (finishes, imposed)
        )
        matter = areas * np.minimum(self._shape.depths, 0.6)
        cases = np.column_stack(
            [weight * matter / matter.sum(), finishes, imposed * ~self._on_landing, imposed * self._on_landing]
        )
        loads = np.zeros((len(mesh.points), 3, 4))
        loads[:, 0] = mesh.to_nodes(cases)
        if received := list(path.received(self._stair.id).values()):
            points, values = Loads.joined(received).lumped(self._shape.size)
            loads[:, 0, :3] += mesh.spread(self._shape.axes.local(points), values @ path.cases.staged)
        return loads

    def _cut_parts(self, field: Field) -> list[Part]:
        mesh, parts, fixity = self._shape.mesh, [], self._context.code.end_fixity
        ends = squared_distances(mesh.points, mesh.points[list(self._shape.held)]).min(axis=1) < 0.45**2
        hogging = np.maximum(field.hogging, fixity * field.sagging.max(axis=0) * ends[:, None, None])
        for is_landing in (False, True):
            chosen = np.flatnonzero((self._on_landing == is_landing) & self._standing)
            pieces = Mesh(mesh.points, mesh.triangles[chosen]).pieces[mesh.triangles[chosen, 0]]
            for own in (chosen[pieces == number] for number in np.unique(pieces)):
                plan = _outline(mesh.points[mesh.triangles[own]])
                # Cells overhang the sides of a well, and bars must not.
                cast = only_areas(plan & self._shape.axes.shape(self._stair.footprint), 0.02)
                bands = bands_over(cast or plan, mesh.points, np.unique(mesh.triangles[own]))
                rise = np.linalg.lstsq(np.column_stack([mesh.centres[own], np.ones(len(own))]), self._shape.tops[own])[
                    0
                ]
                bottom = [
                    run for way in (0, 1) for run in bands.runs(bands.averaged(field.sagging[:, way], way), way, True)
                ]
                top = [run for way in (0, 1) for run in bands.runs(bands.averaged(hogging[:, way], way), way, False)]
                parts.append(
                    Part(
                        is_landing,
                        int(abs(rise[1]) > abs(rise[0])),
                        bottom,
                        top,
                        shear_in(plan, mesh, own, field.shear, end_zones(self._supports, 0.0)),
                        self._slope(own, rise, is_landing),
                    )
                )
        return parts

    def _slope(self, triangles: np.ndarray, fit: Array, is_landing: bool) -> Slope:
        """`fit` is the plane through the treads."""
        shape, steps = self._shape, self._stair.steps
        tops, middle = shape.tops[triangles], shape.mesh.centres[triangles].mean(axis=0)
        if is_landing:
            z = float(np.median(tops))
            return Slope((*shape.axes.placed(middle), z), (0.0, 0.0), (z, z))
        z = float(tops.mean()) - steps.riser / 2
        floors = (*steps.landings, self._stair.top)
        low, high = float(tops.min()) - steps.riser, float(tops.max())
        low = next((level for level in floors if abs(level - low) < 1.2 * steps.riser), low)
        high = next((level for level in floors if abs(level - high) < 1.2 * steps.riser), high)
        return Slope((*shape.axes.placed(middle), z), shape.axes.placed(fit[:2]), (low, high))

    def _lean(self, node: int, way: int, low: float, high: float, needed: bool) -> Lean:
        axes, target = self._shape.axes, self._shape.held[node]
        z = float(self._shape.tops[(self._shape.mesh.triangles == node).any(axis=1)].max())
        return Lean(target, axes.placed(self._shape.mesh.points[node]), z, axes.ways[way], low, high, needed=needed)

    def _clamping(self, low: Array, high: Array) -> list[Lean]:
        return [
            self._lean(node, way, float(low[node, way + 1]), float(high[node, way + 1]), True)
            for node, target in self._shape.held.items()
            for way in (0, 1)
            if target != GROUND and (low[node, way + 1] or high[node, way + 1])
        ]

    def _casting(self) -> list[Lean]:
        """A beam that a stair is cast into is twisted by the moment that the top bars there are given."""
        shape, leans = self._shape, []
        most = [
            max(run.moments.ultimate for part in self._parts for run in part.bottom if run.way == way) for way in (0, 1)
        ]
        for node, target in shape.held.items():
            for way in (0, 1) if target != GROUND and self._context.path.members[target].kind == "beam" else ():
                inwards = np.sign(shape.mesh.points[:, way].mean() - shape.mesh.points[node, way])
                moment = float(inwards * self._context.code.end_fixity * most[way] * shape.size)
                leans.append(self._lean(node, way, moment, moment, False))
        return leans

    def _part(self, part: Part, steps: Steps, factor: float, sags: bool) -> tuple[list[Check], list[Bar]]:
        rules, h, name = (
            self._context.rules(self._stair),
            _thickness(steps, part.is_landing),
            "landing" if part.is_landing else "flight",
        )
        below, above, slope = (
            scaled(part.bottom, factor),
            scaled(part.top, factor),
            1.0 if part.is_landing else 1 / steps.slope_cos,
        )
        checks, bars, stretch = [], [], (1.0, slope) if part.way else (slope, 1.0)
        governing = max((*below, *above), key=lambda run: run.moments.ultimate)
        for side, runs in (("bottom", below), ("top", above)):
            face = Face(side, h, rules, main_way(runs))
            strips = face.strips(runs)
            checks += face.checks(runs, strips)
            if sags and governing in runs:
                stiffness = self._sag.stiffness(governing.moments, rules, factor / steps.slope_cos)
                stiff = face.strip(governing.way, governing.moments, stiffness)
                strips = [
                    max(s, stiff, key=lambda k: k.area) if r.way == governing.way else s
                    for r, s in zip(runs, strips, strict=True)
                ]
                checks.append(stiffness(stiff.section, stiff.area))
            # Bars along a flight cross those of the next part at the fold. Those across it stop at its sides.
            for way in (0, 1):
                own = [i for i, run in enumerate(runs) if run.way == way]
                past = _INTO_NEXT if way == part.way and not part.is_landing else -rules.cover
                bars += face.bars(
                    [runs[i] for i in own], [strips[i] for i in own], past, self._shape.axes, lambda _: name, stretch
                )
        least = Face("bottom", h, rules).strip(0, Moments(0.0, 0.0))
        shear, pins = sheared(part.shear, factor, least, rules, self._shape.axes)
        checks, bars = [*checks, shear, rules.code.slab_fire(h)], bars + pins
        return [check.at(f"{name}, {check.where}".rstrip(", ")) for check in checks], relaid(bars, slope=part.slope)

    def design(self, stair: Stair) -> MemberDesign:
        """The stair may be on trial with another waist."""
        if self.held_share < _LEAST_HELD:
            return MemberDesign(unchecked="its steps do not make flights that reach its supports")
        cases = self._context.path.cases
        factor = cases.ultimate(self._context.total(stair)) / cases.ultimate(self._context.total(self._stair))
        flights = [part for part in self._parts if not part.is_landing] or self._parts
        sagging = max(flights, key=lambda part: max(run.moments for run in (*part.bottom, *part.top)))
        found = [self._part(part, stair.steps, factor, part is sagging) for part in self._parts]
        every = [check for own, _ in found for check in own]
        places = dict.fromkeys(check.where for check in every)
        checks = [check for place in places for check in worst_of_each(c for c in every if c.where == place)]
        h, rules = _thickness(stair.steps, False), self._context.rules(stair)
        least = Face("top", h, rules).strip(0, Moments(0.0, 0.0))
        at_ends = (rules.code.punching(end.punch(factor), h, least.section.d, least.area) for end in self._ends)
        checks += worst_of_each(check.at("at the end of a support") for own in at_ends for check in own)
        forces = {
            "Mu_kNm_per_m": factor * max(run.moments.ultimate for part in self._parts for run in part.bottom),
            "Mu_hogging_kNm_per_m": factor
            * max((run.moments.ultimate for part in self._parts for run in part.top), default=0.0),
            "Vu_kN_per_m": factor * max(part.shear.greatest for part in self._parts),
            "riser_m": stair.steps.riser,
            "going_m": stair.steps.going,
        }
        bars = tuple(bar for _, rows in found for bar in rows)
        return MemberDesign(tuple(checks), bars, "plate in plan by finite elements", forces, leans=tuple(self._leans))
