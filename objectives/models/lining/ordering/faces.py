"""One lining as flat or wrapped faces, each one ply thick and divided into pieces.

The plies grow outward from the chamber, and each covers all that is there already. The walls' layers come first, with
any roof and floor that share them. A roof, floor or door with layers of its own then covers the whole outside.
The chamber's centre is the origin, and z is its height or its axis. The door of a box faces +x.
"""

import math
from bisect import bisect
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from objectives.contract import Entry
from objectives.contract.details import Point, rectangle
from objectives.models.lining.ordering import bond
from objectives.models.lining.ordering.bond import Joints, Row, Span
from objectives.models.lining.ordering.stock import Stock, plies_of
from objectives.models.lining.pieces import has_piece_size, is_module

MOST_PIECES, MOST_PLIES = 20_000, 60
"""A lining with more of either is counted by volume."""
_LEAST_MITRE = 2 / 3
"""An estimate of the share of their thickness over which two mitred bricks must touch."""
_CORNERS_OF_A_DISC = 48
_ROUND = ("cylinder", "capped-cylinder", "tube")


class Coat(NamedTuple):
    """One layer of one design. The `thickness` of a pack of shields is that of one sheet."""

    path: str
    kind: str
    material: Entry
    thickness: float
    piece_thickness: float | None = None
    sheets: int = 0
    spacing: float = 0.0

    @property
    def stack(self) -> str:
        return self.path.partition(".")[0]


class Body(NamedTuple):
    """One design's inside sizes [m] and layers. A round shape has its diameter as `width`, and its axis as `height`."""

    geometry: str
    length: float
    width: float
    height: float
    sides: int
    is_standing: bool
    stacks: tuple[str, ...]
    coats: tuple[Coat, ...]

    def lays_out(self, coat: Coat) -> bool:
        """A plane is a sample of a wall whose edges are unknown. Bricks and boards do not bend around a round wall."""
        if self.geometry == "plane" or is_module(coat.material):
            return False
        if coat.kind != "solid":
            return coat.kind == "shields"
        is_flat = self.geometry not in _ROUND or coat.stack != "layers"
        return has_piece_size(coat.material) and (is_flat or coat.material.values["sold_as"] == "roll")


class Ply(NamedTuple):
    coat: Coat
    number: int
    """From 1, within its layer."""
    thickness: float
    stock: Stock | None = None
    """A shield has none: it is cut to size."""
    is_thinned: bool = False
    is_laid: bool = True


class Face(NamedTuple):
    """Its rows are seen from outside. On a wall they run counter-clockwise, and are stacked along z."""

    name: str
    ply: Ply
    near: float
    """The distance of its hot side from the centre."""
    rows: tuple[Row, ...]
    turns: tuple[float, ...] = ()
    """The directions [rad] in which a wall and its copies face. A cap has none, and its rows run along x."""
    is_below: bool = False
    outline: tuple[Point, ...] = ()
    """Of a cap that is not a rectangle. Its pieces are trimmed to this."""
    mitre: float = 0.0
    """The angle [rad] by which both ends of a polygon's side are cut off square."""
    is_wrapped: bool = False

    @property
    def copies(self) -> int:
        return len(self.turns) or 1

    @property
    def open_corner(self) -> float:
        """The width [m] of the notch on the cold side of a mitred corner, where the brick is too short to close it."""
        missing = (self.near + self.ply.thickness) * math.tan(self.mitre) - self.rows[0].joints[-1]
        return max(2 * missing * math.cos(self.mitre), 0.0) if self.mitre else 0.0

    @property
    def border(self) -> list[Point]:
        first, last = self.rows[0], self.rows[-1]
        return list(self.outline) or rectangle(first.joints[0], first.bottom, first.joints[-1], last.top)


class TooManyPiecesError(Exception):
    """The lining has more than `MOST_PIECES` or `MOST_PLIES`."""


def faces_of(body: Body) -> list[Face]:
    return _Builder(body).faces if any(map(body.lays_out, body.coats)) else []


@lru_cache(maxsize=4096)
def built_volumes(body: Body) -> dict[str, float]:
    """The volume [m³] of each layer among the others. It differs from the net volume, whose corners are mitred."""
    return _Builder(body).volumes


@lru_cache(maxsize=256)
def half_widths(outline: tuple[Point, ...]) -> tuple[Callable[[float], float], float]:
    """Half the width of a cap as a function of y, and the y at which it is widest."""
    right = outline[: (len(outline) + 1) // 2]
    heights = [y for _, y in right]

    def half_width(y: float) -> float:
        above = min(max(bisect(heights, y), 1), len(right) - 1)
        (x0, y0), (x1, y1) = right[above - 1], right[above]
        return x0 + (x1 - x0) * (y - y0) / (y1 - y0)

    return half_width, max(right)[1]


class _Builder:
    def __init__(self, body: Body) -> None:
        self.body = body
        self.faces: list[Face] = []
        self.volumes = dict.fromkeys((coat.path for coat in body.coats), 0.0)
        self._pieces = self._plies = 0
        self._reach = [body.length / 2, body.width / 2] * 2
        """How far the lining reaches so far towards +x, +y, −x and −y. A round shape uses the second."""
        self._ends = {"top": body.height / 2, "bottom": body.height / 2}
        own = {"roof_layers": "top", "floor_layers": "bottom", "door_layers": "door" if self._is_box else "top"}
        taken = [own[stack] for stack in body.stacks if stack in own]
        shared = [] if body.geometry == "cylinder" else [end for end in self._ends if end not in taken]
        for number, ply in enumerate(self._plies_of("layers")):
            before = self._enclosed
            self._add_walls(ply, number)
            for end in shared:
                self._add_cap(ply, number, end)
            self.volumes[ply.coat.path] += self._enclosed - before
        for stack, end in own.items():
            for number, ply in enumerate(self._plies_of(stack)):
                before = self._enclosed
                if end == "door":
                    self._add_box_wall(ply, number, (0,), "door")
                    self._reach[0] += ply.thickness
                else:
                    self._add_cap(ply, number, end)
                self.volumes[ply.coat.path] += self._enclosed - before

    @property
    def _enclosed(self) -> float:
        """The volume within the outside of all the plies so far."""
        (east, north, west, south), sides = self._reach, self.body.sides
        per_squared_radius = sides * math.tan(math.pi / sides) if sides else math.pi
        section = (east + west) * (north + south) if self._is_box else per_squared_radius * north**2
        return section * sum(self._ends.values())

    @property
    def _is_box(self) -> bool:
        return self.body.geometry == "box"

    def _plies_of(self, stack: str) -> Iterator[Ply]:
        for coat in (coat for coat in self.body.coats if coat.stack == stack):
            if not self.body.lays_out(coat):
                yield Ply(coat, 1, coat.thickness, is_laid=False)
            elif coat.kind == "shields":
                self._count(plies=coat.sheets)
                for number in range(1, coat.sheets + 1):
                    yield Ply(coat, number, coat.thickness)
                    yield Ply(coat, number, coat.spacing, is_laid=False)
            else:
                groups = plies_of(coat.material, coat.thickness, coat.piece_thickness)
                self._count(plies=sum(group.number for group in groups))
                for number, group in enumerate((each for each in groups for _ in range(each.number)), 1):
                    yield Ply(coat, number, group.thickness, group.stock, group.is_thinned)

    def _count(self, pieces: int = 0, plies: int = 0) -> None:
        self._pieces, self._plies = self._pieces + pieces, self._plies + plies
        if self._pieces > MOST_PIECES or self._plies > MOST_PLIES:
            raise TooManyPiecesError

    def _rows(
        self, ply: Ply, number: int, bottom: float, top: float, span: Span, corners: Joints = (), copies: int = 1
    ) -> tuple[Row, ...]:
        start, end = span(0, bottom, top)
        if (stock := ply.stock) is None:
            return (Row(bottom, top, (start, end)),)
        self._count(copies * math.ceil((end - start) / stock.length) * math.ceil((top - bottom) / stock.width))
        if stock.kind == "brick":
            return bond.courses(stock, bottom, top, span, corners, is_mirrored=ply.number % 2 == 0)
        return bond.panels(stock, bottom, top, span, is_mirrored=number % 2 == 1)

    def _add_walls(self, ply: Ply, number: int) -> None:
        has_door = self._is_box and "door_layers" in self.body.stacks
        walls = (1, 2, 3) if has_door else (0, 1, 2, 3)
        if self._is_box:
            for alike in ((1,), (2,), (3,)) if has_door else ((0, 2), (1, 3)):
                self._add_box_wall(ply, number, alike, "side wall" if alike[0] % 2 else "end wall", walls)
        elif ply.is_laid:
            self.faces.append(self._ring(ply, number))
        for wall in walls:
            self._reach[wall] += ply.thickness

    def _add_box_wall(
        self, ply: Ply, number: int, alike: tuple[int, ...], name: str, joined: tuple[int, ...] = ()
    ) -> None:
        """Side walls and end walls take the corners in turn: course by course, or else ply by ply."""
        if not ply.is_laid:
            return
        wall = alike[0]
        before, after = (wall - 1) % 4, (wall + 1) % 4
        inner = -self._reach[before], self._reach[after]
        outer = inner[0] - ply.thickness * (before in joined), inner[1] + ply.thickness * (after in joined)
        is_bonded = ply.stock is not None and ply.stock.kind == "brick"

        def span(course: int, _bottom: float, _top: float) -> tuple[float, float]:
            return outer if (wall + (course if is_bonded else number)) % 2 else inner

        rows = self._rows(
            ply, number, -self._ends["bottom"], self._ends["top"], span, inner if joined else (), len(alike)
        )
        self.faces.append(Face(name, ply, self._reach[wall], rows, tuple(each * math.pi / 2 for each in alike)))

    def _ring(self, ply: Ply, number: int) -> Face:
        body, near, heights = self.body, self._reach[1], (-self._ends["bottom"], self._ends["top"])
        far, half_angle = near + ply.thickness, math.pi / max(body.sides, 1)
        if body.sides and (ply.stock is None or ply.stock.kind != "roll"):
            half = _side_length(ply, near, math.tan(half_angle)) / 2
            rows = self._rows(ply, number, *heights, lambda *_: (-half, half), copies=body.sides)
            turns = tuple(2 * half_angle * side - math.pi / 2 for side in range(body.sides))
            return Face("side", ply, near, rows, turns, mitre=half_angle if ply.stock else 0.0)
        girth = 2 * far * (body.sides * math.tan(half_angle) if body.sides else math.pi)
        return Face(
            "wrap", ply, near, self._rows(ply, number, *heights, lambda *_: (0.0, girth)), (0.0,), is_wrapped=True
        )

    def _add_cap(self, ply: Ply, number: int, end: str) -> None:
        near = self._ends[end]
        self._ends[end] += ply.thickness
        if not ply.is_laid:
            return
        name = "door" if ply.coat.stack == "door_layers" else "end"
        if self._is_box or self.body.is_standing:
            name = "roof" if end == "top" else "floor"
        outline: tuple[Point, ...] = ()
        if self._is_box:
            east, north, west, south = self._reach
            rows = self._rows(ply, number, -south, north, lambda *_: (-west, east))
        else:
            outline = _polygon(self.body.sides or _CORNERS_OF_A_DISC, self._reach[1])
            half_width, widest = half_widths(outline)

            def span(_: int, bottom: float, top: float) -> tuple[float, float]:
                half = half_width(min(max(widest, bottom), top))
                return -half, half

            rows = self._rows(ply, number, outline[0][1], max(y for _, y in outline), span)
        self.faces.append(Face(name, ply, near, rows, is_below=end == "bottom", outline=outline))


def _side_length(ply: Ply, near: float, slope: float) -> float:
    """The cold side of a polygon's side. One brick that is a little too short still makes a side, as in most kilns."""
    full = 2 * (near + ply.thickness) * slope
    if ply.stock is None or ply.stock.kind != "brick" or full <= ply.stock.length + ply.stock.joint:
        return full
    return ply.stock.length if ply.stock.length >= 2 * (near + _LEAST_MITRE * ply.thickness) * slope else full


@lru_cache(maxsize=256)
def _polygon(sides: int, inradius: float) -> tuple[Point, ...]:
    """Counter-clockwise, from the right end of the flat at the bottom."""
    radius = inradius / math.cos(math.pi / sides)
    angles = (math.pi * (2 * corner + 1) / sides for corner in range(sides))
    return tuple((radius * math.sin(angle), -radius * math.cos(angle)) for angle in angles)
