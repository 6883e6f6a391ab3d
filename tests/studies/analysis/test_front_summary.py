"""The sentences about a front, and the ranking of variables."""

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
    assert text.startswith(
        f"Capital cost runs from ${least_cost:.1f}0 to ${most_cost:,.0f}: paying more lowers heat loss"
    )
    assert f"by at most {100 * (1 - least_loss / most_loss):.0f} %" in text


def test_the_offered_bound_improves_the_goal_that_the_limit_holds_back():
    run = run_study(load_study("kiln-wall"))
    found = binding(run, frozenset())
    assert (
        found.sentence == "The highest outside temperature (80 °C) holds back total thickness, which is 164 mm at best."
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
