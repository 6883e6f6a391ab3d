"""The inputs and own values that a study computes, and the order in which it computes them."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

from objectives.contract import Group, Items, Model
from objectives.errors import InputError
from studies.formulas.checking import CheckedFormula
from studies.formulas.syntax import Term

VALUES, ALTERNATIVES = "values", "alternatives"
REMOVED = "removed"
"""It stands in a formula for a name whose object is gone. The formula is then refused until the user mends it."""


def is_own_value(path: str) -> bool:
    return path.startswith(f"{VALUES}.")


def is_within(path: str, table: str) -> bool:
    """Whether `path` is `table` or lies below it."""
    return f"{path}.".startswith(f"{table}.")


@dataclass(frozen=True, eq=False)
class Rule:
    """A path that follows a formula, or is the same as another."""

    path: str
    key: str
    """Where the study states it."""
    formula: CheckedFormula | None = None
    same_as: str = ""

    @property
    def uses(self) -> Collection[str]:
        return self.formula.paths.values() if self.formula else (self.same_as,)

    @property
    def text(self) -> str:
        return self.formula.formula.text if self.formula else self.same_as

    def error(self, at: Term | str, cause: str, fix: str) -> InputError:
        """An error at a term of the formula, or at the first use of a path."""
        if not self.formula:
            return InputError(self.key, cause, fix)
        term = at if isinstance(at, Term) else next(each for each in self.formula.terms if each.text == at)
        return self.formula.formula.error(term, cause, fix).under(self.key)


@dataclass(frozen=True)
class Order:
    """The rules of designs that take the same alternatives. Each rule stands after those that it uses."""

    before: tuple[Rule, ...]
    """These are computed before the model, and use no output."""
    after: tuple[Rule, ...]
    given: frozenset[str]
    """The inputs that the study states or computes."""
    outputs: frozenset[str]
    """The model's outputs that the rules use."""
    for_inputs: frozenset[str]
    """The computed inputs, and the own values that they use."""


def in_order(model: Model, rules: Mapping[str, Rule], stated: Collection[str]) -> Order:
    """Raises for a circle, and for an input that uses an output."""
    rules = _with_tables_copied(model, rules, stated)
    given = frozenset([*stated, *rules])
    ordered = _sorted(rules, {path: [used for used in rule.uses if used in rules] for path, rule in rules.items()})
    rests_on: dict[str, str] = {}
    outputs: set[str] = set()
    for rule in ordered:
        for used in rule.uses:
            if used not in given and (model.output(used) or not model.field(used)):
                outputs.add(used)
            elif used not in rests_on:
                continue
            rests_on[rule.path] = output = rests_on.get(used, used)
            if not is_own_value(rule.path):
                raise _uses_output(model, rule, used, output)
    for_inputs = {path for path in rules if not is_own_value(path)}
    for rule in reversed(ordered):
        for_inputs.update(rule.uses if rule.path in for_inputs else ())
    before = tuple(rule for rule in ordered if rule.path not in rests_on)
    after = tuple(rule for rule in ordered if rule.path in rests_on)
    return Order(before, after, given, frozenset(outputs), frozenset(for_inputs))


def _uses_output(model: Model, rule: Rule, used: str, output: str) -> InputError:
    what = f"{used} is an output" if used == output else f"{used} rests on the output {output}"
    fix = "An input follows only from own values and other inputs. To hold an output to a value, use [limits]."
    if model.field(output):
        fix = f"Give {output} a value under [inputs], and it means that input."
    return rule.error(used, f"{what}, which is known only after the inputs", fix)


def _sorted(rules: Mapping[str, Rule], uses: Mapping[str, Collection[str]]) -> list[Rule]:
    try:
        return [rules[path] for path in TopologicalSorter(uses).static_order()]
    except CycleError as error:
        circle = error.args[1][::-1]
        raise circle_error(rules[circle[0]].key, circle) from None


def circle_error(key: str, circle: list[str]) -> InputError:
    cause = f"it is computed in a circle: {circle[0]} uses {', which uses '.join(circle[1:])}"
    return InputError(key, cause, "Give one of them a value or a range.")


def _with_tables_copied(model: Model, rules: Mapping[str, Rule], stated: Collection[str]) -> dict[str, Rule]:
    """With one rule for each input in a table or list that is the same as another."""
    tables = {path: rule for path, rule in rules.items() if isinstance(model.field(path), Group | Items)}
    uses = {
        path: [other for other in tables if is_within(other, rule.same_as) or is_within(rule.same_as, other)]
        for path, rule in tables.items()
    }
    copied = dict(rules)
    for rule in _sorted(tables, uses):
        copied |= {each.path: each for each in _copies(model, rule, [*stated, *copied])}
    return copied


def _copies(model: Model, rule: Rule, given: Collection[str]) -> Iterator[Rule]:
    if rule.same_as not in given:
        raise InputError(rule.key, f"the study does not give {rule.same_as}", "Name a table or a list that it gives.")
    for source in given:
        if is_within(source, rule.same_as):
            path = rule.path + source.removeprefix(rule.same_as)
            if type(model.field(path)) is not type(model.field(source)):
                raise InputError(rule.key, f"{source} has no place in {rule.path}", "Write this table out.")
            yield replace(rule, path=path, same_as=source)
