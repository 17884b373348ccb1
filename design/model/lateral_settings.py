"""The project file's tables for earthquake and wind. Each code has its own names for zones, sites and systems."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, model_validator

from design.model.table import Table

_SITES, _GROUPS, _TERRAINS = ("S1", "S2", "S3", "S4"), ("1A", "1B", "2", "3"), ("0", "I", "II", "III", "IV")
Names = Mapping[str, Sequence[str]]
_STEEL = "steel_frame", "steel_infilled_frame", "steel_x", "steel_v"
STEEL_SYSTEMS: Names = {
    "rpa99": ("7", "8", "9a", "9b", "10a", "10b", "11", "13", "14", "15", "16"),
    "rpa2024": (*_STEEL, "steel_core", "steel_walls"),
    "ec8": _STEEL,
}
SEISMIC_NAMES: dict[str, Names] = {
    "rpa99": {
        "zone": ("I", "IIa", "IIb", "III"),
        "site": _SITES,
        "group": _GROUPS,
        "system": ("1a", "1b", "2", "3", "4a", "4b", "5", "6", "12", "17", *STEEL_SYSTEMS["rpa99"]),
    },
    "rpa2024": {
        "zone": ("I", "II", "III", "IV", "V", "VI"),
        "site": _SITES,
        "group": _GROUPS,
        "system": (
            "frame",
            "infilled_frame",
            "walls",
            "core",
            "cantilever",
            "pendulum",
            "large_walls",
            "masonry",
            *STEEL_SYSTEMS["rpa2024"],
        ),
    },
    "ec8": {
        "site": ("A", "B", "C", "D", "E"),
        "group": ("I", "II", "III", "IV"),
        "system": ("frame", "coupled_walls", "walls", "core", "pendulum", "masonry", *STEEL_SYSTEMS["ec8"]),
    },
}
WIND_NAMES: dict[str, Names] = {
    "nv65": {"zone": ("I", "II", "III"), "site": ("sheltered", "normal", "exposed")},
    "ec1": {"terrain": _TERRAINS},
    "rnv2013": {"zone": ("I", "II", "III", "IV"), "terrain": _TERRAINS},
}
Name = Annotated[str | None, BeforeValidator(lambda value: str(value) if type(value) is int else value)]


class _Action(Table):
    names: ClassVar[Mapping[str, Names]]
    only_for: ClassVar[Mapping[str, Sequence[str]]]  # the codes that use each key, where not all do
    needs: ClassVar[Mapping[str, Sequence[Sequence[str]]]]  # for each code, groups of keys of which one must be given

    @model_validator(mode="before")
    @classmethod
    def _spelt_as_the_code_does(cls, data: Any) -> Any:
        if not isinstance(data, dict) or not isinstance(code := data.get("code"), str):
            return data
        code = code.strip().lower()
        data = {**data, "code": code if code in cls.names else data["code"]}
        if code == "ec8" and "q" in data and "R" not in data:
            data["R"] = data.pop("q")
        for key, valid in cls.names.get(code, {}).items():
            if data.get(key) is not None:
                spelt = [name for name in valid if name.lower() == str(data[key]).strip().lower()]
                if not spelt:
                    raise ValueError(f"has {key} = {str(data[key])[:40]!r}, but {code} has only {', '.join(valid)}")
                data[key] = spelt[0]
        return data

    @model_validator(mode="after")
    def _suits_its_code(self) -> Any:
        code, given = vars(self)["code"], {key for key in self.model_fields_set if getattr(self, key) is not None}
        for key in sorted(given):
            if code not in self.only_for.get(key, (code,)):
                raise ValueError(f"has {key}, which {code} does not use. It is for {' and '.join(self.only_for[key])}")
        for keys in (keys for keys in self.needs[code] if given.isdisjoint(keys)):
            valid = self.names[code].get(keys[0])
            raise ValueError(
                f"needs {' or '.join(keys)}" + (f". The {keys[0]}s are {', '.join(valid)}" if valid else "")
            )
        return self

    def uses(self, key: str) -> bool:
        return vars(self)["code"] in self.only_for.get(key, self.names)


class SeismicSettings(_Action):
    """What is left out is worked out from the model, or guessed on the safe side."""

    names = SEISMIC_NAMES
    only_for = {"zone": ("rpa99", "rpa2024"), "Q": ("rpa99", "rpa2024"), "agR_g": ("ec8",), "spectrum_type": ("ec8",)}  # noqa: RUF012
    needs = {"rpa99": [["zone"], ["site"]], "rpa2024": [["zone"], ["site"]], "ec8": [["agR_g"], ["site"]]}  # noqa: RUF012

    code: Literal["rpa99", "rpa2024", "ec8"]
    zone: Name = None
    site: Name = None
    group: Name = None
    system: Name = None
    R: float | None = Field(None, ge=1, le=7)
    Q: float | None = Field(None, ge=1, le=1.6)
    damping_percent: float | None = Field(None, ge=1, le=20)
    agR_g: float | None = Field(None, ge=0.01, le=1)
    spectrum_type: Literal[1, 2] = 1
    imposed_share: float | None = Field(None, ge=0, le=1)
    regular: bool | None = None
    method: Literal["modal", "static"] = "modal"


class WindSettings(_Action):
    names = WIND_NAMES
    only_for = {  # noqa: RUF012
        **dict.fromkeys(("q10_kN_m2", "site", "ks", "Ct", "delta", "xi"), ("nv65",)),
        **dict.fromkeys(("terrain", "orography"), ("ec1", "rnv2013")),
        "zone": ("nv65", "rnv2013"),
        "vb_m_s": ("ec1",),
    }
    needs = {"nv65": [["zone", "q10_kN_m2"]], "ec1": [["vb_m_s"], ["terrain"]], "rnv2013": [["zone"], ["terrain"]]}  # noqa: RUF012

    code: Literal["nv65", "ec1", "rnv2013"]
    zone: Name = None
    terrain: Name = None
    vb_m_s: float | None = Field(None, ge=10, le=80)
    orography: float = Field(1, ge=1, le=2)
    q10_kN_m2: float | None = Field(None, ge=0.2, le=4)
    site: Name = "normal"
    ks: float | None = Field(None, ge=0.8, le=1.5)
    Ct: float = Field(1.3, ge=0.5, le=2.5)
    delta: float = Field(1, ge=0.67, le=1)
    xi: float | None = Field(None, ge=0, le=4)


class LateralSettings(Table):
    cracked_stiffness: float | None = Field(None, ge=0.2, le=1)
