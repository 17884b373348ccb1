"""Figures set out on sheets, each with its frame and title block."""

from collections import Counter
from collections.abc import Iterable, Sequence

from design.codes.editions import concrete_code
from design.foundations.actions import ground_for
from design.model.building import Choices
from design.model.plan import XY
from design.study import Outcome
from outputs.drawings.sheet import HEIGHT, LARGE, MEDIUM, ROOM, SMALL, WIDTH, Figure, Sheet, Text
from outputs.drawings.view import View, wrapped
from outputs.language.words import Words

Page = list[tuple[Figure, XY]]
_GAP, _TABLE_SCALE = 9.0, 50
_LEFT, _EDGE, _BLOCK_TOP = 20.0, 10.0, 46.0


def paged(figures: Iterable[Figure]) -> list[Page]:
    """In their order, in rows from the top left."""
    pages: list[Page] = []
    x, top, lowest = ROOM[0], ROOM[3], ROOM[3]
    for figure in figures:
        x0, y0, x1, y1 = figure.bounds
        if x + x1 - x0 > ROOM[2]:
            x, top = ROOM[0], lowest - _GAP
        if not pages or top - (y1 - y0) < ROOM[1]:
            pages.append([])
            x, top, lowest = ROOM[0], ROOM[3], ROOM[3]
        pages[-1].append((figure, (x - x0, top - y1)))
        x, lowest = x + x1 - x0 + _GAP, min(lowest, top - (y1 - y0))
    return pages


def centred(figure: Figure) -> Page:
    x0, y0, x1, y1 = figure.bounds
    return [(figure, ((ROOM[0] + ROOM[2] - x0 - x1) / 2, (ROOM[1] + ROOM[3] - y0 - y1) / 2))]


def _general_notes(outcome: Outcome, words: Words) -> list[str]:
    given = outcome.settings.design
    fc, fe, links = (words.number(value) for value in (given.fc28_MPa, given.fe_MPa, given.link_fe_MPa))
    grades, code = words(f"Concrete {fc} MPa. Bars {fe} MPa. Links {links} MPa."), concrete_code(outcome.settings)
    slab, beam = (words.number(100 * code.cover(kind, given.exposure), 1) for kind in ("slab", "beam"))
    footing = words.number(100 * ground_for(Choices(), 0.0, 0.0, code, outcome.settings).rules.cover, 1)
    covers = words(f"Cover is {slab} cm in slabs, {beam} cm in beams and columns, and {footing} cm in footings.")
    covers += " " + words("Other members that are buried, outdoors or overridden have their own, as drawn.")
    return [
        words("Dimensions are in cm and levels in m. Bar diameters are in mm. HA is a ribbed bar and RL a plain one."),
        grades,
        covers,
        words("Bar (3) of member B01.1 has the mark B01.1-3 in the schedule and the workbook. L is the cut length."),
        words("Members that are alike are drawn once, as the first of them. Counts are for one member."),
    ]


def _cell(view: View, left: float, right: float, caption: str, texts: Sequence[tuple[str, float]]) -> None:
    view.stroke("TITLE-BLOCK", [(left, _EDGE), (left, _BLOCK_TOP)])
    view.write(Text("TEXT", (left + 3, _BLOCK_TOP - 4.5), (caption,)))
    top = _BLOCK_TOP - 7
    for words, size in texts:
        lines = wrapped(words, right - left - 6, size)
        lines = [lines[0], lines[1][:-1] + "…"] if len(lines) > 2 else lines
        text = Text("TEXT", (left + 3, top - 1.3 * size), tuple(lines), size)
        view.write(text)
        top = text.bounds[1] - 0.8


def sheet_of(page: Page, title: str, note: str, number: str, total: int, outcome: Outcome, words: Words) -> Sheet:
    view, right, building = View(words), WIDTH - _EDGE, outcome.building
    view.stroke("TITLE-BLOCK", [(_LEFT, _EDGE), (right, _EDGE), (right, HEIGHT - _EDGE), (_LEFT, HEIGHT - _EDGE)], True)
    view.stroke("TITLE-BLOCK", [(_LEFT, _BLOCK_TOP), (right, _BLOCK_TOP)])
    mains = Counter(figure.scales[0] for figure, _ in page if figure.scales)
    scales = ", ".join(f"1:{scale}" for scale in sorted({scale for figure, _ in page for scale in figure.scales}))
    code = {"bael": "BAEL 91", "ec2": "EN 1992-1-1"}[outcome.settings.design.code]
    status = [(words("Preliminary design, for an engineer to check."), MEDIUM), (f"Portance, {code}", SMALL)]
    cells = (
        (_LEFT, "Notes", [(text, SMALL) for text in (*_general_notes(outcome, words), note) if text]),
        (360.0, "Project", [(outcome.settings.project.name or building.name, LARGE), (building.source, SMALL)]),
        (490.0, "Drawing", [(title, LARGE)]),
        (640.0, "Status", status),
        (725.0, "Scale at A1", [(scales or words("Not to scale"), MEDIUM)]),
        (780.0, "Sheet", [(f"{number} / {total:02}", LARGE)]),
    )
    for (left, caption, texts), end in zip(cells, (*(cell[0] for cell in cells[1:]), right), strict=True):
        _cell(view, left, end, words(caption), texts)
    return Sheet(
        number, title, max(mains, key=mains.__getitem__, default=_TABLE_SCALE), [*page, (view.figure(), (0.0, 0.0))]
    )
