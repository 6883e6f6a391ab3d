"""The inputs of a study that has rules of its own, and the model that computes those rules."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice, product

from objectives.contract import Field, Group, Model, Number, Option, Output, Present, Reference
from objectives.errors import InputError, join, suggest
from studies.files import size_limits
from studies.formulas.dimensions import Dimension
from studies.problem.alternatives import Alternatives, Choice
from studies.problem.ruled_model import RuledModel, option_for
from studies.problem.rules import ALTERNATIVES, VALUES, Order, Rule, is_own_value, is_within
from studies.problem.space import Variable
from studies.study_file.document import Document
from studies.study_file.inputs import InputReader
from studies.study_file.rules.choices import Settings, enclosing_tables, free_texts, written_alternatives
from studies.study_file.rules.own_values import Names
from studies.study_file.values import at_key, read_string

_COMBINATIONS_CHECKED = 200
"""Each choice is checked at once in any case. A fault in a later combination is reported when a search meets it."""


class RulesReader:
    def __init__(self, document: Document, model: Model, warnings: list[str]) -> None:
        for table in (VALUES, ALTERNATIVES):
            if table in document and table in model.fields:
                raise InputError(table, f"it is an input of {model.name}", "Move it below [inputs].")
        self._document, self._plain, self._warnings = document, model, warnings
        self._names = Names(document, model, warnings)
        self._written = written_alternatives(document, model, self._names.own)
        own = self._names.own.values()
        self._declared = RuledModel.of(model, [each.field for each in own], [each.output for each in own])

    @property
    def declarations(self) -> Model:
        """The model with the own values, for goals and limits to name."""
        return self._declared if self._names.own else self._plain

    def outputs_used(self) -> set[str]:
        """The names in the formulas of own values. Catalog entries must have what these outputs need."""
        stated = [(each.path, each.written) for each in self._names.own.values()]
        stated += [item for choices in self._written.values() for each in choices.values() for item in each.items()]
        formulas = [(path, each["formula"]) for path, each in stated if is_own_value(path) and _is_formula(each)]
        return {used for path, text in formulas for used in self._names.checked(text, path).paths.values()}

    def read(self, reader: InputReader) -> tuple[Model, list[Variable]]:
        """Read `[values]`, `[inputs]` and `[alternatives]`. The fixed values are left in `reader`."""
        inputs = self._document.get("inputs", {})
        for name in self._names.own.keys() - self._plain.fields.keys() if isinstance(inputs, dict) else ():
            if name in inputs:
                raise InputError(join("inputs", name), "it is an own value", f"Its path is {join(VALUES, name)}.")
        reader.undecided = [path for choices in self._written.values() for each in choices.values() for path in each]
        reader.given.update(reader.undecided)
        for own in self._names.own.values():
            reader.read_input(own.written, own.field, own.path)
        reader.read_group(inputs, Group("inputs", "", self._plain.inputs), "")
        if not (self._names.own or self._written or reader.rules):
            return self._plain, reader.variables
        rules, stated = self._rules(reader), [*reader.fixed, *(variable.path for variable in reader.variables)]
        groups, variables, readers = [], reader.variables, dict[Choice, InputReader]()
        for path, choices in self._written.items():
            read = dict(self._choice(path, name, settings, reader) for name, settings in choices.items())
            contested = tuple(each for each in stated if any(choice.replaces(each) for choice in read))
            texts = free_texts([each for choice in read for each in choice.fixed], self._plain)
            groups.append(Alternatives(path, tuple(read), contested, texts))
            variables = self._with_group(variables, groups[-1], read)
            readers |= read
            self._warn_of_replaced(groups[-1], [*stated, *rules])
        size_limits.at_most(len(variables), size_limits.VARIABLES, "variables", "inputs", "Fix some of them.")
        model = self._model(rules, stated, tuple(groups))
        for choices_taken in _combinations(groups):
            _check_lists(choices_taken, reader)
            self._check_copies(model.order(choices_taken), [reader, *(readers[each] for each in choices_taken)])
        return model, variables

    def _choice(self, group: str, name: str, settings: Settings, base: InputReader) -> tuple[Choice, InputReader]:
        section = join(group, name)
        frozen = {path.removeprefix(f"{section}."): ids for path, ids in base.frozen_choices.items()}
        frozen = {path: ids for path, ids in frozen.items() if join(section, path) in base.frozen_choices}
        reader = InputReader(base.catalog, base.needed, self._warnings, frozen, section=section, given=set(base.given))
        of_group = {path for each in self._written[group].values() for path in each}
        reader.undecided = [*(set(base.undecided) - of_group), *base.rules, *(each.path for each in base.variables)]
        reader.inherited = base.fixed
        order = {path: place for place, path in enumerate(self._declared.fields)}
        for path in sorted(settings, key=lambda path: _place(path, order)):
            field = self._declared.field(path)
            assert field
            reader.read_input(settings[path], field, path)
        variables, tables = tuple(each.path for each in reader.variables), enclosing_tables(settings, self._plain)
        return Choice(group, name, tuple(settings), reader.fixed, variables, self._rules(reader), tables), reader

    def _with_group(
        self, variables: list[Variable], group: Alternatives, readers: Mapping[Choice, InputReader]
    ) -> list[Variable]:
        """The group's own variable comes before those that depend on it, as Optuna needs."""
        option = option_for(group)
        earlier = [each for each in variables if each.is_alternatives]
        found = [*earlier, Variable(group.path, option, options=option.words, ordered=False, is_alternatives=True)]
        for variable in variables[len(earlier) :]:
            keeping = frozenset(choice.name for choice in group.choices if not choice.replaces(variable.path))
            if len(keeping) == len(group.choices) or variable.group:
                found.append(variable)
            elif keeping:
                found.append(replace(variable, group=group.path, only_with=keeping))
        for choice, reader in readers.items():
            own = {"group": group.path, "only_with": frozenset([choice.name]), "choice": choice.path}
            found += [replace(each, path=join(choice.path, each.path), **own) for each in reader.variables]  # type: ignore[arg-type]
        return found

    def _warn_of_replaced(self, group: Alternatives, stated: Collection[str]) -> None:
        replaced = [path for path in stated if all(choice.replaces(path) for choice in group.choices)]
        for path in replaced:
            # An own value must be declared, even if every choice sets it.
            if path.rpartition(".")[0] not in replaced and not is_own_value(path):
                self._warnings.append(f"inputs.{path} is not used, because every choice of {group.path} sets it.")

    def _rules(self, reader: InputReader) -> dict[str, Rule]:
        rules = {}
        for path, written in reader.rules.items():
            key, field = reader.key(path), self._declared.field(path)
            assert field
            if "formula" in written:
                formula = self._names.checked(written["formula"], key)
                assert isinstance(field, Number)
                _require_dimension(formula.dimension, field, f'"{formula.formula.text[:60]}"', key)
                rules[path] = Rule(path, key, formula)
                continue
            source = self._names.path(read_string(written["same_as"], join(key, "same_as")).strip())
            if isinstance(field, Number) and is_own_value(path) != is_own_value(source):
                # As a formula, a price is converted between its own unit and SI.
                formula = self._names.checked(source, key)
                _require_dimension(formula.dimension, field, source, key)
                rules[path] = Rule(path, key, formula)
            else:
                self._require_alike(field, source, key)
                rules[path] = Rule(path, key, same_as=source)
        return rules

    def _require_alike(self, field: Field, source: str, key: str) -> None:
        other = self._declared.field(source)
        if other is None or ".N" in source:
            valid = [each.replace(".N", ".1") for each in self._declared.fields]
            fix = "Only an input can be copied." if self._plain.output(source) else suggest(source, valid)
            raise InputError(key, f'"{source[:60]}" is not an input of {self._plain.name}', fix)
        if isinstance(field, Number) and isinstance(other, Number):
            _require_dimension(Dimension.of(other.unit), field, source, key)
        elif type(other) is not type(field) or getattr(other, "table", "") != getattr(field, "table", ""):
            raise InputError(key, f"{source} is another kind of input", "Name an input of the same kind.")

    def _check_copies(self, order: Order, readers: list[InputReader]) -> None:
        """A word that is right in one place may be wrong in another, such as a metal sheet for a solid layer."""
        words: dict[str, Collection[str | bool]] = {}
        for reader in readers:
            words |= {path: [word] for path, word in reader.fixed.items() if isinstance(word, str)}
            words |= {variable.path: variable.options for variable in reader.variables}
        for rule in order.before:
            if isinstance(field := self._plain.field(rule.path), Reference | Option):
                default = getattr(self._plain.field(rule.same_as), "default", None)
                words[rule.path] = words.get(rule.same_as, [default] if default else [])
                with at_key(rule.key):
                    for word in words[rule.path]:
                        readers[0].read_fixed(word, field, "")

    def _model(
        self, rules: Mapping[str, Rule], stated: Collection[str], groups: tuple[Alternatives, ...]
    ) -> RuledModel:
        own = self._names.own.values()
        labels = {each.path: each.label for each in own if each.label}
        parts = {"rules": rules, "stated": stated, "alternatives": groups, "labels": labels}
        model = RuledModel.of(self._plain, [], [], **parts)
        orders = [model.order(choices) for choices in _combinations(groups)]
        late = {rule.path for order in orders for rule in order.after}
        outputs = {each.path: each.output for each in own}
        for order in orders:
            for rule in (*order.before, *order.after):
                if rule.path in outputs:
                    outputs[rule.path] = _with_estimates(outputs[rule.path], rule, order, outputs.get, self._plain)
        settable = [each.field for each in own if each.path not in late]
        for path in outputs.keys() & set(stated):
            if not model.is_used_by_rule(path) and path not in str(self._without_values()):
                self._warnings.append(f"{path}: no formula, goal or limit uses this value, so it has no effect.")
        return RuledModel.of(self._plain, settable, list(outputs.values()), **parts)

    def _without_values(self) -> list[object]:
        return [self._document.get(section) for section in ("goals", "limits", "expected")]


def _is_formula(written: object) -> bool:
    return isinstance(written, dict) and "formula" in written


def _place(path: str, order: Mapping[str, int]) -> list[int]:
    """As the model declares them, since an input may be read by an earlier one, as a flow is by its gas."""
    places, declared = [], ""
    for part in path.split("."):
        declared = join(declared, "N" if part.isdecimal() else part)
        places.append(int(part) if part.isdecimal() else order[declared])
    return places


def _combinations(groups: Collection[Alternatives]) -> Iterator[tuple[Choice, ...]]:
    longest = max((len(group.choices) for group in groups), default=0)
    each_once = (tuple(group.choices[at % len(group.choices)] for group in groups) for at in range(longest))
    every = islice(product(*(group.choices for group in groups)), _COMBINATIONS_CHECKED)
    return iter(dict.fromkeys([*each_once, *every]))


def _check_lists(choices: tuple[Choice, ...], base: InputReader) -> None:
    """A choice may add an item to a list, but not leave a gap before it."""
    for choice in choices:
        for table, present in choice.tables.items():
            stated = base.fixed.get(table, Present())
            assert isinstance(stated, Present)
            for item in (join(table, number) for number in range(stated.length + 1, present.length)):
                if not any(is_within(path, item) for each in choices for path in each.sets):
                    cause = f"it sets {table}.{present.length}, but there is no {item}"
                    raise InputError(choice.path, cause, "Count the items from 1, without a gap.")
            if any(is_within(table, path) for path in base.rules):
                cause = f"it sets a part of {table}, which is the same as another input"
                raise InputError(choice.path, cause, f"Replace all of {table}, or write it out under [inputs].")


def _require_dimension(found: Dimension, field: Number, what: str, key: str) -> None:
    assert isinstance(field, Number)
    needed = Dimension.of(field.unit)
    # A price may be a plain number, as it may in the file.
    if found == needed or (found.is_plain and field.unit.per):
        return
    if found.powers == needed.powers:
        fix = "K is a difference. Write a temperature in degC or degF, or add the difference to one."
        fix = fix if needed.is_temperature else "Subtract another temperature, or write the difference in K."
    else:
        fix = "Give each number its unit, as in 25 mm." if found.is_plain else "Check the units in it."
    raise InputError(key, f"{what} is {found}, but {needed} is needed", fix)


def _with_estimates(
    output: Output, rule: Rule, order: Order, own_output: Callable[[str], Output | None], model: Model
) -> Output:
    """A value that rests on an estimate is one too."""
    for path in rule.uses:
        if used := own_output(path) or (model.output(path) if path in order.outputs else None):
            rests_on = tuple(dict.fromkeys([*output.rests_on, *used.rests_on]))
            output = replace(output, estimate=output.estimate or used.estimate, rests_on=rests_on)
        elif path not in order.given and (declared := model.field(path) or model.limit(path)) and declared.estimate:
            output = replace(output, estimate=True)
    return replace(output, optional=True)
