"""A verdict for every member."""

from collections.abc import Callable
from dataclasses import replace

from design.codes.interface import ConcreteCode
from design.concrete.beams import design_beam
from design.concrete.columns import design_columns
from design.concrete.context import Context
from design.concrete.slabs import NOT_HELD_DOWN, design_slabs
from design.foundations.actions import ground_for
from design.foundations.footings import design_footing
from design.loadpath.beam_route import BeamRoute
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.review import doubts, twisted_by
from design.loads.cases import permanent, ultimate
from design.model.check import MemberDesign
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.settings import Settings


def _undesigned(member: Member, path: LoadPath) -> MemberDesign:
    if not isinstance(member, Wall):
        return MemberDesign(
            forces={"Mu_kNm": 0.0} if isinstance(member, Beam) else {}, unchecked=f"{member.kind}s are not designed"
        )
    load = path.totals[member.id]
    forces = {"Nu_kN": ultimate(permanent(load), path.cases.degression(load)[1])}
    return MemberDesign(
        forces=forces, unchecked="bearing walls are not designed" if member.bearing else "it carries no floor"
    )


def design_members(
    path: LoadPath, code: ConcreteCode, settings: Settings, advance: Callable[[int, int], None]
) -> dict[str, MemberDesign]:
    context, members = Context(path, code, settings.design), path.members.values()
    designs = design_slabs([member for member in members if isinstance(member, Panel)], context)
    designs |= design_columns([member for member in members if isinstance(member, Column)], context)
    for member in members:
        if isinstance(member, Beam) and isinstance(route := path.network.routes.get(member.id), BeamRoute):
            designs[member.id] = design_beam(member, route, context)
        elif isinstance(member, Footing):
            designs[member.id] = design_footing(member, path, ground_for(member.choices, code, settings))
        elif member.id not in designs:
            designs[member.id] = _undesigned(member, path)
        advance(len(designs), len(members))
    doubtful: dict[str, str] = {}
    for name in (name for name, design in designs.items() if design.unchecked == NOT_HELD_DOWN):
        doubtful |= twisted_by(name, path)
    for name, doubt in (doubtful | doubts(path)).items():
        if designs[name].bars or name not in path.network.routes:
            designs[name] = replace(designs[name], unchecked=doubt)
    return {member.id: designs[member.id] for member in members}
