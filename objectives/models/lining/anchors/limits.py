"""What the anchors must keep to, so that they last and hold the lining up. The sizes are rules of the trade."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.contract import Check, Result
from objectives.models.lining.anchors.declarations import GROUPS
from objectives.models.lining.anchors.layout import LEAST_SPACING_RATIO, AnchorEffect, Anchors
from objectives.models.lining.anchors.solution import anchored
from objectives.models.lining.enclosure import layer_thickness
from objectives.models.lining.ratings import temperature_limit
from objectives.models.lining.shell import Shell, SteadyFace
from objectives.models.lining.solver import steady
from objectives.physics.constants import GRAVITY

_CLOSEST, _WIDEST_IN_A_WALL, _WIDEST_IN_A_ROOF, _WIDEST_IN_THICKNESSES = 0.075, 0.4, 0.3, 3.0
_REACH, _REACH_IN_MODULES = 0.5, 0.2
"""As shares of the first layer. A fibre module is held by a frame near its cold side."""
_COVER = 0.025
_THINNEST, _THINNEST_IN_CASTABLE = 0.003, 0.006
_HIGHEST_STRESS = 10e6
"""Pa, from the lining's weight alone. It keeps a search from thin wires, and is no check of creep."""
_ROUNDING = 1e-9


@dataclass
class _FirstLayer:
    thickness: Floats
    behind: Floats
    """The thickness between it and the casing."""
    reach: Floats
    is_castable: Floats


def _first_layer(shell: Shell, part: SteadyFace) -> _FirstLayer:
    """The first solid from the hot side, which is what the anchors must hold."""
    first, behind = _FirstLayer(*np.zeros((4, shell.inputs.size))), np.zeros(shell.inputs.size)
    for layer in reversed(part.face.stack.layers):
        thickness = layer_thickness(shell.inputs, layer.path)
        if layer.kind == "solid":
            is_modules = layer.material.where(lambda entry: entry.values.get("family") in (None, "fibre-module"))
            is_castable = layer.material.where(lambda entry: entry.values.get("family") == "castable")
            np.copyto(first.thickness, thickness, where=layer.present)
            np.copyto(first.behind, behind, where=layer.present)
            np.copyto(first.reach, np.where(is_modules, _REACH_IN_MODULES, _REACH), where=layer.present)
            np.copyto(first.is_castable, is_castable, where=layer.present)
        behind = behind + thickness
    return first


def is_spaced_by_position(thickness: Floats) -> Bools:
    """Whether the widest spacing differs between a wall and a roof. In a thin lining, the thickness sets both."""
    return _WIDEST_IN_THICKNESSES * thickness > _WIDEST_IN_A_ROOF + _ROUNDING


def _checks(shell: Shell, part: SteadyFace, effect: AnchorEffect) -> dict[str, Check]:
    anchors, first = effect.anchors, _first_layer(shell, part)
    widest = _WIDEST_IN_A_ROOF if part.face.label == "roof" else _WIDEST_IN_A_WALL
    weight = GRAVITY * part.masses.sum(axis=0) / part.totals[steady.OUTER_AREA] * anchors.spacing**2
    thinnest = np.where(first.is_castable, _THINNEST_IN_CASTABLE, _THINNEST)
    checks = {
        "anchor_temperature": Check(
            effect.tip, max=temperature_limit(anchors.material, shell.inputs.word("rating")), scale=100.0
        ),
        "anchor_spacing": Check(
            anchors.spacing, _CLOSEST, np.minimum(widest, _WIDEST_IN_THICKNESSES * anchors.thickness), 0.1
        ),
        "anchor_length": Check(
            anchors.stated_length,
            first.behind + first.reach * first.thickness,
            anchors.thickness - _COVER * first.is_castable,
            0.1,
        ),
        "anchor_diameter": Check(
            anchors.stated_diameter, np.maximum(thinnest, np.sqrt(4 / np.pi * weight / _HIGHEST_STRESS)), scale=0.01
        ),
    }
    if (is_lined := anchors.thickness > 0).all():
        return checks
    return {
        name: replace(check, min=np.where(is_lined, check.min, -np.inf), max=np.where(is_lined, check.max, np.inf))
        for name, check in checks.items()
    }


def _worst(checks: Sequence[Check]) -> Check:
    """For each design, the check of the face that is nearest to its limit or furthest past it."""
    if len(checks) == 1:
        return checks[0]
    face = np.argmax([check.violation() for check in checks], axis=0)

    def chosen(values: Sequence[Numbers]) -> Floats:
        return np.asarray(np.choose(face, np.broadcast_arrays(*values)), dtype=np.float64)

    columns = zip(*((check.value, check.min, check.max) for check in checks), strict=True)
    value, low, high = map(chosen, columns)
    return Check(value, low, high, checks[0].scale)


def add_limits(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> None:
    faces = anchored(solved)
    by_face = [_checks(shell, part, effect) for part, effect in faces]
    for name in by_face[0] if faces else ():
        worst = _worst([checks[name] for checks in by_face])
        if name in result.outputs:
            # The limit must bound the output, which is the hottest tip, even if a cooler one is of a poorer alloy.
            worst = Check(result[name], max=worst.max + (result[name] - worst.value), scale=worst.scale)
        result.checks[name] = worst
    for part, effect in faces:
        _reject_misfits(effect.anchors, part.face.part, result)


def _reject_misfits(anchors: Anchors, part: str, result: Result) -> None:
    is_shared = part == "roof" and not anchors.path("length").startswith("roof")
    result.reject(
        (anchors.stated_length > anchors.thickness + _ROUNDING) & (anchors.thickness > 0),
        anchors.path("length"),
        f"the anchors are longer than the {part} is thick, so they would stand out into the chamber",
        "Give the roof a length of its own as roof_anchors.length." if is_shared else "Shorten them.",
    )
    result.reject(
        anchors.stated_diameter > anchors.diameter,
        anchors.path("spacing"),
        f"it is less than {LEAST_SPACING_RATIO:g} times the anchors' diameter",
        "Check the units of both, or enter a solid piece of metal under bridges.",
    )


def mark_unused(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> None:
    faces, nowhere = [effect.anchors for _, effect in anchored(solved)], np.zeros(result.size, dtype=bool)
    is_used = reduce(np.logical_or, [anchors.thickness > 0 for anchors in faces], nowhere)
    result.mark_unused("casing_thickness", ~is_used, "there are no anchors")
    for group in (group for group in GROUPS if group in shell.inputs):
        own = [anchors for anchors in faces if group in anchors.groups]
        because = "there are no layers for these anchors to hold" if own else "this shape has no roof of its own"
        result.mark_unused(group, ~reduce(np.logical_or, [each.thickness > 0 for each in own], nowhere), because)
        because = "the anchors' alloy has no price_per_kg"
        result.mark_unused(f"{group}.fixing_price", np.isnan(result.outputs.get("anchor_cost", 0.0)), because)


def add_warnings(shell: Shell, result: Result) -> None:
    result.warn(
        "anchors" in shell.inputs and "door_layers" in shell.stacks,
        "The door has layers of its own, and is computed without anchors. If it has some, its shell is hotter.",
    )
