"""Serving the dashboard."""

import logging
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from dashboard.address import Address
from dashboard.app import create_app
from dashboard.guard import LOOPBACK
from dashboard.workspace import Workspace
from objectives.errors import InputError
from objectives.units import System
from studies.files.examples import example_topics
from studies.files.text import is_folder
from studies.runs.folder import find_runs
from studies.runs.run import open_run
from studies.runs.workers.precompiler import Precompiler

DEFAULT_PORT = 8050
_SHORTEST_TOKEN = 16


class Server:
    """A dashboard that listens already. `run` serves it until `stop` is called from another thread."""

    def __init__(self, url: str, waitress: Any, listener: socket.socket, precompiler: Precompiler) -> None:
        self.url, self._waitress, self._listener, self._precompiler = url, waitress, listener, precompiler

    def run(self) -> None:
        self._precompiler.start(topic["studies"][0] for topic in list(example_topics().values())[:-1])
        with self._listener, closing(self._precompiler), suppress(KeyboardInterrupt):
            self._waitress.run()

    def stop(self) -> None:
        """Closing its channels ends the loop. That must happen in the loop's own thread, and after it was woken."""
        woken = threading.Event()

        def close() -> None:
            woken.wait()
            wasyncore.close_all(self._waitress._map)

        self._waitress.task_dispatcher.shutdown()
        self._waitress.trigger.pull_trigger(close)
        woken.set()


def open_server(
    folders: Sequence[Path],
    port: int | None = None,
    browser: bool = True,
    system: System | None = None,
    host: str = "127.0.0.1",
    token: str | None = None,
) -> Server:
    """Each of `folders` is a run folder, holds run folders, or is a file in which Optuna keeps studies."""
    if (host not in LOOPBACK or token is not None) and len(token or "") < _SHORTEST_TOKEN:
        cause = f"an access token of at least {_SHORTEST_TOKEN} characters is needed"
        if host not in LOOPBACK:
            cause += f" to serve on {host}"
        raise InputError("--token", cause, "Give one, or set FURNACE_TOKEN.")
    folders = [each for folder in folders for each in _as_folders(folder)]
    runs = [open_run(folder).folder for folder in folders if not (is_folder(folder) and find_runs(folder))]
    workspace = Workspace(folders, system)
    app, listener = create_app(workspace, token), _listener(host, port)
    # Waitress warns whenever a request has to wait, which a page's first load always causes.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    first = {"folder": workspace.name(runs[0].resolve())} if len(folders) == len(runs) == 1 else {}
    name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    url = f"http://{name}:{listener.getsockname()[1]}" + Address().link("/run" if first else "/", **first, token=token)
    server = Server(url, create_server(app.server, sockets=[listener], threads=6), listener, workspace.precompiler)
    if browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    return server


def serve(server: Server) -> None:
    """Serve until Ctrl-C is pressed."""
    print(f"The dashboard is at {server.url} (Ctrl-C ends it)", flush=True)
    server.run()


def _as_folders(path: Path) -> list[Path]:
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises for an impossible name
        return [path]
    from studies.runs.saved_trials import runs_in_storage

    return [run.folder for run in runs_in_storage(path, lambda text: print(f"Warning: {text}", file=sys.stderr))]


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
