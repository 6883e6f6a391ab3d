"""The Dash app: its frame, and which page an address shows."""

import mimetypes
from importlib.metadata import version
from importlib.resources import files
from typing import Any
from urllib.parse import quote

import dash_mantine_components as dmc
from dash import Dash, Input, Output, _dash_renderer, dcc, html

from dashboard import guard, routes
from dashboard.address import Address
from dashboard.components import Fragment, failure_view, in_browser
from dashboard.figures.style import FONT
from dashboard.pages import design, gallery, picker, run
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError

_EMBER = ["#fff4ed", "#ffe6d5", "#fecca9", "#fdaa74", "#fb7d3c", "#e8590c", "#c2410c", "#a8380a", "#8a2f0b", "#70280d"]
_THEME = {
    "fontFamily": FONT,
    "primaryColor": "ember",
    "colors": {"ember": _EMBER},
    "defaultRadius": "sm",
    "primaryShade": 6,
}
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_PAGES = {
    "/": lambda workspace, address: Fragment(gallery.gallery(workspace, address), className="narrow"),
    "/setup": lambda workspace, address: [Fragment(part="setup", id="setup"), picker.layout()],
    "/design": design.lone_page,
    "/run": run.page,
}


def _newest_react() -> str:
    """The newest React 19 that the installed Dash ships."""
    shipped = [name for name in _dash_renderer._available_react_versions if name.startswith("19.")]
    return max(shipped, key=lambda name: [int(part) for part in name.split(".") if part.isdigit()])


def create_app(workspace: Workspace, token: str | None = None) -> Dash:
    # Mantine needs React 19, which Dash ships but does not yet choose by itself.
    _dash_renderer._set_react_version(_newest_react())  # type: ignore[no-untyped-call]
    # Windows may list other types in its registry, and browsers are told not to guess.
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app = Dash(
        __name__,
        title="Furnace Explorer",
        meta_tags=[{"name": "color-scheme", "content": "light dark"}],
        update_title="",
        suppress_callback_exceptions=True,
        external_scripts=[f"/plotly.js?v={version('plotly')}"],
    )
    # Browsers ask for a linked icon again at every change of the address.
    icon = (files("dashboard") / "assets" / "icon.svg").read_text(encoding="utf-8")
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", f'<link rel="icon" href="data:image/svg+xml,{quote(icon)}">'
    )
    app.layout = _frame()

    @app.callback(Output("page", "children"), Output("units", "children"), Input("address", "data"))
    def show_page(shown: dict[str, str]) -> tuple[Any, Any]:
        address = Address.of(shown["query"])
        with workspace.reading(address) as system:
            try:
                if shown["path"] not in _PAGES:
                    raise InputError("", "there is no such page", "Go to the start page.")
                page = _PAGES[shown["path"]](workspace, address)
            except InputError as error:
                page = failure_view(error)
        return page, Fragment(render("run.units", system))

    in_browser(app, "() => furnace.currentAddress()", Output("address", "data"), Input("frame", "id"), at_load=True)
    picker.register(app, workspace)
    routes.register(app.server, workspace)
    guard.protect(app.server, token, app.csp_hashes())
    return app


def _frame() -> Any:
    brand = html.A([html.Img(src="/assets/icon.svg", alt=""), "Furnace Explorer"], href="/", className="brand")
    skip = html.A("Skip to the content", href="#page", className="skip")
    top = html.Header(
        [skip, brand, html.A("Studies and runs", href="/"), html.Div(id="units")], className="top", id="frame"
    )
    page = html.Main(html.P("Loading…", className="loading"), id="page", tabIndex=-1)
    notices = dmc.NotificationContainer(id="notices", position="bottom-center")
    return dmc.MantineProvider([dcc.Store(id="address"), top, page, notices], theme=_THEME, defaultColorScheme="auto")
