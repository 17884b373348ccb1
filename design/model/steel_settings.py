"""The project file's tables for steelwork, composite floors and their sheets."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, model_validator

from design.model.table import Table

Grade = Annotated[float, Field(ge=200, le=460)]


def _in_catalogue(name: str) -> str:
    from design.model.rolled import profile_named

    if (profile := profile_named(name)) is None:
        raise ValueError(f"is {name[:40]!r}, which is not in the catalogue. Names look like IPE300, HEB180 or SHS100x5")
    return profile.name


ProfileName = Annotated[str, AfterValidator(_in_catalogue)]


class SteelSettings(Table):
    fy_MPa: Grade = 275
    gamma_M0: float = Field(1.0, ge=1, le=1.25)
    gamma_M1: float = Field(1.0, ge=1, le=1.25)
    joints: Literal["pinned", "rigid"] = "pinned"
    connections_percent: float = Field(10, ge=0, le=50)
    span_over_sag: float = Field(250, ge=100, le=1000)
    span_over_imposed_sag: float = Field(350, ge=100, le=1000)
    frequency_Hz: float = Field(3, ge=0, le=10)


class CompositeSettings(Table):
    deck: str = "hibond55-1.0"
    slab_mm: float | None = Field(None, ge=90, le=300)
    screed_mm: float = Field(0, ge=0, le=200)
    deck_restrains: bool = True
    stud_mm: Literal[16, 19, 22] = 19
    stud_height_mm: float = Field(100, ge=50, le=250)
    stud_fu_MPa: float = Field(450, ge=300, le=500)
    secondaries: Literal["cheaper", "x", "y"] = "cheaper"
    spacing_m: float | None = Field(None, ge=1, le=6)
    columns: Literal["encased", "bare"] = "encased"
    stability: Literal["auto", "walls", "bracing"] = "auto"


class Deck(Table):
    """A profiled sheet, per metre of width. Resistances are design values, and `rib_mm` is a rib's mean width."""

    depth_mm: float = Field(ge=30, le=100)
    pitch_mm: float = Field(ge=80, le=400)
    rib_mm: float = Field(ge=40, le=300)
    sheet_mm: float = Field(ge=0.7, le=2)
    weight_kN_m2: float = Field(ge=0.04, le=0.4)
    fyp_MPa: float = Field(ge=220, le=550)
    Ap_mm2_m: float = Field(ge=500, le=4000)
    Ip_cm4_m: float = Field(ge=10, le=600)
    sagging_kNm_m: float = Field(ge=1, le=50)
    hogging_kNm_m: float = Field(ge=1, le=50)
    reaction_kN_m: float = Field(ge=3, le=300)
    centroid_mm: float | None = Field(None, ge=5, le=80)
    tau_MPa: float | None = Field(None, ge=0.02, le=1.5)
    m_MPa: float | None = Field(None, ge=10, le=600)
    k_MPa: float = Field(0, ge=-0.5, le=1)
    scaled: bool = False

    @model_validator(mode="after")
    def _can_be_designed(self) -> "Deck":
        if self.rib_mm >= self.pitch_mm or (self.centroid_mm or 0) >= self.depth_mm:
            raise ValueError("needs rib_mm under pitch_mm, and centroid_mm under depth_mm")
        if self.tau_MPa is None and self.m_MPa is None:
            raise ValueError("needs tau_MPa, or m_MPa and k_MPa, for its bond")
        return self


@cache
def built_in_decks() -> dict[str, Deck]:
    data = tomllib.loads(files("design.model").joinpath("decks.toml").read_text(encoding="utf-8"))
    return {name: Deck(**entry) for name, entry in data.items()}
