"""The inputs, outputs and limits of the table `uniformity`."""

from dataclasses import replace

from objectives import units
from objectives.contract import Flag, Group, Items, Limit, Number, Option, Output, prefixed
from objectives.models.heater.model import MODEL as HEATER
from objectives.models.resistance_furnace.ranges import SHARES
from objectives.units import ELECTRIC_POWER, LENGTH, RATIO, TEMPERATURE, TEMPERATURE_DIFFERENCE

TABLE = "uniformity"
_MOST_BANKS, _MOST_ZONES, _MOST_SHELVES = 8, 6, 8
_SIZES, _USUAL_SIZES = (1e-4, 200.0), (0.005, 30.0)


def _size(name: str, meaning: str, note: str) -> Number:
    return Number(name, meaning, LENGTH, _SIZES, primary=True, usual=_USUAL_SIZES, default_note=note)


_WORK_ZONE = Group(
    "work_zone",
    "The space that is surveyed. Across the chamber it is centred.",
    (
        _size("length", "Length of the work zone, or its height in an upright shape", "required, except with shelves"),
        _size("width", "Width of the work zone", "a box needs it"),
        _size("height", "Height of the work zone", "a box needs it"),
        _size("diameter", "Diameter of the work zone, and of any shelves", "a round shape needs it, except a tube"),
        Number("position", "Place of the work zone's centre, as a share of the inside length", RATIO, SHARES, 0.5),
    ),
    required=True,
    primary=True,
)
_BANK_FIELDS = (
    Option(
        "faces",
        "Faces that carry the bank. The walls of a box are its two sides and its back.",
        ("walls", "sides", "back", "door", "roof", "floor"),
        "walls",
        primary=True,
    ),
    Option(
        "along",
        "Direction in which start and end are measured. A face that lies across it is covered whole.",
        ("length", "height"),
        "length",
    ),
    Number(
        "start",
        "Start of the band, as a share of the inside size from the back or the floor",
        RATIO,
        SHARES,
        primary=True,
        default_note="0, or the end of the last bank with the same faces and direction",
    ),
    Number(
        "end",
        "End of the band, as a share of the inside size from the back or the floor",
        RATIO,
        SHARES,
        primary=True,
        default_note="1; after a mirrored bank with the same faces and direction, 1 − start",
    ),
    Flag("mirrored", "Whether the bank also covers the band from 1 − end to 1 − start", False),
    Number(
        "relative_load",
        "Power per area, compared with the other banks. Zero removes the bank.",
        RATIO,
        (0, 20),
        1.0,
        primary=True,
    ),
    Number("zone", "Control zone that switches the bank", units.COUNT, (1, _MOST_ZONES), 1, integer=True),
)
_ZONE = Group(
    "zone",
    "One control zone, which its own thermocouple holds at its set point",
    (
        Number(
            "position",
            "Place of the thermocouple, as a share of the inside length from the back or the floor",
            RATIO,
            SHARES,
            0.5,
            primary=True,
        ),
        Number("height", "Height of the thermocouple in a box, as a share of the inside height", RATIO, SHARES, 0.5),
        Number(
            "inset",
            "Distance of the thermocouple from the side wall, as a share of the inside width or diameter",
            RATIO,
            (0.05, 0.5),
            0.1,
        ),
        Number("offset", "The zone's set point less the furnace's", TEMPERATURE_DIFFERENCE, (-50, 50), 0.0),
    ),
)
_OF_A_TUBE = (
    Option(
        "ends",
        "Whether plugs fill the ends of a work tube. Unlike tube_ends, it changes only the field.",
        ("plugged", "open"),
        default_note="as tube_ends says",
    ),
    Number(
        "tube_bore",
        "Inside diameter of the work tube",
        LENGTH,
        _SIZES,
        usual=(0.002, 2),
        estimate=True,
        default_note="0.85 × lining.diameter",
    ),
    Number(
        "tube_conductivity",
        "Thermal conductivity of the work tube: about 8 W/(m·K) for hot alumina, and 2 for quartz",
        units.CONDUCTIVITY,
        (0.01, 500),
        8.0,
        estimate=True,
    ),
)
TUBE_KEYS = tuple(field.name for field in _OF_A_TUBE)


def uniformity_table(heater: Group) -> Group:
    """`heater` declares the keys of the furnace's heater that may differ from bank to bank."""
    own_heater = replace(heater, meaning="Keys of heater that differ in this bank")
    return Group(
        TABLE,
        "A survey of the empty furnace at its set point, and where the elements and their thermocouples are",
        (
            _WORK_ZONE,
            Items(
                "banks",
                "Banks of elements, each on a band of some faces",
                Group("bank", "Elements with an even power per area", (*_BANK_FIELDS, own_heater)),
                least=1,
                most=_MOST_BANKS,
                primary=True,
                default_note="one bank on the walls",
            ),
            Option(
                "wiring",
                "Whether each bank is a circuit of its own (parallel), or a stretch of the same wires (series)",
                ("parallel", "series"),
                "parallel",
            ),
            Items("zones", "Control zones", _ZONE, least=1, most=_MOST_ZONES, default_note="one zone"),
            Number(
                "shelves",
                "Number of evenly spaced shelves in an upright shape. They are as wide as the work zone.",
                units.COUNT,
                (0, _MOST_SHELVES),
                0,
                integer=True,
            ),
            *_OF_A_TUBE,
            Number("seal_fraction", "Share of the leaks that is at the door or lid", RATIO, SHARES, 0.5, estimate=True),
            Number(
                "tolerance",
                "The ± within which a tube's uniform_length lies. The plot of the readings shows it for every shape.",
                TEMPERATURE_DIFFERENCE,
                (0.01, 500),
                5.0,
            ),
            Number(
                "allowance",
                "Error of the sensors and swing of the controller, which furnace_class adds to the deviation",
                TEMPERATURE_DIFFERENCE,
                (0, 100),
                2.0,
                estimate=True,
            ),
        ),
        optional=True,
    )


_LINED = ("conductivity", "emissivity", "tube_figures")
_ESTIMATES = ("spread", "deviation", "furnace_class", "uniform_length")
"""The figures that a furnace is bought by. They have been compared with too few measurements to be more."""
_OF_THE_FIELD = (
    Output("spread", "Hottest less coldest reading of the survey", TEMPERATURE_DIFFERENCE),
    Output(
        "deviation", "Greatest difference between a reading of the survey and the set point", TEMPERATURE_DIFFERENCE
    ),
    Output("hottest_temperature", "Hottest reading of the survey", TEMPERATURE),
    Output("coldest_temperature", "Coldest reading of the survey", TEMPERATURE),
    Output("centre_temperature", "Reading at the centre of the work zone", TEMPERATURE),
    Output(
        "furnace_class",
        "Best class of AMS 2750 that deviation and allowance meet together: 1 to 6 for ±3, 6, 8, 10, 14 and 28 K, "
        "and 7 for none. Only a survey gives a real class.",
        units.COUNT,
    ),
    Output("uniform_length", "Longest stretch of a tube whose readings differ by at most twice tolerance", LENGTH),
    Output("hottest_wall_temperature", "Temperature of the hottest patch of the hot face", TEMPERATURE),
    Output(
        "power", "Power of all zones at the hold. It includes the heat that a work tube conducts out.", ELECTRIC_POWER
    ),
    Output("zones.N.power", "Power of the zone at the hold", ELECTRIC_POWER),
    Output("zones.N.duty", "The zone's power at the hold, as a share of the installed power of its banks", RATIO),
)
FIELD_OUTPUTS = tuple(output.name for output in _OF_THE_FIELD)
OUTPUTS = (
    *(
        replace(
            output,
            primary=output.name == "uniformity.spread",
            rests_on=_LINED,
            estimate=output.name.endswith(_ESTIMATES),
        )
        for output in prefixed(TABLE, _OF_THE_FIELD)
    ),
    Output(f"{TABLE}.work_volume", "Volume of the work zone. With shelves it has the chamber's height.", units.VOLUME),
    Output(f"{TABLE}.banks.N.share", "The bank's share of the installed power", RATIO),
    *prefixed(f"{TABLE}.banks.N.heater", HEATER.outputs),
)
_LIMITS = (
    Limit(
        "temperature",
        "The field leaves out convection, so it needs a set point of at least 600 °C, or a vacuum",
        TEMPERATURE,
        estimate=True,
    ),
    Limit("zones.N.duty", "A zone can neither cool nor give more than the installed power of its banks", RATIO),
    Limit(
        "zones.N.response",
        "A zone's own thermocouple must see its banks under the greatest solid angle, or the control loops cross. "
        "The value is its lead over the other thermocouples, as a share of the sphere.",
        RATIO,
        estimate=True,
    ),
    Limit(
        "centre_temperature",
        "The centre of the work zone must be within 25 K of the set point, at which all else is rated",
        TEMPERATURE,
        estimate=True,
    ),
    Limit(
        "hottest_wall_temperature",
        "The hottest patch must stay within the temperature limit of the walls' first layer",
        TEMPERATURE,
    ),
    Limit(
        "banks.N.band",
        "A band must cover at least 0.05 of the inside size, and overlap no other. A value below zero is the overlap. "
        "Along its length, a box's walls include the whole back, so use sides for several bands.",
        RATIO,
        estimate=True,
    ),
    Limit(
        "clearance",
        "The work zone must keep 0.05 of the inside size from each face, since single rows of elements are not "
        "computed. In a tube it must lie within the wound length.",
        RATIO,
        estimate=True,
    ),
    Limit(
        "opening_area",
        "Openings that stay open may take 10 % of the door or lid, since their loss is taken as fixed",
        units.AREA,
        estimate=True,
    ),
    Limit("banks.N.face_spacing", "Rods or tubes on a face must be as far apart as they are rated for", LENGTH),
    *prefixed("banks.N.heater", HEATER.limits),
)
LIMITS = prefixed(TABLE, _LIMITS)
