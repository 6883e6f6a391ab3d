"""The mutations and crossovers that make new designs (children) from good ones (parents)."""

from dataclasses import replace

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from studies.problem.space import Space
from studies.search import pareto
from studies.search.archive import niches, own_front
from studies.search.scores import Scores

_FROM_ARCHIVE = 0.7
_SHARES = np.cumsum([0.20, 0.12, 0.12, 0.38, 0.12, 0.05])
"""The shares of children made by each move: a change of a few variables, a shift, a crossover, a difference, a small
step of neighbouring variables, and new values for neighbouring variables. The remaining children are random."""
_FOR_EACH_CHOICE, _BY_SUCCESS, _ACROSS = 0.45, 0.45, 0.1
"""With alternatives, the shares of children that are spread evenly over the choices of one group, that are spread as
the front is, and that may take another choice than their parents."""
_FROM_OWN_FRONT = 0.35
_AT_THE_ENDS = 0.2
"""The share of the front's children whose parents are among the five best designs for a goal."""
_OF_COMPROMISES, _COMPROMISES, _LARGE_FRONT, _CONVERGING_EVALUATIONS = 0.8, 64, 200, 200_000
"""The first share of the front's children that come from its best compromises, and when that has shrunk to 0. Tuned on
`billet-heater` and `four-layer-wall`."""
_GRID_CELLS = 200
_STEP_SIZES = np.log([0.002, 0.3])
_FINE_STEP_SIZES = np.log([1e-5, 0.002])
_FINE_SHARE = 0.15
_AT_AN_END = 0.1


def offspring(space: Space, archive: Scores, reserve: Scores, size: int, random: np.random.Generator) -> Floats:
    if not space.alternatives:
        return _children(space, archive, reserve, size, random)
    column = int(random.choice(list(space.alternatives)))
    in_force = space.alternatives[column]
    on_front = np.bincount(archive.rows[:, column].astype(np.intp), minlength=len(in_force))
    shares = np.append(_FOR_EACH_CHOICE / len(in_force) + _BY_SUCCESS * on_front / max(len(archive), 1), _ACROSS)
    *sizes, across = random.multinomial(size, shares / shares.sum())
    parts = [_children(space, archive, reserve, across, random)] if across else []
    for choice in np.flatnonzero(sizes).tolist():
        columns = np.flatnonzero(in_force[choice] & (np.arange(len(space.variables)) != column))
        front, others = (_within(each, column, choice, columns) for each in (archive, reserve))
        parts.append(rows := space.sample(sizes[choice], random))
        rows[:, column] = choice
        if len(columns) and len(others):
            # Its own front leads to the parts of the whole front that it has not reached yet.
            if not len(front) or random.random() < _FROM_OWN_FRONT:
                front = others[own_front(others, len(others))]
            inner = Space(tuple(space.variables[at] for at in columns))
            rows[:, columns] = _children(inner, front, others, len(rows), random)
    rows = np.vstack(parts)
    # Designs that differ only in the variables of other choices are the same, and must be recognised as such.
    return np.where(space.in_force(rows), rows, 0.0)


def neighbours(space: Space, designs: Scores) -> Floats:
    """Each design with one of its numbers a step higher or lower. All the ranges must have steps."""
    steps = np.eye(len(space.variables))[space.ordered]
    rows = designs.rows[:, None] + np.vstack([steps, -steps])
    is_new = ((rows >= 0) & (rows <= space.top) & ~(designs.unused[:, None] & (rows != 0))).all(axis=2)
    return np.asarray(rows[is_new])


def _within(designs: Scores, column: int, choice: int, columns: Ints) -> Scores:
    """The designs that take one alternative, with only the variables that it has."""
    own = designs[designs.rows[:, column] == choice]
    return replace(own, rows=own.rows[:, columns], unused=own.unused[:, columns])


def _children(space: Space, archive: Scores, reserve: Scores, size: int, random: np.random.Generator) -> Floats:
    # In this order, neighbours share their choices and lie near each other on the front.
    goal = random.integers(archive.goals.shape[1])
    choices = niches(space, archive.rows * ~space.ordered)
    pool = archive[np.lexsort((archive.goals[:, goal], choices))] + reserve

    of_reserve = np.full(len(reserve), (1 - _FROM_ARCHIVE) / len(reserve))
    of_archive = _parent_shares(space, pool[: len(archive)], random)
    weights = np.cumsum(np.append(_FROM_ARCHIVE * of_archive, of_reserve))

    def parents(count: int) -> Ints:
        return np.asarray(np.searchsorted(weights[:-1], random.random(count) * weights[-1]))

    chosen, fresh = parents(size), space.sample(size, random)
    # An unused variable gets any value, since a move may bring it into use.
    rows = np.where(pool.unused.take(chosen, axis=0), fresh, pool.rows.take(chosen, axis=0))
    changed, shifted, crossed, differenced, nudged, redrawn = (_SHARES * size).astype(int)
    _shift(space, rows[changed:shifted], random)
    others = pool.rows.take(parents(crossed - shifted), axis=0)
    taken = random.random(others.shape) < 0.5
    taken[::2] = _stretches(others[::2], rows.shape[1] - 1, random)
    np.copyto(rows[shifted:crossed], others, where=taken)
    _add_difference(space, rows[crossed:differenced], pool.rows, chosen[crossed:differenced], random)
    _nudge(space, rows[differenced:nudged], random)
    part = slice(nudged, redrawn)
    np.copyto(rows[part], fresh[part], where=_stretches(rows[part], 4, random))
    rows[redrawn:] = fresh[redrawn:]
    for designs in (np.r_[0:changed, changed:crossed:3], np.arange(changed // 2), np.arange(changed // 6)):
        _change_one(space, rows, designs, fresh, random)
    np.clip(rows, 0.0, space.top, out=rows)
    return np.where(space.discrete, np.rint(rows), rows)


def _parent_shares(space: Space, front: Scores, random: np.random.Generator) -> Floats:
    """The chance of each design to be a parent. It favours sparse parts, the ends, and a large hypervolume."""
    goals = front.goals
    if not len(goals):
        return np.empty(0)
    points = pareto.scaled(goals)
    weights = _sparseness(points)
    if 1 < goals.shape[1] <= pareto.MOST_GOALS_FOR_CONTRIBUTIONS:
        worth = pareto.contributions(points)
        weights += worth / (worth.sum() or 1.0)
    is_surface = space.size is None and goals.shape[1] > 2 and len(goals) > _LARGE_FRONT
    if is_surface and front.found.max() < _CONVERGING_EVALUATIONS:
        # Almost any child joins such a front. With all its members as parents, it would widen but hardly advance.
        share = _OF_COMPROMISES * (1 - front.found.max() / _CONVERGING_EVALUATIONS)
        weights *= (1 - share) / weights.sum()
        np.add.at(weights, _compromises(points, random), share / _COMPROMISES)
    weights *= (1 - _AT_THE_ENDS) / weights.sum()
    ends = np.argsort(goals, axis=0, kind="stable")[:5]
    np.add.at(weights, ends.ravel(), _AT_THE_ENDS / ends.size)
    return weights


def _compromises(points: Floats, random: np.random.Generator) -> Ints:
    """For each of some random weightings of the scaled goals, the design that is nearest to the ideal."""
    weightings = random.dirichlet(np.ones(points.shape[1]), _COMPROMISES)
    return np.asarray((weightings @ (points**2).T).argmin(axis=1))


def _sparseness(points: Floats) -> Floats:
    """Shares that give each stretch of the front about as many children, however crowded it is."""
    side = int(_GRID_CELLS ** (1 / max(points.shape[1] - 1, 1)))
    cells = np.floor(points * side) @ (side + 1.0) ** np.arange(points.shape[1])
    _, cell, counts = np.unique(cells, return_inverse=True, return_counts=True)
    weights = counts[cell] ** -0.75
    return np.asarray(weights / weights.sum())


def _stretches(rows: Floats, longest: int, random: np.random.Generator) -> Bools:
    """Mark a few neighbouring variables in each row. The variables of one part, such as a layer, are neighbours."""
    count, width = rows.shape
    length = random.integers(min(2, max(longest, 1)), max(longest, 1) + 1, size=(count, 1))
    return np.asarray((np.arange(width) - random.integers(width, size=(count, 1))) % width < length)


def _step_sizes(count: int, random: np.random.Generator) -> Floats:
    place = random.random(count)
    return np.asarray(np.exp(np.interp(place, [0, _FINE_SHARE, 1], [_FINE_STEP_SIZES[0], *_STEP_SIZES])))


def _steps(space: Space, columns: Ints, random: np.random.Generator) -> Floats:
    """Random signed steps: normally distributed along a range, and a whole number, mostly small, along a list."""
    count = len(columns)
    normal = random.standard_normal(count) * _step_sizes(count, random)
    whole = np.floor(1 + random.standard_exponential(count) + np.abs(normal) * space.top[columns])
    return np.where(space.discrete[columns], np.copysign(whole, normal), normal)


def _change_one(space: Space, rows: Floats, designs: Ints, fresh: Floats, random: np.random.Generator) -> None:
    columns = random.integers(rows.shape[1], size=len(designs))
    moved = rows[designs, columns] + _steps(space, columns, random)
    # Optima often lie at the end of a range, such as a layer left out.
    moved = np.where(random.random(len(designs)) < _AT_AN_END, space.top[columns] * (designs % 2), moved)
    rows[designs, columns] = np.where(space.ordered[columns], moved, fresh[designs, columns])


def _nudge(space: Space, rows: Floats, random: np.random.Generator) -> None:
    """Change several neighbouring numbers a little. A part that is at its limits can move only in that way."""
    small = random.standard_normal(rows.shape) * _step_sizes(len(rows), random)[:, None] * space.top
    steps = np.where(space.discrete, np.rint(small) + random.integers(-1, 2, size=rows.shape), small)
    rows += steps * (_stretches(rows, 6, random) & space.ordered)


def _shift(space: Space, rows: Floats, random: np.random.Generator) -> None:
    """Move an amount from one number to another: the same amount, where both are of one kind."""
    numbers = np.flatnonzero(space.ordered)
    if len(numbers) < 2:
        return _change_one(space, rows, np.arange(len(rows)), space.sample(len(rows), random), random)
    first = random.integers(len(numbers), size=len(rows))
    giver, taker = numbers[first], numbers[(first + random.integers(1, len(numbers), size=len(rows))) % len(numbers)]
    names = [variable.unit.name for variable in space.variables]
    kinds = np.array([names.index(name) for name in names])
    per_code = np.array([variable.bounds[1] - variable.bounds[0] for variable in space.variables]) / np.maximum(
        space.top, 1
    )
    linear = np.array([not variable.log for variable in space.variables]) & (per_code > 0)
    alike = (kinds[giver] == kinds[taker]) & linear[giver] & linear[taker] & (random.random(len(rows)) < 0.7)
    designs, given = np.arange(len(rows)), _steps(space, giver, random)
    given = np.clip(given, rows[designs, giver] - space.top[giver], rows[designs, giver])
    taken = given * per_code[giver] / np.where(alike, per_code[taker], 1.0)
    unlike = given * space.top[taker] / np.maximum(space.top[giver], 1) * random.standard_normal(len(rows))
    unlike = np.where(space.discrete[taker], _steps(space, taker, random), unlike)
    rows[designs, giver] -= given
    rows[designs, taker] += np.where(alike, taken, unlike)
    return None


def _add_difference(space: Space, rows: Floats, pool: Floats, chosen: Ints, random: np.random.Generator) -> None:
    """Add a share of the difference of two neighbours, which points along the front and along its active limits."""
    reach = np.exp(random.uniform(0, np.log(30), (2, len(rows)))) * random.choice((-1, 1), (2, len(rows)))
    reach[0, ::2] = 0
    first, second = (chosen + reach.astype(np.intp)) % len(pool)
    share = random.uniform(-1, 1, (len(rows), 1))
    rows += share * (pool.take(second, axis=0) - pool.take(first, axis=0)) * space.ordered
