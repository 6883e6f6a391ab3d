"""Bounds and kinds of field that several of the furnace's inputs share."""

from objectives import units
from objectives.contract import Number, Property
from objectives.units import HOUR, celsius

TEMPERATURES = (celsius(-70), celsius(3500))
USUAL_TEMPERATURES = (celsius(50), celsius(3000))
LONGEST_TIME = 10_000 * HOUR
MOST_ZONES = 20
EMISSIVITIES, SHARES = (0.01, 1.0), (0.0, 1.0)
HOT_BAND = 100.0
"""K. Elements are taken to wear while the chamber is this near to its top temperature. An estimate."""


def temperature(name: str, meaning: str) -> Number:
    return Number(name, meaning, units.TEMPERATURE, TEMPERATURES, required=True, usual=USUAL_TEMPERATURES)


def specific_heat(meaning: str) -> Property:
    note = "that of the material; without one it is required"
    return Property("specific_heat", meaning, units.SPECIFIC_HEAT, (1, 1e6), default_note=note, usual=(100, 6000))
