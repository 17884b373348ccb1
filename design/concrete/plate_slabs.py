"""The design of panels from a plate analysis: flat slabs, and any outline, void or load that the tables leave out."""

from collections import defaultdict
from collections.abc import Container, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.plate_elements import rigidity
from design.concrete.bands import Run, bands_over
from design.concrete.context import Context
from design.concrete.plate_bars import Face, main_way, scaled
from design.concrete.plate_floor import PlateFloor, supports_of
from design.concrete.plate_sag import Sag, worst_sag
from design.concrete.plate_shear import Shear, SupportEnd, end_zones, shear_in, sheared, support_ends
from design.concrete.punching import at_column, at_drop, counted_depth, outline_of, resisted, under_wheel, voids_in
from design.concrete.sections import Moments, Rules, Strip
from design.concrete.slab_actions import spread_load, wheel_moment
from design.detailing.shapes import relaid
from design.loadpath.panels import Panel
from design.loads.cases import GAMMA_G, GAMMA_Q
from design.model.bars import Bar
from design.model.check import Check, Lean, MemberDesign, all_hold, worst_of_each
from design.model.members import Column
from design.model.plan import Array, index_nearest

_INTO_SUPPORT = 0.05
_LOOSE_M = 5.0  # an elastic sag that only a piece with no support can have


class Punched(NamedTuple):
    """`moments` are those at the column, along x and y, on the face that it pulls."""

    column: Column
    load: float
    supporting: bool
    moments: list[Moments]


class Actions(NamedTuple):
    """One panel's share of the analysis. `at_sag` and `at_root` are the way and moment of the strips that sag."""

    bottom: list[Run]
    shear: Shear
    sag: Sag
    at_sag: tuple[int, Moments]
    at_root: tuple[int, Moments]
    punched: list[Punched]
    ends: list[SupportEnd]


def _largest(means: Sequence[Array], where: tuple[int, int] | np.ndarray) -> tuple[int, Moments]:
    moments = [Moments(*grid[where].reshape(-1, 2).max(axis=0, initial=0.0).tolist()) for grid in means]
    return moments.index(max(moments)), max(moments)


class PlateSlabs:
    """Panels that are analysed together. Those not `designed` here only take the top bars along their edges."""

    def __init__(self, panels: Sequence[Panel], designed: Container[str], context: Context) -> None:
        self._context, self._floor = context, PlateFloor(panels, context)
        floor, self._panels = self._floor, {panel.id: panel for panel in panels}
        self._outline: BaseGeometry = shapely.union_all([plate.footprint for plate in {p.plate: 0 for p in panels}])
        lines = (support.axis.outline() for support in floor.supports.items if support.axis.length)
        self._concrete = shapely.union_all([self._outline, *lines])
        shapely.prepare(self._concrete)
        self._bands = bands_over(floor.plan, floor.mesh.points, np.arange(len(floor.mesh.points)), floor.column_places)
        self._hogging = [self._bands.averaged(self._with_end_fixity(way), way) for way in (0, 1)]
        self._actions = {
            p.id: self._share(i, p) for i, p in enumerate(panels) if p.id in designed and len(floor.nodes_of(i))
        }
        self._top = self._top_runs()
        self._leans: dict[str, list[Lean]] = defaultdict(list)
        sources = {support.target: panel.id for panel in panels for support in supports_of(panel)}
        sources |= {target: p.id for p in panels for target in context.path.passed[p.id] if p.id in designed}
        for lean in floor.leans:
            self._leans[sources[lean.target]].append(lean)

    @cached_property
    def _voids(self) -> list[shapely.Polygon]:
        return voids_in(self._outline)

    def _shed_to(self, column: str) -> float:
        path = self._context.path
        return sum(path.cases.ultimate(b.total) for name, b in path.received(column).items() if name in self._panels)

    @cached_property
    def continuity_shares(self) -> dict[str, float]:
        """By how much each column's reaction exceeds the takedown's."""
        return {name: max(r / max(self._shed_to(name), 1.0) - 1, 0.0) for name, r in self._floor.reactions.items()}

    def _with_end_fixity(self, way: int) -> Array:
        """An edge that is taken as free to turn is still given bars for the fixity that casting brings."""
        floor, hogging = self._floor, self._floor.field.hogging[:, way].copy()
        along = np.abs(floor.axes.local(floor.supports.end - floor.supports.start)[:, way])
        across = (along < 0.8 * floor.supports.lengths)[floor.nearest] & (floor.distances < 0.3)
        for i in range(len(floor.panels)):
            nodes = floor.nodes_of(i)
            least = self._context.code.end_fixity * floor.field.sagging[nodes, way].max(axis=0, initial=0.0)
            hogging[nodes[across[nodes]]] = np.maximum(hogging[nodes[across[nodes]]], least)
        return hogging

    def _share(self, index: int, panel: Panel) -> Actions:
        floor, path, nodes = self._floor, self._context.path, self._floor.nodes_of(index)
        held = [m for s in supports_of(panel) if isinstance(m := path.members[s.target], Column)]
        planted = [m for m in self._context.standing_on(panel.id) if isinstance(m, Column)]
        places = floor.column_places if held else []
        bands = bands_over(floor.cells[index], floor.mesh.points, nodes, places)
        sagging = [bands.averaged(floor.field.sagging[:, way], way) for way in (0, 1)]
        punched = []
        for column in dict.fromkeys([*held, *planted]):
            means, grid = (self._hogging, self._bands) if column in held else (sagging, bands)
            cell = grid.cell_at(floor.axes.local([column.section.centre])[0])
            load = (
                self._shed_to(column.id)
                if column in held
                else path.cases.ultimate(path.received(panel.id)[column.id].total)
            )
            moments = [Moments(*grid_means[cell].tolist()) for grid_means in means]
            punched.append(Punched(column, max(load, floor.reactions.get(column.id, 0.0)), column in held, moments))
        # Round a column, punching is checked in place of shear.
        zones = [outline_of(found.column).buffer(2 * panel.thickness + floor.size) for found in punched]
        lines, every = (
            [floor.axes.strip(s.axis) for s in own if s.axis.length]
            for own in (supports_of(panel), floor.supports.items)
        )
        clear_of = [*map(floor.axes.shape, zones), *end_zones(lines, floor.size)]
        shear = shear_in(
            floor.cells[index], floor.mesh, np.flatnonzero(floor.owners == index), floor.field.shear, clear_of
        )
        ends = support_ends(lines, every, floor.plan, floor.mesh.points, floor.full_reactions)
        node, sag = worst_sag(floor.mesh, nodes, floor.staged_sag, floor.distances, float(rigidity(panel.thickness)))
        around = np.linalg.norm(self._bands.centres - floor.mesh.points[node], axis=2) <= 0.55 * sag.span + 0.3
        bottom = [run for way in (0, 1) for run in bands.runs(sagging[way], way, True)]
        at_sag = _largest(sagging, bands.cell_at(floor.mesh.points[node]))
        return Actions(bottom, shear, sag, at_sag, _largest(self._hogging, around), punched, ends)

    def _top_runs(self) -> dict[str, list[tuple[Run, bool]]]:
        """Each panel's part of the runs, and whether their bars are listed with it: it needs the most of them."""
        floor, bands, found = self._floor, self._bands, defaultdict(list)
        owners = np.full(bands.inside.shape, -1)
        owners[bands.inside] = floor.panels_at(bands.centres[bands.inside])
        faces = [Face("top", panel.thickness, self._context.rules(panel), -1) for panel in floor.panels]
        for way in (0, 1):
            for run in bands.runs(self._hogging[way], way, False):
                cells, means = owners[run.cells], self._hogging[way][run.cells]
                under = sorted(set(cells.ravel().tolist()) - {-1})
                parts = {
                    i: Moments(*means[cells == i].max(axis=0).tolist()) if len(under) > 1 else run.moments
                    for i in under
                }
                if any(floor.panels[i].id in self._actions for i in parts):
                    lister = max(parts, key=lambda i: faces[i].strip(way, parts[i]).area if len(parts) > 1 else 0)
                    for i, moments in parts.items():
                        found[floor.panels[i].id].append((run._replace(moments=moments), i == lister))
        return found

    def _load_factor(self, panel: Panel) -> float:
        """For a panel on trial at another thickness than the one that was analysed."""
        ultimate, total = self._context.path.cases.ultimate, self._context.total
        return max(ultimate(total(panel)), 1e-9) / max(ultimate(total(self._panels[panel.id])), 1e-9)

    def _near(self, run: Run) -> str:
        floor = self._floor
        node = index_nearest(floor.mesh.points, run.peak)
        return f"at {floor.supports.targets[floor.nearest[node]]}"

    def _top_face(self, panel: Panel) -> tuple[Face, list[Run]]:
        runs = scaled([run for run, _ in self._top.get(panel.id, ())], self._load_factor(panel))
        return Face("top", panel.thickness, self._context.rules(panel), main_way(runs)), runs

    def _top_bars(self, panel: Panel, face: Face, runs: Sequence[Run], strips: Sequence[Strip]) -> list[Bar]:
        listed = [i for i, (_, own) in enumerate(self._top.get(panel.id, ())) if own]
        runs, strips = [runs[i] for i in listed], [strips[i] for i in listed]
        axes, stretch = self._floor.axes, (1 / panel.slope_cos, 1.0)
        return face.bars(runs, strips, _INTO_SUPPORT, axes, self._near, stretch, self._concrete) + face.spacers(
            runs, axes
        )

    def edges(self, panel: Panel) -> tuple[list[Check], list[Bar]]:
        """For a panel that is designed from the tables."""
        face, runs = self._top_face(panel)
        strips = face.strips(runs)
        return face.checks(runs, strips), self._top_bars(panel, face, runs, strips)

    def leans(self, panel: Panel) -> tuple[Lean, ...]:
        return tuple(self._leans[panel.id])

    def _with_wheel(self, panel: Panel, runs: list[Run], span: float, cantilever: bool) -> list[Run]:
        """A wheel acts in place of the spread imposed load."""
        wheel, load = wheel_moment(panel, span, cantilever, self._context), spread_load(panel, self._context)
        if not wheel:
            return runs
        lasting = float(load[:2].sum() / load.sum())

        def worse(own: Moments) -> Moments:
            dead = own.service * lasting
            return Moments(max(own.ultimate, GAMMA_G * dead + GAMMA_Q * wheel), max(own.service, dead + wheel))

        return [run._replace(moments=worse(run.moments)) for run in runs]

    def design(self, panel: Panel, in_full: bool) -> MemberDesign:
        """Unless `in_full`, it has no bars, and its checks may stop once one fails."""
        actions, factor, code = self._actions.get(panel.id), self._load_factor(panel), self._context.code
        if actions is None or actions.sag.elastic / rigidity(max(panel.thickness, 0.2)) > _LOOSE_M:
            return MemberDesign(unchecked="part of it has no support" if actions else "it is too narrow to analyse")
        overhangs = actions.at_sag[1].service < 0.2 * actions.at_root[1].service
        top, above = self._top_face(panel)
        below = self._with_wheel(panel, scaled(actions.bottom, factor), actions.sag.span, False)
        above = self._with_wheel(panel, above, actions.sag.span, True) if overhangs else above
        bottom = top._replace(name="bottom", outer=main_way(below))
        faces = {top: (above, top.strips(above)), bottom: (below, bottom.strips(below))}
        checks = [check for face, laid in faces.items() for check in face.checks(*laid)]
        checks.append(self._deflection(panel, actions, faces, overhangs))
        least = bottom.strip(1 - bottom.outer, Moments(0.0, 0.0))
        shear, pins = sheared(actions.shear, factor, least, top.rules, self._floor.axes)
        checks += [shear, code.slab_fire(panel.thickness)]
        checks += under_wheel(panel, least.section.d, least.area, self._context)
        punching = chain(
            (self._end_punching(panel, end, least, top.rules) for end in actions.ends),
            (self._punching(panel, at, top if at.supporting else bottom) for at in actions.punched),
        )
        if not in_full:
            failing = (found for found in chain([checks], (own for own, _ in punching)) if not all_hold(found))
            return MemberDesign(tuple(next(failing, checks)))
        punched = list(punching)
        checks += worst_of_each(check for found, _ in punched for check in found)
        bars = bottom.bars(
            *faces[bottom], _INTO_SUPPORT, self._floor.axes, stretch=(1 / panel.slope_cos, 1.0), concrete=self._concrete
        )
        bars += [bar for _, rows in punched for bar in rows] + pins
        forces = {
            "Mu_kNm_per_m": max(run.moments.ultimate for run in below),
            "Mu_hogging_kNm_per_m": max((run.moments.ultimate for run in above), default=0.0),
            "Vu_kN_per_m": actions.shear.greatest * factor,
        }
        flat = any(at.supporting for at in actions.punched)
        method = "flat slab by finite elements, in column and middle strips" if flat else "plate by finite elements"
        bars += self._top_bars(panel, top, *faces[top])
        return MemberDesign(tuple(checks), tuple(bars), method, forces, leans=self.leans(panel))

    def _deflection(
        self, panel: Panel, actions: Actions, faces: dict[Face, tuple[list[Run], list[Strip]]], overhangs: bool
    ) -> Check:
        """Adds steel to the strips that sag, where that is enough. Changes the strips in `faces`."""
        (top, bottom), factor = faces, self._load_factor(panel)

        def stiffened(face: Face, way: int, moments: Moments) -> Check:
            # A sloping slab is longer than its plan.
            stiffness = actions.sag.stiffness(moments.times(factor), face.rules, factor / panel.slope_cos**2)
            strip, (runs, strips) = face.strip(way, moments.times(factor), stiffness), faces[face]
            for i, run in enumerate(runs):
                if (
                    run.way == way
                    and run.moments.service >= 0.7 * factor * moments.service
                    and strips[i].area < strip.area
                ):
                    strips[i] = strip
            return stiffness(strip.section, strip.area)

        if overhangs:
            return stiffened(top, *actions.at_root)
        span = stiffened(bottom, *actions.at_sag)
        if actions.at_root[1] <= actions.at_sag[1]:
            return span
        # Supports that crack more than the span let it sag further: the two count alike.
        way, moments = actions.at_root[0], actions.at_root[1].times(factor)
        strip = top.strip(way, moments)
        root = actions.sag.stiffness(moments, top.rules, factor)(strip.section, strip.area)
        return span._replace(demand=max(span.demand, (span.ratio + root.ratio) / 2 * span.limit))

    def _end_punching(self, panel: Panel, end: SupportEnd, least: Strip, rules: Rules) -> tuple[list[Check], list[Bar]]:
        punch, turned = end.punch(self._load_factor(panel)), self._floor.axes.rows
        checks, pins = resisted(punch, "at the end of a support", panel.thickness, least.section.d, least.area, rules)
        return checks, pins and relaid(pins, near=shapely.transform(end.loaded, lambda points: points @ turned))

    def _punching(self, panel: Panel, at: Punched, face: Face) -> tuple[list[Check], list[Bar]]:
        factor = self._load_factor(panel) if at.supporting else 1.0
        strips = [face.strip(way, moments.times(factor)) for way, moments in enumerate(at.moments)]
        d, steel = sum(strip.section.d for strip in strips) / 2, (strips[0].area * strips[1].area) ** 0.5
        h, where, drop = panel.thickness, f"at {at.column.id}", at.column.drop if at.supporting else None
        punch = at_column(at.column, self._outline, self._voids, at.load * factor, h, at.supporting)
        if not drop or (deeper := counted_depth(drop, at.column, self._outline, d)) <= 0:
            checks, pins = resisted(punch, where, h, d, steel, face.rules)
            return checks, pins and relaid(pins, near=outline_of(at.column))
        inner, pins = resisted(punch, where, h + deeper, d + deeper, steel, face.rules)
        outer, more = resisted(
            at_drop(drop, punch, self._outline, self._voids, h),
            f"round the drop of {at.column.id}",
            h,
            d,
            steel,
            face.rules,
        )
        return inner + outer, relaid(pins, near=outline_of(at.column)) + relaid(more, near=drop.plan)
