"""The dashboard, and the files that are printed or handed over."""

import sys
import threading
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from explorer._packages import check_not_hidden
from explorer.arguments import RunSource, StudySource, checked_units, inner_run, inner_study
from explorer.results import Design, Run, Study
from explorer.verification import Verification
from objectives.errors import InputError
from objectives.units import System, display_system
from studies.designs import design as _design
from studies.files import atomic

if TYPE_CHECKING:
    import optuna

    from dashboard.server import Server


def report(
    source: StudySource, to: str | Path, *, design: int | None = None, verify: bool = False, units: System = "si"
) -> None:
    """Write the full calculation of a design as one HTML file, which needs no network, or as a Word document.

    Parameters
    ----------
    source : str, Path, Run, Study or Design
        A run or its folder, a design, or a study that has no variables.
    to : str or Path
        The file to write: .html, or .docx for Word.
    design : int, optional
        For a run, the design's number on the front. The default is the knee.
    verify : bool
        True adds the design's verification by a fine method. The report of a `Verification` always has it.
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

    with atomic.protect_inputs():
        verified = verify or isinstance(source, Verification)
        write_report(_subject(source, design), Path(to), design, checked_units(units), verified)


def build_sheet(source: StudySource, to: str | Path, *, design: int | None = None, units: System = "si") -> None:
    """Write what to order and how to make it, to be printed, for a spreadsheet or for a CAD program.

    Parameters
    ----------
    source : str, Path, Run, Study or Design
        A run or its folder, a design, or a study that has no variables.
    to : str or Path
        The file to write: .html to print, .xlsx for the order list, or .dxf for the drawings.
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

    with atomic.protect_inputs():
        write_build_sheet(_subject(source, design), Path(to), design, checked_units(units))


def compare(
    run: StudySource,
    to: str | Path,
    *,
    designs: Sequence[int] = (),
    present: StudySource | None = None,
    same_conditions: bool = False,
    emission_factor: str | None = None,
    fixed_cost: float | str | None = None,
    installation_cost_per_m2: float | str | None = None,
    appendix: bool = False,
    units: System = "si",
) -> str:
    """Write a comparison to hand over: a recommendation, with outlay, saving, payback and CO₂.

    Parameters
    ----------
    run : str, Path, Run, Study or Design
        A run or its folder. With `present`, it may also be one design, or a .toml study with no variables.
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
    fixed_cost : float or str, optional
        The cost of tear-out, transport and lost production for a new lining. The default is the study's.
    installation_cost_per_m2 : float or str, optional
        The labour for each square metre of each layer that is bought. The default is the study's.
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

    with display_system(checked_units(units)), atomic.protect_inputs():
        factor = None if emission_factor is None else read_emission_factor(emission_factor, "emission_factor", [])
        old = inner_study(present) if present else None
        if isinstance(run, Study | Design) or (isinstance(run, str | Path) and Path(run).suffix == ".toml"):
            found = run_comparison.compare_one(inner_study(run), designs, old, factor)
        else:
            found = run_comparison.compare(inner_run(run), designs, old, factor)
        costs = {"fixed_cost": fixed_cost, "installation_cost_per_m2": installation_cost_per_m2}
        found = run_comparison.with_project_costs(found, costs)
        return write_comparison(found.with_duty_of(0) if same_conditions else found, Path(to), appendix)


class Dashboard:
    """A dashboard that is served in the background. `dashboard` makes one, and it ends with the Python process.

    Attributes
    ----------
    url : str
        Its address.
    """

    def __init__(self, server: "Server") -> None:
        self._server, self._thread = server, threading.Thread(target=server.run, daemon=True)
        self.url: str = server.url
        self._thread.start()

    def stop(self) -> None:
        """End it, and free its port."""
        if self._thread.is_alive():
            self._server.stop()
            self._thread.join()

    def _repr_html_(self) -> str:
        return f'The dashboard is at <a href="{escape(self.url)}" target="_blank">{escape(self.url)}</a>'

    def __repr__(self) -> str:
        return f"<Dashboard at {self.url}>"


def dashboard(
    *runs: "RunSource | optuna.Study",
    port: int | None = None,
    browser: bool = True,
    units: System | None = None,
    block: bool | None = None,
) -> Dashboard | None:
    """Serve the dashboard on 127.0.0.1.

    Parameters
    ----------
    *runs : str, Path, Run or optuna.Study
        Runs to show, beside those in the folder `runs`. An Optuna study of an `Objective` is saved there first.
    port : int, optional
        The port to listen on. By default a free one is taken.
    browser : bool
        False does not open a browser window.
    units : {"si", "us"}, optional
        The units of all figures. The default is those that each study is written in.
    block : bool, optional
        True serves until Ctrl-C is pressed, and False serves in the background. The default is False in a notebook
        and True elsewhere.

    Returns
    -------
    Dashboard or None
        The dashboard, if it is served in the background.

    Examples
    --------
    >>> served = explorer.dashboard(explorer.run("kiln-wall"), browser=False, block=False)
    >>> served.url
    'http://127.0.0.1:...'
    >>> served.stop()
    """
    check_not_hidden("dashboard")
    from dashboard.server import open_server, serve

    server = open_server([_folder(each) for each in runs], port, browser, checked_units(units) if units else None)
    if block is False or (block is None and "ipykernel" in sys.modules):
        return Dashboard(server)
    serve(server)
    return None


def _folder(run: "RunSource | optuna.Study") -> Path:
    if isinstance(run, str | Path):
        return Path(run)
    if isinstance(run, Run) or not hasattr(run, "study_name"):
        return inner_run(run).folder  # type: ignore[arg-type]
    from studies.runs.saved_trials import stored_as_run

    return stored_as_run(run).folder


def _subject(source: StudySource, number: int | None) -> Path | _design.Design:
    if isinstance(source, str | Path):
        return Path(source)
    if isinstance(source, Run):
        return inner_run(source).folder
    if number is not None:
        raise InputError("design", "a number goes with a run", "Leave it out.")
    return source._design if isinstance(source, Design) else _design.Design(inner_study(source))
