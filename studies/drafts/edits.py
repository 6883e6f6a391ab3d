"""What each control of the form does to the study."""

import copy
import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from objectives.contract import NONE, Field, Flag, Group, Items, Model, Number, Option
from objectives.errors import InputError, join
from objectives.units import RATIO, Unit, spell
from objectives.units.quantities import normalized, parse_quantity, split_number, unit_of_text
from studies.drafts.lists import Edited, rearranged, without_table
from studies.drafts.own_values import as_an_input, with_own_values
from studies.drafts.written import applies, choices_of, mode_of, shown_number
from studies.problem.rules import VALUES, is_own_value
from studies.problem.study import unit_of
from studies.study_file import with_changes
from studies.study_file.document import Document, as_table
from studies.study_file.form_data import outline, rewritten
from studies.study_file.inputs import RULE_KEYS
from studies.study_file.rules.changes import as_shown_before
from studies.study_file.values import difference_of
from studies.wording import listed, lower

_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_SIMPLE_QUANTITY = re.compile(r"[-\d.]*(?: [^\W\d]+)?")
Asked = Mapping[str, Any]


def edited(text: str, asked: Asked) -> Edited:
    """`asked` holds `do`, usually a `path` or `name`, and the control's `value`."""
    if asked["do"] == "apply":
        return Edited(with_changes(text, as_table(asked.get("changes"), "changes"), ""))
    model, document = outline(text)
    try:
        if asked["do"] in _REARRANGEMENTS:
            return _REARRANGEMENTS[asked["do"]](text, model, document, asked)
        model = with_own_values(model, document)
        edit = _set_own_value if is_own_value(asked.get("path", "")) else _EDITS[asked["do"]]
        notice = edit(model, document, asked)
    except (LookupError, AttributeError):
        raise InputError("", "the study has changed since this form was drawn", "Reload the page.") from None
    return Edited(rewritten(text, document), (notice,) if notice else ())


def edited_key(asked: Asked) -> str:
    """The key of the control that was used, if it is a question, an input or a limit."""
    table = {"answer": "questions", "input": "inputs", "limit": "limits"}.get(asked["do"])
    path = str(asked.get("path") or asked.get("name", ""))
    return "" if not table else path if table == "inputs" and is_own_value(path) else join(table, path)


def _is_bare(typed: str) -> bool:
    parts = split_number(normalized(typed))
    return parts is not None and not parts[1]


def _quantity(typed: str, unit: Unit) -> Any:
    """A bare number is in the unit that the form shows beside it."""
    typed = typed.strip()
    if unit.base and _is_bare(typed):
        return f"{typed} {unit.symbol().replace('delta_', '')}"
    if _PLAIN_NUMBER.fullmatch(typed):
        return int(typed) if typed.isdecimal() else float(typed)
    return typed or None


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


def _set_input(model: Model, document: Document, asked: Asked) -> str:
    path, part, typed = asked["path"], asked.get("part"), asked["value"]
    field, (holder, key) = model.field(path), _place(model, document, path)
    written = _get(holder, key)
    if isinstance(typed, list):
        _put(holder, key, {"choose": typed} if mode_of(written) == "choice" or len(typed) != 1 else typed[0])
    elif part in RULE_KEYS or (isinstance(field, Number) and not part and typed.startswith("=")):
        _put(holder, key, {part or "formula": typed.strip().removeprefix("=").strip()})
    elif part == "word":
        word = _value(asked["word"], field)
        written["choose"] = [other for other in choices_of(written) if other != word] + (
            [word] if typed is True else []
        )
    elif part == "choose" and isinstance(field, Number):
        return _set_choices(written, typed, field.unit)
    elif part == "log":
        _put(written, part, typed or None)
    elif part and isinstance(field, Number):
        _put(written, part, _quantity(typed, difference_of(field.unit) if part == "step" else field.unit))
    else:
        _put(holder, key, _value(typed, field))
    return _drop_inapplicable(model, holder, path.rpartition(".")[0]) if isinstance(field, Option) else ""


def _set_own_value(model: Model, document: Document, asked: Asked) -> str | None:
    """It is edited as an input, in a table of its own."""
    name, table = asked["path"].partition(".")[2], document[VALUES]
    own = {name: copy.deepcopy(as_an_input(table[name]))}
    notice = _EDITS[asked["do"]](model, {"inputs": {VALUES: own}}, asked)
    table[name] = as_shown_before(table[name], own.get(name, ""))
    return notice


def _add_or_remove_value(text: str, model: Model, document: Document, asked: Asked) -> Edited:
    """With a `name` it is removed; without, the value is the name of a new one."""
    if "name" in asked:
        del document[VALUES][asked["name"]]
        if not document[VALUES]:
            del document[VALUES]
        return without_table(text, document, join(VALUES, asked["name"]))
    if name := re.sub(r"\W+", "_", asked["value"].strip()):
        if name in document.setdefault(VALUES, {}):
            raise InputError("", f'there is an own value "{name}" already', "Choose another name.")
        document[VALUES][name] = 1
    return Edited(rewritten(text, document))


def _set_choices(written: Document, typed: str, unit: Unit) -> str:
    """In "2.5; 3 in" both are inches. A number that the box showed already keeps its value."""
    before = {shown_number(choice, unit): choice for choice in choices_of(written)}
    pieces = [piece.strip() for piece in re.split(";" if ";" in typed else r",\s+|,(?=\d+,)", typed) if piece.strip()]
    symbols = [unit_of_text(piece) for piece in pieces]
    written["choose"], assumed = [], []
    for place, piece in enumerate(pieces):
        symbol = next(filter(None, symbols[place:]), "")
        if piece in before:
            written["choose"].append(before[piece])
        elif symbol and _is_bare(piece):
            written["choose"].append(f"{piece} {symbol}")
            assumed.append(f"{piece} {symbol}")
        else:
            written["choose"].append(_quantity(piece, unit))
    return f"A bare number takes the unit that is typed after it, which gives {listed(assumed)}." if assumed else ""


def _drop_inapplicable(model: Model, table: Any, path: str) -> str:
    group = model.field(path) if path else Group("inputs", "", model.inputs)
    dropped = []
    for inner in group.fields if isinstance(group, Group) else ():
        if isinstance(group, Group) and inner.name in table and not applies(inner, group, table):
            del table[inner.name]
            dropped.append(lower(join(path, inner.name)))
    return f"This also removed what no longer applies: {listed(dropped)}." if dropped else ""


def _set_mode(model: Model, document: Document, asked: Asked) -> str:
    """The new way starts from the values of the old."""
    field, (holder, key) = model.field(asked["path"]), _place(model, document, asked["path"])
    written, default = _get(holder, key), getattr(field, "default", None)
    known = [] if mode_of(written) == "curve" else choices_of(written)
    if mode_of(written) == "range":
        known = [written[end] for end in ("min", "max") if end in written]
    if mode_of(written) in RULE_KEYS and asked.get("present") not in (None, ""):
        known = [asked["present"]]
    if not known and default is not None:
        known = [spell(default, field.unit) if isinstance(field, Number) else default]
    if asked["value"] == "formula":
        start = str(known[0]) if known else ""
        _put(holder, key, {"formula": start if _SIMPLE_QUANTITY.fullmatch(start) else f"[{start}]"})
    elif asked["value"] == "same_as":
        _put(holder, key, {"same_as": ""})
    elif asked["value"] == "range" and isinstance(field, Number):
        _put(holder, key, _range(known, field))
    elif asked["value"] == "choice":
        _put(holder, key, {"choose": known})
    elif mode_of(written) == "range" and isinstance(field, Number) and (middle := _middle(written, field)) is not None:
        _put(holder, key, middle)
    else:
        named = [value for value in known if not re.search(r"[*?\[]", str(value))]
        _put(holder, key, min(named, key=lambda value: _is_nothing(value, field), default=None))
    return _drop_inapplicable(model, holder, asked["path"].rpartition(".")[0]) if isinstance(field, Option) else ""


def _is_nothing(value: Any, field: Field | None) -> bool:
    """Whether the value takes a part away, as a thickness of zero does."""
    return shown_number(value, field.unit) == "0" if isinstance(field, Number) else value == NONE.id


def _middle(written: Document, field: Number) -> Any:
    """The middle of a range, on one of its steps. None if the range cannot be read."""
    with suppress(InputError, KeyError, ArithmeticError, ValueError):
        low, high = (parse_quantity(written[end], field.unit) for end in ("min", "max"))
        middle = math.sqrt(low * high) if written.get("log") else (low + high) / 2
        if "step" in written or field.integer:
            step = parse_quantity(written.get("step", 1), difference_of(field.unit))
            middle = low + step * math.ceil(math.floor((high - low) / step + 1e-6) / 2)
        return spell(middle, field.unit)
    return None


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


def _add(text: str, model: Model, document: Document, asked: Asked) -> Edited:
    """A new item starts as a copy of the last, which is nearer to right than an empty one."""
    field, (holder, key) = model.field(asked["path"]), _place(model, document, asked["path"])
    if isinstance(field, Items) and (count := len(holder.get(key, ()))):
        return _in_order(text, model, document, asked["path"], [*range(1, count + 1), count])
    holder[key] = [{} if isinstance(field.item, Group) else ""] if isinstance(field, Items) else {}
    return Edited(rewritten(text, document))


def _remove(text: str, model: Model, document: Document, asked: Asked) -> Edited:
    holder, key = _place(model, document, asked["path"])
    if isinstance(holder, list):
        order = list(range(1, len(holder) + 1))
        del order[key]
        return _in_order(text, model, document, asked["path"].rpartition(".")[0], order)
    del holder[key]
    if getattr(model.field(asked["path"]), "partial", False):
        return Edited(rewritten(text, document))  # it only changed another table, whose outputs remain
    return without_table(text, document, asked["path"])


def _move(text: str, model: Model, document: Document, asked: Asked) -> Edited:
    items, position = _place(model, document, asked["path"])
    order = list(range(1, len(items) + 1))
    order.insert(max(position + asked["by"], 0), order.pop(position))
    return _in_order(text, model, document, asked["path"].rpartition(".")[0], order)


def _in_order(text: str, model: Model, document: Document, path: str, order: list[int]) -> Edited:
    holder, key = _place(model, document, path)
    items = holder[key]
    _put(holder, key, [copy.deepcopy(items[number - 1]) for number in order] or None)
    return rearranged(text, model, document, path, len(items), order)


def _set_goal(model: Model, document: Document, asked: Asked) -> None:
    """With a `name`, the value is its direction, or empty to remove it; without, the value is a new goal."""
    name, way = (asked["name"], asked["value"]) if "name" in asked else (asked["value"], "minimize")
    resolution = document["goals"].pop("resolution", {})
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


_REARRANGEMENTS = {"add": _add, "remove": _remove, "move": _move, "value": _add_or_remove_value}
# Each changes the document, and may return a notice for the user.
_EDITS: dict[str, Callable[[Model, Document, Asked], str | None]] = {
    "input": _set_input,
    "mode": _set_mode,
    "goal": _set_goal,
    "limit": _set_limit,
    "waiver": _set_waiver,
    "search": _set_search,
    "title": _set_title,
}
