"""Figures with their units. An estimate is marked, and has no more digits than it can mean."""

import re

from objectives.contract.details import Amount
from objectives.units import TEMPERATURE_DIFFERENCE, Unit, figure, labelled, show
from objectives.unreached import Unreached
from studies.wording.names import plain

ESTIMATE = "~"
_ESTIMATE_DIGITS, _ROUGH_MONEY_DIGITS = 3, 2


def amount(value: float, unit: Unit, estimate: bool = False, digits: int = _ESTIMATE_DIGITS) -> str:
    """An estimate is rounded to `digits` significant digits, unless it is a count."""
    if isinstance(value, Unreached):
        return value.words
    text = _rounded(value, unit, digits) if estimate and unit.name != "count" else show(value, unit)
    if text.partition(" ")[0] == "-":
        return "–"
    if text.endswith(" year") and text != "1 year":
        text += "s"
    return (ESTIMATE if estimate else "") + _grouped(text)


def _grouped(text: str) -> str:
    return re.sub(r"^-?\d{5,}", lambda whole: f"{int(whole[0]):,}", text)


def rough(value: float, unit: Unit, estimate: bool = False) -> str:
    """For a headline or a sentence, where an estimate of money has two digits."""
    return amount(value, unit, estimate, _ROUGH_MONEY_DIGITS if unit.name == "money" else _ESTIMATE_DIGITS)


def _rounded(value: float, unit: Unit, digits: int) -> str:
    return labelled(figure(float(f"{unit.to_display(float(value)):.{digits}g}")), unit)


def cell(content: str | Amount) -> str:
    return plain(content) if isinstance(content, str) else amount(content.value, content.unit, content.estimate)


def difference(value: float, unit: Unit) -> str:
    return ("+" if value > 0 else "") + _grouped(
        _rounded(value, TEMPERATURE_DIFFERENCE if unit.is_temperature else unit, 3)
    )


def with_unit(text: str, unit: Unit | None, estimate: bool = False) -> str:
    return (f"{text} ({unit.label()})" if unit and unit.label() else text) + (
        f"\N{NO-BREAK SPACE}{ESTIMATE}" if estimate else ""
    )


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
