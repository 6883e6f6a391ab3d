"""What each control of the form does to the study."""

import copy
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from dashboard.form.fields import applies, choices_of, mode_of
from objectives.contract import Field, Flag, Group, Items, Model, Number, Option
from objectives.errors import InputError, join
from objectives.units import RATIO, Unit, spell
from objectives.units.quantities import parse_quantity
from studies.problem.study import unit_of
from studies.study_file import with_changes
from studies.study_file.document import Document, as_table, flatten
from studies.study_file.form_data import outline, rewritten
from studies.study_file.values import difference_of

_BARE_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?")
Asked = Mapping[str, Any]


def edited(text: str, asked: Asked) -> str:
    """`asked` holds `do`, usually a `path` or `name`, and the control's `value`."""
    if asked["do"] == "apply":
        return with_changes(text, as_table(asked.get("changes"), "changes"), "")
    model, document = outline(text)
    try:
        _EDITS[asked["do"]](model, document, asked)
    except (LookupError, AttributeError):
        raise InputError("", "the study has changed since this form was drawn", "Reload the page.") from None
    return rewritten(text, document)


def edited_key(asked: Asked) -> str:
    """The key of the control that was used, if it is a question, an input or a limit."""
    table = {"answer": "questions", "input": "inputs", "limit": "limits"}.get(asked["do"])
    return join(table, str(asked.get("path") or asked.get("name", ""))) if table else ""


def _quantity(typed: str, unit: Unit) -> Any:
    """A bare number is in the unit that the form shows beside it."""
    typed = typed.strip()
    if not _BARE_NUMBER.fullmatch(typed):
        return typed or None
    if unit.base:
        return f"{typed} {unit.symbol().replace('delta_', '')}"
    return typed if "," in typed else int(typed) if typed.isdecimal() else float(typed)


def _value(typed: str, field: Field | None) -> Any:
    if isinstance(field, Number):
        return _quantity(typed, field.unit)
    return typed == "true" if isinstance(field, Flag) and typed else typed.strip() or None


def _place(model: Model, document: Document, path: str) -> tuple[Any, Any]:
    """The table or list that holds an input, made if need be, and the input's key in it."""
    holder, parts = document["inputs"], path.split(".")
    for end, part in enumerate(parts[:-1], 1):
        empty: Any = [] if isinstance(model.field(".".join(parts[:end])), Items) else {}
        holder = holder[int(part) - 1] if isinstance(holder, list) else holder.setdefault(part, empty)
    return holder, int(parts[-1]) - 1 if isinstance(holder, list) else parts[-1]


def _get(holder: Any, key: Any) -> Any:
    return holder[key] if isinstance(holder, list) else holder.get(key)


def _put(holder: Any, key: Any, value: Any) -> None:
    if value is not None or isinstance(holder, list):
        holder[key] = "" if value is None else value
    else:
        holder.pop(key, None)


def _set_input(model: Model, document: Document, asked: Asked) -> None:
    path, part, typed = asked["path"], asked.get("part"), asked["value"]
    field, (holder, key) = model.field(path), _place(model, document, path)
    written = _get(holder, key)
    if isinstance(typed, list):
        _put(holder, key, {"choose": typed} if mode_of(written) == "choice" or len(typed) != 1 else typed[0])
    elif part == "word":
        word = _value(asked["word"], field)
        written["choose"] = [other for other in choices_of(written) if other != word] + (
            [word] if typed is True else []
        )
    elif part == "choose":
        pieces = re.split(";" if ";" in typed else r",\s+|,(?=\d+,)", typed)
        written["choose"] = [value for piece in pieces if (value := _value(piece, field)) is not None]
    elif part == "log":
        _put(written, part, typed or None)
    elif part and isinstance(field, Number):
        _put(written, part, _quantity(typed, difference_of(field.unit) if part == "step" else field.unit))
    else:
        _put(holder, key, _value(typed, field))
    if isinstance(field, Option):
        _drop_inapplicable(model, holder, path.rpartition(".")[0])


def _drop_inapplicable(model: Model, table: Any, path: str) -> None:
    group = model.field(path) if path else Group("inputs", "", model.inputs)
    for inner in group.fields if isinstance(group, Group) else ():
        if isinstance(group, Group) and not applies(inner, group, table):
            table.pop(inner.name, None)


def _set_mode(model: Model, document: Document, asked: Asked) -> None:
    """The new way starts from the values of the old."""
    field, (holder, key) = model.field(asked["path"]), _place(model, document, asked["path"])
    written, default = _get(holder, key), getattr(field, "default", None)
    known = [] if mode_of(written) == "curve" else choices_of(written)
    if mode_of(written) == "range":
        known = [written[end] for end in ("min", "max") if end in written]
    if not known and default is not None:
        known = [spell(default, field.unit) if isinstance(field, Number) else default]
    if asked["value"] == "range" and isinstance(field, Number):
        _put(holder, key, _range(known, field))
    elif asked["value"] == "choice":
        _put(holder, key, {"choose": known})
    else:
        _put(holder, key, next((value for value in known if "*" not in str(value)), None))
    if isinstance(field, Option):
        _drop_inapplicable(model, holder, asked["path"].rpartition(".")[0])


def _range(known: list[Any], field: Number) -> dict[str, Any]:
    unit = field.unit
    with suppress(InputError, ValueError):
        values = [parse_quantity(value, unit) for value in known]
        low, high = min(values), max(values)
        if low == high:
            swing = 50.0 if unit.is_temperature else max(round(low / 2), 1) if field.integer else abs(low) / 2
            low, high = max(low - swing, field.bounds[0]), min(high + swing, field.bounds[1])
        return {"min": spell(low, unit), "max": spell(high, unit)}
    return {}


def _add(model: Model, document: Document, asked: Asked) -> None:
    """A new item starts as a copy of the last, which is nearer to right than an empty one."""
    field, (holder, key) = model.field(asked["path"]), _place(model, document, asked["path"])
    if isinstance(field, Items):
        items = holder.setdefault(key, [])
        items.append(copy.deepcopy(items[-1]) if items else {} if isinstance(field.item, Group) else "")
    else:
        holder[key] = {}


def _remove(model: Model, document: Document, asked: Asked) -> None:
    holder, key = _place(model, document, asked["path"])
    del holder[key]
    if holder == []:
        _remove(model, document, {"path": asked["path"].rpartition(".")[0]})


def _move(model: Model, document: Document, asked: Asked) -> None:
    items, position = _place(model, document, asked["path"])
    items.insert(max(position + asked["by"], 0), items.pop(position))


def _set_goal(model: Model, document: Document, asked: Asked) -> None:
    """With a `name`, the value is its direction, or empty to remove it; without, the value is a new goal."""
    name, way = (asked["name"], asked["value"]) if "name" in asked else (asked["value"], "minimize")
    resolution = dict(flatten(document["goals"].pop("resolution", {}), ()))
    goals = {key: [other for other in names if other != name] for key, names in document["goals"].items()}
    if way and name:
        goals.setdefault(way, []).append(name)
    else:
        resolution.pop(name, None)
    document["goals"] = {key: names for key, names in goals.items() if names}
    if resolution:
        document["goals"]["resolution"] = resolution


def _set_limit(model: Model, document: Document, asked: Asked) -> None:
    name = asked.get("name") or asked["value"]
    if "part" in asked:
        _put(document["limits"][name], asked["part"], _quantity(asked["value"], unit_of(model, name) or RATIO))
    else:
        _put(document["limits"], name, None if "name" in asked else {})


def _set_waiver(model: Model, document: Document, asked: Asked) -> None:
    if "name" in asked:
        _put(document["waive"], asked["name"], None if asked.get("remove") else asked["value"])
    else:
        document["waive"][asked["value"]] = ""


def _set_search(model: Model, document: Document, asked: Asked) -> None:
    _put(document["search"], asked["name"], _quantity(asked["value"], RATIO))


def _set_title(model: Model, document: Document, asked: Asked) -> None:
    """A title of the user's own is no longer rewritten from the answers."""
    _put(document, "title", " ".join(asked["value"].split()) or None)
    document.get("questions", {}).pop("title", None)


_EDITS = {
    "input": _set_input,
    "mode": _set_mode,
    "add": _add,
    "remove": _remove,
    "move": _move,
    "goal": _set_goal,
    "limit": _set_limit,
    "waiver": _set_waiver,
    "search": _set_search,
    "title": _set_title,
}
