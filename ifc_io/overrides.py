"""Which of the project file's overrides apply to an element."""

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase

import ifcopenshell

from design.model.building import Choices
from design.model.errors import InputError
from design.model.settings import SELECTORS, Override
from ifc_io.entities import Entity, text

# The roles that a key acts on, where it does not act on all.
_ACTS_ON = {
    **dict.fromkeys(("use", "finishes_kN_m2", "imposed_kN_m2"), ("slab", "stair")),
    **dict.fromkeys(("span", "on_ground", "system", "joists"), ("slab",)),
    **dict.fromkeys(("cracking", "exposure", "footing_m"), ("slab", "beam", "column", "wall", "stair", "footing")),
    **dict.fromkeys(("profile", "fy_MPa"), ("beam", "column", "brace")),
    "studs": ("beam",),
    "bearing": ("wall", "column"),
}
_NONE = Choices()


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
        self._matched: dict[int, set[int]] = {number: set() for number in self._overrides}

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
                self._matched[number].add(element.id())
                chosen.update({key: getattr(override, key) for key in override.model_fields_set - SELECTORS})
        return Choices(**chosen) if chosen else _NONE

    def unused(self) -> list[int]:
        return [number for number, matched in self._matched.items() if not matched]

    def idle(self, roles: Mapping[int, str]) -> Iterator[str]:
        """Keys that act on none of the elements matched, given the role of each element by its entity's id."""
        for number, matched in self._matched.items():
            for key in sorted(self._overrides[number].model_fields_set & _ACTS_ON.keys()) if matched else ():
                if not any(roles[entity] in _ACTS_ON[key] for entity in matched):
                    yield f"{number}'s {key}"
