"""HTML from text. Whatever is not `Html` already is escaped, so a name cannot become markup."""

import json
from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files

from outputs.language.words import Words
from outputs.results import Row
from outputs.text import printable

# The browser itself then refuses any request.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
_DATA = "\0"  # the data is set in last, since each tag around it would copy it


class Html(str):
    """Text that is safe to write as it is."""


def tag(name: str, /, *children: str, **attributes: object) -> Html:
    """`name` may end in classes, as in "p.note". An underscore in an attribute's name stands for a hyphen."""
    name, *classes = name.split(".")
    attributes |= {"class": " ".join(classes)} if classes else {}
    written = "".join(f' {key.replace("_", "-")}="{escape(printable(str(own)))}"' for key, own in attributes.items())
    inside = "".join(own if isinstance(own, Html) else escape(printable(own), quote=False) for own in children)
    return Html(f"<{name}{written}>" if name in ("input", "meta", "link") else f"<{name}{written}>{inside}</{name}>")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Html:
    """Headings down its left side, and figures."""
    body = (tag("tr", tag("th", first, scope="row"), *(tag("td", cell) for cell in rest)) for first, *rest in rows)
    return tag("table.figures", tag("thead", tag("tr", *(tag("th", cell) for cell in header))), tag("tbody", *body))


def bar(value: float, most: float, text: str) -> Html:
    width = 100 * max(value, 0.0) / most if most > 0 else 0.0
    return tag("span.bar", tag("span", tag("i", style=f"width:{width:.1f}%")), tag("b", text))


def _asset(name: str) -> Html:
    return Html(files("outputs.report").joinpath("assets", name).read_text(encoding="utf-8"))


def document(title: str, body: Iterable[Html], data: Row, scripts: Sequence[str], words: Words) -> bytes:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("link", rel="icon", href="data:,"),
        tag("title", title),
        tag("style", _asset("page.css")),
    )
    stored = json.dumps(data, allow_nan=False, check_circular=False, separators=(",", ":")).replace("<", "\\u003c")
    code = Html("\n".join(['"use strict";', *map(_asset, ("common.js", "mesh.js", "viewer.js", *scripts))]))
    page = tag("body", *body, tag("script", Html(_DATA), id="data", type="application/json"), tag("script", code))
    before, _, after = f"<!DOCTYPE html>\n{tag('html', head, page, lang=words.language)}\n".partition(_DATA)
    return b"".join(part.encode() for part in (before, stored, after))
