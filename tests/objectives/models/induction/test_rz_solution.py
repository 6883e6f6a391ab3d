"""The r-z solution against a fine grid, closed forms and balances, and the designs that a search spares it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from objectives.contract import Inputs, Pick
from objectives.models.induction import rz_field, rz_kernel
from objectives.models.induction.coil import Coil
from objectives.models.induction.cycle import heat_in_rz
from objectives.models.induction.heater import Heater
from objectives.models.induction.model import MODEL
from objectives.models.induction.outputs import RZ_OUTPUTS
from objectives.numerics import memo
from objectives.numerics.kernels import always_compile
from objectives.units import celsius
from studies.problem.evaluation import evaluate_rows
from studies.search.archive import best_of
from studies.search.scores import Scores, dominated, judge, score
from studies.study_file import load_study
from tests.support.changed_cases import case_batch, case_design

PLUGGED = "buildable/induction/plugged-ends"


def coil_of(inputs):
    return Coil(Heater(MODEL.complete(inputs)))


def test_twenty_billets_agree_with_a_fine_grid():
    """The last five columns are a separate calculation of the same equations, on 24 × 24 cells with 300 steps."""
    always_compile()
    table, errors = pd.read_csv(Path(__file__).with_name("rz-fine-grid.csv")), []
    to_si = {"mm]": lambda x: x / 1000, "kW]": lambda x: x * 1000, "degC]": celsius}
    for row in table.to_dict("records"):
        values = {"billet_material": Pick((row.pop("billet_material"),), np.zeros(1, dtype=np.intp))}
        for header, cell in row.items():
            name, _, unit = header.partition(" [")
            if not np.isnan(cell):
                values[name] = to_si.get(unit, float)(cell)
        fine = {name: values.pop(name) for name in RZ_OUTPUTS}
        result = MODEL.evaluate(Inputs(1, values))
        assert result["middle_heating_time"][0] == pytest.approx(fine.pop("middle_heating_time"), rel=0.1)
        errors.append([result[name][0] - value for name, value in fine.items()])
    assert len(errors) == 20
    assert (np.sqrt(np.mean(np.square(errors), axis=0)) < 15).all()
    assert np.abs(errors).max() < 30


def test_the_middle_of_a_long_billet_heats_like_the_radial_solution():
    result = MODEL.evaluate(
        case_batch("induction/no-loss-limit", billet_length=6.0, coil_length=7.0, turns=300, voltage=5000)
    )
    assert result["middle_heating_time"] == pytest.approx(result["heating_time"], rel=0.06)


def test_the_heat_stored_is_the_heat_induced_less_that_lost():
    coil = coil_of(case_batch(PLUGGED, end_loss_factor=0))
    heater, outcome = coil.heater, heat_in_rz(coil)[0]
    enthalpy = heater.material.curve("specific_heat").integral
    mean = rz_field.LENGTH_SHARES @ enthalpy(outcome["temperatures"]) @ rz_kernel.SECTION_SHARES
    stored = heater.mass * (mean - enthalpy(heater.initial))
    assert stored == pytest.approx(outcome["induced"] - outcome["lost"], rel=1e-4)


def test_a_longer_coil_and_plugs_both_warm_the_ends():
    longer = MODEL.evaluate(case_batch(PLUGGED, coil_length=np.linspace(0.3, 0.8, 6)))
    assert (np.diff(longer["end_temperature_difference"]) > 0).all()
    assert 0 < longer["temperature_spread"].argmin() < 5
    plugged = MODEL.evaluate(case_batch(PLUGGED, end_loss_factor=np.array([1, 0.5, 0])))
    assert (np.diff(plugged["end_temperature_difference"]) > 0).all()
    assert (np.diff(plugged["heat_loss"]) < 0).all()


def test_the_map_shows_the_whole_billet_with_the_reported_temperatures():
    design = case_design(PLUGGED)
    (picture,) = design.details.maps
    assert (np.ptp(picture.xs), np.ptp(picture.ys)) == pytest.approx((0.4, 0.15))
    assert picture.values.shape == (len(picture.ys), len(picture.xs))
    assert picture.values[0, len(picture.xs) // 2] == pytest.approx(celsius(1200))
    assert picture.values.min() == pytest.approx(design.outputs["coldest_temperature"], abs=2)
    assert picture.values.max() == pytest.approx(design.outputs["hottest_temperature"], abs=2)


def test_the_interpreted_kernel_equals_the_compiled(monkeypatch):
    coil = coil_of(case_batch(PLUGGED, final_temperature=celsius(np.array([300, 800]))))
    compiled = heat_in_rz(coil)
    memo.forget()
    monkeypatch.setattr(rz_kernel, "heat_billets", rz_kernel.heat_billets.interpreted)
    np.testing.assert_allclose(heat_in_rz(coil)["temperatures"], compiled["temperatures"], rtol=1e-9)


def front_and_new_rows(study):
    always_compile()
    random = np.random.default_rng(0)
    rows = study.space.sample(6000, random)
    # Only the few designs that pass the cheap limits are of interest.
    rows = rows[~evaluate_rows(study, rows, wanted=frozenset(), cut_short=True).result.skipped][:600]
    return best_of(study.space, Scores.empty(study), score(study, rows[:400])), rows[400:]


def test_a_search_solves_only_designs_that_pass_the_other_limits_and_can_join_the_front():
    study = load_study("billet-heater")
    front, rows = front_and_new_rows(study)
    whole, short = judge(study, rows), judge(study, rows, front)
    others = [v for name, v in whole.violations.items() if name not in ("temperature_spread", "hottest_temperature")]
    passes, beaten = np.max(others, axis=0) <= 0, dominated(whole.goals, front.goals)
    assert (passes & beaten).any() and (passes & ~beaten).any()
    np.testing.assert_array_equal(np.isfinite(short["temperature_spread"]), passes & ~beaten)
    np.testing.assert_array_equal(short.feasible, whole.feasible & ~beaten)

    minimized = ["specific_energy", "temperature_difference", "temperature_spread"]
    with_goal = load_study("billet-heater", {"goals.minimize": minimized})
    its_front = best_of(study.space, Scores.empty(with_goal), score(with_goal, front.rows))
    np.testing.assert_array_equal(np.isfinite(judge(with_goal, rows, its_front)["temperature_spread"]), passes)


def test_a_design_that_would_gain_too_little_is_not_solved_and_not_delivered():
    study = load_study("billet-heater")
    front, rows = front_and_new_rows(study)
    every, picky = judge(study, rows, front), judge(study, rows, front, least_gain=0.2)
    gains = ~dominated(judge(study, rows).goals + 0.2 * np.ptp(front.goals, axis=0), front.goals)
    solved = np.isfinite(every["temperature_spread"])
    assert (solved & gains).any() and (solved & ~gains).any()
    np.testing.assert_array_equal(np.isfinite(picky["temperature_spread"]), solved & gains)
    np.testing.assert_array_equal(picky.feasible, every.feasible & gains)


def test_a_search_does_not_solve_it_if_no_output_or_limit_needs_it():
    study = load_study("billet-heater")
    rows = study.space.sample(16, np.random.default_rng(0))
    study = replace(study, waivers={"hottest_temperature": "test", "temperature_spread": "test"})
    assert not evaluate_rows(study, rows, wanted=frozenset(), cut_short=True).has("temperature_spread")
    asked = evaluate_rows(study, rows, wanted=frozenset(["coldest_temperature"]), cut_short=True)
    assert asked.has("temperature_spread")
