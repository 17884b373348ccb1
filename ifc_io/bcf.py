"""The findings as BCF 2.1 topics, each with a view that selects its elements."""

import io
import re
import uuid
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
from lxml import etree
from lxml.builder import E  # type: ignore[import-not-found]  # lxml-stubs lacks it

from design.model.building import Frame
from design.model.findings import Finding, in_model
from design.model.solid import Solid
from design.study import Outcome
from ifc_io.identities import Identities

_TYPES = {"error": ("Error", "High"), "warning": ("Warning", "Normal"), "note": ("Info", "Low")}
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_LONGEST_TITLE, _MOST_NAMED = 120, 40
_LOOK = np.array([1.0, 1.0, -1.0]) / np.sqrt(3)
_UP = np.array([1.0, 1.0, 2.0]) / np.sqrt(6)


def _clean(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


def _camera(solids: Sequence[Solid], frame: Frame) -> Any:
    """From above and askew, far enough to see them all."""
    corners = np.reshape([solid.bounds for solid in solids], (-1, 3))
    low, high = corners.min(axis=0), corners.max(axis=0)
    eye = (low + high) / 2 - _LOOK * max(1.1 * float(np.linalg.norm(high - low)), 5.0)
    turn = Frame(angle=frame.angle)

    def vector(tag: str, values: np.ndarray, axes: Frame) -> Any:
        xyz = (*axes.to_model(values[0], values[1]), values[2])
        return E(tag, *(E(axis, f"{value:z.6f}") for axis, value in zip("XYZ", xyz, strict=True)))

    return E.PerspectiveCamera(
        vector("CameraViewPoint", eye, frame),
        vector("CameraDirection", _LOOK, turn),
        vector("CameraUpVector", _UP, turn),
        E.FieldOfView("60"),
    )


class _Topics:
    def __init__(self, outcome: Outcome, words: Callable[[str], str], date: str) -> None:
        self._outcome, self._words, self._date = outcome, words, date
        self._identities = Identities(outcome.building)
        self._solids: dict[str, list[Solid]] = defaultdict(list)
        for element in outcome.building.elements:
            self._solids[element.guid] += [element.solid] if element.solid else []
        self._project = min(in_model(self._solids), default="")

    def _view(self, finding: Finding, guid: str) -> Any:
        """A proposed member is selected in the designed IFC, and what stands on it in the user's."""
        path = self._outcome.path
        members = [path.members[name] for name in finding.members if name in path.members]
        guids = [*finding.guids, *(own for member in members for own in in_model(path.guids_of(member.id)))]
        guids += [self._identities.proposed(member) for member in members if not in_model(member.guids)]
        selected = [E.Component(IfcGuid=own) for own in dict.fromkeys(guids) if _GLOBAL_ID.fullmatch(own)]
        if not selected:
            return None
        solids = [member.solid for member in members] or [solid for own in guids for solid in self._solids[own]]
        return E.VisualizationInfo(
            E.Components(E.Selection(*selected), E.Visibility(DefaultVisibility="true")),
            _camera(solids or [member.solid for member in path.members.values()], self._outcome.building.frame),
            Guid=guid,
        )

    def _description(self, finding: Finding) -> str:
        lines = [self._words(finding.headline), self._words(finding.advice)]
        if names := finding.members:
            lines.append(", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED))
        return _clean("\n".join(lines))

    def documents(self) -> Iterator[tuple[str, Any]]:
        seen: set[uuid.UUID] = set()
        for index, finding in enumerate(self._outcome.findings, 1):
            # It outlasts a revision of the model, so that a second import updates the topic.
            guid = uuid.uuid5(uuid.NAMESPACE_OID, ascii((self._project, finding.code, finding.problem)))
            while guid in seen:
                guid = uuid.uuid5(guid, "again")
            seen.add(guid)
            title, (kind, priority) = _clean(self._words(finding.problem)), _TYPES[finding.severity]
            topic = E.Topic(
                E.Title(title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1] + "…"),
                E.Priority(priority),
                E.Index(str(index)),
                E.Labels(finding.code),
                E.CreationDate(self._date),
                E.CreationAuthor("Portance"),
                E.Description(self._description(finding)),
                Guid=str(guid),
                TopicType=kind,
                TopicStatus="Open",
            )
            markup = E.Markup(E.Header(E.File(E.Filename(_clean(self._outcome.building.source)))), topic)
            if (view := self._view(finding, str(uuid.uuid5(guid, "view")))) is not None:
                markup.append(E.Viewpoints(E.Viewpoint("viewpoint.bcfv"), Guid=view.get("Guid")))
                yield f"{guid}/viewpoint.bcfv", view
            yield f"{guid}/markup.bcf", markup


def files(outcome: Outcome, results: dict[str, Any], words: Callable[[str], str], model: Path) -> dict[str, bytes]:
    """Topics bear the date of the model, so that two runs give the same bytes."""
    date = datetime.fromtimestamp(int(model.stat().st_mtime), UTC).isoformat()
    version = E.Version(E.DetailedVersion("2.1"), VersionId="2.1")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, root in (("bcf.version", version), *_Topics(outcome, words, date).documents()):
            text = etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return {"findings.bcf": content.getvalue()}
