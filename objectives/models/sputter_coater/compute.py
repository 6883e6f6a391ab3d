"""The coater's cycle and its use of the target, by Murashkevich 2014, example 2."""

import numpy as np

from objectives.contract import Inputs, Result
from objectives.models.vacuum.model import MODEL as VACUUM

_USABLE_MASS, _USABLE_DEPTH = 0.4, 0.5
"""A target is worn out when it has lost this share of its mass, or of its thickness in the eroded area."""


def compute(inputs: Inputs) -> Result:
    result, count, rate = Result(inputs.size), inputs["batch_size"], inputs["deposition_rate"]
    diameter, film, density = inputs["wafer_diameter"], inputs["film_thickness"], inputs["film_density"]
    speed = result["conveyor_speed"] = rate * inputs["zone_length"] / film
    result["wafer_interval"] = (diameter + inputs["wafer_gap"]) / speed
    first_to_last = (count - 1) * result["wafer_interval"]
    result["cycle_time"] = inputs["handling_time"] + inputs["conveyor_length"] / speed + first_to_last
    if "vacuum" in inputs:
        pumps = VACUUM.evaluate_nested("vacuum", inputs.group("vacuum").wanting("pump_down_time"), result)
        result["cycle_time"] = result["cycle_time"] + pumps.outputs.get(
            "pump_down_time", inputs.get("vacuum.allowed_time", 0)
        )
        result.pass_on_unreached("vacuum.pump_down_time", "cycle_time", "throughput")
    result["throughput"] = count / result["cycle_time"]

    result["film_mass"] = count * np.pi / 4 * diameter**2 * film * density
    mass_per_depth, sputtering_time = inputs["erosion_area"] * density, inputs["zone_length"] / speed + first_to_last
    result["sputtered_mass"] = inputs["sputter_ratio"] * rate * mass_per_depth * sputtering_time
    result["metal_yield"] = result["film_mass"] / result["sputtered_mass"]
    usable = np.minimum(
        _USABLE_MASS * inputs["target_mass"], _USABLE_DEPTH * inputs["target_thickness"] * mass_per_depth
    )
    result["target_cycles"] = usable / result["sputtered_mass"]

    result.limit("metal_yield", result["metal_yield"], max=1.0)
    result.limit("conveyor_length", inputs["conveyor_length"], min=inputs["zone_length"])
    result.limit("target_cycles", result["target_cycles"], min=1.0)
    return result
