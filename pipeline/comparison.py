"""The Python interface to a comparison: `compare`, and the `Comparison` that it returns."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from design.comparison import ranking
from design.model.settings import Settings
from outputs.comparison import comparison_results
from outputs.encoding import as_json
from outputs.language.names import words_of
from pipeline.files import write_together
from pipeline.stages import compare_model, find_project
from pipeline.study import AnyPath, without_shape_warnings

if TYPE_CHECKING:
    import pandas as pd


def comparison_path(folder: Path, model: Path) -> Path:
    return folder / f"{model.stem}-compare.xlsx"


class Comparison:
    """One building in concrete, composite and containers."""

    def __init__(self, found: ranking.Comparison) -> None:
        self._found = found

    def __repr__(self) -> str:
        return f"<Comparison of {self._found.source}: cheapest in {self.results['cheapest']}>"

    @property
    def ok(self) -> bool:
        """False when no option is ranked, or one that can be built has failing members."""
        return self._found.is_sound

    @cached_property
    def results(self) -> dict[str, Any]:
        """The content of compare.json."""
        return comparison_results(self._found)

    @property
    def options(self) -> "pd.DataFrame":
        """A row for each option, with its single figures."""
        import pandas as pd

        return pd.DataFrame(self.results["options"]).drop(columns=["lots", "unpriced", "findings", "lines"])

    def save(self, folder: AnyPath) -> list[Path]:
        """Writes the workbook, compare.json and compare.html. Returns their paths."""
        from outputs.report.comparison import comparison_page
        from outputs.workbook.comparison import comparison_workbook

        words = words_of(self._found.settings, (self._found.name, self._found.source))
        contents = {
            comparison_path(Path(folder), Path(self._found.source)): comparison_workbook(self._found, self.results),
            Path(folder, "compare.json"): as_json(self.results),
            Path(folder, "compare.html"): comparison_page(self._found, self.results, words),
        }
        write_together(contents)
        return list(contents)


@without_shape_warnings
def compare(
    model: AnyPath, project: AnyPath | Settings | None = None, *, prices: AnyPath | None = None, parallel: bool = False
) -> Comparison:
    """Designs and prices a model in each option, and writes nothing. Its arguments and errors are those of `run`.

    `parallel` uses a second process. On Windows and macOS, the script then needs `if __name__ == "__main__":`.
    """
    given = project if project is None or isinstance(project, Settings) else Path(project)
    found, price_list = find_project(Path(model), given), None if prices is None else Path(prices)
    return Comparison(compare_model(Path(model), found, price_list, parallel=parallel))
