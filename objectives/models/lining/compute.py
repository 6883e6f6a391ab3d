"""The lining's outputs, summed over its faces."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Result
from objectives.models.lining import limits, pieces, pores
from objectives.models.lining.anchors import limits as anchor_limits
from objectives.models.lining.anchors import solution as anchors
from objectives.models.lining.anchors.layout import has_anchors
from objectives.models.lining.bridges import bridge_flow, stated_bridges
from objectives.models.lining.cautions import add_warnings
from objectives.models.lining.ignored import mark_ignored
from objectives.models.lining.inputs import CLOSED, CYCLE_OUTPUTS, YEARLY_OUTPUTS
from objectives.models.lining.money import costs
from objectives.models.lining.ordering import order
from objectives.models.lining.outer_sizes import add_outer_sizes
from objectives.models.lining.ratings import temperature_limit
from objectives.models.lining.shell import Shell, SteadyFace, layer_volumes
from objectives.models.lining.solver import cycle, steady
from objectives.models.lining.stack import withheld

_RAMP_POINTS, _RAMP_WEIGHTS = np.polynomial.legendre.leggauss(5)
_DOUBTFUL_CHANGE = 0.05


def compute(inputs: Inputs) -> Result:
    shell, result = Shell(inputs), Result(inputs.size)
    solved = anchors.solve_with_anchors(shell)
    _add_sizes(shell, solved, result)
    anchors.add_amounts(solved, result)
    add_outer_sizes(inputs, solved, result)
    _add_piece_counts(shell, solved, result)
    if inputs.is_fine:
        solved = _verify(shell, solved, result)
    else:
        _add_steady_state(shell, solved, result)
    limits.add_limits(shell, result)
    anchor_limits.add_limits(shell, solved, result)
    converged = _has_converged(solved)
    fuel, ramp_heats = costs.add_fuel(inputs, result) if "fuel" in inputs else None, costs.NO_RAMP
    if "cycle" in inputs and inputs.wants(*CYCLE_OUTPUTS, *YEARLY_OUTPUTS):
        settled, ramp_heats = _add_cycle(shell, solved, result)
        converged &= settled
    if order.is_wanted(inputs):
        order.add_order(shell, solved, result)
    if inputs.wants("installed_cost", *YEARLY_OUTPUTS):
        costs.add_installed_cost(inputs, solved, result)
    if inputs.wants(*YEARLY_OUTPUTS):
        costs.add_running_costs(inputs, fuel, ramp_heats, result)
    result.require("converged", converged)
    limits.mark_unused(shell, result)
    anchor_limits.mark_unused(shell, solved, result)
    if inputs.is_probe:
        mark_ignored(shell, result)
    if inputs.wanted is None:
        add_warnings(shell, result)
        anchor_limits.add_warnings(shell, result)
    if pores.has_conducting_gas(inputs):
        result.mark_estimated("conductivity", _has_gas_in_pores(shell))
    return result


def _add_steady_state(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> None:
    _add_losses(shell, solved, result)
    _add_temperatures(shell, solved, result)


def _has_converged(solved: Sequence[SteadyFace]) -> Bools:
    cells = [effect.converged for _, effect in anchors.anchored(solved)]
    return reduce(np.logical_and, cells, _total(solved, steady.ERROR) <= steady.ACCEPTED_ERROR)


def _verify(shell: Shell, quick: Sequence[SteadyFace], result: Result) -> list[SteadyFace]:
    """Add the steady state by finite elements, and return its faces."""
    # This loads scikit-fem and SciPy's sparse solvers, which nothing else needs.
    from objectives.models.lining.verification import Verification

    check, before = Verification(shell, quick), {*result.outputs, "bridge_loss"}
    coarse = replace(result, outputs=dict(result.outputs))
    _add_steady_state(shell, check.coarse.faces, coarse)
    _add_steady_state(shell, check.fine.faces, result)
    errors = {name: float(abs(result[name][0] - coarse[name][0])) for name in result.outputs if name not in before}
    result.fine_solutions.append(check.report(errors))
    result.warn(
        ~(_has_converged(check.fine.faces) & _has_converged(check.coarse.faces)),
        "The finite elements did not converge, so their figures cannot be trusted. Look for a conductivity that "
        "jumps with the temperature.",
    )
    result.warn(
        errors["heat_loss"] > _DOUBTFUL_CHANGE * result["heat_loss"],
        lambda _: (
            f"The heat loss changes by {errors['heat_loss'] / result['heat_loss'][0]:.0%} between the two meshes, so "
            "even the finer one is too coarse for this shape."
        ),
    )
    return check.fine.faces


def design_time(inputs: Inputs) -> float:
    faces = solutions = 1
    if inputs.word("geometry") in CLOSED:
        faces = 4 if inputs.word("geometry") == "box" else 3
        solutions = 2 * faces  # the mean of each face, and its centre
    kinds = [inputs.word(f"{path}.kind") for path in inputs.items("layers")]
    gaps = kinds.count("gap") + 4 * kinds.count("shields")
    in_air = "outer_coefficient" not in inputs and "outer_temperature" not in inputs
    seconds = solutions * (
        0.2e-6 * (1 + len(kinds))
        + (1e-6 if in_air else 0.0)
        + gaps * (0.4e-6 if inputs.word("gas") == "vacuum" else 2e-6)
    )
    if has_anchors(inputs):
        seconds += max(faces - 1, 1) * 1e-6 * (1 + len(kinds))
    if "cycle" in inputs and inputs.wants(*CYCLE_OUTPUTS, *YEARLY_OUTPUTS):
        seconds += faces * 10e-6 * (1 + len(kinds)) * (8 if inputs.word("cycle.start") == "repeated" else 1)
    return seconds + order.design_time(inputs)


def _total(solved: Sequence[SteadyFace], row: int) -> Floats:
    return _sum([part.face.copies * part.totals[row] for part in solved])


def _sum(terms: Sequence[Floats]) -> Floats:
    return reduce(np.add, terms)


def _has_gas_in_pores(shell: Shell) -> Bools:
    solids = [layer for stack in shell.stacks.values() for layer in stack.layers if layer.kind == "solid"]
    filled = [layer.present & (pores.gas_share(shell.inputs, layer.material) > 0) for layer in solids]
    return np.asarray(np.any(filled, axis=0))


def _add_sizes(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> None:
    result["total_thickness"] = reduce(np.maximum, [part.totals[steady.DEPTH] for part in solved])
    result["inner_area"], result["outer_area"] = _total(solved, steady.INNER_AREA), _total(solved, steady.OUTER_AREA)
    mass, cost = np.zeros(result.size), np.zeros(result.size)
    for part in solved:
        for layer, layer_mass in zip(part.face.stack.layers, part.face.copies * part.masses, strict=True):
            mass += layer_mass
            cost += layer_mass * layer.material.number("price_per_kg", 0.0)
    result["mass"] = withheld(mass, shell.lacks("density"))
    result["capital_cost"] = withheld(cost, shell.lacks("density", "price_per_kg"))
    if shell.inputs.wants("stored_heat"):
        result["stored_heat"] = withheld(_total(solved, steady.STORED), shell.lacks("density", "specific_heat"))


def _add_piece_counts(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> None:
    for stack in shell.stacks.values():
        for number, layer in enumerate(stack.layers):
            name = f"{layer.path}.piece_count"
            if (
                layer.kind == "solid"
                and shell.inputs.wants(name)
                and any(map(pieces.is_counted, layer.material.options))
            ):
                result[name] = pieces.piece_count(shell.inputs, layer, layer_volumes(stack, solved)[number])


def _add_losses(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> None:
    for name in ("wall", "roof", "floor"):
        parts = [part for part in solved if part.face.part == name]
        result[f"{name}_loss"] = _total(parts, steady.FLOW) if parts else 0.0
    if doors := [part for part in solved if part.face.part == "door"]:
        result["door_loss"] = _total(doors, steady.FLOW)
    faces, radiated = _total(solved, steady.FLOW), _total(solved, steady.RADIATED)
    if anchored := anchors.anchored(solved):
        result["anchor_loss"] = _sum([anchors.added_loss(*each) for each in anchored])
        faces = faces + result["anchor_loss"]
        radiated = radiated + _sum([anchors.added_loss(*each, steady.RADIATED) for each in anchored])
    result["bridge_loss"] = bridge_flow(stated_bridges(shell.inputs, result["total_thickness"]), shell.hot, shell.sink)
    result["heat_loss"] = faces + result["bridge_loss"]
    result["heat_flux"] = result["heat_loss"] / result["inner_area"]
    if "outer_coefficient" not in shell.inputs and "outer_temperature" not in shell.inputs:
        result["radiation_loss"] = radiated
        result["convection_loss"] = faces - result["radiation_loss"]


def _add_temperatures(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> None:
    result["shell_temperature"] = reduce(np.maximum, [part.hottest[-1] for part in solved])
    if anchored := anchors.anchored(solved):
        result["anchor_temperature"] = reduce(np.maximum, [effect.tip for _, effect in anchored])
    weighted = [part.face.copies * part.totals[steady.OUTER_AREA] * part.totals[steady.MEAN_SHELL] for part in solved]
    result["mean_shell_temperature"] = _sum(weighted) / result["outer_area"]
    margins = []
    for stack in shell.stacks.values():
        parts = [part for part in solved if part.face.stack is stack]
        centres = hottest = reduce(np.maximum, [part.hottest for part in parts])
        if shell.inputs.is_fine:
            # The hottest point has an output of its own here. The faces' temperatures are those that a probe in the
            # middle of a wall would read, also where the roof has the same layers.
            walls = [part for part in parts if part.face.part == "wall"]
            centres = reduce(np.maximum, [part.boundaries for part in walls or parts])
        for number, layer in enumerate(stack.layers):
            result[f"{layer.path}.hot_face_temperature"] = centres[number]
            result[f"{layer.path}.cold_face_temperature"] = centres[number + 1]
            if shell.inputs.is_fine:
                result[f"{layer.path}.highest_temperature"] = np.where(layer.present, hottest[number], np.nan)
            if layer.kind != "gap":
                limit = temperature_limit(layer.material, shell.inputs.word("rating"))
                margins.append(np.where(layer.present, limit - hottest[number], np.nan))
                result[f"{layer.path}.temperature_margin"] = margins[-1]
    if margins:
        result["temperature_margin"] = reduce(np.fmin, margins)


def _add_cycle(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> tuple[Bools, costs.RampHeats]:
    """Returns the designs whose cycle settled and, for a fuel, the heats of the ramp."""
    inputs, thickness = shell.inputs, result["total_thickness"]
    result.skipped = inputs.hopeless(result)
    fired = [shell.fire(face, result.skipped) for face in shell.faces]
    total = _sum([face.copies * totals for face, totals in zip(shell.faces, fired, strict=True)])
    start = reduce(np.maximum, [totals[cycle.START] for totals in fired])
    paths = stated_bridges(inputs, thickness) + anchors.as_bridges(shell, solved)
    ramp_flows = [
        weight / 2 * bridge_flow(paths, start + (shell.hot - start) * (1 + point) / 2, shell.sink)
        for point, weight in zip(_RAMP_POINTS, _RAMP_WEIGHTS, strict=True)
    ]
    hot_flow = bridge_flow(paths, shell.hot, shell.sink)
    bridged = sum(ramp_flows) * inputs["cycle.ramp_time"] + hot_flow * inputs["cycle.hold_time"]
    lacking = shell.lacks("density", "specific_heat")
    result["cycle_stored_heat"] = withheld(total[cycle.STORED], lacking)
    result["cycle_energy"] = withheld(total[cycle.STORED] + total[cycle.LOST] + bridged, lacking)
    result["peak_power"] = withheld(total[cycle.PEAK_POWER] + hot_flow, lacking)
    if inputs.wants("cooled_temperature"):
        result["cooled_temperature"] = withheld(reduce(np.maximum, [totals[cycle.COOLED] for totals in fired]), lacking)
    settled = np.asarray(np.all([totals[cycle.SETTLED] for totals in fired], axis=0))
    if "fuel" not in inputs:
        return settled, costs.NO_RAMP
    shares = np.append((np.arange(cycle.STEPS_PER_PHASE) + 0.5) / cycle.STEPS_PER_PHASE, (1 + _RAMP_POINTS) / 2)
    heats = [*total[cycle.RAMP_HEATS :], *(flow * inputs["cycle.ramp_time"] for flow in ramp_flows)]
    return settled, [
        (np.maximum(np.nan_to_num(heat), 0), start + (shell.hot - start) * share)
        for heat, share in zip(heats, shares, strict=True)
    ]
