"""The design space. A design is a row of codes: the position of a choice or a step, or 0..1 along a range."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.contract import Field, Number, Pick, Value
from objectives.units import RATIO, System, Unit, show, spell

Plain = float | str | bool


@dataclass(frozen=True, eq=False)
class Variable:
    """An input that the search may set: one of `options`, one of `steps`, or anything in `span`."""

    path: str
    field: Field
    options: tuple[str | bool, ...] = ()
    steps: tuple[float, ...] = ()
    """In SI, ascending."""
    span: tuple[float, float] = (0.0, 0.0)
    log: bool = False
    ordered: bool = True
    """Whether neighbouring codes stand for similar values."""
    is_alternatives: bool = False
    """Whether its options are the choices of a group of alternatives."""
    group: str = ""
    """The group of alternatives that it depends on. It is in force `only_with` some choices of that."""
    only_with: frozenset[str] = frozenset()
    choice: str = ""
    """The path of the choice that states it. Its own path starts with that, since other choices may set its input."""

    @property
    def input_path(self) -> str:
        return self.path.removeprefix(f"{self.choice}.")

    def is_in_force(self, chosen: Mapping[str, object]) -> bool:
        """For a design with these values of the variables."""
        return not self.group or chosen.get(self.group) in self.only_with

    @property
    def count(self) -> int:
        """The number of values; 0 for a continuous range."""
        return len(self.options or self.steps)

    @property
    def unit(self) -> Unit:
        return self.field.unit if isinstance(self.field, Number) else RATIO

    @property
    def bounds(self) -> tuple[float, float]:
        return (self.steps[0], self.steps[-1]) if self.steps else self.span

    @cached_property
    def _steps(self) -> Floats:
        return np.array(self.steps)

    def decode(self, codes: Floats) -> Value:
        return Pick(self.options, codes.astype(np.intp)) if self.options else self.numbers(codes)

    def numbers(self, codes: Floats) -> Floats:
        if self.steps:
            return self._steps[codes.astype(np.intp)]
        low, high = self.span
        return np.clip(low * (high / low) ** codes if self.log else low + (high - low) * codes, low, high)

    def codes(self, numbers: Floats) -> Floats:
        """The codes of the nearest values that the variable can take."""
        if self.steps:
            return np.rint(np.interp(numbers, self._steps, np.arange(self.count)))
        low, high = self.span
        inside = np.clip(numbers, low, high)
        return np.log(inside / low) / math.log(high / low) if self.log else (inside - low) / (high - low)

    def value(self, code: float) -> Plain:
        return self.options[int(code)] if self.options else float(self.numbers(np.array([code]))[0])

    def code(self, value: Plain) -> float:
        if self.options:
            return float(self.options.index(value))
        return float(self.codes(np.array([value], dtype=float))[0])

    def written(self, code: float, system: System | None = None) -> Plain:
        """The value of a code, written as in a study file."""
        value = self.value(code)
        return spell(value, self.unit, system) if isinstance(value, float) else value

    def shown(self, code: float, system: System | None = None) -> str:
        value = self.value(code)
        return show(value, self.unit, system) if isinstance(value, float) else str(value).lower()


@dataclass(frozen=True, eq=False)
class Space:
    variables: tuple[Variable, ...]

    @cached_property
    def counts(self) -> Floats:
        return np.array([variable.count for variable in self.variables], dtype=float)

    @cached_property
    def discrete(self) -> Bools:
        return self.counts > 0

    @cached_property
    def ordered(self) -> Bools:
        return np.array([variable.ordered for variable in self.variables], dtype=bool)

    @cached_property
    def top(self) -> Floats:
        """The largest code of each variable."""
        return np.where(self.discrete, self.counts - 1, 1.0)

    @cached_property
    def size(self) -> int | None:
        """The number of designs; None if a range is continuous."""
        return math.prod(sum(counts) for counts in self._digits.values()) if self.discrete.all() else None

    @cached_property
    def alternatives(self) -> dict[int, Bools]:
        """By the column of each group of alternatives: for each choice and variable, whether it can be in force."""
        return {
            column: np.array(
                [
                    [each.group != group.path or name in each.only_with for each in self.variables]
                    for name in group.options
                ]
            )
            for column, group in enumerate(self.variables)
            if group.is_alternatives
        }

    def in_force(self, rows: Floats) -> Bools:
        """For each design and variable, whether the design's alternatives have that variable."""
        found = np.ones(rows.shape, dtype=bool)
        for column, by_choice in self.alternatives.items():
            found &= by_choice[rows[:, column].astype(np.intp)]
        return found

    def _dependents(self, column: int, choice: int) -> list[int]:
        group = self.variables[column]
        chosen = {group.path: group.options[choice]}
        return [at for at, each in enumerate(self.variables) if each.group and each.is_in_force(chosen)]

    @cached_property
    def _digits(self) -> dict[int, list[int]]:
        """By column, the count of each variable that is always in force. A group has the designs of each choice."""
        return {
            column: [
                math.prod(self.variables[at].count for at in self._dependents(column, choice))
                for choice in range(variable.count)
            ]
            if variable.is_alternatives
            else [variable.count]
            for column, variable in enumerate(self.variables)
            if not variable.group
        }

    def index(self, path: str) -> int:
        return [variable.path for variable in self.variables].index(path)

    def from_unit_cube(self, points: Floats) -> Floats:
        return np.where(self.discrete, np.minimum(np.floor(points * self.counts), self.top), points)

    def sample(self, size: int, random: np.random.Generator) -> Floats:
        return self.from_unit_cube(random.random((size, len(self.variables))))

    def enumerate(self, start: int, stop: int) -> Floats:
        """The designs from position `start` up to `stop` in the list of all designs."""
        rows, rest = np.zeros((len(self.variables), stop - start)), np.arange(start, stop)
        for column, counts in self._digits.items():
            quotient = rest // sum(counts)
            digit, rest = rest - quotient * sum(counts), quotient
            if column in self.alternatives:
                self._enumerate_choices(rows, column, digit)
            else:
                rows[column] = digit
        return rows.T

    def _enumerate_choices(self, rows: Floats, column: int, positions: Ints) -> None:
        first = 0
        for choice, count in enumerate(self._digits[column]):
            designs = np.flatnonzero((first <= positions) & (positions < first + count))
            rows[column, designs], rest = choice, positions[designs] - first
            for dependent in self._dependents(column, choice):
                rest, rows[dependent, designs] = np.divmod(rest, self.variables[dependent].count)
            first += count
