"""The time column of a log: which one it is, and its seconds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.errors import InputError
from objectives.units import HOUR, TIME
from studies.files.cells import cell_at
from studies.files.logs.channel import Channel
from studies.files.logs.choices import Choice, listed
from studies.files.logs.dates import DAY, Calendar, Stamp, from_local_time, read_stamp, seconds_of
from studies.files.logs.layout import EXPORT_ADVICE, Layout, is_value
from studies.files.table_header import size_in, split_unit

_FRACTIONS = {"ms": 1e-3, "msec": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6}
_EPOCH_UNITS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
_EPOCH_SECONDS = (1e9, 4e9)
"""The years 2001 to 2096."""
_SPREADSHEET_DAYS = (36_000, 72_000)
"""About the same years, as a spreadsheet counts days."""
_SPREADSHEET_DAYS_TO_1970 = 25_569
_ELAPSED_WORDS = frozenset(("elapsed", "duration", "runtime"))
_TIME_WORDS = frozenset(("time", "date", "datetime", "timestamp", "stamp", "elapsed", "t", "zeit", "temps"))
_RESTART = re.compile(r"(?i)recover|restart|resum|reboot")


@dataclass(frozen=True)
class Clock:
    """A column that tells the time, with the columns beside it that belong to it."""

    columns: list[Channel]
    kind: str
    """In words, for the user."""
    is_dated: bool
    factor: float | None = None
    """The seconds in one unit of a column of numbers; None for dates and clock times."""
    calendar: Calendar = Calendar()  # noqa: RUF009 - it is immutable

    @property
    def name(self) -> str:
        return self.columns[0].name

    @property
    def description(self) -> str:
        return "minutes and seconds" if self.calendar.form == "mm:ss" and not self.is_dated else self.kind

    @property
    def counts_spreadsheet_days(self) -> bool:
        return self.is_dated and self.factor == DAY

    def is_filled(self, lines: Ints) -> Bools:
        return np.array([is_value(self.columns[0].cells[line]) for line in lines.tolist()], dtype=bool)

    def read(self, layout: Layout, lines: Ints) -> tuple[Ints, Floats]:
        """Those of the lines that are readings, with their strictly rising times [s]."""
        lines = lines[self.is_filled(lines)]
        if len(lines) < 2:
            raise InputError(f"column {self.name}", "fewer than two readings have a time in it", EXPORT_ADVICE)
        times = self._seconds(lines, layout.rows_of(lines))
        rising = times > np.maximum.accumulate(np.append(-np.inf, times[:-1]))
        if not rising.all():
            self._require_repeats(layout, lines, times, rising)
        return lines[rising], times[rising]

    def _seconds(self, lines: Ints, rows: Ints) -> Floats:
        if self.factor:
            column = self.columns[0]
            with_own_unit = column.in_si(TIME, "")
            times = np.where(np.isnan(with_own_unit), column.numbers * self.factor, with_own_unit)[lines]
            readable = np.isfinite(times)
        else:
            stamps = [self._stamp(line) for line in lines.tolist()]
            readable = np.array([stamp is not None and bool(stamp.date) == self.is_dated for stamp in stamps])
        if not readable.all():
            at = int(readable.argmin())
            written = " ".join(column.cells[lines[at]] for column in self.columns)[:60]
            raise InputError(
                f"row {rows[at]}, {self.name}",
                f'"{written}" is not a time like the others',
                "Correct it, or remove the row.",
            )
        if self.counts_spreadsheet_days:
            local = times - _SPREADSHEET_DAYS_TO_1970 * DAY
            # Days have few decimals, and 02:00:00 must not become 01:59:59.9 at a change of summer time.
            local = local.round() if np.median(np.diff(local)) >= 2 else local
            return from_local_time([local], rows, self.name, self.calendar, is_dated=True)
        if self.factor:
            return times
        known = list(filter(None, stamps))
        self._require_clear_form(known)
        is_elapsed = not _ELAPSED_WORDS.isdisjoint(self.columns[0].words)
        fractions = (
            _FRACTIONS[each.name.lower()] * np.nan_to_num(each.numbers[lines])
            for each in self.columns
            if each.name.lower() in _FRACTIONS
        )
        return np.asarray(seconds_of(known, rows, self.name, self.calendar, is_elapsed) + sum(fractions))

    def _require_clear_form(self, stamps: list[Stamp]) -> None:
        """Under a header in minutes or seconds, 2:30 cannot be taken as hours and minutes."""
        size = size_in(self.columns[0].symbol(TIME), TIME)
        if size and size[0] < HOUR and not self.calendar.form and not self.is_dated and stamps[0].has_two_parts:
            fix = f'Add --column "time={split_unit(self.name)[0]} [mm:ss]", or the same with [hh:mm].'
            raise InputError(f"column {self.name}", "its times may be hours and minutes, or minutes and seconds", fix)

    def _stamp(self, line: int) -> Stamp | None:
        stamp = read_stamp(self.columns[0].cells[line])
        if stamp is None or len(self.columns) == 1 or self.columns[1].name.lower() in _FRACTIONS:
            return stamp
        of_day = read_stamp(self.columns[1].cells[line])
        return replace(of_day, date=stamp.date) if of_day else None

    def _require_repeats(self, layout: Layout, lines: Ints, times: Floats, rising: Bools) -> None:
        """The time may fail to rise only in a row that repeats an earlier one, or that marks a restart."""
        seen, latest = set(), 0
        for at, line in enumerate(lines.tolist()):
            row, cells = layout.lines[line]
            if rising[at]:
                latest = at
            elif tuple(cells) not in seen:
                both = (*cells, *layout.lines[lines[latest]][1])
                if not (times[at] == times[latest] and any(map(_RESTART.search, both))):
                    before, earlier_cells = layout.lines[lines[latest]]
                    own, other = (
                        " ".join(cell_at(each, column.position) for column in self.columns[:2])
                        for each in (cells, earlier_cells)
                    )
                    change = "does not rise" if times[at] == times[latest] else "runs backwards"
                    cause = f'the time {change}: "{own}" follows "{other}" in row {before}'
                    fix = "Correct or remove the row, sort the rows by time, or read one part with --rows FIRST..LAST."
                    raise InputError(f"row {row}, {self.name}", cause, fix)
            seen.add(tuple(cells))


def find_clock(layout: Layout, lines: Ints, choice: Choice | None) -> Clock:
    """`lines` are those with a temperature. Dates and epoch times come before elapsed times."""
    if choice:
        return _chosen_clock(layout, lines, choice)
    clocks = [clock for clock in _clocks(layout.columns, lines) if _changes(clock, lines)]
    filled = [clock.is_filled(lines).mean() for clock in clocks]
    # A few lines of settings among the readings have no time.
    complete = [clock for clock, share in zip(clocks, filled, strict=True) if share > 0.5 and share == max(filled)]
    if complete:
        return max(complete, key=lambda clock: clock.is_dated)
    for column in layout.columns:
        if (
            _TIME_WORDS.intersection(column.words)
            and np.isfinite(column.numbers[lines]).mean() > 0.5
            and not column.symbol(TIME)
        ):
            fix = f'Write it in the header, or add --column "time={column.name} [min]" with s, min or h.'
            raise InputError(f"column {column.name}", "the elapsed time has no unit", fix)
    fix = (
        f'Name one with its unit, as in --column "time=1 [s]"; its columns are {listed(layout.columns)}. '
        f"{EXPORT_ADVICE}"
    )
    raise InputError("", "it has no time column that is filled and changes from reading to reading", fix)


def _changes(clock: Clock, lines: Ints) -> bool:
    return any(len({column.cells[line] for line in lines.tolist()}) > 1 for column in clock.columns)


def _chosen_clock(layout: Layout, lines: Ints, choice: Choice) -> Clock:
    column = choice.among(layout.columns)[0]
    found = next((clock for clock in _clocks(layout.columns, lines) if column in clock.columns), None)
    size = size_in(choice.symbol, TIME)
    if found and (not found.factor or (found.counts_spreadsheet_days and not size)):
        return replace(found, calendar=_calendar(found.columns[0], choice.symbol))
    if size:
        return Clock([column], choice.symbol, False, size[0])
    if found and not choice.symbol:
        return found
    if not choice.symbol and (size := size_in(column.symbol(TIME), TIME)):
        return Clock([column], column.symbol(TIME), False, size[0])
    cause = (
        f'"{choice.symbol}" is not a unit of time' if choice.symbol else "it holds no dates, and has no unit of time"
    )
    raise InputError(
        f"column {column.name}", cause, f'Write --column "time={choice.names} [min]", with ms, s, min or h.'
    )


def _clocks(columns: list[Channel], lines: Ints) -> Iterator[Clock]:
    """Each way to tell the time, from left to right."""
    sample = lines[:: len(lines) // 20 + 1].tolist()
    stamps = [list(filter(None, (read_stamp(column.cells[line]) for line in sample))) for column in columns]
    joined = set()
    for position, column in enumerate(columns):
        own = stamps[position]
        if len(own) <= len(sample) / 2:
            if position not in joined and (clock := _counted_clock(column, lines)):
                yield clock
            continue
        if position in joined:
            continue
        members, has_date = [position], bool(own[len(own) // 2].date)
        if has_date and not any(stamp.clock for stamp in own):
            beside = (at for at in (position + 1, position - 1) if 0 <= at < len(columns) and stamps[at])
            members += [at for at in beside if not stamps[at][0].date][:1]
        if max(members) + 1 < len(columns) and columns[max(members) + 1].name.lower() in _FRACTIONS:
            members.append(max(members) + 1)
        joined.update(members)
        kind = "date and time" if has_date else "hours and minutes"
        yield Clock([columns[at] for at in members], kind, has_date, calendar=_calendar(column))


def _calendar(column: Channel, symbol: str = "") -> Calendar:
    return Calendar.of(" ".join([column.name, *column.stated_units]), symbol)


def _counted_clock(column: Channel, lines: Ints) -> Clock | None:
    """A column of numbers that counts time since 1970, days as a spreadsheet does, or the time since the start."""
    # A controller's `runtime` stops while the furnace lags behind its program.
    if "runtime" in "".join(column.words) or "temp" in column.words:
        return None
    numbers = column.numbers[lines]
    numbers = numbers[np.isfinite(numbers)]
    if not len(numbers):
        return None
    for symbol, factor in _EPOCH_UNITS.items():
        if _EPOCH_SECONDS[0] <= np.median(numbers) * factor <= _EPOCH_SECONDS[1]:
            return Clock([column], f"epoch time in {symbol}", True, factor)
    if counted := re.fullmatch(r"t([1-9]\d*)s", column.name.lower()):
        return Clock([column], f"steps of {counted[1]} s", False, float(counted[1]))
    symbol = "s" if column.name.lower() == "x_value" else column.symbol(TIME)
    if size := size_in(symbol, TIME):
        return Clock([column], symbol, False, size[0])
    in_days = _SPREADSHEET_DAYS[0] < numbers.min() and numbers.max() < min(numbers.min() + 30, _SPREADSHEET_DAYS[1])
    if in_days and (numbers % 1).any() and _TIME_WORDS.intersection(column.words):
        return Clock([column], "days, as a spreadsheet counts them", True, DAY, _calendar(column))
    return None
