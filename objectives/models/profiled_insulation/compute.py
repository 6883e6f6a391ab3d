"""The profiled cover's outputs, limits, refusals and warnings."""

import numpy as np

from objectives import units
from objectives.arrays import Bools, Floats
from objectives.contract import Entries, Inputs, Result
from objectives.models.profiled_insulation.part import Part
from objectives.models.profiled_insulation.solve import Solution, solve
from objectives.units import show

_LEAST_RISE = 1e-3


def compute(inputs: Inputs) -> Result:
    part, result = Part(inputs), Result(inputs.size)
    solution, covered = solve(part), part.max_thickness > 0
    hottest_core, coldest_core = solution.core.max(axis=1), solution.core.min(axis=1)
    hottest_face, coldest_face = solution.face.max(axis=1), solution.face.min(axis=1)
    bare_loss = part.bare_perimeter * part.flux(part.root) + part.back_loss(part.root)
    mean_loss = (solution.loss * part.cells).sum(axis=1)
    result["heat_flow"] = part.length * mean_loss
    # A thin or dark cover can lose more than the bare part does.
    ideal_loss = np.maximum(bare_loss, solution.loss.max(axis=1))
    result["fin_efficiency"] = np.divide(mean_loss, ideal_loss, out=np.zeros(inputs.size), where=bare_loss > 0)
    result["tip_temperature"], result["core_temperature_spread"] = solution.core[:, -1], hottest_core - coldest_core
    result["max_surface_temperature"], result["surface_temperature_spread"] = hottest_face, hottest_face - coldest_face
    result["insulation_volume"], result["max_thickness"] = part.volume(), part.max_thickness
    result["insulation_mass"] = np.where(covered, result["insulation_volume"] * part.cover.number("density"), 0.0)
    result["insulation_cost"] = np.where(covered, result["insulation_mass"] * part.cover.number("price_per_kg"), 0.0)

    _check_material("core", part.core, np.ones_like(covered), coldest_core, hottest_core, inputs, result)
    span = np.minimum(coldest_core, coldest_face), np.maximum(hottest_core, hottest_face)
    _check_material("insulation", part.cover, covered, *span, inputs, result)
    _limit_assumptions(part, solution, result)
    _check_cover(part, covered, result)
    result.reject(
        bare_loss <= 0,
        "root_temperature",
        "at this temperature the bare part would not be losing heat",
        "Raise it, or lower ambient_temperature, back_temperature or absorbed_flux.",
    )
    result.reject(
        (mean_loss < 0) & (bare_loss > 0),
        "root_temperature",
        "at this temperature the covered part would take in more heat than it loses",
        "Raise it, or lower ambient_temperature, back_temperature or absorbed_flux.",
    )
    for name in () if part.is_rod else ("back_coefficient", "back_temperature"):
        if inputs.given(name):
            result.reject(
                inputs["covered_sides"] == 2,
                name,
                "a plate with both sides covered has no bare back",
                "Remove it, or set covered_sides = 1.",
            )
    result.mark_unused("insulation_material", ~covered, "the part has no cover")
    return result


def _check_cover(part: Part, covered: Bools, result: Result) -> None:
    inputs = part.inputs
    thinnest_stock = part.cover.each(lambda entry: min(entry.values.get("stock_thicknesses") or (0.0,)))
    least = inputs.get("min_cover_thickness", thinnest_stock)
    result["min_thickness"] = part.min_thickness
    result.limit("min_thickness", part.min_thickness, min=least, scale=0.01, where=covered)
    result.reject(
        inputs.get("covered_length", part.length) > part.length * (1 + 1e-9),
        "covered_length",
        "the cover is longer than the part",
        "Shorten it to at most the part's length.",
    )


def _limit_assumptions(part: Part, solution: Solution, result: Result) -> None:
    metal, cover = part.core_conductivity(part.root), part.cover_conductivity(part.root)
    result.limit("lengthwise_ratio", cover * part.cover_section(part.max_thickness) / (metal * part.section), max=0.1)
    result.limit("profile_slope", part.slope, max=0.5)
    result.limit("thickness_ratio", part.max_thickness / part.covered_length, max=0.5)
    coefficient = (
        np.abs(solution.loss[:, 0]) / part.bare_perimeter / np.maximum(np.abs(part.root - part.ambient), _LEAST_RISE)
    )
    result.limit("core_biot", coefficient * part.section / part.bare_perimeter / metal, max=0.1)
    result.require("converged", solution.converged)


def _check_material(
    name: str, material: Entries, present: Bools, coldest: Floats, hottest: Floats, inputs: Inputs, result: Result
) -> None:
    limit = material.number("max_temperature")
    result.limit(f"{name}_temperature", hottest, max=limit, scale=100.0, where=present & ~np.isnan(limit))
    for position, entry in enumerate(material.options):
        chosen, curve = present & (material.index == position), entry.values["conductivity"]
        if curve.kind == "line":
            result.reject(
                chosen
                & (np.minimum(curve.at(inputs["ambient_temperature"]), curve.at(inputs["root_temperature"])) <= 0),
                f"{name}_material",
                f'the conductivity of "{entry.id}" is not positive all the way from ambient to root_temperature',
                f"Check the line in materials.{entry.id}.conductivity.",
            )
        if inputs.wanted is not None:
            continue
        result.warn(
            chosen & np.isnan(limit), f'"{entry.id}" has no max_temperature, so nothing checks how hot the {name} runs.'
        )
        if entry.values.get("family") == "asbestos":
            result.warn(chosen, f'"{entry.id}" contains asbestos. It is listed to rate old plant only.')
        if curve.kind == "table":
            span = " to ".join(show(end, units.TEMPERATURE) for end in (curve.x[0], curve.x[-1]))
            result.warn(
                chosen & ((hottest > curve.x[-1] + 0.5) | (coldest < curve.x[0] - 0.5)),
                f'The {name} runs outside the conductivity table of "{entry.id}" ({span}), so that is extrapolated.',
            )
