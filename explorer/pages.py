"""The dashboard, and the files that are printed or handed over."""

from collections.abc import Sequence
from pathlib import Path

from explorer._packages import check_not_hidden
from explorer.api import Run, RunSource, StudySource, checked_units, inner_run, inner_study
from objectives.units import System, display_system
from studies.files import atomic


def report(source: RunSource, to: str | Path, *, design: int | None = None, units: System = "si") -> None:
    """Write the full calculation of a design as one HTML file, which needs no network.

    Parameters
    ----------
    source : str, Path or Run
        A run, a run folder, or a study file that has no variables.
    to : str or Path
        The .html file to write.
    design : int, optional
        For a run, the design's number on the front. The default is the knee.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Examples
    --------
    >>> explorer.report(explorer.run("kiln-wall"), "wall.html", design=1)
    >>> Path("wall.html").exists()
    True
    """
    check_not_hidden("dashboard")
    from dashboard.report import write_report

    with atomic.guarded():
        path = inner_run(source).folder if isinstance(source, Run) else Path(source)
        write_report(path, Path(to), design, checked_units(units))


def build_sheet(source: RunSource, to: str | Path, *, design: int | None = None, units: System = "si") -> None:
    """Write what to order and how to make it, as one HTML file to be printed.

    Parameters
    ----------
    source : str, Path or Run
        A run, a run folder, or a study file that has no variables.
    to : str or Path
        The .html file to write.
    design : int, optional
        For a run, the design's number on the front. The default is the knee.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Examples
    --------
    >>> explorer.build_sheet(explorer.run("kiln-wall"), "sheet.html")
    >>> "What to order" in Path("sheet.html").read_text(encoding="utf-8")
    True
    """
    check_not_hidden("dashboard")
    from dashboard.report import write_build_sheet

    with atomic.guarded():
        path = inner_run(source).folder if isinstance(source, Run) else Path(source)
        write_build_sheet(path, Path(to), design, checked_units(units))


def compare(
    run: RunSource,
    to: str | Path,
    *,
    designs: Sequence[int] = (),
    present: StudySource | None = None,
    same_conditions: bool = False,
    emission_factor: str | None = None,
    appendix: bool = False,
    units: System = "si",
) -> str:
    """Write a comparison to hand over: a recommendation, with outlay, saving, payback and CO₂.

    Parameters
    ----------
    run : str, Path or Run
        A run, or its folder.
    to : str or Path
        The .html file to write.
    designs : sequence of int, optional
        Up to four numbers of designs on the front. The default is the run's pins, or else its knee and ends.
    present : str, Path or Study, optional
        The furnace that you have, as a study with no variables. It comes first, and counts as paid for.
    same_conditions : bool
        True computes all designs for the size, temperatures, hours and prices of the first. While these differ, no
        payback is given.
    emission_factor : str, optional
        The CO₂ for each kWh, such as "380 g/kWh". The default is the study's, or else an estimate.
    appendix : bool
        True adds each design's calculation.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    str
        The recommendation, in one sentence.

    Examples
    --------
    >>> explorer.compare(explorer.run("kiln-wall"), "walls.html", designs=[1, 2], emission_factor="200 g/kWh")
    'Choose ...'
    """
    check_not_hidden("dashboard")
    from dashboard.report import write_comparison
    from studies.analysis import run_comparison
    from studies.study_file.site import read_emission_factor

    with display_system(checked_units(units)), atomic.guarded():
        factor = None if emission_factor is None else read_emission_factor(emission_factor, "emission_factor", [])
        found = run_comparison.compare(inner_run(run), designs, inner_study(present) if present else None, factor)
        return write_comparison(found.with_duty_of(0) if same_conditions else found, Path(to), appendix)


def dashboard(*runs: RunSource, port: int | None = None, browser: bool = True, units: System | None = None) -> None:
    """Serve the dashboard on 127.0.0.1 until Ctrl-C is pressed.

    Parameters
    ----------
    *runs : str, Path or Run
        Runs to show, beside those in the folder `runs`.
    port : int, optional
        The port to listen on. By default a free one is taken.
    browser : bool
        False does not open a browser window.
    units : {"si", "us"}, optional
        The units of all figures. The default is those that each study is written in.

    Examples
    --------
    >>> explorer.dashboard(explorer.run("kiln-wall"), browser=False)
    The dashboard is at http://127.0.0.1:...
    """
    check_not_hidden("dashboard")
    from dashboard.server import serve

    serve([inner_run(each).folder for each in runs], port, browser, checked_units(units) if units else None)
