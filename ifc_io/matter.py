"""What each element is made of: from its layers, its material or its name, or else by a guess."""

import re
from collections.abc import Sequence
from functools import lru_cache

from design.loads.catalogue import Catalogue, Material, build_up
from design.loads.words import Vocabulary
from design.model.building import Matter, Trait
from design.model.joists import depth_of, joists_nearest
from design.model.settings import Role
from design.model.solid import Solid
from ifc_io.relations import Layer

_STEEL_PROFILE = re.compile(r"\b(IPE|IPN|HE ?[ABM]?|UPN|UPE|UAP|UB|UC|[RSC]HS|HSS|W) ?\d{2,4}", re.IGNORECASE)
_BRICKS = Vocabulary({"brick": ["brick", "brique", "*ziegel", "*砖", "tijolo", "ladrillo", "кирпич"]})
_PREFERRED = ("concrete", "masonry", "steel", "timber", "other", "finish")
# Metal and glass in walls and roofs are drawn to their overall depth. This is the most they weigh, in kN/m².
_HEAVIEST_CLADDING = 0.8
_TALL, _THICKER_THAN_BLOCKS = 5.0, 0.265
_THINNEST_FLIGHT = 0.06  # treads and strings are thinner than any that is cast


@lru_cache(maxsize=4096)
def named_material(layers: tuple[Layer, ...], name: str, catalogue: Catalogue) -> Material | None:
    """The most structural material named by an element's materials or, failing that, by its name."""
    in_name = catalogue.structural_material_named(name)
    if in_name and in_name.name == "hollow_block_floor":
        return in_name
    thick = [layer for layer in layers if not 0 < layer.thickness < 0.04] or layers
    materials = [catalogue.material_named(layer.name) for layer in thick]
    if floor := next((found for found in materials if found and found.name == "hollow_block_floor"), None):
        return floor
    best = min(filter(None, materials), key=lambda material: _PREFERRED.index(material.family), default=None)
    if best and best.name == "brick" and in_name and in_name.family == "masonry":
        # A layer that is only called masonry, or bearing, is of the kind that the element's name gives.
        best = best if any(_BRICKS.first(layer.name) for layer in thick) else in_name
    unknown_core = any(
        not material and layer.thickness >= 0.08 for material, layer in zip(materials, thick, strict=True)
    )
    if best and not (best.family == "finish" and unknown_core):
        return best
    return in_name or (catalogue.materials["steel"] if _STEEL_PROFILE.search(name) else None)


def suits(material: Material, role: Role) -> bool:
    """Whether a member can be made of it: a column whose material is "paint" is not made of paint."""
    if role == "footing":
        return material.family in ("concrete", "steel", "timber") or material.name == "stone"
    return material.family != "finish" or role not in ("column", "beam", "stair")


def likely_material(role: Role, traits: frozenset[Trait], solid: Solid, bears: bool, catalogue: Catalogue) -> Material:
    """`bears` is the element's own flag."""
    plan, height = solid.strip, solid.top - solid.bottom
    key = "concrete"
    if role == "load":
        key = "tiles" if "cover" in traits else "glass"
    elif role == "wall" and "bearing" not in traits:
        is_core = bears and height >= _TALL and 2 * solid.plan_area / solid.footprint.length >= _THICKER_THAN_BLOCKS
        key = "concrete" if is_core else "concrete_block"
    elif role == "stair" and 2 * solid.volume / solid.fill / solid.shape.surface_area() < _THINNEST_FLIGHT:
        key = "timber"
    elif role == "slab" and "roof" in traits and not solid.is_prism and height > 0.15 * plan.width:
        key = "light_roof"
    elif role in ("beam", "column"):
        hull = solid.volume / solid.fill if solid.is_box else solid.shape.hull().volume()
        if solid.volume < 0.4 * hull and solid.plan_area > 0.6 * plan.width * plan.length * (role == "beam"):
            key = "steel"
        elif plan.width < 0.115 or (role == "beam" and "roof" in traits):
            key = "timber"
    return catalogue.materials[key]


def matter_of(role: Role, layers: Sequence[Layer], main: Material, catalogue: Catalogue) -> Matter:
    """Layers that name no known material are taken as `main` if thickest, and as render otherwise."""
    real = [layer for layer in layers if layer.thickness > 0]
    if len(real) < 2 or role not in ("slab", "wall", "load"):
        return main.matter
    known = [catalogue.material_named(layer.name) for layer in real]
    if main.name == "hollow_block_floor":  # its topping and its blocks make one core
        known = [main if found and found.family in ("concrete", "masonry") else found for found in known]
    if main not in known:
        unclaimed = [i for i, material in enumerate(known) if material is None or material.family != "finish"]
        known[max(unclaimed or range(len(real)), key=lambda i: real[i].thickness)] = main
    render = catalogue.materials["render"]
    return build_up([(material or render, layer.thickness) for material, layer in zip(known, real, strict=True)])


def with_joists(matter: Matter, named: str, solid: Solid, catalogue: Catalogue) -> Matter:
    """A hollow-block floor is of the type nearest in depth to the one named, or else to its body."""
    depth = depth_of(named) if named else solid.volume / solid.plan_area * matter.core_share
    return matter._replace(core_kN_m3=catalogue.materials["concrete"].unit_weight_kN_m3, joists=joists_nearest(depth))


def as_hollow(role: Role, matter: Matter, solid: Solid) -> Matter | None:
    """A lighter matter for a thick sheet of metal or glass, or None when the weight is plausible as drawn."""
    if role not in ("slab", "wall", "load") or matter.name not in ("steel", "aluminium", "glass"):
        return None
    thickness = 2 * solid.volume / solid.fill / solid.shape.surface_area()
    weight = matter.unit_weight * thickness
    if weight <= _HEAVIEST_CLADDING or (role == "load" and thickness < 0.02):
        return None
    return Matter(matter.name, matter.family, matter.unit_weight * _HEAVIEST_CLADDING / weight)
