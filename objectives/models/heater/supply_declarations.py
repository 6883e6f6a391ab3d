"""The inputs, outputs and limits of the table `supply`."""

from objectives import units
from objectives.contract import Group, Limit, Number, Option, Output

_FACTORS, _USUAL_FACTORS = (0, 100), (0, 10)
_RULE = ("supply_rule",)
DEFAULT_FREQUENCY = 50.0

SUPPLY = Group(
    "supply",
    "The mains. With this table the controller and any transformer are sized and priced.",
    (
        Number(
            "voltage",
            "Voltage of the mains, line to line",
            units.VOLTAGE,
            (1, 1000),
            required=True,
            primary=True,
            usual=(100, 1000),
        ),
        Number("phases", "Number of phases of the mains: 1 or 3", units.COUNT, (1, 3), 3, integer=True),
        Number(
            "frequency",
            "Frequency of the mains. It changes the transformer's price.",
            units.FREQUENCY,
            (10, 1000),
            DEFAULT_FREQUENCY,
            usual=(50, 60),
        ),
        Option(
            "transformer",
            "Whether there is a transformer. With auto there is one unless the elements can run on the mains.",
            ("auto", "always", "none"),
            "auto",
            grouped=False,
        ),
        Number(
            "resistance_reserve",
            "Resistance of SiC rods at the end of their life, divided by that of new ones",
            units.RATIO,
            (1.1, 10),
            3.0,
        ),
        Number(
            "max_element_voltage",
            "Highest voltage that the elements may get, line to line",
            units.VOLTAGE,
            (1, 1000),
            default_note="600 V; 100 V in vacuum, in a furnace with pumps, and in argon with elements above 1800 °C",
        ),
        Number(
            "max_unbalance",
            "Highest power of single-phase elements on three-phase mains",
            units.ELECTRIC_POWER,
            (0, 1e9),
            15e3,
            estimate=True,
        ),
        Number(
            "transformer_price_factor",
            "Factor on the estimated price of the transformer. Give 0 for one that you have.",
            units.RATIO,
            _FACTORS,
            1.0,
            usual=_USUAL_FACTORS,
        ),
        Number(
            "controller_price_factor",
            "Factor on the estimated price of the controller. Give 0 for one that you have.",
            units.RATIO,
            _FACTORS,
            1.0,
            usual=_USUAL_FACTORS,
        ),
    ),
    optional=True,
)

SUPPLY_OUTPUTS = (
    Output(
        "supply.required_voltage",
        "Highest line voltage that the elements need; for SiC, when aged",
        units.VOLTAGE,
        rests_on=("min_resistance",),
    ),
    Output("supply.secondary_current", "Highest line current into the elements", units.CURRENT, rests_on=_RULE),
    Output("supply.current", "Highest current in each line of the mains", units.CURRENT, rests_on=_RULE),
    Output("supply.power_factor", "Lowest power factor on the mains at full power", units.RATIO, rests_on=_RULE),
    Output("supply.unbalance", "Power of single-phase elements on three-phase mains, or else 0", units.ELECTRIC_POWER),
    Output(
        "supply.transformer_rating",
        "Rating of the transformer. It is 0 for elements that run on the mains.",
        units.APPARENT_POWER,
        standard_sizes=True,
        estimate=True,
    ),
    Output(
        "supply.controller_current",
        "Rated current of the thyristor or contactor",
        units.CURRENT,
        estimate=True,
        standard_sizes=True,
    ),
    Output("supply.loss", "Loss in the transformer and the thyristors at full power", units.POWER, estimate=True),
    Output("supply.transformer_cost", "Cost of the transformer with its busbars", units.MONEY, estimate=True),
    Output("supply.controller_cost", "Cost of the thyristor or contactor", units.MONEY, estimate=True),
    Output(
        "supply.cost",
        "Cost of transformer and controller, without cabinet, cables, breaker or safety contactor",
        units.MONEY,
        estimate=True,
    ),
)

SUPPLY_LIMITS = (
    Limit(
        "supply.required_voltage",
        "Elements that get no transformer must need 75 to 101 % of the mains' voltage; with on-off or burst "
        "control, 99 to 101 %",
        units.VOLTAGE,
        estimate=True,
    ),
    Limit("highest_tap_voltage", "No tap of a supply may be above supply.max_element_voltage", units.VOLTAGE),
    Limit("supply.phases", "Elements in star or delta need three-phase mains", units.RATIO, yes_no=True),
    Limit(
        "supply.unbalance",
        "Single-phase elements on three-phase mains may take at most supply.max_unbalance",
        units.ELECTRIC_POWER,
        estimate=True,
    ),
    Limit(
        "control",
        "A supply's on-off or burst control suits only NiCr and FeCrAl, and burst control suits no transformer",
        units.RATIO,
        yes_no=True,
    ),
)
