"""The spot that a round mirror throws on a plane across its axis, as a sum over the mirror's rings.

Each ring sends a beam: the source's even disc, blurred by the mirror's errors. Stretched until it is round, every such
beam has one shape with one parameter, so its share inside a circle is a contour integral over one table.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.numerics.kernels import jitable, kernel
from objectives.numerics.roots import MAX_ITERATIONS, next_guess

ZONES = 5
SPOT_SHARE = 0.9
_REACH = 6
"""A beam ends this many standard deviations from its centre."""
_STEPS_PER_DEVIATION, _BLUR_STEPS = 32, 64
_CONTOUR = np.cos((np.arange(16) + 0.5) * np.pi / 16)
"""Cosines of the midpoints of a half circle."""
_POWER, _OFFSET, _RADIAL, _TANGENTIAL, _BLUR = range(5)
_SPOT_TOLERANCE = 1e-8


@cache
def unit_nodes(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre points on (0, 1), with weights that sum to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@dataclass(frozen=True)
class Beams:
    """Where the rings' light meets the plane. Each array has a row for a design and a column for a ring."""

    power: Floats
    """The beam's power, in watts or as a share. Results come in the same measure."""
    offset: Floats
    """The distance of the beam's centre from the axis [m]."""
    radial: Floats
    tangential: Floats
    """The beam's standard deviations on the plane [m]."""
    disc: Floats
    """The source's radius in standard deviations: 2 for a perfect mirror, and near 0 for a rough one."""

    @staticmethod
    def of_rings(
        *,
        power: Floats,
        path: Floats,
        cosine: Floats,
        source_angle: Floats,
        radial_variance: Floats,
        tangential_variance: Floats,
        offset: Numbers = 0.0,
    ) -> "Beams":
        """From each ring's `path` to the plane [m] and the `cosine` of its angle to the axis.

        The source's half-angle [rad] and the variances of the reflected ray [rad²], in the plane of incidence and
        across it, must be small.
        """
        sharp = source_angle**2 / 4
        along, across = np.sqrt(sharp + radial_variance), np.sqrt(sharp + tangential_variance)
        disc = source_angle / np.sqrt(along * across)
        return Beams(*np.broadcast_arrays(power, offset, path * along / cosine, path * across, disc))

    @cached_property
    def blur(self) -> Floats:
        """The errors' part of the standard deviation, from 0 to 1."""
        return np.sqrt(np.maximum(1 - self.disc**2 / 4, 0.0))

    def peak_flux(self) -> Floats:
        """The flux on the axis, for beams without offset."""
        height = -np.expm1(-(self.disc**2) / np.maximum(2 * self.blur**2, 1e-300)) / self.disc**2
        return np.asarray(np.sum(self.power * height / (np.pi * self.radial * self.tangential), axis=1))

    def enclosed(self, radii: Floats) -> Floats:
        """The power inside circles about the axis; `radii` has a row for each design."""
        powers = np.empty(radii.shape)
        _enclose(radii.size, self._rings, beam_table(), _CONTOUR, np.array(radii, order="C"), powers)
        return np.clip(powers, 0, self.power.sum(axis=1, keepdims=True))

    def spot_radius(self) -> tuple[Floats, Bools]:
        """The radius that holds `SPOT_SHARE` of the power (0 if there is none), and whether it was found."""
        radii, found = np.zeros(len(self.power)), np.zeros(len(self.power), dtype=bool)
        _find_spots(len(radii), self._rings, beam_table(), _CONTOUR, radii, found)
        return radii, found

    @cached_property
    def _rings(self) -> Floats:
        """All arrays in one, indexed by quantity, design and ring."""
        return np.stack([self.power, self.offset, self.radial, self.tangential, self.blur])

    def zone_fluxes(self, radius: Floats, zones: int = ZONES) -> Floats:
        """The mean flux in each of a disc's concentric zones of equal width, from the centre outward."""
        radii = radius[:, None] * np.arange(1, zones + 1) / zones
        powers = np.diff(self.enclosed(radii), axis=1, prepend=0.0)
        return np.asarray(np.maximum(powers, 0.0) / (np.pi * np.diff(radii**2, axis=1, prepend=0.0)))


def uniformity(lowest: Floats, highest: Floats) -> Floats:
    """The lowest flux over the highest; 0 in the dark."""
    return np.asarray(lowest / np.where(highest > 0, highest, np.inf))


@cache
def beam_table() -> Floats:
    """F(v)/v², by blur b and radius v, where F is the share within v of a round beam of unit standard deviation.

    F is the overlap of two discs, of radii v and θ, averaged over a Rayleigh-distributed shift δ. Integrated by parts,
    F/v² = (2/π) ∫ sin²α (1 − exp(−δ²/2b²))/δ² dα over (0, π), with δ² = v² + θ² − 2vθ cos α.
    """
    blur = np.linspace(0, 1, _BLUR_STEPS + 1)[:, None]
    radius = np.linspace(0, _REACH, _REACH * _STEPS_PER_DEVIATION + 1)
    disc = 2 * np.sqrt(1 - blur**2)
    table = np.zeros((len(blur), len(radius)))
    # α = πs² crowds the points near 0, where a sharp beam's edge lies.
    for point, weight in zip(*unit_nodes(32), strict=True):
        angle = np.pi * point**2
        shift = np.maximum(radius**2 + disc**2 - 2 * radius * disc * np.cos(angle), 1e-30)
        table -= 4 * point * weight * np.sin(angle) ** 2 * np.expm1(-shift / np.maximum(2 * blur**2, 1e-60)) / shift
    return table


@jitable
def _inside(rings: Floats, design: int, table: Floats, contour: Floats, radius: float) -> float:
    total = 0.0
    for ring in range(rings.shape[2]):
        offset = rings[_OFFSET, design, ring]
        along, across = 1 / rings[_RADIAL, design, ring], 1 / rings[_TANGENTIAL, design, ring]
        level = rings[_BLUR, design, ring] * _BLUR_STEPS
        row = min(int(level), _BLUR_STEPS - 1)
        # Without an offset, the second quarter of the circle repeats the first.
        points = len(contour) // 2 if offset == 0 else len(contour)
        integral = 0.0
        for point in range(points):
            cosine = contour[point]
            square = ((radius * cosine - offset) * along) ** 2 + (radius * across) ** 2 * (1 - cosine * cosine)
            place = math.sqrt(square) * _STEPS_PER_DEVIATION
            if place < _REACH * _STEPS_PER_DEVIATION:
                column = int(place)
                part = place - column
                low = table[row, column] + part * (table[row, column + 1] - table[row, column])
                high = table[row + 1, column] + part * (table[row + 1, column + 1] - table[row + 1, column])
                integral += (low + (level - row) * (high - low)) * (radius - offset * cosine)
            else:
                integral += (radius - offset * cosine) / square
        total += rings[_POWER, design, ring] * integral * radius * along * across / points
    return total


@kernel(interpreted_designs=500)
def _enclose(
    start: int, stop: int, rings: Floats, table: Floats, contour: Floats, radii: Floats, powers: Floats
) -> None:
    each = radii.shape[1]
    for circle in range(start, stop):
        design, column = circle // each, circle % each
        powers[design, column] = _inside(rings, design, table, contour, radii[design, column])


@kernel(interpreted_designs=80)
def _find_spots(
    start: int, stop: int, rings: Floats, table: Floats, contour: Floats, radii: Floats, found: Bools
) -> None:
    for design in range(start, stop):
        total, moment = 0.0, 0.0
        for ring in range(rings.shape[2]):
            total += rings[_POWER, design, ring]
            for length in range(_OFFSET, _BLUR):
                moment += rings[_POWER, design, ring] * rings[length, design, ring] ** 2
        if total <= 0:
            found[design] = True
            continue
        # For a Gaussian spot the first guess is exact, and the error is linear in the radius.
        goal = math.sqrt(-math.log(1 - SPOT_SHARE))
        radius, low, high, old_radius, old_error = goal * math.sqrt(moment / total), 0.0, math.inf, 0.0, -goal
        for iteration in range(MAX_ITERATIONS):
            outside = 1 - _inside(rings, design, table, contour, radius) / total
            error = math.sqrt(-math.log(min(max(outside, 1e-4), 1.0))) - goal
            if error < 0:
                low = radius
            else:
                high = radius
            if abs(error) < _SPOT_TOLERANCE or high - low < _SPOT_TOLERANCE * radius:
                found[design] = True
                break
            guess = next_guess(iteration, low, high, old_radius, old_error, radius, error)
            old_radius, old_error, radius = radius, error, guess
        radii[design] = radius
