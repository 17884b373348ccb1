"""JSON as it is stored."""

import json
from contextlib import suppress
from typing import Any

from pydantic_core import PydanticSerializationError, to_json

Row = dict[str, Any]


def as_json(data: object) -> bytes:
    """In ASCII, so that it opens under any locale. A number that is not finite raises ValueError."""
    # The standard encoder is ten times slower, and settles only what is in doubt.
    with suppress(PydanticSerializationError):
        content = to_json(data, ensure_ascii=True, inf_nan_mode="constants")
        if b"NaN" not in content and b"Infinity" not in content:
            return content
    return json.dumps(data, allow_nan=False, separators=(",", ":")).encode()
