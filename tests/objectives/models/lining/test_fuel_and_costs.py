"""A fired wall's fuel, and the cost of the whole project."""

import numpy as np
import pytest

from objectives.errors import InputError
from objectives.models.lining.money.combustion import Combustion
from objectives.units import HOUR, KILOWATT_HOUR
from studies.analysis.comparison import Candidate, Comparison
from studies.analysis.run_comparison import with_project_costs
from studies.designs.payback import payback
from studies.output.to_json import design_json
from studies.study_file import load_study
from studies.wording import reading
from tests.support.batches import design_of
from tests.support.changed_cases import broken

WALL = """
model = "lining"
[inputs]
area = "10 m^2"
hot_face_temperature = "1100 degC"
layers = [{ material = "ifb-23", thickness = "230 mm" }]
"""
BLANKET = {"material": "ceramic-fibre-blanket-128", "thickness": "50 mm"}
BRICK = {"material": "ifb-23", "thickness": "230 mm"}


def fired(kind="methane", text=WALL, **fuel):
    return design_of(text, fuel={"kind": kind, **fuel})


@pytest.mark.parametrize(("oxygen", "in_measur"), [(0.005, 0.023), (0.03, 0.155), (0.07, 0.452)])
def test_excess_air_follows_from_the_flue_as_in_measur(oxygen, in_measur):
    found = fired(flue_oxygen=oxygen).outputs["fuel.excess_air"]
    assert found == pytest.approx(oxygen * (1 + 2 * 3.773) / (2 - 2 * 4.773 * oxygen))
    assert found == pytest.approx(in_measur, rel=0.05)
    assert fired(excess_air=found).outputs["fuel.flue_oxygen"] == pytest.approx(oxygen)


@pytest.mark.parametrize(
    ("kind", "higher", "lower"),
    [("methane", 890.6, 802.6), ("propane", 2220.0, 2044.0), ("butane", 2877.5, 2657.6), ("hydrogen", 285.8, 241.8)],
)
def test_a_cold_flue_leaves_the_lower_heating_value(kind, higher, lower):
    design = fired(kind, flue_temperature="20 degC")
    assert Combustion(design.evaluation.complete_inputs).heating_value == pytest.approx(1e3 * higher, rel=1e-3)
    assert design.outputs["available_heat"] == pytest.approx(lower / higher, abs=1e-3)


@pytest.mark.parametrize(("kind", "per_kwh"), [("hydrogen", 0.0), ("fuel-oil", 0.87 * 44.01 / 12.011 / 45.5 * 3.6)])
def test_the_co2_is_that_of_the_carbon(kind, per_kwh):
    out = fired(kind).outputs
    assert out["yearly_co2"] == pytest.approx(per_kwh * out["yearly_energy"] / KILOWATT_HOUR, rel=1e-3)


def test_without_a_fuel_the_co2_is_the_sites():
    guessed, given = design_of(WALL), design_of(WALL + '[site]\nemission_factor = "100 g/kWh"')
    assert given.outputs["yearly_co2"] == pytest.approx(0.1 * given.outputs["yearly_energy"] / KILOWATT_HOUR)
    assert guessed.outputs["yearly_co2"] == pytest.approx(4 * given.outputs["yearly_co2"])
    assert "yearly_co2" in guessed.estimates


def test_a_flue_that_leaves_no_heat_breaks_a_limit():
    design = fired(flue_temperature="2000 degC")
    assert broken(design) == {"available_heat"}
    assert np.isfinite(design.outputs["lifetime_cost"])
    form = design_json(design, "si")
    assert {"yearly_energy_cost", "lifetime_cost"} <= set(form["not_reached"])
    assert any("no real values" in each for each in form["warnings"])
    assert design_json(fired(), "si")["not_reached"] == []


def test_in_a_cycle_the_flue_follows_the_hot_face():
    # A thin sheet that loses nothing takes the same heat for each kelvin of the ramp.
    text = WALL.replace('"ifb-23", thickness = "230 mm" }]', '"sheet", thickness = "1 mm" }]') + (
        'outer_coefficient = "0.01 W/(m^2*K)"\ncycle = { ramp_time = "10 min", cycles_per_year = 1 }\n'
        '[materials.sheet]\nconductivity = "50 W/(m*K)"\ndensity = "8000 kg/m^3"\nspecific_heat = "500 J/(kg*K)"'
    )
    design = fired(text=text)
    shares = Combustion(design.evaluation.complete_inputs).available_heat(np.linspace(298.55, 1367.75, 100)[:, None])
    assert design.outputs["yearly_energy"] == pytest.approx(
        design.outputs["cycle_energy"] * np.mean(1 / shares), rel=0.005
    )
    fixed = fired(text=text, flue_temperature="1100 degC").outputs
    assert fixed["yearly_energy"] == pytest.approx(fixed["cycle_energy"] / fixed["available_heat"], rel=1e-4)


def test_a_users_own_gas_burns_as_its_parts_do():
    own = fired("mine", WALL + '[fuels.mine]\nmethane = "50 %"\nnitrogen = "50 %"').outputs
    pure = fired().outputs
    assert own["available_heat"] < pure["available_heat"] - 0.03
    assert own["yearly_co2"] / own["yearly_energy"] == pytest.approx(pure["yearly_co2"] / pure["yearly_energy"])


@pytest.mark.parametrize(
    ("entry", "fuel", "words"),
    [
        ("methane = 0.5", {}, "add up to 50 %"),
        ("nitrogen = 1", {}, "nothing in this gas burns"),
        ("methane = 1\ncarbon_by_mass = 0.8", {}, "a gas or an oil"),
        ("carbon_by_mass = 0.87\nhydrogen_by_mass = 0.13", {}, "higher_heating_value"),
        ("methane = 1", {"excess_air": 0.1, "flue_oxygen": 0.03}, "cannot go with excess_air"),
        ("methane = 1", {"air_temperature": "1200 degC"}, "above the temperature of the flue gas"),
    ],
)
def test_a_fuel_that_cannot_be_is_refused(entry, fuel, words):
    with pytest.raises(InputError, match=words):
        fired("mine", f"{WALL}[fuels.mine]\n{entry}", **fuel)


def test_an_electric_furnace_takes_no_fuel():
    with pytest.raises(InputError, match='model = "lining"'):
        load_study("reline", {"lining.fuel.kind": "methane"})


def test_the_installed_cost_counts_each_layer_that_is_present():
    layers = [BRICK, BLANKET, BLANKET | {"thickness": "0 mm"}, {"kind": "gap", "thickness": "20 mm"}]
    out = design_of(WALL, layers=layers, fixed_cost=500, installation_cost_per_m2="3 USD/ft^2").outputs
    assert out["installed_cost"] == pytest.approx(out["capital_cost"] + 500 + 2 * 10 * 3 / 0.3048**2)
    assert out["lifetime_cost"] == pytest.approx(out["installed_cost"] + 10 * out["yearly_energy_cost"])


def against(present, new):
    return Comparison([Candidate("Old", present, present=True), Candidate("New", new)])


def test_a_payback_counts_the_labour_of_what_is_bought_or_says_that_it_has_none():
    old, new = design_of(WALL), design_of(WALL, layers=[BRICK, BLANKET])
    plain = against(old, new)
    priced = with_project_costs(plain, {"fixed": "500", "labour": "40 USD/m^2"})
    assert priced.paybacks[1].outlay == pytest.approx(plain.paybacks[1].outlay + 500 + 40 * 10)
    assert priced.with_duty_of(0).paybacks[1].outlay == pytest.approx(priced.paybacks[1].outlay)
    with reading(new.study):
        assert "on materials alone" in plain.recommendation
        assert "on materials alone" not in priced.recommendation
    costed = [
        design_of(WALL, layers=layers, fixed_cost=500, installation_cost_per_m2=40)
        for layers in ([BRICK], [BRICK, BLANKET])
    ]
    assert payback(costed[1], costed[0], False).outlay == pytest.approx(plain.paybacks[1].outlay + 400)
    assert payback(costed[0], old, True).outlay == 0


def test_gas_stands_against_electricity_at_its_own_price():
    gas, electric = design_of(WALL, fuel={"kind": "methane"}, price_per_kwh=0.04), design_of(WALL)
    comparison = against(gas, electric)
    heat = electric.outputs["heat_loss"] * 8000 * HOUR / KILOWATT_HOUR
    assert comparison.paybacks[1].yearly_saving == pytest.approx(heat * (0.04 / gas.outputs["available_heat"] - 0.15))
    assert comparison.emissions == pytest.approx([gas.outputs["yearly_co2"], 0.4 * heat])
    assert comparison.with_duty_of(0).designs[1].outputs["yearly_energy_cost"] == pytest.approx(0.15 * heat)
    with reading(gas.study):
        assert any("each has its own price" in text for text in comparison.assumptions)
    assert against(gas, fired()).unlike == ["price_per_kwh"]
