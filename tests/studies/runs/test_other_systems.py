"""Windows and macOS, imitated by making the system's calls behave as they do there."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from explorer import cli
from explorer.commands.terminal import harmless
from studies.files import atomic
from studies.runs.background import Searches
from studies.runs.journal import read_trials
from studies.runs.workers import pools
from studies.study_file import read_study
from tests.support.walls import SEARCH, written

NEW_PROCESS_GROUP, NO_WINDOW = 0x200, 0x8000000


def test_a_virus_scanner_that_holds_new_files_does_not_end_a_search(furnace, monkeypatch):
    monkeypatch.setattr(os, "rename", Mock(side_effect=PermissionError(errno.EACCES, "Access is denied")))
    assert furnace("run", written(SEARCH), "--out", "out").status == 0
    assert read_trials(Path("out/optuna.log"))


def test_a_file_that_is_open_in_excel_is_to_be_closed(furnace, monkeypatch):
    furnace("run", written(SEARCH), "--out", "out")
    Path("front.xlsx").write_text("open")
    monkeypatch.setattr(atomic, "_RETRY_SECONDS", 0)
    monkeypatch.setattr(Path, "replace", Mock(side_effect=PermissionError(errno.EACCES, "Access is denied")))
    outcome = furnace("export", "out", "--to", "front.xlsx")
    assert outcome.status == 2
    assert "front.xlsx: it cannot be replaced. Close it" in outcome.err
    assert Path("front.xlsx").read_text() == "open"
    assert not list(Path().glob(f".*{atomic.PARTIAL}"))


@pytest.fixture
def started(monkeypatch):
    """Stands in for starting a process on Windows."""
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", NEW_PROCESS_GROUP, raising=False)
    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", NO_WINDOW, raising=False)
    monkeypatch.setattr(subprocess, "Popen", popen := Mock(side_effect=InterruptedError))
    return popen


def test_a_search_of_the_dashboard_does_not_share_its_console(started):
    started.side_effect = None
    Searches().start(read_study(SEARCH), Path("runs"), [])
    assert started.call_args.kwargs["creationflags"] == NEW_PROCESS_GROUP | NO_WINDOW


def test_ctrl_c_does_not_reach_a_worker(started):
    with pytest.raises(InterruptedError):
        pools.LocalPool(read_study(SEARCH), 2)
    assert started.call_args.kwargs["creationflags"] == NEW_PROCESS_GROUP


def test_a_closed_pipe_on_windows_ends_the_command_quietly(monkeypatch, capsys):
    class ClosedPipe(io.StringIO):
        def write(self, text):
            monkeypatch.setattr(cli, "sys", Mock(wraps=sys, platform="win32"))
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", ClosedPipe())
    with pytest.raises(SystemExit) as ended:
        cli.main(["--version"])
    assert ended.value.code == 1
    assert capsys.readouterr().err == ""


def test_a_pattern_is_not_replaced_by_the_names_of_files(monkeypatch, capsys):
    Path("ifb-23-quote.xlsx").touch()
    monkeypatch.setattr(sys, "argv", ["furnace", "catalog", "materials", "ifb-*"])
    monkeypatch.setattr("typer.core.os", Mock(wraps=os, environ=os.environ))
    sys.modules["typer.core"].os.name = "nt"
    with pytest.raises(SystemExit) as ended:
        cli.main()
    assert ended.value.code == 0
    assert "ifb-26" in capsys.readouterr().out


@pytest.mark.parametrize("name", [".DS_Store", "Thumbs.db", "desktop.ini", "._out"])
def test_a_folder_with_only_a_file_managers_file_takes_a_run(furnace, name):
    Path("out").mkdir()
    Path("out", name).touch()
    assert furnace("run", written(SEARCH), "--out", "out").status == 0


def test_signs_that_a_code_page_lacks_are_spelled(monkeypatch):
    monkeypatch.setattr(sys, "stdout", Mock(encoding="cp1252"))
    assert harmless("⌀11.5 mm, 20 °C, CO₂, ε T⁴, λ, Δ") == "dia. 11.5 mm, 20 °C, CO2, epsilon T^4, lambda, Delta"
