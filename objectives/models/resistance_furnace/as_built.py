"""The elements of a furnace that has been built."""

import math

from objectives.contract import Inputs, Result, SizedParts


def sized_parts(inputs: Inputs, result: Result) -> SizedParts | None:
    """Metal elements are cut for the power that is needed. Once built, their resistance sets the power instead."""
    prefixes = [f"{zone}.heater" for zone in inputs.items("zones")] or ["heater"]
    wound = [each for each in prefixes if math.isfinite(result.outputs.get(f"{each}.cut_length", [math.nan])[0])]
    if not wound:
        return None
    as_built: dict[str, float | None] = {
        f"{each}.element_resistance": float(result[f"{each}.cold_resistance"][0])
        for each in wound
        if f"{each}.element_resistance" not in inputs and "heater.element_resistance" not in inputs
    }
    if as_built:
        as_built |= {key: None for key in ("available_power", "rated_voltage", "supply_voltage") if key in inputs}
    return SizedParts("the elements", [f"{each}.element_length" for each in wound], as_built)
