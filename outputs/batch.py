"""Several models in one table."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from outputs.language.words import Verbatim, Words
from outputs.screen import Screen

if TYPE_CHECKING:
    from design.study import Outcome

_HEADER = (
    "Model",
    "pass",
    "fail",
    "not designed",
    "concrete m³",
    "bars kg",
    "steel kg",
    "Cost before VAT",
    "",
    "Result",
)
_RESULTS = {0: "nothing fails", 1: "unsound", 2: "no result", 3: "export failed"}


class Figures(NamedTuple):
    """A model's cells, what its total holds that is not sound, and the lateral actions that were considered."""

    cells: tuple[str, ...]
    caveat: str
    actions: str


class Row(NamedTuple):
    """`code` is the model's own exit code."""

    model: Path
    folder: Path
    code: int
    figures: Figures | None


def figures_of(outcome: "Outcome") -> Figures:
    from outputs.text import actions_in, caveat

    prices = outcome.estimate.prices
    cells = (
        *(str(outcome.count(status)) for status in ("pass", "fail", "not_designed")),
        f"{outcome.total('concrete.'):,.1f}",
        f"{outcome.total('rebar.'):,.0f}",
        f"{outcome.total('steel.'):,.0f}",
        f"{outcome.estimate.net:,.{prices.decimals}f}",
        Verbatim(prices.currency),
    )
    return Figures(cells, caveat(outcome), actions_in(outcome.settings))


def batch_summary(rows: Sequence[Row], words: Words) -> str:
    screen, blank = Screen(words), ("",) * (len(_HEADER) - 2)
    table = [(Verbatim(row.model), *(row.figures.cells if row.figures else blank), _RESULTS[row.code]) for row in rows]
    ran = [(row, row.figures) for row in rows if row.figures]
    actions = {figures.actions for _, figures in ran}
    notes = [
        screen.wrapped(note, Verbatim(f"{row.model}{words(': ')}"), "  ")
        for row, figures in ran
        if (note := " ".join(filter(None, (figures.caveat, figures.actions * (len(actions) > 1)))))
    ]
    closing = [screen.line(f"Results of {row.model} are in {row.folder}") for row, _ in ran]
    if ran:
        shared = actions if len(actions) == 1 else ()
        closing.append(screen.wrapped(" ".join(["Preliminary designs, for an engineer to check.", *shared])))
    parts = screen.table([_HEADER, *table], "<>>>>>>><<"), notes, closing
    return "\n\n".join("\n".join(part) for part in parts if part)
