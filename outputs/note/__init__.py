"""The calculation note: chapters as plain data, which note.typ sets as a PDF."""
