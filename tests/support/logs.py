"""The log reader alone, for a firing from 20 to 1000 °C that uses 12 kWh."""

from pathlib import Path

from objectives.units import KILOWATT_HOUR, celsius
from studies.files.logs.reader import LogSource, read_log


def read_file(path, columns=None, rows=None, content=None):
    source = LogSource(Path(path), columns, rows, content)
    return read_log(source, (celsius(20), celsius(1000)), lambda: 12 * KILOWATT_HOUR)


def read(text, columns=None, rows=None):
    return read_file("log.csv", columns, rows, text.encode())
