"""Which of the project file's overrides apply to an element."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

import ifcopenshell

from design.model.building import Choices
from design.model.errors import InputError
from design.model.settings import SELECTORS, Override
from ifc_io.entities import Entity, text


def _selected(model: ifcopenshell.file, query: str, number: int) -> set[int]:
    from ifcopenshell.util.selector import filter_elements

    try:
        return {element.id() for element in filter_elements(model, query)}
    except Exception as error:  # the parser raises its own library's errors
        raise InputError(f"select in override {number} is not an IfcOpenShell selector: {query}") from error


def _like(name: str, pattern: str) -> bool:
    return fnmatchcase(name.casefold().strip(), pattern.casefold().strip().replace("[", "[[]"))


class Overrides:
    def __init__(self, model: ifcopenshell.file, overrides: Sequence[Override]) -> None:
        self._overrides = dict(enumerate(overrides, 1))
        self._selections = {n: _selected(model, o.select, n) for n, o in self._overrides.items() if o.select}
        self.unused = set(self._overrides)

    def choices(self, element: Entity, storeys: Sequence[str] = ()) -> Choices:
        """Later overrides win over earlier ones."""
        chosen = {}
        for number, override in self._overrides.items():
            guids = (override.guid,) if isinstance(override.guid, str) else override.guid
            if (
                (guids is None or element[0] in guids)
                and (override.name is None or _like(text(element[2]), override.name))
                and (override.storey is None or any(_like(storey, override.storey) for storey in storeys))
                and (override.select is None or element.id() in self._selections.get(number, ()))
            ):
                self.unused.discard(number)
                chosen.update({key: getattr(override, key) for key in override.model_fields_set - SELECTORS})
        return Choices(**chosen)
