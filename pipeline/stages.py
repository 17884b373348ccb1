"""The stages in order, from files on disk to a finished design. Each is imported when its turn comes."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, get_args

from design.estimate.rates import PriceList
from design.loads.catalogue import Catalogue
from design.model.building import Building
from design.model.cores import Aside, CrashError
from design.model.errors import InputError
from design.model.findings import FindingLog
from design.model.settings import Language, Option, Settings
from pipeline.prices.reading import read_prices
from pipeline.project import beside, read_project

if TYPE_CHECKING:
    from design.comparison.ranking import Comparison
    from design.study import Outcome, Survey

Progress = Callable[[str, int, int], None]
_NEEDED_LATER = (
    "pipeline.study",
    "outputs.workbook.book",
    "outputs.report.page",
    "scipy.spatial",
    "scipy.sparse.csgraph",
)


class Project(NamedTuple):
    """`file` is None when the settings came from no file."""

    settings: Settings
    file: Path | None = None
    overruled: str = ""  # the keys whose values a price list contradicts


def quietly(stage: str, done: int, total: int) -> None:
    """Progress that shows nothing."""


def find_project(model: Path, given: Path | Settings | None, lang: str | None = None) -> Project:
    """A `lang` stands before the project file's."""
    if lang is not None:
        if lang.lower() not in get_args(Language):
            raise InputError(f"There is no language {lang[:40]!r}. The languages are: {', '.join(get_args(Language))}.")
        settings, file, _ = find_project(model, given)
        return Project(
            settings.model_copy(update={"project": settings.project.model_copy(update={"lang": lang.lower()})}), file
        )
    if isinstance(given, Settings):
        return Project(given)
    file = given or beside(model)
    return Project(read_project(file), file) if given or file.is_file() else Project(Settings())


def _building(model: Path, settings: Settings, catalogue: Catalogue, progress: Progress) -> Building:
    """Read in another process where there can be one, while this one imports the later stages."""
    here = os.getpid()

    def read() -> Building | InputError:
        from ifc_io.reader import read_building

        shown = progress if os.getpid() == here else quietly
        try:
            return read_building(model, settings, catalogue, partial(shown, "Reading elements"))
        except InputError as error:
            return error

    progress("Opening the model", 0, 1)
    with Aside(read) as reading:
        for module in takewhile(lambda _: reading.is_running, _NEEDED_LATER):
            import_module(module)
        try:
            building = reading.result()
        except CrashError as error:
            raise InputError(f"{model} crashed the IFC reader ({error}). It is damaged: export it again.") from None
    if isinstance(building, InputError):
        raise building
    return building


def _read(model: Path, project: Project, progress: Progress) -> tuple[Building, Catalogue]:
    try:
        catalogue = Catalogue(project.settings)
    except InputError as error:
        raise InputError(f"{project.file or 'settings'}: {error}.") from None
    building, log = _building(model, project.settings, catalogue, progress), FindingLog()
    if project.overruled:
        log.add("percent_differs", (), project.overruled)
    return replace(building, findings=(*building.findings, *log.findings())), catalogue


def survey_model(model: Path, project: Project, progress: Progress = quietly) -> "Survey":
    read = _read(model, project, progress)
    from design.study import survey

    return survey(*read, project.settings, progress)


def _with_prices(project: Project, prices: Path | None) -> tuple[Project, PriceList]:
    """VAT and mark-ups are the project file's where it states them, then the price list's."""
    estimate = project.settings.estimate
    if prices is None and estimate.prices:
        prices = (project.file.parent if project.file else Path()) / estimate.prices
    price_list, percents = read_prices(prices, estimate)
    listed = {f"{key}_percent": value for key, value in percents.items()}
    differ = [key for key in listed if key in estimate.model_fields_set and getattr(estimate, key) != listed[key]]
    project = project._replace(overruled=", ".join(differ))
    if listed := {key: value for key, value in listed.items() if key not in estimate.model_fields_set}:
        estimate = estimate.model_copy(update=listed)
        project = project._replace(settings=project.settings.model_copy(update={"estimate": estimate}))
    return project, price_list


def design_model(
    model: Path, project: Project, prices: Path | None = None, progress: Progress = quietly, option: str | None = None
) -> "Outcome":
    known: dict[str | None, Option] = {name: name for name in get_args(Option)}
    if option is not None and option not in known:
        raise InputError(f"There is no option {str(option)[:40]!r}. The options are: {', '.join(get_args(Option))}.")
    project, price_list = _with_prices(project, prices)
    read = _read(model, project, progress)
    from design.study import design_and_price

    return design_and_price(*read, project.settings, price_list, progress, known.get(option))


def compare_model(
    model: Path, project: Project, prices: Path | None = None, progress: Progress = quietly, parallel: bool = True
) -> "Comparison":
    project, price_list = _with_prices(project, prices)
    read = _read(model, project, progress)
    from design.comparison.compare import compare_options

    return compare_options(*read, project.settings, price_list, progress, parallel)
