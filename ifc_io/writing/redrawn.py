"""The body of a modelled element once its members have their designed sizes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from manifold3d import Manifold
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.members import Beam, Column, Member, Steps
from design.model.plan import polygons_of
from design.model.solid import Solid
from design.placing.bodies import designed_solid, steel_solid
from ifc_io.marks import Marks

_PAST_THE_AXIS = 0.6  # a panel stops at the axes of its edge supports, and its slab runs on
_SLIVER_M2, _FACING = 0.01, 0.05


class Piece(NamedTuple):
    """A slab whose panels came out unlike is cut into several. `thicker` is what its core gained, in m."""

    solid: Solid
    members: Sequence[Member]
    marks: Marks
    thicker: float = 0.0


def _within(solid: Solid, plan: BaseGeometry, bottom: float, top: float) -> Solid:
    return Solid(solid.shape ^ Solid.prism(plan, bottom, top).shape)


def _deeper(solid: Solid, plan: BaseGeometry | None, more: float) -> Solid:
    """Its top stays where it is."""
    if solid.is_prism:
        return Solid.prism(plan or solid.footprint, solid.bottom - more, solid.top)
    shape: Manifold = _within(solid, plan, solid.bottom - 1, solid.top + 1).shape if plan else solid.shape
    steps = int(more / 0.04) + 1
    for _ in range(steps):
        moved = shape.translate((0.0, 0.0, -more / steps))
        shape = shape + moved if more > 0 else shape ^ moved
    return Solid(shape)


def _build(panel: Panel) -> tuple[float, str, str]:
    system = "hollow_block" if panel.joists else "deck" if panel.deck else "solid"
    return round(panel.thickness - panel.plate.thickness, 4), system, panel.joists.name if panel.joists else ""


def slab_pieces(drawn: Solid, panels: Sequence[Panel]) -> list[Piece]:
    """The largest first. It takes whatever lies in no other."""
    groups: dict[tuple[float, str, str], list[Panel]] = defaultdict(list)
    for panel in panels:
        groups[_build(panel)].append(panel)
    plans = {key: shapely.union_all([panel.footprint for panel in own]) for key, own in groups.items()}
    first, *others = sorted(groups, key=lambda key: (-round(plans[key].area, 3), key))
    left, taken = drawn.footprint, {}
    for key in others:
        theirs = shapely.union_all([plan for other, plan in plans.items() if other != key])
        margin = plans[key].buffer(_PAST_THE_AXIS, join_style="mitre").difference(theirs.buffer(0.0))
        own = shapely.intersection(left, margin, grid_size=1e-4)
        parts = [p for p in polygons_of(own, _SLIVER_M2) if p.intersection(plans[key]).area > _SLIVER_M2]
        if parts and (rest := polygons_of(shapely.difference(left, shapely.union_all(parts), grid_size=1e-4), 1e-4)):
            taken[key], left = shapely.MultiPolygon(parts), shapely.MultiPolygon(rest)
        else:
            groups[first] += groups[key]
    pieces = []
    for key, plan in {first: left if taken else None, **taken}.items():
        (more, system, joists), own_panels = key, groups[key]
        marks: Marks = {"system": system} | ({"joists": joists} if joists else {})
        pieces.append(Piece(_deeper(drawn, plan, more / own_panels[0].slope_cos), own_panels, marks, more))
    return pieces


def stair_part(drawn: Solid, old: Steps, new: Steps) -> Solid:
    """Flights and landings each gain their own depth. A part that is only a facing stays as it is."""
    if drawn.volume < _FACING * drawn.footprint.area:
        return drawn
    faces = drawn.faces()
    landings, flights = [], drawn.shape
    for z in old.landings:
        tops = faces[(np.abs(faces[:, :, 2] - z) < _FACING).all(axis=1), :, :2]
        if (plan := shapely.union_all(shapely.polygons(tops), grid_size=1e-5)).area > _SLIVER_M2:
            plan = shapely.MultiPolygon(polygons_of(plan))
            flights -= Solid.prism(plan.buffer(0.002, join_style="mitre"), z - old.landing - 0.3, z + 0.011).shape
            landings.append(Solid.prism(plan, z - new.landing, z - _FACING))
    if flights.volume() > 1e-3 and new.waist > old.waist:
        landings.append(_deeper(Solid(flights), None, (new.waist - old.waist) / old.slope_cos))
    return Solid.union([drawn, *landings])


def bar_solid(member: Member) -> Solid:
    """A brace is a thin tube, whose outline must be exact for its section to be recognised."""
    if member.kind != "brace" or not (steel := member.steel):
        return steel_solid(member)
    start, end = np.array(steel.ends)
    along = (end - start) / steel.length
    across = np.cross(steel.web, along)
    across /= np.linalg.norm(across)
    bar = Solid.prism(steel.profile.outline.simplify(2e-4), 0.0, steel.length)
    return bar.moved(np.column_stack([across, np.cross(along, across), along, start]))


def body_of(member: Member, path: LoadPath) -> Solid:
    """A drop panel is an element of its own."""
    if member.steel and not member.steel.casing:
        return bar_solid(member)
    return designed_solid(replace(member, drop=None) if isinstance(member, Column) else member, path)


def share_of(member: Member, guid: str, path: LoadPath) -> Solid:
    """The part of a designed member that takes the place of one of its elements."""
    solid = body_of(member, path)
    if isinstance(member, Beam) and len(member.guids) == len(member.pieces) > 1:
        axis, piece = member.legs[0], member.pieces[member.guids.index(guid)]
        stretch = axis._replace(start=axis.at(piece.start), end=axis.at(piece.end), width=4 * axis.width)
        return _within(solid, stretch.outline(), solid.bottom - 1, solid.top + 1)
    return solid
