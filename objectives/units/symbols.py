"""A unit as people write it, read as the kind of quantity that is needed."""

import math
import re
from functools import lru_cache

from objectives.errors import InputError
from objectives.units import STANDARD_ATMOSPHERE, ZERO_CELSIUS, Unit
from objectives.units.expressions import UnreadableError, base_measure, factors, likeliest_powers
from objectives.units.numerals import normalized

Scale = tuple[float, float]
"""The factor and the offset that take a number to SI."""

DOLLAR = r"US ?\$|\$ ?US\b|\$|USD|(?:US )?dollars?"
_CENT = r"¢|cents?\b|\bct?\b"
OTHER_CURRENCY = r"[€£¥₴₽₹]|EUR\b|euros?|GBP|CHF|CAD|AUD|CNY|JPY|INR|PLN|UAH|RUB|грн\.?|руб\.?"
CURRENCY = f"(?:{DOLLAR}|{_CENT}|{OTHER_CURRENCY})"
_PRICE = re.compile(
    rf"(?P<currency>(?:{CURRENCY} ?)*)(?:(?:/|per |за ) ?(?P<per>.+)|(?P<each>each|ea))?", re.IGNORECASE
)
_PIECE = re.compile(r"piece|pcs?|each|ea|unit|item|stk|stück|шт", re.IGNORECASE)

_DEGREE = r"(?:deg(?:rees?|s)?|grad|град(?:ус[а-яі]*)?)"
_BARE_DEGREE = re.compile(rf"(?<![^\W\d]){_DEGREE}(?![^\W\d])", re.IGNORECASE)
_DEGREE_SIGN = rf"(?:°|\b{_DEGREE}[._]?|\bo)\s?"
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\*\*", "^"),
        (r"\s*\^\s*", "^"),
        (r"''", '"'),
        (r"мм\.? ?рт\.? ?ст\.?", "mmHg"),
        (r"мм\.? ?вод\.? ?ст\.?|mm ?(?:H\^?2O|WS|WC)\b", "mmWater"),
        (r"""(?:"|\bin(?:ch(?:es)?)?)[. ]*(?:of )?(?:H\^?2O|W\.?C|water(?: column)?)\b""", "inWater"),
        (r"\b(?:of )?mercury\b", "Hg"),
        (r'(?:"|\bin(?:ch(?:es)?)?)[. -]*(?:of )?Hg', "inHg"),
        (r"\b(mm|um|μm)\.? ?Hg", r"\1Hg"),
        (r"\bmicrons? (?:of )?Hg", "umHg"),
        (rf"{_DEGREE_SIGN}(?:C|С|Celsius|Centigrade|Цельси[яю]|Цельсія)(?![^\W\d])", "°C"),
        (rf"{_DEGREE_SIGN}(?:F|Fahrenheit)(?![^\W\d])", "°F"),
        (rf"\b{_DEGREE}\.? (?:K|Kelvin)\b", "K"),
        (r"(?<=[^\W\d])°", " °"),
        (r"\b(?:square[ -]|sq\.? ?)([a-z]+)\.?", r"\1^2"),
        (r"\bcubic[ -]([a-z]+)\.?", r"\1^3"),
        (r"\bcu\.? ?(ft|feet|foot|in|inch|inches|yd|[cm]?m)\b\.?", r"\1^3"),
        (r"\bкв\.? ?([смд]?м)\b\.?|\b([смд]?м)\.? ?кв\b\.?", r"\1\2^2"),
        (r"\bкуб\.? ?([смд]?м)\b\.?|\b([смд]?м)\.? ?куб\b\.?", r"\1\2^3"),
        (r" squared\b", "^2"),
        (r" cubed\b", "^3"),
        (r" per | an (?=hour)| в (?=час|мин|год)| (?:за|на) (?=годину|рік)", "/"),
        (r"^(?:Nm|нм)\^?3(?= ?/)", "normal_cubic_metre"),
        (r"^(?:std\.?|standard) ?(?:cc|cm\^?3)(?= ?/)|^scm\^?3(?= ?/)", "scc"),
        (r"^(?:std\.?|standard) ?(?:l|lit(?:er|re)s?)(?= ?/)", "sl"),
        (r"^(?:std\.?|standard) ?ft\^?3(?= ?/)", "scf"),
    )
]
_KIND_OF_CURRENT = re.compile(r"(?<=.)(?:[ _(]*(?:a\.?c|d\.?c|rms|eff)\.?\)?| ?~)+$", re.IGNORECASE)
_TEMPERATURE_SCALES = {
    **dict.fromkeys(("°c", "c", "с", "celsius", "centigrade"), (1.0, ZERO_CELSIUS)),
    **dict.fromkeys(("°f", "f", "fahrenheit"), (5 / 9, 459.67 * 5 / 9)),
    **dict.fromkeys(("k", "к", "°k", "°к", "degk", "kelvin", "kelvins"), (1.0, 0.0)),
    **dict.fromkeys(("°r", "degr", "rankine"), (5 / 9, 0.0)),
}
_NAMED_TON = re.compile(r"\b(short|long|metric) tons?\b", re.IGNORECASE)
_AMBIGUOUS = (
    (r"\btons?\b", "may be a short, a long or a metric ton", "Write t for the tonne, or short ton or long ton."),
    (r"\bт/год\b", "is per hour in Ukrainian and per year in Russian", "Write t/h or t/year."),
    (r"\bMBtu", "is a thousand Btu to some and a million to others", "Write kBtu or MMBtu."),
)
_MARKED_PRESSURE = re.compile(
    r"""(?P<unit>[a-zμ]?(?:pa|bar|torr)|psi|atm|(?:mm|in|um|μm)Hg|mmWater|microns?|kgf?/cm\^?2
          |[мкг]?(?:па|бар)|торр|атм?|кгс/см\^?2)
        [ ,_.-]*[(\[]?(?:
            (?P<absolute>a|abs|absolute?|абс|а)
          | (?P<gauge>g|ga|gauge|gage|ü|rel|relative?|изб|надл|и)
          | (?P<vacuum>v|vac|vacuum|of[ ]vacuum)
        )\.?[)\]]?""",
    re.IGNORECASE | re.VERBOSE,
)
_INCH_OF_THICKNESS = re.compile(r"[*/ .-]*\bin(?:ch)?\b(?!\^|-\d)\.?(?: (?:of )?thick(?:ness)?)?", re.IGNORECASE)
_SQUARE_FOOT = re.compile(r"(?:ft|foot|feet)\^?2|\bSF\b", re.IGNORECASE)
_PER_YEAR = re.compile(r"(?: ?/ ?| a )(?:a|y|yr|year|annum|jahr|год|рік)$| p\.?a$", re.IGNORECASE)
_GAS_FLOW = "Pa*m^3/s"


@lru_cache(maxsize=1024)
def unit_size(symbol: str, unit: Unit) -> Scale:
    """The factor and offset from `symbol` to SI, reading it as the kind of quantity that `unit` is."""
    text = standard_spelling(symbol)
    for pattern, cause, fix in _AMBIGUOUS:
        if found := re.search(pattern, text, re.IGNORECASE):
            raise InputError("", f'"{found[0]}" {cause}', fix)
    if unit.metric == "year" and text.lower() == "год":
        raise InputError("", '"год" is an hour in Ukrainian and a year in Russian', "Write year or h.")
    if unit.is_temperature:
        if text.lower() not in _TEMPERATURE_SCALES:
            raise InputError("", f'"{symbol}" is not a temperature scale', "Use °C, °F or K.")
        return _TEMPERATURE_SCALES[text.lower()]
    if unit.name == "money" and text != "%":
        return _price_factor(symbol, unit), 0.0
    if unit.base == "Pa" and (marked := _MARKED_PRESSURE.fullmatch(text)):
        return _marked_pressure(marked, symbol, unit)
    if unit.gas_density and (volume := _gas_volume_flow(text)):
        if math.isnan(unit.gas_density):
            cause = f'"{symbol}" is a volume flow, whose mass depends on a gas that is still to be chosen'
            raise InputError("", cause, "Fix the gas, or give a mass flow such as kg/h.")
        return volume * unit.gas_density, 0.0
    if unit.role == "yearly":
        text = _PER_YEAR.sub("", text)
    if unit.base == "K/s":
        text = re.sub(r"^° ?(?=/)", "deg", text)
    if unit.base in ("V", "A"):
        text = _KIND_OF_CURRENT.sub("", text)
    if "K" in unit.base:
        text = _BARE_DEGREE.sub("°F" if "btu" in text.lower() else "K", text)
    return _factor(text, symbol, unit), 0.0


def base_powers(symbol: str) -> tuple[float, ...]:
    """The powers of the base dimensions, for a unit whose kind of quantity is not known beforehand."""
    try:
        return likeliest_powers(standard_spelling(symbol))
    except UnreadableError:
        raise InputError("", f'"{symbol}" is not a known unit', "Use one such as mm, kg, kW or degC.") from None


@lru_cache(maxsize=1024)
def assumption(symbol: str, unit: Unit) -> str:
    """What `unit_size` had to assume, as the end of a sentence about the quantity. Empty if nothing."""
    text = standard_spelling(symbol)
    if unit.role == "vacuum" and is_bare_inches_of_mercury(symbol):
        return 'is taken as an absolute pressure. For the reading of a vacuum gauge, write "inHg vacuum".'
    if unit.gas_density and _sizes(text, "m^3/s") and not _sizes(text, _GAS_FLOW):
        return "is taken as a volume at 20 °C and 101325 Pa."
    if is_standard_flow(symbol, unit):
        return "is taken as a free-air speed: the volume flow at atmospheric pressure."
    if unit.name == "money" and re.search(OTHER_CURRENCY, text, re.IGNORECASE):
        return "is not converted to another currency. The built-in prices are in US dollars."
    if unit.base in ("K", "K/s") and re.match(r"deg(?:rees?|s)?\b|° ?/", text, re.IGNORECASE):
        return "is taken in degrees Celsius. For Fahrenheit, write °F."
    return ""


def is_standard_flow(symbol: str, unit: Unit) -> bool:
    """Whether a volume flow is written in a unit such as scfm, which measures the gas at atmospheric pressure."""
    return unit.base == "m^3/s" and bool(_sizes(standard_spelling(symbol), _GAS_FLOW))


def is_bare_inches_of_mercury(symbol: str) -> bool:
    return standard_spelling(symbol) == "inHg"


def is_marked_absolute(symbol: str) -> bool:
    marked = _MARKED_PRESSURE.fullmatch(standard_spelling(symbol))
    return bool(marked and marked["absolute"])


@lru_cache(maxsize=1024)
def standard_spelling(symbol: str) -> str:
    text = _NAMED_TON.sub(lambda match: f"{match[1].lower()}_ton", normalized(symbol))
    for phrase, replacement in _PHRASES:
        text = phrase.sub(replacement, text)
    return text.replace("delta_°", "delta_deg").replace("delta_ °", "delta_deg").rstrip(".")


def _gas_volume_flow(text: str) -> float:
    """The size of a standard or plain volume flow, in m³/s at 20 °C and 101325 Pa. It is 0 for any other unit."""
    if standard := _sizes(text, _GAS_FLOW):
        return standard[0] / STANDARD_ATMOSPHERE
    return next(iter(_sizes(text, "m^3/s")), 0.0)


def _sizes(text: str, base: str) -> list[float]:
    """Like `factors`, but from the listed names alone, and empty for a text that is not a unit."""
    return factors(text, base, with_pint=False)


def _factor(text: str, symbol: str, unit: Unit) -> float:
    try:
        sizes = _per_inch_conductivity(text, unit) or [
            size for base in (unit.base, *unit.other_bases) for size in factors(text, base)
        ]
    except UnreadableError:
        raise InputError("", f'"{symbol}" is not a known unit', _unit_advice(unit)) from None
    if len(sizes) > 1:
        fix = "Check the case (m is milli, M is mega), and put * between units."
        raise InputError("", f'"{symbol}" can be read in more than one way', fix)
    if sizes:
        return sizes[0] / base_measure(unit.base).factor
    if not unit.base:
        raise InputError("", f'this number takes no unit, but has "{symbol}"', _unit_advice(unit))
    if unit.base == _GAS_FLOW and _sizes(text, "Pa/s"):
        fix = "Give it as leak_up_rate, which is multiplied by the volume of the chamber."
        raise InputError("", f'"{symbol}" is a rate of pressure rise, not a gas flow', fix)
    raise InputError("", f'"{symbol}" is not a unit of {unit.name}', _unit_advice(unit))


def _unit_advice(unit: Unit) -> str:
    """It names units alone: the user's number beside another unit would be another value."""
    if not unit.base:
        return "Give a plain number."
    return f"Use a unit such as {' or '.join(dict.fromkeys([unit.label('si'), unit.label('us')]))}."


def _per_inch_conductivity(text: str, unit: Unit) -> list[float]:
    """US data sheets print Btu·in/(h·ft²·°F) with the inch anywhere, as in Btu/hr/ft²/°F/in."""
    if not (unit.base.startswith("W/(m*K") and "btu" in text.lower() and _SQUARE_FOOT.search(text)):
        return []
    rest, inches = _INCH_OF_THICKNESS.subn("", text)
    if inches != 1:
        return []
    return [size * 0.0254 for size in _sizes(rest.replace("()", ""), f"{unit.base}/m")]


def _marked_pressure(marked: re.Match[str], symbol: str, unit: Unit) -> Scale:
    factor = _factor(marked["unit"], symbol, unit)
    if marked["absolute"] or unit.name != "pressure":
        return factor, 0.0
    if marked["gauge"]:
        fix = "Give the absolute pressure: add the pressure of the atmosphere, about 1.013 bar or 14.7 psi."
        raise InputError("", f'"{symbol}" is a gauge pressure', fix)
    if marked["unit"] != "inHg":
        cause = f'"{symbol}" is ambiguous: it may be an absolute pressure, or a gauge reading below the atmosphere'
        raise InputError("", cause, f'Give the absolute pressure, in "{marked["unit"]} abs".')
    return -factor, STANDARD_ATMOSPHERE


def _price_factor(symbol: str, unit: Unit) -> float:
    """A currency counts as 1. A price per another amount is converted to a price per `unit.per`."""
    price = _PRICE.fullmatch(normalized(symbol).rstrip("."))
    advice = f"Give a price per {unit.per}, in USD/{unit.per}." if unit.per else "Give an amount of money, in USD."
    if not price:
        raise InputError("", f'"{symbol}" is not a unit of money', advice)
    factor = 0.01 if re.search(_CENT, price["currency"], re.IGNORECASE) else 1.0
    if not (price["per"] or price["each"]):
        return factor
    if price["each"] or _PIECE.fullmatch(price["per"]):
        sizes = [] if unit.per else [1.0]
    else:
        amounts = _sizes(standard_spelling(price["per"]), unit.per) if unit.per else []
        sizes = [base_measure(unit.per).factor / amount for amount in amounts]
    if len(sizes) != 1:
        needed = f"a price per {unit.per}" if unit.per else "an amount of money"
        raise InputError("", f'"{symbol}" cannot be converted to {needed}', advice)
    return factor * sizes[0]
