"""One anchor in r and z, in the round cell that has its share of an endless wall. z is the depth from the hot face."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.models.lining.finite_elements.conduction import Solid, Solution, Surface, cells_of, graded, solve
from objectives.models.lining.finite_elements.problem import THINNEST, Side, Surroundings
from objectives.physics.curves import Curve

ANCHOR, CASING = -1, 0
"""The numbers of these parts in `Cell.parts`. The layers count from 1."""
_CELLS_PER_GROWTH = 1.5
"""On the coarser mesh: the cells within which the distance from an edge of the anchor grows by the factor e."""


@dataclass(frozen=True)
class Anchor:
    radius: float
    length: float
    spacing: float
    conductivity: Curve
    casing: float
    """Its thickness."""
    casing_conductivity: float
    bore: float
    """The inner radius of a round wall; infinite for a flat one."""


@dataclass(frozen=True)
class Cell:
    """`temperatures` has a row for each radius and a column for each depth. `bare` is one row without the anchor."""

    side: Side
    anchor: Anchor
    radii: Floats
    depths: Floats
    parts: Ints
    temperatures: Floats
    bare: Floats
    added_share: float
    """The heat that the anchor adds, as a share of the bare wall's loss."""
    mean_shell: float
    converged: bool

    @property
    def tip(self) -> float:
        """The highest temperature in the anchor."""
        radius, depth = np.nonzero(self.parts == ANCHOR)
        return float(self.temperatures[: radius.max() + 2, depth.min() : depth.max() + 2].max())

    @property
    def rises(self) -> Floats:
        """How much hotter than in the bare wall the hottest point is: of the hot face, each interface and the shell."""
        columns = np.abs(self.depths - self.side.depths[:, None]).argmin(axis=1)
        columns[self.side.depths == self.side.thickness] = -1
        return np.asarray((self.temperatures.max(axis=0) - self.bare)[columns])


def _from_edge(length: float, anchor: Anchor, refinement: int) -> Floats:
    smallest = anchor.radius / 4
    return graded(length, smallest, refinement * math.ceil(_CELLS_PER_GROWTH * math.log1p(length / smallest)))


def _depths(side: Side, anchor: Anchor, refinement: int) -> Floats:
    """Crowded towards each interface, the tip and the root."""
    stops, tip = np.unique([*side.depths, side.thickness + anchor.casing]), side.thickness - anchor.length
    if np.abs(stops - tip).min() > THINNEST / 2:
        stops = np.sort([*stops, tip])
    depths = [np.zeros(1)]
    for start, stop in pairwise(stops):
        half = _from_edge((stop - start) / 2, anchor, refinement)
        depths += [start + half[1:], stop - half[-2::-1]]
    return np.concatenate(depths)


def _solve(side: Side, anchor: Anchor, around: Surroundings, radii: Floats, depths: Floats, parts: Ints) -> Solution:
    nodes = np.arange(len(radii) * len(depths)).reshape(len(radii), len(depths))
    points = np.stack(np.meshgrid(radii, depths, indexing="ij"), axis=-1).reshape(-1, 2)
    # In a round wall, an anchor's share of each layer narrows towards the hot face.
    narrowing = 1 - np.maximum(side.thickness - (depths[1:] + depths[:-1]) / 2, 0) / (anchor.bore + side.thickness)
    curves = {ANCHOR: anchor.conductivity, CASING: Curve.constant(anchor.casing_conductivity)}
    curves |= {number: slab.conductivity for number, slab in enumerate(side.slabs, 1)}
    cells, factors = cells_of(nodes), np.where(parts == ANCHOR, 1.0, narrowing).ravel()
    solids = [Solid(cells[own := parts.ravel() == part], curves[part], factors[own]) for part in np.unique(parts)]
    inside, hot_share = around.inside(), 1 - side.thickness / (anchor.bore + side.thickness)
    surfaces = [
        Surface(cells_of(nodes[:, -1]), around.outside(side)),
        Surface(cells_of(nodes[:, 0]), (lambda face: hot_share * inside(face)) if callable(inside) else inside),
    ]
    return solve(points, solids, surfaces, around.hot + points[:, 1] / depths[-1] * (around.sink - around.hot))


@lru_cache(maxsize=16)
def solve_cell(side: Side, anchor: Anchor, around: Surroundings, refinement: int) -> Cell:
    outer = anchor.spacing / math.sqrt(math.pi)
    inside = anchor.radius - _from_edge(anchor.radius, anchor, refinement)[::-1]
    radii = np.r_[inside, anchor.radius + _from_edge(outer - anchor.radius, anchor, refinement)[1:]]
    depths = _depths(side, anchor, refinement)
    middles = (depths[1:] + depths[:-1]) / 2
    layers = np.where(middles > side.thickness, CASING, np.searchsorted(side.depths, middles))
    is_anchor = (middles > side.thickness - anchor.length) & (middles < side.thickness)
    parts = np.where((np.arange(len(radii) - 1) < len(inside) - 1)[:, None] & is_anchor, ANCHOR, layers)
    anchored = _solve(side, anchor, around, radii, depths, parts)
    bare = _solve(side, anchor, around, radii[[0, -1]], depths, layers[None])
    return Cell(
        side,
        anchor,
        radii,
        depths,
        parts,
        anchored.temperatures.reshape(len(radii), len(depths)),
        bare.temperatures[: len(depths)],
        anchored.flows[0] / bare.flows[0] - 1,
        anchored.mean(1),
        anchored.converged and bare.converged,
    )
