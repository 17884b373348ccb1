"""The codes that a project file can name."""

from collections.abc import Callable

from design.codes.bael.code import Bael
from design.codes.ec2.code import Ec2
from design.codes.interface import ConcreteCode
from design.model.settings import Settings

_EDITIONS: dict[str, Callable[[Settings], ConcreteCode]] = {"bael": Bael.from_settings, "ec2": Ec2.from_settings}


def concrete_code(settings: Settings) -> ConcreteCode:
    return _EDITIONS[settings.design.code](settings)
