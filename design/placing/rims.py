"""Panels stop on the axes of their edge supports. Here the rims of a plate, beyond those, are shared between them."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.plan import edges_of, only_areas
from design.placing.kept import for_each_path

_WIDEST, _GRID = 0.5, 1e-4


def _square_out(plan: BaseGeometry) -> BaseGeometry:
    sides = np.asarray(shapely.linestrings(np.stack(edges_of(plan), axis=1)))
    return shapely.union_all(shapely.buffer(sides[shapely.length(sides) > 0.01], _WIDEST, cap_style="flat"))


def _with_corners(plan: BaseGeometry) -> BaseGeometry:
    return plan.buffer(_WIDEST, join_style="mitre")


def _areas(shape: BaseGeometry) -> BaseGeometry:
    return only_areas(shape, 1e-4)


def _shared(panels: Sequence[Panel]) -> dict[str, BaseGeometry]:
    """A rim is parted square to its edge. The corners that this leaves go to the first panel that reaches them."""
    plate, plans = panels[0].plate.footprint, {panel.id: panel.footprint for panel in panels}
    if len(panels) == 1:
        return {panels[0].id: plate}
    left = _areas(shapely.difference(plate, shapely.union_all(list(plans.values()), grid_size=_GRID), grid_size=_GRID))
    for reach in (_square_out, _with_corners):
        for panel in panels:
            if left.dwithin(panel.footprint, _WIDEST / 2):
                rim = _areas(shapely.intersection(left, reach(panel.footprint), grid_size=_GRID))
                plans[panel.id] = _areas(shapely.union(plans[panel.id], rim, grid_size=_GRID))
                left = _areas(shapely.difference(left, rim, grid_size=_GRID))
    return {name: plan.simplify(0.001) for name, plan in plans.items()}


@for_each_path
def _plans(path: LoadPath) -> dict[str, BaseGeometry]:
    return {}


def panel_plan(panel: Panel, path: LoadPath) -> BaseGeometry:
    known = _plans(path)
    if panel.id not in known:
        known |= _shared([own for own in path.members.values() if isinstance(own, Panel) and own.plate is panel.plate])
    return known[panel.id]
