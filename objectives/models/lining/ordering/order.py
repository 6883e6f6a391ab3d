"""What each layer orders, and what that costs."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.models.lining import pieces
from objectives.models.lining.enclosure import is_standing
from objectives.models.lining.inputs import STACKS
from objectives.models.lining.ordering.cutting import Layout, lay_out
from objectives.models.lining.ordering.faces import Body, Coat, built_volumes
from objectives.models.lining.ordering.stock import Stock, plies_of
from objectives.models.lining.shell import Shell, SteadyFace, layer_volumes
from objectives.models.lining.stack import Layer, withheld

_LAYOUT_TIME, _VOLUME_TIME = 2e-4, 2e-5
"""s. The rough cost of one layer's order, with a cut list and without one."""
_ROUNDING = 1e-9


class Line(NamedTuple):
    """The units of one stock size that one layer orders."""

    layer: str
    stock: Stock
    units: int
    spare: int | None
    """How many of the units no piece is cut from. It is None if they are counted by volume."""


class Orders:
    """The orders of a batch, design by design."""

    def __init__(self, shell: Shell, solved: Sequence[SteadyFace]) -> None:
        inputs = self.inputs = shell.inputs
        self._stacks = tuple(shell.stacks)
        self.layers = {layer.path: layer for stack in shell.stacks.values() for layer in stack.layers}
        volumes = (volume for stack in shell.stacks.values() for volume in layer_volumes(stack, solved))
        self.volumes = dict(zip(self.layers, volumes, strict=True))
        self._waste, self._sizes = inputs["waste_fraction"], _inside_sizes(inputs)
        self._figures = {path: _figures(inputs, layer) for path, layer in self.layers.items()}

    def body(self, design: int) -> Body:
        coats = []
        for path, layer in self.layers.items():
            if layer.present[design]:
                thickness, piece, sheets, spacing = self._figures[path][design].tolist()
                material = layer.material.at(design)
                coats.append(Coat(path, layer.kind, material, thickness, piece or None, round(sheets), spacing))
        length, width, height, sides = self._sizes[design].tolist()
        geometry, stands = self.inputs.word("geometry"), is_standing(self.inputs)
        return Body(geometry, length, width, height, round(sides), stands, self._stacks, tuple(coats))

    def layout(self, design: int) -> Layout | None:
        return lay_out(self.body(design))

    def needed(self, design: int) -> dict[str, float]:
        """The volume [m³] that is ordered of each layer which is not laid out. It fills up to those that are."""
        body, net = self.body(design), {path: float(volume[design]) for path, volume in self.volumes.items()}
        in_bulk = [coat.path for coat in body.coats if coat.kind == "solid" and not body.lays_out(coat)]
        if not in_bulk or not _units_cut(body):
            return net
        return net | {path: built_volumes(body)[path] for path in in_bulk}

    def lines(self, design: int) -> list[Line]:
        """For the layers of bricks, boards, rolls and modules."""
        body, waste, lines = self.body(design), float(self._waste[design]), []
        cut = _units_cut(body)
        for coat in body.coats:
            if coat.kind != "solid" or not pieces.has_piece_size(coat.material):
                continue
            for stock, share in _shares_of_volume(coat).items():
                if cut is None or not body.lays_out(coat):
                    units = (1 + waste) * share * self.needed(design)[coat.path] / stock.volume
                    lines.append(Line(coat.path, stock, math.ceil(units * (1 - _ROUNDING)), None))
                else:
                    spare = _spare(stock, waste * cut[coat.path, stock])
                    lines.append(Line(coat.path, stock, cut[coat.path, stock] + spare, spare))
        return lines

    def distinct(self) -> tuple[np.ndarray, np.ndarray]:
        """As `Inputs.distinct`, for the inputs on which an order depends."""
        columns = [self._sizes, self._waste, *self.volumes.values(), *self._figures.values()]
        table = np.column_stack([*columns, *(layer.material.index for layer in self.layers.values())])
        _, first, likes = np.unique(table, axis=0, return_index=True, return_inverse=True)
        return first, likes.ravel()


def is_wanted(inputs: Inputs) -> bool:
    return inputs.wanted is None or any(name.endswith(("purchase_cost", ".order_count")) for name in inputs.wanted)


def design_time(inputs: Inputs) -> float:
    if not is_wanted(inputs):
        return 0.0
    layers = sum(len(inputs.items(stack)) for stack in STACKS)
    return layers * (_VOLUME_TIME if inputs.word("geometry") == "plane" else _LAYOUT_TIME)


def add_order(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> None:
    """Add `order_count` and `purchase_cost`. A design that a search has no use for is not laid out."""
    orders, skipped = Orders(shell, solved), shell.inputs.hopeless(result)
    if skipped.any():
        result.skipped = skipped if result.skipped is None else skipped | result.skipped
    first, likes = orders.distinct()
    counts, volumes, needs = ({path: np.zeros(len(first)) for path in orders.layers} for _ in range(3))
    for kind in np.unique(likes[~skipped]).tolist():
        for path, volume in orders.needed(first[kind]).items():
            needs[path][kind] = volume
        for line in orders.lines(first[kind]):
            counts[line.layer][kind] += line.units
            volumes[line.layer][kind] += line.units * line.stock.volume
    cost = result.outputs.get("anchor_cost", 0.0)
    for path, layer in orders.layers.items():
        material, density = layer.material, layer.material.number("density", 0.0)
        needed = np.where(skipped, orders.volumes[path], needs[path][likes])
        mass = needed * density
        if layer.kind == "solid" and any(map(pieces.is_counted, material.options)):
            is_cut, bags = material.where(pieces.has_piece_size), pieces.piece_count(orders.inputs, layer, needed)
            result[f"{path}.order_count"] = np.where(is_cut, counts[path][likes], bags)
            mass = np.select(
                [is_cut & ~skipped, ~is_cut & material.where(pieces.is_counted)],
                [volumes[path][likes] * density, bags * material.number("bag_mass")],
                mass,
            )
        cost = cost + mass * material.number("price_per_kg", 0.0)
    result["purchase_cost"] = withheld(cost, shell.lacks("density", "price_per_kg"))


@lru_cache(maxsize=8192)
def _units_cut(body: Body) -> Counter[tuple[str, Stock]] | None:
    if (layout := lay_out(body)) is None:
        return None
    cut: Counter[tuple[str, Stock]] = Counter()
    for pattern in layout.patterns:
        cut[pattern.layer, pattern.stock] += pattern.units
    return cut


def _spare(stock: Stock, waste: float) -> int:
    """Bricks break, so their spares are rounded up. One board or roll does not call for a second."""
    return math.ceil(waste - _ROUNDING) if stock.kind == "brick" else math.floor(waste + _ROUNDING)


def _shares_of_volume(coat: Coat) -> dict[Stock, float]:
    """The volume of each stock, with what is cut off its thickness, over the volume of the layer."""
    shares: dict[Stock, float] = {}
    for plies in plies_of(coat.material, coat.thickness, coat.piece_thickness):
        bought = plies.stock.depth if plies.is_thinned else plies.thickness
        shares[plies.stock] = shares.get(plies.stock, 0.0) + plies.number * bought / coat.thickness
    return shares


def _inside_sizes(inputs: Inputs) -> Floats:
    """The length, width, height and sides of each design's `Body`."""
    geometry, none = inputs.word("geometry"), np.zeros(inputs.size)
    if geometry == "box":
        return np.column_stack([inputs["length"], inputs["width"], inputs["height"], none])
    if geometry == "plane":
        return np.zeros((inputs.size, 4))
    sides = inputs["sides"] if geometry == "polygon" else none
    return np.column_stack([none, inputs["diameter"], inputs["length"], sides])


def _figures(inputs: Inputs, layer: Layer) -> Floats:
    """The thickness, piece thickness, sheets and spacing of each design's `Coat`."""
    path, none = layer.path, np.zeros(inputs.size)
    if layer.kind == "shields":
        sheet, count, spacing = (inputs[f"{path}.{name}"] for name in ("sheet_thickness", "count", "spacing"))
        return np.column_stack([sheet, none, count, spacing])
    return np.column_stack([inputs[f"{path}.thickness"], inputs.get(f"{path}.piece_thickness", 0.0), none, none])
