"""Heat and mass balances, reactions, and the count of furnaces."""

import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from objectives.catalog._files import read_rows
from objectives.catalog._formulas import atoms, molar_mass
from objectives.errors import InputError
from objectives.models.resistance_furnace.model import MODEL
from objectives.units import celsius
from tests.support.batches import design_of
from tests.support.changed_cases import case_batch, case_design

HOT, COLD, TUNNEL = (f"resistance-furnace/{name}" for name in ("hardening-furnace", "ceramic-kiln", "pusher-tunnel"))
ITEMS = ("load", "transition", "moisture", "fixture", "gas", "wall", "stored", "opening", "unaccounted")
PAGE = (Path(__file__).parents[4] / "docs/models/resistance-furnace.md").read_text(encoding="utf-8")
LIME_KILN = PAGE.split("```")[1].removeprefix("toml")
LOADS = st.fixed_dictionaries(
    {
        "load.mass": st.floats(1, 100),
        "load.moisture": st.floats(0, 0.4),
        "load.ignition_loss": st.floats(0, 0.5),
        "load.reject_fraction": st.floats(0, 0.5),
        "load.half_thickness": st.floats(1e-4, 0.05),
        "gas_flow": st.floats(0, 0.01),
        "unaccounted_fraction": st.floats(0, 0.3),
    }
)


def outputs_of(inputs):
    return {name: values[0] for name, values in MODEL.evaluate(inputs).outputs.items()}


def through(balance, node):
    into = sum(flow.value for flow in balance.flows if flow.target == node)
    return into, sum(flow.value for flow in balance.flows if flow.source == node)


@given(LOADS, st.sampled_from([HOT, COLD, TUNNEL]), st.sampled_from(["physical", "handbook"]))
def test_the_balances_close(values, case, method):
    inputs = case_batch(case, **values).with_values({"method": method})
    result = MODEL.evaluate(inputs)
    heat, mass = MODEL.details(inputs, result).balances[:2]
    items = [result[f"{item}_heat"][0] for item in ITEMS]
    assert min(items) >= 0
    assert sum(items) - result["recovered_heat"][0] == pytest.approx(result["cycle_energy"][0])
    assert through(heat, "Chamber") == pytest.approx((sum(items), sum(items)))
    assert result["cycle_energy"] <= result["required_power"] * result["cycle_time"] * (1 + 1e-9)

    kept = np.prod([1 - values[f"load.{name}"] for name in ("moisture", "ignition_loss", "reject_fraction")])
    assert result["product_mass"][0] == pytest.approx(values["load.mass"] * kept)
    assert through(mass, "Charged")[1] == pytest.approx(values["load.mass"])
    assert through(mass, "Fired") == pytest.approx((result["fired_mass"][0],) * 2)


@given(LOADS, st.lists(st.floats(celsius(30), celsius(1300)), min_size=4, max_size=4), st.floats(20, 3000))
def test_what_a_tunnels_zones_give_is_found_in_the_ware_and_the_losses(values, temperatures, interval):
    zones = {f"zones.{number}.temperature": value for number, value in enumerate(temperatures, 1)}
    out = outputs_of(case_batch(TUNNEL, push_interval=interval, **values, **zones))
    degrees = out["zones.4.exit_temperature"] - celsius(0)
    leaving = out["dry_mass"] * (840 * (degrees - 20) + 0.13 * (degrees**2 - 400)) + 3000 * (degrees - 20)
    spent = sum(out[f"{item}_heat"] for item in ITEMS if item not in ("load", "fixture"))
    assert sum(out[f"zones.{number}.power"] for number in range(1, 5)) * interval == pytest.approx(leaving + spent)
    assert celsius(20) < out["peak_load_temperature"] <= max(temperatures)
    assert 0 <= out["soak_time"] <= out["residence_time"]


@given(st.floats(1900, 30_000))
def test_slower_heating_needs_less_power_and_more_energy(time):
    result = MODEL.evaluate(case_batch(HOT, heating_time=[time, 1.05 * time]))
    assert np.diff(result["required_power"]) < 0 < np.diff(result["cycle_energy"])


def reacting(equation, case=HOT, **changes):
    reaction = {"equation": equation, "temperature": "850 degC", **changes}
    return case_design(case, load__reactions=[reaction])


def test_calcite_takes_178_kj_a_mole_and_loses_44_percent():
    out = reacting("CaCO3 -> CaO + CO2").outputs
    assert round(out["load.reactions.1.enthalpy"] / 1000) == 178
    assert out["load.reactions.1.mass_loss"] == pytest.approx(0.44, abs=5e-4)
    assert out["fired_mass"] == pytest.approx(150 * 0.56, rel=1e-3)
    assert out["transition_heat"] == pytest.approx(150 / 0.10009 * 178e3, rel=5e-3)


@pytest.mark.parametrize(("case", "other_loss"), [(HOT, 0), (COLD, 0.06), (TUNNEL, 0.03)])
def test_a_reaction_equals_its_heat_and_loss_given_by_hand(case, other_loss):
    by_equation = reacting("2CaCO₃(s) = 2 CaO + 2 CO2(g)", case, mass_fraction=0.25).outputs
    transitions = [{"temperature": "550 degC", "heat": "300 kJ/kg"}] if case == COLD else []
    transitions.append({"temperature": "850 degC", "heat": f"{0.25 * 178.49 / 0.100086} kJ/kg"})
    by_hand = case_design(case, load__transitions=transitions, load__ignition_loss=other_loss + 0.25 * 0.43971).outputs
    assert {name: by_equation[name] for name in by_hand} == pytest.approx(by_hand, rel=1e-4)


def test_oxidation_gains_mass_and_its_heat_is_not_credited():
    design = reacting("2 Fe + 3/2 O2 → Fe2O3")
    assert design.outputs["fired_mass"] == pytest.approx(150 * 159.69 / 111.69, rel=1e-4)
    assert design.outputs["transition_heat"] == 0
    assert any("gives off heat" in warning for warning in design.warnings)
    assert through(design.details.balances[1], "Fired") == pytest.approx((design.outputs["fired_mass"],) * 2)


def test_a_reaction_that_the_load_does_not_reach_is_not_counted():
    design = reacting("CaCO3 -> CaO + CO2", temperature="890 degC")
    assert (design.outputs["fired_mass"], design.outputs["transition_heat"]) == (150, 0)
    assert any("not counted" in warning for warning in design.warnings)


def test_every_species_is_within_one_percent_of_its_published_enthalpy():
    rows = [row for row in read_rows("species.csv") if row["source"] != "janaf"]  # those have only the published figure
    used, published = ([float(row[f"{name}_kJ_mol"]) for row in rows] for name in ("formation_enthalpy", "published"))
    assert used == pytest.approx(published, rel=0.01)
    assert all((enthalpy == 0) == (len(atoms(row["formula"])) == 1) for row, enthalpy in zip(rows, used, strict=True))
    assert molar_mass("Al2Si2O5(OH)4") == pytest.approx(0.25816, rel=1e-4)


@pytest.mark.parametrize(
    ("equation", "message"),
    [
        ("CaCO3 -> CaO + CO", "not balanced: O is 3 on the left and 2 on the right"),
        ("CaCo3 -> CaO + CO2", "Co is 3 on the left and 0 on the right"),
        ("CaCo3 -> Ca + 3 Co", 'not among the species. Did you mean "CaCO3"?'),
        ("CaCO3 -> CaO(g) + CO2", '"CaO" as a gas is not among'),
        ("CaCO3", "one arrow"),
        ("CaCO3 -> CaO +", "not an amount and a formula"),
        ("0 CaCO3 -> 0 CaO", "not an amount and a formula"),
        ("2 CO + O2 -> 2 CO2", "no reactant is a solid"),
    ],
)
def test_a_bad_equation_is_refused(equation, message):
    with pytest.raises(InputError, match=f"inputs.load.reactions.1.equation: .*{re.escape(message)}"):
        reacting(equation)


@pytest.mark.parametrize("formula", ["", "Ca(OH", "CaOH)2", "caco3", "Xx2", "H0"])
def test_a_bad_formula_is_refused(formula):
    with pytest.raises(InputError):
        atoms(formula)


@pytest.mark.parametrize(("tonnes", "count", "loading"), [(165, 1, 0.5), (330, 1, 1), (331, 2, 0.5015), (891, 3, 0.9)])
def test_furnaces_for_a_yearly_output(tonnes, count, loading):
    # 150 kg every 110 minutes makes 330 t in 2200 cycles.
    out = outputs_of(case_batch(HOT, yearly_output=1000 * tonnes, yearly_operating_time=2200 * 6600))
    assert (out["furnace_count"], out["furnace_loading"]) == pytest.approx((count, loading), rel=1e-4)
    assert out["total_capital_cost"] == pytest.approx(count * out["capital_cost"])
    assert out["cost_per_kg"] == pytest.approx(out["capital_cost"] / 3.3e6 + out["specific_energy"] / 3.6e6 * 0.15)


def test_the_example_of_the_manual():
    design = design_of(LIME_KILN)
    out = design.outputs
    assert design.feasible
    assert f"{out['product_mass']:.1f} kg of lime on {out['installed_power'] / 1000:.2f} kW" in PAGE
    assert f"{out['furnace_count']:.0f} such furnaces, loaded to {100 * out['furnace_loading']:.0f} %" in PAGE


def test_a_studys_own_species_wins():
    own = '[species.chalk]\nformula = "CaCO3"\nformation_enthalpy = "-1210 kJ/mol"\n'
    assert design_of(LIME_KILN + own).outputs["load.reactions.1.enthalpy"] == pytest.approx(181_490)
    with pytest.raises(InputError, match=r"species\.chalk\.formula"):
        design_of(LIME_KILN + own.replace("CaCO3", "Ca(CO3"))
