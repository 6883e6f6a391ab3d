"""The Pareto plot and parallel coordinates. Both show, and set, the filters in the address."""

from typing import Any

from dash import html
from markupsafe import Markup

from dashboard.address import Address
from dashboard.components import Fragment
from dashboard.figures.front import SCALES, Axes, add_mark, marker_trace, pareto_figure
from dashboard.figures.parallel import parallel_coordinates
from dashboard.pages.table import bound_text
from dashboard.selection import shown_cloud, shown_subject
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from objectives.units import labelled
from studies.analysis.overlay import Overlay
from studies.runs.plot_data import Cloud, Filter
from studies.wording import choice_name, label, lower


def layout(workspace: Workspace, address: Address) -> list[Any]:
    left = [
        html.Section([Fragment(part="pareto", id="pareto"), Fragment(part="filters")], className="panel"),
        Fragment(part="parallel", id="parallel", className="panel"),
        Fragment(part="choosing"),
        Fragment(part="table", id="table", className="panel"),
    ]
    card = Fragment(part="card", className="panel sticky")
    # The overview follows the search and not the filters, and the binding limit may take a second.
    return [
        Fragment(part="overview", className="still"),
        Fragment(part="binding" if len(workspace.run(address["folder"]).front) else "remedies", className="still slow"),
        html.Div([html.Div(left, className="stack"), card], className="explore"),
    ]


def _overlay(workspace: Workspace, address: Address, cloud: Cloud, axes: Axes) -> tuple[Overlay | None, str]:
    """The other run if it can be drawn, and what there is to say about it."""
    if address["overlay"] in ("", "none"):
        return None, ""
    try:
        overlay = Overlay(cloud, workspace.run(address["overlay"]), address.filters)
    except InputError as error:
        return None, f"No run is overlaid, since {error.cause}."
    if missing := [name for name in axes.spatial.values() if not overlay.has(name)]:
        return None, f"The run {overlay.name} has no comparable {lower(missing[0])}, so it is not shown."
    return overlay, " ".join(overlay.remarks())


def pareto(workspace: Workspace, address: Address) -> Markup:
    cloud, chosen = shown_cloud(workspace, address), shown_subject(workspace, address)
    axes = Axes.of(cloud, address)
    figure = pareto_figure(cloud, axes, cloud.passing(address.filters), _overlay(workspace, address, cloud, axes)[0])
    add_mark(figure, marker_trace(cloud, axes, chosen.design, "Selected"))
    others = str(int(len(cloud) > len(cloud.run.front)))
    # What `assets/explore.js` needs to brush. The stamp gives the columns a new address whenever a search stores more.
    view = {
        "columns": address.link("", folder=address["folder"], others=others, at=workspace.stamp(cloud.run.folder)),
        "size": len(cloud),
        "names": cloud.names,
        "words": {path: cloud.words(path) for path, variable in cloud.variables.items() if variable.options},
        "axes": {key: _scale(cloud, name) for key, name in axes.spatial.items()},
    }
    runs = {workspace.name(folder): folder.name for folder in workspace.runs() if folder != cloud.run.folder}
    return render("explore.pareto", cloud, axes, figure, view, SCALES, others, runs, address["overlay"])


def _scale(cloud: Cloud, name: str) -> dict[str, Any]:
    """A position p on the plot's axis stands for low + p·span."""
    unit = cloud.column(name).unit
    low, high = (unit.from_display(0.0), unit.from_display(1.0)) if unit else (0, 1)
    return {"name": name, "low": low, "span": high - low}


def column(workspace: Workspace, address: Address) -> bytes:
    """One value for every design, so that the browser can count those that pass."""
    cloud = shown_cloud(workspace, address)
    return cloud.numbers(address["name"]).tobytes() if address["name"] in cloud.names else b""


def filters(workspace: Workspace, address: Address) -> Markup:
    cloud = shown_cloud(workspace, address)
    chips = {name: _chip(cloud, name, wanted) for name, wanted in cloud.applicable(address.filters).items()}
    axes, count = Axes.of(cloud, address), int(cloud.passing(address.filters).sum())
    return render("explore.filters", cloud, axes, chips, count, _overlay(workspace, address, cloud, axes)[1])


def _chip(cloud: Cloud, name: str, wanted: Filter) -> str:
    unit = cloud.column(name).unit
    if isinstance(wanted, frozenset) or unit is None:
        field = cloud.study.model.field(name)
        return f"{label(name)}: {', '.join(sorted(choice_name(field, word) for word in wanted))}"
    ends = {"from": bound_text(cloud, name, wanted[0], False), "up to": bound_text(cloud, name, wanted[1], True)}
    return " ".join([label(name), *(f"{word} {labelled(text, unit)}" for word, text in ends.items() if text)])


def parallel(workspace: Workspace, address: Address) -> Markup:
    cloud, chosen = shown_cloud(workspace, address), shown_subject(workspace, address)
    position = chosen.position if chosen.cloud is cloud else None
    drawn = parallel_coordinates(cloud, cloud.passing(address.filters), position)
    return render("explore.parallel", cloud.goals[0], position is not None, **drawn)
