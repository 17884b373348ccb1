"""The `containers` part of results.json."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from design.container.parts import Module
from design.model.building import Frame
from design.study import Outcome
from outputs.encoding import Row

if TYPE_CHECKING:
    from design.options.containers.levels import Containers

_FACES = ("right side", "far end", "left side", "near end")


def _box(name: str, module: Module, frame: Frame) -> Row:
    box = module.box
    cuts = ((face, cut) for face, own in zip(_FACES, module.faces, strict=True) for cut in own.cuts)
    return {
        "member": name,
        "type": box.type,
        "storey": module.storey,
        "level": box.level,
        "bottom_m": round(box.bottom, 3),
        "height_m": box.height,
        "corners": [[round(value, 3) + 0.0 for value in frame.to_model(*at)] for at in box.corners((0.0, 0.0))],
        "cuts": [
            {"face": face, "from_m": start, "to_m": end, "sill_m": sill, "head_m": head, "framed": not bare}
            for face, (start, end, sill, head, bare) in cuts
        ],
    }


def _storeys(found: "Containers") -> Iterator[Row]:
    pushes = found.stack.pushes
    for number, level in enumerate(found.levels):
        tiers = [tier for tier in found.stack.tiers if found.modules[tier.boxes[0]].box.level == number]
        shears = [sum(float(tier.shears[i]) * push.factor for tier in tiers) for i, push in enumerate(pushes)]
        areas = {f"{key}_m2": round(getattr(level, key), 2) for key in ("planned", "built", "gained", "lost", "usable")}
        yield {
            "storey": level.storey,
            "bottom_m": round(level.bottom, 3),
            "boxes": sum(len(tier.boxes) for tier in tiers),
            **areas,
            "clear_height_m": level.clear_height,
            "shear_kN": {axis: round(max(shears[way::2]), 2) for way, axis in enumerate("xy")},
            "racking_kN": {axis: round(sum(t.resistance(way) for t in tiers), 2) for way, axis in enumerate("xy")},
        }


def container_results(outcome: Outcome) -> Row | None:
    if not (found := outcome.containers):
        return None
    boxes = [_box(*pair, outcome.building.frame) for pair in zip(found.names, found.modules, strict=True)]
    shears = {push.situation.name: round(float(push.forces.sum()), 2) for push in found.stack.pushes}
    return {"layout": found.origin, "base_shears_kN": shears, "storeys": list(_storeys(found)), "boxes": boxes}
