"""Elements that are known only by their resistance. A furnace that follows a firing schedule needs no more."""

from dataclasses import replace

from objectives import units
from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs, Result
from objectives.contract.details import Details, Sheet
from objectives.models.heater.bank import check_power_keys
from objectives.models.heater.breaker import add_breaker
from objectives.models.heater.circuit import COLD, Circuit, add_tap_count
from objectives.models.heater.explanation.wiring import describe_wiring, electrical_rows, wiring_diagram
from objectives.models.heater.forms import FORMS
from objectives.models.heater.model import MODEL as HEATER
from objectives.units import show

_SIZES = ("wire_size", "wire_diameter", "ribbon_size", "ribbon_thickness", "ribbon_width")
_ELECTRICAL = ("element_resistance", "voltage", "connection", "branches", "elements_in_series", "alloy", "wiring_code")


def has_resistance(inputs: Inputs) -> bool:
    """Whether `element_resistance` sets the power of a heater whose defaults are filled in."""
    return "element_resistance" in inputs and FORMS[inputs.word("form")].kind != "ceramic"


def lacks_wire(inputs: Inputs) -> bool:
    return has_resistance(inputs) and not any(key in inputs for key in _SIZES)


def hot_resistance(inputs: Inputs, temperature: Numbers) -> Floats:
    """Resistance R·ρ(T)/ρ(20 °C) [Ω] of one element at `temperature` [K], where R is `element_resistance`."""
    resistivity = inputs.entries("alloy", "alloys").curve("resistivity")
    return inputs["element_resistance"] * resistivity(temperature) / resistivity(COLD)


def power_at(inputs: Inputs, temperature: Numbers) -> Floats:
    """Power n·U²/R(T) [W] of all n elements at `temperature` [K], with the voltage U across each."""
    check_power_keys(inputs, FORMS[inputs.word("form")])
    circuit = Circuit(inputs)
    return circuit.count * circuit.element_voltage() ** 2 / hot_resistance(inputs, temperature)


def _compute(inputs: Inputs) -> Result:
    """The elements are taken to be at the chamber's temperature, because their own is unknown without a wire."""
    result, temperature = Result(inputs.size), inputs["load_temperature"]
    result["power"] = power_at(inputs, temperature)
    hot = hot_resistance(inputs, temperature)
    circuit = Circuit(inputs)
    result["element_count"] = circuit.count
    circuit.add_outputs(result, inputs["voltage"], hot, inputs["element_resistance"])
    add_tap_count(inputs, result)
    add_breaker(inputs, result)
    for field in HEATER.inputs:
        if field.name not in (*_ELECTRICAL, "load_temperature"):
            result.mark_unused(field.name, True)
    return result


def _summarize(inputs: Inputs, result: Result) -> str:
    ohms = show(result["cold_resistance"][0], units.RESISTANCE, digits=3)
    voltage = show(result["line_voltage"][0], units.VOLTAGE, digits=3)
    return f"{result['element_count'][0]:.0f} × {ohms}; {describe_wiring(inputs)}, on {voltage}"


def _explain(inputs: Inputs, result: Result) -> Details:
    note = "No wire is given, so the temperature, life and cost of the elements are not calculated."
    sheet = Sheet("Wiring sheet", ("Item", "Value", "Remark"), electrical_rows(inputs, result), "build", note)
    return Details(drawings=[wiring_diagram(inputs, result)], sheets=[sheet])


MODEL = replace(HEATER, compute=_compute, explain=_explain, summarize=_summarize)
"""The heater with its electrical outputs alone: it has no limits and no cost."""
