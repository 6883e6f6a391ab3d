"""A checked formula, computed for a whole batch in SI."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from objectives.arrays import Numbers
from studies.formulas.checking import CheckedFormula
from studies.formulas.syntax import Term

_NOISE = 1e-12
"""A difference below this share of its operands is a rounding error: 300 mm - 100 mm - 200 mm is exactly 0."""
_WHOLE_DIGITS = 9
"""A number is rounded to these decimals before it is made whole, so that ceil(0.3 / 0.1) is 3."""


@dataclass(frozen=True)
class Failure:
    """The designs for which one term of a formula has no value."""

    term: Term
    cause: str
    violation: Numbers
    """Above 0 for those designs, and the smaller the nearer they are to having a value."""


def _subtract(left: Numbers, right: Numbers) -> Any:
    difference = np.subtract(left, right)
    return difference * (np.abs(difference) > _NOISE * np.abs(left))


def _round(value: Numbers) -> Any:
    """A half goes away from zero, as in a spreadsheet."""
    return np.copysign(np.floor(np.abs(np.round(value, _WHOLE_DIGITS)) + 0.5), value)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": _subtract,
    "*": np.multiply,
    "/": np.divide,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "abs": np.abs,
    "sqrt": np.sqrt,
    "ceil": lambda value: np.ceil(np.round(value, _WHOLE_DIGITS)),
    "floor": lambda value: np.floor(np.round(value, _WHOLE_DIGITS)),
    "round": _round,
}


def raising() -> np.errstate:
    """`compute` must run inside this. It then learns of a failure without a test of every result."""
    return np.errstate(divide="raise", invalid="raise", over="raise", under="ignore")


def compute(formula: CheckedFormula, value_of: Callable[[str], Numbers], failures: list[Failure]) -> Numbers:
    """The value is NaN where an operand is NaN, and where a term fails. Only the second adds to `failures`."""
    stack: list[Numbers] = []
    for term in formula.terms:
        if not term.operands:
            if term.kind == "number":
                stack.append(term.number)
            else:
                stack.append(value_of(term.text) if term.number == 1 else value_of(term.text) * term.number)
            continue
        operands = stack[-term.operands :]
        try:
            result = _apply(term, operands)
        except FloatingPointError:
            result = _where_possible(term, operands, failures)
        stack[-term.operands :] = (result,)
    return stack[0]


def _apply(term: Term, operands: list[Numbers]) -> Any:
    if term.kind == "power":
        return np.asarray(operands[0]) ** term.number
    return np.negative(operands[0]) if term.kind == "negation" else _OPERATIONS[term.text](*operands)


def _where_possible(term: Term, operands: list[Numbers], failures: list[Failure]) -> Any:
    with np.errstate(all="ignore"):
        result, last = _apply(term, operands), operands[-1]
        failed = ~np.isfinite(result) & reduce(np.logical_and, map(np.isfinite, operands))
        is_root = term.text == "sqrt" or (term.kind == "power" and not term.number.is_integer())
        negative = failed & (last < 0) & is_root
        zero = failed & (last == 0) & (term.text in ("/", "^"))
        for cause, violation in (
            ("it takes the root of a negative value", np.where(negative, 1e-6 + np.log1p(np.abs(last)), 0.0)),
            ("it divides by zero", zero * 1.0),
            ("the value is too large to compute", (failed & ~negative & ~zero) * 1.0),
        ):
            if np.any(violation):
                failures.append(Failure(term, cause, violation))
        return np.where(failed, np.nan, result)[()]
