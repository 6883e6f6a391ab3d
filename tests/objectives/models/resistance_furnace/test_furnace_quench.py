"""A vacuum furnace from floor to floor: its quench, its pumps between loads and its cooling water."""

from dataclasses import replace

import numpy as np
import pytest
from ht.conv_external import Nu_cylinder_Churchill_Bernstein
from hypothesis import given, settings
from hypothesis import strategies as st

from objectives.contract import Log
from objectives.errors import InputError
from objectives.models.resistance_furnace.compute import solve
from objectives.models.resistance_furnace.schedule.records import CHAMBER, LOAD, TIME
from objectives.models.resistance_furnace.vacuum_cycle.explain import cooling_balance
from objectives.models.resistance_furnace.vacuum_cycle.quench import cross_flow_nusselt
from objectives.registry import get_model
from objectives.units import HOUR, celsius
from tests.support.changed_cases import broken, case_batch, case_design

MODEL = get_model("resistance-furnace")
BRAZE, HARDEN, HELIUM, STATIC, OPEN, TITANIUM = (
    f"vacuum-cycle/{name}"
    for name in (
        *("braze-nitrogen-2-bar", "harden-nitrogen-10-bar", "helium-6-bar"),
        *("static-argon-from-900", "stood-open", "titanium-in-nitrogen"),
    )
)
FEW = settings(max_examples=25, deadline=None, derandomize=True, database=None)
FURNACES = st.fixed_dictionaries(
    {
        "load.mass": st.floats(5, 300),
        "load.half_thickness": st.floats(0.001, 0.08),
        "fittings_heat_capacity": st.floats(0, 15e3),
        "unaccounted_fraction": st.floats(0, 0.2),
        "unload_temperature": st.floats(celsius(45), celsius(300)),
        "quench.pressure": st.floats(0.5e5, 25e5),
        "quench.exchanger_effectiveness": st.floats(0.05, 0.9),
        "quench.coefficient_factor": st.floats(0.3, 2),
    }
)
FANS = {BRAZE: "quench.velocity", HELIUM: "quench.velocity", STATIC: "quench.velocity", HARDEN: "quench.fan_power"}
CASES = st.sampled_from(list(FANS))


def fan(case, velocity):
    return {FANS[case]: velocity if FANS[case] == "quench.velocity" else 100 * velocity**3}


@FEW
@given(CASES, FURNACES, st.floats(0, 40))
def test_more_pressure_or_more_fan_never_cools_more_slowly(case, furnace, velocity):
    pressures = {"quench.pressure": np.geomspace(0.5e5, 25e5, 20)}
    for more in (fan(case, velocity) | pressures, fan(case, np.linspace(0, 40, 20))):
        result = MODEL.evaluate(case_batch(case, **(furnace | more)))
        assert (result.checks["converged"].violation() <= 0).all()
        for name in ("quench.time", "cooling_time", "quench.lambda"):
            assert (np.diff(result[name]) <= 0).all(), name


@FEW
@given(CASES, FURNACES, st.floats(0, 40))
def test_the_heat_removed_is_the_heat_that_was_stored(case, furnace, velocity):
    # Cooled almost to the room's temperature, the furnace gives back all that the firing's balance says it holds.
    cold = {"lining.outer_temperature": 293.15, "water_inlet_temperature": 293.15, "unload_temperature": 294.2}
    inputs = MODEL.complete(case_batch(case, **(furnace | cold | fan(case, velocity))))
    firing, parts = solve(inputs)
    held = (parts.result[name][0] for name in ("load_heat", "fixture_heat", "fittings_heat"))
    stored = sum(held) + (1 + furnace["unaccounted_fraction"]) * parts.result["stored_heat"][0]
    flows = cooling_balance(firing).flows
    removed = sum(flow.value for flow in flows if flow.source == "Cooling")
    assert removed == pytest.approx(sum(flow.value for flow in flows if flow.target == "Cooling"), rel=2e-3)
    left_in_lining = parts.result["stored_heat"][0] - firing.steps.outcomes["released"][0]
    assert removed + (1 + furnace["unaccounted_fraction"]) * left_in_lining == pytest.approx(stored, rel=0.01)


def test_the_gas_carries_off_what_the_trace_shows():
    firing, parts = solve(MODEL.complete(case_batch(BRAZE)))
    quench, history = firing.furnace.quench, firing.steps.history()
    under_gas = history[:, history[TIME] >= parts.result["firing_time"][0]]
    heat = np.trapezoid(quench.conductance * (under_gas[CHAMBER] - quench.water), under_gas[TIME])
    assert heat == pytest.approx(next(f.value for f in cooling_balance(firing).flows if f.target == "Quench gas"), 0.01)
    assert max(under_gas[CHAMBER, -1], under_gas[LOAD, -1]) == pytest.approx(celsius(80), abs=0.1)


def test_a_dull_load_behind_a_large_exchanger_cools_as_newton_says():
    changes = {"load.emissivity": 0.01, "load.mass": 20.0, "load.conductivity": 1e4, "fittings_heat_capacity": 0.0}
    changes |= {"quench.exchanger_effectiveness": 0.9, "quench.pressure": 20e5, "quench.velocity": 40.0}
    changes |= {"quench.coefficient_factor": 0.1, "quench.load_area": 1.0, "schedule.1.hold": 20 * HOUR}
    result = MODEL.evaluate(case_batch(BRAZE, **changes))
    time_constant = 20 * 600 / result["quench.coefficient"]
    assert 100 * result["quench.lambda"] == pytest.approx(time_constant * np.log((800 - 25) / (500 - 25)), rel=0.02)


def test_the_cross_flow_law_is_the_published_one():
    for reynolds in (0.0, 30.0, 2e4, 3e6):
        assert cross_flow_nusselt(reynolds, 0.7) == pytest.approx(Nu_cylinder_Churchill_Bernstein(reynolds, 0.7))


def test_helium_against_nitrogen_at_10_bar():
    nitrogen, helium = (
        case_design(BRAZE, quench__gas=gas, quench__pressure="10 bar").outputs for gas in ("nitrogen", "helium")
    )
    assert helium["quench.coefficient"] / nitrogen["quench.coefficient"] == pytest.approx(1.6, rel=0.05)  # Air Products
    # Measured by Hill, of Solar Atmospheres.
    assert helium["quench.cooling_rate"] / nitrogen["quench.cooling_rate"] == pytest.approx(1.40, rel=0.05)


def test_an_empty_production_furnace_cools_as_ipsen_states():
    changes = {"schedule.1.to": celsius(1315), "unload_temperature": celsius(50), "fittings_heat_capacity": 7e3}
    still = case_batch(BRAZE, **changes, **{"quench.pressure": 0.8e5, "quench.velocity": 0.0})
    for dropped, hours in ((("load",), 6), (("load", "quench"), 14)):
        values = {path: value for path, value in still.values.items() if not path.startswith(dropped)}
        assert MODEL.evaluate(replace(still, values=values))["cooling_time"] == pytest.approx(hours * HOUR, rel=0.04)


def test_graphite_elements_must_reach_across_their_chamber():
    case = "supply/graphite-plates-in-vacuum"
    length = case_design(case).outputs["element_length"]
    assert "element_length" not in broken(case_design(case, span=f"{length} m"))
    assert "element_length" in broken(case_design(case, span=f"{2 * length} m"))


def test_shorter_steps_give_the_same_quench():
    firing, _ = solve(MODEL.complete(case_batch(BRAZE)))
    fine = firing.furnace.fire(longest_step=1.0).outcomes
    for name in ("quench_time", "fall_time", "first_duty"):
        assert firing.steps.outcomes[name] == pytest.approx(fine[name], rel=0.015)


def test_a_trace_fed_back_as_a_log_is_quenched_too():
    inputs = MODEL.complete(case_batch(BRAZE))
    time, temperature, power, *_ = (column.values for column in MODEL.timeline.trace(inputs))
    for log in (Log(time, temperature), Log(time, temperature, power)):
        replayed = MODEL.timeline.replay(replace(inputs, wanted=frozenset()), log).temperatures[0]
        assert np.sqrt(np.mean((replayed - temperature) ** 2)) < 5


def test_gas_and_fan_count_in_the_costs():
    free, dear = (case_design(HELIUM, quench__helium_price=price).outputs for price in (0, "30 USD/m^3"))
    assert dear["firing_cost"] - free["firing_cost"] == pytest.approx(30 * dear["quench.gas_used"])
    assert dear["cost_per_kg"] - free["cost_per_kg"] == pytest.approx(dear["quench.gas_cost"] / 300)
    energy = dear["cycle_energy"] + dear["pump_energy"] + dear["quench.fan_energy"]
    assert dear["specific_energy"] == pytest.approx(energy / 300)
    parts = ("lining.capital_cost", "vacuum.capital_cost", "quench.capital_cost")
    assert dear["capital_cost"] == pytest.approx(sum(dear[name] for name in parts))


def test_lambda_is_absent_for_a_load_that_stays_below_800_degrees():
    outputs = case_design(BRAZE, schedule__1__to="700 degC").outputs
    assert outputs["quench.time"] > 0 and {"quench.lambda", "quench.cooling_rate"}.isdisjoint(outputs)


def test_limits_of_the_quench():
    assert "quench.gas" not in broken(case_design(TITANIUM, quench__gas="argon"))
    assert broken(case_design(HARDEN, quench__pressure="0.5 bar", quench__fan_power="500 kW")) == {"quench.velocity"}


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"quench.fan_power": "20 kW", "quench.velocity": "5 m/s"}, "quench.velocity"),
        ({"quench.start_temperature": "80 degC"}, "unload_temperature"),
        ({"water_inlet_temperature": "79.5 degC"}, "water_inlet_temperature"),
        ({"vacuum.method": "handbook"}, "handbook"),
    ],
)
def test_a_quench_that_cannot_be_is_refused(changes, named):
    with pytest.raises(InputError, match=named):
        case_design(BRAZE, **changes)


@pytest.mark.parametrize(
    ("changes", "kilowatts", "minutes"),
    [
        ({"vacuum.holding_pump": "none"}, 12 + 5, 0),
        ({"vacuum.holding_pump": "none", "pump_standby": False}, 0, 30),
        ({"vacuum.holding_pump": "none", "pump_standby": False, "pumps.diffusion.warm_up_time": "45 min"}, 0, 45),
        ({"pump_standby": False, "pumps.diffusion.warm_up_time": "1 s"}, 0, 0),
        ({"vacuum.holding_pump": "none", "vacuum.high_vacuum_pump": "cryo-10000", "pump_standby": False}, 0, 120),
    ],
)
def test_the_pumps_between_loads(changes, kilowatts, minutes):
    outputs = case_design(BRAZE, **changes).outputs
    assert (outputs["pump_standby_power"], outputs["pump_wait_time"]) == pytest.approx((1e3 * kilowatts, 60 * minutes))


def test_felt_that_has_stood_open_gives_off_more_and_shields_do_not():
    felt = case_design("vacuum-furnace/felt-hot-zone", hot_zone_condition="stood-open").outputs
    figures = [felt[f"vacuum.{name}"] for name in ("pump_down_time", "hot_zone_load", "working_pressure")]
    assert figures == pytest.approx([3726, 0.1241, 0.1151], rel=0.02)  # a separate calculation
    daily, stood_open = (case_design(STATIC, hot_zone_condition=word).outputs for word in ("daily", "stood-open"))
    assert daily == stood_open


@pytest.mark.parametrize(
    ("changes", "movements"),
    [
        ({}, 5),
        ({"vacuum.high_vacuum_pump": "cryo-10000"}, 3),
        ({"vacuum.target_pressure": "50 Pa"}, 2),
        ({"vacuum.high_vacuum_pump": "none", "vacuum.target_pressure": "50 Pa"}, 1),
    ],
)
def test_the_whole_evacuation_counts_each_movement_of_a_valve(changes, movements):
    design = case_design(OPEN, vacuum__valve_time="7 s", **changes)
    valves = design.outputs["vacuum.evacuation_time"] - design.outputs["vacuum.pump_down_time"]
    assert valves == pytest.approx(7 * movements) and "vacuum.evacuation_time" in design.estimates


def test_the_build_sheet_orders_the_plant_and_the_water_and_the_picture_shows_the_quench():
    design = case_design(BRAZE)
    outputs, bills = design.outputs, {each.title: each.rows for each in design.details.sheets if each.role == "bill"}
    assert sum(row[-1].value for row in bills["Quench plant"]) == pytest.approx(outputs["quench.capital_cost"])
    *circuits, total, quench = (row[-1].value for row in bills["Cooling water"])
    assert [sum(circuits), total, quench] == pytest.approx([*[outputs["water_flow"]] * 2, outputs["quench.water_flow"]])
    band = design.details.plots[0].bands[-1]
    assert (band.label, band.end - band.start) == ("quench", pytest.approx(outputs["quench.time"]))


def test_what_rests_on_the_quench_is_marked_as_an_estimate():
    assert {"quench.time", "cooling_time", "cycle_time", "throughput", "water_flow"} <= case_design(BRAZE).estimates
    assert "cycle_time" not in case_design("resistance-furnace/pusher-tunnel").estimates
