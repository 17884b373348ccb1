"""A stack of boxes designed from its roofs to its footings."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from design.codes.editions import concrete_code, seismic_code
from design.concrete.buckling import Restraints
from design.concrete.columns import design_column
from design.concrete.context import Context
from design.concrete.continuity import Continuity
from design.container.actions import Push
from design.container.assembly import Assembly
from design.container.fit_out import added_steel, box_items
from design.container.overturning import pier_sway, standing
from design.container.parts import Piece, weight_kN
from design.container.racking import Tier
from design.container.steelwork import BoxSteel
from design.foundations.proposals import THINNEST
from design.foundations.scheme import design_foundations
from design.loadpath.path import LoadPath
from design.loads.cases import GAMMA_G, permanent
from design.model.check import Lean, MemberDesign
from design.model.findings import FindingLog
from design.model.members import Column
from design.model.settings import Settings

_MOST_ROUNDS, _PIER_STEP, _MOST_PIER_STEPS = 5, 0.1, 6


class Stack(NamedTuple):
    path: LoadPath
    designs: dict[str, MemberDesign]
    tiers: Sequence[Tier]
    pushes: Sequence[Push]


def _steel(assembly: Assembly, settings: Settings) -> tuple[BoxSteel, LoadPath, dict[str, MemberDesign]]:
    """It is designed again under the weight of what was added, until that no longer grows."""
    added: Mapping[str, Sequence[Piece]] = {}
    for _ in range(_MOST_ROUNDS):
        steel = BoxSteel(assembly, assembly.path(added), settings)
        found, before = dict(steel.designs()), added
        added = {name: own.added for name, own in found.items()}
        if all(weight_kN(pieces) <= weight_kN(before.get(name, ())) + 1e-6 for name, pieces in added.items()):
            break
    items = {name: box_items(module, settings) for name, module in zip(assembly.shells, assembly.modules, strict=True)}
    designs = {}
    for name, (design, pieces) in found.items():
        extras = {**design.extras, **items.get(name, {})}
        extras |= {code: extras.get(code, 0.0) + more for code, more in added_steel(pieces, settings).items()}
        designs[name] = replace(design, extras=extras)
    return steel, assembly.path(added), designs


def _off_centre(pier: Column, path: LoadPath) -> Iterator[Lean]:
    for loads in path.received(pier.id).values():
        x, y = (loads.start[0] - pier.head).tolist()
        if (arm := math.hypot(x, y)) > 1e-3:
            low, high = sorted((GAMMA_G * permanent(loads.total), path.cases.ultimate(loads.total)))
            yield Lean(pier.id, pier.head, pier.top, (x / arm, y / arm), arm * low, arm * high)


def _piers(
    assembly: Assembly, steel: BoxSteel, path: LoadPath, settings: Settings
) -> tuple[Context, dict[str, MemberDesign]]:
    """Each is a short cantilever from its footing."""
    top, quake = assembly.building.ground_level - settings.soil.depth_m + THINNEST, seismic_code(settings)
    sway = pier_sway(assembly, path, steel.forces, steel.actions.pushes, top)
    context = Context(
        path, concrete_code(settings), settings, Continuity(path), quake.detailing if quake else None, sway
    )
    piers = [member for member in path.members.values() if isinstance(member, Column)]
    leans, restraints = {pier.id: list(_off_centre(pier, path)) for pier in piers}, Restraints(path, top)
    return context, {pier.id: design_column(pier, leans.__getitem__, restraints, context) for pier in piers}


def design_stack(assembly: Assembly, settings: Settings, concrete: float, log: FindingLog) -> Stack:
    steel, path, designs = _steel(assembly, settings)
    context, piers = _piers(assembly, steel, path, settings)
    for _ in range(_MOST_PIER_STEPS):
        if not (failing := [name for name, design in piers.items() if design.status == "fail"]):
            break
        assembly.widen(failing, _PIER_STEP)
        path = assembly.path({name: getattr(member, "added", ()) for name, member in path.members.items()})
        context, piers = _piers(assembly, steel, path, settings)
    path, footings, _ = design_foundations(lambda name: piers[name].leans, concrete, True, context, log)
    whole = standing(assembly, path, steel.actions.pushes, settings)
    for name, module in zip(assembly.shells, assembly.modules, strict=True):
        if not module.box.level:
            designs[name] = replace(designs[name], checks=(*designs[name].checks, *whole))
    designs |= piers | footings
    return Stack(path, {name: designs[name] for name in path.members}, steel.tiers, steel.actions.pushes)
