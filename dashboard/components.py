"""HTML from the templates as Dash components."""

from typing import Any

from dash import Dash
from dash.development.base_component import Component
from markupsafe import Markup

from dashboard.sheets import render
from objectives.errors import InputError


class Fragment(Component):
    """Escaped HTML, or the name of a `part` that the browser keeps in step with the address (`assets/fragments.js`).

    Dash spends milliseconds on each component, and a design's sheet would be hundreds of them.
    """

    _namespace = "furnaceComponents"
    _type = "Fragment"

    def __init__(self, html: Markup | None = None, *, part: str = "", className: str = "", id: str = "") -> None:
        self._prop_names = self.available_properties = ["id", "html", "part", "className"]
        self._valid_wildcard_attributes = self.available_wildcard_properties = []
        given: dict[str, Any] = {"id": id} if id else {}
        given |= {"html": str(Markup.escape(html or "")), "part": part, "className": f"sheet {className}"}
        super().__init__(**given)  # type: ignore[no-untyped-call]


def failure_view(error: InputError) -> Fragment:
    return Fragment(render("failure", error))


def in_browser(app: Dash, script: str, *dependencies: Any, at_load: bool = False) -> None:
    """A callback that the browser runs by itself."""
    app.clientside_callback(script, *dependencies, prevent_initial_call=not at_load)  # type: ignore[no-untyped-call]
