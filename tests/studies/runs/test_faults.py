"""Whatever happens to a run, it recovers or explains, and its stored trials stay."""

import errno
import json
import os
import pickle
import random
import signal
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from studies.runs import folder as files
from studies.runs.journal import read_trials
from studies.runs.run import open_run
from studies.runs.start import run_study
from studies.study_file import read_study
from tests.support.command import start
from tests.support.walls import CONTINUOUS, SEARCH, written

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
JOURNAL = Path("out/optuna.log")
LONG = ("run", "wall.toml", "--out", "out", "--evaluations", "1000000000")


def stored():
    return [(trial.number, trial.params) for trial in read_trials(JOURNAL)]


def wait_for_more_trials(process, known):
    deadline = time.monotonic() + 120
    while len(stored()) <= len(known):
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def finished(furnace):
    written(SEARCH)
    return furnace("run", "wall.toml", "--out", "out", "--json").json["front"]


@posix_only
def test_kills_at_random_moments_and_ctrl_c_lose_no_trial(furnace):
    written(CONTINUOUS)
    known, chance = [], random.Random(1)
    for stop in (signal.SIGKILL, signal.SIGKILL, signal.SIGINT):
        process = start(*LONG, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        try:
            wait_for_more_trials(process, known)
            second = furnace(*LONG)
            assert second.status == 2
            assert "another search is running" in second.err
            time.sleep(chance.uniform(0, 0.4))
            process.send_signal(stop)
            _, said = process.communicate(timeout=60)
        finally:
            process.kill()
        assert stored()[: len(known)] == known
        known = stored()
        assert len(open_run("out").front)
    assert process.returncode == 130
    assert "Traceback" not in said
    assert "same command resumes" in said
    trials = {tuple(trial.system_attrs["codes"]) for trial in read_trials(JOURNAL)}
    assert {tuple(row) for row in open_run("out").front.rows} <= trials
    assert len(trials) == len(known)


def test_a_torn_line_and_a_stale_lock_do_not_hold_up_a_resume(furnace, finished, monkeypatch):
    known = stored()
    JOURNAL.write_bytes(JOURNAL.read_bytes()[:-40])
    Path("out/optuna.log.lock").touch()
    monkeypatch.setattr(time, "sleep", lambda _: pytest.fail("it waited"))
    assert furnace("run", "wall.toml", "--out", "out", "--json").json["front"] == finished
    assert stored() == known


@pytest.mark.parametrize("name", ["run.json", "study.toml", "search.npz", "optuna.log"])
@pytest.mark.parametrize("fault", ["missing", "empty", "half", "garbled"])
def test_any_one_file_may_be_lost(furnace, finished, name, fault):
    path = Path("out", name)
    data = path.read_bytes()
    middle = len(data) * 2 // 3
    path.write_bytes(
        {"half": data[:middle], "garbled": data[:middle] + b"\0" * 30 + data[middle + 30 :]}.get(fault, b"")
    )
    if fault == "missing":
        path.unlink()
    known = stored()
    assert furnace("export", "out", "--to", "front.json", "--all").status == 0
    assert json.loads(Path("front.json").read_text())["front"] == finished
    assert furnace("run", "wall.toml", "--out", "out", "--json").json["front"] == finished
    assert stored()[: len(known)] == known
    assert len(stored()) == len(finished)


def test_a_folder_from_a_newer_release_is_refused_untouched(furnace, finished):
    record = json.loads(Path("out/run.json").read_text())
    Path("out/run.json").write_text(json.dumps({**record, "format": 99, "novelty": 1}))
    before = {file.name: file.read_bytes() for file in Path("out").iterdir()}
    for command in (("export", "out", "--to", "x.csv"), ("run", "wall.toml", "--out", "out")):
        outcome = furnace(*command)
        assert outcome.status == 2
        assert "format 99" in outcome.err
        assert "Upgrade" in outcome.err
    assert before == {file.name: file.read_bytes() for file in Path("out").iterdir()}


@posix_only
def test_a_disk_that_fills_up_is_explained_and_the_run_resumes(furnace):
    import resource

    written(CONTINUOUS)
    command = ("run", "wall.toml", "--out", "out", "--evaluations")
    assert furnace(*command, 300).status == 0
    known, (soft, hard) = stored(), resource.getrlimit(resource.RLIMIT_FSIZE)
    furnace("export", "out", "--to", "all.csv")
    export = Path("all.csv").read_bytes()
    # The limit on a file's size makes writes fail half-way, as a full disk does.
    resource.setrlimit(resource.RLIMIT_FSIZE, (JOURNAL.stat().st_size + 2000, hard))
    try:
        outcomes = [furnace(*command, 30_000), furnace("export", "out", "--to", "all.csv", "--all")]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (soft, hard))
    assert [(outcome.status, "cannot be written" in outcome.err) for outcome in outcomes] == [(2, True)] * 2
    assert Path("all.csv").read_bytes() == export
    assert not list(Path().rglob("*.partial"))
    assert furnace(*command, 30_000).status == 0
    assert stored()[: len(known)] == known


def test_a_read_only_folder_opens_and_refuses_to_resume(furnace, finished, monkeypatch):
    # Root ignores permissions, so the refusal is put in where files are opened.
    def guarded(opener, writes):
        def open_(path, *arguments, **options):
            if (
                not isinstance(path, int)
                and "out" in Path(path).parts
                and writes(*arguments[:1] or [options.get("mode", "r")])
            ):
                raise OSError(errno.EROFS, "Read-only file system")
            return opener(path, *arguments, **options)

        return open_

    monkeypatch.setattr(os, "open", guarded(os.open, lambda flags: flags & (os.O_WRONLY | os.O_RDWR)))
    monkeypatch.setattr(Path, "open", guarded(Path.open, lambda mode: set(mode) & set("wa+")))
    assert furnace("export", "out", "--to", "all.csv", "--all").status == 0
    assert not files.is_running(Path("out"))
    outcome = furnace("run", "wall.toml", "--out", "out")
    assert outcome.status == 2
    assert "Read-only" in outcome.err


class Trap:
    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


def test_loading_a_run_never_unpickles():
    run = run_study(read_study(SEARCH), Path("out"))
    arrays = dict(np.load("out/search.npz"))
    np.savez("out/search.npz", **{**arrays, "front.rows": np.array([Trap()], dtype=object)})
    assert np.array_equal(open_run("out").front.rows, run.front.rows)
    Path("out/search.npz").write_bytes(pickle.dumps(Trap()))
    assert np.array_equal(open_run("out").front.rows, run.front.rows)
    assert not Path("unpickled").exists()
