"""No impossible figure is feasible: shares lie within 0 and 1, and losses, masses and times are not negative.

Every output must be at least 0, and every pure number at most 1, unless it is listed here. So a new output is tested
from the start. `CONTRACT_VARIANTS=300` makes the test long.
"""

import re

import numpy as np
import pytest

from objectives.errors import InputError
from objectives.models.resistance_furnace.firing import HEAT_ITEMS
from objectives.registry import built_in_names, get_model
from tests.support.changed_cases import broken, case_design
from tests.support.variants import evaluate, scattered, variants_of

SIGNED = {
    "cone": "cone 04 is -4",
    "enthalpy|reaction_heat|reactions.N.heat": "a reaction may give off heat",
    "reactions.N.mass_loss": "a reaction with a gas may add mass",
    "end_temperature_difference": "a billet's ends may be colder than its middle",
    "zones.N.power": "a zone may have to be cooled",
    "(?<!lining.)stored_heat|cycle_stored_heat|fittings_heat|unaccounted_heat": "a warm furnace may end colder",
    "recovered_heat": "a tunnel may cool its ware and heat it again",
}
ABOVE_ONE = "_ratio|_margin|_number|cone|westly_factor|target_cycles|figure_of_merit|cycles_per_week|excess_air"
ROUNDING = 1e-9


def is_listed(name, patterns):
    return any(re.search(f"({pattern})$", name) for pattern in patterns)


def impossible_outputs(model, result):
    """Each with its value in one feasible design, and the number of feasible designs."""
    broken_limits = [check.violation() > 0 for check in result.checks.values()]
    feasible = ~np.any([np.zeros(result.size), *broken_limits, *(each.where for each in result.rejections)], axis=0)
    found = {}
    for name, values in result.outputs.items():
        output, is_impossible = model.output(name), np.zeros(result.size, dtype=bool)
        if not is_listed(output.name, SIGNED) or (model.name == "lining" and name == "stored_heat"):
            is_impossible |= values < -ROUNDING
        if output.unit.name == "ratio" and not is_listed(output.name, [ABOVE_ONE]):
            is_impossible |= values > 1 + ROUNDING
        for design in np.flatnonzero(is_impossible & feasible)[:1]:
            found[name] = values[design]
    return found, feasible.sum()


@pytest.mark.parametrize("name", built_in_names())
def test_no_impossible_figure_is_feasible(name):
    model, random, tried = get_model(name), np.random.default_rng(2), 0
    for inputs, _ in variants_of(model):
        found, feasible = impossible_outputs(model, evaluate(model, scattered(model, inputs, 48, random)))
        assert found == {}, inputs.values
        tried += feasible
    assert tried >= 20, "too few designs were feasible for the test to mean anything"


def test_a_store_that_loses_more_than_it_holds_is_infeasible():
    bare, lined = (
        case_design("heat-store/nitrate-store", stored_energy="50 kWh", lining={"layers": layers})
        for layers in ([], [{"material": "ifb-23", "thickness": "200 mm"}])
    )
    assert "daily_loss_fraction" in broken(bare) - broken(lined)


def test_a_solar_receiver_below_ambient_is_infeasible():
    assert "working_temperature" in broken(case_design("solar-furnace/selective-cavity", working_temperature="0 degC"))


def test_a_cover_that_raises_the_loss_keeps_the_fin_efficiency_below_one():
    """The rod and its cover are thinner than the critical diameter 2k/h = 20 mm."""
    rod = {"geometry": "rod", "diameter": "4 mm", "length": "20 mm"}
    thicknesses = {f"{place}_thickness": "2 mm" for place in ("root", "middle", "tip")}
    design = case_design("profiled-insulation/uniform-cover", **rod, **thicknesses)
    assert 0.8 < design.outputs["fin_efficiency"] < 1


def test_a_covered_plate_that_gains_heat_is_refused():
    with pytest.raises(InputError, match="root_temperature: at this temperature the covered part"):
        case_design("profiled-insulation/one-sided-plate", back_temperature="1500 degC")


def test_stored_heat_counts_from_a_shell_that_is_colder_than_the_room():
    cool, hot = (
        case_design("lining/kiln-firing-cycle", outer_temperature="10 degC", ambient_temperature=room).outputs
        for room in ("10 degC", "50 degC")
    )
    assert hot["stored_heat"] == pytest.approx(cool["stored_heat"])


def test_heat_from_the_room_is_no_negative_loss():
    schedule = [{"to": "200 degC"}]
    out = case_design("field/fuse-down-to-70-f", start_temperature="-20 degC", schedule=schedule).outputs
    assert out["wall_heat"] == 0
    assert out["recovered_heat"] > 0
    assert sum(out.get(name, 0) for name in HEAT_ITEMS) - out["recovered_heat"] == pytest.approx(
        out["firing_energy"], rel=5e-3
    )


def test_a_billet_that_stays_colder_than_the_room_loses_nothing():
    cold = {"initial_temperature": "-40 degC", "final_temperature": "10 degC"}
    out = case_design("induction/example-coil-field", **cold).outputs
    assert (out["heat_loss"], out["thermal_efficiency"]) == (0, 1)
