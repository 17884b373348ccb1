"""Finding and reading a project file."""

import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from design.model.errors import InputError
from design.model.settings import Settings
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
    try:
        data = tomllib.loads(as_text(read_bytes(path)))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = "Write decimals with a point, text in straight quotes, and paths with / or in 'single quotes'."
        raise InputError(f"{path} is not valid TOML: {error}. {hint}") from None
    if isinstance(version := data.get("format"), int) and version > 1:
        raise InputError(f"{path} has format = {version}, which needs a newer Portance.")
    try:
        return Settings.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: {refusal(first, _keys_at(first['loc']))}") from None
