"""Rates as controllers and data sheets write them: plain degrees, a word for full power, and air changes an hour."""

import re
from collections.abc import Iterator
from typing import Any

from objectives.contract import Field, Number
from objectives.errors import AmbiguousError, join
from objectives.units.quantities import LONGEST, normalized
from studies.study_file.document import Document, parse, with_plain_spaces

_PLAIN_DEGREES = re.compile(r"([-+±\d.,' ]*\d\.?) ?(?:°|deg(?:rees?|s)?\.?)( ?/.*| per .*| an .*)", re.IGNORECASE)
_TEMPERATURE = re.compile(
    r"[-+\d., ]+(?:°|deg(?:rees?|s)?\.?|o)? ?(?:(?P<fahrenheit>F|Fahrenheit)|[CС]|Celsius|K)\.?", re.IGNORECASE
)
_WORDS_FOR_NO_RATE = ("afap", "asap", "asfastaspossible", "full", "fullpower", "fullspeed")
_AIR_CHANGES = re.compile(
    r"([\d.,]+) ?(?:ACH|(?:(?:air[ -]?)?(?:changes?|volumes?) ?)?(?:(?:(?<= )1)?/ ?|per |an )(?:h|hr|hour))",
    re.IGNORECASE,
)
_SECTIONS_WITH_RATES = ("inputs", "limits", "expected", "uncertainty")


def is_optional_rate(field: Field) -> bool:
    return isinstance(field, Number) and field.unit.base == "K/s" and field.default is None and not field.required


def means_no_rate(written: object, field: Field) -> bool:
    """Whether the value is a controller's word for a ramp that is as fast as the furnace can go."""
    word = re.sub(r"[\s._-]", "", written).lower() if isinstance(written, str) else ""
    return is_optional_rate(field) and word in _WORDS_FOR_NO_RATE


def air_changes(written: object) -> str | None:
    """The figure of a flow such as "65 air changes/h" or "65 /h"."""
    match = _AIR_CHANGES.fullmatch(normalized(str(written))) if _is_short_text(written) else None
    return match[1] if match else None


def with_stated_scales(text: str, warnings: list[str], *, is_stored: bool = False) -> tuple[str, Document]:
    """The study's text and its document, with a scale in each rate that had plain degrees.

    The text states the scale, so that it holds when a temperature is later written in another unit. A stored run that
    still has plain degrees was computed in Celsius, and an `AmbiguousError` gives that reading.
    """
    written = parse(text)
    around = is_in_fahrenheit(written.get("inputs"))
    document = written | {
        name: with_scales(written[name], name, around, warnings, is_stored=is_stored)
        for name in _SECTIONS_WITH_RATES
        if name in written
    }
    if document == written:
        return text, document
    import tomlkit

    with_comments = tomlkit.parse(with_plain_spaces(text))
    _copy_texts(document, with_comments)
    return tomlkit.dumps(with_comments), document


def _copy_texts(source: Any, target: Any) -> None:
    for key, value in source.items() if isinstance(source, dict) else enumerate(source):
        if isinstance(value, dict | list):
            _copy_texts(value, target[key])
        elif isinstance(value, str) and value != target[key]:
            target[key] = value


def with_scales(written: Any, key: str, in_fahrenheit: bool, warnings: list[str], *, is_stored: bool = False) -> Any:
    """A rate takes the scale of the nearest table or list with temperatures. `in_fahrenheit` is the one around."""
    if isinstance(written, dict | list):
        own = is_in_fahrenheit(written, in_fahrenheit)
        items = written.items() if isinstance(written, dict) else enumerate(written, 1)
        read = {name: with_scales(value, join(key, name), own, warnings, is_stored=is_stored) for name, value in items}
        return read if isinstance(written, dict) else list(read.values())
    if not (_is_short_text(written) and (rate := _PLAIN_DEGREES.fullmatch(normalized(written)))):
        return written
    in_celsius = f"{rate[1]} °C{rate[2]}"
    if not in_fahrenheit:
        warnings.append(f'{key}: "{written}" is taken in degrees Celsius. For Fahrenheit, write °F.')
        return in_celsius
    if is_stored:
        error = AmbiguousError(key, f'"{written}" has no scale', "Write °C or °F.")
        error.written, error.literal = written, in_celsius
        raise error
    warnings.append(f'{key}: "{written}" is taken in degrees Fahrenheit, like the temperatures beside it.')
    return f"{rate[1]} °F{rate[2]}"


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
