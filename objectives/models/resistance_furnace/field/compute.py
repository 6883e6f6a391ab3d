"""The outputs, limits and warnings of the table `uniformity`."""

from dataclasses import replace

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Inputs, Result, generic
from objectives.contract.details import Details
from objectives.contract.fine import FineSolution, Mesh
from objectives.models.heater.forms import FORMS
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field import pictures
from objectives.models.resistance_furnace.field.banks import BANKS, REMOVED, ZONES, Bank, limit_bands
from objectives.models.resistance_furnace.field.declarations import FIELD_OUTPUTS, TABLE
from objectives.models.resistance_furnace.field.heaters import is_by_resistance, rate_banks
from objectives.models.resistance_furnace.field.rows import limit_spacing
from objectives.models.resistance_furnace.field.solver.layout import LENGTH
from objectives.models.resistance_furnace.field.solver.solve import Figures, grid_counts, patch_count, solve_fields
from objectives.models.resistance_furnace.field.survey import Survey, has_band, read_survey
from objectives.models.resistance_furnace.load.charge import atmosphere_of
from objectives.models.resistance_furnace.parts import Parts, own_table
from objectives.units import celsius, show

CLASSES = (3.0, 6.0, 8.0, 10.0, 14.0, 28.0)
"""K. The ± of classes 1 to 6, from a furnace builder's summary of AMS 2750F."""
CAVEAT = (
    "The temperature field is calculated for the empty furnace by radiation alone, and has been compared with few "
    "measurements. The method ranks layouts; only a survey gives a class."
)
_COOLEST = celsius(600)
_FARTHEST_CENTRE, _LEAST_CLEARANCE, _LARGEST_OPENING = 25.0, 0.05, 0.1
_STILL_GAS = 15.0
"""W/(m²·K). A greater coefficient inside the chamber means a fan."""
_OF_THE_SURVEY = tuple(
    f"{TABLE}.{name}"
    for name in ("spread", "deviation", "hottest_temperature", "coldest_temperature", "furnace_class", "uniform_length")
)
"""Only these need the readings at all the survey's points. The limits need the field alone."""
_DESIGN_TIMES = {"box": 250e-6, "tube": 200e-6}
_ROUND_DESIGN_TIME = 120e-6
"""s, for a design in a large batch of the bundled studies, with the heaters of its banks."""


def _rate_one_heater(parts: Parts, chamber: Chamber, hot_time: Floats) -> Floats:
    power = parts.result["installed_power"]
    cost = parts.heater(chamber, power, hot_time)
    for part in (part for part in parts.evaluated if part.prefix == "heater"):
        limit_spacing(chamber, None, part.inputs, part.result, parts.result, power > 0)
    return cost


def heat_chamber(parts: Parts, chamber: Chamber, hot_time: Floats) -> Floats:
    """Rate the elements of a batch furnace, and solve its field if the study asks for one. Returns their cost.

    The furnace's result must hold the lining's outputs and `installed_power`.
    """
    inputs, result = parts.inputs, parts.result
    if TABLE not in inputs:
        return _rate_one_heater(parts, chamber, hot_time)
    survey = read_survey(inputs, chamber, result)
    _add_layout(inputs, survey, result)

    def rate(temperatures: Floats) -> Floats:
        if BANKS in inputs and "heater" in inputs:
            return rate_banks(parts, chamber, survey.banks, temperatures, hot_time)
        return _rate_one_heater(parts, chamber, hot_time)

    # A tube's banks are rated by its field. In a chamber they come first, so that a search may skip the field.
    is_tube = survey.plan.shape == "tube"
    cost = None if is_tube else rate(np.tile(chamber.lining["hot_face_temperature"], (len(survey.banks), 1)))
    skipped = inputs.hopeless(result)
    figures = solve_fields(survey.plan, survey.designs, inputs.wants(*_OF_THE_SURVEY), skipped)
    cost = rate(figures.bank_temperatures) if cost is None else cost
    if skipped.any():
        result.skipped = skipped if result.skipped is None else skipped | result.skipped
    _add_readings(inputs, survey, figures, result)
    _add_zones(inputs, survey, figures, result)
    # A schedule's firing has the same limit.
    was_met = result.checks["converged"].value == 0 if "converged" in result.checks else True
    result.require("converged", figures.is_solved & was_met)
    unsolved = (
        name
        for name in result.outputs
        if generic(name).removeprefix(f"{TABLE}.") in FIELD_OUTPUTS and name.startswith(TABLE)
    )
    result.mark_unreached(~figures.is_solved, "no solution", *unsolved)
    if inputs.is_fine and figures.is_solved.all():
        result.fine_solutions.append(_fine_solution(inputs, survey, result))
    _mark_unused(inputs, survey, result)
    if inputs.wanted is None:
        _add_warnings(inputs, survey, figures, result)
    return cost


def design_time(inputs: Inputs) -> float:
    return _DESIGN_TIMES.get(inputs.word("lining.geometry"), _ROUND_DESIGN_TIME) if TABLE in inputs else 0.0


def _add_layout(inputs: Inputs, survey: Survey, result: Result) -> None:
    """What is known before the field is solved."""
    chamber, designs, shape = survey.chamber, survey.designs, survey.plan.shape
    in_gas, work = atmosphere_of(inputs) != "vacuum", designs["work"]
    result.limit(f"{TABLE}.temperature", designs["hot"], min=_COOLEST, scale=100.0, where=np.full(inputs.size, in_gas))
    for bank in survey.banks:
        result[f"{bank.path}.share"] = bank.share
    if BANKS in inputs:
        limit_bands(survey.banks, result)
    along = np.minimum(designs["position"], 1 - designs["position"]) - work[:, LENGTH] / 2
    if shape == "tube":
        result.limit(f"{TABLE}.clearance", along, min=0.0, scale=_LEAST_CLEARANCE)
        result.mark_estimated(
            "tube_figures", not all(inputs.given(f"{TABLE}.tube_{key}") for key in ("bore", "conductivity"))
        )
        return
    sizes = work * designs["size"]
    result[f"{TABLE}.work_volume"] = sizes.prod(axis=1) * (1.0 if shape == "box" else np.pi / 4)
    across = (1 - np.maximum(sizes[:, 1] / chamber.width, sizes[:, 2] / chamber.height)) / 2
    clearance = np.where(designs["shelves"] > 0, across, np.minimum(along, across))
    result.limit(f"{TABLE}.clearance", clearance, min=_LEAST_CLEARANCE)
    area = designs["opening_area"]
    result.limit(f"{TABLE}.opening_area", area, max=_LARGEST_OPENING * chamber.section, where=area > 0)


def _add_readings(inputs: Inputs, survey: Survey, figures: Figures, result: Result) -> None:
    hot, own = survey.designs["hot"], Result(inputs.size)
    if inputs.wants(*_OF_THE_SURVEY):
        own["hottest_temperature"], own["coldest_temperature"] = figures.hottest, figures.coldest
        own["spread"] = figures.hottest - figures.coldest
        own["deviation"] = np.maximum(figures.hottest - hot, hot - figures.coldest)
        own["furnace_class"] = (
            np.searchsorted(CLASSES, own["deviation"] + inputs[f"{TABLE}.allowance"]).astype(float) + 1
        )
        if survey.plan.shape == "tube":
            own["uniform_length"] = figures.uniform_share * survey.chamber.length
    own["centre_temperature"], own["hottest_wall_temperature"] = figures.centre, figures.hottest_wall
    own.limit("centre_temperature", figures.centre, min=hot - _FARTHEST_CENTRE, max=hot + _FARTHEST_CENTRE, scale=100.0)
    own.limit("hottest_wall_temperature", figures.hottest_wall, max=survey.chamber.face_limit, scale=100.0)
    result.include(TABLE, own)


def installed_power(inputs: Inputs, survey: Survey, result: Result) -> Floats:
    """The power [W] that all banks can give. Under a schedule, `installed_power` is that of the elements already."""
    if is_by_resistance(inputs, survey.banks) and inputs.word("operation") != "schedule":
        return result.outputs.get("heater.power", result["installed_power"])
    return result["installed_power"]


def zone_shares(survey: Survey) -> list[Floats]:
    """Each zone's share of the installed power."""
    zones = range(survey.designs["set_points"].shape[1])
    return [np.sum([bank.share * (bank.zone == zone) for bank in survey.banks], axis=0) for zone in zones]


def _add_zones(inputs: Inputs, survey: Survey, figures: Figures, result: Result) -> None:
    shares, installed = zone_shares(survey), np.fmax(installed_power(inputs, survey, result), 1e-9)
    has_others = np.count_nonzero(shares, axis=0) > 1
    result[f"{TABLE}.power"] = figures.powers.sum(axis=0)
    for zone, share in enumerate(shares):
        path, is_active = f"{ZONES}.{zone + 1}", share > 0
        result[f"{path}.power"] = figures.powers[zone]
        result[f"{path}.duty"] = figures.powers[zone] / np.where(is_active, share * installed, 1.0)
        result.limit(f"{path}.duty", result[f"{path}.duty"], min=0.0, max=1.0, scale=1.0, where=is_active)
        if len(shares) > 1:
            result.limit(f"{path}.response", figures.responses[zone], min=0.0, scale=0.1, where=is_active & has_others)
        result.mark_unused(path, ~is_active, "none of its banks has any load")
        if inputs.is_probe:
            # In a search, such a zone only drops out. It is a mistake if no design of the study uses it.
            is_unnamed = np.all([bank.zone != zone for bank in survey.banks], axis=0)
            fix = f"Give a bank zone = {zone + 1}, or remove the zone."
            result.reject(is_unnamed, path, "no bank belongs to this zone", fix)


def _fine_solution(inputs: Inputs, survey: Survey, result: Result) -> FineSolution:
    """The error of each figure is its change from the grid that a search uses."""
    plan, designs, coarse = survey.plan, survey.designs, Result(1)
    figures = solve_fields(replace(plan, is_fine=False), designs, True, np.zeros(1, dtype=bool))
    _add_readings(inputs, survey, figures, coarse)
    coarse[f"{TABLE}.power"] = figures.powers.sum(axis=0)
    coarse.outputs |= {f"{ZONES}.{zone}.power": power for zone, power in enumerate(figures.powers, 1)}
    errors = {name: abs(float(result[name][0] - value[0])) for name, value in coarse.outputs.items()}
    readings, count = pictures.Readings(survey), patch_count(plan, tuple(grid_counts(plan, designs)[0]))
    maps = [] if plan.shape == "tube" else [pictures.field_map(readings)]
    cells = {"box": "patches on each half of the box", "tube": "cells along the tube"}.get(plan.shape, "rings")
    method = f"The temperature field is solved by radiosity with {count} {cells}. Convection is still left out."
    set_point = readings.design["hot"]
    meshes = [
        Mesh.of_grid("chamber", np.asarray(each.xs), np.asarray(each.ys), set_point + each.values.T) for each in maps
    ]
    return FineSolution(method, errors, Details(plots=pictures.profiles(inputs, readings), maps=maps), meshes)


def _mark_unused(inputs: Inputs, survey: Survey, result: Result) -> None:
    has_shelves = survey.designs["shelves"] > 0
    of_the_length = (f"{TABLE}.work_zone.length", f"{TABLE}.work_zone.position")
    result.mark_unused(of_the_length, has_shelves, "with shelves, every space between them is surveyed")
    result.mark_unused(f"{TABLE}.wiring", BANKS not in inputs or "heater" not in inputs, "it needs banks and a heater")
    if BANKS not in inputs:
        return
    result.mark_unused("heated_wall_fraction", True, f"{BANKS} say where the elements are")
    loaded = np.count_nonzero([bank.share for bank in survey.banks], axis=0)
    for number, bank in enumerate(survey.banks):
        band, is_removed = tuple(f"{bank.path}.{key}" for key in ("start", "end", "mirrored")), bank.share == 0
        result.mark_unused(band, not bank.banded, "the bank's face lies across the band, so it is covered whole")
        # A later bank may still take its start from a removed one.
        later = [other.share > 0 for other in survey.banks[number + 1 :] if other.place == bank.place]
        result.mark_unused(band, is_removed & ~np.any(later, axis=0), REMOVED)
        is_last = ~np.any([other.share > 0 for other in survey.banks[number + 1 :]], axis=0)
        result.mark_unused((f"{bank.path}.faces", f"{bank.path}.along"), is_removed & is_last, REMOVED)
        result.mark_unused(f"{bank.path}.zone", is_removed, REMOVED)
        result.mark_unused(f"{bank.path}.relative_load", ~is_removed & (loaded == 1), "there is no other bank")
        if inputs.is_probe and survey.plan.shape == "box":
            has_direction = _has_direction(inputs, bank, survey.banks)
            result.mark_unused(f"{bank.path}.along", not has_direction, "the bank covers its faces whole")


def _has_direction(inputs: Inputs, bank: Bank, banks: list[Bank]) -> bool:
    """Whether `along` could change the bank's band or its laps."""
    heater = own_table(inputs, "heater", bank.path)
    has_laps = "laps" in heater and FORMS[heater.word("form")].kind == "spiral"
    is_limited = any(f"{bank.path}.{key}" in inputs for key in ("start", "end")) or has_band(inputs, bank, banks)
    shares_faces = any(other is not bank and set(other.place.faces) & set(bank.place.faces) for other in banks)
    return has_laps or is_limited or shares_faces


def _add_warnings(inputs: Inputs, survey: Survey, figures: Figures, result: Result) -> None:
    result.note(True, CAVEAT)
    result.warn(
        (inputs["convection_coefficient"] > _STILL_GAS) & (atmosphere_of(inputs) != "vacuum"),
        f"The temperature field gives a fan no credit. With a convection_coefficient above "
        f"{show(_STILL_GAS, units.FILM_COEFFICIENT)}, the real spread is probably smaller.",
    )
    result.warn(
        survey.plan.is_open,
        "Air that flows through the open tube is not counted. It will shorten the uniform length.",
    )
    result.warn(
        ~figures.is_solved,
        f"The temperature field has no solution. Two thermocouples of {ZONES} may read the same place, or the same "
        "space between shelves, or the losses are too great for radiation to carry.",
    )
