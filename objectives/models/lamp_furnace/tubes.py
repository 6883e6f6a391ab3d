"""The flux under a row of line sources and their images in a flat reflector.

x runs along the lamps and y across them, both from the target's centre.
"""

import math
from typing import Any

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.numerics.kernels import jitable, kernel

_COLUMNS = ("count", "pitch", "edge_ratio", "opaque", "half_length", "radiated_per_length", "distance", "gap")
ROW = np.dtype([(name, float) for name in (*_COLUMNS, "reflectance", "target_end", "target_side")])
NODES = 16
STEPS_PER_PITCH = 8


@jitable
def _direct(row: Record, x: Any, aside: Any, depth: float) -> Any:
    """From one inner lamp, on a plane `depth` below its axis."""
    square, far, near = aside * aside + depth * depth, x + row["half_length"], x - row["half_length"]
    if row["opaque"]:
        reach = np.sqrt(square)
        subtended = np.arctan2(reach * (far - near), square + far * near)
        span = (subtended + reach * (far / (square + far * far) - near / (square + near * near))) / (2 * np.pi**2)
    else:
        span = (far / np.sqrt(square + far * far) - near / np.sqrt(square + near * near)) / (4 * np.pi)
    # Far beyond the lamp's end, rounding can leave less than nothing.
    return row["radiated_per_length"] * depth / square * np.maximum(span, 0.0)


@jitable
def _with_image(row: Record, x: Any, aside: Any) -> Any:
    direct = _direct(row, x, aside, row["distance"])
    if row["reflectance"] == 0:
        return direct
    return direct + row["reflectance"] * _direct(row, x, aside, row["distance"] + 2 * row["gap"])


@jitable
def _share(row: Record, lamp: int) -> Any:
    return row["edge_ratio"] if lamp == 0 or lamp == row["count"] - 1 else 1.0


@jitable
def _place(row: Record, lamp: int) -> Any:
    return (lamp - (row["count"] - 1) / 2) * row["pitch"]


@jitable
def flux(row: Record, x: Any, y: Any) -> Any:
    """On the target's plane. Outside a kernel, x and y may be arrays."""
    total = 0.0
    for lamp in range(int(row["count"])):
        total = total + _share(row, lamp) * _with_image(row, x, y - _place(row, lamp))
    return total


@jitable
def _caught(row: Record, place: float, depth: float, points: Floats, weights: Floats) -> Any:
    """The power that the target takes from one inner lamp.

    Along the lamp the integral is exact. Across, it runs over the angle at the lamp, in which the integrand is smooth
    however close the lamp is; t is the tangent of half that angle.
    """
    left, right = -row["target_side"] - place, row["target_side"] - place
    first = left / (depth + math.sqrt(depth**2 + left**2))
    span = right / (depth + math.sqrt(depth**2 + right**2)) - first
    far, near = row["target_end"] + row["half_length"], row["target_end"] - row["half_length"]
    total = 0.0
    for node in range(len(points)):
        t = first + span * points[node]
        reach = depth * (1 + t * t) / (1 - t * t)
        if row["opaque"]:
            along = (far * math.atan(far / reach) - near * math.atan(near / reach)) / np.pi**2
        else:
            along = (far**2 - near**2) / (2 * np.pi * (math.sqrt(reach**2 + far**2) + math.sqrt(reach**2 + near**2)))
        total += weights[node] * along * 2 / (1 + t * t)
    return row["radiated_per_length"] * total * span


@jitable
def _extreme(row: Record, x: float, sign: float, scratch: Floats) -> Any:
    """The highest (`sign` 1) or lowest (-1) flux on a line across the target.

    Under the row it is sampled in whole fractions of the pitch, so one lamp's profile serves for all; a parabola then
    places the extreme between the samples. Beyond the last lamp the flux falls, so only the target's side counts.
    """
    count, step = int(row["count"]), row["pitch"] / STEPS_PER_PITCH
    outermost = STEPS_PER_PITCH // 2 * (count - 1)
    last = outermost if outermost * step <= row["target_side"] else int(row["target_side"] / step)
    for steps in range(outermost + last + 2):
        scratch[0, steps] = _with_image(row, x, steps * step)
    best = 0
    for sample in range(last + 2):
        total = 0.0
        for lamp in range(count):
            total += _share(row, lamp) * scratch[0, abs(sample + outermost - STEPS_PER_PITCH * lamp)]
        scratch[1, sample] = sign * total
        if sample <= last and scratch[1, sample] > scratch[1, best]:
            best = sample
    before, here, after = scratch[1, abs(best - 1)], scratch[1, best], scratch[1, best + 1]
    extreme = max(here, sign * flux(row, x, row["target_side"]))
    if before + after < 2 * here and best > 0:
        vertex = (best + (after - before) / (2 * (2 * here - before - after))) * step
        extreme = max(extreme, sign * flux(row, x, min(vertex, row["target_side"])))
    return sign * extreme


@jitable
def _on_reflector(row: Record, scratch: Floats) -> float:
    """The highest direct flux, which lies behind one of the lamps."""
    count, highest = int(row["count"]), 0.0
    for apart in range(count):
        scratch[0, apart] = _direct(row, 0.0, apart * row["pitch"], row["gap"])
    for behind in range((count + 1) // 2):
        total = 0.0
        for lamp in range(count):
            total += _share(row, lamp) * scratch[0, abs(lamp - behind)]
        highest = max(highest, total)
    return highest


@kernel(interpreted_designs=30, scratch=("scratch",))
def survey(
    start: int, stop: int, rows: Records, extremes: bool, points: Floats, weights: Floats, scratch: Floats, out: Floats
) -> None:
    """Fills the rows of `out` with the mean, central, reflector's, and if asked the highest and lowest flux."""
    for design in range(start, stop):
        row, power = rows[design], 0.0
        for lamp in range((int(row["count"]) + 1) // 2):
            place, twins = _place(row, lamp), 1 if 2 * lamp + 1 == row["count"] else 2
            caught = _caught(row, place, row["distance"], points, weights)
            if row["reflectance"] > 0:
                caught += row["reflectance"] * _caught(row, place, row["distance"] + 2 * row["gap"], points, weights)
            power += twins * _share(row, lamp) * caught
        out[0, design] = power / (4 * row["target_end"] * row["target_side"])
        out[1, design] = flux(row, 0.0, 0.0)
        out[2, design] = _on_reflector(row, scratch) if row["reflectance"] > 0 else 0.0
        if extremes:
            out[3, design] = _extreme(row, 0.0, 1.0, scratch)
            out[4, design] = _extreme(row, row["target_end"], -1.0, scratch)
