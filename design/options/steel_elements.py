"""The new steel of the composite option, as elements of the building."""

from collections.abc import Iterator
from itertools import count

import numpy as np
from manifold3d import Manifold

from design.composite.columns import casing_for
from design.loads.catalogue import Catalogue
from design.model.building import Building, Choices, Element, storey_at
from design.model.findings import PROPOSED
from design.model.plan import XY, Strip
from design.model.rolled import catalogue as sections
from design.model.settings import Role, Settings
from design.model.solid import Solid
from design.model.steel import XYZ, Steel
from design.options.bracing import Bay
from design.options.grid import Bar
from design.options.posts import Post

# Sizing starts from these sections. Until then, each member stands in a box of a usual size.
_FIRST = {"beam": "IPE140", "column": "HEA100", "brace": "SHS50x3"}
BEAM_BOX, _POST_SIDE = (0.2, 0.3), 0.25


def column_steel(at: XY, way: XY, bottom: float, top: float, choices: Choices, settings: Settings) -> Steel:
    profile, ends = sections()[choices.profile or _FIRST["column"]], ((*at, bottom), (*at, top))
    casing = casing_for(profile, settings.design.fire_minutes) if settings.composite.columns == "encased" else None
    return Steel(profile, choices.fy_MPa or settings.steel.fy_MPa, ends, (*way, 0.0), casing=casing)


class NewSteel:
    def __init__(self, building: Building, catalogue: Catalogue, settings: Settings) -> None:
        self._storeys, self._settings, self._numbers = building.storeys, settings, count(1)
        self._matter = catalogue.materials["steel"].matter

    def _element(self, role: Role, name: str, box: Solid, steel: Steel) -> Element:
        return Element(
            f"{PROPOSED}steel-{next(self._numbers)}",
            f"Proposed {name}",
            "IfcMember" if role == "brace" else f"Ifc{role.capitalize()}",
            role,
            solid=Solid(box.shape, min(steel.profile.area * steel.length / box.volume, 0.99)),
            matter=self._matter,
            storey=storey_at(self._storeys, role, box.bottom, box.top),
            traits=frozenset({"proposed", "redesigned"}),
            steel=steel,
        )

    def _steel(self, role: str, start: XYZ, end: XYZ) -> Steel:
        return Steel(sections()[_FIRST[role]], self._settings.steel.fy_MPa, (start, end))

    def beam(self, bar: Bar, top: float) -> Element:
        (width, depth), (start, end) = BEAM_BOX, sorted(bar[:2], key=lambda at: round(at[0] + 0.1 * at[1], 3))
        steel = self._steel("beam", (*start, top - depth / 2), (*end, top - depth / 2))
        box = Solid.prism(Strip(start, end, width).outline(), top - depth, top)
        return self._element("beam", bar.kind, box, steel._replace(studs=True, rank=bar.rank))

    def post(self, post: Post) -> Element:
        (x, y), (dx, dy), bottom, top = post
        plan = Strip((x - dx, y - dy), (x + dx, y + dy), 0.0).resized(_POST_SIDE, _POST_SIDE)
        steel = column_steel(*post, Choices(), self._settings)
        return self._element("column", "column", Solid.prism(plan.outline(), bottom, top), steel)

    def braces(self, bay: Bay) -> Iterator[Element]:
        for low, high in ((0, 1), (1, 0)):
            ends = (*bay.ends[low], bay.feet[low]), (*bay.ends[high], bay.top - 0.25)
            corners = np.array(
                [np.add(end, 0.025 * (2 * np.array(c) - 1)) for end in ends for c in np.ndindex(2, 2, 2)]
            )
            yield self._element("brace", "brace", Solid(Manifold.hull_points(corners)), self._steel("brace", *ends))
