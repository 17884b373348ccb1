"""Larger members for the storeys that sway too far."""

from design.lateral.analysis import BlockResult, Lateral
from design.loadpath.path import LoadPath
from design.model.check import Check
from design.model.members import Beam, Column, Member, Wall
from design.model.plan import stepped
from design.sizing.larger import SLIMMEST_BEAM
from design.sizing.profiles import Profiles
from design.sizing.sections import beam_of, column_of, wall_of

# Past these sizes a frame is not the way to stiffen a building.
_WIDEST_COLUMN, _DEEPEST_BEAM, _THICKEST_WALL = 0.9, 0.9, 0.4
_BY_WALLS = 0.5


def swaying(lateral: Lateral) -> list[tuple[BlockResult, int, Check]]:
    """Each floor whose storey fails, with its worst check."""
    found = []
    for result in lateral.blocks:
        for floor in range(len(result.block.floors)):
            checks = (check for response in result.responses for check in response.storey_checks[floor])
            if (worst := max(checks, key=lambda check: check.ratio, default=None)) and not worst.holds:
                found.append((result, floor, worst))
    return found


def _more(size: float, ratio: float, most: float) -> float:
    return max(min(stepped(max(size * min(ratio, 6.0) ** 0.18, size + 0.01)), most), size)


def _stiffer(member: Member, ratio: float, profiles: Profiles, rigid: bool) -> Member:
    if member.steel:
        return profiles.stiffer(member, max(min(ratio, 6.0) ** 0.6, 1.1), rigid and member.kind != "brace")
    if isinstance(member, Column):
        return column_of(
            member, *(_more(side, ratio, _WIDEST_COLUMN) for side in (member.section.length, member.section.width))
        )
    if isinstance(member, Beam):
        depths = {(piece.b, piece.h): _more(piece.h, ratio, _DEEPEST_BEAM) for piece in member.pieces}
        return beam_of(member, {(b, old): (max(b, stepped(h / SLIMMEST_BEAM)), h) for (b, old), h in depths.items()})
    assert isinstance(member, Wall)
    return wall_of(member, _more(member.thickness, ratio, _THICKEST_WALL))


def _steel_holding(result: BlockResult, floor: int, way: int) -> list[str]:
    """The braces of a storey that run along an axis, with their columns. Without any, none."""
    block, skeleton = result.block, result.block.skeleton
    parts = [skeleton.parts[i] for i in block.parts]
    own = [p for p in parts if skeleton.floor_of(p, 1) == block.floors[floor]]
    braces = [p for p in own if p.kind == "brace" and abs(p.plan.direction[way]) > 0.4]
    heads = {part.nodes[1] for part in braces}
    places = {skeleton.nodes[head].at for head in heads}
    below = [
        p
        for p in parts
        if p.kind == "column" and p.ends[1] in places and skeleton.height(p, 1) < block.levels[floor] + 0.3
    ]
    return [part.member for part in (*braces, *below)]


def stiffened(lateral: Lateral, path: LoadPath, profiles: Profiles) -> dict[str, tuple[Member, Check]]:
    """The columns of such a storey and the beams at its head and foot; or, where walls hold it, all those under it."""
    worst: dict[str, Check] = {}
    for result, floor, check in swaying(lateral):
        block, skeleton = result.block, result.block.skeleton
        by_walls = block.walls_shares[0, "xy".index(check.where[-1])] > _BY_WALLS
        floors, parts = (block.floors[floor], block.below[floor].floor), [skeleton.parts[i] for i in block.parts]
        columns = {part.nodes[1] for part in parts if part.kind == "column"}
        names = [name for name in result.members_under(floor) if path.members[name].kind == "column"]
        names += [
            part.member
            for part in parts
            if (part.kind == "beam" and skeleton.floor_of(part, 1) in floors and not columns.isdisjoint(part.nodes))
            or (part.kind == "pier" and by_walls and skeleton.height(part, 1) < block.levels[floor] + 0.3)
        ]
        if bracing := _steel_holding(result, floor, "xy".index(check.where[-1])):
            names = bracing
        elif not skeleton.rigid_steel:
            names = [name for name in names if not path.members[name].steel]
        for name in (name for name in names if path.members[name].material == "concrete" or path.members[name].steel):
            worst[name] = max(worst.get(name, check), check, key=lambda found: found.ratio)
    rigid = any(result.block.skeleton.rigid_steel for result in lateral.blocks)
    grown = {name: (_stiffer(path.members[name], check.ratio, profiles, rigid), check) for name, check in worst.items()}
    return {name: found for name, found in grown.items() if found[0].size != path.members[name].size}
