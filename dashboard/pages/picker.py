"""The catalog, to pick entries from: a searchable table, and one entry's figures and curves."""

from typing import Any

import dash_ag_grid as dag
import dash_mantine_components as dmc
import numpy as np
from dash import Dash, Input, Output, State, dcc, html
from dash.exceptions import PreventUpdate

from dashboard.address import Address
from dashboard.components import Fragment, in_browser
from dashboard.form.fields import Row, form_rows
from dashboard.sheets import details_html, entry_sheet, input_text
from dashboard.workspace import Workspace
from objectives.contract import NONE, Catalog, Entry, Number, Property, Reference, Table, get_table
from objectives.contract.catalog_tables import pattern_matches, preferred
from objectives.contract.details import Axis, Details, Plot, Series
from objectives.contract.entry_names import family, search_words, short_name
from objectives.errors import InputError
from objectives.physics.curves import Curve
from studies.designs.what_if import usable_ids
from studies.study_file.entries import read_catalog
from studies.study_file.form_data import outline
from studies.wording import ESTIMATE, label, sentence, with_unit


def layout() -> Any:
    modal = dmc.Modal(id="picker", size="min(1400px, 94vw)", closeButtonProps={"aria-label": "Close"})
    return html.Div([dcc.Store(id="picking"), dcc.Store(id="picker-focus"), modal])


def _opened(workspace: Workspace, picking: dict[str, str]) -> tuple[Row, Reference, Catalog]:
    text = workspace.text(Address.of(picking["query"]))[1]
    model, document = outline(text)
    row = next(
        (each for row in form_rows(model, document["inputs"]) for each in row.walk() if each.path == picking["path"]),
        None,
    )
    if row is None or not isinstance(row.field, Reference):
        raise PreventUpdate
    try:
        workspace.check_catalog_files(text)
        return row, row.field, read_catalog(document, workspace.root, [])
    except InputError:
        return row, row.field, Catalog()


def _contents(row: Row, field: Reference, catalog: Catalog) -> Any:
    table, written = get_table(field.table), [str(choice).lower() for choice in row.choices]
    entries = catalog.entries(field.table) | {NONE.id: NONE}
    ids = list(dict.fromkeys([*(id for id in written if id in entries), *usable_ids(catalog, field)]))
    usable = [entries[id] for id in ids if id != NONE.id]
    matched = {entry.id for pattern in written for entry in preferred(pattern_matches(pattern, usable))}
    chosen = [id for id in ids if id in written or id in matched]
    listed = [name for name in table.listed if any(name in entries[id].values for id in ids)]
    families = list(dict.fromkeys(family(entries[id]) for id in ids))
    by_family = sorted(ids, key=lambda id: families.index(family(entries[id])))
    first = entries[(chosen or by_family or [NONE.id])[0]]
    many = {"mode": "multiRow", "selectAll": "filtered"}
    grid = dag.AgGrid(
        id="picker-table",
        rowData=[_cells(table, entries[id], listed) for id in dict.fromkeys([*chosen, *by_family])],
        columnDefs=[
            {"field": "name", "minWidth": 250, "flex": 3, "wrapText": True, "autoHeight": True},
            *(_column(table, name) for name in listed),
            {"field": "words", "hide": True},
        ],
        defaultColDef={
            "flex": 1,
            "minWidth": 110,
            "wrapHeaderText": True,
            "autoHeaderHeight": True,
            "cellDataType": False,
        },
        getRowId="params.data.id",
        selectedRows={"ids": chosen},
        eventListeners={
            "cellFocused": ["furnacePreview(params)"],
            "selectionChanged": ["furnaceFollowSelection(params)"],
            "modelUpdated": ["furnaceFollowSelection(params)"],
        },
        dashGridOptions={
            # The handler of dash-ag-grid fails if a row is selected while it loads. We read the selection ourselves.
            "onSelectionChanged": None,
            "rowHeight": 30,
            "includeHiddenColumnsInQuickFilter": True,
            "rowSelection": many if row.mode == "choice" else {"mode": "singleRow", "checkboxes": False},
        },
        style={"height": "62vh"},
    )
    search = dmc.TextInput(
        id="picker-search",
        placeholder="Search by name or trade word",
        w=260,
        size="xs",
        **{"aria-label": "Search the catalog", "data-autofocus": True},
    )
    hint = (
        f"Click a row, or move to it with the arrow keys, to see its figures and curves. {ESTIMATE} marks an estimate."
    )
    bar = [
        search,
        html.Span(hint, className="about"),
        dmc.Button("Use the ticked entries" if row.mode == "choice" else "Use this entry", id="picker-use", size="xs"),
    ]
    preview = Fragment(details_html(entry_details(table, first)), id="picker-entry")
    return html.Div(
        [html.Div(bar, className="heading"), html.Div([grid, preview], className="picker")], className="stack"
    )


def _is_number(table: Table, name: str) -> bool:
    return isinstance(declared := table.field(name), Number) and not isinstance(declared, Property)


def _column(table: Table, name: str) -> dict[str, Any]:
    if not _is_number(table, name):
        return {"field": name, "headerName": label(name), "tooltipField": name}
    shown = {"function": f"(params.data.estimates.includes('{name}') ? '~' : '') + furnaceFigure(params.value)"}
    heading = with_unit(label(name), getattr(table.field(name), "unit", None))
    return {"field": name, "headerName": heading, "type": "rightAligned", "valueFormatter": shown}


def _cells(table: Table, entry: Entry, listed: list[str]) -> dict[str, Any]:
    cells: dict[str, Any] = {"id": entry.id, "name": sentence(short_name(table.name, entry))}
    cells |= {"words": search_words(table.name, entry), "estimates": sorted(entry.estimates)}
    for name in entry.values.keys() & listed:
        declared, value = table.field(name), entry.values[name]
        if isinstance(declared, Number) and _is_number(table, name):
            cells[name] = declared.unit.to_display(float(value))
        elif name == "family":
            cells[name] = family(entry)
        else:
            cells[name] = ESTIMATE * (name in entry.estimates) + input_text(value, declared)
    return cells


def entry_details(table: Table, entry: Entry) -> Details:
    plots = []
    for declared in table.fields:
        curve = entry.values.get(declared.name)
        if isinstance(declared, Property) and isinstance(curve, Curve) and curve.kind != "constant":
            name = label(declared.name) + (" (estimate)" if declared.name in entry.estimates else "")
            wide = bool(np.min(curve.y) > 0 and np.max(curve.y) > 100 * np.min(curve.y))
            axes = (
                Axis(label(declared.against.name), declared.against, curve.log_x),
                Axis(label(declared.name), declared.unit, wide),
            )
            plots.append(
                Plot(
                    f"{sentence(short_name(table.name, entry))}: {name.lower()}",
                    *axes,
                    [Series(name, curve.x, curve.y)],
                )
            )
    return Details(plots=plots, sheets=[entry_sheet(table, entry)])


def register(app: Dash, workspace: Workspace) -> None:
    @app.callback(
        Output("picker", "children"),
        Output("picker", "title"),
        Output("picker", "opened"),
        Input("picking", "data"),
        prevent_initial_call=True,
    )
    def show(picking: dict[str, str]) -> tuple[Any, str, bool]:
        with workspace.reading(Address.of(picking["query"])):
            row, field, catalog = _opened(workspace, picking)
            return _contents(row, field, catalog), f"{label(row.path)}: the catalog of {field.table}", True

    @app.callback(
        Output("picker-entry", "html"),
        Input("picker-focus", "data"),
        State("picking", "data"),
        prevent_initial_call=True,
    )
    def preview(id: str, picking: dict[str, str]) -> str:
        with workspace.reading(Address.of(picking["query"])):
            _, field, catalog = _opened(workspace, picking)
            return details_html(entry_details(get_table(field.table), catalog.get(field.table, id)))

    in_browser(
        app,
        # The user may type before the grid has loaded.
        """async (text) => {
            const api = await dash_ag_grid.getApiAsync('picker-table');
            api.setGridOption('quickFilterText', text);
            dashAgGridFunctions.furnaceFollowSelection({ api });
        }""",
        Input("picker-search", "value"),
    )
    in_browser(
        app,
        """async (clicks, picking) => {
            const grid = await dash_ag_grid.getApiAsync('picker-table');
            const value = grid.getSelectedRows().map((row) => row.id);
            if (!value.length) return furnace.say('Choose an entry first.');
            furnaceActions.enqueue(furnaceActions.request('edit', { do: 'input', path: picking.path, value }));
            furnace.setProps('picker', { opened: false });
        }""",
        Input("picker-use", "n_clicks"),
        State("picking", "data"),
    )
