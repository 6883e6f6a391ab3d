"""The declarations of the induction heater's outputs and limits."""

from objectives import units
from objectives.contract import Limit, Output
from objectives.models.induction.inputs import BILLET_CURVES, MAGNETIC_PROPERTIES, WATER_PRESSURE
from objectives.units import Unit

CAPACITANCE = Unit("capacitance", "F", "uF")
COIL_RESISTANCE = units.RESISTANCE.shown_as("mohm")
ENERGY_PER_TONNE = units.SPECIFIC_ENERGY.shown_as("kWh/t", "kWh/lb")

_HEATING = (*BILLET_CURVES, "density", "emissivity", *MAGNETIC_PROPERTIES)


def _of_cycle(name: str, meaning: str, unit: Unit, primary: bool = False) -> Output:
    return Output(name, meaning, unit, primary=primary, rests_on=_HEATING)


_RZ_OUTPUTS = (
    _of_cycle(
        "middle_heating_time",
        "Time until the surface at mid-length reaches final_temperature, by the r-z solution",
        units.SECONDS,
    ),
    _of_cycle(
        "hottest_temperature", "Highest temperature anywhere in the billet, at middle_heating_time", units.TEMPERATURE
    ),
    _of_cycle(
        "coldest_temperature", "Lowest temperature anywhere in the billet, at middle_heating_time", units.TEMPERATURE
    ),
    _of_cycle(
        "temperature_spread",
        "Temperature difference in the whole billet: hottest_temperature − coldest_temperature",
        units.TEMPERATURE_DIFFERENCE,
        primary=True,
    ),
    _of_cycle(
        "end_temperature_difference",
        "Mean temperature of the end face minus that of the middle section. It is negative for cold ends.",
        units.TEMPERATURE_DIFFERENCE,
    ),
)
RZ_OUTPUTS = tuple(output.name for output in _RZ_OUTPUTS)

OUTPUTS: tuple[Output, ...] = (
    _of_cycle("heating_time", "Time until the surface reaches final_temperature", units.SECONDS, primary=True),
    Output("billet_mass", "Mass of one billet", units.MASS, rests_on=("density",)),
    _of_cycle("throughput", "Mass heated in unit time, without the time for handling", units.MASS_FLOW, primary=True),
    _of_cycle(
        "temperature_difference",
        "Temperature difference across the section at the end of heating. It leaves out differences along the billet.",
        units.TEMPERATURE_DIFFERENCE,
        primary=True,
    ),
    _of_cycle(
        "peak_temperature",
        "Highest temperature across the section at the end of heating. It leaves out differences along the billet.",
        units.TEMPERATURE,
    ),
    *_RZ_OUTPUTS,
    _of_cycle("useful_power", "Mean power that is stored as heat in the billet", units.ELECTRIC_POWER),
    _of_cycle("heat_loss", "Mean heat loss from the billet's side and ends", units.ELECTRIC_POWER),
    _of_cycle("coil_loss", "Mean power lost in the coil's copper", units.ELECTRIC_POWER),
    _of_cycle(
        "mean_power", "Mean active power at the coil: useful_power + heat_loss + coil_loss", units.ELECTRIC_POWER
    ),
    _of_cycle("specific_energy", "Energy at the coil's terminals per mass of billet", ENERGY_PER_TONNE, primary=True),
    _of_cycle("electrical_efficiency", "Share of the supplied energy that is induced in the billet", units.RATIO),
    _of_cycle("thermal_efficiency", "Share of the induced heat that stays in the billet", units.RATIO),
    _of_cycle("efficiency", "Share of the supplied energy that stays in the billet", units.RATIO, primary=True),
    _of_cycle("resistance", "Resistance of the loaded coil at the end of heating", COIL_RESISTANCE),
    _of_cycle("reactance", "Reactance of the loaded coil at the end of heating", COIL_RESISTANCE),
    _of_cycle("power_factor", "Power factor of the coil without capacitors, at the end of heating", units.RATIO),
    _of_cycle("current", "Current in the coil at the end of heating, rms", units.CURRENT),
    _of_cycle("peak_power", "Greatest active power in the cycle", units.ELECTRIC_POWER, primary=True),
    _of_cycle("peak_current", "Greatest current in the coil in the cycle, rms", units.CURRENT),
    _of_cycle("peak_voltage", "Greatest voltage at the coil in the cycle, rms", units.VOLTAGE),
    _of_cycle("reactive_power", "Greatest reactive power of the coil in the cycle", units.APPARENT_POWER, primary=True),
    _of_cycle(
        "capacitance",
        "Greatest capacitance that a parallel bank needs in the cycle to correct the power factor to 1",
        CAPACITANCE,
    ),
    Output("frequency", "Frequency of the supply", units.FREQUENCY),
    Output(
        "skin_depth",
        "Skin depth in the billet at final_temperature, taken as non-magnetic",
        units.LENGTH,
        rests_on=("resistivity",),
    ),
    Output(
        "min_frequency",
        "Frequency below which the hot billet couples poorly",
        units.FREQUENCY,
        rests_on=("resistivity",),
    ),
    Output("coil_diameter", "Diameter of the coil, inside the copper", units.LENGTH),
    Output("coil_length", "Length of the coil: the number of turns times their pitch", units.LENGTH),
    Output("turns", "Number of turns of the coil, in one layer. The handbook method computes it.", units.COUNT),
    Output("turn_gap", "Gap between neighbouring turns", units.LENGTH),
    Output("copper_mass", "Mass of the copper tube, without leads", units.MASS),
    _of_cycle("lining_temperature", "Temperature of the lining's inner face at the end of heating", units.TEMPERATURE),
    _of_cycle(
        "cooling_load",
        "Greatest heat flow into the cooling water: the copper loss plus the heat through the lining",
        units.ELECTRIC_POWER,
    ),
    _of_cycle("water_flow", "Flow of cooling water through all sections together", units.WATER_FLOW),
    _of_cycle("water_velocity", "Velocity of the water in the tube", units.SPEED),
    Output("hydraulic_diameter", "Hydraulic diameter of the water passage", units.LENGTH),
    _of_cycle("reynolds_number", "Reynolds number of the water in the tube", units.RATIO),
    _of_cycle("pressure_drop", "Pressure drop along one water path", WATER_PRESSURE),
    _of_cycle(
        "copper_temperature", "Temperature of the copper at the water's outlet, at the greatest load", units.TEMPERATURE
    ),
    Output("capital_cost", "Price of the supply, the capacitor bank and the coil's copper", units.MONEY, estimate=True),
)

_MATERIAL_RULE = "must not exceed the material's max_heating_temperature, or else its max_temperature"

LIMITS: tuple[Limit, ...] = (
    Limit(
        "reaches_temperature",
        "The surface must reach final_temperature before two thirds of the induced heat is lost",
        units.RATIO,
        waivable=False,
        yes_no=True,
    ),
    Limit(
        "temperature_difference",
        "The difference across the section must not exceed max_temperature_difference",
        units.TEMPERATURE_DIFFERENCE,
    ),
    Limit(
        "temperature_spread",
        "The difference in the whole billet must not exceed max_temperature_spread, if that is given",
        units.TEMPERATURE_DIFFERENCE,
    ),
    Limit("peak_temperature", f"The highest temperature across the section {_MATERIAL_RULE}", units.TEMPERATURE),
    Limit("hottest_temperature", f"The hottest point of the whole billet {_MATERIAL_RULE}", units.TEMPERATURE),
    Limit(
        "clearance",
        "The gap between billet and lining must be at least 5 mm, so that the billet slides in",
        units.LENGTH,
    ),
    Limit(
        "lining_thickness",
        "The lining must be at least 6 mm thick for a billet of 600 °C or more, to protect the coil",
        units.LENGTH,
        estimate=True,
    ),
    Limit(
        "overhang_ratio",
        "The coil's overhang must be at least min_overhang_ratio, because a short coil leaves the ends cold",
        units.RATIO,
    ),
    Limit("turn_gap", "The gap between turns must be at least 1 mm for each 25 V between them", units.LENGTH),
    Limit(
        "water_passage",
        "The water passage must be at least 3 mm each way, and the tube's wall at least 1 mm. "
        "The value is the least of the passage's two sides and three times the wall.",
        units.LENGTH,
    ),
    Limit("water_velocity", "The water's velocity must not exceed max_water_velocity", units.SPEED),
    Limit("pressure_drop", "The water's pressure drop must not exceed max_pressure_drop", WATER_PRESSURE),
    Limit(
        "reynolds_number",
        "The water's Reynolds number must be at least 10,000, because the cooling is computed for turbulent flow",
        units.RATIO,
    ),
    Limit(
        "copper_temperature", "The copper must not exceed 100 °C, so that the water does not boil", units.TEMPERATURE
    ),
    Limit(
        "validity",
        "The proportions must lie in the range for which the coil's formulas were checked",
        units.RATIO,
        yes_no=True,
    ),
    Limit(
        "checked_range",
        "The frequency must be 50 Hz to 10 kHz, and the coil at most 2.5 times as long as the billet. "
        "The coil's formulas were checked only in that range.",
        units.RATIO,
        yes_no=True,
    ),
    Limit("frequency", "The frequency must be at least min_frequency, in the handbook method", units.FREQUENCY),
)
