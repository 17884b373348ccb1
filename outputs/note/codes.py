"""The codes that this design followed, and those of their unconfirmed values that it used."""

import re
import tomllib
from collections.abc import Iterator
from importlib.resources import files
from typing import NamedTuple

from design.codes.editions import seismic_code, wind_code
from design.loadpath.panels import Panel
from design.loads.catalogue import Catalogue
from design.model.check import Check
from design.model.members import Wall
from design.model.settings import Settings
from design.study import Outcome
from outputs.note.document import Note

# A code that is named only where one of its clauses was applied.
_BY_CLAUSE = {
    "DTU 23.1": "Concrete walls",
    "DTU 13.12": "Shallow foundations",
    "DTU 13.3": "Slabs on the ground",
    "EN 1997": "Shallow foundations",
    "EN 1996": "Masonry",
    "EN 1993": "Structural steel",
    "EN 1994": "Composite members",
    "ISO 1496-1": "Containers",
    "DTU 60.11": "Water and drains",
}


class Unconfirmed(NamedTuple):
    """It was used when each pattern of `when` matches the start of some fact about the run."""

    source: str
    values: str
    when: list[str]


def _checks(outcome: Outcome) -> Iterator[Check]:
    for design in outcome.designs.values():
        yield from design.checks
    for service in outcome.works.services:
        yield from service.checks


def codes_used(outcome: Outcome) -> list[tuple[str, str]]:
    settings, clauses = outcome.settings, {check.clause for check in _checks(outcome)}
    bael, quake, wind = settings.design.code == "bael", seismic_code(settings), wind_code(settings)
    rows = [("Reinforced concrete", "BAEL 91/99" if bael else "EN 1992-1-1")]
    rows += [("Imposed loads", "NF P 06-001" if bael else "EN 1990, EN 1991-1-1")]
    rows += [("Earthquake", quake.detailing.name)] if quake else []
    rows += [("Wind", wind.name)] if wind else []
    return rows + [(subject, code) for code, subject in _BY_CLAUSE.items() if any(code in own for own in clauses)]


def _member_facts(outcome: Outcome) -> Iterator[str]:
    settings = outcome.settings
    usual = Catalogue(Settings(design=settings.design)).uses
    for name, member in outcome.path.members.items():
        design, floor = outcome.designs[name], outcome.path.floors.get(name)
        yield f"method {design.method}"
        yield from (f"bars {member.kind} {bar.shape} {bar.role}" for bar in design.bars)
        if member.steel:
            yield f"profile {member.steel.profile.shape} {member.kind}"
        if isinstance(member, Panel) and member.joists:
            yield "floor of joists"
        if isinstance(member, Wall) and member.material == "masonry" and not settings.masonry.fk_MPa:
            yield "masonry of a built-in strength"
        if floor and floor.use.name in usual and floor.use.imposed_kN_m2 == usual[floor.use.name].imposed_kN_m2:
            yield f"use {floor.use.name}"
        if floor and settings.loads.degression and (not floor.use.degression or floor.use.unreduced_kN_m2):
            yield "floor spared from degression"
        if design.forces.get("floors", 0) > 1 and settings.loads.degression:
            yield "degression"
        if member.kind == "column" and member.material == "concrete" and design.forces.get("slenderness", 0) > 35:
            yield f"column past {50 if design.forces['slenderness'] > 50 else 35}"
        if design.bars:
            yield f"cracking {member.choices.cracking or settings.design.cracking}"
        if any(check.clause == "DTU 13.12" and check.values.get("k", 1) > 1 for check in design.checks):
            yield "footing steel raised"
        yield from (f"force {key}" for key in design.forces)


def facts_of(outcome: Outcome) -> set[str]:
    """What the patterns of unconfirmed.toml are held against."""
    settings, facts = outcome.settings, set(_member_facts(outcome))
    for name, clause, formula in {check[:3] for check in _checks(outcome)}:
        facts |= {f"clause {clause}", f"check {name}, {clause}", f"formula {formula}"}
    facts |= {f"fixture {fitting.kind}" for fitting in outcome.building.fittings}
    facts |= {f"fixture {kind}" for kind in settings.services.counts}
    for table in ("design", "seismic", "wind", "snow", "composite"):
        facts |= {f"{table}.{key} = {value}" for key, value in getattr(settings, table) or ()}
    facts |= {f"service {service.name}" for service in outcome.works.services if service.checks}
    facts |= {f"box {module.box.type}" for module in (outcome.containers.modules if outcome.containers else ())}
    features = {
        "frame analysed": outcome.lateral,
        "bearing by formula": settings.soil.bears_by_formula,
        "snow on a floor": any(floor.snow_kN_m2 for floor in outcome.path.floors.values()),
        "taller than 40 m": max(m.top for m in outcome.path.members.values()) - outcome.building.ground_level > 40,
    }
    return facts | {name for name, used in features.items() if used}


def all_unconfirmed() -> list[Unconfirmed]:
    text = files("outputs.note").joinpath("unconfirmed.toml").read_text(encoding="utf-8")
    return [Unconfirmed(source, *entry) for source, entries in tomllib.loads(text).items() for entry in entries.items()]


def unconfirmed_in(outcome: Outcome) -> list[Unconfirmed]:
    facts = "".join(f"\n{fact}" for fact in facts_of(outcome))
    return [own for own in all_unconfirmed() if all(re.search(f"(?m)\n(?:{each})", facts) for each in own.when)]


def add_codes(note: Note, outcome: Outcome) -> None:
    note.heading(note.say("Codes"))
    note.heading(note.say("Codes applied"), 2)
    note.table((("Subject", 1), ("Code", 2)), ((note.say(subject), code) for subject, code in codes_used(outcome)))
    note.heading(note.say("Unconfirmed values that this design used"), 2)
    note.text(
        note.say(
            "No value was read in a standard. Unless they say otherwise, those below were recalled by a language "
            "model or assumed. Check them against the standards before this note is signed."
        )
    )
    rows = [(note.say(own.source), note.say(own.values), "[  ]") for own in unconfirmed_in(outcome)]
    note.table((("Source", 1.7), ("Values", 7), ("Checked", -1)), rows, whole=True)
