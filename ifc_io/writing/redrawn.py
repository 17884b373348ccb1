"""The body of a modelled element once its members have their designed sizes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.members import Beam, Column, Member, Stair
from design.model.plan import polygons_of
from design.model.solid import Solid
from design.placing.bodies import deepened, designed_solid, within
from design.placing.rims import panel_plan
from design.placing.soffits import added_to
from ifc_io.marks import Marks

_SLIVER_M2, _NO_SLIVER, _FACING, _MOST_ADDED = 0.01, 0.02, 0.05, 0.5


class Piece(NamedTuple):
    """A slab whose panels came out unlike is cut into several. `thicker` is what its core gained, in m."""

    solid: Solid
    members: Sequence[Member]
    marks: Marks
    thicker: float = 0.0


def _deeper(solid: Solid, plan: BaseGeometry | None, more: float) -> Solid:
    if solid.is_prism:
        return Solid.prism(plan or solid.footprint, solid.bottom - more, solid.top)
    return deepened(within(solid, plan) if plan else solid, more)


def _build(panel: Panel) -> tuple[float, str, str]:
    system = "hollow_block" if panel.joists else "deck" if panel.deck else "solid"
    return round(panel.thickness - panel.plate.thickness, 4), system, panel.joists.name if panel.joists else ""


def slab_pieces(drawn: Solid, panels: Sequence[Panel], path: LoadPath) -> list[Piece]:
    """The largest first. It takes whatever lies in no other."""
    groups: dict[tuple[float, str, str], list[Panel]] = defaultdict(list)
    for panel in panels:
        groups[_build(panel)].append(panel)
    first, *others = sorted(groups, key=lambda key: (-round(sum(panel.area for panel in groups[key]), 3), key))
    plans = {key: shapely.union_all([panel_plan(p, path) for p in own]) for key, own in groups.items() if others}
    left, taken = drawn.footprint, {}
    for key in others:
        theirs = shapely.union_all([plan for other, plan in plans.items() if other != key])
        margin = plans[key].buffer(_NO_SLIVER, join_style="mitre").difference(theirs.buffer(0.0))
        own = shapely.intersection(left, margin, grid_size=1e-4)
        parts = [p for p in polygons_of(own, _SLIVER_M2) if p.intersection(plans[key]).area > _SLIVER_M2]
        if parts and (rest := polygons_of(shapely.difference(left, shapely.union_all(parts), grid_size=1e-4), 1e-4)):
            taken[key], left = shapely.MultiPolygon(parts), shapely.MultiPolygon(rest)
        else:
            groups[first] += groups[key]
    pieces = []
    for key, plan in {first: left if taken else None, **taken}.items():
        (more, system, joists), own_panels = key, groups[key]
        marks: Marks = {"system": system, "joists": joists} if joists else {"system": system}
        pieces.append(Piece(_deeper(drawn, plan, more / own_panels[0].slope_cos), own_panels, marks, more))
    return pieces


def stair_part(drawn: Solid, stair: Stair) -> Solid:
    """With the concrete that was added under it. A part that is only a facing stays as it is."""
    if drawn.volume < _FACING * drawn.footprint.area:
        return drawn
    reach = Solid.prism(drawn.footprint, drawn.bottom - _MOST_ADDED, drawn.top).shape
    added = (Solid(own.shape ^ reach) for own in added_to(stair))
    return Solid.union([drawn, *(own for own in added if own.volume > 1e-4 and own.gap_to(drawn, 0.01) < 0.005)])


def body_of(member: Member, path: LoadPath) -> Solid:
    """A drop panel is an element of its own."""
    return designed_solid(replace(member, drop=None) if isinstance(member, Column) else member, path)


def share_of(member: Member, guid: str, path: LoadPath) -> Solid:
    """The part of a designed member that takes the place of one of its elements."""
    solid = body_of(member, path)
    if isinstance(member, Beam) and len(member.guids) == len(member.pieces) > 1:
        axis, piece = member.legs[0], member.pieces[member.guids.index(guid)]
        stretch = axis._replace(start=axis.at(piece.start), end=axis.at(piece.end), width=4 * axis.width)
        return within(solid, stretch.outline())
    return solid
