"""A study's text as nested tables, whichever way its paths are written."""

import re
import tomllib
from collections.abc import Collection, Iterator
from typing import Any

from objectives.errors import InputError, join, suggest
from studies.files import size_limits
from studies.study_file.syntax_hints import toml_error

Document = dict[str, Any]
_LONG_KEY = re.compile(r"""(?:[ \t]{0,9}\.[ \t]{0,9}(?:[\w-]++|"[^"\n]{0,99}"|'[^'\n]{0,99}')){100}""")
"""The TOML reader's work grows with the square of a key's parts."""
_SPACES = "\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000"
_INVISIBLE = "\u200b-\u200f\u2060\ufeff"
_ODD_SPACE = re.compile(f"[{_SPACES}{_INVISIBLE}]")
QUOTED = (
    r'"""(?:[^"\\]|\\.|"(?!""))*+(?:"{3,5})?',
    r"'''(?:[^']|'(?!''))*+(?:'{3,5})?",
    r'"(?:[^"\\\n]|\\.)*+"?',
    r"'[^'\n]*+'?",
    r"#[^\n]*",
)
_TEXT_OR_SPACE = re.compile("|".join([*QUOTED, f"(?P<space>[{_SPACES}])", f"(?P<invisible>[{_INVISIBLE}])"]), re.DOTALL)


def check_size(text: str) -> None:
    """Refuse a user's text that is too long. The text of a stored run has no such limit."""
    fix = "Move long lists of entries to a catalog file."
    size_limits.at_most(len(text), size_limits.STUDY_BYTES, "characters", fix=fix)


def with_plain_spaces(text: str) -> str:
    """Outside quotes and comments, any Unicode space becomes a space. Text copied from a web page has such spaces."""

    def plain(match: re.Match[str]) -> str:
        if match["space"]:
            return " "
        return "" if match["invisible"] else match[0]

    return _TEXT_OR_SPACE.sub(plain, text) if _ODD_SPACE.search(text) else text


def parse(text: str) -> Document:
    text = with_plain_spaces(text)
    if _LONG_KEY.search(text):
        raise _too_deep()
    try:
        document = tomllib.loads(text)
    except RecursionError:
        raise _too_deep() from None
    except ValueError as error:
        raise toml_error(text, str(error)) from None
    _check_depth(document, 0)
    if isinstance(document.get("alternatives"), dict):
        _keep_dotted_paths(document["alternatives"], text)
    return document


def _keep_dotted_paths(alternatives: Document, text: str) -> None:
    """In a choice, `heater.alloy = ...` sets one input and `heater = { alloy = ... }` replaces the table.

    tomllib reads the two alike. So the first is turned into the quoted path "heater.alloy".
    """
    choices = [
        (group, name, choice)
        for group, table in alternatives.items()
        for name, choice in (table.items() if isinstance(table, dict) else ())
        if isinstance(choice, dict) and any(isinstance(value, dict) for value in choice.values())
    ]
    if not choices:
        return
    import tomlkit
    from tomlkit.exceptions import TOMLKitError

    try:
        written: Any = tomlkit.parse(text)["alternatives"]
    except TOMLKitError as error:
        raise InputError("alternatives", f"it cannot be read: {error}", "Keep each choice in one table.") from None
    for group, name, choice in choices:
        paths = list(_dotted_paths(choice, written[group][name], ""))
        alternatives[group][name] = dict(paths)
        if len(dict(paths)) < len(paths):
            raise InputError(join("alternatives", group, name), "a path is given twice", "Keep one of the two.")


def _dotted_paths(table: Document, written: Any, prefix: str) -> Iterator[tuple[str, Any]]:
    from tomlkit.container import OutOfOrderTableProxy
    from tomlkit.items import Table

    for name, value in table.items():
        inner = written[name]
        if isinstance(inner, OutOfOrderTableProxy) or (isinstance(inner, Table) and inner.is_super_table()):
            yield from _dotted_paths(value, inner, join(prefix, name))
        else:
            yield join(prefix, name), value


def _too_deep() -> InputError:
    return InputError(
        "", f"it nests deeper than the {size_limits.NESTING} levels that can be read", "Check its brackets and dots."
    )


def _check_depth(value: object, depth: int) -> None:
    if depth > size_limits.NESTING:
        raise _too_deep()
    if isinstance(value, dict):
        for key, inner in value.items():
            _check_depth(inner, depth + 1 + key.count("."))
    elif isinstance(value, list):
        for inner in value:
            _check_depth(inner, depth + 1)


def as_table(written: object, key: str) -> Document:
    if not isinstance(written, dict):
        raise InputError(
            key, f"a table is needed here, not {describe(written)}", f"Write it as [{key}] with its keys below."
        )
    return written


def describe(written: object) -> str:
    if isinstance(written, dict | list):
        return "a table" if isinstance(written, dict) else "a list"
    return f'"{written[:60]}"' if isinstance(written, str) else str(written).lower()[:60]


def only_keys(table: Document, valid: Collection[str], key: str) -> None:
    for name in table:
        if name not in valid:
            raise InputError(join(key, name), "there is no such key", suggest(name, valid))


def nest(table: Document, key: str) -> Document:
    """With quoted paths such as "layers.2.thickness" spread into tables, one level down."""
    nested = {name: value for name, value in table.items() if "." not in name}
    for path, value in table.items():
        head, dotted, rest = path.partition(".")
        if dotted:
            inner = nested.get(head, {})
            if isinstance(inner, list):
                inner = {str(number): item for number, item in enumerate(inner, 1)}
            if not isinstance(inner, dict) or rest in inner:
                raise InputError(join(key, path), "it is given twice", "Keep one of the two.")
            nested[head] = {**inner, rest: value}
    return nested


def as_list(written: object, key: str) -> list[Any]:
    """A list, which may be written as a table with the keys 1, 2, and so on."""
    if isinstance(written, list):
        return written
    if isinstance(written, dict):
        items = nest(written, key)
        if set(items) == {str(number + 1) for number in range(len(items))}:
            return [items[str(number + 1)] for number in range(len(items))]
        if all(name.isdigit() for name in items):
            raise InputError(key, "its items are not numbered 1, 2, 3 without a gap", "Count from 1.")
        raise InputError(key, "a list is needed here, not a table", f"Head each item with double brackets: [[{key}]].")
    raise InputError(key, f"a list is needed here, not {describe(written)}", "Put it in square brackets.")


def flatten(table: Document, leaf_keys: Collection[str], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each full path with its value, where a table with one of `leaf_keys`, or with no table in it, is a value."""
    for name, value in table.items():
        path = join(prefix, name)
        is_branch = isinstance(value, dict) and (
            not leaf_keys
            or (value.keys().isdisjoint(leaf_keys) and any(isinstance(inner, dict) for inner in value.values()))
        )
        if is_branch:
            yield from flatten(value, leaf_keys, path)
        else:
            yield path, value
