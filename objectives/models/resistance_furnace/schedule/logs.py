"""A firing written as a log, and a controller's log replayed through the model."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from objectives import units
from objectives.arrays import Floats, Ints, Records
from objectives.contract import Column, Inputs, Log, Replay, Result, Timeline
from objectives.contract.details import Plot, Series
from objectives.errors import InputError
from objectives.models.resistance_furnace.parts import Parts
from objectives.models.resistance_furnace.schedule.furnace import Course, Furnace
from objectives.models.resistance_furnace.schedule.pictures import firing_plots, set_points
from objectives.models.resistance_furnace.schedule.records import CHAMBER, ENERGY, FEED, LOAD, SUPPLIED, TIME
from objectives.models.resistance_furnace.schedule.supply import POWER_INPUTS
from objectives.units import show

_STEPS = 500
"""A trace or a replay takes about this many time steps, however many rows the log has."""
_SHORTEST_TRACE_STEP = 10.0
"""s."""
_AT_THE_PEAK = 1.5
"""K. A reading this near the level of the hold is taken to be part of it."""
_GREATEST_OVERSHOOT = 20.0
"""K. An estimate of how far a controller passes the level that it then holds."""
_SHARP_CHANGE = 0.1
"""A power that changes by this share of its highest, from one step to the next, has jumped."""
_NOT_CONVERGED = "The calculation did not converge, so the model's curve is not valid. Check the log's units."
_MOST_DRAWN = 3000
"""Rows of a log in a plot."""


def _furnace(inputs: Inputs) -> Furnace:
    if inputs.word("operation") != "schedule":
        cause = f'a trace or a log needs a program, and "{inputs.word("operation")}" has none'
        raise InputError("operation", cause, 'Use operation = "schedule", with [[inputs.schedule]] for each segment.')
    parts = Parts(inputs, Result(inputs.size))
    furnace = Furnace(inputs, parts)
    if "vacuum" in inputs:
        furnace.evacuate(parts)
    return furnace


def trace(inputs: Inputs) -> list[Column]:
    furnace = _furnace(inputs)
    duration = furnace.fire().history()[TIME, -1]
    course = furnace.fire(longest_step=max(duration / _STEPS, _SHORTEST_TRACE_STEP))
    history = course.history()
    power = np.append(0.0, np.diff(history[ENERGY]) / np.diff(history[TIME]))
    power[course.outcomes["firing_points"][0] :] = 0.0
    return [
        Column("time", units.TIME, history[TIME]),
        Column("temperature", units.TEMPERATURE, history[CHAMBER]),
        Column("power", units.ELECTRIC_POWER, power),
        Column("set_point", units.TEMPERATURE, set_points(course)),
        Column("load_temperature", units.TEMPERATURE, history[LOAD]),
    ]


def replay(inputs: Inputs, log: Log) -> Replay:
    furnace, times = _furnace(inputs), log.times - log.times[0]
    course = _follow(furnace, log)
    histories = map(course.history, range(inputs.size))
    temperatures = np.array([np.interp(times, history[TIME], history[CHAMBER]) for history in histories])
    energy, logged_energy = course.outcomes["totals"][:, SUPPLIED], None
    if _levels(log) is not None:
        logged_energy = energy
        if inputs.wants("firing_energy"):
            energy = _follow_program(furnace, log).outcomes["totals"][:, SUPPLIED]
    return Replay(temperatures, energy, logged_energy, [_NOT_CONVERGED] if course.outcomes["failed"].any() else [])


def _levels(log: Log) -> Floats | None:
    """The mean power or duty of each interval between two rows. None if the log has no reading of either."""
    column = log.power if log.power is not None else log.duty
    if column is None or np.isnan(column[1:]).all():
        return None
    known = np.flatnonzero(~np.isnan(column[1:])) + 1
    following = np.minimum(np.searchsorted(known, np.arange(1, len(column))), len(known) - 1)
    return np.maximum(column[known[following]], 0.0)


def _follow(furnace: Furnace, log: Log) -> Course:
    levels, by_duty = _levels(log), log.power is None
    if levels is None:
        return _follow_program(furnace, log)
    if by_duty and not furnace.supply.is_limited:
        cause = "it is missing, and the log's duty is a share of it"
        raise InputError("available_power", cause, "Add available_power or heater.element_resistance.")
    times = log.times - log.times[0]
    # A quench follows the program, which is taken to end where the log's power does.
    fed = np.flatnonzero(levels).max(initial=0) + 1 if furnace.quench else len(levels)
    end = times[-1] if fed < len(levels) else 0.0
    return furnace.follow_power(_feed(times[: fed + 1], levels[:fed]), by_duty, end, times[-1] / _STEPS)


def _follow_program(furnace: Furnace, log: Log) -> Course:
    times = log.times - log.times[0]
    switch_off = times[log.temperatures >= _held_level(furnace, log) - _AT_THE_PEAK][-1]
    return furnace.follow_program(times[-1], switch_off, times[-1] / _STEPS)


def _held_level(furnace: Furnace, log: Log) -> float:
    """The temperature [K] of the log's hold. An overshoot or a ripple puts the highest reading above it."""
    is_read = ~np.isnan(log.temperatures)
    readings, spans = log.temperatures[is_read], np.diff(log.times, prepend=log.times[0])[is_read]
    falling = np.argsort(-readings)
    lasting = np.interp(furnace.program.hold_at_top[0] / 2, np.cumsum(spans[falling]), readings[falling])
    return float(max(min(lasting, furnace.top[0]), readings.max() - _GREATEST_OVERSHOOT))


def _feed(times: Floats, levels: Floats) -> Records:
    """Time steps that take in exactly the log's energy, and that end where its power jumps."""
    energy = np.append(0.0, np.cumsum(levels * np.diff(times)))
    longest = times[-1] / _STEPS
    # The rows on both sides of each point of an even grid, so that a sparse log keeps all its rows.
    after = np.searchsorted(times, np.linspace(0, times[-1], _STEPS + 1)).clip(1, len(times) - 1)
    is_long = times[after] - times[after - 1] > longest
    rows = np.unique(np.concatenate([[0], after, after[is_long] - 1]))
    rows = np.union1d(rows, _sharpest_rows(times, energy, rows, _SHARP_CHANGE / 8 * levels.max() * longest))
    parts = np.maximum(np.rint(np.diff(times[rows]) / longest), 1).astype(np.intp)
    ends = np.interp(np.arange(parts.sum() + 1), np.append(0, np.cumsum(parts)), times[rows])
    spans = np.diff(ends)
    feed = np.zeros(len(spans), FEED)
    feed["end"], feed["level"] = ends[1:], np.diff(np.interp(ends, times, energy)) / spans
    jumps = np.abs(np.diff(feed["level"])) > _SHARP_CHANGE * levels.max()
    # Backward differences of second order are unstable if a step is much longer than the last.
    feed["restarts"][1:] = jumps | (spans[1:] > 2.2 * spans[:-1])
    return feed


def _sharpest_rows(times: Floats, energy: Floats, rows: Ints, least: float) -> Ints:
    """Between each two of `rows`, the row whose energy lies farthest from a straight line, if by more than `least`."""
    distance = np.abs(energy - np.interp(times, times[rows], energy[rows]))
    farthest = np.repeat(np.maximum.reduceat(distance, rows), np.diff(rows, append=len(times)))
    found = np.flatnonzero((distance == farthest) & (distance > least))
    return found[np.unique(np.searchsorted(rows, found), return_index=True)[1]]


def span(inputs: Inputs) -> tuple[float, float]:
    furnace = _furnace(inputs)
    return float(furnace.start[0]), float(furnace.top[0])


def plots(inputs: Inputs, log: Log) -> list[Plot]:
    furnace, times, levels = _furnace(inputs), log.times - log.times[0], _levels(log)
    course = _follow(furnace, log)
    drawn = np.flatnonzero(~np.isnan(log.temperatures))
    drawn = drawn[:: len(drawn) // _MOST_DRAWN + 1]
    temperatures = [Series("Log", times[drawn], log.temperatures[drawn])]
    if levels is None:
        return firing_plots(furnace, course, temperatures=temperatures)

    # The temperatures follow the log's power, so the program is only drawn beside them.
    fed, program = course.history(), _follow_program(furnace, log)
    logged = [Series("Log", fed[TIME, 1:], np.diff(fed[ENERGY]) / np.diff(fed[TIME]))]
    heat, power = firing_plots(furnace, program, powers=logged)
    lines = [Series("Chamber, on the log's power", fed[TIME], fed[CHAMBER])]
    if "load" in inputs:
        lines.append(Series("Load, on the log's power", fed[TIME], fed[LOAD]))
    lines += [series for series in heat.series if series.style == "limit"]
    return [replace(heat, series=[*lines, *temperatures]), power]


def check_fit(inputs: Inputs, log: Log, paths: Sequence[str]) -> list[str]:
    _furnace(inputs)
    warnings = []
    for path in (path for path in paths if path in POWER_INPUTS):
        if log.power is None:
            raise InputError(
                path,
                "the power cannot be fitted to a log that has no power column: temperatures fix only the ratios of "
                "power, losses and heat capacity",
                "Log the power too, or measure the elements' resistance and voltage and state them.",
            )
        highest = show(np.nanmax(log.power), units.ELECTRIC_POWER, digits=3)
        warnings.append(
            f"The log's own power is fed in, so {path} does not change the fit. The log's highest is {highest}."
        )
    if "fittings_heat_capacity" in paths:
        warnings.append(
            "Any load or shelves that were not weighed go into fittings_heat_capacity. The fit holds for the furnace "
            "as it was loaded for this log."
        )
    return warnings


TIMELINE = Timeline(trace, replay, plots, check_fit, span, ("leak_coefficient", "fittings_heat_capacity"), 1800.0)
