"""The partial-pressure phase, and the atmosphere that a hot furnace has with or without it."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Pick, Result
from objectives.errors import InputError
from objectives.models.vacuum.lines import Gas
from objectives.models.vacuum.system import System
from objectives.numerics.roots import find_root
from objectives.physics.gas_flow import line_inlet
from objectives.physics.gases import GASES

_DECADES_SEARCHED = 14
_PROTECTIVE = {name: 0.0 if gas.oxidizing else 1.0 for name, gas in GASES.items()}


@dataclass(frozen=True)
class PartialPressure:
    pressure: Floats
    flow: Floats
    """The gas that is fed in. The pumps carry this and the gas load."""
    least_pressure: Floats


def partial_pressure(system: System) -> PartialPressure:
    """The high-vacuum valve is shut, and the roughing train carries all the gas as if it were the fed gas."""
    inputs, load = system.inputs, system.loads.working
    fore, roughing = system.backing_trains(Gas.of(inputs, "partial_pressure.gas"))
    law = system.roughing_law(fore, roughing)

    def chamber(flow: Floats) -> Floats:
        return np.asarray(line_inlet(law, flow, fore.line_outlet(flow)))

    if "partial_pressure.flow" in inputs:
        flow = inputs["partial_pressure.flow"]
        least = chamber(flow + load)
        return PartialPressure(np.maximum(inputs.get("partial_pressure.pressure", 0.0), least), flow, least)
    if "partial_pressure.pressure" not in inputs:
        raise InputError("partial_pressure.flow", "it is missing", "Give the flow, the pressure or both.")
    wanted = inputs["partial_pressure.pressure"]
    high = np.log(2 * wanted * system.roughing_speed)
    logarithm, _ = find_root(
        lambda x: np.log(chamber(np.exp(x)) / wanted), high - _DECADES_SEARCHED * np.log(10), high, tolerance=1e-11
    )
    with_no_feed = chamber(load)
    pressure = np.maximum(wanted, with_no_feed)
    return PartialPressure(
        pressure, np.where(with_no_feed < wanted, np.maximum(np.exp(logarithm) - load, 0), 0), pressure
    )


@dataclass(frozen=True)
class Atmosphere:
    """The gas around a hot zone in the last phase of a firing."""

    gas: Pick
    pressure: Floats
    residual_share: Floats
    """The share of the gas flow that is not a fed protective gas. Fed air and water vapour count as residual."""


def hot_atmosphere(inputs: Inputs, result: Result) -> Atmosphere:
    """For a furnace around this model: `inputs` are its completed inputs, and `result` has `working_pressure`."""
    total = result["gas_load"]
    protective = inputs["process_gas_flow"] * inputs.lookup("gas", _PROTECTIVE)
    gas, pressure = inputs.words("gas"), result["working_pressure"]
    if "partial_pressure.least_pressure" in result.outputs:
        gas, pressure = inputs.words("partial_pressure.gas"), result["partial_pressure.pressure"]
        total = total + result["partial_pressure.flow"]
        protective = protective + result["partial_pressure.flow"] * inputs.lookup("partial_pressure.gas", _PROTECTIVE)
    return Atmosphere(gas, pressure, 1 - protective / np.where(total > 0, total, np.inf))
