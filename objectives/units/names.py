"""The names of units, each with all that it may mean.

The common ones are listed here, because reading `W/mK` or `2200 F` needs every meaning of a name, and because loading
pint takes longer than computing a wall. A test holds each factor against pint, which also supplies all other names.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any

_BASES = ("length", "mass", "time", "temperature", "current", "substance", "angle")


@dataclass(frozen=True)
class Measure:
    """A size in SI, and the powers of the base dimensions."""

    factor: float
    powers: tuple[float, ...] = (0,) * len(_BASES)

    def __mul__(self, other: "Measure") -> "Measure":
        return Measure(self.factor * other.factor, tuple(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __rmul__(self, factor: float) -> "Measure":
        return Measure(factor * self.factor, self.powers)

    def __pow__(self, power: float) -> "Measure":
        return Measure(math.pow(self.factor, power), tuple(power * own for own in self.powers))

    def __truediv__(self, other: "Measure") -> "Measure":
        return self * other**-1


ONE = Measure(1.0)
_M, _KG, _S, KELVIN, _A, _MOL, _RAD = (Measure(1.0, tuple(float(base == own) for base in _BASES)) for own in _BASES)
_N = _KG * _M / _S**2
_PA, _J = _N / _M**2, _N * _M
_W = _J / _S
_V = _W / _A
_INCH, _POUND, _HOUR, _LITRE = 0.0254 * _M, 0.45359237 * _KG, 3600 * _S, 1e-3 * _M**3
_MM_HG, _FAHRENHEIT = 133.322387415 * _PA, 5 / 9 * KELVIN
_STANDARD_LITRE = 101325 * 293.15 / 273.15 * (_PA * _LITRE)
"""Gas measured at 0 °C and 1 atm, as pV at 20 °C."""
_CUBIC_FOOT, _MINUTE, _BTU = (12 * _INCH) ** 3, 60 * _S, 1055.056 * _J
_STANDARD_CUBIC_FOOT = 101325 * 293.15 / (529.67 * 5 / 9) * (_PA * _CUBIC_FOOT)
"""Gas measured at 70 °F and 1 atm, as pV at 20 °C."""

_PREFIXES = {"n": 1e-9, "u": 1e-6, "μ": 1e-6, "m": 1e-3, "c": 1e-2, "d": 0.1, "h": 100.0, "k": 1e3, "M": 1e6, "G": 1e9}
_CYRILLIC_PREFIXES = {"n": "н", "u": "мк", "m": "м", "c": "с", "d": "д", "h": "г", "k": "к", "M": "М", "G": "Г"}

UNITS: tuple[tuple[str, str, Measure, str], ...] = (
    # pint's name, the spellings, the size, and the prefixes that it takes
    ("meter", "m м", _M, "numcdk"),
    ("meter", "meter meters metre metres метр метра метров метри метрів", _M, ""),
    ("micrometer", "micron microns", 1e-6 * _M, ""),
    ("inch", 'in inch inches " zoll дюйм дюйма дюймов дюйми дюймів', _INCH, ""),
    ("foot", "ft foot feet '", 12 * _INCH, ""),
    ("thou", "mil mils thou", 1e-3 * _INCH, ""),
    ("foot^2", "SF", (12 * _INCH) ** 2, ""),
    ("meter^2", "qm", _M**2, ""),
    ("meter^3", "cbm", _M**3, ""),
    ("liter", "l L л", _LITRE, "m"),
    ("liter", "liter liters litre litres ltr литр литра литров літр літри літрів", _LITRE, ""),
    ("cc", "cc", 1e-3 * _LITRE, ""),
    ("gram", "g г", 1e-3 * _KG, "mk"),
    ("metric_ton", "t т tonne tonnes", 1e3 * _KG, ""),
    ("pound", "lb lbs lbm pound pounds", _POUND, ""),
    ("second", "s с", _S, "m"),
    ("second", "sec secs second seconds sek сек секунда секунды секунди секунд", _S, ""),
    ("minute", "min mins minute minutes minuten мин хв", _MINUTE, ""),
    ("minute", "минута минуту минуты минут хвилина хвилини хвилин", _MINUTE, ""),
    ("hour", "h hr hrs hour hours std ч час год", _HOUR, ""),
    ("hour", "stunde stunden часа часов година години годину годин", _HOUR, ""),
    ("day", "d day days tag tage сут сутки суток день дня дней дні днів доба доби добу діб", 24 * _HOUR, ""),
    ("year", "a yr yrs year years jahr jahre лет года рік роки років", 8766 * _HOUR, ""),
    ("kelvin", "K К kelvin °K degK", KELVIN, ""),
    ("delta_degC", "°C degC C С celsius delta_degC", KELVIN, ""),
    ("farad", "F Ф", _A * _S / _V, "num"),
    ("delta_degF", "°F degF F fahrenheit delta_degF °R degR rankine", _FAHRENHEIT, ""),
    ("newton", "N Н", _N, "k"),
    ("force_kilogram", "kgf кгс", 9.80665 * _N, ""),
    ("technical_atmosphere", "ат", 98066.5 * _PA, ""),
    ("pascal", "Pa Па", _PA, "mhkM"),
    ("bar", "bar бар", 1e5 * _PA, "um"),
    ("atmosphere", "atm атм", 101325 * _PA, ""),
    ("torr", "torr Torr торр", 101325 / 760 * _PA, "m"),
    ("mmHg", "mmHg", _MM_HG, ""),
    ("micrometer * mmHg / millimeter", "micron microns umHg μmHg", 1e-3 * _MM_HG, ""),
    ("inHg", "inHg", 25.4 * _MM_HG, ""),
    ("mmH2O", "mmWater", 9.80665 * _PA, ""),
    ("inch_H2O", "inWater", 25.4 * 9.80665 * _PA, ""),
    ("psi", "psi psia", 9.80665 / 0.0254**2 * 0.45359237 * _PA, ""),
    ("joule", "J Дж", _J, "kMG"),
    ("watt_hour", "Wh", _W * _HOUR, "kMG"),
    ("international_calorie", "cal кал", 4.1868 * _J, "kMG"),
    ("Btu", "Btu BTU", _BTU, "k"),
    ("therm", "therm therms", 1e5 * _BTU, ""),
    ("megaBtu", "MMBtu Dth dekatherm", 1e6 * _BTU, ""),
    ("Btu / hour", "Btuh", _BTU / _HOUR, ""),
    ("watt", "W Вт", _W, "mkMG"),
    ("watt", "watt watts ватт", _W, ""),
    ("volt_ampere", "VA ВА var VAr VAR вар", _W, "kM"),
    ("volt", "V В", _V, "mk"),
    ("volt", "volt volts VAC вольт", _V, ""),
    ("ampere", "A А", _A, "mk"),
    ("ampere", "amp amps ampere amperes ампер", _A, ""),
    ("ohm", "ohm Ohm ohms Ω Ом", _V / _A, "numk"),
    ("hertz", "Hz Гц", _S**-1, "kM"),
    ("tesla", "T Тл", _V * _S / _M**2, "m"),
    ("mole", "mol моль", _MOL, "k"),
    ("radian", "rad рад", _RAD, "m"),
    ("degree", "deg ° degree degrees", math.pi / 180 * _RAD, ""),
    ("percent", "% percent", 0.01 * ONE, ""),
    ("foot^3 / minute", "cfm acfm scfm", _CUBIC_FOOT / _MINUTE, ""),
    ("foot^3 / hour", "cfh acfh scfh", _CUBIC_FOOT / _HOUR, ""),
    ("meter^3 / hour", "cmh", _M**3 / _HOUR, ""),
    ("pound / foot^3", "pcf", _POUND / _CUBIC_FOOT, ""),
    ("cc / minute", "sccm", 1e-3 * _LITRE / _MINUTE, ""),
    ("liter / minute", "slm slpm lpm nlpm", _LITRE / _MINUTE, ""),
    ("atm * cc / minute * 293.15 / 273.15", "sccm", 1e-3 * _STANDARD_LITRE / _MINUTE, ""),
    ("atm * liter / minute * 293.15 / 273.15", "slm slpm nlpm", _STANDARD_LITRE / _MINUTE, ""),
    ("meter^3", "normal_cubic_metre", _M**3, ""),
    ("liter", "sl Nl NL нл", _LITRE, ""),
    ("foot^3", "scf", _CUBIC_FOOT, ""),
    ("atm * meter^3 * 293.15 / 273.15", "normal_cubic_metre", 1e3 * _STANDARD_LITRE, ""),
    ("atm * liter * 293.15 / 273.15", "sl Nl NL нл", _STANDARD_LITRE, ""),
    ("atm * cc * 293.15 / 273.15", "scc Nml NmL", 1e-3 * _STANDARD_LITRE, ""),
    ("atm * cc / second * 293.15 / 273.15", "sccs", 1e-3 * _STANDARD_LITRE / _S, ""),
    ("atm * foot^3 * 527.67 / 529.67", "scf", _STANDARD_CUBIC_FOOT, ""),
    ("atm * foot^3 / hour * 527.67 / 529.67", "scfh", _STANDARD_CUBIC_FOOT / _HOUR, ""),
    ("atm * foot^3 / minute * 527.67 / 529.67", "scfm", _STANDARD_CUBIC_FOOT / _MINUTE, ""),
    ("liter * micrometer * mmHg / millimeter / second", "lusec lusecs", 1e-3 * _MM_HG * _LITRE / _S, ""),
)


@cache
def meanings(ignoring_case: bool) -> dict[str, list[Measure]]:
    """The meanings of each spelling. The first one is pint's."""
    found: dict[str, list[Measure]] = defaultdict(list)
    for _, spellings, measure, prefixes in UNITS:
        for spelling in spellings.split():
            is_cyrillic = "а" <= spelling[0].lower() <= "я"
            forms = {spelling: measure}
            for prefix in prefixes.replace("u", "u" if is_cyrillic else "uμ"):
                forms[(_CYRILLIC_PREFIXES[prefix] if is_cyrillic else prefix) + spelling] = _PREFIXES[prefix] * measure
            for form, sized in forms.items():
                found[form.lower() if ignoring_case else form].append(sized)
    return dict(found)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def pint_meaning(name: str) -> list[Measure]:
    """What pint means by one name. pint is never given an expression, which it would evaluate."""
    import pint

    try:
        canonical = _registry().get_name(name)
        if not canonical or "degree_" in canonical.removeprefix("delta_degree_"):
            return []
        quantity = _registry().Quantity(1.0, canonical).to_base_units()
    except (pint.PintError, ValueError, KeyError, AttributeError, TypeError):
        return []
    powers = dict(quantity.unit_items())
    own = tuple(
        float(powers.pop(base, 0)) for base in ("meter", "kilogram", "second", "kelvin", "ampere", "mole", "radian")
    )
    # pint's plain calorie is the thermochemical one.
    factor = float(quantity.magnitude) * (
        4.1868 / 4.184 if canonical.endswith("calorie") and "_" not in canonical else 1
    )
    return [Measure(factor, own)] if any(own) and not powers and factor > 0 else []
