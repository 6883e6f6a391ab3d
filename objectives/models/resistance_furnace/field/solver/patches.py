"""The patches into which a chamber's faces are divided, and how the banks and the losses are laid onto them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from objectives.arrays import Floats, Ints, Records
from objectives.models.resistance_furnace.field.solver.layout import NORMALS, Plan

_NARROWEST_STRIP = 1e-6
"""As a share of the face. A bare wall has no thickness, but its edges must still have some area."""


class Strip(NamedTuple):
    """A part of a face: for some axes, the shares of the inside size between which it lies."""

    face: str
    spans: Mapping[int, tuple[Floats, Floats]] = {}


class Patches(ABC):
    """The patches of designs that have the same number of them. Each array has the design as its first axis."""

    areas: Floats
    faces: dict[str, slice]
    bounds: dict[int, tuple[Floats, Floats]]
    """For each axis, the shares of the inside size between which each patch lies."""

    def __init__(self, plan: Plan, size: Floats) -> None:
        self.normals, self.size = NORMALS[plan.shape], size

    @abstractmethod
    def view_factors(self) -> Floats:
        """F[design, i, j]: the share of the radiation leaving patch i that arrives at patch j."""

    @abstractmethod
    def sight(self, points: Floats) -> Floats:
        """Ω[design, point, patch]/4π: the share of the whole sphere that each patch fills, seen from each point."""

    @abstractmethod
    def edge(self, face: str, neighbour: str) -> Floats:
        """The length [m] along which two faces meet."""

    @abstractmethod
    def middle(self, face: str, area: Floats) -> Strip:
        """This area [m²] in the middle of the door or lid."""

    def border(self, face: str, neighbour: str, width: Floats) -> Strip:
        """The strip of a face along its edge with a neighbour, of this width [m] but at most half the face."""
        axis, is_far = self.normals[neighbour]
        share = np.clip(width / self.size[:, axis], _NARROWEST_STRIP, 0.5)
        return Strip(face, {axis: (1 - share, np.ones_like(share)) if is_far else (np.zeros_like(share), share)})

    def neighbours(self, face: str) -> list[str]:
        return [other for other, (axis, _) in self.normals.items() if axis != self.normals[face][0]]

    def covered(self, strip: Strip) -> Floats:
        """The area [m²] that a strip covers of each patch."""
        own, covered = self.faces[strip.face], np.zeros_like(self.areas)
        covered[:, own] = self.areas[:, own]
        for axis, (start, end) in strip.spans.items():
            low, high = (bound[..., own] for bound in self.bounds[axis])
            overlap = np.minimum(high, end[:, None]) - np.maximum(low, start[:, None])
            covered[:, own] *= np.maximum(overlap, 0.0) / (high - low)
        return covered

    def evenly(self, strip: Strip, power: Floats) -> Floats:
        """The part [W] of a power that goes to each patch, if it is even over a strip."""
        covered = self.covered(strip)
        return np.asarray(covered * (power / covered.sum(axis=1))[:, None])

    def along_edges(self, edges: list[tuple[str, str]], width: Floats, power: Floats) -> Floats:
        """Spread a power evenly by length along edges. Each is a face, which takes the strip, and its neighbour."""
        lengths = [self.edge(*each) for each in edges]
        per_length, spread = power / sum(lengths), np.zeros_like(self.areas)
        for (face, neighbour), length in zip(edges, lengths, strict=True):
            spread += self.evenly(self.border(face, neighbour, width), per_length * length)
        return spread


def once_for_equal(compute: Callable[..., Floats], *columns: Floats) -> Floats:
    """`compute(*columns)`, where designs whose rows are equal in all the columns share one calculation."""
    first, likes = distinct_rows(*columns)
    if len(first) == len(likes):
        return compute(*columns)
    return compute(*(column[first] for column in columns))[likes]


def distinct_rows(*columns: Floats) -> tuple[Ints, Ints]:
    """The positions of the distinct designs, and for every design the position of its equal among those."""
    table = np.ascontiguousarray(np.hstack([column.reshape(len(column), -1) for column in columns]))
    _, first, likes = np.unique(table.view(f"V{table[0].nbytes}").ravel(), return_index=True, return_inverse=True)
    return first, likes


def bank_cover(plan: Plan, designs: Records, patches: Patches) -> Floats:
    """The area [m²] that each bank covers of each patch, by design, patch and bank."""
    cover = np.zeros((*patches.areas.shape, len(plan.places)))
    for bank, place in enumerate(plan.places):
        start, end, is_mirrored = (designs[name][:, bank] for name in ("start", "end", "mirrored"))
        for face in place.faces:
            if patches.normals[face][0] == place.axis or (plan.shape != "box" and face != "side"):
                cover[:, :, bank] += patches.covered(Strip(face))
                continue
            cover[:, :, bank] += patches.covered(Strip(face, {place.axis: (start, end)}))
            if is_mirrored.any():
                mirror = patches.covered(Strip(face, {place.axis: (1 - end, 1 - start)}))
                cover[:, :, bank] += is_mirrored[:, None] * mirror
    return cover


def lining_losses(plan: Plan, designs: Records, patches: Patches) -> Floats:
    """The loss [W] through the lining behind each patch at T₀: an endless wall's, and the rest along the edges."""
    losses = np.zeros_like(patches.areas)
    for part in dict.fromkeys(map(plan.part_of, patches.normals)):
        faces = [face for face in patches.normals if plan.part_of(face) == part]
        rest = designs[f"{part}_loss"]
        for face in faces:
            endless = designs[f"{face}_flux"][:, None] * patches.covered(Strip(face))
            losses, rest = losses + endless, rest - endless.sum(axis=1)
        edges = [(face, neighbour) for face in faces for neighbour in patches.neighbours(face)]
        losses += patches.along_edges(edges, designs[f"{faces[0]}_thickness"] / 2, rest)
    return losses


def other_losses(plan: Plan, designs: Records, patches: Patches) -> Floats:
    """The loss [W] of each patch to leaks, gas, bridges and openings."""
    width = designs["side_thickness"] / 2

    def around(face: str, power: Floats) -> Floats:
        return patches.along_edges([(each, face) for each in patches.neighbours(face)], width, power)

    lined = np.sum([patches.covered(Strip(face)) for face in patches.normals], axis=0)
    losses: Floats = lined * (designs["even_loss"] / lined.sum(axis=1))[:, None]
    losses += around(plan.door, designs["seal_loss"])
    # Cold gas gathers at the bottom, which in a lying shape runs along the whole side.
    low = designs["low_loss"]
    losses += patches.evenly(Strip("side"), low) if plan.shape == "lying" else around("floor", low)
    least_area = _NARROWEST_STRIP * patches.areas[:, patches.faces[plan.door]].sum(axis=1)
    opening = patches.middle(plan.door, np.maximum(designs["opening_area"], least_area))
    return losses + patches.evenly(opening, designs["opening_loss"])
