"""A study's rules, computed for one batch: before the model for its inputs, and after it for own values."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Numbers
from objectives.contract import Check, Inputs, Model, Number, Result, Value
from objectives.contract.result import Remark
from objectives.errors import InputError
from objectives.physics.curves import Curve, Curves
from objectives.units import show
from studies.formulas.arithmetic import Failure, compute, raising
from studies.formulas.dimensions import size_in_si
from studies.problem.rules import Order, Rule, is_own_value

COMPUTABLE = "formulas_defined"
SHIFT = "shift of "
"""With a path, the key in `Inputs.factors` of an amount that is added to a computed value, as its uncertainty."""
_NOISE = 1e-9
_LENGTH_DECIMALS = 12
"""A computed length is rounded to these decimals of a metre, so that it equals the stock size that was meant."""


@dataclass(frozen=True)
class RuleFault(Remark):
    """Designs for which a rule has no usable value. Its key is the whole key in the study file."""

    varies: bool = False
    """Whether other designs of the study may be free of it."""


class _AbsentError(Exception):
    """Its argument is a path that these designs have no value for."""


class Computation:
    """`values` are those of the batch, with all that is computed before the model. What the batch has already stays."""

    def __init__(self, model: Model, order: Order, inputs: Inputs) -> None:
        self._model, self._order, self._given = model, order, inputs
        self.values = dict(inputs.values)
        for key, shift in inputs.factors.items():
            if key.startswith(SHIFT) and (path := key.removeprefix(SHIFT)) in inputs:
                self.values[path] = inputs[path] + shift
        self._defaults: dict[str, Value] = {}
        self._faults: list[tuple[RuleFault, Numbers]] = []
        self._result: Result
        self.missing: list[InputError] = []
        """An error for each input that uses a path without a value."""
        with raising():
            for rule in order.before:
                if rule.path not in self.values:
                    self._before(rule)
        if self._defaults and model.derived_defaults:
            self._check_defaults()

    def _before(self, rule: Rule) -> None:
        try:
            value = self._formula(rule, self._number) if rule.formula else self._input(rule.same_as)
        except _AbsentError as absent:
            if rule.path in self._order.for_inputs:
                path = absent.args[0]
                self.missing.append(rule.error(path, f"{path} has no value in this study", "Give it under [inputs]."))
            return
        field = None if is_own_value(rule.path) else self._model.field(rule.path)
        if isinstance(value, float | np.ndarray):
            if isinstance(field, Number) and field.unit.per and rule.formula and not rule.formula.dimension.is_plain:
                value = value / size_in_si(field.unit)
            if SHIFT + rule.path in self._given.factors:
                value = value + self._given.factors[SHIFT + rule.path]
            if isinstance(field, Number):
                value = self._legal(rule, field, value)
        self.values[rule.path] = float(value) if isinstance(value, np.floating) else value

    def _input(self, path: str) -> Value:
        if path in self.values:
            return self.values[path]
        if path not in self._defaults:
            if path in self._order.given or (default := self._completed().get(path)) is None:
                raise _AbsentError(path)
            self._defaults[path] = default
        return self._defaults[path]

    def _completed(self) -> dict[str, Value]:
        """The defaults. The inputs that are still to be computed get any legal value, since they may be required."""
        waiting: dict[str, Value] = {}
        for rule in self._order.before:
            if rule.path not in self.values and (field := self._model.field(rule.path)):
                is_number = isinstance(field, Number)
                waiting[rule.path] = _any_legal(field) if is_number else self._first_source(rule)  # type: ignore[arg-type]
        with np.errstate(all="ignore"):
            return dict(self._model.complete(replace(self._given, values={**waiting, **self.values})).values)

    def _first_source(self, rule: Rule) -> Value:
        rules = {each.path: each for each in self._order.before}
        while rule.same_as in rules and rule.same_as not in self.values:
            rule = rules[rule.same_as]
        return self.values.get(rule.same_as, getattr(self._model.field(rule.same_as), "default", None) or "")

    def _check_defaults(self) -> None:
        completed = self._completed()
        for path, used in self._defaults.items():
            if isinstance(used, float | np.ndarray) and not np.array_equal(used, completed.get(path, used)):  # type: ignore[arg-type]
                rule = next(each for each in self._order.before if path in each.uses)
                cause = f"the default of {path} follows from an input that is itself computed"
                self.missing.append(rule.error(path, cause, f"Give {path} under [inputs]."))

    def _number(self, path: str) -> Numbers:
        value = self._input(path)
        if isinstance(value, Curve | Curves):
            rule = next(
                each for each in (*self._order.before, *self._order.after) if path in each.uses and each.formula
            )
            raise rule.error(path, f"{path} is a line or a table, and not one number", "Give it as a constant.")
        return value  # type: ignore[return-value]

    def _formula(self, rule: Rule, value_of: Callable[[str], Numbers]) -> Numbers:
        assert rule.formula
        failures: list[Failure] = []
        value = compute(rule.formula, value_of, failures)
        for failure in failures:
            fix = "Change the values that it uses, or guard it with max or abs."
            self._fault(rule, failure.violation, rule.error(failure.term, failure.cause, "").cause, fix)
        return value

    def _fault(self, rule: Rule, violation: Numbers, message: str | Callable[[int], str], fix: str) -> None:
        where = np.broadcast_to(np.asarray(violation) > 0, self._given.size)
        self._faults.append((RuleFault(where, message, rule.key, fix, varies=bool(np.ndim(violation))), violation))

    def _legal(self, rule: Rule, field: Number, value: Numbers) -> Numbers:
        """The nearest value that the model takes. A design whose value is another one is infeasible."""
        low, high = field.bounds
        if field.unit.base == "m":
            with np.errstate(over="ignore"):
                value = np.rint(value * 10.0**_LENGTH_DECIMALS) / 10.0**_LENGTH_DECIMALS
        if not field.integer and low <= np.minimum.reduce(value, None) and np.maximum.reduce(value, None) <= high:
            return value
        with np.errstate(all="ignore"):
            nearest = np.clip(value, low, high)
            legal = np.where(np.isnan(value), _any_legal(field), np.rint(nearest) if field.integer else nearest)
            outside = np.abs(value - nearest) / np.maximum(np.abs(nearest), min(high - low, 1.0))
            broken = np.abs(legal - nearest)

        def message(cause: str) -> Callable[[int], str]:
            each = np.broadcast_to(value, self._given.size)
            return lambda design: f'"{rule.text}" gives {show(each[design], field.unit)}, which is {cause}'

        span = f"It must give from {show(low, field.unit)} to {show(high, field.unit)}."
        for miss, cause, fix in ((outside, "out of range", span), (broken, "no whole number", "Use ceil or round.")):
            if np.any(miss > _NOISE):
                violation = np.where(miss > _NOISE, 1e-6 + np.log1p(np.minimum(miss, 1e300)), 0.0)
                self._fault(rule, violation, message(cause), fix)
        return legal[()]

    def finish(self, result: Result) -> None:
        """Add the own values to the model's result, and the designs for which a rule failed."""
        self._result = result
        for path, value in self.values.items():
            if is_own_value(path):
                result[path] = value  # type: ignore[assignment]
        with raising():
            for rule in self._order.after:
                if rule.path not in self.values:
                    self._after(rule)
        if self._faults:
            result.rejections += [fault for fault, _ in self._faults]
            total = np.zeros(result.size) + sum(violation for _, violation in self._faults)
            result.checks[COMPUTABLE] = Check(total, max=0.0)

    def _after(self, rule: Rule) -> None:
        try:
            self._result[rule.path] = self._formula(rule, self.value) if rule.formula else self.value(rule.same_as)
        except _AbsentError:
            return
        for used in rule.uses if self._result.unreached else ():
            self._result.pass_on_unreached(used, rule.path)

    def value(self, path: str) -> Numbers:
        """Of an input, an own value, an output or a built-in limit."""
        if path in self.values or not (path in self._order.outputs or is_own_value(path)):
            return self._number(path)
        if path in self._result.outputs:
            return self._result.outputs[path]
        if path in self._result.checks:
            return self._result.checks[path].value
        raise _AbsentError(path)


def _any_legal(field: Number) -> float:
    return float(np.clip(1.0 if field.default is None else field.default, *field.bounds))
