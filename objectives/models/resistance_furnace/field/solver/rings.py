"""The rings of a round chamber, which shelves may divide into equal spaces."""

from itertools import accumulate, pairwise

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.models.resistance_furnace.field.solver.layout import LENGTH, WIDTH, Plan
from objectives.models.resistance_furnace.field.solver.patches import Patches, Strip, once_for_equal


class Rings(Patches):
    """The patches are the side's rings, those of the near and the far end, and those under and on each shelf.

    `heights` bound the side's rings in the first space, as shares of the length. `radii` bound the rings of an end or
    a shelf, as shares of the radius; the axis is left out. With shelves, the last ring is the gap around a shelf.
    """

    def __init__(self, plan: Plan, size: Floats, heights: Floats, radii: Floats, shelves: int = 0) -> None:
        super().__init__(plan, size)
        self.radius, self.heights, self.radii = size[:, WIDTH] / 2, heights, radii
        on_side, on_end, spaces = heights.shape[1] - 1, radii.shape[1], shelves + 1
        ends = pairwise(accumulate((spaces * on_side, on_end, on_end), initial=0))
        self.faces = {face: slice(*each) for face, each in zip(self.normals, ends, strict=True)}
        sides = np.arange(spaces * on_side).reshape(spaces, on_side)
        flats = sides.size + np.arange(2 * spaces * on_end).reshape(2 * spaces, on_end)
        self.under_shelves: Ints = flats[2::2]
        self.on_shelves: Ints = flats[3::2]
        self._spaces = np.hstack([sides, [flats[0], *self.on_shelves], [*self.under_shelves, flats[1]]])

        # Across an end, a share is one of its area.
        squares = np.hstack([np.zeros((len(size), 1)), radii**2])
        lows, highs = (
            np.hstack(
                [*(heights[:, part] + space / spaces for space in range(spaces)), *[squares[:, part]] * 2 * spaces]
            )
            for part in (slice(None, -1), slice(1, None))
        )
        self.bounds = dict.fromkeys((LENGTH, WIDTH), (lows, highs))
        self.areas = (highs - lows) * np.pi * self.radius[:, None] ** 2
        self.areas[:, self.faces["side"]] *= (2 * size[:, LENGTH] / self.radius)[:, None]

    def _in_radii(self, heights: Floats) -> Floats:
        return heights * (self.size[:, LENGTH] / self.radius)[:, None]

    def view_factors(self) -> Floats:
        in_a_space = once_for_equal(_view_factors, self._in_radii(self.heights), self.radii)
        if len(self._spaces) == 1:
            return in_a_space
        factors = np.zeros((*self.areas.shape, self.areas.shape[1]))
        for own in self._spaces:
            factors[:, own[:, None], own] = in_a_space
        return factors

    def sight(self, points: Floats) -> Floats:
        spaces = len(self._spaces)
        space = np.clip(np.floor(points[..., LENGTH] * spaces), 0, spaces - 1).astype(np.intp)
        levels, offsets = self._in_radii(points[..., LENGTH] - space / spaces), np.abs(1 - 2 * points[..., WIDTH])
        seen = once_for_equal(_sight, self._in_radii(self.heights), self.radii, levels, offsets)
        if spaces == 1:
            return seen
        sight = np.zeros((*space.shape, self.areas.shape[1]))
        np.put_along_axis(sight, self._spaces[space], seen, axis=2)
        return sight

    def edge(self, face: str, neighbour: str) -> Floats:
        return 2 * np.pi * self.radius

    def middle(self, face: str, area: Floats) -> Strip:
        return Strip(face, {WIDTH: (np.zeros_like(area), area / (np.pi * self.radius**2))})

    def border(self, face: str, neighbour: str, width: Floats) -> Strip:
        strip = super().border(face, neighbour, width)
        if face == "side":
            return strip
        share_of_diameter = strip.spans[WIDTH][1]
        return Strip(face, {WIDTH: ((1 - 2 * share_of_diameter) ** 2, np.ones_like(width))})


def _between_discs(one: Floats | float, other: Floats | float, gap: Floats) -> Floats:
    """A·F/π between coaxial discs: (s − √(s² − 4a²b²))/2 with s = a² + b² + h², in a form that loses no digits."""
    nearest, farthest = np.sqrt((one - other) ** 2 + gap**2), np.sqrt((one + other) ** 2 + gap**2)
    return np.asarray((2 * one * other / (nearest + farthest)) ** 2)


def _view_factors(heights: Floats, radii: Floats) -> Floats:
    """Within one space of radius 1. What passes between two rings is a difference of what passes between discs."""
    sides, flats = 2 * np.diff(heights), np.diff(radii**2, prepend=0.0)
    side = -np.diff(np.diff(_between_discs(1.0, 1.0, heights[:, :, None] - heights[:, None, :]), axis=1), axis=2)
    side += sides[:, :, None] * np.eye(sides.shape[1])
    near, far = (
        np.abs(np.diff(np.diff(_between_discs(1.0, radii[:, None, :], gaps[:, :, None]), prepend=0.0), axis=1))
        for gaps in (heights - heights[:, :1], heights[:, -1:] - heights)
    )
    discs = _between_discs(radii[:, :, None], radii[:, None, :], (heights[:, -1] - heights[:, 0])[:, None, None])
    ends = np.diff(np.diff(discs, axis=1, prepend=0.0), prepend=0.0)
    flat = np.zeros_like(ends)
    exchange = np.block([[side, near, far], [near.swapaxes(1, 2), flat, ends], [far.swapaxes(1, 2), ends, flat]])
    return np.ascontiguousarray(exchange / np.hstack([sides, flats, flats])[:, :, None])


def _sight(heights: Floats, radii: Floats, levels: Floats, offsets: Floats) -> Floats:
    """Within one space of radius 1, from points at these heights and distances from the axis."""
    gaps, offsets = heights[:, None, :] - levels[:, :, None], offsets[:, :, None]
    sections = _disc_seen(np.ones(1), np.abs(gaps), offsets)
    side = np.diff(np.where(gaps > 0, 1 - sections, sections))
    near, far = (
        np.diff(_disc_seen(radii[:, None, :], np.abs(gaps[:, :, [end]]), offsets), prepend=0.0) for end in (0, -1)
    )
    return np.ascontiguousarray(np.concatenate([side, near, far], axis=2))


def _disc_seen(radius: Floats, gap: Floats, offset: Floats) -> Floats:
    """The share of the sphere that a disc fills, from `gap` above its plane and `offset` beside its axis.

    Off the axis it is Paxton's formula (1959), with the elliptic integrals K and Π in Carlson's forms.
    """
    radius, gap, offset = np.broadcast_arrays(radius, gap, offset)
    seen: Floats = (1 - gap / np.sqrt(gap**2 + radius**2)) / 2
    if (is_beside := offset > 0).any():
        from scipy.special import ellipkm1, elliprj

        radius, gap, offset = radius[is_beside], gap[is_beside], offset[is_beside]
        farthest, inside = np.hypot(gap, radius + offset), (radius - offset) / (radius + offset)
        complement = (gap**2 + (radius - offset) ** 2) / farthest**2
        first = ellipkm1(complement)
        third = first + (1 - inside**2) / 3 * elliprj(0.0, complement, 1.0, np.where(inside == 0, 1.0, inside**2))
        seen[is_beside] = np.heaviside(inside, 0.5) / 2 - gap / farthest * (first + inside * third) / (2 * np.pi)
    return seen
