"""The sputter coater's inputs, outputs and limits."""

from objectives import units
from objectives.contract import Field, Limit, Number, Output, nested, prefixed
from objectives.models.vacuum.model import MODEL as VACUUM
from objectives.units import COUNT, LENGTH, MINUTES, RATIO, Unit

FILM = LENGTH.shown_as("um")
GRAMS = units.MASS.shown_as("g")
_RATE = Unit("deposition rate", "m/s", "nm/s")
_PER_HOUR = Unit("number per time", "1/s", "1/h")
_SIZES = (1e-3, 100.0)

INPUTS: tuple[Field, ...] = (
    Number("wafer_diameter", "Diameter of a wafer", LENGTH, _SIZES, required=True, primary=True),
    Number("wafer_gap", "Gap between wafers on the conveyor", LENGTH, (0, 10), 0.01),
    Number("batch_size", "Number of wafers in one cassette", COUNT, (1, 10_000), 25, integer=True, primary=True),
    Number("film_thickness", "Thickness of the film", FILM, (1e-10, 1e-3), required=True, primary=True),
    Number("film_density", "Density of the film and of the target", units.DENSITY, (100, 25_000), required=True),
    Number("deposition_rate", "Rate at which the film grows", _RATE, (1e-13, 1e-5), required=True, primary=True),
    Number("zone_length", "Length of the zone in which the film grows", LENGTH, _SIZES, required=True),
    Number("conveyor_length", "Length of the conveyor", LENGTH, _SIZES, required=True),
    Number(
        "handling_time",
        "Time to load, pump, vent and unload. A vacuum table adds its pump-down to this",
        MINUTES,
        (0, 1e6),
        240.0,
    ),
    Number("target_mass", "Mass of a new target", units.MASS, (1e-4, 1e4), required=True),
    Number("target_thickness", "Thickness of a new target", LENGTH, (1e-5, 1), required=True),
    Number("erosion_area", "Area of the target that is sputtered", units.AREA, (1e-6, 100), required=True),
    Number("sputter_ratio", "Rate at which the target erodes, divided by deposition_rate", RATIO, (0.1, 100), 1.5),
    nested(VACUUM, "vacuum", "The pumps of the lock: the inputs of the vacuum model", {}, optional=True),
)
OWN_OUTPUTS = (
    Output("conveyor_speed", "Speed of the conveyor", units.SPEED.shown_as("mm/s", "in/s")),
    Output("wafer_interval", "Time from one wafer to the next", units.SECONDS),
    Output("cycle_time", "Time for one cassette, with any pump-down", MINUTES, primary=True),
    Output("throughput", "Number of coated wafers per time", _PER_HOUR, primary=True),
    Output("film_mass", "Mass of the film on one cassette of wafers", GRAMS),
    Output("sputtered_mass", "Mass that the target loses for one cassette", GRAMS),
    Output("metal_yield", "Film mass divided by sputtered mass", RATIO, primary=True),
    Output("target_cycles", "Number of cassettes that one target coats", RATIO, primary=True),
)
OUTPUTS = (*OWN_OUTPUTS, *prefixed("vacuum", VACUUM.outputs))
LIMITS = (
    Limit("metal_yield", "The wafers cannot gain more than the target loses", RATIO),
    Limit("conveyor_length", "The conveyor must be at least as long as the deposition zone", LENGTH),
    Limit("target_cycles", "A target must last for at least one cassette", RATIO),
    *prefixed("vacuum", VACUUM.limits),
)
