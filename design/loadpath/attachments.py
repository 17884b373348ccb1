"""Elements that are only weight: finishes, cladding, doors and windows, each put on the member that carries it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import shapely

from design.framing.overlaps import Body
from design.framing.structure import Structure
from design.loadpath.network import Network
from design.loadpath.panels import Panel
from design.model.findings import FindingLog
from design.model.members import Member, Wall
from design.model.nearby import near_each
from design.model.plan import XY, first_point

_REACH = 4.0


@dataclass
class Attachments:
    """Weights in kN by member id. `loose` have nothing to carry them; `outside` lie on the ground, clear of it all."""

    finishes: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    joinery: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    lumps: dict[str, list[tuple[XY, float]]] = field(default_factory=lambda: defaultdict(list))
    loose: list[Body] = field(default_factory=list)
    outside: set[str] = field(default_factory=set)


def _lay_finish(body: Body, near: Sequence[Panel], grounded: bool, result: Attachments) -> bool:
    """On the panels that it lies on or, failing those, on the panels that it hangs from."""
    under = [panel for panel in near if panel.bottom - 0.05 <= body.bottom <= panel.top + 0.35]
    over = [panel for panel in near if panel.top > body.top]
    lowest = min((panel.bottom for panel in over), default=0.0)
    for panels in (under, [panel for panel in over if panel.bottom < lowest + 1.0 or not panel.level]):
        areas = [body.footprint.intersection(panel.footprint).area for panel in panels]
        if sum(areas) > 0.3 * body.footprint.area:
            # Paving that runs on over bare ground loads the building only where it lies on it.
            whole = max(sum(areas), body.footprint.area if grounded else 0.0)
            for panel, area in zip(panels, areas, strict=True):
                result.finishes[panel.id] += body.weight_kN * area / whole
            return True
        if grounded:
            break
    return False


def _distance(body: Body, member: Member, centre: shapely.Point) -> float:
    """Nearest first, with a leaning towards what is below and towards what bears."""
    below, above = max(body.bottom - member.top, 0.0), max(member.bottom - body.top, 0.0)
    partition = isinstance(member, Wall) and not member.bearing
    return math.hypot(3 * member.footprint.distance(centre), 0.5 * below, above) + 0.2 * partition


def attach(structure: Structure, network: Network, log: FindingLog) -> Attachments:
    result = Attachments()
    carriers = [m for m in network.members.values() if m.id in network.routes and m.kind not in ("stair", "brace")]
    panels = [member for member in carriers if isinstance(member, Panel)]
    covers = [body for body in structure.loads if "cover" in body.element.traits and body.footprint.area > 0]
    covers = [body for body in covers if body.solid.volume / body.footprint.area < 0.7]
    laid = set()
    for body, near in zip(covers, near_each(covers, panels, 0.0, _REACH), strict=True):
        grounded = network.ground.is_at(first_point(body.footprint.point_on_surface()), body.bottom)
        if _lay_finish(body, [panels[j] for j in near], grounded, result):
            log.add("load_as_finish", [body.element.guid])
            laid.add(body.element)
        elif grounded:
            result.outside.add(body.element.guid)
            laid.add(body.element)

    waiting = [body for body in structure.loads if body.element not in laid]
    for in_plan, in_height in ((0.3, 0.3), (1.0, _REACH), (_REACH, _REACH)):
        bodies, waiting = waiting, []
        for body, near in zip(bodies, near_each(bodies, carriers, in_plan, in_height), strict=True):
            centre = body.footprint.centroid
            if near:
                carrier = min((carriers[j] for j in near), key=lambda member: _distance(body, member, centre))
                place = first_point(shapely.shortest_line(carrier.footprint, centre))
                result.lumps[carrier.id].append((place, body.weight_kN))
            elif in_plan >= 1.0 and network.ground.is_at((centre.x, centre.y), body.bottom):
                result.outside.add(body.element.guid)
            else:
                waiting.append(body)
    result.loose = waiting

    hosts: dict[str, list[Member]] = defaultdict(list)
    for member in network.members.values():
        for guid in member.guids:
            hosts[guid].append(member)
    for element in structure.elements:
        if element.hosted_kN and element.host not in hosts:
            result.outside.add(element.guid)
        for member in hosts.get(element.host, ()) if element.hosted_kN else ():
            result.joinery[member.id] += element.hosted_kN / len(hosts[element.host])
    return result
