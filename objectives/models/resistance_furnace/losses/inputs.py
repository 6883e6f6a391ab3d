"""The inputs that describe how a chamber is built, and its openings."""

from objectives import units
from objectives.contract import Field, Flag, Group, Items, Number, Option
from objectives.models.resistance_furnace.ranges import MOST_ZONES, SHARES
from objectives.units import HOUR

HEAT_CAPACITY_PER_AREA = units.Unit("heat capacity per area", "J/(m^2*K)", "kJ/(m^2*K)", "Btu/(ft^2*delta_degF)")
LEAK_COEFFICIENTS = {"brick-kiln": 0.6, "chamber-furnace": 0.6, "fibre": 0.6, "sealed": 0.0, "ideal": 0.0}
FITTINGS_HEAT_CAPACITIES = {"brick-kiln": 14e3, "chamber-furnace": 22e3, "fibre": 3e3, "sealed": 3e3, "ideal": 0.0}
"""The two figures of `brick-kiln` were fitted to twenty figures from ten kilns of 7-275 L, and the fittings of
`chamber-furnace` to the heat-up times of two sizes of Carbolite Gero's GPC. The others are estimates."""
_HOLE, _USUAL_HOLE = (1e-4, 100.0), (0.002, 10.0)

CONSTRUCTION: tuple[Field, ...] = (
    Option(
        "construction",
        "Kind of furnace, which sets the defaults of leak_coefficient and fittings_heat_capacity",
        tuple(LEAK_COEFFICIENTS),
        grouped=False,
        default_note="in air, by the walls' first layer: for fibre or board chamber-furnace, or fibre below 600 °C, "
        "else brick-kiln; in other gases sealed. Without a schedule, none unless one of the two figures is given",
    ),
    Number(
        "leak_coefficient",
        "Heat carried off by air that leaks through joints, lid and peepholes, per inner area and kelvin",
        units.FILM_COEFFICIENT,
        (0, 100),
        usual=(0, 5),
        estimate=True,
        default_note="0.6 W/(m²·K) for brick-kiln, chamber-furnace and fibre, else 0",
    ),
    Number(
        "fittings_heat_capacity",
        "Heat capacity of elements, holders, mortar, hearth and door frame, per inner area",
        HEAT_CAPACITY_PER_AREA,
        (0, 2e6),
        usual=(0, 1e5),
        estimate=True,
        default_note="14 kJ/(m²·K) for brick-kiln, 22 for chamber-furnace, 3 for fibre and sealed, 0 for ideal",
    ),
)
AIR_CHANGES = Number(
    "air_changes_per_hour",
    "Flow of gas through the chamber, as chamber volumes of cold gas in an hour. Give this or gas_flow.",
    units.RATIO,
    (0, 1e4),
    default_note="none",
    usual=(0, 500),
)
_OPENING = Group(
    "opening",
    "One opening, round or rectangular",
    (
        Number("diameter", "Diameter of a round opening", units.LENGTH, _HOLE, usual=_USUAL_HOLE),
        Number("width", "Width of a rectangular opening", units.LENGTH, _HOLE, usual=_USUAL_HOLE),
        Number("height", "Height of a rectangular opening", units.LENGTH, _HOLE, usual=_USUAL_HOLE),
        Number(
            "depth",
            "Depth of the opening through the wall",
            units.LENGTH,
            (0, 200),
            default_note="the lining's thickness",
            usual=(0, 10),
        ),
        Number(
            "open_fraction",
            "Share of the time that the opening is open. When shut it counts as wall.",
            units.RATIO,
            SHARES,
            1.0,
        ),
        Number(
            "openings_per_hour",
            "How often a door is opened in an hour. With open_time it replaces open_fraction.",
            units.RATIO,
            (0, 3600),
            default_note="none",
            usual=(0, 120),
        ),
        Number(
            "open_time",
            "Time for which the door stays open each time",
            units.SECONDS,
            (0, 24 * HOUR),
            default_note="none",
            usual=(0, HOUR),
        ),
        Flag("upright", "Whether a door with open_time is in a wall, so that it lets room air in. A lid is not.", True),
        Number(
            "emissivity",
            "Emissivity of the opening. Use 0.8 for one nearly as large as the chamber.",
            units.RATIO,
            SHARES,
            1.0,
        ),
        Number("zone", "Zone of the tunnel that has the opening", units.COUNT, (1, MOST_ZONES), 1, integer=True),
    ),
)
OPENINGS: tuple[Field, ...] = (
    Items("openings", "Doors, ports and tunnel mouths", _OPENING),
    Option(
        "tube_ends",
        "Ends of a work tube. An open end radiates through the end wall, which does not shade a tube of quartz.",
        ("plugged", "open", "open-quartz"),
        "plugged",
    ),
)
