import numpy as np
import pytest

from studies.designs.design import Design
from studies.runs.journal import read_trials
from studies.runs.start import run_study
from studies.search import pareto
from studies.search.plan import Plan
from studies.search.scores import score
from studies.search.simplest import simplified
from studies.study_file import load_study, read_study, with_changes
from tests.support.walls import BENCHMARKS, CONTINUOUS, EXACT, SEARCH, screened, with_settings

EXACT_FRONT = np.loadtxt(BENCHMARKS / "lining-exact.front.csv", delimiter=",", skiprows=1)


def share(goals, best):
    return pareto.hypervolume(goals, best) / pareto.hypervolume(best, best)


def test_enumeration_finds_the_known_front_in_its_simplest_forms():
    study = load_study(EXACT)
    state = screened(study)
    assert state.enumerated == 3_176_523
    found = simplified(study, state.archive)
    np.testing.assert_allclose(found.goals, EXACT_FRONT, rtol=1e-6)
    materials, thicknesses = found.rows[:, ::2], found.rows[:, 1::2] * [10, 10, 5] + [30, 0, 0]
    split = (materials[:, 0] == materials[:, 1]) & (thicknesses[:, 1] > 0)
    assert split.any()
    assert (thicknesses[split, :2].sum(axis=1) > 230).all()  # only where one layer cannot hold it all


@pytest.mark.parametrize("seed", range(5))
def test_screening_alone_stops_by_itself_at_the_known_front(seed):
    state = screened(load_study(EXACT), seed=seed, enumerate=False)
    assert state.stopped == "converged"
    assert share(state.archive.goals, EXACT_FRONT) >= 0.999


def test_a_seed_repeats_and_another_differs():
    study = read_study(CONTINUOUS)
    first, again, other = (screened(study, seed=seed, evaluations=8000).archive.rows for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first[:5], other[:5])


def test_a_small_space_is_exact_and_matches_a_plain_comparison():
    study = read_study(SEARCH)
    run = run_study(study)
    assert run.exact
    assert run.state.evaluations == 2 * 10 * 3 * 6
    everything = score(study, study.space.enumerate(0, 360))
    goals = np.unique(everything.goals[everything.violation == 0].round(5), axis=0)
    best = [row for row in goals if not ((goals <= row).all(axis=1) & (goals < row).any(axis=1)).any()]
    np.testing.assert_allclose(run.front.goals, best, atol=1e-5)
    summaries = [run.design(number + 1).summary for number in range(len(run.front))]
    assert len(set(summaries)) == len(summaries)


def test_a_budget_below_the_space_is_kept_and_not_called_exact():
    run = run_study(with_settings(read_study(SEARCH), evaluations=100))
    assert run.state.evaluations == 100
    assert run.exact is False
    assert run.state.stopped == "evaluations"
    assert run_study(read_study(SEARCH)).exact


def test_one_goal_gives_the_optimum_of_a_continuous_range():
    thickness = {"min": "20 mm", "max": "500 mm"}
    study = load_study("economic-thickness", {"layers.1.thickness": thickness})
    best = screened(study).archive
    grid = score(study, np.column_stack([np.zeros(5001), np.linspace(0, 1, 5001)]))
    assert len(best) == 1
    assert best.goals[0, 0] <= grid.goals[grid.violation == 0].min() * (1 + 1e-8)


def test_five_goals_with_one_to_maximize():
    goals = {"minimize": ["heat_loss", "capital_cost", "mass", "total_thickness"], "maximize": ["temperature_margin"]}
    study = read_study(with_changes(CONTINUOUS, {"goals": goals}, ""))
    archive = screened(study, evaluations=30_000).archive
    assert 500 < len(archive) <= 3000
    assert pareto.nondominated(archive.goals).all()
    assert Design(study, archive.rows[pareto.extremes(archive.goals)[4]]).outputs[
        "temperature_margin"
    ] == pytest.approx(245)


@pytest.mark.parametrize("sampler", ["NSGA-II", "nsga3", "tpe", "qmc"])
def test_optunas_samplers_search_and_resume(sampler):
    study, first = read_study(CONTINUOUS), 20 if sampler == "tpe" else 120
    run_study(with_settings(study, sampler=sampler, trials=first))
    run = run_study(with_settings(study, sampler=sampler, trials=first + 20))
    assert run.state.trials == run.state.evaluations == first + 20
    assert len(run.stored) > first
    assert not run.exact
    assert (score(study, run.front.rows).violation == 0).all()
    assert len(run.front) > 1


def test_the_gaussian_process_names_its_extra(furnace, monkeypatch):
    monkeypatch.setattr("studies.search.samplers.find_spec", lambda name: None)
    outcome = furnace("run", "kiln-wall", "--sampler", "gp")
    assert outcome.status == 2
    assert "[gp]" in outcome.err


def test_trials_are_stored_in_the_order_in_which_they_were_found():
    run = run_study(with_settings(read_study(CONTINUOUS), evaluations=5000))
    found = dict(zip(map(tuple, run.state.archive.rows.tolist()), run.state.archive.found, strict=True))
    codes = (tuple(trial.system_attrs["codes"]) for trial in read_trials(run.folder / "optuna.log"))
    moments = np.array([found[each] for each in codes if each in found])
    assert len(set(moments)) > 100
    # The rest of the front is stored at the end, after the picks of the generations.
    assert (np.diff(moments) < 0).sum() <= run.state.batches


def test_each_design_of_the_front_is_a_trial_to_the_last_digit():
    # The search ends with a generation, so the designs that went through the sampler are still on the front.
    run = run_study(with_settings(read_study(CONTINUOUS), evaluations=10 * Plan.of(read_study(CONTINUOUS)).batch))
    trials = {tuple(trial.system_attrs["codes"]) for trial in read_trials(run.folder / "optuna.log")}
    assert set(map(tuple, run.front.rows.tolist())) <= trials


def test_the_budget_of_trials_holds():
    run = run_study(with_settings(read_study(CONTINUOUS), trials=50))
    assert (run.state.trials, run.state.stopped) == (50, "trials")


def test_thinning_keeps_the_extremes_and_most_of_the_volume():
    for goals in (2, 3, 4):
        points = np.abs(np.random.default_rng(0).normal(size=(1500, goals)))
        points = 1 - points / np.linalg.norm(points, axis=1, keepdims=True)
        kept = pareto.thin(points, 700)
        assert 300 < len(kept) <= 700
        assert set(pareto.extremes(points)) <= set(kept)
        assert share(points[kept], points) > (0.97 if goals <= 3 else 0.95)  # a grid stands in beyond three
