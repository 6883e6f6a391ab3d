"""Inside sizes close to a design's own that would save cutting."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from objectives.models.lining.ordering.cutting import Layout, count_cut_to_size
from objectives.models.lining.ordering.faces import Body, Face, TooManyPiecesError, faces_of
from objectives.models.lining.ordering.stock import MILLIMETRE

_LARGEST_CHANGE = 0.07
"""As a share of the size."""
_LEAST_SAVING = 0.05
"""As a share of the pieces that are cut to size."""


class Saving(NamedTuple):
    size: str
    """A field of `Body`."""
    value: float
    pieces: int
    """How many pieces are then cut to size."""


def savings(body: Body, layout: Layout, cut: int) -> list[Saving]:
    """The most promising change of each size alone, laid out to check it. Now `cut` pieces are cut to size."""
    values: dict[str, dict[float, int]] = {}
    for face in layout.faces:
        for size, change, weight in _changes(body, face):
            now: float = getattr(body, size)
            if MILLIMETRE <= abs(change) <= _LARGEST_CHANGE * now:
                value, weights = round((now + change) / MILLIMETRE) * MILLIMETRE, values.setdefault(size, {})
                weights[value] = weights.get(value, 0) + weight
    found = []
    for size, weights in values.items():
        value = max(weights, key=weights.__getitem__)
        # A change saves at most the pieces at its edge.
        if (
            weights[value] >= _LEAST_SAVING * cut
            and (left := _cut_at(body, size, value, cut)) < (1 - _LEAST_SAVING) * cut
        ):
            found.append(Saving(size, value, left))
    return found


def _cut_at(body: Body, size: str, value: float, otherwise: int) -> int:
    try:
        return count_cut_to_size(faces_of(body._replace(**{size: value})))  # type: ignore[arg-type]
    except TooManyPiecesError:
        return otherwise


def _changes(body: Body, face: Face) -> Iterator[tuple[str, float, int]]:
    """The changes of a size that would make a wall whole units long or high, each with the pieces at that edge."""
    if (stock := face.ply.stock) is None or not face.turns:
        return
    longest = max(face.rows[:2], key=lambda row: row.joints[-1] - row.joints[0]).joints
    length, height = longest[-1] - longest[0], face.rows[-1].top - face.rows[0].bottom
    is_brick = stock.kind == "brick"

    def to_whole(extent: float, unit: float) -> float:
        # Rounded to a millimetre, the new size must neither cut into a unit nor leave a gap.
        return max(round(extent / unit), 1) * unit - extent + (stock.joint / 2 if is_brick else -stock.joint)

    for unit in (stock.width,) if is_brick else (stock.width, stock.length):
        yield "height", to_whole(height, unit), (len(longest) - 1) * face.copies
    for unit in (stock.length,) if is_brick else (stock.width, stock.length):
        change, weight = to_whole(length, unit), len(face.rows) * face.copies
        if body.geometry == "box":
            yield "length" if face.name == "side wall" else "width", change, weight
        elif face.mitre:
            yield "width", change / math.tan(face.mitre), weight
