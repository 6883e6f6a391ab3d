"""Electrodes, bath and shell, all in proportion to the electrode's diameter."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Result
from objectives.models.submerged_arc.circuit import Circuit, Point

_DIAMETER_STEP = 0.05
_LARGEST_ELECTRODE = 2.1
_THINNEST_WALL = 0.25
_LEAST_WALL_RATIO = 0.4
"""An estimate. The wall of the guide's 63 MVA example is 0.62 electrode diameters thick."""
_ROUNDING = 1e-9
# The guide's table 3.1: least, default and most, for a slag-free process and then for one with slag.
# A rectangular bath may be closed, which adds 0.25 to its clearance, and may be as deep as the guide's example.
_IMMERSION = ((1.1, 1.1, 1.2), (0.85, 1.1, 1.25))
_RATIOS = {
    "round": {
        "spacing_ratio": ((2.15, 2.5, 2.85), (2.24, 2.3, 3.02)),
        "clearance_ratio": ((0.8, 0.85, 0.9), (1.1, 1.15, 1.2)),
        "depth_ratio": ((1.8, 1.9, 2.0), (2.0, 2.25, 2.5)),
        "immersion_ratio": _IMMERSION,
    },
    "rectangular": {
        "spacing_ratio": ((2.0, 2.1, 2.15), (2.1, 2.1, 2.635)),
        "clearance_ratio": ((0.8, 0.85, 1.15), (1.1, 1.15, 1.45)),
        "depth_ratio": ((1.8, 1.9, 2.0), (2.0, 2.25, 2.65)),
        "immersion_ratio": _IMMERSION,
    },
}


def add_electrode(circuit: Circuit, point: Point, result: Result) -> None:
    """Size the electrode, and add its limits.

    Above 1 m the allowed current density j falls as 1/√d, because Joule heat per length goes as j²d² and cooling as d.
    """
    criterion, density = circuit.alloy.curve("similarity_criterion"), circuit.alloy.number("max_current_density")
    needed = criterion(point.rating) / point.bath_resistance
    if not circuit.handbook:
        carrying = np.sqrt(4 * point.current / (np.pi * density))
        needed = np.maximum(needed, np.maximum(carrying, carrying ** (4 / 3)))
    sized = _DIAMETER_STEP * np.maximum(np.ceil(needed / _DIAMETER_STEP - _ROUNDING), 1)
    result["electrode_diameter"] = diameter = circuit.inputs.get(
        "electrode_diameter", np.minimum(sized, _LARGEST_ELECTRODE)
    )
    result["current_density"] = 4 * point.current / (np.pi * diameter**2)
    result["allowed_current_density"] = density if circuit.handbook else density / np.sqrt(np.maximum(diameter, 1.0))
    result["similarity_criterion"] = point.bath_resistance * diameter

    points = [np.array(curve.y) for curve in criterion.options]
    least, most = (np.array([pick(y) for y in points])[criterion.index] * criterion.scale for pick in (np.min, np.max))
    result.limit("similarity_criterion", result["similarity_criterion"], min=0.8 * least, max=1.25 * most)
    result.limit("current_density", result["current_density"], max=result["allowed_current_density"])
    result.limit("electrode_diameter", diameter, max=_LARGEST_ELECTRODE)


def add_bath(circuit: Circuit, result: Result) -> None:
    inputs, diameter = circuit.inputs, result["electrode_diameter"]
    ratios = {}
    for name, by_process in _RATIOS[inputs.word("bath_shape")].items():
        least, default, most = np.array(by_process).T[:, circuit.slag.astype(int)]
        ratios[name] = inputs.get(name, default)
        result.limit(name, ratios[name], min=least, max=most)
    result["electrode_immersion"] = ratios.pop("immersion_ratio") * diameter
    result.outputs |= ratios
    result["electrode_spacing"] = spacing = ratios["spacing_ratio"] * diameter
    result["bath_depth"] = ratios["depth_ratio"] * diameter
    clearance = ratios["clearance_ratio"] * diameter
    if inputs.word("bath_shape") == "round":
        result["pitch_circle_diameter"] = 2 * spacing / np.sqrt(3)
        result["bath_diameter"] = result["pitch_circle_diameter"] + diameter + 2 * clearance
        result.limit("bath_diameter", result["bath_diameter"], min=np.where(circuit.slag, 5.8, 5.4) * diameter)
    else:
        aspect = inputs["electrode_aspect_ratio"]
        result["electrode_thickness"] = diameter * np.sqrt(np.pi / (4 * aspect))
        result["electrode_width"] = aspect * result["electrode_thickness"]
        # As in the guide's example, the clearance at the ends is from the electrode's axis.
        result["bath_length"] = (circuit.count - 1) * spacing + 2 * clearance
        result["bath_width"] = result["electrode_width"] + 2 * clearance
        result.limit("electrode_aspect_ratio", aspect, min=3.5, max=4.5)


def add_shell(wall: Floats, result: Result, *, has_layers: bool) -> None:
    """Add the outside sizes. A wall with layers is judged by its temperatures, and one without by its proportion."""
    for size in ("diameter", "length", "width"):
        if f"bath_{size}" in result.outputs:
            result[f"shell_{size}"] = result[f"bath_{size}"] + 2 * wall
    result["wall_thickness"], result["footprint"] = wall, plan_area(result, "shell")
    result.limit("wall_thickness", wall, min=_THINNEST_WALL)
    result["wall_ratio"] = wall / result["electrode_diameter"]
    if not has_layers:
        result.limit("wall_ratio", result["wall_ratio"], min=_LEAST_WALL_RATIO)


def plan_area(result: Result, of: str) -> Floats:
    if f"{of}_diameter" in result.outputs:
        return np.pi / 4 * result[f"{of}_diameter"] ** 2
    return result[f"{of}_length"] * result[f"{of}_width"]
