"""A sheet as plain data, before it is written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Literal, NamedTuple

from openpyxl.utils import get_column_letter

Look = Literal["plain", "wrap", "title", "note", "header", "total", "input", "bad", "doubt", "good", "link"]
HEADER_ROW = 3


class Formula(NamedTuple):
    """Only this becomes a formula, so a name that starts with = stays text. `value` is stored with it."""

    text: str
    value: float | str


Value = str | float | Formula | None


class Cell(NamedTuple):
    value: Value
    look: Look = "plain"
    format: str = ""


class Column(NamedTuple):
    header: str
    width: float
    format: str = ""
    look: Look = "plain"


class Chart(NamedTuple):
    """Bars for the values from column B on, against the names in column A. Several are named by the row above."""

    first_row: int
    last_row: int
    anchor: str
    columns: int = 1
    height_cm: float = 6.2


class Curve(NamedTuple):
    name: str
    column: int  # from 1


class Plot(NamedTuple):
    """Curves of values, across, against the levels in one column."""

    title: str
    first_row: int
    last_row: int
    levels: int
    curves: Sequence[Curve]
    format: str
    anchor: str


@dataclass
class Sheet:
    """A bare value takes its column's look and format. A table has its header in `HEADER_ROW`."""

    name: str
    columns: Sequence[Column]
    rows: list[Sequence[Value | Cell]] = field(default_factory=list)
    last_filtered: int = 0
    charts: list[Chart] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    gantt: Chart | None = None
    one_page: bool = False
    page_breaks: list[int] = field(default_factory=list)  # after these rows
    merged: list[int] = field(default_factory=list)  # rows whose one cell runs across the sheet

    @property
    def next_row(self) -> int:
        return len(self.rows) + 1

    def add(self, *cells: Value | Cell) -> int:
        self.rows.append(cells)
        return len(self.rows)

    def add_text(self, text: str, look: Look = "note") -> None:
        self.merged.append(self.add(Cell(text, look)))

    def add_totals(self, first: int) -> None:
        """Under a table, the sum of every column from the index `first` on. The sums follow its filter."""
        rows, sums = self.rows[HEADER_ROW:], []
        for i, column in enumerate(self.columns[first:], first):
            letter = get_column_letter(i + 1)
            formula = f"SUBTOTAL(9,{letter}{HEADER_ROW + 1}:{letter}{HEADER_ROW + max(len(rows), 1)})"
            values = [cell.value if type(cell) is Formula else cell for cell in map(itemgetter(i), rows) if cell]
            total = sum([value for value in values if isinstance(value, (int, float))], 0.0)
            sums.append(Cell(Formula(formula, total), "total", column.format))
        self.add()
        self.add(Cell("Total", "total"), *[Cell("", "total")] * (first - 1), *sums)


def table(name: str, title: str, note: str, columns: Sequence[Column], rows: Sequence[Sequence[Value | Cell]]) -> Sheet:
    sheet = Sheet(name, columns)
    sheet.add(Cell(title, "title"))
    sheet.add_text(note)
    sheet.add(*(Cell(column.header, "header", column.format) for column in columns))
    sheet.rows += rows
    sheet.last_filtered = len(sheet.rows)
    return sheet


def decimals(count: int) -> str:
    return "#,##0" + ("." + "0" * count if count else "")
