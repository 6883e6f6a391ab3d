"""A search spends its evaluations on designs that it has not tried, and a model on parts that it has not computed."""

import numpy as np
import pytest

from objectives.models.resistance_furnace.schedule import furnace as firing
from objectives.numerics import memo
from studies.search import screening
from studies.search.moves import neighbours
from studies.search.scores import dominated, score
from studies.search.seen import untried
from studies.study_file import load_study, read_study
from tests.support.walls import SEARCH, screened

NOTHING = np.empty(0, dtype=np.uint32)


def test_the_memory_keeps_nearly_all_of_a_long_search():
    rows, memory = np.random.default_rng(0).random((100_000, 3)), NOTHING
    for batch in np.split(rows, 50):
        new, memory = untried(memory, np.vstack([batch, batch]), 4000)
        assert np.array_equal(new, batch)
    assert len(untried(memory, rows, len(rows))[0]) < 0.02 * len(rows)


def test_a_search_does_not_repeat_a_design_whose_other_alternative_differs(monkeypatch):
    batches = []
    monkeypatch.setattr(screening, "score", lambda *given: batches.append(score(*given)) or batches[-1])
    screened(load_study("brazing-furnace"), evaluations=4000)
    rows = np.vstack([batch.rows for batch in batches])
    assert len(np.unique(rows, axis=0)) > 0.99 * len(rows)


def test_the_neighbours_of_a_design_are_its_single_steps():
    study = read_study(SEARCH)
    middle, without_back_up = score(study, np.array([[1.0, 4, 2, 3]])), score(study, np.array([[0.0, 9, 2, 0]]))
    assert sorted(neighbours(study.space, middle).tolist()) == [[1, 3, 2, 3], [1, 4, 2, 2], [1, 4, 2, 4], [1, 5, 2, 3]]
    assert sorted(neighbours(study.space, without_back_up).tolist()) == [[0, 8, 0, 0], [0, 9, 0, 1]]


def test_no_single_step_improves_the_front_of_a_slow_model():
    study = load_study("heat-treat-oven")
    front = screened(study, enumerate=False).archive
    near = score(study, neighbours(study.space, front))
    assert not dominated(front.goals * (1 - 1e-8), near.goals[near.violation == 0]).any()


@pytest.mark.parametrize(("path", "firings"), [("heater.voltage", 2), ("quench.fan_power", 1 + 4)])
def test_designs_that_share_a_chamber_are_fired_once_with_the_same_result(path, firings, monkeypatch):
    """A vacuum furnace is heated once to size its pumps, and then goes through its whole cycle."""
    study, fired, fire = load_study("brazing-furnace"), [], firing.fire_furnaces
    rows = np.zeros((4, len(study.variables)))
    rows[:, study.space.index(path)] = range(4)
    alone = [score(study, row[None]) for row in rows]
    monkeypatch.setattr(firing, "fire_furnaces", lambda size, *others: fired.append(size) or fire(size, *others))
    memo.forget()
    for _ in range(2):
        together = score(study, rows)
        assert together.goals == pytest.approx(np.vstack([each.goals for each in alone]), rel=1e-9)
        assert sum(fired) == firings
