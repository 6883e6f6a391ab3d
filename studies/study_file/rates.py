"""Heating rates as controllers and firing tables write them: in plain degrees, or as a word for full power."""

import re
from collections.abc import Iterator
from typing import Any

from objectives.contract import Field, Number
from objectives.errors import AmbiguousError, join
from objectives.units.quantities import LONGEST, normalized
from studies.study_file.document import Document

_PLAIN_DEGREES = re.compile(r"(?<=[\d.]) ?(?:°|deg(?:rees?|s)?\.?)(?= ?/| per | an )", re.IGNORECASE)
_TEMPERATURE = re.compile(
    r"[-+\d., ]+(?:°|deg(?:rees?|s)?\.?|o)? ?(?:(?P<fahrenheit>F|Fahrenheit)|[CС]|Celsius|K)\.?", re.IGNORECASE
)
_WORDS_FOR_NO_RATE = ("afap", "asap", "asfastaspossible", "full", "fullpower", "fullspeed")
_SECTIONS_WITH_RATES = ("inputs", "limits", "expected", "uncertainty")


def is_optional_rate(field: Field) -> bool:
    return isinstance(field, Number) and field.unit.base == "K/s" and field.default is None and not field.required


def means_no_rate(written: object, field: Field) -> bool:
    """Whether the value is a controller's word for a ramp that is as fast as the furnace can go."""
    word = re.sub(r"[\s._-]", "", written).lower() if isinstance(written, str) else ""
    return is_optional_rate(field) and word in _WORDS_FOR_NO_RATE


def with_rate_scales(document: Document, warnings: list[str], *, were_celsius: bool = False) -> Document:
    """The study with °F in each rate that has plain degrees, if the temperatures nearest to it are in Fahrenheit.

    Older stored runs took them all as Celsius. With `were_celsius`, an `AmbiguousError` gives that reading.
    """
    around = is_in_fahrenheit(document.get("inputs"))
    return document | {
        name: with_scales(document[name], name, around, warnings, were_celsius=were_celsius)
        for name in _SECTIONS_WITH_RATES
        if name in document
    }


def with_scales(written: Any, key: str, in_fahrenheit: bool, warnings: list[str], *, were_celsius: bool = False) -> Any:
    """`in_fahrenheit` holds for a table or a list that has no temperature of its own."""
    if isinstance(written, dict | list):
        own = is_in_fahrenheit(written, in_fahrenheit)
        items = written.items() if isinstance(written, dict) else enumerate(written, 1)
        read = {
            name: with_scales(value, join(key, name), own, warnings, were_celsius=were_celsius) for name, value in items
        }
        return read if isinstance(written, dict) else list(read.values())
    if not (in_fahrenheit and _is_short_text(written) and _PLAIN_DEGREES.search(text := normalized(written))):
        return written
    if were_celsius:
        error = AmbiguousError(key, f'"{written}" has no scale', "Write °C or °F.")
        error.written, error.literal = written, _PLAIN_DEGREES.sub(" °C", text)
        raise error
    warnings.append(f'{key}: "{written}" is taken in degrees Fahrenheit, like the temperatures beside it.')
    return _PLAIN_DEGREES.sub(" °F", text)


def is_in_fahrenheit(written: object, otherwise: bool = False) -> bool:
    """Whether all temperatures in a table or a list are. `otherwise` is the answer if it has none."""
    matches = (_TEMPERATURE.fullmatch(normalized(text)) for text in _texts(written))
    scales = {bool(match["fahrenheit"]) for match in matches if match}
    return scales == {True} if scales else otherwise


def _texts(written: Any) -> Iterator[str]:
    if isinstance(written, dict | list):
        for value in written.values() if isinstance(written, dict) else written:
            yield from _texts(value)
    elif _is_short_text(written):
        yield written


def _is_short_text(written: object) -> bool:
    return isinstance(written, str) and len(written) <= LONGEST
