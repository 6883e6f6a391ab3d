"""The elements of a furnace that has been built."""

import math

from objectives.contract import Inputs, Result, SizedParts
from objectives.models.resistance_furnace.field.banks import BANKS, circuits, is_in_series

_SAME_POWER = 0.005
"""Powers that differ by this share read the same in a headline."""


def _heaters(inputs: Inputs) -> list[str]:
    return [f"{zone}.heater" for zone in inputs.items("zones")] or list(circuits(inputs))


def stand_ins(inputs: Inputs, result: Result) -> dict[str, list[str]]:
    """`installed_power` is what the firing needs. Elements of a given resistance may give another power."""
    heaters = [each for each in _heaters(inputs) if math.isfinite(result.outputs.get(f"{each}.power", [math.nan])[0])]
    is_given = any(f"{each}.element_resistance" in inputs for each in ("heater", *heaters))
    if not heaters or not is_given or inputs.word("operation") == "schedule":
        return {}
    powers = ["heater.power"] if BANKS in inputs else [f"{each}.power" for each in heaters]
    is_same = math.isclose(sum(result[name][0] for name in powers), result["installed_power"][0], rel_tol=_SAME_POWER)
    return {} if is_same else {"installed_power": powers}


def sized_parts(inputs: Inputs, result: Result) -> SizedParts | None:
    """Metal elements are cut for the power that is needed. Once built, their resistance sets the power instead."""
    lengths = {each: result.outputs.get(f"{each}.cut_length", [math.nan])[0] for each in _heaters(inputs)}
    wound = [each for each, length in lengths.items() if math.isfinite(length)]
    if not wound:
        return None
    as_built: dict[str, float | None] = {
        f"{each}.element_resistance": float(result[f"{each}.cold_resistance"][0])
        for each in wound
        if f"{each}.element_resistance" not in inputs and "heater.element_resistance" not in inputs
    }
    if as_built and BANKS in inputs and not is_in_series(inputs):
        # The resistances then set the banks' shares. They cannot say that a bank is removed, or is ceramic.
        loads = {f"{bank}.relative_load": None for bank in inputs.items(BANKS) if inputs.given(f"{bank}.relative_load")}
        as_built = {**as_built, **loads} if len(wound) == len(lengths) else {}
    if as_built and inputs.word("operation") == "schedule":
        as_built |= {key: None for key in ("available_power", "rated_voltage", "supply_voltage") if key in inputs}
    return SizedParts("the elements", [f"{each}.element_length" for each in wound], as_built)
