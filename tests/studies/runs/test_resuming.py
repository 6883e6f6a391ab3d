"""Giving a run folder to `furnace run`, and runs over long catalogs."""

import json
import shutil
from pathlib import Path

import optuna
import pytest
from optuna.storages.journal import JournalFileBackend

from studies.runs import folder as files
from studies.runs.run import open_run
from studies.runs.start import run_study
from studies.search.state import State
from studies.study_file import load_study, read_study
from tests.support.walls import CONTINUOUS, SEARCH, WALL, with_settings, written

SAMPLES = Path(__file__).parent / "samples"


def test_a_budget_that_is_not_spent_is_kept_and_one_that_is_spent_is_named(furnace):
    def stop(state: State):
        files.request_stop(Path("out"))

    run = run_study(with_settings(read_study(CONTINUOUS), evaluations=5000, trials=10), Path("out"), stop)
    assert (run.state.stopped, run.state.evaluations) == ("interrupted", 2048)
    assert run.state.trials == 10
    resumed = furnace("run", "out", "--json")
    assert (resumed.json["evaluations"], resumed.json["stopped"]) == (5000, "evaluations")
    assert "budget of 10 trials is spent" in resumed.err
    assert "5,000 evaluations" not in resumed.err


def test_an_edited_study_in_a_run_folder_is_warned_of_and_stays(furnace):
    furnace("run", written(SEARCH), "--out", "out")
    copy = Path("out/study.toml")
    copy.write_bytes(SEARCH.replace("\n", "\r\n").encode())
    assert not open_run("out").warnings
    copy.write_text(edited := SEARCH.replace("1100 degC", "900 degC"))
    for command in (("run",), ("evaluate",), ("evaluate", "--set", "area=1 m^2"), ("export", "--to", "front.csv")):
        outcome = furnace(command[0], "out", *command[1:])
        assert outcome.status == 0
        assert "study.toml has been edited" in outcome.err
    assert copy.read_text() == edited


def test_a_file_with_the_name_of_a_bundled_study_is_warned_of(furnace):
    written(WALL, "kiln-wall.toml")
    assert "not the file kiln-wall.toml" in furnace("run", "kiln-wall", "--evaluations", 100).err
    assert "not the file" not in furnace("evaluate", "kiln-wall.toml").err


def test_a_robust_search_does_not_call_its_front_exact(furnace):
    robust = SEARCH + '[uncertainty]\nhot_face_temperature = { plus_minus = "10 K" }\n[search]\nreliability = 0.9\n'
    printed = furnace("run", written(robust)).out
    assert "every design was evaluated" in printed
    assert "exact" not in printed


def test_a_run_of_format_1_stays_as_it_is_and_its_search_goes_to_a_new_folder(furnace):
    folder = Path(shutil.copytree(SAMPLES / "format-1", "old"))
    before = {file.name: file.read_bytes() for file in folder.iterdir()}
    outcome = furnace("run", folder, "--evaluations", 100)
    assert outcome.status == 0
    assert "a new one is started" in outcome.err
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == before
    (new,) = files.find_runs()
    assert open_run(new).record.format == files.FORMAT


def test_a_run_of_format_1_with_an_unchanged_model_resumes_and_keeps_its_trials(monkeypatch):
    folder = Path(shutil.copytree(SAMPLES / "format-1", "old"))
    # The sample stands in for the run of a user's own model, which has not changed since.
    monkeypatch.setattr("studies.runs.start.require_fitting", lambda folder, study: None)
    old, journal = open_run(folder), (folder / "optuna.log").read_bytes()
    resumed = run_study(old.study, folder)
    assert (resumed.record.format, resumed.state.trials) == (files.FORMAT, old.state.trials)
    assert (folder / "optuna.log").read_bytes().startswith(journal)


def test_a_run_over_2000_catalog_entries_opens_exports_and_resumes(furnace):
    rows = (f"my-{number},ifb-23,{1 + number / 1000}" for number in range(2000))
    written("\n".join(["id,like,price_per_kg", *rows]), "many.csv")
    text = CONTINUOUS.replace('["ifb-23", "ifb-26"]', '["my-*"]') + '[catalogs]\nmaterials = "many.csv"\n'
    run = run_study(with_settings(load_study(written(text)), evaluations=300), Path("out"))
    Path("many.csv").unlink()
    assert furnace("export", "out", "--to", "front.csv").status == 0
    assert furnace("run", "out", "--evaluations", 600, "--json").json["evaluations"] == 600
    lines = Path("out/optuna.log").read_text().splitlines()
    assert max(map(len, lines[-run.state.trials :])) < 2000
    assert sum(map(len, lines)) < 400_000
    storage = optuna.storages.JournalStorage(JournalFileBackend("out/optuna.log"))
    stored = optuna.load_study(study_name="wall", storage=storage)
    trial, name = stored.trials[0], "layers.1.material.position"
    brick = stored.user_attrs["choices"][name][trial.params[name]]
    assert brick == run.study.variables[0].value(trial.system_attrs["codes"][0])
    before = json.loads(Path("out/run.json").read_text())["catalog"]
    Path("out/run.json").unlink()
    assert files.read_record(Path("out")).catalog == before


@pytest.mark.parametrize("word", ["evaluate", "export"])
def test_a_stored_study_may_be_longer_than_a_study_file(furnace, word):
    furnace("run", written(SEARCH), "--out", "out")
    record = json.loads(Path("out/run.json").read_text())
    Path("out/run.json").write_text(json.dumps(record | {"study": record["study"] + "# " + "long " * 250_000}))
    assert furnace(word, "out", *(["--to", "front.csv"] if word == "export" else [])).status == 0
