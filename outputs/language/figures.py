"""Telling words from symbols, and writing figures as French does."""

import re

FIGURE = r"[-+−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?"
_FIGURE = re.compile(r"(?<![\w.,])(?<![^\W_]-)\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?(?![^\W²³]|[.,]\d)")
_LIST_OF_FIGURES = re.compile(r"(?<![\w.])(?<![^\W_]-)\d+\.\d| = |\d, \d|\b(?:min|max)\(")
_CODE = r"(?:BAEL|EN|DTU|RPA|ISO|NV|NF|RNV|DTR)"
_IN_A_CLAUSE = {"and": "et", "table": "tableau", "tables": "tableaux", "annex": "annexe", "to": "à"}
_CLAUSE = re.compile(rf"{_CODE} ?\d*\b(?:[ ,;/()-]|(?:{_CODE}|{'|'.join(_IN_A_CLAUSE)}|[A-Z]?[\d.]+[a-z]?|[A-Z])\b)*+")
# A word stands alone: one that touches a digit, a Greek letter, a point or an underscore is a symbol or a key.
_WORD = re.compile(r"(?<![\w.\[])(?:[A-Za-z][a-z]{2,}|[Aa]t(?= )|of|to|in|on|no|is|by|or|it)(?![\w\]]|\.\w)")
_SYMBOL = re.compile(
    r"min|max|cos|sin|tan|cot|alpha|beta|gamma|delta|eta|theta|lambda|mu|rho|sigma|tau|phi|chi|psi|Phi|Omega"
    r"|mrad|lim|eff|ser"
    r"|f(?:su|yd|yk|cd|ck|bd|bu|ywd|ywk|gv|ji|pi|gi|jd|ctm|ctd|vd|vk|td|ub|xk|xd)|h(?:sc|ef)|[a-zA-Z](?:min|max|eff|ser|pl|el)"
    r"|As[wfl]|k[yz]{2}|Mpr|Mcr|Ncr|Ngamma|Msup|Portance|Caquot|Excel"
)


def words_in(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if not _SYMBOL.fullmatch(word)]


def has_words(text: str) -> bool:
    return bool(words_in(text))


def with_commas(figure: str) -> str:
    return figure.replace(",", "\u202f").replace(".", ",")


def as_clause(text: str) -> str | None:
    """The number of a clause keeps its points."""
    if not _CLAUSE.fullmatch(text):
        return None
    return re.sub("[a-z]{2,}", lambda word: _IN_A_CLAUSE[word[0]], text)


def as_symbols(text: str) -> str:
    """Beside decimal commas, semicolons part a list."""
    if _LIST_OF_FIGURES.search(text):
        text = text.replace("; ", ", ").replace(", ", " ; ")
    return _FIGURE.sub(lambda found: with_commas(found[0]), text.replace(": ", " : "))
