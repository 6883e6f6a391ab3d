"""Elements that are known only by their resistance. A furnace that follows a firing schedule needs no more."""

from dataclasses import replace

import numpy as np

from objectives import units
from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs, Result
from objectives.contract.details import Details, Sheet
from objectives.models.heater.bank import check_power_keys
from objectives.models.heater.breaker import add_breaker
from objectives.models.heater.circuit import COLD, Circuit, add_tap_count, voltage_path
from objectives.models.heater.explanation import supply_sheets
from objectives.models.heater.explanation.steps import calculation
from objectives.models.heater.explanation.supply_steps import current_step, supply_steps
from objectives.models.heater.explanation.wiring import describe_wiring, electrical_rows, wiring_diagram
from objectives.models.heater.forms import FORMS
from objectives.models.heater.model import MODEL as HEATER
from objectives.models.heater.supply import STEADY_FAMILIES, Supply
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


def _supply(inputs: Inputs, result: Result) -> Supply | None:
    if "supply" not in inputs:
        return None
    is_steady = inputs.entries("alloy", "alloys").where(lambda entry: entry.values["family"] in STEADY_FAMILIES)
    return Supply(inputs, result, (np.nan, np.nan), is_steady)


def _compute(inputs: Inputs) -> Result:
    """The elements are taken to be at the chamber's temperature, because their own is unknown without a wire."""
    result, temperature = Result(inputs.size), inputs["load_temperature"]
    result["power"] = power_at(inputs, temperature)
    hot = hot_resistance(inputs, temperature)
    circuit = Circuit(inputs)
    result["element_count"] = circuit.count
    circuit.add_outputs(result, inputs[voltage_path(inputs)], hot, inputs["element_resistance"])
    # The form decides whether the resistance counts at all.
    used = [*_ELECTRICAL, "form", "load_temperature"]
    if supply := _supply(inputs, result):
        supply.add_to(result)
        used += ["supply", "control", "atmosphere"]
    else:
        add_tap_count(inputs, result)
    add_breaker(inputs, result)
    others = tuple(field.name for field in HEATER.inputs if field.name not in used)
    result.mark_unused(others, True, "no size of wire or ribbon is given, so only the elements' resistance counts")
    return result


def _summarize(inputs: Inputs, result: Result) -> str:
    ohms = show(result["cold_resistance"][0], units.RESISTANCE, digits=3)
    voltage = supply_sheets.summary(_supply(inputs, result), result)
    return f"{result['element_count'][0]:.0f} × {ohms}; {describe_wiring(inputs)}, on {voltage}"


def _explain(inputs: Inputs, result: Result) -> Details:
    note = "No wire is given, so the temperature, life and cost of the elements are not calculated."
    sheet = Sheet("Wiring sheet", ("Item", "Value", "Remark"), electrical_rows(inputs, result), "build", note)
    supply = _supply(inputs, result)
    details = Details(drawings=[wiring_diagram(inputs, result, supply)], sheets=[sheet])
    calc = calculation(inputs, result)
    current_step(calc)
    if supply:
        order = [*supply_sheets.bill_rows(supply, result), *supply_sheets.breaker_rows(inputs, result)]
        details.sheets += [supply_sheets.sheet(supply, result), supply_sheets.bill_of(order, supply_sheets.NOT_PRICED)]
        supply_steps(calc, supply)
    details.steps += calc.steps
    return details


_OUTPUTS = tuple(output for output in HEATER.outputs if output.name == "power" or output.name not in HEATER.fields)
"""An output with the name of an input would repeat that input, although it has no effect here."""
MODEL = replace(HEATER, outputs=_OUTPUTS, compute=_compute, explain=_explain, summarize=_summarize)
"""The heater with its electrical outputs alone. Only a supply gives it limits and a cost."""
