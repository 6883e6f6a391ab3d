"""What a furnace costs to put in, and to run for a year and for its life."""

import numpy as np

from objectives.contract import Inputs, Result
from objectives.errors import join
from objectives.models.lining.money.costs import add_grid_co2
from objectives.models.resistance_furnace.firing import bought_energy, cycles_per_year
from objectives.physics.money import annuity_factor
from objectives.units import KILOWATT_HOUR, YEAR

_SHORTEST_LIFE = 1.0
"""s. It stands in for the life of elements that burn out at once."""


def add_costs(inputs: Inputs, result: Result) -> None:
    work = result["lining.installed_cost"] - result["lining.capital_cost"]
    result["installed_cost"] = result["capital_cost"] + work
    if "lining.purchase_cost" in result.outputs:
        offcuts = result["lining.purchase_cost"] - result["lining.capital_cost"]
        result["purchase_cost"] = result["capital_cost"] + offcuts
    result["yearly_energy"] = bought_energy(result) * cycles_per_year(inputs, result)
    add_grid_co2(inputs, result)
    result["yearly_energy_cost"] = result["yearly_energy"] / KILOWATT_HOUR * inputs["price_per_kwh"]
    _add_element_changes(inputs, result)
    if "quench" in inputs:
        gas = result["quench.gas_cost"] * cycles_per_year(inputs, result)
        result["yearly_running_cost"] = result.outputs.get("yearly_running_cost", result["yearly_energy_cost"]) + gas
    years = annuity_factor(inputs["service_life"], inputs["discount_rate"])
    running = result.outputs.get("yearly_running_cost", result["yearly_energy_cost"])
    result["lifetime_cost"] = result["installed_cost"] + running * years


def _add_element_changes(inputs: Inputs, result: Result) -> None:
    """Each zone of a tunnel has its elements changed when they are worn. Elements with no known life cost nothing."""
    zones = inputs.items("zones") if inputs.word("operation") == "continuous" else [""]
    lives, prices = (
        np.array([result.outputs.get(join(zone, "heater", name), np.full(inputs.size, np.nan)) for zone in zones])
        for name in ("element_years", "element_cost")
    )
    changes = YEAR / np.maximum(lives, _SHORTEST_LIFE)
    is_unknown = np.isnan(changes * prices).all(axis=0)
    elements = np.nansum(changes * prices, axis=0)
    if "element_years" in result.outputs:
        result["yearly_element_cost"] = np.where(is_unknown, np.nan, elements)
    if "element_change_cost" in inputs:
        labour = inputs["element_change_cost"] * np.nansum(changes, axis=0)
        result["yearly_running_cost"] = result["yearly_energy_cost"] + elements + labour
        has_no_life = np.asarray(np.isnan(lives).all(axis=0))
        result.mark_unused("element_change_cost", has_no_life, "there are no elements with a known life")
