"""Dates and clock times as seconds. The order of day and month, and summer time, are never guessed."""

import datetime
import re
from dataclasses import dataclass, replace
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.errors import InputError
from objectives.units import HOUR

DAY = 24 * HOUR
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ZONE = r"Z|(?:UTC|GMT)?\s?(?P<sign>[-+])(?P<zone_hours>\d\d?):?(?P<zone_minutes>\d\d)?|UTC|GMT"
_STAMP = re.compile(
    rf"""(?P<date>\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}
          | \d\d?\.?[-\s/][a-z]{{3,9}}\.?[-\s/]\d{{2,4}} | [a-z]{{3,9}}\.?\s\d\d?,?\s\d{{4}})?
        (?:(?:(?<=\d)(?:T|[,\s_]+)|^)
          (?P<hours>\d{{1,4}}):(?P<minutes>\d\d?)(?::(?P<seconds>\d\d?(?:[.,]\d+)?))?
          \s?(?:(?P<half>[ap])\.?m\.?)?\s?(?P<zone>{_ZONE})?)?""",
    re.VERBOSE | re.IGNORECASE,
)
_EPOCH = datetime.datetime(1970, 1, 1)
_ORDERS = ("dmy", "mdy", "ymd")
_CLOCK_FORM = re.compile(r"(?i)(?<![a-z:])(?:(?P<minutes>m(?:m|in)?:s(?:s|ec)?)|hh?:mm?(?::ss?)?)(?![a-z:])")


@dataclass(frozen=True, slots=True)
class Stamp:
    date: str
    """As written; empty for a clock time alone."""
    clock: float | None
    """Seconds since midnight."""
    offset: float | None
    """Seconds ahead of UTC."""
    has_two_parts: bool = False
    """Its clock is written like 2:30, which may also be minutes and seconds."""


def read_stamp(cell: str) -> Stamp | None:
    match = _STAMP.fullmatch(cell) if cell else None
    if not match:
        return None
    if not match["hours"]:
        return Stamp(match["date"], None, None)
    hours, minutes, seconds = (
        int(match["hours"]),
        int(match["minutes"]),
        float((match["seconds"] or "0").replace(",", ".")),
    )
    if minutes > 59 or seconds > 60:
        return None
    if match["half"]:
        hours = hours % 12 + (12 if match["half"] in "pP" else 0)
    clock, offset = hours * HOUR + minutes * 60 + seconds, _offset(match) if match["zone"] else None
    return Stamp(match["date"] or "", clock, offset, not any(match.group("date", "seconds", "half", "zone")))


def _offset(match: re.Match[str]) -> float:
    size = int(match["zone_hours"] or 0) * HOUR + int(match["zone_minutes"] or 0) * 60
    return -size if match["sign"] == "-" else size


@dataclass(frozen=True)
class Calendar:
    """What the user or the header says about a column's dates and clock times."""

    order: str = ""
    zone: datetime.tzinfo | None = None
    first_day: str = ""
    """The date of the first row, for times of day without dates."""
    form: str = ""
    """`hh:mm` or `mm:ss`."""

    @staticmethod
    def of(header: str, symbol: str) -> "Calendar":
        """`symbol` is what the user wrote in brackets: any of the four fields, separated by spaces."""
        in_header = re.search(r"(?i)\b(dmy|mdy|ymd|(?:yy|dd?)(?=[-/.]mm?\b)|mm?(?=[-/.]dd?\b))", header)
        order = {"d": "dmy", "m": "mdy", "y": "ymd"}[in_header[0][0].lower()] if in_header else ""
        # Any fixed offset gives the same steps as UTC.
        zone = datetime.UTC if re.search(r"(?i)(?<![a-z])(UTC|GMT)(?![a-z])", header) else None
        calendar = Calendar(order, zone, form=_form(header))
        for word in symbol.replace(",", " ").split():
            if word.lower() in _ORDERS:
                calendar = replace(calendar, order=word.lower())
            elif _CLOCK_FORM.fullmatch(word):
                calendar = replace(calendar, form=_form(word))
            elif re.fullmatch(r"\d{4}-\d\d-\d\d", word) and np.isfinite(_midnight(word, "ymd")):
                calendar = replace(calendar, first_day=word)
            else:
                is_offset = re.fullmatch(_ZONE, word, re.IGNORECASE)
                calendar = replace(calendar, zone=datetime.UTC if is_offset else _named_zone(word))
        return calendar

    def flag(self, name: str, **changes: str) -> str:
        """The flag that states all that is known so far, with these changes."""
        stated = {"order": self.order, "first_day": self.first_day, "zone": str(self.zone or "")} | changes
        return f'--column "time={name} [{" ".join(filter(None, stated.values()))}]"'


def _form(text: str) -> str:
    match = _CLOCK_FORM.search(text)
    return "" if not match else "mm:ss" if match["minutes"] else "hh:mm"


def _named_zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        fix = "Write dmy, mdy, ymd, hh:mm, mm:ss, a date such as 2026-03-29, UTC, or a time zone such as Europe/Oslo."
        raise InputError("--column time", f'"{name}" is not a form of dates or times, nor a time zone', fix) from None


def seconds_of(stamps: list[Stamp], rows: Ints, name: str, calendar: Calendar, is_elapsed: bool) -> Floats:
    """Seconds on a clock that runs evenly. `rows` and the column's `name` are for messages."""
    clock = np.array([stamp.clock or 0.0 for stamp in stamps])
    if stamps[0].date:
        readings = _with_dates(clock, stamps, rows, name, calendar)
    elif calendar.form == "mm:ss":
        return np.where([stamp.has_two_parts for stamp in stamps], clock / 60, clock)
    elif clock.max() >= DAY:
        return clock
    else:
        # A time of day starts again at midnight.
        local = clock + DAY * np.cumsum(np.diff(clock, prepend=clock[0]) < -DAY / 2)
        if is_elapsed:
            return np.asarray(local)
        readings = [local + (_midnight(calendar.first_day, "ymd") if calendar.first_day else 0.0)]
    if all(stamp.offset is not None for stamp in stamps):
        return np.asarray(readings[0] - np.array([stamp.offset for stamp in stamps], dtype=float))
    return from_local_time(readings, rows, name, calendar, is_dated=bool(stamps[0].date or calendar.first_day))


def _with_dates(clock: Floats, stamps: list[Stamp], rows: Ints, name: str, calendar: Calendar) -> list[Floats]:
    """The local times by each order of day, month and year that fits. All have the same steps."""

    def read(order: str) -> Floats:
        return np.asarray(clock + [_midnight(stamp.date, order) for stamp in stamps])

    def is_steady(times: Floats) -> bool:
        return bool(np.abs(np.diff(times)).max(initial=0) <= DAY)

    readings = [read(order) for order in ([calendar.order] if calendar.order else ["dmy", "mdy"])]
    valid = [times for times in readings if np.isfinite(times).all()]
    steady = [times for times in valid if is_steady(times)]
    if not steady and calendar.order != "ymd" and is_steady(read("ymd")):
        cause = f'its dates, such as "{stamps[-1].date}", follow each other only if the year comes first'
        raise InputError(f"column {name}", cause, f"If it does, add {calendar.flag(name, order='ymd')}.")
    if not valid:
        at = max(int(np.isnan(times).argmax()) for times in readings)
        raise InputError(
            f"row {rows[at]}, {name}", f'"{stamps[at].date}" is not a date', "Correct it, or remove the row."
        )
    steady = steady or valid
    if np.array_equal(np.diff(steady[0]), np.diff(steady[-1])):
        return steady
    # The end of summer time sets a clock back by an hour.
    if any(np.diff(times).min(initial=0) >= -HOUR for times in steady):
        raise _unclear_order(name, calendar)
    return steady[:1]


def _unclear_order(name: str, calendar: Calendar) -> InputError:
    cause = "its dates are ambiguous: they may be day/month or month/day"
    return InputError(f"column {name}", cause, f"Add {calendar.flag(name, order='dmy')}, or the same with mdy.")


@cache
def _midnight(date: str, order: str) -> float:
    """Seconds since 1970; NaN if there is no such date."""
    first, second, year = re.findall(r"\d+|[a-z]+", date.lower())
    if first.isdigit() and (len(first) == 4 or order == "ymd"):
        year, month, day = first, second, year
    elif first.isalpha() or (order == "mdy" and second.isdigit()):
        month, day = first, second
    else:
        day, month = first, second
    try:
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        whole = datetime.datetime(int(year) + (2000 if len(year) < 3 else 0), number, int(day))
    except ValueError:
        return np.nan
    return (whole - _EPOCH).total_seconds() if 1900 <= whole.year < 3000 else np.nan


def from_local_time(readings: list[Floats], rows: Ints, name: str, calendar: Calendar, is_dated: bool) -> Floats:
    """Seconds without the changes of summer time. `readings` hold the local times, once for each possible date."""
    zone, local = calendar.zone, readings[0]
    if zone is datetime.UTC:
        return local
    if isinstance(zone, ZoneInfo) and is_dated:
        readings = [_in_zone(each, zone) for each in readings]
    jumps = [_jump_by_an_hour(times, local) for times in readings]
    if even := [times for times, at in zip(readings, jumps, strict=True) if at is None]:
        if not np.array_equal(np.diff(even[0]), np.diff(even[-1])):
            raise _unclear_order(name, calendar)
        return even[0]
    raise _unexplained_jump(readings[0], jumps[0] or 0, rows, name, calendar, is_dated)


def _unexplained_jump(times: Floats, at: int, rows: Ints, name: str, calendar: Calendar, is_dated: bool) -> InputError:
    zone, direction = calendar.zone, "forwards" if times[at + 1] - times[at] > HOUR else "backwards"
    cause = f"the clock jumps {direction} by an hour, so summer time may have begun or ended"
    named_zone = str(zone or "Europe/Oslo")
    if not is_dated:
        flag = calendar.flag(name, first_day="2026-03-29", zone=named_zone)
        fix = f"Give the date of the first row and the time zone, as in {flag}"
    elif zone:
        cause = f"the clock jumps {direction} by an hour, but the time zone {zone} does not explain that"
        fix = f"Name the zone by a city, as in {calendar.flag(name, zone='America/New_York')}"
        fix += "" if calendar.order else ", and add dmy, mdy or ymd if the dates may be misread"
    else:
        fix = f"Name the time zone, as in {calendar.flag(name, zone=named_zone)}"
    return InputError(f"row {rows[at + 1]}, {name}", cause, f"{fix}. If the gap is real, write UTC as the zone.")


def _jump_by_an_hour(times: Floats, local: Floats) -> int | None:
    """The position of the first step at night that differs from the usual one by an hour."""
    steps = np.diff(times)
    usual = _usual_step(times)
    at_night = (local[:-1] % DAY <= 4 * HOUR) & (local[1:] % DAY <= 4 * HOUR + usual)
    # A logger's steps vary by a second or two.
    jumps = at_night & (np.abs(np.abs(steps - usual) - HOUR) <= max(2.0, 0.02 * usual))
    return int(jumps.argmax()) if 0 < usual <= HOUR and jumps.any() else None


def _usual_step(times: Floats) -> float:
    return float(np.median(np.diff(times))) if len(times) > 1 else 0.0


def _in_zone(local: Floats, zone: ZoneInfo) -> Floats:
    """When summer time ends, an hour occurs twice. Its second pass starts where the clock goes back.

    pandas' `tz_localize` cannot serve here, since it refuses a log that ends in the first pass.
    """
    is_hourly = _usual_step(local) == HOUR
    times: list[float] = []
    for seconds in local.tolist():
        shown = (_EPOCH + datetime.timedelta(seconds=seconds)).replace(tzinfo=zone)
        first_pass = shown.timestamp()
        goes_back = times and (first_pass < times[-1] or (is_hourly and first_pass == times[-1]))
        times.append(shown.replace(fold=1).timestamp() if goes_back else first_pass)
    return np.array(times)
