"""Work for a spawned process, which must be able to import it."""

import os

from design.model.errors import InputError
from pipeline.job import Done


def crash_or_count(job, show):
    if job.model.name.startswith("crash"):
        os._exit(77)
    if job.model.name == "refused":
        raise InputError("It was refused.")
    return Done(0, summary=str(len(job.model.name)))
