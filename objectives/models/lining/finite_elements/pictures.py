"""The solved fields as maps, curves, and meshes for other programs."""

from collections.abc import Iterator

import numpy as np

from objectives import units
from objectives.arrays import Floats, Ints
from objectives.contract import Mesh
from objectives.contract.details import Axis, Band, Details, Map, Plot, Series, Shape, rectangle
from objectives.models.lining.finite_elements.body import Block, Body
from objectives.models.lining.finite_elements.cell import Cell
from objectives.models.lining.finite_elements.conduction import cells_of

_TEMPERATURE, _DEPTH = Axis("Temperature", units.TEMPERATURE), Axis("Depth from the hot face", units.LENGTH)
_SHELL = Axis("Temperature of the shell", units.TEMPERATURE)
_LINES_IN_A_SIDE, _LINES_IN_THE_CHAMBER = 20, 30
_NAMES = {"side": "side wall", "end": "end wall"}


class _Cut:
    """The lining in a plane through its centre that holds two of the mesh's axes."""

    def __init__(self, body: Body, temperatures: Floats, axes: tuple[int, int]) -> None:
        self.sheets: list[tuple[Block, int, Floats, Floats]] = []
        """For each side that is cut: the axis of the plane that it is normal to, and its points and temperatures."""
        for block in (block for block in body.blocks if block.axis in axes):
            along = [axis for axis in range(body.points.shape[1]) if axis != block.axis]
            nodes = block.nodes[
                tuple(slice(None) if a in axes else c for a, c in zip(along, block.centre, strict=True))
            ]
            self.sheets.append((block, axes.index(block.axis), body.points[nodes][..., axes], temperatures[nodes]))
        points = np.vstack([points.reshape(-1, 2) for _, _, points, _ in self.sheets])
        self.is_half = points.min(axis=0) > -1e-12
        faces = np.vstack([points[:, 0] for _, _, points, _ in self.sheets])
        self.outer, self.inner = self._extent(points), self._extent(faces)
        self.hot = float(temperatures.max())

    def _extent(self, points: Floats) -> Floats:
        """The lowest and the highest coordinates of the whole cut, as two rows."""
        return np.array([np.where(self.is_half, -points.max(axis=0), points.min(axis=0)), points.max(axis=0)])

    def _lines(self, axis: int) -> Floats:
        stops = (self.outer[0, axis], *self.inner[:, axis], self.outer[1, axis])
        through = [np.linspace(start, end, _LINES_IN_A_SIDE + 1) for start, end in (stops[:2], stops[2:])]
        # Crowded towards the corners, where the isotherms bend.
        inside = np.mean(stops[1:3]) - np.cos(np.linspace(0, np.pi, _LINES_IN_THE_CHAMBER)) * (stops[2] - stops[1]) / 2
        return np.concatenate([through[0], inside[1:-1], through[1]])

    def isotherms(self, title: str, labels: tuple[str, str]) -> Map:
        lines = [self._lines(0), self._lines(1)]
        folded = [np.abs(each) if is_half else each for each, is_half in zip(lines, self.is_half, strict=True)]
        values = np.full((len(lines[0]), len(lines[1])), self.hot)
        for _, axis, points, temperatures in self.sheets:
            face, shell = points[0, [0, -1], axis]
            shares, along = (points[0, :, axis] - face) / (shell - face), folded[1 - axis]
            for line, share in enumerate((folded[axis] - face) / (shell - face)):
                if share >= -1e-9:
                    places = [np.interp(share, shares, row) for row in points[..., 1 - axis]]
                    known = [np.interp(share, shares, row) for row in temperatures]
                    own = (along >= places[0] - 1e-9) & (along <= places[-1] + 1e-9)
                    np.moveaxis(values, axis, 0)[line, own] = np.interp(along[own], places, known)
        x, y = (Axis(label, units.LENGTH) for label in labels)
        return Map(title, x, y, _TEMPERATURE, lines[0], lines[1], values.T, list(self._outlines()), has_contours=True)

    def _outlines(self) -> Iterator[Shape]:
        yield Shape(rectangle(*self.inner.ravel()), "chamber", "void")
        for block, axis, points, _ in self.sheets:
            depths = block.side.depths / block.side.thickness
            for number, slab in enumerate(block.side.slabs):
                if slab.thickness:
                    near, far = (
                        self.inner + share * (self.outer - self.inner) for share in depths[number : number + 2]
                    )
                    ends = (0, 1) if self.is_half[axis] else (int(points[0, 0, axis] > 0),)
                    for end in ends:
                        corners = [(box[end, axis], box[at, 1 - axis]) for box, at in _around(near, far)]
                        yield Shape([(b, a) if axis else (a, b) for a, b in corners], slab.name, "line")

    def shell(self, title: str) -> Plot:
        """Along the outside of one half, from the centre of the floor or the end."""
        series, start = [], 0.0
        # Counter-clockwise: the bottom, the right side, and the top.
        for block, axis, points, temperatures in sorted(self.sheets, key=lambda sheet: sheet[2][:, -1, 1].mean()):
            order = slice(None, None, -1 if axis == 1 and points[0, -1, 1] > 0 else 1)
            places = points[order, -1, 1 - axis]
            distances = start + np.abs(places - places[0])
            series.append(Series(_name(block).capitalize(), distances, temperatures[order, -1]))
            start = distances[-1]
        return Plot(title, Axis("Distance along the shell", units.LENGTH), _SHELL, series)


def _around(near: Floats, far: Floats) -> list[tuple[Floats, int]]:
    return [(near, 0), (near, 1), (far, 1), (far, 0), (near, 0)]


def _name(block: Block) -> str:
    return _NAMES.get(block.side.name, block.side.name)


def _profile(body: Body, temperatures: Floats) -> Plot:
    block = body.blocks[0]
    nodes, side = block.nodes[block.centre], block.side
    layers = zip(side.slabs, side.depths, side.depths[1:], strict=False)
    bands = [Band(slab.name, start, end, slab.name) for slab, start, end in layers if slab.thickness]
    series = [Series("Temperature", body.shares[nodes] * side.thickness, temperatures[nodes])]
    return Plot("Temperature through the layers", _DEPTH, _TEMPERATURE, series, bands)


def _side_wall(body: Body, temperatures: Floats) -> Map:
    nodes = body.blocks[0].nodes[..., -1]
    places, values = [body.points[nodes[:, 0], 1], body.points[nodes[0], 2]], temperatures[nodes]
    for axis, half in enumerate(places):
        if half[0] > -1e-12:
            places[axis] = np.r_[-half[:0:-1], half]
            values = values.take(np.abs(np.arange(1 - len(half), len(half))), axis)
    labels = ("Length", "Height") if body.problem.geometry == "box" else ("Across a flat", "Along the axis")
    x, y = (Axis(label, units.LENGTH) for label in labels)
    return Map("Shell of a side wall", x, y, _SHELL, places[0], places[1], values.T, has_contours=True)


def body_details(body: Body, temperatures: Floats) -> Details:
    problem, details = body.problem, Details()
    if not problem.is_closed:
        details.plots.append(_profile(body, temperatures))
        return details
    cut = _Cut(body, temperatures, (0, body.points.shape[1] - 1))
    labels = ("Width", "Height") if problem.geometry == "box" else ("Radius", "Along the axis")
    details.maps.append(cut.isotherms("Isotherms through the corners", labels))
    details.plots.append(cut.shell("Shell around the section"))
    if problem.geometry == "box" and problem.side("door"):
        details.maps.append(_Cut(body, temperatures, (1, 2)).isotherms("Isotherms at the door", ("Length", "Height")))
    if body.points.shape[1] == 3:
        details.maps.append(_side_wall(body, temperatures))
    return details


def cell_details(cell: Cell, name: str) -> Details:
    """`name` is "an anchor", or says which."""
    side, anchor, edge = cell.side, cell.anchor, float(cell.radii[-1])
    across, values = np.r_[-cell.radii[:0:-1], cell.radii], np.vstack([cell.temperatures[:0:-1], cell.temperatures])
    boxes = [
        (slab.name, rectangle(start, -edge, end, edge))
        for slab, start, end in zip(side.slabs, side.depths, side.depths[1:], strict=False)
        if slab.thickness
    ]
    boxes.append(("anchor", rectangle(side.thickness - anchor.length, -anchor.radius, side.thickness, anchor.radius)))
    outlines = [Shape([*corners, corners[0]], key, "line") for key, corners in boxes]
    distance = Axis("Distance from the anchor", units.LENGTH)
    field = Map(f"Isotherms at {name}", _DEPTH, distance, _TEMPERATURE, cell.depths, across, values, outlines, True)
    series = [Series("With anchors", across, values[:, -1]), Series("Without", [-edge, edge], [cell.bare[-1]] * 2)]
    return Details(maps=[field], plots=[Plot(f"Shell at {name}", distance, _SHELL, series)])


def body_mesh(body: Body, temperatures: Floats) -> Mesh:
    """The whole lining, or the whole section of a round one on one side of its axis."""
    layers = [
        (cells_of(block.layer(number)), number + 1, face)
        for face, block in enumerate(body.blocks, 1)
        for number in range(len(block.side.slabs))
    ]
    own = np.vstack([cells for cells, _, _ in layers])
    points = np.vstack([body.points @ copy.T for copy in body.copies])
    cells = np.vstack([own + number * len(body.points) for number in range(len(body.copies))])
    # Copies share the nodes in which they touch, so that the lining is one piece.
    _, kept, numbers = np.unique(points.round(9) + 0.0, axis=0, return_index=True, return_inverse=True)
    marks = {
        name: np.tile(np.concatenate([np.full(len(each[0]), each[column]) for each in layers]), len(body.copies))
        for column, name in enumerate(("layer", "face"), 1)
    }
    cells = numbers.ravel()[_right_handed(points, cells)]
    points = np.pad(points[kept], ((0, 0), (0, 3 - points.shape[1])))
    return Mesh("lining", points, cells, np.tile(temperatures, len(body.copies))[kept], marks)


def _right_handed(points: Floats, cells: Ints) -> Ints:
    """Mirrored cells are turned inside out, which other programs take for a negative volume."""
    if points.shape[1] == 2:
        return cells
    corners = points[cells]
    halves = ([1, 2, 5, 6], [2, 3, 6, 7], [4, 5, 6, 7])
    edges = np.stack([corners[:, half].mean(axis=1) - corners.mean(axis=1) for half in halves], axis=1)
    return np.where(np.linalg.det(edges)[:, None] < 0, np.roll(cells, 4, axis=1), cells)


def cell_mesh(cell: Cell, name: str) -> Mesh:
    return Mesh.of_grid(name, cell.radii, cell.depths, cell.temperatures, layer=cell.parts)
