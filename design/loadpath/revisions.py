"""A load path after its members have changed size, or have been given footings. Who rests on whom stays the same."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from design.loadpath.beam_route import BeamRoute
from design.loadpath.grillage import Grillage
from design.loadpath.loads import GROUND, GroundRoute, gathered
from design.loadpath.path import LoadPath
from design.loadpath.takedown import take_down
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.plan import Array, first_point


def added_weight(member: Member, path: LoadPath) -> Array:
    """What a member weighs over the one of the same id in the path."""
    extra = member.weight_kN - path.members[member.id].weight_kN
    return (
        path.cases.vector(walls=extra) if isinstance(member, Wall) and not member.bearing else path.cases.vector(extra)
    )


def _rerouted(route: BeamRoute, changed: Mapping[str, Member]) -> BeamRoute:
    beam, widths = changed.get(route.beam.id, route.beam), {}
    assert isinstance(beam, Beam)
    for rest in (rest for run in route.runs for rest in run.rests if rest.kind != "bed"):
        if isinstance(support := changed.get(rest.target), Column):
            widths[rest.target] = support.section.extent(beam.legs[0].direction)
        elif isinstance(support, Beam):
            widths[rest.target] = support.piece_over(*[support.locate(beam.at(rest.at))[0]] * 2).b
    return route.resized(beam, widths) if widths or beam is not route.beam else route


def resized(path: LoadPath, changed: Mapping[str, Member]) -> LoadPath:
    """With the takedown repeated for the new weights."""
    if not changed:
        return path
    added = {name: added_weight(member, path) for name, member in changed.items()}
    own = {**path.own, **{name: path.own[name] + weight for name, weight in added.items()}}
    beams = {name: _rerouted(r, changed) for name, r in path.network.routes.items() if isinstance(r, BeamRoute)}
    grillages = tuple(
        grillage if changed.keys().isdisjoint(grillage.routes) else Grillage(grillage.crossings, beams)
        for grillage in path.network.grillages
    )
    members, routes = {**path.members, **changed}, {**path.network.routes, **beams}
    network = replace(path.network, members=members, routes=routes, grillages=grillages)
    flows = take_down(network, own, path.cladding, path.flows)
    return replace(path, network=network, own=own, flows=flows, applied=sum(added.values(), path.applied))


def founded(path: LoadPath, footings: Sequence[tuple[Footing, Sequence[str]]]) -> LoadPath:
    """Each footing comes with the modelled ones that it takes the place of. It is put `under` the members it names."""
    received = {name: dict(found) for name, found in path.flows.received.items()}
    members, routes, own, applied = dict(path.members), dict(path.network.routes), dict(path.own), path.applied
    for footing, replaced in footings:
        standing = [(name, received[GROUND].pop(name)) for name in footing.under]
        load = path.cases.vector(footing.weight_kN - sum(members[name].weight_kN for name in replaced))
        applied = applied + load
        for name in replaced:
            standing += received.pop(name, {}).items()
            load = load + own.pop(name)
            del members[name], routes[name], received[GROUND][name]
        route = GroundRoute(first_point(footing.footprint.centroid))
        members[footing.id], routes[footing.id], own[footing.id] = footing, route, load
        received[footing.id] = gathered(standing)
        received[GROUND][footing.id] = route.carry(load, list(received[footing.id].values()))[GROUND]
    network = replace(path.network, members=members, routes=routes)
    result = replace(path, network=network, own=own, flows=replace(path.flows, received=received), applied=applied)
    return result.with_totals(path.totals, {footing.id for footing, _ in footings})
