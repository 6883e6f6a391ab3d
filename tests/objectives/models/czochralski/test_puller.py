"""The puller's physics against closed forms, independent solutions and balances."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_bvp, solve_ivp

from objectives.contract import Inputs
from objectives.models.czochralski.declarations import HEAT_ITEMS
from objectives.models.czochralski.model import MODEL
from objectives.physics.constants import STEFAN_BOLTZMANN
from tests.support.batches import design_of

PULLER = 'model = "czochralski"\n[inputs]\n'
FELT = {"side_insulation__material": "soft-graphite-felt", "side_insulation__thickness": "50 mm"}
WALL = 313.15


def sweep(path, values, **fixed):
    return MODEL.evaluate(Inputs(len(values), {path: np.asarray(values, dtype=float), **fixed}))


def test_the_defaults_are_the_worked_example_whose_supply_has_no_reserve():
    physical, handbook = design_of(PULLER), design_of(PULLER, method="handbook")
    assert handbook.feasible and not physical.warnings
    assert [limit.name for limit in physical.limits if not limit.ok] == ["installed_current"]
    assert physical.outputs["installed_current"] == pytest.approx(2051, abs=1)
    assert physical.outputs["melt_power"] == pytest.approx(114.18e3, rel=1e-3)
    assert handbook.outputs["installed_power"] == pytest.approx(100e3, rel=0.01)
    assert "mistakes" in handbook.warnings[0]
    assert "current" not in {limit.name for limit in handbook.limits}


def test_the_supply_delivers_the_nine_items_and_the_water_takes_them():
    outputs = design_of(PULLER, **FELT).outputs
    power = sum(outputs[name] for name in HEAT_ITEMS)
    assert outputs["current"] * outputs["voltage"] == pytest.approx(power)
    assert outputs["cooling_water_flow"] * 4186 * 15 == pytest.approx(power)


def test_the_installed_current_and_voltage_deliver_the_installed_power_to_the_same_resistance():
    result = sweep("power_margin", [1.0, 1.1, 1.5])
    current, voltage = result["installed_current"], result["installed_voltage"]
    np.testing.assert_allclose(current * voltage, result["installed_power"])
    np.testing.assert_allclose(voltage / current, result["voltage"] / result["current"])


def test_the_checked_range_holds_both_its_ends():
    result = sweep("charge_mass", [4.9, 5, 150, 151])
    assert (result.checks["checked_range"].violation() <= 0).tolist() == [False, True, True, False]


def test_holding_is_the_limit_of_an_endless_meltdown():
    result = sweep("melt_time", [3600, 14_400, 1e12])
    assert (np.diff(result["melt_power"]) < 0).all()
    np.testing.assert_allclose(result["holding_power"], result["melt_power"][-1], rtol=1e-6)


def test_a_stack_equals_its_grey_shields_in_series():
    material = '[materials.foil]\nlike = "tmp-4-cloth"\nconductivity = "0 W/(m*K)"\nemissivity = 0.3\n'
    outputs = design_of(PULLER + material, top_insulation__material="foil", top_insulation__layer_count=9).outputs
    hot = (outputs["heater_temperature"] + outputs["crucible_temperature"]) / 2
    area = math.pi / 4 * ((0.45 + 0.54 * outputs["side_insulation.thickness"]) ** 2 - 0.37**2)
    resistance = 1 / 0.3 + 8 * (2 / 0.3 - 1) + (1 / 0.3 + 1 / 0.8 - 1)
    assert outputs["top_loss"] == pytest.approx(STEFAN_BOLTZMANN * area * (hot**4 - WALL**4) / resistance, rel=1e-3)


def test_integrating_through_the_felt_ends_at_its_cold_face():
    design = design_of(PULLER, **FELT)
    outputs, felt = design.outputs, design.study.catalog.get("materials", "soft-graphite-felt").values["conductivity"]
    height = 0.54 + 0.27 * (outputs["top_insulation.thickness"] + outputs["bottom_insulation.thickness"])
    march = solve_ivp(
        lambda radius, temperature: -outputs["side_loss"] / (2 * math.pi * radius * height * felt.at(temperature[0])),
        (0.225, 0.275),
        [outputs["insulation_hot_face_temperature"]],
        rtol=1e-9,
    )
    assert march.y[0, -1] == pytest.approx(outputs["insulation_cold_face_temperature"], abs=0.05)


def test_the_pedestal_equals_a_fin_solved_numerically():
    material = '[materials.plain]\nlike = "mg-1-graphite"\nconductivity = "70 W/(m*K)"\n'
    outputs = design_of(PULLER + material, graphite="plain").outputs
    conductance, x = 70 * math.pi / 4 * (0.06**2 - 0.03**2), np.linspace(0, 0.4, 30)
    fin = solve_bvp(
        lambda _, y: [-y[1] / conductance, -93 * math.pi * 0.06 * (y[0] - 573.15)],
        lambda top, foot: [top[0] - outputs["crucible_temperature"], foot[0] - WALL],
        x,
        np.ones((2, len(x))),
    )
    assert outputs["pedestal_loss"] == pytest.approx(fin.y[1, 0], rel=1e-4)


def test_the_leads_lose_least_near_their_best_section():
    areas = np.linspace(800e-6, 3000e-6, 111)
    result = sweep("lead_area", areas)
    best = result["lead_loss"].argmin()
    assert areas[best] == pytest.approx(result["best_lead_area"][best], rel=0.03)


def test_more_layers_lose_less_and_run_cooler_outside():
    result = sweep("side_insulation.layer_count", range(2, 60))
    assert (np.diff(result["side_loss"]) < 0).all()
    assert (np.diff(result["insulation_cold_face_temperature"]) < 0).all()


def test_a_factor_on_a_property_equals_a_material_with_that_figure():
    figures = '[materials.a]\nlike = "tmp-4-cloth"\nconductivity = "{} W/(m*K)"\nspecific_heat = "{} J/(kg*K)"\n'
    base, changed = (
        design_of(PULLER + figures.format(*each), side_insulation__material="a") for each in ((1, 1000), (2, 1500))
    )
    factors = {"materials.a.conductivity": np.array([2.0]), "materials.a.specific_heat": np.array([1.5])}
    result = MODEL.evaluate(base.study.inputs(np.empty((1, 0)), factors=factors))
    assert result["melt_power"][0] == pytest.approx(changed.outputs["melt_power"], rel=1e-9)
