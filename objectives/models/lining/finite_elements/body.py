"""The whole lining as a mesh that follows its layers and its mitres.

Each node of the hot face is joined by a straight line to a node of the shell. The nodes on these lines lie at the same
shares of the thickness in all faces, so the faces meet in mitres, and each interface of each face is a sheet of nodes.
Only the part that symmetry leaves is meshed. A round shape has the coordinates r and z, and a box has x, y and z.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.errors import InputError
from objectives.models.lining.finite_elements.conduction import Solid, Solution, Surface, cells_of, graded, solve
from objectives.models.lining.finite_elements.problem import Problem, Side
from objectives.physics.curves import Curve

MOST_NODES = 32_000
"""The factors of a larger mesh would take more than about 500 MB."""
CELLS = 5
"""On the coarser mesh of a box: from the middle of a face to its edge, and half of those through the thickness."""
_FEWEST_CELLS = 2
_CROWDING = 1.4
"""The power that crowds the nodes towards the hot face, where the heat flux at an edge has no bound."""
_EDGE_CELL, _FAN = 0.15, 0.5
"""As shares of the thickness: the scale of the cells at an edge, and the reach of the lines that lean towards it."""
_SAME_SHARE = 1e-9


@dataclass(frozen=True)
class _Direction:
    """One axis of the mesh: its nodes' coordinates on the hot face and on the shell, and the sides that end it."""

    inner: Floats
    outer: Floats
    centre: int = 0
    low: Side | None = None
    high: Side | None = None


@dataclass(frozen=True)
class Block:
    """The nodes of one side. Their last axis runs from the hot face to the shell."""

    side: Side
    axis: int
    """The one that the side is normal to."""
    nodes: Ints
    centre: tuple[int, ...]
    """The index of the line of nodes through the side's centre."""
    levels: Ints
    """The index on the last axis of the hot face, of each interface and of the shell."""

    def layer(self, number: int) -> Ints:
        return self.nodes[..., self.levels[number] : self.levels[number + 1] + 1]


@dataclass(frozen=True)
class Body:
    problem: Problem
    points: Floats
    shares: Floats
    """Each node's depth, as a share of the thickness."""
    blocks: tuple[Block, ...]
    """In the order of the problem's sides."""
    copies: tuple[Floats, ...]
    """The matrices that turn and mirror the mesh into the whole lining."""


def _to_edge(half: float, side: Side, cells: int) -> _Direction:
    """From the centre of the chamber to the side that closes it."""
    thickness = side.thickness
    from_edge = graded(half, _EDGE_CELL * min(thickness, half), cells)[::-1]
    reach = np.expm1(-from_edge / (_FAN * thickness))
    return _Direction(half - from_edge, half - from_edge + thickness * (1 - reach / reach[0]), high=side)


def _between(low: Side | None, high: Side, size: float, cells: int) -> _Direction:
    """Without a `low` side, the chamber is symmetric, and only one half is meshed."""
    upper = _to_edge(size / 2, high, cells)
    if low is None:
        return upper
    lower = _to_edge(size / 2, low, cells)
    inner, outer = np.r_[-lower.inner[:0:-1], upper.inner], np.r_[-lower.outer[:0:-1], upper.outer]
    return _Direction(inner, outer, cells, low, high)


def _directions(problem: Problem, cells: int) -> list[_Direction]:
    wall = problem.sides[0]
    if not problem.is_closed:
        is_plane = problem.geometry == "plane"
        start = np.array([0.0 if is_plane else problem.width / 2])
        # A plane becomes a disc of the same area.
        extent = np.array([0.0, math.sqrt(problem.length * problem.height / math.pi) if is_plane else problem.length])
        through, beside = _Direction(start, start + wall.thickness, high=wall), _Direction(extent, extent)
        return [beside, through] if is_plane else [through, beside]
    end, door, roof, floor = map(problem.side, ("end", "door", "roof", "floor"))
    across = _to_edge(problem.width / 2, wall, cells)
    along = _between(end if door else None, door or end, problem.length, cells) if end else None
    up = _between(floor, roof, problem.height if along else problem.length, cells) if roof else None
    others = [direction for direction in (along, up) if direction]
    if problem.geometry == "polygon":
        # From the middle of a flat to its corner, as a share of the way.
        sideways = 1 - np.linspace(1, 0, cells + 1) ** _CROWDING
        others.insert(0, _Direction(sideways, sideways))
    return [across, *others]


def _shares(problem: Problem, cells: int, refinement: int) -> Floats:
    """Those of every side's interfaces, with more nodes between them."""
    interfaces = np.sort(np.concatenate([side.depths / side.thickness for side in problem.sides]))
    power = _CROWDING if problem.is_closed else 1.0
    stops = interfaces[np.r_[True, np.diff(interfaces) > _SAME_SHARE]] ** (1 / power)
    steps = (
        np.linspace(start, stop, refinement * max(round(cells * (stop - start)), 1) + 1)[1:]
        for start, stop in pairwise(stops)
    )
    return np.asarray(np.concatenate([[0.0], *steps]) ** power)


def _copies(problem: Problem, directions: list[_Direction]) -> tuple[Floats, ...]:
    size, copies = len(directions), [np.eye(len(directions))]
    if problem.geometry == "polygon":
        angles = 2 * np.pi * np.arange(problem.corners) / problem.corners
        copies = [np.array([[np.cos(a), -np.sin(a), 0], [np.sin(a), np.cos(a), 0], [0, 0, 1]]) for a in angles]
    for axis, direction in enumerate(directions if problem.is_closed else ()):
        if direction.low is None and (axis > 0 or problem.geometry == "box"):
            copies += [copy @ np.diag(np.where(np.arange(size) == axis, -1.0, 1.0)) for copy in copies]
    return tuple(copies)


def mesh_body(problem: Problem, cells: int, refinement: int) -> Body:
    """`refinement` divides each cell of the mesh that `cells` gives into so many in each direction."""
    directions, shares = _directions(problem, cells * refinement), _shares(problem, 2 * cells, refinement)
    ends = {
        side: (axis, end)
        for axis, direction in enumerate(directions)
        for end, side in ((0, direction.low), (-1, direction.high))
        if side
    }
    on_face = np.zeros([len(direction.inner) for direction in directions], dtype=bool)
    for axis, end in ends.values():
        np.moveaxis(on_face, axis, 0)[end] = True
    indices, numbers = np.nonzero(on_face), np.cumsum(on_face).reshape(on_face.shape) - 1
    inner = np.column_stack([direction.inner[at] for direction, at in zip(directions, indices, strict=True)])
    outer = np.column_stack([direction.outer[at] for direction, at in zip(directions, indices, strict=True)])
    points = (inner[:, None] + shares[:, None] * (outer - inner)[:, None]).reshape(-1, len(directions))
    if problem.geometry == "polygon":
        points[:, 1] *= points[:, 0] * math.tan(math.pi / problem.corners)
    blocks = []
    for side in problem.sides:
        axis, end = ends[side]
        nodes = numbers.take(end, axis)[..., None] * len(shares) + np.arange(len(shares))
        centre = tuple(direction.centre for other, direction in enumerate(directions) if other != axis)
        levels = np.abs(shares - side.depths[:, None] / side.thickness).argmin(axis=1)
        blocks.append(Block(side, axis, nodes, centre, levels))
    return Body(problem, points, np.tile(shares, len(inner)), tuple(blocks), _copies(problem, directions))


def affordable_cells(problem: Problem) -> tuple[int, bool]:
    """The `cells` for a pair of meshes with the refinements 1 and 2, and whether `MOST_NODES` has lowered them."""
    # A mesh in r and z costs little, so it can be finer.
    wanted = CELLS if problem.geometry in ("box", "polygon") else 3 * CELLS
    for cells in range(wanted, _FEWEST_CELLS - 1, -1):
        if (nodes := len(mesh_body(problem, cells, 2).points)) <= MOST_NODES:
            return cells, cells < wanted
    cause = f"so many different layers need a mesh of {nodes:,} nodes, and the most is {MOST_NODES:,}"
    raise InputError("layers", cause, "Join neighbouring layers of one material, or give more faces the same layers.")


def solve_body(body: Body) -> Solution:
    """The solution's surfaces are the outsides of the sides in their order, and then the insides."""
    around, cells = body.problem.surroundings, dict[Curve, list[Ints]]()
    for block in body.blocks:
        for number, slab in enumerate(block.side.slabs):
            if block.levels[number] < block.levels[number + 1]:
                cells.setdefault(slab.conductivity, []).append(cells_of(block.layer(number)))
    solids = [Solid(np.vstack(parts), conductivity) for conductivity, parts in cells.items()]
    surfaces = [Surface(cells_of(block.nodes[..., -1]), around.outside(block.side)) for block in body.blocks]
    surfaces += [Surface(cells_of(block.nodes[..., 0]), around.inside()) for block in body.blocks]
    return solve(body.points, solids, surfaces, around.hot + body.shares * (around.sink - around.hot))
