"""The calculation of the quench, of the pumps' energy and of the cooling water, step by step."""

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Step
from objectives.contract.working import Calculation
from objectives.models.resistance_furnace.firing import Firing
from objectives.models.resistance_furnace.inputs import INPUTS
from objectives.models.resistance_furnace.outputs import OUTPUTS
from objectives.models.resistance_furnace.vacuum_cycle.declarations import QUENCH_PRESSURE
from objectives.models.resistance_furnace.vacuum_cycle.quench import CIRCULATION, FAN_FACTOR, Quench
from objectives.models.resistance_furnace.vacuum_cycle.water import LEAD_SHARE, WATER_HEAT_CAPACITY
from objectives.physics.constants import ATMOSPHERE
from objectives.units import ZERO_CELSIUS

_CONDUCTANCE = units.Unit("thermal conductance", "W/K", "W/K", "Btu/(h*delta_degF)")
_PER_VOLUME = units.Unit("heat capacity per volume", "J/(m^3*K)", "MJ/(m^3*K)", "Btu/(ft^3*delta_degF)")


def cycle_steps(inputs: Inputs, firing: Firing, quench: Quench | None, result: Result) -> list[Step]:
    calc = Calculation(inputs, result, (*INPUTS, *OUTPUTS))
    if quench:
        _quench(calc, quench, firing)
    _pumps(calc, is_quenched=quench is not None)
    _water(calc, is_quenched=quench is not None)
    return calc.steps


def _quench(calc: Calculation, quench: Quench, firing: Firing) -> None:
    calc.step(
        "Gas of the quench",
        "The gas has its density at the water's temperature, and its other properties at 600 K. Nu is that of a "
        "cylinder in cross flow",
        "Churchill and Bernstein (1977); the fan's law and the natural convection are estimates",
    )
    calc.given("p", "quench.pressure")
    calc.given("ρ", "density of the gas", quench.density, units.DENSITY)
    calc.given("S", "section of the flow", quench.section, units.AREA)
    calc.given("v", "quench.velocity", quench.velocity, units.SPEED)
    calc.find(f"P_f = {FAN_FACTOR:g}·ρ·S·v³", "fan power", units.ELECTRIC_POWER, quench.fan_power, estimate=True)
    calc.given("D", "diameter of a piece", quench.diameter, units.LENGTH)
    calc.given("Re", "Reynolds number", quench.reynolds)
    calc.given("Nu", "Nusselt number", quench.nusselt)
    calc.given("k", "conductivity of the gas", quench.conductivity, units.CONDUCTIVITY)
    calc.given("h_n", "natural convection", quench.natural, units.FILM_COEFFICIENT, estimate=True)
    calc.given("f", "quench.coefficient_factor")
    calc.find("h = f·(Nu·k/D + h_n)", "quench.coefficient")

    calc.step(
        "Quench",
        "The firing's equations run on. The chamber also loses G·(Tf − Tw), the walls' film has h, and the gas sweeps "
        "the area As of the load",
    )
    calc.given("c_p", "specific heat of the gas", quench.specific_heat, units.SPECIFIC_HEAT)
    calc.given("ε", "quench.exchanger_effectiveness")
    calc.given("A_w", "inner area of the chamber", firing.wall_area, units.AREA)
    calc.find(f"G = ε·ρ·v·S·c_p + {CIRCULATION}·h_n·A_w", "conductance to the water", _CONDUCTANCE, quench.conductance)
    calc.given("A_s", "area that the gas sweeps", quench.swept_area, units.AREA)
    calc.given("t_q", "quench.time")
    calc.outputs("quench.lambda", "quench.cooling_rate")
    calc.find("E_f = P_f·t_q", "quench.fan_energy")

    calc.step("Gas and plant of the quench", "The vessel is filled to at least one atmosphere before it is opened")
    calc.given("V", "volume of the vessel", quench.volume, units.VOLUME)
    calc.given("p_0", "standard pressure", ATMOSPHERE, QUENCH_PRESSURE)
    calc.given("T_0", "standard temperature", ZERO_CELSIUS, units.TEMPERATURE)
    calc.given("T_w", "water_inlet_temperature")
    calc.find("V_g = V·max(p, p_0)/p_0·T_0/T_w", "quench.gas_used")
    calc.outputs("quench.gas_cost", "quench.capital_cost")


def _pumps(calc: Calculation, *, is_quenched: bool) -> None:
    calc.step("The pumps through the cycle")
    calc.given("P_i", "vacuum.installed_power")
    calc.given("P_r", "vacuum.running_power")
    calc.given("P_s", "pump_standby_power")
    calc.given("t_r", "vacuum.roughing_time")
    calc.outputs("pump_wait_time")
    calc.given("t_c", "cycle_time")
    calc.given("t_i", "idle_time")
    standby = "(t_q + t_i)" if is_quenched else "t_i"
    calc.find(f"E_p = P_i·t_r + P_r·(t_c − t_r − {standby}) + P_s·{standby}", "pump_energy")


def _water(calc: Calculation, *, is_quenched: bool) -> None:
    calc.step("Cooling water", "Each circuit is sized for its own peak. A cooled vessel takes the lining's steady loss")
    calc.given("Q_v", "vessel_duty")
    calc.given("P", "installed_power")
    calc.find(f"Q_l = {LEAD_SHARE}·P", "lead_duty")
    calc.find("Q = Q_v + Q_l + P_r", "water_duty")
    calc.given("c_w", "heat capacity of water", WATER_HEAT_CAPACITY, _PER_VOLUME)
    calc.given("T_w", "water_inlet_temperature")
    calc.given("T_o", "water_outlet_temperature")
    calc.find("F = Q/(c_w·(T_o − T_w))", "water_flow")
    if is_quenched:
        calc.given("Q_q", "quench.peak_duty")
        calc.find("F_q = Q_q/(c_w·(T_o − T_w))", "quench.water_flow")
    calc.given("E", "cycle_energy")
    calc.find(f"Q_m = (E + E_p{' + E_f' if is_quenched else ''})/t_c", "mean_water_duty")
