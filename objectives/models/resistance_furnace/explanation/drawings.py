"""The plan and the section of a batch furnace, with its load and its elements."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from objectives.contract import Result
from objectives.contract.details import Drawing, Label, Point, Shape, circle, rectangle
from objectives.models.heater.explanation.wiring import word
from objectives.models.heater.forms import FORMS
from objectives.models.lining.explanation import drawings as lining
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.explanation.further_parts import with_work_tube
from objectives.models.resistance_furnace.firing import Firing
from objectives.models.resistance_furnace.parts import Part
from objectives.units import MASS, show

_KEY = "elements"
_MOST_DRAWN = 120
"""Rows, turns or pieces. More would only make a black line."""


def chamber_drawings(firing: Firing, result: Result, heater: Part | None) -> list[Drawing]:
    (chamber,) = firing.chambers
    plan, section = lining.plan(chamber), lining.section(chamber)
    if chamber.lining.word("geometry") == "tube":
        plan = with_work_tube(plan, firing.charge.inputs, chamber)
    if "load" in firing.charge.inputs:
        lies_below = heater is not None and _is_seen_end_on(chamber, heater)
        section = _with_load(section, chamber, firing, result["fill_fraction"][0], lies_below)
    if heater is None or "element_temperature" not in heater.result.outputs:
        return [section, plan]
    form = FORMS[heater.model.complete(heater.inputs).word("form")]
    if form.kind == "ceramic":
        pieces = _hairpins(chamber, heater.result) if form.family == "mosi2" else _rods(chamber, heater)
        return [lining.added(section, pieces), plan]
    if "tube_count" in heater.result.outputs:
        return [lining.added(section, _rods(chamber, heater)), plan]
    if form.kind not in ("spiral", "wound"):
        return [lining.added(section, _panels(chamber, word(heater.model.complete(heater.inputs), "mounting"))), plan]
    rows = _rows(chamber, heater.result, on_tube=form.kind == "wound")
    # The rows are stacked along the axis, which the section of a lying shape does not show.
    return [lining.added(section, rows), plan] if chamber.has_roof else [lining.added(plan, rows), section]


def _with_load(section: Drawing, chamber: Chamber, firing: Firing, fill: float, is_raised: bool) -> Drawing:
    """The load is drawn as one block of its bulk volume. It `is_raised` above elements that cross the floor."""
    width, height = lining.section_size(chamber)
    scale, label = min(fill, 1.0) ** (1 / 3), f"load, {show(firing.charge.inputs['load.mass'][0], MASS)}"
    if chamber.has_roof:
        middle = 0.0 if is_raised else scale - 1
        block = rectangle(
            -scale * width / 2, (middle - scale) * height / 2, scale * width / 2, (middle + scale) * height / 2
        )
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


def _panels(chamber: Chamber, mounting: str) -> list[Shape]:
    """Zigzags, as a strip in front of the face that carries them."""
    width, height = lining.section_size(chamber)
    if not chamber.has_roof:
        ring = lining.round_outline(chamber.lining, 0.95 * width)
        return [Shape([*ring, ring[0]], _KEY, "line")]
    if mounting != "wall":
        level = 0.47 * height if mounting == "roof" else -0.47 * height
        return [Shape([(-0.45 * width, level), (0.45 * width, level)], _KEY, "line")]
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


def _rods(chamber: Chamber, heater: Part) -> list[Shape]:
    """SiC rods, or tubes with coils. Half of them lie along each of two opposite faces."""
    result, along = heater.result, word(heater.inputs, "runs_along")
    width, height = lining.section_size(chamber)
    is_coil = "tube_count" in result.outputs
    count = result["tube_count" if is_coil else "element_count"][0]
    if _is_seen_end_on(chamber, heater):
        size = result["coil_outer_diameter"][0] if is_coil else 0.04 * height
        return [Shape(circle(centre, size, 16), _KEY) for centre in _end_views(chamber, count, size)]
    hot = (heater.inputs["span"] if is_coil else result["hot_span"])[0] / 2
    lines: list[tuple[float, str, Literal["line", "dashed"]]] = [(hot, _KEY, "line")]
    if not is_coil:
        lines.insert(0, (hot + result["cold_end_length"][0], "cold ends", "dashed"))
    shapes, lies = [], along == ("length" if chamber.is_box else "width")
    for place in _spread(math.ceil(count / 2), height if lies else width):
        for half, key, style in lines:
            ends = [(side * half, place) if lies else (place, side * half) for side in (-1, 1)]
            shapes.append(Shape(ends, key, style))
    return shapes


def _is_seen_end_on(chamber: Chamber, heater: Part) -> bool:
    """Whether the heater has rods or tubes that cross the plane of the section."""
    if heater.inputs.values.get("form") not in ("sic-rod", "spiral-tube") or chamber.is_standing:
        return False
    return word(heater.inputs, "runs_along") == ("width" if chamber.is_box else "length")


def _end_views(chamber: Chamber, count: float, size: float) -> list[Point]:
    """The centres of rods that cross the section: under the roof and over the floor, or around a round chamber."""
    width, height = lining.section_size(chamber)
    if not chamber.has_roof:
        radius = width / 2 - size
        return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in _spread(count, 2 * math.pi)]
    rows = ((math.ceil(count / 2), height / 2 - size), (math.floor(count / 2), size - height / 2))
    return [(x, y) for in_row, y in rows if in_row for x in _spread(in_row, width)]
