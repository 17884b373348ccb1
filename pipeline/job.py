"""What `portance run` does for one model."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from outputs.batch import Figures, figures_of
from outputs.language.words import Words
from pipeline.console import complain, say
from pipeline.files import Stamp, refuse_if_open, stamp
from pipeline.language import words_chosen
from pipeline.leftovers import note_leftovers
from pipeline.naming import workbook_path
from pipeline.progress import Progress, progress_display
from pipeline.project import input_files


class Job(NamedTuple):
    model: Path
    folder: Path
    project: Path | None = None
    prices: Path | None = None
    option: str | None = None
    export: str = ""
    lang: str | None = None
    graphml: bool = False

    def inputs(self) -> list[Path]:
        return input_files(self.model, self.project, self.prices)


class Done(NamedTuple):
    """`errors` are in English, and the other text is translated. `held` is an output that another program has open."""

    code: int
    errors: tuple[str, ...] = ()
    summary: str = ""
    leftovers: tuple[str, ...] = ()
    figures: Figures | None = None
    written: tuple[tuple[Path, Stamp], ...] = ()
    held: Path | None = None


def carry_out(job: Job, show: Progress) -> Done:
    """Raises InputError if nothing was written. The stages are imported only by a process that runs them."""
    from pipeline.exports import ExportError, chosen_exports
    from pipeline.stages import design_model, find_project

    found = find_project(job.model, job.project, job.lang)
    progress = in_language(show, Words(found.settings.project.lang, exports=False))
    exports, errors = chosen_exports(job.export), tuple[str, ...]()
    refuse_if_open(workbook_path(job.folder, job.model))
    outcome = design_model(job.model, found, job.prices, progress, job.option)
    progress("Writing", 0, 1)
    from outputs.language.names import words_for
    from outputs.terminal import summary
    from pipeline.study import Study

    try:
        written = Study(outcome, job.model).save(job.folder, graphml=job.graphml, export=exports)
    except ExportError as error:
        written, errors = error.written, (str(error),)
    stamps, words = tuple((path, stamp(path)) for path in written), words_for(outcome, exports=False)
    leftovers = note_leftovers(written, job.model, [path for path in job.inputs() if path not in written], words)
    code = 3 if errors else int(not outcome.is_sound)
    text = summary(outcome, found.file, written, words)
    return Done(code, errors, text, tuple(leftovers), figures_of(outcome), stamps)


def in_language(show: Progress, words: Words) -> Progress:
    return lambda stage, done, total: show(words(stage), done, total)


def tell(done: Done, words: Words) -> None:
    if done.summary:
        say("\n".join([done.summary, *done.leftovers]))
    if done.errors:
        complain(done.errors, words)


def words_of_jobs(jobs: Sequence[Job]) -> Words:
    """In the language of the first."""
    project = ["--project", str(jobs[0].project)] if jobs[0].project else []
    return words_chosen(jobs[0].lang, [*(str(job.model) for job in jobs), *project])


def run_here(job: Job) -> int:
    """In this process. Returns the exit code."""
    with progress_display() as show:
        show("Portance", 0, 1)
        done = carry_out(job, show)
    tell(done, words_of_jobs([job]))
    return done.code
