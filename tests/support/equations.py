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
    text = re.sub(r"^(?!MVA)[A-Z]{3}(?=/|$)", "", text).replace("°C", "K").replace("°F", "degR").replace("°R", "degR")
    text = text.replace("\xa0", "_").replace("%", "percent").replace("⁴", "**4")
    return pint.get_application_registry().Quantity(f"1.0 {text}").to_base_units()


def _worked(numbers):
    """Degrees are taken as they stand, so a power of °C gives a wrong result."""
    figures = []

    def named(figure):
        value, unit = float(figure[1].replace(",", "").replace("−", "-")), figure[2] or figure[3]
        figures.append(value * _unit(unit) if unit else value)
        return f"figures[{len(figures) - 1}]"

    return eval(_FIGURE.sub(named, numbers).translate(_SIGNS), _FUNCTIONS | {"figures": figures})


def miss(numbers, result):
    """How far the numbers come from the result, in units of its last digit. Unlike dimensions raise."""
    is_estimate = "~" in result
    text = result[2:].replace("~", "").replace(" ", "\xa0")
    digits, *units = _FIGURE.fullmatch(text.removeprefix("-")).groups()
    printed, unit = Decimal(digits.replace(",", "")) * (-1 if text[0] == "-" else 1), units[0] or units[1] or ""
    worked = float(_worked(numbers) / _unit(unit))
    if unit in _ZEROS and ("°R" in numbers or not re.search("°[CF]", numbers)):
        worked -= _ZEROS[unit]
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
