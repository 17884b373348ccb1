"""The Python interface: `run`, and the `Study` that it returns."""

from collections.abc import Iterable
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from design.model.cores import Aside
from design.model.errors import InputError
from design.model.settings import Settings
from design.study import Outcome
from outputs.encoding import as_json
from outputs.explanation import explanation
from outputs.language.names import words_for
from outputs.language.prose import translated
from outputs.language.words import Words
from outputs.results import check_row, results
from pipeline.exports import ExportError, chosen_exports, exported
from pipeline.files import write_together
from pipeline.messages import did_you_mean
from pipeline.naming import workbook_path
from pipeline.stages import design_model, find_project

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

# Shapely warns through NumPy of degenerate shapes, which real models are full of.
without_shape_warnings = np.errstate(invalid="ignore", divide="ignore")
AnyPath = str | PathLike[str]
_MOST_EXPLAINED = 3


def _frame(rows: list[dict[str, Any]], *columns: str) -> "pd.DataFrame":
    """`columns` are for a table that has no rows."""
    import pandas as pd

    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=list(columns))


class Study:
    """A designed and priced building. Tables are pandas DataFrames with the fields of results.json."""

    def __init__(self, outcome: Outcome, model: Path) -> None:
        self._outcome, self._model = outcome, model.absolute()

    def __repr__(self) -> str:
        outcome = self._outcome
        return f"<Study of {outcome.building.source}: {len(outcome.designs)} members, {outcome.count('fail')} failing>"

    @property
    def ok(self) -> bool:
        """False when a member fails, load is stranded or the model is damaged. Undesigned members do not count."""
        return self._outcome.is_sound

    @cached_property
    def results(self) -> dict[str, Any]:
        """The content of results.json, whose prose is in the project's language."""
        return translated(self._in_english, self._words)

    @cached_property
    def _in_english(self) -> dict[str, Any]:
        return results(self._outcome)

    @cached_property
    def _words(self) -> Words:
        return words_for(self._outcome, exports=False)

    @cached_property
    def graph(self) -> "nx.DiGraph[str]":
        """The load path: members and "ground", with the load that each edge passes down."""
        from outputs.graph import load_graph

        return load_graph(self._outcome)

    @property
    def members(self) -> "pd.DataFrame":
        return _frame(self.results["members"])

    @property
    def checks(self) -> "pd.DataFrame":
        """Every check of every member."""
        designs = self._outcome.designs.items()
        rows = [{"member": name, **check_row(check)} for name, design in designs for check in design.checks]
        return _frame(
            translated(rows, self._words, key="checks"),
            "member",
            "name",
            "where",
            "clause",
            "formula",
            "values",
            "demand",
            "limit",
            "unit",
            "ratio",
        )

    @property
    def bars(self) -> "pd.DataFrame":
        return _frame(self.results["bars"], "member", "mark", "diameter_mm", "count", "length_m", "mass_kg")

    @property
    def reactions(self) -> "pd.DataFrame":
        return _frame(self.results["reactions"], "member", "at", "G_kN", "Q_kN")

    @property
    def quantities(self) -> "pd.DataFrame":
        return _frame(self.results["quantities"], "member", "storey", "code", "quantity")

    @property
    def measures(self) -> "pd.DataFrame":
        """What each element and room adds to the trades other than the structure."""
        return _frame(self.results["measures"], "storey", "code", "quantity", "source", "name", "guids", "rule")

    @property
    def estimate(self) -> "pd.DataFrame":
        """The bill's lines. Its totals are in `results["estimate"]`."""
        return _frame(self.results["estimate"]["lines"], "code", "unit", "quantity", "unit_price", "amount")

    @property
    def findings(self) -> "pd.DataFrame":
        return _frame(self.results["findings"], "code", "severity", "message", "guids")

    @property
    def elements(self) -> "pd.DataFrame":
        return _frame(self.results["elements"])

    def explain(self, member: str) -> str:
        """What a member carries and how it was checked. Name it by its id, its GlobalId or its name in the model."""
        path, wanted = self._outcome.path, member.strip().casefold()
        found = [name for name in path.members if name.casefold() == wanted]
        found = found or [m.id for m in path.members.values() if member in m.guids or m.name.casefold() == wanted]
        if not found:
            if element := next((e for e in path.elements if e.guid == member or e.name.casefold() == wanted), None):
                return self._words(f"{element.guid} is not a member. Its role is {element.role}: {element.reason}.")
            hint = did_you_mean(member, path.members) or f" Ids look like {next(iter(path.members))}."
            raise InputError(f"{self._outcome.building.source} has no member '{member}'.{hint}")
        shown = [explanation(self._outcome, name, self._words) for name in found[:_MOST_EXPLAINED]]
        return "\n\n".join(
            shown + [self._words(f"Also: {', '.join(found[_MOST_EXPLAINED:])}")] * (len(found) > _MOST_EXPLAINED)
        )

    def _workbook(self) -> bytes:
        from outputs.workbook.book import workbook

        return workbook(self._outcome, self._words)

    @without_shape_warnings
    def save(self, folder: AnyPath, *, graphml: bool = False, export: str | Iterable[str] = ()) -> list[Path]:
        """Writes the workbook, results.json and the report, and what else is asked. Returns their paths.

        `export` has any of pdf, dxf, ifc, bcf and bvbs, or all. If one fails, the rest are written before InputError.
        """
        folder, outcome, names = Path(folder), self._outcome, chosen_exports(export)
        with Aside(self._workbook) as book:
            made = exported(names, outcome, self._in_english, words_for(outcome), self._model)
            stored = as_json(self.results)
            contents = {
                workbook_path(folder, Path(outcome.building.source)): book.result(),
                folder / "results.json": stored,
            }
        if graphml:
            from outputs.graph import graphml as to_graphml

            contents[folder / "load-path.graphml"] = to_graphml(outcome)
        contents |= {folder / name: content for own in made for name, content in own.contents.items()}
        if any(path.exists() and self._model.exists() and path.samefile(self._model) for path in contents):
            raise InputError(f"{self._model} would be written over. Give another folder.")
        write_together(contents)
        if faults := [f"The {own.name} export failed: {own.fault}" for own in made if own.fault]:
            raise ExportError("\n".join(faults), list(contents))
        return list(contents)


@without_shape_warnings
def run(
    model: AnyPath,
    project: AnyPath | Settings | None = None,
    *,
    prices: AnyPath | None = None,
    option: str | None = None,
) -> Study:
    """Designs and prices an IFC model, and writes nothing. Raises InputError for input that is refused.

    With no `project`, a portance.toml beside the model is used if there is one.
    `option` redraws it in "concrete", "composite" or "container". With none, members keep their modelled materials.
    """
    given = project if project is None or isinstance(project, Settings) else Path(project)
    found, price_list = find_project(Path(model), given), None if prices is None else Path(prices)
    return Study(design_model(Path(model), found, price_list, option=option), Path(model))
