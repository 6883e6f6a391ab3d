"""The dimension of a quantity that no model declares, and the unit in which it is shown."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import permutations

from objectives import units
from objectives.errors import InputError
from objectives.units import System, Unit
from objectives.units.expressions import base_measure
from objectives.units.quantities import parse_quantity, unit_of_text
from objectives.units.symbols import DOLLAR, OTHER_CURRENCY, base_powers, standard_spelling, unit_size

_BASE_SYMBOLS = ("m", "kg", "s", "K", "A", "mol", "rad")
_COMMON = (units.LENGTH, units.AREA, units.VOLUME, units.MASS, units.TIME, units.POWER, units.ENERGY)
_NAMED = (*_COMMON, units.PRESSURE, *(each for each in vars(units).values() if isinstance(each, Unit)))
_FACTORS = (*_COMMON, units.TEMPERATURE_DIFFERENCE, units.VOLTAGE, units.CURRENT)
_WITH_OWN_SPELLINGS = (units.RATIO, units.LENGTH, units.TIME, units.MASS, units.TEMPERATURE, units.PRESSURE)
"""Kinds of quantity that are not always one number and one unit: 2 ft 6 in, cone 6, 5 mbar abs."""
_CURRENCY = re.compile(rf"(?<![^\W\d])(?:{DOLLAR}|{OTHER_CURRENCY})(?![^\W\d])")
_DEGREES = re.compile(r"°[CF]|[CF]|celsius|fahrenheit", re.IGNORECASE)
_ZEROS = (Fraction(0),) * len(_BASE_SYMBOLS)


@dataclass(frozen=True)
class Dimension:
    powers: tuple[Fraction, ...] = _ZEROS
    is_temperature: bool = False
    """A point on a scale, as opposed to a difference."""
    money: Fraction = field(default=Fraction(0), compare=False)
    """The power of money. Money has no dimension, so this only decides how a result is shown."""

    @staticmethod
    def of(unit: Unit) -> "Dimension":
        """A price per kilogram or per kilowatt-hour has the dimension of that share; see `size_in_si`."""
        if isinstance(unit, OwnUnit):
            return unit.dimension
        if unit.name == "money":
            return replace(_of_symbol(unit.per) ** -1, money=Fraction(1))
        return replace(_of_symbol(unit.base), is_temperature=unit.is_temperature)

    def __mul__(self, other: "Dimension") -> "Dimension":
        powers = tuple(own + theirs for own, theirs in zip(self.powers, other.powers, strict=True))
        return Dimension(powers, money=self.money + other.money)

    def __pow__(self, power: float) -> "Dimension":
        exact = _fraction(power)
        return Dimension(tuple(own * exact for own in self.powers), money=self.money * exact)

    @property
    def is_plain(self) -> bool:
        return self.powers == _ZEROS

    def __str__(self) -> str:
        """In words, such as "a length" or "a mass per length"."""
        if self.is_plain:
            return "an amount of money" if self.money == 1 else "a plain number"
        name = unit_for(self).name
        return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


@dataclass(frozen=True)
class OwnUnit(Unit):
    """The unit of a study's own value."""

    dimension: Dimension = field(default_factory=Dimension)

    @property
    def is_price(self) -> bool:
        """Whether it is money for an amount of something, such as a cost per litre."""
        return self.dimension.money == 1 and not self.dimension.is_plain

    def label(self, system: System | None = None) -> str:
        text, currency = super().label(system), units.MONEY.label()
        if not (self.is_price and currency):
            return text
        return currency + text[1:] if text.startswith("1/") else f"{currency}·{text}"


def _fraction(power: float) -> Fraction:
    return Fraction(power).limit_denominator(10_000)


def _of_symbol(symbol: str) -> Dimension:
    return Dimension(tuple(map(_fraction, base_measure(symbol).powers)))


def size_in_si(unit: Unit) -> float:
    """What a model's 1 is in SI. It is 1, except for a price per kilowatt-hour."""
    return 1.0 if isinstance(unit, OwnUnit) else 1 / base_measure(unit.per).factor


def without_currency(text: str) -> str:
    """Money has no dimension, so 20 USD/L is 20 1/L, and $20/L is 20/L."""
    return _CURRENCY.sub(lambda sign: "1" if re.match(r" ?(?:/|per )", text[sign.end() :]) else "", text).strip()


def unit_for(dimension: Dimension, like: Iterable[Unit] = ()) -> OwnUnit:
    """As the first of `like` that has this dimension. Else it is the product's usual unit, or coherent SI."""
    if dimension.is_plain:
        return _own(units.MONEY if dimension.money == 1 else units.RATIO, dimension)
    for unit in (*like, *_NAMED):
        if unit.base and Dimension.of(unit) == dimension and Dimension.of(unit).money == dimension.money:
            return _own(unit, dimension)
    for unit in _FACTORS:
        if Dimension.of(unit) ** -1 == dimension:
            name = f"{'cost' if dimension.money == 1 else 'number'} per {unit.name}"
            return OwnUnit(name, f"1/{unit.base}", dimension=dimension)
    for above, below in permutations(_FACTORS, 2):
        if Dimension.of(above) * Dimension.of(below) ** -1 == dimension:
            return OwnUnit(f"{above.name} per {below.name}", f"{above.base}/{below.base}", dimension=dimension)
    symbol = _coherent_symbol(dimension)
    return OwnUnit(f"quantity in {symbol}", symbol, dimension=dimension)


def _own(unit: Unit, dimension: Dimension) -> OwnUnit:
    usual = unit.usual if unit.is_temperature else units.RATIO.usual
    return OwnUnit(unit.name, unit.base, unit.metric, unit.us, usual=usual, dimension=dimension)


def _coherent_symbol(dimension: Dimension) -> str:
    def product(sign: int) -> list[str]:
        powers = ((symbol, sign * power) for symbol, power in zip(_BASE_SYMBOLS, dimension.powers, strict=True))
        return [symbol if power == 1 else f"{symbol}^{float(power):g}" for symbol, power in powers if power > 0]

    above, below = "*".join(product(1)) or "1", product(-1)
    if not below:
        return above
    return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({'*'.join(below)})"


def dimension_of_symbol(symbol: str) -> Dimension:
    """°C and °F alone are temperatures. K is a difference."""
    if _DEGREES.fullmatch(standard_spelling(symbol)):
        return Dimension.of(units.TEMPERATURE)
    money = Fraction(bool(_CURRENCY.search(symbol)))
    plain = without_currency(symbol)
    return Dimension(tuple(map(_fraction, base_powers(plain))) if plain else _ZEROS, money=money)


def dimension_of_quantity(written: object) -> Dimension:
    symbol = unit_of_text(written) if isinstance(written, str) else ""
    try:
        if symbol:
            return dimension_of_symbol(symbol)
        parse_quantity(written, units.RATIO, notes=[])
        return Dimension()
    except InputError:
        # As a temperature, "1,200" would only lack its unit.
        for unit in _WITH_OWN_SPELLINGS:
            with suppress(InputError):
                parse_quantity(written, unit, notes=[])
                return Dimension.of(unit)
        raise


def shown_in(unit: OwnUnit, symbol: str) -> OwnUnit:
    """The unit with the `symbol` that a study asks for."""
    dimension, plain = unit.dimension, standard_spelling(without_currency(symbol)).replace("%", "percent")
    if _CURRENCY.search(symbol):
        unit = unit_for(dimension := replace(dimension, money=Fraction(1)))
    if dimension.is_plain and plain in ("", "1"):
        return unit
    if dimension_of_symbol(symbol).powers != dimension.powers:
        cause = f'the value is {dimension}, but "{symbol}" is the unit of {dimension_of_symbol(symbol)}'
        raise InputError("", cause, "Correct the unit or the value, or leave the unit out.")
    factor, offset = unit_size(plain, unit if dimension.is_temperature else replace(unit, name="quantity"))
    if dimension.is_temperature:
        if factor != 1 and not offset:
            raise InputError("", f'a temperature is not shown in "{symbol}"', "Use °C, °F or K.")
        plain = "degF" if factor != 1 else "degC" if offset else "K"
    # These are the spellings of pint, which the JSON uses.
    plain = re.sub("°(?=[CF])", "delta_deg", plain)
    shown = replace(unit, metric=plain, us=plain, name="ratio" if unit.name == "money" else unit.name)
    try:
        shown.to_display(1.0)
    except (IndexError, ValueError):
        raise InputError("", f'a value cannot be shown in "{symbol}"', f"Use a unit such as {unit.base}.") from None
    return shown
