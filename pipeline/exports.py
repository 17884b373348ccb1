"""The files that a run writes when asked. Each is made apart, so that one that fails does not stop the others."""

import os
from collections.abc import Iterable, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from design.model.cores import shared_out
from design.model.errors import InputError
from outputs.language.words import Words
from pipeline.messages import did_you_mean

if TYPE_CHECKING:
    from design.study import Outcome

# Each module has files(outcome, results, words), which gives contents by file name. Those of ifc_io take the model too.
_MODULES = {
    "pdf": ("outputs.note.export", "outputs.drawings.pdf"),
    "dxf": ("outputs.drawings.dxf",),
    "ifc": ("ifc_io.writing.export",),
    "bcf": ("ifc_io.bcf",),
    "bvbs": ("outputs.bvbs",),
}
_REPORT = "outputs.report.page"


class ExportError(InputError):
    """Some files could not be made. `written` are the others."""

    def __init__(self, message: str, written: list[Path]) -> None:
        super().__init__(message)
        self.written = written


class Exported(NamedTuple):
    """`fault` is empty unless it failed."""

    name: str
    contents: dict[str, bytes]
    fault: str = ""


def chosen_exports(given: str | Iterable[str]) -> list[str]:
    words = given.replace(";", ",").replace(" ", ",").split(",") if isinstance(given, str) else given
    names = [word.strip().lower() for word in words if word.strip()]
    if name := next((name for name in names if name not in (*_MODULES, "all")), None):
        known = f"{', '.join(_MODULES)} or all"
        raise InputError(f"There is no export {name[:40]!r}. The exports are: {known}.{did_you_mean(name, _MODULES)}")
    return [name for name in _MODULES if name in names or "all" in names]


def exported(
    names: Sequence[str], outcome: "Outcome", results: dict[str, Any], words: Words, model: Path
) -> list[Exported]:
    """With the report, which is always written."""

    def make(job: tuple[str, str]) -> Exported:
        name, module = job
        try:
            more = (model,) * module.startswith("ifc_io")
            return Exported(name, import_module(module).files(outcome, results, words, *more))
        except Exception as error:
            if os.environ.get("PORTANCE_DEBUG"):
                raise
            return Exported(name, {}, str(error) if isinstance(error, InputError) else repr(error))

    jobs = [("report", _REPORT), *((name, module) for name in names for module in _MODULES[name])]
    return list(shared_out(make, jobs, at_once=len(jobs) > 2))
