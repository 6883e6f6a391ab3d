"""The puller's outputs, by either method."""

import numpy as np

from objectives.contract import Inputs, Result
from objectives.models.czochralski import handbook, limits, packs, physical
from objectives.models.czochralski.zone import Zone

WATER_SPECIFIC_HEAT = 4186.0
_HOLDING_OUTPUTS = ("holding_power", "specific_energy")


def compute(inputs: Inputs) -> Result:
    zone, result = Zone(inputs), Result(inputs.size)
    _add_sizes(zone, result)
    if inputs.word("method") == "handbook":
        items = handbook.heat_items(zone)
        result.outputs |= items
        result["melt_power"] = sum(items.values())
        result.warn(True, handbook.MISTAKES)
    else:
        _add_physical(zone, result)
    result["installed_power"] = result["melt_power"] * inputs["power_margin"]
    limits.limit_sizes(zone, result)
    limits.check_inputs(zone, result)
    if inputs.wanted is None:
        limits.add_warnings(zone, result)
    return result


def design_time(inputs: Inputs) -> float:
    if inputs.word("method") == "handbook":
        return 0.6e-6
    return 4e-6 if inputs.wants(*_HOLDING_OUTPUTS) else 2.4e-6


def _add_sizes(zone: Zone, result: Result) -> None:
    for name in ("heater_diameter", "outer_diameter", "outer_height", "strip_width", "melt_depth", "crystal_length"):
        result[name] = getattr(zone, name)
    result["opening_diameter"], result["heater_resistance"] = zone.opening, zone.heater_resistance
    result["insulation_mass"] = sum(zone.pack_masses)
    for pack in zone.packs:
        result[f"{pack.name}.thickness"], result[f"{pack.name}.layer_count"] = pack.thickness, pack.count


def _add_physical(zone: Zone, result: Result) -> None:
    inputs, paths = zone.inputs, packs.paths(zone)
    state = physical.balance(zone, paths, melting=True)
    passages, current = state.passages, state.current
    result.outputs |= state.items
    result["melt_power"] = power = state.power
    result["heater_temperature"], result["crucible_temperature"] = state.heater, state.crucible
    result["insulation_hot_face_temperature"] = passages[0].hot_face
    result["insulation_cold_face_temperature"] = passages[0].cold_face
    result["current"] = current
    result["voltage"] = current * (zone.heater_resistance + 2 * zone.lead_resistance)
    # At a fixed resistance, current and voltage both grow with the root of the power.
    reserve = np.sqrt(inputs["power_margin"])
    result["installed_current"], result["installed_voltage"] = reserve * current, reserve * result["voltage"]
    result["surface_load"] = current**2 * zone.heater_resistance / (2 * zone.heater_face)
    result["best_lead_area"] = (
        current * inputs["lead_length"] * np.sqrt(zone.resistivity / (2 * state.conduction_integral))
    )
    result["cooling_water_flow"] = power / (WATER_SPECIFIC_HEAT * inputs["water_temperature_rise"])
    if inputs.wants(*_HOLDING_OUTPUTS):
        holding = physical.balance(zone, paths, melting=False)
        passages = passages + holding.passages
        result["holding_power"] = holding.power
        pulling = result["holding_power"] * zone.crystal_length / inputs["pull_rate"]
        result["specific_energy"] = (power * inputs["melt_time"] + pulling) / inputs["charge_mass"]
    limits.limit_service(zone, state, result)
    result.require("converged", np.all([passage.converged for passage in passages], axis=0))
