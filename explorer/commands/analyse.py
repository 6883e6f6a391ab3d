"""`explain`, `sweep`, `uncertainty` and `fit`: from a front to a decision."""

from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from explorer.commands.evaluate import DesignOption
from explorer.commands.options import (
    ColumnOption,
    JsonOption,
    LogOption,
    RowsOption,
    SetOption,
    Units,
    UnitsOption,
    changes_of,
    use_units,
)
from explorer.commands.terminal import print_json, print_table, quoted, say, tell, warn

if TYPE_CHECKING:
    from objectives.contract.details import Details
    from objectives.units import System
    from studies.analysis.feasibility.diagnosis import Diagnosis
    from studies.analysis.target import Subject
    from studies.analysis.tornado import Tornado
    from studies.runs.run import Run

Source = Annotated[
    str, typer.Argument(metavar="DIR-OR-FILE", help="A run folder, a study file, or a bundled study's name.")
]
OutputOption = Annotated[
    list[str] | None,
    typer.Option("--output", metavar="NAME", help="An output to show. May be repeated. Default: goals and limits."),
]
PageOption = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Also write the charts as a page.")]
_BAR_WIDTH = 12
_ROWS_BESIDE_A_FILE, _ROWS_ALONE = 40, 500
"""The most rows of a sweep that are printed, with and without --to."""


def explain(
    context: typer.Context,
    source: Source,
    design: DesignOption = None,
    outputs: OutputOption = None,
    samples: Annotated[int | None, typer.Option(help="Base samples of the Sobol indices, which --json gives.")] = None,
    to: PageOption = None,
    settings: SetOption = None,
    json: JsonOption = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Say what holds a front back and what moves a design; or why nothing is feasible."""
    from studies.analysis import explanation
    from studies.analysis.results import joined
    from studies.wording import plain, reading, summary_lines

    system = use_units(context, units)
    subject = _subject(source, design, settings, to)
    found = explanation.explain(subject, outputs, samples)
    if json:
        print_json(found.to_json(system))
    else:
        say(subject.design.study.title, "bold")
        for line in _diagnosis_lines(found.diagnosis) if found.diagnosis else ():
            say(line)
        with reading(subject.design.study):
            if subject.state and not found.diagnosis:
                for sentence in (plain(found.binding_limits.lead), *map(found.ranking.lead, found.ranking.effects)):
                    say(sentence)
                _print_sheets(joined(found.binding_limits.details(), found.ranking.details()))
            say(f"\nFor one design: {'; '.join(summary_lines(subject.design.summary))}", "bold")
            _print_tornado(found.tornado)
        _print_footing(subject)
    _write_page(to, subject, found, system)


def sweep(
    context: typer.Context,
    source: Source,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH[=VALUES]", help='Once or twice: "PATH=20..300 mm", "PATH=A,B,C", or PATH alone.'),
    ] = None,
    steps: Annotated[int | None, typer.Option(help="Values along each range.")] = None,
    design: DesignOption = None,
    outputs: OutputOption = None,
    to: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the plots (.html) or the table (.csv, .xlsx, .parquet)."),
    ] = None,
    settings: SetOption = None,
    json: JsonOption = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Vary one or two inputs around a design."""
    from objectives.contract.details import Details
    from studies.analysis.sweep import sweep as sweep_design
    from studies.output.table_writer import TABLE_SUFFIXES, write_table

    system = use_units(context, units)
    subject = _subject(source, design, settings, to, TABLE_SUFFIXES)
    found = sweep_design(subject.design, _with_values(vary), steps, outputs)
    if to and to.suffix.lower() in TABLE_SUFFIXES:
        write_table(found.columns(), to, system)
        tell(f"Wrote {to}.")
        all_rows = f"All of them are in {to}."
    else:
        _write_page(to, subject, found, system)
        all_rows = "For all of them, add --to FILE.csv or --json."
    if json:
        print_json(found.to_json(system))
    else:
        _print_result(subject, Details(sheets=[found.sheet(_ROWS_BESIDE_A_FILE if to else _ROWS_ALONE, all_rows)]))
    warn(found.warnings)


def uncertainty(
    context: typer.Context,
    source: Source,
    design: DesignOption = None,
    samples: Annotated[int | None, typer.Option(help="How many to draw.")] = None,
    seed: Annotated[int | None, typer.Option(help="The same seed gives the same samples.")] = None,
    reliability: Annotated[
        float | None,
        typer.Option(metavar="P", help="Also compare the nominal front with one this reliable, as in 0.95."),
    ] = None,
    to: PageOption = None,
    settings: SetOption = None,
    json: JsonOption = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Give a design's 5-95 % ranges, and the probability that each limit holds."""
    from studies.analysis.price_of_safety import price_of_safety
    from studies.analysis.uncertainty import uncertainty as sample_design

    system = use_units(context, units)
    subject = _subject(source, design, settings, to)
    found = sample_design(subject.design, samples, seed)
    safety = None if reliability is None else price_of_safety(subject.design.study, subject.state, reliability)
    if json:
        print_json(found.to_json(system) | ({"price_of_safety": safety.to_json(system)} if safety else {}))
        warn(found.warnings)
    else:
        from studies.analysis.results import joined

        _print_result(subject, joined(found.details(), *([safety.details()] if safety else [])))
    _write_page(to, subject, found, system, safety)


def fit(
    context: typer.Context,
    source: Annotated[str, typer.Argument(metavar="FILE-OR-DIR", help="A study file, or a run folder.")],
    adjust: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH[=LOW..HIGH]", help="An input, or TABLE.ID.PROPERTY for a factor. May be repeated."),
    ] = None,
    table: Annotated[
        Path | None,
        typer.Option(metavar="ROWS", help="A .csv or .xlsx file of operating points. Default: the study's [expected]."),
    ] = None,
    to: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The calibrated study. Default: NAME-calibrated.toml.")
    ] = None,
    log: LogOption = None,
    column: ColumnOption = None,
    rows: RowsOption = None,
    design: DesignOption = None,
    keep_ranges: Annotated[
        bool, typer.Option("--keep-ranges", help="For a run: write its whole study calibrated, to search it again.")
    ] = False,
    settings: SetOption = None,
    json: JsonOption = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Adjust inputs or catalog properties to measurements, and write the calibrated study as a new file."""
    from studies.analysis.calibration import fit as fitting
    from studies.analysis.logs import log_source
    from studies.files.text import require_new
    from studies.runs.pick_design import one_design
    from studies.runs.run import open_run
    from studies.study_file import load_study

    system, changes = use_units(context, units), changes_of(settings)
    if to:
        require_new(to)
    from_run = Path(source).is_dir() or design is not None
    study = one_design(Path(source), design, changes).fixed_study() if from_run else load_study(source, changes)
    found = fitting.fit(study, _with_values(adjust), table, log_source(log, column, rows))
    run = open_run(source) if from_run else None
    if run and design is None and len(run.front) > 1:
        found = found.with_knee_assumed()
    if run and keep_ranges:
        found = found.with_ranges(run.study, changes)
    written = found.write(to)
    if json:
        print_json(found.to_json(system) | {"file": str(written)})
    else:
        say(study.title, "bold")
        _print_sheets(found.details())
        say(f"\nWrote the calibrated study to {written}.")
        if run and run.study.variables and not keep_ranges:
            say("It holds this one design. Add --keep-ranges for a study that can be searched again.")
    warn(found.warnings)


@lru_cache(maxsize=1)
def _diagnosis(run: "Run") -> "Diagnosis":
    from studies.analysis.feasibility.diagnosis import diagnose

    return diagnose(run.study, run.state)


def tell_nothing_feasible(run: "Run") -> None:
    """On standard error, for a run with an empty front."""
    tell(f"No feasible design among {'all ' if run.exact else ''}{run.state.evaluations:,} evaluated.")
    for line in _diagnosis_lines(_diagnosis(run)):
        tell(line)


def nothing_feasible_json(run: "Run", system: "System") -> dict[str, Any]:
    return _diagnosis(run).to_json(system)


def _diagnosis_lines(diagnosis: "Diagnosis") -> list[str]:
    from studies.analysis.results import as_settings

    lines = [diagnosis.conflict_text, f"The closest is: {diagnosis.closest.summary}"]
    lines += [f"  {limit}" for limit in diagnosis.closest.limits if not limit.ok]
    lines += ["", diagnosis.advice]
    for position, each in enumerate(diagnosis.suggestions):
        lines += [f"  {'or ' if position else ''}{each.text}", f"      with {each.design.summary}"]
        lines.append("      " + " ".join(f"--set {quoted(setting)}" for setting in as_settings(each.changes)))
    return lines


def _subject(
    source: str, design: int | None, settings: list[str] | None, to: Path | None, tables: tuple[str, ...] = ()
) -> "Subject":
    from studies.analysis.target import Subject
    from studies.files import atomic
    from studies.output.table_writer import check_suffix

    if to:
        check_suffix(to, (".html", *tables))
    subject = Subject.of(Path(source), design, changes_of(settings))
    if to:
        atomic.require_not_read(to)
    warn(subject.design.study.warnings)
    if subject.note:
        tell(subject.note)
    return subject


def _with_values(options: list[str] | None) -> list[tuple[str, str | None]]:
    return [(path, values.strip() or None) for path, _, values in (each.partition("=") for each in options or ())]


def _write_page(to: Path | None, subject: "Subject", found: Any, system: "System", more: Any = None) -> None:
    if to:
        from dashboard.analysis.page import write_page

        write_page(to, subject.design, [found, more] if more else [found], system)
        tell(f"Wrote {to}.")


def _print_result(subject: "Subject", details: "Details") -> None:
    from studies.wording import reading, summary_lines

    say(subject.design.study.title, "bold")
    with reading(subject.design.study):
        say("\n".join(summary_lines(subject.design.summary)))
        _print_sheets(details)
    _print_footing(subject)


def _print_footing(subject: "Subject") -> None:
    if subject.design.estimates:
        say("\n~ marks a figure that is an estimate or rests on one.")
    for waiver in subject.design.waivers:
        say(waiver, "yellow")


def _print_sheets(details: "Details") -> None:
    from studies.wording import cell, plain

    for sheet in details.sheets:
        right = [at for at, content in enumerate(sheet.rows[0]) if not isinstance(content, str)]
        rows = ([cell(content) for content in row] for row in sheet.rows)
        print_table([plain(column) for column in sheet.columns], rows, plain(sheet.title), right)
        if sheet.note:
            say(plain(sheet.note))


def _print_tornado(tornado: "Tornado") -> None:
    """A bar of - for the figure at its low, and of + at its high, on either side of the design's own value."""
    from dataclasses import replace

    from objectives.contract.details import Details
    from objectives.units import show

    for name, sheet in zip(tornado.bars, tornado.details().sheets, strict=True):
        nominal = tornado.design.outputs[name]
        moves = [{"-": bar.at_low - nominal, "+": bar.at_high - nominal} for bar in tornado.longest(name)]
        per_sign = max(abs(move) for pair in moves for move in pair.values()) / _BAR_WIDTH
        rows = []
        for row, pair in zip(sheet.rows, moves, strict=True):
            left, right = (
                max((sign * round(side * move / per_sign) for sign, move in pair.items()), key=len) for side in (-1, 1)
            )
            rows.append([*row, f"{left:>{_BAR_WIDTH}}|{right}"])
        header = f"{show(nominal, tornado.design.study.unit(name)):^{2 * _BAR_WIDTH + 1}}"
        _print_sheets(Details(sheets=[replace(sheet, columns=[*sheet.columns, header], rows=rows)]))


COMMANDS = (explain, sweep, uncertainty, fit)
