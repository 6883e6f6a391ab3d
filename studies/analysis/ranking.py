"""Which variables decide each goal, among the designs that keep every limit."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.contract.details import Amount, Details, Sheet
from objectives.units import System, Unit
from studies.analysis.short_search import spread_out
from studies.output.to_json import Json, quantity
from studies.problem.evaluation import evaluate_rows
from studies.problem.study import Study
from studies.search.state import State
from studies.study_file.values import difference_of
from studies.wording import amount, label, lower

_SECONDS, _STEPS = 0.6, 8
_FEWEST_WALKERS, _MOST_WALKERS, _FEWEST_MOVES = 64, 2048, 3


@dataclass(frozen=True)
class Effect:
    variable: str
    change: float
    """The mean size of the output's change, in SI, when this variable alone takes another value."""
    moves: int
    """The number of such changes, from one feasible design to another, that the mean is of."""


@dataclass(frozen=True)
class Ranking:
    study: Study
    effects: dict[str, list[Effect]]
    """By output, with the largest first."""

    def unit(self, output: str) -> Unit:
        return difference_of(self.study.unit(output))

    def lead(self, output: str) -> str:
        """The finding for one output, in its own unit."""
        first, *others = (
            (lower(each.variable), amount(each.change, self.unit(output), True, 2))
            for each in self.effects[output][:2]
            if each.change
        )
        then = "".join(f", and next on {name} ({size})" for name, size in others)
        return f"{label(output)} depends most on {first[0]}, which changes it by {first[1]} on average{then}."

    @property
    def note(self) -> str:
        ranked = {each.variable for effects in self.effects.values() for each in effects}
        tied = [lower(each.path) for each in self.study.variables if each.path not in ranked and each.count != 1]
        text = "One variable at a time takes another of its values. Only designs that keep every limit count."
        return text + (f" These can hardly change alone without breaking a limit: {', '.join(tied)}." if tied else "")

    def details(self) -> Details:
        sheets = [
            Sheet(
                f"Which variables decide {output}",
                ("variable", "average change"),
                [[each.variable, Amount(each.change, self.unit(output), True)] for each in effects if each.change],
                note=self.note * (output == list(self.effects)[-1]),
            )
            for output, effects in self.effects.items()
        ]
        return Details(sheets=sheets)

    def to_json(self, system: System) -> Json:
        rows = (
            {"output": output, "variable": each.variable, "moves": each.moves}
            | quantity(each.change, self.unit(output), system)
            for output, effects in self.effects.items()
            for each in effects
        )
        return {"ranking": list(rows)}


def ranking(study: Study, state: State, outputs: list[str] | None = None) -> Ranking:
    """A random walk that starts from the run's feasible designs, and refuses each step that breaks a limit."""
    names, width = outputs or [goal.name for goal in study.goals], len(study.variables)
    if not width or not len(state.front):
        return Ranking(study, {})
    random = np.random.default_rng(study.search.seed)
    count = int(np.clip(_SECONDS / (_STEPS * study.design_time), _FEWEST_WALKERS, _MOST_WALKERS))
    others = state.sample[state.sample.violation == 0]
    starts = np.vstack([state.front.rows, spread_out(others, len(state.front))])
    rows, walkers = starts[random.integers(len(starts), size=count)], np.arange(count)
    values = _feasible_outputs(study, rows, names)
    sums, moves = np.zeros((width, len(names))), np.zeros(width, dtype=int)
    for step in range(_STEPS):
        column, tried = (walkers + step) % width, rows.copy()
        tried[walkers, column] = _other_codes(study, rows, column, random)
        found = _feasible_outputs(study, tried, names)
        taken = np.isfinite(found + values).all(axis=1) & (tried != rows).any(axis=1)
        np.add.at(sums, column[taken], np.abs(found - values)[taken])
        moves += np.bincount(column[taken], minlength=width)
        rows[taken], values[taken] = tried[taken], found[taken]
    means = sums / np.maximum(moves, 1)[:, None]
    means[means < 1e-9 * np.abs(np.nan_to_num(values)).max(axis=0)] = 0.0
    effects = {}
    for name, changes in zip(names, means.T.tolist(), strict=True):
        each = zip(study.variables, changes, moves.tolist(), strict=True)
        known = [Effect(variable.path, change, number) for variable, change, number in each if number >= _FEWEST_MOVES]
        if any(effect.change for effect in known):
            effects[name] = sorted(known, key=lambda effect: -effect.change)
    return Ranking(study, effects)


def _other_codes(study: Study, rows: Floats, column: Ints, random: np.random.Generator) -> Floats:
    """For each row, another value of its variable `column`. All others are equally likely."""
    counts, draws = study.space.counts[column], random.random(len(rows))
    codes = rows[np.arange(len(rows)), column]
    return np.where(counts > 0, (codes + 1 + np.floor(draws * (counts - 1))) % np.maximum(counts, 1), draws)


def _feasible_outputs(study: Study, rows: Floats, names: list[str]) -> Floats:
    """A column for each output, with NaN for the designs that break a limit."""
    evaluation = evaluate_rows(study, rows, wanted=frozenset(names), cut_short=True)
    return np.where(evaluation.feasible[:, None], np.column_stack([evaluation[name] for name in names]), np.nan)
