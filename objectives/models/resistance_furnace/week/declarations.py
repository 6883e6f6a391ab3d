"""The table `week`, with its outputs and its limit."""

from objectives import units
from objectives.contract import Group, Limit, Number, Output
from objectives.models.resistance_furnace.ranges import TEMPERATURES, USUAL_TEMPERATURES
from objectives.units import ENERGY, HOUR, TEMPERATURE, TIME

DAY = 24 * HOUR
DAYS_PER_WEEK, WEEKS_PER_YEAR = 5.0, 50.0
_LINED = ("conductivity", "emissivity", "density", "specific_heat")


def _set_back(name: str, meaning: str) -> Number:
    return Number(name, meaning, TEMPERATURE, TEMPERATURES, usual=USUAL_TEMPERATURES, default_note="the power is off")


WEEK = Group(
    "week",
    "The working week of a hot-batch furnace or a tunnel, which cools between shifts. It replaces "
    "yearly_operating_time.",
    (
        Number(
            "hours_per_day",
            "Time of production on a working day, at full temperature",
            TIME,
            (0.1 * HOUR, DAY),
            required=True,
            primary=True,
        ),
        Number(
            "days_per_week",
            "Number of working days, which follow each other",
            units.COUNT,
            (1, 7),
            DAYS_PER_WEEK,
            integer=True,
            primary=True,
        ),
        Number("weeks_per_year", "Number of working weeks in a year", units.COUNT, (1, 52.2), WEEKS_PER_YEAR),
        _set_back("night_temperature", "Set point between two working days. The furnace cools freely down to it."),
        _set_back("weekend_temperature", "Set point after the last working day. The furnace cools freely down to it."),
        Number(
            "reheat_power",
            "Power for reheating. If it is greater than installed_power, the heaters are rated for it.",
            units.ELECTRIC_POWER,
            (0.01, 1e9),
            usual=(20, 2e7),
            default_note="installed_power",
        ),
    ),
    optional=True,
)
OUTPUTS = (
    Output("weekly_energy", "Energy of the heaters in one working week", ENERGY, primary=True, rests_on=_LINED),
    Output("standby_energy", "The part of weekly_energy that is used outside production", ENERGY, rests_on=_LINED),
    Output(
        "first_reheat_time",
        "Time by which the timer must start the heaters before the first working day",
        TIME,
        primary=True,
        rests_on=_LINED,
    ),
    Output(
        "daily_reheat_time",
        "Time by which the timer must start the heaters before the second working day, if there is one",
        TIME,
        optional=True,
        rests_on=_LINED,
    ),
    Output(
        "lowest_temperature",
        "Temperature of the chamber, or of a tunnel's hottest zone, when the first reheating starts",
        TEMPERATURE,
        rests_on=_LINED,
    ),
    Output("cycles_per_week", "Number of batches or trays in a working week. It need not be whole.", units.RATIO),
)
LIMIT = Limit(
    "reheat_time",
    "Reheating must fit into the pause before the shift, so week.reheat_power must exceed the empty furnace's loss",
    TIME,
)
