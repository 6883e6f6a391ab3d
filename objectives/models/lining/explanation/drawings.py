"""The plan and the section of one closed lining, to scale.

Each drawing has the centre of the chamber at (0, 0), so that a furnace can add its elements and load with `added`.
A door is on the right. Faces meet in mitres, which is how the model shares out the corners.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from objectives.contract import Inputs
from objectives.contract.details import Dimension, Drawing, Label, Point, Shape, circle, rectangle
from objectives.models.lining.enclosure import Enclosure

_MARGIN = 0.07
"""The distance of an outside measure from the shell, as a share of the drawing's size."""


@dataclass(frozen=True)
class _Slab:
    """A layer, or one sheet or gap of a pack, between two depths from the hot face."""

    key: str
    start: float
    end: float

    def shape(self, outline: Sequence[Point]) -> Shape:
        return Shape(outline, self.key, "void" if self.key == "gap" else "solid")


def plan(chamber: Enclosure) -> Drawing:
    """A horizontal cut through the centre. Unless the shape stands, its length runs from left to right."""
    if chamber.is_standing:
        return across_the_axis(chamber.inputs, "Plan")
    sizes = float(chamber.length[0]), float(chamber.width[0])
    return _rectangular_cut(chamber, "Plan", sizes, "door_layers", "layers", "layers")


def section(chamber: Enclosure) -> Drawing:
    """A vertical cut through the centre: along a box, along a standing axis, or across a lying one."""
    if not chamber.has_roof:
        return across_the_axis(chamber.inputs, "Section")
    return _rectangular_cut(chamber, "Section", section_size(chamber), "door_layers", "roof_layers", "floor_layers")


def section_size(chamber: Enclosure) -> tuple[float, float]:
    """The width and height [m] that the chamber has in `section`."""
    width = chamber.length if chamber.is_box else chamber.width
    return float(width[0]), float(chamber.inside_height[0])


def added(drawing: Drawing, shapes: Sequence[Shape], labels: Sequence[Label] = ()) -> Drawing:
    """The drawing with more shapes painted over it."""
    return replace(drawing, shapes=[*drawing.shapes, *shapes], labels=[*drawing.labels, *labels])


def round_outline(inputs: Inputs, diameter: float) -> list[Point]:
    """The polygon, with a flat at the bottom, or else the circle, that has this diameter across its flats."""
    if inputs.word("geometry") != "polygon":
        return circle((0, 0), diameter)
    sides = round(inputs["sides"][0])
    radius = diameter / 2 / math.cos(math.pi / sides)
    angles = (math.pi * (2 * corner + 1) / sides for corner in range(sides))
    return [(radius * math.sin(angle), -radius * math.cos(angle)) for angle in angles]


def across_the_axis(inputs: Inputs, title: str) -> Drawing:
    """The rings of a cylinder, polygon or tube."""
    slabs, inside = _slabs(inputs, inputs.items("layers")), float(inputs["diameter"][0])
    outside = inside + 2 * _depth(slabs)
    shapes = [slab.shape(round_outline(inputs, inside + 2 * slab.end)) for slab in reversed(slabs)]
    shapes.append(Shape(round_outline(inputs, inside), "chamber", "hot"))
    if inputs.word("geometry") == "polygon" and round(inputs["sides"][0]) % 2:
        # No flat lies opposite another, so the diameter is that of the inscribed circle.
        inscribed = circle((0, 0), inside)
        shapes.append(Shape([*inscribed, inscribed[0]], "inscribed circle", "dashed"))
    edge = max(x for x, _ in round_outline(inputs, outside))
    inner, outer = -edge - _MARGIN * outside, edge + _MARGIN * outside
    measures = [Dimension((inner, -inside / 2), (inner, inside / 2), "inside")]
    if slabs:
        measures.append(Dimension((outer, -outside / 2), (outer, outside / 2), "outside"))
    return Drawing(title, shapes, measures)


def _slabs(inputs: Inputs, paths: Sequence[str]) -> list[_Slab]:
    parts: list[tuple[str, float]] = []
    for path in paths:
        kind = inputs.word(f"{path}.kind")
        key = "gap" if kind == "gap" else inputs.entries(f"{path}.material", "materials").at(0).id
        if kind == "shields":
            sheet_and_gap = [(key, inputs[f"{path}.sheet_thickness"][0]), ("gap", inputs[f"{path}.spacing"][0])]
            parts += sheet_and_gap * round(inputs[f"{path}.count"][0])
        else:
            parts.append((key, inputs[f"{path}.thickness"][0]))
    slabs: list[_Slab] = []
    for key, thickness in parts:
        if thickness > 0:
            slabs.append(_Slab(key, _depth(slabs), _depth(slabs) + float(thickness)))
    return slabs


def _depth(slabs: Sequence[_Slab]) -> float:
    return slabs[-1].end if slabs else 0.0


def _rectangular_cut(
    chamber: Enclosure, title: str, size: tuple[float, float], right: str, top: str, bottom: str
) -> Drawing:
    """A cut whose left side is a wall. `right`, `top` and `bottom` name the lists of layers on the other sides."""
    # Counter-clockwise from the bottom: side i runs from corner i to corner i + 1.
    sides = [_slabs(chamber.inputs, chamber.layers(stack)) for stack in (bottom, right, top, "layers")]
    x, y = size[0] / 2, size[1] / 2
    low, east, high, west = -y - _depth(sides[0]), x + _depth(sides[1]), y + _depth(sides[2]), -x - _depth(sides[3])
    inner, outer = rectangle(-x, -y, x, y), rectangle(west, low, east, high)

    def on_mitre(corner: int, share: float) -> Point:
        (x0, y0), (x1, y1) = inner[corner % 4], outer[corner % 4]
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)

    shapes = [Shape(inner, "chamber", "hot")]
    for side, slabs in enumerate(sides):
        for slab in slabs:
            near, far = slab.start / _depth(slabs), slab.end / _depth(slabs)
            corners = ((side, near), (side + 1, near), (side + 1, far), (side, far))
            shapes.append(slab.shape([on_mitre(*corner) for corner in corners]))
    margin = _MARGIN * max(east - west, high - low)
    measures = [
        Dimension((-x, high + margin), (x, high + margin), "inside"),
        Dimension((west, low - margin), (east, low - margin), "outside"),
        Dimension((west - margin, -y), (west - margin, y), "inside"),
        Dimension((east + margin, low), (east + margin, high), "outside"),
    ]
    labels = [Label(((x + east) / 2, 0), "door")] if chamber.has_door else []
    return Drawing(title, shapes, measures, labels)
