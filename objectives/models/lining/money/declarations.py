"""The inputs, outputs and limit of the project's cost and of a fuel."""

from objectives import units
from objectives.catalog.fuels import GASES, OF_AN_OIL
from objectives.contract import Group, Limit, Number, Output, Reference
from objectives.units import MONEY, RATIO, TEMPERATURE, celsius

LEAST_AVAILABLE_HEAT = 0.05
OF_THE_FUEL = (*GASES, *OF_AN_OIL, "heat_capacity", "formation_enthalpy")
"""The catalog properties that the heat of a fuel rests on."""
_TEMPERATURES = (celsius(-100), celsius(3500))

PROJECT_COSTS = (
    Number(
        "fixed_cost",
        "Cost of the job whatever is put in, such as tear-out, transport and lost production",
        MONEY,
        (0, 1e12),
        0.0,
    ),
    Number(
        "installation_cost_per_m2",
        "Cost of the labour for each square metre of hot face and each layer that is present",
        MONEY,
        (0, 1e9),
        0.0,
    ),
)
FUEL = Group(
    "fuel",
    "The fuel of a fired furnace. With it, price_per_kwh and yearly_energy are of its higher heating value",
    (
        Reference("kind", "The fuel", "fuels", required=True, primary=True),
        Number(
            "excess_air",
            "Air beyond what complete combustion needs, as a share of that",
            RATIO,
            (0, 20),
            0.1,
            primary=True,
            usual=(0, 3),
        ),
        Number(
            "flue_oxygen",
            "Oxygen in the dry flue gas, by volume. Give this or excess_air",
            RATIO,
            (0, 0.2),
            default_note="what excess_air gives",
        ),
        Number(
            "flue_temperature",
            "Temperature at which the flue gas leaves the chamber, before any recuperator",
            TEMPERATURE,
            _TEMPERATURES,
            default_note="that of the hot face, which it follows through a cycle",
            usual=(celsius(30), celsius(2000)),
        ),
        Number(
            "air_temperature",
            "Temperature of the combustion air, after any recuperator",
            TEMPERATURE,
            _TEMPERATURES,
            primary=True,
            default_note="ambient_temperature",
            usual=(celsius(-40), celsius(1400)),
        ),
    ),
    optional=True,
)
YEARLY_CO2 = Output(
    "yearly_co2",
    "CO₂ in a year: from the fuel's carbon, or else from the energy and the site's emission factor",
    units.MASS.shown_as("t", "lb"),
    rests_on=("conductivity", "emissivity", "emission_factor", *OF_THE_FUEL),
)
FUEL_OUTPUTS = (
    Output(
        "available_heat",
        "Share of the fuel's higher heating value that stays in the furnace at full temperature",
        RATIO,
        primary=True,
        rests_on=OF_THE_FUEL,
    ),
    Output(
        "fuel_power",
        "Fuel that makes up for heat_loss, by its higher heating value",
        units.POWER,
        rests_on=("conductivity", "emissivity", *OF_THE_FUEL),
    ),
    Output("fuel.excess_air", "Excess air, as it was given or as it follows from fuel.flue_oxygen", RATIO),
    Output("fuel.flue_oxygen", "Oxygen in the dry flue gas, by volume", RATIO),
)
AVAILABLE_HEAT = Limit(
    "available_heat", "The flue gas must be cool enough to leave at least 5 % of the fuel's heat in the furnace", RATIO
)
