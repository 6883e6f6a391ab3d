import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from objectives.models.heat_store.model import MODEL
from tests.support.changed_cases import broken, case_batch, case_design

CASE = "heat-store/nitrate-store"


def salt(inputs, name):
    return inputs.entries("salt", "salts").number(name)[0]


@given(st.floats(1e6, 1e12), st.floats(1, 100), st.floats(1, 50))
def test_the_salt_holds_the_stored_energy(energy, below, above):
    melting = salt(case_batch(CASE), "melting_temperature")
    inputs = case_batch(CASE, stored_energy=energy, low_temperature=melting - below, high_temperature=melting + above)
    sensible = below * salt(inputs, "solid_specific_heat") + above * salt(inputs, "liquid_specific_heat")
    assert MODEL.evaluate(inputs)["salt_mass"] * (sensible + salt(inputs, "latent_heat")) == pytest.approx(energy)


@given(st.floats(0.01, 0.05), st.floats(1.3, 8), st.floats(50, 1e4))
def test_the_time_is_the_integral_of_the_moving_front(diameter, ratio, coefficient):
    inputs = case_batch(CASE, tube_diameter=diameter, tube_pitch=ratio * diameter, tube_coefficient=coefficient)
    drive = salt(inputs, "melting_temperature") - inputs["fluid_temperature"][0]

    def seconds_per_metre(front):
        resistance = np.log(2 * front / diameter) / salt(inputs, "conductivity") + 2 / (coefficient * diameter)
        return salt(inputs, "density") * salt(inputs, "latent_heat") * front * resistance / drive

    time = quad(seconds_per_metre, diameter / 2, ratio * diameter / np.sqrt(np.pi))[0]
    assert MODEL.evaluate(inputs)["freezing_time"] == pytest.approx(time, rel=1e-6)


def test_a_store_in_which_the_salt_does_not_melt_is_infeasible():
    assert "melting_temperature" in broken(case_design(CASE, high_temperature="300 degC"))


def test_a_cold_fluid_is_outside_the_method():
    assert "stefan_number" in broken(case_design(CASE, fluid_temperature="100 degC"))


def test_more_insulation_loses_less_and_costs_more():
    thin, thick = (
        case_design(CASE, lining={"layers": [{"material": "calcium-silicate-board", "thickness": size}]}).outputs
        for size in ("100 mm", "300 mm")
    )
    assert thick["daily_loss_fraction"] < thin["daily_loss_fraction"] / 2
    assert thick["capital_cost"] > thin["capital_cost"]
