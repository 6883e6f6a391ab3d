"""`dashboard`, `report`, `build-sheet` and `compare`: pictures and paper."""

from pathlib import Path
from typing import Annotated

import typer

from explorer.commands.options import Units, UnitsOption, use_units
from explorer.commands.terminal import say, warn

Source = Annotated[Path, typer.Argument(metavar="DIR-OR-FILE", help="A run folder, or a study of one design.")]
Page = Annotated[Path, typer.Option(metavar="FILE.html", help="The file to write.")]
Number = Annotated[int | None, typer.Option(help="The design's number on the front. Default: the knee.")]


def dashboard(
    context: typer.Context,
    folders: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[DIR]...", help="Runs, folders of runs, or Optuna's SQLite or journal files."),
    ] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="Default: 8050, or a free one.")] = None,
    browser: Annotated[bool, typer.Option("--browser/--no-browser", help="Open the browser.")] = True,
    units: Annotated[
        Units | None, typer.Option(case_sensitive=False, help="Default: those that each study is written in.")
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on. Any but loopback needs --token.")] = "127.0.0.1",
    token: Annotated[
        str | None, typer.Option(envvar="FURNACE_TOKEN", help="An access token that every visitor must have.")
    ] = None,
) -> None:
    """Set up, search, explore and choose in the browser."""
    from dashboard.server import open_server, serve

    serve(open_server(folders or [], port, browser, use_units(context, units) if units else None, host, token))


def report(
    context: typer.Context,
    source: Source,
    to: Annotated[Path, typer.Option(metavar="FILE", help="The file to write: .html, or .docx for Word.")],
    design: Number = None,
    verify: Annotated[bool, typer.Option("--verify", help="Add the check of `furnace verify`.")] = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Write the full calculation of a design, as one self-contained file."""
    from dashboard.report import write_report

    write_report(source, to, design, use_units(context, units), verify)
    say(f"Wrote {to}.")


def build_sheet(
    context: typer.Context,
    source: Source,
    to: Annotated[
        Path,
        typer.Option(metavar="FILE", help="The file to write: .html, .xlsx (the order list) or .dxf (the drawings)."),
    ],
    design: Number = None,
    units: UnitsOption = Units.SI,
) -> None:
    """Write what to order and how to make it: to print, for a spreadsheet or for CAD."""
    from dashboard.report import write_build_sheet

    write_build_sheet(source, to, design, use_units(context, units))
    say(f"Wrote {to}.")


def compare(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="FILE-OR-DIR", help="A run folder, or a study of one design.")],
    to: Page,
    designs: Annotated[
        list[int] | None,
        typer.Option("--design", help="A design's number. May be repeated. Default: the pins, else knee and ends."),
    ] = None,
    present: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The furnace that you have, as a study of one design.")
    ] = None,
    same_conditions: Annotated[
        bool, typer.Option("--same-conditions", help="Compute all for the size, hours and prices of the first.")
    ] = False,
    emission_factor: Annotated[str | None, typer.Option(help='CO2 for each kWh, such as "380 g/kWh".')] = None,
    fixed_cost: Annotated[str | None, typer.Option(help="Tear-out, transport and lost production.")] = None,
    installation_cost_per_m2: Annotated[
        str | None, typer.Option(help="Labour for each square metre of each layer that is bought.")
    ] = None,
    appendix: Annotated[bool, typer.Option("--appendix", help="Add each design's calculation.")] = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Write a comparison to hand over: a recommendation, with outlay, saving, payback and CO2."""
    from dashboard.report import write_comparison
    from studies.analysis import run_comparison
    from studies.runs.run import open_run
    from studies.study_file import load_study
    from studies.study_file.site import read_emission_factor
    from studies.wording import plain, reading

    use_units(context, units)
    warnings: list[str] = []
    factor = None if emission_factor is None else read_emission_factor(emission_factor, "--emission-factor", warnings)
    old = load_study(present) if present else None
    if folder.suffix == ".toml":
        found = run_comparison.compare_one(load_study(folder), designs or (), old, factor)
    else:
        found = run_comparison.compare(open_run(folder), designs or (), old, factor)
    costs = {"--fixed-cost": fixed_cost, "--installation-cost-per-m2": installation_cost_per_m2}
    found = run_comparison.with_project_costs(found, costs)
    found = found.with_duty_of(0) if same_conditions else found
    say(write_comparison(found, to, appendix))
    say(f"Wrote {to}.")
    with reading(found.designs[-1].study):
        warnings += map(plain, found.cautions)
    warn(warnings + (["Add --same-conditions to compute all for the duty of the first."] if found.unlike else []))


COMMANDS = (dashboard, report, build_sheet, compare)
