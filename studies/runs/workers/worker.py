"""A worker's side: rebuild the study once, then carry out tasks. Run as a module, it serves its standard input."""

import os
import pickle
import signal
import sys
import threading
from dataclasses import dataclass
from functools import lru_cache

from objectives.registry import built_in_names, register_model
from studies.problem.ruled_model import plain_model
from studies.problem.study import Study
from studies.runs.folder import Record
from studies.runs.run import recorded_study
from studies.runs.workers.shipping import pickle_model
from studies.search.parallel import Work, run_task
from studies.search.scores import Judged, warm_up
from studies.search.state import State

_building = threading.Lock()


@dataclass(frozen=True, eq=False)
class Job:
    """All that a worker needs, so that it reads no file. It passes only between the processes of one search."""

    record: Record
    own_model: bytes = b""

    @staticmethod
    def of(study: Study) -> "Job":
        if study.model.name in built_in_names():
            return Job(Record.of(study))
        return Job(Record.of(study), pickle_model(plain_model(study.model)))

    def __hash__(self) -> int:
        return hash((self.record.fingerprint, self.own_model))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Job) and (self.record.fingerprint, self.own_model) == (
            other.record.fingerprint,
            other.own_model,
        )


@lru_cache(maxsize=4)
def _study_of(job: Job) -> Study:
    if job.own_model:
        register_model(pickle.loads(job.own_model))
    study = recorded_study(job.record, job.record.name)
    warm_up(study)
    return study


def work(job: Job, task: Work) -> State | Judged:
    with _building:
        study = _study_of(job)
    return run_task(study, task)


def _answer(job: Job, task: Work | None) -> State | Judged | str | None:
    """The result of a task, or the text of its failure. Without a task, None says that the study has been loaded."""
    try:
        _study_of(job)
        return None if task is None else work(job, task)
    except Exception as error:  # the coordinator does this share itself, and reports a fault of the model properly
        return f"{type(error).__name__}: {error}"


def worker_command() -> list[str]:
    return [sys.executable, "-P", "-m", "studies.runs.workers.worker"]


def worker_environment() -> dict[str, str]:
    # The empty entry is the working folder, where a notebook finds the files of the user's model.
    path = os.pathsep.join([*filter(None, sys.path), *([os.curdir] if "" in sys.path else [])])
    return {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path}


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the coordinator decides when to stop
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a model that prints must not spoil the answers
    try:
        job = pickle.load(sys.stdin.buffer)
        task = None
        while True:
            pickle.dump(_answer(job, task), answers)
            answers.flush()
            task = pickle.load(sys.stdin.buffer)
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):  # the coordinator has gone
        os._exit(0)


if __name__ == "__main__":
    _serve()
