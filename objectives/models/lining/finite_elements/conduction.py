"""Steady conduction on a mesh of hexahedra, or of quadrilaterals that are turned around the axis x = 0.

The heat flow in a material is −∇Φ, with Φ = ∫k dT. Φ is interpolated from the nodes, so each material's matrix is
assembled only once, and a plane wall is exact on any mesh. Newton's method then finds the temperatures.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import splu

from objectives.arrays import Floats, Ints
from objectives.physics.curves import Curve, Curves

MOST_ITERATIONS = 40
_TOLERANCE = 1e-4
"""K. The solution has converged when no node changes by more."""
_QUICK_PROGRESS = 0.3
"""The last factorisation is used again while each change is at most this share of the one before."""
_SLOPE_STEP = 1e-3
"""K, for the derivative of a surface's heat flux."""
_CORNERS = {2: ((0, 0), (1, 0), (1, 1), (0, 1)), 1: ((0,), (1,))}
_CORNERS[3] = tuple((*corner, height) for height in (0, 1) for corner in _CORNERS[2])
"""By dimension, the corners of a cell in VTK's order."""

Flux = Callable[[Floats], Floats]
"""The heat flux [W/m²] that leaves a surface at each of some temperatures [K]."""


@dataclass(frozen=True)
class Solid:
    """The cells of one material."""

    cells: Ints
    conductivity: Curve
    last_axis_factors: Floats | None = None
    """For each cell, a factor on the conduction along the last axis."""


@dataclass(frozen=True)
class Surface:
    facets: Ints
    condition: Flux | float
    """The flux, or a fixed temperature [K]."""


@dataclass(frozen=True)
class Solution:
    temperatures: Floats
    areas: list[Floats]
    """For each surface, the area [m²] that each node of the mesh has on it."""
    flows: list[float]
    """The heat [W] that leaves through each surface."""
    converged: bool

    def mean(self, surfaces: int) -> float:
        """The mean temperature of the first so many surfaces."""
        areas = np.sum(self.areas[:surfaces], axis=0)
        return float(areas @ self.temperatures / areas.sum())


def cells_of(block: Ints) -> Ints:
    """The cells of a block of node numbers with one, two or three axes."""
    corners = (tuple(slice(1, None) if end else slice(-1) for end in corner) for corner in _CORNERS[block.ndim])
    return np.column_stack([block[corner].ravel() for corner in corners])


def graded(length: float, smallest: float, cells: int) -> Floats:
    """Nodes from 0 to `length`. Their cells grow in proportion to their distance from −`smallest`."""
    shares = np.expm1(np.log1p(length / smallest) * np.linspace(0, 1, cells + 1))
    return np.asarray(length * shares / shares[-1])


def _stiffness(points: Floats, solid: Solid) -> sparse.csr_array:
    is_turned = points.shape[1] == 2
    kind, element = (skfem.MeshQuad, skfem.ElementQuad1()) if is_turned else (skfem.MeshHex, skfem.ElementHex1())
    order = [_CORNERS[points.shape[1]].index(tuple(map(int, corner))) for corner in element.doflocs]
    nodes, cells = np.unique(solid.cells[:, order], return_inverse=True)
    mesh = kind(np.ascontiguousarray(points[nodes].T), np.ascontiguousarray(cells.reshape(solid.cells.shape).T))
    factors = 1.0 if solid.last_axis_factors is None else solid.last_axis_factors[:, None]

    def conduction(u: Any, v: Any, at: Any) -> Any:
        product = sum(u.grad[axis] * v.grad[axis] for axis in range(len(u.grad) - 1))
        product = product + factors * u.grad[-1] * v.grad[-1]
        return 2 * np.pi * at.x[0] * product if is_turned else product

    own = skfem.BilinearForm(conduction).assemble(skfem.Basis(mesh, element, intorder=2)).tocoo()
    return sparse.csr_array((own.data, (nodes[own.row], nodes[own.col])), shape=(len(points), len(points)))


def _nodal_areas(points: Floats, facets: Ints) -> Floats:
    """The integral of each node's shape function over flat quadrilaterals, or over turned lines."""
    corners = points[facets]
    after, before = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    if points.shape[1] == 2:
        shares = np.pi * np.linalg.norm(after, axis=2) * (corners[..., 0] + after[..., 0] / 3)
    else:
        triangles = np.linalg.norm(np.cross(after, before), axis=2) / 2
        shares = (triangles.sum(axis=1, keepdims=True) / 2 + triangles) / 6
    return np.asarray(np.bincount(facets.ravel(), shares.ravel(), len(points)), dtype=float)


class _Balance:
    """The heat that each node loses, as a function of all temperatures."""

    def __init__(self, points: Floats, solids: Sequence[Solid], surfaces: Sequence[Surface]) -> None:
        self.areas = [_nodal_areas(points, surface.facets) for surface in surfaces]
        self._solids = [(_stiffness(points, solid), Curves.of(solid.conductivity, 1)) for solid in solids]
        self._films = [
            (nodes := np.flatnonzero(areas), areas[nodes], surface.condition)
            for surface, areas in zip(surfaces, self.areas, strict=True)
            if callable(surface.condition)
        ]

    def losses(self, temperatures: Floats) -> Floats:
        losses = np.zeros(len(temperatures))
        for matrix, conductivity in self._solids:
            losses += matrix @ conductivity.integral(temperatures)
        for nodes, areas, flux in self._films:
            losses[nodes] += areas * flux(temperatures[nodes])
        return losses

    def derivatives(self, temperatures: Floats) -> sparse.csr_array:
        slopes = np.zeros(len(temperatures))
        for nodes, areas, flux in self._films:
            slopes[nodes] += areas * (flux(temperatures[nodes] + _SLOPE_STEP) - flux(temperatures[nodes])) / _SLOPE_STEP
        total = sparse.csr_array(sparse.diags_array(slopes))
        for matrix, conductivity in self._solids:
            total += matrix @ sparse.diags_array(conductivity(temperatures))
        return total


def solve(points: Floats, solids: Sequence[Solid], surfaces: Sequence[Surface], guess: Floats) -> Solution:
    """The `guess` [K] must span the temperatures of the hot side and of the outside."""
    balance, temperatures = _Balance(points, solids, surfaces), guess.copy()
    fixed_areas = np.zeros(len(points))
    for surface, areas in zip(surfaces, balance.areas, strict=True):
        if not callable(surface.condition):
            temperatures[surface.facets] = surface.condition
            fixed_areas += areas
    free = np.flatnonzero(fixed_areas == 0)
    # Skewed cells let a node overshoot a little, so the bounds that keep Newton's method safe are wider.
    margin = min(0.1 * float(np.ptp(guess)), 0.5 * float(guess.min()))
    factors, change = None, np.inf
    for _ in range(MOST_ITERATIONS):
        losses = balance.losses(temperatures)[free]
        step = factors.solve(losses) if factors else losses
        if not factors or np.abs(step).max() > _QUICK_PROGRESS * min(change, float(np.ptp(guess))):
            matrix = balance.derivatives(temperatures)[free][:, free].tocsc()
            factors = None  # The old ones are freed first, since they are the largest thing in memory.
            factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
            step = factors.solve(losses)
        temperatures[free] = np.clip(temperatures[free] - step, guess.min() - margin, guess.max() + margin)
        if not (change := float(np.abs(step).max())) > _TOLERANCE:
            break
    # What a node of fixed temperature gains from the solid leaves through its surface.
    fixed_flux = np.divide(-balance.losses(temperatures), fixed_areas, out=np.zeros(len(points)), where=fixed_areas > 0)
    flows = []
    for surface, areas in zip(surfaces, balance.areas, strict=True):
        on = np.flatnonzero(areas)
        flux = surface.condition(temperatures[on]) if callable(surface.condition) else fixed_flux[on]
        flows.append(float(areas[on] @ flux))
    return Solution(temperatures, balance.areas, flows, change <= _TOLERANCE)
