"""Properties that vary with temperature or pressure: constants, lines and tables, with exact integrals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from objectives.arrays import Floats, Ints, Numbers
from objectives.numerics.kernels import jitable
from objectives.units import ZERO_CELSIUS

# Columns of a segment.
START, VALUE, SLOPE, INTEGRAL = range(4)
_LINE_SPAN = 1000.0
_LINE_FLOOR = 1e-4
"""A line is kept above this share of its size, so that a solver's wild guess meets no negative property."""
_LEAST_LOGARITHM = -750.0


@dataclass(frozen=True)
class Curve:
    """One property. A table is linear between its points and holds its end values; a line goes on."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    kind: Literal["constant", "line", "table"] = "table"
    log_x: bool = False
    """Linear in ln x, as for tables against pressure."""

    @staticmethod
    def constant(value: float) -> "Curve":
        return Curve((ZERO_CELSIUS,), (value,), "constant")

    @staticmethod
    def line(at_0_celsius: float, slope: float) -> "Curve":
        ends = (at_0_celsius, at_0_celsius + slope * _LINE_SPAN)
        return Curve((ZERO_CELSIUS, ZERO_CELSIUS + _LINE_SPAN), ends, "line")

    @property
    def last_slope(self) -> float:
        return (self.y[-1] - self.y[-2]) / (self.x[-1] - self.x[-2]) if len(self.x) > 1 else 0.0

    def at(self, x: float) -> float:
        """The value as written, even where a line has gone negative."""
        if self.kind == "line":
            return self.y[0] + self.last_slope * (x - self.x[0])
        if self.log_x:
            return float(np.interp(math.log(x), np.log(self.x), self.y))
        return float(np.interp(x, self.x, self.y))

    @cached_property
    def segments(self) -> Floats:
        """Rows of start, value, slope and the integral up to the start. The first starts at 0; the last has no end."""
        x, y = [math.log(point) for point in self.x] if self.log_x else list(self.x), list(self.y)
        origin, final_slope = _LEAST_LOGARITHM if self.log_x else 0.0, 0.0
        if self.kind == "line":
            x, y, final_slope = self._positive_line()
        elif self.kind == "constant":
            x = [origin]
        if x[0] > origin:
            x, y = [origin, *x], [y[0], *y]
        starts, values = np.array(x), np.array(y)
        slopes = np.append(np.diff(values) / np.diff(starts), final_slope)
        integrals = np.append(0.0, np.cumsum(np.diff(starts) * (values[1:] + values[:-1]) / 2))
        return np.column_stack([starts, values, slopes, integrals])

    def _positive_line(self) -> tuple[list[float], list[float], float]:
        floor, slope, first = _LINE_FLOOR * max(map(abs, self.y)), self.last_slope, self.at(0.0)
        if slope >= 0 and first >= floor:
            return [0.0], [first], slope
        if slope <= 0 and first <= floor:
            return [0.0], [floor], 0.0
        return [0.0, (floor - first) / slope], [max(first, floor), floor], max(slope, 0.0)


@lru_cache(maxsize=256)
def pack(curves: tuple[Curve, ...]) -> Floats:
    """The segments of several curves as one array, indexed by curve, segment and column; padding starts at infinity."""
    table = np.zeros((len(curves), max(len(curve.segments) for curve in curves) + 1, 4))
    table[:, :, START] = table[:, :, INTEGRAL] = np.inf
    for row, curve in enumerate(curves):
        table[row, : len(curve.segments)] = curve.segments
    return table


@dataclass(frozen=True)
class Curves:
    """One curve for each design of a batch. Arguments have the designs on their last axis."""

    options: tuple[Curve, ...]
    index: Ints
    scale: Numbers = 1.0
    """A factor on each design's values. Kernels must apply it themselves."""

    @staticmethod
    def of(curve: Curve, size: int, scale: Numbers = 1.0) -> "Curves":
        return Curves((curve,), np.zeros(size, dtype=np.intp), scale)

    @cached_property
    def table(self) -> Floats:
        """For `curve_value`, `curve_integral` and `curve_inverse`, with `index` as the row."""
        return pack(self.options)

    def __call__(self, x: Numbers) -> Floats:
        logarithmic = np.array([curve.log_x for curve in self.options])
        if logarithmic.any():
            x = np.where(logarithmic[self.index], np.log(np.maximum(x, 1e-300)), x)
        start, value, slope, _ = self._segment(x, START)
        return self.scale * (value + slope * (x - start))

    def integral(self, x: Numbers) -> Floats:
        """From 0 K up to x; take differences."""
        start, value, slope, integral = self._segment(x, START)
        return self.scale * (integral + (x - start) * (value + 0.5 * slope * (x - start)))

    def inverse_integral(self, total: Numbers) -> Floats:
        """The x at which `integral` reaches `total`."""
        unscaled = total / self.scale
        start, value, slope, integral = self._segment(unscaled, INTEGRAL)
        rest = unscaled - integral
        return start + 2 * rest / (value + np.sqrt(np.maximum(value**2 + 2 * slope * rest, 0)))

    def _segment(self, position: Numbers, column: int) -> Sequence[Floats]:
        rows, width, _ = self.table.shape
        flat = np.broadcast_to(self.index * width, np.broadcast_shapes(np.shape(position), self.index.shape)).copy()
        for segment in range(1, width - 1):
            flat += position >= self.table[:, segment, column][self.index]
        return [values.take(flat) for values in self.table.reshape(rows * width, 4).T]


@jitable
def find_segment(table: Floats, row: int, column: int, position: float) -> int:
    segment = 0
    while position > table[row, segment + 1, column]:
        segment += 1
    return segment


@jitable
def curve_value(table: Floats, row: int, x: float) -> float:
    segment = find_segment(table, row, START, x)
    value: float = table[row, segment, VALUE] + table[row, segment, SLOPE] * (x - table[row, segment, START])
    return value


@jitable
def curve_integral(table: Floats, row: int, x: float) -> tuple[float, float]:
    """The integral from 0 K up to x, and the value at x."""
    segment = find_segment(table, row, START, x)
    past, first = x - table[row, segment, START], table[row, segment, VALUE]
    value = first + table[row, segment, SLOPE] * past
    return table[row, segment, INTEGRAL] + 0.5 * past * (first + value), value


@jitable
def curve_inverse(table: Floats, row: int, total: float) -> float:
    """The x at which the integral reaches `total`, in a form that is safe at zero slope."""
    segment = find_segment(table, row, INTEGRAL, total)
    rest, first = total - table[row, segment, INTEGRAL], table[row, segment, VALUE]
    last = math.sqrt(max(first * first + 2 * table[row, segment, SLOPE] * rest, 0.0))
    x: float = table[row, segment, START] + 2 * rest / (first + last)
    return x
