"""A run's page: its progress, and the tabs below that."""

from collections.abc import Mapping
from typing import Any

from dash import html
from markupsafe import Markup

from dashboard.address import Address
from dashboard.analysis import tab as analysis
from dashboard.components import Fragment
from dashboard.naming import outcome
from dashboard.pages import design, explore
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from studies.runs.background import failure
from studies.runs.notes import read_notes
from studies.runs.run import Run

_TABS = {"explore": "Explore", "design": "Design", "sheet": "Build sheet", "compare": "Compare", "analyse": "Analyse"}


def _phase(run: Run) -> str:
    """The page is laid out anew when this changes."""
    return "front" if len(run.front) else "infeasible" if len(run.state.closest) else "empty"


def _tab(address: Address) -> str:
    return address["tab"] if address["tab"] in _TABS else "explore"


def page(workspace: Workspace, address: Address) -> list[Any]:
    run, tab = workspace.run(address["folder"]), _tab(address)
    if _phase(run) == "empty":
        body: Any = None
    elif tab == "design":
        body = design.layout()
    elif tab == "sheet":
        body = Fragment(part="build-sheet")
    elif tab == "compare":
        body = Fragment(part="compare")
    elif tab == "analyse":
        body = analysis.layout(workspace, address)
    else:
        body = explore.layout(workspace, address)
    return [Fragment(status(workspace, address), part="status"), html.Div(body, className="view")]


def status(workspace: Workspace, address: Address) -> Markup:
    # Asked in this order, a search that has just ended is never shown as ended with its last state but one.
    active = workspace.searches.is_active(folder := workspace.folder(address["folder"]))
    stamp, run = workspace.stamp(folder), workspace.run(address["folder"])
    try:
        pins = len(read_notes(folder).pins)
    except InputError:
        pins = 0
    return render(
        "run.status",
        run=run,
        address=address,
        live={"stamp": stamp, "phase": _phase(run), "active": active},
        outcome=outcome(run, active),
        failure="" if active or run.state.stopped else failure(folder),
        tabs=_TABS | ({"compare": f"Compare ({pins})"} if pins else {}),
        tab=_tab(address),
    )


def stop(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    workspace.searches.stop(workspace.folder(address["folder"]))
    return {"say": "Stopping. All that was found is kept."}


def resume(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    workspace.searches.resume(workspace.folder(address["folder"]), workspace.runs())
    return {}
