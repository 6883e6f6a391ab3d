"""Compiling the kernels of studies before anybody waits for them."""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterable
from contextlib import suppress

from objectives.registry import built_in_names
from studies.files.examples import example_path
from studies.problem.study import Study
from studies.study_file import load_study

_LOWEST_PRIORITY = 19


class Precompiler:
    """Loads one study after another in a worker of the lowest priority, which leaves its kernels in Numba's cache.

    A search shares no lock with that process, so it never waits for it.
    """

    def __init__(self) -> None:
        self._waiting: deque[Study | str] = deque()
        self._asked: set[str] = set()
        self._changed, self._closed = threading.Condition(), False
        self._worker: subprocess.Popen[bytes] | None = None

    def start(self, examples: Iterable[str]) -> None:
        """Begin with the studies that were asked for, and go on with these bundled ones."""
        self._waiting.extend(examples)
        threading.Thread(target=self._work, daemon=True).start()

    def ask(self, study: Study) -> None:
        """Take this study next. A user's own model is known to this process alone, so it is left out."""
        with self._changed:
            if study.name not in self._asked and study.model.name in built_in_names():
                self._asked.add(study.name)
                self._waiting.appendleft(study)
                self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify()
            if self._worker:
                self._worker.kill()

    def _work(self) -> None:
        from studies.runs.workers.worker import Job, worker_command, worker_environment

        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._closed)
                if self._closed:
                    return
                study = self._waiting.popleft()
                self._worker = worker = subprocess.Popen(
                    worker_command(),
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env=worker_environment(),
                    creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
                )
            if sys.platform != "win32":
                with suppress(ProcessLookupError):
                    os.setpriority(os.PRIO_PROCESS, worker.pid, _LOWEST_PRIORITY)
            if isinstance(study, str):
                study = load_study(example_path(study), probed=False)
            worker.communicate(pickle.dumps(Job.of(study)))
