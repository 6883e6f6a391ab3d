from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import explorer
from objectives import units
from objectives.errors import InputError
from studies.problem.study import Goal
from studies.search import pareto
from studies.search.archive import unbeaten
from studies.search.resolution import resolved
from studies.search.scores import Scores, score
from studies.search.simplest import simplified
from studies.study_file import read_study
from tests.support.walls import CONTINUOUS, SEARCH, written


def goals(*resolutions, relative=False):
    return [Goal(f"goal {number}", False, units.RATIO, size, relative) for number, size in enumerate(resolutions)]


def with_resolution(text):
    return SEARCH.replace("\n\n[limits]", f"\nresolution = {text}\n\n[limits]")


def test_a_design_stays_only_if_it_gains_more_than_the_resolution_on_every_kept_one():
    front = np.array([[1, 100], [2, 99.5], [3, 99], [4, 98.9], [5, 50], [6, 49.9]])
    assert resolved(front, goals(0, 0.01, relative=True)).tolist() == [0, 3, 4]
    assert resolved(front, goals(0, 0.2)).tolist() == [0, 1, 2, 4]
    assert resolved(front, goals(0, 0)).tolist() == [0, 1, 2, 3, 4, 5]
    maximized = np.array([[1, -100], [2, -100.5], [3, -102]])
    assert resolved(maximized, goals(0, 0.01, relative=True)).tolist() == [0, 2]


def test_a_resolution_of_the_first_goal_alone_thins_too_and_keeps_its_best_design():
    front = np.array([[10.0, 9], [10.1, 8], [10.2, 7], [20, 3], [20.1, 2]])
    assert resolved(front, goals(0.5, 0)).tolist() == [0, 2, 4]


@given(st.integers(0, 1000), st.lists(st.sampled_from([0, 0.03, 0.2]), min_size=2, max_size=4))
def test_every_dropped_design_has_a_kept_one_that_is_as_good_within_the_resolution(seed, sizes):
    points = np.random.default_rng(seed).dirichlet(np.ones(len(sizes)), 60)
    kept = resolved(points, goals(*sizes))
    assert (points[kept][None] <= points[:, None] + np.array(sizes) + 1e-8).all(axis=2).any(axis=1).all()
    assert pareto.extremes(points)[0] in kept


def test_the_thinned_front_is_the_one_that_every_command_delivers(furnace):
    whole = explorer.run(written(SEARCH)).front
    study = written(with_resolution('{ capital_cost = "20 %" }'))
    printed, front = furnace("run", study).out, furnace("run", study, "--json").json["front"]
    assert 1 < len(front) < len(whole)
    assert f"{len(front)} designs on the front" in printed
    assert f"leaves out {len(whole) - len(front)} more" in printed
    assert [folder.name for folder in Path("runs").iterdir()] == ["wall"]
    last = furnace("evaluate", "runs/wall", "--design", len(front), "--json").json
    assert last["outputs"]["heat_loss"]["value"] == pytest.approx(front[-1]["outputs"]["heat_loss"]["value"])
    assert furnace("evaluate", "runs/wall", "--design", len(front) + 1).status == 2
    run = explorer.open_run("runs/wall")
    assert run.designs["on_front"].sum() == len(run.front) == len(front)
    assert set(whole["heat_loss"].round(6)) <= set(run.designs["heat_loss"].round(6))


def test_an_amount_is_read_in_any_unit():
    assert read_study(with_resolution('{ heat_loss = "0.02 kW" }')).goals[0].resolution == pytest.approx(20)
    hot = with_resolution('{ shell_temperature = "9 degF" }').replace('"capital_cost"]', '"shell_temperature"]')
    assert read_study(hot).goals[1].resolution == pytest.approx(5)
    with pytest.raises(InputError, match="ambiguous"):
        read_study(hot.replace("9 degF", "1 %"))


def test_the_goals_can_be_changed_without_touching_the_resolutions():
    text = with_resolution('{ capital_cost = "20 %" }').replace(', "capital_cost"]', "]")
    assert [goal.name for goal in read_study(text).goals] == ["heat_loss"]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ('"1 %"', "does not name a goal"),
        ('{ heat_los = "1 %" }', 'Did you mean "heat_loss"'),
        ('{ heat_loss = "-1 %" }', "negative"),
        ('{ heat_loss = "100 %" }', "too large"),
        ('{ heat_loss = "3 kg" }', "goals.resolution.heat_loss"),
    ],
)
def test_a_bad_resolution_is_refused(text, word):
    with pytest.raises(InputError, match=word):
        read_study(with_resolution(text))


def test_designs_that_differ_only_within_a_limits_tolerance_are_one():
    text = CONTINUOUS.replace('{ min = "60 mm", max = "240 mm" }', '{ choose = ["130 mm", "170 mm"] }')
    study = read_study(text + 'total_thickness = { min = "230 mm", max = "230 mm" }\n')
    rows = np.array([[0, 1, 1, 0.6 + error] for error in (-1.5e-9, 0, 1.5e-9)] + [[0, 0, 1, 1.0]])
    designs = score(study, rows)
    assert len(unbeaten(study.space, Scores.empty(study), designs[:3])) > 1
    assert len(simplified(study, designs[:3])) == 1
    assert len(simplified(study, designs)) == len(simplified(study, designs[np.array([1, 3])]))
    assert len(simplified(study, designs[:0])) == 0
