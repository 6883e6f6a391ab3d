"""One firing's temperatures and power over time, and its segments as a table."""

import math
from collections.abc import Sequence

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Result
from objectives.contract.details import Amount, Band, Plot, Series, Sheet
from objectives.models.resistance_furnace.explanation.pictures import POWER_AXIS, TEMPERATURE_AXIS, TIME_AXIS
from objectives.models.resistance_furnace.schedule.cones import cone_name
from objectives.models.resistance_furnace.schedule.furnace import Course, Furnace
from objectives.models.resistance_furnace.schedule.records import (
    AT_FULL_POWER,
    CHAMBER,
    LOAD,
    POWER,
    POWER_OFF,
    SET_POINT,
    TIME,
)
from objectives.units import show

_LEAST_BAND = 0.002
"""A shorter stretch at full power, as a share of the plot's width, would not be seen."""


def set_points(course: Course) -> Floats:
    """NaN where no program runs."""
    values = course.history()[SET_POINT].copy()
    values[course.outcomes["firing_points"][0] :] = values[values == POWER_OFF] = np.nan
    return np.asarray(values)


def full_power(furnace: Furnace, temperatures: Floats) -> Floats:
    """What the elements of one design can give at each of these temperatures."""
    return np.broadcast_to(furnace.supply.at(temperatures[:, None]), (len(temperatures), 1))[:, 0]


def firing_plots(
    furnace: Furnace, course: Course, *, temperatures: Sequence[Series] = (), powers: Sequence[Series] = ()
) -> list[Plot]:
    """The two plots of a firing. `temperatures` and `powers` are drawn over them."""
    history = course.history()
    time, bands = history[TIME], _full_power_bands(history)
    if (quench_time := course.outcomes["quench_time"][0]) > 0:
        bands.append(Band("quench", time[-1] - quench_time, time[-1], "quench"))
    heat = [Series("Chamber", time, history[CHAMBER])]
    if furnace.charge.bodies:
        heat.append(Series("Load" if "load" in furnace.inputs else "Fixtures", time, history[LOAD]))
    heat.append(Series("Set point", time, set_points(course), "limit"))
    power = [Series("Elements", time, history[POWER])]
    if furnace.supply.is_limited:
        power.append(Series("Full power", time, full_power(furnace, history[CHAMBER]), "limit"))
    return [
        Plot("Temperatures through the firing", TIME_AXIS, TEMPERATURE_AXIS, [*heat, *temperatures], bands),
        Plot("Power through the firing", TIME_AXIS, POWER_AXIS, [*power, *powers], bands),
    ]


def _full_power_bands(history: Floats) -> list[Band]:
    """A row's flag holds for the step that ends there."""
    time, changes = history[TIME], np.diff(history[AT_FULL_POWER], append=0.0)
    stretches = zip(time[changes > 0], time[changes < 0], strict=True)
    return [
        Band("full power", start, end, "full power") for start, end in stretches if end - start > _LEAST_BAND * time[-1]
    ]


def segment_sheet(furnace: Furnace, course: Course, result: Result) -> Sheet:
    inputs = furnace.inputs
    rows: list[list[str | Amount]] = []
    for number, (path, segment) in enumerate(zip(inputs.items("schedule"), course.segments[0], strict=True), 1):
        is_paced = any(f"{path}.{name}" in inputs for name in ("rate", "time", "off"))
        rows.append(
            [
                str(number),
                "power off" if segment["to"] == POWER_OFF else Amount(segment["to"], units.TEMPERATURE),
                Amount(segment["set_time"], units.TIME) if is_paced else "as fast as possible",
                Amount(segment["ramp_time"], units.TIME),
                Amount(segment["time"] - segment["ramp_time"], units.TIME),
                Amount(segment["energy"], units.ENERGY),
                Amount(segment["end_power"], units.ELECTRIC_POWER),
            ]
        )
    note = f"The firing reaches {describe_peak(result)}."
    if not math.isnan(result["cone"][0]):
        rate = show(result["final_climb_rate"][0], units.HEATING_RATE, digits=3)
        note += f" The cone is from Orton's chart at a final climb of {rate}."
        if hold := furnace.hold_at_peak(course)[0]:
            note += f" It counts the hold of {show(hold, units.TIME, digits=3)} at the top, which is an estimate."
    columns = ("Segment", "To", "Ramp as set", "Ramp as fired", "Hold", "Energy", "Power at the end")
    return Sheet("Segments of the firing", columns, rows, note=note)


def describe_peak(result: Result) -> str:
    peak = show(result["peak_temperature"][0], units.TEMPERATURE)
    return peak if math.isnan(result["cone"][0]) else f"{peak} ({cone_name(result['cone'][0])})"
