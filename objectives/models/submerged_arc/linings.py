"""The wall and the hearth, each computed by the `lining` model."""

from dataclasses import replace

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Number, Result, Value
from objectives.errors import InputError
from objectives.models.lining.model import MODEL as LINING
from objectives.models.submerged_arc.bath import plan_area
from objectives.models.submerged_arc.declarations import LINING_TOTALS, LININGS, outer_name

_SHARED = ("hot_face_temperature", "ambient_temperature")
_GAS = "nitrogen"
"""Nitrogen replaces the furnace's carbon monoxide. Both conduct heat about equally, and neither burns carbon."""


def given_linings(inputs: Inputs) -> list[str]:
    return [part for part in LININGS if f"{part}_layers" in inputs]


def layers_of(inputs: Inputs, part: str) -> Inputs:
    """The inputs of the wall's or the hearth's lining, without its shape."""
    own = f"{part}_layers"
    values = {path.removeprefix(f"{part}_"): value for path, value in inputs.values.items() if path.startswith(own)}
    values |= {name: inputs.values[name] for name in _SHARED}
    wanted = inputs.wanted
    if wanted is not None:
        wanted = frozenset(
            [*LINING_TOTALS, *(name.removeprefix(f"{part}_") for name in wanted if name.startswith(own))]
        )
    return replace(inputs, values={**values, "gas": _GAS}, wanted=wanted, defaulted=frozenset())


def lining_inputs(inputs: Inputs, part: str, result: Result) -> Inputs:
    depth, shape = result["bath_depth"], dict[str, Value]()
    if part == "hearth":
        shape |= {"orientation": "floor", "area": plan_area(result, "bath")}
    elif inputs.word("bath_shape") == "round":
        shape |= {"geometry": "cylinder", "diameter": result["bath_diameter"], "length": depth}
    else:
        shape |= {"area": 2 * (result["bath_length"] + result["bath_width"]) * depth, "height": depth}
    # The lining model needs sizes inside its bounds. Only a bath that is far from feasible is clipped here.
    for name, value in shape.items():
        if isinstance(field := LINING.field(name), Number):
            shape[name] = np.clip(np.asarray(value), *field.bounds)
    return layers_of(inputs, part).with_values(shape)


def add_linings(inputs: Inputs, result: Result) -> Floats:
    """Compute the linings that have layers, and return the wall's thickness [m]."""
    parts = given_linings(inputs)
    for part in parts:
        try:
            _report(part, LINING.evaluate(lining_inputs(inputs, part, result)), result)
        except InputError as error:
            raise InputError(_outer_path(part, error.key), error.cause, error.fix) from None
    if len(parts) == len(LININGS):
        result["lining_loss"] = result["wall.heat_loss"] + result["hearth.heat_loss"]
    result.mark_unused(_SHARED, not parts, "neither wall_layers nor hearth_layers are given")
    if "wall" not in parts:
        return inputs["wall_thickness"]
    result.mark_unused("wall_thickness", True, "wall_layers give the thickness")
    return result["wall.total_thickness"]


def _is_reported(output: str) -> bool:
    return output in LINING_TOTALS or output.startswith(("layers.", "shell_temperature"))


def _report(part: str, lining: Result, result: Result) -> None:
    for name, values in lining.outputs.items():
        if _is_reported(name):
            result[_outer_path(part, name)] = values
    result.checks |= {outer_name(part, name): check for name, check in lining.checks.items()}
    for path, where in lining.unused.items():
        if path.startswith("layers"):
            result.mark_unused(_outer_path(part, path), where, lining.reasons.get(path, ""))
    for solution in lining.fine_solutions:
        errors = {_outer_path(part, name): error for name, error in solution.errors.items() if _is_reported(name)}
        pairs = {_outer_path(part, fine): _outer_path(part, quick) for fine, quick in solution.counterparts.items()}
        result.fine_solutions.append(replace(solution, errors=errors, counterparts=pairs, part=part))
    result.warnings += [replace(remark, key=part) for remark in lining.warnings]
    result.rejections += [replace(remark, key=_outer_path(part, remark.key)) for remark in lining.rejections]


def _outer_path(part: str, path: str) -> str:
    return path if path in _SHARED else outer_name(part, path)
