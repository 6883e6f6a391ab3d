"""The store's size, its time to freeze, its loss and its cost."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.models.lining.model import MODEL as LINING
from objectives.units import HOUR

_STEEL_DENSITY = 7850.0
_LEAST_DRIVE = 1.0
"""K, from the melting point down to the fluid."""
_LEAST_PITCH_RATIO, _GREATEST_STEFAN_NUMBER = 1.25, 0.5


def compute(inputs: Inputs) -> Result:
    result, salt = Result(inputs.size), inputs.entries("salt", "salts")
    melting, latent = salt.number("melting_temperature"), salt.number("latent_heat")
    mass = result["salt_mass"] = inputs["stored_energy"] / sum(heats_per_mass(inputs))
    tube, cell = radii(inputs)
    volume = result["tank_volume"] = mass / salt.number("density") * (1 + inputs["ullage"]) / (1 - (tube / cell) ** 2)
    diameter = result["diameter"] = np.cbrt(4 * volume / (np.pi * inputs["aspect_ratio"]))
    result["height"] = inputs["aspect_ratio"] * diameter
    result["tube_count"] = np.ceil((diameter / 2 / cell) ** 2)
    result["freezing_time"] = time_to_freeze(inputs, cell)
    result["discharge_power"] = mass * latent / result["freezing_time"]
    result["stefan_number"] = salt.number("solid_specific_heat") * (melting - inputs["fluid_temperature"]) / latent
    _add_cost(inputs, result)
    _add_limits(inputs, result)
    return result


def heats_per_mass(inputs: Inputs) -> tuple[Floats, Floats, Floats]:
    """The heat [J/kg] that warms the solid, that melts it, and that warms the melt."""
    salt = inputs.entries("salt", "salts")
    melting = salt.number("melting_temperature")
    return (
        salt.number("solid_specific_heat") * np.maximum(melting - inputs["low_temperature"], 0),
        salt.number("latent_heat"),
        salt.number("liquid_specific_heat") * np.maximum(inputs["high_temperature"] - melting, 0),
    )


def radii(inputs: Inputs) -> tuple[Floats, Floats]:
    """The tube's radius, and that of a circle with the area of one square of the grid. Tubes never overlap."""
    return inputs["tube_diameter"] / 2, np.maximum(inputs["tube_pitch"], inputs["tube_diameter"]) / np.sqrt(np.pi)


def time_to_freeze(inputs: Inputs, front: Floats) -> Floats:
    """The quasi-steady time [s] in which the salt freezes outward from a tube, as far as the radius `front`."""
    salt, tube = inputs.entries("salt", "salts"), inputs["tube_diameter"] / 2
    drive = np.maximum(salt.number("melting_temperature") - inputs["fluid_temperature"], _LEAST_DRIVE)
    ring = front**2 - tube**2
    through_salt = (2 * front**2 * np.log(front / tube) - ring) / (4 * salt.number("conductivity"))
    through_film = ring / (2 * inputs["tube_coefficient"] * tube)
    return np.asarray(salt.number("density") * salt.number("latent_heat") / drive * (through_salt + through_film))


def lining_inputs(inputs: Inputs, result: Result) -> Inputs:
    tank = {
        "geometry": "capped-cylinder",
        "axis": "vertical",
        "diameter": result["diameter"],
        "length": result["height"],
    }
    lining = inputs.group("lining").wanting("heat_loss", "capital_cost")
    return lining.with_values({**tank, "hot_face_temperature": inputs["high_temperature"]})  # type: ignore[dict-item]


def _add_cost(inputs: Inputs, result: Result) -> None:
    diameter, height = result["diameter"], result["height"]
    tubes = result["tube_count"] * np.pi * inputs["tube_diameter"] * height * inputs["tube_wall_thickness"]
    tank = np.pi * diameter * (height + diameter / 2) * inputs["tank_wall_thickness"]
    result["steel_mass"] = _STEEL_DENSITY * (tubes + tank)
    cost = result["salt_mass"] * inputs.entries("salt", "salts").number("price_per_kg")
    cost += result["steel_mass"] * inputs["steel_price_per_kg"]
    if "lining" in inputs:
        lining = LINING.evaluate_nested("lining", lining_inputs(inputs, result), result)
        result["daily_loss_fraction"] = lining["heat_loss"] * 24 * HOUR / inputs["stored_energy"]
        result.limit("daily_loss_fraction", result["daily_loss_fraction"], max=1.0)
        cost += lining["capital_cost"]
    result["capital_cost"] = cost


def _add_limits(inputs: Inputs, result: Result) -> None:
    salt = inputs.entries("salt", "salts")
    melting, low, high = salt.number("melting_temperature"), inputs["low_temperature"], inputs["high_temperature"]
    result.limit("melting_temperature", melting, min=low, max=high, scale=100.0)
    result.limit("high_temperature", high, max=salt.number("max_temperature"), scale=100.0)
    result.limit("fluid_temperature", inputs["fluid_temperature"], max=melting - _LEAST_DRIVE, scale=100.0)
    result.limit("stefan_number", result["stefan_number"], max=_GREATEST_STEFAN_NUMBER)
    result.limit("pitch_ratio", inputs["tube_pitch"] / inputs["tube_diameter"], min=_LEAST_PITCH_RATIO)
    result.limit("tube_pitch", inputs["tube_pitch"], max=result["diameter"])
    result.reject(high < low, "high_temperature", "it is below low_temperature", "Swap the two.")
    result.warn(
        inputs["fluid_temperature"] > low,
        "The fluid is hotter than low_temperature, so it cannot draw all of stored_energy.",
    )
