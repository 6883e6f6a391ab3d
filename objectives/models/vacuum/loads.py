"""The gas that the pumps must carry. Every flow is in Pa·m³/s."""

import math

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.catalog.outgassing import CURVE
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.physics.constants import GAS_CONSTANT
from objectives.physics.gas_flow import ROOM_TEMPERATURE
from objectives.units import HOUR

YOUNGEST_SURFACE = 60.0
"""Outgassing is constant up to this age [s], since a negative power of time has no bound at zero."""
_DESORPTION_ENERGY = 90e3
"""J/mol, for a surface with the exponent 1; an estimate for water on metals."""
_LEAST_BAKED_RATE = 1.3e-9
"""Pa·m/s: 1e-12 Torr·L/(s·cm²), as measured on stainless steel after 20 h at 100 °C."""
_HOURS_DRIVEN_OFF = 24.0
"""Heating drives off what the hot zone would give cold from 1 h to this many hours; an estimate."""


class Surfaces:
    """The items of `surfaces`, then those of `hot_zone`. Each array has a row for each surface."""

    def __init__(self, inputs: Inputs) -> None:
        self.paths = [*inputs.items("surfaces"), *inputs.items("hot_zone")]
        self._hot_zone = slice(len(inputs.items("surfaces")), None)
        figures = np.reshape([_surface(inputs, path) for path in self.paths], (len(self.paths), 4, inputs.size))
        self.areas, self.rates, self.exponents, temperatures = figures.swapaxes(0, 1)
        if inputs.word("method") == "handbook":
            self.exponents = np.zeros_like(self.exponents)
        self.ageing = self._ageing_at(temperatures)
        self.first_age = inputs["time_under_vacuum"]
        self.flows_at_1_hour = self.areas * self.rates * self.ageing ** (1 - self.exponents)

    def _ageing_at(self, temperature: Floats) -> Floats:
        """How many times as fast as at 20 °C each surface ages: exp[n·(E/R)·(1/293.15 K − 1/T)] (Arrhenius)."""
        power = self.exponents * (_DESORPTION_ENERGY / GAS_CONSTANT) * (1 / ROOM_TEMPERATURE - 1 / temperature)
        return np.asarray(np.exp(power))

    def age(self, time: Numbers) -> Floats:
        """The time [s] under vacuum after pumping for `time`."""
        return np.asarray(np.maximum(self.first_age + time, YOUNGEST_SURFACE))

    def flows(self, time: Numbers) -> Floats:
        """Each surface's gas flow after pumping for `time` [s]: area·rate·f·(1 h/(f·t))ⁿ, with the ageing factor f."""
        youth = HOUR / self.age(time)
        return np.asarray(self.flows_at_1_hour * np.exp(self.exponents * np.log(youth)))

    def baked_flows(self, start: Floats, temperature: Floats, duration: Numbers, *, hot: bool) -> Floats:
        """Each surface's gas flow at the end of a bake: while it is still `hot`, or else when it has cooled."""
        baking = self._ageing_at(temperature)
        age = self.ageing * self.age(start) + baking * duration
        rates = (baking if hot else self.ageing) * self.rates * (HOUR / age) ** self.exponents
        return np.asarray(self.areas * np.maximum(rates, np.minimum(self.rates, _LEAST_BAKED_RATE)))

    def hot_zone_gas(self) -> Floats:
        """The gas [Pa·m³] that heating drives out of the hot zone: Σ area·rate·1 h·(24^(1−n) − 1)/(1 − n)."""
        span = math.log(_HOURS_DRIVEN_OFF)
        power = (1 - self.exponents[self._hot_zone]) * span
        hours = span * np.divide(np.expm1(power), power, out=np.ones_like(power), where=power != 0)
        return np.asarray((self.areas[self._hot_zone] * self.rates[self._hot_zone] * HOUR * hours).sum(axis=0))


class Loads:
    """The gas flows into the chamber (Murashkevich 2014, equations 93-97)."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.surfaces = Surfaces(inputs)
        self.permeation = sum((_barrier(inputs, path) for path in inputs.items("barriers")), np.zeros(inputs.size))
        self.leaks = inputs["leak_rate"] + inputs["leak_up_rate"] * inputs["chamber_volume"]
        self.constant = self.permeation + self.leaks
        peak_rate = inputs["degassing_peak_factor"] / np.maximum(inputs["degassing_time"], 1.0)
        self.degassing = peak_rate * inputs["load_mass"] * gas_content(inputs)
        self.hot_zone = peak_rate * self.surfaces.hot_zone_gas()
        if "bake" in inputs:
            self.of_surfaces = self._baked(inputs["bake.time"], hot=False)
        else:
            self.of_surfaces = self.surfaces.flows(inputs["outgassing_time"])
        self.outgassing = self.of_surfaces.sum(axis=0)
        self.besides_outgassing = self.constant + self.degassing + self.hot_zone + inputs["process_gas_flow"]
        self.working = self.outgassing + self.besides_outgassing

    def cold(self, time: Numbers, outgassing_share: Numbers = 1.0) -> Floats:
        """The load after pumping for `time`, without heating and without process gas."""
        return np.asarray(self.constant + outgassing_share * self.surfaces.flows(time).sum(axis=0))

    def baking(self, duration: Numbers, outgassing_share: Numbers = 1.0) -> Floats:
        """The load after `duration` at the bake temperature."""
        return np.asarray(self.constant + outgassing_share * self._baked(duration, hot=True).sum(axis=0))

    def _baked(self, duration: Numbers, *, hot: bool) -> Floats:
        inputs = self._inputs
        return self.surfaces.baked_flows(inputs["outgassing_time"], inputs["bake.temperature"], duration, hot=hot)


def _names_material(inputs: Inputs, path: str, *own: str) -> bool:
    """Whether an item takes its figures from a material. If not, it must state the first of its `own` keys."""
    named, stated = f"{path}.material" in inputs, [key for key in own if inputs.given(f"{path}.{key}")]
    if named and stated:
        raise InputError(f"{path}.{stated[0]}", "it cannot go with material", "Keep one of the two.")
    if not named and own[0] not in stated:
        raise InputError(f"{path}.material", "it is missing", f"Name a material, or give {own[0]}.")
    return named


def _surface(inputs: Inputs, path: str) -> tuple[Floats, Floats, Floats, Floats]:
    """The area, the outgassing rate, its exponent and the temperature."""
    exponent: Numbers = 1.0
    if _names_material(inputs, path, "outgassing_rate"):
        material = inputs.entries(f"{path}.material", "outgassing")
        rate, exponent = material.number("outgassing_rate"), material.number("outgassing_exponent", 1.0)
    else:
        rate = inputs[f"{path}.outgassing_rate"]
    exponent = inputs.get(f"{path}.outgassing_exponent", exponent)
    return inputs[f"{path}.area"], rate, exponent, inputs.get(f"{path}.temperature", ROOM_TEMPERATURE)


def _barrier(inputs: Inputs, path: str) -> Floats:
    """The flow K·area·p^(1/j)/thickness·exp(−E/(jRT)) through one barrier, with j = `atoms`."""
    keys = ("permeation_constant", "activation_energy", "atoms")
    if _names_material(inputs, path, *keys):
        constant, energy, atoms = map(inputs.entries(f"{path}.material", "permeation").number, keys)
    else:
        constant, energy, atoms = (inputs[f"{path}.{key}"] for key in keys)
    drive = inputs[f"{path}.outside_pressure"] ** (1 / atoms) / inputs[f"{path}.thickness"]
    activation = np.exp(-energy / (atoms * GAS_CONSTANT * inputs[f"{path}.temperature"]))
    return np.asarray(constant * inputs[f"{path}.area"] * drive * activation)


def has_gas_curve(inputs: Inputs) -> Bools:
    """The designs whose load gives off gas according to `load_temperature`."""
    if "load_material" not in inputs:
        return np.zeros(inputs.size, dtype=bool)
    return inputs.entries("load_material", "outgassing").where(lambda entry: CURVE in entry.values)


def gas_content(inputs: Inputs) -> Floats:
    if "load_material" not in inputs:
        return inputs["load_gas_content"]
    if inputs.given("load_gas_content"):
        raise InputError("load_gas_content", "it cannot go with load_material", "Keep one of the two.")
    material = inputs.entries("load_material", "outgassing")
    content = material.number("gas_content", 0.0)
    if "load_temperature" in inputs and has_gas_curve(inputs).any():
        return content + material.curve(CURVE, 0.0)(inputs["load_temperature"])
    return content
