"""No command or function replaces a file that it has read, and a failed write gives one line."""

import errno
import os
import sys
from pathlib import Path

import pytest

import explorer
from studies.files import atomic
from tests.support.command import start
from tests.support.walls import SEARCH, WALL, written

CATALOG = "id,like\nmine,ifb-23\n"
USING_IT = '\n[catalogs]\nmaterials = "sup.csv"\n'


@pytest.fixture(autouse=True)
def _catalog_survives(_in_a_scratch_folder):
    written(CATALOG, "sup.csv")
    written(WALL.replace("ifb-23", "mine") + USING_IT)
    written(SEARCH.replace("ifb-26", "mine") + USING_IT, "search.toml")
    written("layers.1.thickness [mm]\n100\n", "rows.csv")
    yield
    assert Path("sup.csv").read_text(encoding="utf-8") == CATALOG


@pytest.mark.parametrize("name", ["sup.csv", "folder/../sup.csv", "soft.csv", "hard.csv", "here/sup.csv"])
def test_a_catalog_survives_under_each_of_its_names(furnace, name):
    Path("folder").mkdir()
    os.link("sup.csv", "hard.csv")
    if name in ("soft.csv", "here/sup.csv"):
        if sys.platform == "win32":
            pytest.skip("links need a privilege")
        Path("soft.csv").symlink_to("sup.csv")
        Path("here").symlink_to(".")
    for command in (("evaluate", "wall.toml", "--table", "rows.csv"), ("sweep", "wall.toml", "--vary", "area")):
        outcome = furnace(*command, "--to", name)
        assert outcome.status == 2
        assert "would overwrite sup.csv" in outcome.err


def test_the_table_and_the_files_of_a_run_survive(furnace):
    assert furnace("evaluate", "wall.toml", "--table", "rows.csv", "--to", Path("rows.csv").resolve()).status == 2
    furnace("run", "search.toml", "--out", "out")
    for name in ("sup.csv", "out/run.json", "out/notes.json"):
        outcome = furnace("export", "out", "--to", name)
        assert outcome.status == 2
        assert "would overwrite" in outcome.err
    assert furnace("export", "out", "--to", "rows.csv").status == 0


def test_python_protects_the_catalog_of_a_study_that_was_loaded_earlier(monkeypatch):
    study, catalog = explorer.load_study("search.toml"), Path("sup.csv").resolve()
    Path("elsewhere").mkdir()
    with monkeypatch.context() as patch:
        patch.chdir("elsewhere")
        run = explorer.run(study, changes={"area": "3 m^2"})
        for source in (run, run.folder, explorer.open_run(run.folder)):
            with pytest.raises(explorer.InputError, match="would overwrite"):
                explorer.export(source, catalog)
    # A file that only an earlier call has read may be written.
    explorer.evaluate_table("wall.toml", "rows.csv")
    explorer.export(run, "rows.csv")
    assert "heat_loss" in Path("rows.csv").read_text(encoding="utf-8")


def test_a_file_that_another_program_holds_for_a_moment_is_replaced(monkeypatch):
    replace, refusals = Path.replace, [PermissionError(errno.EACCES, "in use")] * 2

    def as_on_windows(path, target):
        if refusals:
            raise refusals.pop()
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr(atomic, "_RETRY_SECONDS", 0)
    atomic.write_text(Path("rows.csv"), "new")
    refusals += [PermissionError(errno.EACCES, "in use")] * 1000
    with pytest.raises(explorer.InputError, match=r"cannot be replaced\. Close it"):
        atomic.write_text(Path("rows.csv"), "newer")
    assert (Path("rows.csv").read_text(), list(Path().glob("*.partial"))) == ("new", [])


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits")
def test_standard_output_on_a_full_disk_gives_one_line():
    import resource

    with Path("out.txt").open("w") as file:
        process = start("models", stdout=file, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))
    (line,) = process.communicate(timeout=120)[1].splitlines()
    assert process.returncode == 2
    assert line.startswith("Error: standard output: it cannot be written")
