"""The simplest form of each design: for example, one layer in place of two layers of the same material."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Pick, generic
from studies.problem.study import Study
from studies.search.archive import MOST_EXACT_POINTS, best_of, unbeaten
from studies.search.scores import Scores, score

_SAME = 1e-7


def simplified(study: Study, designs: Scores) -> Scores:
    """Merge two items of a list that differ only in an amount, wherever that leaves every goal unchanged."""
    designs = designs[np.arange(len(designs))]
    for (giver, source), (taker, target) in permutations(reversed(list(enumerate(study.variables))), 2):
        if source.options or source.bounds[0] != 0 or generic(source.path) != generic(target.path):
            continue
        given, held = source.numbers(designs.rows[:, giver]), target.numbers(designs.rows[:, taker])
        codes = target.codes(given + held)
        fits = np.isclose(target.numbers(codes), given + held, rtol=1e-9, atol=0) & (given > 0) & (held > 0)
        candidates = np.flatnonzero(fits & _alike(study.inputs(designs.rows), source.path, target.path))
        if len(candidates):
            rows = designs.rows[candidates]
            rows[:, giver], rows[:, taker] = 0.0, codes[candidates]
            merged = replace(score(study, rows), found=designs.found[candidates])
            same = np.isclose(merged.goals, designs.goals[candidates], rtol=_SAME, atol=0).all(axis=1) & (
                merged.violation == 0
            )
            stay = np.ones(len(designs), dtype=bool)
            stay[candidates[same]] = False
            designs = designs[stay] + merged[same]
    return _distinct(study, best_of(study.space, Scores.empty(study), designs, max(MOST_EXACT_POINTS, len(designs))))


def _distinct(study: Study, front: Scores) -> Scores:
    """Without the designs that lead only by a rounding error, such as the tolerance with which a limit is met."""
    order = np.argsort(front.goals, axis=0, kind="stable")
    ascending = np.take_along_axis(front.goals, order, axis=0)
    is_step = np.diff(ascending, axis=0, prepend=-np.inf) > _SAME * np.abs(ascending)
    ranks = np.empty_like(ascending)
    np.put_along_axis(ranks, order, np.cumsum(is_step, axis=0), axis=0)
    # The field `found` carries each design's position through the comparison.
    ranked = unbeaten(study.space, Scores.empty(study), replace(front, goals=ranks).counted_from(0))
    return front[np.sort(ranked.found.astype(np.intp))]


def _alike(inputs: Inputs, first: str, second: str) -> Bools:
    """The designs in which the items of these two paths have the same words and ids."""
    item, other = first.rpartition(".")[0], second.rpartition(".")[0]
    alike = np.ones(inputs.size, dtype=bool)
    for path, value in inputs.values.items():
        twin = other + path.removeprefix(item)
        if path.startswith(item + ".") and isinstance(value, str | Pick) and twin in inputs:
            alike &= _words(inputs, path) == _words(inputs, twin)
    return alike


def _words(inputs: Inputs, path: str) -> Floats:
    pick = inputs.words(path)
    return np.array(pick.options)[pick.index]
