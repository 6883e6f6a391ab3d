"""What an element withstands: its temperature, its surface load, its life, and the shapes that do not sag.

The shapes and the corrections for size are from tables 9 to 14 of Murashkevich, Bogomazova and Alisienok (2014).
"""

from functools import cached_property

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.catalog.alloys import ATMOSPHERE_SYNONYMS, LIFE_AT_RECOMMENDED, MELTING_POINTS, maker_surface_loads
from objectives.models.heater.bank import Bank
from objectives.models.heater.circuit import is_word
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.units import HOUR, ZERO_CELSIUS

SCALING_FAMILIES = ("nicr", "fecral")
"""An oxide scale protects these alloys, so thin sections fail sooner. The tables of shapes apply only to them."""
LONGEST_LIFE = 100_000 * HOUR
_SIZE_SHIFT = ((0.2e-3, 0.4e-3, 1e-3, 3e-3, 6e-3), (-200.0, -100.0, -50.0, 0.0, 50.0))
"""The change of the temperature limit [K] against the diameter or thickness [m]."""
GRAPHITE_LOAD = 30e4
"""W/m². The highest surface load of graphite. An estimate."""
_FULL_RESERVE = 3.0
"""SiC has its whole life if its resistance may rise this many times. I Squared R reports two to three times."""
_SIC_LOAD_IN_HYDROGEN = 0.4
_LOAD_BY_CONTROL = {"thyristor": 1.0, "on-off": 0.8, "burst": 1.0, "phase-angle": 1.0}
"""Kanthal's curves are for thyristor control. Its handbook takes 20 % off them for on-off control."""
SHORT_PEAK_LOAD = 1.145
"""The factor on Kanthal's curves for a short peak. It is fitted to Krueger Pottery's 2.71 W/cm² at 1260 °C."""
SHORT_PEAK_SIZE_ALLOWANCE = 50.0
"""For a short peak, wire of 1 mm and more may reach the maker's maximum temperature. An estimate, in K."""
_SHORT_PEAK_COIL_RATIO = 7.0
"""Kanthal's furnace handbook, figure 4, gives coils in grooves an outer diameter of up to 8 wire diameters."""

_COIL_RATIO_ON_A_TUBE, _COIL_RATIO_OF_OTHERS = 13.0, 10.0
_COIL_RATIOS = {"nicr": {1000: 10, 1100: 9, 1200: 8}, "fecral": {1000: 8, 1100: 7, 1200: 6, 1300: 5}}
"""The greatest coil ratio by the element's temperature [°C]."""
_WIRE_HEIGHTS = {
    ("nicr", "wall"): {4: 250, 6: 300, 8: 300},
    ("nicr", "hearth"): {4: 300, 6: 360, 8: 360},
    ("nicr", "roof"): {4: 200, 6: 215, 8: 250, 10: 280, 12: 300},
    ("fecral", "wall"): {4: 200, 6: 200, 8: 250},
    ("fecral", "hearth"): {4: 240, 6: 240, 8: 300},
    ("fecral", "roof"): {4: 150, 6: 150, 8: 170, 10: 200, 12: 220},
}
"""The greatest height [mm], from each diameter [mm] upward. On the hearth it is 20 % more than on the wall."""
_RIBBON_WIDTHS = (0.01, 0.02, 0.03)
_RIBBON_HEIGHTS = {
    ("nicr", "upright"): {1100: (300, 400, 450), 1200: (200, 300, 350)},
    ("nicr", "level"): {1100: (240, 270, 320), 1200: (160, 220, 270)},
    ("fecral", "upright"): {1100: (250, 370, 420), 1200: (150, 230, 280), 1300: (130, 200, 250)},
    ("fecral", "level"): {1100: (180, 250, 300), 1200: (140, 175, 200), 1300: (120, 150, 170)},
}
"""The greatest height [mm] by temperature [°C], at each of `_RIBBON_WIDTHS`."""


def is_short_peak(bank: Bank) -> Bools:
    return is_word(bank.inputs, "rating", "short-peak")


def melting_point(bank: Bank) -> Floats:
    """Melting point [K] of each design's alloy, or NaN. An entry that states none has the one of its family."""
    by_family = bank.alloy.each(lambda entry: MELTING_POINTS.get(entry.values["family"], np.nan))
    stated = bank.alloy.number("melting_point")
    return np.where(np.isnan(stated), by_family, stated)


class Rating:
    """The alloy's limits and life, corrected for the atmosphere, the duty, the size and a short peak."""

    def __init__(self, bank: Bank) -> None:
        self._bank, alloy = bank, bank.alloy
        self.highest = alloy.number("max_temperature")
        atmosphere = bank.inputs.words("atmosphere")
        gases = [ATMOSPHERE_SYNONYMS.get(str(word), word) for word in atmosphere.options]
        limits = [[entry.values["atmospheres"].get(gas, np.nan) for gas in gases] for entry in alloy.options]
        listed = np.array(limits)[alloy.index, atmosphere.index] * alloy.factor("atmospheres")
        self.stands_atmosphere = ~np.isnan(listed)
        self.in_atmosphere = in_atmosphere = np.where(self.stands_atmosphere, listed, self.highest)
        self.atmosphere_shift = np.minimum(in_atmosphere - self.highest, 0.0)
        self.duty_shift = -alloy.number("intermittent_derating") * is_word(bank.inputs, "duty", "intermittent")
        # Oxidation uses up the section from its perimeter, so a ribbon lasts like the wire with the same ratio of them.
        by_ratio = bank.form.kind == "ribbon" and not bank.by_handbook
        self.size = 4 * bank.section / bank.perimeter if by_ratio else bank.thickness
        self.size_shift = np.interp(self.size, *_SIZE_SHIFT) * bank.is_of(*SCALING_FAMILIES)
        self.shift = self.atmosphere_shift + self.duty_shift + self.size_shift
        self.continuous_limit: Floats = np.minimum(self.highest + self.shift, in_atmosphere)
        self.temperature_limit = self.continuous_limit
        self.short_peak = is_short_peak(bank) & bank.is_of(*SCALING_FAMILIES)
        if self.short_peak.any():
            peak = self.highest + np.minimum(self.size_shift + SHORT_PEAK_SIZE_ALLOWANCE, 0.0)
            self.temperature_limit = np.where(self.short_peak, np.minimum(peak, in_atmosphere), self.continuous_limit)

    def life(self, temperature: Floats) -> Floats:
        """Life [s] at `temperature` [K]. With a supply, a contactor or a small reserve for ageing shortens it."""
        bank, inputs = self._bank, self._bank.inputs
        if "supply" not in inputs:
            return self._steady_life(temperature)
        # A contactor wears the elements like the higher surface load that Kanthal's rule makes up for.
        extra_load = (1 / inputs.lookup("control", _LOAD_BY_CONTROL) - 1) * bank.is_of(*SCALING_FAMILIES)
        extra = extra_load * np.maximum(temperature**4 - bank.load_temperature**4, 0.0)
        reserve = np.minimum((inputs["supply.resistance_reserve"] - 1) / (_FULL_RESERVE - 1), 1.0)
        return self._steady_life((temperature**4 + extra) ** 0.25) * np.where(bank.is_of("sic"), reserve, 1.0)

    def _steady_life(self, temperature: Floats) -> Floats:
        """Its logarithm is linear in 1/T (Arrhenius), through the catalog's points."""
        alloy = self._bank.alloy
        recommended = 1 / alloy.number("recommended_temperature")
        # An uncertainty study may move the two temperatures past each other.
        span = np.maximum(recommended - 1 / self.highest, 1e-9)
        position = (recommended - 1 / (temperature - self.shift)) / span
        exponent = position * np.log(alloy.number("life_at_max_temperature") / LIFE_AT_RECOMMENDED)
        return np.asarray(np.minimum(LIFE_AT_RECOMMENDED * np.exp(np.minimum(exponent, 10.0)), LONGEST_LIFE))

    @cached_property
    def _has_own_load_table(self) -> Bools:
        return self._bank.alloy.where(lambda entry: "max_surface_load" in entry.values)

    def tabled_surface_load(self) -> Floats:
        """The alloy's own `max_surface_load` [W/m²] at the load's temperature. Only graphite has a default."""
        bank = self._bank
        otherwise = np.where(bank.is_of("graphite"), GRAPHITE_LOAD, np.inf)
        if not self._has_own_load_table.any():
            return otherwise
        tabled = np.maximum(bank.alloy.curve("max_surface_load", 0.0)(bank.load_temperature), 0.0)
        tabled *= np.where(
            bank.is_of("sic") & is_word(bank.inputs, "atmosphere", "hydrogen"), _SIC_LOAD_IN_HYDROGEN, 1.0
        )
        return np.where(self._has_own_load_table, tabled, otherwise)

    def allowed_surface_load(self, exchange: Floats) -> Floats:
        """The load σ(T_limit⁴ − T_load⁴)/K [W/m²] that brings the element to its limit, or the alloy's own maximum."""
        load = self._bank.load_temperature
        hottest = np.maximum(self.temperature_limit, load)
        radiated = STEFAN_BOLTZMANN * (np.square(np.square(hottest)) - np.square(np.square(load))) / exchange
        return np.asarray(np.minimum(radiated, self.tabled_surface_load()))

    @cached_property
    def maker_curve(self) -> Floats:
        """Kanthal's surface load [W/m²] for this form at the load's temperature. NaN where no curve applies."""
        bank = self._bank
        load = np.full(bank.inputs.size, np.nan)
        for family, curve in maker_surface_loads(bank.form.name).items():
            applies = bank.is_of(family) & ~self._has_own_load_table
            if applies.any():
                load = np.where(applies, np.interp(bank.inputs.compact("load_temperature"), curve.x, curve.y), load)
        return load

    @property
    def control_factor(self) -> Floats:
        return self._bank.inputs.lookup("control", _LOAD_BY_CONTROL)

    @cached_property
    def continuous_maker_load(self) -> Floats:
        return self.maker_curve * self.control_factor

    @property
    def maker_surface_load(self) -> Floats:
        if not self.short_peak.any():
            return self.continuous_maker_load
        return np.where(self.short_peak, SHORT_PEAK_LOAD * self.maker_curve, self.continuous_maker_load)


def max_coil_ratio(bank: Bank, temperature: Floats, short_peak: Bools | bool = False) -> Numbers:
    """The greatest mean coil diameter, in wire diameters, at which a spiral at `temperature` [K] keeps its shape."""
    if bank.form.name == "spiral-tube":
        return _COIL_RATIO_ON_A_TUBE
    ratio = np.full(len(temperature), _COIL_RATIO_OF_OTHERS)
    for family, table in _COIL_RATIOS.items():
        chosen = bank.is_of(family)
        ratio[chosen] = np.interp(temperature[chosen] - ZERO_CELSIUS, list(table), list(table.values()))
    if bank.form.name == "spiral-groove" and np.any(short_peak):
        return np.where(short_peak, np.maximum(ratio, _SHORT_PEAK_COIL_RATIO), ratio)
    return ratio


def max_zigzag_height(bank: Bank, temperature: Floats) -> Floats:
    """The greatest height [m] of a zigzag that does not sag. NaN for the families that the tables leave out."""
    height = np.full(len(temperature), np.nan)
    for (family, mounting), by_diameter in _WIRE_HEIGHTS.items():
        chosen = bank.is_of(family) & is_word(bank.inputs, "mounting", mounting)
        if not chosen.any():
            continue
        if bank.form.kind == "wire":
            row = np.searchsorted(list(by_diameter), bank.thickness[chosen] * 1000 + 1e-9, side="right") - 1
            height[chosen] = np.array(list(by_diameter.values()))[np.maximum(row, 0)]
        else:
            table = _RIBBON_HEIGHTS[family, "upright" if mounting == "wall" else "level"]
            weights = (np.interp(temperature[chosen] - ZERO_CELSIUS, list(table), row) for row in np.eye(len(table)))
            heights = (np.interp(bank.width[chosen], _RIBBON_WIDTHS, row) for row in table.values())
            height[chosen] = sum(weight * each for weight, each in zip(weights, heights, strict=True))
    return np.asarray(height / 1000)
