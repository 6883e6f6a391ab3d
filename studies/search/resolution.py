"""Thinning a front to the designs that differ by more than the resolution of the goals."""

from collections.abc import Sequence

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from studies.problem.study import Goal
from studies.search import pareto
from studies.search.scores import dominated


def resolved(values: Floats, goals: Sequence[Goal]) -> Ints:
    """The positions of the designs to deliver, in ascending order. Less is better in every column of `values`.

    The designs are taken in order of the first goal. One is dropped if a design that is already kept is as good in
    every goal, to within that goal's resolution.
    """
    if len(values) < 2 or not any(goal.resolution for goal in goals):
        return np.arange(len(values))
    values = pareto.rounded(values)
    bounds, order, kept = _bounds(values, goals), _order(values, goals), []
    while len(order):
        kept.append(order[0])
        order = order[1:][(values[order[1:]] < bounds[order[0]]).any(axis=1)]
    return np.union1d(kept, pareto.extremes(values)[:1])


def is_matched(values: Floats, others: Floats, goals: Sequence[Goal]) -> Bools:
    """Mark the designs for which one of the `others` is as good in every goal, to within that goal's resolution."""
    bounds = _bounds(pareto.rounded(others), goals)
    # A design that only equals a bound is matched too.
    return dominated(pareto.rounded(values), np.nextafter(bounds, -np.inf))


def _bounds(values: Floats, goals: Sequence[Goal]) -> Floats:
    """To differ from a design, another must be below one of its bounds. The slack absorbs rounding errors."""
    amounts = np.array([0.0 if goal.relative else goal.resolution for goal in goals])
    shares = np.array([goal.resolution if goal.relative else 0.0 for goal in goals])
    resolutions = amounts + shares * np.abs(values)
    return np.asarray(values - resolutions - np.where(resolutions > 0, 2e-9 * np.abs(values), 0.0))


def _order(values: Floats, goals: Sequence[Goal]) -> Ints:
    """Of designs that tie, one that is the best in some goal comes first, so that it is the one that is kept."""
    is_ordinary = ~np.isin(np.arange(len(values)), pareto.extremes(values))
    # In the order of a goal, no design beats an earlier one in it, so its own resolution alone would drop nothing.
    leading = 0 if any(goal.resolution for goal in goals[1:]) or len(goals) == 1 else 1
    return np.lexsort((*values.T[::-1], is_ordinary, values[:, leading]))
