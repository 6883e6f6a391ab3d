"""What the pages ask for besides Dash's callbacks: parts of a page, actions and downloads."""

import io
from collections.abc import Callable, Mapping
from importlib.resources import files
from typing import Any

from flask import Flask, Response, abort, jsonify, request, send_file

from dashboard import downloads
from dashboard.address import Address
from dashboard.analysis import tab as analysis
from dashboard.pages import choosing, compare, design, explore, firing_log, gallery, overview, run, setup, table
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError

MOST_UPLOADED = 5 * 2**20

_PARTS: dict[str, Callable[[Workspace, Address], str]] = {
    "setup": setup.part,
    "checked-setup": setup.checked_part,
    "overview": overview.picks,
    "binding": overview.binding_limit,
    "remedies": overview.remedies,
    "build-sheet": design.build_sheet,
    "status": run.status,
    "card": design.card,
    "sheet": design.sheet,
    "what-if": design.controls,
    "place": design.place,
    "pareto": explore.pareto,
    "parallel": explore.parallel,
    "filters": explore.filters,
    "table": table.table,
    "choosing": choosing.priorities_and_wins,
    "compare": compare.table,
    "analysis": analysis.part,
}
# An answer may hold `go` (a page to show), `keys` (of the address), `replace` (the same, with no step in the history),
# `html` (by part) and `say` (a notice).
_ACTIONS: dict[str, Callable[[Workspace, Address, Mapping[str, Any]], dict[str, Any]]] = {
    "edit": setup.change,
    "search": setup.search,
    "discard": gallery.discard,
    "stop": run.stop,
    "resume": run.resume,
    "bound": table.set_bound,
    "pin": compare.pin,
    "unpin": compare.unpin,
    "note": compare.note,
    "conditions": compare.share_conditions,
    "measure": analysis.measure,
}
_UPLOADS = {
    "study": gallery.upload,
    "present": compare.upload,
    "log": firing_log.upload,
    "measurements": analysis.upload,
}


def register(server: Flask, workspace: Workspace) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MOST_UPLOADED

    def answer(handlers: Mapping[str, Callable[..., Any]], name: str, *more: Any) -> Any:
        address = Address(request.args.items())
        with workspace.reading(address):
            return (handlers.get(name) or abort(404))(workspace, address, *more)

    @server.get("/plotly.js")
    def plotly_script() -> Response:
        return send_file(str(files("plotly") / "package_data" / "plotly.min.js"), "text/javascript", max_age=10**7)

    @server.get("/parts/<names>")
    def parts(names: str) -> Response:
        def part(name: str) -> str:
            try:
                return str(answer(_PARTS, name))
            except InputError as error:
                return render("failure", error)

        return jsonify({name: part(name) for name in names.split(",")})

    @server.get("/column")
    def column() -> Response:
        return Response(answer({"": explore.column}, ""), mimetype="application/octet-stream")

    @server.post("/actions/<name>")
    def action(name: str) -> Response:
        return jsonify(answer(_ACTIONS, name, request.get_json()))

    @server.post("/uploads/<kind>")
    def upload(kind: str) -> Response:
        name = request.args.get("name", "study")
        if (request.content_length or 0) > MOST_UPLOADED:
            fix = "Give it to `furnace evaluate --log`." if kind == "log" else "Check that it is the right file."
            raise InputError("", "it is over 5 MB, too large to upload", fix, name)
        return jsonify(answer(_UPLOADS, kind, name, request.get_data()))

    @server.get("/downloads/<kind>")
    def download(kind: str) -> Response:
        name, data = answer(downloads.KINDS, kind)
        return send_file(io.BytesIO(data), as_attachment=True, download_name=name)

    @server.errorhandler(InputError)
    def refuse(error: InputError) -> Response:
        # A refusal is an ordinary answer, which the page shows; an error status would only add noise to the console.
        return jsonify(error=str(error))
