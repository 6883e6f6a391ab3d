"""Starting or resuming a search in a run folder."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from optuna.trial import FrozenTrial

from objectives.errors import InputError
from objectives.numerics.kernels import compiling_as_before
from studies.files import atomic
from studies.problem.study import Study
from studies.runs import folder as files
from studies.runs.database import Database
from studies.runs.journal import Journal, open_study
from studies.runs.matching import choose_folder, require_fitting
from studies.runs.run import Run
from studies.runs.workers.pools import open_pool
from studies.search import trials
from studies.search.loop import Search
from studies.search.samplers import require_installed
from studies.search.scores import warm_up
from studies.search.state import State


class FolderStore:
    """Trials go to the journal before the state is replaced, so that the state is never ahead of it."""

    def __init__(self, folder: Path, study: Study, record: files.Record, database: Database | None = None) -> None:
        self._database, self.is_slow = database, database is not None
        self._folder, self._journal = folder, Journal(folder / files.JOURNAL, record.name, trials.directions(study))
        self._study = open_study(self._journal.storage, record.name, study, vars(record))
        self._journal.flush()
        if database:
            database.open(study, record)
            self._study.add_trials(database.trials_missing_from(self.earlier_trials()))
            self._journal.flush()
            database.add(self.earlier_trials())

    def earlier_trials(self) -> list[FrozenTrial]:
        return trials.own_trials(self._study.get_trials(deepcopy=False))

    def add_trials(self, new: Sequence[FrozenTrial]) -> None:
        self._study.add_trials(new)
        self._journal.flush()
        if self._database:
            self._database.add(new)

    def save(self, state: State) -> None:
        files.write_state(self._folder, state)


def require_goals(study: Study) -> None:
    if not study.goals:
        fix = 'Add [goals] with minimize = ["OUTPUT"], or compute one design with `furnace evaluate`.'
        raise InputError("goals", "a search needs at least one goal", fix, study.source)


def run_study(
    study: Study,
    out: Path | None = None,
    watch: Callable[[State], None] = lambda state: None,
    *,
    scheduler: str | None = None,
    storage: str | None = None,
    notify: Callable[[str], None] = lambda text: None,
) -> Run:
    """Search until it stops by itself, a budget is spent, or Ctrl-C is pressed. A folder with this study resumes.

    `notify` receives each warning about the workers when it arises. The returned run has those warnings too.
    """
    require_goals(study)
    require_installed(study.search.sampler)
    notices: list[str] = []

    def notice(text: str) -> None:
        notices.append(text)
        notify(text)

    with atomic.disk_errors(out or files.DEFAULT_ROOT, "used"):
        folder = out or choose_folder(study)
        require_fitting(folder, study)
    with ExitStack() as stack:
        stack.enter_context(compiling_as_before())
        # Compiled here first, the solvers need not be compiled by every worker.
        warm_up(study)
        # Both are reached before the folder is touched, so that a wrong address leaves nothing behind.
        database = stack.enter_context(closing(Database(storage))) if storage else None
        pool = stack.enter_context(open_pool(study, scheduler, notice))
        stack.enter_context(files.locked(folder))
        pressed = stack.enter_context(_ctrl_c())
        with atomic.disk_errors(folder):
            require_fitting(folder, study)  # another search may have taken the folder before the lock was held
            record = files.write_record(folder, study)
            for leftover in [folder / files.STOP, *folder.glob(f".*{atomic.PARTIAL}")]:
                leftover.unlink(missing_ok=True)
        store = FolderStore(folder, study, record, database)
        search = Search(
            study, store, files.read_state(folder), watch, lambda: pressed.is_set() or (folder / files.STOP).exists()
        )
        state = search.run(pool)
        (folder / files.STOP).unlink(missing_ok=True)
    return Run(folder, record, study, state, remarks=tuple(notices))


@contextmanager
def _ctrl_c() -> Iterator[threading.Event]:
    """The first Ctrl-C ends the search after its batch; a second one interrupts at once."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed
        return

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, previous)
