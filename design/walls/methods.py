"""Which method suits a wall."""

from collections.abc import Sequence
from dataclasses import replace

from design.concrete.context import Context
from design.loads.cases import permanent, ultimate
from design.model.check import Lean, MemberDesign
from design.model.members import Wall
from design.walls.actions import is_lifted, wall_actions
from design.walls.concrete_walls import design_concrete_wall
from design.walls.masonry import design_masonry
from design.walls.parapets import HIGHEST_PARAPET, design_parapet
from design.walls.surroundings import Setting

_FREE_RETAINING = "it keeps earth back with no floor along its head, and its overturning is not checked"


def design_wall(wall: Wall, setting: Setting | None, leans: Sequence[Lean], context: Context) -> MemberDesign:
    """Only walls of concrete and masonry have a setting."""
    if setting is None:
        load = context.total(wall)
        forces = {"Nu_kN": ultimate(permanent(load), context.path.cases.degression(load)[1])}
        return MemberDesign(
            forces=forces,
            unchecked="only concrete and masonry walls are designed" if wall.bearing else "it carries no floor",
        )
    if setting.is_parapet and wall.top - wall.bottom <= HIGHEST_PARAPET:
        return design_parapet(wall, setting.holes, context)
    actions = wall_actions(wall, setting, leans, context)
    design = (design_concrete_wall if wall.material == "concrete" else design_masonry)(wall, setting, actions, context)
    if setting.is_parapet:
        return replace(
            design, unchecked=f"it stands free over {HIGHEST_PARAPET:g} m, and the wind on it is not checked"
        )
    if actions.earth:
        design = replace(design, remarks=(("earth_pressure", ""),))
    if is_lifted(wall, context):
        return replace(design, unchecked="what it carries pulls it up, and tension in walls is not checked")
    return replace(design, unchecked=_FREE_RETAINING) if actions.earth and not setting.held_at_head else design
