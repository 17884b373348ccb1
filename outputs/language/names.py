"""The text in a study that is the user's own."""

import re
from collections.abc import Iterable

from design.estimate.items import bill_items
from design.model.settings import Settings
from design.study import Survey
from outputs.language.words import Words

_MADE_UP_STOREY = re.compile(r"Level [-+]\d+\.\d\d")


def is_made_up(storey: str) -> bool:
    """Whether it has the name that reading gives to a storey which the model lacks, or does not name."""
    return bool(_MADE_UP_STOREY.fullmatch(storey))


def words_of(settings: Settings, names: Iterable[str], exports: bool = True, rooms: Iterable[str] = ()) -> Words:
    """A user's line that names one of Portance's lots or units goes with the others in it."""
    ours = {text for item in bill_items().values() for text in (item.lot, item.unit)} | {"Other"}
    own = {text for line in settings.estimate.line for text in (line.description, line.unit, line.lot)} - ours
    entries = (text for key in (*settings.materials, *settings.uses) for text in (key, key.replace("_", " ")))
    lines = (*own, *(text.lower() for text in own))
    return Words(settings.project.lang, (*names, *entries, *settings.decks), lines, exports, rooms)


def words_for(survey: Survey, exports: bool = True) -> Words:
    building = survey.building
    names = [element.name for element in building.elements if "proposed" not in element.traits]
    names += [storey.name for storey in building.storeys if not is_made_up(storey.name)]
    return words_of(
        survey.settings, (building.name, building.source, *names), exports, (room.name for room in building.rooms)
    )
