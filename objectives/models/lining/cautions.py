"""The lining's warnings."""

import numpy as np

from objectives import units
from objectives.arrays import Bools
from objectives.contract import Entry, Inputs, Result
from objectives.models.lining import pores
from objectives.models.lining.ratings import temperature_limit
from objectives.models.lining.shell import Shell
from objectives.models.lining.stack import Layer
from objectives.units import show

_LONGEST_PEAK = units.HOUR
"""An estimate of how long a short peak may last."""
_FEWEST_ACCURATE_SIDES = 6
_SHORTEST_CHECKED_TUBE = 3.0
"""In diameters."""


def add_warnings(shell: Shell, result: Result) -> None:
    inputs = shell.inputs
    layers = [layer for stack in shell.stacks.values() for layer in stack.material_layers]
    for layer in layers:
        for position, entry in enumerate(layer.material.options):
            if (chosen := layer.present & (layer.material.index == position)).any():
                _warn_of_material(inputs, layer, entry, chosen, result)
        if inputs.word("rating") == "short-peak":
            _warn_of_wear(layer, result)
    if pores.has_conducting_gas(inputs):
        _warn_of_pores(inputs, [layer for layer in layers if layer.kind == "solid"], result)
    _warn_of_soft_floor(shell, result)
    _warn_of_shape(inputs, result)
    for path in inputs.items("bridges"):
        limit = temperature_limit(inputs.entries(f"{path}.material", "materials"), inputs.word("rating"))
        result.warn(
            (limit < shell.hot) & (inputs[f"{path}.area"] > 0),
            f"The hot end of {path} is taken to be at the hot face, which is above its material's limit.",
        )
    if inputs.word("air_flow") == "smooth" and "radiation_loss" in result.outputs:
        result.warn(
            inputs["air_speed"] > 0,
            "The air is taken to flow smoothly along the shell. A real wind may cool it twice as well: "
            'air_flow = "rough" gives that case.',
        )
    if "cycle" in inputs:
        _warn_of_cycle(inputs, result)


def _warn_of_material(inputs: Inputs, layer: Layer, entry: Entry, chosen: Bools, result: Result) -> None:
    if np.isnan(temperature_limit(layer.material, inputs.word("rating"))[chosen]).any():
        result.warn(chosen, f'"{entry.id}" has no max_temperature, so nothing checks how hot {layer.path} runs.')
    if entry.values.get("family") == "asbestos":
        result.warn(chosen, f'"{entry.id}" contains asbestos. It is listed to rate old furnaces only.')
    hot, cold = (result[f"{layer.path}.{side}_face_temperature"] for side in ("hot", "cold"))
    coldest = cold if layer.kind == "solid" else hot
    used = ["conductivity" if layer.kind == "solid" else "emissivity"]
    if "cycle" in inputs:
        used.append("specific_heat")
    for key in used:
        if (curve := entry.values.get(key)) and curve.kind == "table":
            low, high = curve.x[0], curve.x[-1]
            span = f"{show(low, units.TEMPERATURE)} to {show(high, units.TEMPERATURE)}"
            result.warn(
                chosen & ((hot > high + 0.5) | (coldest < low - 0.5)),
                f'{layer.path} runs outside the {key} table of "{entry.id}" ({span}), so that is extrapolated.',
            )


def _warn_of_wear(layer: Layer, result: Result) -> None:
    rating = layer.material.number("max_temperature")
    excess = result[f"{layer.path}.hot_face_temperature"] - rating
    result.note(
        layer.present & (excess > 0),
        lambda design: (
            f"{layer.path} runs {show(excess[design], units.TEMPERATURE_DIFFERENCE, digits=3)} above the continuous "
            f'rating of "{layer.material.at(design).id}", which is {show(rating[design], units.TEMPERATURE)}. '
            "It wears with each such peak."
        ),
    )


def _warn_of_pores(inputs: Inputs, solids: list[Layer], result: Result) -> None:
    gas, applies = inputs.word("gas"), pores.gas_fills_pores(inputs)
    porous = np.zeros(inputs.size, dtype=bool)
    for layer in solids:
        porosity = layer.material.number("porosity", 0.0)
        porous |= layer.present & (porosity > 0)
        for position, entry in enumerate(layer.material.options):
            result.warn(
                applies & layer.present & (layer.material.index == position) & (porosity == 0),
                f'"{entry.id}" has no porosity, so {layer.path} conducts as it does in air. If {gas} gas can fill its '
                f"pores, the loss is higher: give materials.{entry.id}.porosity.",
            )
    result.warn(
        applies & porous,
        f"The {gas} gas in the pores raises the layers' conductivity. The rule for this is an estimate, and was "
        "compared with no measurement.",
    )
    result.warn(
        ~applies & porous & (inputs["gas_pressure"] > 0),
        f"Below {show(pores.LEAST_PRESSURE, units.PRESSURE)} the layers are taken to conduct as they do in air, "
        f"although the {gas} gas in their pores may raise the loss.",
    )


def _warn_of_soft_floor(shell: Shell, result: Result) -> None:
    """Bridges are taken to be the posts, as they are for a furnace's limit on its hearth."""
    posts = sum((shell.inputs[f"{path}.area"] for path in shell.inputs.items("bridges")), np.zeros(result.size))
    for floor in (face for face in shell.faces if face.label == "floor"):
        covered = posts > 0
        for layer in floor.stack.material_layers:
            soft = layer.material.where(lambda entry: entry.values.get("load_bearing") is False)
            result.warn(
                layer.present & ~covered & soft,
                f"The floor's first layer ({layer.path}) cannot carry a load: stand the hearth on posts.",
            )
            covered |= layer.present


def _warn_of_shape(inputs: Inputs, result: Result) -> None:
    if inputs.word("geometry") == "polygon":
        result.warn(
            inputs["sides"] < _FEWEST_ACCURATE_SIDES,
            f"With fewer than {_FEWEST_ACCURATE_SIDES} sides the loss comes out low, by up to 9 % for four sides. "
            'Use geometry = "box" for a square chamber.',
        )
    if inputs.word("geometry") == "tube":
        diameter, length = inputs["diameter"], inputs["length"]
        result.warn(
            (length < _SHORTEST_CHECKED_TUBE * diameter)
            & (result["total_thickness"] > 2 * np.minimum(diameter, length)),
            "The loss of so thick a lining was checked only for tubes that are at least three diameters long.",
        )


def _warn_of_cycle(inputs: Inputs, result: Result) -> None:
    duration = sum(inputs[f"cycle.{phase}_time"] for phase in ("ramp", "hold", "cool", "idle"))
    result.warn(
        duration * inputs["cycle.cycles_per_year"] > 366 * 24 * units.HOUR, "That many cycles do not fit in a year."
    )
    if inputs.word("rating") == "short-peak":
        result.warn(
            inputs["cycle.hold_time"] > _LONGEST_PEAK,
            'A hold of more than 1 h is not a short peak. Use rating = "continuous" for it.',
        )
