"""The cooling water of a vacuum furnace. Each circuit is sized for its own peak."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.units import celsius

WATER_HEAT_CAPACITY = 4.18e6
"""J/(m³ K), of water."""
LEAD_SHARE = 0.05
"""An estimate of the share of the installed power that the current leads give to their water."""
_HIGHEST_OUTLET = celsius(50)
NOT_COUPLED = "it needs a vacuum table and the physical method"


def is_coupled(inputs: Inputs) -> bool:
    """Whether the furnace has pumps that are computed together with it, as the handbook's are not."""
    return "vacuum" in inputs and "handbook" not in (inputs.word("method"), inputs.values.get("vacuum.method"))


def flow_for(inputs: Inputs, duty: Floats) -> Floats:
    """The flow [m³/s] that carries a `duty` [W]."""
    return duty / (WATER_HEAT_CAPACITY * inputs["water_temperature_rise"])


def add_water(inputs: Inputs, result: Result) -> None:
    if not is_coupled(inputs):
        result.mark_unused(("water_inlet_temperature", "water_temperature_rise"), True, NOT_COUPLED)
        return
    loss = (1 + inputs["unaccounted_fraction"]) * np.maximum(result["lining.heat_loss"], 0)
    result["vessel_duty"] = loss if "lining.outer_temperature" in inputs else 0.0
    result["lead_duty"], result["pump_duty"] = LEAD_SHARE * result["installed_power"], result["vacuum.running_power"]
    result["water_duty"] = result["vessel_duty"] + result["lead_duty"] + result["pump_duty"]
    result["water_flow"] = flow_for(inputs, result["water_duty"])
    energy = result["cycle_energy"] + result["pump_energy"] + result.outputs.get("quench.fan_energy", 0.0)
    result["mean_water_duty"] = energy / result["cycle_time"]
    outlet = result["water_outlet_temperature"] = inputs["water_inlet_temperature"] + inputs["water_temperature_rise"]
    result.limit("water_outlet_temperature", outlet, max=_HIGHEST_OUTLET + 1e-9, scale=100.0)
