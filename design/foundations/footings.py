"""Which method suits a footing, and its design by that method."""

from dataclasses import replace

import numpy as np

from design.foundations.actions import peak_line_load, service_and_ultimate, spread_length
from design.foundations.checks import Base, Ground, check_pad, check_strip
from design.loadpath.loads import GROUND, Loads
from design.loadpath.path import LoadPath
from design.loads.cases import permanent
from design.model.check import MemberDesign
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.plan import Array, Strip, centre_lines, enclosing_strip, nearest_on_segments

_STIFFENERS_SHARE = 0.3
_LONGEST_PAD = 3.0
_OFF_CENTRE = "its load is outside the middle third"


def _plinth(footing: Footing) -> tuple[float, Strip | None]:
    """The thickness of the base, and the pedestal on it if the footing is drawn with one."""
    height, solid = footing.top - footing.bottom, footing.solid
    if solid.is_prism:
        return height, None
    top = solid.plan_at(footing.top - 0.01)
    if top.area < 0.6 * footing.footprint.area and not top.is_empty:
        base = (solid.volume - top.area * height) / (footing.footprint.area - top.area)
        if solid.plan_at(footing.bottom + base + 0.02).area < 1.1 * top.area:
            return base, enclosing_strip(top)
    return height, None


def _along(section: Strip, plan: Strip) -> tuple[float, float]:
    square = abs(float(np.dot(section.direction, plan.direction))) > 0.7
    return (section.length, section.width) if square else (section.width, section.length)


def _pad(footing: Footing, column: Column, loads: Loads, path: LoadPath, ground: Ground) -> MemberDesign:
    plan, (h, pedestal) = footing.plan, _plinth(footing)
    if footing.footprint.area < 0.9 * plan.length * plan.width:
        return MemberDesign(unchecked="it is not a rectangle")
    neck = footing.neck_m3 * footing.weight_kN / max(footing.volume_m3, 1e-9)
    service, ultimate = service_and_ultimate(loads.total + path.cases.vector(structure=neck), path.cases)
    weights = loads.values.sum(axis=1)
    along, across = plan.locate(weights @ loads.centres / weights.sum())
    sides = _along(pedestal or column.section, plan)
    if column.shape == "round" and not pedestal:
        sides = (0.886 * sides[0],) * 2  # the square of the same area
    mean_h = 0.0 if pedestal or footing.solid.is_prism else footing.solid.volume / footing.footprint.area
    offsets = round(along - plan.length / 2, 3), round(across, 3)
    base = Base((plan.length, plan.width), sides, h, service, ultimate, footing.weight_kN - neck, offsets, mean_h)
    return check_pad(base, ground) if base.in_kern else MemberDesign(unchecked=_OFF_CENTRE)


def _mean_offset(loads: Loads, legs: tuple[Strip, ...]) -> float:
    points, values = loads.lumped(0.5)
    starts, ends = (np.array([leg[end] for leg in legs]) for end in (0, 1))
    nearest = nearest_on_segments(points, starts, ends)[1].argmin(axis=1)
    offsets: Array = np.array(
        [legs[i].locate(point)[1] for i, point in zip(nearest.tolist(), points.tolist(), strict=True)]
    )
    weights = np.abs(values.sum(axis=1))
    by_leg = np.bincount(nearest, weights * offsets)
    return round(float(np.abs(by_leg).sum() / max(weights.sum(), 1e-9)), 3)


def _strip(footing: Footing, carried: list[Member], loads: Loads, path: LoadPath, ground: Ground) -> MemberDesign:
    legs = footing.legs or centre_lines(footing.footprint)
    width, length, (h, pedestal) = min(leg.width for leg in legs), sum(leg.length for leg in legs), _plinth(footing)
    walls = [max(leg.width for leg in member.legs) for member in carried if isinstance(member, Wall | Beam)]
    thickness = min(pedestal.width if pedestal and len(legs) == 1 else min(walls, default=0.2), width)
    unit_weight = footing.weight_kN / max(footing.volume_m3, 1e-9)
    weight = unit_weight * width * h if footing.under else footing.weight_kN / length
    load = peak_line_load(loads, legs, spread_length([m for m in carried if m.kind != "column"]))
    load = load + path.cases.vector(structure=unit_weight * footing.neck_m3 / length)
    service, ultimate = service_and_ultimate(load, path.cases)
    offset = 0.0 if footing.under else _mean_offset(loads, legs)
    base = Base((width, 1.0), (thickness, 1.0), h, service, ultimate, weight, (offset, 0.0))
    return check_strip(base, length, ground) if base.in_kern else MemberDesign(unchecked=_OFF_CENTRE)


def design_footing(footing: Footing, path: LoadPath, ground: Ground) -> MemberDesign:
    received = path.received(footing.id)
    carried = [path.members[name] for name in received if name]
    columns = [member for member in carried if isinstance(member, Column)]
    if footing.material != "concrete":
        return MemberDesign(unchecked=f"{footing.material} footings are not designed")
    if "pile" in footing.traits or GROUND not in path.passed[footing.id]:
        return MemberDesign(unchecked="piles, pile caps and footings that are not on the ground are not designed")
    if not carried:
        return MemberDesign(unchecked="nothing stands on it")
    loads = Loads.joined(list(received.values()))
    if permanent(loads.total) <= 0:
        return MemberDesign(unchecked="it is pulled upwards")
    # Stiffeners in a wall bring little of the load, and leave its strip a strip.
    if sum(permanent(received[column.id].total) for column in columns) < _STIFFENERS_SHARE * permanent(loads.total):
        columns = []
    if len(columns) > 1 or (columns and footing.plan.length > _LONGEST_PAD * footing.plan.width):
        return MemberDesign(unchecked="strips and combined footings under columns are not designed")
    design = (
        _pad(footing, columns[0], loads, path, ground) if columns else _strip(footing, carried, loads, path, ground)
    )
    if footing.crowded:
        return replace(design, unchecked="it overlaps another footing, and combined footings are not designed")
    return design
