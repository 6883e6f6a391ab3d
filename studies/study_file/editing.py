"""Changing a study's text by path, keeping its comments and layout."""

import tomllib
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from objectives.errors import InputError
from studies.files import size_limits
from studies.study_file.document import with_plain_spaces

_BY_PATH = ("limits", "waive", "expected", "uncertainty")
"""Tables whose keys are whole paths."""
_LEVELS = {"values": 0, "alternatives": 2}
"""The levels of headers below these tables. In a choice, a header could turn a whole table into a dotted path."""
_LEAF_KEYS = ("min", "max", "value", "within", "source", "plus_minus", "factor")


def edit(text: str, changes: Mapping[str, Any]) -> str:
    """Set each full path, such as `inputs.layers.2.thickness` or `limits.mass.max`; None removes it."""
    try:
        document = tomlkit.parse(with_plain_spaces(text))
    except TOMLKitError as error:
        raise InputError("", f"it is not valid TOML: {error}", "Correct that line first.") from None
    for path, value in changes.items():
        size_limits.at_most(path.count("."), size_limits.NESTING, "levels", path[:60])
        try:
            _set(document, path.split("."), value, path, 0)
        except InputError:
            raise
        except (TOMLKitError, TypeError, ValueError) as error:
            raise InputError(
                path, f"it cannot be set to that ({error})", "Give text, a number, a list or a table."
            ) from None
    return tomlkit.dumps(document)


def with_text_replaced(text: str, old: str, new: str) -> str:
    """The study with every value that is the string `old` set to `new`."""

    def replace_in(container: Any) -> None:
        for key, value in list(container.items() if isinstance(container, dict) else enumerate(container)):
            if isinstance(value, dict | list):
                replace_in(value)
            elif value == old:
                container[key] = new

    document = tomlkit.parse(with_plain_spaces(text))
    replace_in(document)
    return tomlkit.dumps(document)


def typed(text: str) -> Any:
    """A value typed on the command line: TOML if it reads as that, and otherwise text."""
    try:
        value = tomllib.loads(f"value = {text}")["value"]
    except (tomllib.TOMLDecodeError, ValueError, RecursionError):
        return text.strip()
    return value if isinstance(value, str | int | float | list | dict) else text.strip()


def _set(container: Any, parts: list[str], value: Any, path: str, depth: int) -> None:
    key: str | int
    if isinstance(container, list):
        if not parts[0].isdecimal() or not 1 <= int(parts[0]) <= len(container) + 1:
            raise InputError(path, f"that list has {len(container)} items", "Count them from 1.")
        key, rest = int(parts[0]) - 1, parts[1:]
        if key == len(container):
            container.append(tomlkit.table() if isinstance(container, AoT) else tomlkit.inline_table())
    elif isinstance(container, dict):
        lengths = [length for length in range(len(parts), 0, -1) if ".".join(parts[:length]) in container]
        whole_path = depth == 1 and path.split(".")[0] in _BY_PATH
        length = lengths[0] if lengths else max(1, len(parts) - (parts[-1] in _LEAF_KEYS)) if whole_path else 1
        if depth == 3 and not lengths and path.startswith("alternatives."):
            # A new table in a choice would replace the whole table of the inputs.
            length = len(parts)
        key, rest = ".".join(parts[:length]), parts[length:]
        if key not in container:
            if value is None:
                return
            if rest:
                nested_table = depth == 0 or (
                    depth == 1 and not whole_path and len(rest) == 1 and not path.startswith("inputs.")
                )
                container[key] = tomlkit.table() if nested_table else tomlkit.inline_table()
    else:
        raise InputError(path, f'"{parts[0]}" cannot stand below a plain value', "Set the value itself.")
    if rest:
        _set(container[key], rest, value, path, depth + 1)
    elif value is None:
        del container[key]
    elif isinstance(container, AoT) and isinstance(value, dict):
        container[int(key)] = _table(value, 0)
    elif depth == 0 and key in _LEVELS and isinstance(value, dict):
        container[key] = _table(value, _LEVELS[str(key)])
    else:
        container[key] = value if depth == 0 else _inline(value)


def _table(value: dict[str, Any], levels: int) -> Any:
    """A table with a header, whose values are inline below so many further levels of such tables."""
    table = tomlkit.table()
    for key, inner in value.items():
        table[key] = _table(inner, levels - 1) if levels and isinstance(inner, dict) else _inline(inner)
    return table


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list):
        items = tomlkit.array()
        items.extend(map(_inline, value))
        return items.multiline(any(isinstance(item, dict) for item in value))
    return value
