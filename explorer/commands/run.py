"""`run` and `export`: searching, and getting the results out."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.commands.analyse import nothing_feasible_json, tell_nothing_feasible
from explorer.commands.options import (
    JsonOption,
    SetOption,
    StudyArgument,
    Units,
    UnitsOption,
    answers_of,
    changes_of,
    use_units,
)
from explorer.commands.terminal import announce_compiling, console, print_json, quoted, say, tell, warn
from objectives.errors import InputError

if TYPE_CHECKING:
    from studies.runs.run import Run
    from studies.search.state import State

NOTHING_FEASIBLE, INTERRUPTED = 3, 130
_SECONDS_BETWEEN_LINES = 2.0


def run(
    context: typer.Context,
    source: StudyArgument,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="The run folder. Default: runs/NAME.")] = None,
    seed: Annotated[int | None, typer.Option(help="The same seed gives the same front.")] = None,
    sampler: Annotated[
        str | None, typer.Option(help="screening (ours), or Optuna's nsga2, nsga3, tpe, qmc or gp.")
    ] = None,
    enumerate_all: Annotated[
        bool | None, typer.Option("--enumerate/--no-enumerate", help="Evaluate every design of a small space.")
    ] = None,
    evaluations: Annotated[int | None, typer.Option(help="Evaluate this many designs in all.")] = None,
    trials: Annotated[int | None, typer.Option(help="Store at most this many Optuna trials.")] = None,
    seconds: Annotated[
        float | None, typer.Option("--time", metavar="SECONDS", help="Search for at most this long.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="The number of searches side by side. Default: one, on all cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Send the workers to this Dask scheduler.")
    ] = None,
    storage: Annotated[
        str | None,
        typer.Option(metavar="URL", envvar="FURNACE_STORAGE", help="Keep the Optuna study in PostgreSQL too."),
    ] = None,
    answers: Annotated[
        list[str] | None,
        typer.Option("--answer", metavar="NAME=VALUE", help="Answer one of the study's questions. May be repeated."),
    ] = None,
    settings: SetOption = None,
    json: JsonOption = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Search, store and print the front. Run it again to resume."""
    from studies.designs.answers import answered, overruled
    from studies.files.text import is_folder
    from studies.output.to_json import run_json
    from studies.runs.folder import read_record
    from studies.runs.resuming import resumption
    from studies.runs.run import open_run
    from studies.runs.start import run_study
    from studies.study_file import load_study
    from studies.wording import reading

    system = use_units(context, units)
    announce_compiling()
    flags = {
        "seed": seed,
        "sampler": sampler,
        "enumerate": enumerate_all,
        "evaluations": evaluations,
        "trials": trials,
        "time": seconds,
        "workers": workers,
    }
    with _progress() as watch:
        if is_folder(Path(source)) and read_record(Path(source)):
            if answers:
                raise InputError("--answer", "a run keeps its study", "Give the study file in place of the folder.")
            resumed = resumption(open_run(source), changes_of(settings), flags)
            study = replace(resumed.study, warnings=(*resumed.notes, *resumed.study.warnings))
            out = out or resumed.folder
        else:
            study = answered(load_study(source, changes_of(settings)), answers_of(answers))
            warn(overruled(study, answers_of(answers), changes_of(settings)))
        study = replace(study, search=study.search.overridden(**flags))
        warn(study.warnings)
        found = run_study(study, out, watch, scheduler=scheduler, storage=storage, notify=lambda text: warn([text]))
    if json:
        impossible = not len(found.front) and found.state.stopped != "interrupted"
        print_json(
            run_json(found, system) | ({"diagnosis": nothing_feasible_json(found, system)} if impossible else {})
        )
    elif len(found.front):
        with reading(found.study):
            _print_front(found)
    if found.state.stopped == "interrupted":
        tell(f"Stopped; all that was found is stored in {found.folder}. The same command resumes.")
        raise typer.Exit(INTERRUPTED)
    if not len(found.front):
        tell_nothing_feasible(found)
        if answers:
            command = f"furnace run {quoted(found.folder)}"
            tell(f"\nAnswers are applied after --set. To keep them, add a change to this command instead: {command}")
        raise typer.Exit(NOTHING_FEASIBLE)


@contextmanager
def _progress() -> Iterator[Callable[["State"], None]]:
    """One live line in a terminal; elsewhere a line every few seconds."""

    def line(state: "State") -> str:
        if state.unstored:
            return f"Storing the front: {state.unstored:,} designs are left"
        found = f"{len(state.archive):,} on the front" if len(state.archive) else "none feasible yet"
        return f"Searching: {state.evaluations:,} designs evaluated, {found}, {state.seconds:.0f} s"

    if sys.stderr.isatty():
        with console(to_error=True).status("Preparing", spinner="line") as status:
            yield lambda state: status.update(line(state))
        return
    last = -_SECONDS_BETWEEN_LINES

    def now_and_then(state: "State") -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            tell(line(state))

    yield now_and_then


def _print_front(run: "Run") -> None:
    from studies import wording as words
    from studies.analysis.front_summary import binding, trade_off
    from studies.analysis.winners import winners

    study, state, folder = run.study, run.state, quoted(run.folder)
    say(study.title, "bold")
    found = f"{len(run.front):,} designs on the front" if len(run.front) > 1 else "One best design"
    say(f"{found}, from {state.evaluations:,} evaluations in {state.seconds:.1f} s; {run.ending}")
    if run.thinning:
        say("`furnace export --all` has those too.")
    if study.search.reliability:
        from studies.sampling.reliability import promise

        say(promise(study))
    shown = {position + 1: (label, run.design(position + 1)) for position, label in run.highlights.items()}
    names = list(dict.fromkeys([*(goal.name for goal in study.goals), *(study.questions.shows or study.limits)]))
    estimates = frozenset[str]().union(*(design.estimates for _, design in shown.values()))
    for number, (label, design) in shown.items():
        say(f"\nDesign {number}: {words.role_words(label)}", "bold")
        for line in words.summary_lines(design.summary):
            say(f"  {line}")
        figures = (
            f"{words.lower(name)} {words.rough(design.outputs[name], study.unit(name), name in design.estimates)}"
            for name in names
            if name in design.outputs
        )
        say(f"  {', '.join(figures)}", "cyan")
    say()
    for sentence in filter(
        None, (trade_off(run, estimates), *winners(run, estimates), binding(run, estimates).sentence)
    ):
        say(sentence)
    if estimates.intersection(names):
        say("~ marks a figure that is an estimate or rests on one.")
    for name, reason in study.waivers.items():
        say(f"The limit {name} is waived: {reason}", "yellow")
    concerned: dict[str, list[str]] = {}
    for number, (_, design) in shown.items():
        for text in (text for text in design.warnings if text not in design.notes):
            concerned.setdefault(text, []).append(str(number))
    warn(
        f"{'designs' if len(numbers) > 1 else 'design'} {', '.join(sorted(numbers, key=int))}: {text}"
        for text, numbers in concerned.items()
        if text not in study.warnings
    )
    steps = [
        (f"furnace dashboard {folder}", "explore the front in the browser"),
        (f"furnace evaluate {folder} --design {next(iter(shown))}", "one design, with its tightest limits"),
        (f"furnace build-sheet {folder} --to sheet.html", "what to order, and how to make it"),
        (f"furnace explain {folder}", "what holds the front back"),
        (f"furnace export {folder} --to front.xlsx", "the whole front as a table"),
    ]
    say(f"Stored in {run.folder}. Next:")
    for command, purpose in steps:
        say(f"  {command:<{max(len(text) for text, _ in steps)}}  # {purpose}")


def export(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.")],
    to: Annotated[Path, typer.Option(metavar="FILE", help="A .csv, .xlsx, .json or .parquet file.")],
    everything: Annotated[bool, typer.Option("--all", help="Every stored design, not only the front.")] = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Write the front, or every stored design, as a table."""
    from studies.output.export import export_run
    from studies.runs.run import open_run

    system = use_units(context, units)
    stored = open_run(folder)
    say(f"Wrote {export_run(stored, to, everything, system):,} designs to {to}.")
    warn(stored.remarks)


COMMANDS = (run, export)
