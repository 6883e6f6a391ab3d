"""The steps of one vacuum system's calculation, for a colleague to check."""

import math

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.catalog._vacuum import PUMPING_SPEED, THROUGHPUT
from objectives.contract import Inputs, Result
from objectives.contract.details import Step
from objectives.contract.working import Calculation
from objectives.models.vacuum import handbook
from objectives.models.vacuum.inputs import INPUTS
from objectives.models.vacuum.lines import Line
from objectives.models.vacuum.loads import Loads, gas_content
from objectives.models.vacuum.outputs import OUTPUTS
from objectives.models.vacuum.pumps import Pump, booster_suction
from objectives.models.vacuum.system import System, Train
from objectives.units import PRESSURE

_HANDBOOK = "Murashkevich 2014"
_RESISTANCE = units.Unit("flow resistance", "s/m^3")
_RATE = units.Unit("outgassing rate", "Pa*m/s", "Pa*m/s", "torr*L/(s*cm^2)")
_CONTENT = units.Unit("gas content", "Pa*m^3/kg", "Pa*m^3/kg", "torr*L/lb")
_AMOUNT = units.Unit("amount of gas", "Pa*m^3", "Pa*m^3", "torr*L")


def in_words(name: str) -> str:
    return name.replace("_", " ").replace("high vacuum", "high-vacuum")


def lines_in_use(system: System) -> list[Line]:
    return [line for line, used in system.lines if used[0]]


def steps(inputs: Inputs, result: Result, system: System | None = None) -> list[Step]:
    """Without a `system`, only the steps that need no pumps."""
    calc = Calculation(inputs, result, (*INPUTS, *OUTPUTS))
    loads = system.loads if system else Loads(inputs)
    _outgassing_step(calc, loads)
    _load_step(calc, loads)
    if "allowed_time" in inputs:
        calc.step("Required speed", "The constant S for which V·dp/dt = cold load(t) − S·p meets the target in time")
        calc.outputs("required_speed")
    if system:
        for line in lines_in_use(system):
            _line_step(calc, system, line)
        _working_point_steps(calc, system)
        _pump_down_step(calc, system)
        _phase_steps(calc, system)
        _total_step(calc, system)
    return calc.steps


def _outgassing_step(calc: Calculation, loads: Loads) -> None:
    inputs, surfaces, ages = calc.inputs, loads.surfaces, calc.inputs.word("method") != "handbook"
    method = "A surface ages f = exp[n·(90 kJ/mol/R)·(1/293.15 K − 1/T)] times as fast as at 20 °C (an estimate)"
    calc.step("Outgassing", method if ages else "", f"{_HANDBOOK}, equations 93-97")
    if ages and "bake" not in inputs and surfaces.paths:
        calc.given("t", "time under vacuum", surfaces.age(inputs["outgassing_time"]), units.TIME)
        calc.given("t_1", "time for which the rates are stated", units.HOUR, units.TIME)
    flows = []
    for row, path in enumerate(surfaces.paths):
        if not surfaces.areas[row, 0]:
            continue
        flows.append(f"Q_{row + 1}")
        calc.given("A", f"{path}: area", surfaces.areas[row], units.AREA)
        rate = loads.of_surfaces[row] / surfaces.areas[row] if "bake" in inputs else surfaces.rates[row]
        calc.given("q", f"{path}: rate{' after the bake' * ('bake' in inputs)}", rate, _RATE)
        ageing = ""
        if ages and "bake" not in inputs:
            calc.given("n", f"{path}: exponent", surfaces.exponents[row])
            is_warm = not math.isclose(surfaces.ageing[row, 0], 1.0)
            calc.given("f", f"{path}: factor of ageing", surfaces.ageing[row], estimate=True, is_listed=is_warm)
            ageing = "·f·(t_1/(f·t))^n" if is_warm else "·(t_1/t)^n"
        calc.find(f"{flows[-1]} = A·q{ageing}", f"{path}: gas", THROUGHPUT, loads.of_surfaces[row])
    if flows:
        calc.find(f"Q_s = {' + '.join(flows)}", "outgassing_load")


def _load_step(calc: Calculation, loads: Loads) -> None:
    inputs = calc.inputs
    method = "G is what the hot zone would give cold from 1 h to 24 h (an estimate)" if loads.hot_zone[0] else ""
    calc.step("Gas load", method, f"{_HANDBOOK}, equations 93-97")
    calc.given("V", "chamber_volume")
    for symbol, name in (("Q_p", "permeation_load"), ("Q_g", "process_gas_flow"), ("Q_0", "leak_rate")):
        calc.given(symbol, name, is_listed=False)
        if calc.has(symbol):
            calc.given(symbol, name)
    if inputs["leak_up_rate"][0]:
        calc.given("r", "leak_up_rate")
        calc.find("Q_r = r·V", "leak from the rate of rise", THROUGHPUT)
    if loads.degassing[0] or loads.hot_zone[0]:
        calc.given("k", "degassing_peak_factor")
        calc.given("t_d", "degassing_time", np.maximum(inputs["degassing_time"], 1.0), units.TIME)
    if loads.degassing[0]:
        calc.given("m", "load_mass")
        calc.given("c", "gas content of the load", gas_content(inputs), _CONTENT)
        calc.find("Q_d = k·m·c/t_d", "degassing_load")
    if loads.hot_zone[0]:
        calc.given("G", "gas of the hot zone", loads.surfaces.hot_zone_gas(), _AMOUNT, estimate=True)
        calc.find("Q_h = k·G/t_d", "hot_zone_load", THROUGHPUT, loads.hot_zone)
    calc.find(f"Q = {calc.sum_of('Q_s', 'Q_p', 'Q_0', 'Q_r', 'Q_d', 'Q_h', 'Q_g')}", "gas_load")


def _line_step(calc: Calculation, system: System, line: Line) -> None:
    if system.handbook:
        method = "The conductance C is 1/R, π·d⁴·p₂/(128·η·Le), or between the regimes 0.9/R plus that"
        source = f"{_HANDBOOK}, equations 105-111 and 118"
    else:
        method = (
            "The conductance C at the working point follows from Q = (1 + x)/(1 + 1.24x)·(p₁ − p₂)/R + min(laminar, "
            "turbulent flow), until choked; x = (least bore)·(p₁ + p₂)/(2ηc)"
        )
        source = "Knudsen's interpolation; Santeler's short tube; resistances added after Oatley and Haefer"
    calc.step(in_words(line.path).capitalize(), method, source)
    calc.given("d", "bore", line.diameter, units.LENGTH)
    calc.given("R", "molecular resistance", line.whole.resistance, _RESISTANCE)
    calc.given("L_e", "viscous length, at that bore", line.whole.viscous_length, units.LONG_LENGTH)
    calc.given("", "molecular conductance", line.conductance, PUMPING_SPEED)


def _working_point_steps(calc: Calculation, system: System) -> None:
    """From the backing pump upstream."""
    source, load = f"{_HANDBOOK}, equations 117 and 118" if system.handbook else "", system.loads.working
    if system.backed[0] or not system.high.present[0]:
        calc.step("Working point of the backing pump", source=source)
        _pump_lines(calc, system.backing, "b", "Q", load)
        outlet = _booster_lines(calc, system, load) if system.booster.present[0] else "p_b"
        if system.backed[0]:
            _line_lines(calc, system.fore_train, f"p_f = {outlet}", "Q", load, "foreline_pressure")
        else:
            _line_lines(calc, system.fore_train, f"p = {outlet}", "Q", load, "working_pressure")
    if system.high.present[0]:
        flow = "Q"
        if (share := float(np.ravel(system.outgassing_share)[0])) < 1 and calc.has("Q_s"):
            calc.step("Cold trap", "The share is 1 − w + w·min(1, Se/Sw), where w is the water_fraction")
            calc.given("S_w", "speed for water", 1 / system.high_train.line.water_resistance, PUMPING_SPEED)
            calc.given("s", "share of the outgassing", share, estimate=not system.inputs.given("water_fraction"))
            calc.find("Q′ = Q − (1 − s)·Q_s", "gas past the trap", THROUGHPUT, system.working_flow)
            flow = "Q′"
        calc.step("Working point of the high-vacuum pump", source=source)
        _pump_lines(calc, system.high, "h", flow, system.working_flow)
        _line_lines(calc, system.high_train, "p = p_h", flow, system.working_flow, "working_pressure")
    calc.find("S_e = Q/p", "effective_speed")


def _pump_lines(calc: Calculation, pump: Pump, index: str, flow: str, load: Floats) -> None:
    inlet, name = pump.inlet(load), f"pressure at the {in_words(pump.place)}"
    if pump.tabulated[0]:
        calc.given("S", "speed at this pressure, from the curve", load / inlet, PUMPING_SPEED)
        calc.find(f"p_{index} = {flow}/S", name, PRESSURE, inlet)
        return
    calc.given("S", "speed" if pump.count[0] == 1 else "speed of all pumps", pump.speed, PUMPING_SPEED)
    calc.given("p_u", "ultimate pressure", pump.ultimate, PRESSURE)
    if not pump.law["half_speed"][0]:
        calc.find(f"p_{index} = p_u + {flow}/S", name, PRESSURE, inlet)
        return
    calc.given("p_half", "pressure at half the speed", pump.law["half_speed"], PRESSURE)
    calc.find(f"p_0 = p_u + {flow}/S", "pressure at the full speed", PRESSURE)
    calc.find(f"p_{index} = (p_0 + √(p_0² + 4·p_half·{flow}/S))/2", name, PRESSURE, inlet)


def _booster_lines(calc: Calculation, system: System, load: Floats) -> str:
    law, backing = system.fore_train.booster, system.backing.inlet(load)
    calc.given("S_r", "speed of the booster", system.booster.speed, PUMPING_SPEED)
    calc.given("p_ur", "its ultimate pressure", law["booster_ultimate"], PRESSURE)
    calc.given("K", "its compression ratio", 1 / law["backflow"])
    formula, inlet = "p_ur + Q/S_r + p_b/K", system.fore_train.line_outlet(load)
    if inlet[0] > booster_suction(law, load, backing)[0]:
        calc.given("Δp", "difference at which its bypass opens", law["bypass"], PRESSURE)
        formula = "p_b − Δp"
    calc.find(f"p_r = {formula}", "pressure at the booster", PRESSURE, inlet)
    return "p_r"


def _line_lines(calc: Calculation, train: Train, start: str, flow: str, load: Floats, output: str) -> None:
    """`start` is the equation without the line's pressure drop."""
    if (drop := train.inlet(load) - train.line_outlet(load))[0] > 0:
        calc.given("C", f"conductance of the {in_words(train.line.path)} here", load / drop, PUMPING_SPEED)
        start += f" + {flow}/C"
    calc.find(start, output)


def _pump_down_step(calc: Calculation, system: System) -> None:
    if system.handbook:
        calc.step("Pump-down", "A stage's effective speed is 1/(1/S + 1/C)", f"{_HANDBOOK}, equations 119 and 120")
        for number, (stage, name) in enumerate(zip(handbook.stages(system), ("roughing", "high vacuum"), strict=True)):
            if stage.start[0] > stage.end[0] > stage.floor[0]:
                calc.given("p_1", f"{name}: start", stage.start, PRESSURE)
                calc.given("p_2", f"{name}: end", stage.end, PRESSURE)
                calc.given("S_s", f"{name}: effective speed", calc["V"] / stage.time_constant, PUMPING_SPEED)
                calc.given(
                    "p_u", f"{name}: ultimate pressure", (system.backing, system.high)[number].ultimate, PRESSURE
                )
                calc.find("p_end = p_u + Q/S_s", f"{name}: lowest pressure", PRESSURE, stage.floor)
                calc.find("t_s = V/S_s·ln((p_1 − p_end)/(p_2 − p_end))", f"{name}: time", units.MINUTES, stage.time)
    else:
        calc.step(
            "Pump-down", "V·dp/dt = cold load(t) − Q(p), through the roughing train and then the high-vacuum pump"
        )
    calc.outputs("roughing_time", "pump_down_time", "evacuation_time", "base_pressure")
    if system.high.present[0]:
        calc.step("Crossover", "The burst is the high-vacuum pump's flow at the crossover, up to its max_throughput")
        calc.outputs("crossover_pressure", "crossover_foreline_pressure", "start_margin")


def _phase_steps(calc: Calculation, system: System) -> None:
    calc.step(
        "Backing of the idle high-vacuum pump",
        "The backing pump is away while it roughs and under partial pressure. A holding pump takes holding_gas_load",
    )
    calc.outputs("unbacked_time", "holding_pressure")
    if "bake" in system.inputs:
        calc.step("Bake", "The bake adds f(bake temperature)·time to each surface's age f·t")
        calc.outputs("bake.pressure")
    if "partial_pressure" in system.inputs:
        method = "The roughing train carries flow + gas_load. The last two figures are those of the worse phase"
        calc.step("Partial pressure", method)
        calc.outputs(*(f"partial_pressure.{name}" for name in ("flow", "least_pressure", "pressure")))
        calc.outputs("backing_inlet_pressure", "booster_pressure_difference")
    if system.backed[0]:
        calc.step("Ballast tank", source=f"{_HANDBOOK}, equations 112-116")
        calc.given("t_b", "ballast_time")
        calc.given("p_max", "highest foreline pressure allowed", system.max_foreline, PRESSURE)
        room = f"0.8·p_max − {'3·' * system.handbook}p_f"
        has_room = (3 if system.handbook else 1) * calc["p_f"] < 0.79 * calc["p_max"]
        calc.find(f"V_b = Q·t_b/({room if has_room else '0.01·p_max'})", "ballast_volume")


def _total_step(calc: Calculation, system: System) -> None:
    calc.step("Cost and power", "A line costs (pipe + fittings)·(d/100 mm)^1.5")
    pumps = [pump for pump in system.pumps if pump.present[0]]
    for number, pump in enumerate(pumps, 1):
        calc.given(f"C_{number}", f"price of the {in_words(pump.place)}", pump.total("price"), units.MONEY, True)
        calc.given(f"P_{number}", "its power", pump.total("power", 0.0), units.ELECTRIC_POWER)
    calc.given("C_l", "price of the lines", sum(line.price for line in lines_in_use(system)), units.MONEY, True)
    numbers = range(1, len(pumps) + 1)
    calc.find(f"C = {calc.sum_of(*(f'C_{number}' for number in numbers), 'C_l')}", "capital_cost")
    calc.find(f"P = {calc.sum_of(*(f'P_{number}' for number in numbers))}", "installed_power")
    calc.outputs("running_power")
