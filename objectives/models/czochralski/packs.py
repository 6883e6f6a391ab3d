"""The heat flow through a pack of insulation that is heated and cooled by radiation."""

import math
from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.models.czochralski.zone import Pack, Zone, exchange_area, ring
from objectives.numerics.kernels import jitable, kernel
from objectives.numerics.roots import MAX_ITERATIONS
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import curve_integral, curve_value
from objectives.units import celsius

COLD_START = celsius(20)
_EDGE = 0.27
"""An edge counts as this share of the neighbouring insulation's thickness, added to each of its two faces."""
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_TOLERANCE = 1e-10
_FREE_NEWTON_STEPS = 10


@dataclass(frozen=True)
class Path:
    """Q = inward·(T_hot⁴ − T₁⁴) = shape·[∫k dT + shields·(T₁⁴ − T₂⁴)] = outward·(T₂⁴ − T_wall⁴)."""

    pack: Pack
    inward: Floats
    shape: Floats
    shields: Floats
    outward: Floats


@dataclass(frozen=True)
class PackFlow:
    flow: Floats
    hot_face: Floats
    cold_face: Floats
    stored: Floats
    """Heat stored since a cold start [J/kg]; zero unless `solve` is asked for it."""
    converged: Bools


def paths(zone: Zone) -> list[Path]:
    """The heat paths through the side, bottom and top insulation, in that order."""

    def path(pack: Pack, inward: Floats, shape: Floats, outward: Floats) -> Path:
        gaps = (pack.count - 1) * (2 / pack.material.emissivity - 1)
        shields = np.where(pack.is_stack, STEFAN_BOLTZMANN * pack.thickness / gaps, 0.0)
        return Path(pack, STEFAN_BOLTZMANN * inward, shape, shields, STEFAN_BOLTZMANN * outward)

    def end(pack: Pack, hole: Floats) -> Path:
        area, emissivity = ring(zone.inner_diameter + 2 * _EDGE * zone.side.thickness, hole), pack.material.emissivity
        outward = exchange_area(area, emissivity, area, zone.inputs["wall_emissivity"])
        return path(pack, emissivity * area, area / pack.thickness, outward)

    height = zone.inner_height + _EDGE * (zone.top.thickness + zone.bottom.thickness)
    shape = 2 * np.pi * height / np.log(zone.outer_diameter / zone.inner_diameter)
    side = path(zone.side, zone.heater_to_side(), shape, zone.side_to_wall(height))
    return [side, end(zone.bottom, zone.hole), end(zone.top, zone.opening)]


def solve(path: Path, hot: Floats, wall: Floats, *, storing: bool) -> PackFlow:
    conductivity, heat = path.pack.material.conductivity, path.pack.material.specific_heat
    # The kernel reads the curves unscaled, so their factors go into the shape factor and the stored heat.
    given = np.stack([hot, wall, path.inward, path.shape * conductivity.scale, path.shape * path.shields, path.outward])
    found = np.zeros((5, len(hot)))
    _solve_packs(len(hot), given, conductivity.index, conductivity.table, heat.table, storing, found)
    flow, hot_face, cold_face, stored, converged = found
    return PackFlow(flow, hot_face, cold_face, stored * heat.scale, converged > 0)


@kernel(interpreted_designs=2000)
def _solve_packs(
    start: int,
    stop: int,
    given: Floats,
    materials: Ints,
    conductivity: Floats,
    heat: Floats,
    storing: bool,
    found: Floats,
) -> None:
    """Find each pack's heat flow [W] by Newton's method, with bisection if a step leaves the bracket."""
    for design in range(start, stop):
        hot, wall, inward = given[0, design], given[1, design], given[2, design]
        solid, shields, outward = given[3, design], given[4, design], given[5, design]
        row, hot4, wall4 = materials[design], hot**4, wall**4
        low, high = 0.0, (hot4 - wall4) / (1 / inward + 1 / outward)
        conducted = curve_integral(conductivity, row, hot)[0] - curve_integral(conductivity, row, wall)[0]
        flow = 1 / (1 / high + 1 / (solid * conducted + shields * (hot4 - wall4)))
        first, last = hot, wall
        for iteration in range(MAX_ITERATIONS):
            first4, last4 = max(hot4 - flow / inward, wall4), wall4 + flow / outward
            first, last = math.sqrt(math.sqrt(first4)), math.sqrt(math.sqrt(last4))
            upper, at_first = curve_integral(conductivity, row, first)
            lower, at_last = curve_integral(conductivity, row, last)
            excess = flow - solid * (upper - lower) - shields * (first4 - last4)
            slope = 1 + (solid * at_first * first / (4 * first4) + shields) / inward
            slope += (solid * at_last * last / (4 * last4) + shields) / outward
            low, high = (flow, high) if excess < 0 else (low, flow)
            if min(abs(excess) / slope, high - low) <= _TOLERANCE * flow:
                found[4, design] = 1.0
                break
            flow -= excess / slope
            if not low < flow < high or (iteration > _FREE_NEWTON_STEPS and iteration % 2):
                flow = (low + high) / 2
        found[0, design], found[1, design], found[2, design] = flow, first, last
        if storing:
            found[3, design] = _stored_heat(conductivity, heat, row, shields / solid, first, last)


@jitable
def _stored_heat(conductivity: Floats, heat: Floats, row: int, shields: float, first: float, last: float) -> float:
    """Mean heat stored in the pack [J/kg]: ∫hκ dT / ∫κ dT between its faces, with the enthalpy h.

    The weight is the conductivity κ, because the depth over which the temperature falls by 1 K is proportional to it.
    """
    stored, depth = 0.0, 0.0
    for point in range(len(_POINTS)):
        temperature = last + (first - last) * (1 + _POINTS[point]) / 2
        weight = _WEIGHTS[point] * (curve_value(conductivity, row, temperature) + 4 * shields * temperature**3)
        stored += weight * curve_integral(heat, row, temperature)[0]
        depth += weight
    return stored / depth - curve_integral(heat, row, COLD_START)[0]
