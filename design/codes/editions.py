"""The codes that a project file can name."""

from collections.abc import Callable

from design.codes.bael.code import Bael
from design.codes.ec2.code import Ec2
from design.codes.interface import ConcreteCode
from design.codes.seismic.ec8 import Ec8
from design.codes.seismic.interface import SeismicCode
from design.codes.seismic.rpa99 import Rpa99
from design.codes.seismic.rpa2024 import Rpa2024
from design.codes.wind.ec1 import Ec1
from design.codes.wind.interface import WindCode
from design.codes.wind.nv65 import Nv65
from design.model.settings import Settings

_EDITIONS: dict[str, Callable[[Settings], ConcreteCode]] = {"bael": Bael.from_settings, "ec2": Ec2.from_settings}


def concrete_code(settings: Settings) -> ConcreteCode:
    code, quake = _EDITIONS[settings.design.code](settings), seismic_code(settings)
    return code.with_least_lap(quake.detailing.lap) if quake else code


def seismic_code(settings: Settings) -> SeismicCode | None:
    given, design = settings.seismic, settings.design
    if given and given.code == "ec8":
        return Ec8(given, design.fc28_MPa, design.fe_MPa, settings.ec2.gamma_c)
    return (Rpa99 if given.code == "rpa99" else Rpa2024)(given) if given else None


def wind_code(settings: Settings) -> WindCode | None:
    return (Nv65 if settings.wind.code == "nv65" else Ec1)(settings.wind) if settings.wind else None
