"""Footings that meet: those that become one, and the load that the others leave on a neighbour's soil."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.concrete.context import Context
from design.foundations.actions import Site
from design.foundations.footings import legs_of
from design.foundations.proposals import THINNEST, shaped
from design.loadpath.loads import Loads, gathered
from design.model.building import Trait
from design.model.members import Column, Footing
from design.model.nearby import near_pairs
from design.model.plan import Strip, clusters, enclosing_strip, polygons_of, stepped

_RAFT_SHARE = 0.5
_RAFT_EDGE = 0.5
_WIDEST_BAY = 9.0
_SAME_LEVEL = 0.6


def columns_on(site: Site, context: Context) -> list[Column]:
    return [m for name in site.standing if isinstance(m := context.path.members.get(name), Column)]


def overlaps(sites: Sequence[Site]) -> list[tuple[int, int]]:
    footings = [site.footing for site in sites]
    return [(i, j) for i, j in near_pairs(footings, footings, 0.0, _SAME_LEVEL) if i < j]


def _run_together(a: Footing, b: Footing) -> bool:
    """Whether two strips lie side by side, as under the two walls of a joint."""
    shared = a.footprint.intersection(b.footprint)
    parallel = abs(float(np.dot(a.plan.direction, b.plan.direction))) > 0.95
    return (
        parallel
        and shared.area > 0.15 * min(a.footprint.area, b.footprint.area)
        and enclosing_strip(shared).length > 1.5
    )


def touching(sites: Sequence[Site], free: Sequence[bool], context: Context) -> list[list[int]]:
    """Groups of footings that are `free` to change, and must become one."""
    pads = [bool(columns_on(site, context)) and not _is_wall_strip(site, context) for site in sites]
    links = [
        (i, j)
        for i, j in overlaps(sites)
        if free[i] and free[j] and pads[i] == pads[j] and (pads[i] or _run_together(sites[i].footing, sites[j].footing))
    ]
    return [group for group in clusters(len(sites), links) if len(group) > 1]


def _is_wall_strip(site: Site, context: Context) -> bool:
    walls = any(m.kind == "wall" for name in site.standing if (m := context.path.members.get(name)))
    return walls and sum(leg.length for leg in legs_of(site.footing)) > 3 * site.footing.plan.width


def _under_row(sites: Sequence[Site], feet: np.ndarray, context: Context) -> Strip | None:
    """A rectangle as large as the pads together, centred on their load. None unless the columns stand in a line."""
    line, area = enclosing_strip(shapely.MultiPoint(feet).buffer(0.01)), sum(s.footing.footprint.area for s in sites)
    if len(feet) < 2 or line.width > 0.5 or line.length < 0.3:
        return None
    loads = Loads.joined([batch for site in sites for batch in site.standing.values()])
    weights = np.abs(loads.values @ context.path.cases.staged.sum(axis=1)) + 1e-9
    along, across = line.locate(weights @ loads.centres / weights.sum())
    narrowest = min(site.footing.plan.width for site in sites)
    half = stepped(2 * (max(along, line.length - along) + min(narrowest / 2, 1.0))) / 2
    width = stepped(
        max(
            area / (2 * half),
            line.width + max(c.section.length for s in sites for c in columns_on(s, context)) + 0.2,
            0.6,
        )
    )
    return Strip(line.at(along - half, across), line.at(along + half, across), width)


def combined(sites: Sequence[Site], context: Context, raft: BaseGeometry | None = None) -> Site:
    footings = [site.footing for site in sites]
    feet = np.array([column.foot for site in sites for column in columns_on(site, context)]).reshape(-1, 2)
    under, guids = tuple(name for f in footings for name in f.under), tuple(guid for f in footings for guid in f.guids)
    union = shapely.union_all([footing.footprint for footing in footings])
    plan: BaseGeometry | tuple[Strip, ...] = union.buffer(0.3, join_style="mitre").buffer(-0.3, join_style="mitre")
    box, row = enclosing_strip(union), _under_row(sites, feet, context) if len(feet) and not guids else None
    if raft is not None:
        plan = raft
    elif row or union.area > 0.7 * box.length * box.width:
        plan = (row or box.resized(stepped(box.length), stepped(box.width)),)
    kind = "raft" if raft is not None else "strip" if len(feet) > 2 and row else "combined footing"
    carried = sorted(name for site in sites for name in site.standing if name)
    name = f"{kind} under {', '.join(carried[:4])}{', …' * (len(carried) > 4)}"
    lead = min(footings, key=lambda footing: (not footing.guids, footing.top))
    traits = lead.traits if raft is None else frozenset[Trait]({"raft"} if guids else {"raft", "proposed"})
    footing = replace(
        lead,
        guids=guids,
        under=under,
        traits=traits,
        name=f"{'Enlarged' if guids else 'Proposed'} {name}",
    )
    # A plate needs less depth than a rigid pad, so it starts thin and grows again.
    depths = [f.top - f.bottom for f in footings]
    h = max(depths) if guids else max(THINNEST + 0.05, stepped(0.5 * float(np.median(depths))))
    standing = gathered(pair for site in sites for pair in site.standing.items())
    leans, replaced = tuple(n for s in sites for n in s.leans), tuple(name for s in sites for name in s.replaced)
    cover_level, shaken = min(site.cover_level for site in sites), tuple(foot for s in sites for foot in s.feet)
    return Site(shaped(footing, plan, h, context), standing, leans, replaced, cover_level, feet=shaken)


def rafts(
    sites: Sequence[Site], free: Sequence[bool], tipping: Sequence[bool], context: Context
) -> list[tuple[list[int], BaseGeometry | None]]:
    """Each block whose proposed footings would cover over half of its plan, or tip alone, and its raft's outline."""
    path, footings = context.path, [site.footing for site in sites]
    found: list[tuple[list[int], BaseGeometry | None]] = []
    floors = [m for m in path.members.values() if m.kind == "slab"]
    pairs = near_pairs(footings, footings, _WIDEST_BAY / 2, _SAME_LEVEL)
    for group in clusters(len(sites), pairs):
        needed = len(group) > 1 and any(tipping[i] for i in group)
        if (len(group) < 4 and not needed) or not all(free[i] and (needed or not footings[i].guids) for i in group):
            continue
        feet = shapely.union_all([path.members[name].footprint for i in group for name in sites[i].standing if name])
        plan, covered = feet.convex_hull, shapely.union_all([footings[i].footprint for i in group])
        if plan.area < 12 or (covered.intersection(plan).area < 0.2 * plan.area and not needed):
            continue
        # A plan with wings is not its convex hull.
        built = shapely.union_all([feet, *(floor.footprint for floor in floors if floor.footprint.intersects(plan))])
        built = built.buffer(0.5, join_style="mitre").buffer(-0.5, join_style="mitre").intersection(plan)
        parts = [shapely.Polygon(part.exterior) for part in polygons_of(built)]
        plan = parts[0].simplify(0.15) if len(parts) == 1 else plan
        if needed or covered.intersection(plan).area > _RAFT_SHARE * plan.area:
            plan = plan.buffer(_RAFT_EDGE, join_style="mitre", mitre_limit=2.0)
            box = enclosing_strip(feet.convex_hull)
            box = box.resized(stepped(box.length + 2 * _RAFT_EDGE), stepped(box.width + 2 * _RAFT_EDGE))
            found.append((group, box.outline() if plan.area > 0.9 * box.length * box.width else plan))
    return found


def with_borrowed(sites: Sequence[Site], free: Sequence[bool], context: Context) -> list[Site]:
    """Of two that overlap, one takes the other's load on the shared soil: a pad first, then one that can grow."""

    def rank(i: int) -> tuple[bool, bool, float]:
        pad = bool(columns_on(sites[i], context)) and not _is_wall_strip(sites[i], context)
        return pad, free[i], sites[i].footing.footprint.area

    borrowed: list[list[Loads]] = [[] for _ in sites]
    for pair in overlaps(sites):
        lender, taker = (sites[i] for i in sorted(pair, key=rank))
        shared = lender.footing.footprint.intersection(taker.footing.footprint)
        if shared.area > 0.01 and lender.standing:
            load = np.maximum(sum(batch.total for batch in lender.standing.values()), 0.0)
            along = enclosing_strip(shared)
            share = load * shared.area / lender.footing.footprint.area
            borrowed[max(pair[::-1], key=rank)].append(
                Loads.uniform(np.array([along.start]), np.array([along.end]), share[None])
            )
    return [
        site._replace(borrowed=Loads.joined(own) if own else None) for site, own in zip(sites, borrowed, strict=True)
    ]
