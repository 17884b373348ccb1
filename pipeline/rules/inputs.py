"""The kinds of input that rules take, and the verdict that they give."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from design.model.check import Check
from design.model.errors import InputError
from design.model.section import Section

Answer = dict[str, Any]
Size = Annotated[float, Field(ge=0.01, le=100)]
Amount = Annotated[float, Field(ge=0, le=1e6)]
Positive = Annotated[float, Field(ge=0.01, le=1e6)]
Concrete = Annotated[float, Field(ge=10, le=60)]
Steel = Annotated[float, Field(ge=200, le=600)]
_ONE_OR_MORE = (
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
    Field(min_length=1, max_length=100),
)
Sizes = Annotated[list[Size], *_ONE_OR_MORE]
Amounts = Annotated[list[Amount], *_ONE_OR_MORE]


def verdict(*checks: Check) -> Answer:
    worst = max(checks, key=lambda check: check.ratio)
    return {"passes": worst.holds, "ratio": worst.ratio, "clause": worst.clause, "formula": worst.formula}


def section_of(b: float, d: float, bw: float | None, hf: float, d2: float | None) -> Section:
    d2 = d2 or min(0.04, d / 5)
    if (bw or b) > b or hf >= d or d2 >= d / 2 or ((bw or b) < b and not hf):
        raise InputError(
            "The section is impossible: it needs bw_m ≤ b_m, hf_m < d_m, d2_m < d_m / 2, and hf_m for a T."
        )
    return Section(b, bw or b, d / 0.9, d, hf, d2)
