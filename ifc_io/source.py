"""Opening an IFC file as people really save it, or saying why it cannot be opened."""

import io
import re
import zipfile
import zlib
from functools import cache
from itertools import islice
from pathlib import Path

import ifcopenshell

from design.model.errors import InputError
from design.model.findings import FindingLog
from ifc_io.parsing import whole
from ifc_io.saved import decoded, read_file

LARGEST_BYTES = 1 << 30
MOST_ELEMENTS = 200_000
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_READ_AS = {b"IFC2X3": b"IFC2X3", b"IFC4X3": b"IFC4X3_ADD2", b"IFC4": b"IFC4"}
_TRAILER = re.compile(rb"END-ISO-10303-21\s*;")
_WITH_AN_ID = re.compile(rb"=\s*(\w+)\s*\(\s*'")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


def _refuse_size(path: Path, size: int) -> None:
    if size > LARGEST_BYTES:
        raise InputError(f"{path} holds {size / 2**30:.1f} GB of IFC, past the limit of 1 GB. Export less of it.")


def _unzipped(path: Path, content: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            named = (entry for entry in archive.infolist() if entry.filename.lower().endswith(".ifc"))
            models = [entry for entry in named if not entry.filename.startswith("__MACOSX")]
            if len(models) != 1:
                raise InputError(f"{path} is a zip archive with {len(models)} .ifc files in it. It must hold one.")
            _refuse_size(path, models[0].file_size)
            if models[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(
                    f"{path} is a zip archive that is not compressed by Deflate. Unzip it, or zip it again."
                )
            # A header may lie. zipfile inflates no more than is asked of it, but unpacks other methods whole.
            with archive.open(models[0]) as model:
                return model.read(models[0].file_size + 1)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OverflowError) as error:
        raise InputError(f"{path} is a zip archive that is damaged or locked with a password ({error}).") from error


def _content(path: Path) -> bytes:
    content = read_file(path, _refuse_size)
    return _unzipped(path, content) if content.startswith(b"PK\x03\x04") else content


def _as_ascii(content: bytes) -> bytes:
    """STEP is ASCII with escapes, but exporters and editors also write raw UTF-8, UTF-16 and Windows text."""
    if content.isascii() and b"\0" not in content[:2]:
        return content
    text = decoded(content)
    return _NOT_ASCII.sub(lambda run: f"\\X4\\{run[0].encode('utf-32-be').hex().upper()}\\X0\\", text).encode()


@cache
def _element_classes(schema: str) -> frozenset[bytes]:
    names, found = [], [ifcopenshell.schema_by_name(schema).declaration_by_name("IfcElement")]
    while found:
        if (declared := found.pop()).name() != "IfcFeatureElementSubtraction":
            names.append(declared.name().upper().encode())
            found += declared.subtypes()
    return frozenset(names)


def _refuse_count(path: Path, content: bytes, schema: str) -> None:
    """Before parsing. Each element has an id in quotes, so counting those clears most models at once."""
    if content.count(b"'") > 2 * MOST_ELEMENTS:
        classes = _element_classes(schema)
        elements = (found for found in _WITH_AN_ID.finditer(content) if found[1].upper() in classes)
        if any(islice(elements, MOST_ELEMENTS, None)):
            raise InputError(f"{path} is past the limit of {MOST_ELEMENTS:,} elements. Export less of it.")


def open_model(path: Path, log: FindingLog | None = None) -> ifcopenshell.file:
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
    _refuse_count(path, content, schema.decode())
    if named[1] not in (schema, b"IFC4X3", b"IFC4X3_ADD1", b"IFC4X3_TC1"):
        content = content[: named.start(1)] + schema + content[named.end(1) :]
    return whole(path, content.decode("ascii"), log or FindingLog())
