"""The commands. Each imports what it needs, so that the others start quickly."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from design.model.errors import InputError
from pipeline import completion
from pipeline.console import say
from pipeline.progress import Progress, progress_display

if TYPE_CHECKING:
    from pipeline.stages import Project

app = typer.Typer(
    help="From an IFC model to a designed, measured and priced structure.",
    epilog="Exit code 0: all is well. 1: a member fails, or load is stranded or lost. 2: the input was refused. "
    "3: an export failed.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file.")]
ProjectFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Default: portance.toml beside the model.")]
Prices = Annotated[Path | None, typer.Option(metavar="FILE", help="A price list, .csv or .xlsx.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Default: MODEL-portance, here.")]
Lang = Annotated[
    str | None,
    typer.Option(metavar="en|fr", help="Default: the project file's, or en.", autocompletion=completion.languages),
]
Option = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="concrete, composite or container: redraw it so. Default: as modelled.",
        autocompletion=completion.options,
    ),
]


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"Portance {version('portance')}")
        raise typer.Exit


@app.callback()
def _common(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Options that come before any command."""


@contextmanager
def _working(model: Path, project: Path | None, lang: str | None) -> Iterator[tuple["Project", Progress]]:
    """The project, and a progress bar in its language."""
    with progress_display() as show:
        show("Portance", 0, 1)
        from outputs.language.words import Words
        from pipeline.job import in_language
        from pipeline.stages import find_project

        found = find_project(model, project, lang)
        yield found, in_language(show, Words(found.settings.project.lang, exports=False))


@app.command(short_help="Design and price a model, into a workbook.")
def run(
    models: Annotated[
        list[Path], typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file, or several for one table.")
    ],
    project: ProjectFile = None,
    prices: Prices = None,
    option: Option = None,
    out: Out = None,
    export: Annotated[
        str,
        typer.Option(metavar="LIST", help="Any of pdf,dxf,ifc,bcf,bvbs, or all.", autocompletion=completion.exports),
    ] = "",
    lang: Lang = None,
    graphml: Annotated[bool, typer.Option("--graphml", help="Also write the load path as GraphML.")] = False,
    again: Annotated[
        bool, typer.Option("--watch", help="Run again when the model, project file or price list changes.")
    ] = False,
) -> None:
    """Design and price a model, and write the workbook, results.json and the report."""
    from pipeline.job import Job, run_here
    from pipeline.naming import folders_for, models_named

    models = models_named(models)
    places = zip(models, folders_for(models, out), strict=True)
    jobs = [Job(model, folder, project, prices, option, export, lang, graphml) for model, folder in places]
    if len(jobs) == 1 and not again:
        raise typer.Exit(run_here(jobs[0]))
    from pipeline.batch import refuse_unknown_names, run_all
    from pipeline.watch import watch

    refuse_unknown_names(jobs[0])
    if again:
        return watch(jobs)
    raise typer.Exit(run_all(jobs))


@app.command(short_help="Price a model in concrete, composite and containers.")
def compare(
    model: Model, project: ProjectFile = None, prices: Prices = None, out: Out = None, lang: Lang = None
) -> None:
    """Design a model in concrete, composite and containers, and write a workbook and compare.json that rank them."""
    with _working(model, project, lang) as (found, progress):
        from outputs.comparison import comparison_summary
        from outputs.language.words import Words
        from pipeline.comparison import Comparison, comparison_path
        from pipeline.files import refuse_if_open
        from pipeline.leftovers import note_leftovers
        from pipeline.naming import folders_for
        from pipeline.project import input_files
        from pipeline.stages import compare_model

        (folder,) = folders_for([model], out)
        refuse_if_open(comparison_path(folder, model))
        comparison = Comparison(compared := compare_model(model, found, prices, progress))
        written = comparison.save(folder)
    words = Words(found.settings.project.lang, exports=False)
    leftovers = note_leftovers(written, model, input_files(model, project, prices), words)
    say("\n".join([comparison_summary(compared, comparison.results, found.file, written), *leftovers]))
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
    say(model_check(survey, every, words_for(survey, exports=False)))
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
    say(study.explain(member))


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
    say(words(f"Wrote {path}"))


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
    say(words_for(outcome, exports=False)(f"Wrote {path}, in {listed.currency}: {counts}."))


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
    say(json.dumps(found) if as_json else revision_summary(found, every, words))


@app.command()
def calc(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", help="A rule. Leave it out to list them.", autocompletion=completion.rules),
    ] = None,
    inputs: Annotated[list[str] | None, typer.Argument(metavar="[KEY=VALUE]...")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    lang: Lang = None,
) -> None:
    """Run one design rule by itself."""
    from pipeline.calc import as_lines, calculate, listing
    from pipeline.language import words_chosen

    words = words_chosen(lang, [])
    if name is None:
        say(listing(words))
        return
    answer = calculate(name, inputs or [], words)
    say(json.dumps(answer) if as_json else as_lines(answer, words))
    raise typer.Exit(0 if answer.get("passes", True) and answer.get("applicable", True) else 1)
