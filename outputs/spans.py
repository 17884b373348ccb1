"""The ways that a panel spans, as plans show them."""

from collections.abc import Sequence

from design.loadpath.panels import Panel
from design.loadpath.shedding import SurfaceRoute
from design.model.plan import XY


def overhangs(panel: Panel) -> bool:
    if panel.rectangle and panel.rectangle.is_cantilever:
        return True
    return bool(panel.pattern and panel.pattern.overhanging > 0.75)


def span_ways(panel: Panel) -> Sequence[XY]:
    """An overhang has none."""
    return panel.route.directions if isinstance(panel.route, SurfaceRoute) and not overhangs(panel) else ()
