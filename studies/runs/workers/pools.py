"""Where workers run: processes on this machine, or a Dask cluster."""

import pickle
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from typing import Any

from objectives.errors import InputError
from studies.problem.study import Study
from studies.runs.redact import CLUSTER_EXTRA, public, scrubbed
from studies.runs.workers.capacity import most_workers
from studies.runs.workers.worker import Job, work, worker_command, worker_environment
from studies.search.parallel import Work, WorkerPool, run_task

_ALWAYS_ALLOWED = 4
_LOST_CHILD = (OSError, EOFError, ValueError, pickle.UnpicklingError)
_CONNECT_SECONDS, _WORKERLESS_SECONDS = 4, 30
_RESUMES = "All that was stored is safe: the same command resumes."


@contextmanager
def open_pool(study: Study, scheduler: str | None, notify: Callable[[str], None]) -> Iterator[WorkerPool | None]:
    """Start the workers. The pool is None for a search in this process alone."""
    workers = study.search.workers
    if scheduler:
        with closing(DaskPool(Job.of(study), scheduler, workers)) as cluster:
            yield cluster
        return
    size = workers or 1
    if size > (most := max(most_workers(), _ALWAYS_ALLOWED)):
        notify(f"{most} workers are used, not {size:,}: this machine's cores and free memory cannot serve more.")
        size = most
    if size > 1:
        with closing(LocalPool(study, size, notify)) as processes:
            yield processes
    else:
        yield None


class LocalPool:
    """This process and its child processes.

    `multiprocessing` would run a user's script in each. The workers of loky print a traceback if Ctrl-C is pressed
    while they load, and outlive a parent that is killed.
    """

    def __init__(self, study: Study, size: int, notify: Callable[[str], None] = lambda text: None) -> None:
        self.size, self._study, self._notify, self._closed = size, study, notify, False
        self._failed: set[subprocess.Popen[bytes]] = set()
        self._threads, job = [ThreadPoolExecutor(1) for _ in range(size - 1)], Job.of(study)
        self._pending: list[Future[Any]] = []
        self._tasks: Sequence[Work] = ()
        self._children = [
            subprocess.Popen(
                worker_command(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=worker_environment(),
                # Ctrl-C must not reach a worker that is still loading. Windows has only the second way.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
            for _ in range(size - 1)
        ]
        for thread, child in zip(self._threads, self._children, strict=True):
            thread.submit(self._load, child, job)

    def start(self, tasks: Sequence[Work]) -> None:
        self._tasks = tasks
        shares = zip(self._threads, self._children, tasks[1:], strict=False)
        self._pending = [thread.submit(self._run_in_child, child, task) for thread, child, task in shares]

    def collect(self) -> list[Any]:
        own = run_task(self._study, self._tasks[0])
        # Rather than wait for a child that is still loading, its share is done here.
        shares = zip(self._pending, self._tasks[1:], strict=True)
        taken = [run_task(self._study, task) if future.cancel() else None for future, task in shares]
        return [own, *(state or future.result() for state, future in zip(taken, self._pending, strict=True))]

    def _load(self, child: "subprocess.Popen[bytes]", job: Job) -> None:
        with suppress(*_LOST_CHILD):
            if failure := _ask(child, job):
                self._give_up(child, failure)

    def _run_in_child(self, child: "subprocess.Popen[bytes]", task: Work) -> Any:
        """If the child fails or has died, its share is done in this process."""
        if child not in self._failed:
            try:
                answer = _ask(child, task)
            except _LOST_CHILD:
                if self._closed:
                    raise
            else:
                if not isinstance(answer, str):
                    return answer
                self._give_up(child, answer)
        return run_task(self._study, task)

    def _give_up(self, child: "subprocess.Popen[bytes]", failure: str) -> None:
        if not self._failed:
            self._notify(f"A worker cannot run the model, so the main process does its share ({failure}).")
        self._failed.add(child)

    @property
    def working(self) -> int:
        return self.size - len(self._failed)

    def close(self) -> None:
        self._closed = True
        for child in self._children:
            child.kill()
        for thread in self._threads:
            thread.shutdown(cancel_futures=True)
        for child in self._children:
            with suppress(OSError), child:
                pass


def _ask(child: "subprocess.Popen[bytes]", message: Job | Work) -> Any:
    assert child.stdin and child.stdout
    pickle.dump(message, child.stdin)
    child.stdin.flush()
    return pickle.load(child.stdout)


class DaskPool:
    """The workers of a Dask cluster. Dask itself gives the share of a killed worker to another."""

    def __init__(self, job: Job, address: str, size: int | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler", "it needs Dask", CLUSTER_EXTRA) from None
        self._job, self._address = job, address
        self._pending: list[Any] = []
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise self._failure(
                "cannot be reached", error, "Check the address, and that `dask scheduler` runs there."
            ) from None
        try:
            self._client.wait_for_workers(1, timeout=2 * _CONNECT_SECONDS)
        except (TimeoutError, OSError):
            self.close()
            raise self._failure("has no workers", None, "Start some with `dask worker ADDRESS`.") from None
        self.size: int = size or len(self._client.nthreads())

    @property
    def working(self) -> int:
        return self.size

    def start(self, tasks: Sequence[Work]) -> None:
        with self._explained():
            self._pending = [self._client.submit(work, self._job, task, pure=False) for task in tasks]

    def collect(self) -> list[Any]:
        with self._explained():
            return [self._result(future) for future in self._pending]

    def _result(self, future: Any) -> Any:
        last_seen = time.monotonic()
        while True:
            with suppress(TimeoutError):
                return future.result(timeout=1)
            if self._client.nthreads():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > _WORKERLESS_SECONDS:
                raise self._failure("has lost all its workers", None, f"Start some again. {_RESUMES}")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except ImportError as error:
            fix = "Install that module on every worker, or import it at the top of the model's file to have it sent."
            raise self._failure("has a worker that lacks a module", error, fix) from None
        except (Exception, CancelledError) as error:  # Dask passes on any failure of a worker or of the network
            fix = f"Check that it runs, with this release of furnace-explorer on every worker. {_RESUMES}"
            raise self._failure("failed", error, fix) from None

    def _failure(self, what: str, error: BaseException | None, fix: str) -> InputError:
        detail = f" ({scrubbed(error, self._address)})" if error else ""
        return InputError("--scheduler", f"the scheduler at {public(self._address)} {what}{detail}", fix)

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=_CONNECT_SECONDS)
