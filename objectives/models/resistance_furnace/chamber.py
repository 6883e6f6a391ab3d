"""The chamber's sizes, and what leaves it through openings and with the gas."""

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.lining.enclosure import Enclosure
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.openings import rectangular_transmission, round_transmission


class Chamber(Enclosure):
    """The furnace's chamber. The load's lag and the pump-down need its sizes before the lining can be fired."""

    @property
    def lining(self) -> Inputs:
        return self.inputs


def radiating_area(inputs: Inputs, opening: str, wall_thickness: Floats) -> Floats:
    """The black area that would lose as much as this opening does on average."""
    given = [name for name in ("diameter", "width", "height") if f"{opening}.{name}" in inputs]
    depth = inputs.get(f"{opening}.depth", wall_thickness)
    if given == ["diameter"]:
        diameter = inputs[f"{opening}.diameter"]
        area = np.pi / 4 * diameter**2 * round_transmission(diameter, depth)
    elif given == ["width", "height"]:
        width, height = inputs[f"{opening}.width"], inputs[f"{opening}.height"]
        area = width * height * rectangular_transmission(width, height, depth)
    else:
        cause = f"it has {' and '.join(given) or 'no size'}"
        raise InputError(opening, cause, "Give either diameter, or both width and height.")
    return area * inputs[f"{opening}.open_fraction"] * inputs[f"{opening}.emissivity"]


def black_flux(hot: Floats, ambient: Floats) -> Floats:
    return STEFAN_BOLTZMANN * np.maximum(hot**4 - ambient**4, 0)


def ramp_black_flux(hot: Floats, ambient: Floats) -> Floats:
    """The mean of `black_flux` while the chamber rises linearly from `ambient` to `hot`."""
    mean_fourth_power = sum(hot**power * ambient ** (4 - power) for power in range(5)) / 5
    return STEFAN_BOLTZMANN * np.maximum(mean_fourth_power - ambient**4, 0)


def gas_power(inputs: Inputs, exhaust_temperature: Numbers) -> Floats:
    rise = np.maximum(exhaust_temperature - inputs["ambient_temperature"], 0)
    return np.asarray(inputs["gas_flow"] * inputs["gas_specific_heat"] * rise)
