"""All the mistakes of a study at once, where reading it stops at the first."""

import re
from collections.abc import Callable
from contextlib import suppress

from objectives.contract import table_names
from objectives.errors import InputError
from studies.study_file.editing import edit
from studies.study_file.form_data import outline

_MOST_READINGS = 20
_PART_OF_VARIABLE = re.compile(r"\.(?:choose|min|max|step|log)$")
_FOUNDATIONS = ("", "format", "model", "site", "catalogs")
"""The rest of a study rests on these, so it cannot be judged while one of them is wrong."""
_APART_FROM_INPUTS = ("title", "goals", "limits", "waive", "expected", "uncertainty", "search", "questions")


def faults(name: str, text: str, read: Callable[[str, str, bool], object]) -> list[InputError]:
    """Read the study again and again, each time without the value that was refused.

    `read` takes the name, a text, and whether to ask the model too. The model is not asked once an input is left out.
    """
    found, removed, is_whole = list[InputError](), list[str](), True
    for _ in range(_MOST_READINGS):
        try:
            read(name, text, is_whole)
            break
        except InputError as error:
            key = error.key
            # A fault at or around a value that was left out is only the result of that.
            if not any(f"{path}.".startswith(f"{key}.") or key.startswith(f"{path}.") for path in removed):
                found.append(_for_a_form(error, name, text))
        section = key.partition(".")[0]
        # Without an own value, every formula that uses it would be refused too.
        if section in (*_FOUNDATIONS, "values", *table_names()):
            break
        # The rest of a range or a choice makes no sense without its part.
        text, path = _without(text, _PART_OF_VARIABLE.sub("", key) if section in ("inputs", "alternatives") else key)
        if not path:
            break
        removed.append(path)
        is_whole = is_whole and section in _APART_FROM_INPUTS
    return found


def _for_a_form(error: InputError, name: str, text: str) -> InputError:
    """Without the study's own name, and in other words for a limit that has just been added."""
    with suppress(InputError):
        if outline(text)[1]["limits"].get(error.key.removeprefix("limits.")) == {}:
            return InputError(error.key, "it has no bound yet", "Give a least or a greatest value.")
    return InputError(error.key, error.cause, error.fix, "" if error.file == name else error.file)


def _without(text: str, key: str) -> tuple[str, str]:
    """The text without the key, or else without the nearest table that holds it; and the path that was removed."""
    # The title's pattern would name a question that is gone.
    also = {"questions.title": None} if key.startswith("questions.") else {}
    while key:
        # An item stays, because the items after it would get other numbers.
        if not key.rpartition(".")[2].isdecimal():
            with suppress(InputError):
                if (shorter := edit(text, {key: None})) != edit(text, {}):
                    return edit(shorter, also), key
        key = key.rpartition(".")[0]
    return text, ""
