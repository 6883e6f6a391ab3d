"""The temperature of a log: which columns hold it, on which scale, and which readings are faults."""

import re

import numpy as np

from objectives.arrays import Floats
from objectives.errors import InputError
from objectives.units import TEMPERATURE, TEMPERATURE_DIFFERENCE, ZERO_CELSIUS, show
from studies.files.logs.channel import Channel
from studies.files.logs.choices import Choice, listed
from studies.files.logs.layout import Layout
from studies.files.table_header import is_any_unit, size_in, split_unit

# All limits here are estimates.
NEAR_START = 15.0
_NEAR_TOP = 0.03
_ZONES_WITHIN = 50.0
_WRITTEN_RANGE = (-100.0, 9000.0)
"""Controllers write a number outside this range for a broken thermocouple."""
_SPIKE, _SPIKE_SECONDS = 200.0, 600.0
_LEAST_CLIMB = 20.0
"""A sensor that moves by less, in K, is not in the furnace."""
_SET_POINT = re.compile(
    r"set|setp(?:oin)?t|sp|sv|target|desired|program(?:me|med|mtemperatur|[ao]|ad[ao]|mat[ao]|mée?)?|soll\w*"
    r"|consign[ae]|impostat[ao]|gewenste?|b[öø]r(?:värde|verdi|værdi)|zadan[aey]|(?:po)?žádan[áaéý]"
    r"|уставк\w*|задан\w*|завдання|\w*(?:设定|設定|目标|目標)\w*"
)
_ELSEWHERE = re.compile(
    r"room|ambient|outside|housing|case|board|internal|load|dew|dewpoint|alarm|rate|junction|cjc?|raum\w*|umgebung\w*"
)
_MEASURED = re.compile(r"temp|pv|thermocouple|tc|actual|ist(?:wert)?|\w*temperatur\w*")
_OTHER_QUANTITY = re.compile(r"time|power|duty|output|current|voltage|type|status|error")
"""These four are matched against each word of a column's name."""
_STATISTIC = re.compile(r"(?i)(?<![a-z])(?:(?P<mean>ave|avg|average|mean)|last|min|max|minimum|maximum)(?![a-z])\.?")

Readings = list[tuple[Channel, Floats]]
"""Channels, each with its times [s]."""


def plausible(channel: Channel) -> Floats:
    """The numbers as written, with NaN for fault codes."""
    numbers = channel.numbers
    return np.where((numbers >= _WRITTEN_RANGE[0]) & (numbers <= _WRITTEN_RANGE[1]), numbers, np.nan)


def find_channels(layout: Layout, choice: Choice | None, notes: list[str]) -> list[Channel]:
    """One channel, or the zones of one chamber."""
    if choice:
        if choice.symbol and not size_in(choice.symbol, TEMPERATURE):
            raise InputError(
                "--column temperature", f'"{choice.symbol}" is not a temperature scale', "Write degC, degF or K."
            )
        return choice.among(layout.sensors)
    found = _likeliest(_without_other_statistics([each for each in layout.sensors if _is_candidate(each)]), notes)
    if not found and not layout.has_header:
        fix = 'Name the columns by number, as in --column "time=1 [s]" --column "temperature=2 [degC]".'
        raise InputError("", "it has no header that names the time and the temperature", fix)
    if not found:
        fix = f'Name it, as in --column "temperature=NAME [degC]". The log has {listed(layout.sensors)}.'
        raise InputError("", "it has no column with readings of the furnace's temperature", fix)
    if len({re.sub(r"\d+", "", split_unit(each.name)[0]).strip().lower() for each in found}) > 1:
        raise _several(found, "")
    return found


def _has_readings(channel: Channel) -> bool:
    return bool(np.isfinite(plausible(channel)).any())


def _is_called(channel: Channel, pattern: re.Pattern[str]) -> bool:
    return any(map(pattern.fullmatch, channel.words))


def has_set_point_beside(layout: Layout, taken: list[Channel]) -> bool:
    return any(_is_called(each, _SET_POINT) and each not in taken and _has_readings(each) for each in layout.sensors)


def _is_candidate(channel: Channel) -> bool:
    if _is_called(channel, _SET_POINT) or _is_called(channel, _ELSEWHERE):
        return False
    by_name = "temp" in channel.words or (_is_called(channel, _MEASURED) and not _is_called(channel, _OTHER_QUANTITY))
    has_another_unit = any(map(is_any_unit, (*channel.stated_units[:1], split_unit(channel.name)[1])))
    return bool(channel.symbol(TEMPERATURE) or (by_name and not has_another_unit)) and _has_readings(channel)


def _likeliest(candidates: list[Channel], notes: list[str]) -> list[Channel]:
    """Those that climb, if any does. One named just `temperature` wins, unless another moves twice as far."""
    movements = {each: _movement(each) for each in candidates}
    greatest = max(movements.values(), default=0.0)
    if greatest >= _LEAST_CLIMB and (still := [each for each in candidates if movements[each] < _LEAST_CLIMB]):
        least = show(_LEAST_CLIMB, TEMPERATURE_DIFFERENCE)
        notes.append(f"Not taken for the furnace, because it moves by less than {least}: {listed(still)}.")
        candidates = [each for each in candidates if each not in still]
    named = [each for each in candidates if each.is_named("temperature", TEMPERATURE)]
    return named if any(2 * movements[each] >= greatest for each in named) else candidates


def _movement(channel: Channel) -> float:
    """From the lowest reading to the highest, in K. A single faulty reading does not count."""
    numbers = plausible(channel)
    numbers = numbers[np.isfinite(numbers)]
    if len(numbers) > 10:
        numbers = np.median([numbers[:-2], numbers[1:-1], numbers[2:]], axis=0)
    degree, _ = size_in(channel.symbol(TEMPERATURE), TEMPERATURE) or (1.0, 0.0)
    return float(np.ptp(numbers)) * degree


def _without_other_statistics(channels: list[Channel]) -> list[Channel]:
    """Where a channel has an average, its last, least and greatest values are left out."""
    matches = [(channel, _STATISTIC.search(channel.name), _STATISTIC.sub("", channel.name)) for channel in channels]
    averaged = {stem for _, match, stem in matches if match and match["mean"]}
    return [channel for channel, match, stem in matches if not match or match["mean"] or stem not in averaged]


def _several(channels: list[Channel], reason: str) -> InputError:
    # No column serves as the example, because the first is often the set point.
    fix = 'Name the one that was measured in the chamber with --column "temperature=NAME". Join zones with +.'
    return InputError("", f"the temperature is ambiguous: it may be any of {listed(channels)}{reason}", fix)


def read_temperatures(
    zones: Readings, choice: Choice | None, span: tuple[float, float], warnings: list[str]
) -> tuple[Floats, str]:
    """The mean of the zones [K] at the first one's times, with NaN for a fault; and the name of the scale.

    `span` holds the start temperature and the top of the program, by which a missing scale is recognised.
    """
    channels = [channel for channel, _ in zones]
    symbols = [(choice and choice.symbol) or channel.symbol(TEMPERATURE) for channel in channels]
    scale = next(filter(None, symbols), "") or _recognised_scale(zones, span, warnings)
    kelvins = _kelvins(zones, [symbol or scale for symbol in symbols])
    apart = np.nan_to_num(np.ptp(kelvins, axis=0)).max()
    if not choice and apart > _ZONES_WITHIN:
        raise _several(channels, f", which differ by up to {show(apart, TEMPERATURE_DIFFERENCE, digits=3)}")
    mean = kelvins.mean(axis=0)
    if np.isfinite(mean).any() and np.nanmax(mean) - np.nanmin(mean) < _LEAST_CLIMB:
        warnings.append(
            f"{listed(channels)} moves by less than {show(_LEAST_CLIMB, TEMPERATURE_DIFFERENCE)}, so it may be a "
            'sensor in the room. Name the furnace\'s column with --column "temperature=NAME".'
        )
    return mean, scale


def _kelvins(zones: Readings, symbols: list[str]) -> Floats:
    """A row for each zone."""
    rows = []
    for (channel, times), symbol in zip(zones, symbols, strict=True):
        values = np.where(np.isfinite(plausible(channel)), channel.in_si(TEMPERATURE, symbol), np.nan)
        valid = np.flatnonzero(np.isfinite(values))
        values[valid[_spikes(times[valid], values[valid])]] = np.nan
        # The sensors of a long file have their own times.
        rows.append(values if np.array_equal(times, zones[0][1]) else np.interp(zones[0][1], times, values))
    return np.array(rows)


def _spikes(times: Floats, values: Floats) -> list[int]:
    """The readings that lie far beyond both of their neighbours, if those are close in time."""
    rises, close = np.diff(values), np.diff(times) <= _SPIKE_SECONDS
    beyond = (np.minimum(rises[:-1], -rises[1:]) > _SPIKE) | (np.maximum(rises[:-1], -rises[1:]) < -_SPIKE)
    found = (np.flatnonzero(beyond & close[:-1] & close[1:]) + 1).tolist()
    return [int(position) for position in found]


def _recognised_scale(zones: Readings, span: tuple[float, float], warnings: list[str]) -> str:
    """Both ends must fit: a kiln that stalled at 1100 °F must not pass for one at 1100 °C."""
    (start, top), names, ranges = span, "+".join(channel.name for channel, _ in zones), []
    for symbol, label in (("degC", "°C"), ("degF", "°F")):
        kelvins = _kelvins(zones, [symbol] * len(zones)).mean(axis=0)
        kelvins = kelvins[np.isfinite(kelvins)]
        if len(kelvins) < 2:
            return symbol
        if abs(kelvins[0] - start) <= NEAR_START and abs(kelvins.max() - top) <= _NEAR_TOP * abs(top - ZERO_CELSIUS):
            warnings.append(
                f"The temperature has no unit. It is taken as {label}, because then the log starts and peaks where "
                "the study does."
            )
            return symbol
        ranges.append(
            f"as {label} it starts at {show(kelvins[0], TEMPERATURE)} and peaks at {show(kelvins.max(), TEMPERATURE)}"
        )
    cause = (
        f"it has no unit, and neither scale fits a firing from {show(start, TEMPERATURE)} to {show(top, TEMPERATURE)}: "
        + "; ".join(ranges)
    )
    raise InputError(f"column {names}", cause, f'Add --column "temperature={names} [degC]", or the same with [degF].')
