"""The bill of materials of one lining."""

import math
from collections import Counter
from collections.abc import Sequence

from objectives import units
from objectives.contract import Entry, Inputs
from objectives.contract.details import Amount, Sheet
from objectives.models.lining import pieces
from objectives.models.lining.anchors.layout import has_anchors
from objectives.models.lining.inputs import STACKS
from objectives.models.lining.shell import Shell, SteadyFace, layer_volumes
from objectives.models.lining.stack import Layer
from objectives.units import show

_COLUMNS = ("Layer", "Material", "Thickness", "From stock", "Pieces", "Size of a piece", "Area", "Mass", "Cost")
_INCH, _INCH_STEPS, _SAME_SIZE = 0.0254, (12, 1, 1 / 2, 1 / 4, 1 / 8), 0.017
"""A metric stock size is sold as the round inch size within this share of it: 1200 mm as 48 in, 64 mm as 2.5 in."""


def bill(shell: Shell, solved: Sequence[SteadyFace]) -> list[Sheet]:
    """The bill by layer and, if several layers take the same pieces, the totals to order."""
    inputs, rows, counted = shell.inputs, [], 0
    totals: Counter[tuple[str, str]] = Counter()
    for stack in shell.stacks.values():
        for number, (layer, volume) in enumerate(zip(stack.layers, layer_volumes(stack, solved), strict=True), 1):
            if layer.kind == "gap" or not layer.present[0]:
                continue
            entry = layer.material.at(0)
            name, pieces_and_size = entry.name or entry.id, list[str | Amount](["", ""])
            count = pieces.piece_count(inputs, layer, volume)[0] if layer.kind == "solid" else math.nan
            if not math.isnan(count):
                size = _piece(inputs, layer)
                pieces_and_size = [Amount(count, units.COUNT), size]
                totals[name, size] += int(count)
                counted += 1
            rows.append([f"{STACKS[stack.name]} {number}", name, *_cells(inputs, layer, volume[0], pieces_and_size)])
    extras = "mortar" if has_anchors(inputs) else "mortar, anchors"
    note = f"Area, mass and cost are net amounts: add for cutting, {extras} and casing."
    if counted:
        waste = units.figure(100 * inputs["waste_fraction"][0], 3)
        note += f" Pieces are counted by volume, with {waste} % for waste. The count is not a cutting list."
    sheets = [Sheet("Bill of materials", _COLUMNS, rows, "bill", note)]
    if len(totals) < counted:
        order: list[list[str | Amount]] = [[*kind, Amount(count, units.COUNT)] for kind, count in totals.items()]
        sheets.append(Sheet("Pieces to order", ("Material", "Size of a piece", "Pieces"), order, "bill"))
    return sheets


def _cells(inputs: Inputs, layer: Layer, volume: float, pieces_and_size: list[str | Amount]) -> list[str | Amount]:
    entry, path = layer.material.at(0), layer.path
    if layer.kind == "solid":
        thickness = inputs[f"{path}.thickness"][0]
        stock = _stock(entry, thickness)
    else:
        thickness = inputs[f"{path}.sheet_thickness"][0]
        stock = f"{inputs[f'{path}.count'][0]:.0f} sheets"
    mass = volume * layer.material.number("density")[0]
    return [
        Amount(thickness, units.LENGTH),
        stock,
        *pieces_and_size,
        Amount(volume / thickness, units.AREA),
        Amount(mass, units.MASS, "density" in entry.estimates),
        Amount(mass * layer.material.number("price_per_kg")[0], units.MONEY, "price_per_kg" in entry.estimates),
    ]


def _piece(inputs: Inputs, layer: Layer) -> str:
    values = layer.material.at(0).values
    if values["sold_as"] == "bag":
        return f"bag of {show(values['bag_mass'], units.MASS)}"
    sides = (values["piece_length"], values["piece_width"], pieces.piece_thickness(inputs, layer)[0])
    return f"{values['sold_as']} of {' × '.join(_trade_size(side) for side in sides)}"


def _trade_size(length: float) -> str:
    """A stock size as it is ordered in the reader's units."""
    for step in _INCH_STEPS if units.LENGTH.symbol() == "in" else ():
        if abs((nearest := round(length / _INCH / step) * step * _INCH) - length) <= _SAME_SIZE * length:
            return show(nearest, units.LENGTH)
    return show(length, units.LENGTH)


def _stock(entry: Entry, thickness: float) -> str:
    """The fewest stock pieces that make up a thickness, to within the rounding of inch sizes."""
    sizes = sorted(entry.values.get("stock_thicknesses", ()), reverse=True)
    ways = [
        (many + few, [(many, first), (few, second)])
        for position, first in enumerate(sizes)
        for second in sizes[position:]
        for many in range(1, 13)
        for few in range(3)
        if pieces.fits(many * first + few * second, thickness) and (few == 0 or second != first)
    ]
    if not ways:
        return "not a stock thickness" if sizes else ""
    _, best = min(ways, key=lambda way: (way[0], abs(sum(count * size for count, size in way[1]) - thickness)))
    return " + ".join(f"{count} × {_trade_size(size)}" for count, size in best if count)
