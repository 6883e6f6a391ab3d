"""The lining's built-in limits and refusals, and the inputs that have no effect on a design."""

from functools import reduce

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Entries, Entry, Inputs, Result
from objectives.contract.ignored import LEFT_OUT
from objectives.models.lining import pieces
from objectives.models.lining.anchors.declarations import GROUPS as ANCHOR_GROUPS
from objectives.models.lining.inputs import ATMOSPHERE_OF_GAS, CLOSED, STACKS
from objectives.models.lining.shell import Shell
from objectives.models.lining.stack import Layer
from objectives.units import celsius

_HOTTEST_SHELL = celsius(400)
_THINNEST_LINING = 1e-6
_THICKEST_TUBE_LINING = 5.0
"""In diameters. Up to this, the shape factors of a long tube were compared with finite elements."""
_NO_SHEET_FAMILIES = ("brick", "castable", "fibre-", "board", "carbon-fibre", "handbook", "asbestos")


def add_limits(shell: Shell, result: Result) -> None:
    inputs = shell.inputs
    if "temperature_margin" in result.outputs:
        margin = result["temperature_margin"]
        result.limit("temperature_margin", margin, min=0.0, scale=100.0, where=_all_or(~np.isnan(margin)))
    result.limit("shell_temperature", result["shell_temperature"], max=_HOTTEST_SHELL, scale=100.0)
    _limit_materials(shell, result)
    _limit_shields(shell, result)
    closed, cooled = inputs.word("geometry") in CLOSED, "outer_temperature" in inputs
    if closed or cooled:
        result.limit(
            "total_thickness",
            result["total_thickness"],
            min=_THINNEST_LINING if cooled else -np.inf,
            max=_thickest_lining(inputs) if closed else np.inf,
            scale=0.1,
        )
    for stack in shell.stacks.values() if cooled and len(shell.stacks) > 1 else ():
        bare = ~reduce(np.logical_or, [layer.present for layer in stack.layers], np.zeros(inputs.size, dtype=bool))
        result.reject(bare, stack.name, "this face of the cooled shell has no lining", "Give it a layer.")
    if closed:
        _reject_missing_faces(shell, result)
    sink = "outer_temperature" if cooled else "ambient_temperature"
    result.reject(
        inputs.compact("hot_face_temperature") <= shell.sink,
        "hot_face_temperature",
        f"it is not above {sink}",
        "Raise it: this model is for heat that flows outward.",
    )


def _thickest_lining(inputs: Inputs) -> Floats:
    """The thickness [m] up to which the shape factors of a closed shape hold."""
    geometry = inputs.word("geometry")
    if geometry == "tube":
        return _THICKEST_TUBE_LINING * inputs["diameter"]
    sides = ("length", "width", "height") if geometry == "box" else ("length", "diameter")
    return 2 * reduce(np.minimum, [inputs[side] for side in sides])


def _cannot_face_chamber(layer: Layer, result: Result) -> Bools:
    barred = layer.material.where(lambda entry: entry.values.get("hot_face") is False)
    if not any("hot_face_margin" in entry.values for entry in layer.material.options):
        return barred
    return barred & ~(result[f"{layer.path}.temperature_margin"] >= layer.material.number("hot_face_margin"))


def _all_or(mask: Bools) -> Bools | bool:
    return True if mask.all() else mask


def _limit_materials(shell: Shell, result: Result) -> None:
    inputs = shell.inputs
    atmosphere = ATMOSPHERE_OF_GAS[inputs.word("gas")]

    def unfit(entry: Entry) -> bool:
        return atmosphere not in entry.values.get("atmospheres", (atmosphere,))

    exposed, attacked = np.zeros(inputs.size, dtype=bool), np.zeros(inputs.size, dtype=bool)
    for stack in shell.stacks.values():
        covered = np.zeros(inputs.size, dtype=bool)
        for layer in stack.material_layers:
            if (first := layer.present & ~covered).any():
                exposed |= first & _cannot_face_chamber(layer, result)
            attacked |= layer.present & layer.material.where(unfit)
            covered |= layer.present
            if layer.kind == "solid":
                _check_conductivity(shell, layer.material, layer.path, layer.present, result)
    for path in inputs.items("bridges"):
        material, present = inputs.entries(f"{path}.material", "materials"), inputs[f"{path}.area"] > 0
        attacked |= present & material.where(unfit)
        _check_conductivity(shell, material, path, present, result)
    for group in ANCHOR_GROUPS:
        if f"{group}.material" in inputs:
            material = inputs.entries(f"{group}.material", "materials")
            attacked |= material.where(unfit)
            _check_conductivity(shell, material, group, np.ones(inputs.size, dtype=bool), result)
    result.require("hot_face", ~exposed)
    result.require("atmospheres", ~attacked)


def _check_conductivity(shell: Shell, material: Entries, path: str, present: Bools, result: Result) -> None:
    """Refuse a linear conductivity that turns negative between the outside and the material's limit or hot face."""
    for position, entry in enumerate(material.options):
        line = entry.values["conductivity"]
        if line.kind == "line":
            end = entry.values.get("max_temperature", shell.hot)
            negative = np.minimum(line.at(shell.sink), line.at(end)) <= 0
            if negative.any():
                cause = f'the conductivity of "{entry.id}" is not positive all the way from the outside to its limit'
                where = negative & present & (material.index == position)
                result.reject(where, f"{path}.material", cause, f"Check the line in materials.{entry.id}.conductivity.")


def _reject_missing_faces(shell: Shell, result: Result) -> None:
    geometry = shell.inputs.word("geometry")
    standing = "" if geometry == "tube" else ', or stand the shape up with axis = "vertical"'
    for name, part in STACKS.items():
        result.reject(
            name in shell.inputs and name not in shell.stacks,
            name,
            f"a lying {geometry} has no {part}, but one wall all around",
            f"Remove it, and give the wall's layers as layers and those of one end as door_layers{standing}.",
        )


def _limit_shields(shell: Shell, result: Result) -> None:
    packs = [layer for stack in shell.stacks.values() for layer in stack.layers if layer.kind == "shields"]
    if not packs:
        return

    def over_packs(name: str, pick: np.ufunc) -> Floats:
        return reduce(pick, [np.where(pack.present, shell.inputs[f"{pack.path}.{name}"], np.nan) for pack in packs])

    def is_bulky(entry: Entry) -> bool:
        return any(family in entry.values.get("family", "") for family in _NO_SHEET_FAMILIES)

    any_present = np.any([pack.present for pack in packs], axis=0)
    result.limit("spacing", over_packs("spacing", np.fmin), min=2e-3, where=any_present)
    result.limit("sheet_thickness", over_packs("sheet_thickness", np.fmin), min=0.05e-3, where=any_present)
    result.limit("count", over_packs("count", np.fmax), max=12.0, where=any_present)
    result.require("sheet_material", ~np.any([pack.present & pack.material.where(is_bulky) for pack in packs], axis=0))


def mark_unused(shell: Shell, result: Result) -> None:
    for stack in shell.stacks.values():
        for layer in stack.layers:
            absent = ~layer.present
            for name in ("material", "sheet_thickness", "spacing") if layer.kind == "shields" else ("material",):
                result.mark_unused(f"{layer.path}.{name}", absent, LEFT_OUT)
            if f"{layer.path}.piece_thickness" in shell.inputs:
                result.mark_unused(f"{layer.path}.piece_thickness", absent, LEFT_OUT)
                has_pieces = layer.present & layer.material.where(pieces.has_piece_size)
                has_pieces &= ~layer.material.where(pieces.is_module)
                result.mark_unused(
                    f"{layer.path}.piece_thickness", ~has_pieces, "the layer has no bricks, boards or rolls"
                )
    for name in STACKS:
        if name in shell.inputs and name not in shell.stacks:
            result.mark_unused(name, True)
