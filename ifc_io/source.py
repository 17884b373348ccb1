"""Opening an IFC file as people really save it, or saying why it cannot be opened."""

import re
import zipfile
import zlib
from pathlib import Path

import ifcopenshell

from design.model.errors import InputError
from ifc_io.saved import decoded, read_file

LARGEST_BYTES = 1 << 30
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_READ_AS = {b"IFC2X3": b"IFC2X3", b"IFC4X3": b"IFC4X3_ADD2", b"IFC4": b"IFC4"}
_TRAILER = re.compile(rb"END-ISO-10303-21\s*;")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


def _refuse_size(path: Path, size: int) -> None:
    if size > LARGEST_BYTES:
        raise InputError(f"{path} holds {size / 2**30:.1f} GB of IFC, past the limit of 1 GB. Export less of it.")


def _unzipped(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            named = (entry for entry in archive.infolist() if entry.filename.lower().endswith(".ifc"))
            models = [entry for entry in named if not entry.filename.startswith("__MACOSX")]
            if len(models) != 1:
                raise InputError(f"{path} is a zip archive with {len(models)} .ifc files in it. It must hold one.")
            _refuse_size(path, models[0].file_size)
            return archive.read(models[0])
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise InputError(f"{path} is a zip archive that is damaged or locked with a password ({error}).") from error


def _content(path: Path) -> bytes:
    content = read_file(path, _refuse_size)
    return _unzipped(path) if content.startswith(b"PK\x03\x04") else content


def _as_ascii(content: bytes) -> bytes:
    """STEP is ASCII with escapes, but exporters and editors also write raw UTF-8, UTF-16 and Windows text."""
    if content.isascii() and b"\0" not in content[:2]:
        return content
    text = decoded(content)
    return _NOT_ASCII.sub(lambda run: f"\\X4\\{run[0].encode('utf-32-be').hex().upper()}\\X0\\", text).encode()


def open_model(path: Path) -> ifcopenshell.file:
    content = _as_ascii(_content(path)).strip()
    if not content:
        raise InputError(f"{path} is empty.")
    if b"ISO-10303-21;" not in content[:4096].replace(b" ", b""):
        kind = "ifcXML, which is not read" if b"<" in content[:8] and b"ifc" in content[:999].lower() else "not IFC"
        raise InputError(f"{path} is {kind}. Export the model as .ifc or .ifczip.")
    if not _TRAILER.search(content[-4096:]):
        raise InputError(f"{path} is cut short: its closing line is missing. Export or copy it again.")
    named = _SCHEMA.search(content)
    schema = _READ_AS.get(re.split(rb"[_ ]", named[1].upper())[0]) if named else None
    if not named or not schema:
        found = f"the schema {named[1].decode()}" if named else "no schema"
        raise InputError(f"{path} names {found}. Export it as IFC2X3, IFC4 or IFC4X3.")
    if named[1] not in (schema, b"IFC4X3", b"IFC4X3_ADD1", b"IFC4X3_TC1"):
        content = content[: named.start(1)] + schema + content[named.end(1) :]
    try:
        return ifcopenshell.file.from_string(content.decode("ascii"))
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise InputError(f"{path} cannot be parsed as IFC: {error}") from error
