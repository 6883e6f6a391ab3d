"""Kinds of quantity, and how each is shown. Inside the product every value is in SI and kelvin."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from objectives.arrays import Floats
from objectives.units.expressions import conversion
from objectives.unreached import Unreached

System = Literal["si", "us"]
_Value = TypeVar("_Value", float, Floats)
_system: ContextVar[System] = ContextVar("system", default="si")
_currency: ContextVar[str] = ContextVar("currency", default="")
_CURRENCY_SIGNS = {"USD": "$", "EUR": "€", "GBP": "£"}
"""These stand before the figure. Any other currency is written after it, as its code."""

ZERO_CELSIUS = 273.15
STANDARD_ATMOSPHERE = 101325.0
HOUR = 3600.0
YEAR = 365.25 * 24 * HOUR
KILOWATT_HOUR = 3.6e6


def celsius(degrees: float) -> float:
    """The temperature in kelvin."""
    return degrees + ZERO_CELSIUS


@dataclass(frozen=True)
class Unit:
    """A dimension with its display units. Each string is one that a default pint registry reads."""

    name: str
    base: str
    """The coherent SI unit that models compute in; empty for bare numbers."""
    metric: str = ""
    us: str = ""
    other_bases: tuple[str, ...] = ()
    """Further dimensions that are accepted, for a constant whose dimension depends on another input."""
    usual: tuple[float, float] = (-math.inf, math.inf)
    """The range of likely values in SI. It tells whether the mark in 1.200 or 1,200 may separate thousands."""
    role: Literal["", "bore", "vacuum", "yearly"] = ""
    """It selects further spellings; see `BORE`, `VACUUM_PRESSURE` and `YEARLY_TIME`."""
    per: str = ""
    """The amount that a price is for, such as "kg"."""
    gas_density: float = 0.0
    """kg/m³ at 20 °C and 101325 Pa, for a mass flow that may be written as a volume flow. NaN if the gas varies."""

    def shown_as(self, metric: str, us: str = "") -> "Unit":
        """The same dimension with other display units."""
        return replace(self, metric=metric, us=us or metric)

    def symbol(self, system: System | None = None) -> str:
        """The display unit, as pint and study files spell it."""
        metric = self.metric or self.base
        return (self.us or metric) if (system or _system.get()) == "us" else metric

    def label(self, system: System | None = None) -> str:
        """The display unit, as people write it."""
        if self.name == "money" and (currency := _currency.get()):
            return _CURRENCY_SIGNS.get(currency, currency) + (f"/{self.per}".replace("^2", "²") if self.per else "")
        text = (
            self.symbol(system).replace("delta_", "").replace("degC", "°C").replace("degF", "°F").replace("degR", "°R")
        )
        text = text.replace("^2", "²").replace("^3", "³").replace("^4", "⁴").replace("*", "·").replace("_", " ")
        return re.sub(r"\bu(?=[mF]\b)", "µ", text).replace("ohm", "Ω").replace("percent", "%")

    def data_symbol(self, system: System | None = None) -> str:
        """The unit of JSON and of exported tables: coherent SI with °C, or the US display unit."""
        if (system or _system.get()) == "us":
            return self.symbol("us")
        return "degC" if self.is_temperature else self.base

    @property
    def is_temperature(self) -> bool:
        """True for a point on a temperature scale, as opposed to a difference."""
        return self.name == "temperature"

    def to(self, value: _Value, symbol: str) -> _Value:
        """Convert a value from SI to the unit `symbol`."""
        factor, offset = conversion(symbol, self.base)
        return (value - offset) / factor

    def to_display(self, value: _Value, system: System | None = None) -> _Value:
        return self.to(value, self.symbol(system))

    def from_display(self, value: _Value, system: System | None = None) -> _Value:
        factor, offset = conversion(self.symbol(system), self.base)
        return value * factor + offset


def current_system() -> System:
    return _system.get()


@contextmanager
def display_system(system: System) -> Iterator[None]:
    """Make `system` the default, so that messages written deep in a model use the reader's units."""
    token = _system.set(system)
    try:
        yield
    finally:
        _system.reset(token)


@contextmanager
def display_currency(currency: str) -> Iterator[None]:
    """Show money in this currency, such as "USD". Without one, money is a bare number."""
    token = _currency.set(currency)
    try:
        yield
    finally:
        _currency.reset(token)


def figure(value: float, digits: int = 4) -> str:
    """A number with `digits` significant digits, in plain notation where that is readable."""
    if math.isnan(value):
        return "-"
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def show(value: float, unit: Unit, system: System | None = None, digits: int = 4) -> str:
    """An SI value as text for people: `show(0.115, LENGTH)` is "115 mm"."""
    if isinstance(value, Unreached):
        return value.words
    shown = unit.to_display(float(value), system)
    return labelled(figure(round(shown, 9) if unit.is_temperature else shown, digits), unit, system)


def labelled(number: str, unit: Unit, system: System | None = None) -> str:
    """A number that is in the display unit already, with that unit."""
    label = unit.label(system)
    if unit.name == "money" and label[:1] in _CURRENCY_SIGNS.values() and number != "-":
        digits = number.removeprefix("-")
        digits = f"{int(digits):,}" if digits.isdecimal() else re.sub(r"^\d+\.\d$", r"\g<0>0", digits)
        return f"{'-' if number.startswith('-') else ''}{label[0]}{digits}{label[1:]}"
    return f"{number} {label}".rstrip()


def spell(value: float, unit: Unit, system: System | None = None) -> str | float | int:
    """An SI value as a study file takes it, with no digits lost that matter."""
    if not unit.base:
        return int(value) if float(value).is_integer() and abs(value) < 1e15 else float(f"{value:.15g}")
    shown = unit.to_display(float(value), system)
    number = f"{round(shown, 10) if unit.is_temperature else shown:.13g}"
    return f"{clear_figure(number)} {unit.symbol(system).replace('delta_', '')}"


def clear_figure(number: str) -> str:
    """Add a zero to a number such as 1.222, whose point a reader could take for a thousands mark."""
    return f"{number}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", number) else number


def priced_by_name(name: str, unit: Unit) -> Unit:
    """The unit of a declared name. A price is per the unit that its name ends in, as in `price_per_kg`."""
    per = {"kg": "kg", "kwh": "kWh", "m": "m", "m2": "m^2"}.get(name.rpartition("_per_")[2])
    if not per or unit.name != "money":
        return unit
    # No material costs less than 20 dollars a tonne, so 1.200 USD/t may mean 1200.
    return replace(unit, per=per, usual=(0.02, 1e5) if per == "kg" else unit.usual)


RATIO = Unit("ratio", "")
COUNT = Unit("count", "")
MONEY = Unit("money", "")
TEMPERATURE = Unit("temperature", "K", "degC", "degF", usual=(200, 4500))
TEMPERATURE_DIFFERENCE = Unit("temperature difference", "K", "K", "delta_degF")
HEATING_RATE = Unit("heating rate", "K/s", "K/h", "delta_degF/h", usual=(10 / HOUR, 30))
LENGTH = Unit("length", "m", "mm", "in")
LONG_LENGTH = LENGTH.shown_as("m", "ft")
BORE = replace(LENGTH, role="bore")
"""A length that may also be written as a flange: KF25, ISO100, DN40."""
AREA = Unit("area", "m^2", "m^2", "ft^2")
SMALL_AREA = AREA.shown_as("mm^2", "in^2")
VOLUME = Unit("volume", "m^3", "m^3", "ft^3")
ANGLE = Unit("angle", "rad", "deg")
MASS = Unit("mass", "kg", "kg", "lb")
MASS_FLOW = Unit("mass flow", "kg/s", "kg/h", "lb/h")
DENSITY = Unit("density", "kg/m^3", "kg/m^3", "lb/ft^3", usual=(10, 25_000))
TIME = Unit("time", "s", "h")
LONG_TIME = replace(TIME, usual=(100 * HOUR, 200 * YEAR))
"""Hours of operation or of life, where 8.000 h is more likely eight thousand than eight."""
YEARLY_TIME = replace(LONG_TIME, role="yearly")
"""The hours of one year, which may also be written as h/year."""
MINUTES = TIME.shown_as("min")
SECONDS = TIME.shown_as("s")
YEARS = TIME.shown_as("year")
FREQUENCY = Unit("frequency", "Hz")
SPEED = Unit("speed", "m/s", "m/s", "ft/s")
VOLUME_FLOW = Unit("volume flow", "m^3/s", "m^3/h", "ft^3/min")
WATER_FLOW = VOLUME_FLOW.shown_as("L/min", "gal/min")
PRESSURE = Unit("pressure", "Pa", "Pa", "torr", usual=(0, math.inf))
VACUUM_PRESSURE = replace(PRESSURE, role="vacuum")
"""A pressure that a pump is to reach, where a bare 29 inHg is probably a gauge reading."""
PRESSURE_DIFFERENCE = Unit("pressure difference", "Pa", "Pa", "torr")
POWER = Unit("power", "W", "W", "Btu/h", usual=(10, 1e9))
ELECTRIC_POWER = POWER.shown_as("kW")
APPARENT_POWER = Unit("apparent power", "VA", "kVA")
ENERGY = Unit("energy", "J", "kWh")
SPECIFIC_ENERGY = Unit("energy per mass", "J/kg", "kWh/kg", "kWh/lb")
LATENT_HEAT = SPECIFIC_ENERGY.shown_as("kJ/kg", "Btu/lb")
HEAT_FLUX = Unit("heat flux", "W/m^2", "W/m^2", "Btu/(h*ft^2)", usual=(10, 1e9))
SURFACE_LOAD = HEAT_FLUX.shown_as("W/cm^2", "W/in^2")
CONDUCTIVITY = Unit("thermal conductivity", "W/(m*K)", "W/(m*K)", "Btu*in/(h*ft^2*delta_degF)", usual=(0, 500))
FILM_COEFFICIENT = Unit("heat transfer coefficient", "W/(m^2*K)", "W/(m^2*K)", "Btu/(h*ft^2*delta_degF)")
RADIATION_CONSTANT = Unit("radiation constant", "W/(m^2*K^4)", "W/(m^2*K^4)", "Btu/(h*ft^2*degR^4)")
SPECIFIC_HEAT = Unit("specific heat", "J/(kg*K)", "J/(kg*K)", "Btu/(lb*delta_degF)", usual=(100, 20_000))
VOLTAGE = Unit("voltage", "V")
CURRENT = Unit("current", "A")
RESISTANCE = Unit("resistance", "ohm")
RESISTIVITY = Unit("resistivity", "ohm*m", "ohm*mm^2/m")
