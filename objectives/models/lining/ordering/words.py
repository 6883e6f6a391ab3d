"""The names of layers, plies and stock sizes, for the bill and the cut list alike."""

from fractions import Fraction

from objectives import units
from objectives.contract import Entry
from objectives.models.lining.inputs import STACKS
from objectives.models.lining.ordering.faces import Body, Ply
from objectives.models.lining.ordering.stock import Stock, plies_of
from objectives.units import show

_INCH, _INCH_STEPS, _SAME_SIZE = 0.0254, (12, 1, 1 / 2, 1 / 4, 1 / 8), 0.017
"""A metric stock size is sold as the round inch size within this share of it: 1200 mm as 48 in, 64 mm as 2.5 in."""


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def material_name(material: Entry) -> str:
    return material.name or material.id


def layer_name(path: str) -> str:
    """Such as "wall 2"."""
    stack, _, number = path.partition(".")
    return f"{STACKS[stack]} {number}"


def ply_name(body: Body, ply: Ply, face: str = "") -> str:
    """Such as "wall 2, ply 1, side wall". It says no more than tells the ply from the others."""
    coat, parts = ply.coat, [layer_name(ply.coat.path)]
    if ply.stock is None:
        parts.append(f"shield {ply.number}")
    elif sum(plies.number for plies in plies_of(coat.material, coat.thickness, coat.piece_thickness)) > 1:
        parts.append(f"{'leaf' if ply.stock.kind == 'brick' else 'ply'} {ply.number}")
    if face and coat.stack == "layers":
        parts.append(face)
    return ", ".join(parts)


def trade_size(length: float) -> str:
    """A stock size as it is ordered in the reader's units."""
    for step in _INCH_STEPS if units.LENGTH.symbol() == "in" else ():
        if abs((nearest := round(length / _INCH / step) * step * _INCH) - length) <= _SAME_SIZE * length:
            return show(nearest, units.LENGTH)
    return show(length, units.LENGTH)


def cut_size(length: float) -> str:
    """A size as it is measured in a workshop: to a millimetre, or to a sixteenth of an inch."""
    if units.LENGTH.symbol() != "in":
        return show(round(length, 3), units.LENGTH)
    whole, part = divmod(Fraction(round(16 * length / _INCH), 16), 1)
    return f"{whole} {part} in".removeprefix("0 ") if part else f"{whole} in"


def by(*sizes: str) -> str:
    """Lengths with their unit only once: "230 × 114 mm"."""
    return " × ".join([*(size.rpartition(" ")[0] for size in sizes[:-1]), sizes[-1]])


def unit_size(stock: Stock) -> str:
    return f"{stock.kind} of {by(*map(trade_size, stock.sides))}"


def unit_name(stock: Stock) -> str:
    return f"{stock.material.id}, {trade_size(stock.sides[-1])}"
