"""Adding to an IFC file as text, which is some ten times quicker than making each entity through IfcOpenShell."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import ifcopenshell

from ifc_io.entities import Entity

LINE = re.compile(r"^#(\d+)=(.*);\r?\n", re.MULTILINE)
_TOKEN = re.compile(r"'[^']*'|[(),]")
_ESCAPED = re.compile(r"[^\x20-\x7e]+")


class Raw(str):
    """STEP that is written as it is: a reference, an enumeration or a typed value."""


def enum(name: str) -> Raw:
    return Raw(f".{name}.")


def reference(entity: Entity) -> Raw:
    return Raw(f"#{entity.id()}")


def typed(kind: str, value: object) -> Raw:
    return Raw(f"{kind.upper()}({encoded(value)})")


def _escape(run: re.Match[str]) -> str:
    form, codec = ("X2", "utf-16-be") if max(run[0]) <= "\uffff" else ("X4", "utf-32-be")
    return f"\\{form}\\{run[0].encode(codec, 'replace').hex().upper()}\\X0\\"


def _listed(values: Iterable[object]) -> str:
    """Most values are references or are left out, and need no call."""
    return f"({','.join([own if type(own) is Raw else '$' if own is None else encoded(own) for own in values])})"


def encoded(value: object) -> str:
    if isinstance(value, str):
        if type(value) is Raw:
            return value
        value = value.replace("\\", "\\\\").replace("'", "''")
        return f"'{value if value.isascii() and value.isprintable() else _ESCAPED.sub(_escape, value)}'"
    if isinstance(value, float):
        return f"{value:z.12f}".rstrip("0") if abs(value) < 1e3 else f"{value:.7f}".rstrip("0")
    if isinstance(value, (list, tuple)):
        return _listed(value)
    if value is None:
        return "$"
    if isinstance(value, int):
        return (".F.", ".T.")[value] if isinstance(value, bool) else str(value)
    return f"#{value.id()}"  # type: ignore[attr-defined]


def _changed(record: str, changes: dict[int, str]) -> str:
    """An entity's text, with other values for the attributes at some places."""
    values, depth, start = [], 0, record.index("(") + 1
    for token in _TOKEN.finditer(record):
        depth += (token[0] == "(") - (token[0] == ")")
        if (token[0], depth) in ((",", 1), (")", 0)):
            values.append(record[start : token.start()])
            start = token.end()
    return f"{record.partition('(')[0]}({','.join(changes.get(i, old) for i, old in enumerate(values))})"


@cache
def _attributes(schema: str, kind: str) -> tuple[str, ...]:
    return tuple(own.name() for own in ifcopenshell.schema_by_name(schema).declaration_by_name(kind).all_attributes())


class Step:
    """The model itself is only read. Additions and changes show in `content`."""

    def __init__(self, model: ifcopenshell.file) -> None:
        self._schema = model.schema_identifier
        self.is_2x3, self.is_4x3 = model.schema == "IFC2X3", model.schema == "IFC4X3"
        self._text = model.to_string()
        self._last = max(map(int, re.findall(r"\n#(\d+)=", self._text)))
        self._added: list[str] = []
        self._shared: dict[str, Raw] = {}
        self._changes: dict[int, dict[int, str]] = defaultdict(dict)
        self._related: dict[int, list[Entity]] = {}

    def _append(self, record: str) -> Raw:
        self._last += 1
        self._added.append(f"#{self._last}={record};\n")
        return Raw(f"#{self._last}")

    def add(self, kind: str, *values: object) -> Raw:
        return self._append(kind.upper() + _listed(values))

    def shared(self, kind: str, *values: object) -> Raw:
        """Written once, however often it is asked for."""
        record = kind.upper() + _listed(values)
        if record not in self._shared:
            self._shared[record] = self._append(record)
        return self._shared[record]

    def named(self, kind: str, **values: object) -> Raw:
        """For a class that differs between schemas. An attribute that this one lacks is left out."""
        return self._append(kind.upper() + _listed(map(values.get, _attributes(self._schema, kind))))

    def change(self, entity: Entity, **values: object) -> None:
        names = _attributes(self._schema, entity.is_a())
        self._changes[entity.id()].update({names.index(name): encoded(value) for name, value in values.items()})

    def detach(self, entity: Entity, relations: Iterable[Entity]) -> None:
        """Takes it out of their related objects. One that is left with none goes."""
        for relation in relations:
            before = self._related.get(relation.id(), relation.RelatedObjects)
            self._related[relation.id()] = [other for other in before if other.id() != entity.id()]
            self.change(relation, RelatedObjects=self._related[relation.id()])

    def _line(self, found: re.Match[str]) -> str:
        if (number := int(found[1])) not in self._changes:
            return found[0]
        return "" if self._related.get(number) == [] else f"#{number}={_changed(found[2], self._changes[number])};\n"

    def content(self) -> bytes:
        start, end, rest = (LINE.sub(self._line, self._text) if self._changes else self._text).rpartition("ENDSEC;")
        return "".join((start, *self._added, end, rest)).encode()
