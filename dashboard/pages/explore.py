"""The Pareto plot, parallel coordinates and the table. All three show, and set, the filters in the address."""

from contextlib import suppress
from typing import Any

import dash_ag_grid as dag
import dash_mantine_components as dmc
import numpy as np
from dash import Dash, Input, Output, dcc, html
from dash.exceptions import PreventUpdate
from markupsafe import Markup

from dashboard.address import Address
from dashboard.components import Fragment, in_browser, view_control
from dashboard.figures.front import (
    SCALES,
    Axes,
    add_mark,
    marker_trace,
    names_of,
    parallel_figure,
    pareto_figure,
    title,
)
from dashboard.figures.style import numbers
from dashboard.naming import roles
from dashboard.selection import overlaid, shown_cloud, subject
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.arrays import Bools
from objectives.errors import InputError
from studies.runs.plot_data import Cloud
from studies.wording import counted, label, meaning

MOST_ROWS = 500
_MOST_AXES, _MOST_OUTPUTS = 9, 8
_NUMBER_FILTERS = ["lessThanOrEqual", "greaterThanOrEqual", "inRange"]
_TOOLS = [["select2d", "zoom2d", "pan2d", "autoScale2d", "toImage"]]


def layout(workspace: Workspace, address: Address) -> list[Any]:
    cloud = shown_cloud(workspace, address)
    rows, count = _table(cloud, address)
    plot = [_controls(workspace, address, cloud), Fragment(part="pareto", id="pareto"), Fragment(part="filters")]
    left = [
        html.Section(plot, className="panel"),
        Fragment(part="choosing"),
        Fragment(part="parallel", id="parallel", className="panel lazy"),
        html.Section([_table_heading(count), _grid(cloud, address, rows)], className="panel"),
    ]
    card = Fragment(part="card", className="panel sticky")
    # The overview follows the search and not the filters, and the binding limit may take a second.
    return [
        dcc.Store(id="table-address"),
        Fragment(part="overview", className="still"),
        Fragment(part="binding" if len(cloud.run.front) else "remedies", className="still slow"),
        html.Div([html.Div(left, className="stack"), card], className="explore"),
    ]


def _controls(workspace: Workspace, address: Address, cloud: Cloud) -> Any:
    axes = Axes.of(cloud, address)
    kinds = {
        name: "Goals" if name in cloud.goals else "Variables" if name in cloud.variables else "Outputs"
        for name in cloud.names
    }
    groups = [
        {"group": kind, "items": [{"value": name, "label": label(name)} for name in kinds if kinds[name] == kind]}
        for kind in dict.fromkeys(kinds.values())
    ]
    others = [
        {"value": workspace.name(folder), "label": folder.name}
        for folder in workspace.runs()
        if folder != cloud.run.folder
    ]

    def select(key: str, text: str, value: str, data: list[Any], optional: bool = True) -> Any:
        none = [{"value": "none", "label": "None"}] if optional else []
        wide = {"width": 280, "position": "bottom-start"}
        options = {"searchable": True, "allowDeselect": False, "comboboxProps": wide, "maxDropdownHeight": 360}
        return view_control(dmc.Select, key, value or "none", label=text, data=none + data, **options)

    scales = [{"value": key, "label": name} for key, name in SCALES.items()]
    shown = [{"value": "0", "label": "The front"}, {"value": "1", "label": "All designs"}]
    return html.Div(
        [
            select("x", "Across", axes.x, groups, optional=False),
            select("y", "Up", axes.y, groups, optional=False),
            select("z", "Depth (3D)", axes.z, groups),
            select("color", "Colour", axes.color, groups),
            select("scale", "Scale", axes.scale, scales, optional=False),
            select("others", "Show", str(int(len(cloud) > len(cloud.run.front))), shown, optional=False),
            select("overlay", "Overlay a run", address["overlay"], others),
        ],
        className="controls",
    )


def _table_heading(count: str) -> Any:
    downloads = [
        html.Button(f"Download {kind.upper()}", **{"data-download": f"selection.{kind}"})  # type: ignore[arg-type]
        for kind in ("csv", "xlsx")
    ]
    heading = html.H3(["Designs ", html.Span(count, id="row-count", className="about")])
    return html.Div([heading, html.Div(downloads, className="buttons")], className="heading")


def _table_names(cloud: Cloud) -> list[str]:
    outputs = [name for name in cloud.study.key_names if name in cloud.names][:_MOST_OUTPUTS]
    return list(dict.fromkeys([*cloud.goals, *cloud.variables, *outputs]))


def _grid(cloud: Cloud, address: Address, rows: list[dict[str, Any]]) -> Any:
    columns: list[dict[str, Any]] = [
        {"field": "#", "headerName": "Design", "pinned": "left", "minWidth": 84, "maxWidth": 84, "filter": False},
    ]
    for name in _table_names(cloud):
        column = {"field": name, "headerName": title(cloud, name), "headerTooltip": meaning(cloud.study.model, name)}
        if address["sort"].removeprefix("-") == name:
            column["initialSort"] = "desc" if address["sort"].startswith("-") else "asc"
        if cloud.column(name).unit:
            only = {"filterOptions": _NUMBER_FILTERS, "maxNumConditions": 1, "inRangeInclusive": True}
            figure = {"function": f"furnaceFigure(params.value, {3 if name in cloud.estimates else 0})"}
            columns.append(
                column
                | {
                    "type": "rightAligned",
                    "filter": "agNumberColumnFilter",
                    "filterParams": only,
                    "valueFormatter": figure,
                }
            )
        else:
            only = {"filterOptions": ["contains"], "maxNumConditions": 1}
            width = max(140, 40 + 7 * max(map(len, names_of(cloud, name).values()), default=0))
            columns.append(column | {"filter": "agTextColumnFilter", "filterParams": only, "minWidth": width})
    remark = {"field": "role", "headerName": "Remark", "filter": False, "sortable": False, "minWidth": 170}
    columns.insert(1 + len(cloud.goals), remark)
    return dag.AgGrid(
        id="table",
        columnDefs=columns,
        rowData=rows,
        getRowId="params.data.id",
        defaultColDef={
            "flex": 1,
            "minWidth": 140,
            "wrapHeaderText": True,
            "autoHeaderHeight": True,
            "cellDataType": False,
        },
        dashGridOptions={
            "suppressFieldDotNotation": True,
            "rowHeight": 30,
            "animateRows": False,
            "suppressMultiSort": True,
            "rowSelection": {"mode": "singleRow", "checkboxes": False, "enableClickSelection": "enableSelection"},
            "localeText": {"noRowsToShow": "No design passes the filters. Clear one under the Pareto plot."},
        },
        style={"height": 400},
    )


def _rows(cloud: Cloud, kept: Bools, sort: str) -> list[dict[str, Any]]:
    designs, names = np.flatnonzero(kept), _table_names(cloud)
    if (key := sort.removeprefix("-")) in names:
        column = cloud.column(key)
        ranks = column.values[designs] if column.unit else np.unique(column.values[designs], return_inverse=True)[1]
        designs = designs[np.argsort(-ranks if sort.startswith("-") else ranks, kind="stable")]
    designs = designs[:MOST_ROWS]
    cells = {
        column.name: numbers(column.values, column.unit)
        if column.unit
        else list(map(names_of(cloud, column.name).get, column.values.tolist()))
        for column in cloud.excerpt(names, designs)
    }
    cells["#"] = (designs + 1).tolist()
    cells["id"] = list(map(str, cells["#"]))
    cells["role"] = [_role(cloud, design) for design in designs.tolist()]
    return [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]


def _role(cloud: Cloud, design: int) -> str:
    if design < len(cloud.run.front):
        return roles(cloud, design)
    return "infeasible" if cloud.scores.violation[design] else "dominated"


def _table(cloud: Cloud, address: Address) -> tuple[list[dict[str, Any]], str]:
    kept = cloud.passing(address.filters)
    count = counted(int(kept.sum()), "design")
    if kept.sum() > MOST_ROWS:
        count = f"The first {MOST_ROWS} of {count}; sorting, filters and downloads take in all."
    return _rows(cloud, kept, address["sort"]), count


def pareto(workspace: Workspace, address: Address) -> Markup:
    cloud = shown_cloud(workspace, address)
    axes = Axes.of(cloud, address)
    figure = pareto_figure(cloud, axes, cloud.passing(address.filters), overlaid(workspace, address))
    with suppress(InputError):  # a refused what-if, which the card explains
        add_mark(figure, marker_trace(cloud, axes, subject(workspace, address).design, "Selected"))
    # A new filter takes away the box that was dragged to make it.
    figure["layout"] |= dict.fromkeys(("selectionrevision", "editrevision"), repr(address.below("filter")))
    figure["config"] = {"displayModeBar": "hover", "displaylogo": False} | (
        {} if axes.z else {"modeBarButtons": _TOOLS}
    )
    scales = {"axes": axes.spatial, "of": {name: _scale(cloud, name) for name in cloud.names}}
    return render("run.pareto", figure, scales)


def parallel(workspace: Workspace, address: Address) -> Markup:
    """A part of its own, so that it is fetched and WebGL starts only once it is scrolled into sight."""
    cloud, filters = shown_cloud(workspace, address), address.filters
    spans = np.ptp(cloud.scores.rows, axis=0) if len(cloud) else np.zeros(len(cloud.variables))
    varied = [path for path, span in zip(cloud.variables, spans, strict=True) if span and path not in cloud.goals]
    shown = varied[: _MOST_AXES - len(cloud.goals)]
    chosen = subject(workspace, address)
    position = chosen.position if chosen.cloud is cloud else None
    figure = parallel_figure(cloud, [*shown, *cloud.goals], cloud.passing(filters), filters, position)
    return render("run.parallel", figure, len(varied) - len(shown), cloud.goals[0])


def _scale(cloud: Cloud, name: str) -> dict[str, Any]:
    """What the browser needs to turn a brush into a filter in SI."""
    if name in cloud.variables and cloud.variables[name].options:
        return {"words": cloud.words(name), "names": list(names_of(cloud, name).values())}
    unit = cloud.study.unit(name)
    return {"factor": unit.from_display(1.0) - unit.from_display(0.0), "offset": unit.from_display(0.0)}


def register(app: Dash, workspace: Workspace) -> None:
    outputs = Output("table", "rowData"), Output("row-count", "children")

    @app.callback(*outputs, Input("table-address", "data"), prevent_initial_call=True)
    def fill_table(query: str) -> tuple[list[dict[str, Any]], str]:
        address = Address.of(query)
        with workspace.reading(address):
            try:
                return _table(shown_cloud(workspace, address), address)
            except InputError as error:
                # The plots ask the same question, and show the answer.
                raise PreventUpdate from error

    gestures = {
        "rowSelected": ("table", "selectedRows"),
        "tableFiltered": ("table", "filterModel"),
        "tableSorted": ("table", "columnState"),
    }
    for name, source in gestures.items():
        in_browser(app, f"(event) => furnaceExplore.{name}(event)", Input(*source))
