"""The arc furnace's outputs: the circuit, then the electrodes that suit it, the bath around them, and its lining."""

import numpy as np

from objectives.catalog.ferroalloys import RATING, RATINGS
from objectives.contract import Inputs, Result
from objectives.errors import InputError
from objectives.models.lining.model import MODEL as LINING
from objectives.models.submerged_arc import bath, linings, taps
from objectives.models.submerged_arc.circuit import Circuit, Point
from objectives.units import show

_LARGEST_RATING = 85e6
"""Per three electrodes [VA]. An estimate, just above the 81 MVA furnaces of Sakura Ferroalloys."""


def compute(inputs: Inputs) -> Result:
    circuit, result = Circuit(inputs), Result(inputs.size)
    _check_inputs(circuit, result)
    point = circuit.solve()
    _add_circuit(circuit, point, result)
    _limit_circuit(circuit, point, result)
    taps.add_taps(inputs["tap_step"], result)
    bath.add_electrode(circuit, point, result)
    bath.add_bath(circuit, result)
    bath.add_shell(linings.add_linings(inputs, result), result, has_layers="wall_layers" in inputs)
    result["hearth_power_density"] = result["useful_power"] / bath.plan_area(result, "bath")
    result.warn(
        circuit.alloy.where(lambda entry: "voltage_coefficient" in entry.estimates),
        lambda design: (
            f'The voltage_coefficient of "{circuit.alloy.at(design).id}" is doubtful, and every size follows from it. '
            f"`furnace catalog ferroalloys {circuit.alloy.at(design).id}` prints the reason."
        ),
    )
    return result


def design_time(inputs: Inputs) -> float:
    parts = linings.given_linings(inputs)
    return 1.2e-6 + sum(LINING.seconds_per_design(linings.layers_of(inputs, part)) for part in parts)


def _check_inputs(circuit: Circuit, result: Result) -> None:
    inputs, count = circuit.inputs, circuit.count
    if "production_rate" in inputs and "transformer_rating" in inputs:
        raise InputError("transformer_rating", "it cannot go with production_rate", "Keep one: the other is computed.")
    if circuit.on_tap and inputs.given("voltage_ratio"):
        raise InputError("secondary_voltage", "it cannot go with voltage_ratio", "Keep one: the other is computed.")
    if circuit.on_tap and "transformer_rating" not in inputs:
        fix = "Add that in place of production_rate, or give voltage_ratio."
        raise InputError("secondary_voltage", "it needs transformer_rating", fix)
    if circuit.on_tap:
        result.mark_unused("voltage_ratio", True)
    if inputs.word("bath_shape") == "round":
        fix = 'Use 3, or bath_shape = "rectangular" for 6.'
        result.reject(count != 3, "electrode_count", "a round bath has three electrodes", fix)
    else:
        fix = "Use 3 or 6; to search both, write { choose = [3, 6] }."
        result.reject(count % 3 != 0, "electrode_count", "electrodes come in sets of three", fix)
    if circuit.handbook:
        result.reject(
            circuit.alloy.where(lambda entry: "useful_power_ratio" not in entry.values),
            "ferroalloy",
            lambda design: (
                f'"{circuit.alloy.at(design).id}" has no useful_power_ratio, which the handbook method needs'
            ),
            'Add it to the alloy, or use method = "physical".',
        )


def _add_circuit(circuit: Circuit, point: Point, result: Result) -> None:
    result["electrode_count"] = circuit.count
    result["transformer_rating"] = rating = circuit.sets * point.rating
    result["useful_power"] = useful = circuit.sets * point.useful_power
    result["active_power"] = active = useful / point.efficiency
    result["electrical_loss"] = active - useful
    result["circuit_resistance"] = circuit.resistance(point.rating)
    result["circuit_reactance"] = circuit.reactance(point.rating)
    if circuit.handbook:
        result["reactive_power"] = rating * np.sqrt(np.maximum(1 - point.power_factor**2, 0.0))
    else:
        result["reactive_power"] = circuit.count * point.current**2 * result["circuit_reactance"]
    result["power_factor"], result["electrical_efficiency"] = point.power_factor, point.efficiency
    result["production_rate"] = circuit.production(point)
    result["specific_energy"] = circuit.energy if circuit.handbook else circuit.energy / point.efficiency
    result["electrode_current"], result["bath_resistance"] = point.current, point.bath_resistance
    result["useful_voltage"] = voltage = point.current * point.bath_resistance
    result["secondary_voltage"] = point.line_voltage
    result["voltage_ratio"] = voltage / circuit.similarity_voltage(point.useful_power)
    result["westly_factor"] = point.current / 1e3 / (active / circuit.sets / 1e6) ** (2 / 3)


def _limit_circuit(circuit: Circuit, point: Point, result: Result) -> None:
    least, tabulated = RATINGS
    rating = result["transformer_rating"]
    result.limit("transformer_rating", rating, min=circuit.sets * least, max=circuit.sets * _LARGEST_RATING)
    result.warn(
        point.rating > tabulated,
        lambda design: (
            f"The rating is {show(point.rating[design], RATING, digits=3)} per three electrodes. The tables of the "
            f"alloy and the circuit end at {show(tabulated, RATING)} or below, and their last values are used."
        ),
    )
    result.limit("voltage_ratio", result["voltage_ratio"], min=0.9, max=1.1)
    result.require("converged", point.converged)
    if circuit.handbook:
        result.limit("power_factor", point.power_factor, max=1.0)
    if circuit.on_tap:
        lowest = circuit.least_line_voltage(point.rating)
        result.limit("secondary_voltage", point.line_voltage, min=lowest)
        result.warn(
            point.line_voltage <= lowest,
            "This tap cannot drive the rated current even through a short-circuited bath, so the other figures "
            "mean nothing. Raise secondary_voltage, or lower transformer_rating to what the tap delivers.",
        )
