"""The bars as BVBS records (BF2D), which bending machines read."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from design.study import Outcome
from outputs.language.words import Words
from outputs.text import LINKS

# In diameters, as the cut lengths take them. A hook is a tail of 10 and its bend, measured outside.
_MANDREL, _LINK_MANDREL, _HOOK = 10, 4, 13


def _plain(text: str) -> str:
    """The format is ASCII, and @ ends a field."""
    bare = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return re.sub(r"[^ -?A-~]", "_", bare)[:40]


def with_checksum(record: str) -> str:
    return f"{record}C{96 - sum(f'{record}C'.encode('ascii')) % 32}@"


def _geometry(shape: str, sides: list[int], diameter: int) -> str:
    """Each leg in mm, with the bend that follows it. An arc has its inner radius and its own angle."""
    hook = f"l{_HOOK * diameter}@w"
    if shape == "hoop":
        return f"{hook}135@r{round(sides[0] / 2 - diameter)}@w360@w135@{hook}0@"
    legs = "w90@".join(f"l{side}@" for side in (sides * 2 if shape == "link" else sides))
    return f"{hook}135@{legs}w135@{hook}0@" if shape in LINKS else f"{legs}w0@"


def _record(bar: Mapping[str, Any], project: str, storey: str, grade: str) -> str:
    diameter = bar["diameter_mm"]
    header = {
        "j": project,
        "r": storey,
        "i": "a",
        "p": bar["mark"],
        "l": round(1000 * bar["length_m"]),
        "n": bar["count"],
        "e": f"{bar['mass_kg'] / bar['count']:.3f}",
        "d": diameter,
        "g": f"{grade}{bar['fe_MPa']:.0f}",
        "s": diameter * (_LINK_MANDREL if bar["shape"] in LINKS else _MANDREL),
        "v": "",
    }
    fields = "".join(f"{key}{value}@" for key, value in header.items())
    sides = [round(1000 * side) for side in bar["dimensions_m"]]
    return with_checksum(f"BF2D@H{fields}G{_geometry(bar['shape'], sides, diameter)}")


def files(outcome: Outcome, results: dict[str, Any], words: Words) -> dict[str, bytes]:
    """The bars of members that do not pass are kept apart, since a record cannot carry a warning."""
    project = _plain(outcome.settings.project.name or outcome.building.name)
    grade = "FeE" if outcome.settings.design.code == "bael" else "B"
    # The number tells apart storeys whose names are lost in ASCII.
    storeys = {name: _plain(f"{i:02} {words.name(name)}") for i, name in enumerate(outcome.storeys[:-1])}
    records: dict[str, list[str]] = {"bars.abs": []}
    for bar in (bar for bar in results["bars"] if bar["count"]):
        name = "bars.abs" if outcome.designs[bar["member"]].status == "pass" else "bars-on-hold.abs"
        storey = storeys[outcome.path.members[bar["member"]].storey]
        records.setdefault(name, []).append(_record(bar, project, storey, grade) + "\r\n")
    return {name: "".join(lines).encode("ascii") for name, lines in records.items()}
