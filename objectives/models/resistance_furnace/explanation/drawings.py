"""The plan and the section of a batch furnace, with its load and its elements."""

import math
from dataclasses import replace

import numpy as np

from objectives.contract import Result
from objectives.contract.details import Drawing, Label, Shape, circle, rectangle
from objectives.models.heater.forms import FORMS
from objectives.models.lining.explanation import drawings as lining
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.firing import Firing
from objectives.models.resistance_furnace.parts import Part
from objectives.units import MASS, show

_KEY = "elements"
_MOST_DRAWN = 120
"""Rows, turns or pieces. More would only make a black line."""


def chamber_drawings(firing: Firing, result: Result, heater: Part | None) -> list[Drawing]:
    (chamber,) = firing.chambers
    plan, section = lining.plan(chamber), lining.section(chamber)
    if "load" in firing.charge.inputs:
        section = _with_load(section, chamber, firing, result["fill_fraction"][0])
    if heater is None or "element_temperature" not in heater.result.outputs:
        return [section, plan]
    form = FORMS[heater.model.complete(heater.inputs).word("form")]
    if form.kind == "ceramic":
        pieces = _hairpins if form.family == "mosi2" else _rods
        return [lining.added(section, pieces(chamber, heater.result)), plan]
    if form.kind not in ("spiral", "wound"):
        return [lining.added(section, _panels(chamber)), plan]
    rows = _rows(chamber, heater.result, on_tube=form.kind == "wound")
    # The rows are stacked along the axis, which the section of a lying shape does not show.
    return [lining.added(section, rows), plan] if chamber.has_roof else [lining.added(plan, rows), section]


def _with_load(section: Drawing, chamber: Chamber, firing: Firing, fill: float) -> Drawing:
    """The load is drawn as one block of its bulk volume."""
    width, height = lining.section_size(chamber)
    scale, label = min(fill, 1.0) ** (1 / 3), f"load, {show(firing.charge.inputs['load.mass'][0], MASS)}"
    if chamber.has_roof:
        block, middle = rectangle(-scale * width / 2, -height / 2, scale * width / 2, (scale - 0.5) * height), scale - 1
    else:
        block, middle = circle((0, 0), scale * width), 0.0
    drawing = lining.added(section, [Shape(block, "load")], [Label((0, middle * height / 2), label)])
    return replace(drawing, title="Section, with the load as one block of its bulk volume")


def _spread(count: float, span: float) -> list[float]:
    """The middles of `count` equal stretches of a span that is centred on zero."""
    count = min(max(round(count), 1), _MOST_DRAWN)
    return [span * ((place + 0.5) / count - 0.5) for place in range(count)]


def _rows(chamber: Chamber, heater: Result, on_tube: bool) -> list[Shape]:
    """Each row of coil, or each turn on a work tube, where it crosses the two walls. Without `laps` it is rounded."""
    count, size = heater["element_count"][0], heater["wire_diameter" if on_tube else "coil_outer_diameter"][0]
    laps = heater["turns"][0] if on_tube else heater["coil_length"][0] / chamber.lap_length[0]
    across = lining.section_size(chamber)[0] if chamber.has_roof else float(chamber.width[0])
    shapes = []
    for along in _spread(math.ceil(count * laps - 1e-6), float(chamber.wall_height[0])):
        ends = [(side * (across + size) / 2, along) for side in (-1, 1)]
        ends = ends if chamber.has_roof else [(y, x) for x, y in ends]
        shapes += [Shape(circle(end, size, 16), _KEY) for end in ends]
        shapes += [] if on_tube else [Shape(ends, _KEY, "dashed")]
    return shapes


def _panels(chamber: Chamber) -> list[Shape]:
    """Zigzags, as a strip in front of the walls."""
    width, height = lining.section_size(chamber)
    if not chamber.has_roof:
        ring = lining.round_outline(chamber.lining, 0.95 * width)
        return [Shape([*ring, ring[0]], _KEY, "line")]
    return [Shape([(x, -0.45 * height), (x, 0.45 * height)], _KEY, "line") for x in (-0.48 * width, 0.48 * width)]


def _hairpins(chamber: Chamber, heater: Result) -> list[Shape]:
    """The hairpins that hang along one wall, which are half of all."""
    width, height = lining.section_size(chamber)
    radius, top = heater["pitch"][0] / 2, height / 2 + heater["cold_end_length"][0]
    bottom, angles = height / 2 - heater["hot_span"][0] + radius, np.linspace(np.pi, 2 * np.pi, 9)
    shapes = []
    for x in _spread(math.ceil(heater["element_count"][0] / 2), width):
        bend = zip((x + radius * np.cos(angles)).tolist(), (bottom + radius * np.sin(angles)).tolist(), strict=True)
        shapes.append(Shape([(x - radius, top), *bend, (x + radius, top)], _KEY, "line"))
    return shapes


def _rods(chamber: Chamber, heater: Result) -> list[Shape]:
    """The rods along one wall, which are half of all. They lie in the direction that has the most room."""
    width, height = lining.section_size(chamber)
    count, hot = math.ceil(heater["element_count"][0] / 2), heater["hot_span"][0] / 2
    if chamber.is_box and chamber.width[0] > max(width, height):
        return [Shape(circle((x, 0.42 * height), 0.04 * height, 16), _KEY) for x in _spread(count, width)]
    shapes, lies = [], width >= height
    for place in _spread(count, height if lies else width):
        for half, key, style in ((hot + heater["cold_end_length"][0], "cold ends", "dashed"), (hot, _KEY, "line")):
            ends = [(side * half, place) if lies else (place, side * half) for side in (-1, 1)]
            shapes.append(Shape(ends, key, style))  # type: ignore[arg-type]
    return shapes
