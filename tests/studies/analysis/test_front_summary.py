"""The sentences about a front, and the ranking of variables."""

import re
from types import SimpleNamespace

import numpy as np
import pytest

from studies.analysis.front_summary import binding, most_conflicting, trade_off
from studies.analysis.ranking import ranking
from studies.analysis.short_search import finished
from studies.runs.start import run_study
from studies.study_file import changed, load_study, read_study
from studies.wording import reading
from tests.support.walls import SEARCH, screened


def test_the_pair_that_conflicts_most_is_found():
    rising = np.linspace(1, 2, 30)
    assert most_conflicting(np.column_stack([np.cos(9 * rising), rising, rising**2, 1 / rising])) == (1, 3)


def test_the_trade_off_gives_the_ends_of_the_front():
    run = run_study(read_study(SEARCH))
    (least_loss, most_cost), (most_loss, least_cost) = run.front.goals[[0, -1]]
    with reading(run.study):
        text = trade_off(run, frozenset())
    assert text.startswith(f"The lowest capital cost is ${least_cost:.1f}0. For ${most_cost:,.0f}, the heat loss falls")
    assert text.endswith(f"(by {100 * (1 - least_loss / most_loss):.0f} %).")


def front_of(*designs):
    """Heat loss, total thickness and capital cost of each design."""
    return SimpleNamespace(study=load_study("kiln-wall"), front=SimpleNamespace(goals=np.array(designs, dtype=float)))


def test_each_gain_is_given_with_the_price_of_the_design_that_has_it():
    text = trade_off(front_of((600, 0.24, 500), (200, 0.48, 2500), (650, 0.12, 900)), frozenset())
    assert re.sub(r"[$,]|\.0+", "", text).replace("\N{NO-BREAK SPACE}", " ") == (
        "The lowest capital cost is 500. For 900 the total thickness falls from 240 mm to 120 mm (by 50 %). "
        "For 2500 the heat loss falls from 600 W to 200 W (by 67 %)."
    )


def test_what_one_of_the_cheapest_designs_offers_is_no_gain_of_paying_more():
    text = trade_off(front_of((600, 0.24, 500), (650, 0.12, 500), (200, 0.48, 2500)), frozenset())
    assert "heat loss" in text
    assert "thickness" not in text


def test_a_limit_is_not_said_to_bound_the_goal_that_it_names():
    run = run_study(changed(read_study(SEARCH), {"limits.heat_loss.min": "700 W"}))
    assert not re.search("on heat loss.*(whose heat loss|binding)", binding(run, frozenset()).sentence)


def test_the_offered_bound_improves_the_goal_that_the_limit_holds_back():
    run = run_study(load_study("kiln-wall"))
    found = binding(run, frozenset())
    assert found.sentence == (
        "The highest outside temperature (80 °C) rules out designs whose total thickness is below 164 mm."
    )
    assert found.offer == "90 °C"
    assert screened(changed(run.study, found.changes)).archive.goals[:, 1].min() < 0.164


def test_a_ranking_is_in_the_goals_unit_and_counts_feasible_designs_only():
    """Thickness is the sum of two variables. The first is free to move; a limit ties the second to two values."""
    study = changed(
        read_study(SEARCH),
        {
            "layers.1.thickness": {"choose": ["200 mm", "230 mm"]},
            "layers.2.thickness": {"choose": ["10 mm", "20 mm", "900 mm"]},
            "layers.2.material": "ifb-23",
            "goals.minimize": ["heat_loss", "total_thickness"],
            "limits.total_thickness.max": "300 mm",
            "limits.shell_temperature.max": "200 degC",
        },
    )
    found = ranking(study, finished(study, screened(study)))
    changes = {each.variable: each.change for each in found.effects["total_thickness"]}
    assert changes == pytest.approx({"layers.1.thickness": 0.03, "layers.2.thickness": 0.01, "layers.1.material": 0})
    assert found.lead("total_thickness").startswith(
        "Total thickness depends most on layer 1 thickness, which changes it by ~30 mm"
    )


def test_heating_time_decides_a_vacuum_furnaces_cycle_and_shields_count_for_energy():
    study = load_study("vacuum-furnace")
    effects = ranking(study, finished(study, screened(study, evaluations=15_000))).effects
    assert effects["cycle_time"][0].variable == "heating_time"
    energy = {each.variable: each.change for each in effects["specific_energy"]}
    assert energy["lining.layers.1.count"] > 0.02 * 3.6e6
