"""One vacuum furnace's cycle, quench and cooling water, as tables and pictures."""

from functools import partial

import numpy as np

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Axis, Balance, Details, Flow, Plot, Series, Sheet
from objectives.models.resistance_furnace.explanation.pictures import TEMPERATURE_AXIS
from objectives.models.resistance_furnace.firing import Firing, heaters_energy
from objectives.models.resistance_furnace.schedule.operation import ScheduledFiring
from objectives.models.resistance_furnace.schedule.records import CHAMBER, COOLER, GAS, LEAK, LOAD, OPENING, TIME, WALL
from objectives.models.resistance_furnace.vacuum_cycle.declarations import QUENCH_PRESSURE, QUENCH_RATE
from objectives.models.resistance_furnace.vacuum_cycle.quench import Quench
from objectives.models.resistance_furnace.vacuum_cycle.steps import cycle_steps
from objectives.models.resistance_furnace.vacuum_cycle.water import flow_for, is_coupled
from objectives.units import ELECTRIC_POWER, MINUTES, MONEY, TEMPERATURE, WATER_FLOW, show

Row = list[str | Amount]
_CIRCUITS = {"Vessel": "vessel_duty", "Current leads": "lead_duty", "Pumps": "pump_duty"}
_ESTIMATED_PHASES = ("Roughing", "Waiting for the high-vacuum pump", "High vacuum", "Quench")
_LEAST_SHARE = 1e-9


def _quench_of(firing: Firing) -> Quench | None:
    return firing.furnace.quench if isinstance(firing, ScheduledFiring) else None


def describe_quench(firing: Firing) -> list[str]:
    """The quench as one would order it, if there is one."""
    if (quench := _quench_of(firing)) is None:
        return []
    pressure = show(quench.inputs["quench.pressure"][0], QUENCH_PRESSURE, digits=3)
    fan = f"a fan of {show(quench.fan_power[0], ELECTRIC_POWER, digits=3)}" if quench.fan_power[0] else "no fan"
    return [f"quench in {quench.inputs.word('quench.gas')} at {pressure} absolute, with {fan}"]


def add_vacuum_cycle(details: Details, inputs: Inputs, firing: Firing, result: Result) -> None:
    if not is_coupled(inputs):
        return
    quench = _quench_of(firing)
    if not result.is_unreached("cycle_time")[0]:
        details.sheets.append(_phase_sheet(inputs, result))
    if quench and isinstance(firing, ScheduledFiring) and result["quench.time"][0] > 0:
        details.plots.append(_quench_plot(firing, result))
        details.balances.append(cooling_balance(firing))
    details.steps += cycle_steps(inputs, firing, quench, result)


def plant_sheets(inputs: Inputs, firing: Firing, result: Result) -> list[Sheet]:
    """What to order besides the lining, the elements and the pumps."""
    if not is_coupled(inputs):
        return []
    quench = _quench_of(firing)
    return [*([_plant_sheet(quench, result)] if quench else []), _water_sheet(inputs, result), _mains_sheet(result)]


def _figure(result: Result, name: str) -> float:
    return float(result.outputs.get(name, [0.0])[0])


def _phase_sheet(inputs: Inputs, result: Result) -> Sheet:
    figure = partial(_figure, result)
    rough, running, standby = map(figure, ("vacuum.installed_power", "vacuum.running_power", "pump_standby_power"))
    idle, cycle = float(inputs["idle_time"][0]), figure("cycle_time")
    besides = idle + sum(map(figure, ("vacuum.pump_down_time", "pump_wait_time", "cooling_time")))
    phases = {
        "Roughing": (figure("vacuum.roughing_time"), rough),
        "Waiting for the high-vacuum pump": (figure("pump_wait_time"), running),
        "High vacuum": (figure("vacuum.pump_down_time") - figure("vacuum.roughing_time"), running),
        "Heating and holding": (cycle - besides, running),
        "Cooling in vacuum": (figure("cooling_time") - figure("quench.time"), running),
        "Quench": (figure("quench.time"), standby),
        "Between loads": (idle, standby),
    }
    rows: list[Row] = [
        [phase, Amount(time, MINUTES, phase in _ESTIMATED_PHASES), Amount(power, ELECTRIC_POWER)]
        for phase, (time, power) in phases.items()
        if time > _LEAST_SHARE * cycle
    ]
    rows.append(["Total", Amount(cycle, MINUTES, True), ""])
    note = "Venting, loading and the movements of the valves belong to idle_time."
    return Sheet("The cycle, floor to floor", ("Phase", "Time", "Power of the pumps"), rows, "build", note)


def _plant_sheet(quench: Quench, result: Result) -> Sheet:
    inputs = quench.inputs
    pressure = show(inputs["quench.pressure"][0], QUENCH_PRESSURE, digits=3)
    gas_flow = show(quench.velocity[0] * quench.section[0], units.VOLUME_FLOW, digits=3)
    used, peak = show(result["quench.gas_used"][0], units.VOLUME, digits=3), result["quench.peak_duty"][0]
    parts = {
        "valves": ("Gas valves", f"{used} of {inputs.word('quench.gas')} for each quench, at 0 °C and 1 atm"),
        "vessel": (
            "Pressure rating of the vessel",
            f"{show(quench.volume[0], units.VOLUME, digits=3)} at {pressure} absolute",
        ),
        "fan": ("Fan with its motor", f"{show(quench.fan_power[0], ELECTRIC_POWER, digits=3)} for {gas_flow}"),
        "exchanger": (
            "Heat exchanger",
            f"{show(peak, ELECTRIC_POWER, digits=3)} in the first minute, with an effectiveness of "
            f"{inputs['quench.exchanger_effectiveness'][0]:.2g}",
        ),
    }
    rows: list[Row] = [
        [*parts[part], Amount(float(np.ravel(price)[0]), MONEY, True)]
        for part, price in quench.prices().items()
        if np.ravel(price)[0] > 0
    ]
    note = f"The quench takes {show(result['quench.time'][0], MINUTES, digits=3)}. "
    if np.isfinite(rate := result["quench.cooling_rate"][0]):
        note += f"From 800 to 500 °C the load cools at {show(rate, QUENCH_RATE, digits=3)}. "
    note += "These are estimates: no measured quench stands behind them, and a real one is probably slower."
    return Sheet("Quench plant", ("Item", "Size", "Cost"), rows, "bill", note)


def _water_sheet(inputs: Inputs, result: Result) -> Sheet:
    circuits = _CIRCUITS | {"All three, throughout": "water_duty", "Quench, in addition": "quench.peak_duty"}
    rows: list[Row] = [
        [name, Amount(duty[0], ELECTRIC_POWER, True), Amount(flow_for(inputs, duty)[0], WATER_FLOW, True)]
        for name, output in circuits.items()
        if (duty := result.outputs.get(output, np.zeros(1)))[0] > 0
    ]
    note = (
        f"The water enters at {show(inputs['water_inlet_temperature'][0], TEMPERATURE, digits=3)} and leaves at up to "
        f"{show(result['water_outlet_temperature'][0], TEMPERATURE, digits=3)}. A chiller behind a tank must remove "
        f"{show(result.readable('mean_water_duty', result['mean_water_duty'][0]), ELECTRIC_POWER, digits=3)}. "
        "It is not priced."
    )
    return Sheet("Cooling water", ("Circuit", "Peak duty", "Flow"), rows, "bill", note)


def _mains_sheet(result: Result) -> Sheet:
    figure = partial(_figure, result)
    supply_share = figure("supply_energy") / energy if (energy := float(heaters_energy(result)[0])) > 0 else 0.0
    heaters, pumps = figure("installed_power") * (1 + supply_share), figure("vacuum.installed_power")
    fan = figure("quench.fan_power")
    loads = {
        "Heaters, with the loss of their supply" if supply_share else "Heaters": heaters,
        "Pumps": pumps,
        "Quench fan": fan,
        "Connected in all": heaters + pumps + fan,
        "Most at one time": max(heaters + figure("vacuum.running_power"), pumps, fan + figure("pump_standby_power")),
    }
    shown = {name: Amount(power, ELECTRIC_POWER, True) for name, power in loads.items() if power > 0}
    note = "The elements' breaker does not cover the motors. Starting currents, chiller and controls are not counted."
    return Sheet("Power from the mains", tuple(shown), [list(shown.values())], "bill", note)


def _quench_plot(firing: ScheduledFiring, result: Result) -> Plot:
    history = firing.steps.history()
    time = history[TIME] - (history[TIME, -1] - result["quench.time"][0])
    shown = slice(int(np.abs(time).argmin()), None)
    lines = [Series("Chamber", time[shown], history[CHAMBER, shown])]
    if firing.charge.bodies:
        lines.append(
            Series("Load" if "load" in firing.furnace.inputs else "Fixtures", time[shown], history[LOAD, shown])
        )
    unload = np.repeat(firing.furnace.inputs["unload_temperature"], 2)
    lines.append(Series("Unloading", [0.0, time[-1]], unload, "limit"))
    axis = Axis("Time from filling with gas", MINUTES, estimate=True)
    return Plot("Temperatures through the quench", axis, TEMPERATURE_AXIS, lines)


def cooling_balance(firing: ScheduledFiring) -> Balance:
    """What the contents give up is found from their temperatures, and what leaves from the flows over time."""
    furnace, outcome, history = firing.furnace, firing.steps.outcomes[0], firing.steps.history()
    allowance, totals = 1 + furnace.inputs["unaccounted_fraction"][0], outcome["cooling_totals"]
    ware = furnace.charge.sensible_heat(outcome["load"]) - furnace.charge.sensible_heat(history[LOAD, -1])
    given_up = {
        "Load and fixtures": np.ravel(ware)[0],
        "Lining": allowance * outcome["released"],
        "Fittings": furnace.fittings[0] * (outcome["chamber"] - history[CHAMBER, -1]),
    }
    leaving = totals[LEAK] + totals[GAS] + allowance * (totals[WALL] + totals[OPENING])
    removed = {"Quench gas": totals[COOLER], "Through the lining, and other losses": leaving}
    flows = [Flow(name, "Cooling", float(heat)) for name, heat in given_up.items() if heat > 0]
    flows += [Flow("Cooling", name, float(heat)) for name, heat in removed.items() if heat > 0]
    return Balance("Heat of the cooling", flows, units.ENERGY)
