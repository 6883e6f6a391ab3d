"""The vacuum system's outputs."""

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Result
from objectives.errors import InputError
from objectives.models.vacuum import cautions, handbook, ignored, limits, pump_down
from objectives.models.vacuum.descent import DAY, NOT_REACHED
from objectives.models.vacuum.loads import Loads
from objectives.models.vacuum.partial_pressure import partial_pressure
from objectives.models.vacuum.pumps import booster_suction
from objectives.models.vacuum.required_speed import required_speed
from objectives.models.vacuum.system import System, Train


def compute(inputs: Inputs) -> Result:
    if "backing_pump" not in inputs:
        return _without_pumps(inputs)
    system, result = System(inputs), Result(inputs.size)
    _add_loads(inputs, system.loads, result)
    _add_working_point(system, result)
    _add_pump_down(system, result)
    passes_gas = system.backed | ~system.high.present  # a cryopump keeps what it pumps
    _add_backing(system, np.where(passes_gas, system.loads.working, 0.0), result)
    if not system.handbook:
        _add_holding(system, result)
        if "bake" in inputs:
            baking = system.loads.baking(inputs["bake.time"], system.outgassing_share)
            result["bake.pressure"] = system.chamber_pressure(baking)
        if "partial_pressure" in inputs:
            _add_partial_pressure(system, result)
    _add_totals(system, result)
    limits.add_limits(system, result)
    limits.reject_pumps(system, result)
    limits.mark_unused(system, result)
    if inputs.is_probe:
        ignored.mark_ignored_parts(system, result)
    if inputs.wanted is None:
        cautions.about_pumps(system, result)
    return result


def design_time(inputs: Inputs) -> float:
    return 2e-6 if inputs.word("method") == "handbook" else 2e-5


def _only(where: Bools, value: Floats) -> Floats:
    return np.where(where, value, np.nan)


def _without_pumps(inputs: Inputs) -> Result:
    """The question before any pump is chosen: which speed is needed?"""
    if "allowed_time" not in inputs:
        fix = "Name the pump that roughs the chamber, or give allowed_time to find the speed that is needed."
        raise InputError("backing_pump", "it is missing", fix)
    result = Result(inputs.size)
    _add_loads(inputs, Loads(inputs), result)
    # These outputs would otherwise repeat the inputs of the same name.
    for name in ("crossover_pressure", "partial_pressure.pressure", "partial_pressure.flow"):
        result[name] = np.nan
    limits.check_without_pumps(inputs, result)
    return result


def _add_loads(inputs: Inputs, loads: Loads, result: Result) -> None:
    result["gas_load"] = loads.working
    result["outgassing_load"] = loads.outgassing
    result["permeation_load"] = loads.permeation
    result["degassing_load"] = loads.degassing
    result["hot_zone_load"] = loads.hot_zone
    if "allowed_time" in inputs and inputs.wants("required_speed"):
        result["required_speed"] = required_speed(inputs, loads)
    limits.reject_inputs(inputs, result)
    if inputs.is_probe:
        ignored.mark_ignored_loads(inputs, loads, result)
    if inputs.wanted is None:
        cautions.about_loads(inputs, result)


def _add_working_point(system: System, result: Result) -> None:
    load, high = system.loads.working, system.high.present
    if system.inputs.wants("working_pressure", "effective_speed"):
        pressure = result["working_pressure"] = system.chamber_pressure(system.working_flow)
        result["effective_speed"] = load / np.where(pressure > 0, pressure, np.inf)
    result["high_vacuum_inlet_pressure"] = _only(high, system.high.inlet(system.working_flow))
    _add_fittings(system, system.high_train, system.working_flow, high, result)
    _add_fittings(system, system.fore_train, load, system.backed | ~high, result)
    foreline = result["foreline_pressure"] = _only(system.backed, system.fore_train.inlet(load))
    result["staging_ratio"] = _only(system.booster.present, system.booster.speed / system.backing.speed)

    filled = 3 * foreline if system.handbook else foreline
    room = np.maximum(0.8 * system.max_foreline - filled, 0.01 * system.max_foreline)
    result["ballast_volume"] = load * system.inputs["ballast_time"] / room


def _add_fittings(system: System, train: Train, flow: Floats, where: Bools, result: Result) -> None:
    for position in range(len(train.line.fittings)):
        name = f"{train.line.path}.fittings.{position + 1}.inlet_pressure"
        if system.inputs.wants(name):
            result[name] = _only(where, train.line.onward(position).inlet(flow, train.line_outlet(flow)))


def _add_backing(system: System, flow: Floats, result: Result) -> None:
    """The pressures at the backing pump and the booster under `flow`, unless an earlier phase gave higher ones."""
    backing = system.backing.inlet(flow)
    difference = _only(system.booster.present, backing - booster_suction(system.fore_train.booster, flow, backing))
    for name, value in (("backing_inlet_pressure", backing), ("booster_pressure_difference", difference)):
        result[name] = np.maximum(value, result.outputs.get(name, value))


def _add_pump_down(system: System, result: Result) -> None:
    descent = handbook.pump_down(system) if system.handbook else pump_down.pump_down(system)
    for name, time in (("roughing_time", descent.roughing_time), ("pump_down_time", descent.time)):
        result[name] = time
        result.mark_unreached(time > DAY, NOT_REACHED, name)
    result["evacuation_time"] = descent.time + valve_movements(system) * system.inputs["valve_time"]
    result.pass_on_unreached("pump_down_time", "evacuation_time")
    result["base_pressure"] = system.chamber_pressure(system.loads.cold(DAY, system.outgassing_share))
    result["crossover_pressure"] = _only(system.high.present, system.crossover)
    result["crossover_foreline_pressure"] = _only(system.backed, system.fore_train.inlet(descent.burst))
    load = system.loads.cold(np.minimum(descent.roughing_time, DAY))
    margin = descent.burst / np.maximum(load, descent.burst / limits.LARGEST_MARGIN + 1e-300)
    result["start_margin"] = _only(system.high.present, np.minimum(margin, limits.LARGEST_MARGIN))
    result.require("converged", descent.converged)


def valve_movements(system: System) -> Floats:
    """The roughing valve opens. At a crossover it shuts, and the high-vacuum valve opens.

    The foreline valve of a backed pump shuts before the roughing, and opens again at the crossover.
    """
    has_own_valve = system.high.present & ~system.pumps_through
    crosses_over = has_own_valve & (system.target < system.handover)
    return 1.0 + 2 * crosses_over + (has_own_valve & system.backed) * (1.0 + crosses_over)


def _add_holding(system: System, result: Result) -> None:
    """While the backing pump works on the chamber, only a holding pump or a tank backs the high-vacuum pump."""
    inputs, holding, diffusion = system.inputs, system.holding, system.high.is_a("diffusion")
    away = np.maximum(result["roughing_time"], inputs.get("partial_pressure.time", 0.0))
    result["unbacked_time"] = _only(diffusion, np.where(holding.present, 0.0, away))
    result.mark_unreached(diffusion & ~holding.present & (result["roughing_time"] > DAY), NOT_REACHED, "unbacked_time")
    result["holding_pressure"] = _only(holding.present, holding.inlet(inputs["holding_gas_load"]))


def _add_partial_pressure(system: System, result: Result) -> None:
    phase = partial_pressure(system)
    result["partial_pressure.pressure"] = phase.pressure
    result["partial_pressure.flow"] = phase.flow
    result["partial_pressure.least_pressure"] = phase.least_pressure
    _add_backing(system, phase.flow + system.loads.working, result)


def _add_totals(system: System, result: Result) -> None:
    result["foreline.conductance"] = system.fore_train.line.conductance
    result["high_vacuum_line.conductance"] = _only(system.high.present, system.high_train.line.conductance)
    inlet = _only(system.high.present, system.high.bore)
    result["high_vacuum_line.diameter_ratio"] = system.high_train.line.diameter / inlet
    result["roughing_line.conductance"] = _only(system.high.present, system.roughing_train.line.conductance)
    lines = sum(np.where(used, line.price, 0.0) for line, used in system.lines)
    result["capital_cost"] = lines + sum(pump.total("price") for pump in system.pumps)
    result["installed_power"] = sum(pump.total("power", 0.0) for pump in system.pumps)
    result["oiled_pumps"] = sum(np.where(pump.oiled, pump.count, 0.0) for pump in system.pumps)
    if system.inputs.wants("running_power"):
        result["running_power"] = sum(pump.running_power for pump in system.pumps)
