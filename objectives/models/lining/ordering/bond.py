"""Where the joints lie in one face: bricks in running bond, and panels in a plain grid."""

import math
from bisect import bisect
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from objectives.models.lining.ordering.stock import MILLIMETRE, SAW_KERF, Stock

_NARROWEST = 0.056
"""m. A quarter brick. No piece is narrower than this or a quarter of its unit, unless the face itself is."""
_FIRST_BRICKS = (1, 1 / 2, 3 / 4, 1 / 4, 7 / 8, 5 / 8, 3 / 8)
"""The shares of a brick with which a course may begin, the usual ones first."""
_ROUNDING = 1e-9

Joints = tuple[float, ...]
"""Positions [m] along a row, with both of its ends."""
Span = Callable[[int, float, float], tuple[float, float]]
"""Where a row begins and ends, from its number, its bottom and its top."""


class Row(NamedTuple):
    """A course of bricks or a strip of panels."""

    bottom: float
    top: float
    joints: Joints


def courses(stock: Stock, bottom: float, top: float, span: Span, corners: Joints, is_mirrored: bool) -> tuple[Row, ...]:
    """Each course keeps its joints away from those of the last one, and from the joints at the `corners`.

    A mirrored leaf covers the joints of a plain one: its thin course is the lowest, and it begins with a part brick.
    """
    rows: list[Row] = []
    beds, below = _divide(bottom, top, stock.width, stock.width, stock.joint), Joints()
    for number, (low, high) in enumerate(pairwise(_mirrored(beds) if is_mirrored else beds)):
        ends = span(number, low, high)
        if is_mirrored and not rows:
            below = _staggered(*ends, stock.length, stock.joint, corners)[1:-1]
        rows.append(Row(low, high, _staggered(*ends, stock.length, stock.joint, below + corners)))
        below = rows[-1].joints[1:-1]
    return tuple(rows)


def panels(stock: Stock, bottom: float, top: float, span: Span, is_mirrored: bool) -> tuple[Row, ...]:
    """The sheets lie or stand, whichever gives fewer panels. A mirrored ply covers the joints of a plain one."""

    def divide(start: float, end: float, unit: float) -> Joints:
        joints = _divide(start, end, unit, unit, stock.joint)
        return _mirrored(joints) if is_mirrored else joints

    def grid(across: float, up: float) -> tuple[Row, ...]:
        strips = pairwise(divide(bottom, top, up))
        return tuple(Row(low, high, divide(*span(0, low, high), across)) for low, high in strips)

    lying, standing = grid(stock.length, stock.width), grid(stock.width, stock.length)
    return min(lying, standing, key=lambda rows: sum(len(row.joints) - 1 for row in rows))


def _mirrored(joints: Joints) -> Joints:
    return tuple(joints[0] + joints[-1] - joint for joint in reversed(joints))


def _narrowest(unit: float) -> float:
    return min(unit / 4, _NARROWEST)


def _divide(start: float, end: float, unit: float, first: float, joint: float) -> Joints:
    """A first piece, whole units, and what is left. Joints take up a small rest."""
    if end - start <= unit + joint:
        return start, end
    rest = end - start - first
    whole = math.floor(rest / unit + _ROUNDING)
    sizes, last = [first] + [unit] * whole, rest - whole * unit
    if last <= joint * len(sizes):
        sizes = [size + last / len(sizes) for size in sizes]
    else:
        borrowed = max(_narrowest(unit) - last, 0.0)
        sizes[-1:] = [sizes[-1] - borrowed, last + borrowed]
    return (*accumulate(sizes[:-1], initial=start), end)


@lru_cache(maxsize=4096)
def _staggered(start: float, end: float, unit: float, joint: float, avoided: Joints) -> Joints:
    """The first bond whose joints are a quarter brick from the avoided ones, or else the one that comes nearest."""
    others, tried = sorted(avoided), []
    for share in _FIRST_BRICKS:
        # Two halves, or a quarter and three quarters, come from one brick.
        first = max(share * (unit + SAW_KERF) - SAW_KERF, _narrowest(unit))
        joints = _divide(start, end, unit, first, joint)
        lap = _least_distance(joints[1:-1], others)
        if lap >= _narrowest(unit) - MILLIMETRE:
            return joints
        tried.append((lap, joints))
    return max(tried)[1]


def _least_distance(joints: Joints, others: Sequence[float]) -> float:
    """`others` are sorted."""
    least = math.inf
    for joint in joints:
        place = bisect(others, joint)
        for other in others[max(place - 1, 0) : place + 1]:
            least = min(least, abs(joint - other))
    return least
