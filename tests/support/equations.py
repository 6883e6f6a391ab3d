"""Works through a printed calculation as a reader would: from the text alone, with pint for the units."""

import html
import math
import re
from decimal import Decimal
from functools import cache

import pint

_EQUATION = re.compile(r'<p class="equation">.*?<span class="formula">(.*?)(?: <span>= (.*?)</span>)? <b>(.*?)</b>')
_UNIT = r"(?:[^\s(),]|\([^\s()]*\)|(?<=\w)\xa0)+"
_FIGURE = re.compile(rf"[$€£]?(\d+(?:,\d{{3}})*(?:\.\d+)?(?:e[-−+]\d+)?)(?:\xa0({_UNIT})|(/{_UNIT}))?")
_SIGNS = str.maketrans({"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", "√": "sqrt", "π": "pi"})
_PLAIN = {"ln": math.log, **vars(math)}
_PLAIN |= {"ceil": lambda value: math.ceil(value - 1e-9), "floor": lambda value: math.floor(value + 1e-9)}
_FUNCTIONS = {name: lambda value, plain=plain: plain(float(value)) for name, plain in _PLAIN.items()}
_FUNCTIONS |= {"sqrt": lambda value: value**0.5, "pi": math.pi}
_ZEROS = {"°C": 273.15, "°F": 459.67}


@cache
def _unit(text):
    text = re.sub(r"^[A-Z]{3}(?=/|$)", "", text).replace("°C", "K").replace("°F", "degR").replace("°R", "degR")
    text = text.replace("\xa0", "_").replace("%", "percent").replace("⁴", "**4")
    return pint.get_application_registry().Quantity(f"1.0 {text}").to_base_units()


def _worked(numbers, from_absolute_zero):
    figures = []

    def named(figure):
        value, unit = float(figure[1].replace(",", "").replace("−", "-")), figure[2] or figure[3]
        figures.append(value * _unit(unit) if unit else value)
        if from_absolute_zero and unit in _ZEROS:
            is_negative = numbers[: figure.start()].endswith("(−")
            figures[-1] += (-1 if is_negative else 1) * _ZEROS[unit] * _unit(unit)
        return f"figures[{len(figures) - 1}]"

    return eval(_FIGURE.sub(named, numbers).translate(_SIGNS), _FUNCTIONS | {"figures": figures})


def miss(numbers, result):
    """How far the numbers come from the result, in units of its last digit. Unlike dimensions raise."""
    is_estimate = "~" in result
    text = result[2:].replace("~", "").replace(" ", "\xa0")
    digits, *units = _FIGURE.fullmatch(text.removeprefix("-")).groups()
    printed, unit = Decimal(digits.replace(",", "")) * (-1 if text[0] == "-" else 1), units[0] or units[1] or ""
    worked = float(_worked(numbers, from_absolute_zero=True) / _unit(unit)) - _ZEROS.get(unit, 0.0)
    if "°C" in numbers or "°F" in numbers:
        # A reader takes degrees as they stand, and must come to the same.
        as_written = float(_worked(numbers, from_absolute_zero=False) / _unit(unit))
        assert math.isclose(as_written, worked, rel_tol=1e-6, abs_tol=1e-6), numbers
    if not printed:
        return abs(worked) / 1e-6
    # Zeros at the end are not printed. An estimate has three digits, and any other figure four or its whole part.
    last_digit = 10.0 ** (printed.adjusted() - (2 if is_estimate else 3))
    return abs(worked - float(printed)) / (last_digit if is_estimate or "e" in digits else min(last_digit, 1.0))


def check_equations(page):
    """Returns how many formulas it computed."""
    found = [[html.unescape(part) for part in parts] for parts in _EQUATION.findall(page)]
    assert len(found) == page.count('class="equation"')
    for formula, numbers, result in found:
        said = f"{re.sub('<.*?>', '', formula)} = {numbers} {result}"
        assert result.startswith("="), said
        try:
            assert not numbers or miss(numbers, result) <= 0.501, said
        except pint.DimensionalityError as error:
            raise AssertionError(f"{said}: {error}") from None
    return sum(bool(numbers) for _, numbers, _ in found)
