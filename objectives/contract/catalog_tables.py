"""Catalogs: tables of entries, and the entries that a batch has chosen."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import NoReturn

import numpy as np

from objectives.arrays import Bools, Floats, Ints, Numbers
from objectives.contract import entry_words
from objectives.contract.entry import NONE, Entry
from objectives.contract.entry_words import spelling_key
from objectives.contract.fields import Field, Number
from objectives.errors import InputError, join, suggest
from objectives.physics.curves import Curve, Curves


@dataclass(frozen=True)
class Table:
    """A kind of entry. Each module or package in `objectives.catalog` that has a `TABLE` defines one, by its name."""

    name: str
    meaning: str
    fields: tuple[Field, ...]
    load: Callable[[], Iterable[Entry]]
    finish: Callable[[Entry, frozenset[str]], Entry] | None = None
    """Completes a user's entry, given the properties that the user stated, or raises an `InputError` keyed by one."""
    listed: tuple[str, ...] = ()
    """The few properties that a listing shows."""

    @cached_property
    def built_in(self) -> dict[str, Entry]:
        return {entry.id: entry for entry in self.load()}

    @cached_property
    def ids_by_spelling(self) -> dict[str, list[str]]:
        return _grouped((id, id) for id in self.built_in)

    @cached_property
    def ids_by_name(self) -> dict[str, list[str]]:
        return _grouped((entry.name, id) for id, entry in self.built_in.items() if entry.name)

    def field(self, name: str) -> Field:
        return next(declared for declared in self.fields if declared.name == name)


def _grouped(words_and_ids: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for word, id in words_and_ids:
        groups.setdefault(spelling_key(word), []).append(id)
    return groups


def pattern_matches(pattern: str, entries: Iterable[Entry]) -> list[Entry]:
    """The entries whose id fits the pattern, without those that must be named. See also `preferred`."""
    return [entry for entry in entries if fnmatchcase(entry.id, pattern) and not entry.by_name_only]


def preferred(matches: list[Entry]) -> list[Entry]:
    """The matches of a pattern without the last resorts, unless there are no others."""
    return [entry for entry in matches if not entry.last_resort] or matches


@cache
def table_names() -> tuple[str, ...]:
    package = importlib.import_module("objectives.catalog")
    names = (module.name for module in pkgutil.iter_modules(package.__path__))
    return tuple(sorted(name for name in names if not name.startswith("_") and name != "data"))


def get_table(name: str) -> Table:
    if name not in table_names():
        raise InputError(name, "there is no such catalog table", suggest(name, table_names()))
    table: Table = importlib.import_module(f"objectives.catalog.{name}").TABLE
    return table


@lru_cache(maxsize=64)
def _built_in(name: str, exchange_rate: float) -> dict[str, Entry]:
    table = get_table(name)
    if exchange_rate == 1:
        return table.built_in
    prices = {field.name for field in table.fields if isinstance(field, Number) and field.unit.name == "money"}

    def converted(entry: Entry) -> Entry:
        changed = {key: entry.values[key] * exchange_rate for key in prices & entry.values.keys()}
        return replace(entry, values={**entry.values, **changed})

    return {id: converted(entry) for id, entry in table.built_in.items()}


class Catalog:
    """The own entries of a study, then the built-in ones. It remembers which were used, for a run to store."""

    def __init__(self, own: Mapping[str, Mapping[str, Entry]] | None = None, exchange_rate: float = 1.0) -> None:
        self.exchange_rate = exchange_rate
        """What one US dollar of the built-in prices costs in the study's currency."""
        self.emission_factor: float | None = None
        """The CO₂ [kg/J] of the site's electricity, if the study states it."""
        self.own = {table: dict(entries) for table, entries in (own or {}).items()}
        self.used: dict[str, dict[str, Entry]] = {}
        self.bases: dict[str, set[str]] = {}
        """By table, the ids that the study's own entries are `like`."""
        self._own_by_spelling: dict[str, tuple[int, dict[str, list[str]]]] = {}

    def entries(self, table: str) -> dict[str, Entry]:
        return {**_built_in(table, self.exchange_rate), **self.own.get(table, {})}

    def get(self, table: str, id: str) -> Entry:
        """The entry of exactly this id, which then counts as used."""
        id = id.strip().lower()
        if id == NONE.id:
            return NONE
        used = self.used.setdefault(table, {})
        if id not in used:
            used[id] = self._exactly(table, id) or self._refuse(table, id)
        return used[id]

    def find(self, table: str, word: str, notes: list[str]) -> Entry:
        """The entry that a user's word stands for. It does not count as used until `get` asks for it.

        An exact id wins. For any other word, `notes` receives a sentence that says which entry was taken.
        """
        if entry := self._exactly(table, word.strip().lower()):
            return entry
        ids, remark = self._candidates(table, word)
        remark = f" ({remark})" if remark else ""
        if len(ids) > 1:
            raise InputError("", f'"{word}" fits several {table}{remark}', f"Name one of them: {', '.join(ids)}.")
        if not ids and remark:
            raise InputError("", f'"{word}" is not among the {table}{remark}', f"`furnace catalog {table}` lists them.")
        entry = (self._exactly(table, ids[0]) if ids else None) or self._refuse(table, word)
        notes.append(f'"{word}" is taken as {entry.id}{remark}.')
        return entry

    def _exactly(self, table: str, id: str) -> Entry | None:
        if id == NONE.id:
            return NONE
        return self.own.get(table, {}).get(id) or _built_in(table, self.exchange_rate).get(id)

    def _refuse(self, table: str, word: str) -> NoReturn:
        advice = entry_words.advice(word, table, self.entries(table))
        raise InputError("", f'"{word[:80]}" is not among the {table}', advice)

    def _candidates(self, table: str, word: str) -> tuple[list[str], str]:
        """The ids that a word fits, and a remark: by id, then by trade word, then by name, then by diameter."""
        key, declared = spelling_key(word), get_table(table)
        if ids := self._own_ids(table, key) or declared.ids_by_spelling.get(key):
            return ids, ""
        if alias := entry_words.aliases(table).get(key):
            return list(alias.ids), alias.note
        own_sizes = entry_words.ids_of_diameter(word, self.own.get(table, {}).values())
        ids = (
            own_sizes or declared.ids_by_name.get(key) or entry_words.ids_of_diameter(word, declared.built_in.values())
        )
        return ids, ""

    def _own_ids(self, table: str, key: str) -> list[str]:
        """The index grows with the study's entries, because each row of a long catalog file may ask."""
        own = self.own.get(table, {})
        indexed, index = self._own_by_spelling.get(table, (0, {}))
        for id in islice(reversed(own), len(own) - indexed):
            index.setdefault(spelling_key(id), []).append(id)
        self._own_by_spelling[table] = len(own), index
        return sorted(index.get(key, []))


@dataclass(frozen=True)
class Entries:
    """The entry that each design of a batch has chosen from one table."""

    table: str
    options: tuple[Entry, ...]
    index: Ints
    factors: Mapping[str, Floats] = field(default_factory=dict)
    """Each design's factor on a property, by `table.id.property`. Uncertainty studies and fits set these."""

    def number(self, key: str, default: float = np.nan) -> Floats:
        return self.each(lambda entry: entry.values.get(key, default)) * self.factor(key)

    def curve(self, key: str, default: float = np.nan) -> Curves:
        missing = Curve.constant(default)
        options = tuple(entry.values.get(key, missing) for entry in self.options)
        return Curves(options, self.index, self.factor(key))

    def each(self, function: Callable[[Entry], float]) -> Floats:
        """For each design, a number that follows from its entry. This does not apply `factor`."""
        return np.array([function(entry) for entry in self.options], dtype=float)[self.index]

    def where(self, test: Callable[[Entry], object]) -> Bools:
        return np.array([bool(test(entry)) for entry in self.options])[self.index]

    def factor(self, key: str) -> Numbers:
        result: Numbers = 1.0
        for position, entry in enumerate(self.options if self.factors else ()):
            if (factor := self.factors.get(join(self.table, entry.id, key))) is not None:
                result = np.where(self.index == position, factor, result)
        return result

    def linked(self, key: str, table: str, catalog: Catalog) -> "Entries":
        """The entries of another table that these name under `key`, such as an element's alloy."""
        options = tuple(catalog.get(table, entry.values.get(key, NONE.id)) for entry in self.options)
        return replace(self, table=table, options=options)

    def at(self, design: int) -> Entry:
        return self.options[int(self.index[design])]
