"""A run's designs as columns to plot, filter and sort. Variables and goals are stored; other outputs are computed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from studies.designs.columns import Column
from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.problem.space import Variable
from studies.runs.run import Run
from studies.search import pareto
from studies.search.scores import Scores

UNUSED = "(not used)"
_BATCH, _PROBED = 1024, 32

Filter = tuple[float, float] | frozenset[str]
"""A range in SI, or the words to keep."""


@dataclass(frozen=True)
class Win:
    """The designs of a front that use one choice."""

    word: str
    designs: Ints


class Cloud:
    """The front in its order, then with `others` the sample of dominated and infeasible designs.

    In a column, NaN is a quantity that does not apply, and infinity a target that the design never reaches.
    Money is multiplied by `exchange`, to give it in another study's currency.
    """

    def __init__(self, run: Run, others: bool = False, exchange: float = 1.0) -> None:
        self.run, self.study, self.exchange = run, run.study, exchange
        self.scores: Scores = run.front + run.others if others else run.front
        self.variables: dict[str, Variable] = {variable.path: variable for variable in run.study.variables}
        self.goals = [goal.name for goal in run.study.goals]
        self._columns: dict[str, Column] = {}
        self._words: dict[str, list[str]] = {}

    def __len__(self) -> int:
        return len(self.scores)

    @cached_property
    def highlights(self) -> dict[int, str]:
        return self.run.highlights

    @cached_property
    def knee(self) -> int | None:
        return pareto.knee(self.run.front.goals) if len(self.run.front) else None

    @cached_property
    def highlighted_designs(self) -> list[Design]:
        """The designs of `highlights`; without a front, the first of the others."""
        return [Design(self.study, self.scores.rows[position]) for position in self.highlights or range(len(self))[:1]]

    @cached_property
    def names(self) -> list[str]:
        """Goals, variables, and the outputs that apply at the knee or at an end of the front."""
        outputs = self.study.model.in_order(
            {
                name
                for design in self.highlighted_designs
                for name in design.evaluation.result.outputs
                if name in design.outputs
            }
        )
        return list(dict.fromkeys([*self.goals, *self.variables, *outputs]))

    @cached_property
    def estimates(self) -> frozenset[str]:
        """The outputs that rest on estimates at the knee or at an end of the front."""
        return frozenset().union(*(design.estimates for design in self.highlighted_designs))

    def column(self, name: str) -> Column:
        return self.columns([name])[0]

    def columns(self, names: Sequence[str]) -> list[Column]:
        missing = [name for name in names if name not in self._columns]
        computed = self._computed(missing, self.scores.rows)
        for name in missing:
            if name in self.goals:
                column = Column(name, self._goal_values[:, self.goals.index(name)], self.study.unit(name))
            else:
                column = computed.get(name) or self._variable_column(name)
            self._columns[name] = self._exchanged(column)
        return [self._columns[name] for name in names]

    def _exchanged(self, column: Column) -> Column:
        is_money = column.unit and column.unit.name == "money"
        return replace(column, values=column.values * self.exchange) if is_money else column

    @cached_property
    def _goal_values(self) -> Floats:
        """For a target that is not reached, the search stores a number that only ranks the design."""
        values = self.scores.goals * np.array([goal.sign for goal in self.study.goals])
        infeasible = np.flatnonzero(self.scores.violation)
        outputs = [name for name in self.goals if name not in self.variables]
        # Such a number is among the worst, so a few designs show which goals need a look at all of them.
        worst = infeasible[np.argsort(self.scores.goals[infeasible], axis=0)[-_PROBED:].ravel()]
        probed = self._evaluated(outputs, self.scores.rows[worst])
        outputs = [name for name in outputs if np.isinf(probed[name]).any()]
        for name, today in self._evaluated(outputs, self.scores.rows[infeasible]).items():
            values[infeasible[np.isinf(today)], self.goals.index(name)] = np.inf
        return np.asarray(values)

    def _variable_column(self, path: str) -> Column:
        variable, position = self.variables[path], self.study.space.index(path)
        codes, unused = self.scores.rows[:, position], self.scores.unused[:, position]
        if not variable.options:
            return Column(path, np.where(unused, np.nan, variable.numbers(codes)), variable.unit)
        words = np.array([*(str(option).lower() for option in variable.options), UNUSED])
        return Column(path, words[np.where(unused, -1, codes.astype(np.intp))])

    def excerpt(self, names: Sequence[str], designs: Ints) -> list[Column]:
        """The columns for a few designs, without computing all. A small set of designs is computed once and kept."""
        if len(self) <= _BATCH:
            self.columns(names)
        computed = self._computed([name for name in names if name not in self._columns], self.scores.rows[designs])
        return [
            self._exchanged(computed[name])
            if name in computed
            else replace(self.column(name), values=self.column(name).values[designs])
            for name in names
        ]

    def _computed(self, names: Sequence[str], rows: Floats) -> dict[str, Column]:
        """Compute the columns of `names` that the run does not store."""
        outputs = [name for name in names if name not in self.goals and name not in self.variables]
        values = self._evaluated(outputs, rows)
        return {name: Column(name, column, self.study.unit(name)) for name, column in values.items()}

    def _evaluated(self, outputs: Sequence[str], rows: Floats) -> dict[str, Floats]:
        values = {name: np.empty(len(rows)) for name in outputs}
        for start in range(0, len(rows) if values else 0, _BATCH):
            evaluation = evaluate_rows(self.study, rows[start : start + _BATCH], wanted=frozenset(values))
            for name, column in values.items():
                is_unreached = evaluation.result.is_unreached(name)
                column[start : start + _BATCH] = np.where(is_unreached, np.inf, evaluation[name])
        return values

    def numbers(self, name: str) -> Floats:
        """The values of a column. Each choice is given by its place among the `words`."""
        column = self.column(name)
        if column.unit:
            return np.asarray(column.values, dtype=float)
        places = np.empty(len(self))
        for place, (_, designs) in enumerate(self._grouped(name, np.arange(len(self)))):
            places[designs] = place
        return places

    def words(self, path: str) -> list[str]:
        """The choices that occur, in the study's order."""
        if path not in self._words:
            self._words[path] = [word for word, _ in self._grouped(path, np.arange(len(self)))]
        return self._words[path]

    def _grouped(self, path: str, designs: Ints) -> list[tuple[str, Ints]]:
        """Each choice that these designs have, with the designs that have it."""
        position, words = self.study.space.index(path), [*map(str, self.variables[path].options), UNUSED]
        unused = self.scores.unused[designs, position]
        codes = np.where(unused, len(words) - 1, self.scores.rows[designs, position].astype(np.intp))
        return [(words[code].lower(), designs[codes == code]) for code in np.flatnonzero(np.bincount(codes))]

    def applicable(self, filters: Mapping[str, Filter]) -> dict[str, Filter]:
        """The ranges of this run's quantities, and the words of its choices."""
        return {
            name: wanted
            for name, wanted in filters.items()
            if name in self.names and isinstance(wanted, tuple) == bool(self.column(name).unit)
        }

    def passing(self, filters: Mapping[str, Filter]) -> Bools:
        """`dashboard/assets/explore.js` applies the same rule."""
        kept = np.ones(len(self), dtype=bool)
        for name, wanted in self.applicable(filters).items():
            values = self.column(name).values
            if isinstance(wanted, frozenset):
                kept &= np.isin(values, list(wanted))
            else:
                low, high = (bound + sign * 1e-9 * abs(bound) for bound, sign in zip(wanted, (-1, 1), strict=True))
                kept &= np.isfinite(values) & (values >= low) & (values <= high)
        return kept

    def listed(self, filters: Mapping[str, Filter], sort: str = "") -> Ints:
        """The designs that pass, sorted by the column `sort`; "-" before its name reverses it. Gaps come last."""
        designs, name = np.flatnonzero(self.passing(filters)), sort.removeprefix("-")
        if name not in self.names:
            return designs[::-1] if sort == "-design" else designs
        values = self.numbers(name)[designs] * (-1 if sort.startswith("-") else 1)
        return designs[np.argsort(np.where(np.isfinite(values), values, np.inf), kind="stable")]

    def on_front(self, kept: Bools) -> Ints:
        return np.flatnonzero(kept[: len(self.run.front)])

    def recommended(self, kept: Bools, weights: Sequence[float]) -> int | None:
        """The best compromise for these weights, among the front's designs that pass the filters."""
        designs = self.on_front(kept)
        usable = len(weights) == len(self.goals) and any(weights) and all(map(math.isfinite, weights))
        goals: Floats = self.scores.goals[designs]
        return (
            int(designs[pareto.recommend(goals, weights if usable else [1.0] * len(self.goals))])
            if len(goals)
            else None
        )

    def wins(self, path: str, kept: Bools) -> list[Win]:
        """Which choices of a variable reach the front, the commonest first."""
        wins = (Win(word, designs) for word, designs in self._grouped(path, self.on_front(kept)))
        return sorted(wins, key=lambda win: -len(win.designs))


def sample(designs: Ints, kept: Bools, most: int, always: Sequence[int] = ()) -> Ints:
    """The designs to draw: all if they are few. Else `most` of those kept, half as many others, and `always`."""
    if len(designs) <= most:
        return designs
    passing, dropped = _spread(designs[kept[designs]], most), _spread(designs[~kept[designs]], most // 2)
    return np.unique(np.concatenate([passing, dropped, designs[np.isin(designs, always)]]))


def _spread(designs: Ints, most: int) -> Ints:
    return designs[np.linspace(0, len(designs) - 1, min(most, len(designs))).round().astype(np.intp)]
