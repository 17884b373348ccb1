"""All that is built besides the structure: the other trades, and the services."""

from collections.abc import Sequence
from typing import NamedTuple

from design.estimate.items import GENERAL
from design.estimate.quantities import Quantity
from design.estimate.surfaces import Surface, ground_works, surfaces
from design.estimate.trades import Measure, by_rules, counted, is_left_out
from design.loadpath.interiors import find_interiors
from design.loadpath.path import LoadPath
from design.model.building import Building
from design.model.check import all_hold
from design.model.findings import FindingLog
from design.model.settings import Settings
from design.services.demand import Service, find_demand
from design.services.drains import design_drains, design_septic_tank
from design.services.power import design_power
from design.services.water import design_water


class Works(NamedTuple):
    measures: tuple[Measure, ...] = ()
    services: tuple[Service, ...] = ()


class Rooms(NamedTuple):
    """The storeys that are indoors, and what the building offers to be finished. No footing changes them."""

    storeys: tuple[str, ...] = ()
    surfaces: tuple[Surface, ...] = ()


def measure_rooms(path: LoadPath, building: Building, settings: Settings) -> Rooms:
    """Containers bring their own linings and finishes."""
    if not settings.estimate.trades and not settings.estimate.line:
        return Rooms()
    boxes = [member.storey for member in path.members.values() if member.kind == "container"]
    interiors = [] if boxes else find_interiors(path, building)
    storeys = dict.fromkeys(boxes or (own.storey for own in interiors))
    return Rooms(tuple(storeys), tuple(surfaces(path, building, interiors)))


def _review(building: Building, services: Sequence[Service], log: FindingLog) -> None:
    if idle := [
        service.name.lower() for service in services if not service.checks and "asked for" not in service.basis
    ]:
        log.add("services_unknown", (), ", ".join(idle))
    for service in services:
        if not all_hold(service.checks):
            log.add("service_fails", (), f"{service.name}: {next(c for c in service.checks if not c.holds).describe()}")
        if any(code.startswith(("generator", "septic")) for code in service.items):
            log.add("plant_priced", (), "generator" if service.name == "Power" else "septic tank")
    if unread := [own.guid for own in building.fittings if own.kind == "railing" and not own.size]:
        log.add("railing_unread", unread)


def measure_works(
    path: LoadPath,
    building: Building,
    rooms: Rooms,
    quantities: Sequence[Quantity],
    settings: Settings,
    log: FindingLog,
) -> Works:
    given = settings.estimate
    if not given.trades and not given.line:
        return Works()
    measures = list(by_rules([*ground_works(path, quantities), *rooms.surfaces], given, log))
    measures = [own for own in measures if not is_left_out(own.code, given)]
    if not given.trades:
        return Works(tuple(measures))
    demand = find_demand(building, list(rooms.storeys), settings.services)
    services = design_power(demand), design_water(demand), design_drains(demand), design_septic_tank(demand)
    measures += counted(
        [*(own for own in building.fittings if own.kind not in settings.services.counts), *demand.stated]
    )
    measures += (
        Measure(GENERAL, code, n, name=own.name, rule="designed") for own in services for code, n in own.items.items()
    )
    _review(building, services, log)
    return Works(tuple(own for own in measures if own.quantity and not is_left_out(own.code, given)), services)
