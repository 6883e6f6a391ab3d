"""The heat store's inputs, outputs and limits."""

from dataclasses import replace

from objectives import units
from objectives.contract import Field, Limit, Number, Output, Reference, nested, prefixed
from objectives.models.lining.model import MODEL as LINING
from objectives.units import LENGTH, RATIO, TEMPERATURE, celsius

_SUPPLIED = {
    **dict.fromkeys(("geometry", "axis", "diameter", "length"), "the tank, which is an upright capped cylinder"),
    "hot_face_temperature": "high_temperature",
    "fuel": 'the stored heat, which takes the place of a fuel. A fired wall needs model = "lining"',
}
_OF_OTHER_SHAPES = ("area", "orientation", "width", "height", "sides", "door_layers", "cycle")
_LINING = nested(LINING, "lining", "The tank's insulation: the inputs of the lining model", _SUPPLIED, optional=True)


def _temperature(name: str, meaning: str) -> Number:
    return Number(name, meaning, TEMPERATURE, (celsius(-50), celsius(2500)), required=True, primary=True)


INPUTS: tuple[Field, ...] = (
    Reference("salt", "Salt that melts", "salts", required=True, primary=True, order_by="melting_temperature"),
    Number(
        "stored_energy", "Heat between the two temperatures", units.ENERGY, (1e3, 1e14), required=True, primary=True
    ),
    _temperature("low_temperature", "Temperature of the empty store"),
    _temperature("high_temperature", "Temperature of the full store"),
    _temperature("fluid_temperature", "Temperature of the fluid that draws the heat"),
    Number("tube_diameter", "Outside diameter of the upright tubes", LENGTH, (0.002, 0.5), 0.025, primary=True),
    Number("tube_pitch", "Distance between the tubes, on a square grid", LENGTH, (0.003, 5), 0.08, primary=True),
    Number("tube_coefficient", "Heat transfer coefficient inside the tubes", units.FILM_COEFFICIENT, (1, 1e6), 1000.0),
    Number("aspect_ratio", "Height of the tank divided by its diameter", RATIO, (0.1, 20), 1.0),
    Number("ullage", "Free space above the melt, as a share of its volume", RATIO, (0, 1), 0.1),
    Number("tube_wall_thickness", "Wall of the tubes, for their cost", LENGTH, (0, 0.05), 0.002, estimate=True),
    Number("tank_wall_thickness", "Wall of the tank, for its cost", LENGTH, (0, 0.2), 0.006, estimate=True),
    Number(
        "steel_price_per_kg", "Price of the tubes and the tank, as built", units.MONEY, (0, 1e6), 6.0, estimate=True
    ),
    replace(_LINING, fields=tuple(field for field in _LINING.fields if field.name not in _OF_OTHER_SHAPES)),
)

_HEATS = ("melting_temperature", "latent_heat", "solid_specific_heat", "liquid_specific_heat")
_SIZE = (*_HEATS, "density")
_FREEZING = (*_SIZE, "conductivity")
OWN_OUTPUTS = (
    Output("salt_mass", "Mass of the salt", units.MASS, primary=True, rests_on=_HEATS),
    Output("tank_volume", "Volume of the tank, with tubes and ullage", units.VOLUME, primary=True, rests_on=_SIZE),
    Output("diameter", "Inside diameter of the tank", units.LONG_LENGTH, rests_on=_SIZE),
    Output("height", "Inside height of the tank", units.LONG_LENGTH, rests_on=_SIZE),
    Output("tube_count", "Number of tubes", units.COUNT, rests_on=_SIZE),
    Output("freezing_time", "Time in which all the salt freezes", units.TIME, primary=True, rests_on=_FREEZING),
    Output("discharge_power", "Mean power while the salt freezes", units.POWER, primary=True, rests_on=_FREEZING),
    Output("stefan_number", "Sensible heat of the frozen salt divided by its latent heat", RATIO, rests_on=_HEATS),
    Output("steel_mass", "Mass of the tubes and the tank", units.MASS, estimate=True),
    Output("daily_loss_fraction", "Share of stored_energy that a full store loses in a day", RATIO, rests_on=_FREEZING),
    Output(
        "capital_cost", "Cost of salt, tubes, tank and lining", units.MONEY, primary=True, optional=True, estimate=True
    ),
)
OUTPUTS = (*OWN_OUTPUTS, *prefixed("lining", LINING.outputs))
LIMITS = (
    Limit("melting_temperature", "The salt must melt between low_temperature and high_temperature", TEMPERATURE),
    Limit("high_temperature", "The full store must not be hotter than the salt's max_temperature", TEMPERATURE),
    Limit("fluid_temperature", "The fluid must be at least 1 K below the melting point", TEMPERATURE),
    Limit("daily_loss_fraction", "A full store must not lose all of stored_energy within a day", RATIO),
    Limit("stefan_number", "The Stefan number must be at most 0.5, for the freezing time to hold", RATIO),
    Limit(
        "pitch_ratio", "The pitch must be at least 1.25 tube diameters, to leave room for welds", RATIO, estimate=True
    ),
    Limit("tube_pitch", "The pitch must not exceed the tank's diameter", LENGTH),
    *prefixed("lining", LINING.limits),
)
