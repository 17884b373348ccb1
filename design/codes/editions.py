"""The codes that a project file can name."""

from collections.abc import Callable

from design.codes.bael.code import Bael
from design.codes.interface import ConcreteCode
from design.model.settings import DesignSettings

_EDITIONS: dict[str, Callable[[DesignSettings], ConcreteCode]] = {"bael": Bael.from_settings}


def concrete_code(settings: DesignSettings) -> ConcreteCode:
    return _EDITIONS[settings.code](settings)
