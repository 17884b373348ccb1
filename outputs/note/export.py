"""The calculation note, as a PDF."""

import json
import re
from importlib.resources import files as resources
from typing import Any

from design.study import Outcome
from outputs.language.words import Words
from outputs.note import basis, codes, front, lateral, loads, members, takedown
from outputs.note.document import Note
from outputs.note.families import families_of

# The fonts inside typst hold these. Leaving the computer's own out of it makes the file the same everywhere.
_BEYOND_OWN_FONTS = re.compile("[^\x00-\u045f\u1e00-\u22ff]")


def compose(outcome: Outcome, results: dict[str, Any], words: Words) -> dict[str, Any]:
    """All that the note says, in the order that it says it."""
    note, families = Note(words), families_of(outcome)
    front.add_summary(note, outcome, families)
    basis.add_assumptions(note, outcome)
    codes.add_codes(note, outcome)
    basis.add_materials(note, outcome)
    loads.add_loads(note, outcome)
    takedown.add_plans(note, outcome)
    takedown.add_takedown(note, outcome, results)
    lateral.add_lateral(note, outcome, results)
    for family in families:
        members.add_family(note, outcome, family)
    members.add_services(note, outcome)
    front.add_changes(note, results)
    basis.add_settings(note, outcome)
    return {"lang": words.language, **front.title_page(note, outcome), "blocks": note.blocks}


def files(outcome: Outcome, results: dict[str, Any], words: Words) -> dict[str, bytes]:
    import typst

    data = json.dumps(compose(outcome, results, words), ensure_ascii=False)
    template = resources("outputs.note").joinpath("note.typ").read_bytes()
    fonts = typst.Fonts(include_system_fonts=bool(_BEYOND_OWN_FONTS.search(data)))
    # Tagging every cell of the tables would double the time, and the size of the file.
    pdf = typst.Compiler(template, font_paths=fonts, sys_inputs={"note": data}).compile(format="pdf", pdf_tags=False)
    assert isinstance(pdf, bytes)
    return {"calculation-note.pdf": pdf}
