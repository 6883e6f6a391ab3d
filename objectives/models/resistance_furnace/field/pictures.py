"""One furnace's field in pictures: the section with its banks, the readings along it, and their map."""

from dataclasses import replace

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Inputs
from objectives.contract.details import (
    Axis,
    Band,
    Dimension,
    Drawing,
    Label,
    Map,
    Plot,
    Point,
    Series,
    Shape,
    circle,
    rectangle,
)
from objectives.models.lining.explanation import drawings as lining
from objectives.models.resistance_furnace.field.banks import Bank
from objectives.models.resistance_furnace.field.declarations import TABLE
from objectives.models.resistance_furnace.field.solver.layout import (
    HEIGHT,
    LENGTH,
    NORMALS,
    WIDTH,
    centre_point,
    point_grid,
    survey_lines,
)
from objectives.models.resistance_furnace.field.solver.solve import field_of
from objectives.models.resistance_furnace.field.solver.tube import TubeField
from objectives.models.resistance_furnace.field.survey import Survey
from objectives.units import ZERO_CELSIUS, show

_READING = Axis("Reading", units.TEMPERATURE)
_MARGIN = 0.05
"""Nearer to a face than this share of the chamber, a reading would show single patches."""
_DRAWN_DEPTH = 0.03
"""How thick a bank or a shelf is drawn, as a share of the section's smaller size."""
_CURVE_POINTS, _MAP_POINTS = 41, 25


def bank_name(bank: Bank) -> str:
    return f"bank {bank.path.rpartition('.')[2]}"


def bands_of(bank: Bank, face: str) -> list[tuple[float, float]]:
    """Those of the first design, as shares of the inside size."""
    return [(float(start[0]), float(end[0])) for start, end in bank.bands(face) if end[0] > start[0]]


class Readings:
    """The solved field of one design."""

    def __init__(self, survey: Survey) -> None:
        self.survey, self.plan, self.design = survey, survey.plan, survey.designs[0]
        self.field, self.shelves = field_of(survey.plan, survey.designs), int(self.design["shelves"])
        self.banks = [bank for bank in survey.banks if bank.share[0] > 0]
        self.zones = sorted({int(bank.zone[0]) for bank in self.banks})
        self.lines = [line[0] for line in survey_lines(survey.plan, survey.designs)]
        self.centre = centre_point(survey.designs)[0, 0]
        self.surveyed = self.at(*self.lines)

    def at(self, *lines: Floats | list[float]) -> Floats:
        """The readings [K] on a grid, by length, width and height."""
        with np.errstate(all="ignore"):
            readings = self.field.read(point_grid(*(np.array([line]) for line in lines)))
        return readings.reshape([len(line) for line in lines])

    def distance(self, axis: int) -> Axis:
        origin = "floor" if axis == HEIGHT or self.plan.shape == "upright" else "back"
        origin = "start of the winding" if self.plan.shape == "tube" else origin
        return Axis(f"{'Height above' if origin == 'floor' else 'Distance from'} the {origin}", units.LENGTH)


class _Section:
    """The upright plane through the length, with the chamber's centre at (0, 0)."""

    def __init__(self, readings: Readings) -> None:
        chamber, self.shape = readings.survey.chamber, readings.plan.shape
        self.readings, self.size = readings, readings.design["size"]
        self.across = HEIGHT if self.shape == "box" else WIDTH
        self.length, self.breadth = float(chamber.length[0]), float(chamber.height[0])
        self.depth = _DRAWN_DEPTH * min(self.length, self.breadth) * (4 if self.shape == "tube" else 1)

    def turned(self, points: list[Point]) -> list[Point]:
        """Points are made along and across the length, which in an upright shape points up."""
        return [(across, along) for along, across in points] if self.shape == "upright" else points

    def point(self, shares: Floats) -> Point:
        along, across = ((shares - 0.5) * self.size)[[LENGTH, self.across]].tolist()
        return self.turned([(along, across)])[0]

    def block(self, along: tuple[float, float], across: tuple[float, float]) -> list[Point]:
        return self.turned(rectangle(along[0], across[0], along[1], across[1]))

    def bank(self, bank: Bank, face: str) -> list[Shape]:
        """The sides of a box lie behind the plane. Every other face is cut, and its bank is drawn as a strip."""
        (normal, is_far), halves = NORMALS[self.shape][face], (self.length / 2, self.breadth / 2)
        shapes, is_lengthwise = [], bank.place.axis == LENGTH
        for start, end in bands_of(bank, face):
            spans = [(-half, half) for half in halves]
            if face in bank.banded:
                half = halves[0 if is_lengthwise else 1]
                spans[0 if is_lengthwise else 1] = ((2 * start - 1) * half, (2 * end - 1) * half)
            if face == "side" and self.shape == "box":
                along, across = (
                    (max(low, 2 * self.depth - half), min(high, half - 2 * self.depth))
                    for (low, high), half in zip(spans, halves, strict=True)
                )
                shapes.append(self.block(along, across))
                continue
            cut, inward = 0 if normal == LENGTH else 1, -self.depth if self.shape == "tube" else self.depth
            for sign in (-1, 1) if face == "side" else (1 if is_far else -1,):
                spans[cut] = (sign * halves[cut], sign * (halves[cut] - inward))
                shapes.append(self.block(*spans))
        return [Shape(outline, bank_name(bank)) for outline in shapes]

    def fittings(self) -> list[Shape]:
        """The shelves, or the work tube."""
        design, shelves = self.readings.design, self.readings.shelves
        if self.shape != "tube":
            half = design["work"][WIDTH] * self.size[WIDTH] / 2
            levels = self.length * (np.arange(1, shelves + 1) / (shelves + 1) - 0.5)
            spans = ((level - self.depth / 3, level + self.depth / 3) for level in levels)
            return [Shape(self.block(span, (-half, half)), "shelves") for span in spans]
        whole = (-self.length / 2 - design["back_thickness"], self.length / 2 + design["door_thickness"])
        bore = design["bore"] / 2
        walls = [Shape(self.block(whole, (sign * bore, sign * self.breadth / 2)), "work tube") for sign in (-1, 1)]
        return [*walls, Shape(self.block(whole, (-bore, bore)), "", "hot")] if self.readings.plan.is_open else walls

    def work_zone(self) -> list[Shape]:
        design = self.readings.design
        if self.readings.shelves:
            return []
        middle, half = (design["position"] - 0.5) * self.length, design["work"] * self.size / 2
        across = 0.35 * design["bore"] if self.shape == "tube" else half[self.across]
        outline = self.block((middle - half[LENGTH], middle + half[LENGTH]), (-across, across))
        return [Shape([*outline, outline[0]], "work zone", "dashed")]

    def marks(self) -> tuple[list[Shape], list[Label]]:
        readings, shapes, labels = self.readings, [], []
        for zone in readings.zones:
            at = self.point(readings.design["thermocouples"][zone])
            shapes.append(Shape(circle(at, 2 * self.depth, 16), "control thermocouple"))
            labels += [Label((at[0], at[1] + 4 * self.depth), f"zone {zone + 1}")] if len(readings.zones) > 1 else []
        for name, find in (("hottest", np.argmax), ("coldest", np.argmin)):
            if np.isfinite(readings.surveyed).all():
                # Rounded, so that of two equal points the same one is always shown.
                place = np.unravel_index(find(readings.surveyed.round(6)), readings.surveyed.shape)
                x, y = self.point(np.array([line[index] for line, index in zip(readings.lines, place, strict=True)]))
                arm = 1.2 * self.depth * (1 if name == "hottest" else -1)
                corners = [(x - arm, y - 0.8 * arm), (x + arm, y - 0.8 * arm), (x, y + arm)]
                reading = show(
                    round(readings.surveyed[place] - ZERO_CELSIUS, 1) + ZERO_CELSIUS, _READING.unit, digits=5
                )
                shapes.append(Shape(corners, f"{name} point, {reading}"))
        return shapes, labels

    def contents(self) -> tuple[list[Shape], list[Label]]:
        banks = [shape for bank in self.readings.banks for face in bank.place.faces for shape in self.bank(bank, face)]
        marks, labels = self.marks()
        return [*banks, *self.fittings(), *self.work_zone(), *marks], labels


def section(readings: Readings) -> Drawing:
    chamber = readings.survey.chamber
    drawing = lining.section(chamber) if chamber.has_roof else lining.plan(chamber)
    drawing = lining.added(drawing, *_Section(readings).contents())
    return replace(drawing, title="Section, with the banks and the thermocouples")


def work_tube(readings: Readings) -> Drawing:
    """The tube without its insulation, with the length of each band."""
    cut = _Section(readings)
    shapes, labels = cut.contents()
    level = -(cut.breadth / 2 + cut.depth + 0.05 * cut.length)
    measures = [
        Dimension(((start - 0.5) * cut.length, level), ((end - 0.5) * cut.length, level))
        for bank in readings.banks
        for start, end in bands_of(bank, "side")
    ]
    return Drawing("The banks on the work tube", shapes, measures, labels, role="build")


def _along_an_axis(readings: Readings, axis: int) -> list[Series]:
    size, centre, shape = readings.design["size"][axis], readings.centre, readings.plan.shape
    if readings.shelves:
        rim, middle = readings.surveyed[:, :, 0].T
        places = readings.lines[LENGTH] * size
        return [Series("On the axis", places, middle, "points"), Series("At the shelves' rim", places, rim, "points")]
    margin = 0.0 if shape == "tube" else _MARGIN
    places = np.linspace(margin, 1 - margin, _CURVE_POINTS)
    through_centre = readings.at(*(places if each == axis else [centre[each]] for each in range(3))).ravel()
    series = [Series("Through the centre" if shape == "box" else "On the axis", places * size, through_centre)]
    if shape == "tube":
        return series
    places = np.linspace(readings.lines[axis][0], readings.lines[axis][-1], _CURVE_POINTS // 2 + 1)
    across = np.moveaxis(readings.at(*(places if each == axis else readings.lines[each] for each in range(3))), axis, 0)
    if shape != "box":
        return [*series, Series("At the work zone's rim", places * size, across[:, 0, 0])]
    series.append(Series("Hottest in the work zone", places * size, across.max(axis=(1, 2))))
    return [*series, Series("Coldest in the work zone", places * size, across.min(axis=(1, 2)))]


def profiles(inputs: Inputs, readings: Readings) -> list[Plot]:
    design, tolerance, plots = readings.design, inputs[f"{TABLE}.tolerance"][0], []
    for axis in (LENGTH, HEIGHT) if readings.plan.shape == "box" else (LENGTH,):
        size, series = design["size"][axis], _along_an_axis(readings, axis)
        if isinstance(readings.field, TubeField):
            ends = readings.field.uniform_stretch()[0]
            series.append(
                Series("Ends of the uniform length", ends * size, readings.at(ends, [0.5], [0.5]).ravel(), "points")
            )
        places = design["thermocouples"][readings.zones, axis] * size
        series.append(Series("Control thermocouples", places, design["set_points"][readings.zones], "points"))
        low, high = design["hot"] - tolerance, design["hot"] + tolerance
        name = f"Set point ± {show(tolerance, units.TEMPERATURE_DIFFERENCE)}"
        series.append(Series(name, [0, size, np.nan, 0, size], [low, low, np.nan, high, high], "limit"))
        # Banks on other faces would lie over those on the sides.
        bands = [
            Band(bank_name(bank), start * size, end * size, bank_name(bank))
            for bank in readings.banks
            if bank.place.axis == axis and "side" in bank.banded
            for start, end in bands_of(bank, "side")
        ]
        title = (
            "Readings up the height"
            if axis == HEIGHT or readings.plan.shape == "upright"
            else "Readings along the length"
        )
        plots.append(Plot(title, readings.distance(axis), _READING, series, bands))
    return plots


def field_map(readings: Readings) -> Map:
    size, shape = readings.design["size"], readings.plan.shape
    lengths = across = np.linspace(_MARGIN, 1 - _MARGIN, _MAP_POINTS)
    if readings.shelves:
        rows = (readings.shelves + 1) * -(-_MAP_POINTS // (readings.shelves + 1))
        lengths = (np.arange(rows) + 0.5) / rows
    along = readings.distance(LENGTH), lengths * size[LENGTH]
    if shape == "box":
        other, values = (readings.distance(HEIGHT), across * size[HEIGHT]), readings.at(lengths, [0.5], across)[:, 0].T
    else:
        other = Axis("Distance from the axis", units.LENGTH), (across - 0.5) * size[WIDTH]
        values = readings.at(lengths, across, [0.5])[:, :, 0].T
    (x, xs), (y, ys), values = (other, along, values.T) if shape == "upright" else (along, other, values)
    excess = Axis("Reading less the set point", units.TEMPERATURE_DIFFERENCE)
    # The section has the chamber's centre at (0, 0).
    cut, middle = _Section(readings), (float(np.mean(xs)), float(np.mean(ys)))
    outlines = [
        replace(each, points=[(point[0] + middle[0], point[1] + middle[1]) for point in each.points])
        for each in cut.work_zone()
    ]
    values = values - readings.design["hot"]
    return Map("Readings in the middle plane", x, y, excess, xs, ys, values, outlines, not readings.shelves)
