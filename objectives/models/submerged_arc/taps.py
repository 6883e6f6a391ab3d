"""The transformer's taps, and how one furnace runs on each."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Result
from objectives.models.submerged_arc.circuit import Circuit, bath_resistance

_LOWEST, _HIGHEST = 0.75, 1.2
_ROUNDING = 1e-9
MOST_LISTED = 100


def add_taps(step: Floats, result: Result) -> None:
    voltage = result["secondary_voltage"]
    result["lowest_tap_voltage"], result["highest_tap_voltage"] = _LOWEST * voltage, _HIGHEST * voltage
    result["tap_count"] = np.floor((_HIGHEST - _LOWEST) * voltage / step + _ROUNDING) + 1


@dataclass(frozen=True)
class Characteristics:
    """The operating point at each voltage, with the powers of the whole furnace.

    Values that depend on the bath are NaN for a tap that is too low to drive its current.
    """

    voltage: Floats
    current: Floats
    impedance: Floats
    apparent_power: Floats
    drives: Bools
    bath_resistance: Floats
    total_resistance: Floats
    active_power: Floats
    useful_power: Floats
    electrical_loss: Floats
    power_factor: Floats
    efficiency: Floats
    voltage_ratio: Floats


def listed_taps(step: float, result: Result) -> tuple[Floats, Floats]:
    """The numbers and voltages of one design's taps. If there are very many, an evenly spaced selection."""
    count = result["tap_count"][0]
    numbers = np.rint(np.linspace(1, count, int(min(count, MOST_LISTED))))
    return numbers, result["lowest_tap_voltage"][0] + step * (numbers - 1)


def characteristics(circuit: Circuit, result: Result, voltage: Floats) -> Characteristics:
    """How one design runs: at its nominal current below its nominal voltage, and at its nominal rating above it."""
    current = result["electrode_current"] * np.minimum(result["secondary_voltage"] / voltage, 1.0)
    impedance, resistance = voltage / (circuit.line_factor * current), result["circuit_resistance"]
    bath = bath_resistance(impedance, resistance, result["circuit_reactance"])
    bath = np.where(bath > 0, bath, np.nan)
    total, per_ohm = bath + resistance, circuit.count * current**2
    return Characteristics(
        voltage=voltage,
        current=current,
        impedance=impedance,
        apparent_power=per_ohm * impedance,
        drives=~np.isnan(bath),
        bath_resistance=bath,
        total_resistance=total,
        active_power=per_ohm * total,
        useful_power=per_ohm * bath,
        electrical_loss=per_ohm * (total - bath),
        power_factor=total / impedance,
        efficiency=bath / total,
        voltage_ratio=current * bath / circuit.similarity_voltage(3 * current**2 * bath),
    )
