"""The gas quench: its coefficients, its fan, its gas and its price. A constant with no source is an estimate."""

import numpy as np

from objectives import units
from objectives.arrays import Bools, Floats, Numbers, Records
from objectives.contract import Inputs, Result
from objectives.errors import InputError
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.load.charge import Exchange
from objectives.models.resistance_furnace.vacuum_cycle.declarations import BAR, GAS_PRICES, USUAL_VELOCITY
from objectives.models.resistance_furnace.vacuum_cycle.water import flow_for, is_coupled
from objectives.physics.constants import ATMOSPHERE, GAS_CONSTANT, GRAVITY, STEFAN_BOLTZMANN
from objectives.physics.gases import GASES
from objectives.units import HOUR, ZERO_CELSIUS, show

FILM_TEMPERATURE = 600.0
"""K. The gas has its properties at this temperature for the whole quench."""
_LEAST_DIAMETER = 0.025
"""m. Thinner pieces shade each other, so they take no more heat per area than a bar of this size."""
FAN_FACTOR = 13.0
"""The fan's power over ρSv³. It gives 10 m/s in a furnace of 40 ft³ with a fan of 300 hp, which is a guess."""
CIRCULATION = 0.22
"""The share of h_n·A_w that still gas carries to the water. Fitted to Ipsen's 6 h under gas against 14 h in vacuum."""
_SOLID_OVER_BULK = 5.0
_SIDES = {"plate": 1.0, "cylinder": 2.0}
"""A piece's surface times its half thickness, over its volume."""
_VESSEL_OVER_CHAMBER = 4.0
"""The least volume of a vessel with ducts and a heat exchanger, over the volume inside the lining."""
_VALVES_PRICE, _VESSEL_PRICE, _FAN_PRICE, _EXCHANGER_PRICE = 2000.0, 1500.0, 1500.0, 0.5
"""US dollars: in all, for 1 m³ and 1 bar, for a fan of 1 kW, and for 1 W/K."""
_FAN_PRICE_EXPONENT = 0.7
_HIGHEST_VELOCITY = 40.0
_LAMBDA_TIME, _LAMBDA_FALL = 100.0, 300.0
_LONG_COOLING = 8 * HOUR


def check_keys(inputs: Inputs) -> None:
    if "quench" not in inputs:
        return
    if inputs.word("operation") != "schedule":
        fix = 'Use operation = "schedule", or remove quench and count the cooling in idle_time.'
        raise InputError("quench", 'it needs operation = "schedule", which follows the furnace as it cools', fix)
    if "vacuum" not in inputs:
        raise InputError("quench", "it needs a vacuum table", "Add [inputs.vacuum] with the pumps, or remove quench.")
    if not is_coupled(inputs):
        raise InputError("quench", "the handbook has no method for it", 'Use "physical" as method and vacuum.method.')
    if "quench.velocity" in inputs and "quench.fan_power" in inputs:
        cause = "it cannot go with quench.velocity, since each sets the other"
        raise InputError("quench.fan_power", cause, "Keep one of the two.")


def vessel_volume(inputs: Inputs, chamber: Chamber) -> Floats:
    """The volume [m³] that the pumps empty and the gas fills."""
    if "vacuum.chamber_volume" in inputs:
        return inputs["vacuum.chamber_volume"]
    has_fan = ("quench" in inputs) & (inputs.get("quench.fan_power", inputs.get("quench.velocity", USUAL_VELOCITY)) > 0)
    return np.maximum(chamber.outer_volume, has_fan * _VESSEL_OVER_CHAMBER * chamber.volume)


class Quench:
    """A batch of quenches. Their coefficients are constant."""

    def __init__(self, inputs: Inputs, chamber: Chamber, exchange: Exchange) -> None:
        self.inputs, self.exchange = inputs, exchange
        self.water, self.volume = inputs["water_inlet_temperature"], vessel_volume(inputs, chamber)
        molar_mass, specific_heat, conductivity, viscosity = (
            inputs.lookup("quench.gas", dict(zip(GAS_PRICES, column, strict=True)))
            for column in zip(*map(_properties, GAS_PRICES), strict=True)
        )
        self.specific_heat, self.conductivity = specific_heat, conductivity
        # The gas comes to the fan and to the load from the exchanger, so it is cold.
        self.density = inputs["quench.pressure"] * molar_mass / (GAS_CONSTANT * self.water)
        self.section = chamber.volume ** (2 / 3)
        resistance = FAN_FACTOR * self.density * self.section
        if "quench.fan_power" in inputs:
            self.fan_power = inputs["quench.fan_power"]
            self.velocity = np.cbrt(self.fan_power / resistance)
        else:
            self.velocity = inputs.get("quench.velocity", USUAL_VELOCITY)
            self.fan_power = resistance * self.velocity**3

        self.diameter = np.maximum(2 * inputs.get("load.half_thickness", 0.0), _LEAST_DIAMETER)
        self.reynolds = self.density * self.velocity * self.diameter / viscosity
        self.nusselt = cross_flow_nusselt(self.reynolds, viscosity * specific_heat / conductivity)
        film_density = self.density * self.water / FILM_TEMPERATURE
        buoyancy = 0.5 * GRAVITY * film_density**2 * specific_heat / (viscosity * conductivity)
        self.natural = 0.1 * conductivity * np.cbrt(buoyancy)
        """W/(m² K), by turbulent natural convection."""
        forced = self.nusselt * conductivity / self.diameter
        self.coefficient = inputs["quench.coefficient_factor"] * (forced + self.natural)

        self.capacity_rate = self.density * self.velocity * self.section * specific_heat
        """W/K, of the gas that the fan moves."""
        circulation = CIRCULATION * self.natural * chamber.area
        self.conductance = inputs["quench.exchanger_effectiveness"] * self.capacity_rate + circulation
        """W/K, from the chamber to the water."""
        self.swept_area = inputs.get("quench.load_area", np.maximum(exchange.area, _area_of_pieces(inputs)))

    def columns(self, in_vacuum: dict[str, Numbers]) -> dict[str, Numbers]:
        """The columns of `records.FURNACE` under gas. The gas sweeps each piece, but only the envelope radiates."""
        own_film = "lining.inner_coefficient" in self.inputs
        return in_vacuum | {
            "cooler": self.conductance,
            "water": self.water,
            "wall_convection": self.coefficient + (in_vacuum["wall_convection"] if own_film else 0.0),
            "area": self.swept_area,
            "radiation": STEFAN_BOLTZMANN * self.exchange.emissivity * self.exchange.area / self.swept_area,
            "convection": self.coefficient,
        }

    def prices(self) -> dict[str, Floats]:
        """The price of each part of the plant."""
        inputs = self.inputs
        overpressure = np.maximum(inputs["quench.pressure"] - ATMOSPHERE, 0) / BAR
        transfer_units = -np.log(1 - inputs["quench.exchanger_effectiveness"])
        dollars: dict[str, Numbers] = {
            "valves": _VALVES_PRICE,
            "vessel": _VESSEL_PRICE * self.volume * overpressure,
            "fan": _FAN_PRICE * (self.fan_power / 1e3) ** _FAN_PRICE_EXPONENT,
            "exchanger": _EXCHANGER_PRICE * self.capacity_rate * transfer_units,
        }
        factor = inputs["quench.price_factor"] * inputs.catalog.exchange_rate
        return {part: factor * price for part, price in dollars.items()}

    def reject_impossible(self, result: Result, least_warmth: float) -> Bools:
        """Returns the designs whose cooling would never end."""
        inputs, unload = self.inputs, self.inputs["unload_temperature"]
        too_cold = unload < self.water + least_warmth - 1e-9
        cause = f"it is less than {show(least_warmth, units.TEMPERATURE_DIFFERENCE)} above water_inlet_temperature"
        result.reject(too_cold, "unload_temperature", cause, "Raise it: the quench only creeps down to that.")
        too_late = inputs.get("quench.start_temperature", np.inf) <= unload
        cause, fix = "it is not above unload_temperature", "Raise it, or leave it out to quench at once."
        result.reject(too_late, "quench.start_temperature", cause, fix)
        return too_cold | too_late

    def add_outputs(self, outcome: Records, result: Result) -> None:
        inputs, time = self.inputs, outcome["quench_time"]
        result["quench.time"], result["quench.coefficient"] = time, self.coefficient
        fall_time = np.where(outcome["fall_time"] > 0, outcome["fall_time"], np.nan)
        result["quench.lambda"], result["quench.cooling_rate"] = fall_time / _LAMBDA_TIME, _LAMBDA_FALL / fall_time
        result["quench.velocity"], result["quench.fan_power"] = self.velocity, self.fan_power
        result["quench.fan_energy"] = self.fan_power * time
        result["quench.peak_duty"] = self.fan_power + np.maximum(outcome["first_duty"], 0)
        result["quench.water_flow"] = flow_for(inputs, result["quench.peak_duty"])
        # The door opens only at the room's pressure.
        filling = np.maximum(inputs["quench.pressure"], ATMOSPHERE) / ATMOSPHERE
        used = result["quench.gas_used"] = self.volume * filling * ZERO_CELSIUS / self.water
        price = sum(_is_gas(inputs, gas) * inputs.get(f"quench.{gas}_price", 0.0) for gas in GAS_PRICES)
        result["quench.gas_cost"], result["quench.capital_cost"] = used * price, sum(self.prices().values())

        result.limit("quench.velocity", self.velocity, max=_HIGHEST_VELOCITY)
        if "load.material" in inputs:
            reacts = inputs.entries("load.material", "loads").where(lambda entry: entry.values.get("takes_nitrogen"))
            result.require("quench.gas", ~(reacts & _is_gas(inputs, "nitrogen")))
        result.mark_unused("quench.exchanger_effectiveness", self.velocity == 0, "no fan moves the gas")
        if inputs.is_probe:
            is_empty = "load" not in inputs and not inputs.items("fixtures")
            result.mark_unused("quench.load_area", is_empty, "there is no load")
            is_cooler = np.maximum(outcome["chamber"], outcome["load"]) <= inputs.get("quench.start_temperature", 0.0)
            result.mark_unused("quench.start_temperature", is_cooler, "the program ends below it")


def add_warnings(inputs: Inputs, energy_cost: Floats, result: Result) -> None:
    if "quench" not in inputs:
        result.warn(
            is_coupled(inputs) & (result["cooling_time"] > _LONG_COOLING),
            lambda design: (
                f"The furnace cools in vacuum for {show(result['cooling_time'][design], units.TIME, digits=3)}, with "
                "every pump running. A production furnace cools under gas: add the table quench."
            ),
        )
        return
    result.warn(
        result["quench.gas_cost"] > energy_cost,
        "quench.gas_cost is more than the cost of the firing's energy. Compare designs by cost_per_kg or firing_cost: "
        "a search on capital and energy alone does not see the gas.",
    )
    result.warn(
        result["quench.time"] == 0,
        "The program ends at or below unload_temperature, so the quench has nothing to cool.",
    )


def cross_flow_nusselt(reynolds: Floats, prandtl: Floats) -> Floats:
    """Of a cylinder in cross flow, by Churchill and Bernstein (1977)."""
    laminar = 0.62 * np.sqrt(reynolds) * np.cbrt(prandtl) / (1 + (0.4 / prandtl) ** (2 / 3)) ** 0.25
    return np.asarray(0.3 + laminar * (1 + (reynolds / 282_000) ** 0.625) ** 0.8)


def _properties(name: str) -> tuple[float, float, float, float]:
    gas = GASES[name]
    conductivity, viscosity = float(gas.conductivity(FILM_TEMPERATURE)), float(gas.viscosity(FILM_TEMPERATURE))
    return gas.molar_mass, gas.specific_heat, conductivity, viscosity


def _is_gas(inputs: Inputs, name: str) -> Bools:
    return inputs.lookup("quench.gas", {gas: float(gas == name) for gas in GAS_PRICES}) > 0


def _area_of_pieces(inputs: Inputs) -> Numbers:
    if "load" not in inputs:
        return 0.0
    density = _SOLID_OVER_BULK * inputs["load.bulk_density"]
    if "load.material" in inputs:
        density = inputs.entries("load.material", "loads").number("density")
    return inputs.lookup("load.shape", _SIDES) * inputs["load.mass"] / (density * inputs["load.half_thickness"])
