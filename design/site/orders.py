"""What to order for each storey: the makings of its concrete and mortar, its blocks, and its bars."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from design.estimate.pricing import Line
from design.estimate.quantities import Quantity
from design.model.estimate_settings import Mix
from design.model.members import Member, Wall
from design.model.settings import Settings
from design.site.cutting import Cutting

_JOINT, _FLOOR_BLOCK = 0.01, 0.2  # the second is along the ribs
_COATS = {"render.outside": 0.02, "render.inside": 0.015, "render.soffit": 0.01, "tiles.floor": 0.03}  # in m
CEMENT, SAND, GRAVEL, WATER = "Cement", "Sand", "Gravel", "Water for mixing"


class Order(NamedTuple):
    storey: str
    material: str
    unit: str
    quantity: float


def _mixed(volume: float, mix: Mix, bag_kg: float) -> Iterator[tuple[str, str, float]]:
    yield CEMENT, "bags", volume * mix.cement_kg / bag_kg
    yield from (
        (name, "m³", volume * share)
        for name, share in ((SAND, mix.sand_m3), (GRAVEL, mix.gravel_m3), (WATER, mix.water_l / 1000))
    )


def _for_line(line: Line, settings: Settings) -> Iterator[tuple[str, str, float]]:
    site, code, quantity = settings.site, line.code, float(line.quantity)
    if code.startswith("concrete.") or code == "blinding":
        yield from _mixed(quantity, site.blinding if code == "blinding" else site.concrete, site.bag_kg)
    elif code in _COATS:
        yield from _mixed(quantity * _COATS[code], site.mortar, site.bag_kg)
    elif code.startswith("blocks."):
        yield f"Floor blocks for {code[7:]}", "each", quantity / settings.slabs.rib_spacing_m / _FLOOR_BLOCK


def _for_wall(wall: Wall, area: float, settings: Settings) -> Iterator[tuple[str, str, float]]:
    (length, height), site = settings.site.block_m, settings.site
    count = area / (length + _JOINT) / (height + _JOINT)
    yield f"Wall blocks, {100 * wall.thickness:.0f} cm thick", "each", count
    yield from _mixed((area - count * length * height) * wall.thickness, site.mortar, site.bag_kg)


def orders(
    lines: Sequence[Line],
    quantities: Sequence[Quantity],
    members: Mapping[str, Member],
    cutting: Sequence[Cutting],
    settings: Settings,
) -> list[Order]:
    """With the site's waste, but for bars, whose waste is that of their cutting plan."""
    sums: dict[str, dict[tuple[str, str], float]] = {line.storey: defaultdict(float) for line in lines}
    found = [(line.storey, *row) for line in lines for row in _for_line(line, settings)]
    for name, storey, code, area in quantities:
        if code == "masonry.wall" and storey in sums and isinstance(wall := members[name], Wall):
            found += ((storey, *row) for row in _for_wall(wall, area, settings))
    for storey, material, unit, quantity in found:
        sums[storey][material, unit] += quantity * (1 + settings.site.waste_percent / 100)
    for own in (own for own in cutting if own.storey in sums):
        sums[own.storey][f"Bars of 12 m, Ø{own.diameter_mm}", "each"] += own.bars
    return [
        Order(storey, material, unit, round(quantity, 2) if unit == "m³" else math.ceil(quantity - 1e-6))
        for storey, own in sums.items()
        for (material, unit), quantity in own.items()
        if quantity > 1e-3
    ]
