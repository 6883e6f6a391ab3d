"""The build sheet's tables as a spreadsheet. A figure is a number, and its unit is in the cell's format."""

import io
import math
import re
import textwrap
from collections.abc import Sequence
from datetime import date
from typing import Literal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from dashboard.office import remarks
from dashboard.sheets import numeric_columns
from objectives.contract.details import Amount, Sheet
from objectives.errors import InputError
from objectives.unreached import Unreached
from studies import wording as words
from studies.designs.design import Design
from studies.output.table_writer import printable, temporary_file_error

_TABS = {"bill": "Order list", "build": "How to make it", "appendix": "Cut list"}
_NARROWEST, _WIDEST, _LINE_HEIGHT = 12, 48, 15.0
_LONGEST_TEXT = 32_767
"""The most that a cell of Excel holds."""


def workbook_bytes(design: Design, name: str) -> bytes:
    by_role = {role: [each for each in design.details.sheets if each.role == role and each.rows] for role in _TABS}
    if not any(by_role.values()):
        raise InputError("", "this design lists no parts for an .xlsx file", "Write the build sheet as .html.")
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Furnace Explorer"
    heading = f"{name}: {remarks.verdict(design)}. Furnace Explorer, {date.today().isoformat()}."
    for role, sheets in by_role.items():
        if sheets:
            tab = _Tab(book.create_sheet(_TABS[role]), sheets)
            tab.paragraph(design.study.title, is_bold=True)
            tab.paragraph(heading)
            for sheet in sheets:
                tab.table(sheet)
            if len(book.worksheets) == 1:
                tab.paragraph("")
                tab.paragraph("Before you order", is_bold=True)
                for text in (*remarks.warnings(design), *remarks.caveats(design)):
                    tab.paragraph(text)
    buffer = io.BytesIO()
    try:
        book.save(buffer)
    except OSError as error:
        raise temporary_file_error(error, ".html") from None
    return buffer.getvalue()


class _Tab:
    """Tables, one below the other."""

    def __init__(self, page: Worksheet, sheets: Sequence[Sheet]) -> None:
        self._page, self._row = page, 0
        self._widths = [_NARROWEST] * max(5, *(len(sheet.columns) for sheet in sheets))
        for row in (row for sheet in sheets for row in (sheet.columns, *sheet.rows)):
            for column, content in enumerate(row):
                self._widths[column] = max(self._widths[column], min(len(words.cell(content)) + 3, _WIDEST))
        for column, width in enumerate(self._widths, 1):
            page.column_dimensions[get_column_letter(column)].width = width
        page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
        page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)

    def paragraph(self, text: str, is_bold: bool = False) -> None:
        self._row += 1
        self._write(1, text, is_bold)
        self._page.merge_cells(start_row=self._row, end_row=self._row, start_column=1, end_column=len(self._widths))
        # No program fits the height of merged cells by itself.
        self._page.row_dimensions[self._row].height = _LINE_HEIGHT * (1 + len(text) // sum(self._widths))

    def table(self, sheet: Sheet) -> None:
        self._row += 1
        self.paragraph(words.plain(sheet.title), is_bold=True)
        numeric = numeric_columns(sheet)
        for number, row in enumerate((sheet.columns, *sheet.rows)):
            self._row += 1
            lines = (
                len(textwrap.wrap(words.cell(content), width - 3))
                for content, width in zip(row, self._widths, strict=False)
            )
            self._page.row_dimensions[self._row].height = _LINE_HEIGHT * max(1, *lines)
            for column, content in enumerate(row):
                shown = content if isinstance(content, Amount) and _is_number(content) else words.cell(content)
                self._write(column + 1, shown, not number, "right" if column in numeric else "left")
                self._page.cell(self._row, column + 1).border = Border(bottom=Side("hair" if number else "thin"))
        if sheet.note:
            self.paragraph(words.plain(sheet.note))

    def _write(
        self, column: int, content: str | Amount, is_bold: bool, side: Literal["left", "right"] = "left"
    ) -> None:
        cell = self._page.cell(self._row, column)
        cell.font, cell.alignment = Font("Calibri", 11, bold=is_bold), Alignment(side, "top", wrap_text=True, indent=1)
        if isinstance(content, Amount):
            cell.value = float(f"{content.unit.to_display(content.value):.10g}")
            cell.number_format = _number_format(content)
        elif content:
            cell.value = printable(content)[:_LONGEST_TEXT]
            # The prefix keeps it text even after someone edits the cell.
            cell.data_type, cell.quotePrefix = "s", True


def _is_number(amount: Amount) -> bool:
    return not isinstance(amount.value, Unreached) and math.isfinite(amount.value)


def _number_format(amount: Amount) -> str:
    """It shows the figure with the marks and the decimals that it has on the build sheet."""
    parts = re.fullmatch(r"(~?)-?(\D*)[\d,]+(\.\d+)?(e[-+]\d+)?(.*)", words.cell(amount))
    assert parts
    estimate, sign, decimals, exponent, unit = parts.groups("")
    digits = ("0" if exponent else "#,##0") + re.sub(r"\d", "0", decimals) + ("E+00" if exponent else "")
    before, after = (f'"{text}"' if text else "" for text in (estimate + sign, unit.replace('"', "")))
    return before + digits + after
