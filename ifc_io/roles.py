"""What each element is, from its class, predefined type, name and shape together."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple, cast

from design.loads.catalogue import Material
from design.loads.words import Vocabulary
from design.model.building import Trait
from design.model.settings import Role
from design.model.solid import Solid
from ifc_io.entities import Entity, classes_of, optional
from ifc_io.relations import Relations

_ROLE_OF_CLASS: dict[str, Role | None] = {
    "IfcFooting": "footing",
    "IfcPile": "footing",
    "IfcDeepFoundation": "footing",
    "IfcColumn": "column",
    "IfcBeam": "beam",
    "IfcSlab": "slab",
    "IfcRoof": "slab",
    "IfcRamp": "stair",
    "IfcRampFlight": "stair",
    "IfcWall": "wall",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcChimney": "wall",
    "IfcCovering": "load",
    "IfcCurtainWall": "load",
    "IfcPlate": "load",
    "IfcDoor": "load",
    "IfcWindow": "load",
    "IfcShadingDevice": "load",
    # These say nothing of what they are.
    "IfcMember": None,
    "IfcBuildingElementProxy": None,
    "IfcBuildingElementPart": None,
    "IfcElementAssembly": None,
}
_WHY_IGNORED = {
    "IfcReinforcingElement": "reinforcement as modelled: Portance designs its own",
    "IfcRailing": "a railing: its weight is within the allowance for finishes",
    "IfcFurnishingElement": "furniture: covered by the imposed load",
    "IfcDistributionElement": "building services: within the allowance for finishes",
    "IfcElementComponent": "a fixing or accessory of negligible weight",
}
_TRAITS_OF_TYPE: dict[str, Trait] = {
    "BASESLAB": "ground",
    "ROOF": "roof",
    "LANDING": "landing",
    "SHEAR": "bearing",
    "RETAININGWALL": "bearing",
}
_NEGLIGIBLE_M3 = 0.001
_SLIMMEST_STUB = 0.06  # a short steel post, as under a rafter. Plates and bolts are thinner
_THINNEST_CAST, _LEAST_CAST_M2 = 0.05, 0.004  # no bar would have cover
_LEAST_CASED_M2 = 0.01  # a stouter bar of foam or plastic may be a member that is named after its casing
_INSTANCE_NUMBER = re.compile(r"[\s:#-]*(?<![+\d])(?<!\+ )\d+$")  # not the 4 of a 16+4 floor


class Guess(NamedTuple):
    """`role` is None until the shape has been seen. `guessed` says how a role differs from the class."""

    role: Role | None
    reason: str = ""
    traits: frozenset[Trait] = frozenset()
    guessed: str = ""
    named: Role | None = None


@cache
def _words() -> tuple[Vocabulary, ...]:
    data = tomllib.loads(files("ifc_io").joinpath("roles.toml").read_text(encoding="utf-8"))
    return tuple(Vocabulary(data[table]) for table in ("roles", "traits", "rooms"))


_class_roles: dict[str, tuple[Role | None, str]] = {}


def _by_class(element: Entity) -> tuple[Role | None, str]:
    kind = element.is_a()
    if kind not in _class_roles:
        if known := next((name for name in _ROLE_OF_CLASS if element.is_a(name)), None):
            _class_roles[kind] = _ROLE_OF_CLASS[known], ""
        elif kind in ("IfcBuiltElement", "IfcBuildingElement"):
            _class_roles[kind] = None, ""
        else:
            reasons = (why for name, why in _WHY_IGNORED.items() if element.is_a(name))
            _class_roles[kind] = "ignored", next(reasons, "not part of the structure or its permanent load")
    return _class_roles[kind]


def holds_water(name: str) -> bool:
    return _words()[2].first(name) is not None


def names_of(element: Entity, relations: Relations) -> list[str]:
    """The element's own name and its type's."""
    kind = relations.type.get(element.id())
    names = element.get_argument(2), element.get_argument(4), None if kind is None else kind.get_argument(2)
    return [name for name in names if name and isinstance(name, str)]


def label(element: Entity, relations: Relations) -> str:
    """Its names without instance numbers, so that like elements read alike."""
    return " / ".join(dict.fromkeys(_INSTANCE_NUMBER.sub("", name) for name in names_of(element, relations)))


def role_by_name(element: Entity, name: str, relations: Relations) -> Guess:
    """`name` is its label."""
    role, reason = _by_class(element)
    if role == "ignored":
        return Guess(role, reason)
    kinds = optional(element, "PredefinedType"), optional(relations.type.get(element.id()), "PredefinedType")
    if not (ancestors := relations.ancestors(element)):
        return _guessed(role, classes_of(element), kinds, name)
    roofs = (name for holder in ancestors for name in classes_of(holder) & {"IfcRoof"})
    inherited = next((r for holder in ancestors if (r := _by_class(holder)[0])), None)
    return _guessed(role, classes_of(element).union(roofs), kinds, name, inherited, label(ancestors[0], relations))


@lru_cache(maxsize=4096)
def _guessed(
    role: Role | None,
    classes: frozenset[str],
    kinds: tuple[str | None, ...],
    name: str,
    inherited: Role | None = None,
    whole: str = "",
) -> Guess:
    """`kinds` are its predefined types. `inherited` and `whole` are the role and label of what it is a part of."""
    role_words, trait_words, _ = _words()
    traits = cast("set[Trait]", set(trait_words.every(name)))
    traits.update(_TRAITS_OF_TYPE[kind] for kind in kinds if kind in _TRAITS_OF_TYPE)
    if "IfcRoof" in classes:
        traits.add("roof")
    if "IfcCovering" in classes:
        traits.add("cover")
    if role == "footing" and "IfcFooting" not in classes:
        traits.add("pile")
    named = cast("Role | None", role_words.leftmost(name))
    if inherited == "ignored" or (role is None and inherited == "load"):
        return Guess(inherited, "part of a curtain wall, door or fitting", frozenset(traits))
    if role == "slab" and (inherited == "stair" or "landing" in traits):
        return Guess("stair", "", frozenset({*traits, "landing"}))
    if role is not None:
        return Guess(role, "", frozenset(traits), named=named)
    if inherited == "stair":
        return Guess("stair", "", frozenset(traits))
    if named is None:
        named = cast("Role | None", role_words.leftmost(whole))
    if named == "ignored":
        return Guess("ignored", "its name says that it is no part of the building's structure")
    return Guess(None, "", frozenset(traits), named=named)


def _role_of_shape(solid: Solid) -> Role | None:
    plan, height = solid.strip, solid.top - solid.bottom
    if height >= 1.5 and plan.length <= min(1.2, height / 2) and plan.length <= 4 * plan.width:
        return "column"
    if (
        height >= 1.5
        and plan.width <= 0.6
        and plan.length >= 0.8
        and solid.volume > 0.4 * plan.width * plan.length * height
    ):
        return "wall"
    if plan.width <= 0.8 and plan.length >= max(1.0, 3 * plan.width) and 0.08 <= height <= plan.length:
        return "beam"
    if height <= 0.6 and plan.width >= 1.0 and solid.plan_area >= 4:
        return "slab"
    return None


def _fits(role: Role, solid: Solid) -> bool:
    """Whether a shape could be what its name says: a "floor lamp" is no slab."""
    plan, height = solid.strip, solid.top - solid.bottom
    if role == "column":
        return height >= plan.width
    if role == "beam":
        return plan.length >= 2 * plan.width and plan.length >= 0.5 * height
    if role == "slab":
        return solid.volume / solid.plan_area <= 0.5 * plan.width and solid.plan_area >= 0.5
    return role != "wall" or (height >= 0.2 and solid.plan_area / solid.footprint.length <= 0.5)


def _too_slight(role: Role, solid: Solid, material: str | None, family: str | None) -> bool:
    """Detailing programs export inserts, pads, spacers and pipes as beams, columns and slabs."""
    plan = solid.strip
    least, middle, most = sorted((plan.width, plan.length, solid.top - solid.bottom))
    if role == "slab":
        return solid.plan_area < 0.15
    if role == "wall":  # a facing, drawn as a wall of its own
        return family in ("concrete", "masonry") and 2 * solid.plan_area / solid.footprint.length < 0.03
    if role not in ("beam", "column"):
        return False
    if family == "concrete" and (plan.width < _THINNEST_CAST or solid.volume < _LEAST_CAST_M2 * most):
        return True
    if material in ("insulation", "waterproofing") and solid.volume < _LEAST_CASED_M2 * most:
        return True
    if role == "column" and family == "steel" and least >= _SLIMMEST_STUB and solid.top - solid.bottom >= 0.3:
        return False
    return (most < 0.5 and solid.volume < 0.005) or (family != "steel" and (least < 0.02 or middle < 0.045))


def _drawn_as_beam(solid: Solid, named: Role | None) -> Role:
    """Some programs export as a beam whatever was drawn along a line."""
    plan, height = solid.strip, solid.top - solid.bottom
    if height > max(3 * plan.length, 0.5):
        return "column"
    if (named == "wall" or height >= 2.2) and _role_of_shape(solid) == "wall" and solid.is_prism:
        return "wall"
    flat = height <= 0.7 * plan.width and solid.volume <= 0.2 * plan.width * solid.plan_area
    filled = solid.plan_area > 0.8 * plan.length * plan.width
    return "slab" if plan.width >= 1.0 and flat and filled and named != "beam" else "beam"


def role_by_shape(guess: Guess, ifc_class: str, solid: Solid, known: Material | None) -> Guess:
    """Settles a role once the body and the material have been read."""
    material, family = (known.name, known.family) if known else (None, None)
    role, traits = guess.role, guess.traits
    thickness = solid.volume / solid.plan_area
    plan = solid.strip

    def changed(new: Role, how: str, reason: str = "") -> Guess:
        return Guess(new, reason, traits, f"{ifc_class} taken as {how}")

    actual = _drawn_as_beam(solid, guess.named) if role == "beam" else role
    if any(own and _too_slight(own, solid, material, family) for own in {role, actual}):
        if solid.volume < _NEGLIGIBLE_M3:
            return changed("ignored", "a fitting", "a fitting too small to be structure, of negligible weight")
        return changed("load", "a fitting", "too slight to be structure: only its weight is counted")
    if role is None:
        if guess.named == "load" or material in ("aluminium", "glass"):
            return Guess("load", "", traits)
        if guess.named and _fits(guess.named, solid):
            return changed(guess.named, f"a {guess.named}")
        shaped = _role_of_shape(solid)
        structural = family in ("concrete", "masonry", "steel", "timber") or ifc_class == "IfcMember"
        if shaped and (structural or (family is None and solid.is_prism and solid.fill == 1)):
            return changed(shaped, f"a {shaped}")
        if structural:
            return Guess("load", "an object of no clear structural form: only its weight is counted", traits)
        return Guess("ignored", "a generic object that neither its name, material nor shape identifies", traits)
    squat = role == "slab" or (
        role in ("wall", "beam", "column") and solid.top - solid.bottom <= 1.5 * plan.width + 0.3
    )
    if squat and guess.named == "footing" and "raft" not in traits:
        return changed("footing", "a footing")
    if role == "slab":
        if "ground" in traits and thickness >= 0.25 and plan.width <= 5 and plan.width <= 10 * thickness:
            return changed("footing", "a footing")
        light = family == "finish" or "cover" in traits or thickness < 0.045
        if light and "roof" not in traits and not (family == "concrete" and thickness >= 0.1):
            return Guess("load", "a finish, not a structural slab", traits | {"cover"})
    if role == "footing" and "pile" not in traits and (plan.width > 6 and solid.plan_area > 0.5 * plan.width**2):
        return Guess("slab", "", traits | {"raft", "ground"}, f"{ifc_class} taken as a raft")
    if actual and actual != role:
        return changed("footing", "a pile") if "pile" in traits else changed(actual, f"a {actual}")
    if role == "column" and plan.length > max(3 * (solid.top - solid.bottom), 3 * plan.width):
        return changed("beam", "a beam")
    return guess
