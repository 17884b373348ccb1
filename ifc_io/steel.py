"""The section, grade and studs of a steel member: from its IFC profile, its name or its shape."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import ifcopenshell
import numpy as np
import shapely

from design.model.building import Choices
from design.model.plan import Array
from design.model.profiles import Profile
from design.model.rolled import catalogue, profile_named
from design.model.solid import Solid
from design.model.steel import Steel
from design.model.steel_settings import SteelSettings
from ifc_io.bars import Measured, measure_bar
from ifc_io.bodies import Bodies, body_items
from ifc_io.entities import Entity, optional, text
from ifc_io.relations import Relations

_GRADE = re.compile(r"(?:(?<![A-Z])[SQE] ?|43-|50-)(235|275|345|355|420|460)(?!\d)|(?<!\d)([2-4]\d\d) ?MPA")
_STUDS = re.compile(r"\bstuds?\b|shear ?(studs?|connectors?)|goujons?|connecteurs?|kopfbolzen", re.IGNORECASE)
_COMPOSITE = re.compile(r"(?<!non )(?<!non-)\b(composite|mixte)\b|verbundtr|with studs|avec goujons", re.IGNORECASE)
_NOT_A_COUNT = re.compile(r"diam|height|length|size|spac|haut|long|taille|espac|mass|weight", re.IGNORECASE)
_DECK = re.compile(
    r"collaborant|bac acier|dalle mixte|(composite|metal|steel) (slab|deck|floor deck)|verbunddecke", re.IGNORECASE
)
_LOWEST_GRADE = 235.0
_THICKEST_BAR = 0.12  # anything stouter and solid is a placeholder
Remarks = list[tuple[str, str]]


def names_a_deck(names: Sequence[str]) -> bool:
    return any(map(_DECK.search, names))


def _definitions(items: Sequence[Entity]) -> Iterator[Entity]:
    for item in items:
        if item.is_a("IfcMappedItem"):
            yield from _definitions(item[0][1][3])
        elif item.is_a("IfcBooleanResult"):
            yield from _definitions([item[1]])
        elif item.is_a("IfcSweptAreaSolid"):
            yield item[0]


def _is_like(a: Profile, b: Profile, area_within: float) -> bool:
    sides = abs(a.h - b.h) <= 0.002 + 0.01 * b.h and abs(a.b - b.b) <= 0.002 + 0.01 * b.b
    return a.shape == b.shape and sides and abs(a.area / b.area - 1) <= area_within


def _tuple(values: Array) -> tuple[float, float, float]:
    x, y, z = values.tolist()
    return x, y, z


def turned(steel: Steel, matrix: Array) -> Steel:
    start, end, web = map(_tuple, np.array([*steel.ends, steel.web]) @ matrix[:, :3].T)
    return steel._replace(ends=(start, end), web=web)


class SteelReader:
    def __init__(
        self, model: ifcopenshell.file, unit: float, relations: Relations, bodies: Bodies, settings: SteelSettings
    ) -> None:
        self._model, self._unit, self._relations, self._bodies = model, unit, relations, bodies
        self._stated_grade = settings.fy_MPa if "fy_MPa" in settings.model_fields_set else None

    @cached_property
    def _drawn_studs(self) -> Array:
        """Where each is placed. It is first asked for once a body has fixed the origin."""
        places = []
        for fastener in self._model.by_type("IfcMechanicalFastener"):
            kind = text(optional(fastener, "PredefinedType"))
            if "SHEARCONNECTOR" in kind or _STUDS.search(f"{text(fastener[2])} {text(fastener[4])}"):
                places.append(self._bodies.placements.matrix(fastener.ObjectPlacement)[:3, 3] * self._unit)
        return np.reshape(places, (-1, 3)) - np.append(self._bodies.origin if places else (0, 0), 0.0)  # type: ignore[arg-type]

    def _studs(self, entity: Entity, name: str, solid: Solid) -> int | bool:
        """A count, True where the model only says that it has some, or False."""
        for key, value in self._relations.properties(entity):
            if _STUDS.search(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", key)) and not _NOT_A_COUNT.search(key):
                if isinstance(value, str) and value.strip().isdecimal():
                    return int(value[:9])
                if isinstance(value, int | float):
                    return value if isinstance(value, bool) else max(int(value), 0)
        if len(places := self._drawn_studs):
            on_top = (places[:, 2] > solid.top - 0.03) & (places[:, 2] < solid.top + 0.2)
            if (count := int(shapely.contains_xy(solid.footprint, places[on_top, :2]).sum())) > 1:
                return count
        return bool(_COMPOSITE.search(name))

    def _stated(self, definition: Entity, drawn: Profile) -> Profile:
        """The dimensions of a parametric I, which a mesh gives less well."""
        if definition.is_a() != "IfcIShapeProfileDef" or drawn.shape != "I":
            return drawn
        b, h, tw, tf, r = (round((definition[i] or 0.0) * self._unit, 5) for i in range(3, 8))
        stated = Profile(drawn.name, "I", h, b, tw, tf, r)
        return stated if 0 < tw < b - 2 * r and 0 < 2 * tf < h - 2 * r and _is_like(stated, drawn, 0.15) else drawn

    def _profile(self, entity: Entity, name: str, bar: Measured, is_hull: bool, remarks: Remarks) -> Profile | None:
        """A name stands unless the body is a section of another size."""
        definitions, drawn = list(_definitions(body_items(entity))), bar.profile
        given = " ".join(text(definitions[0][1]).split())[:40] if len(definitions) == 1 else ""
        named = profile_named(given) or profile_named(name)
        if drawn is None or (drawn.shape in ("bar", "rod") and (named or is_hull or drawn.b > _THICKEST_BAR)):
            remarks += [("section_named", named.name)] if named and drawn else []
            return named if drawn else None
        drawn = self._stated(definitions[0], drawn) if len(definitions) == 1 else drawn
        if named and _is_like(drawn, named, 0.1):
            return named
        remarks += [("section_unlike", f"{named.name}, but is drawn as {drawn.name}")] if named else []
        sized = (own for own in catalogue().values() if abs(own.h - drawn.h) < 0.0015 and own.shape == "I")
        if known := next((own for own in sized if _is_like(drawn, own, 0.02)), None):
            return known
        return replace(drawn, name=given) if not named and re.search(r"\d", given) else drawn

    def read(
        self, entity: Entity, names: Sequence[str], solid: Solid, choices: Choices
    ) -> tuple[Steel | None, Remarks]:
        """`names` are the element's label, then its materials."""
        remarks: Remarks = []
        if (bar := measure_bar(solid)) is None:
            return None, remarks
        chosen = catalogue().get(choices.profile or "")
        if (profile := chosen or self._profile(entity, names[0], bar, solid.fill < 1, remarks)) is None:
            return None, remarks
        found = next(filter(None, (_GRADE.search(name.upper()) for name in reversed(names))), None)
        fy = choices.fy_MPa or (found and min(float(found[1] or found[2]), 460.0)) or self._stated_grade
        remarks += [] if fy else [("grade_assumed", f"S{_LOWEST_GRADE:g}")]
        studs = self._studs(entity, names[0], solid) if choices.studs is None else choices.studs
        square = bar.profile is not None and bar.profile.is_closed and abs(bar.profile.h - bar.profile.b) < 0.002
        level = abs(bar.ends[1, 2] - bar.ends[0, 2]) < 0.9 * np.linalg.norm(bar.ends[1] - bar.ends[0])
        web = (0.0, 0.0, 1.0) if square and level else _tuple(bar.web)
        start, end = sorted(map(_tuple, bar.ends), key=lambda point: round(point[0] + 0.1 * point[1], 3))
        return Steel(profile, fy or _LOWEST_GRADE, (start, end), web, studs), remarks
