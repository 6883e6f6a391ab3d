"""`evaluate`: one fixed design."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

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
from explorer.commands.printing import print_in_brief, print_in_full, print_sheet
from explorer.commands.terminal import print_json, say, tell, warn
from objectives.errors import InputError

if TYPE_CHECKING:
    from objectives.units import System

_ERRORS_SHOWN, _LINES_AROUND_A_TABLE = 20, 6

DesignOption = Annotated[
    int | None, typer.Option("--design", help="Of a run folder: a design's number on the front. Default: the knee.")
]
SourceArgument = Annotated[str, typer.Argument(metavar="FILE-OR-DIR", help="A study file, or a run folder.")]


def evaluate(
    context: typer.Context,
    source: SourceArgument,
    settings: SetOption = None,
    design: DesignOption = None,
    table: Annotated[
        Path | None,
        typer.Option(metavar="ROWS", help="A .csv or .xlsx file: one design a row, input paths in the header."),
    ] = None,
    to: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With --table: the .csv, .xlsx or .parquet file to write.")
    ] = None,
    trace: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .csv, .xlsx or .parquet file for the firing over time.")
    ] = None,
    log: LogOption = None,
    column: ColumnOption = None,
    rows: RowsOption = None,
    everything: Annotated[bool, typer.Option("--all", help="Every output, table and limit, with its key.")] = False,
    json: JsonOption = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Compute one fixed design, from a study file or a run's front; or a table of designs."""
    from studies.runs.pick_design import one_design

    system = use_units(context, units)
    if table and (trace or log):
        raise InputError("--table", "it cannot go with --trace or --log", "Keep one of them.")
    if table:
        return _evaluate_table(source, table, to, changes_of(settings), json, system)
    if to:
        raise InputError("--to", "it goes with --table", "For one design, use --json or `furnace report`.")
    found, comparison = one_design(Path(source), design, changes_of(settings)), None
    if trace or log or column or rows:
        from studies.analysis import logs

        if logged := logs.log_source(log, column, rows):
            comparison = logs.compare(found, logged)
        if trace:
            logs.write_trace(found, trace, system)
            tell(f"Wrote the trace to {trace}.")
    if json:
        from studies.output.to_json import design_json

        form = design_json(found, system)
        print_json(logs.with_log_json(form, comparison, system) if comparison else form)
    else:
        if everything:
            print_in_full(found)
        else:
            print_in_brief(found, spare=len(comparison.sheet().rows) + _LINES_AROUND_A_TABLE if comparison else 0)
        if comparison:
            print_sheet(comparison.sheet())
        if not everything:
            return warn(comparison.warnings if comparison else ())
    return warn([*found.warnings, *(comparison.warnings if comparison else ())])


def _evaluate_table(
    source: str, rows: Path, to: Path | None, changes: dict[str, Any], json: bool, system: "System"
) -> None:
    from studies.designs.from_table import evaluate_table
    from studies.output.table_writer import TABLE_SUFFIXES, check_suffix, write_table
    from studies.output.to_json import table_json

    if not (to or json):
        raise InputError("--table", "its results need a place", "Add --to results.xlsx, or --json.")
    if to:
        check_suffix(to, TABLE_SUFFIXES)
        if to.resolve() == rows.resolve():
            raise InputError("--to", "it would overwrite the table", "Give another file name.", str(to))
    found = evaluate_table(source, rows, changes)
    warn(found.warnings)
    if to:
        write_table(found.columns, to, system)
        count = len(found.columns[0].values)
        (tell if json else say)(f"Wrote {count:,} rows to {to}; {count - len(found.errors):,} were computed.")
    if json:
        print_json(table_json(found, system))
    for error in found.errors[:_ERRORS_SHOWN]:
        tell(f"Error: {error}")
    if len(found.errors) > _ERRORS_SHOWN:
        tell(f"{len(found.errors) - _ERRORS_SHOWN:,} more rows are bad; the column `error` has them all.")
    if found.errors:
        raise typer.Exit(2)


COMMANDS = (evaluate,)
