"""The models that a command names, and the folders for their results."""

import glob
import os
from collections.abc import Sequence
from itertools import chain, count, takewhile
from pathlib import Path


def _matches(given: Path) -> list[Path]:
    if os.path.lexists(given) or not {"*", "?"} & set(str(given)):
        return [given]
    # Brackets are common in the names of folders, and are no wildcard on Windows.
    found = glob.glob(str(given).replace("[", "[[]"), recursive=True)  # noqa: PTH207  # it may be absolute
    return sorted(map(Path, found)) or [given]


def _whole(path: Path) -> Path:
    """Links are not followed, since each has its own name and project file."""
    return Path(os.path.abspath(path))  # noqa: PTH100


def models_named(given: Sequence[Path]) -> list[Path]:
    """Each once. Wildcards are expanded here, since the shells of Windows leave that to the program."""
    found: dict[Path, Path] = {}
    for model in (match for own in given for match in _matches(own)):
        found.setdefault(_whole(model), model)
    return list(found.values())


def _name_among(model: Path, namesakes: Sequence[Path]) -> str:
    """With the folders, and then the extension, that tell it from the others."""
    parents = [_whole(other).parent.parts for other in namesakes]
    shared = sum(1 for _ in takewhile(lambda level: len(set(level)) == 1, zip(*parents, strict=False)))
    suffix = [model.suffix[1:]] * (parents.count(_whole(model).parent.parts) > 1)
    parts = [part.strip(":\\/").replace("\\", "-") for part in _whole(model).parent.parts[shared:]]
    return "-".join(filter(None, [*parts, model.stem, *suffix]))


def folders_for(models: Sequence[Path], out: Path | None) -> list[Path]:
    """No two are the same, even on a disk that ignores case."""
    if out and len(models) == 1:
        return [out]
    names: dict[str, str] = {}
    for model in models:
        plain = _name_among(model, [other for other in models if other.stem.casefold() == model.stem.casefold()])
        numbered = (f"{plain}-{number}" for number in count(2))
        name = next(name for name in chain([plain], numbered) if name.casefold() not in names)
        names[name.casefold()] = name
    return [out / name if out else Path(f"{name}-portance") for name in names.values()]


def workbook_path(folder: Path, model: Path) -> Path:
    return folder / f"{model.stem}.xlsx"
