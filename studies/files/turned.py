"""A data sheet with a column for each product, turned so that it reads like a table with a row for each."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from studies.files import size_limits
from studies.files.cells import Grid, Line, Spanned, cell_at
from studies.files.grids import top_lines
from studies.files.table_header import HeaderReader

_NAMES_WITHIN = 3
"""The column that names the properties is among the first few."""
_PROPERTY_WITHIN = 30
_OTHER_WORD = {"row": "column", "column": "row", "Row": "Column", "Column": "Row"}


def with_turned(grids: Iterable[Grid], header_reader: HeaderReader) -> Iterator[Grid]:
    """Each grid, and after it the same one turned, if a column of it names properties."""
    for grid in grids:
        top, rest = top_lines(grid, size_limits.COLUMNS + 1)
        is_whole = bool(top) and top[-1][0] <= size_limits.COLUMNS and rest is grid.lines
        yield replace(grid, lines=chain(top, rest))
        for position in range(_NAMES_WITHIN if is_whole else 0):
            if (id_row := _id_row(top, position, header_reader)) is not None:
                yield replace(grid, lines=_columns(top, position, id_row), known_size=(0, 0), is_turned=True)


def _id_row(lines: list[Line], position: int, header_reader: HeaderReader) -> int | None:
    """The row that names the products: the one called id, or else the fullest one above the first property."""
    named = [
        (header_reader.header(0, cell_at(cells, position)), number, cells) for number, cells in lines[:_PROPERTY_WITHIN]
    ]
    first = next((at for at, (header, _, _) in enumerate(named) if header and header.unit), None)
    if first is None:
        return None
    if stated := [number for header, number, _ in named if header and header.name == "id"]:
        return stated[0]
    filled = {
        number: sum(map(bool, cells[position + 1 :]))
        for header, number, cells in named[:first]
        if not header or header.name == "name"
    }
    return max(filled, key=filled.__getitem__) if any(filled.values()) else None


def _columns(lines: list[Line], names_at: int, id_row: int) -> Iterator[Line]:
    """A cell's position in its line is its row in the file, so that messages can name it."""
    # Titles, headings and footnotes have no cell beside their own.
    rows = {number: cells for number, cells in lines if any(cells[names_at + 1 :])}
    for position in range(names_at, max(map(len, rows.values()), default=0)):
        column = [""] * lines[-1][0]
        for number, cells in rows.items():
            cell = cell_at(cells, position)
            # A cell that is merged across products holds for each of them.
            column[number - 1] = cells[cell.origin] if isinstance(cell, Spanned) and cell.origin > names_at else cell
        if position == names_at:
            column[id_row - 1] = "id"
        if any(column):
            yield position + 1, column


def in_turned_words(text: str) -> str:
    """A message about a turned table, with row and column exchanged outside of quotes."""
    return re.sub(r'"[^"]*"|\b([Rr]ow|[Cc]olumn)(?=s?\b)', lambda match: _OTHER_WORD.get(match[0], match[0]), text)
