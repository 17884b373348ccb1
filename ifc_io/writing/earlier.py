"""Taking the bars, properties and costs of an earlier export out of a model."""

import re
from collections.abc import Container, Iterable, Mapping

import ifcopenshell

from ifc_io.entities import text
from ifc_io.identities import RESULT
from ifc_io.writing.step import LINE

_REFERENCE = re.compile(r"'[^']*'|#(\d+)")


def _reached(starts: Iterable[int], references: Mapping[int, list[int]]) -> set[int]:
    found, waiting = set(), list(starts)
    while waiting:
        if (number := waiting.pop()) not in found:
            found.add(number)
            waiting += references.get(number, ())
    return found


def without_results(model: ifcopenshell.file, adopted: Container[str]) -> ifcopenshell.file:
    """`adopted` are the GlobalIds of proposals that an override has made part of the building."""
    rooted = {entity.id(): text(entity[0]) for entity in model.by_type("IfcRoot")}
    if not (results := {number for number, guid in rooted.items() if guid.startswith(RESULT) and guid not in adopted}):
        return model
    # Another program may have put them in relationships of its own.
    for relation in (own for own in model.by_type("IfcRelationship") if own.id() not in results):
        for i, value in enumerate(relation):
            related = [own for own in (value if isinstance(value, tuple) else (value,)) if hasattr(own, "is_a")]
            if kept := [own for own in related if own.id() not in results]:
                if len(kept) < len(related):
                    relation[i] = kept
            elif related:
                results.add(relation.id())
    content = model.to_string()
    references = {
        int(n): [int(own) for own in _REFERENCE.findall(record) if own] for n, record in LINE.findall(content)
    }
    theirs = _reached(results, references) - (rooted.keys() - results)
    gone = theirs - _reached(references.keys() - theirs, references)
    return ifcopenshell.file.from_string(LINE.sub(lambda line: "" if int(line[1]) in gone else line[0], content))
