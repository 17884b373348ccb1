"""Running models in worker processes, and telling how they went."""

from collections.abc import Iterable, Mapping, Sequence

from outputs.batch import Row, batch_summary
from outputs.language.words import Verbatim, Words
from pipeline.console import complain, say
from pipeline.files import stamp
from pipeline.job import Done, Job, tell, words_of_jobs
from pipeline.progress import progress_display
from pipeline.project import chosen_option
from pipeline.workers import Workers

_WORST_FIRST = (2, 3, 1, 0)


def refuse_unknown_names(job: Job) -> None:
    """Once and at the start, since no other model and no later save would mend them."""
    words_of_jobs([job])
    chosen_option(job.option)
    if job.export:
        from pipeline.exports import chosen_exports

        chosen_exports(job.export)


def run_apart(jobs: Sequence[Job], workers: Workers) -> dict[Job, Done]:
    """The largest go first, so that none is left to run alone at the end."""
    with progress_display() as show:
        show("Portance", 0, 1)
        done = workers.run(sorted(jobs, key=lambda job: -(stamp(job.model) or (0, 0))[1]), show)
    return {job: done[job] for job in jobs}


def tell_all(done: Mapping[Job, Done], words: Words) -> None:
    if len(done) == 1:
        return tell(next(iter(done.values())), words)
    rows = [Row(job.model, job.folder, own.code, own.figures) for job, own in done.items()]
    say("\n".join([batch_summary(rows, words), *(line for own in done.values() for line in own.leftovers)]))
    for job, own in done.items():
        if own.errors:
            first, *rest = own.errors
            named = first.startswith(str(job.model))
            complain([first if named else Verbatim(f"{job.model}{words(': ')}{words(first)}"), *rest], words)


def worst_code(done: Iterable[Done]) -> int:
    return min((own.code for own in done), key=_WORST_FIRST.index)


def run_all(jobs: Sequence[Job]) -> int:
    """Returns the exit code."""
    with Workers(len(jobs)) as workers:
        done = run_apart(jobs, workers)
    tell_all(done, words_of_jobs(jobs))
    return worst_code(done.values())
