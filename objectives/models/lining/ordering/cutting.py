"""The pieces of a lining's faces, and the units from which they are cut."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from objectives.models.lining.ordering.bond import Joints, Row
from objectives.models.lining.ordering.faces import Body, Face, TooManyPiecesError, faces_of, half_widths
from objectives.models.lining.ordering.stock import MILLIMETRE, Stock

_ROUNDING = 1e-9


class Piece(NamedTuple):
    """A rectangle in whole millimetres, and what is then done to it."""

    stock: Stock
    length: int
    width: int
    mitres: int = 0
    is_trimmed: bool = False
    """It is cut to the outline of a polygon or a disc."""
    thinned_to: float = 0.0

    @property
    def has_full_size(self) -> bool:
        return face_size(self.stock) in ((self.length, self.width), (self.width, self.length))

    @property
    def is_whole(self) -> bool:
        return self.has_full_size and not (self.mitres or self.is_trimmed or self.thinned_to)


class Placed(NamedTuple):
    """A piece on its unit, in millimetres. It may be turned."""

    piece: Piece
    x: int
    y: int
    across: int
    up: int


class Pattern(NamedTuple):
    """Units that are all cut alike. They are ordered for the layer of their longest piece."""

    stock: Stock
    units: int
    layer: str
    placed: tuple[Placed, ...]


class Layout(NamedTuple):
    faces: list[Face]
    pieces: list[Counter[Piece]]
    """For each face, with its copies."""
    patterns: list[Pattern]


Demand = Counter[tuple[Piece, str]]
"""How many of each piece each layer takes."""


@lru_cache(maxsize=64)
def lay_out(body: Body) -> Layout | None:
    """None for a lining with too many pieces."""
    try:
        faces = faces_of(body)
    except TooManyPiecesError:
        return None
    pieces = list(map(_counted_pieces, faces))
    demand: Demand = Counter()
    for face, counted in zip(faces, pieces, strict=True):
        for piece, number in counted.items():
            demand[piece, face.ply.coat.path] += number
    return Layout(faces, pieces, _patterns_for(demand))


def _millimetres(size: float) -> int:
    return max(round(size / MILLIMETRE), 1)


@lru_cache(maxsize=256)
def face_size(stock: Stock) -> tuple[int, int]:
    return _millimetres(stock.length), _millimetres(stock.width)


@lru_cache(maxsize=4096)
def _blanks(stock: Stock, joints: Joints, height: int) -> tuple[list[int], int]:
    """The lengths of the pieces of a row, and their width. A piece is smaller than its place by a joint at most."""
    length, width = face_size(stock)
    is_standing = stock.kind != "brick" and height > width + 1
    most_across, most_up = (width, length) if is_standing else (length, width)

    def fitted(size: int, unit: int) -> int:
        # Two halves come from one unit, although the saw takes some of it.
        half = (unit - round(stock.kerf / MILLIMETRE)) // 2
        return half if size == half + 1 else min(size, unit)

    return [fitted(_millimetres(end - start), most_across) for start, end in pairwise(joints)], fitted(height, most_up)


def pieces_in(face: Face, row: Row) -> list[Piece]:
    """One for each place between two joints. The face must have a stock."""
    stock = face.ply.stock
    assert stock is not None
    lengths, width = _blanks(stock, row.joints, _millimetres(row.top - row.bottom))
    thinned_to = face.ply.thickness if face.ply.is_thinned else 0.0
    if not face.outline and not face.mitre:
        return [Piece(stock, length, width, 0, False, thinned_to) for length in lengths]
    untrimmed = min(map(half_widths(face.outline)[0], (row.bottom, row.top))) + _ROUNDING if face.outline else math.inf
    unmitred = face.near * math.tan(face.mitre) + _ROUNDING if face.mitre else math.inf
    return [
        Piece(stock, length, width, (-start > unmitred) + (end > unmitred), max(-start, end) > untrimmed, thinned_to)
        for length, (start, end) in zip(lengths, pairwise(row.joints), strict=True)
    ]


def _alike_rows(face: Face) -> Iterable[list[Row]]:
    """The rows that have the same pieces."""
    kinds: dict[object, list[Row]] = defaultdict(list)
    for row in face.rows if face.ply.stock else ():
        kinds[row if face.outline else (_millimetres(row.top - row.bottom), row.joints)].append(row)
    return kinds.values()


def _counted_pieces(face: Face) -> Counter[Piece]:
    counted: Counter[Piece] = Counter()
    for rows in _alike_rows(face):
        number = len(rows) * face.copies
        for piece in pieces_in(face, rows[0]):
            counted[piece] = counted.get(piece, 0) + number
    return counted


def count_cut_to_size(faces: Iterable[Face]) -> int:
    """How many pieces are smaller than their unit."""
    count = 0
    for face in faces:
        if (stock := face.ply.stock) is None:
            continue
        full_lengths = dict([face_size(stock), face_size(stock)[::-1]])
        for first, *others in _alike_rows(face):
            lengths, width = _blanks(stock, first.joints, _millimetres(first.top - first.bottom))
            count += (len(lengths) - lengths.count(full_lengths.get(width, 0))) * (1 + len(others)) * face.copies
    return count


def _patterns_for(demand: Demand) -> list[Pattern]:
    """All layers of one stock share their offcuts."""
    by_stock: dict[Stock, list[tuple[Piece, str]]] = defaultdict(list)
    for piece, layer in demand:
        by_stock[piece.stock].append((piece, layer))
    patterns = []
    for stock, kinds in by_stock.items():
        kinds.sort(key=lambda kind: sorted((-kind[0].length, -kind[0].width)))
        wanted = tuple((piece.length, piece.width, demand[piece, layer]) for piece, layer in kinds)
        for units, places in _pack(face_size(stock), round(stock.kerf / MILLIMETRE), wanted):
            placed = tuple(Placed(kinds[kind][0], *place) for kind, *place in places)
            patterns.append(Pattern(stock, units, kinds[places[0][0]][1], placed))
    return patterns


_Place = tuple[int, int, int, int, int]
"""The number of a kind of piece, and its x, y, width and height on the unit."""


@lru_cache(maxsize=4096)
def _pack(size: tuple[int, int], kerf: int, wanted: tuple[tuple[int, int, int], ...]) -> list[tuple[int, list[_Place]]]:
    """Fill one unit with the longest pieces that fit, and repeat it while all of them are still wanted.

    `wanted` has the length, width and number of each kind, the longest first. Every cut runs from edge to edge of what
    is left, as on a saw table. Of seven such rules of the library, this one took the fewest units for random linings.
    """
    # Only a cut list needs this library.
    from rectpack import GuillotineBssfSas

    left = {kind: number for kind, (_, _, number) in enumerate(wanted)}
    sizes = [(length + kerf, width + kerf) for length, width, _ in wanted]
    packed = []
    while left:
        unit = GuillotineBssfSas(size[0] + kerf, size[1] + kerf, rot=True, merge=False)
        free, places = unit.width * unit.height, list[_Place]()
        used: dict[int, int] = {}
        for kind, number in left.items():
            length, width = sizes[kind]
            while length * width <= free and used.get(kind, 0) < number and (place := unit.add_rect(length, width)):
                places.append((kind, place.x, place.y, place.width - kerf, place.height - kerf))
                free, used[kind] = free - length * width, used.get(kind, 0) + 1
        units = min(left[kind] // number for kind, number in used.items())
        packed.append((units, places))
        left = {kind: rest for kind, number in left.items() if (rest := number - units * used.get(kind, 0))}
    return packed
