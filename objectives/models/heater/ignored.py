"""The heater's inputs that other inputs leave without effect."""

import numpy as np

from objectives.contract import Result
from objectives.models.heater.bank import Bank
from objectives.models.heater.ratings import SCALING_FAMILIES, Rating


def mark_ignored(bank: Bank, rating: Rating, result: Result) -> None:
    inputs = bank.inputs
    if bank.by_handbook:
        result.mark_unused("load_area", True, 'method = "handbook" has no term for the size of the load')
    elif "load_area" not in inputs:
        result.mark_unused("load_emissivity", True, "without load_area the elements face the chamber, not the load")
    if bank.is_spiral and "mandrel_diameter" in inputs:
        result.mark_unused("coil_ratio", True, "mandrel_diameter sets the coil's diameter")
    if bank.form.kind in ("wire", "ribbon"):
        _mark_of_zigzags(bank, result)
    if bank.form.name == "spiral-tube" and not ("supply" in inputs and "span" in inputs):
        result.mark_unused("tube_price", True, "tubes are priced only with both span and the table supply")
    if bank.is_ceramic and "power" in inputs:
        result.mark_unused("voltage", True, "ceramic elements of a given power need a voltage of their own")
    if bank.is_ceramic and "supply" not in inputs:
        because = "ceramic elements get a controller and a breaker only with the table supply"
        result.mark_unused(("control", "wiring_code"), True, because)
    if inputs.is_probe:
        _mark_of_ratings(bank, rating, result)


def _mark_of_zigzags(bank: Bank, result: Result) -> None:
    is_graphite = bank.is_of("graphite")
    result.mark_unused("zigzag_height", is_graphite, "graphite elements are straight pieces")
    result.mark_unused(("machining_price", "bore_diameter"), ~is_graphite, "the elements are not of graphite")
    if "in_chamber" not in bank.inputs:
        because = "the heights at which a zigzag sags are known only for NiCr and FeCrAl"
        result.mark_unused("mounting", ~bank.is_of(*SCALING_FAMILIES), because)


def _mark_of_ratings(bank: Bank, rating: Rating, result: Result) -> None:
    result.mark_unused("rating", ~bank.is_of(*SCALING_FAMILIES), "only NiCr and FeCrAl have a short-peak rating")
    is_alike = bank.alloy.number("intermittent_derating") == 0
    result.mark_unused("duty", is_alike, "the alloy has the same limit for intermittent and continuous duty")
    if "supply" not in bank.inputs and not bank.is_ceramic:
        because = "without the table supply it changes only the maker's continuous surface load, which does not apply"
        result.mark_unused("control", np.isnan(rating.maker_curve) | rating.short_peak, because)
