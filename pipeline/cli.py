"""The command line. Each command imports what it needs, so that the others start quickly."""

import gc
import io
import json
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from design.model.errors import InputError
from pipeline.progress import progress_display

if TYPE_CHECKING:
    from design.study import Progress
    from pipeline.stages import Project

app = typer.Typer(
    help="From an IFC model to a designed, measured and priced structure.",
    epilog="Exit code 0: all is well. 1: a member fails or load is stranded. 2: the input was refused. "
    "3: an export failed.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file.")]
ProjectFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Default: portance.toml beside the model.")]
Prices = Annotated[Path | None, typer.Option(metavar="FILE", help="A price list, .csv or .xlsx.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Default: MODEL-portance, here.")]
Lang = Annotated[str | None, typer.Option(metavar="en|fr", help="Default: the project file's, or en.")]
Option = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="concrete, composite or container: redraw it so. Default: as modelled."),
]


@contextmanager
def _working(model: Path, project: Path | None, lang: str | None) -> Iterator[tuple["Project", "Progress"]]:
    """The project, and a progress bar in its language."""
    with progress_display() as show:
        show("Portance", 0, 1)
        from outputs.language.words import Words
        from pipeline.stages import find_project

        found = find_project(model, project, lang)
        words = Words(found.settings.project.lang, exports=False)
        yield found, lambda stage, done, total: show(words(stage), done, total)


@app.command(short_help="Design and price a model, into a workbook.")
def run(
    model: Model,
    project: ProjectFile = None,
    prices: Prices = None,
    option: Option = None,
    out: Out = None,
    export: Annotated[str, typer.Option(metavar="LIST", help="Any of pdf,dxf,ifc,bcf,bvbs, or all.")] = "",
    lang: Lang = None,
    graphml: Annotated[bool, typer.Option("--graphml", help="Also write the load path as GraphML.")] = False,
) -> None:
    """Design and price a model, and write the workbook, results.json and the report."""
    with _working(model, project, lang) as (found, progress):
        from outputs.language.names import words_for
        from outputs.terminal import summary
        from pipeline.exports import ExportError, chosen_exports
        from pipeline.files import refuse_if_open
        from pipeline.stages import design_model
        from pipeline.study import Study, workbook_path

        folder = out or Path(f"{model.stem}-portance")
        exports, fault = chosen_exports(export), ""
        refuse_if_open(workbook_path(folder, model))
        outcome = design_model(model, found, prices, progress, option)
        progress("Writing", 0, 1)
        try:
            written = Study(outcome, model).save(folder, graphml=graphml, export=exports)
        except ExportError as error:
            written, fault = error.written, str(error)
    print(summary(outcome, found.file, written, words := words_for(outcome, exports=False)))
    if fault:
        from pipeline.language import error_text

        print(error_text(fault, words), file=sys.stderr)
        raise typer.Exit(3)
    raise typer.Exit(0 if outcome.is_sound else 1)


@app.command(short_help="Price a model in concrete, composite and containers.")
def compare(
    model: Model, project: ProjectFile = None, prices: Prices = None, out: Out = None, lang: Lang = None
) -> None:
    """Design a model in concrete, composite and containers, and write a workbook and compare.json that rank them."""
    with _working(model, project, lang) as (found, progress):
        from outputs.comparison import comparison_summary
        from pipeline.comparison import Comparison, comparison_path
        from pipeline.files import refuse_if_open
        from pipeline.stages import compare_model

        folder = out or Path(f"{model.stem}-portance")
        refuse_if_open(comparison_path(folder, model))
        comparison = Comparison(compared := compare_model(model, found, prices, progress))
        written = comparison.save(folder)
    print(comparison_summary(compared, comparison.results, found.file, written))
    raise typer.Exit(0 if comparison.ok else 1)


@app.command(short_help="Report a model's faults, and what was guessed.")
def check(
    model: Model,
    project: ProjectFile = None,
    every: Annotated[
        bool, typer.Option("--all", help="List every element of each finding, with its GlobalId.")
    ] = False,
    lang: Lang = None,
) -> None:
    """Report what is wrong with a model and what was guessed, without designing it."""
    with _working(model, project, lang) as (found, progress):
        from outputs.language.names import words_for
        from outputs.terminal import model_check
        from pipeline.stages import survey_model

        survey = survey_model(model, found, progress)
    print(model_check(survey, every, words_for(survey, exports=False)))
    raise typer.Exit(any(finding.severity == "error" for finding in survey.findings))


@app.command(short_help="Show one member's loads, checks and bars.")
def explain(
    model: Model,
    member: Annotated[str, typer.Argument(metavar="MEMBER", help="An id such as B03.1, a GlobalId or a name.")],
    project: ProjectFile = None,
    option: Option = None,
    lang: Lang = None,
) -> None:
    """Show what a member carries, from where, where it goes, and its checks."""
    with _working(model, project, lang) as (found, progress):
        from pipeline.stages import design_model
        from pipeline.study import Study

        study = Study(design_model(model, found, None, progress, option), model)
    print(study.explain(member))


@app.command(short_help="Write a commented project file.")
def init(model: Model, lang: Lang = None) -> None:
    """Write a commented portance.toml beside a model, with the storeys, uses and guesses found."""
    from pipeline.project import beside

    if (path := beside(model)).exists():
        raise InputError(f"{path} exists already, and was left as it is. Move it away to write a new one.")
    with _working(model, None, lang) as (found, progress):
        from outputs.language.names import words_for
        from pipeline.files import write_together
        from pipeline.stages import survey_model
        from pipeline.template import project_template

        words = words_for(survey := survey_model(model, found, progress), exports=False)
        write_together({path: project_template(survey, words).encode()})
    print(words(f"Wrote {path}"))


@app.command(short_help="Write a price list to fill in for a model.")
def prices(
    model: Model,
    project: ProjectFile = None,
    known: Annotated[Path | None, typer.Option("--prices", metavar="FILE", help="A list to take prices from.")] = None,
    option: Option = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help=".xlsx or .csv. Default: MODEL-prices.xlsx.")] = None,
    lang: Lang = None,
) -> None:
    """Write the items of a model's bill, with their quantities and empty prices. It never overwrites a file."""
    with _working(model, project, lang) as (found, progress):
        from design.estimate.rates import PriceList
        from outputs.language.names import words_for
        from outputs.workbook.price_form import form_csv, form_workbook
        from pipeline.files import write_together
        from pipeline.stages import design_model

        path = out or Path(f"{model.stem}-prices.xlsx")
        if (write := {".xlsx": form_workbook, ".csv": form_csv}.get(path.suffix.lower())) is None:
            raise InputError(f"{path} must end in .xlsx or .csv.")
        if path.exists():
            raise InputError(f"{path} exists already, and was left as it is. Move it away, or give --out another name.")
        outcome, given = design_model(model, found, known, progress, option), found.settings.estimate
        listed = outcome.estimate.prices
        listed = listed if known or given.prices else PriceList("", given.currency or listed.currency, {})
        write_together({path: write(outcome, listed)})
    codes = {line.code for line in outcome.estimate.work}
    counts = f"{len(codes)} items, {len(codes - listed.rates.keys())} with no price"
    print(words_for(outcome, exports=False)(f"Wrote {path}, in {listed.currency}: {counts}."))


@app.command(short_help="Show what changed between two runs.")
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A results.json, its folder, or a model to run.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="Likewise.")],
    every: Annotated[bool, typer.Option("--all", help="List every member and item.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    lang: Lang = None,
) -> None:
    """Show the members that were added, removed or changed, and what that does to quantities and cost."""
    with progress_display() as show:
        show("Portance", 0, 1)
        from design.revisions import differences
        from outputs.revisions import revision_summary
        from pipeline.language import words_chosen
        from pipeline.stored import read_results
        from pipeline.study import run

        words = words_chosen(lang, [str(old), str(new)])
        runs = (
            run(path).results if path.suffix.lower().startswith(".ifc") else read_results(path) for path in (old, new)
        )
        found = differences(*runs)
    print(json.dumps(found) if as_json else revision_summary(found, every, words))


@app.command()
def calc(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A rule. Leave it out to list them.")] = None,
    inputs: Annotated[list[str] | None, typer.Argument(metavar="[KEY=VALUE]...")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    lang: Lang = None,
) -> None:
    """Run one design rule by itself."""
    from pipeline.calc import as_lines, calculate, listing
    from pipeline.language import words_chosen

    words = words_chosen(lang, [])
    if name is None:
        return print(listing(words))
    answer = calculate(name, inputs or [], words)
    print(json.dumps(answer) if as_json else as_lines(answer, words))
    raise typer.Exit(0 if answer.get("passes", True) and answer.get("applicable", True) else 1)


def _complain(arguments: Sequence[str], *messages: str) -> None:
    from pipeline.language import error_text, words_asked

    words = words_asked(arguments)
    print(error_text(messages[0], words), *map(words, messages[1:]), sep="\n", file=sys.stderr)


def execute(arguments: Sequence[str]) -> int:
    """Runs a command, and returns its exit code."""
    try:
        if any(word.partition("=")[0] == "--lang" for word in arguments):
            from pipeline.language import run_as_asked

            return run_as_asked(app, arguments)
        app(arguments, prog_name="portance")
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        _complain(arguments, error.args[0])
    except Exception as error:
        if os.environ.get("PORTANCE_DEBUG"):
            raise
        fault = f"a fault in Portance stopped the run, and nothing was written ({error!r})."
        _complain(arguments, fault, "Set PORTANCE_DEBUG=1 to see where.")
    return 2


def main() -> None:
    streams = [stream for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)]
    for stream in streams:
        stream.reconfigure(errors="replace")
    # The matrices are small, so more threads only cost time; and a run frees little, so collecting does too.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    warnings.simplefilter("ignore", RuntimeWarning)  # from geometry libraries, about degenerate shapes
    code = execute(sys.argv[1:])
    for stream in streams:
        with suppress(OSError):
            stream.flush()
    os._exit(code)  # every file is closed by now, and freeing the model piece by piece is slow
