"""Searches that continue after the dashboard has closed. Each runs as `python -m studies.runs.background FOLDER`."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from objectives.errors import InputError
from objectives.registry import built_in_names
from studies.files import atomic
from studies.problem.study import Study
from studies.runs import folder as files
from studies.runs.matching import choose_folder
from studies.runs.run import open_run

MOST_AT_ONCE = 4
LOG = "search.log"
_WINDOWS_FLAGS = ("CREATE_NEW_PROCESS_GROUP", "CREATE_NO_WINDOW")


class Searches:
    def __init__(self) -> None:
        self._started: dict[Path, subprocess.Popen[bytes] | threading.Thread] = {}
        self._lock = threading.RLock()

    def is_active(self, folder: Path) -> bool:
        """Whether a search is running in the folder, or was started from here and is still loading."""
        worker = self._started.get(folder.resolve())
        alive = worker.is_alive() if isinstance(worker, threading.Thread) else bool(worker and worker.poll() is None)
        # Looking takes the folder's lock for a moment, which a second thread would mistake for a search.
        with self._lock:
            return alive or files.is_running(folder)

    def start(self, study: Study, root: Path, known: Iterable[Path]) -> Path:
        """Search in a new folder of `root`, or continue in the one that holds it. `known` are all run folders."""
        from studies.runs.start import require_goals

        require_goals(study)
        with self._lock:
            with atomic.disk_errors(root, "used"):
                folder = choose_folder(study, root)
            if not self.is_active(folder):
                self._require_room(known)
                with files.locked(folder):
                    files.write_record(folder, study)
                self._launch(folder, study.model.name)
        return folder

    def resume(self, folder: Path, known: Iterable[Path]) -> None:
        with self._lock:
            if not self.is_active(folder):
                self._require_room(known)
                run = open_run(folder)
                if run.outdated:
                    cause = "the model has changed since this run was made, so the run cannot be continued"
                    raise InputError("", cause, 'Choose "Edit the study", and start a new search from there.')
                self._launch(folder, run.record.model, "--further")

    def stop(self, folder: Path) -> None:
        worker = self._started.get(folder.resolve())
        with self._lock:
            running = files.is_running(folder)
        if running:
            files.request_stop(folder)
        elif isinstance(worker, subprocess.Popen):
            # It is still loading, and would clear a request to stop as a leftover.
            worker.terminate()

    def _require_room(self, known: Iterable[Path]) -> None:
        active = sorted(folder.name for folder in {path.resolve() for path in known} if self.is_active(folder))
        if len(active) >= MOST_AT_ONCE:
            cause = f"{len(active)} searches are running already ({', '.join(active)})"
            raise InputError("", cause, "Wait for one to finish, or stop one.")

    def _launch(self, folder: Path, model: str, *flags: str) -> None:
        folder = folder.resolve()
        with atomic.disk_errors(folder), (folder / LOG).open("wb") as log:
            if model not in built_in_names():
                # A model registered from Python may be known to this process alone.
                self._started[folder] = thread = threading.Thread(
                    target=search, args=(folder, bool(flags)), daemon=True
                )
                thread.start()
                return
            # -P keeps a user's own files in the working folder from being imported.
            self._started[folder] = subprocess.Popen(
                [sys.executable, "-P", "-m", "studies.runs.background", str(folder), *flags],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=log,
                env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
                start_new_session=True,
                # Windows ends every process of a console whose window is closed, so this one gets a hidden console.
                creationflags=sum(getattr(subprocess, flag, 0) for flag in _WINDOWS_FLAGS),
            )


def failure(folder: Path) -> str:
    """The last line of the log, if the folder's last background search failed."""
    try:
        lines = (folder / LOG).read_text(encoding="utf-8", errors="replace").strip().splitlines()
    except OSError:
        return ""
    return lines[-1] if any(line.startswith(("Error:", "Traceback")) for line in lines) else ""


def search(folder: Path, further: bool) -> None:
    """Run the folder's search. With `further`, a budget that has been spent is doubled."""
    from studies.runs.start import run_study

    try:
        run = open_run(folder)
        spent = run.state.stopped
        more = {spent: 2 * getattr(run.state, spent)} if further and spent in ("evaluations", "trials") else {}
        run_study(replace(run.study, search=run.study.search.overridden(**more)), folder)
    except InputError as error:
        with (folder / LOG).open("a", encoding="utf-8") as log:
            print(f"Error: {error}", file=log)


if __name__ == "__main__":
    search(Path(sys.argv[1]), "--further" in sys.argv[2:])
