"""GlobalIds for what Portance adds to a model. The same model gives the same ones."""

import base64
import hashlib

from design.model.building import Building
from design.model.findings import in_model
from design.model.members import Member

# What every run works out afresh starts so, as bars and costs do. It is not read, and a later export replaces it.
RESULT = "0Prtnc"
_LOW = 0.5
_STANDARD = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_TO_IFC = bytes.maketrans(_STANDARD, b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$")


class Identities:
    def __init__(self, building: Building) -> None:
        guids = sorted(in_model(element.guid for element in building.elements))
        self._in_boxes = building.option == "container" or any(e.role == "container" for e in building.elements)
        self._ground = building.ground_level
        self._seed = hashlib.sha256(ascii(guids).encode()).hexdigest()

    def _guid(self, start: str, key: object) -> str:
        digest = hashlib.sha256(f"{self._seed}{key!a}".encode()).digest()
        return (start + base64.b64encode(digest).translate(_TO_IFC).decode())[:22]

    def lasting(self, *key: object) -> str:
        """For what becomes part of the building."""
        return self._guid("1", key)

    def result(self, *key: object) -> str:
        return self._guid(RESULT, key)

    def proposed(self, member: Member) -> str:
        """Footings and tie beams follow from the loads, and the parts, stairs and piers of boxes from those."""
        is_tie = member.kind == "beam" and member.material == "concrete" and member.top < self._ground + _LOW
        afresh = member.kind == "footing" or is_tie or (self._in_boxes and member.kind != "container")
        return self.result("member", member.id) if afresh else self.lasting("member", member.id)
