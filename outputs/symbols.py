"""The values in a check, named as an engineer writes them."""

import re

from outputs.language.words import Words

_UNIT = re.compile(r"_(kNm2?|kN|k?VA|kW|MPa|Hz|deg|percent|[cm]?m[2-6]?|l(?=_s))(?:(?:_per)?_(m[23]?|s))?$")
_WORD = re.compile(r"\b(?!f[a-z]{2}\b)[a-z]{3,}")  # fyd and its like are symbols
_POWERS = str.maketrans("23456", "²³⁴⁵⁶")
_SYMBOLS = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eta": "η", "theta": "θ", "lambda": "λ", "rho": "ρ"},
    **{"sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "Phi": "Φ", "Omega": "Ω", "slenderness": "λ", "diameter": "Ø"},
}


def symbol_and_unit(key: str, words: Words) -> tuple[str, str]:
    """`Vu_kN_m` gives Vu and kN/m."""
    found = _UNIT.search(key)
    unit = "/".join(filter(None, found.groups())).translate(_POWERS) if found else ""
    unit = unit.replace("kNm", "kN·m").replace("percent", "%").replace("deg", "°")
    symbol = " ".join(_SYMBOLS.get(part, part) for part in key[: found.start() if found else None].split("_"))
    return words.label("note", symbol) if _WORD.search(symbol) else symbol, unit
