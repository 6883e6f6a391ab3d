"""What a batch furnace and a tunnel have in common, once each has been computed."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.contract import Inputs, Result
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.load.charge import Charge, Exchange
from objectives.models.resistance_furnace.load.hot_furnace import HeatingPath
from objectives.models.resistance_furnace.load.ramp import LoadHistory
from objectives.units import HOUR

_LONGEST_PEAK = HOUR
"""An estimate of how long a hold may be for the short-peak rating."""


@dataclass(frozen=True)
class Firing:
    charge: Charge
    chambers: list[Chamber]
    """A single chamber, or one for each zone."""
    hottest: Floats
    """The furnace's temperature."""
    exchange: Exchange
    """The heat transfer where the furnace is hottest."""
    wall_area: Floats
    """The smallest wall area around one load."""
    reached: Floats
    """The load's temperature, as the balance takes it."""
    course: HeatingPath | LoadHistory | None
    """How the load got there. The handbook does not say, and a schedule keeps its own history."""


HEAT_ITEMS = {
    "load_heat": "Load",
    "transition_heat": "Transitions and reactions",
    "moisture_heat": "Moisture",
    "fixture_heat": "Fixtures",
    "gas_heat": "Gas",
    "wall_heat": "Through the lining",
    "stored_heat": "Stored in the lining",
    "opening_heat": "Openings",
    "door_air_heat": "Room air through doors",
    "leak_heat": "Air leaks",
    "fittings_heat": "Fittings",
    "unaccounted_heat": "Unaccounted",
}
USEFUL_HEATS = ("load_heat", "transition_heat", "moisture_heat")


def add_charge_heats(charge: Charge, reached: Floats, latent_heat: Floats, result: Result) -> None:
    heats, loads = charge.sensible_heats(reached), len(charge.load_bodies)
    result["load_heat"], result["fixture_heat"] = sum(heats[:loads]), sum(heats[loads:])
    result["moisture_heat"] = charge.water_heat(latent_heat)
    result["transition_heat"] = latent_heat - result["moisture_heat"]


def add_losses(inputs: Inputs, result: Result, *, wall: Floats, stored: Numbers, opening: Floats, gas: Floats) -> None:
    result["wall_heat"], result["stored_heat"], result["opening_heat"], result["gas_heat"] = wall, stored, opening, gas
    result["unaccounted_heat"] = inputs["unaccounted_fraction"] * (wall + stored + opening)


def total_heat(result: Result) -> Floats:
    return np.asarray(sum(result[name] for name in HEAT_ITEMS if name in result.outputs))


def cycles_per_year(inputs: Inputs, result: Result) -> Floats:
    if inputs.word("operation") == "schedule" and "firings_per_year" in inputs:
        return inputs["firings_per_year"]
    return inputs["yearly_operating_time"] / result["cycle_time"]


def bought_energy(result: Result) -> Floats:
    """The energy [J] that one cycle takes from the mains: that of the heaters, their supply, pumps and fan."""
    others = ("supply_energy", "pump_energy", "pause_pump_energy", "quench.fan_energy")
    return heaters_energy(result) + sum(result.outputs.get(name, 0.0) for name in others)


def heaters_energy(result: Result) -> Floats:
    """The heaters' energy [J] for one cycle, with its share of what a working week adds."""
    if "weekly_energy" in result.outputs:
        return result["weekly_energy"] / result["cycles_per_week"]
    return result["cycle_energy"]


def reject_unknown_heat(result: Result, where: Bools | bool) -> None:
    cause = "a layer's material has no density or specific_heat, which a firing from cold needs"
    result.reject(where, "lining", cause, "Choose another material, or add both under [materials.ID].")


def limit_peak_time(inputs: Inputs, hold_time: Floats, result: Result) -> None:
    if inputs.word("rating") == "short-peak":
        result.limit("peak_time", hold_time, max=_LONGEST_PEAK)
