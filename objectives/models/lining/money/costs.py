"""The cost of putting a lining in, and its yearly energy, CO₂ and cost."""

from collections.abc import Sequence

import numpy as np

from objectives import units
from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs, Result
from objectives.contract.details import Balance, Flow
from objectives.contract.working import Calculation
from objectives.models.lining.money.combustion import Combustion
from objectives.models.lining.money.declarations import LEAST_AVAILABLE_HEAT
from objectives.models.lining.shell import SteadyFace
from objectives.models.lining.solver import steady
from objectives.physics.money import DEFAULT_EMISSION_FACTOR, annuity_factor
from objectives.units import KILOWATT_HOUR

RampHeats = Sequence[tuple[Floats, Floats]]
"""Portions of the heat [J] of a cycle's ramp, each with the hot face's temperature at which it is taken."""
NO_RAMP: RampHeats = ()
_NO_HEAT = 0.01
"""An available heat below this is computed as this, so that the fuel stays finite."""
_OF_THE_FUEL = ("fuel_power", "yearly_energy", "yearly_energy_cost", "yearly_co2", "lifetime_cost")


def laid_area(solved: Sequence[SteadyFace]) -> Numbers:
    """The hot face's area [m²], once for each layer."""
    return sum(
        part.face.copies * part.totals[steady.INNER_AREA] * layer.present
        for part in solved
        for layer in part.face.stack.material_layers
    )


def add_installed_cost(inputs: Inputs, solved: Sequence[SteadyFace], result: Result) -> None:
    labour = inputs.compact("installation_cost_per_m2") * laid_area(solved)
    result["installed_cost"] = result["capital_cost"] + inputs.compact("fixed_cost") + labour


def add_fuel(inputs: Inputs, result: Result) -> Combustion:
    fuel = Combustion(inputs)
    fuel.check(result)
    available = result["available_heat"] = fuel.available_heat()
    result["fuel_power"] = result["heat_loss"] / np.maximum(available, _NO_HEAT)
    result["fuel.excess_air"], result["fuel.flue_oxygen"] = fuel.excess_air, fuel.flue_oxygen
    result.limit("available_heat", available, min=LEAST_AVAILABLE_HEAT, scale=1.0)
    result.mark_unreached(available < _NO_HEAT, "out of the fuel's reach", *_OF_THE_FUEL)
    result.warn(
        available < _NO_HEAT,
        "The flue gas carries off all or nearly all of the fuel's heat, so the figures for fuel, CO₂ and running costs "
        "are no real values. Preheat the air, or use less excess air or a cooler flue.",
    )
    return fuel


def add_running_costs(inputs: Inputs, fuel: Combustion | None, ramp_heats: RampHeats, result: Result) -> None:
    energy, times = result["heat_loss"], inputs["yearly_operating_time"]
    if "cycle" in inputs:
        energy, times = result["cycle_energy"], inputs["cycle.cycles_per_year"]
    if fuel:
        energy = (energy - sum(heat for heat, _ in ramp_heats)) / np.maximum(result["available_heat"], _NO_HEAT)
        if ramp_heats:
            heats, temperatures = (np.array(column) for column in zip(*ramp_heats, strict=True))
            energy = np.maximum(energy, 0) + (heats / np.maximum(fuel.available_heat(temperatures), _NO_HEAT)).sum(
                axis=0
            )
    result["yearly_energy"] = energy * times
    if fuel:
        result["yearly_co2"] = result["yearly_energy"] * fuel.co2_per_energy
    else:
        add_grid_co2(inputs, result)
    result["yearly_energy_cost"] = result["yearly_energy"] / KILOWATT_HOUR * inputs["price_per_kwh"]
    years = annuity_factor(inputs["service_life"], inputs["discount_rate"])
    result["lifetime_cost"] = result["installed_cost"] + result["yearly_energy_cost"] * years


def add_grid_co2(inputs: Inputs, result: Result) -> None:
    factor = inputs.catalog.emission_factor
    result["yearly_co2"] = result["yearly_energy"] * (DEFAULT_EMISSION_FACTOR if factor is None else factor)
    result.mark_estimated("emission_factor", factor is None)


def annuity_line(calc: Calculation) -> None:
    """Make the symbol a known: what a yearly cost is worth today, over the service life."""
    calc.given("i", "discount_rate")
    calc.given("n", "years of service", calc.inputs["service_life"] / units.YEAR)
    years = annuity_factor(calc.inputs["service_life"], calc.inputs["discount_rate"])
    calc.find("a = (1 − 1/(1 + i)^n)/i" if calc.has("i") else "a = n", "annuity factor", units.RATIO, years)


def fuel_balances(result: Result) -> list[Balance]:
    fuel, loss = float(result["fuel_power"][0]), float(result["heat_loss"][0])
    if not _NO_HEAT <= result["available_heat"][0] < 1:
        return []
    flows = [Flow("Fuel", "Through the lining", loss), Flow("Fuel", "Flue gas", fuel - loss)]
    return [Balance("Fuel for the steady loss", flows)]
