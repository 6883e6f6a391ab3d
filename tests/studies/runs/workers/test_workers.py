"""Workers on this machine, a real Dask cluster and a real PostgreSQL, all on loopback."""

import getpass
import math
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import closing
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import optuna
import pytest

import explorer
from objectives.errors import InputError
from studies.runs import database
from studies.runs.journal import read_trials
from studies.runs.redact import public
from studies.runs.start import run_study
from studies.runs.workers import pools
from studies.search import parallel
from studies.search.loop import Search
from studies.search.state import State
from studies.study_file import read_study
from tests.support.command import ROOT, unavailable
from tests.support.own_model import STUDY, write_model
from tests.support.walls import CONTINUOUS, SEARCH, with_settings, written

PASSWORD = "s3cret-Word"


@pytest.fixture(autouse=True)
def _short_generations(monkeypatch):
    monkeypatch.setattr(parallel, "_SECONDS_ALONE", 0.0)
    monkeypatch.setattr(parallel, "_SECONDS_A_GENERATION", (0.01, 0.01))


@pytest.fixture
def study():
    return with_settings(read_study(CONTINUOUS), workers=2, evaluations=30_000)


def once(action, after=8000):
    """A watcher that does something in the middle of a search."""
    done = []

    def watch(state):
        if state.evaluations >= after and not done:
            done.append(action())

    watch.done = done
    return watch


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def test_optunas_samplers_take_workers_and_find_the_same_front():
    alone, shared = (
        run_study(with_settings(read_study(CONTINUOUS), sampler="nsga2", trials=200, workers=count), Path(str(count)))
        for count in (1, 2)
    )
    assert (alone.state.workers, shared.state.workers) == (1, 2)
    assert np.array_equal(alone.front.rows, shared.front.rows)


def test_workers_repeat_for_a_seed_even_if_one_is_killed(study, monkeypatch):
    children, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: children.append(popen(*a, **k)) or children[-1])
    first = run_study(study, Path("first"))
    second = run_study(study, Path("second"), watch := once(lambda: children[-1].kill()))
    assert (first.state.evaluations, first.state.workers, len(watch.done)) == (30_000, 2, 1)
    assert np.array_equal(first.front.rows, second.front.rows)
    assert all(child.poll() is not None for child in children)


def test_workers_share_an_enumeration():
    alone, shared = (run_study(with_settings(read_study(SEARCH), workers=count), Path(str(count))) for count in (1, 2))
    assert shared.exact is True
    assert shared.state.evaluations == 360
    assert np.array_equal(alone.front.goals, shared.front.goals)


@pytest.fixture
def cluster(monkeypatch):
    try:
        from distributed import LocalCluster
    except ImportError:
        unavailable("Dask is not installed")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, scheduler_port=0, **options) as started:
        yield started


class Postgres:
    def __init__(self, programs, folder):
        self.programs, self.data, self.port = programs, folder / "data", free_port()
        # PostgreSQL refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        (folder / "password").write_text(PASSWORD)
        shutil.chown(folder, self.user or getpass.getuser())
        self.call(
            "initdb", "-U", "furnace", "-A", "scram-sha-256", "--pwfile", folder / "password", "--no-sync", "-E", "UTF8"
        )
        self.url = f"postgresql+psycopg://furnace:{PASSWORD}@127.0.0.1:{self.port}/postgres"

    def call(self, program, *arguments, check=True):
        command = [self.programs / program, "-D", self.data, *arguments]
        subprocess.run(
            command, check=check, user=self.user, cwd=self.data.parent, stdout=subprocess.DEVNULL, timeout=120
        )

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self.data.parent} -c fsync=off"
        self.call("pg_ctl", "-o", options, "-l", self.data.parent / "log", "-w", "start")

    def crash(self):
        self.call("pg_ctl", "-m", "immediate", "-w", "stop", check=False)

    def codes(self):
        (name,) = optuna.get_all_study_names(self.url)
        return sorted(
            trial.system_attrs["codes"] for trial in optuna.load_study(study_name=name, storage=self.url).trials
        )


@pytest.fixture
def postgres():
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not found or sys.platform == "win32":
        unavailable("PostgreSQL is not installed")
    with tempfile.TemporaryDirectory() as folder:
        server = Postgres(Path(found).resolve().parent, Path(folder))
        server.start()
        try:
            yield server
        finally:
            server.crash()


def journal_codes(folder):
    return sorted(trial.system_attrs["codes"] for trial in read_trials(Path(folder, "optuna.log")))


def test_a_killed_dask_worker_and_a_restarted_database_lose_no_trial(study, cluster, postgres, monkeypatch):
    monkeypatch.setattr("studies.search.loop._SLOW_FRONT", 20)
    restart = threading.Timer(0.5, postgres.start)

    def havoc():
        os.kill(cluster.workers[0].pid, 9)
        postgres.crash()
        restart.start()

    run = run_study(study, Path("out"), watch := once(havoc), scheduler=cluster.scheduler_address, storage=postgres.url)
    restart.join()
    assert (run.state.evaluations, len(watch.done)) == (30_000, 1)
    assert postgres.codes() == journal_codes("out")
    assert len(postgres.codes()) > 20
    assert not any(PASSWORD.encode() in file.read_bytes() for file in Path("out").iterdir())


def test_a_database_that_stays_away_is_explained_and_catches_up(study, postgres, furnace, monkeypatch):
    monkeypatch.setattr("studies.search.loop._SLOW_FRONT", 10)
    monkeypatch.setattr(database, "PATIENCE", 0.5)
    study = with_settings(study, workers=1)
    with pytest.raises(InputError, match=r"has stopped answering.*same command resumes") as caught:
        run_study(study, Path("out"), once(postgres.crash), storage=postgres.url)
    assert PASSWORD not in str(caught.value)
    postgres.start()
    run_study(study, Path("out"), storage=postgres.url)
    assert postgres.codes() == journal_codes("out")
    (name,) = optuna.get_all_study_names(postgres.url)
    assert optuna.load_study(study_name=name, storage=postgres.url).trials[0].constraints.keys() <= {"total", "0"}
    # Another machine resumes from the database alone.
    run_study(with_settings(study, evaluations=1), Path("elsewhere"), storage=postgres.url)
    assert journal_codes("elsewhere") == journal_codes("out")
    wrong = furnace("run", written(SEARCH), "--storage", postgres.url.replace("Word", "Wrong"))
    assert wrong.status == 2
    assert "authentication failed" in wrong.err
    assert "s3cret" not in wrong.err


def test_an_unreachable_address_fails_clearly_and_leaves_nothing(furnace, monkeypatch):
    monkeypatch.setattr(pools, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, but not listening
        place = f"127.0.0.1:{ours.getsockname()[1]}"
        for flag, address in (
            ("--storage", f"postgresql+psycopg://me:{PASSWORD}@{place}/db"),
            ("--storage", f"postgresql://me@{place}/db?password={PASSWORD}"),
            ("--scheduler", f"tcp://{place}"),
        ):
            outcome = furnace("run", written(SEARCH), flag, address)
            assert outcome.status == 2
            assert f"{place}" in outcome.err
            assert "cannot be reached" in outcome.err
            assert PASSWORD not in outcome.err
    assert not Path("runs").exists()


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://me:p@ss/wo?rd@host/db",
        "postgresql://me:word/db",
        "host=a password=word",
        "postgresql://me:wo@rd@host/db",
    ],
)
def test_no_odd_address_shows_its_password(url):
    assert not any(piece in public(url) for piece in ("wo", "rd", "ss/"))


@pytest.fixture
def bar(monkeypatch):
    yield from write_model(monkeypatch)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_an_imported_model_runs_on_a_worker_and_on_a_cluster_without_its_files(cluster, bar):
    resistance, folder = bar.bar_physics.resistance, Path.cwd()

    def noting_resistance(length, area):
        Path(folder, f"{np.size(area)}-designs-in-{os.getpid()}").touch()
        return resistance(length, area)

    bar.bar_physics.resistance = noting_resistance
    explorer.register_model(bar.MODEL)
    Path("bar_model.py").unlink()
    Path("bar_physics.py").unlink()
    study, notices = read_study(STUDY), []
    with closing(pools.LocalPool(study, 2, notices.append)) as pool:
        pool.start([parallel.Task(State.new(study, stream), 40 + stream, math.inf) for stream in (0, 1)])
        wait_until(lambda: any(folder.glob("41-designs-*")))
        _, theirs = pool.collect()
        assert pool.working == 2
    assert notices == []
    assert not Path(f"41-designs-in-{os.getpid()}").exists()
    ours = parallel.run_task(study, parallel.Task(State.new(study, 1), 41, math.inf))
    assert len(ours.archive)
    assert np.array_equal(ours.archive.rows, theirs.archive.rows)
    alone, shared = run_study(study, Path("a")), run_study(study, Path("b"), scheduler=cluster.scheduler_address)
    assert shared.state.workers == 2
    assert shared.front.goals.tolist() == alone.front.goals.tolist()


def test_a_worker_that_cannot_load_the_model_is_reported_and_not_counted(bar, monkeypatch, capfd):
    explorer.register_model(bar.MODEL)
    monkeypatch.setattr("studies.runs.workers.worker.pickle_model", lambda model: b"cmissing_module\nMODEL\n.")
    study, notices = with_settings(read_study(STUDY), sampler="qmc", trials=150), []

    def wait_for_the_worker(state):
        wait_until(lambda: notices)

    shared = run_study(with_settings(study, workers=2), Path("a"), wait_for_the_worker, notify=notices.append)
    (notice,) = notices
    assert "No module named 'missing_module'" in notice
    assert notice in shared.warnings
    assert shared.state.workers == 1
    assert shared.front.goals.tolist() == run_study(study, Path("b")).front.goals.tolist()
    assert "Traceback" not in capfd.readouterr().err


SCRIPT = """\
import dataclasses, os, explorer, bar_model

def compute(inputs):
    open(f"process-{os.getpid()}", "w").close()
    return bar_model.compute(inputs)

print("started", flush=True)
explorer.register_model(dataclasses.replace(bar_model.MODEL, compute=compute))
run = explorer.run("bar.toml", workers=2, evaluations=10**10)
print(run.to_dict()["stopped"])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("ending", "printed"), [("SIGINT", "started\ninterrupted\n"), ("SIGKILL", "started\n")])
def test_a_script_without_a_guard_runs_once_and_its_worker_ends_with_it(bar, ending, printed):
    Path("bar.toml").write_text(STUDY + 'inputs.length = { min = "1 m", max = "2 m" }')
    Path("script.py").write_text(SCRIPT)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen([sys.executable, "script.py"], env=environment, start_new_session=True, **pipes) as script:
        try:
            wait_until(lambda: len(list(Path().glob("process-*"))) == 2 or script.poll() is not None)
            os.killpg(script.pid, getattr(signal, ending))  # as a terminal does
            # The worker shares the script's output, which therefore ends only when both have ended.
            assert script.communicate(timeout=30)[0] == printed
        finally:
            script.kill()


@pytest.mark.parametrize(("cores", "free", "started"), [(2, 64e9, 4), (16, 64e9, 16), (16, 1.6e9, 6)])
def test_no_more_workers_start_than_the_machine_can_serve(study, monkeypatch, cores, free, started):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(cores), raising=False)
    monkeypatch.setattr("studies.runs.workers.capacity._free_bytes", lambda: free)
    monkeypatch.setattr(pools, "LocalPool", lambda study, size, notify: Mock(size=size))
    notices = []
    with pools.open_pool(with_settings(study, workers=1000), None, notices.append) as pool:
        assert pool.size == started
        assert f"{started} workers are used, not 1,000" in notices[0]


def test_a_slow_store_has_the_front_saved_first_and_shows_progress_and_can_be_interrupted(study):
    store, left = Mock(is_slow=True, earlier_trials=list), []

    def watch(state):
        if state.unstored:
            assert len(store.save.call_args.args[0].front) >= state.unstored
            left.append(state.unstored)

    state = Search(with_settings(study, evaluations=4000), store, None, watch, lambda: len(left) == 2).run()
    assert (state.stopped, state.trials, left[0] - left[1]) == ("interrupted", 32, 16)


def test_the_manual_binds_every_port_of_its_cluster_to_loopback():
    lines = [line for line in (ROOT / "docs/search.md").read_text("utf-8").splitlines() if line.startswith("dask ")]
    assert ["--host 127.0.0.1 " in line and "--dashboard-address 127.0.0.1:0 " in line for line in lines] == [True] * 2
