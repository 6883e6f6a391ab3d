"""One element and its support, drawn to scale."""

import math
from collections.abc import Sequence

import numpy as np

from objectives.contract import Result
from objectives.contract.details import Dimension, Drawing, Point, Shape, circle, rectangle
from objectives.models.heater import radiation
from objectives.models.heater.bank import Bank
from objectives.models.heater.compute import supply_of
from objectives.models.heater.explanation.sheets import (
    ceramic_family,
    graphite_pieces,
    lead_factor,
    piece_length,
    row_spacing,
)
from objectives.models.heater.explanation.wiring import wiring_diagram

_TURNS, _LEGS, _PIECES = 6, 8, 4


def drawings(bank: Bank, result: Result) -> list[Drawing]:
    pitch = float(result["pitch"][0])
    if bank.is_spiral:
        found = [_coil(bank, result), _support(bank, result)]
    elif bank.is_on_work_tube:
        found = [_wound_tube(result), _coil(bank, result)]
    elif bank.is_ceramic:
        found = [_rods(bank, pitch) if bank.form.family == "sic" else _hairpin(bank, pitch)]
    else:
        found = [_pieces(bank, result) if graphite_pieces(bank) else _zigzag(bank, result)]
    if bank.is_stretch:
        # The furnace draws all the stretches on its work tube together.
        return [] if bank.is_on_work_tube else found
    found = [] if bank.has_stretches else found
    supply, factor = supply_of(bank, result) if "supply" in bank.inputs else None, lead_factor(bank, result)
    return [*found, wiring_diagram(bank.inputs, result, supply, material=ceramic_family(bank), lead_factor=factor)]


def _band(path: Sequence[Point], width: float) -> list[Point]:
    """The outline of a strip along a path."""
    points = np.array([complex(*point) for point in path])
    side = 0.5j * width * np.exp(1j * np.angle(np.gradient(points)))
    return [(point.real, point.imag) for point in (*(points + side), *(points - side)[::-1])]


def _bend(centre: Point, radius: float, upward: bool) -> list[Point]:
    """Half a circle, from left to right."""
    sign = 1 if upward else -1
    return [
        (centre[0] - radius * math.cos(a), centre[1] + sign * radius * math.sin(a)) for a in np.linspace(0, np.pi, 17)
    ]


def _half_turn(start: Point, pitch: float, wire: float) -> list[Point]:
    """Half a turn seen from the side: a strip with round ends, from `start` to the opposite side of the axis."""
    first, last = complex(*start), complex(start[0] + pitch / 2, -start[1])
    cap = 0.5j * wire * (last - first) / abs(last - first) * np.exp(1j * np.linspace(0, np.pi, 13))
    return [(point.real, point.imag) for point in (*(first + cap), *(last - cap))]


def _wound_tube(result: Result) -> Drawing:
    tube, outer, length = (result[name][0] for name in ("mandrel_diameter", "coil_outer_diameter", "coil_length"))
    end, above = 0.08 * length, 0.7 * outer
    shapes = [
        Shape(rectangle(-end, -tube / 2, length + end, tube / 2), "work tube"),
        Shape(rectangle(0, -outer / 2, length, outer / 2), "winding", "hot"),
    ]
    dimensions = [
        Dimension((-2 * end, -tube / 2), (-2 * end, tube / 2), "tube"),
        Dimension((0, above), (length, above), f"{result['turns'][0]:.0f} turns over"),
    ]
    return Drawing("One element on the work tube", shapes, dimensions)


def _coil(bank: Bank, result: Result) -> Drawing:
    wire, pitch = bank.thickness[0], result["pitch"][0]
    radius = (result["mandrel_diameter"][0] + wire) / 2
    far = [Shape(_half_turn(((turn + 0.5) * pitch, -radius), pitch, wire)) for turn in range(_TURNS)]
    near = [Shape(_half_turn((turn * pitch, radius), pitch, wire), "wire", "hot") for turn in range(_TURNS)]
    outer, inner, left, right = radius + wire / 2, radius - wire / 2, -1.5 * wire, _TURNS * pitch + 1.5 * wire
    dimensions = [
        Dimension((pitch, outer + wire), (2 * pitch, outer + wire), "pitch"),
        Dimension((left, -outer), (left, outer), "outside"),
        Dimension((right, -inner), (right, inner), "mandrel"),
    ]
    return Drawing("Part of the stretched coil", far + near, dimensions)


def _support(bank: Bank, result: Result) -> Drawing:
    """Two rows, with the wall on the left."""
    outer, inner = result["coil_outer_diameter"][0], result["mandrel_diameter"][0]
    spacing, name = row_spacing(bank, result), bank.form.name
    depth, ends = max(2.5 * outer, 0.5 * spacing), 0.7 * outer + 0.25 * spacing
    shapes = [Shape(rectangle(-depth, -ends, 0, spacing + ends), "wall")]
    dimensions = [Dimension((2.5 * outer, 0), (2.5 * outer, spacing), "row spacing")]
    for y in (0.0, spacing):
        x = 0.6 * outer if name == "spiral-shelf" else outer
        if name == "spiral-groove":
            half = radiation.GROOVE_WIDTH * outer / 2
            x = -half
            shapes.append(Shape(rectangle(-2 * half, y - half, 0, y + half), "groove", "void"))
        elif name == "spiral-shelf":
            thickness = (1 - radiation.SHELF_WINDOW) * spacing
            shapes.append(Shape(rectangle(0, y - outer / 2 - thickness, 1.3 * outer, y - outer / 2), "shelf"))
        shapes += [Shape(circle((x, y), outer), "coil", "hot"), Shape(circle((x, y), inner), "", "void")]
        if name == "spiral-tube":
            shapes.append(Shape(circle((x, y), 0.85 * inner), "tube"))
    if "groove_rows" in result.outputs and result["groove_rows"][0] > 2:
        return Drawing(f"Two of the {result['groove_rows'][0]:.0f} rows on the wall, in section", shapes, dimensions)
    return Drawing("Two rows on the wall, in section", shapes, dimensions)


def _pieces(bank: Bank, result: Result) -> Drawing:
    """Straight pieces of graphite, joined in series at alternate ends."""
    pitch, length = float(result["pitch"][0]), piece_length(bank, result)
    half = (bank.width[0] if bank.form.name == "ribbon-flat" else bank.thickness[0]) / 2
    in_one = round(result["piece_count"][0] / bank.count[0])
    levels = [pitch * piece for piece in range(min(in_one, _PIECES))]
    shapes = [Shape(rectangle(0, y - half, length, y + half), "piece", "hot") for y in levels]
    for number, y in enumerate(levels[:-1]):
        left = -2 * half if number % 2 else length
        shapes.append(Shape(rectangle(left, y - half, left + 2 * half, y + pitch + half), "joint"))
    below, right = -half - 0.06 * length, 1.06 * length + 2 * half
    dimensions = [Dimension((0, below), (length, below), "heated")]
    if in_one > 1:
        dimensions.append(Dimension((right, 0), (right, pitch), "pitch"))
    title = "One element" if in_one <= _PIECES else f"{_PIECES} of the {in_one} pieces of one element"
    return Drawing(f"{title}, seen from the chamber", shapes, dimensions)


def _zigzag(bank: Bank, result: Result) -> Drawing:
    pitch = float(result["pitch"][0])
    radius, height = pitch / 2, max(result["zigzag_height"][0], 1.01 * pitch)
    legs = 2 * int(np.clip(round(0.75 * height / pitch), 2, 2 * _LEGS))
    path = [(0.0, 0.0)]
    for leg in range(legs - 1):
        path += _bend(((leg + 0.5) * pitch, radius if leg % 2 else height - radius), radius, leg % 2 == 0)
    path.append(((legs - 1) * pitch, 0.0))
    face = bank.width[0] if bank.form.name == "ribbon-flat" else bank.thickness[0]
    above, left = 1.06 * height + face, -0.08 * height - face
    dimensions = [Dimension((left, 0), (left, height), "height"), Dimension((0, above), (pitch, above), "pitch")]
    return Drawing(
        "Part of the zigzag, seen from the chamber", [Shape(_band(path, face), "element", "hot")], dimensions
    )


def _sizes(bank: Bank) -> list[float]:
    return [bank.element.number(key)[0] for key in ("diameter", "hot_length", "lead_diameter", "lead_length")]


def _rods(bank: Bank, pitch: float) -> Drawing:
    diameter, length, lead_diameter, lead = _sizes(bank)
    levels, shapes = [row * pitch for row in range(int(min(bank.count[0], 3)))], []
    for y in levels:
        shapes.append(Shape(rectangle(0, y - diameter / 2, length, y + diameter / 2), "hot zone", "hot"))
        shapes += [
            Shape(rectangle(x, y - lead_diameter / 2, x + lead, y + lead_diameter / 2), "cold end")
            for x in (-lead, length)
        ]
    below, right = -lead_diameter - 0.06 * length, 1.08 * length + lead
    dimensions = [Dimension((0, below), (length, below), "hot zone"), Dimension((-lead, below), (0, below))]
    if len(levels) > 1:
        dimensions.append(Dimension((right, 0), (right, levels[1]), "pitch"))
    return Drawing("Neighbouring rods" if len(levels) > 1 else "The rod", shapes, dimensions)


def _hairpin(bank: Bank, pitch: float) -> Drawing:
    """The legs of one hairpin are the form's smallest pitch apart. A larger pitch moves the hairpins further apart."""
    diameter, length, lead_diameter, lead = _sizes(bank)
    gap = min(bank.form.default_pitch_ratio * diameter, length / 2)
    leg, step, shapes = (length - math.pi * gap / 2) / 2, 2 * pitch, []
    lefts = [number * step for number in range(int(min(bank.count[0], 3)))]
    for x in lefts:
        path = [(x, 0.0), *_bend((x + gap / 2, -leg), gap / 2, False), (x + gap, 0.0)]
        shapes.append(Shape(_band(path, diameter), "hot zone", "hot"))
        shapes += [
            Shape(rectangle(at - lead_diameter / 2, 0, at + lead_diameter / 2, lead), "cold end") for at in (x, x + gap)
        ]
    left, above = -gap, lead + 0.06 * (leg + lead)
    dimensions = [Dimension((left, -leg - gap / 2), (left, 0), "hot zone"), Dimension((left, 0), (left, lead))]
    if len(lefts) > 1:
        dimensions.append(Dimension((0, above), (step, above), "spacing"))
    return Drawing("Neighbouring elements" if len(lefts) > 1 else "The element", shapes, dimensions)
