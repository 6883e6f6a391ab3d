"""Naming a log's columns and rows in a form, where there is no command line."""

import re
from collections.abc import Mapping
from contextlib import suppress

from objectives.errors import InputError
from studies.files.grids import candidate_grids
from studies.files.logs.choices import Choice, read_choices
from studies.files.logs.layout import read_layout

UNITS = {
    "time": ("s", "min", "h", "ms", "mm:ss", "dmy", "mdy", "ymd"),
    "temperature": ("degC", "degF", "K"),
    "power": ("W", "kW", "Wh", "kWh", "kWh total"),
    "duty": ("%", "255"),
}
"""By role, the usual units of a column. `docs/logs.md` explains the ones that are no units."""
_COLUMN_FLAG = re.compile(r'--column (?:"([^"]*)"|(\w+=[^\s.,;]+))')
_RIVALS = {"power": "duty", "duty": "power"}


def column_names(content: bytes, file: str) -> dict[str, str]:
    """Each column's or sensor's name, by the text that picks it. Empty for a file that is no table of readings."""
    try:
        layout = read_layout(candidate_grids(content, file, []), None)
    except InputError:
        return {}
    names, found = [each.name.lower() for each in layout.columns], {}
    for column in layout.columns:
        is_plain = names.count(column.name.lower()) == 1 and not re.search(r'[;"\[\]]', column.name)
        found[column.name if is_plain else str(column.position + 1)] = column.name
    # The sensors of a long file share one column, so they have no number.
    return found | {each.name: each.name for each in layout.sensors if each not in layout.columns}


def typed_columns(text: str) -> list[str]:
    """`ROLE=NAME [UNIT]` for each column. They are joined by `;`, or pasted from a message or a command."""
    flagged = [quoted or bare for quoted, bare in _COLUMN_FLAG.findall(text)]
    parts = flagged or re.findall(r'"(\w+=[^"]*)"', text) or text.split(";")
    return [part.strip() for part in parts if part.strip()]


def picked_columns(text: str) -> dict[str, Choice]:
    """By role; empty if the text is refused."""
    with suppress(InputError):
        return read_choices(typed_columns(text))
    return {}


def with_column(picked: Mapping[str, Choice], role: str, names: str, symbol: str = "") -> str:
    """The text for the picked columns with one more, or without this role's if `names` is empty."""
    dropped = (role, _RIVALS.get(role)) if names else (role,)
    kept = [each for each in picked.values() if each.role not in dropped]
    choices = [*kept, Choice(role, names, symbol)] if names else kept
    return "; ".join(f"{each.role}={each.names}" + (f" [{each.symbol}]" if each.symbol else "") for each in choices)


def without_flags(message: str) -> str:
    """A message of the reader, for a form that has the boxes Columns and Rows."""
    message = _COLUMN_FLAG.sub(lambda flag: f'"{flag[1] or flag[2]}" under Columns', message)
    message = re.sub(r"--rows ([\dA-Z]+\.\.[\dA-Z]+)", r"\1 under Rows", message)
    return message.replace("--column", "Columns").replace("--rows", "Rows")
