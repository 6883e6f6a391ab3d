"""The furnace's totals, limits and warnings, whichever way it is operated."""

from dataclasses import replace

import numpy as np

from objectives import units
from objectives.contract import Inputs, Present, Result
from objectives.errors import InputError
from objectives.models.chemistry import warn_of_short_tables
from objectives.models.heater.model import MODEL as HEATER
from objectives.models.lining.model import MODEL as LINING
from objectives.models.resistance_furnace.batch_furnace import Batch
from objectives.models.resistance_furnace.chamber import has_gas_flow
from objectives.models.resistance_furnace.costs import add_costs
from objectives.models.resistance_furnace.field import compute as field
from objectives.models.resistance_furnace.field.keys import check_furnace
from objectives.models.resistance_furnace.firing import USEFUL_HEATS, Firing, bought_energy, cycles_per_year
from objectives.models.resistance_furnace.ignored import mark_ignored
from objectives.models.resistance_furnace.load.charge import BOILING, LEAST_LEAD, atmosphere_of
from objectives.models.resistance_furnace.losses import construction
from objectives.models.resistance_furnace.losses.openings import check_openings
from objectives.models.resistance_furnace.mounting import limit_hearth
from objectives.models.resistance_furnace.parts import Parts
from objectives.models.resistance_furnace.schedule.operation import Schedule
from objectives.models.resistance_furnace.tunnel import Tunnel
from objectives.models.resistance_furnace.vacuum_cycle import quench
from objectives.models.resistance_furnace.vacuum_cycle.vessel import add_vessel
from objectives.models.resistance_furnace.vacuum_cycle.water import add_water
from objectives.models.resistance_furnace.week import shifts
from objectives.models.vacuum.model import MODEL as VACUUM
from objectives.physics.gases import AIR, GASES
from objectives.physics.money import annuity_factor
from objectives.units import show

_OVERSHOOT = 20.0
_GREATEST_FILL, _GREATEST_BIOT = 0.7, 10.0
_LEAST_RESIDUE = 1e-6
_ROUNDING, _BALANCE_ERROR = 1e-9, 5e-3

_DISTINCT_SHARE = 0.55
"""About this share of the nested parts in a batch differ from each other, and are computed."""
_FIRING_TIME = 60e-6
"""s. The rough cost of a schedule's firing, for the chamber and for each layer."""
_VACUUM_FACTOR = 1.3
"""A vacuum furnace is fired once more, to rate its pumps."""
_WEEK_TIME = 150e-6
"""s. The same for a working week."""
_OPERATIONS: dict[str, type[Batch | Tunnel | Schedule]] = {
    "hot-batch": Batch,
    "cold-batch": Batch,
    "continuous": Tunnel,
    "schedule": Schedule,
}
_AFTER_PUMP_DOWN = (
    *("cycle_time", "pump_energy", "firing_cost", "throughput", "specific_energy", "yearly_energy_cost"),
    *("lifetime_cost", "cost_per_kg", "yearly_capacity", "furnace_count", "furnace_loading", "total_capital_cost"),
    *(
        "yearly_energy",
        "element_years",
        "heater.element_years",
        "yearly_co2",
        "yearly_element_cost",
        "yearly_running_cost",
        "mean_water_duty",
        "pause_pump_energy",
    ),
)
"""The outputs that depend on the pump-down time."""


def compute(inputs: Inputs) -> Result:
    result = solve(inputs)[1].result
    if not inputs.given("operation") and "week" not in inputs and inputs.wants("cold_start_power"):
        _add_cold_start(inputs, result)
    return result


def _add_cold_start(inputs: Inputs, result: Result) -> None:
    """A study that leaves out `operation` gets a furnace that is hot already. Few people mean that."""
    values = {path: value for path, value in inputs.values.items() if path != "available_power"}
    from_cold = replace(inputs, values=values).with_values({"operation": "cold-batch"})
    from_cold = replace(from_cold, wanted=frozenset(), cutoff=None)
    cold = solve(from_cold)[1].result
    is_known = ~np.any([np.zeros(inputs.size, dtype=bool), *(remark.where for remark in cold.rejections)], axis=0)
    power = result["cold_start_power"] = np.where(is_known, cold["installed_power"], np.nan)

    def advice(design: int) -> str:
        needs = f", which needs {show(power[design], units.ELECTRIC_POWER, digits=3)}" if is_known[design] else ""
        return (
            "operation is not given, so the furnace is taken as hot already when the load goes in. "
            f'To heat it from cold, set operation = "cold-batch"{needs}.'
        )

    result.warn(True, advice)


def solve(inputs: Inputs) -> tuple[Firing, Parts]:
    operation = inputs.word("operation")
    if inputs.word("rating") == "short-peak" and operation in ("hot-batch", "continuous"):
        cause = f'operation = "{operation}" keeps the furnace hot, so it has no short peak'
        raise InputError("rating", cause, 'Use operation = "cold-batch" or "schedule", or rating = "continuous".')
    check_furnace(inputs)
    shifts.check_keys(inputs)
    quench.check_keys(inputs)
    result = Result(inputs.size)
    parts = Parts(inputs, result)
    firing = _OPERATIONS[operation](inputs, parts, result).fire()
    add_vessel(inputs, firing.chambers[0], result)
    add_costs(inputs, result)
    add_water(inputs, result)
    if "load" in inputs:
        _add_masses(inputs, firing, result)
        _add_totals(inputs, firing, result)
        _add_capacity(inputs, result)
        _add_load_limits(inputs, firing, result)
    else:
        result.mark_unused("yearly_output", True, "there is no load")
    if firing.charge.bodies:
        mass = sum((mass for mass, _ in firing.charge.bodies), firing.charge.water)
        limit_hearth(inputs, firing.chambers, mass, result)
    _check_gas(inputs, result)
    check_openings(inputs, firing.chambers, result)
    heats_fittings = operation in ("cold-batch", "schedule") or "week" in inputs
    construction.mark_unused(inputs, heats_fittings, result)
    result.pass_on_unreached("vacuum.pump_down_time", *(name for name in _AFTER_PUMP_DOWN if name in result.outputs))
    if inputs.is_probe:
        mark_ignored(inputs, firing, result)
    if inputs.wanted is None:
        construction.add_remarks(inputs, firing.hottest, heats_fittings, result)
        shifts.warn_of_no_week(inputs, result)
        _add_warnings(inputs, firing, result)
    return firing, parts


def design_time(inputs: Inputs) -> float:
    operation, stages, firing = inputs.word("operation"), 1, 0.0
    lining = inputs.group("lining").with_values({"gas": atmosphere_of(inputs)})
    if inputs.wants("purchase_cost"):
        lining = lining.wanting("purchase_cost")
    if operation == "continuous":
        stages = len(inputs.items("zones"))
    elif operation == "schedule":
        firing = _FIRING_TIME * (1 + len(lining.items("layers"))) * (1 + 0.1 * len(inputs.items("schedule")))
        firing *= _VACUUM_FACTOR if "vacuum" in inputs else 1.0
    elif operation == "cold-batch" and inputs.word("method") == "physical":
        lining = lining.with_values({"cycle": Present(), "cycle.start": "cold"}).wanting("cycle_energy")
    if "week" in inputs:
        firing = _WEEK_TIME * stages * (1 + len(lining.items("layers")))
    # The lining's own estimate, without the completion that would demand the supplied inputs.
    seconds = 4e-6 + (LINING.design_time(lining) if callable(LINING.design_time) else LINING.design_time)
    for name, model in (("heater", HEATER), ("vacuum", VACUUM)):
        if name in inputs:
            seconds += model.design_time(inputs.group(name)) if callable(model.design_time) else model.design_time
    return field.design_time(inputs) + firing + stages * seconds * _DISTINCT_SHARE


def _add_masses(inputs: Inputs, firing: Firing, result: Result) -> None:
    charge, residue = firing.charge, 1 - inputs["load.ignition_loss"]
    for path, reaction in charge.reactions.items():
        result[f"{path}.enthalpy"], result[f"{path}.heat"] = reaction.enthalpy, charge.reaction_heat(path)
        if inputs.word(f"{path}.enthalpy_at") == "temperature":
            warn_of_short_tables(reaction.terms, inputs[f"{path}.temperature"], result)
        result[f"{path}.mass_loss"] = reaction.mass_loss
        happens = charge.passes(inputs[f"{path}.temperature"], firing.reached)
        residue = residue - np.where(happens, inputs[f"{path}.mass_fraction"] * reaction.mass_loss, 0.0)
    result.reject(
        residue < _LEAST_RESIDUE,
        "load.reactions",
        "with ignition_loss they leave nothing of the load",
        "Lower a mass_fraction, or take out of ignition_loss what the reactions already count.",
    )
    result["dry_mass"] = charge.dry_mass
    result["fired_mass"] = charge.dry_mass * np.maximum(residue, _LEAST_RESIDUE)
    result["product_mass"] = result["fired_mass"] * (1 - inputs["load.reject_fraction"])


def _add_totals(inputs: Inputs, firing: Firing, result: Result) -> None:
    energy, useful = result["cycle_energy"], sum(result[name] for name in USEFUL_HEATS)
    result["throughput"] = result["product_mass"] / result["cycle_time"]
    # What the load takes beyond the heaters' energy comes from a warm furnace or room, and is put in as well.
    heat_input = np.maximum(energy, useful)
    result["efficiency"] = np.divide(useful, heat_input, out=np.zeros(inputs.size), where=energy > 0)
    result.warn(
        (useful > energy * (1 + _BALANCE_ERROR)) & (energy > 0),
        "The load takes more heat than the heaters give. The rest comes from the warm furnace or the room, so "
        "efficiency says nothing about this furnace.",
    )
    result["specific_energy"] = bought_energy(result) / result["product_mass"]
    depth_resistance = inputs["load.half_thickness"] / inputs["load.conductivity"]
    result["biot_number"] = firing.exchange.coefficient(firing.hottest, firing.charge.target) * depth_resistance
    result["load_temperature_difference"] = result["load_flux"] * depth_resistance / 2


def _add_capacity(inputs: Inputs, result: Result) -> None:
    capacity = result["yearly_capacity"] = result["product_mass"] * cycles_per_year(inputs, result)
    years = annuity_factor(inputs["service_life"], inputs["discount_rate"])
    result["cost_per_kg"] = result["lifetime_cost"] / (capacity * years)
    if "yearly_output" in inputs:
        needed = inputs["yearly_output"] / capacity
        result["required_throughput"] = inputs["yearly_output"] / inputs["yearly_operating_time"]
        result["furnace_count"] = np.ceil(needed * (1 - _ROUNDING))
        result["furnace_loading"] = np.minimum(needed / result["furnace_count"], 1.0)
        result["total_capital_cost"] = result["furnace_count"] * result["capital_cost"]


def _add_load_limits(inputs: Inputs, firing: Firing, result: Result) -> None:
    charge = firing.charge
    if inputs.word("operation") != "schedule":
        result.limit("furnace_temperature", firing.hottest, min=charge.target + LEAST_LEAD, scale=100.0)
    result.limit("fill_fraction", result["fill_fraction"], max=_GREATEST_FILL)
    result.limit("load_area", charge.area, max=firing.wall_area)
    result.limit("biot_number", result["biot_number"], max=_GREATEST_BIOT)
    result.reject(
        inputs.get("load.final_temperature", np.inf) <= charge.start,
        "load.final_temperature",
        "it is not above the load's initial temperature",
        "Raise it, or let the load start colder.",
    )


def _check_gas(inputs: Inputs, result: Result) -> None:
    if "exhaust_temperature" in inputs:
        result.reject(
            inputs["exhaust_temperature"] < inputs["ambient_temperature"],
            "exhaust_temperature",
            "it is below ambient_temperature, at which the gas enters",
            "Raise it, or leave it out.",
        )
    is_guessed = GASES.get(atmosphere_of(inputs), AIR).estimate and not inputs.given("gas_specific_heat")
    result.mark_estimated("gas_specific_heat", is_guessed & has_gas_flow(inputs))
    in_vacuum = atmosphere_of(inputs) == "vacuum"
    result.mark_unused(("convection_coefficient", "pressure"), in_vacuum, "the chamber is under vacuum")


def _add_warnings(inputs: Inputs, firing: Firing, result: Result) -> None:
    charge = firing.charge
    result.warn(
        ("load" in inputs) & (inputs["hold_time"] > 0) & (firing.hottest > charge.target + _OVERSHOOT + _ROUNDING),
        f"The furnace is over {show(_OVERSHOOT, units.TEMPERATURE_DIFFERENCE)} hotter than load.final_temperature, so "
        "the load overshoots that during the hold"
        + ("." if "soak_time" in result.outputs else ", and the balance does not count the extra heat."),
    )
    result.warn(
        (charge.water > 0) & (firing.reached < BOILING),
        "The load stays below boiling, so the heat to dry it is not counted.",
    )
    for path in (*inputs.items("load.transitions"), *charge.reactions):
        result.warn(
            ~charge.passes(inputs[f"{path}.temperature"], firing.reached),
            f"The load does not pass through the temperature of {path}, which is therefore not counted.",
        )
    for path, reaction in charge.reactions.items():
        result.warn(
            reaction.enthalpy < 0, f"{path} gives off heat. That is not credited, and it may overheat the load."
        )
