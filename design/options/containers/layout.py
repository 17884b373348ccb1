"""Where the boxes go: as the project file lists them, or at least cost over the architect's plans."""

import math
from collections.abc import Iterator, Sequence

import shapely

from design.estimate.rates import PriceList
from design.loadpath.ground import LOWEST_BASEMENT
from design.loadpath.interiors import Interior
from design.model.boxes import Box, clear_height
from design.model.building import Building
from design.model.container_settings import BOX_TYPES, WIDTH, BoxName, ContainerSettings
from design.model.errors import CannotBuildError, InputError
from design.model.findings import FindingLog
from design.model.plan import Strip, clusters, neighbours
from design.options.containers.lattice import CELL_M2, candidates
from design.options.containers.packing import Costs, pack
from design.options.containers.partitions import Partitions

_LONGEST = BOX_TYPES["40ft"].length
_MOST_CELLS, _HIGHEST_STOREY = 4000, 5.5
_SLIGHT_M2 = 20.0  # a pit or a stair head this small is no storey


def cannot(reason: str) -> CannotBuildError:
    return CannotBuildError(f"It cannot be built in containers: {reason}.")


def above_ground(interiors: Sequence[Interior], ground: float) -> list[Interior]:
    for interior in interiors:
        if interior.level < ground - LOWEST_BASEMENT and interior.outline.area > _SLIGHT_M2:
            raise cannot(f"{interior.storey} is a basement, and a box's walls do not hold back earth")
    if not (found := [interior for interior in interiors if interior.level >= ground - LOWEST_BASEMENT]):
        raise cannot("no floor or roof encloses a storey")
    return found


def _refuse_halls(interior: Interior) -> None:
    eaves = min((roof.bottom - interior.level for roof in interior.roofs), default=interior.height)
    if (height := min(eaves, interior.height)) > _HIGHEST_STOREY:
        raise cannot(f"{interior.storey} is {height:.1f} m high, and a box is under 3 m")
    half, uprights = _LONGEST / 2, [member.footprint for member in (*interior.walls, *interior.columns)]
    near = shapely.union_all(shapely.buffer(shapely.envelope(uprights), half, join_style="mitre")) if uprights else None
    if near and interior.outline.buffer(-half, join_style="mitre").difference(near).area > 0.1:
        raise cannot(
            f"{interior.storey} spans over {_LONGEST:.1f} m each way, and boxes would fill that space with posts"
        )


def _types(given: ContainerSettings) -> dict[int, BoxName]:
    """Standard boxes if they leave the clear height asked for, and else high cubes."""
    heights = sorted({own.height for own in BOX_TYPES.values()})
    if not (enough := [height for height in heights if clear_height(height, given) >= given.least_clear_m]):
        most = clear_height(heights[-1], given)
        raise cannot(f"a high cube leaves {most:.2f} m clear, and least_clear_m is {given.least_clear_m:g}")
    return {
        own.modules: name
        for name, own in BOX_TYPES.items()
        if own.height == enough[0] and 10 * own.modules in given.sizes_ft
    }


def _standing(boxes: Sequence[Box]) -> Iterator[Box]:
    """Less the groups that have no box under them."""
    below: list[shapely.Polygon] = []
    for level in range(max((box.level for box in boxes), default=-1) + 1):
        own = [box for box in boxes if box.level == level]
        plans, under, below = [box.plan.outline() for box in own], shapely.union_all(below), []
        for group in clusters(len(own), neighbours(plans, plans, 0.2)):
            if not level or any(plans[i].intersection(under).area > 1 for i in group):
                below += [plans[i] for i in group]
                yield from (own[i] for i in group)


def laid_out(
    interiors: Sequence[Interior], ground: float, given: ContainerSettings, prices: PriceList, log: FindingLog
) -> list[Box]:
    storeys = [interior for interior in interiors if interior.outline.area > _SLIGHT_M2] or interiors
    if len(storeys) > given.most_storeys:
        raise cannot(f"it has {len(storeys)} storeys, and boxes are stacked {given.most_storeys} high at most")
    outlines, types = [interior.outline for interior in interiors[: given.most_storeys]], _types(given)
    if (area := sum(outline.area for outline in outlines)) > _MOST_CELLS * CELL_M2:
        raise cannot(f"its {area:,.0f} m² are past the limit of {_MOST_CELLS * CELL_M2:,.0f} m² for a layout")
    for interior in interiors:
        _refuse_halls(interior)
    costs, partitions = (
        Costs.of(prices, types),
        [Partitions(interior, False) for interior in interiors[: len(outlines)]],
    )
    options = candidates(outlines, {"cheaper": (0, 1), "x": (0,), "y": (1,)}[given.direction])
    seconds = given.time_limit_s / sum(map(len, options))
    packed = [
        [(grid, pack(grid, partitions, costs, given.open_span_m, seconds)) for grid in zones] for zones in options
    ]
    if not all(packing.solved for zones in packed for _, packing in zones):
        log.add("layout_unsolved")
    best, height = (
        min(packed, key=lambda zones: round(sum(p.cost for _, p in zones))),
        BOX_TYPES[min(types.values())].height,
    )
    boxes = [
        Box(types[cells], grid.plan(row, first, cells), ground + given.plinth_m + level * height, height, level)
        for grid, packing in best
        for level, row, first, cells in packing.slots
    ]
    return list(_standing(boxes))


def listed(building: Building, given: ContainerSettings) -> list[Box]:
    """Each tier stands on the highest box of the one below."""
    boxes, bottom, frame = list[Box](), building.ground_level + given.plinth_m, building.frame
    for level in range(max(entry.level for entry in given.box) + 1):
        if not (entries := [entry for entry in given.box if entry.level == level]):
            raise InputError(f"container.box lists boxes above level {level}, and none on it.")
        for entry in entries:
            kind, angle = BOX_TYPES[entry.type], math.radians(entry.angle_deg) - frame.angle
            x, y = frame.from_model(*entry.at)
            edge = Strip((x, y), (x + math.cos(angle), y + math.sin(angle)), 0.0)
            plan = Strip(edge.at(0, WIDTH / 2), edge.at(kind.length, WIDTH / 2), WIDTH)
            boxes.append(Box(entry.type, plan, bottom, kind.height, level))
        bottom = max(box.top for box in boxes)
    return boxes


def refuse_overlaps(boxes: Sequence[Box], building: Building) -> None:
    plans = [box.plan.outline(-0.03) for box in boxes]
    for a, b in ((boxes[i], boxes[j]) for i, j in neighbours(plans, plans, 0.0) if i < j):
        if min(a.top, b.top) - max(a.bottom, b.bottom) > 0.1:
            x, y = building.frame.to_model(*a.plan.outline().intersection(b.plan.outline()).centroid.coords[0])
            raise InputError(
                f"Two containers overlap on level {a.level}, at x {x:z.2f}, y {y:z.2f} m. Move one of them."
            )
