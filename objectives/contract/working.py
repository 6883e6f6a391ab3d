"""Help for a model's explanation."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from objectives.arrays import Floats
from objectives.contract.arithmetic import SYMBOL, symbols_of, value_of
from objectives.contract.batch import Inputs
from objectives.contract.details import Amount, Line, Step
from objectives.contract.entry import NONE, Entry
from objectives.contract.fields import Field, Number, Output, generic, walk
from objectives.contract.result import Result
from objectives.units import RATIO, Unit

_ABSENT = Amount(math.nan)


def output_amounts(
    declared: Iterable[Output], result: Result, *names: str, entry: Entry = NONE
) -> list[tuple[str, Amount]]:
    """Those of the named outputs that apply, marked where they are estimates or rest on those of `entry`."""
    outputs = {output.name: output for output in declared}
    amounts = []
    for name in names:
        if name in result.outputs and not math.isnan(value := result.readable(name, result[name][0])):
            is_estimate = outputs[name].estimate or not entry.estimates.isdisjoint(outputs[name].rests_on)
            amounts.append((name, Amount(value, outputs[name].unit, is_estimate)))
    return amounts


class Calculation:
    """Writes the steps for one design, so that each formula can be printed with its numbers put in.

    A symbol keeps its value from step to step. A figure that does not apply to the design (NaN, or an input or output
    that is absent) is left out. So is a formula that uses one, and a step that has no figure.
    """

    def __init__(self, inputs: Inputs, result: Result, declared: Iterable[Field | Output], entry: Entry = NONE) -> None:
        """`declared` holds the model's inputs and outputs. Outputs that rest on estimates of `entry` are marked."""
        declared = list(declared)
        self.inputs, self.result, self._entry = inputs, result, entry
        self._outputs = {each.name: each for each in declared if isinstance(each, Output)}
        self._fields = dict(walk(each for each in declared if isinstance(each, Field)))
        self._known: dict[str, Amount] = {}
        self._steps: list[tuple[Step, list[Line]]] = []

    @property
    def steps(self) -> list[Step]:
        return [replace(step, lines=tuple(lines)) for step, lines in self._steps if lines]

    def step(self, title: str, method: str = "", source: str = "") -> None:
        """Start a step. `method` says in words what no formula gives, such as the equation that a solver solves."""
        self._steps.append((Step(title, method, (), source), []))

    def given(
        self,
        symbol: str,
        name: str,
        value: float | Floats | None = None,
        unit: Unit = RATIO,
        estimate: bool = False,
        *,
        is_listed: bool = True,
    ) -> None:
        """Print a figure, in SI. Without `value`, `name` is an output, or else an input. `symbol` may be empty.

        A figure that is not listed is printed only in the formulas that use it.
        """
        if value is not None:
            amount = Amount(float(np.ravel(value)[0]), unit, estimate)
        elif name in self.inputs and isinstance(field := self._fields.get(generic(name)), Number):
            is_estimate = estimate or (field.estimate and not self.inputs.given(name))
            used = self._output(name).value
            amount = Amount(float(self.inputs[name][0]) if math.isnan(used) else used, field.unit, is_estimate)
        else:
            amount = self._output(name)
        self._known[symbol] = amount
        if is_listed:
            self._add(Line(symbol, name, amount))

    def named(self, **names: str) -> None:
        """Print several inputs or outputs, each under its symbol: `named(T_a="ambient_temperature")`."""
        for symbol, name in names.items():
            self.given(symbol, name)

    def outputs(self, *names: str) -> None:
        """Print outputs that no formula gives or uses."""
        for name in names:
            self._add(Line("", name, self._output(name)))

    def find(
        self,
        equation: str,
        name: str,
        unit: Unit | None = None,
        value: float | Floats | None = None,
        estimate: bool = False,
    ) -> None:
        """Print an equation such as "Q = A·h·(T_s − T_a)".

        Without `unit`, the result is the output `name`. With it, the result is `value`, or else that of the formula.
        """
        symbol, _, formula = equation.partition(" = ")
        formula = formula.replace("*", "·").replace("-", "−").replace("sqrt", "√")
        if not SYMBOL.fullmatch(symbol) or not formula:
            raise ValueError(f'"{equation}" does not have the form "symbol = formula"')
        if unknown := [each for each in symbols_of(formula) if each not in self._known]:
            raise ValueError(f'"{equation}" uses {unknown[0]} before it is given')
        factors = {each: self._known[each] for each in symbols_of(formula)}
        computed = value_of(formula, factors)
        if unit is None:
            amount = self._output(name)
        else:
            estimate = estimate or any(each.estimate for each in factors.values())
            amount = Amount(computed if value is None else float(np.ravel(value)[0]), unit, estimate)
        # A time that is never reached is a float of another type, and stands for words.
        are_numbers = all(
            type(each.value) is float and math.isfinite(each.value) for each in (amount, *factors.values())
        )
        is_workable = are_numbers and math.isfinite(computed)
        self._add(Line(symbol, name, amount, formula, factors) if is_workable else Line(symbol, name, amount))

    def has(self, symbol: str) -> bool:
        """Whether the symbol applies to this design, and is not zero."""
        return abs(self._known.get(symbol, _ABSENT).value) > 0

    def sum_of(self, *symbols: str) -> str:
        """The text "a + b + c", of those symbols that this design has."""
        return " + ".join(filter(self.has, symbols)) or "0"

    def __getitem__(self, symbol: str) -> float:
        return self._known[symbol].value

    def _output(self, name: str) -> Amount:
        if name not in self.result.outputs:
            return _ABSENT
        output = self._outputs[generic(name)]
        is_estimate = output.estimate or not self._entry.estimates.isdisjoint(output.rests_on)
        is_estimate |= any(self.result.estimated[key][0] for key in output.rests_on if key in self.result.estimated)
        return Amount(self.result.readable(name, self.result[name][0]), output.unit, is_estimate)

    def _add(self, line: Line) -> None:
        self._known[line.symbol] = line.amount
        if not math.isnan(line.amount.value):
            self._steps[-1][1].append(line)
