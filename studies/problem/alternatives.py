"""Unlike builds in one study. Each choice of a group sets its own paths over the study's inputs.

A batch holds what depends on a group under a name of its own: `alternatives.GROUP.CHOICE.PATH` for a variable of a
choice, and `alternatives.GROUP.*.PATH` for what `[inputs]` gives. So a value under the plain path was set by a
what-if or a sample, and wins over both.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from objectives.arrays import Ints
from objectives.contract import NONE, Inputs, Pick, Present, Value
from objectives.errors import join
from objectives.physics.curves import Curve, Curves
from studies.problem.rules import Rule, is_within


@dataclass(frozen=True, eq=False)
class Choice:
    group: str
    """The path of its variable, such as `alternatives.hot_zone`."""
    name: str
    sets: tuple[str, ...]
    fixed: Mapping[str, Value]
    variables: tuple[str, ...]
    rules: Mapping[str, Rule]
    tables: Mapping[str, Present]
    """The tables that its paths lie in, and the least length of each such list."""

    @property
    def path(self) -> str:
        return join(self.group, self.name)

    def replaces(self, path: str) -> bool:
        return any(is_within(path, own) for own in self.sets)


@dataclass(frozen=True, eq=False)
class Alternatives:
    """One group."""

    path: str
    choices: tuple[Choice, ...]
    contested: tuple[str, ...]
    """The paths that the study states outside the group, and that some choice replaces."""
    texts: Collection[str]
    """The paths of free texts, which a batch cannot mix."""

    def hidden(self, path: str) -> str:
        return join(self.path, "*", path)

    def taken(self, inputs: Inputs) -> Ints:
        """For each design, the position of its choice."""
        pick, names = inputs.words(self.path), [choice.name for choice in self.choices]
        return np.array([names.index(str(name)) for name in pick.options], dtype=np.intp)[pick.index]

    @cached_property
    def _sources(self) -> list[dict[str, str]]:
        """For each choice, where a batch holds each value that is not one of the choice's fixed ones."""
        return [
            {path: self.hidden(path) for path in self.contested if not choice.replaces(path)}
            | {path: join(choice.path, path) for path in choice.variables}
            for choice in self.choices
        ]

    @cached_property
    def shapes(self) -> Ints:
        """For each choice, the first one that differs from it only in numbers and words. Those share a batch."""

        def shape(choice: Choice) -> object:
            unmixable = {
                path: value
                for path, value in choice.fixed.items()
                if isinstance(value, Present | Curve) or path in self.texts
            }
            paths = {*choice.fixed, *choice.variables}
            return set(choice.sets), paths, unmixable, choice.tables, list(choice.rules.values())

        shapes = [shape(choice) for choice in self.choices]
        return np.array([shapes.index(each) for each in shapes], dtype=np.intp)

    def values(self, inputs: Inputs) -> dict[str, Value]:
        """By plain path, what the choices give the designs of a batch. Its choices must have one shape."""
        taken, parts = self.taken(inputs), []
        positions = np.unique(taken).tolist() if inputs.size > 1 else taken.tolist()
        for position in positions:
            designs, sources = np.flatnonzero(taken == position), self._sources[position]
            held = {path: inputs.values[source] for path, source in sources.items() if source in inputs.values}
            own = Inputs(inputs.size, {**held, **self.choices[position].fixed})
            if len(positions) == 1:
                return dict(own.values)
            parts.append((designs, own.take(designs).values))
        return merged_values(inputs.size, parts)


def merged_values(size: int, parts: Sequence[tuple[Ints, Mapping[str, Value]]]) -> dict[str, Value]:
    """The values of parts of a batch as those of the whole. A design that lacks one has NaN, or the word "none"."""
    merged = {}
    for path in dict.fromkeys(path for _, values in parts for path in values):
        given = [(designs, values[path]) for designs, values in parts if path in values]
        first = given[0][1]
        is_plain = isinstance(first, float | str | bool | Curve)
        if (
            is_plain
            and len(given) == len(parts)
            and all(type(each) is type(first) and each == first for _, each in given)
        ):
            merged[path] = first
        else:
            merged[path] = _merged(size, given)
    return merged


def _merged(size: int, given: Sequence[tuple[Ints, Value]]) -> Value:
    if lists := [value for _, value in given if isinstance(value, Present)]:
        return max(lists, key=lambda each: each.length)
    if isinstance(given[0][1], Pick | str | bool):
        positions: dict[str | bool, int] = {}
        index = np.full(size, -1, dtype=np.intp)
        for designs, value in given:
            pick = Inputs(len(designs), {"": value}).words("")
            own = [positions.setdefault(word, len(positions)) for word in pick.options]
            index[designs] = np.array(own)[pick.index]
        if (index < 0).any():
            index[index < 0] = positions.setdefault(NONE.id, len(positions))
        return Pick(tuple(positions), index)
    numbers = np.full(size, np.nan)
    for designs, value in given:
        if not isinstance(value, Curve | Curves):
            numbers[designs] = value
    return numbers
