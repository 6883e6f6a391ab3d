"""The pump-down against closed forms and a stiff ODE solver."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from objectives.models.vacuum import pump_down_kernel
from objectives.models.vacuum.descent import DAY
from objectives.models.vacuum.model import MODEL
from objectives.models.vacuum.system import System
from objectives.numerics import memo
from objectives.numerics.kernels import always_compile
from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.study_file import load_study
from tests.support.batches import design_of

CASES = Path(__file__).parents[3] / "cases" / "vacuum"
BRAZING, ROUGHING = ((CASES / f"{name}.toml").read_text() for name in ("brazing-furnace", "pfeiffer-roughing"))
PLATEAU = [
    ["1e-5 Pa", "0 L/s"],
    ["1e-3 Pa", "8000 L/s"],
    ["0.1 Pa", "8000 L/s"],
    ["1 Pa", "700 L/s"],
    ["10 Pa", "70 L/s"],
]


def solved_times(design):
    """Roughing and total time from LSODA, on a fine table of each train's flow against its pressure."""
    system = System(design.evaluation.complete_inputs)
    volume, flows = system.inputs["chamber_volume"][0], np.logspace(-9, 6, 6000)
    clock, pressure, times = 0.0, system.start[0], []
    rough = system.roughing_train if system.high.present[0] else system.fore_train
    behind_trap = np.ravel(system.outgassing_share)[0]
    for train, end, share in ((rough, system.roughed[0], 1.0), (system.high_train, system.target[0], behind_trap)):
        table, most = train.inlet(flows[:, None])[:, 0], np.ravel(train.pump.max_throughput)[0]

        def rate(time, log_pressure, table=table, most=most, share=share):
            pressure = math.exp(log_pressure[0])
            return (system.loads.cold(time, share) - min(np.interp(pressure, table, flows), most)) / (volume * pressure)

        def arrival(_, log_pressure, end=end):
            return log_pressure[0] - math.log(end)

        arrival.terminal = True
        if pressure > end:
            solution = solve_ivp(
                rate, (clock, DAY), [math.log(pressure)], "LSODA", events=arrival, rtol=1e-6, atol=1e-6
            )
            clock, pressure = solution.t[-1], end
        times.append(clock)
    return times


def times_of(design):
    return [design.outputs["roughing_time"], design.outputs["pump_down_time"]]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"target_pressure": "0.05 Pa"},
        {"target_pressure": "8e-4 Pa"},
        {"target_pressure": "1 Pa", "chamber_volume": "30 m^3"},
        {"chamber_volume": "20 L"},
        {"booster_pump": "none", "crossover_pressure": "3.5 Pa"},
        {"high_vacuum_pump": "none", "target_pressure": "0.6 Pa"},
        {"roughing_line__diameter": "40 mm", "gas": "helium"},
        {"start_pressure": "5 Pa", "target_pressure": "0.2 Pa"},
    ],
    ids=str,
)
def test_a_stiff_solver_agrees(changes):
    design = design_of(BRAZING, **changes)
    assert design.outputs["pump_down_time"] < DAY
    assert times_of(design) == pytest.approx(solved_times(design), rel=0.005)


def test_a_stiff_solver_agrees_on_a_table_of_speeds_with_a_plateau_of_throughput():
    text = BRAZING.replace('speed = "8000 L/s"', f"speed = {PLATEAU}")
    design = design_of(text, target_pressure="0.1 Pa", chamber_volume="30 m^3")
    (roughing, total), (solved_roughing, solved_total) = times_of(design), solved_times(design)
    assert total - roughing == pytest.approx(solved_total - solved_roughing, rel=0.01)


def test_a_stiff_solver_agrees_on_catalog_trains():
    study = load_study("pump-train")
    rows = study.space.sample(300, np.random.default_rng(0))
    rows = rows[evaluate_rows(study, rows).feasible][:8]
    assert len(rows) == 8
    for row in rows:
        design = Design(study, row)
        assert times_of(design) == pytest.approx(solved_times(design), rel=0.005)


def test_a_constant_speed_and_leak_give_the_exponential():
    design = design_of(ROUGHING, leak_rate="0.1 Pa*m^3/s")
    floor = 0.1 / 0.0102
    assert design.outputs["base_pressure"] == pytest.approx(floor)
    assert design.outputs["pump_down_time"] == pytest.approx(
        0.2 / 0.0102 * math.log((101300 - floor) / (10 - floor)), rel=1e-6
    )


def swept(path, values, text=BRAZING):
    inputs = design_of(text).evaluation.inputs.take(np.zeros(len(values), dtype=int))
    return MODEL.evaluate(inputs.with_values({path: values}))


@pytest.mark.parametrize(
    ("path", "low", "high", "sign"),
    [
        ("chamber_volume", 0.5, 5, 1),
        ("roughing_line.diameter", 0.04, 0.1, -1),
        ("surfaces.2.area", 2, 20, 1),
        ("leak_rate", 1e-4, 1e-2, 1),
    ],
)
def test_the_time_is_smooth_enough_to_fit(path, low, high, sign):
    always_compile()
    slopes = sign * np.diff(swept(path, np.geomspace(low, high, 2000))["roughing_time"])
    assert (slopes > 0).all()
    assert np.abs(np.diff(slopes) / slopes[1:]).max() < 0.1


def test_a_missed_target_ranks_beyond_a_day_and_joins_on_without_a_jump():
    always_compile()
    result = swept("target_pressure", np.geomspace(2e-3, 1e-7, 4000))
    time, missed = result["pump_down_time"], result.checks["base_pressure"].violation() > 0
    assert (time[missed] > DAY).all() and missed.any() and not missed.all()
    assert (np.diff(time) > 0).all() and np.diff(np.log(time)).max() < 0.03


def test_a_remembered_pump_down_equals_a_new_one():
    study = load_study("pump-train")
    rows = study.space.sample(400, np.random.default_rng(0))
    memo.forget()
    new = evaluate_rows(study, rows[100:])["pump_down_time"]
    memo.forget()
    evaluate_rows(study, rows[:300])
    np.testing.assert_array_equal(evaluate_rows(study, rows[100:])["pump_down_time"], new)


def test_the_kernel_gives_the_same_interpreted_and_compiled(monkeypatch):
    always_compile()
    compiled = design_of(BRAZING).outputs
    monkeypatch.setattr(pump_down_kernel, "solve_stage", pump_down_kernel.solve_stage.interpreted)
    assert design_of(BRAZING).outputs == pytest.approx(compiled, rel=1e-9)
