"""Printing answers and errors, to a reader that may have gone."""

import errno
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from design.model.errors import InputError

if TYPE_CHECKING:
    from outputs.language.words import Words

_CLOSED = (errno.EPIPE, errno.EINVAL)  # Windows gives the second


def say(text: str) -> bool:
    """False if the pipe is closed, as `head` leaves it. That is no error, and leaves the exit code as it is."""
    try:
        print(text, flush=True)
    except OSError as error:
        if error.errno not in _CLOSED:
            raise InputError(f"The answer cannot be printed: {error.strerror}.") from None
        return False
    return True


def complain(messages: Sequence[str], words: "Words") -> None:
    from pipeline.language import error_text

    with suppress(OSError):
        print(error_text(messages[0], words), *map(words, messages[1:]), sep="\n", file=sys.stderr, flush=True)


def reasons(error: Exception) -> tuple[str, ...]:
    """What to tell the user, in English. With PORTANCE_DEBUG set, a fault of ours is raised again."""
    if isinstance(error, InputError):
        return (error.args[0],)
    if os.environ.get("PORTANCE_DEBUG"):
        raise error
    if isinstance(error, MemoryError):
        return ("There is not enough memory for this model, and nothing was written.",)
    fault = f"a fault in Portance stopped the run, and nothing was written ({error!r})."
    return fault, "Set PORTANCE_DEBUG=1 to see where."
