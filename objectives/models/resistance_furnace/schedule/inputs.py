"""The inputs of a furnace that follows a controller's program."""

from dataclasses import replace

from objectives import units
from objectives.contract import Field, Group, Items, Number
from objectives.models.resistance_furnace.power import AVAILABLE
from objectives.models.resistance_furnace.ranges import LONGEST_TIME, TEMPERATURES, temperature
from objectives.units import HOUR, celsius

_VOLTAGES, _USUAL_VOLTAGES = (0.01, 1e5), (1, 1000)

_SEGMENT = Group(
    "segment",
    "One ramp of the program and the hold after it, or a time with the power off",
    (
        replace(
            temperature("to", 'Temperature at which the ramp ends, such as "600 degC" or "cone 6"'),
            primary=True,
            may_be_low=True,
            unless="off",
        ),
        Number(
            "rate",
            "Rate of the ramp, upward or downward, as a positive number",
            units.HEATING_RATE,
            (0.01 / HOUR, 1e6 / HOUR),
            primary=True,
            usual=(1 / HOUR, 10_000 / HOUR),
            default_note="with no time either: full power upward, and power off downward",
        ),
        Number(
            "time",
            "Duration of the ramp. Give this or rate.",
            units.TIME,
            (0, LONGEST_TIME),
            usual=(0, 500 * HOUR),
            default_note="none",
        ),
        Number("hold", "Time at temperature after the ramp", units.TIME, (0, LONGEST_TIME), 0.0, primary=True),
        Number(
            "off",
            "Time with the power off. Such a segment has no other key.",
            units.TIME,
            (0, LONGEST_TIME),
            usual=(0, 500 * HOUR),
            default_note="none",
        ),
    ),
)

_FIELDS: tuple[Field, ...] = (
    Items("schedule", "Segments of the controller's program", _SEGMENT, required=True, primary=True, least=1, most=32),
    Number(
        AVAILABLE,
        "Power of all elements together when they are hot, as on the nameplate",
        units.ELECTRIC_POWER,
        (0.01, 1e9),
        primary=True,
        usual=(20, 2e7),
        mistaken_as=("power", "rated_power", "heater_power", "max_power"),
        default_note="as much as the furnace needs; under a schedule, what heater.element_resistance gives",
    ),
    Number(
        "rated_voltage",
        "Voltage at which the elements give available_power",
        units.VOLTAGE,
        _VOLTAGES,
        usual=_USUAL_VOLTAGES,
        default_note="give both voltages or neither",
    ),
    Number(
        "supply_voltage",
        "Voltage that the furnace gets under load",
        units.VOLTAGE,
        _VOLTAGES,
        usual=_USUAL_VOLTAGES,
        default_note="give both voltages or neither",
    ),
    Number(
        "element_ageing",
        "Rise in the elements' resistance since they were new, as a share",
        units.RATIO,
        (0, 10),
        0.0,
        usual=(0, 1),
    ),
    Number(
        "start_temperature",
        "Temperature of the furnace and all in it when the program starts",
        units.TEMPERATURE,
        TEMPERATURES,
        usual=(celsius(-40), celsius(1500)),
        default_note="ambient_temperature",
    ),
    Number(
        "unload_temperature",
        "Temperature of the chamber at which the furnace may be opened",
        units.TEMPERATURE,
        TEMPERATURES,
        celsius(100),
    ),
    Number(
        "give_up_rate",
        "Rate of rise at full power below which the controller stops the firing. Skutt's stop below 12 °F/h.",
        units.HEATING_RATE,
        (0.1 / HOUR, 1000 / HOUR),
        7 / HOUR,
    ),
    Number(
        "firings_per_year",
        "Number of firings in a year, for the yearly and lifetime costs",
        units.COUNT,
        (0.01, 1e6),
        default_note="as many as fit in yearly_operating_time",
    ),
)
SCHEDULE_INPUTS = tuple(
    field if field.name == AVAILABLE else replace(field, when={"operation": ("schedule",)}) for field in _FIELDS
)
