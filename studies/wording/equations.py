"""A step's formula with its numbers put in, each in the reader's unit."""

import math
import re
from dataclasses import replace

from objectives.contract.arithmetic import SYMBOL, shift_of, value_of
from objectives.contract.details import Amount, Line
from objectives.units import TEMPERATURE_DIFFERENCE, current_system, figure, labelled
from studies.wording.amounts import amount

_DIGITS = range(4, 14)
_SPACED_SIGNS = str.maketrans({"·": " × ", "/": " / "})


def equation(line: Line, is_estimate: bool = False) -> tuple[str, str]:
    """The formula's right side in numbers, and the result after its sign.

    The numbers get as many digits as it takes to reach the printed result from them. The sign is ≈ if none do.
    """
    is_estimate = is_estimate or line.amount.estimate
    result = amount(line.amount.value, line.amount.unit, is_estimate)
    # Differences may stand in °C or °F, while radiation and the gas laws need absolute temperatures.
    on_scale = shift_of(line.formula, line.factors) == line.amount.unit.is_temperature
    for digits in _DIGITS:
        shown = {symbol: _shown(factor, digits, on_scale) for symbol, factor in line.factors.items()}
        reached = value_of(line.formula, {symbol: value for symbol, (_, value) in shown.items()})
        if is_reached := math.isfinite(reached) and _rounds_to(reached, line.amount, is_estimate):
            break
    else:
        shown = {symbol: _shown(factor, _DIGITS[0], on_scale) for symbol, factor in line.factors.items()}
    is_trivial = line.formula in line.factors or not line.factors
    numbers = "" if is_trivial else _put_in(line.formula, {symbol: text for symbol, (text, _) in shown.items()})
    return numbers, f"{'=' if is_reached else '≈'} {result}"


def subscripted(text: str) -> list[tuple[str, str]]:
    """A formula as pairs of plain text and the subscript that follows it."""
    parts = re.split(r"_([^\W_²³⁴]+)", text)
    return list(zip(parts[::2], [*parts[1::2], ""], strict=True))


def _rounds_to(reached: float, result: Amount, is_estimate: bool) -> bool:
    # The first test is for a result that lies just between two roundings.
    return math.isclose(reached, result.value, rel_tol=1e-12) or (
        amount(reached, result.unit, is_estimate) == amount(result.value, result.unit, is_estimate)
    )


def _shown(factor: Amount, digits: int, on_scale: bool) -> tuple[str, Amount]:
    """The rounded figure as text, and as an amount."""
    is_absolute = factor.unit.is_temperature and not on_scale
    unit = TEMPERATURE_DIFFERENCE if is_absolute else factor.unit
    displayed = unit.to_display(factor.value)
    number = figure(round(displayed, 9) if unit.is_temperature else displayed, digits)
    text = f"{number} {'°R' if current_system() == 'us' else 'K'}" if is_absolute else labelled(number, unit)
    return text, replace(factor, value=unit.from_display(float(number)))


def _put_in(formula: str, numbers: dict[str, str]) -> str:
    spaced = formula.translate(_SPACED_SIGNS)

    def number(symbol: re.Match[str]) -> str:
        if (text := numbers.get(symbol[0])) is None:
            return symbol[0]
        before, after = spaced[: symbol.start()].rstrip()[-1:], spaced[symbol.end() :][:1]
        is_raised = after in tuple("^²³⁴") and not text.replace(".", "").isdecimal()
        is_ambiguous = text.startswith("-") or (before in ("/", "^") and bool(set(text) & set("/·")))
        text = text.replace(" ", "\N{NO-BREAK SPACE}").replace("-", "−")
        return f"({text})" if is_raised or (is_ambiguous and (before, after) != ("(", ")")) else text

    return SYMBOL.sub(number, spaced)
