"""One fixed value, checked against its declaration."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise

from objectives import units
from objectives.contract import Catalog, Entry, Flag, Number, Option, Property, Text, Words
from objectives.contract.entry_words import listed_word
from objectives.errors import InputError, join, suggest
from objectives.physics.curves import Curve
from objectives.units import STANDARD_ATMOSPHERE, Unit, show, spell
from objectives.units.quantities import Span, normalized, parse_quantity, scale_zero, unit_of_text
from objectives.units.symbols import is_standard_flow
from studies.files import size_limits
from studies.formulas.dimensions import OwnUnit, without_currency
from studies.study_file.document import as_list, describe, only_keys
from studies.study_file.rates import is_optional_rate

LINE_KEYS = ("at_0_degC", "slope")
_ANY_VALUE = (-math.inf, math.inf)
_TYPING_MISTAKE = 0.8
"""The least similarity of a mistyped word. At 0.6, "three-phase" would resemble "single-phase"."""
_PASSING_GAS = (
    "a standard flow in a curve is taken as the gas that passes. The speed at each point is that figure times "
    "101325 Pa over the point's pressure."
)
_FACTOR = re.compile(r"(?:a )?factor(?: of)? ?(.*)", re.IGNORECASE)


@contextmanager
def at_key(key: str) -> Iterator[None]:
    """Place the errors raised inside below `key`."""
    try:
        yield
    except InputError as error:
        raise error.under(key) from None


def read_quantity(
    written: object, unit: Unit, key: str, warnings: list[str] | None = None, usual: Span | None = None
) -> float:
    """The value in SI. `warnings` receives what was assumed; without it, a doubtful comma is refused."""
    notes: list[str] = []
    if isinstance(unit, OwnUnit) and unit.base and isinstance(written, str):
        written = without_currency(written)
    with at_key(key):
        value = parse_quantity(written, unit, usual, None if warnings is None else notes)
    if warnings is not None:
        warnings += [f"{key}: {note}" for note in notes]
    return value


def difference_of(unit: Unit) -> Unit:
    """The unit of a step, a tolerance or a spread, which may be far smaller than the quantity usually is."""
    if unit.is_temperature:
        return units.TEMPERATURE_DIFFERENCE
    if unit.name == "pressure":
        return units.PRESSURE_DIFFERENCE
    return replace(unit, usual=_ANY_VALUE)


def is_share(written: object) -> bool:
    return isinstance(written, str) and normalized(written).lower().endswith(("%", "percent"))


def read_size(written: object, unit: Unit, key: str) -> float:
    """A percentage as a fraction, or an amount in SI. It may start with ±."""
    if isinstance(written, str):
        written = re.sub(r"^\s*(?:±|\+/?-)", "", written)
    size = read_quantity(written, units.RATIO if is_share(written) else difference_of(unit), key)
    if size < 0:
        raise InputError(key, f"{describe(written)} is negative", "Give the size without a sign.")
    return size


def read_factor(within: object, value: float, unit: Unit, key: str) -> float | None:
    """The number in a tolerance such as "factor 3"; None for any other kind of tolerance."""
    match = _FACTOR.fullmatch(normalized(within)) if isinstance(within, str) else None
    if not match:
        return None
    if unit.is_temperature or not value:
        what = "a temperature" if unit.is_temperature else "a value of zero"
        raise InputError(key, f"{what} takes no factor", "Give the tolerance as an amount.")
    factor = read_quantity(match[1], units.RATIO, key) if match[1] and not is_share(match[1]) else 0.0
    if factor < 1:
        fix = 'Write it as in "factor 2", which spans from half to double.'
        raise InputError(key, f"{describe(within)} is not a factor of 1 or more", fix)
    return factor


def read_tolerance(within: object, written_value: object, value: float, unit: Unit, key: str) -> float:
    """A tolerance as an amount in SI. A percentage is of the figure as written: 3 % of "100 °C" is 3 K."""
    if factor := read_factor(within, value, unit, key):
        # A factor is an error of the logarithm. This is the amount that has the same weight near the value.
        return abs(value) * math.log(factor)
    size = read_size(within, unit, key)
    return size * abs(value - scale_zero(written_value, unit)) if is_share(within) else size


def likely_span(field: Number) -> Span:
    """The values that are legal and usual: by the field's own declaration, or else by its kind of quantity."""
    low, high = field.bounds
    usual = field.unit.usual if field.usual == _ANY_VALUE and low >= 0 else field.usual
    return max(low, usual[0]), min(high, usual[1])


def read_number(written: object, field: Number, key: str, warnings: list[str]) -> float:
    value = read_quantity(written, field.unit, key, warnings, likely_span(field))
    low, high = field.bounds
    if not low - 1e-12 * abs(low) <= value <= high + 1e-12 * abs(high):
        span = f"{show(low, field.unit)} to {show(high, field.unit)}"
        fix = f"Give a value from {span}."
        if value < 0 and is_optional_rate(field):
            fix = "Leave the minus sign out. A rate is positive, also where the temperature falls."
        raise InputError(key, f"{describe(written)} is out of range", fix)
    if field.integer and not value.is_integer():
        raise InputError(
            key, f"{describe(written)} is not a whole number", f"Use {math.floor(value)} or {math.ceil(value)}."
        )
    if value > field.usual[1] or (value < field.usual[0] and not field.may_be_low):
        size = "low" if value < field.usual[0] else "high"
        warnings.append(f"{key}: {describe(written)} is unusually {size}. Check the figure and its unit.")
    return min(max(value, low), high)


def read_curve(written: object, field: Property, key: str, warnings: list[str]) -> Curve:
    if isinstance(written, dict):
        return _read_line(written, field, key, warnings)
    if not isinstance(written, list):
        return Curve.constant(read_number(written, field, key, warnings))
    size_limits.at_most(len(written), size_limits.CURVE_POINTS, "points", key)
    points = []
    for number, pair in enumerate(written, 1):
        if not isinstance(pair, list) or len(pair) != 2:
            raise InputError(join(key, number), "a point needs two values", f"Write [{field.against.name}, value].")
        x = read_quantity(pair[0], field.against, join(key, number), warnings)
        if x < 0 or (x == 0 and not field.against.is_temperature):
            raise InputError(
                join(key, number), f"{describe(pair[0])} is not above absolute zero", "Check its sign and unit."
            )
        value = pair[1]
        if field.against.base == "Pa" and isinstance(value, str) and is_standard_flow(unit_of_text(value), field.unit):
            value = spell(read_quantity(value, field.unit, join(key, number)) * STANDARD_ATMOSPHERE / x, field.unit)
            if (warning := f"{key}: {_PASSING_GAS}") not in warnings:
                warnings.append(warning)
        points.append((x, read_number(value, field, join(key, number), warnings)))
    points.sort()
    if not points or any(math.isclose(a[0], b[0], rel_tol=1e-9) for a, b in pairwise(points)):
        raise InputError(key, f"a table needs points, each at its own {field.against.name}", "Add or remove a point.")
    return Curve(tuple(x for x, _ in points), tuple(y for _, y in points), log_x=field.against.base == "Pa")


def _read_line(written: dict[str, object], field: Property, key: str, warnings: list[str]) -> Curve:
    if not field.against.is_temperature:
        raise InputError(
            key, "this property cannot be a line", f"Give a constant, or a table against {field.against.name}."
        )
    only_keys(written, LINE_KEYS, key)
    for name in LINE_KEYS:
        if name not in written:
            raise InputError(join(key, name), "it is missing", "A line needs at_0_degC and slope.")
    line = Curve.line(
        read_quantity(written["at_0_degC"], field.unit, join(key, "at_0_degC"), warnings),
        read_quantity(written["slope"], slope_unit(field.unit), join(key, "slope")),
    )
    if max(line.y) <= 0 or max(map(abs, line.y)) > 10 * field.bounds[1]:
        span = f"{show(field.bounds[0], field.unit)} to {show(field.bounds[1], field.unit)}"
        raise InputError(key, "the line is out of range", f"Its values must be positive, from {span}.")
    return line


def slope_unit(unit: Unit) -> Unit:
    def per_kelvin(symbol: str) -> str:
        return f"{symbol[:-1]}^2)" if symbol.endswith("*K)") else f"{symbol or 1}/K"

    return Unit(f"{unit.name} per kelvin", per_kelvin(unit.base), per_kelvin(unit.symbol("si")))


def find_entry(written: object, table: str, catalog: Catalog, key: str, warnings: list[str]) -> Entry:
    """The entry for an id or a trade word. A warning says what a word was taken for."""
    word, notes = read_string(written, key), list[str]()
    with at_key(key):
        entry = catalog.find(table, word, notes)
    warnings += [f"{key}: {note}" for note in notes]
    return entry


def read_word(written: object, field: Option | Words, key: str) -> str:
    word = written.strip().lower() if isinstance(written, str) else describe(written)
    if not (meant := word if word in field.words else listed_word(word, field.name, field.words)):
        cause = f"{describe(written)} is not one of the words that are allowed here"
        raise InputError(key, cause, suggest(word, field.words, _TYPING_MISTAKE))
    return meant


def read_words(written: object, field: Words, key: str) -> tuple[str, ...]:
    words = written.replace(",", " ").split() if isinstance(written, str) else as_list(written, key)
    return field.words if words == ["all"] else tuple(read_word(word, field, key) for word in words)


def read_plain(written: object, field: Option | Flag | Text, key: str) -> str | bool:
    if isinstance(field, Option):
        return read_word(written, field, key)
    if isinstance(field, Flag):
        if not isinstance(written, bool):
            raise InputError(
                key, f"{describe(written)} is neither true nor false", "Write true or false, without quotes."
            )
        return written
    return read_string(written, key)


def read_string(written: object, key: str) -> str:
    if not isinstance(written, str):
        raise InputError(key, f"text is needed here, not {describe(written)}", "Put it in quotes.")
    return written
