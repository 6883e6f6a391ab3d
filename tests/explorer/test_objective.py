"""A study as the objective of a user's own Optuna study."""

import copy
import math
import os
import pickle
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend

import explorer
from benchmarks import common
from studies.files.examples import example_names
from studies.runs.folder import locked
from studies.runs.run import open_run
from studies.runs.saved_trials import runs_in_storage
from studies.runs.start import run_study
from tests.support import own_model
from tests.support.command import ROOT
from tests.support.walls import CONTINUOUS, with_settings, written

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
        taken = tuple(f"{path}.{choice}." for path, choice in trial.params.items())
        of_a_choice = [path for path in objective.study.variables if re.match(r"alternatives\.[^.]+\.", path)]
        absent = {path for path in of_a_choice if not path.startswith(taken)}
        assert list(trial.params) == [path for path in objective.study.variables if path not in absent]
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
        optuna.create_study(sampler=objective.sampler()).optimize(objective, n_trials=1)
    with pytest.warns(UserWarning, match=r"directions=objective\.directions"):
        optuna.create_study(directions=["maximize"] * 3).optimize(objective, n_trials=1)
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
    explorer.new("kiln-wall", "wall.toml")
    assert "with `furnace run` first" in furnace("dashboard", "wall.toml").err


WALL_OF_BRICK = {
    "layers.1.material": "ifb-26",
    "layers.1.thickness": 0.23,
    "layers.2.material": "ceramic-fibre-board",
    "layers.2.thickness": 0.05,
    "layers.3.material": "mineral-wool-board",
    "layers.3.thickness": 0.05,
}


def with_enqueued(objective, values):
    study = optuna.create_study(directions=objective.directions, sampler=objective.sampler(seed=1))
    study.enqueue_trial(values)
    study.optimize(objective, n_trials=1)
    return study


def distinct(trials):
    return len({tuple(trial.params.values()) for trial in trials})


@pytest.mark.filterwarnings("ignore:Fixed parameter")
@pytest.mark.parametrize("others", [WALL_OF_BRICK, {}], ids=["whole", "partly"])
@pytest.mark.parametrize("thickness", [0.064, 0.3])
def test_an_enqueued_number_is_computed_as_it_is_given(thickness, others):
    objective = explorer.Objective("kiln-wall")
    study = with_enqueued(objective, others | {"layers.2.thickness": thickness})
    (trial,) = study.trials
    fixed = {path: f"{value} m" if "thickness" in path else value for path, value in trial.params.items()}
    wall = explorer.evaluate("kiln-wall", changes=fixed)
    assert trial.params["layers.2.thickness"] == thickness
    assert trial.values == pytest.approx([wall.outputs[goal] for goal in objective.study.goals])
    assert objective.design(trial).outputs == pytest.approx(wall.outputs)
    study.optimize(objective, n_trials=2)
    with pytest.warns(UserWarning, match="left out: 0"):
        assert len(objective.save(study).front) == 2


@pytest.mark.filterwarnings("ignore:Fixed parameter")
@pytest.mark.parametrize("others", [WALL_OF_BRICK, {}], ids=["whole", "partly"])
@pytest.mark.parametrize(
    ("path", "value", "allowed"),
    [
        ("layers.1.thickness", 230.0, "in m, from 0"),
        ("layers.3.thickness", -0.05, "in m, from 0"),
        ("layers.3.thickness", "50 mm", "in m, from 0"),
        ("layers.3.material", "ifb-23", "'microporous-panel'"),
    ],
)
def test_an_enqueued_value_that_cannot_be_computed_is_refused_by_its_key(path, value, allowed, others):
    with pytest.raises(explorer.InputError, match=allowed) as caught:
        with_enqueued(explorer.Objective("kiln-wall"), others | {path: value})
    assert caught.value.key == path


@pytest.mark.filterwarnings("ignore:PartialFixedSampler")
def test_with_some_variables_fixed_the_sampler_searches_the_others():
    fixed = {"layers.1.material": "firebrick-medium-duty", "layers.3.thickness": 0.025}
    objective = explorer.Objective("kiln-wall")
    study = optimised(objective, 8, optuna.samplers.PartialFixedSampler(fixed, objective.sampler(seed=1)))
    assert all(fixed.items() <= trial.params.items() for trial in study.trials)
    assert distinct(study.best_trials) == 8


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda study: pickle.loads(pickle.dumps(study))])
def test_a_copied_study_goes_on_as_the_original_does(copied):
    objective = explorer.Objective(WALL)
    study = optimised(objective, 2)
    twin = copied(study)
    for each in (study, twin):
        each.optimize(objective, n_trials=2)
    assert [trial.params for trial in twin.trials] == [trial.params for trial in study.trials]


def test_samplers_without_a_seed_differ():
    objective = explorer.Objective(common.HERE / "four-layer-wall.toml")
    assert distinct([optimised(objective, 1, objective.sampler()).trials[0] for _ in range(2)]) == 2


@pytest.mark.parametrize("has_clash", [False, True], ids=["in turn", "at once"])
def test_samplers_on_one_storage_avoid_each_others_running_trials(has_clash, monkeypatch):
    objective, storage = explorer.Objective("kiln-wall"), optuna.storages.InMemoryStorage()
    settings = {"storage": storage, "study_name": "shared", "load_if_exists": True, "directions": objective.directions}
    first, second = (optuna.create_study(sampler=objective.sampler(seed=1), **settings) for _ in range(2))
    write, told = storage.set_trial_system_attr, []

    def start(study):
        trial = study.ask()
        told.append((study, trial, objective(trial)))

    def write_after_the_other(*arguments):
        monkeypatch.setattr(storage, "set_trial_system_attr", write)
        start(second)
        write(*arguments)

    for _ in range(8):
        if has_clash:
            monkeypatch.setattr(storage, "set_trial_system_attr", write_after_the_other)
        else:
            start(second)
        start(first)
        while told:
            study, trial, values = told.pop()
            study.tell(trial, values)
    assert distinct(first.trials) == 16


def test_the_design_of_a_failed_trial_is_offered_once_more():
    objective = explorer.Objective("kiln-wall", changes={"layers.2.material": "ceramic-fibre-board"})
    study = optimised(objective, 12)

    def failing(trial):
        objective(trial)
        raise ConnectionError

    study.optimize(failing, n_trials=3, catch=ConnectionError)
    first, again, other = (trial.params for trial in study.trials[-3:])
    assert again == first
    assert other != first


def test_a_fault_outside_a_users_model_is_raised(monkeypatch):
    objective = explorer.Objective("kiln-wall")
    monkeypatch.setattr("studies.search.scores.evaluate_rows", Mock(side_effect=MemoryError))
    for sampler in (objective.sampler(), optuna.samplers.RandomSampler()):
        with pytest.raises(MemoryError):
            optimised(objective, 1, sampler)


@pytest.mark.parametrize(
    ("wrapper", "count"),
    [(sum, 1), (lambda goals: (*goals, 1.0), 4), (lambda goals: (goals[0], goals[1], goals[2] + 50), 3)],
    ids=["summed", "added", "changed"],
)
def test_a_wrapped_objective_is_searched_but_not_saved_as_the_studys_own(wrapper, count):
    objective = explorer.Objective("kiln-wall")
    study = optuna.create_study(directions=["minimize"] * count, storage="sqlite:///both.db", study_name="wrapped")
    study.optimize(lambda trial: wrapper(objective(trial)), n_trials=1)
    assert len(study.trials[0].values) == count
    with pytest.raises(explorer.InputError, match=r"\[values\]"):
        objective.save(study)
    assert not Path("runs").exists()
    optimised(objective, 1, storage="sqlite:///both.db", study_name="plain")
    with pytest.warns(UserWarning, match='"wrapped"'):
        (run,) = runs_in_storage(Path("both.db"))
    assert run.folder.name == "kiln-wall-optuna-plain"


def test_the_saved_front_keeps_a_users_constraint_and_ignores_a_users_attribute():
    objective = explorer.Objective("kiln-wall")

    def constrained(trial):
        goals = objective(trial)
        trial.set_constraint("low_loss", goals[0] - 400)
        trial.set_user_attr("error", 0.1)
        return goals

    study = optuna.create_study(directions=objective.directions, sampler=objective.sampler(seed=1))
    study.optimize(constrained, n_trials=10)
    assert 0 < len(study.best_trials) < 10
    saved = objective.save(study).front
    assert sorted(saved.heat_loss) == pytest.approx(sorted(trial.values[0] for trial in study.best_trials))


def test_trials_that_were_only_added_are_saved():
    objective = explorer.Objective("kiln-wall")
    new = optuna.create_study(directions=objective.directions)
    new.add_trials(optimised(objective, 3).trials)
    assert len(objective.save(new).front) == 3


def test_the_verbosity_of_optuna_stays_the_users_and_a_search_logs_nothing():
    program = "import optuna; optuna.logging.set_verbosity(10); import explorer; explorer.Objective('kiln-wall'); "
    program += "explorer.run('kiln-wall', evaluations=2, sampler='qmc'); print(optuna.logging.get_verbosity())"
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, env=environment, check=True)
    assert done.stdout == "10\n"
    assert "study created" not in done.stderr


def contents(folder):
    return {file.name: file.read_bytes() for file in Path(folder).iterdir()}


@pytest.mark.parametrize("ending", ["finished", "exact", "killed"])
def test_saving_again_takes_nothing_from_a_search_that_has_continued(ending):
    objective = explorer.Objective("kiln-wall" if ending == "exact" else written(CONTINUOUS))
    study = optimised(objective, 3, storage="sqlite:///w.db", study_name="s")
    folder = objective.save(study).folder

    def watch(state):
        if ending == "killed" and state.trials > 3:
            raise KeyboardInterrupt

    budget = {} if ending == "exact" else {"evaluations": 4000 if ending == "finished" else 50_000}
    with suppress(KeyboardInterrupt):
        run_study(with_settings(open_run(folder).study, workers=1, **budget), folder, watch)
    before, stored = open_run(folder), contents(folder)
    assert len(before.state.front) > 100
    assert before.exact == (ending == "exact")
    with locked(folder):  # as while the search runs
        runs_in_storage(Path("w.db"))
    assert contents(folder) == stored
    study.sampler = optuna.samplers.RandomSampler(seed=1)
    study.optimize(objective, n_trials=3)
    after = open_run(objective.save(study).folder)
    assert 0 < (added := after.state.trials - before.state.trials) <= 3
    assert after.state.evaluations == before.state.evaluations + added
    assert after.state.stopped == before.state.stopped
    assert after.exact == before.exact
    assert after.record == before.record
    assert all((after.state.front.goals <= goals).all(axis=1).any() for goals in before.state.front.goals)


def test_a_save_that_was_killed_is_completed_by_the_next(monkeypatch):
    objective = explorer.Objective("kiln-wall")
    objective.save(study := optimised(objective, 2))
    study.optimize(objective, n_trials=3)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("studies.runs.folder.write_state", Mock(side_effect=KeyboardInterrupt))
        objective.save(study)
    assert len(objective.save(study).front) == 5


def test_the_trials_of_an_earlier_model_open_with_their_own_figures(bar):
    explorer.register_model(bar.MODEL)
    objective = explorer.Objective("bar.toml")
    study = optimised(objective, 4, storage="sqlite:///old.db")
    saved = open_run(objective.save(study).folder)

    def heavier(inputs):
        result = bar.compute(inputs)
        result.outputs["mass"] = 2 * result.outputs["mass"]
        return result

    explorer.register_model(replace(bar.MODEL, compute=heavier, version=bar.MODEL.version + 1))
    for is_saved in (True, False):
        (run,) = runs_in_storage(Path("old.db"))
        assert run.folder == saved.folder, is_saved
        assert run.outdated
        assert run.front.goals.tolist() == saved.front.goals.tolist()
        shutil.rmtree(run.folder)
    with pytest.raises(explorer.InputError, match="another version of the model"):
        study.optimize(explorer.Objective("bar.toml"), n_trials=1)


@pytest.mark.parametrize(("name", "warns"), [("layers.1.thikness", True), ("area", True), ("my_weight", False)])
def test_an_enqueued_value_that_cannot_change_the_design_draws_a_warning(name, warns, recwarn):
    objective = explorer.Objective("kiln-wall")
    study = optuna.create_study(directions=objective.directions)
    study.enqueue_trial({name: 0.2})
    study.optimize(objective, n_trials=1)
    assert any(f'"{name}" is not a variable' in str(each.message) for each in recwarn) == warns
