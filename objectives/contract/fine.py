"""What a model reports when it has solved one design by its fine method (see `Inputs.is_fine`)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.contract.details import Details
from objectives.errors import join


@dataclass(frozen=True)
class Mesh:
    """A field of temperatures, for other programs to show."""

    name: str
    """A word or two for a file's name, such as "lining" or "roof-anchor"."""
    points: Floats
    """One row of three coordinates [m] for each node."""
    cells: Ints
    """One row for each cell, with the nodes of a quadrilateral or a hexahedron in VTK's order."""
    temperatures: Floats
    """K, at each node."""
    cell_numbers: Mapping[str, Ints] = field(default_factory=dict)
    """By name, numbers that tell the cells apart, such as the layer of each."""

    @staticmethod
    def of_grid(name: str, xs: Floats, ys: Floats, temperatures: Floats, **cell_numbers: Ints) -> "Mesh":
        """A flat mesh of rectangles. The arrays have a row for each x, and a column for each y."""
        points = np.stack(np.meshgrid(xs, ys, [0.0], indexing="ij"), axis=-1).reshape(-1, 3)
        nodes = np.arange(len(points)).reshape(len(xs), len(ys))
        cells = np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], axis=-1).reshape(-1, 4)
        return Mesh(
            name, points, cells, temperatures.ravel(), {key: each.ravel() for key, each in cell_numbers.items()}
        )


@dataclass(frozen=True)
class FineSolution:
    """One part of a design, solved by a fine method. Its figures are among the result's outputs."""

    method: str
    """One or two sentences: the method, its size, and what it leaves to the quick model."""
    errors: Mapping[str, float]
    """For each output that the method computes, its change from a coarser mesh, in SI. NaN if that is not known."""
    details: Details = field(default_factory=Details)
    """Its plots and maps."""
    meshes: Sequence[Mesh] = ()
    part: str = ""
    """The path of the nested model that it belongs to. `Result.include` sets it."""
    counterparts: Mapping[str, str] = field(default_factory=dict)
    """For an output that only the fine method has, the quick output to compare it with."""

    def under(self, prefix: str) -> "FineSolution":
        """As an outer model reports it."""
        errors = {join(prefix, name): error for name, error in self.errors.items()}
        pairs = {join(prefix, fine): join(prefix, quick) for fine, quick in self.counterparts.items()}
        return replace(self, errors=errors, counterparts=pairs, part=join(prefix, self.part))
