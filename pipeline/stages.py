"""The stages in order, from files on disk to a finished design. Each is imported when its turn comes."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, get_args

from design.loads.catalogue import Catalogue
from design.model.building import Building
from design.model.cores import Aside, CrashError
from design.model.errors import InputError
from design.model.findings import FindingLog
from design.model.settings import Language, Settings
from design.model.solid import keep_booleans_to_one_thread
from pipeline.project import beside, chosen_option, prices_named, read_project

if TYPE_CHECKING:
    from design.comparison.ranking import Comparison
    from design.estimate.rates import PriceList
    from design.study import Outcome, Survey

Progress = Callable[[str, int, int], None]
_NEEDED_LATER = (
    "pipeline.study",
    "outputs.workbook.book",
    "outputs.report.page",
    "scipy.sparse.csgraph",
    "scipy.spatial",
)


class Project(NamedTuple):
    """`file` is None when the settings came from no file."""

    settings: Settings
    file: Path | None = None


def quietly(stage: str, done: int, total: int) -> None:
    """Progress that shows nothing."""


def find_project(model: Path, given: Path | Settings | None, lang: str | None = None) -> Project:
    """A `lang` stands before the project file's."""
    if lang is not None:
        if lang.lower() not in get_args(Language):
            raise InputError(f"There is no language {lang[:40]!r}. The languages are: {', '.join(get_args(Language))}.")
        settings, file = find_project(model, given)
        return Project(
            settings.model_copy(update={"project": settings.project.model_copy(update={"lang": lang.lower()})}), file
        )
    if isinstance(given, Settings):
        return Project(given)
    file = given or beside(model)
    return Project(read_project(file), file) if given or file.is_file() else Project(Settings.model_construct())


@contextmanager
def _reading(
    model: Path, project: Project, progress: Progress
) -> Iterator[Callable[[str], tuple[Building, Catalogue]]]:
    """Starts to read a model, in another process where there can be one. What it gives waits for the building."""
    try:
        catalogue, here = Catalogue(project.settings), os.getpid()
    except InputError as error:
        raise InputError(f"{project.file or 'settings'}: {error}.") from None

    def read() -> Building | InputError:
        from ifc_io.reader import read_building

        shown = progress if os.getpid() == here else quietly
        try:
            return read_building(model, project.settings, catalogue, partial(shown, "Reading elements"))
        except InputError as error:
            return error

    def finished(overruled: str) -> tuple[Building, Catalogue]:
        for module in takewhile(lambda _: reader.is_running, _NEEDED_LATER):
            import_module(module)
        try:
            building, log = reader.result(), FindingLog()
        except CrashError as error:
            raise InputError(f"{model} crashed the IFC reader ({error}). It is damaged: export it again.") from None
        if isinstance(building, InputError):
            raise building
        if overruled:
            log.add("percent_differs", (), overruled)
        return replace(building, findings=(*building.findings, *log.findings())), catalogue

    progress("Opening the model", 0, 1)
    keep_booleans_to_one_thread()
    with Aside(read) as reader:
        yield finished


def survey_model(model: Path, project: Project, progress: Progress = quietly) -> "Survey":
    with _reading(model, project, progress) as read:
        from design.study import survey

        return survey(*read(""), project.settings, progress)


def _with_prices(project: Project, prices: Path | None) -> tuple[Settings, "PriceList", str]:
    """VAT and mark-ups are the project file's where it states them, then the list's. Also gives those that differ."""
    from pipeline.prices.reading import read_prices

    settings, estimate = project.settings, project.settings.estimate
    price_list, percents = read_prices(prices or prices_named(settings, project.file), estimate)
    listed = {f"{key}_percent": value for key, value in percents.items()}
    differ = [key for key in listed if key in estimate.model_fields_set and getattr(estimate, key) != listed[key]]
    if listed := {key: value for key, value in listed.items() if key not in estimate.model_fields_set}:
        settings = settings.model_copy(update={"estimate": estimate.model_copy(update=listed)})
    return settings, price_list, ", ".join(differ)


def design_model(
    model: Path, project: Project, prices: Path | None = None, progress: Progress = quietly, option: str | None = None
) -> "Outcome":
    chosen = chosen_option(option)
    with _reading(model, project, progress) as read:
        settings, price_list, overruled = _with_prices(project, prices)
        from design.study import design_and_price

        return design_and_price(*read(overruled), settings, price_list, progress, chosen)


def compare_model(
    model: Path, project: Project, prices: Path | None = None, progress: Progress = quietly, parallel: bool = True
) -> "Comparison":
    with _reading(model, project, progress) as read:
        settings, price_list, overruled = _with_prices(project, prices)
        from design.comparison.compare import compare_options

        return compare_options(*read(overruled), settings, price_list, progress, parallel)
