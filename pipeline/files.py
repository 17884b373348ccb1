"""Reading text as people save it, and writing outputs whole or not at all."""

import os
import re
import shutil
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from design.model.errors import InputError
from ifc_io.saved import decoded, read_file
from pipeline.process import uninterrupted

LARGEST_BYTES = 20 << 20
_DRAFTS = re.compile(r"\.portance-(\d{1,9})-[0-9a-f]{8}\.part")  # a folder, with the id of its process
_ABANDONED_AFTER_S = 600

Stamp = tuple[int, int, int] | None


class InUseError(InputError):
    """An output cannot be replaced. `held` is its path, if `is_held` can tell when that ends."""

    def __init__(self, message: str, held: Path | None = None) -> None:
        super().__init__(message)
        self.held = held


def _refuse_size(path: Path, size: int) -> None:
    if size > LARGEST_BYTES:
        raise InputError(f"{path} is past the limit of {LARGEST_BYTES >> 20} MB for a project file or a price list.")


def read_bytes(path: Path) -> bytes:
    return read_file(path, _refuse_size)


def as_text(content: bytes) -> str:
    """In any encoding, and with any line ends."""
    return decoded(content).replace("\r\n", "\n").replace("\r", "\n")


def stamp(path: Path) -> Stamp:
    """It changes when the file does, and starts with the time of that. None if there is no file."""
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return found.st_mtime_ns, found.st_size, found.st_ino


def _lock_of(path: Path) -> Path | None:
    """Excel and LibreOffice keep a lock file beside a workbook that is open."""
    return next(filter(os.path.lexists, map(path.with_name, (f"~${path.name}", f".~lock.{path.name}#"))), None)


def is_held(path: Path) -> bool:
    try:
        path.open("r+b").close()
    except PermissionError:
        return True
    except OSError:
        pass
    return _lock_of(path) is not None


def refuse_if_open(path: Path) -> None:
    if lock := _lock_of(path):
        raise InUseError(
            f"{path} is open in Excel or LibreOffice. Close it and run again, or delete {lock.name} if it is not.", path
        )


def _has_ended(pid: int) -> bool:
    """False where that cannot be told: on Windows, os.kill would end it."""
    try:
        if os.name == "posix":
            os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _sweep(folder: Path) -> None:
    """Removes the drafts of runs that were killed, and leaves those of one that is writing now."""
    for drafts in folder.glob(".portance-*.part"):
        with suppress(OSError):
            named = _DRAFTS.fullmatch(drafts.name)
            if named and (_has_ended(int(named[1])) or time.time() - drafts.stat().st_mtime > _ABANDONED_AFTER_S):
                shutil.rmtree(drafts)


def _draft(path: Path, content: bytes, drafts: Path) -> None:
    """The earlier file is kept too, to be put back."""
    refuse_if_open(path)
    if path.is_dir():
        raise InputError(f"{path} cannot be written, because a folder has that name.")
    (drafts / "new" / path.name).write_bytes(content)
    if path.exists():
        try:
            os.link(path, drafts / "old" / path.name)
        except OSError:  # some disks have no links
            shutil.copyfile(path, drafts / "old" / path.name)


def _put_back(paths: Sequence[Path], drafts: Path) -> None:
    for path in paths:
        with suppress(OSError):
            if (earlier := drafts / "old" / path.name).exists():
                earlier.replace(path)
            else:
                path.unlink()


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Files of one folder. All are drafted and then renamed, and if one fails the folder is left as it was."""
    path, renamed = next(iter(contents)), list[Path]()
    drafts = path.with_name(f".portance-{os.getpid()}-{os.urandom(4).hex()}.part")
    with uninterrupted():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            _sweep(path.parent)
            for folder in (drafts, drafts / "new", drafts / "old"):
                folder.mkdir()
            for path, content in contents.items():
                _draft(path, content, drafts)
            for path in contents:
                try:
                    (drafts / "new" / path.name).replace(path)
                except PermissionError:
                    why = f"{path} is read-only, or open in Excel or another program. Close it and run again."
                    raise InUseError(why, path if is_held(path) else None) from None
                renamed.append(path)
        except OSError as error:
            raise InputError(f"{path} cannot be written: {error.strerror}.") from error
        finally:
            _put_back(renamed if len(renamed) < len(contents) else (), drafts)
            shutil.rmtree(drafts, ignore_errors=True)
