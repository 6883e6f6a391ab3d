"""The chamber's sizes, and the heat that leaves it by radiation and with the gas."""

from functools import reduce

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.lining.enclosure import Enclosure
from objectives.models.resistance_furnace.load.charge import atmosphere_of
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.gases import room_density
from objectives.units import HOUR


class Chamber(Enclosure):
    """The furnace's chamber. The load's lag and the pump-down need its sizes before the lining can be fired."""

    @property
    def lining(self) -> Inputs:
        return self.inputs

    @property
    def greatest_thickness(self) -> Floats:
        return reduce(np.maximum, map(self.thickness, self.lined_areas()))


def black_flux(hot: Floats, ambient: Floats) -> Floats:
    return STEFAN_BOLTZMANN * np.maximum(hot**4 - ambient**4, 0)


def ramp_black_flux(hot: Floats, ambient: Floats) -> Floats:
    """The mean of `black_flux` while the chamber rises linearly from `ambient` to `hot`."""
    mean_fourth_power = sum(hot**power * ambient ** (4 - power) for power in range(5)) / 5
    return STEFAN_BOLTZMANN * np.maximum(mean_fourth_power - ambient**4, 0)


def gas_conductance(inputs: Inputs, volume: Floats) -> Floats:
    """The heat [W/K] that the flowing gas takes for each kelvin. Air changes are volumes at 20 °C and 101325 Pa."""
    if "air_changes_per_hour" not in inputs:
        return inputs["gas_flow"] * inputs["gas_specific_heat"]
    if inputs.given("gas_flow"):
        raise InputError("air_changes_per_hour", "it cannot go with gas_flow", "Keep one of the two.")
    flow = inputs["air_changes_per_hour"] / HOUR * volume * room_density(atmosphere_of(inputs))
    return flow * inputs["gas_specific_heat"]


def has_gas_flow(inputs: Inputs) -> Bools:
    return inputs.get("air_changes_per_hour", inputs["gas_flow"]) > 0


def gas_power(inputs: Inputs, volume: Floats, exhaust_temperature: Numbers) -> Floats:
    return gas_conductance(inputs, volume) * np.maximum(exhaust_temperature - inputs["ambient_temperature"], 0)
