"""How many bricks, boards, rolls, modules or bags a layer takes by volume. `ordering` counts them from a cut list."""

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.contract import Entry, Inputs
from objectives.models.lining.stack import Layer

THIN_BRICK, THICK_BRICK = 0.064, 0.076
SIZE_TOLERANCE = 0.03
"""A size fits within this share, so that 1 in is the stock 25 mm."""
_ROUNDING = 1e-9


def is_counted(entry: Entry) -> bool:
    return bool(entry.values.get("sold_as", "none") != "none")


def has_piece_size(entry: Entry) -> bool:
    return entry.values.get("sold_as") in ("brick", "board", "roll", "module")


def is_module(entry: Entry) -> bool:
    """A fibre module is as thick as its layer. It is compressed and trimmed in place, so it has no cut list."""
    return bool(entry.values.get("sold_as") == "module")


def fits(size: Numbers, thickness: Numbers) -> Bools:
    return np.asarray(np.abs(size - thickness) <= SIZE_TOLERANCE * thickness)


def piece_thickness(inputs: Inputs, layer: Layer) -> Floats:
    """Thickness [m] of one piece of a solid layer: as given, or else the usual one for this layer."""
    thickness = inputs[f"{layer.path}.thickness"]
    usual = [_usual_thickness(entry, thickness) for entry in layer.material.options]
    chosen = inputs.get(f"{layer.path}.piece_thickness", np.array(usual)[layer.material.index, np.arange(inputs.size)])
    return np.where(layer.material.where(is_module), thickness, chosen)


def _usual_thickness(entry: Entry, layer_thickness: Floats) -> Floats:
    if entry.values.get("sold_as") == "brick":
        return np.where(fits(THICK_BRICK, layer_thickness), THICK_BRICK, THIN_BRICK)
    stock = sorted(entry.values.get("stock_thicknesses", ()))
    if not stock:
        return layer_thickness
    chosen = np.full(len(layer_thickness), stock[0])
    for size in stock[1:]:
        chosen = np.where(fits(size * np.rint(layer_thickness / size), layer_thickness), size, chosen)
    return chosen


def piece_count(inputs: Inputs, layer: Layer, volume: Floats) -> Floats:
    """⌈(1 + waste_fraction)·V/V_piece⌉ for a solid layer of `volume` [m³]; NaN if it is not sold in pieces."""
    material = layer.material
    with np.errstate(divide="ignore", invalid="ignore"):
        cut = material.number("piece_length") * material.number("piece_width") * piece_thickness(inputs, layer)
        piece_volume = np.select(
            [material.where(has_piece_size), material.where(is_counted)],
            [cut, material.number("bag_mass") / material.number("density")],
            np.nan,
        )
        count = np.ceil((1 + inputs["waste_fraction"]) * volume / piece_volume * (1 - _ROUNDING))
    return np.where(layer.present | ~material.where(is_counted), count, 0.0)
