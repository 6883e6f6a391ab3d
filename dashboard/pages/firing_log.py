"""A design against the uploaded log of a real firing, and the fit to that log."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from dashboard.address import Address
from dashboard.analysis.views import remarks, view, worded
from dashboard.selection import Subject, subject
from dashboard.sheets import details_html, render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from studies.analysis import logs
from studies.analysis.calibration.fit import Fit, fit
from studies.files.logs.reader import LogSource
from studies.problem.study import Study


def upload(workspace: Workspace, address: Address, name: str, content: bytes) -> dict[str, Any]:
    return {"replace": {"log": workspace.keep_log(name, content), "fit": None, "columns": None, "rows": None}}


def panel(workspace: Workspace, address: Address, chosen: Subject) -> Markup:
    """Empty for a design that does not follow a schedule."""
    if not logs.takes_a_log(chosen.design):
        return Markup()
    results, fault = Markup(), None
    try:
        if "log" in address and address["fit"] == "1":
            results = view(_fitted(workspace, address, chosen))
        elif "log" in address:
            found = logs.compare(chosen.design, _source(workspace, address))
            results = remarks(found.warnings) + details_html(worded(found.details()))
    except InputError as error:
        fault = error
    return render("design.firing_log", address, results, fault)


def calibrated_study(workspace: Workspace, address: Address) -> tuple[str, bytes]:
    chosen = subject(workspace, address)
    return f"{chosen.base.study.name}-calibrated.toml", _fitted(workspace, address, chosen).text.encode()


def _source(workspace: Workspace, address: Address) -> LogSource:
    columns = tuple(each.strip() for each in address["columns"].split(";") if each.strip())
    return replace(workspace.log(address["log"]), columns=columns or None, rows=address["rows"] or None)


def _fitted(workspace: Workspace, address: Address, chosen: Subject) -> Fit:
    source = _source(workspace, address)
    return _fit(workspace.study(chosen.base.study.name, chosen.standalone.as_study_text()), source)


@lru_cache(maxsize=4)
def _fit(study: Study, source: LogSource) -> Fit:
    """The page and the download share one fit. The workspace keeps a separate study for each system of units."""
    return fit(study, [], log=source)
