"""Files as people save them: reading one, and finding its encoding."""

import codecs
from collections.abc import Callable
from pathlib import Path

from design.model.errors import InputError

_PIECE_BYTES = 1 << 20


def read_file(path: Path, refuse_size: Callable[[Path, int], None]) -> bytes:
    """`refuse_size` sees the size before anything is read, and again if there is more, as there is in a pipe."""
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not the name of a file.")
    try:
        refuse_size(path, size := path.stat().st_size)
        with path.open("rb") as file:
            pieces = [file.read(size)]
            while piece := file.read(_PIECE_BYTES):
                refuse_size(path, size := size + len(piece))
                pieces.append(piece)
        return b"".join(pieces)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error


def decoded(content: bytes) -> str:
    """UTF-8, UTF-16 or Windows text."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace")
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
