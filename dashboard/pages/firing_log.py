"""A design against the uploaded log of a real firing, and the fit to that log."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from dashboard.address import Address
from dashboard.analysis.tab import matched
from dashboard.analysis.views import remarks, worded
from dashboard.naming import design_name
from dashboard.pages.compare import pin_link
from dashboard.selection import Subject, subject
from dashboard.sheets import details_html, render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from studies.analysis import logs
from studies.analysis.calibration.fit import Fit, fit
from studies.designs.design import Design
from studies.files.logs.picking import UNITS, column_names, picked_columns, typed_columns, with_column, without_flags
from studies.files.logs.reader import LogSource
from studies.problem.study import Study
from studies.runs.notes import read_notes
from studies.runs.pins import pinned_design


def upload(workspace: Workspace, address: Address, name: str, content: bytes) -> dict[str, Any]:
    return {"replace": {"log": workspace.keep_log(name, content), "fit": None, "columns": None, "rows": None}}


def panel(workspace: Workspace, address: Address, chosen: Subject) -> Markup:
    """Empty for a design that does not follow a schedule."""
    if not logs.takes_a_log(chosen.design):
        return Markup()
    results, fault, pickers, others = Markup(), "", {}, []
    try:
        if "log" in address:
            pickers = _pickers(workspace.log(address["log"]), address["columns"])
        if "log" in address and address["fit"] == "1":
            found = _fitted(workspace, address, chosen)
            results = remarks(map(without_flags, found.warnings)) + details_html(worded(found.details()))
        elif "log" in address:
            compared = logs.compare(chosen.design, _source(workspace, address))
            results = remarks(map(without_flags, compared.warnings)) + details_html(worded(compared.details()))
            others = list(_other_designs(address, chosen))
    except InputError as error:
        fault = without_flags(str(error))
    return render("analysis.firing_log", address, chosen, others, pickers, results, fault)


def _other_designs(address: Address, chosen: Subject) -> Iterator[tuple[str, Design, str]]:
    """What else may have been fired, each with a link to its fit: the present furnace, and the ends of the front."""
    if chosen.cloud is None:
        return
    run, keys = chosen.cloud.run, {key: address[key] for key in ("log", "columns", "rows")} | {"fit": "1"}
    for pin in read_notes(run.folder).pins:
        if pin.present:
            yield "my present furnace", pinned_design(run, pin), pin_link(address, run, pin, **keys)
    for position in sorted(chosen.cloud.highlights):
        if chosen.changes or position != chosen.position:
            link = address.link("/run", folder=address["folder"], tab="design", design=position + 1, **keys)
            yield design_name(chosen.cloud, position), run.design(position + 1), link


def _pickers(source: LogSource, text: str) -> dict[str, tuple[dict[str, str], str, dict[str, str], str]]:
    """By role: the columns and the picked one, then the units and the picked one. Each is a whole text for Columns."""
    names, picked, pickers = column_names(source.content or b"", str(source.path)), picked_columns(text), {}
    for role, symbols in UNITS.items() if names else ():
        own, symbol = (picked[role].names, picked[role].symbol) if role in picked else ("", "")
        offered = {own: own, "": "found by itself"} | ({"none": "none"} if role in ("power", "duty") else {}) | names
        columns = {with_column(picked, role, key): name for key, name in offered.items()}
        units = {with_column(picked, role, own, each): each or "as in the file" for each in ("", *symbols, symbol)}
        column, unit = with_column(picked, role, own), with_column(picked, role, own, symbol)
        pickers[role] = (columns, column, {} if own in ("", "none") else units, unit)
    return pickers


def calibrated_study(with_ranges: bool, workspace: Workspace, address: Address) -> tuple[str, bytes]:
    """Of the fit on screen: to measurements on the Analyse tab, and else to the log."""
    chosen = subject(workspace, address)
    found = (matched if address["tab"] == "analyse" else _fitted)(workspace, address, chosen)
    if with_ranges and chosen.base.study.variables:
        found = found.with_ranges(chosen.base.study, chosen.changes)
    return f"{chosen.base.study.name}-calibrated{'' if with_ranges else '-design'}.toml", found.text.encode()


def _source(workspace: Workspace, address: Address) -> LogSource:
    columns, rows = tuple(typed_columns(address["columns"])), address["rows"].removeprefix("--rows")
    return replace(workspace.log(address["log"]), columns=columns or None, rows=rows or None)


def _fitted(workspace: Workspace, address: Address, chosen: Subject) -> Fit:
    source = _source(workspace, address)
    return _fit(workspace.study(chosen.base.study.name, chosen.standalone.as_study_text()), source)


@lru_cache(maxsize=4)
def _fit(study: Study, source: LogSource) -> Fit:
    """The page and the download share one fit. The workspace keeps a separate study for each system of units."""
    return fit(study, [], log=source)
