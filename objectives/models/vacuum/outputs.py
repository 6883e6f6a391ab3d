"""The vacuum system's outputs and limits."""

from objectives import units
from objectives.catalog._vacuum import GAS_AMOUNT, PUMPING_SPEED, THROUGHPUT
from objectives.catalog.outgassing import CURVE
from objectives.contract import Limit, Output
from objectives.contract.common import CONVERGED
from objectives.units import MINUTES, PRESSURE, RATIO, VACUUM_PRESSURE

_OUTGASSING = ("outgassing_rate", "outgassing_exponent")
_CONTENT = ("gas_content", CURVE)
_COLD = (*_OUTGASSING, "permeation_constant")
_LOAD = (*_COLD, *_CONTENT)
_PUMPS = ("speed", "ultimate_pressure", "half_speed_pressure", "compression_ratio")
_TRAIN = (*_PUMPS, "transmission")
_WORKING = (*_LOAD, *_TRAIN)
_RATINGS = (
    "max_inlet_pressure",
    "max_throughput",
    "max_foreline_pressure",
    "max_pressure_difference",
    "max_crossover_gas",
)
_DESCENT = (*_COLD, *_TRAIN, "max_pressure_difference")


def _conductance(line: str, words: str) -> Output:
    meaning = f"Molecular conductance of {words}, between two large volumes"
    return Output(f"{line}.conductance", meaning, PUMPING_SPEED, optional=True, rests_on=("transmission",))


def _pressure(name: str, meaning: str) -> Output:
    return Output(name, meaning, PRESSURE, optional=True, rests_on=_WORKING)


OUTPUTS: tuple[Output, ...] = (
    Output(
        "pump_down_time",
        "Time from the start to the target pressure, with the chamber cold",
        MINUTES,
        primary=True,
        rests_on=_DESCENT,
    ),
    Output(
        "evacuation_time",
        "Time of the whole evacuation: pump_down_time, and valve_time for each movement of a valve",
        MINUTES,
        primary=True,
        estimate=True,
    ),
    Output("roughing_time", "Time to the crossover, or to the target if that comes first", MINUTES, rests_on=_DESCENT),
    Output(
        "required_speed",
        "Constant pumping speed at the chamber that reaches the target in allowed_time",
        PUMPING_SPEED,
        primary=True,
        optional=True,
        rests_on=_COLD,
    ),
    Output(
        "working_pressure", "Pressure in the chamber under gas_load", VACUUM_PRESSURE, primary=True, rests_on=_WORKING
    ),
    Output(
        "base_pressure",
        "Pressure in the cold chamber after 24 h",
        VACUUM_PRESSURE,
        primary=True,
        rests_on=(*_COLD, *_TRAIN),
    ),
    _pressure("bake.pressure", "Pressure in the chamber at the end of the bake, before it cools"),
    _pressure("partial_pressure.pressure", "Pressure in the chamber while the partial-pressure gas is fed in"),
    Output("partial_pressure.flow", "Flow of the partial-pressure gas", THROUGHPUT, optional=True, rests_on=_WORKING),
    _pressure("partial_pressure.least_pressure", "Pressure at the flow of partial-pressure gas, with no throttle"),
    Output(
        "effective_speed", "Pumping speed at the chamber: gas_load/working_pressure", PUMPING_SPEED, rests_on=_TRAIN
    ),
    Output("gas_load", "Total gas flow into the chamber at the working point", THROUGHPUT, rests_on=_LOAD),
    Output("outgassing_load", "Gas flow from all surfaces at the working point", THROUGHPUT, rests_on=_OUTGASSING),
    Output("permeation_load", "Gas flow through the barriers", THROUGHPUT, rests_on=("permeation_constant",)),
    Output("degassing_load", "Peak gas flow from the hot load", THROUGHPUT, rests_on=_CONTENT),
    Output(
        "hot_zone_load",
        "Estimated peak gas flow that heating drives out of the hot zone",
        THROUGHPUT,
        rests_on=_OUTGASSING,
    ),
    _conductance("high_vacuum_line", "one high-vacuum line"),
    Output(
        "high_vacuum_line.diameter_ratio",
        "Diameter of the high-vacuum line over that of its pump's inlet",
        RATIO,
        optional=True,
    ),
    _pressure("high_vacuum_line.fittings.N.inlet_pressure", "Pressure ahead of the fitting at the working point"),
    _pressure("high_vacuum_inlet_pressure", "Pressure at the high-vacuum pump's inlet at the working point"),
    _pressure("foreline_pressure", "Pressure at the high-vacuum pump's outlet at the working point"),
    _conductance("foreline", "the foreline"),
    _pressure("foreline.fittings.N.inlet_pressure", "Pressure ahead of the fitting at the working point"),
    Output(
        "backing_inlet_pressure",
        "Pressure at the backing pump's inlet at the working point, or under partial pressure if that is higher",
        PRESSURE,
        rests_on=(*_LOAD, *_PUMPS),
    ),
    _conductance("roughing_line", "the roughing line"),
    Output("crossover_pressure", "Pressure at which the high-vacuum pump takes over", PRESSURE, optional=True),
    Output(
        "crossover_foreline_pressure",
        "Pressure at the high-vacuum pump's outlet just after the crossover",
        PRESSURE,
        optional=True,
        rests_on=(*_TRAIN, "max_throughput"),
    ),
    Output(
        "start_margin",
        "Flow through the high-vacuum pump over the gas load, at the crossover",
        RATIO,
        optional=True,
        rests_on=(*_DESCENT, "max_throughput"),
    ),
    Output("staging_ratio", "Booster speed over backing speed", RATIO, optional=True, rests_on=("speed",)),
    _pressure(
        "booster_pressure_difference",
        "Pressure difference across the booster at the working point, or under partial pressure if that is larger",
    ),
    Output(
        "unbacked_time",
        "Longest time for which no pump backs the hot diffusion pump",
        MINUTES,
        optional=True,
        rests_on=_DESCENT,
    ),
    Output(
        "holding_pressure",
        "Pressure at the holding pump's inlet under holding_gas_load",
        PRESSURE,
        optional=True,
        estimate=True,
    ),
    Output(
        "ballast_volume",
        "Volume of the foreline tank that takes gas_load for ballast_time",
        units.VOLUME,
        optional=True,
        rests_on=(*_WORKING, "max_foreline_pressure"),
    ),
    Output(
        "compatibility_margin",
        "Least ratio of allowed to actual over the nine rules between the pumps. At 1 or more they are compatible",
        RATIO,
        primary=True,
        rests_on=(*_WORKING, *_RATINGS),
    ),
    Output("oiled_pumps", "Number of pumps that are not oil-free", units.COUNT),
    Output("capital_cost", "Cost of the pumps, pipes and fittings", units.MONEY, primary=True, rests_on=("price",)),
    Output("installed_power", "Rated power of all the pumps", units.ELECTRIC_POWER, primary=True, rests_on=("power",)),
    Output(
        "running_power",
        "Power that all the pumps draw after roughing",
        units.ELECTRIC_POWER,
        rests_on=("power", "running_power"),
    ),
)

LIMITS: tuple[Limit, ...] = (
    Limit(
        "foreline_pressure",
        "The foreline pressure must not exceed the high-vacuum pump's rating divided by foreline_safety_factor",
        PRESSURE,
    ),
    Limit(
        "crossover_foreline_pressure",
        "The foreline pressure at the crossover must not exceed max_foreline_pressure, or the high-vacuum pump stalls",
        PRESSURE,
    ),
    Limit("gas_load", "The gas load must not exceed the max_throughput of the high-vacuum pumps", THROUGHPUT),
    Limit(
        "crossover_pressure",
        "The crossover must not be above the high-vacuum pump's max_inlet_pressure (max_foreline_pressure with "
        "pump_through)",
        PRESSURE,
    ),
    Limit(
        "crossover_gas",
        "The crossover pressure times the chamber's volume must not exceed what the cryopumps take without warming up",
        GAS_AMOUNT,
    ),
    Limit(
        "start_margin",
        "The high-vacuum pump must carry more than the gas load at the crossover, or the pressure rises again",
        RATIO,
    ),
    Limit(
        "staging_ratio",
        "The booster must be from 1.5 to max_staging_ratio times as fast as the backing pump, or it is useless or "
        "overheats",
        RATIO,
    ),
    Limit(
        "booster_pressure_difference",
        "The pressure difference across the booster must not exceed its rating, or it runs on its bypass valve",
        PRESSURE,
    ),
    Limit(
        "backing_inlet_pressure",
        "The backing pump's inlet pressure must not exceed its rating for continuous service",
        PRESSURE,
    ),
    Limit("unbacked_time", "A hot diffusion pump must not be without a backing pump for over ballast_time", MINUTES),
    Limit(
        "holding_pressure",
        "The holding pump must keep the foreline below the high-vacuum pump's rating divided by the safety factor",
        PRESSURE,
    ),
    Limit(
        "partial_pressure.least_pressure",
        "The roughing pumps must carry the partial-pressure gas and the gas load at the set pressure",
        PRESSURE,
    ),
    Limit("oiled_pumps", "No pump may use oil if oil_free is true", units.COUNT),
    Limit("base_pressure", "The base pressure must not exceed target_pressure, or the target is not reached", PRESSURE),
    Limit("pump_down_time", "The target must be reached within 24 h, and within allowed_time if given", MINUTES),
    CONVERGED,
)
