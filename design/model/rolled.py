"""The catalogue of steel sections, and finding one by the name that a model gives it."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from design.model.profiles import Profile

_NAMES = (
    (re.compile(r"(?<![A-Z])IPE[ _-]*(\d{2,3})(?!\d| ?[AOV]\b)"), "IPE{0}"),
    (re.compile(r"(?<![A-Z])HE[ _-]*([ABM])[ _-]*(\d{3,4})(?!\d)"), "HE{0}{1}"),
    (re.compile(r"(?<![A-Z])HE[ _-]*(\d{3,4})[ _-]*([ABM])(?![A-Z])"), "HE{1}{0}"),
    (re.compile(r"(?<![A-Z])SHS[ _-]*(\d{2,3})(?: ?[X×] ?\1)? ?[X×] ?(\d+(?:\.[1-9])?)"), "SHS{0}x{1}"),
)


@cache
def catalogue() -> dict[str, Profile]:
    data = tomllib.loads(files("design.model").joinpath("profiles.toml").read_text(encoding="utf-8"))
    return {
        name: Profile(name, shape, *(size / 1000 for size in sizes))  # type: ignore[arg-type]
        for shape, rows in data.items()
        for name, sizes in rows.items()
    }


def profile_named(text: str) -> Profile | None:
    """Such as IPE 300, HE 180 B, HEB180 or SHS 100x100x5, anywhere in the text."""
    found = (form.format(*match.groups()) for pattern, form in _NAMES if (match := pattern.search(text.upper())))
    return next(filter(None, map(catalogue().get, found)), None)


@cache
def series(*prefixes: str) -> tuple[Profile, ...]:
    """Lightest first."""
    own = (profile for name, profile in catalogue().items() if name.startswith(prefixes))
    return tuple(sorted(own, key=lambda profile: profile.area))
