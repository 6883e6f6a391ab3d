"""The heater's limits on heat and shape. Those of the chamber and of the supply are in `fit` and `supply`."""

import numpy as np

from objectives.arrays import Floats
from objectives.catalog.alloys import CERAMICS
from objectives.contract import Result
from objectives.models.heater.bank import Bank
from objectives.models.heater.layout import STRAIGHTEST, Layout
from objectives.models.heater.ratings import SCALING_FAMILIES, Rating, melting_point

_LEAST_COIL_RATIO = 4.0
_THINNEST_SECTION, _THINNEST_ZIGZAG_WIRE = 0.2e-3, 4e-3
_RIBBON_ASPECTS = (5.0, 20.0)
_SMALL_SURFACE_LOAD = 1e4
_LEAST_ROW_SPACING = 2.0
"""In outer diameters of the coil, so that some brick is left between two grooves. An estimate."""
THINNEST_ROD, THINNEST_TUBE_WALL, SMALLEST_PLATE = 10e-3, 4e-3, (5e-3, 20e-3)
"""m. The least sizes of graphite that can be machined and handled. They are estimates."""


def add_limits(bank: Bank, layout: Layout, rating: Rating, result: Result) -> None:
    _limit_heat(bank, rating, result)
    result.require("atmosphere", rating.stands_atmosphere)
    _limit_layout(bank, layout, result)
    if bank.is_ceramic:
        result.require("form", bank.is_of(bank.form.family))
        result.reject(
            bank.is_of("sic") & np.isnan(bank.rod_resistance),
            "element",
            lambda design: f'"{bank.element.at(design).id}" is made of SiC, but has no resistance',
            "Add min_resistance and max_resistance to its entry under [elements].",
        )
        return
    result.require("form", ~bank.is_of(*CERAMICS, *(["graphite"] if bank.is_coil else [])))
    _limit_shape(bank, result)


def _limit_heat(bank: Bank, rating: Rating, result: Result) -> None:
    temperature, load, allowed = result["element_temperature"], result["surface_load"], result["allowed_surface_load"]
    result.limit("element_temperature", temperature, max=rating.temperature_limit, scale=100.0)
    result.limit("surface_load", load, max=allowed, scale=np.maximum(allowed, _SMALL_SURFACE_LOAD))
    melting = melting_point(bank)
    if (melts := ~np.isnan(melting)).any():
        result.limit("element_melting", temperature, max=np.where(melts, melting, np.inf), scale=100.0)
    if not bank.is_ceramic and (has_curve := ~np.isnan(maker := result["maker_surface_load"])).any():
        # A limit bounds the output that has its name, so the maker's figure is held above the actual load.
        least = np.where(has_curve, load, -np.inf)
        result.limit("maker_surface_load", maker, min=least, scale=np.where(has_curve, maker, 1.0))


def _limit_layout(bank: Bank, layout: Layout, result: Result) -> None:
    closest, widest = bank.form.pitch_ratios
    most = np.minimum(widest, layout.coil_ratio) if bank.is_spiral else widest
    if bank.groove is not None:
        # A wire that is shorter than its groove cannot fill it at any pitch.
        reach = STRAIGHTEST * result["element_length"] / bank.groove
        most = np.where(reach < 1, np.minimum(most, layout.pitch_ratio * reach), most)
    if not bank.is_on_work_tube:
        result.limit("wall_coverage", result["wall_coverage"], max=1.0)
    result.limit("pitch_ratio", layout.pitch_ratio, min=closest, max=most)
    if bank.is_spiral:
        result.limit("coil_ratio", layout.coil_ratio, min=_LEAST_COIL_RATIO, max=result["max_coil_ratio"])
    if "row_spacing" in result.outputs:
        result.limit("row_spacing", result["row_spacing"], min=_LEAST_ROW_SPACING * result["coil_outer_diameter"])


def _limit_shape(bank: Bank, result: Result) -> None:
    tabled, kind = bank.is_of(*SCALING_FAMILIES), bank.form.kind
    thinnest, thickest = np.full(result.size, _THINNEST_SECTION), np.full(result.size, np.inf)
    if kind == "wire":
        thinnest[tabled] = _THINNEST_ZIGZAG_WIRE
    elif kind == "ribbon":
        thinnest[tabled] = np.maximum(bank.width[tabled] / _RIBBON_ASPECTS[1], _THINNEST_SECTION)
        thickest[tabled] = bank.width[tabled] / _RIBBON_ASPECTS[0]
    size = bank.thickness
    if not bank.is_coil and (is_graphite := bank.is_of("graphite")).any():
        own_size, own_least = _graphite_section(bank, result)
        size, thinnest = np.where(is_graphite, own_size, size), np.where(is_graphite, own_least, thinnest)
    result.limit("section", size, min=thinnest, max=thickest)


def _graphite_section(bank: Bank, result: Result) -> tuple[Floats, Floats]:
    """The size [m] that decides whether a piece can be machined, and its least value."""
    if bank.form.kind == "ribbon":
        thinnest, narrowest = SMALLEST_PLATE
        by_width = bank.width / narrowest < bank.thickness / thinnest
        return np.where(by_width, bank.width, bank.thickness), np.where(by_width, narrowest, thinnest)
    fix = "Give a smaller bore, or a thicker rod."
    result.reject(bank.bore >= bank.thickness, "bore_diameter", "it is not smaller than the rod's diameter", fix)
    return bank.thickness, np.maximum(bank.bore + 2 * THINNEST_TUBE_WALL, np.full(result.size, THINNEST_ROD))
