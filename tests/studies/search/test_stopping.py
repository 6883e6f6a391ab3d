import numpy as np
import pytest

from studies.runs.start import run_study
from studies.search import pareto
from studies.search.resolution import is_matched
from studies.search.scores import Scores
from studies.search.screening import Screening
from studies.search.state import Milestone, State
from studies.search.stopping import has_converged, least_evaluations
from studies.study_file import load_study, read_study, with_changes
from tests.support.walls import BENCHMARKS, EXACT, SEARCH, screened, with_settings

FRONT = np.array([[100.0, 400.0], [200.0, 200.0], [400.0, 100.0]])


def resolved_wall(text, resolution="5 %"):
    resolutions = dict.fromkeys(("heat_loss", "capital_cost"), resolution)
    return read_study(with_changes(text, {"goals.resolution": resolutions}, ""))


def progressed(study, evaluations, then, now):
    """A search whose front was `then` after half of its evaluations."""
    state = State.new(study)
    state.evaluations, state.milestones = evaluations, [Milestone(evaluations // 2, 0.0, then)]
    state.archive = Scores(now, now, np.zeros(len(now)), now < 0, np.zeros(len(now)))
    return state


@pytest.mark.parametrize("seed", range(2))
def test_at_a_resolution_the_search_stops_sooner_and_misses_nothing_that_matters(seed):
    exact = np.loadtxt(BENCHMARKS / "lining-exact.front.csv", delimiter=",", skiprows=1)
    resolutions = {goal.name: "3 %" for goal in load_study(EXACT).goals}
    study = load_study(EXACT, {"goals.resolution": resolutions})
    state = screened(study, seed=seed, enumerate=False)
    assert state.stopped == "converged"
    assert least_evaluations(study) <= state.evaluations < 140_000
    assert is_matched(exact, state.archive.goals, study.goals).all()
    assert pareto.hypervolume(state.archive.goals, exact) > 0.995 * pareto.hypervolume(exact, exact)


@pytest.mark.parametrize(
    ("evaluations", "now", "converged"),
    [
        (100_000, FRONT, True),
        (100_000, FRONT * [[1], [0.999], [1]], True),
        (90_000, FRONT, False),  # too little of the space was seen
        (100_000, FRONT * [[1], [0.96], [1]], False),  # within the resolution, but much hypervolume
        (100_000, FRONT - [[0, 0], [0, 0], [0, 6]], False),  # little hypervolume, but a better end
    ],
)
def test_the_evidence_that_ends_a_search(evaluations, now, converged):
    study = resolved_wall(SEARCH.replace('step = "20 mm"', 'step = "0.1 mm"'))  # 11 million designs
    assert has_converged(study, progressed(study, evaluations, FRONT, now)) is converged


def test_a_search_that_was_stored_midway_stops_at_the_same_front():
    study = with_settings(resolved_wall(SEARCH.replace('step = "20 mm"', 'step = "1 mm"')), enumerate=False)
    whole, first = screened(study), Screening(study, State.new(study))
    for _ in range(3):
        first.step()
    second = Screening(study, State.from_arrays(first.state.arrays()))
    while not second.stop_reason():
        second.step()
    assert first.state.evaluations < second.state.evaluations == whole.evaluations
    assert np.array_equal(second.state.archive.rows, whole.archive.rows)


def test_a_time_limit_asks_for_the_thorough_search_and_continues_a_finished_run():
    study = with_settings(resolved_wall(SEARCH), enumerate=False)
    quick = run_study(study).state
    assert (quick.stopped, run_study(study).state.evaluations) == ("converged", quick.evaluations)
    assert quick.evaluations < 10_000
    thorough = run_study(with_settings(study, time=600))
    assert (thorough.state.stopped, thorough.exact) == ("converged", False)
    assert thorough.state.evaluations >= 140_000
    assert run_study(study).state.evaluations == thorough.state.evaluations


def test_a_finer_resolution_continues_a_finished_run():
    text = SEARCH.replace('step = "20 mm"', 'step = "1 mm"')
    coarse, fine = (
        run_study(with_settings(resolved_wall(text, resolution), enumerate=False)) for resolution in ("5 %", "0 %")
    )
    assert fine.folder == coarse.folder
    assert fine.state.evaluations > coarse.state.evaluations


def test_nothing_is_called_infeasible_after_a_short_search():
    state = screened(resolved_wall(SEARCH.replace("110 degC", "26 degC")), enumerate=False)
    assert not len(state.archive)
    assert state.evaluations >= 140_000


def test_a_design_is_matched_within_each_resolution_and_exactly_where_there_is_none():
    goals = read_study(with_changes(SEARCH, {"goals.resolution": {"heat_loss": "10 %"}}, "")).goals
    values = np.array([[100.0, 5.0], [90.0, 5.0], [89.9, 5.0], [500.0, 4.999]])
    assert is_matched(values, values[:1], goals).tolist() == [True, True, False, False]
    assert not is_matched(values, values[:0], goals).any()
