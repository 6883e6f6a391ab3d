"""A log file as one firing, with an account of the columns that were taken and the rows that were skipped."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.contract.logs import Log
from objectives.errors import InputError
from objectives.units import MINUTES, TEMPERATURE, TEMPERATURE_DIFFERENCE, celsius, show
from studies.files import size_limits
from studies.files.cells import Grid
from studies.files.grids import candidate_grids
from studies.files.logs.channel import Channel
from studies.files.logs.choices import Choice, ColumnNames, RowRange, listed, read_choices, read_rows
from studies.files.logs.layout import EXPORT_ADVICE, Layout, read_layout
from studies.files.logs.mean_power import LONG_GAP, MeanPower
from studies.files.logs.power import find_supply
from studies.files.logs.temperatures import (
    NEAR_START,
    find_channels,
    has_set_point_beside,
    plausible,
    read_temperatures,
)
from studies.files.logs.times import Clock, find_clock
from studies.files.text import read_bytes

# All limits here are estimates.
_HOT, _COLD = celsius(300), celsius(100)
_HALF_AN_HOUR = 1800.0
_LEAST_FIRST_RISE = 5.0


@dataclass(frozen=True)
class LogSource:
    """A log file, with the columns and rows that the user has named."""

    path: Path
    columns: ColumnNames = None
    rows: RowRange = None
    content: bytes | None = None
    """The bytes of an uploaded log, whose path is only a name."""


@dataclass(frozen=True)
class UsedColumn:
    role: str
    names: list[str]
    unit: str


@dataclass(frozen=True)
class LogFile:
    file: str
    log: Log
    """Its times start at zero."""
    rows: Ints
    """The row of each reading, as a spreadsheet counts."""
    columns: list[UsedColumn]
    skipped: int
    notes: list[str]
    warnings: list[str]
    has_set_point: bool
    """Whether another column than the temperature's is named as the set point."""
    unfit: list[InputError]
    """The reasons why no fit may rest on it."""

    @property
    def account(self) -> str:
        """What was taken from the file, in sentences."""
        columns = "; ".join(
            f"{each.role} from {', '.join(repr(name) for name in each.names)} ({each.unit})" for each in self.columns
        ).replace("'", '"')
        counts = f"The log {Path(self.file).name} has {len(self.rows)} readings; rows skipped: {self.skipped}."
        return " ".join([counts, f"Columns: {columns}.", *self.notes])


def read_log(source: LogSource, span: tuple[float, float], firing_energy: Callable[[], float]) -> LogFile:
    """`span` holds the temperatures [K] at the start and the top of the study's firing, which uses `firing_energy`."""
    choices, rows, warnings = read_choices(source.columns), read_rows(source.rows), list[str]()
    data = source.content
    if data is None:
        data = read_bytes(source.path, size_limits.TABLE_BYTES, "Keep one firing, and every tenth row of it.")
    file = str(source.path)
    try:
        found = _read(read_layout(_grids(data, file, warnings), rows), choices, span, firing_energy, file)
    except InputError as error:
        raise error.in_file(file) from None
    return replace(found, warnings=[*warnings, *(f"{source.path.name}: {text}" for text in found.warnings)])


def _grids(data: bytes, file: str, warnings: list[str]) -> Iterator[Grid]:
    try:
        yield from candidate_grids(data, file, warnings)
    except InputError as error:
        raise InputError(
            error.key, error.cause, f"A logger's own binary format cannot be read. {EXPORT_ADVICE}"
        ) from None


def _read(
    layout: Layout, choices: dict[str, Choice], span: tuple[float, float], firing_energy: Callable[[], float], file: str
) -> LogFile:
    notes, warnings = list[str](), list[str]()
    channels = find_channels(layout, choices.get("temperature"), notes)
    _require_readings(channels, min(int(np.isfinite(plausible(each)).sum()) for each in channels))
    clock = find_clock(layout, channels[0].lines[np.isfinite(plausible(channels[0]))], choices.get("time"))
    # In a wide file the zones share their rows, and a row counts if the first zone has a reading in it.
    shared = np.isfinite(plausible(channels[0])) if layout.is_wide else None
    zones = [
        _timed(each, np.isfinite(plausible(each)) if shared is None else shared, clock, layout) for each in channels
    ]
    kelvins, scale = read_temperatures(zones, choices.get("temperature"), span, warnings)
    valid = np.isfinite(kelvins)
    _require_readings(channels, int(valid.sum()))
    times, kelvins = zones[0][1][valid], kelvins[valid]
    lines = zones[0][0].lines[valid]
    rows = layout.rows_of(lines)
    _require_one_firing(kelvins, rows)
    log = Log(times - times[0], kelvins)
    warnings += _doubts(log, rows, span[0])
    columns = [
        UsedColumn("time", [each.name for each in clock.columns], clock.description),
        UsedColumn("temperature", [each.name for each in channels], scale),
    ]
    power = MeanPower(layout, clock, lines, times, firing_energy, warnings)
    if supply := find_supply(layout, choices, notes):
        means = power.of(supply)
        log = replace(log, power=means) if supply.role == "power" else replace(log, duty=means)
        columns.append(UsedColumn(supply.role, [each.name for each in supply.channels], supply.symbols[0]))
    skipped, has_set_point = len(channels[0].lines) - len(rows), has_set_point_beside(layout, channels)
    return LogFile(file, log, rows, columns, skipped, notes, warnings, has_set_point, power.unfit)


def _require_readings(channels: list[Channel], count: int) -> None:
    if count < 2:
        cause = f"it has fewer than two readings of the temperature in {listed(channels)}"
        raise InputError("", cause, "Check the file, or name another column with --column temperature=NAME.")


def _timed(channel: Channel, wanted: Bools, clock: Clock, layout: Layout) -> tuple[Channel, Floats]:
    """The wanted cells of a channel that are readings, with their times."""
    lines, times = clock.read(layout, channel.lines[wanted])
    return channel.at(lines), times


def _require_one_firing(kelvins: Floats, rows: Ints) -> None:
    starts = [0]
    for last_hot, next_hot in pairwise(np.flatnonzero(kelvins >= _HOT).tolist()):
        if next_hot > last_hot + 1 and (between := kelvins[last_hot:next_hot]).min() <= _COLD:
            starts.append(next_hot - 1 - int(between[::-1].argmin()))
    if len(starts) > 1:
        parts = [f"{rows[start]}..{rows[end - 1]}" for start, end in pairwise([*starts, len(rows)])]
        cause = f"it holds {len(parts)} firings, in rows {', '.join(parts[:20])}"
        raise InputError("", cause, f"Choose one, as in --rows {parts[-1]}.")


def _doubts(log: Log, rows: Ints, start: float) -> Iterator[str]:
    steps, first = np.diff(log.times), log.temperatures[0]
    if (gaps := int((steps > LONG_GAP).sum())) > 0:
        at = int(steps.argmax())
        longest = f"{show(steps[at], MINUTES, digits=3)} between rows {rows[at]} and {rows[at + 1]}"
        yield f"It has a gap of {longest}." if gaps == 1 else f"It has {gaps} gaps, the longest of {longest}."
    if abs(first - start) > NEAR_START:
        yield (
            f"The first reading is {show(first, TEMPERATURE)}, but the study starts at {show(start, TEMPERATURE)}. "
            "Set start_temperature, or start the log at the right row with --rows."
        )
    if log.times[-1] >= _HALF_AN_HOUR:
        highest = max(
            log.temperatures[log.times <= _HALF_AN_HOUR].max(), np.interp(_HALF_AN_HOUR, log.times, log.temperatures)
        )
        if highest - first < _LEAST_FIRST_RISE:
            yield (
                f"The temperature rises by less than {show(_LEAST_FIRST_RISE, TEMPERATURE_DIFFERENCE)} in the first 30 "
                "minutes, as after a delayed start. Use --rows to start where the firing does."
            )
