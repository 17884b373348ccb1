"""The cheapest boxes that fill the cells of a grid on every level, as an integer programme."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from design.estimate.rates import PriceList
from design.model.container_settings import MODULE, BoxName
from design.model.plan import Array
from design.options.containers.lattice import Grid
from design.options.containers.partitions import Partitions

_NEVER, _ALWAYS = 0.25, 0.65  # between these shares of a cell, it is built or not as cost decides
_MISFIT_WEIGHT = 3.0  # a m² gained or lost counts as this many m² of box
_MOST_NODES, _GAP = 200, 0.005
# What a layout brings, in usual amounts: a pier with its pad, a post, a box's fittings, and the edge of an open end.
_PIER_M3, _POST_KG, _FITTINGS_KG, _END_M = 0.55, 60.0, 100.0, 10.0
_OPEN_SIDE_KG = {1: 20.0, 2: 160.0, 4: 160.0}  # along one cell of one box, by that box's length
_WITHOUT_PRICES = {1: 1000.0, 2: 2500.0, 4: 5000.0}, 700.0, 4.0, 25.0, 300.0


class Costs(NamedTuple):
    """`boxes` are by length in cells, delivered and placed."""

    boxes: Mapping[int, float]
    pier: float
    post: float
    open_side: Mapping[int, float]
    open_end: float

    @classmethod
    def of(cls, prices: PriceList, types: Mapping[int, BoxName]) -> "Costs":
        """A list that lacks one of these prices cannot weigh the rest, so usual proportions are taken."""
        codes = *(f"box.{name}" for name in types.values()), "concrete.footing", "steel.rail", "cutting", "welding"
        boxes, concrete, steel, edge, handling = _WITHOUT_PRICES
        boxes = {cells: boxes[cells] for cells in types}
        rates, haul = {code: float(rate.price) for code, rate in prices.rates.items()}, 0.0
        if all(rates.get(code) for code in codes):
            boxes = {cells: rates[f"box.{name}"] for cells, name in types.items()}
            concrete, steel, edge = rates["concrete.footing"], rates["steel.rail"], rates["cutting"] + rates["welding"]
            handling, haul = rates.get("craneage", 0.0), rates.get("transport", 0.0)
        placed = {cells: price + _FITTINGS_KG * steel + handling + haul * cells / 2 for cells, price in boxes.items()}
        open_side = {cells: kg * steel + 2 * MODULE * edge for cells, kg in _OPEN_SIDE_KG.items()}
        return cls(placed, _PIER_M3 * concrete, _POST_KG * steel, open_side, _END_M * edge)


class Slot(NamedTuple):
    level: int
    row: int
    first: int
    cells: int


class Packing(NamedTuple):
    """`solved` is False where the time ran out, and each row was filled with the longest boxes that fit."""

    slots: list[Slot]
    cost: float
    solved: bool


def _open_shares(grid: Grid, partitions: Sequence[Partitions]) -> tuple[Array, Array]:
    """Of the lower side and the first end of each cell: the share that is between two cells and is cut away."""
    (_, rows, cells), built = grid.fill.shape, grid.fill >= 0.5
    row, cell, part = np.meshgrid(np.arange(rows), np.arange(cells), (0.2, 0.5, 0.8), indexing="ij")
    ways, found = np.eye(2)[[grid.way, 1 - grid.way]].tolist(), []
    for axis, points in enumerate((grid.points(cell + part, row), grid.points(cell, row + part))):
        kept = [own.keeps(points.reshape(-1, 2), tuple(ways[axis])).reshape(rows, cells, 3) for own in partitions]
        before = np.roll(built, 1, axis + 1) & (np.indices(built.shape)[axis + 1] > 0)
        found.append((1 - np.mean(kept, axis=-1)) * built * before)
    return found[0], found[1]


class _Programme:
    def __init__(self, grid: Grid, partitions: Sequence[Partitions], costs: Costs, open_span: float) -> None:
        self.fill, self.costs, self._open_span = grid.fill, costs, open_span
        self.sides, self.ends = _open_shares(grid, partitions)
        self.index: dict[Hashable, int] = {}
        self.prices: list[float] = []
        self.rows: list[tuple[dict[int, float], float, float]] = []
        self.slots = [
            Slot(level, row, first, cells)
            for level, row, first in np.argwhere(self.fill > _NEVER).tolist()
            for cells in costs.boxes
            if np.count_nonzero(self.fill[level, row, first : first + cells] > _NEVER) == cells
        ]
        self._covering: dict[tuple[int, int, int], list[int]] = defaultdict(list)
        self._ending: dict[tuple[int, int, int, int], list[int]] = defaultdict(list)
        for slot in self.slots:
            self._add(slot)
        self._cover()
        self._support()

    def _variable(self, key: Hashable, price: float) -> int:
        if key not in self.index:
            self.index[key] = len(self.prices)
            self.prices.append(price)
        return self.index[key]

    def _propped(self, slot: Slot) -> Iterator[int]:
        """The lines along which it needs a post in its middle."""
        level, row, first, cells = slot
        for line in (row, row + 1) if cells > 1 and cells * MODULE > self._open_span else ():
            if line < self.fill.shape[1] and self.sides[level, line, first : first + cells].any():
                yield line

    def _add(self, slot: Slot) -> None:
        """A cell earns the cost of an average one, so that only its fit decides whether it is built."""
        (level, row, first, cells), costs = slot, self.costs
        usual, fill = min(price / n for n, price in costs.boxes.items()) + costs.pier / 2, self.fill[level, row]
        earned = usual * float((1 + _MISFIT_WEIGHT * (2 * fill[first : first + cells] - 1)).sum())
        props = list(self._propped(slot))
        price = costs.boxes[cells] + 2 * costs.open_end * self.ends[level, row, first] - earned
        price += costs.open_side[cells] * self.sides[level, row : row + 2, first : first + cells].sum()
        own = self._variable(slot, price + len(props) * costs.post * (level + 1) / 2)
        for cell in range(first, first + cells):
            self._covering[level, row, cell].append(own)
        self._ending[level, row, first, 0].append(own)
        self._ending[level, row, first + cells, 1].append(own)
        for line in props:
            self.rows.append(({own: 1, self._variable(("pier", line, first + cells // 2), costs.pier): -1}, -1, 0))

    def _cover(self) -> None:
        """Without 10 ft boxes, not every cell can be filled."""
        for (level, row, cell), slots in self._covering.items():
            needed = self.fill[level, row, cell] >= _ALWAYS and 1 in self.costs.boxes
            self.rows.append((dict.fromkeys(slots, 1), float(needed), 1))
            if below := self._covering.get((level - 1, row, cell)):
                self.rows.append((dict.fromkeys(slots, 1) | dict.fromkeys(below, -1), -1, 0))

    def _support(self) -> None:
        """Each end of a box has two piers, and two posts on each level where no end lies under it."""
        for (level, row, station, end), slots in self._ending.items():
            for line in (row, row + 1):
                pier = self._variable(("pier", line, station), self.costs.pier)
                self.rows.append((dict.fromkeys(slots, 1) | {pier: -1}, -1, 0))
            for lower in range(level):
                posts = self._variable(("posts", lower, row, station, end), 2 * self.costs.post)
                below = dict.fromkeys(self._ending.get((lower, row, station, end), ()), -1)
                self.rows.append((dict.fromkeys(slots, 1) | below | {posts: -1}, -2, 0))

    def solve(self, seconds: float) -> list[Slot] | None:
        """It stops at a number of nodes, which is the same on any machine. None if the time runs out first."""
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import coo_array

        entries = [(value, i, j) for i, (row, *_) in enumerate(self.rows) for j, value in row.items()]
        values, rows, columns = np.array(entries).T
        matrix = coo_array((values, (rows.astype(int), columns.astype(int))), (len(self.rows), len(self.prices)))
        limits = LinearConstraint(matrix, [row[1] for row in self.rows], [row[2] for row in self.rows])
        options = {"time_limit": seconds, "node_limit": _MOST_NODES, "mip_rel_gap": _GAP}
        whole = [isinstance(key, Slot) for key in self.index]
        result = milp(
            np.round(self.prices, 1), constraints=limits, integrality=whole, bounds=Bounds(0, 1), options=options
        )
        if result.x is None or "time limit" in result.message.lower():
            return None
        return [slot for slot in self.slots if result.x[self.index[slot]] > 0.5]

    def longest_first(self) -> list[Slot]:
        free, found = self.fill >= 0.5, []
        for slot in sorted(self.slots, key=lambda slot: (slot.first, -slot.cells)):
            if (cells := free[slot.level, slot.row, slot.first : slot.first + slot.cells]).all():
                cells[:] = False
                found.append(slot)
        return found

    def cost(self, slots: Sequence[Slot]) -> float:
        """With the piers and posts that they call for."""
        chosen = np.zeros(len(self.prices))
        chosen[[self.index[slot] for slot in slots]] = 1.0
        boxes, keys = chosen.copy(), list(self.index)
        for row, *_ in self.rows:
            last = next(reversed(row))
            if not isinstance(keys[last], Slot) and sum(value * boxes[j] for j, value in row.items()) > 0.5:
                chosen[last] = 1.0
        return float(chosen @ self.prices)


def pack(grid: Grid, partitions: Sequence[Partitions], costs: Costs, open_span: float, seconds: float) -> Packing:
    if not (programme := _Programme(grid, partitions, costs, open_span)).slots:
        return Packing([], 0.0, True)
    solved = programme.solve(seconds)
    slots = programme.longest_first() if solved is None else solved
    return Packing(slots, programme.cost(slots), solved is not None)
