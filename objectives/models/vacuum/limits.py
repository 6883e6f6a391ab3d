"""The rules that pumps must keep to work together, and the inputs that cannot go together."""

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.contract.fields import generic
from objectives.models.vacuum.descent import DAY
from objectives.models.vacuum.inputs import LEAST_STAGING_RATIO, NOT_IN_HANDBOOK
from objectives.models.vacuum.loads import has_gas_curve
from objectives.models.vacuum.system import System
from objectives.units import show

_NEED_PUMPS = (
    *("foreline", "high_vacuum_line", "roughing_line", "crossover_pressure", "partial_pressure", "pipe_price_per_m"),
    *("backing_pump_count", "booster_pump_count", "high_vacuum_pump_count", "holding_gas_load", "mains_frequency"),
    *("foreline_safety_factor", "ballast_time", "max_staging_ratio", "water_fraction", "oil_free", "pump_through"),
    *("gas", "gas_temperature", "valve_time"),
)
LARGEST_MARGIN = 1e6
COMPATIBILITY_RULES = (
    "foreline_pressure",
    "crossover_foreline_pressure",
    "gas_load",
    "crossover_pressure",
    "crossover_gas",
    "start_margin",
    "staging_ratio",
    "booster_pressure_difference",
    "backing_inlet_pressure",
)
_SHORTEST_SCALE = 60.0
"""Seconds. It measures the excess over a `ballast_time` of zero."""


def add_limits(system: System, result: Result) -> None:
    inputs, high, booster = system.inputs, system.high, system.booster
    safe_foreline = system.max_foreline / inputs["foreline_safety_factor"]
    most = {
        "foreline_pressure": safe_foreline,
        "crossover_foreline_pressure": system.max_foreline,
        "gas_load": high.max_throughput,
        "crossover_pressure": np.where(system.pumps_through, system.max_foreline, high.rating("max_inlet_pressure")),
        "booster_pressure_difference": booster.rating("max_pressure_difference"),
        "backing_inlet_pressure": system.backing.rating("max_inlet_pressure"),
        "base_pressure": system.target,
        "pump_down_time": np.minimum(inputs.get("allowed_time", DAY), DAY),
    }
    for name, bound in most.items():
        result.limit(name, result[name], max=bound)
    gas = system.handover * inputs["chamber_volume"]
    result.limit("crossover_gas", gas, max=high.count * high.rating("max_crossover_gas"), where=high.is_a("cryo"))
    result.limit("start_margin", result["start_margin"], min=1.0, where=high.present)
    staging = result["staging_ratio"]
    result.limit(
        "staging_ratio", staging, min=LEAST_STAGING_RATIO, max=inputs["max_staging_ratio"], where=booster.present
    )
    result.limit("oiled_pumps", result["oiled_pumps"], max=0.0, scale=1.0, where=inputs.flag("oil_free"))
    if inputs.wants("compatibility_margin"):
        result["compatibility_margin"] = np.min([rule_margin(result, name) for name in COMPATIBILITY_RULES], axis=0)
    if system.handbook:
        return

    ballast = inputs["ballast_time"]
    scale = np.maximum(ballast, _SHORTEST_SCALE)
    result.limit("unbacked_time", result["unbacked_time"], max=ballast, scale=scale, where=high.is_a("diffusion"))
    result.limit("holding_pressure", result["holding_pressure"], max=safe_foreline, where=system.holding.present)
    if "partial_pressure.pressure" in inputs:
        name = "partial_pressure.least_pressure"
        result.limit(name, result[name], max=inputs["partial_pressure.pressure"])


def rule_margin(result: Result, name: str) -> Floats:
    """Allowed over actual, or the reverse for a lower bound. A rule that does not apply has the largest margin."""
    check = result.checks[name]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        below = np.where(check.value > 0, check.max / check.value, np.inf)
        above = np.where(np.isfinite(check.min), check.value / check.min, np.inf)
    return np.asarray(np.fmin(np.fmin(below, above), LARGEST_MARGIN))


def reject_inputs(inputs: Inputs, result: Result) -> None:
    """The checks that hold with and without pumps."""
    start = inputs["start_pressure"]
    result.reject(
        inputs["target_pressure"] >= start,
        "target_pressure",
        lambda design: f"it is not below the start_pressure of {show(start[design], units.PRESSURE)}",
        "Lower it.",
    )
    if inputs.word("method") == "handbook":
        for path in inputs.values:
            if inputs.given(path) and generic(path) in NOT_IN_HANDBOOK:
                result.reject(
                    True, path, 'method = "handbook" does not use it', 'Remove it, or use method = "physical".'
                )
    if "load_temperature" not in inputs:
        result.reject(
            has_gas_curve(inputs),
            "load_temperature",
            "it is missing, and the gas content of this load_material depends on it",
            "Give the temperature to which the load is heated.",
        )
    if "mains_frequency" in inputs:
        odd = ~np.isin(np.round(inputs["mains_frequency"], 6), (50, 60))
        result.reject(odd, "mains_frequency", "it is neither 50 Hz nor 60 Hz", "Give one of the two.")
    result.mark_unused(
        "load_temperature", ~has_gas_curve(inputs), "no load_material has a gas content that depends on it"
    )


def reject_pumps(system: System, result: Result) -> None:
    through = system.inputs.flag("pump_through")
    result.reject(
        system.booster.present & system.handbook,
        "booster_pump",
        'method = "handbook" has no booster',
        'Use "none", or method = "physical".',
    )
    result.reject(
        through & ~system.pumps_through,
        "pump_through",
        "it needs a turbopump as high_vacuum_pump",
        "Choose a turbopump, or set pump_through = false.",
    )
    result.reject(
        through & ("roughing_line" in system.inputs),
        "roughing_line",
        "it cannot go with pump_through, which roughs through the turbopump and the foreline",
        "Remove one of the two.",
    )


def check_without_pumps(inputs: Inputs, result: Result) -> None:
    for place in ("booster_pump", "high_vacuum_pump", "holding_pump"):
        result.reject(
            inputs.entries(place, "pumps").where(lambda entry: entry.values),
            "backing_pump",
            f"it is missing, and {place} needs it",
            f"Name a backing pump, or remove {place} to find only the speed that is needed.",
        )
    result.mark_unused(_NEED_PUMPS, True, "no backing_pump is given")


def mark_unused(system: System, result: Result) -> None:
    of_high_vacuum = ("high_vacuum_line", "roughing_line", "crossover_pressure", "high_vacuum_pump_count")
    result.mark_unused(of_high_vacuum, ~system.high.present, "there is no high_vacuum_pump")
    of_backing = ("foreline_safety_factor", "ballast_time")
    result.mark_unused(of_backing, ~system.backed, "there is no diffusion pump or turbopump to back")
    result.mark_unused(("max_staging_ratio", "booster_pump_count"), ~system.booster.present, "there is no booster_pump")
    result.mark_unused("holding_gas_load", ~system.holding.present, "there is no holding_pump")
    has_trap = np.isfinite(system.high_train.line.water_resistance) & system.high.present
    result.mark_unused("water_fraction", ~has_trap, "the high_vacuum_line has no cold trap")
