"""Layers of bars and upright pins, in slabs, stairs and footings."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.bars import Bar
from design.model.lays import Base, Layer, Pins, Slope
from design.model.members import Footing, Member, Slab
from design.model.plan import Array, centre_lines
from design.placing.around import Outline
from design.placing.axis import Axis, joined
from design.placing.shapes import copies, runs_in
from design.placing.spacing import X, Y, Z, middles, points, shared

_GOLDEN, _END_COVER = 0.618034, 0.03
_HAIRPIN = 4  # its width, in diameters


def depth_of(bar: Bar, lay: Layer | Base) -> float:
    """Of its axis, below the top of the plate."""
    inset = min(lay.inset + bar.diameter_mm / 2000, lay.h - bar.diameter_mm / 1000)
    return inset if lay.face == "top" else lay.h - inset


def slope_of(member: Member, lay: Layer | Pins) -> Slope:
    """The top of the plate that a row lies in."""
    if lay.slope:
        return lay.slope
    if not isinstance(member, Slab) or member.level:
        top = member.bottom + lay.h if isinstance(member, Footing) else member.top
        return Slope((0.0, 0.0, top), (0.0, 0.0), (top, top))
    x0, y0, x1, y1 = member.footprint.bounds
    grid = np.stack(np.meshgrid(x0 + middles(5) * (x1 - x0), y0 + middles(5) * (y1 - y0)), axis=-1).reshape(-1, 2)
    within = shapely.contains_xy(member.footprint, grid)
    grid = grid[within] if within.sum() > 2 else grid
    (x, y), tops = grid.mean(axis=0).tolist(), member.solid.heights(grid)[1]
    along_x, along_y = np.linalg.lstsq(grid - (x, y), tops - tops.mean())[0].tolist()
    return Slope((x, y, float(tops.mean())), (along_x, along_y), (-math.inf, math.inf))


def height_on(slope: Slope, places: Array) -> Array:
    return slope.point[2] + (places - slope.point[:2]) @ slope.rise


def in_plan(bar: Bar, lay: Layer) -> tuple[Array, Array]:
    """The middle and the way of each run."""
    table = np.array([(*band.centre, *band.way, band.width, band.share) for band in lay.bands])
    band, place = shared(runs_in(bar), table[:, 5])
    if lay.staggered:
        place = (place + band * _GOLDEN) % 1.0
    ways = table[band, 2:4]
    return table[band, :2] + ((place - 0.5) * table[band, 4])[:, None] * ways[:, ::-1] * (-1, 1), ways


def on_slope(bar: Bar, lay: Layer, slope: Slope, centres: Array, flat: Array) -> Array:
    ways, up, secant = points(flat[:, 0], flat[:, 1], 0.0, len(flat)), Z, math.hypot(1.0, *slope.rise)
    if secant > 1:
        ways[:, 2] = flat @ slope.rise
        ways /= np.linalg.norm(ways, axis=1, keepdims=True)
        up = np.array([-slope.rise[0], -slope.rise[1], 1.0]) / secant
    origins = points(centres[:, 0], centres[:, 1], height_on(slope, centres) - depth_of(bar, lay) * secant, len(flat))
    return copies(bar, origins - ways * (bar.piece.run_m / 2), ways, up if lay.face == "bottom" else -up)


def _turned_back(lines: Array, over: Array, way: Array, inwards: Array) -> Array:
    """With the last end of each bar brought back by `over`, and that length added to it as a return."""
    along = ((lines - lines[:, :1]) * way[:, None]).sum(axis=2)
    last = along > (along.min(axis=1) + along.max(axis=1))[:, None] / 2
    lines = lines - (last * over[:, None])[..., None] * way[:, None]
    tip = lines[:, -1]
    if (np.abs(((tip - lines[:, -2]) * way).sum(axis=1)) > 1e-6).all():  # it has no bent leg to return from
        turn = np.minimum(over / 2, size := float(np.linalg.norm(inwards)))
        tip, over = tip + turn[:, None] * inwards / size, over - turn
        lines = np.concatenate([lines, tip[:, None]], axis=1)
    return np.concatenate([lines, (tip - over[:, None] * way)[:, None]], axis=1)


def _kept_in(lines: Array, ways: Array, overs: Array, inwards: Array) -> Array:
    """`overs` are how far each bar stands out, at its first end and its last."""
    kinds, parts, order = (overs > 0) @ (1, 2), [], []
    for kind in np.unique(kinds).tolist():
        order.append(own := np.flatnonzero(kinds == kind))
        part = lines[own]
        if kind & 1:
            part = _turned_back(part[:, ::-1], overs[own, 0], -ways[own], inwards)[:, ::-1]
        parts.append(_turned_back(part, overs[own, 1], ways[own], inwards) if kind & 2 else part)
    return joined(parts)[np.argsort(np.concatenate(order))]


def layer(
    bar: Bar, lay: Layer, slope: Slope, concrete: Outline | None, runs: tuple[Array, Array] | None = None
) -> Array:
    """The bars of a row have one length. One that is too long for its place is turned back at the edge."""
    centres, ways = runs or in_plan(bar, lay)
    secant, cover, too_long = math.hypot(1.0, float(ways[0] @ slope.rise)), min(lay.inset, _END_COVER), False
    if concrete:
        centres, too_long = concrete.fitted(centres, ways, bar.piece.run_m / secant, cover)
    lines = on_slope(bar, lay, slope, centres, ways)
    if not (concrete and too_long):
        return lines
    low, high = (
        np.tile(own, len(bar.piece.starts)) for own in concrete.stretch(centres, ways, bar.piece.run_m / secant)
    )
    centres, ways = (np.tile(own, (len(bar.piece.starts), 1)) for own in (centres, ways))
    along = ((lines[..., :2] - centres[:, None]) * ways[:, None]).sum(axis=2)
    overs = np.column_stack([low + cover - along.min(axis=1), along.max(axis=1) - high + cover]) * secant
    # A return cannot be longer than what is left of the bar.
    overs *= (overs > cover / 2) & (overs.clip(min=0).sum(axis=1) < 0.48 * max(bar.dimensions_m))[:, None]
    ways = np.column_stack([ways, ways @ slope.rise])
    turn = min(_HAIRPIN * bar.diameter_mm / 1000, max(lay.h - lay.inset - _END_COVER, 0.005))
    inwards = Z * (turn if lay.face == "bottom" else -turn)
    return _kept_in(lines, ways / np.linalg.norm(ways, axis=1, keepdims=True), overs, inwards)


def base(bar: Bar, lay: Base, footing: Footing) -> Array:
    axis = Axis((footing.legs or centre_lines(footing.footprint)) if lay.strip else (footing.plan,))
    count, run, width = runs_in(bar), bar.piece.run_m, min(leg.width for leg in axis.legs)
    z, legs = footing.bottom + lay.h - depth_of(bar, lay), Z if lay.face == "bottom" else -Z
    if lay.lengthways:
        across = (middles(count) - 0.5) * (width - 2 * lay.inset)
        return axis.placed(copies(bar, points((axis.length - run) / 2, across, z, count), X, legs), True)
    along = lay.inset + middles(count) * (axis.length - 2 * lay.inset)
    return axis.placed(copies(bar, points(along, -run / 2, z, count), Y, legs))


def pins(bar: Bar, lay: Pins, slope: Slope, plan: BaseGeometry) -> Array:
    places: Array
    inner: BaseGeometry = plan.buffer(-0.05)
    inner, near = plan if inner.is_empty else inner, lay.near or plan.centroid
    rings = [near.buffer(ring, quad_segs=4).boundary.intersection(inner) for ring in lay.rings]
    if sum(lengths := [ring.length for ring in rings]):
        ring, place = shared(bar.count, lengths)
        places = shapely.get_coordinates(shapely.line_interpolate_point(np.array(rings)[ring], place, normalized=True))
    else:
        places = _nearest_on_grid(bar.count, lay.pitch or lay.h / 2, near, inner)
    z = height_on(slope, places).clip(*slope.levels) - lay.h / 2 * math.hypot(1.0, *slope.rise)
    return copies(bar, points(places[:, 0], places[:, 1], z, bar.count), X, Z)


def _nearest_on_grid(count: int, pitch: float, near: BaseGeometry, plan: BaseGeometry) -> Array:
    """The grid is made closer if the plan has no room for so many."""
    zone = near.buffer(1.0, quad_segs=2).intersection(plan)
    zone = zone if zone.area > count * pitch**2 else plan
    (x0, y0, x1, y1), pitch = zone.bounds, min(pitch, math.sqrt(zone.area / count))
    while True:
        grid = np.stack(
            np.meshgrid(np.arange(x0 + pitch / 2, x1, pitch), np.arange(y0 + pitch / 2, y1, pitch)), axis=-1
        ).reshape(-1, 2)
        if len(grid := grid[shapely.contains_xy(zone, grid)]) >= count:
            return grid[np.argsort(shapely.distance(near, shapely.points(grid)).round(4), kind="stable")[:count]]
        pitch *= 0.9
