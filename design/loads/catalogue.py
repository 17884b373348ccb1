"""The materials and uses that Portance knows, with a project's own laid over them."""

import tomllib
from collections.abc import Mapping, Sequence
from functools import lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from design.loads.words import Vocabulary
from design.model.building import Matter
from design.model.errors import InputError
from design.model.settings import Family, MaterialEntry, Settings, UseEntry

_STRUCTURAL_FIRST: tuple[Family, ...] = ("concrete", "masonry", "timber", "other", "steel")
_THINNEST_CORE = 0.06
# Sheet metal is drawn as thick as its ribs: such a layer weighs no more than this, in kN/m².
_HEAVIEST_SHEET = 0.3


class Material(NamedTuple):
    name: str
    family: Family
    unit_weight_kN_m3: float
    fk_MPa: float | None = None

    @property
    def matter(self) -> Matter:
        return _matter_of(self)


@lru_cache(maxsize=256)
def _matter_of(material: Material) -> Matter:
    """One for all its elements, which then pass more quickly between processes."""
    return Matter(material.name, material.family, material.unit_weight_kN_m3, fk_MPa=material.fk_MPa)


class Use(NamedTuple):
    name: str
    imposed_kN_m2: float
    finishes_kN_m2: float = 1.5
    degression: bool = True
    unreduced_kN_m2: float = 0.0
    psi2: float = 0.3
    wheel_kN: float = 0.0


def _entries(
    table: str, own: Mapping[str, MaterialEntry | UseEntry], required: Sequence[str], code: str
) -> tuple[dict[str, dict[str, Any]], Vocabulary]:
    entries = tomllib.loads(files("design.loads").joinpath(f"{table}.toml").read_text(encoding="utf-8"))
    words = {key: entry.pop("words", []) for key, entry in entries.items()}
    for known in entries.values():
        eurocode = known.pop("ec2", {})
        known.update(eurocode if code == "ec2" else {})
    for key, entry in own.items():
        entries[key] = entries.get(key, {}) | entry.model_dump(exclude_none=True, exclude={"words"})
        if missing := [field for field in required if field not in entries[key]]:
            raise InputError(f"{table}.{key} is a new entry, so it needs {' and '.join(missing)}")
    # A project's words are tried first. The star keeps their keys apart from the built-in ones.
    return entries, Vocabulary({f"*{key}": (*entry.words, key) for key, entry in own.items()} | words)


class Catalogue:
    def __init__(self, settings: Settings) -> None:
        code, needed = settings.design.code, ("family", "unit_weight_kN_m3")
        materials, self._material_words = _entries("materials", settings.materials, needed, code)
        uses, self._use_words = _entries("uses", settings.uses, ("imposed_kN_m2",), code)
        self.materials = {key: Material(key, **entry) for key, entry in materials.items()}
        self.uses = {key: Use(key, **entry) for key, entry in uses.items()}
        for key, own in self.materials.items():
            if own.family == "concrete" and not own.unit_weight_kN_m3:
                raise InputError(f"materials.{key} is a concrete, so its unit_weight_kN_m3 cannot be 0")
        self._require("loads.default_use", settings.loads.default_use, self.uses)
        for number, override in enumerate(settings.override, 1):
            self._require(f"use in override {number}", override.use, self.uses)
            self._require(f"material in override {number}", override.material, self.materials)

    @staticmethod
    def _require(key: str, name: str | None, known: Mapping[str, object]) -> None:
        if name is not None and name not in known:
            raise InputError(f"{key} is '{name}', which is not one of: {', '.join(sorted(known))}")

    def material_named(self, name: str) -> Material | None:
        key = self._material_words.first(name)
        return self.materials[key.lstrip("*")] if key else None

    def structural_material_named(self, name: str) -> Material | None:
        """For an element's own name, which may speak of its finishes too."""
        found = (self.materials[key.lstrip("*")] for key in self._material_words.every(name))
        return next((material for material in found if material.family != "finish"), None)

    def use_named(self, name: str) -> str | None:
        key = self._use_words.first(name)
        return key.lstrip("*") if key else None


def build_up(layers: Sequence[tuple[Material, float]]) -> Matter:
    """The matter of a layered wall or slab, from each layer's material and thickness."""
    total = sum(thickness for _, thickness in layers)

    def weight(material: Material, thickness: float) -> float:
        full = material.unit_weight_kN_m3 * thickness
        return min(full, _HEAVIEST_SHEET) if material.unit_weight_kN_m3 > 26 and material.family != "concrete" else full

    def rank(layer: tuple[Material, float]) -> tuple[int, float]:
        material, thickness = layer
        structural = material.family in _STRUCTURAL_FIRST and thickness >= min(_THINNEST_CORE, total / 2)
        return _STRUCTURAL_FIRST.index(material.family) if structural else len(_STRUCTURAL_FIRST), -thickness

    main = min(layers, key=rank)[0]
    core = [layer for layer in layers if layer[0] == main]
    core_thickness = sum(thickness for _, thickness in core)
    core_weight = sum(weight(*layer) for layer in core)
    finishes = sum(weight(*layer) for layer in layers) - core_weight
    shares = core_thickness / total, finishes / total
    return Matter(main.name, main.family, core_weight / core_thickness, *shares, main.fk_MPa)
