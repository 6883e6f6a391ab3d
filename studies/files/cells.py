"""The cells of a table as text, whatever kind of file they come from."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from studies.files import size_limits

Line = tuple[int, list[str]]
"""A row's number, as a spreadsheet shows it, and its cells."""
SizeCheck = Callable[[int, int], None]
"""Refuses too many rows or cells."""

_SURELY_DECIMAL = re.compile(
    r"""[-+−$€£]?(?:
        0([.,])\d
      | \d+([.,])(?:\d{1,2}|\d{4,})(?![\d.,])
      | (?:\d{4,}|\d{1,3}(?:[.,\s]\d{3})+)([.,])\d{1,2}(?![\d.,])
    )""",
    re.VERBOSE,
)


class Exact(str):
    """A workbook's number: its point is a decimal point, whatever the country."""


class Faulty(str):
    """A cell that holds no usable value; the text says why."""


class Moment(Faulty):
    """A workbook's date or time. It is a fault everywhere except in the time column of a log."""

    value: datetime.date | datetime.time | datetime.timedelta


class Spanned(str):
    """An empty cell that is covered by a merged cell from the left."""

    origin: int
    """The position of the column in which the merged cell starts."""


@dataclass(frozen=True)
class Grid:
    """One way to see a file as a table: a sheet of a workbook, or a text split at one delimiter."""

    lines: Iterator[Line]
    """Without the empty ones."""
    delimiter: str = ""
    sheet: str = ""
    known_size: tuple[int, int] = (0, 0)
    """The filled rows and cells, where they can be counted without parsing."""
    is_turned: bool = False
    """Each line is a column of the file."""

    def check_size(self, above: list[Line], check: SizeCheck = size_limits.check_table) -> None:
        """Refuse a grid that is known to be too large. `above` holds the header and the lines before it."""
        rows, cells = self.known_size
        check(rows - len(above), cells - sum(len(line[1]) for line in above))


def bounded(lines: Iterable[Line], check: SizeCheck = size_limits.check_table) -> Iterator[Line]:
    """The lines, up to the limits on rows and cells."""
    cells = 0
    for count, line in enumerate(lines, 1):
        cells += len(line[1])
        check(count, cells)
        yield line


def cell_at(cells: list[str], position: int) -> str:
    """The cell, or an empty one past the end of a short row."""
    return cells[position] if position < len(cells) else ""


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that some number shows beyond doubt to be decimal marks."""
    matches = (_SURELY_DECIMAL.match(cell) for cell in cells if not isinstance(cell, Exact))
    return {match[match.lastindex or 0] for match in matches if match}
