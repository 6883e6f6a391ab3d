"""The most that the readers take. Each is far above real use; past it comes a quick refusal, not a hang."""

from objectives.errors import InputError

MEGABYTE = 2**20
STUDY_BYTES = 1 * MEGABYTE
TABLE_BYTES = 30 * MEGABYTE
UNPACKED_WORKBOOK_BYTES = 100 * MEGABYTE
ROWS = 100_000
COLUMNS = 300
CELLS = 2_000_000
LOG_ROWS = 500_000
"""At one row a second, that is more than five days."""
LOG_CELLS = 5_000_000
NESTING = 16
VARIABLES = 100
CHOICES = 2_000
STEPS = 100_000
CURVE_POINTS = 500
CATALOG_FILES = 20


def at_most(count: float, most: int, what: str, key: str = "", fix: str = "Use fewer.") -> None:
    if count > most:
        raise InputError(key, f"it has more than the {most:,} {what} that can be read", fix)


def check_table(rows: int, cells: int) -> None:
    at_most(rows, ROWS, "rows", fix="Split it into several files.")
    at_most(cells, CELLS, "cells", fix="Split it into several files.")


def check_log(rows: int, cells: int) -> None:
    fix = "Keep every tenth row, or read one firing with --rows FIRST..LAST."
    at_most(rows, LOG_ROWS, "rows", fix=fix)
    at_most(cells, LOG_CELLS, "cells", fix=fix)
