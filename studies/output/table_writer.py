"""Columns as .csv, .xlsx or .parquet files, in which users' text stays text."""

import csv
import io
import math
import re
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from objectives.errors import InputError, suggest
from objectives.units import System
from studies.designs.columns import Column
from studies.files import atomic

TABLE_SUFFIXES = (".csv", ".xlsx", ".parquet")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def check_suffix(path: Path, suffixes: tuple[str, ...]) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(
            "", f'"{path.suffix}" is not a format that can be written here', suggest(path.suffix, suffixes), str(path)
        )


def write_table(columns: list[Column], path: Path, system: System) -> None:
    check_suffix(path, TABLE_SUFFIXES)
    atomic.write_bytes(path, table_bytes(columns, path.suffix.lower(), system))


def table_bytes(columns: list[Column], suffix: str, system: System) -> bytes:
    """Each header carries its unit in brackets."""
    headers = [_cleaned(column.header(system), suffix) for column in columns]
    data = [column.data(system) for column in columns]
    if suffix == ".parquet":
        return _parquet(headers, data)
    cells = ([_cleaned(value, suffix) for value in values.tolist()] for values in data)
    rows = [headers, *zip(*cells, strict=True)]
    return _csv(rows) if suffix == ".csv" else _workbook(rows)


def printable(text: str) -> str:
    """With a replacement mark for each control character but tab and line feed. XML can hold none of them."""
    return _CONTROL.sub("\ufffd", text)


def temporary_file_error(error: OSError, other_suffix: str) -> InputError:
    cause = f"a temporary file for the workbook cannot be written ({error.strerror or error})"
    fix = f"Make room there, set TMPDIR to another folder, or write a {other_suffix} file."
    return InputError("", cause, fix, f"the temporary folder {tempfile.tempdir or ''}".rstrip())


def _cleaned(value: Any, suffix: str) -> Any:
    """A header or a cell, without control characters. In a .csv file, text must not look like a formula."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if suffix == ".csv" and text.lstrip().startswith(("=", "+", "-", "@")) else text


def _csv(rows: list[Sequence[Any]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(rows)
    text = buffer.getvalue()
    # Excel needs the byte-order mark to read UTF-8. Other programs may fail on it, so plain ASCII goes without.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _parquet(headers: list[str], data: list[NDArray[Any]]) -> bytes:
    import pandas as pd

    cleaned = (
        [_cleaned(value, ".parquet") for value in values.tolist()] if values.dtype.kind in "OU" else values
        for values in data
    )
    return pd.DataFrame(dict(zip(headers, cleaned, strict=True))).to_parquet(index=False)


def _workbook(rows: list[Sequence[Any]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("designs")
    sheet.freeze_panes = "A2"
    for number, header in enumerate(rows[0], 1):
        sheet.column_dimensions[get_column_letter(number)].width = max(12, len(header) + 2)

    def as_text(text: str) -> Any:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"
        return cell

    buffer = io.BytesIO()
    try:
        for row in rows:
            sheet.append([as_text(value) if isinstance(value, str) and value else value for value in row])
        sheet.close()
        book.save(buffer)
    except OSError as error:
        # openpyxl writes each sheet to a temporary file. Left open, that would fail again when Python exits.
        for stream in (sheet._rows, sheet._writer):
            with suppress(OSError, AttributeError):
                stream.close()
        raise temporary_file_error(error, ".csv") from None
    return buffer.getvalue()
