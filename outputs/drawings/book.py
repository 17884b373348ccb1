"""The set of sheets, in order."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from weakref import WeakKeyDictionary

from design.loadpath.panels import Panel
from design.model.members import Beam, Column, Footing, Member, Slab, Stair, Wall
from design.model.plan import enclosing_strip
from design.model.solid import Solid
from design.placing.bodies import designed_solid
from design.study import Outcome
from outputs.drawings.beams import draw_beam
from outputs.drawings.containers import LAYOUT_NOTE, container_layouts
from outputs.drawings.details import draw_column, draw_footing, draw_slab, draw_stair, draw_wall
from outputs.drawings.groups import Group, alike
from outputs.drawings.layout import Page, centred, paged, sheet_of
from outputs.drawings.plans import PLAN_NOTE, plans
from outputs.drawings.schedule import SCHEDULE_NOTE, schedule
from outputs.drawings.sheet import Figure, Sheet
from outputs.drawings.view import View, fitted, scale_for
from outputs.language.words import Words

Draw = Callable[[Group, Solid, Outcome, View], None]
_SPREAD = "One bar of each row is drawn, and an arrow spans the row. In plan, top bars are dashed."
_STARTERS = "An arrow spans each row of bars. The bars of necks and the starters are drawn with their column or wall."
_DRAWN_OUT = (
    "Bars are drawn out in line with their place. An arrow spans each row of links. "
    "a is from a bar's left end back to the face of a support, or else to the beam's end."
)
# For each kind of member: the title of its sheets, their note, its usual scale, and how it is drawn.
_DETAILS: Sequence[tuple[type[Member], str, str, int, Draw]] = (
    (Footing, "Footing details", _STARTERS, 25, draw_footing),
    (Column, "Column schedule", "", 50, draw_column),
    (Beam, "Beam elevations and sections", _DRAWN_OUT, 50, draw_beam),
    (Slab, "Slab details", _SPREAD, 50, draw_slab),
    (Wall, "Wall and lintel details", _SPREAD, 50, draw_wall),
    (Stair, "Stair details", _SPREAD, 25, draw_stair),
)
# The DXF and the PDF of a run are given the same `words`, and share the sheets for as long as those last.
_KEPT: WeakKeyDictionary[Words, tuple[Outcome, list[Sheet]]] = WeakKeyDictionary()


def _detail(group: Group, draw: Draw, least: int, outcome: Outcome, words: Words) -> Figure:
    solid, strip = designed_solid(group.member, outcome.path), enclosing_strip(group.member.footprint)

    def at_scale(scale: int) -> View:
        draw(group, solid, outcome, view := View(words, scale))
        return view

    length = group.member.length if isinstance(group.member, Beam) else strip.length
    return fitted(at_scale, scale_for(least, length, strip.width, (680, 380)))


def _details(groups: Sequence[Group], draw: Draw, least: int, outcome: Outcome, words: Words) -> Iterator[Figure]:
    cut: set[object] = set()
    for group in groups:
        own, member = draw, group.member
        # The first slab of each build has a section.
        if isinstance(member, Panel) and (build := (member.thickness, member.joists, member.on_ground)) not in cut:
            cut.add(build)
            own = partial(draw_slab, with_section=True)
        yield _detail(group, own, least, outcome, words)


def _pages(outcome: Outcome, words: Words) -> Iterator[tuple[Page, str, str]]:
    yield from ((centred(figure), title, PLAN_NOTE) for title, figure in plans(outcome, words))
    yield from ((centred(figure), title, LAYOUT_NOTE) for title, figure in container_layouts(outcome, words))
    groups, in_order = alike(outcome), []
    for kind, title, note, least, draw in _DETAILS:
        own = [group for group in groups if isinstance(group.member, kind)]
        yield from ((page, words(title), note) for page in paged(_details(own, draw, least, outcome, words)))
        in_order += own
    in_order += [group for group in groups if not isinstance(group.member, tuple(row[0] for row in _DETAILS))]
    yield from ((page, words("Bar schedule"), SCHEDULE_NOTE) for page in paged(schedule(in_order, outcome, words)))


def sheets_of(outcome: Outcome, words: Words) -> list[Sheet]:
    if words not in _KEPT or _KEPT[words][0] is not outcome:
        pages = list(_pages(outcome, words))
        sheets = [
            sheet_of(page, title, words(note), f"{number:02}", len(pages), outcome, words)
            for number, (page, title, note) in enumerate(pages, 1)
        ]
        _KEPT[words] = outcome, sheets
    return _KEPT[words][1]
