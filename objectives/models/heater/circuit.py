"""How equal elements are connected to the supply: their number, currents and transformer taps."""

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Result
from objectives.units import celsius

COLD = celsius(20)
"""The temperature at which a cold resistance is stated."""
TAP_STEP = 1.15
"""The ratio of the voltages of neighbouring transformer taps."""
COLD_START_SURGE, _COLD_START_VOLTAGE = 2.0, 1 / 3
"""Elements that draw over twice their hot current when cold are started at a third of the voltage."""
ELECTRICAL_OUTPUTS = (
    "hot_resistance",
    "cold_resistance",
    "terminal_resistance",
    "line_voltage",
    "element_current",
    "line_current",
    "cold_current",
    "lowest_tap_voltage",
    "highest_tap_voltage",
    "tap_count",
    "breaker_current",
)
"""The outputs that this module adds. Only the limits of a supply need them, so other searches may skip them."""

_PHASES = {"single-phase": 1, "star": 3, "delta": 3}
_LINE_OVER_PHASE_VOLTAGE = {"single-phase": 1.0, "star": np.sqrt(3), "delta": 1.0}
POWER_OVER_LINE_VOLT_AMPERES = {"single-phase": 1.0, "star": np.sqrt(3), "delta": np.sqrt(3)}
_TERMINAL_OVER_PHASE_RESISTANCE = {"single-phase": 1.0, "star": 2.0, "delta": 2 / 3}


def is_word(inputs: Inputs, path: str, *words: str) -> Bools:
    """Whether each design's option is one of these words."""
    pick = inputs.words(path)
    return np.array([word in words for word in pick.options])[pick.index]


def voltage_path(inputs: Inputs) -> str:
    """The input that gives the voltage across the elements. Without `voltage`, they get that of the mains."""
    return "supply.voltage" if "supply" in inputs and "voltage" not in inputs else "voltage"


class Circuit:
    """Equal elements in series, in parallel branches, on one or three phases."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        in_series = inputs["elements_in_series"]
        self.count: Floats = inputs.lookup("connection", _PHASES) * inputs["branches"] * in_series
        self.voltage_ratio: Floats = inputs.lookup("connection", _LINE_OVER_PHASE_VOLTAGE) * in_series
        """The line voltage divided by the voltage across one element."""

    def element_voltage(self) -> Floats:
        """Voltage [V] across one element, on the supply that the study gives."""
        return self.inputs.compact(voltage_path(self.inputs)) / self.voltage_ratio

    def add_outputs(self, result: Result, voltage: Floats, hot: Floats, cold: Floats) -> None:
        """Add currents and resistances, from the line voltage [V] and one element's hot and cold resistance [Ω]."""
        inputs = self.inputs
        result["hot_resistance"], result["cold_resistance"] = hot, cold
        phase = cold * inputs["elements_in_series"] / inputs["branches"]
        result["terminal_resistance"] = phase * inputs.lookup("connection", _TERMINAL_OVER_PHASE_RESISTANCE)
        result["line_voltage"] = voltage
        result["element_current"] = voltage / (self.voltage_ratio * hot)
        result["line_current"] = result["power"] / (voltage * inputs.lookup("connection", POWER_OVER_LINE_VOLT_AMPERES))
        surge = hot / cold
        result["cold_current"] = result["line_current"] * surge
        result["lowest_tap_voltage"] = np.where(surge > COLD_START_SURGE, _COLD_START_VOLTAGE, 1.0) * voltage
        result["highest_tap_voltage"] = voltage


def add_tap_count(inputs: Inputs, result: Result) -> None:
    if not (inputs.is_probe or inputs.wants("tap_count", "breaker_current")):
        return
    span = result["highest_tap_voltage"] / result["lowest_tap_voltage"]
    result["tap_count"] = 1 + np.ceil(np.log(span) / np.log(TAP_STEP))
