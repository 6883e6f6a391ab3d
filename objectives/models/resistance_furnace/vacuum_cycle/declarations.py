"""The inputs, outputs and limits of the quench, of the cooling water, and of the pumps between loads."""

from dataclasses import replace

from objectives import units
from objectives.contract import Field, Flag, Group, Limit, Number, Option, Output
from objectives.models.resistance_furnace.ranges import TEMPERATURES, USUAL_TEMPERATURES
from objectives.units import ELECTRIC_POWER, ENERGY, MINUTES, MONEY, RATIO, SPEED, TEMPERATURE, WATER_FLOW, celsius

BAR = 1e5
QUENCH_PRESSURE = units.PRESSURE.shown_as("bar", "psi")
QUENCH_RATE = units.HEATING_RATE.shown_as("K/min", "delta_degF/min")
GAS_PRICES = {"nitrogen": 0.3, "argon": 2.4, "helium": 30.0}
"""US dollars for 1 m³ at 0 °C and 1 atm. They are estimates. Hydrogen is left out: its safety plant has no price."""
USUAL_VELOCITY = 10.0
"""m/s. An estimate."""


def _price(gas: str) -> Number:
    meaning = f"Price of 1 m³ of {gas} at 0 °C and 1 atm"
    unit = replace(MONEY, per="m^3")
    return Number(f"{gas}_price", meaning, unit, (0, 1e7), GAS_PRICES[gas], estimate=True, when={"gas": (gas,)})


_QUENCH = Group(
    "quench",
    "Cooling of a vacuum furnace under gas, after its schedule",
    (
        Option("gas", "Gas that fills the vessel", tuple(GAS_PRICES), "nitrogen", grouped=False, primary=True),
        Number("pressure", "Absolute pressure of the gas", QUENCH_PRESSURE, (BAR / 2, 25 * BAR), 2 * BAR, primary=True),
        Number(
            "velocity",
            "Velocity of the gas through the load. At 0 there is no fan. Give this or fan_power.",
            SPEED,
            (0, 200),
            primary=True,
            default_note="10 m/s, or what fan_power gives",
        ),
        Number("fan_power", "Power of the fan's motor", ELECTRIC_POWER, (0, 1e7), default_note="what velocity needs"),
        Number(
            "start_temperature",
            "Temperature of chamber and load at which the gas is let in. Until then the furnace cools in vacuum.",
            TEMPERATURE,
            TEMPERATURES,
            usual=(celsius(40), USUAL_TEMPERATURES[1]),
            default_note="at the end of the program",
        ),
        Number(
            "load_area",
            "Surface of the pieces that the gas sweeps",
            units.AREA,
            (1e-6, 1e6),
            default_note="from the load's mass, shape and half_thickness, and at least that of its envelope",
        ),
        Number(
            "exchanger_effectiveness",
            "Fall of the gas's temperature in the heat exchanger, as a share of its lead over the water",
            RATIO,
            (0.05, 0.9),
            0.3,
            estimate=True,
        ),
        Number(
            "coefficient_factor",
            "Factor on the heat transfer coefficient of the gas. Lower it for a packed load.",
            RATIO,
            (0.01, 10),
            1.0,
        ),
        Number("price_factor", "Factor on the estimated price of the quench plant", RATIO, (0, 100), 1.0),
        *map(_price, GAS_PRICES),
    ),
    optional=True,
    default_note="the furnace cools in vacuum",
    when={"operation": ("schedule",)},
)
INPUTS: tuple[Field, ...] = (
    Option(
        "hot_zone_condition",
        "Whether felt, board and other solids are fired daily, or are new or have stood open for days",
        ("daily", "stood-open"),
        "daily",
        grouped=False,
    ),
    Flag("pump_standby", "Whether the high-vacuum pump stays on between loads", True),
    Number(
        "vessel_price",
        "Price of the vacuum vessel, with its door, feedthroughs and gauges. It counts in capital_cost.",
        MONEY,
        (0, 1e9),
        default_note="the vessel is not priced",
    ),
    Number(
        "vessel_price_per_m3",
        "Price of the vessel for each m³ of vessel_volume. It is added to vessel_price.",
        replace(MONEY, per="m^3"),
        (0, 1e9),
        default_note="none",
    ),
    _QUENCH,
    Number(
        "water_inlet_temperature",
        "Temperature of a vacuum furnace's cooling water at the inlet",
        TEMPERATURE,
        (celsius(0), celsius(90)),
        celsius(25),
    ),
    Number(
        "water_temperature_rise",
        "Temperature rise of the cooling water in each circuit, at that circuit's peak. It sets the flows.",
        units.TEMPERATURE_DIFFERENCE,
        (0.1, 100),
        15.0,
    ),
)


def _estimate(name: str, meaning: str, unit: units.Unit, *, primary: bool = False, optional: bool = False) -> Output:
    return Output(name, meaning, unit, primary=primary, optional=optional, estimate=True)


OUTPUTS = (
    _estimate("quench.time", "Time from filling with gas until the furnace can be unloaded", MINUTES, primary=True),
    _estimate(
        "quench.lambda",
        "Time that the load takes from 800 to 500 °C, over 100 s. Absent if it does not fall through both.",
        RATIO,
        optional=True,
    ),
    _estimate("quench.cooling_rate", "Mean rate of the load's fall from 800 to 500 °C", QUENCH_RATE, optional=True),
    _estimate("quench.coefficient", "Heat transfer coefficient of the gas on load and walls", units.FILM_COEFFICIENT),
    _estimate("quench.velocity", "Velocity of the gas through the load", SPEED),
    _estimate("quench.fan_power", "Power of the fan's motor", ELECTRIC_POWER),
    _estimate("quench.fan_energy", "Energy of the fan in one quench", ENERGY),
    _estimate(
        "quench.peak_duty", "Mean heat flow into the water in the quench's first minute, with the fan's", ELECTRIC_POWER
    ),
    _estimate("quench.water_flow", "Flow of water that carries quench.peak_duty, besides water_flow", WATER_FLOW),
    _estimate("quench.gas_used", "Gas for one quench, at 0 °C and 1 atm. None is recovered.", units.VOLUME),
    _estimate("quench.gas_cost", "Cost of the gas for one quench", MONEY),
    _estimate("quench.capital_cost", "Cost of gas valves, fan, exchanger and the vessel's pressure rating", MONEY),
    Output(
        "pump_standby_power",
        "Power of the pumps that stay on in the quench and in idle_time",
        ELECTRIC_POWER,
        rests_on=("power", "running_power"),
    ),
    Output(
        "pump_wait_time",
        "Time that each cycle waits for a high-vacuum pump that has to start",
        MINUTES,
        rests_on=("warm_up_time",),
    ),
    Output(
        "pause_pump_energy",
        "One cycle's share of the energy that the pumps take on standby in the pauses of a working week",
        ENERGY,
        rests_on=("power", "running_power", "vacuum_cycle"),
    ),
    Output("vessel_volume", "Volume that the pumps empty and a quench fills", units.VOLUME),
    Output("vessel_cost", "Cost of the vacuum vessel, if vessel_price or vessel_price_per_m3 is given", MONEY),
    _estimate("vessel_duty", "Heat flow into a cooled vessel's water, at the top temperature", ELECTRIC_POWER),
    _estimate("lead_duty", "Heat flow into the water of the current leads: 5 % of installed_power", ELECTRIC_POWER),
    _estimate("pump_duty", "Heat flow into the pumps' water: all their running power", ELECTRIC_POWER),
    _estimate("water_duty", "Sum of vessel_duty, lead_duty and pump_duty", ELECTRIC_POWER),
    _estimate("water_flow", "Flow of water that carries water_duty", WATER_FLOW),
    _estimate(
        "mean_water_duty",
        "Energy of heaters, pumps and fan over cycle_time, which sizes a chiller behind a tank",
        ELECTRIC_POWER,
    ),
    Output("water_outlet_temperature", "Temperature at which the cooling water leaves, at the peak", TEMPERATURE),
)
LIMITS = (
    Limit(
        "quench.velocity",
        "The gas must not pass the load faster than 40 m/s, or it moves parts and erodes the hot zone",
        SPEED,
        estimate=True,
    ),
    Limit("quench.gas", "Titanium takes up nitrogen, so it must be quenched in argon or helium", RATIO, yes_no=True),
    Limit(
        "water_outlet_temperature",
        "The cooling water must leave at 50 °C or below, or it deposits scale",
        TEMPERATURE,
        estimate=True,
    ),
)
