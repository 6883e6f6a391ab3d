"""A user's table, from .csv or .xlsx: its rows, with each cell as a study file would write it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from objectives.errors import InputError
from objectives.units.quantities import normalized, split_number
from studies.files import size_limits
from studies.files.cells import Exact, Faulty, Grid, Line, Spanned, bounded, cell_at, decimal_marks
from studies.files.grids import candidate_grids
from studies.files.table_header import (
    LABELS,
    Columns,
    Header,
    HeaderReader,
    Resolver,
    check_units,
    is_any_unit,
    with_unit_row,
)
from studies.files.text import read_bytes
from studies.files.turned import in_turned_words, with_turned

_LONGEST_QUANTITY = 200
_SUMS = ("total", "totals", "sum", "average", "mean", "summe", "gesamt", "разом", "всього", "итого", "всего")
_TRUE = ("true", "yes", "y", "1", "ja", "wahr", "так", "да", "истина")
_FALSE = ("false", "no", "n", "0", "nein", "falsch", "ні", "нет", "ложь")
_BLANK = re.compile(
    r"""[-–—]*|n\s?/\s?[ad]|n\.\s?[ad]\.?|k\.\s?a\.?|н/[дп]|not\ (available|applicable|measured|tested)|no\ data
      |(price\ )?(up)?on\ (request|application|demand)|auf\ anfrage|за\ запитом|по\ запросу""",
    re.VERBOSE | re.IGNORECASE,
)
_BLANK_NUMBERS = ("na", "nd", "poa", "tbd", "tba")
"""Blank only in a column of numbers: elsewhere they may be names."""
_FOOTNOTE_MARK = re.compile(r"(?i)[*†‡¹²³]|```|# |\(?[\da-z]\) |(foot)?notes?\b ?[:.]|sources?:")
_SMALL_INDEX = 50


@dataclass(frozen=True)
class Row:
    number: int
    """As a spreadsheet counts."""
    values: dict[str, str]
    """The cells that are not blank; a number has its unit."""
    labels: dict[str, str]
    error: InputError | None = None
    """Why the row cannot be used, keyed by column."""


@dataclass(frozen=True)
class Tabular:
    file: str
    names: list[str]
    labels: list[str]
    """Columns that are only carried along, such as a task's number."""
    rows: list[Row]
    warnings: list[str]
    is_turned: bool = False
    """Each of `rows` is a column of the file."""

    def place(self, row: Row) -> str:
        return f"{'column' if self.is_turned else 'row'} {row.number}"

    def at(self, row: Row, error: InputError, aside: str = "") -> InputError:
        """The error, placed in this file and row."""
        column = f", {error.key}" if error.key else ""
        fix = in_turned_words(error.fix) if self.is_turned else error.fix
        return InputError(f"{self.place(row)}{aside}{column}", error.cause, fix, self.file)


def read_table(
    path: Path, columns: Columns, resolve: Resolver | None = None, *, lenient: bool = False, may_turn: bool = False
) -> Tabular:
    """`lenient` is for sheets made for another purpose: their other columns and rows only draw a warning.

    With `may_turn`, the file may have a column for each id in the place of a row.
    """
    header_reader, warnings, remarks = HeaderReader(columns, resolve, lenient), list[str](), list[str]()
    worded: Callable[[str], str] = str
    try:
        grids = candidate_grids(read_bytes(path, size_limits.TABLE_BYTES), str(path), warnings)
        grid, top, below = header_reader.find(with_turned(grids, header_reader) if may_turn else grids, remarks)
        worded = in_turned_words if grid.is_turned else str
        table = _read(grid, top, below, header_reader, lenient, remarks)
    except InputError as error:
        raise InputError(worded(error.key), worded(error.cause), worded(error.fix), error.file or str(path)) from None
    return replace(table, file=str(path), warnings=[*warnings, *(f"{path.name}: {worded(each)}" for each in remarks)])


def flag_of(cell: str) -> bool | str:
    """A yes or no as spreadsheets write it; anything else is left for the caller to refuse."""
    return cell.lower() in _TRUE if cell.lower() in (*_TRUE, *_FALSE) else cell


def _read(
    grid: Grid, top: Line, below: Iterable[Line], header_reader: HeaderReader, lenient: bool, remarks: list[str]
) -> Tabular:
    """Without its file and its warnings."""
    headers, labels = header_reader.read(top, remarks)
    body = [line for line in bounded(below) if line[1] != top[1]]
    if body:
        # A header that is merged down over the row of units repeats its name there.
        own_cells = ["" if cell == cell_at(top[1], position) else cell for position, cell in enumerate(body[0][1])]
        if with_units := with_unit_row(headers, own_cells):
            headers, body = with_units, body[1:]
    check_units(headers)
    body = _without_remarks(body, headers, lenient, remarks)
    if not body:
        raise InputError("", "it has a header but no rows", "Add a row below the header.")
    overlong = {line[0] for line in body if grid.delimiter == "," and _is_overlong(line[1], top[1])}
    labels += _unnamed_columns([line for line in body if line[0] not in overlong], top[1], remarks)
    marks = decimal_marks(cell_at(cells, header.position) for _, cells in body for header in headers if header.unit)
    reader = _RowReader(headers, labels, marks, grid.delimiter, overlong)
    names, label_names = ([header.name for header in group] for group in (headers, labels))
    return Tabular("", names, label_names, [reader.read(line) for line in body], [], grid.is_turned)


def _is_blank(cell: str, header: Header | None = None) -> bool:
    if cell[:1].isdigit():
        return False
    text = " ".join(cell[:_LONGEST_QUANTITY].lower().split())
    return bool(_BLANK.fullmatch(text)) or (text in _BLANK_NUMBERS and not (header and header.unit is None))


def _is_quantity(cell: str) -> bool:
    parts = split_number(normalized(cell[:_LONGEST_QUANTITY]).lstrip("$€£ "))
    return parts is not None and (parts[1] in ("", "$", "€", "£") or is_any_unit(parts[1]))


def _is_total(label: str) -> bool:
    return label.lower().rstrip(":") in _SUMS


def _without_remarks(body: list[Line], headers: list[Header], lenient: bool, remarks: list[str]) -> list[Line]:
    """Without footnotes, and if `lenient` also without totals and rows that only hold a name."""
    data_columns = [header for header in headers if header.name not in LABELS]
    kept, skipped = [], []
    for number, cells in body:
        first, *others = filter(None, cells)
        words = len(first.split())
        is_footnote = _FOOTNOTE_MARK.match(first) and (not others or words > 1) and not any(map(_is_quantity, others))
        if lenient and not is_footnote:
            is_sentence = words > 2 and not others and not first[0].isdigit() and not isinstance(first, Faulty)
            is_empty = all(_is_blank(cell_at(cells, header.position), header) for header in data_columns)
            is_footnote = is_empty or _is_total(first) or (is_sentence and len(cells) > 1)
        if is_footnote:
            skipped.append(f'row {number} ("{first[:40]}")')
        else:
            kept.append((number, cells))
    if skipped:
        more = f" and {len(skipped) - 5:,} more rows" if len(skipped) > 5 else ""
        remarks.append(f"Skipped as a footnote, a total or a row without values: {', '.join(skipped[:5])}{more}.")
    return kept


def _is_overlong(cells: list[str], header_cells: list[str]) -> bool:
    """Whether the row is longer than the header in a way that a comma within a number would explain."""
    if len(cells) <= len(header_cells):
        return False
    width = max(position for position, cell in enumerate(header_cells) if cell) + 1
    split = any(left[-1:].isdigit() and right[:1].isdigit() for left, right in pairwise(cells))
    return any(cells[width:]) and (split or any(map(_is_quantity, cells[width:])))


def _unnamed_columns(body: list[Line], header_cells: list[str], remarks: list[str]) -> list[Header]:
    """Columns without a header are labels if they hold text or count the rows. Other numbers would be lost."""
    filled: dict[int, list[tuple[int, str]]] = {}
    named = {position for position, cell in enumerate(header_cells) if cell}
    for number, cells in body:
        for position, cell in enumerate(cells):
            if cell and position not in named and not _is_blank(cell):
                filled.setdefault(position, []).append((number, cell))
    size_limits.at_most(len(named) + len(filled), size_limits.COLUMNS, "columns")
    for position, column in filled.items():
        first_number = next(((number, cell) for number, cell in column if _is_quantity(cell)), None)
        if first_number is None:
            continue
        counts = [int(match[1]) for _, cell in column if (match := re.fullmatch(r"(\d{1,9})(\.0?)?", cell))]
        is_index, is_leading = len(set(counts)) == len(body), position < min(named)
        if is_index and min(counts) <= 1 and max(counts) - min(counts) < len(body) and (is_leading or len(body) > 1):
            continue
        if not (is_index and is_leading and min(counts) < _SMALL_INDEX):
            cause = f'it has no header, but holds numbers ("{first_number[1][:40]}" in row {first_number[0]})'
            fix = "Give the column a header of its own, not merged with another, or remove it."
            raise InputError(f"column {position + 1}", cause, fix)
        # pandas saves such an index for a frame that was filtered.
        remarks.append(f"Column {position + 1} has no header. Its numbers are taken as the names of the rows.")
    return [Header(position, f"column {position + 1}") for position in sorted(filled)]


@dataclass(frozen=True)
class _RowReader:
    headers: list[Header]
    labels: list[Header]
    decimal_marks: set[str]
    delimiter: str
    overlong_rows: set[int]

    def read(self, line: Line) -> Row:
        number, cells = line
        labels = {label.name: str(cell_at(cells, label.position)) for label in self.labels}
        values = {}
        try:
            if number in self.overlong_rows:
                fix = "Put a number with a comma in quotes, or use a point."
                raise InputError("", "it has more cells than the header", fix)
            for header in self.headers:
                cell = cell_at(cells, header.position)
                if isinstance(cell, Spanned):
                    cell = self._shared_cell(cells, cell.origin, header)
                if not _is_blank(cell, header):
                    values[header.name] = self._written(cell, header)
            if not values:
                raise InputError("", "it has text but no value", "Remove the row, or give it a value.")
            if any(map(_is_total, labels.values())):
                raise InputError("", "it looks like a row of totals", "Remove the row, or give it another name.")
        except InputError as error:
            return Row(number, {}, labels, error)
        return Row(number, values, labels)

    def _shared_cell(self, cells: list[str], origin: int, header: Header) -> str:
        """The value of a cell that is merged across columns. It counts for each column of the same unit."""
        first = next((other for other in self.headers if other.position == origin), None)
        if first is None or first.name in LABELS or _is_blank(cells[origin], first):
            return ""
        same_kind = (first.unit and first.unit.base) == (header.unit and header.unit.base)
        if not same_kind or first.symbol != header.symbol:
            cause = f"its cell is merged with that of {first.name}, which has another unit"
            raise InputError(header.name, cause, "Give each column its own cell.")
        return cells[origin]

    def _written(self, cell: str, header: Header) -> str:
        if isinstance(cell, Faulty):
            raise InputError(header.name, str(cell), "Type the value as a plain number.")
        if header.unit is None or len(cell) > _LONGEST_QUANTITY:
            return str(cell)
        text = normalized(cell).lstrip("± ")
        currency = text[0] if text[:1] in ("$", "€", "£") else ""
        parts = split_number(text.removeprefix(currency).lstrip())
        if parts is None:
            return str(cell)
        number, rest = parts
        if rest.startswith(";"):  # a list of numbers
            return f"{cell} {header.symbol}" if cell[-1].isdigit() else cell
        if not isinstance(cell, Exact):
            number = self._without_thousands_mark(number, header)
        return f"{currency}{number} {rest if rest or currency else header.symbol}".rstrip()

    def _without_thousands_mark(self, number: str, header: Header) -> str:
        """`1,200` is read by the decimal mark that the table's other numbers show."""
        doubtful = re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", number)
        marks = self.decimal_marks
        if doubtful and doubtful[1] == "," and len(marks) == 1:
            return number.replace(",", "." if "," in marks else "")
        if doubtful and doubtful[1] == "." and ("," in marks or (self.delimiter == ";" and not marks)):
            fix = f"Write {number.replace('.', '')} or {number.replace('.', ',')}0."
            raise InputError(header.name, f'"{number}" is ambiguous in this table: its point may mark thousands', fix)
        return number
