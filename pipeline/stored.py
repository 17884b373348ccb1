"""Reading the results of an earlier run."""

import json
from pathlib import Path
from typing import Any

from design.model.errors import InputError
from ifc_io.saved import decoded, read_file
from outputs.results import FORMAT

_LARGEST_BYTES = 1 << 30
_NEEDED = {
    "members": {"id", "kind", "name", "storey", "guids", "size_cm", "concrete_m3", "rebar_kg", "steel_kg"},
    "quantities": {"member", "storey", "code", "quantity"},
    "lines": {"code", "description", "unit", "storey", "quantity", "amount"},
}


def _refuse_size(path: Path, size: int) -> None:
    if size > _LARGEST_BYTES:
        raise InputError(f"{path} is past the limit of 1 GB for results.")


def read_results(path: Path) -> dict[str, Any]:
    """`path` is a results.json, or the folder that holds one."""
    path = path / "results.json" if path.is_dir() else path
    try:
        results = json.loads(decoded(read_file(path, _refuse_size)))
        if results["format"] > FORMAT:
            raise InputError(f"{path} has format {results['format']}, which needs a newer Portance.")
        tables = results | results["estimate"]
        whole = all(keys <= row.keys() for name, keys in _NEEDED.items() for row in tables[name])
        if whole and {"model", "currency", "net"} <= tables.keys():
            return dict(results)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    raise InputError(f"{path} is not the results.json of a run, or has been changed.")
