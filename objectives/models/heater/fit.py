"""Whether the elements fit their chamber: leads, tubes, zigzags, ceramic elements and pieces of graphite.

Each rule applies if the study or the furnace gives the sizes that it needs. A constant with no source is an estimate.
"""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.errors import InputError
from objectives.models.heater.bank import Bank
from objectives.models.heater.radiation import CLOSEST_ROWS
from objectives.models.heater.ratings import SCALING_FAMILIES
from objectives.units import LENGTH, show

OVERHANG, _OVERHANG_DIAMETERS = 0.075, 3.0
"""A lead stands out of the wall by this [m], and a SiC rod also by so many diameters (SIC TECH's mounting notes)."""
_LEAD_WITHOUT_A_WALL = 0.15
TUBE_SLENDERNESS = 50.0
"""A tube that carries a coil may be this many diameters long."""
PIECE_SLENDERNESS = 100.0
"""A piece of graphite may be this many diameters or thicknesses long."""
_USUAL_ZIGZAG_HEIGHT, _ZIGZAG_STEP = 0.2, 0.01
ROD_TOLERANCE = 1e-3
"""m. A rod's hot zone may be this much longer than the chamber."""
_HAIRPIN_SHARE = 0.95
"""The share of the inside height that a hairpin's legs may take, after sicelement.com."""
_SHORT_HOT_ZONE = 0.75
_ROUNDING = 1e-9


def _whole_pieces(length: Floats, longest: Floats) -> Floats:
    return np.asarray(np.ceil(length / longest * (1 - _ROUNDING)))


def _lead_length(inputs: Inputs) -> Floats:
    if "lead_length" in inputs:
        return inputs["lead_length"]
    if "wall_thickness" in inputs:
        return inputs["wall_thickness"] + OVERHANG
    return np.full(inputs.size, _LEAD_WITHOUT_A_WALL)


def add_fit(bank: Bank, result: Result) -> None:
    """Add the outputs and limits that follow from the chamber, for elements whose shape is in `result`."""
    inputs = bank.inputs
    if "runs_along" in inputs and "in_chamber" not in inputs:
        fix = "Give span, the size of the chamber along the elements."
        raise InputError("runs_along", "the sizes of the chamber are known only in the model resistance-furnace", fix)
    if bank.is_ceramic:
        (_fit_rods if bank.form.family == "sic" else _fit_hairpins)(bank, result)
        return
    result["lead_length"] = _lead_length(inputs)
    result.mark_estimated("lead_length", "lead_length" not in inputs)
    if "wall_thickness" in inputs and "lead_length" in inputs:
        wall = inputs["wall_thickness"]
        result.limit("lead_length", result["lead_length"], min=wall, scale=np.maximum(wall, OVERHANG))
    if not bank.is_coil:
        _fit_zigzag(bank, result)
        _fit_graphite(bank, result)
    elif bank.form.name == "spiral-tube" and "span" in inputs:
        result["tube_count"] = bank.count * _whole_pieces(result["coil_length"], inputs["span"])
        result.limit("mandrel_diameter", result["mandrel_diameter"], min=inputs["span"] / TUBE_SLENDERNESS)
        _limit_spacing(inputs, result)


def rods_or_tubes(result: Result) -> tuple[Floats, Floats]:
    """The number of tubes with coils, or else of SiC rods, and the least distance [m] between their centres."""
    if "tube_count" in result.outputs:
        return result["tube_count"], CLOSEST_ROWS * (result["coil_outer_diameter"] + result["mandrel_diameter"]) / 2
    return result["element_count"], result["pitch"]


def _limit_spacing(inputs: Inputs, result: Result) -> None:
    """A rod or a tube takes the whole span, also where its hot part is shorter."""
    count, least = rods_or_tubes(result)
    result.limit("element_spacing", inputs["wall_area"] / inputs["span"] / count, min=least * (1 - _ROUNDING))


def _fit_zigzag(bank: Bank, result: Result) -> None:
    inputs, is_metal = bank.inputs, ~bank.is_of("graphite")
    highest = np.fmin(result["max_zigzag_height"], inputs.compact("span", np.inf))
    if "zigzag_height" in inputs:
        height = inputs["zigzag_height"]
    else:
        steps = np.floor(np.minimum(highest, _USUAL_ZIGZAG_HEIGHT) / _ZIGZAG_STEP + _ROUNDING)
        height = np.maximum(steps, 1.0) * _ZIGZAG_STEP
    result["zigzag_height"] = np.where(is_metal, height, np.nan)
    is_bounded = is_metal if "span" in inputs else bank.is_of(*SCALING_FAMILIES)
    result.limit("zigzag_height", result["zigzag_height"], max=highest, where=is_bounded)


def _fit_graphite(bank: Bank, result: Result) -> None:
    if (is_graphite := bank.is_of("graphite")).any():
        longest = np.minimum(PIECE_SLENDERNESS * bank.thickness, bank.inputs.compact("span", np.inf))
        pieces = bank.count * _whole_pieces(result["element_length"], longest)
        result["piece_count"] = np.where(is_graphite, pieces, np.nan)
        if "span" in bank.inputs:
            shortest = _SHORT_HOT_ZONE * bank.inputs["span"]
            result.limit("element_length", result["element_length"], min=shortest, where=is_graphite)


def _fit_hairpins(bank: Bank, result: Result) -> None:
    inputs = bank.inputs
    if "span" in inputs:
        result.limit("hot_span", result["hot_span"], max=_HAIRPIN_SHARE * inputs["span"])
    if "wall_thickness" in inputs:
        result.limit("cold_end_length", result["cold_end_length"], min=inputs["wall_thickness"])


def _fit_rods(bank: Bank, result: Result) -> None:
    inputs, hot = bank.inputs, result["hot_span"]
    span = inputs.get("span", hot)
    if "span" in inputs:
        result.limit("hot_span", hot, max=span + ROD_TOLERANCE)
        _limit_spacing(inputs, result)
        result.warn(
            hot < _SHORT_HOT_ZONE * span,
            lambda design: (
                f"The rods' hot zone of {show(hot[design], LENGTH)} is short for a chamber of "
                f"{show(span[design], LENGTH)}, so the sides of the chamber run cooler than its middle."
            ),
        )
    if "wall_thickness" in inputs:
        outside = np.maximum(OVERHANG, _OVERHANG_DIAMETERS * bank.thickness)
        required = np.maximum(span - hot, 0.0) / 2 + inputs["wall_thickness"] + outside
        result["required_cold_end_length"] = required
        result.limit("cold_end_length", result["cold_end_length"], min=required)
