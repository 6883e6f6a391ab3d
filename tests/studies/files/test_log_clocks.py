"""The clocks of logs: orders of day and month, time zones, summer time, and times without a date."""

import re
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pytest

from objectives.errors import InputError
from tests.support.logs import read, read_file

OSLO, NEW_YORK = ZoneInfo("Europe/Oslo"), ZoneInfo("America/New_York")
SPRING, AUTUMN, MAY = (datetime(2026, *day, 22, tzinfo=OSLO) for day in ((3, 28), (10, 24), (5, 7)))
US_SPRING = datetime(2026, 3, 8, tzinfo=NEW_YORK)
ISO = "%Y-%m-%d %H:%M:%S"


def day_number(moment):
    return f"{(moment.replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(days=1):.6f}"


def log(start, form, minutes=15, hours=8, header="Date"):
    steps = (timedelta(minutes=minute) for minute in range(0, round(60 * hours) + 1, minutes))
    moments = [(start.astimezone(UTC) + step).astimezone(start.tzinfo) for step in steps]
    cells = [form(each) if callable(form) else each.strftime(form) for each in moments]
    return "\n".join([f"{header};temperature [degC]", *(f"{cell};{20 + 5 * row}" for row, cell in enumerate(cells))])


def assert_even(found, minutes=15, hours=8):
    assert found.log.times == pytest.approx(60 * np.arange(0, 60 * hours + 1, minutes))


@pytest.mark.parametrize(
    ("start", "form", "header"),
    [
        (MAY, ISO, "Date"),
        (MAY, "%d.%m.%Y %H:%M", "Date"),
        (MAY, "%m/%d/%y %I:%M:%S %p", "Date"),
        (MAY, "%d-%b-%y %H:%M", "Date"),
        (MAY, "%B %d, %Y %H:%M", "Date"),
        (MAY, "%y/%m/%d %H:%M", "Date (yy/mm/dd)"),
        (MAY, "%d.%m.%Y;%H:%M", "Date;Time"),
        (MAY, "%H:%M:%S;%d.%m.%Y;0", "Time;Date;ms"),
        (MAY, "%H:%M", "Time"),
        (MAY, "%I:%M %p", "Time"),
        (MAY, day_number, "Date"),
        (MAY, lambda moment: f"{1000 * moment.timestamp():.0f}", "stamp"),
        (SPRING, datetime.isoformat, "Date"),
        (AUTUMN, "%H:%M:%S%z", "Time"),
        (US_SPRING, "%m/%d/%Y %H:%M GMT%z", "Date"),
    ],
)
def test_a_clock_that_can_mean_one_thing_is_read_past_midnight(start, form, header):
    assert_even(read(log(start, form, header=header)))


@pytest.mark.parametrize("minutes", [5, 15, 60])
@pytest.mark.parametrize("start", [SPRING, AUTUMN, US_SPRING], ids=["spring", "autumn", "us"])
@pytest.mark.parametrize("form", [ISO, "%d/%m/%y %H:%M", "%m/%d/%Y %H:%M", day_number, "%H:%M"])
def test_a_change_of_summer_time_is_refused_until_the_zone_is_named(start, form, minutes):
    text = log(start, form, minutes)
    with pytest.raises(InputError, match=r'summer time.*--column "time=Date \[.*Europe/Oslo\]"'):
        read(text)
    date = start.date() if form == "%H:%M" else ""
    assert_even(read(text, f"time=Date [{date} {start.tzinfo}]"), minutes)


@pytest.mark.parametrize("hours", [4.5, 5.5])
def test_a_log_may_end_in_either_pass_of_the_repeated_hour(hours):
    assert_even(read(log(AUTUMN, ISO, hours=hours), "time=Date [Europe/Oslo]"), hours=hours)


@pytest.mark.parametrize(
    ("text", "stated", "words"),
    [
        (log(US_SPRING, ISO), "EST", "EST does not explain"),
        (log(US_SPRING, ISO), "Europe/Oslo", "Europe/Oslo does not explain"),
        (log(US_SPRING, "%y/%m/%d %H:%M"), "America/New_York", "add dmy, mdy or ymd"),
        (log(SPRING, "%H:%M"), "Europe/Oslo", "date of the first row"),
        (log(SPRING, "%y/%m/%d %H:%M"), "ymd", "[ymd Europe/Oslo]"),
        (log(US_SPRING, "%m/%d/%Y %H:%M", minutes=120), "America/New_York", "day/month or month/day"),
        (log(MAY, ISO), "Mars/Olympus", "nor a time zone"),
        (log(MAY, "%H:%M"), "2026-02-30", "nor a time zone"),
    ],
    ids=range(8),
)
def test_a_statement_that_does_not_settle_the_clock_is_refused(text, stated, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read(text, f"time=Date [{stated}]")


@pytest.mark.parametrize("form", [ISO, "%H:%M", day_number])
def test_utc_says_that_a_gap_of_an_hour_is_real(form):
    assert read(log(SPRING, form), "time=Date [UTC]").log.times[-1] == 9 * 3600
    assert read(log(SPRING, form, header="Date UTC")).log.times[-1] == 9 * 3600


@pytest.mark.parametrize("day", [(2026, 5, 7), (2026, 5, 31), (2010, 5, 7), (2026, 12, 31), (2031, 2, 3)])
def test_dates_with_the_year_first_need_ymd(day):
    text = log(datetime(*day, 22, tzinfo=UTC), "%y/%m/%d %H:%M")
    with pytest.raises(InputError, match=r'--column "time=Date \[ymd\]"'):
        read(text)
    assert_even(read(text, "time=Date [ymd]"))


def test_an_order_of_day_and_month_that_cannot_be_told_is_asked_for():
    text = "Date;temperature [degC]\n01/02/2026 20:00;20\n02/02/2026 21:00;500"
    with pytest.raises(InputError, match=r"ambiguous.*\[dmy\]"):
        read(text)
    assert read(text, "time=Date [dmy]").log.times[-1] == 25 * 3600
    assert read(text, "time=Date [mdy]").log.times[-1] == (31 * 24 + 1) * 3600
    assert read(text.replace("Date", "Date dd/mm/yyyy")).log.times[-1] == 25 * 3600


@pytest.mark.parametrize(
    ("header", "column", "seconds"),
    [
        ("Elapsed (mm:ss)", None, [0, 30, 120, 7200]),
        ("Time [min:sec]", None, [0, 30, 120, 7200]),
        ("Time;\nm:ss", None, [0, 30, 120, 7200]),
        ("Elapsed", "time=Elapsed [mm:ss]", [0, 30, 120, 7200]),
        ("Elapsed (hh:mm)", None, [0, 1800, 7200, 432_000]),
        ("Elapsed (hh:mm:ss)", None, [0, 1800, 7200, 432_000]),
        ("Time [min]", "time=Time [hh:mm]", [0, 1800, 7200, 432_000]),
    ],
)
def test_the_name_says_whether_a_clock_counts_minutes(header, column, seconds):
    above = header.replace(";\n", ";temperature\n") + (";degC" if "\n" in header else ";temperature [degC]")
    found = read(f"{above}\n0:00;20\n0:30;50\n2:00;90\n120:00;500", column)
    assert list(found.log.times) == seconds
    assert ("minutes and seconds" in found.account) == (seconds[1] == 30)


def test_minutes_and_seconds_may_gain_hours():
    assert list(read("t (mm:ss);temperature [degC]\n0:00;20\n59:30;50\n1:00:00;90").log.times) == [0, 3570, 3600]


def test_an_elapsed_time_has_no_summer_time():
    rows = "0:00;20\n0:15;40\n0:30;60\n1:45;200\n2:00;220"
    assert read(f"Elapsed;temperature [degC]\n{rows}").log.times[-1] == 7200


@pytest.mark.parametrize("start", [datetime(2026, 5, 7, 22), timedelta(hours=22), time(22)], ids=str)
def test_a_workbooks_own_dates_and_times_are_read(start):
    book = openpyxl.Workbook()
    book.active.append(["Time", "temperature [degC]"])
    for row in range(33):
        step = timedelta(minutes=15 * row)
        cell = (datetime.combine(MAY, start) + step).time() if isinstance(start, time) else start + step
        book.active.append([cell, 20 + 5 * row])
    book.save("log.xlsx")
    assert_even(read_file("log.xlsx"))


@pytest.mark.parametrize(
    ("header", "cells", "column", "words"),
    [
        ("Time [min]", ["0:00", "2:00", "4:00"], None, '"time=Time [mm:ss]"'),
        ("Time", ["0", "2", "4"], None, "has no unit"),
        ("Time", ["0", "2", "4"], "time=Time", "has no unit of time"),
        ("Time", ["0", "2", "4"], "time=Time [kg]", '"kg" is not a unit of time'),
        ("Sample", ["0", "2", "4"], None, "no time column"),
        ("Time", ["1:00", "1:10", "1:75", "1:30"], None, 'row 4, Time: "1:75" is not a time'),
        ("Time", ["2026-02-28 23:00", "2026-02-30 00:00"], None, 'row 3, Time: "2026-02-30" is not a date'),
        ("Time", ["02/03/2026 10:00", "01/03/2026 09:00"], None, "runs backwards"),
        ("Time [s]", ["0", "60", "60"], None, "does not rise"),
        ("Time [s];Step", ["0;1", ";2", ";3"], "time=Time", "fewer than two readings have a time"),
    ],
)
def test_a_clock_that_cannot_be_trusted_is_refused(header, cells, column, words):
    rows = [f"{cell};{20 + 50 * row}" for row, cell in enumerate(cells)]
    with pytest.raises(InputError, match=re.escape(words)):
        read("\n".join([f"{header};temperature [degC]", *rows]), column)
