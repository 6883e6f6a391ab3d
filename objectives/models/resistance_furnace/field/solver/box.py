"""The rectangular patches of a box. Its two halves are equal, so each patch also stands for its mirror image."""

from functools import lru_cache, partial
from itertools import accumulate, combinations, pairwise

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.models.resistance_furnace.field.solver.layout import AXES, NORMALS, WIDTH, Plan
from objectives.models.resistance_furnace.field.solver.patches import Patches, Strip, once_for_equal

Counts = tuple[int, ...]
"""The number of cells along the length, the whole width and the height."""
_FACES = NORMALS["box"]
_CORNERS = tuple(combinations(AXES, 2))


def _others(axis: int) -> tuple[int, int]:
    first, second = (other for other in AXES if other != axis)
    return first, second


@lru_cache(maxsize=32)
def _cells(counts: Counts) -> dict[str, Ints]:
    """For each face, the three indices of the cell of the left half that each of its patches closes."""
    cells = {}
    for face, (normal, is_far) in _FACES.items():
        ranges = [np.arange(count // 2 if axis == WIDTH else count) for axis, count in enumerate(counts)]
        ranges[normal] = np.array([is_far * (counts[normal] - 1)])
        cells[face] = np.stack(np.meshgrid(*ranges, indexing="ij"), axis=-1).reshape(-1, 3)
    return cells


class Box(Patches):
    def __init__(self, plan: Plan, size: Floats, counts: Counts) -> None:
        super().__init__(plan, size)
        self.counts, cells = counts, _cells(counts)
        numbers = [len(each) for each in cells.values()]
        self.faces = dict(zip(cells, (slice(*ends) for ends in pairwise(accumulate(numbers, initial=0))), strict=True))
        indices, cell = np.concatenate(list(cells.values())), size / counts
        self.bounds = {axis: (indices[:, axis] / counts[axis], (indices[:, axis] + 1) / counts[axis]) for axis in AXES}
        normals = np.repeat([normal for normal, _ in _FACES.values()], numbers)
        self.areas = np.ascontiguousarray(2 * cell.prod(axis=1, keepdims=True) / cell[:, normals])

    def view_factors(self) -> Floats:
        return once_for_equal(partial(_view_factors, self.counts), self.size)

    def sight(self, points: Floats) -> Floats:
        return once_for_equal(partial(_sight, self.counts), self.size, points)

    def edge(self, face: str, neighbour: str) -> Floats:
        along = sum(AXES) - _FACES[face][0] - _FACES[neighbour][0]
        return self.size[:, along] * (2 if "side" in (face, neighbour) else 1)

    def middle(self, face: str, area: Floats) -> Strip:
        axes = _others(_FACES[face][0])
        half = np.sqrt(area / self.size[:, axes].prod(axis=1)) / 2
        return Strip(face, dict.fromkeys(axes, (0.5 - half, 0.5 + half)))


def _view_factors(counts: Counts, size: Floats) -> Floats:
    """The cells are equal, so a view factor depends only on how many cells lie between two patches.

    Each such factor is computed once, by the contour formulas for aligned rectangles.
    """
    cell, tables = size / counts, [np.zeros((len(size), 1))]
    for normal in AXES:
        tables.append(_across_the_box(counts, cell, normal) * (cell[:, normal] / cell.prod(axis=1))[:, None])
    for pair in _CORNERS:
        exchange = _around_a_corner(counts, cell, *pair)
        tables += [exchange * (cell[:, normal] / cell.prod(axis=1))[:, None] for normal in pair]
    table, (direct, mirrored) = np.hstack(tables), _places_in_tables(counts)
    factors: Floats = table.take(direct, axis=1)
    factors += table.take(mirrored, axis=1)
    return factors


def _steps(cell: Floats, first: int, last: int, dimension: int, dimensions: int) -> Floats:
    """The multiples of each design's cell size from `first` to `last`, along one dimension of a table."""
    shape = [-1 if each == dimension else 1 for each in range(dimensions)]
    return cell.reshape(-1, *[1] * dimensions) * np.arange(first, last + 1).reshape(shape)


def _across_the_box(counts: Counts, cell: Floats, normal: int) -> Floats:
    """A·F between patches on opposite faces, by their distance in cells along the two other axes."""
    x, y = (_steps(cell[:, axis], -1, counts[axis], place, 2) for place, axis in enumerate(_others(normal)))
    gap = (cell[:, normal] * counts[normal])[:, None, None]
    slant_x, slant_y = np.hypot(x, gap), np.hypot(y, gap)
    contour = y * slant_x * np.arctan(y / slant_x) + x * slant_y * np.arctan(x / slant_y)
    contour -= gap**2 / 2 * np.log1p((x**2 + y**2) / gap**2)
    return np.diff(np.diff(contour, 2, axis=1), 2, axis=2).reshape(len(cell), -1) / (2 * np.pi)


def _around_a_corner(counts: Counts, cell: Floats, one: int, other: int) -> Floats:
    """A·F between patches on the faces across two axes.

    The table runs over their distance in cells along the common edge, and from that edge along each of the two axes.
    """
    edge = sum(AXES) - one - other
    along = _steps(cell[:, edge], -1, counts[edge], 0, 3)
    across = np.hypot(_steps(cell[:, one], 0, counts[one], 1, 3), _steps(cell[:, other], 0, counts[other], 2, 3))
    logarithm = np.log(np.maximum(along**2 + across**2, np.finfo(float).tiny))
    contour = along * across * np.arctan2(along, across) + (along**2 - across**2) / 4 * logarithm
    exchange = np.diff(np.diff(np.diff(contour, 2, axis=1), axis=2), axis=3)
    return np.asarray(np.abs(exchange).reshape(len(cell), -1) / (2 * np.pi))


@lru_cache(maxsize=32)
def _places_in_tables(counts: Counts) -> tuple[Ints, Ints]:
    """Where `_view_factors` finds the factor from each patch to each other patch, and to that one's mirror image."""
    cells, volume = _cells(counts), int(np.prod(counts))
    keys = [(normal, normal) for normal in AXES] + [key for pair in _CORNERS for key in (pair, pair[::-1])]
    lengths = [volume // counts[one] if one == other else volume for one, other in keys]
    starts = dict(zip(keys, accumulate(lengths, initial=1), strict=False))

    def block(source: str, target: str, is_mirrored: bool) -> Ints:
        (normal, is_far), (other_normal, other_is_far) = _FACES[source], _FACES[target]
        here, there = cells[source][:, None, :], cells[target][None, :, :].copy()
        if is_mirrored:
            there[..., WIDTH] = counts[WIDTH] - 1 - there[..., WIDTH]
            other_is_far = 1 if target == "side" else other_is_far
        # Each patch closes a cell on its own face, so the distance across a face is also that from the common edge.
        apart = np.abs(here - there)
        if normal == other_normal and is_far == other_is_far:
            return np.zeros(apart.shape[:2], dtype=np.intp)
        pair = sorted((normal, other_normal))
        axes = _others(normal) if normal == other_normal else (sum(AXES) - sum(pair), *pair)
        place = np.ravel_multi_index([apart[..., axis] for axis in axes], [counts[axis] for axis in axes])
        return np.asarray(starts[normal, other_normal] + place)

    direct, mirrored = (
        np.block([[block(source, target, is_mirrored) for target in cells] for source in cells])
        for is_mirrored in (False, True)
    )
    return direct, mirrored


def _sight(counts: Counts, size: Floats, points: Floats) -> Floats:
    """A rectangle x by y with one corner straight ahead at the distance h fills Ω = arctan(x·y/(h·√(x² + y² + h²)))."""
    # The nodes come first in these arrays, so that the innermost loops run over the many designs and points.
    to_nodes = [
        size[:, [axis]] * (np.linspace(0, 1, counts[axis] + 1)[:, None, None] - points[..., axis]) for axis in AXES
    ]

    def face(normal: int, is_far: int) -> Floats:
        axes, gap = _others(normal), np.abs(to_nodes[normal][-is_far])
        x, y = to_nodes[axes[0]][:, None] / gap, to_nodes[axes[1]][None, :] / gap
        corners = (1 + x * x) + y * y
        np.divide(x * y, np.sqrt(corners, out=corners), out=corners)
        np.arctan(corners, out=corners)
        if normal != WIDTH:
            # A patch and its mirror image count together.
            across, left = axes.index(WIDTH), np.arange(counts[WIDTH] // 2 + 1)
            corners = corners.take(left, axis=across) - corners.take(counts[WIDTH] - left, axis=across)
        return np.asarray(np.diff(np.diff(corners, axis=0), axis=1).reshape(-1, *points.shape[:2]))

    seen = [face(WIDTH, 0) + face(WIDTH, 1) if name == "side" else face(*place) for name, place in _FACES.items()]
    return np.ascontiguousarray(np.concatenate(seen).transpose(1, 2, 0) / (4 * np.pi))
