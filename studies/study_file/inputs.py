"""The `[inputs]` table: fixed values, and the ranges and choices that make design variables."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from objectives.contract import (
    NONE,
    Catalog,
    Entry,
    Field,
    Flag,
    Group,
    Items,
    Number,
    Option,
    Present,
    Property,
    Reference,
    Text,
    Value,
)
from objectives.contract.catalog_tables import pattern_matches, preferred
from objectives.contract.entry_words import advice
from objectives.errors import InputError, join
from objectives.physics.gases import room_density
from objectives.units import show
from studies.files import size_limits
from studies.problem.rules import is_own_value, is_within
from studies.problem.space import Variable
from studies.study_file import values
from studies.study_file.document import Document, as_list, as_table, describe, nest, only_keys
from studies.study_file.rates import air_changes, is_optional_rate, means_no_rate

RANGE_KEYS = ("min", "max", "step", "log")
RULE_KEYS = ("formula", "same_as")
_LIKE_A_FORMULA = re.compile(r"^\s*=|[a-z][_.]\w*[a-z]|\s[+*]\s|^\s*\(?[a-z]+\s*[-+*/]|\s-\s[a-z]")
"""It starts with =, has an input's path, adds or multiplies, or has a name beside an operator."""


@dataclass
class InputReader:
    catalog: Catalog
    needed: Collection[str]
    """The last word of each goal and limit, which decides what properties an entry must have."""
    warnings: list[str]
    frozen_choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """What each pattern matched when a stored run was made."""
    fixed: dict[str, Value] = field(default_factory=dict)
    variables: list[Variable] = field(default_factory=list)
    given: set[str] = field(default_factory=set)
    """The paths that the study states or an outer model supplies, in the tables that have been entered."""
    section: str = "inputs"
    """The table that is being read: `[inputs]`, or a choice of `[alternatives]`."""
    rules: dict[str, Document] = field(default_factory=dict)
    """By path, each formula or `same_as` as it is written."""
    undecided: Collection[str] = ()
    """The paths that depend on a choice in another table."""
    inherited: Mapping[str, Value] = field(default_factory=dict)
    """For a choice, the fixed values of `[inputs]`."""

    def key(self, path: str) -> str:
        return path if is_own_value(path) and self.section == "inputs" else join(self.section, path)

    def read_group(self, written: object, group: Group, path: str) -> None:
        key = self.key(path)
        table, fields = nest(as_table(written, key), key), {inner.name: inner for inner in group.fields}
        for name in table.keys() & group.supplied.keys():
            raise InputError(join(key, name), f"it comes from {group.supplied[name]}", "Remove it here.")
        for inner in group.fields:
            for name in sorted((table.keys() - fields.keys()).intersection(inner.mistaken_as)):
                raise InputError(join(key, name), "there is no such key", f'Did you mean "{inner.name}"?')
        only_keys(table, fields, key)
        self.given.update(join(path, name) for name in (*table, *group.supplied))
        for name, inner in fields.items():
            if isinstance(inner, Number) and inner.changes_go_to and (changes := air_changes(table.get(name))):
                if inner.changes_go_to in table:
                    self.warnings.append(f"{join(key, name)} is ignored, because {inner.changes_go_to} is given.")
                else:
                    self.read_input(changes, fields[inner.changes_go_to], join(path, inner.changes_go_to))
            elif name in table and not means_no_rate(table[name], inner):
                self.read_input(table[name], inner, join(path, name))

    def read_input(self, written: object, declared: Field, path: str) -> None:
        key = self.key(path)
        if isinstance(declared, Number) and declared.gas_named_by:
            declared = self._for_its_gas(declared, path)
        if _is_rule(written, declared, key):
            self.rules[path] = written  # type: ignore[assignment]
        elif isinstance(declared, Group):
            self.fixed[path] = Present()
            self.read_group(written, declared, path)
        elif isinstance(declared, Items):
            items = as_list(written, key)
            if not declared.least <= len(items) <= declared.most:
                raise InputError(
                    key, f"the list has {len(items)} items", f"Give from {declared.least} to {declared.most}."
                )
            self.fixed[path] = Present(len(items))
            for number, item in enumerate(items, 1):
                self.read_input(item, declared.item, join(path, number))
        elif isinstance(written, dict) and not (isinstance(declared, Property) and written.keys() & values.LINE_KEYS):
            size_limits.at_most(
                len(self.variables) + 1, size_limits.VARIABLES, "variables", "inputs", "Fix some of them."
            )
            self.variables.append(self._read_variable(written, declared, path))
        elif isinstance(declared, Property) and isinstance(written, dict | list):
            self.fixed[path] = values.read_curve(written, declared, key, self.warnings)
        elif isinstance(written, list):
            raise InputError(
                key, "one value is needed here, not a list", "To search among them, write { choose = [...] }."
            )
        else:
            self.fixed[path] = self.read_fixed(written, declared, key)

    def _for_its_gas(self, declared: Number, path: str) -> Number:
        gas_path = join(path.rpartition(".")[0], declared.gas_named_by)
        is_searched = any(variable.path == gas_path for variable in self.variables)
        is_open = gas_path not in self.fixed or self.section == "inputs"
        is_searched |= is_open and any(is_within(gas_path, path) for path in (*self.undecided, *self.rules))
        gas = self.fixed.get(gas_path, "air" if path.rpartition(".")[0] in self.fixed else None)
        density = math.nan if is_searched else room_density(str(gas or self.inherited.get(gas_path, "air")))
        return replace(declared, unit=replace(declared.unit, gas_density=density))

    def read_fixed(self, written: object, declared: Field, key: str) -> float | str | bool:
        if isinstance(declared, Number):
            if is_optional_rate(declared) and not re.search(r"\d", str(written)):
                fix = f'Give a figure such as "150 °C/h". For full power, leave {declared.name} out of the study.'
                raise InputError(key, f"a number is needed here, not {describe(written)}", fix)
            try:
                return values.read_number(written, declared, key, self.warnings)
            except InputError as error:
                if not (isinstance(written, str) and _LIKE_A_FORMULA.search(written)):
                    raise
                hint = 'A formula is written as { formula = "..." }.'
                raise InputError(error.key, error.cause, f"{error.fix} {hint}") from None
        if isinstance(declared, Reference):
            if _is_pattern(id := values.read_string(written, key)):
                raise InputError(key, f'"{id}" is a pattern', f'To search its matches, write {{ choose = ["{id}"] }}.')
            return self._named_entry(id, declared, key).id
        assert isinstance(declared, Option | Flag | Text)
        return values.read_plain(written, declared, key)

    def _read_variable(self, written: Document, declared: Field, path: str) -> Variable:
        key = self.key(path)
        if isinstance(declared, Text):
            raise InputError(key, "a text cannot be searched", "Give one text.")
        numeric = (*RANGE_KEYS, "formula") if isinstance(declared, Number) else ()
        only_keys(written, ("choose", *numeric, "same_as"), key)
        if "choose" not in written and isinstance(declared, Number):
            return self._read_range(written, declared, path)
        if len(written) > 1:
            raise InputError(key, "this is both a choice and a range", "Keep either choose, or min and max.")
        key, listed = join(key, "choose"), written.get("choose", [])
        choices = [listed] if isinstance(listed, str) else as_list(listed, key)
        size_limits.at_most(len(choices), size_limits.CHOICES, "choices", key)
        if not choices:
            raise InputError(key, "there is nothing to choose from", "List at least one value.")
        if isinstance(declared, Reference):
            ids = self.frozen_choices.get(path) or self._read_ids(choices, declared, path)
            return Variable(path, declared, options=tuple(ids), ordered=bool(declared.order_by))
        chosen = [self.read_fixed(choice, declared, key) for choice in choices]
        if isinstance(declared, Number):
            return Variable(path, declared, steps=tuple(sorted({_tidy(float(value)) for value in chosen})))
        words = tuple(dict.fromkeys(value for value in chosen if isinstance(value, str | bool)))
        return Variable(path, declared, options=words, ordered=False)

    def _read_range(self, written: Document, declared: Number, path: str) -> Variable:
        key = self.key(path)
        for end in ("min", "max"):
            if end not in written:
                raise InputError(join(key, end), "it is missing", "A range needs both min and max.")
        low, high = (
            _tidy(values.read_number(written[end], declared, join(key, end), self.warnings)) for end in ("min", "max")
        )
        if low > high:
            raise InputError(key, f"min ({written['min']}) is above max ({written['max']})", "Swap them.")
        log = bool(values.read_plain(written.get("log", False), Flag("log", ""), join(key, "log")))
        if log and (low <= 0 or "step" in written):
            raise InputError(
                join(key, "log"), "a log scale needs a min above zero, and no step", "Change those or remove log."
            )
        if low == high:
            return Variable(path, declared, steps=(low,))
        if "step" not in written and not declared.integer:
            return Variable(path, declared, span=(low, high), log=log)
        key = join(key, "step")
        step = values.read_quantity(written.get("step", 1), values.difference_of(declared.unit), key, self.warnings)
        if step <= 0 or (declared.integer and not step.is_integer()):
            kind = "whole number" if declared.integer else "amount"
            raise InputError(key, f"{describe(written['step'])} cannot be a step", f"Give a positive {kind}.")
        if (high - low) / step > size_limits.STEPS:
            raise InputError(
                key,
                f"the range has over {size_limits.STEPS:,} steps",
                "Use a larger step, or none for a continuous range.",
            )
        steps = tuple(
            min(_tidy(low + number * step), high) for number in range(math.floor((high - low) / step + 1e-6) + 1)
        )
        if high - steps[-1] > 1e-6 * step:
            self.warnings.append(
                f"{key}: the step does not divide the range, which therefore ends at {show(steps[-1], declared.unit)}."
            )
        return Variable(path, declared, steps=steps)

    def _read_ids(self, choices: list[object], declared: Reference, path: str) -> list[str]:
        key = join(self.key(path), "choose")
        found: dict[str, Entry] = {}
        for word in dict.fromkeys(values.read_string(choice, key).strip() for choice in choices):
            if _is_pattern(word):
                entries = self._matches(word.lower(), declared, path)
            else:
                entries = [self._named_entry(word, declared, key)]
            for entry in entries:
                found[entry.id] = self.catalog.get(declared.table, entry.id)
            size_limits.at_most(len(found), size_limits.CHOICES, "choices", key, "Narrow the patterns.")
        if declared.order_by:
            return sorted(found, key=lambda id: found[id].values.get(declared.order_by, 0.0))
        return list(found)

    def _matches(self, pattern: str, declared: Reference, path: str) -> list[Entry]:
        key, entries = join(self.key(path), "choose"), self.catalog.entries(declared.table)
        group = path.rpartition(".")[0]
        lacks_input = {name for name, needed in declared.needs_input.items() if join(group, needed) not in self.given}
        meant = [
            entry
            for entry in pattern_matches(pattern, entries.values())
            if (declared.matches is None or declared.matches(entry))
            and _objection(entry, declared, ()) is None
            and lacks_input.isdisjoint(entry.values)
        ]
        usable = preferred([entry for entry in meant if _objection(entry, declared, self.needed) is None])
        if usable and not usable[0].last_resort:
            if generic := [entry.id for entry in meant if entry.last_resort == "generic"]:
                self.warnings.append(
                    f'{key}: "{pattern}" skips the generic entries, which are not real products: '
                    f"{', '.join(generic)}. To search one of them, add its id."
                )
            meant = preferred(meant)
        objection = next((text for entry in meant if (text := _objection(entry, declared, self.needed))), None)
        if not usable:
            cause = f'"{pattern}" matches nothing that can be used here' + (f" ({objection})" if objection else "")
            raise InputError(key, cause, advice(pattern.replace("*", ""), declared.table, entries))
        if objection:
            self.warnings.append(
                f'{key}: {len(meant) - len(usable)} matches of "{pattern}" are left out ({objection}).'
            )
        return usable

    def _named_entry(self, word: str, declared: Reference, key: str) -> Entry:
        found = values.find_entry(word, declared.table, self.catalog, key, self.warnings)
        entry = self.catalog.get(declared.table, found.id)
        if entry is NONE and not declared.optional:
            raise InputError(key, 'this input cannot be "none"', f"Name one of the {declared.table}.")
        if entry is not NONE and (objection := _objection(entry, declared, self.needed)):
            fix = f'Choose another, or define your own under [{declared.table}.ID], as with like = "{entry.id}".'
            raise InputError(key, objection, fix)
        return entry


def _is_rule(written: object, declared: Field, key: str) -> bool:
    """A table of inputs may have one that is called `formula`."""
    if not isinstance(written, dict):
        return False
    inner = {each.name for each in declared.fields} if isinstance(declared, Group) else set()
    found = [name for name in RULE_KEYS if name in written and name not in inner]
    if found and len(written) > 1:
        other = next(name for name in written if name != found[0])
        fix = "Keep one of the two. A bound goes under [limits], and a unit or a label needs an own value."
        raise InputError(key, f"it has both {found[0]} and {other}", fix)
    if found == ["formula"] and not isinstance(declared, Number):
        raise InputError(key, "only a number can be a formula", 'To copy another input, write { same_as = "PATH" }.')
    return bool(found)


def _objection(entry: Entry, declared: Reference, needed: Collection[str]) -> str | None:
    if declared.refuses and (reason := declared.refuses(entry)):
        return reason
    for name in declared.needs:
        if name not in entry.values:
            return f'"{entry.id}" has no {name}'
    for name, outputs in declared.needs_for.items():
        if name not in entry.values and (wanted := [output for output in outputs if output in needed]):
            return f'"{entry.id}" has no {name}, which {wanted[0]} needs'
    return None


def _is_pattern(id: str) -> bool:
    return any(sign in id for sign in "*?[")


def _tidy(value: float) -> float:
    """The value without the rounding noise of unit conversion and of adding steps."""
    return float(f"{value:.13g}")
