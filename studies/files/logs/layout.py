"""Where a log's readings are, and what stands above them: the header, a row of units, and the logger's settings."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain, takewhile

import numpy as np

from objectives.arrays import Ints
from objectives.errors import InputError
from objectives.units import POWER, RATIO, TEMPERATURE, TIME, VOLTAGE
from studies.files import size_limits
from studies.files.cells import Grid, Line, Moment, bounded, cell_at
from studies.files.grids import top_lines
from studies.files.logs.channel import Channel
from studies.files.table_header import size_in, unbracketed

EXPORT_ADVICE = "Export the log as a .csv or .xlsx table, with a row for each reading and a column for the time."
_READINGS_WITHIN = 400
_VALUE = re.compile(r"(?:[-+−]?\s*[.,]?\d|[A-Z][a-z]{2,8}\.? \d\d?,? \d{4})[^;\t|=]*")
"""The shape of a number, a date or a time, perhaps with a unit."""
_SENSOR_COLUMNS = ("entity_id", "_field", "sensor", "channel")
_VALUE_COLUMNS = ("state", "_value", "value")


@dataclass(frozen=True)
class Layout:
    lines: list[Line]
    """All lines below the header, also those of events."""
    columns: list[Channel]
    sensors: list[Channel]
    """The columns; or in a long file, one channel for each sensor."""
    has_header: bool

    @property
    def is_wide(self) -> bool:
        """Whether all sensors share their rows."""
        return self.sensors is self.columns

    def rows_of(self, lines: Ints) -> Ints:
        """As a spreadsheet counts them."""
        return np.array([self.lines[line][0] for line in lines.tolist()], dtype=np.intp)


def is_value(cell: str) -> bool:
    return bool(_VALUE.fullmatch(cell))


def read_layout(grids: Iterable[Grid], rows: tuple[int, int] | None) -> Layout:
    """`rows` are the first and the last row to read, as a spreadsheet counts them."""
    grid, top, rest, positions = _grid_of_readings(grids)
    first = next(at for at, (_, cells) in enumerate(top) if _value_positions(cells) == positions)
    header_at = _find_header(top[:first], positions)
    start, names, units = 0, list[str](), list[str]()
    if header_at is not None:
        start, names = header_at + 1, top[header_at][1]
        if _holds_units(top[start][1], positions):
            start, units = start + 1, top[start][1]
    below: Iterable[Line] = chain(top[start:], rest)
    if rows:
        below = (line for line in takewhile(lambda line: line[0] <= rows[1], below) if line[0] >= rows[0])
    else:
        grid.check_size(top[:start], size_limits.check_log)
    lines = list(bounded(below, size_limits.check_log))
    if rows and not lines:
        raise InputError("rows", f"the log has no readings in rows {rows[0]} to {rows[1]}", "Give other rows.")
    width = max(len(names), max(positions) + 1)
    size_limits.at_most(width, size_limits.COLUMNS, "columns")
    settings = [cells for _, cells in top[: header_at or 0]]
    columns = [_column(position, lines, names, units, settings) for position in range(width)]
    return Layout(lines, columns, _sensors(columns) or columns, header_at is not None)


def _grid_of_readings(grids: Iterable[Grid]) -> tuple[Grid, list[Line], Iterable[Line], tuple[int, ...]]:
    """The grid in which most lines have values in the same columns, with its lines and those columns."""
    found = []
    for grid in grids:
        top, rest = top_lines(
            replace(grid, lines=map(_with_written_times, grid.lines)) if grid.sheet else grid, _READINGS_WITHIN
        )
        # Lines of settings repeat their numbers, so only different lines count.
        alike: dict[tuple[int, ...], set[tuple[str, ...]]] = defaultdict(set)
        for _, cells in top:
            if len(positions := _value_positions(cells)) > 1:
                alike[positions].add(tuple(cells[position] for position in positions))
        if alike:
            positions = max(reversed(alike), key=lambda positions: len(alike[positions]))
            found.append((len(alike[positions]), grid, top, rest, positions))
    if not found:
        cause = "it has no rows with both a time and a temperature, each in a column of its own"
        raise InputError("", cause, f"System logs in running text cannot be read. {EXPORT_ADVICE}")
    # Decimal commas make a file with semicolons or tabs look like one with commas too, so commas count less.
    return max(found, key=lambda each: each[0] * (0.4 if each[1].delimiter == "," else 1.0))[1:]


def _with_written_times(line: Line) -> Line:
    """A workbook's dates and times as a text file would have them."""

    def written(cell: str) -> str:
        if not isinstance(cell, Moment):
            return cell
        if not isinstance(cell.value, datetime.timedelta):
            return cell.value.isoformat()
        minutes, seconds = divmod(cell.value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"

    return line[0], [written(cell) for cell in line[1]]


def _value_positions(cells: list[str]) -> tuple[int, ...]:
    return tuple(position for position, cell in enumerate(cells[: size_limits.COLUMNS]) if is_value(cell))


def _find_header(above: list[Line], positions: tuple[int, ...]) -> int | None:
    """The last line with a name over each column of the readings. The first, often the time, may have none."""

    def is_header(cells: list[str], most_unnamed: int) -> bool:
        names = [cell_at(cells, position) for position in positions]
        unnamed = sum(not unbracketed(name).strip("-–") or is_value(name) for name in names[1:])
        return not is_value(names[0]) and unnamed <= most_unnamed

    for most_unnamed in (0, len(positions) // 2 - 1 + len(positions) % 2):
        for at in reversed(range(len(above))):
            if is_header(above[at][1], most_unnamed):
                below_header = (
                    at and _holds_units(above[at][1], positions) and is_header(above[at - 1][1], most_unnamed)
                )
                return at - 1 if below_header else at
    return None


def _holds_units(cells: list[str], positions: tuple[int, ...]) -> bool:
    """A logger's header may have a column `ms`, so a unit of time alone counts only where no name is beside it."""
    # A dash stands for a column that has no unit in this row.
    symbols = [unbracketed(cell_at(cells, position)).strip("-–") for position in positions]
    if any(map(is_value, symbols)):
        return False
    short = [symbol for symbol in symbols if 0 < len(symbol) <= len("degrees Fahrenheit")]
    if any(size_in(symbol, TEMPERATURE) for symbol in short):
        return True
    others = (TIME, POWER, VOLTAGE, RATIO)
    return any(symbols) and all(
        len(symbol) < 8 and any(size_in(symbol, unit) for unit in others) for symbol in filter(None, symbols)
    )


def _column(position: int, lines: list[Line], names: list[str], units: list[str], settings: list[list[str]]) -> Channel:
    name, stated, alias = cell_at(names, position)[:200], [cell_at(units, position)], ""
    for cells in settings:
        if re.fullmatch(r"(?i)y_unit_label|units?:?", cells[0]):
            stated.append(cell_at(cells, position))
        elif name and cells[0].replace(" ", "") == name.replace(" ", ""):
            # The channel's own line of settings starts with its signal name and ends with its unit.
            alias = cell_at(cells, 1)
            stated += [cell for cell in cells[1:] if cell and not is_value(cell)][-1:]
    column = [cells[position] if position < len(cells) else "" for _, cells in lines]
    symbols = tuple(unbracketed(symbol[:100]) for symbol in stated if symbol)
    return Channel(name or str(position + 1), position, np.arange(len(lines)), column, symbols, alias)


def _sensors(columns: list[Channel]) -> list[Channel]:
    """In a long file, one column names the sensor and another holds its value."""
    by_name = {column.name.lower(): column for column in columns}
    sensor, value = (
        next((by_name[name] for name in names if name in by_name), None) for names in (_SENSOR_COLUMNS, _VALUE_COLUMNS)
    )
    if not (sensor and value):
        return []
    # A database numbers its series. Two series may have the same field, and differ in a tag.
    series = by_name["table"].cells if "table" in by_name else [""] * len(sensor.cells)
    lines: dict[tuple[str, str], list[int]] = defaultdict(list)
    for position, key in enumerate(zip(sensor.cells, series, strict=True)):
        if key[0] and key[0] != sensor.name and not columns[0].cells[position].startswith("#"):
            lines[key].append(position)
    size_limits.at_most(len(lines), size_limits.COLUMNS, "sensors")
    unit_columns = [by_name[name] for name in ("unit", "unit_of_measurement", "_measurement") if name in by_name]
    channels = []
    for (name, _), own in lines.items():
        twins = [others[0] for (other, _), others in lines.items() if other == name]
        tags = [
            column.cells[own[0]]
            for column in columns
            if len({column.cells[twin] for twin in twins}) > 1 and not is_value(column.cells[own[0]])
        ]
        units = tuple(column.cells[own[0]] for column in unit_columns)
        cells = [value.cells[position] for position in own]
        channels.append(Channel(" ".join([name, *tags]), value.position, np.array(own), cells, units))
    return channels
