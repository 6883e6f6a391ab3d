"""A study as plain nested data for a form to change, and back to text with its comments kept."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from objectives.contract import Field, Group, Items, Model, Option
from objectives.contract.entry_words import listed_word
from objectives.errors import InputError, join
from objectives.registry import get_model
from studies.study_file.document import Document, as_list, as_table, check_size, flatten, nest
from studies.study_file.editing import edit
from studies.study_file.rates import with_stated_scales
from studies.study_file.values import read_string


def outline(text: str) -> tuple[Model, Document]:
    """The model, and the study in one standard shape. Values are not checked, so that a form can show bad ones."""
    check_size(text)
    _, document = with_stated_scales(text, [])
    if "model" not in document:
        raise InputError("model", "it is missing", 'Start the file with model = "NAME".')
    model = get_model(read_string(document["model"], "model"))
    tables = {name: as_table(document.get(name, {}), name) for name in ("goals", "limits", "waive", "search")}
    _flatten_paths(document)
    return model, document | {
        "inputs": nested_inputs(model, document),
        "goals": {key: _goal_entry(key, written) for key, written in tables["goals"].items()},
        "limits": {
            name: as_table(bounds, join("limits", name)) for name, bounds in flatten(tables["limits"], ("min", "max"))
        },
        "waive": dict(flatten(tables["waive"], ())),
        "search": tables["search"],
    }


def _flatten_paths(document: Document) -> None:
    """Give whole paths as keys to the tables that a form only passes on. One that is no table stays as it is."""
    questions = document.get("questions")
    places: list[tuple[Any, str, tuple[str, ...]]] = [
        (document, "expected", ("value",)),
        (document, "uncertainty", ("plus_minus", "factor")),
        (document.get("goals"), "resolution", ()),
        *((question, "scales", ()) for question in (questions.values() if isinstance(questions, dict) else ())),
    ]
    for holder, name, leaf_keys in places:
        if isinstance(holder, dict) and isinstance(holder.get(name), dict):
            holder[name] = dict(flatten(holder[name], leaf_keys))


def nested_inputs(model: Model, document: Document) -> Any:
    """The `[inputs]` as nested tables and lists, with no dotted keys."""
    return _nested(document.get("inputs", {}), Group("inputs", "", model.inputs), "inputs")


def _goal_entry(key: str, written: Any) -> Any:
    if key == "resolution":
        return written
    return [written] if isinstance(written, str) else as_list(written, join("goals", key))


def _nested(written: Any, field: Field | None, key: str) -> Any:
    if isinstance(written, dict) and "same_as" in written:
        return written
    if isinstance(field, Items):
        return [_nested(item, field.item, join(key, number)) for number, item in enumerate(as_list(written, key), 1)]
    if isinstance(field, Group):
        fields = {inner.name: inner for inner in field.fields}
        table = nest(as_table(written, key), key)
        return {name: _nested(value, fields.get(name), join(key, name)) for name, value in table.items()}
    if isinstance(field, Option) and isinstance(written, str):
        return listed_word(written, field.name, field.words) or written
    return written


def rewritten(text: str, new: Document) -> str:
    """The text with only the changed values replaced, or whole tables where dotted keys prevent that."""
    text, _ = with_stated_scales(text, [])
    old = outline(text)[1]
    with suppress(InputError):
        if outline(result := edit(text, dict(_differences(old, new, ""))))[1] == new:
            return result
    tables = [name for name in {**old, **new} if old.get(name) != new.get(name)]
    return edit(edit(text, dict.fromkeys(tables)), {name: new[name] for name in tables if name in new})


def _differences(old: Any, new: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in {**old, **new}:
            yield from _differences(old.get(key), new.get(key), join(path, key))
    elif _is_tables(old) and _is_tables(new):
        for number, item in enumerate(new, 1):
            yield from _differences(old[number - 1] if number <= len(old) else {}, item, join(path, number))
        yield from ((join(path, number), None) for number in range(len(old), len(new), -1))
    elif old != new or type(old) is not type(new):
        yield path, new


def _is_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)
