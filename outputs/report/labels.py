"""The text that the pages' scripts write, by the key that they know it by."""

from outputs.language.words import Words
from outputs.report.markup import Html, tag

_LABELS = {
    "pass": "Passes",
    "fail": "Fails",
    "not_designed": "Not designed",
    "slab": "Slab",
    "beam": "Beam",
    "column": "Column",
    "brace": "Brace",
    "wall": "Bearing wall",
    "partition": "Non-bearing wall",
    "stair": "Stair",
    "footing": "Footing",
    "container": "Container",
    "chosen": "Selected",
    "above": "What it carries",
    "below": "Its path to the ground",
    "found": "In this finding",
    "proposed": "Proposed by Portance",
    "utilisation": "Utilisation",
    "carries": "Carries",
    "passes_to": "Passes to",
    "ground": "The ground",
    "stranded": "Some of its load does not reach the ground.",
    "checks": "Checks",
    "demand": "Demand",
    "limit": "Limit",
    "ratio": "Ratio",
    "governs": "Governing check",
    "detailing": "detailing rule",
    "bars": "Bars",
    "count": "Number",
    "cut": "Cut (m)",
    "moments": "Ultimate moment envelope (kN·m)",
    "shears": "Ultimate shear envelope (kN)",
    "sagging": "Sagging",
    "hogging": "Hogging",
    "no_quake": "The envelopes leave out earthquake, and for steel beams wind too.",
    "busiest": "Most heavily used members",
    "pick": "Click a member to see what it carries, its path to the ground, its checks and its bars.",
    "outsiders": "Elements that are not members",
    "more": "Show all",
    "no_match": "No member has that mark, name or GlobalId.",
    "no_webgl": "This browser has no WebGL 2, so it cannot draw the 3D view.",
    "earthquake": "Storey drift in an earthquake (mm)",
    "wind": "Storey drift under wind (mm)",
    "mode": "Mode",
    "twist": "Torsion",
    "level": "Level (m)",
    "mass": "Mass moved",
    "block": "Block",
}
_COLOURINGS = {"utilisation": "Utilisation", "status": "Status", "role": "Role"}


def labels(words: Words) -> dict[str, str]:
    return {key: words(text) for key, text in _LABELS.items()}


def colour_choice(first: str, words: Words) -> Html:
    options = (tag("option", words(_COLOURINGS[key]), value=key) for key in dict.fromkeys([first, *_COLOURINGS]))
    return tag("label", words("Colour by"), tag("select", *options, id="colour", autocomplete="off"))
