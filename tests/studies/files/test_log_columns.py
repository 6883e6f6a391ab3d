"""Which columns of a log are taken for the temperature and the power, and on which scale."""

import re

import numpy as np
import pytest

from objectives.errors import InputError
from objectives.units import KILOWATT_HOUR, celsius
from studies.files import size_limits
from tests.support.logs import read, read_file

MINUTES = np.arange(0, 361, 5)
SET_POINT = np.interp(MINUTES, [0, 300], [20, 1000])
FURNACE = SET_POINT - 8 * np.sin(MINUTES / 120)
ROOM = 22 + MINUTES / 100
KILOWATTS = np.where(MINUTES <= 180, 3.0, 1.0)
"""12 kWh in all."""
METER = np.append(0, np.cumsum(KILOWATTS[1:]) / 12)


def table(header, *columns):
    return "\n".join([f"Time [min];{header}", *(";".join(map(str, row)) for row in zip(MINUTES, *columns))])  # noqa: B905


def with_power(header, cells):
    return table(f"temperature [degC];{header}", FURNACE, cells)


def replaced(values, first, last, cell):
    return [cell if first <= minute <= last else value for minute, value in zip(MINUTES, values, strict=True)]


def kilowatt_hours(found):
    power = 3000 * found.log.duty if found.log.power is None else found.log.power
    return np.diff(found.log.times) @ power[1:] / KILOWATT_HOUR


@pytest.mark.parametrize(
    ("header", "other"),
    [
        ("Desired Temp (C);Thermocouple", SET_POINT),
        ("Program Temp (C);TC1", SET_POINT),
        ("Solltemperatur (°C);Isttemperatur (°C)", SET_POINT),
        ("Sollwert [°C];Istwert", SET_POINT),
        ("SV (°C);PV (°C)", SET_POINT),
        ("Température consigne [°C];Mesure [°C]", SET_POINT),
        ("Temperatura consigna;Temperatura horno", SET_POINT),
        ("Temperatura impostata;Temperatura forno", SET_POINT),
        ("Temp programada;Temp real", SET_POINT),
        ("Temperatura zadana;Temperatura pieca", SET_POINT),
        ("Börvärde [°C];Ärvärde [°C]", SET_POINT),
        ("Уставка [°C];Печь [°C]", SET_POINT),
        ("设定温度 [°C];实际温度 [°C]", SET_POINT),
        ("desired temp;actual", SET_POINT),
        ("Cold junction (C);Thermocouple", 3 * ROOM + MINUTES / 10),
        ("Temperature[°C];TH1[°C]", ROOM),
        ("Temperature[°C];TH1[°C]", replaced(ROOM, 50, 50, 85)),
        ("Temperature[°F];TH1[°C]", 70 + MINUTES / 12),
        ("TH2[°C];TH1[°C]", ROOM),
        ("Actual power;Kiln temp", 1000 * KILOWATTS),
        ("Shelf [°C];Temperature [°C]", SET_POINT - 15),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_furnace_is_told_from_the_set_point_and_the_room(header, other):
    assert read(table(header, other, FURNACE)).log.temperatures == pytest.approx(celsius(FURNACE))


@pytest.mark.parametrize("header", ["Temp consigne;Mesure", "Temperatura zadana;Piec", "Уставка [°C];Печь"])
def test_a_set_point_never_stands_in_for_a_column_that_is_not_recognised(header):
    with pytest.raises(InputError, match="no column with readings of the furnace's temperature"):
        read(table(header, SET_POINT, FURNACE))


def test_zones_are_averaged_without_the_loggers_own_sensor():
    found = read(table("Temperature[°C];TH1[°C];TH2[°C]", ROOM, FURNACE - 3, FURNACE + 3))
    assert found.log.temperatures == pytest.approx(celsius(FURNACE))
    assert 'less than 20 K: "Temperature[°C]"' in found.account
    assert found.warnings == []


@pytest.mark.parametrize(
    ("header", "first"),
    [
        ("Asetusarvo (°C);Mittaus (°C)", SET_POINT),
        ("Temperature[°C];TH1[°C]", 20 + MINUTES / 10),
        ("T1 °C;T2 °C", FURNACE / 2),
    ],
    ids=["unknown words", "a warm logger", "unlike zones"],
)
def test_no_column_is_advised_where_two_may_be_the_furnace(header, first):
    with pytest.raises(InputError, match=r'ambiguous.*"temperature=NAME"'):
        read(table(header, first, FURNACE))


def test_a_lone_sensor_that_stands_still_draws_a_warning():
    assert "sensor in the room" in read(table("Temperature[°C];CH1", ROOM, FURNACE)).warnings[0]


def test_a_spike_and_a_fault_code_are_skipped():
    found = read(table("temperature [degC]", replaced(replaced(FURNACE, 50, 50, 900), 100, 100, 9999)))
    assert found.skipped == 2
    assert found.log.temperatures == pytest.approx(celsius(np.delete(FURNACE, [10, 20])))


@pytest.mark.parametrize("form", ["{:,.0f}", "{:,.1f}", "{:.1f} °F"])
def test_numbers_may_have_thousands_marks_or_units(form):
    found = read(table("Kiln temp", [form.format(1.8 * each + 32) for each in FURNACE]))
    assert found.log.temperatures == pytest.approx(celsius(FURNACE), abs=0.3)


@pytest.mark.parametrize(
    ("header", "cells", "column"),
    [
        ("Power [kW]", KILOWATTS, None),
        ("Duty", KILOWATTS / 3, None),
        ("Duty", 100 * KILOWATTS / 3, None),
        ("Power [%]", 100 * KILOWATTS / 3, None),
        ("Duty", 85 * KILOWATTS, "duty=Duty [255]"),
        ("PWM", 341 * KILOWATTS, "power=PWM [1023]"),
        ("Duty (0-255)", 85 * KILOWATTS, None),
        ("Energy [Wh]", 1000 * KILOWATTS / 12, "power=Energy"),
        ("Energy", METER, "power=Energy [kWh total]"),
        ("Power [kW]", replaced(KILOWATTS, 0, 0, ""), None),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_each_scale_of_power_gives_the_same_energy(header, cells, column):
    found = read(with_power(header, cells), column)
    assert kilowatt_hours(found) == pytest.approx(12)
    assert found.warnings == []
    assert found.unfit == []


@pytest.mark.parametrize("meter", [METER, METER + 5, METER + 48_213.7, METER.round()], ids=["0", "5", "old", "coarse"])
def test_a_meters_total_is_read_by_its_differences(meter):
    found = read(with_power("Energy [kWh]", meter), "power=Energy [kWh]")
    assert kilowatt_hours(found) == pytest.approx(12)
    assert "differences" in found.warnings[0]


def test_the_rising_energy_of_a_ramp_is_not_a_meter():
    text = with_power("Energy [kWh]", 12 * MINUTES / MINUTES.sum())
    assert kilowatt_hours(read(text, "power=Energy")) == pytest.approx(12)
    assert "[kWh total]" in read(text, "power=Energy").warnings[0]
    assert read(text, "power=Energy [kWh per row]").warnings == []


@pytest.mark.parametrize(
    ("cells", "warning", "refusal"),
    [
        (replaced(KILOWATTS, 20, 30, "ERR"), "unreadable in 3 rows, from row 6 to row 8", None),
        (replaced(KILOWATTS, 200, 200, -0.01), "negative in row 42", None),
        (replaced(KILOWATTS, 120, 240, ""), "unreadable in 25 rows", "130 min between rows 25 and 51"),
        (replaced(KILOWATTS, 0, 60, ""), "unreadable in 12 rows", "before row 15"),
        (replaced(KILOWATTS, 300, 360, ""), "unreadable in 13 rows", "65 min after row 61"),
        (-KILOWATTS, "negative in 72 rows", "Correct the sign"),
    ],
    ids=["few", "noise", "hole", "late", "early", "reversed"],
)
def test_missing_and_negative_power_is_named(cells, warning, refusal):
    found = read(with_power("Power [kW]", cells))
    assert warning in found.warnings[0]
    assert [refusal in str(error) for error in found.unfit] == ([True] if refusal else [])


def test_missing_rows_are_a_hole_only_if_the_power_changes_across_them():
    lines = with_power("Power [kW]", KILOWATTS).splitlines()
    assert "between rows 30 and 31" in str(read("\n".join(lines[:30] + lines[50:])).unfit[0])
    assert read("\n".join(lines[:45] + lines[65:])).unfit == []


def test_power_that_starts_after_midnight_keeps_its_day():
    text = "Time;temperature [degC];Power [kW]\n23:40;20;\n23:50;50;\n00:00;80;1\n00:10;110;2\n00:20;140;3"
    assert list(read(text).log.power[2:]) == pytest.approx([1000, 2000, 3000])


@pytest.mark.parametrize(
    ("header", "cells", "column", "words"),
    [
        ("Duty", 85 * KILOWATTS, None, '--column "duty=Duty [255]"'),
        ("Duty [%]", 85 * KILOWATTS, None, "reaches 255"),
        ("Duty", 341 * KILOWATTS, "duty=Duty [255]", "reaches 1023"),
        ("Power", KILOWATTS, None, "the power has no unit"),
        ("Power", KILOWATTS, "power=Power [A]", '"A" is not a unit of power'),
        ("Out", ["on"] * len(MINUTES), "duty=Out", "fewer than two numbers"),
        ("Energy [kWh]", METER % 10, "power=Energy", "running total falls"),
        ("Power", KILOWATTS, "power=Watts", 'no column "Watts"'),
        ("Power", KILOWATTS, "heat=Power", 'no role "heat"'),
        ("Power", KILOWATTS, "Power", "is not ROLE=NAME"),
        ("Power", KILOWATTS, ["power=3", "power=3"], "named twice"),
        ("Power", KILOWATTS, {"power": "3", "duty": "3"}, "both power and duty"),
        ("Power", KILOWATTS, "temperature=2 [kW]", "not a temperature scale"),
        ("temperature [degC]", FURNACE, "temperature=temperature", "several columns are named"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_column_that_cannot_be_trusted_is_refused(header, cells, column, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read(with_power(header, cells), column)


def test_the_power_can_be_left_out():
    assert read(with_power("Power", KILOWATTS), "power=none").log.power is None
    assert "holds no numbers" in read(with_power("Power [kW]", ["ERR"] * len(MINUTES))).account


def test_a_row_of_dashes_below_the_header_is_not_the_header():
    text = with_power("Power [kW]", KILOWATTS).replace("\n", "\n;-;-\n", 1)
    assert kilowatt_hours(read(text)) == pytest.approx(12)


def test_a_log_without_a_header_is_read_by_the_numbers_of_its_columns():
    text = table("", FURNACE).partition("\n")[2]
    with pytest.raises(InputError, match="by number"):
        read(text)
    assert read(text, ["time=1 [min]", "temperature=2 [degC]"]).log.times[-1] == 6 * 3600


@pytest.mark.parametrize(
    ("content", "rows", "words"),
    [
        (b"PK\x03\x04 and no workbook", None, "binary format"),
        (b"kiln started\nkiln is hot\n", None, "running text"),
        (table("temperature [degC]", FURNACE).encode(), "500..600", "no readings in rows"),
        (table("temperature [degC]", FURNACE).encode(), (9, 3), "not a range of rows"),
        (table("temperature [degC]", FURNACE).encode(), "5..5", "fewer than two readings"),
    ],
    ids=range(5),
)
def test_a_file_without_a_firing_is_refused(content, rows, words):
    with pytest.raises(InputError, match=words):
        read_file("log.csv", rows=rows, content=content)


def test_a_log_may_be_longer_than_a_table_and_rows_are_chosen_before_its_limit(monkeypatch):
    count = size_limits.ROWS + 10
    text = "time [s],temperature [degC]\n" + "".join(f"{row},{20 + row // 100}\n" for row in range(count))
    assert read(text).log.times[-1] == count - 1
    monkeypatch.setattr(size_limits, "LOG_ROWS", 1000)
    with pytest.raises(InputError, match=r"every tenth row.*--rows"):
        read(text)
    assert len(read(text, rows="5001..6000").rows) == 1000
