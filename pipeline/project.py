"""Finding and reading a project file, and what else a run is given."""

import os
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from design.model.errors import InputError
from design.model.settings import Option, Settings
from pipeline.files import as_text, read_bytes
from pipeline.messages import refusal

FILE_NAME = "portance.toml"


def beside(model: Path) -> Path:
    return model.parent / FILE_NAME


def _keys_at(place: Sequence[str | int]) -> list[str]:
    """The keys of the table that holds the last key of `place`."""
    table: Any = Settings
    for key in place[:-1]:
        if key in table.model_fields:
            kind = table.model_fields[key].annotation
            table = next(
                (k for k in (kind, *get_args(kind)) if isinstance(k, type) and issubclass(k, BaseModel)), table
            )
    return list(table.model_fields)


def read_project(path: Path) -> Settings:
    text = as_text(read_bytes(path))
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:  # a number of thousands of digits is no TOMLDecodeError
        hint = "Write decimals with a point, text in straight quotes, and paths with / or in 'single quotes'."
        raise InputError(f"{path} is not valid TOML: {error}. {hint}") from None
    if isinstance(version := data.get("format"), int) and version > 1:
        raise InputError(f"{path} has format = {version}, which needs a newer Portance.")
    try:
        return Settings.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: {refusal(first, _keys_at(first['loc']))}") from None


def prices_named(settings: Settings, file: Path | None) -> Path | None:
    """`file` is the one that the settings came from."""
    return (file.parent if file else Path()) / settings.estimate.prices if settings.estimate.prices else None


def input_files(model: Path, project: Path | None, prices: Path | None) -> list[Path]:
    """Those that a run reads, or would read if they were there."""
    project = project or beside(model)
    if prices is None and os.path.isfile(project):  # noqa: PTH113  # it never raises
        with suppress(InputError):
            prices = prices_named(read_project(project), project)
    return [model, project, *filter(None, [prices])]


def chosen_option(option: str | None) -> Option | None:
    known: dict[str | None, Option] = {name: name for name in get_args(Option)}
    if option is not None and option not in known:
        raise InputError(f"There is no option {str(option)[:40]!r}. The options are: {', '.join(get_args(Option))}.")
    return known.get(option)
