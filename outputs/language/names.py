"""The text in a study that is the user's own."""

from design.model.settings import Language
from design.study import Survey
from outputs.language.words import Words


def words_for(survey: Survey, language: Language) -> Words:
    building = survey.building
    named = (*(e for e in building.elements if "proposed" not in e.traits), *building.storeys, *building.rooms)
    own = (text for line in survey.settings.estimate.line for text in (line.description, line.unit, line.lot))
    return Words(language, (building.name, building.source, *(thing.name for thing in named), *own))
