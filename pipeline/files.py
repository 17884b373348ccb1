"""Reading text as people save it, and writing outputs whole or not at all."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from design.model.errors import InputError
from ifc_io.saved import decoded, read_file

LARGEST_BYTES = 20 << 20


def _refuse_size(path: Path, size: int) -> None:
    if size > LARGEST_BYTES:
        raise InputError(f"{path} is past the limit of {LARGEST_BYTES >> 20} MB for a project file or a price list.")


def read_bytes(path: Path) -> bytes:
    return read_file(path, _refuse_size)


def as_text(content: bytes) -> str:
    """In any encoding, and with any line ends."""
    return decoded(content).replace("\r\n", "\n").replace("\r", "\n")


def refuse_if_open(path: Path) -> None:
    """Excel and LibreOffice keep a lock file beside a workbook that is open."""
    for lock in (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#")):
        if os.path.lexists(lock):
            raise InputError(
                f"{path} is open in Excel or LibreOffice. Close it and run again, or delete {lock.name} if it is not."
            )


def write_together(contents: Mapping[Path, bytes]) -> None:
    """All are written under other names, then renamed in order. Put first the one that a program may hold open."""
    drafts = {path: path.with_name(f".portance-{os.getpid()}-{i}.part") for i, path in enumerate(contents)}
    path = next(iter(contents))
    try:
        for path, draft in drafts.items():
            refuse_if_open(path)
            if path.is_dir():
                raise InputError(f"{path} cannot be written, because a folder has that name.")
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(contents[path])
        for path, draft in drafts.items():
            try:
                draft.replace(path)
            except PermissionError:
                raise InputError(
                    f"{path} is read-only, or open in Excel or another program. Close it and run again."
                ) from None
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from error
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
