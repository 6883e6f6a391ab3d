"""Pumps whose speed is a table, linear in ln p: the inlet pressure at which such a pump carries a gas flow."""

import math
from functools import lru_cache

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.catalog.pumps import is_tabulated
from objectives.contract import Entry
from objectives.numerics.kernels import jitable, kernel
from objectives.numerics.roots import MAX_ITERATIONS

# Columns of a segment: ln p at its start, the speed there, dS/d ln p, ln p where p·S is greatest, and that p·S.
START, SPEED, SLOPE, TOP, MOST = range(5)
_STALLED_SPEED = 1e-12
"""Replaces a table's last speed if that is zero, so that pressures stay finite."""
_STEEP_ENOUGH = 0.15
"""The least d ln Q/d ln p at which a few steps in flow still resolve a table."""
_STEPS_FOR_STEEP, _STEPS_FOR_FLAT = 3, 32


@lru_cache(maxsize=64)
def pack(pumps: tuple[Entry, ...]) -> Floats:
    """The segments of these pumps' tables, by pump, segment and column. A last segment has an infinite `TOP`."""
    tables = {row: pump.values["speed"].segments for row, pump in enumerate(pumps) if is_tabulated(pump)}
    packed = np.full((len(pumps), max(map(len, tables.values()), default=1), 5), np.inf)
    for row, segments in tables.items():
        packed[row, : len(segments), :TOP] = segments[:, :TOP]
        for number, (start, speed, slope) in enumerate(segments[:-1, :TOP]):
            top = segments[number + 1, START]
            if slope < 0:  # p·S(p) may peak inside the segment
                top = max(start, min(top, start - speed / slope - 1))
            packed[row, number, TOP:] = top, math.exp(top) * (speed + slope * (top - start))
    return packed


@lru_cache(maxsize=1024)
def step_factor(pump: Entry) -> int:
    """How many times more steps a pump-down needs with this pump than with a constant speed.

    A table has corners. It can also give nearly one flow over a wide range of pressures, which needs fine steps.
    """
    if not is_tabulated(pump):
        return 1
    pressures, speeds = np.array(pump.values["speed"].x), np.array(pump.values["speed"].y)
    flows = pressures * speeds
    steep = flows[1:] >= flows[:-1] * (pressures[1:] / pressures[:-1]) ** _STEEP_ENOUGH
    return _STEPS_FOR_STEEP if steep.all() else _STEPS_FOR_FLAT


@jitable
def table_inlet(table: Floats, row: int, flow: float) -> float:
    """The lowest pressure [Pa] at which p·S(p) reaches `flow` [Pa·m³/s]."""
    segment = 0
    while table[row, segment, MOST] <= flow and table[row, segment, TOP] < math.inf:
        segment += 1
    start, speed, slope = table[row, segment, START], table[row, segment, SPEED], table[row, segment, SLOPE]
    if slope != 0:
        return _on_slope(start, table[row, segment, TOP], speed, slope, flow)
    pressure: float = max(flow / max(speed, _STALLED_SPEED), math.exp(start) if segment > 0 else 0.0)
    return pressure


@jitable
def _on_slope(start: float, top: float, speed: float, slope: float, flow: float) -> float:
    """Newton's method in x = ln p, kept inside the segment by bisection."""
    low, high = start, top
    middle_speed = speed + 0.5 * slope * (top - start)
    x = min(max(math.log(max(flow / middle_speed, 1e-300)), low), high)
    for _ in range(MAX_ITERATIONS):
        pressure = math.exp(x)
        local_speed = speed + slope * (x - start)
        error = local_speed - flow / pressure
        step = -error / (local_speed + slope) if local_speed + slope > 0 else math.inf
        if abs(step) < 1e-6:
            return pressure * (1 + step)
        low, high = (x, high) if error < 0 else (low, x)
        if high - low < 1e-13:
            break
        x = x + step if low < x + step < high else 0.5 * (low + high)
    return math.exp(x)


@kernel(interpreted_designs=5000)
def invert(start: int, stop: int, table: Floats, rows: Ints, flows: Floats) -> None:
    """Replace each flow by its inlet pressure."""
    for design in range(start, stop):
        flows[design] = table_inlet(table, rows[design], flows[design])
