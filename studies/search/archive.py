"""What the search remembers: the front, a reserve of other good parents, and a sample of the rest."""

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from studies.problem.space import Space
from studies.search import pareto
from studies.search.scores import Scores, dominated

MOST_POINTS, THINNED_POINTS = 3000, 2000
MOST_EXACT_POINTS = 10_000
MOST_DELIVERED = 6000
"""Of a front that was thinned. Parents are chosen among fewer, since that costs time in every batch."""
_NICHES = 100
_ALTERNATIVE_POINTS, _LEAST_KEPT = 900, 20
"""The points on the own fronts of all alternatives together, and the fewest points or niches that one keeps."""
_FRONT_PROBES = 128
_PRICE_OF_VIOLATION = 5.0
"""A violation of 1 counts as this many spans of the front when infeasible designs are ranked."""
_SAMPLE_SIZE = 10_000


def complexity(space: Space, designs: Scores) -> Floats:
    """A rank of simplicity. It is lower with fewer parts, and then lower if the missing parts come last."""
    in_use = ~designs.unused
    for column, variable in enumerate(space.variables):
        if not variable.options and variable.bounds[0] == 0:
            in_use[:, column] &= designs.rows[:, column] > 0
    return np.asarray(in_use @ (1 + 1e-3 * np.arange(len(space.variables))))


def best_of(space: Space, archive: Scores, batch: Scores, most: int = MOST_POINTS) -> Scores:
    return thinned(unbeaten(space, archive, batch), most)[0]


def thinned(front: Scores, most: int) -> tuple[Scores, Scores]:
    """The designs that stay, and those that are dropped. Above `most`, a third are dropped."""
    if len(front) <= most:
        return front, front[:0]
    stays = np.zeros(len(front), dtype=bool)
    stays[pareto.thin(front.goals, most * THINNED_POINTS // MOST_POINTS)] = True
    return front[stays], front[~stays]


def unbeaten(space: Space, archive: Scores, batch: Scores) -> Scores:
    """The feasible, non-dominated designs of both. Of designs with equal goals the simplest stays, then the oldest."""
    pool = archive + batch[batch.violation == 0]
    goals = pareto.rounded(pool.goals)
    kept = np.flatnonzero(pareto.nondominated(goals))
    pool, goals = pool[kept], goals[kept]
    order = np.lexsort((complexity(space, pool), *goals.T[::-1]))
    first = np.ones(len(pool), dtype=bool)
    first[1:] = (goals[order[1:]] != goals[order[:-1]]).any(axis=1)
    return pool[order[first]]


def niches(space: Space, rows: Floats) -> Floats:
    """A number for each combination of choices. Where those are few, coarse cells of the numbers tell designs apart."""
    combinations, numbers = _combinations(space), max(int(space.ordered.sum()), 1)
    cells = 1 if combinations >= _NICHES / 2 else np.ceil((2 * _NICHES / combinations) ** (1 / numbers))
    coarse = np.floor(rows * np.where(space.ordered, cells * (1 - 1e-9) / np.maximum(space.top, 1), 1.0))
    return _key(coarse)


def _combinations(space: Space) -> float:
    return float(np.prod(space.counts[~space.ordered]))


def _key(codes: Floats) -> Floats:
    """A hash of each row of small whole numbers. Different rows almost never get the same one."""
    return np.asarray((codes * np.sqrt(np.arange(2, codes.shape[1] + 2) + np.pi)).sum(axis=1))


def refreshed_reserve(space: Space, reserve: Scores, batch: Scores, archive: Scores) -> Scores:
    """Choose the parents outside the front.

    Each alternative keeps a front and a reserve of its own. So it is searched on even while others dominate it.
    """
    pool = reserve + batch
    if not space.alternatives:
        return pool[_best_of_niches(space, pool, archive, _NICHES)]
    chosen, count = np.zeros(len(pool), dtype=bool), sum(map(len, space.alternatives.values()))
    for column in space.alternatives:
        for choice in np.unique(pool.rows[:, column]):
            designs = np.flatnonzero(pool.rows[:, column] == choice)
            own = pool[designs]
            front = own_front(own, max(_ALTERNATIVE_POINTS // count, _LEAST_KEPT))
            chosen[designs] |= _best_of_niches(space, own, own[front], max(2 * _NICHES // count, _LEAST_KEPT))
            chosen[designs[front]] = True
    return pool[chosen]


def own_front(designs: Scores, most: int) -> Ints:
    """The positions of the feasible designs that none of the others dominates, each once."""
    front = np.flatnonzero(designs.violation == 0)
    goals = pareto.rounded(designs.goals[front])
    unbeaten = np.flatnonzero(pareto.nondominated(goals))
    front = front[unbeaten[np.unique(goals[unbeaten], axis=0, return_index=True)[1]]]
    return front[pareto.thin(designs.goals[front], most * 2 // 3)] if len(front) > most else front


def _best_of_niches(space: Space, pool: Scores, archive: Scores, most: int) -> Bools:
    """The best design of each of the `most` best niches.

    The designs are ranked once for each goal, and once with equal weights. Infeasible designs come last, in the order
    of their violation. These parents let the search leave the combinations of choices that are on the front.
    """
    goal_count = pool.goals.shape[1]
    ranks = (1e6 + np.log1p(pool.violation))[None, :]
    if len(archive):
        weightings = np.vstack([np.eye(goal_count) + 0.02, np.ones(goal_count)]) if goal_count > 1 else np.ones((1, 1))
        feasible = (pool.violation == 0)[:, None]
        promising = _promising(pool, archive)
        known = feasible | promising[:, None]
        merits = weightings @ np.clip(pareto.scaled(np.where(known, pool.goals, 0.0), archive.goals), -1e5, 1e5).T
        # The least infeasible designs mostly lie close to the known front. Those with the best goals lead away from it.
        misses = np.vstack([ranks, merits + _PRICE_OF_VIOLATION * pool.violation])
        ranks = np.vstack([np.where(feasible.T, merits, ranks), np.where(promising, misses, np.inf)])
    chosen = _leaders(niches(space, pool.rows), ranks, most)
    if space.discrete.all() and space.ordered.any():
        # Feasible regions that differ only in stepped numbers need places in the reserve too.
        chosen |= _leaders(_key(pool.rows * space.ordered), ranks, most)
    return chosen


def _leaders(keys: Floats, ranks: Floats, most: int) -> Bools:
    """By each ranking, the best design of each of the best niches."""
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1.0))
    niche = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(order)))
    chosen = np.zeros(len(keys), dtype=bool)
    for rank in ranks[:, order]:
        best = np.minimum.reduceat(rank, starts)
        holders = np.flatnonzero(rank == best[niche])
        holders = holders[np.diff(niche[holders], prepend=-1) > 0]
        leading = np.argsort(best, kind="stable")[:most]
        chosen[order[holders[leading[best[leading] < np.inf]]]] = True
    return chosen


def _promising(pool: Scores, archive: Scores) -> Bools:
    """The infeasible designs that the front does not dominate. They lead to feasible regions beyond it."""
    promising = (pool.violation > 0) & np.isfinite(pool.goals).all(axis=1)
    candidates = np.flatnonzero(promising)
    promising[candidates] = ~dominated(pool.goals[candidates], archive.goals[:: 1 + len(archive) // _FRONT_PROBES])
    return promising


def grown_sample(sample: Scores, batch: Scores, stride: int) -> tuple[Scores, int]:
    """Add every `stride`-th design to the sample for plots. The stride doubles whenever the sample is full."""
    picked = batch[stride // 2 :: stride]
    sample += picked[np.flatnonzero(np.isfinite(picked.goals).all(axis=1))]
    return (sample[::2], 2 * stride + 1) if len(sample) > _SAMPLE_SIZE else (sample, stride)
