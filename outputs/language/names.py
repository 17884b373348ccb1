"""The text in a study that is the user's own."""

from design.study import Survey
from outputs.language.words import Words


def words_for(survey: Survey) -> Words:
    building = survey.building
    names = [element.name for element in building.elements if "proposed" not in element.traits]
    names += [*(storey.name for storey in building.storeys), *(room.name for room in building.rooms)]
    own = (text for line in survey.settings.estimate.line for text in (line.description, line.unit, line.lot))
    return Words(survey.settings.project.lang, (building.name, building.source, *names, *own))
