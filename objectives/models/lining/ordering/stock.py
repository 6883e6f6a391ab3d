"""The units in which a material is sold, and the plies of them that make up a layer's thickness."""

import math
from collections import Counter
from functools import lru_cache
from itertools import combinations_with_replacement
from typing import NamedTuple

from objectives.contract import Entry
from objectives.models.lining.pieces import SIZE_TOLERANCE, THICK_BRICK, THIN_BRICK, has_piece_size, is_module

MILLIMETRE = 0.001
"""Pieces are cut to this."""
BRICK_JOINT = 0.002
"""m. The thickest joint between bricks: two widths of 114 mm and one joint make the length of 230 mm."""
SAW_KERF = 0.002
"""m. An estimate. Blanket is cut with a knife, which takes nothing."""
_MOST_MIXED = 3
"""A thick layer is made of the thickest stock, except for this many plies or one more."""


class Stock(NamedTuple):
    """One unit as it lies in the lining. `length` and `width` are those of its face, and `depth` goes through it."""

    material: Entry
    length: float
    width: float
    depth: float

    @property
    def kind(self) -> str:
        return str(self.material.values.get("sold_as", "none"))

    @property
    def sides(self) -> tuple[float, ...]:
        """As it is ordered, whichever way a brick is laid."""
        sides = (self.length, self.width, self.depth)
        return tuple(sorted(sides, reverse=True)) if self.kind == "brick" else sides

    @property
    def volume(self) -> float:
        return self.length * self.width * self.depth

    @property
    def joint(self) -> float:
        """By how much [m] a piece may be smaller than its place."""
        return BRICK_JOINT if self.kind == "brick" else MILLIMETRE

    @property
    def kerf(self) -> float:
        return 0.0 if self.kind == "roll" else SAW_KERF


class Plies(NamedTuple):
    """Equal plies, or leaves of brick. Each fills `thickness` [m] of the layer."""

    stock: Stock
    number: int
    thickness: float
    is_thinned: bool = False
    """No stock fits, so the ply is cut down."""


@lru_cache(maxsize=4096)
def plies_of(material: Entry, thickness: float, piece_thickness: float | None) -> tuple[Plies, ...]:
    """The plies of a solid layer, from its hot side. There are none if the material has no stock sizes."""
    stocks = _stocks(material, thickness, piece_thickness)
    if not stocks:
        return ()
    ways = _ways(sorted(stocks, reverse=True), thickness)

    def total(way: Counter[float]) -> float:
        return sum(depth * number for depth, number in way.items())

    def effort(way: Counter[float]) -> tuple[float, ...]:
        # Few leaves make a stable wall. Sheets of one thickness share their offcuts, which is worth one more ply.
        counts = (way.total(), len(way)) if material.values.get("sold_as") == "brick" else (len(way), way.total())
        return (*counts, round(abs(total(way) - thickness), 6))

    if fitting := [way for way in ways if abs(total(way) - thickness) <= SIZE_TOLERANCE * thickness]:
        best = min(fitting, key=effort)
        return tuple(Plies(stocks[depth], number, depth * thickness / total(best)) for depth, number in best.items())
    best = min((way for way in ways if total(way) > thickness), key=lambda way: (way.total(), total(way)))
    last = min(best)
    thinned = Plies(stocks[last], 1, last - (total(best) - thickness), is_thinned=True)
    return (*(Plies(stocks[depth], number, depth) for depth, number in (best - Counter([last])).items()), thinned)


def _ways(depths: list[float], thickness: float) -> list[Counter[float]]:
    """The stacks that have the fewest plies that can reach the thickness, or one more. `depths` fall."""
    fewest = math.ceil(thickness * (1 - SIZE_TOLERANCE) / depths[0])
    thickest = max(fewest - _MOST_MIXED, 0)
    ways = [Counter({depths[0]: math.floor(thickness / depths[0]) + 1})]
    for number in (fewest - thickest, fewest - thickest + 1):
        for mix in combinations_with_replacement(depths, number):
            if thickest * depths[0] + sum(mix) >= thickness * (1 - SIZE_TOLERANCE):
                ways.append(Counter({depths[0]: thickest}) + Counter(mix))
    return ways


def _stocks(material: Entry, thickness: float, piece_thickness: float | None) -> dict[float, Stock]:
    """The units that can be had, by the depth that each fills."""
    values = material.values
    depths = tuple(values.get("stock_thicknesses", ()))
    if not has_piece_size(material):
        return {} if values.get("sold_as") == "bag" else {depth: Stock(material, 0.0, 0.0, depth) for depth in depths}
    length, width = sorted((values["piece_length"], values["piece_width"]), reverse=True)
    if is_module(material):
        return {thickness: Stock(material, length, width, thickness)}
    if values["sold_as"] != "brick":
        depths = (piece_thickness,) if piece_thickness else depths or (thickness,)
        return {depth: Stock(material, length, width, depth) for depth in depths}
    heights = [depth for depth in depths if depth < width * (1 - SIZE_TOLERANCE)] or [THIN_BRICK, THICK_BRICK]
    heights = [piece_thickness] if piece_thickness else heights
    usual = min(heights, key=lambda height: abs(height - THIN_BRICK))
    stretcher, header = Stock(material, length, usual, width), Stock(material, width, usual, length)
    return {width: stretcher, length: header, **{height: Stock(material, length, width, height) for height in heights}}
