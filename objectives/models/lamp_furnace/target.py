"""The target's temperatures: in cold surroundings, and with the heat that a flat reflector returns to it."""

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Result
from objectives.models.lamp_furnace.declarations import BANK
from objectives.models.lamp_furnace.lamp import Lamp
from objectives.physics.receivers import Surface

_HOTTEST_UNDER_FILAMENTS = 2300.0
"""K. An estimate: a heating lamp's filament runs a few hundred kelvin above this."""


def facing_rectangles(length: Floats, width: Floats, distance: Floats) -> Floats:
    """View factor between two equal rectangles that face each other (Incropera, table 13.2)."""
    x, y = length / distance, width / distance
    root_x, root_y = np.hypot(1, x), np.hypot(1, y)
    terms = (
        np.log1p((x * y) ** 2 / (1 + x**2 + y**2)) / 2
        + x * (root_y * np.arctan(x / root_y) - np.arctan(x))
        + y * (root_x * np.arctan(y / root_x) - np.arctan(y))
    )
    return np.asarray(np.clip(2 * terms / (np.pi * x * y), 0.0, 1.0))


def returned_share(inputs: Inputs) -> Floats:
    """The share w of the radiation that leaves the target and comes back from its image in the reflector."""
    if inputs.word("arrangement") != BANK:
        return np.zeros(inputs.size)
    to_image = 2 * (inputs["distance"] + inputs["reflector_gap"])
    return inputs["reflectance"] * facing_rectangles(inputs["target_length"], inputs["target_width"], to_image)


def target_surface(inputs: Inputs, returned: Floats | float = 0.0) -> Surface:
    emissivity = inputs["emissivity"] * (1 - returned) / (1 - (1 - inputs["emissivity"]) * returned)
    return Surface(emissivity, emissivity, inputs["loss_coefficient"], inputs["ambient_temperature"])


def needs_peak(inputs: Inputs, lamp: Lamp) -> bool:
    return inputs.wants("peak_temperature") or "max_target_temperature" in inputs or bool(lamp.opaque.any())


def add_temperatures(inputs: Inputs, lamp: Lamp, result: Result) -> Bools:
    """Returns whether the solver converged."""
    converged, absorptance = np.ones(inputs.size, dtype=bool), inputs["absorptance"]

    def add(name: str, flux: str, returned: Floats | float) -> None:
        absorbed = absorptance * result[flux] / (1 - (1 - absorptance) * returned)
        result[name], found = target_surface(inputs, returned).equilibrium(absorbed)
        converged[~found] = False

    returned = returned_share(inputs)
    if inputs.wants("equilibrium_temperature"):
        add("equilibrium_temperature", "mean_flux", 0.0)
    if inputs.wants("enclosed_temperature"):
        add("enclosed_temperature", "mean_flux", returned)
    if needs_peak(inputs, lamp):
        add("peak_temperature", "peak_flux", returned)
        peak = result["peak_temperature"]
        if "max_target_temperature" in inputs:
            result.limit("peak_temperature", peak, max=inputs["max_target_temperature"], scale=100.0)
        result.limit("filament_temperature", peak, max=_HOTTEST_UNDER_FILAMENTS, scale=100.0, where=lamp.opaque)
    return converged
