"""The architect's elements, as an option takes them up and changes them."""

from dataclasses import replace
from typing import Any

from design.loadpath.path import LoadPath
from design.model.building import Element


def to_redraw(path: LoadPath) -> dict[str, Element]:
    """By GlobalId. Expansion joints are found again from the new floors, and what was ignored stays weightless."""
    return {
        e.guid: replace(e, sides=frozenset(), matter=None if e.role == "ignored" else e.matter) for e in path.elements
    }


def redrawn(element: Element, **changes: Any) -> Element:
    """It keeps the volume that it was drawn with."""
    drawn = element.drawn_m3 or (element.solid.volume if element.solid else None)
    return replace(element, drawn_m3=drawn, **changes)
