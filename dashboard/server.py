"""Serving the dashboard."""

import logging
import os
import socket
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from waitress.server import create_server

from dashboard.address import Address
from dashboard.app import create_app
from dashboard.guard import LOOPBACK
from dashboard.workspace import Workspace
from objectives.errors import InputError
from objectives.units import System
from studies.files.text import is_folder
from studies.runs.folder import find_runs
from studies.runs.run import open_run

DEFAULT_PORT = 8050
_SHORTEST_TOKEN = 16


def serve(
    folders: Sequence[Path],
    port: int | None = None,
    browser: bool = True,
    system: System | None = None,
    host: str = "127.0.0.1",
    token: str | None = None,
) -> None:
    """Serve until Ctrl-C is pressed. Each folder is a run folder, or holds run folders."""
    if (host not in LOOPBACK or token is not None) and len(token or "") < _SHORTEST_TOKEN:
        cause = f"an access token of at least {_SHORTEST_TOKEN} characters is needed"
        if host not in LOOPBACK:
            cause += f" to serve on {host}"
        raise InputError("--token", cause, "Give one, or set FURNACE_TOKEN.")
    runs = [open_run(folder).folder for folder in folders if not (is_folder(folder) and find_runs(folder))]
    workspace = Workspace(folders, system)
    with _listener(host, port) as listener:
        # Waitress warns whenever a request has to wait, which a page's first load always causes.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(create_app(workspace, token).server, sockets=[listener], threads=6)
        first = {"folder": workspace.name(runs[0].resolve())} if len(folders) == len(runs) == 1 else {}
        name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        url = f"http://{name}:{listener.getsockname()[1]}" + Address().link(
            "/run" if first else "/", **first, token=token
        )
        print(f"The dashboard is at {url} (Ctrl-C ends it)", flush=True)
        if browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.run()


def _listener(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, DEFAULT_PORT if port is None else port), family=family)
    except (OSError, OverflowError) as error:
        if port is None:
            return _listener(host, 0)
        reason = os.strerror(number) if (number := getattr(error, "errno", 0) or 0) > 0 else error
        fix = "Give another, or leave it off and a free one is chosen."
        raise InputError("--port", f"port {port} of {host} cannot be used ({reason})", fix) from None
