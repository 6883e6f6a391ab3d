"""The field of a work tube: radiation in its bore, conduction along its wall, and the insulation around it."""

from functools import partial

import numpy as np

from objectives.arrays import Floats, Ints, Records
from objectives.models.resistance_furnace.field.solver.control import Field, Zones, applied, solve_each
from objectives.models.resistance_furnace.field.solver.layout import LENGTH, WIDTH, Plan
from objectives.models.resistance_furnace.field.solver.patches import Strip, distinct_rows, once_for_equal
from objectives.models.resistance_furnace.field.solver.rings import Rings
from objectives.numerics.kernels import kernel
from objectives.physics.constants import STEFAN_BOLTZMANN

_MOST_STEPS, _LONGEST_STEP = 40, 300.0
_SETTLED = 0.01
"""K. Newton's method converges quadratically, so after a step of this size the error is far smaller."""
_GRADING = 1.5
"""The cells in an end wall grow with this power of their number, since the temperature falls fastest at its inside."""
_THINNEST_WALL = 1e-3
"""As a share of the tube's diameter. A bare tube is computed with this much insulation."""
_PROFILE_POINTS = 1001


class TubeField(Field):
    """The unknowns are the temperatures of the tube's cells, from one outer face to the other, and of two plugs.

    `counts` are those of the cells along the wound length and in one end wall, and of the insulation's rings.
    """

    def __init__(self, plan: Plan, designs: Records, counts: tuple[int, ...]) -> None:
        self._wound, in_wall, rings = counts
        self._designs, self._first_wound = designs, in_wall if plan.is_open else 0
        length, diameter = designs["size"][:, LENGTH], designs["size"][:, WIDTH]
        back, door = (np.maximum(designs[f"{end}_thickness"], _THINNEST_WALL * diameter) for end in ("back", "door"))
        graded = (np.arange(1, in_wall + 1) / in_wall) ** _GRADING
        wound = np.outer(length, np.linspace(0, 1, self._wound + 1))
        edges = np.hstack([-np.outer(back, graded[::-1]), wound, length[:, None] + np.outer(door, graded)])
        cells = edges.shape[1] - 1

        # The bore radiates between the plugs, or between the outer faces. There, open ends are black and at the sink.
        heights = (edges if plan.is_open else wound) / length[:, None]
        self._centres = (heights[:, 1:] + heights[:, :-1]) / 2
        bore = Rings(
            plan, np.column_stack([length, designs["bore"], designs["bore"]]), heights, np.ones((len(edges), 1))
        )
        radiating = np.arange(cells) if plan.is_open else np.r_[in_wall : in_wall + self._wound, cells, cells + 1]
        own, count = slice(len(radiating)), cells if plan.is_open else cells + 2
        sight, radiosity, given_off = _radiation(plan, bore, designs["emissivity"], self._centres)
        self._radiating, self._sight = radiating, np.ascontiguousarray((sight @ radiosity)[:, :, own])

        self._radiated, self._lining, self._conducted = np.zeros((3, len(edges), count, count))
        self._radiated[:, radiating[:, None], radiating] = given_off[:, own, own]
        insulation = once_for_equal(partial(_insulation, rings), edges, diameter / 2, diameter / 2 + back)
        self._lining[:, :cells, :cells] = insulation * (designs["side_flux"] * np.pi * diameter)[:, None, None]
        for plug, face in zip(range(cells, count), ("back", "door"), strict=False):
            self._lining[:, plug, plug] = designs[f"{face}_flux"] * np.pi / 4 * designs["bore"] ** 2
        wall = designs["tube_conductivity"] * np.pi / 4 * (diameter**2 - designs["bore"] ** 2)
        self._conducted[:, :cells, :cells] = wall[:, None, None] * _along_the_axis(edges)

        zones = Zones(plan, designs, bore)
        others = designs["seal_loss"] + designs["low_loss"] + designs["even_loss"]
        winding = Strip("side", {LENGTH: (np.zeros_like(length), np.ones_like(length))})
        self._fixed = self._placed(bore.evenly(winding, others), count)
        self._sources = self._placed(zones.sources, count)
        places = designs["thermocouples"][:, :, LENGTH]
        self._readings = self._placed(self._between_centres(self._sight, places).swapaxes(1, 2), count).swapaxes(1, 2)
        self.responses = zones.responses(self._between_centres(sight, places))

        # The first guess falls evenly through the end walls.
        centres, rise = (edges[:, 1:] + edges[:, :-1]) / 2, (designs["hot"] - designs["sink"])[:, None]
        depths = np.maximum(np.maximum(-centres / back[:, None], (centres - length[:, None]) / door[:, None]), 0.0)
        self._solve(zones, rise * np.hstack([1 - depths, np.ones((len(edges), count - cells))]))
        self.hottest_wall = self._temperatures.max(axis=1)
        heated = np.where(zones.bank_shares[:, own] > 1e-9, self._temperatures[:, radiating, None], 0.0)
        self.bank_temperatures = np.maximum(heated.max(axis=1), designs["hot"][:, None])

    def _placed(self, on_patches: Floats, count: int) -> Floats:
        """Values of the bore's patches, at the places of their unknowns."""
        placed = np.zeros((len(on_patches), count, *on_patches.shape[2:]))
        placed[:, self._radiating] = on_patches[:, : len(self._radiating)]
        return placed

    def _solve(self, zones: Zones, rises: Floats) -> None:
        """Newton's method, in the rises above the sink. A design that has settled is not changed again."""
        designs = self._designs
        sinks, spans = designs["sink"][:, None], (designs["hot"] - designs["sink"])[:, None]
        targets = STEFAN_BOLTZMANN * (designs["set_points"] ** 4 - sinks**4)
        self.powers, left = np.zeros_like(targets), np.arange(len(designs))
        for _ in range(_MOST_STEPS):
            among: Ints | slice = slice(None) if len(left) == len(designs) else left
            rise, sink, exponent = rises[among], sinks[among], designs["exponent"][among, None]
            emitted, per_kelvin = _above_the_sink(rise, sink), 4 * STEFAN_BOLTZMANN * (sink + rise) ** 3
            relative = (rise / spans[among]) ** exponent
            radiated, lining, conducted = self._radiated[among], self._lining[among], self._conducted[among]
            losses = applied(radiated, emitted) + applied(lining, relative) + applied(conducted, rise)
            slopes = radiated * per_kelvin[:, None, :]
            slopes += lining * (exponent * relative / rise)[:, None, :]
            slopes += conducted
            readings = self._readings[among]
            step, self.powers[among] = zones.hold(
                slopes,
                self._sources[among],
                losses + self._fixed[among],
                readings * per_kelvin[:, None, :],
                targets[among] - applied(readings, emitted),
                among,
            )
            rises[among] = np.maximum(rise + np.clip(step, -_LONGEST_STEP, _LONGEST_STEP), rise / 10)
            if not len(left := left[np.abs(step).max(axis=1) > _SETTLED]):
                break
        rises[left] = np.nan
        emitted, relative = _above_the_sink(rises, sinks), (rises / spans) ** designs["exponent"][:, None]
        lost = applied(self._radiated, emitted) + applied(self._lining, relative) + applied(self._conducted, rises)
        self.losses, self._temperatures = (lost + self._fixed).sum(axis=1), sinks + rises
        self._at_centres = applied(self._sight, np.ascontiguousarray(emitted[:, self._radiating]))

    def _between_centres(self, values: Floats, places: Floats) -> Floats:
        """Values at places along the wound length, each from the parabola through the three nearest cells' centres."""
        # A place between two cells takes the inner one, so that equal halves read alike.
        cell = np.floor((0.5 + (places - 0.5) * (1 - 1e-9)) * self._wound).astype(np.intp) + self._first_wound
        middle, design = np.clip(cell, 1, self._centres.shape[1] - 2), np.arange(len(values))[:, None]
        shape = (*places.shape, *[1] * (values.ndim - 2))
        before, at, after = (self._centres[design, middle + step].reshape(shape) for step in (-1, 0, 1))
        first, second, third = (values[design, middle + step] for step in (-1, 0, 1))
        slope, place = (second - first) / (at - before), places.reshape(shape)
        curvature = ((third - second) / (after - at) - slope) / (after - before)
        return np.asarray(first + (place - before) * (slope + (place - at) * curvature))

    def read(self, points: Floats) -> Floats:
        return self._read_at(points[:, :, LENGTH])

    def _read_at(self, places: Floats) -> Floats:
        emitted = np.maximum(self._between_centres(self._at_centres, places), 0.0)
        return np.asarray(np.sqrt(np.sqrt(emitted / STEFAN_BOLTZMANN + self._designs["sink"][:, None] ** 4)))

    def uniform_stretch(self) -> Floats:
        """The ends of the longest stretch whose readings differ by at most 2 × tolerance, as shares of the length."""
        size = len(self._designs)
        profiles = np.ascontiguousarray(self._read_at(np.tile(np.linspace(0, 1, _PROFILE_POINTS), (size, 1))))
        ends, queues = np.zeros((size, 2)), np.zeros((2, _PROFILE_POINTS), dtype=np.intp)
        find_longest_stretches(size, profiles, 2 * self._designs["tolerance"], queues, ends)
        return ends / (_PROFILE_POINTS - 1)


def _above_the_sink(rise: Floats, sink: Floats) -> Floats:
    return STEFAN_BOLTZMANN * ((sink + rise) ** 4 - sink**4)


def _radiation(plan: Plan, bore: Rings, emissivity: Floats, centres: Floats) -> tuple[Floats, Floats, Floats]:
    """The sight from the cells' centres, and the matrices that turn the patches' σT⁴ into J and into A(J − H)."""
    first, likes = distinct_rows(bore.size, bore.heights, emissivity)
    bore, centres = Rings(plan, bore.size[first], bore.heights[first], bore.radii[first]), centres[first]
    emissivities, identity = emissivity[first, None] * np.ones_like(bore.areas), np.eye(bore.areas.shape[1])
    if plan.is_open:
        emissivities[:, -2:] = 1.0
    view = bore.view_factors()
    radiosity = solve_each(identity - (1 - emissivities)[:, :, None] * view, emissivities[:, :, None] * identity)
    given_off = bore.areas[:, :, None] * (radiosity - view @ radiosity)
    sight = bore.sight(np.stack(np.broadcast_arrays(centres, 0.5, 0.5), axis=-1))
    return sight[likes], radiosity[likes], given_off[likes]


def _along_the_axis(edges: Floats) -> Floats:
    """The matrix that gives the flow out of each cell of a rod of unit conductance, whose two ends are at zero."""
    links = 1 / np.diff(np.hstack([edges[:, :1], (edges[:, 1:] + edges[:, :-1]) / 2, edges[:, -1:]]))
    cell = np.arange(edges.shape[1] - 1)
    matrix = np.zeros((len(edges), len(cell), len(cell)))
    matrix[:, cell, cell] = links[:, :-1] + links[:, 1:]
    matrix[:, cell[1:], cell[:-1]] = matrix[:, cell[:-1], cell[1:]] = -links[:, 1:-1]
    return matrix


def _insulation(rings: int, edges: Floats, inner: Floats, outer: Floats) -> Floats:
    """The matrix that turns the relative loss g of the cells into their losses, in metres of an endless tube.

    In the insulation, u obeys Laplace's equation with u = g on the tube and 0 outside. The rings have equal radial
    resistance, and are eliminated from the outside in.
    """
    logarithm, axial = np.log(outer / inner)[:, None], _along_the_axis(edges)
    squares = inner[:, None] ** 2 * np.exp(2 * logarithm * np.maximum(np.arange(rings + 1) - 0.5, 0.0) / rings)
    sections, radial = np.diff(squares) * logarithm / 2, rings * np.diff(edges)
    across = radial[:, :, None] * np.eye(radial.shape[1])
    outward = across + sections[:, -1, None, None] * axial
    for ring in reversed(range(rings - 1)):
        outward = across - radial[:, :, None] * solve_each(across + outward, across)
        outward += sections[:, ring, None, None] * axial
    return np.asarray(outward)


@kernel(interpreted_designs=100, scratch=("queues",))
def find_longest_stretches(start: int, stop: int, profiles: Floats, bands: Floats, queues: Ints, ends: Floats) -> None:
    """The first and last point of each profile's longest stretch whose values differ by at most its band.

    The stretch slides along the profile. Two queues hold the points that may yet become its highest and its lowest.
    """
    for design in range(start, stop):
        first = first_high = first_low = after_high = after_low = 0
        for point in range(profiles.shape[1]):
            value = profiles[design, point]
            while after_high > first_high and profiles[design, queues[0, after_high - 1]] <= value:
                after_high -= 1
            while after_low > first_low and profiles[design, queues[1, after_low - 1]] >= value:
                after_low -= 1
            queues[0, after_high] = queues[1, after_low] = point
            after_high, after_low = after_high + 1, after_low + 1
            while profiles[design, queues[0, first_high]] - profiles[design, queues[1, first_low]] > bands[design]:
                first += 1
                if queues[0, first_high] < first:
                    first_high += 1
                if queues[1, first_low] < first:
                    first_low += 1
            if point - first > ends[design, 1] - ends[design, 0]:
                ends[design, 0], ends[design, 1] = first, point
