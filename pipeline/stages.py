"""The stages in order, from files on disk to a finished design."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, get_args

from design.comparison.compare import compare_options
from design.comparison.ranking import Comparison
from design.estimate.rates import PriceList
from design.loads.catalogue import Catalogue
from design.model.building import Building
from design.model.errors import InputError
from design.model.findings import FindingLog
from design.model.settings import Language, Option, Settings
from design.study import Outcome, Progress, Survey, design_and_price, survey
from ifc_io.reader import read_building
from pipeline.prices.reading import read_prices
from pipeline.project import beside, read_project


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


def _read(model: Path, project: Project, progress: Progress) -> tuple[Building, Catalogue]:
    try:
        catalogue = Catalogue(project.settings)
    except InputError as error:
        raise InputError(f"{project.file or 'settings'}: {error}.") from None
    progress("Opening the model", 0, 1)
    building, log = (
        read_building(model, project.settings, catalogue, partial(progress, "Reading elements")),
        FindingLog(),
    )
    if project.overruled:
        log.add("percent_differs", (), project.overruled)
    return replace(building, findings=(*building.findings, *log.findings())), catalogue


def survey_model(model: Path, project: Project, progress: Progress = quietly) -> Survey:
    return survey(*_read(model, project, progress), project.settings, progress)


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
) -> Outcome:
    known: dict[str | None, Option] = {name: name for name in get_args(Option)}
    if option is not None and option not in known:
        raise InputError(f"There is no option {str(option)[:40]!r}. The options are: {', '.join(get_args(Option))}.")
    project, price_list = _with_prices(project, prices)
    return design_and_price(*_read(model, project, progress), project.settings, price_list, progress, known.get(option))


def compare_model(
    model: Path, project: Project, prices: Path | None = None, progress: Progress = quietly, parallel: bool = True
) -> Comparison:
    project, price_list = _with_prices(project, prices)
    return compare_options(*_read(model, project, progress), project.settings, price_list, progress, parallel)
