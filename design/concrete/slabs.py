"""The design of solid rectangular panels: two-way, one-way and cantilevered."""

from collections.abc import Mapping, Sequence

from design.codes.interface import ServiceMoments
from design.concrete.context import Context
from design.concrete.sections import Moments, turning_root
from design.concrete.slab_actions import slab_actions
from design.concrete.slab_edges import panels_beyond
from design.concrete.slab_sheet import Sheet
from design.concrete.slab_top import estimated_overhangs, top_bars
from design.loadpath.panels import Panel
from design.model.check import Check, MemberDesign
from design.model.members import Column, Wall
from design.model.plan import enclosing_strip, polygons_of
from design.model.section import Section

NOT_HELD_DOWN = "it is a cantilever with no slab behind to hold it down"
_LARGEST_HOLE_M2 = 0.25
_SHEAR_BY_CONTINUITY = 1.15


def _obstacle(panel: Panel, context: Context) -> str:
    """Why no method here suits a panel, or an empty string."""
    path = context.path
    standing = [path.members[name] for name in path.received(panel.id) if name]
    if panel.material != "concrete":
        return "only solid concrete slabs are designed"
    if panel.on_ground:
        return "slabs on the ground and rafts are not designed"
    if not panel.level:
        return "sloping slabs are not designed"
    if any(path.members[name].kind == "column" for name in path.passed[panel.id] if name in path.members):
        return "it rests straight on columns, and flat slabs are not designed"
    if panel.rectangle is None or not panel.rectangle.bearing:
        return "it is not a rectangle held on four sides, two opposite sides or one"
    rectangle, root = panel.rectangle, panel.rectangle.bearing[0]
    three_sides = len(rectangle.bearing) == 2 and sum(side.supported for side in rectangle.sides) == 3
    if three_sides and rectangle.span_between(root) > rectangle.sides[root].line.length:
        return "it is held on three sides with a long free edge, which no strip represents"
    holes = (ring.convex_hull.area for part in polygons_of(panel.footprint) for ring in part.interiors)
    if max(holes, default=0.0) > _LARGEST_HOLE_M2:
        return "panels with voids are not designed"
    if any(isinstance(m, Column) or (isinstance(m, Wall) and path.carries_floors(m.id)) for m in standing):
        return "it carries a column or a bearing wall"
    return ""


def _design_span(sheet: Sheet, sheets: Mapping[str, Sheet]) -> MemberDesign:
    actions, root, code = sheet.actions, sheet.actions.root, sheet.rules.code
    share = sheet.shares(root, sheets)[0]
    main = sheet.strip(actions.main.times(share), True, stiffness=sheet.deflection(share))
    cross_moments = actions.cross.times(sheet.shares(root + 1, sheets)[0])
    cross = sheet.strip(
        cross_moments, False, main.mat.diameter / 1000, main.mat.area / (3 if actions.point_loads else 4)
    )
    shear = actions.shear * (_SHEAR_BY_CONTINUITY if share < 1 else 1.0)
    top_checks, over_edges = top_bars(sheet, sheets)
    checks = (
        *(check.at("main span") for check in main.checks),
        *(check.at("cross span") for check in cross.checks),
        *top_checks,
        code.slab_shear(main.section.d, shear),
        code.slab_fire(sheet.panel.thickness),
    )
    (main_length, main_clear), (cross_length, cross_clear) = sheet.extent(root), sheet.extent(root + 1)
    bars = sheet.bars("bottom, main span", main.mat, main_length, cross_clear)
    bars += sheet.bars("bottom, cross span", cross.mat, cross_length, main_clear) + over_edges
    forces = {"Mu_kNm_per_m": actions.main.ultimate * share, "Vu_kN_per_m": shear}
    odd = estimated_overhangs(sheet)
    unchecked = f"it holds down {odd[0]}, whose moment is only estimated" if odd else ""
    return MemberDesign(checks, tuple(bars), "one-way strip" if sheet.one_way else "two-way panel", forces, unchecked)


def _design_cantilever(sheet: Sheet, sheets: Mapping[str, Sheet]) -> MemberDesign:
    actions, code, panel = sheet.actions, sheet.rules.code, sheet.panel
    behind = sheet.beyond[actions.root]
    h = min([panel.thickness, *(other.thickness for other, _ in behind)])
    backs = [(other, sheets.get(other.id)) for other, _ in behind]
    # A panel held on its sides too turns less than a beam of its span.
    spans = (
        0.7 * (back.actions.lx if back else enclosing_strip(other.footprint).width) * (h / other.thickness) ** 3
        for other, back in backs
    )
    back_span = max(spans, default=0.0)
    relief = min((float(back.actions.stages[1]) if back else 0.0 for _, back in backs), default=0.0)

    def deflection(section: Section, steel: float) -> Check:
        stages = ServiceMoments(*actions.stages.tolist())
        return turning_root(sheet.deflection(1.0)(section, steel), stages, actions.lx, back_span, relief)

    main = sheet.strip(actions.main, True, h=h, stiffness=deflection)
    cross = sheet.strip(Moments(0.0, 0.0), False, main.mat.diameter / 1000, main.mat.area / 4)
    checks = (
        *(check.at("root") for check in main.checks),
        code.slab_shear(main.section.d, actions.shear),
        code.slab_fire(panel.thickness),
    )
    held = sum(length for _, length in behind) >= 0.75 * actions.ly
    anchorage = code.anchorage_length(main.mat.diameter)
    length = actions.lx - sheet.rules.cover + (max(1.5 * actions.lx, anchorage) if held else anchorage)
    bars = sheet.bars("top, cantilever", main.mat, length, actions.ly, (0, 1))
    bars += sheet.bars("top, across", cross.mat, actions.ly - 2 * sheet.rules.cover, length)
    forces = {"Mu_kNm_per_m": actions.main.ultimate, "Vu_kN_per_m": actions.shear}
    unchecked = "" if held else NOT_HELD_DOWN
    return MemberDesign(checks, tuple(bars), "cantilever strip", forces, unchecked)


def design_slabs(panels: Sequence[Panel], context: Context) -> dict[str, MemberDesign]:
    beyond, designs, sheets = panels_beyond(panels), {}, {}
    for panel in panels:
        if (obstacle := _obstacle(panel, context)) or panel.rectangle is None:
            designs[panel.id] = MemberDesign(unchecked=obstacle)
        else:
            actions = slab_actions(panel, panel.rectangle, context)
            sheets[panel.id] = Sheet(panel, panel.rectangle, actions, beyond[panel.id], context.rules(panel), context)
    for name, sheet in sheets.items():
        designs[name] = _design_span(sheet, sheets) if sheet.restrains else _design_cantilever(sheet, sheets)
    return designs
