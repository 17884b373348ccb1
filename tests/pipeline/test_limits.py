"""Files past a limit are refused before they are read, unpacked or parsed."""

import random
import struct
import tracemalloc
import zipfile
from pathlib import Path

import ifcopenshell
import pytest

from design.model.errors import InputError
from ifc_io import source
from ifc_io.source import open_model
from pipeline.project import read_project
from tests.program import posix_only


def zipped(path, content, method=zipfile.ZIP_DEFLATED, claimed=None):
    with zipfile.ZipFile(path, "w", method) as archive:
        archive.writestr("model.ifc", content)
    if claimed is not None:
        data = bytearray(path.read_bytes())
        struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, claimed)
        path.write_bytes(data)
    return path


def peak_when_refused(read, path, cause):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read(path)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@posix_only  # where such a file takes no room
@pytest.mark.parametrize(("read", "size", "cause"), [(open_model, 2**30, "1 GB"), (read_project, 20 * 2**20, "20 MB")])
def test_a_large_file_is_not_read(tmp_path, read, size, cause):
    with (path := tmp_path / "large").open("wb") as file:
        file.truncate(size + 1)
    assert peak_when_refused(read, path, cause) < 1e6


@posix_only
def test_a_stream_with_no_end_is_refused():
    assert peak_when_refused(read_project, Path("/dev/zero"), "20 MB") < 30e6


@pytest.mark.parametrize(
    ("method", "claimed", "cause"),
    [
        (zipfile.ZIP_DEFLATED, 3 * 2**30, "3.0 GB"),
        (zipfile.ZIP_DEFLATED, 1000, "damaged"),
        (zipfile.ZIP_DEFLATED, 0, "damaged"),
        (zipfile.ZIP_BZIP2, 1000, "Deflate"),
    ],
)
def test_a_zip_is_not_unpacked_past_what_it_claims(tmp_path, method, claimed, cause):
    path = zipped(tmp_path / "a.ifczip", bytes(20_000_000), method, claimed)
    assert peak_when_refused(open_model, path, cause) < 3e6


def test_a_zip_with_any_byte_changed_is_read_whole_or_refused(bay, tmp_path):
    path, chance, refused = zipped(tmp_path / "a.ifczip", bay.read_bytes()), random.Random(1), 0
    whole, count = path.read_bytes(), len(list(open_model(bay)))
    for at in (*range(60), *range(len(whole) - 80, len(whole))):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ chance.randrange(1, 256)]) + whole[at + 1 :])
        try:
            assert len(list(open_model(path))) == count
        except InputError:
            refused += 1
    assert refused > 40


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_elements_are_counted_before_parsing(tmp_path, monkeypatch, schema):
    def model(walls):
        classes = ["IFCWALLSTANDARDCASE"] * walls + ["IfcBeam ", "IFCOPENINGELEMENT", "IFCWALLTYPE", "IFCPROPERTYSET"]
        lines = "".join(f"#{i}= {name}('{i:022}');\n" for i, name in enumerate(classes, 1))
        head = f"ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n"
        (path := tmp_path / "many.ifc").write_text(f"{head}{lines}ENDSEC;\nEND-ISO-10303-21;\n")
        return path

    monkeypatch.setattr(ifcopenshell.file, "from_string", lambda text: "parsed")
    monkeypatch.setattr(source, "MOST_ELEMENTS", 1000)
    assert open_model(model(999)) == "parsed"
    with pytest.raises(InputError, match="limit of 1,000 elements"):
        open_model(model(1000))
