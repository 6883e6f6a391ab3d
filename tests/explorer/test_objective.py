"""A study as the objective of a user's own Optuna study."""

import math
import pickle
from pathlib import Path

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend

import explorer
from benchmarks import common
from studies.files.examples import example_names
from studies.runs.objective import runs_in_storage
from tests.support import own_model

WALL = common.HERE / "lining-exact.toml"


def optimised(objective, trials, sampler=None, **settings):
    sampler = sampler or objective.sampler(seed=1)
    study = optuna.create_study(directions=objective.directions, sampler=sampler, **settings)
    study.optimize(objective, n_trials=trials)
    return study


@pytest.fixture
def bar(monkeypatch):
    for module in own_model.write_model(monkeypatch):
        Path("bar.toml").write_text(own_model.STUDY + 'inputs.length = { min = "1 m", max = "2 m" }')
        yield module


@pytest.mark.parametrize("name", example_names())
def test_the_best_trials_of_every_bundled_study_are_feasible_designs(name):
    objective = explorer.Objective(name)
    study = optimised(objective, 3)
    designs = [objective.design(trial) for trial in study.best_trials]
    assert designs
    for trial, design in zip(study.best_trials, designs, strict=True):
        assert design.feasible
        assert list(trial.params) == objective.study.variables
        for goal, value in zip(objective.study.goals, trial.values, strict=True):
            kelvin = 273.15 * (design.units[goal] in ("degC", "°C"))
            assert value == pytest.approx(design.outputs[goal] + kelvin, rel=1e-6)


def test_400_trials_hold_nearly_the_exact_front_and_beat_nsga2():
    objective = explorer.Objective(WALL)
    ours, theirs = (
        common.share(np.array([trial.values for trial in study.best_trials]), common.exact_front())
        for study in (optimised(objective, 400), optimised(objective, 400, optuna.samplers.NSGAIISampler(seed=1)))
    )
    assert ours > 0.98
    assert ours > theirs


@pytest.mark.parametrize("separate_limits", [True, False])
def test_the_constraints_say_what_the_design_says(separate_limits):
    objective = explorer.Objective("kiln-elements", separate_limits=separate_limits)
    study = optimised(objective, 5)
    study.sampler = optuna.samplers.RandomSampler(seed=1)
    study.optimize(objective, n_trials=25)
    verdicts = [objective.design(trial).feasible for trial in study.trials]
    assert set(verdicts) == {True, False}
    assert verdicts == [max(trial.constraints.values()) <= 0 for trial in study.trials]
    (names,) = {tuple(trial.constraints) for trial in study.trials}
    assert ("temperature_margin" in names) == separate_limits


def test_a_seed_repeats():
    objective = explorer.Objective("lamp-bank")
    first, second = ([trial.params for trial in optimised(objective, 4).trials] for _ in range(2))
    assert first == second


def test_the_sampler_learns_from_trials_that_it_did_not_propose():
    objective = explorer.Objective(common.HERE / "four-layer-wall.toml")
    known = optimised(objective, 30).best_trials[-1]

    def has_its_equal(study):
        return (study.sampler.state.archive.goals <= np.array(known.values) * (1 + 1e-9)).all(axis=1).any()

    assert not has_its_equal(optimised(objective, 1, objective.sampler(seed=2)))
    told = optuna.create_study(directions=objective.directions, sampler=objective.sampler(seed=2))
    told.add_trial(known)
    told.optimize(objective, n_trials=1)
    assert has_its_equal(told)
    assert told.trials[-1].params != known.params


@pytest.mark.parametrize("sampler", [None, optuna.samplers.RandomSampler(seed=1)], ids=["screening", "random"])
def test_a_design_on_which_a_model_fails_is_an_infeasible_trial(bar, sampler):
    def compute(inputs):
        if (np.isclose(inputs["width"], 0.19, atol=0.002) & np.isclose(inputs["length"], 1, atol=0.01)).any():
            raise ZeroDivisionError("no solution")
        return bar.compute(inputs)

    explorer.register_model(explorer.Model("bar", "", bar.INPUTS, bar.OUTPUTS, compute, limits=bar.MODEL.limits))
    objective = explorer.Objective("bar.toml")
    study = optuna.create_study(directions=objective.directions, sampler=sampler or objective.sampler(seed=1))
    study.enqueue_trial({"width": 0.19, "thickness": 0.005, "length": 1.0})
    study.optimize(objective, n_trials=20)
    failed = study.trials[0]
    assert failed.values == [math.inf, math.inf]
    assert "no solution" in failed.user_attrs["error"]
    assert study.best_trials
    assert all(objective.design(trial).feasible for trial in study.best_trials)
    assert len(objective.save(study).front)


@pytest.mark.parametrize("file", ["trials.db", "trials.log"])
def test_a_stored_study_continues_and_opens_as_a_run(file):
    def storage():
        return f"sqlite:///{file}" if file.endswith("db") else optuna.storages.JournalStorage(JournalFileBackend(file))

    objective = explorer.Objective("kiln-wall")
    for count in (4, 8):
        study = optimised(objective, 4, storage=storage(), study_name="walls", load_if_exists=True)
        (run,) = runs_in_storage(Path(file))
        front = explorer.open_run(run.folder).front
        assert len(front) == len(study.best_trials) == count
        assert sorted(front.heat_loss) == pytest.approx(
            sorted(objective.design(trial).outputs["heat_loss"] for trial in study.best_trials)
        )


def test_a_saved_study_serves_every_command(furnace):
    objective = explorer.Objective("kiln-wall")
    folder = objective.save(optimised(objective, 10), "walls").folder
    assert furnace("export", folder, "--to", "front.csv").status == 0
    assert len(Path("front.csv").read_text().splitlines()) == 11
    assert furnace("run", folder).status == 0
    assert len(explorer.open_run(folder).front) == len(explorer.run("kiln-wall").front)


def test_an_objective_reaches_other_processes_without_its_file():
    Path("wall.toml").write_text(WALL.read_text())
    objective = explorer.Objective("wall.toml")
    (trial,) = optimised(objective, 1).trials
    sent = pickle.dumps(objective)
    Path("wall.toml").unlink()
    assert list(pickle.loads(sent)(optuna.trial.FixedTrial(trial.params))) == trial.values


def test_mistakes_are_named(furnace):
    objective, other = explorer.Objective("kiln-wall"), explorer.Objective("kiln-wall", changes={"area": "7 m2"})
    with pytest.raises(explorer.InputError, match=r"directions=objective\.directions"):
        optuna.create_study().optimize(objective, n_trials=1)
    study = optimised(objective, 1)
    with pytest.raises(explorer.InputError, match="another furnace study"):
        study.optimize(other, n_trials=1)
    with pytest.raises(explorer.InputError, match="not the variables of this study"):
        explorer.Objective("pump-train").design(study.trials[0])
    with pytest.raises(explorer.InputError, match="no trial of a furnace"):
        objective.save(optuna.create_study())
    Path("other.db").write_text("no database")
    outcome = furnace("dashboard", "other.db")
    assert outcome.status == 2
    assert "holds no Optuna study" in outcome.err
    assert Path("other.db").read_text() == "no database"
