"""What the second release stored: run folders of format 2 with a pin, an Optuna study, and the JSON that it printed."""

import json
import shutil
from pathlib import Path

import optuna
import pytest

import explorer
from objectives.registry import get_model
from studies.runs.notes import read_notes
from studies.runs.run import open_run
from studies.runs.saved_trials import runs_in_storage
from tests.support.command import ROOT


@pytest.fixture(autouse=True)
def _samples(_in_a_scratch_folder):
    shutil.unpack_archive(ROOT / "tests/studies/runs/samples/second-release.zip", ".")


def assert_same_front(folder, name):
    """A later model may add outputs or correct them, but a run keeps its variables and its goals."""
    printed, run = json.loads(Path(f"{name}.json").read_text(encoding="utf-8")), explorer.open_run(folder)
    opened = run.to_dict()
    is_same_model = get_model(run.study.model).version == open_run(folder).record.model_version
    assert (opened["evaluations"], opened["exact"]) == (printed["evaluations"], printed["exact"])
    assert len(opened["front"]) == len(printed["front"]) > 0
    for design, known in zip(opened["front"], printed["front"], strict=True):
        assert design["feasible"]
        assert design["inputs"] == known["inputs"]
        for output in known["outputs"] if is_same_model else set(run.study.goals) & set(known["outputs"]):
            assert design["outputs"][output]["value"] == pytest.approx(known["outputs"][output]["value"], rel=1e-6)


@pytest.mark.parametrize("name", ["kiln-wall", "pottery-kiln", "saved"])
def test_a_run_folder_opens_with_the_front_that_it_printed(name):
    assert_same_front(name, name)


@pytest.mark.parametrize("name", ["kiln-wall", "pottery-kiln"])
def test_a_pin_and_its_notes_open(name):
    notes = read_notes(Path(name))
    (pin,) = notes.pins
    assert (notes.note, pin.label, pin.note) == ("Піч № 2", "The knee", "Ask for a quote")
    assert pin.inputs == open_run(name).design().inputs


def test_an_optuna_study_opens_as_a_run():
    (run,) = runs_in_storage(Path("optuna.db"))
    assert_same_front(run.folder, "saved")


def test_the_trials_of_an_optuna_study_give_their_designs():
    trial = optuna.load_study(study_name="wall", storage="sqlite:///optuna.db").best_trials[0]
    design = explorer.Objective(explorer.open_run("saved")).design(trial)
    assert design.outputs["heat_loss"] == pytest.approx(trial.values[0])


def test_a_run_opens_with_its_front_although_its_study_is_now_refused(furnace):
    """The release dropped the floor of a lying cylinder without a word."""
    shutil.unpack_archive(ROOT / "tests/studies/runs/samples/second-release-refused.zip", ".")
    assert_same_front("lying", "lying")
    assert any("Today's model refuses" in text and "floor_layers" in text for text in open_run("lying").warnings)
    assert furnace("export", "lying", "--to", "front.csv").status == 0
    assert len(Path("front.csv").read_text(encoding="utf-8").splitlines()) == 4
    again = furnace("run", "lying")
    assert again.status == 2
    assert "inputs.floor_layers: a lying capped-cylinder has no floor" in again.err
