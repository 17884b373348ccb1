"""Outputs of an earlier run, left beside new ones. They are named and never removed: a user may have added to them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from outputs.language.words import Words
from outputs.screen import Screen, printable
from pipeline.files import stamp

NOTE = "PORTANCE-OUT-OF-DATE.txt"
# By the file that each command always writes. {} is the model's name.
_OUTPUTS = {
    "results.json": (
        *("{}.xlsx", "results.json", "report.html", "load-path.graphml", "calculation-note.pdf", "drawings.pdf"),
        *("drawings.dxf", "{}-designed.ifc", "findings.bcf", "bars.abs", "bars-on-hold.abs"),
    ),
    "compare.json": ("{}-compare.xlsx", "compare.json", "compare.html"),
}


def _leftovers(written: Sequence[Path], model: Path, inputs: Iterable[Path], noted: Sequence[str]) -> list[str]:
    """What the other command wrote still holds, unless an input is newer or it is noted already."""
    changed = max(filter(None, map(stamp, inputs)), default=(0,))[0]
    folder, fresh, found = written[0].parent, {path.name for path in written}, []
    for always, patterns in _OUTPUTS.items():
        for name in (pattern.format(model.stem) for pattern in patterns):
            left = None if name in fresh else stamp(folder / name)
            if left and (always in fresh or left[0] < changed or name in noted):
                found.append(name)
    return found


def note_leftovers(written: Sequence[Path], model: Path, inputs: Iterable[Path], words: Words) -> list[str]:
    """Lists them in a note in their folder, and returns the lines for the terminal. With none, the note goes."""
    note, noted = written[0].with_name(NOTE), list[str]()
    with suppress(OSError):
        noted = note.read_text("utf-8-sig", "replace").splitlines()
    names = _leftovers(written, model, inputs, noted)
    warning = "The last run did not write these files, which may be out of date:"
    with suppress(OSError):  # the results are written by now, and the terminal still says it
        if names:
            note.write_text("\n".join([words(warning), *names, ""]), "utf-8-sig", "replace")
        else:
            note.unlink(missing_ok=True)
    screen = Screen(words)
    return [screen.line(warning), *(printable(f"  {note.with_name(name)}") for name in names)] if names else []
