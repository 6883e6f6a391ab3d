"""The furnace's own inputs that other inputs leave without effect. The nested models mark theirs."""

import numpy as np

from objectives.contract import Inputs, Result
from objectives.errors import join
from objectives.models.resistance_furnace.chamber import has_gas_flow
from objectives.models.resistance_furnace.firing import Firing

_HANDED_ON = {"pressure": "lining.gas_pressure", "heated_wall_fraction": "heater.wall_area"}
"""Inputs that act only through an input of a nested model."""
_OF_A_MATERIAL = ("specific_heat", "conductivity", "bulk_density", "emissivity")


def mark_ignored(inputs: Inputs, firing: Firing, result: Result) -> None:
    zones = inputs.items("zones") if inputs.word("operation") == "continuous" else [""]
    has_heater = any(join(zone, "heater") in inputs for zone in ("", *zones))
    result.mark_unused("heated_wall_fraction", not has_heater, "there is no table heater")
    no_gas = ~has_gas_flow(inputs)
    result.mark_unused("gas_specific_heat", no_gas, "gas_flow is 0")
    # Under a schedule the steam leaves as it forms.
    heats_steam = (firing.charge.water > 0) & (inputs.word("operation") != "schedule")
    result.mark_unused("exhaust_temperature", no_gas & ~heats_steam, "gas_flow is 0, and no steam is heated")
    for own, supplied in _HANDED_ON.items():
        paths = [join(zone, supplied) for zone in zones]
        unused = [result.unused.get(path, np.zeros(inputs.size, dtype=bool)) for path in paths]
        result.mark_unused(own, np.all(unused, axis=0), result.reasons.get(paths[0], ""))
    _mark_load(inputs, result)


def _mark_load(inputs: Inputs, result: Result) -> None:
    operation = inputs.word("operation")
    for path in inputs.items("fixtures"):
        result.mark_unused(f"{path}.material", f"{path}.specific_heat" in inputs, "its specific_heat is given")
    if "load" not in inputs:
        warms_air = any(f"{path}.open_time" in inputs for path in inputs.items("openings"))
        has_film = operation == "schedule" and ("lining.inner_coefficient" not in inputs or inputs.items("fixtures"))
        has_film = has_film or ("week" in inputs and "lining.inner_coefficient" not in inputs)
        for path, has_use in (("wall_emissivity", "uniformity" in inputs), ("convection_coefficient", warms_air)):
            result.mark_unused(path, not (has_film or has_use), "there is no load")
        return
    by_handbook = inputs.word("method") == "handbook" and operation != "continuous"
    result.mark_unused("load.shape", by_handbook, 'method = "handbook" takes every load as thin')
    # Under a schedule the material also tells whether the firing has a cone.
    if "load.material" in inputs and operation != "schedule":
        is_replaced = all(inputs.given(f"load.{name}") for name in _OF_A_MATERIAL)
        melts = inputs.entries("load.material", "loads").where(lambda entry: "latent_heat" in entry.values)
        melts &= "load.transitions" not in inputs
        result.mark_unused("load.material", is_replaced & ~melts, "all its figures are given beside it")
