"""The price of the vacuum vessel. Only the user knows it: the vessel is not designed."""

from objectives.contract import Inputs, Result
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.vacuum_cycle.quench import vessel_volume

_PRICES = ("vessel_price", "vessel_price_per_m3")


def add_vessel(inputs: Inputs, chamber: Chamber, result: Result) -> None:
    if "vacuum" not in inputs:
        result.mark_unused(_PRICES, True, "there is no vacuum table")
        return
    result["vessel_volume"] = vessel_volume(inputs, chamber)
    if any(price in inputs for price in _PRICES):
        by_size = inputs.get("vessel_price_per_m3", 0.0) * result["vessel_volume"]
        result["vessel_cost"] = inputs.get("vessel_price", 0.0) + by_size
        result["capital_cost"] = result["capital_cost"] + result["vessel_cost"]
