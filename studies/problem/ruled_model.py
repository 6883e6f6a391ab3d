"""A model with a study's own values, formulas and alternatives. It declares them as inputs and outputs.

So all that reads a model's declarations, or evaluates a batch, needs to know nothing of them.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

import numpy as np

from objectives.arrays import Ints
from objectives.contract import Field, Group, Inputs, Limit, Model, Number, Option, Output, Present, Result, Value
from objectives.contract.result import merge
from objectives.errors import InputError, join
from objectives.units import RATIO
from studies.problem.alternatives import Alternatives, Choice, merged_values
from studies.problem.computing import COMPUTABLE, Computation
from studies.problem.rules import ALTERNATIVES, VALUES, Order, Rule, in_order, is_own_value, is_within

_OWN = (f"{VALUES}.", f"{ALTERNATIVES}.")
_COMPUTABLE = Limit(COMPUTABLE, "Every formula must give a usable value", RATIO, waivable=False, yes_no=True)
_SECONDS_A_PART, _USUAL_BATCH = 1e-3, 2048
"""Each part of a batch with its own shape costs a call of the model."""


@dataclass(frozen=True, eq=False, kw_only=True)
class RuledModel(Model):
    plain: Model
    rules: Mapping[str, Rule] = field(default_factory=dict)
    """Those outside the alternatives."""
    stated: Collection[str] = ()
    """The paths outside the alternatives that have a value or a range."""
    alternatives: tuple[Alternatives, ...] = ()
    labels: Mapping[str, str] = field(default_factory=dict)
    _orders: dict[tuple[Choice, ...], Order] = field(default_factory=dict, init=False)

    @staticmethod
    def of(plain: Model, settable: Sequence[Number], shown: Sequence[Output], **own: object) -> "RuledModel":
        """`settable` are the own values that use no output, and `shown` are all of them."""
        groups: Sequence[Alternatives] = own.get("alternatives", ())  # type: ignore[assignment]
        tables = (
            Group(VALUES, "The study's own values", tuple(settable), partial=True),
            Group(ALTERNATIVES, "The builds to choose from", tuple(map(option_for, groups)), partial=True),
        )
        declared = {each.name: getattr(plain, each.name) for each in fields(Model)} | {
            "inputs": (*(table for table in tables if table.fields), *plain.inputs),
            "outputs": (*shown, *plain.outputs),
            "limits": (*plain.limits, _COMPUTABLE),
        }
        return RuledModel(**declared, plain=plain, **own)  # type: ignore[arg-type]

    @cached_property
    def choices(self) -> list[Choice]:
        return [choice for group in self.alternatives for choice in group.choices]

    @cached_property
    def all_rules(self) -> list[Rule]:
        return [*self.rules.values(), *(rule for choice in self.choices for rule in choice.rules.values())]

    @cached_property
    def _plain_paths(self) -> dict[str, str]:
        return {join(choice.path, path): path for choice in self.choices for path in choice.variables}

    @cached_property
    def _hidden(self) -> dict[str, str]:
        return {path: group.hidden(path) for group in self.alternatives for path in group.contested}

    def field(self, path: str) -> Field | None:
        return self.fields.get(path) or super().field(self._plain_paths.get(path, path))

    def is_used_by_rule(self, path: str) -> bool:
        return any(is_within(path, used) for rule in self.all_rules for used in rule.uses)

    @property
    def own_results(self) -> list[str]:
        """The own values that are formulas and no part of another, so that they are there to be read."""
        formulas = dict.fromkeys(rule.path for rule in self.all_rules if is_own_value(rule.path))
        return [path for path in formulas if not self.is_used_by_rule(path)]

    def arranged(self, values: dict[str, Value]) -> dict[str, Value]:
        """A study's fixed values and variables as a batch holds them; see `alternatives.py`."""
        return {self._hidden.get(path, path): value for path, value in values.items()} if self._hidden else values

    def order(self, choices: tuple[Choice, ...]) -> Order:
        """For the designs that take these choices, one of each group."""
        if choices not in self._orders:
            stated, rules = list(self.stated), dict(self.rules)
            for choice in choices:
                stated = [path for path in stated if not choice.replaces(path)]
                stated += [*choice.fixed, *choice.variables, *choice.tables]
                rules = {path: rule for path, rule in rules.items() if not choice.replaces(path)} | {**choice.rules}
            self._orders[choices] = in_order(self.plain, rules, stated)
        return self._orders[choices]

    def order_of(self, inputs: Inputs) -> Order:
        """For a batch whose choices have one shape."""
        shapes = (group.choices[group.shapes[group.taken(inputs)[0]]] for group in self.alternatives)
        return self.order(tuple(shapes))

    def resolved(self, inputs: Inputs) -> Inputs:
        """A batch whose choices have one shape, with all that they set under its plain path."""
        if not self.alternatives:
            return inputs
        values = {path: value for path, value in inputs.values.items() if not _is_of_a_choice(path)}
        for group in self.alternatives:
            values = group.values(inputs) | values
            for path, least in group.choices[group.taken(inputs)[0]].tables.items():
                if not isinstance(present := values.get(path), Present) or present.length < least.length:
                    values[path] = least
        return replace(inputs, values=values)

    def _parts(self, inputs: Inputs) -> Iterator[tuple[Ints, Inputs]]:
        shape = np.zeros(inputs.size, dtype=np.intp)
        for group in self.alternatives:
            shape = shape * len(group.choices) + group.shapes[group.taken(inputs)]
        order = np.argsort(shape, kind="stable")
        for designs in np.split(order, np.flatnonzero(np.diff(shape[order])) + 1):
            yield designs, self.resolved(inputs if len(designs) == inputs.size else inputs.take(designs))

    def evaluate(self, inputs: Inputs) -> Result:
        if not self.alternatives or not inputs.size:
            return super().evaluate(inputs)
        parts = [(designs, Model.evaluate(self, part)) for designs, part in self._parts(inputs)]
        return parts[0][1] if len(parts) == 1 else merge(inputs.size, parts)

    def _evaluate_group(self, inputs: Inputs) -> Result:
        order = self.order_of(inputs)
        try:
            computation = Computation(self.plain, order, self._without_absent(inputs))
            if computation.missing:
                raise computation.missing[0]
            values = {path: each for path, each in computation.values.items() if not path.startswith(_OWN)}
            wanted = None if inputs.wanted is None else inputs.wanted | order.outputs
            result = self.plain.evaluate(replace(inputs, values=values, wanted=wanted))
            computation.finish(result)
        except InputError as error:
            raise self._placed(error, inputs) from None
        return result

    def _without_absent(self, inputs: Inputs) -> Inputs:
        """A sample of an input that only other alternatives have is NaN."""
        if not self.alternatives:
            return inputs
        values = inputs.values.items()
        kept = {path: each for path, each in values if not (isinstance(each, np.ndarray) and math.isnan(each[0]))}
        return replace(inputs, values=kept)

    def _placed(self, error: InputError, inputs: Inputs) -> InputError:
        """The error with the choices that led to it."""
        taken = [group.choices[group.taken(inputs)[0]] for group in self.alternatives]
        if error.file or error.key.startswith(ALTERNATIVES) or not taken:
            return error
        for choice in taken:
            if choice.replaces(error.key):
                return error.under(choice.path)
        names = " and ".join(choice.path for choice in taken)
        return InputError(error.key, f"with {names}, {error.cause}", error.fix)

    def complete(self, inputs: Inputs) -> Inputs:
        parts = []
        for designs, part in self._parts(inputs):
            try:
                computed = Computation(self.plain, self.order_of(part), self._without_absent(part)).values
                parts.append((designs, self.plain.complete(replace(part, values=computed))))
            except InputError as error:
                raise self._placed(error, part) from None
        if len(parts) == 1:
            return parts[0][1]
        values = merged_values(inputs.size, [(designs, part.values) for designs, part in parts])
        return replace(inputs, values=values, defaulted=frozenset.intersection(*(each.defaulted for _, each in parts)))

    def seconds_per_design(self, inputs: Inputs) -> float:
        shapes = math.prod(len(set(group.shapes.tolist())) for group in self.alternatives)
        return super().seconds_per_design(inputs) + _SECONDS_A_PART * min((shapes - 1) / _USUAL_BATCH, 1.0)


def option_for(group: Alternatives) -> Option:
    names = tuple(choice.name for choice in group.choices)
    return Option(group.path.partition(".")[2], "The alternative that is built", names, grouped=False)


def _is_of_a_choice(path: str) -> bool:
    return path.startswith(_OWN[1]) and path.count(".") > 1


def plain_model(model: Model) -> Model:
    """The model as it is registered, without a study's rules."""
    return model.plain if isinstance(model, RuledModel) else model
