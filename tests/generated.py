"""Irregular buildings, each from a seed."""

import random
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise, product

import shapely

from samples.drawing import Drawing, band, rectangle
from samples.parts import dog_leg_stair
from tests.buildings import beam, column, wall

HEIGHT, EDGE, STAIR_BAY = 3.0, 0.15, 4.2


@dataclass(frozen=True)
class Plan:
    """A frame on a grid whose lines along y lean by `skew`. The stair is beyond the last of those lines."""

    xs: tuple[float, ...]
    ys: tuple[float, ...]
    storeys: int
    depth: float
    skew: float
    setback: bool  # the top storey lacks the last bay
    split: float  # the last bay's floors are lower by this much
    gap: float  # under each slab
    void: bool
    balcony: float
    wall: str  # the material of a wall with a door, on the last line along x
    partition: bool
    stair: bool

    def at(self, x, y):
        """The last line stays square for a stair."""
        return x + self.skew * y * (x < self.xs[-1] or not self.stair), y

    def floors(self):
        """Each is its storey's number, its lines along y, and its level."""
        for storey in range(1, self.storeys + 1):
            xs = self.xs[: -1 if self.setback and storey == self.storeys else None]
            if self.split and xs == self.xs:
                yield storey, xs[:-1], storey * HEIGHT
                yield storey, xs[-2:], storey * HEIGHT - self.split
            else:
                yield storey, xs, storey * HEIGHT

    def outline(self, xs):
        front = -EDGE - self.balcony * (xs[0] == 0)
        return [self.at(x, y) for x, y in rectangle(xs[0], front, xs[-1], self.ys[-1] + EDGE)]

    def hole(self, xs):
        return [self.at(*own) for own in rectangle(0.9, 0.8, 1.8, 1.6)] if self.void and xs[0] == 0 else None

    @property
    def floor_area(self):
        return sum(
            shapely.Polygon(self.outline(xs), [self.hole(xs)] if self.hole(xs) else ()).area
            for _, xs, _ in self.floors()
        )


def plan_from(seed):
    chance = random.Random(seed)

    def lines(bays):
        return (0, *(own / 10 for own in accumulate(chance.randint(30, 62) for _ in range(bays))))

    def maybe(*values):
        return chance.choice(values) if chance.random() < 0.4 else type(values[0])()

    xs, ys, storeys = lines(chance.randint(1, 3)), lines(chance.randint(1, 2)), chance.choice((1, 2, 2, 3))
    return Plan(
        xs,
        ys,
        storeys,
        depth=chance.choice((0.35, 0.45, 0.6)),
        skew=maybe(0.04, -0.1, -0.25),
        setback=maybe(True) and len(xs) > 2 and storeys > 1,
        split=maybe(0.7, 1.3) * (len(xs) > 2),
        gap=maybe(0.008, 0.03),
        void=maybe(True),
        balcony=maybe(0.9, 1.4),
        wall=maybe("Concrete", "Brick"),
        partition=maybe(True),
        stair=maybe(True),
    )


def _slab(plan, xs, top, drawing):
    floor = drawing.prism("IfcSlab", "Slab", plan.outline(xs), top + plan.gap, top + plan.gap + 0.18)
    if hole := plan.hole(xs):
        drawing.opening(floor, hole, top - 1, top + 1)


def _wall(start, end, bottom, top, material, drawing):
    host = wall(drawing, start, end, bottom, top, 0.16, material=material, bearing=material == "Concrete")
    x, y = (0.6 * a + 0.4 * b for a, b in zip(start, end, strict=True))
    drawing.opening(host, band((x - 0.45, y), (x + 0.45, y), 1), bottom, bottom + 2.1, "IfcDoor")


def _stair(x, width, top, drawing):
    for y in (0, width):
        column(drawing, (x + STAIR_BAY, y), 0, top / 2, name=f"Stair column {y}")
    dog_leg_stair(drawing, (x, 0, x + STAIR_BAY, width), 0, top, 9, 0.3, 0.15)


def _strokes(plan):
    """Each is the number of a storey, and a function that draws in it."""
    tops = {}
    for storey, xs, top in plan.floors():
        yield storey, partial(_slab, plan, xs, top)
        along_x = [((a, y), (b, y)) for y in plan.ys for a, b in pairwise(xs)]
        for start, end in along_x + [((x, a), (x, b)) for x in xs for a, b in pairwise(plan.ys)]:
            ends = {"start": plan.at(*start), "end": plan.at(*end)}
            yield storey, partial(beam, **ends, top=top, depth=plan.depth - 0.1, name=f"Beam {start} {end} {top}")
        tops |= {(storey, x): max(top, tops.get((storey, x), 0)) for x in xs}
    for ((storey, x), top), y in product(tops.items(), plan.ys):
        bottom = tops.get((storey - 1, x), 0)
        yield storey - 1, partial(column, at=plan.at(x, y), bottom=bottom, top=top, name=f"Column {x} {y} {storey}")
    last, first_bay = plan.ys[-1], plan.xs[1]
    for storey in range(plan.storeys) if plan.wall else ():
        ends, bottom = (plan.at(0, last), plan.at(first_bay, last)), storey * HEIGHT + (0.18 + plan.gap) * (storey > 0)
        yield storey, partial(_wall, *ends, bottom, (storey + 1) * HEIGHT - plan.depth + 0.1, plan.wall)
    if plan.partition:
        foot = HEIGHT + 0.18 + plan.gap
        yield 1, partial(_wall, plan.at(0.4, 2.1), plan.at(first_bay - 0.7, 2.5), foot, foot + 2.3, "Brick")
    if plan.stair:
        yield 0, partial(_stair, plan.xs[-1], plan.ys[1], tops[1, plan.xs[-1]])


def drawn(plan, order=None, **options):
    """`order` seeds a shuffle of the storeys and their elements, which also changes every GlobalId."""
    drawing, strokes, storeys = (
        Drawing(f"Generated {order}", **options),
        list(_strokes(plan)),
        [*range(plan.storeys + 1)],
    )
    for own in (strokes, storeys) if order is not None else ():
        random.Random(order).shuffle(own)
    for number in storeys:
        drawing.storey(f"Level {number}", number * HEIGHT)
        for stroke in (stroke for storey, stroke in strokes if storey == number):
            stroke(drawing=drawing)
    return drawing
