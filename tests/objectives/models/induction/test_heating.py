"""The radial solution against closed forms, balances and a finer grid."""

from dataclasses import replace

import numpy as np
import pytest

from objectives.models.induction import cycle_kernel
from objectives.models.induction.coil import Coil, effective_susceptibility
from objectives.models.induction.cycle import heat, history
from objectives.models.induction.heater import Heater
from objectives.models.induction.model import MODEL
from objectives.models.induction.radial import LANES, SHARES
from objectives.physics.electromagnetics import cylinder_permeability
from tests.objectives.models.induction import plain_cycle
from tests.support.changed_cases import case_batch

STEEL = "induction/steel-forging-billet"


def coil_of(inputs):
    return Coil(Heater(MODEL.complete(inputs)))


def test_a_uniform_billet_has_the_impedance_of_the_bessel_solution():
    coil = coil_of(case_batch("induction/example-coil-field", frequency=np.geomspace(20, 20_000, 7)))
    heater, cycle = coil.heater, heat(coil)
    exact = cylinder_permeability(heater.billet_diameter / (np.sqrt(2) * heater.skin_depth))
    billet = 1j * coil.coupling * effective_susceptibility(exact - 1, coil.demagnetising)
    computed = (cycle["resistance"] + 1j * cycle["reactance"]) / coil.turns**2 - coil.empty_impedance
    np.testing.assert_allclose(computed, billet, rtol=0.01)


def test_a_thin_skin_at_high_power_heats_like_a_half_space():
    """Under a constant flux q the surface rises by 2q·√(t/(πλρc)). Even steps would take two or three to get there."""
    inputs = case_batch(
        "induction/no-loss-limit",
        billet_diameter=0.4,
        coil_diameter=0.5,
        frequency=1e6,
        voltage=1e5,
        turns=2,
        supply_power=3e6,
    )
    result = MODEL.evaluate(inputs)
    flux = result["useful_power"] / (np.pi * 0.4 * 0.6)
    skin_lag = flux * result["skin_depth"] / (2 * 30)
    time = np.pi * 30 * 7800 * 650 * ((980 + skin_lag) / (2 * flux)) ** 2
    assert result["heating_time"] == pytest.approx(time, rel=0.07)


def test_the_heat_stored_is_the_heat_induced_less_that_lost():
    inputs = case_batch(STEEL)
    heater, result = (coil := coil_of(inputs)).heater, MODEL.evaluate(inputs)
    enthalpy = heater.material.curve("specific_heat").integral(history(coil)["temperatures"][[0, -1]])
    assert heater.mass * (np.diff(enthalpy, axis=0) @ SHARES) == pytest.approx(
        result["useful_power"] * result["heating_time"], rel=1e-4
    )


def test_the_kernel_agrees_with_a_finer_plain_solution():
    coil = coil_of(case_batch(STEEL, voltage=np.array([190, 270, 500, 450]), frequency=np.array([500, 500, 500, 2000])))
    tuned, fine = heat(coil), plain_cycle.solve(coil, cells=36, steps=300)
    for name, tolerance in {
        "time": 0.01,
        "induced": 0.01,
        "lost": 0.02,
        "peak_power": 0.05,
        "cooling_load": 0.02,
    }.items():
        np.testing.assert_allclose(tuned[name], fine[name], rtol=tolerance, err_msg=name)
    np.testing.assert_allclose(tuned["hottest"] - tuned["coldest"], fine["hottest"] - fine["coldest"], rtol=0.025)


def test_more_voltage_heats_sooner_and_less_evenly():
    result = MODEL.evaluate(case_batch(STEEL, voltage=np.linspace(200, 600, 3 * LANES)))
    assert (np.diff(result["heating_time"]) < 0).all()
    assert (np.diff(result["temperature_difference"]) > 0).all()
    assert (np.diff(result["thermal_efficiency"]) > 0).all()


def test_only_volts_per_turn_matter_where_the_tube_is_solid():
    result = MODEL.evaluate(
        case_batch(STEEL, turns=np.array([20, 40]), voltage=np.array([160, 320]), wall_thickness=0.01)
    )
    assert result["heating_time"][0] == pytest.approx(result["heating_time"][1])
    assert result["current"][0] == pytest.approx(2 * result["current"][1])


def test_the_supply_keeps_to_its_power():
    result = MODEL.evaluate(case_batch(STEEL, supply_power=np.array([70e3, 1e6])))
    assert result["peak_power"][0] == pytest.approx(70e3)
    assert result["heating_time"][0] > result["heating_time"][1]


def test_a_lining_has_a_best_thickness():
    thickness = np.linspace(0, 0.09, 10)
    inputs = case_batch(
        STEEL, lining_thickness=thickness, coil_diameter=0.17 + 2 * thickness, voltage=750, supply_power=100e3
    )
    assert 0 < MODEL.evaluate(inputs)["specific_energy"].argmin() < 9


def test_a_stalled_billet_falls_less_short_with_more_voltage():
    cycle = heat(coil_of(case_batch(STEEL, voltage=np.array([1, 30, 60, 120, 140]))))
    assert (cycle["shortfall"] > 0).all()
    assert (np.diff(cycle["shortfall"]) < 0).all()
    assert (cycle["steps"][1:] < 300).all()


@pytest.mark.parametrize(
    "name", ["resistivity", "conductivity", "specific_heat", "density", "emissivity", "saturation_polarization"]
)
def test_a_factor_on_a_property_equals_the_changed_property(name):
    inputs = case_batch(STEEL)
    entry = inputs.catalog.get("materials", "billet")
    value = entry.values[name]
    value = 1.2 * value if isinstance(value, float) else replace(value, y=tuple(1.2 * y for y in value.y))
    catalog = type(inputs.catalog)({"materials": {"billet": replace(entry, values={**entry.values, name: value})}})
    changed = MODEL.evaluate(replace(inputs, catalog=catalog))
    scaled = MODEL.evaluate(replace(inputs, factors={f"materials.billet.{name}": np.array([1.2])}))
    assert scaled["heating_time"] != pytest.approx(MODEL.evaluate(inputs)["heating_time"], rel=1e-4)
    for output, values in changed.outputs.items():
        assert scaled[output] == pytest.approx(values, rel=1e-7), output


def test_the_interpreted_kernel_equals_the_compiled(monkeypatch):
    coil = coil_of(case_batch(STEEL, voltage=900))
    compiled = heat(coil)
    monkeypatch.setattr(cycle_kernel, "heat_billets", cycle_kernel.heat_billets.interpreted)
    np.testing.assert_allclose(heat(coil).tolist(), compiled.tolist(), rtol=1e-9)
