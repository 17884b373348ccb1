"""Files as people save them: reading one, and finding its encoding."""

import codecs
from collections.abc import Callable
from pathlib import Path

from design.model.errors import InputError


def read_file(path: Path, refuse_size: Callable[[Path, int], None]) -> bytes:
    """`refuse_size` sees the size before anything is read."""
    try:
        refuse_size(path, path.stat().st_size)
        return path.read_bytes()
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
