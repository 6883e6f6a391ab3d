"""Changes by path that concern a study's rules: taking one alternative, and setting an own value."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from objectives.errors import InputError, join, suggest
from objectives.units import TEMPERATURE, TEMPERATURE_DIFFERENCE
from objectives.units.quantities import parse_quantity, unit_of_text
from objectives.units.symbols import standard_spelling
from studies.formulas.dimensions import Dimension, dimension_of_quantity
from studies.problem.rules import ALTERNATIVES, VALUES, is_own_value, is_within
from studies.study_file.document import nest, parse
from studies.study_file.editing import edit
from studies.study_file.form_data import outline, rewritten
from studies.study_file.rules.choices import written_alternatives
from studies.study_file.rules.own_values import SHOWING_KEYS, dimension_of_stated

_FAHRENHEIT_A_KELVIN = 1.8


def edit_with_rules(text: str, changes: Mapping[str, Any]) -> str:
    """As `edit`. The name of a choice, given to its group, writes that choice into the inputs and removes the group."""
    taken = {
        path: str(name).strip()
        for path, name in changes.items()
        if is_within(path, ALTERNATIVES) and path.count(".") == 1 and isinstance(name, str | int)
    }
    first = {path: new for path, new in changes.items() if path not in taken and is_within(path, ALTERNATIVES)}
    text = edit(text, first) if first else text
    for group, name in taken.items():
        text = _with_choice_taken(text, group, name)
    return _edit_values(text, {path: new for path, new in changes.items() if not is_within(path, ALTERNATIVES)})


def _with_choice_taken(text: str, group: str, name: str) -> str:
    model, document = outline(text)
    groups = written_alternatives(document, model, document.get(VALUES, {}))
    if group not in groups:
        raise InputError(group, "the study has no such group of alternatives", suggest(group, groups))
    name = next((each for each in groups[group] if each.lower() == name.lower()), name)
    if name not in groups[group]:
        raise InputError(group, f'there is no choice "{name[:60]}"', suggest(name, groups[group]))
    settings = groups[group][name]
    for path in sorted(settings, key=lambda path: [part.zfill(4) for part in path.split(".")]):
        if not is_own_value(path):
            _put(document["inputs"], path.split("."), settings[path])
    text = edit(rewritten(text, document), {group if len(groups) > 1 else ALTERNATIVES: None})
    return _edit_values(text, {path: written for path, written in settings.items() if is_own_value(path)})


def _put(container: Any, parts: list[str], value: Any) -> None:
    key, *rest = parts
    if not isinstance(container, list):
        place: Any = key
        container.setdefault(place, [] if rest and rest[0].isdecimal() else {})
    else:
        place = int(key) - 1
        container += [{} for _ in range(len(container), place + 1)]
    if rest:
        _put(container[place], rest, value)
    else:
        container[place] = value


def _edit_values(text: str, changes: Mapping[str, Any]) -> str:
    own = parse(text).get(VALUES) if any(map(is_own_value, changes)) else None
    old = {join(VALUES, name): each for name, each in nest(own, VALUES).items()} if isinstance(own, dict) else {}
    kept = {path: as_shown_before(old[path], new) if path in old else new for path, new in changes.items()}
    return edit(text, kept) if kept else text


def as_shown_before(old: Any, new: Any) -> Any:
    """A new value keeps its label and unit. Degrees stay a temperature or a difference, on whichever scale."""
    if new is None:
        return None
    old_table, table = (each if isinstance(each, dict) else {"value": each} for each in (old, new))
    shown = {key: old_table[key] for key in SHOWING_KEYS if key in old_table}
    with suppress(InputError):
        before, after = dimension_of_stated(old_table, ""), dimension_of_stated(table, "")
        if before != after and before.powers == after.powers == Dimension.of(TEMPERATURE).powers:
            if before.is_temperature:
                shown.setdefault("unit", "degC")
            elif "unit" not in shown:
                # A `unit` would also show the value in kelvins to a reader of US units.
                new = _as_difference(new)
                table = new if isinstance(new, dict) else {"value": new}
    return table | {key: each for key, each in shown.items() if key not in table} if shown else new


def _as_difference(written: Any) -> Any:
    """The value, range or choice, with its degrees spelt so that they cannot be read as temperatures."""
    if isinstance(written, dict):
        return {key: each if key in SHOWING_KEYS else _as_difference(each) for key, each in written.items()}
    if isinstance(written, list):
        return [_as_difference(each) for each in written]
    if not isinstance(written, str) or not dimension_of_quantity(written).is_temperature:
        return written
    is_fahrenheit = "F" in standard_spelling(unit_of_text(written)).upper()
    kelvins = parse_quantity(written, TEMPERATURE_DIFFERENCE)
    return f"{kelvins * _FAHRENHEIT_A_KELVIN:.12g} delta_degF" if is_fahrenheit else f"{kelvins:.12g} K"
