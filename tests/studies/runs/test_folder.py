import json
import shutil
from pathlib import Path

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend

from objectives.errors import InputError
from studies.designs.design import Design
from studies.designs.what_if import fixed_design
from studies.runs.notes import read_notes
from studies.runs.run import open_run
from studies.runs.start import run_study
from studies.study_file import read_study
from tests.support.walls import CONTINUOUS, SEARCH, with_settings

SAMPLES = Path(__file__).parent / "samples"


def test_optuna_and_its_dashboard_read_the_journal():
    from optuna_dashboard._serializer import serialize_frozen_trial

    run = run_study(read_study(SEARCH, name="wall"))
    study = optuna.load_study(
        study_name="wall", storage=optuna.storages.JournalStorage(JournalFileBackend("runs/wall/optuna.log"))
    )
    assert study.metric_names == ["heat_loss", "capital_cost"]
    np.testing.assert_allclose(sorted(trial.values for trial in study.best_trials), run.front.goals)
    trial = study.trials[0]
    assert trial.params["layers.1.material"] in ("ifb-23", "ifb-26")
    assert trial.constraints["shell_temperature"] <= 0
    assert serialize_frozen_trial(0, trial, study._storage.get_study_system_attrs(0))["constraints"] == [0.0]


def test_optuna_reads_a_maximized_goal_with_its_own_sign():
    run = run_study(
        read_study(SEARCH.replace(', "capital_cost"]', ']\nmaximize = ["layers.1.thickness"]'), name="wall")
    )
    storage = optuna.storages.JournalStorage(JournalFileBackend("runs/wall/optuna.log"))
    study = optuna.load_study(study_name="wall", storage=storage)
    assert [direction.name for direction in study.directions] == ["MINIMIZE", "MAXIMIZE"]
    assert all(trial.values[1] == pytest.approx(trial.params["layers.1.thickness"]) for trial in study.trials)
    assert max(trial.values[1] for trial in study.best_trials) == pytest.approx(0.24)
    (run.folder / "search.npz").unlink()
    assert np.array_equal(open_run(run.folder).front.goals, run.front.goals)


def test_a_resumed_search_equals_an_unbroken_one():
    study = read_study(CONTINUOUS)
    whole = run_study(with_settings(study, evaluations=2048 * 14), Path("whole"))
    run_study(with_settings(study, evaluations=2048 * 3), Path("parts"))
    parts = run_study(with_settings(study, evaluations=2048 * 14), Path("parts"))
    assert np.array_equal(whole.front.rows, parts.front.rows)


def test_running_a_finished_search_again_adds_nothing():
    run = run_study(read_study(SEARCH))
    journal = (run.folder / "optuna.log").read_bytes()
    again = run_study(read_study(SEARCH))
    assert (again.folder, again.state.evaluations) == (run.folder, run.state.evaluations)
    assert (run.folder / "optuna.log").read_bytes() == journal


def test_a_changed_study_gets_its_own_folder_and_a_reworded_one_does_not():
    hotter = SEARCH.replace("1100 degC", "1120 degC")
    reworded = "# a remark\n" + SEARCH.replace("A wall", "Another name").replace("1100 degC", "1373.15 K")
    dearer = SEARCH + '[materials.ifb-23]\nlike = "ifb-23"\nprice_per_kg = 20\n'
    folders = [
        run_study(read_study(text, name="wall")).folder.name for text in (SEARCH, hotter, reworded, dearer, hotter)
    ]
    assert folders == ["wall", "wall-2", "wall", "wall-3", "wall-2"]


def test_a_given_folder_that_holds_something_else_is_left_alone():
    run_study(read_study(SEARCH), Path("out"))
    before = {file.name: file.read_bytes() for file in Path("out").iterdir()}
    with pytest.raises(InputError, match="different study"):
        run_study(read_study(SEARCH.replace("1100 degC", "1120 degC")), Path("out"))
    assert before == {file.name: file.read_bytes() for file in Path("out").iterdir()}
    Path("mine").mkdir()
    Path("mine/study.toml").write_text("my own")
    with pytest.raises(InputError, match="other files"):
        run_study(read_study(SEARCH), Path("mine"))
    assert [file.name for file in Path("mine").iterdir()] == ["study.toml"]


def test_a_run_keeps_its_figures_when_the_built_in_catalog_changes(monkeypatch):
    from objectives.contract import get_table

    run = run_study(read_study(SEARCH.replace('["ifb-23", "ifb-26"]', '["ifb-2*"]')))
    before = run.design().outputs
    monkeypatch.setitem(get_table("materials").__dict__, "built_in", {})
    assert open_run(run.folder).design().outputs == before


@pytest.mark.parametrize("sample", sorted(path.name for path in SAMPLES.glob("format-*")))
def test_a_stored_run_of_each_format_opens_whole(sample):
    folder = Path(shutil.copytree(SAMPLES / sample, "old"))
    run, known = open_run(folder), json.loads((SAMPLES / f"{sample}.json".replace("format", "front")).read_text())
    assert len(run.front) == len(known["front"])
    for number, design in enumerate(known["front"], 1):
        assert run.design(number).inputs == {path: item["value"] for path, item in design["inputs"].items()}
        assert run.design(number).outputs["heat_loss"] == pytest.approx(design["outputs"]["heat_loss"]["value"])
    (folder / "search.npz").unlink()
    (folder / "run.json").unlink()
    assert np.array_equal(open_run(folder).front.rows, run.front.rows)


@pytest.mark.parametrize("sample", sorted(path.parent.name for path in SAMPLES.glob("format-*/notes.json")))
def test_stored_pins_and_notes_of_each_format_open_whole(sample):
    folder = Path(shutil.copytree(SAMPLES / sample, "old"))
    run, notes = open_run(folder), read_notes(folder)
    present, pinned = notes.pins
    assert notes.note == "Піч № 2"
    assert pinned.note == "Ask for a quote"
    assert present.present is True
    assert pinned.present is False
    assert fixed_design(run.study, pinned.inputs).outputs["heat_loss"] == pytest.approx(545.6857)
    assert Design(read_study(present.study)).outputs["heat_loss"] == pytest.approx(705.9731)
