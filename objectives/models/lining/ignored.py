"""The lining's inputs that other inputs leave without effect."""

from collections.abc import Sequence

import numpy as np

from objectives.arrays import Bools
from objectives.contract import Result
from objectives.contract.common import AMBIENT_TEMPERATURE
from objectives.models.lining import pieces, pores
from objectives.models.lining.anchors.declarations import GROUPS
from objectives.models.lining.anchors.layout import has_anchors
from objectives.models.lining.anchors.limits import is_spaced_by_position
from objectives.models.lining.inputs import CLOSED
from objectives.models.lining.shell import Shell
from objectives.models.lining.stack import Layer

_OF_THE_ROOM_AIR = ("air_speed", "air_flow", "shell_emissivity")


def mark_ignored(shell: Shell, result: Result) -> None:
    _mark_outside(shell, result)
    _mark_layers(shell, result)
    _mark_running(shell, result)


def _mark_outside(shell: Shell, result: Result) -> None:
    inputs, geometry = shell.inputs, shell.inputs.word("geometry")
    # These shape the heat's path in a closed lining, but only the convection outside an open one.
    of_convection = () if geometry in CLOSED else ("height", "axis", "method")
    # A roof's anchors must be closer than a wall's.
    sets_spacing = has_anchors(inputs) & is_spaced_by_position(result["total_thickness"])
    for fixed in ("outer_coefficient", "outer_temperature"):
        because = f"{fixed} replaces the computed convection and radiation"
        result.mark_unused((*_OF_THE_ROOM_AIR, *of_convection), fixed in inputs, because)
        result.mark_unused("orientation", (fixed in inputs) & ~sets_spacing, because)
    burns_room_air = "fuel" in inputs and ("fuel.air_temperature" not in inputs or "cycle" in inputs)
    if "outer_temperature" in inputs and not burns_room_air:
        # Otherwise the stored heat counts from it.
        holds_no_heat = shell.lacks("density", "specific_heat") | ~_has_material(shell)
        is_always_colder = inputs["outer_temperature"] <= AMBIENT_TEMPERATURE.bounds[0]
        result.mark_unused("ambient_temperature", holds_no_heat | is_always_colder, "the shell is at outer_temperature")
    result.mark_unused("air_flow", inputs["air_speed"] == 0, "air_speed is 0")
    if inputs.word("method") == "handbook":
        because = 'method = "handbook" has still air, unless air_flow is "rough"'
        result.mark_unused("air_speed", inputs.word("air_flow") == "smooth", because)
        because = 'method = "handbook" has one coefficient for all upright and round surfaces'
        result.mark_unused(("height", "axis"), geometry not in CLOSED, because)
    if geometry == "plane":
        result.mark_unused("height", inputs.word("orientation") != "wall", "a roof or a floor has no height")


def _any(size: int, marks: Sequence[Bools]) -> Bools:
    return np.asarray(np.any([np.zeros(size, dtype=bool), *marks], axis=0))


def _has_material(shell: Shell) -> Bools:
    return _any(shell.inputs.size, [each.present for stack in shell.stacks.values() for each in stack.material_layers])


def _first_is(size: int, layers: Sequence[Layer], *kinds: str) -> Bools:
    """Whether the first of these layers that is present has one of these kinds."""
    found = np.zeros(size, dtype=bool)
    for layer in reversed(layers):
        found = np.where(layer.present, layer.kind in kinds, found)
    return found


def _mark_layers(shell: Shell, result: Result) -> None:
    inputs, size = shell.inputs, shell.inputs.size
    stacks = [stack.layers for stack in shell.stacks.values()]
    layers = [layer for stack in stacks for layer in stack]
    starts_open = _any(size, [_first_is(size, stack, "gap") for stack in stacks])
    result.mark_unused("hot_face_emissivity", ~starts_open, "the first layer is not a gap")
    ends_open = _any(size, [_first_is(size, stack[::-1], "gap", "shields") for stack in stacks])
    result.mark_unused("shell_inner_emissivity", ~ends_open, "the lining does not end in a gap")

    solids = [layer for layer in layers if layer.kind == "solid"]
    has_gap = _any(size, [layer.present for layer in layers if layer.kind != "solid"])
    has_pores = _any(size, [layer.present & (layer.material.number("porosity", 0.0) > 0) for layer in solids])
    result.mark_unused("gas_pressure", inputs.word("gas") == "vacuum", "the chamber is under vacuum")
    result.mark_unused(
        "gas_pressure",
        ~has_gap & ~(has_pores & pores.has_conducting_gas(inputs)),
        "the lining has no gap, and no pores with a gas that conducts better than air",
    )
    is_counted = _any(size, [layer.present & layer.material.where(pieces.is_counted) for layer in solids])
    result.mark_unused("waste_fraction", ~is_counted, "no layer is sold in pieces")
    has_peak = [
        layer.present & (layer.material.number("peak_temperature") > layer.material.number("max_temperature"))
        for layer in layers
    ]
    for alloy in (inputs.entries(path, "materials") for group in GROUPS if (path := f"{group}.material") in inputs):
        has_peak.append(alloy.number("peak_temperature") > alloy.number("max_temperature"))
    result.mark_unused("rating", ~_any(size, has_peak), "no layer's material has a higher limit for a short peak")


def _mark_running(shell: Shell, result: Result) -> None:
    inputs = shell.inputs
    if "cycle" in inputs:
        result.mark_unused("yearly_operating_time", True, "cycle.cycles_per_year gives the yearly use")
        result.mark_unused("cycle.idle_time", inputs.word("cycle.start") == "cold", 'cycle.start is "cold"')
        lacks_heat = shell.lacks("density", "specific_heat")
        because = "a layer's material has no density or specific_heat, so no firing is computed"
        result.mark_unused(("cycle", "price_per_kwh", "service_life", "discount_rate"), lacks_heat, because)
    because = "a layer's material has no density or price_per_kg, so there is no lifetime_cost"
    of_the_cost = ("service_life", "discount_rate", "fixed_cost", "installation_cost_per_m2")
    result.mark_unused(of_the_cost, shell.lacks("density", "price_per_kg"), because)
    because = "the anchors' alloy has no price_per_kg, so there is no lifetime_cost"
    result.mark_unused(of_the_cost, np.isnan(result.outputs.get("anchor_cost", np.zeros(inputs.size))), because)
    result.mark_unused("installation_cost_per_m2", ~_has_material(shell), "the lining has no layer")
