"""The design of solid rectangular panels: two-way, one-way and cantilevered."""

from collections.abc import Mapping

from design.codes.interface import ServiceMoments
from design.concrete.punching import under_wheel
from design.concrete.sections import Moments, turning_root
from design.concrete.slab_actions import spread_load
from design.concrete.slab_sheet import Sheet
from design.concrete.slab_top import top_bars
from design.loadpath.panels import Panel
from design.model.check import Check, MemberDesign
from design.model.section import Section

_SHEAR_BY_CONTINUITY = 1.15


def design_span(sheet: Sheet, sheets: Mapping[str, Sheet]) -> MemberDesign:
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
        code.slab_shear(main.section.d, shear, main.area),
        *under_wheel(sheet.panel, main.section.d, cross.area, sheet.context),
        code.slab_fire(sheet.panel.thickness),
    )
    (main_length, main_clear), (cross_length, cross_clear) = sheet.extent(root), sheet.extent(root + 1)
    lower = sheet.layer("bottom", root, sheet.middle(root + 3, True), sheet.middle(root, False))
    upper = sheet.layer(
        "bottom", root, sheet.middle(root + 3, False), sheet.middle(root, True), True, main.mat.diameter
    )
    bars = sheet.bars("bottom, main span", main.mat, main_length, cross_clear, lower)
    bars += sheet.bars("bottom, cross span", cross.mat, cross_length, main_clear, upper) + over_edges
    forces = {"Mu_kNm_per_m": actions.main.ultimate * share, "Vu_kN_per_m": shear}
    return MemberDesign(checks, tuple(bars), "one-way strip" if sheet.one_way else "two-way panel", forces)


def _free_moment(panel: Panel, sheet: Sheet | None, beside: Sheet) -> float:
    """Of a panel behind a cantilever, under its permanent load."""
    if sheet or not panel.ribs:
        return float(sheet.actions.stages[1]) if sheet else 0.0
    return float(spread_load(panel, beside.context)[:2].sum()) * panel.ribs.span**2 / 8


def design_cantilever(sheet: Sheet, sheets: Mapping[str, Sheet]) -> MemberDesign:
    actions, code, panel = sheet.actions, sheet.rules.code, sheet.panel
    behind = sheet.beyond[actions.root]
    backs = [(other, sheets.get(other.id)) for other, _ in behind]
    # A panel held on its sides too turns less than a beam of its span. Ribs are a third as stiff as a solid slab.
    spans = (
        (0.7 * back.actions.lx if back else 3 * other.ribs.span if other.ribs else 0.0)
        * (panel.thickness / other.thickness) ** 3
        for other, back in backs
    )
    back_span = max(spans, default=0.0)
    relief = min((_free_moment(other, back, sheet) for other, back in backs), default=0.0)

    def deflection(section: Section, steel: float) -> Check:
        stages = ServiceMoments(*actions.stages.tolist())
        return turning_root(sheet.deflection(1.0)(section, steel), stages, actions.lx, back_span, relief)

    main = sheet.strip(actions.main, True, stiffness=deflection)
    # The same bars hold the root in a thinner slab behind, which makes that check itself.
    needs = [back.strip(actions.main, True).mat for _, back in backs if back]
    main = main._replace(mat=max([main.mat, *needs]))
    cross = sheet.strip(Moments(0.0, 0.0), False, main.mat.diameter / 1000, main.mat.area / 4)
    checks = (
        *(check.at("root") for check in main.checks),
        code.slab_shear(main.section.d, actions.shear, main.area),
        *under_wheel(panel, main.section.d, cross.area, sheet.context),
        code.slab_fire(panel.thickness),
    )
    anchorage = code.anchorage_length(main.mat.diameter)
    length = actions.lx - sheet.rules.cover + max(1.5 * actions.lx, anchorage)
    middle = actions.root, actions.ly / 2, actions.lx - sheet.rules.cover - length / 2
    bars = sheet.bars("top, cantilever", main.mat, length, actions.ly, sheet.layer("top", *middle), (0, 1))
    under = sheet.layer("top", *middle, True, main.mat.diameter)
    bars += sheet.bars("top, across", cross.mat, actions.ly - 2 * sheet.rules.cover, length, under)
    forces = {"Mu_kNm_per_m": actions.main.ultimate, "Vu_kN_per_m": actions.shear}
    return MemberDesign(checks, tuple(bars), "cantilever strip", forces)
