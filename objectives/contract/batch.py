"""The inputs of a batch of designs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.contract.catalog_tables import Catalog, Entries
from objectives.contract.result import Check, Result
from objectives.errors import join
from objectives.physics.curves import Curve, Curves

_SURELY_BROKEN = 1e-6


@dataclass(frozen=True)
class Pick:
    """A word, flag or id for each design, as positions in `options`."""

    options: tuple[str | bool, ...]
    index: Ints


@dataclass(frozen=True)
class Present:
    """Marks a group or a list as given, with the list's length."""

    length: int = 0


Value = float | Floats | str | bool | Pick | Curve | Curves | Present


@dataclass(frozen=True)
class Cutoff:
    """The limits by which a search lets a model skip the costly work for infeasible designs."""

    bounds: Mapping[str, tuple[float, float]]
    """The user's limits."""
    waived: frozenset[str]
    """The last word of each waived limit."""
    goal_signs: Mapping[str, float] = field(default_factory=dict)
    """The goals in their order, each with the factor that makes less better."""
    is_dominated: Callable[[Floats], Bools] | None = None
    """Takes one row of signed goals for each design, and marks the rows that the front so far dominates."""


@dataclass(frozen=True)
class Inputs:
    """Inputs by path, in SI and kelvin. A fixed value is stored once and read as an array of `size`."""

    size: int
    values: Mapping[str, Value]
    catalog: Catalog = field(default_factory=Catalog)
    factors: Mapping[str, Floats] = field(default_factory=dict)
    """See `Entries.factors`."""
    wanted: frozenset[str] | None = None
    """The outputs that the caller will read; None for all. Limits are always wanted."""
    defaulted: frozenset[str] = frozenset()
    cutoff: Cutoff | None = None
    is_probe: bool = False
    """The batch checks a study as it is read. The model then marks every input without effect (`Result.mark_unused`),
    also those that a search need not know of."""
    is_fine: bool = False
    """The batch is one design to verify. A model that has a fine method then computes its outputs by that, before it
    checks its limits, and adds a `FineSolution` to `Result.fine_solutions`."""

    def __getitem__(self, path: str) -> Floats:
        """A number for each design. The array is not the model's to change."""
        value = self.values[path]
        return value if isinstance(value, np.ndarray) else np.full(self.size, value, dtype=float)

    def __contains__(self, path: str) -> bool:
        return path in self.values

    def get(self, path: str, default: float | Floats) -> Floats:
        """A number whose default the model derives."""
        return self[path] if path in self.values else np.full(self.size, default, dtype=float)

    def compact(self, path: str, default: float = np.nan) -> float | Floats:
        """A number, as one float if it is the same for the whole batch. This is for hot paths."""
        value = self.values.get(path, default)
        return value if isinstance(value, np.ndarray) else float(value)  # type: ignore[arg-type]

    def given(self, path: str) -> bool:
        """Whether the study states it, as opposed to a default."""
        return path in self.values and path not in self.defaulted

    def wants(self, *outputs: str) -> bool:
        """Whether any of these is needed; a model may skip costly work for the others."""
        return self.wanted is None or not self.wanted.isdisjoint(outputs)

    def hopeless(self, result: Result) -> Bools:
        """The designs that break a limit already, by the result so far, and whose other outputs nobody will read."""
        broken = np.zeros(self.size, dtype=bool)
        if self.cutoff is None:
            return broken
        checks = [check for name, check in result.checks.items() if name.rpartition(".")[2] not in self.cutoff.waived]
        for check in checks:
            broken |= check.violation() > _SURELY_BROKEN
        for name, (low, high) in self.cutoff.bounds.items():
            if name in result.outputs:
                broken |= (Check(result[name], low, high).violation() > _SURELY_BROKEN) & ~np.isnan(result[name])
        return broken

    def dominated(self, result: Result) -> Bools:
        """The designs that cannot join a search's front, even if they meet the limits that are still to be checked.

        No design is marked while a goal is missing from `result`. A model that spares these designs a check must
        mark them in `Result.skipped`.
        """
        unmarked = np.zeros(self.size, dtype=bool)
        if self.cutoff is None or self.cutoff.is_dominated is None:
            return unmarked
        columns = []
        for name, sign in self.cutoff.goal_signs.items():
            if name in result.outputs:
                columns.append(sign * result[name])
            elif name in self:
                columns.append(sign * self[name])
            else:
                return unmarked
        return self.cutoff.is_dominated(np.column_stack(columns))

    def is_waived(self, limit: str) -> bool:
        """Whether a search has no use for this built-in limit."""
        return self.cutoff is not None and limit in self.cutoff.waived

    def hopeless_above(self, name: str) -> float:
        """The value above which time stepping may stop early. Near misses go on, since the search uses them."""
        high = self.cutoff.bounds.get(name, (-np.inf, np.inf))[1] if self.cutoff else np.inf
        return high + 0.05 * max(abs(high), 1.0)

    def word(self, path: str) -> str:
        """A `Text` or a grouped `Option`: the same for the whole batch."""
        value = self.values[path]
        assert isinstance(value, str), f"{path} is not one word"
        return value

    def words(self, path: str) -> Pick:
        value = self.values[path]
        if isinstance(value, Pick):
            return value
        assert isinstance(value, str | bool), f"{path} is not a word, a flag or an id"
        return Pick((value,), np.zeros(self.size, dtype=np.intp))

    def lookup(self, path: str, numbers: Mapping[str, float]) -> Floats:
        """The number that belongs to each design's word."""
        pick = self.words(path)
        return np.array([numbers[str(word)] for word in pick.options], dtype=float)[pick.index]

    def flag(self, path: str) -> Bools:
        pick = self.words(path)
        return np.array(pick.options, dtype=bool)[pick.index]

    def entries(self, path: str, table: str) -> Entries:
        pick = self.words(path)
        options = tuple(self.catalog.get(table, str(id)) for id in pick.options)
        return Entries(table, options, pick.index, self.factors)

    def curve(self, path: str) -> Curves:
        """A `Property`."""
        value = self.values[path]
        if isinstance(value, Curves):
            return value
        if isinstance(value, Curve):
            return Curves.of(value, self.size)
        return Curves.of(Curve.constant(1.0), self.size, self[path])

    def items(self, path: str) -> list[str]:
        """The paths of a list's items: `layers.1`, `layers.2`, and so on."""
        value = self.values.get(path)
        return [join(path, number + 1) for number in range(value.length)] if isinstance(value, Present) else []

    def group(self, path: str) -> "Inputs":
        """The inputs below `path`, as a nested model takes them."""
        start = path + "."

        def below(paths: frozenset[str]) -> frozenset[str]:
            return frozenset(key.removeprefix(start) for key in paths if key.startswith(start))

        values = {key.removeprefix(start): value for key, value in self.values.items() if key.startswith(start)}
        wanted = None if self.wanted is None else below(self.wanted)
        cutoff = self.cutoff and replace(
            self.cutoff,
            bounds={name: self.cutoff.bounds[start + name] for name in below(frozenset(self.cutoff.bounds))},
            # The goals belong to the outer model.
            is_dominated=None,
        )
        return replace(self, values=values, wanted=wanted, defaulted=below(self.defaulted), cutoff=cutoff)

    def with_values(self, values: Mapping[str, Value]) -> "Inputs":
        """With these set. A list among them replaces the old list whole."""
        lists = tuple(
            path + "." for path, new in values.items() if isinstance(new, Present) and (new.length or self.items(path))
        )
        kept = {path: value for path, value in self.values.items() if not path.startswith(lists)}
        return replace(self, values={**kept, **values}, defaulted=self.defaulted.difference(values))

    def wanting(self, *outputs: str) -> "Inputs":
        return self if self.wanted is None else replace(self, wanted=self.wanted.union(outputs))

    def distinct(self) -> tuple[Ints, Ints]:
        """The positions of the distinct designs, and for every design the position of its equal among those."""
        columns: list[Floats | Ints] = list(self.factors.values())
        for value in self.values.values():
            parts = (
                (value.index, value.scale)
                if isinstance(value, Curves)
                else (value.index if isinstance(value, Pick) else value,)
            )
            columns += [part for part in parts if isinstance(part, np.ndarray)]
        table = np.array([np.zeros(self.size), *columns])
        table = table[np.append(True, (table[1:] != table[1:, :1]).any(axis=1))]
        order = np.lexsort(table)
        starts = np.append(True, (table[:, order[1:]] != table[:, order[:-1]]).any(axis=0))
        likes = np.empty(self.size, dtype=np.intp)
        likes[order] = np.cumsum(starts) - 1
        return order[starts], likes

    def take(self, designs: Ints) -> "Inputs":
        """A smaller batch."""
        values = {path: _take(value, designs) for path, value in self.values.items()}
        factors = {key: factor[designs] for key, factor in self.factors.items()}
        return replace(self, size=len(designs), values=values, factors=factors)


def _take(value: Value, designs: Ints) -> Value:
    if isinstance(value, np.ndarray):
        return value[designs]
    if isinstance(value, Pick):
        return Pick(value.options, value.index[designs])
    if isinstance(value, Curves):
        scale = value.scale[designs] if isinstance(value.scale, np.ndarray) else value.scale
        return Curves(value.options, value.index[designs], scale)
    return value
