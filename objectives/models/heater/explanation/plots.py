"""Plots of one heater against the furnace's temperature and against the conductor's size."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Result
from objectives.contract.details import Axis, Plot, Series
from objectives.models.heater.bank import Bank
from objectives.models.heater.circuit import COLD, COLD_START_SURGE
from objectives.models.heater.compute import compute
from objectives.models.heater.ratings import Rating
from objectives.models.heater.supply import COLD_CURRENT_LIMIT

_POINTS = 41
_ELEMENT_TEMPERATURE = Axis("Element temperature", units.TEMPERATURE)


def plots(bank: Bank, result: Result) -> list[Plot]:
    found = [*_against_load_temperature(bank, result), _life(bank, result)]
    if not bank.is_ceramic:
        found.append(_against_size(bank, result))
    if result["cold_current"][0] > COLD_START_SURGE * result["line_current"][0]:
        found.append(_surge(bank, result))
    return found


def _varied(bank: Bank, changes: Mapping[str, float | Floats], without: tuple[str, ...] = ()) -> Result:
    many = bank.inputs.take(np.zeros(_POINTS, dtype=np.intp))
    values = {path: value for path, value in many.values.items() if path not in without}
    return compute(replace(many, values={**values, **changes}, wanted=frozenset()))


def _this_design(x: float, y: float) -> Series:
    return Series("This design", [x], [y], "points")


def _against_load_temperature(bank: Bank, result: Result) -> list[Plot]:
    """The elements keep their length while the furnace's temperature varies."""
    load = bank.load_temperature[0]
    loads = np.linspace(max(load - 400, 0.7 * load), load + 100, _POINTS)
    if bank.is_ceramic:
        varied = _varied(bank, {"load_temperature": loads})
    else:
        changes = {"load_temperature": loads, "element_length": result["element_length"][0]}
        varied = _varied(bank, changes, ("power", "element_resistance"))
    axis = Axis("Load temperature" if "load_area" in bank.inputs else "Chamber temperature", units.TEMPERATURE)
    temperatures = [
        Series("Element", loads, varied["element_temperature"]),
        Series("Its limit", loads, varied["temperature_limit"], "limit"),
        _this_design(load, result["element_temperature"][0]),
    ]
    surface_loads = [
        Series("At full power", loads, varied["surface_load"]),
        Series("Allowed", loads, varied["allowed_surface_load"], "limit"),
        _this_design(load, result["surface_load"][0]),
    ]
    if "maker_surface_load" in varied.checks:
        surface_loads.insert(2, Series("The maker's curve", loads, varied["maker_surface_load"], "limit"))
    return [
        Plot("Element temperature at full power", axis, _ELEMENT_TEMPERATURE, temperatures),
        Plot("Surface load", axis, Axis("Surface load", units.SURFACE_LOAD), surface_loads),
    ]


def _life(bank: Bank, result: Result) -> Plot:
    actual, limit = result["element_temperature"][0], result["temperature_limit"][0]
    temperatures = np.linspace(max(min(actual, limit - 150) - 50, COLD), max(actual, limit) + 30, _POINTS)
    lives = Rating(bank).life(temperatures)
    series = [
        Series("Life", temperatures, lives),
        Series("Temperature limit", [limit, limit], [lives.min(), lives.max()], "limit"),
        _this_design(actual, result["service_life"][0]),
    ]
    return Plot("Life (an estimate)", _ELEMENT_TEMPERATURE, Axis("Time at full heat", units.TIME, log=True), series)


def _against_size(bank: Bank, result: Result) -> Plot:
    """Each size gets the length that it needs for the same power."""
    growth = np.linspace(0.8, 1.4, _POINTS)
    sizes = bank.thickness[0] * growth
    changes = {"wire_diameter": sizes, "ribbon_thickness": sizes, "ribbon_width": bank.width[0] * growth}
    changes["bore_diameter"] = bank.bore * growth
    replaced = ("wire_size", "ribbon_size", "element_length", "element_resistance")
    varied = _varied(bank, {**changes, "power": result["power"][0]}, replaced)
    has_room = np.full(_POINTS, True) if bank.is_on_work_tube else varied["wall_coverage"] <= 1
    if bank.groove is not None:
        has_room &= varied["stretch_ratio"] >= bank.form.pitch_ratios[0]
    fits = np.where(has_room, 1.0, np.nan)
    series = [Series("Element", sizes, varied["element_temperature"] * fits)]
    if np.isnan(fits).any():
        too_long = np.where(np.isnan(fits) | np.isnan(np.append(fits[1:], 1.0)), varied["element_temperature"], np.nan)
        series.append(Series("Too long to fit", sizes, too_long))
    series += [
        Series("Its limit", sizes, varied["temperature_limit"], "limit"),
        _this_design(bank.thickness[0], result["element_temperature"][0]),
    ]
    label = "Ribbon thickness, with the width in proportion" if bank.form.kind == "ribbon" else "Wire diameter"
    return Plot("Other sizes at the same power", Axis(label, units.LENGTH), _ELEMENT_TEMPERATURE, series)


def _surge(bank: Bank, result: Result) -> Plot:
    hot, current = result["element_temperature"][0], result["line_current"][0]
    temperatures = np.linspace(COLD, hot, _POINTS)
    full = current * result["hot_resistance"] / bank.resistance_at(temperatures, result["element_length"])
    if "supply" in bank.inputs:
        held = Series("With the current limit", temperatures, np.minimum(full, COLD_CURRENT_LIMIT * current))
    else:
        held = Series("On the lowest tap", temperatures, full * result["lowest_tap_voltage"] / result["line_voltage"])
    series = [Series("On the full voltage", temperatures, full), held, _this_design(hot, current)]
    return Plot("Current while the elements warm up", _ELEMENT_TEMPERATURE, Axis("Line current", units.CURRENT), series)
