"""What the cells of a price list mean: its headings, units, currencies and numbers."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from design.loads.words import plain
from design.model.errors import InputError

# Each column with the headings that name it, the likeliest first.
_HEADINGS = {
    "code": (
        r"code( \w+)?",
        r"ref\w*|(n|no|num\w*|nr)( (de |du |d )?(prix|article|poste|ordre))?|item (no|number|code)|id",
        r"article|poste|item",
    ),
    "description": (r"(designation|description|libelle|intitule|nature)\b.*", r"item|article|ouvrages?|travaux|works?"),
    "unit": (r"unit|unite|units|unites|u|un|uom|unite de mesure|unit of measure(ment)?",),
    "materials": (r"(prix |cout )?(materials?|materiaux|fournitures?|supply)( (?!et |and )\w+){0,2}",),
    "labour": (r"(prix |cout )?(labou?r|fix|main d oeuvre|main d œuvre|m o|mo|pose)( \w+){0,2}",),
    "plant": (r"(prix |cout )?(plant|equipment|materiel|engins|transport|haulage)( \w+){0,2}",),
    "price": (r"(unit (price|rate|cost)|(prix|cout) unit\w*|p u|pu|puht)\b.*", r"(price|prix|rate|tarif)\b.*"),
    "waste": (r"(waste|wastage|pertes?|chutes?)( \w+)?",),
    "includes": (r"includes?|all in|comprend|compris|inclut",),
    "basis": (r"basis|base|source|origine",),
    "note": (r"notes?|observations?|remarques?|comments?|commentaires?",),
}
_NOT_A_RATE = re.compile(r"^(?!p u|pu|unit|prix unit).*\b(total|totaux|montant|amount|global)\b|\b(lettres|words)\b")
NOT_A_PART = re.compile(r"|(quantit|qte|qty|montant|amount|total|applied|appliqu|prix total|lot|n |no ).*|q|n|no")
IN_THOUSANDS = re.compile(r"\b(en|in) (milliers|millions|thousands|k ?f ?cfa)\b")
_COVERED = {
    "rebar.": r"armatur|acier|ferraill|\bbars?\b|steel|rebar|reinforcement",
    "formwork.": r"coffrage|formwork|shutter",
}
_YES, _NO = r"yes|oui|y|o|x|true|vrai|1|all in|tout compris", r"|no|non|false|faux|0|n"
_NOT_IN = r"non (compris|inclus)\w*|exclu\w*|not includ\w*"
_EXCEPT = re.compile(rf"\b(hors|sans|sauf|without|except\w*|{_NOT_IN})\b.*")
_APART = re.compile(rf"\b({_NOT_IN}|a part|en sus|separement|separately)$")  # these follow what they leave out
WITH_VAT = re.compile(r"\b(ttc|t t c|incl\w* (vat|tax)|with (vat|tax))\b")
_UNITS = {
    "m³": ("m3", "m 3", "mc", "cum", "cu m", "metre cube", "metres cubes"),
    "m²": ("m2", "m 2", "sqm", "sq m", "metre carre", "metres carres"),
    "m": ("m", "ml", "m l", "lm", "lin m", "metre", "metres", "metre lineaire"),
    "kg": ("kg", "kgs", "kilo", "kilogramme"),
    "t": ("t", "tonne", "tonnes"),
    "each": ("each", "ea", "u", "un", "unite", "unit", "nr", "no", "nb", "pce", "pc", "pcs", "p", "piece"),
    "set": ("ens", "ensemble", "set"),
    "sum": ("sum", "ff", "ft", "fft", "forfait", "ls", "lump sum", "item", "lot"),
    "kVA": ("kva",),
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words}
_SIGNS = {
    "€": "EUR",
    "EURO": "EUR",
    "EUROS": "EUR",
    "$": "USD",
    "£": "GBP",
    "DT": "TND",
    "DA": "DZD",
    "DH": "MAD",
    "DHS": "MAD",
}
_SIGNS |= dict.fromkeys(("FCFA", "F CFA", "F.CFA", "CFA"), "CFA")
_CODES = "TND|XOF|XAF|EUR|USD|GBP|DZD|MAD|LYD|EGP|GNF|MRU|CHF|CAD|NGN|GHS|CDF|DJF|RWF|KMF|BIF|MGA"
_CURRENCY = re.compile(rf"[€$£]|(?<![A-Z])(?:F[ .]?CFA|CFA|EUROS?|DT|DA|DHS?|{_CODES})(?![A-Z])", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"\((?!TTC|VAT|NET)([A-Z]{3})\)", re.IGNORECASE)
_NUMBER = re.compile(r"\d{1,12}(\.\d*)?([eE][-+]?0?\d)?|\.\d+")
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_NOISE = re.compile(r"[\s'’\u200b]|%$|(?<=\d)[.,]-$|(?<=\d)F$|HT$")
INCLUDED = re.compile(r"included|incl\.?|inclus|compris", re.IGNORECASE)


def headings(row: Sequence[str]) -> dict[str, list[int]] | None:
    """The columns that could hold each field, if this is a header row."""
    if len(row) < 2:
        return None
    names, found = [plain(cell) if len(cell) < 60 else "" for cell in row], dict[str, list[int]]()
    for field, patterns in _HEADINGS.items():
        taken = {i for field, columns in found.items() for i in (columns[:1] if field == "code" else columns)}
        for pattern in patterns:
            own = [i for i, name in enumerate(names) if i not in taken and re.fullmatch(pattern, name)]
            own = [i for i in own if field != "price" or not _NOT_A_RATE.search(names[i])]
            if own := [i for i in own if not WITH_VAT.search(names[i])] or own:
                found[field] = own
                break
    priced = "price" in found or len({"materials", "labour", "plant"} & found.keys()) > 1
    return found if priced and {"code", "description"} & found.keys() else None


@lru_cache(maxsize=512)
def unit_named(text: str) -> str:
    """In Portance's spelling, or as written if it is not known."""
    return _UNIT_OF.get(re.sub("^(le|la|l|per|par) (?=.)", "", plain(text.lower())), text)


def currency_in(text: str, in_heading: bool = False) -> str:
    """A code, or CFA for either of those francs, or nothing."""
    if found := _CURRENCY.search(text):
        return _SIGNS.get(found[0].upper(), found[0].upper())
    return found[1].upper() if in_heading and (found := _IN_BRACKETS.search(text)) else ""


def _less_exclusions(text: str) -> str:
    kept: list[str] = []
    for phrase in filter(None, map(plain, re.split(r"[,;.()]", text))):
        if not (apart := _APART.search(phrase)):
            kept.append(phrase)
        elif not apart.start():
            del kept[-1:]
    return _EXCEPT.sub("", " ".join(kept))


def covered(includes: str, description: str) -> tuple[str, ...] | None:
    """What a rate for concrete has in it, by the start of their codes. None if `includes` cannot be understood."""
    said = plain(includes)
    if re.fullmatch(_YES, said):
        return tuple(_COVERED)
    told = re.search(r"\b(compris|including|incl|inclus)\b.*", _less_exclusions(description))
    words = _less_exclusions(includes) if said or not told else told[0]
    found = tuple(prefix for prefix, pattern in _COVERED.items() if re.search(pattern, words))
    return found if found or re.fullmatch(_NO, words.strip()) or not said else None


def bare(text: str) -> str:
    """A number without its spaces and signs."""
    return text if text.replace(".", "", 1).isdecimal() else _NOISE.sub("", _CURRENCY.sub("", text).strip())


def decimal_mark(texts: Iterable[str]) -> str:
    """The mark that the list's unambiguous numbers use, or nothing if they do not agree or do not say."""
    marks = set()
    for text in (text for text in texts if text[-1:].isdecimal() and not _GROUPED.fullmatch(text)):
        if found := re.findall("[.,]", text):
            marks.add(found[-1] if found.count(found[-1]) == 1 else ".,".replace(found[-1], ""))
    return marks.pop() if len(marks) == 1 else ""


def amount(text: str, mark: str, where: str) -> Decimal:
    """`text` is bare."""
    if _GROUPED.fullmatch(text) and not mark:
        raise InputError(
            f"{where}: {text} could be a decimal or thousands. Add a zero after a decimal, or drop the mark."
        )
    found = re.findall("[.,]", text) or ["."]
    if not _GROUPED.fullmatch(text):
        mark = found[-1] if found.count(found[-1]) == 1 else ".,".replace(found[-1], "")
    whole, _, fraction = text.partition(mark)
    grouping = "," if mark == "." else "."
    well_grouped = all(len(group) == 3 for group in whole.split(grouping)[1:])
    number = f"{whole.replace(grouping, '')}.{fraction}".rstrip(".")
    if not well_grouped or not _NUMBER.fullmatch(number):
        raise InputError(f"{where}: the price '{text[:40]}' is not a number of zero or more.")
    return Decimal(number)
