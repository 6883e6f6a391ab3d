"""The one reader of quantities: text as people write it, into SI. Text is parsed and never evaluated."""

import math
import re
from dataclasses import dataclass, replace

from objectives.errors import AmbiguousError, InputError
from objectives.units import STANDARD_ATMOSPHERE, ZERO_CELSIUS, Unit, clear_figure, show, trade_sizes
from objectives.units.numerals import Numeral, normalized, read_numeral, split_number
from objectives.units.symbols import (
    CURRENCY,
    DOLLAR,
    Scale,
    assumption,
    is_bare_inches_of_mercury,
    is_marked_absolute,
    unit_size,
)

__all__ = [
    "LONGEST",
    "Span",
    "normalized",
    "parse_quantity",
    "scale_zero",
    "split_number",
    "unit_of_text",
    "unit_size",
    "with_unit",
]

LONGEST = 100
"""Characters of one quantity."""

Span = tuple[float, float]

_LEADING_CURRENCY = re.compile(rf"([-+]?)({CURRENCY}|EUR) ?(?=[-+.,]?\d)", re.IGNORECASE)
_HYPHEN_BEFORE_UNIT = re.compile(r"(?<=\d)-(?=[^\W\d])")
"""As in 4.5-inch or 240-volt."""
_CLOCK_TIME = re.compile(r"(\d+)(?::([0-5]\d) ?(?:h|hrs?|hours)| ?h ?([0-5]\d) ?m?)", re.IGNORECASE)
"""8:30 h, 8h30 and 8h 30m. A bare 8:30 may also be minutes and seconds."""
_WHOLE_CLOCK = re.compile(r"(\d+):([0-5]\d):([0-5]\d)")
_BARE_CLOCK = re.compile(r"(\d*):([0-5]\d)(?: ?(?:m|min|mins|minutes)\.?)?", re.IGNORECASE)
_AND = r"\.?[ ,-]*(?:and )?"
_SUMS = {
    "m": re.compile(rf"""(\d+ ?(?:ft|feet|foot|')){_AND}(\d.*(?:in|inch|inches|"|'')\.?)""", re.IGNORECASE),
    "s": re.compile(rf"(\d+ ?[^\W\de]+|\d+ ?[^\W\d]{{2,}}){_AND}(\d.*[^\W\d]\.?)"),
    "kg": re.compile(rf"(\d+ ?(?:lbs?|pounds?)){_AND}(\d.*(?:oz|ounces?)\.?)", re.IGNORECASE),
}
"""By base unit: 2 ft 6 in, 8 hours 30 minutes, 5 lb 8 oz."""


@dataclass(frozen=True)
class _Reading:
    value: float
    notes: tuple[str, ...] = ()


def parse_quantity(written: object, unit: Unit, usual: Span | None = None, notes: list[str] | None = None) -> float:
    """The SI value of `written`: a bare number where `unit` has no dimension, else text with a unit.

    `usual` is the range of likely values, by default the unit's. It decides whether the mark in 1.200 or 1,200 may
    separate thousands. `notes` receives a sentence for each assumption that the user must know of; without it, a
    doubtful comma is always refused. Raises an `InputError` without a key, for the caller to place.
    """
    if isinstance(written, bool) or not isinstance(written, int | float | str):
        raise InputError("", f"{_a(unit)} is needed here", _form_advice(unit))
    is_too_long = abs(written) > 1e300 if isinstance(written, int) else len(str(written)) > LONGEST
    if is_too_long:
        raise InputError("", f"this is too long for {_a(unit)}", _form_advice(unit))
    if not isinstance(written, str) and not unit.base and math.isfinite(written):
        return float(written)
    text = normalized(written if isinstance(written, str) else str(written).removesuffix(".0"))
    try:
        reading = _read(text, unit, usual or unit.usual, may_assume=notes is not None)
    except AmbiguousError as error:
        error.written = str(written)
        raise
    if not math.isfinite(reading.value):
        raise InputError("", f'"{written}" is too large', "Check its exponent.")
    if notes is not None:
        notes += reading.notes
    return reading.value


def scale_zero(written: object, unit: Unit) -> float:
    """The SI value at the zero of the scale that a valid quantity is written in: 273.15 for "100 °C"."""
    text = normalized(str(written))
    if not (unit.is_temperature or unit.name == "pressure"):
        return 0.0
    parts = split_number(text)
    return unit_size(parts[1], unit)[1] if parts else ZERO_CELSIUS


def unit_of_text(text: str) -> str:
    """The unit that a quantity is written in. Empty for a bare number, a sum such as 2 ft 6 in, or a name."""
    text = _currency_last(normalized(text))
    parts = split_number(_HYPHEN_BEFORE_UNIT.sub(" ", text))
    if not parts or _CLOCK_TIME.fullmatch(text) or any(pattern.fullmatch(text) for pattern in _SUMS.values()):
        return ""
    return parts[1]


def with_unit(text: str, symbol: str) -> str:
    """The quantity in the unit of its column or list, unless it has a unit of its own. "$2" gains "/lb" too."""
    parts = split_number(_currency_last(normalized(text)))
    if not symbol or not parts:
        return text
    gains_amount = re.fullmatch(CURRENCY, parts[1], re.IGNORECASE) and re.search(r"/|\bper ", symbol)
    return f"{text} {symbol}" if not parts[1] or gains_amount else text


def _read(text: str, unit: Unit, usual: Span, may_assume: bool) -> _Reading:
    if named := _trade_size(text, unit):
        return named
    text = _HYPHEN_BEFORE_UNIT.sub(" ", text)
    if unit.base == "s":
        text = _without_clock(text)
    if unit.base in _SUMS and (both := _SUMS[unit.base].fullmatch(text)):
        return _read_sum(text, both[1], both[2], unit)
    parts = split_number(_currency_last(text) if unit.name == "money" else text)
    if not parts or (re.match(r"[\d*/+^,.-]", parts[1]) and not re.match(r"1? ?/ ?\(?[^\d\s]", parts[1])):
        raise InputError("", f'"{text}" is not {_a(unit)}', _form_advice(unit))
    numeral, symbol = read_numeral(parts[0]), parts[1]
    if unit.base and not symbol:
        raise InputError("", f"{text} has no unit", _missing_unit_advice(numeral, unit, usual))
    factor, offset = unit_size(symbol, unit) if symbol else (1.0, 0.0)
    reading = _Reading(numeral.value * factor + offset)
    if numeral.fraction:
        _check_fraction(numeral, symbol, unit)
    if numeral.doubtful_mark:
        reading = _read_doubtful(numeral, symbol, (factor, offset), unit, usual, may_assume)
    if unit.name == "pressure":
        _check_absolute(reading.value, numeral, symbol, unit, usual)
    if symbol and (assumed := assumption(symbol, unit)):
        return replace(reading, notes=(*reading.notes, f'"{text}" {assumed}'))
    return reading


def _without_clock(text: str) -> str:
    """A time that is written like a clock's, as a sum of units. Any other text stays as it is."""
    if clock := _CLOCK_TIME.fullmatch(text):
        return f"{clock[1]} h {clock[2] or clock[3]} min"
    if clock := _WHOLE_CLOCK.fullmatch(text):
        return f"{clock[1]} h {60 * int(clock[2]) + int(clock[3])} s"
    if clock := _BARE_CLOCK.fullmatch(text):
        first, second = int(clock[1] or 0), int(clock[2])
        in_hours, in_minutes = (
            f"{first} {larger} {second} {smaller}" if first else f"{second} {smaller}"
            for larger, smaller in (("h", "min"), ("min", "s"))
        )
        cause = f'"{text}" is ambiguous: it may be hours and minutes, or minutes and seconds'
        raise InputError("", cause, f'Write "{in_hours}" or "{in_minutes}".')
    return text


def _trade_size(text: str, unit: Unit) -> _Reading | None:
    if unit.is_temperature and (cone := trade_sizes.cone_celsius(text)) is not None:
        return _Reading(cone + ZERO_CELSIUS, notes=(trade_sizes.cone_note(text),))
    if unit.base == "m" and (diameter := trade_sizes.gauge_diameter(text)) is not None:
        return _Reading(diameter)
    if unit.role == "bore" and (bore := trade_sizes.flange_bore(text)) is not None:
        return _Reading(bore)
    return None


def _read_sum(text: str, first: str, rest: str, unit: Unit) -> _Reading:
    try:
        larger, smaller = (_read(part, unit, (-math.inf, math.inf), may_assume=False) for part in (first, rest))
    except AmbiguousError as error:
        error.literal = f"{first} {error.literal}"
        raise
    sizes = [unit_size(symbol, unit)[0] for part in (first, rest) if (symbol := unit_of_text(part))]
    if len(sizes) == 2 and sizes[0] <= sizes[1]:
        raise InputError("", f'"{text}" is not {_a(unit)}', _form_advice(unit))
    return _Reading(larger.value + smaller.value)


def _currency_last(text: str) -> str:
    """Turn "$2.00/kg" into "2.00 $/kg"."""
    leading = _LEADING_CURRENCY.match(text)
    if not leading or not (parts := split_number(text[leading.end() :])):
        return text
    return f"{leading[1]}{parts[0]} {leading[2]} {parts[1]}".rstrip()


def _check_fraction(numeral: Numeral, symbol: str, unit: Unit) -> None:
    assert numeral.fraction
    numerator, denominator = numeral.fraction
    is_bare = not re.search(r"\d[ -]\d", numeral.text)
    # A rating plate lists two values with a slash: 12/24 V, 50/60 Hz.
    may_be_pair = is_bare and (unit.base in ("V", "Hz") or unit.is_temperature)
    if numeral.is_common_fraction and not may_be_pair:
        return
    literal = f"{clear_figure(repr(numeral.value))} {symbol}".rstrip()
    whole, last_digit = divmod(numerator, 10)
    if whole and 0 < last_digit < denominator < numerator and not may_be_pair:
        cause = "a space may be missing"
        other = _quoted(f"{whole} {last_digit}/{denominator}", symbol)
    else:
        cause = "it may be two values or a fraction"
        other = f"{_quoted(str(numerator), symbol)}, {_quoted(str(denominator), symbol)}"
    fix = f"Write {other} or {_quoted(clear_figure(f'{numeral.value:.6g}'), symbol)}."
    raise AmbiguousError.of(f"{_quoted(numeral.text, symbol)} is ambiguous: {cause}", fix, literal)


def _read_doubtful(numeral: Numeral, symbol: str, scale: Scale, unit: Unit, usual: Span, may_assume: bool) -> _Reading:
    """A point is a decimal point unless only thousands are likely. A comma needs exactly one likely reading."""
    factor, offset = scale
    decimal, thousands = numeral.value * factor + offset, round(1000 * numeral.value) * factor + offset
    thousands_is_usual = _is_within(thousands, usual)
    # Nobody states a temperature to three decimals, and nobody writes dollars with a decimal comma.
    is_dollars = numeral.doubtful_mark == "," and re.match(DOLLAR, symbol, re.IGNORECASE) and not unit.per
    decimal_is_usual = _is_within(decimal, usual) and not (thousands_is_usual and (unit.is_temperature or is_dollars))
    if numeral.doubtful_mark == "." and (decimal_is_usual or not thousands_is_usual):
        return _Reading(decimal)
    if numeral.doubtful_mark == "," and may_assume and decimal_is_usual != thousands_is_usual:
        taken = _quoted(_both_figures(numeral)[0 if thousands_is_usual else 1], symbol)
        note = f"{_quoted(numeral.text, symbol)} is taken as {taken}. A comma may mark thousands or decimals."
        return _Reading(thousands if thousands_is_usual else decimal, notes=(note,))
    mark = "point" if numeral.doubtful_mark == "." else "comma"
    as_thousands, as_decimal = _both_figures(numeral)
    raise AmbiguousError.of(
        f"{_quoted(numeral.text, symbol)} is ambiguous: its {mark} may mark thousands or decimals",
        f"Write {as_thousands} or {as_decimal}.",
        f"{as_decimal} {symbol}".rstrip(),
    )


def _both_figures(numeral: Numeral) -> tuple[str, str]:
    """The reading with a thousands mark and the one with a decimal mark, each spelt beyond doubt."""
    return f"{1000 * numeral.value:.0f}", clear_figure(f"{numeral.value:.6g}")


def _check_absolute(pressure: float, numeral: Numeral, symbol: str, unit: Unit, usual: Span) -> None:
    if is_marked_absolute(symbol):
        return
    written, literal = _quoted(numeral.text, symbol), f"{numeral.text} {symbol.rstrip('.')} abs"
    if pressure < 0 <= usual[0]:
        cause = f"{written} is below zero absolute, so it is probably a gauge pressure"
        fix = 'Give the absolute pressure. A vacuum gauge reading may be written from 0 to 29.92 "inHg vacuum".'
        raise AmbiguousError.of(cause, fix, literal)
    if unit.role == "vacuum" and pressure > STANDARD_ATMOSPHERE / 2 and is_bare_inches_of_mercury(symbol):
        below = show(max(STANDARD_ATMOSPHERE - pressure, 0), unit)
        fix = (
            f'Write "{numeral.text} inHg vacuum" for a reading below the atmosphere ({below}), '
            f'or "{numeral.text} inHg abs" for an absolute pressure ({show(pressure, unit)}).'
        )
        raise AmbiguousError.of(f"{written} is ambiguous: it is probably a gauge reading", fix, literal)


def _missing_unit_advice(numeral: Numeral, unit: Unit, usual: Span) -> str:
    """Offer the number in each common unit that gives it a likely value."""
    if unit.base == "s" and (clock := re.fullmatch(r"(\d{1,2})\.(0[1-9]|[1-5]\d)", numeral.text)):
        return (
            f'If it is hours and minutes, as controllers show them, write "{int(clock[1])} h {int(clock[2])} min". '
            f'Otherwise add the unit, as in "{numeral.text} h".'
        )
    symbols = list(dict.fromkeys([unit.symbol(), unit.symbol("si"), unit.base, unit.symbol("us")]))
    if symbols[0].startswith("kg/") and not _is_within(unit.from_display(numeral.value), usual):
        symbols.append(symbols[0].removeprefix("k"))  # an emission factor of 400 is in grams
    values = {}
    for symbol in symbols:
        factor, offset = unit_size(symbol, unit)
        values[symbol] = numeral.value * factor + offset
    likely = [symbol for symbol in symbols if _is_within(values[symbol], usual)] or symbols[:1]
    if 0 < abs(numeral.value) < 1 and unit.base in likely:
        # A small number is probably in SI already, as in 0.23 for a brick, and not in a smaller unit.
        likely = [symbol for symbol in likely if abs(values[symbol]) >= abs(values[unit.base])]
    offers = dict.fromkeys(_quoted(numeral.text, symbol.replace("delta_", "")) for symbol in likely)
    return f"Add the unit that you mean, as in {' or '.join(offers)}."


def _form_advice(unit: Unit) -> str:
    if not unit.base:
        return "Write one number."
    return f"Write one number and its unit, such as {unit.label()}, in quotes."


def _is_within(value: float, span: Span) -> bool:
    low, high = span
    return low - 1e-9 * abs(low) <= value <= high + 1e-9 * abs(high)


def _quoted(number: str, symbol: str) -> str:
    return f'"{number} {symbol}"' if symbol else f'"{number}"'


def _a(unit: Unit) -> str:
    if not unit.base:
        return "a number"
    return f"an {unit.name}" if unit.name[0] in "aeiou" else f"a {unit.name}"
