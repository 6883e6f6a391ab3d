"""A formula's names and dimensions are checked once, when the study is read."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from objectives.errors import InputError
from objectives.units import Unit
from objectives.units.quantities import parse_quantity
from studies.formulas.dimensions import Dimension, dimension_of_quantity, size_in_si, unit_for, without_currency
from studies.formulas.syntax import Formula, Term

Lookup = Callable[[str], tuple[str, Unit]]
"""From a name as it is written to its path and unit. It raises an `InputError` for a name that cannot be used."""
_LARGEST_POWER = 100
"""Of a base dimension. Powers of powers would otherwise grow without end."""


@dataclass(frozen=True)
class CheckedFormula:
    formula: Formula
    terms: tuple[Term, ...]
    """Quantities have become numbers in SI. A name has become its path, with the factor to SI as its `number`."""
    dimension: Dimension
    paths: dict[str, str]
    """By each name as it is written."""


def checked(formula: Formula, lookup: Lookup) -> CheckedFormula:
    """Raises an `InputError` without a key, for the caller to place."""
    stack, terms, paths = list[Dimension](), list[Term](), dict[str, str]()
    for term in formula.terms:
        operands = [stack.pop() for _ in range(term.operands)][::-1]
        try:
            if term.kind == "name":
                paths[term.text], unit = lookup(term.text)
                dimension, term = Dimension.of(unit), replace(term, text=paths[term.text], number=size_in_si(unit))
            elif term.kind == "quantity":
                _refuse_fraction(formula.text, term)
                dimension, value = _quantity(term.text, lookup)
                term = replace(term, kind="number", number=value)
            else:
                dimension = _result(term, operands)
        except InputError as error:
            if error.key:
                raise
            is_unit = term.kind == "name" and _ends_with_quantity(formula.text[: term.start]) and len(term.text) < 4
            fix = "Put a unit of several parts in square brackets, as in [20 kg/h]." if is_unit else error.fix
            raise formula.error(term, error.cause, fix) from None
        stack.append(dimension)
        terms.append(term)
    return CheckedFormula(formula, tuple(terms), stack[0], paths)


def _ends_with_quantity(text: str) -> bool:
    return bool(re.search(r"\d\s*[^\W\d]+(?:\^?\d)?\s*[*/]\s*\(?$", text))


def _refuse_fraction(text: str, term: Term) -> None:
    """By the rules 1/2 in is one over two inches, but whoever writes it means half an inch."""
    above = re.search(r"(?<![\w.^])(\d+)/$", text[: term.start])
    if above and re.match(r"\d+ ?[^\W\d]", text[term.start :]):
        fix = f"Write [{above[1]}/{term.text}] for a fraction, or {above[1]}/({term.text}) to divide."
        raise InputError("", f"{above[1]}/{term.text} can be read in two ways", fix)


def _quantity(text: str, lookup: Lookup) -> tuple[Dimension, float]:
    try:
        dimension = dimension_of_quantity(text)
    except InputError:
        number, _, word = text.partition(" ")
        if word == "pi" or _is_name(word, lookup):
            raise InputError("", "an operator is missing", f"Write {number} * {word}.") from None
        raise
    unit = unit_for(dimension)
    return dimension, parse_quantity(text if dimension.is_plain else without_currency(text), unit)


def _is_name(word: str, lookup: Lookup) -> bool:
    try:
        return bool(lookup(word))
    except InputError:
        return False


def _result(term: Term, operands: Sequence[Dimension]) -> Dimension:
    if term.kind == "number":
        if not math.isfinite(term.number):
            raise InputError("", "the number is too large", "Check its exponent.")
        return Dimension()
    if term.text in ("min", "max") or (term.kind == "operator" and term.text in "+-"):
        return _of_like_operands(term.text, operands)
    if any(each.is_temperature for each in operands):
        raise _ambiguous(f'"{term.text}" is used on a temperature')
    first = operands[0]
    if term.text in ("ceil", "floor", "round") and not first.is_plain:
        fix = f"Divide by the step first, as in {term.text}(thickness / 25 mm) * 25 mm."
        raise InputError("", f"{term.text} needs a plain number, but has {first}", fix)
    if term.kind == "operator":
        result = first * operands[1] ** (-1 if term.text == "/" else 1)
    else:
        result = first ** {"^": term.number, "sqrt": 0.5}.get(term.text, 1)
    if max(map(abs, result.powers)) > _LARGEST_POWER:
        raise InputError("", f"a unit is raised to a power above {_LARGEST_POWER}", "Check the powers.")
    return result


def _of_like_operands(sign: str, operands: Sequence[Dimension]) -> Dimension:
    first, temperatures = operands[0], [each.is_temperature for each in operands]
    for other in operands[1:]:
        if other.powers != first.powers:
            cause = {"+": f"{other} is added to {first}", "-": f"{other} is subtracted from {first}"}
            has_bare_number = any(each.is_plain and not each.money for each in (first, other))
            fix = "Give each number its unit, even a zero." if has_bare_number else "Both must have one dimension."
            raise InputError("", cause.get(sign, f"{sign} compares {first} with {other}"), fix)
    if sign == "+" and all(temperatures):
        raise _ambiguous("two temperatures are added")
    if sign == "-" and temperatures == [False, True]:
        raise _ambiguous("a temperature is subtracted from a difference")
    if sign in ("min", "max") and any(temperatures) != all(temperatures):
        raise _ambiguous(f"{sign} compares a temperature with a difference")
    is_temperature = any(temperatures) and not (sign == "-" and all(temperatures))
    return Dimension(first.powers, is_temperature, max((each.money for each in operands), key=abs))


def _ambiguous(cause: str) -> InputError:
    fix = "Write a difference in K, as in 50 K, and a temperature in degC or degF. Subtract 0 degC to get its degrees."
    return InputError("", f"{cause}, which is ambiguous: the result depends on the scale", fix)
