"""The table `[alternatives]` as it is written: its groups, their choices, and the paths that each choice sets."""

import re
from collections.abc import Collection, Iterator
from itertools import permutations
from typing import Any

from objectives.contract import Group, Items, Model, Present, Text
from objectives.errors import InputError, join, suggest
from studies.files import size_limits
from studies.problem.rules import ALTERNATIVES, VALUES, is_own_value, is_within
from studies.study_file.document import Document, as_table, describe, nest

MOST_GROUPS, MOST_CHOICES = 5, 12
_NAME = re.compile(r"[\w-]{1,60}")

Settings = dict[str, Any]
"""What a choice sets, by path."""


def written_alternatives(document: Document, model: Model, own: Collection[str]) -> dict[str, dict[str, Settings]]:
    """By the path of each group, and by the name of each choice. `own` are the names under `[values]`."""
    table = nest(as_table(document.get(ALTERNATIVES, {}), ALTERNATIVES), ALTERNATIVES)
    size_limits.at_most(len(table), MOST_GROUPS, "groups", ALTERNATIVES)
    groups = {}
    for group, choices in table.items():
        key = join(ALTERNATIVES, group)
        if not isinstance(choices, dict) or not choices or not all(isinstance(each, dict) for each in choices.values()):
            fix = f"Give each choice a table of its own, headed [{key}.NAME], with the paths that it sets."
            raise InputError(key, f"a group holds choices, and {describe(choices)} of other things is here", fix)
        size_limits.at_most(len(choices), MOST_CHOICES, "choices", key)
        for name in (group, *choices):
            if not _NAME.fullmatch(name):
                fix = "Use letters, digits, hyphens and underscores."
                raise InputError(key, f"{describe(name)} cannot be the name of a group or a choice", fix)
        if len({name.lower() for name in choices}) < len(choices):
            raise InputError(key, "the names of two choices differ only in their capitals", "Rename one.")
        groups[key] = {name: _settings(each, model, own, join(key, name)) for name, each in choices.items()}
    set_by = {(path, join(key, name)): key for key in groups for name, each in groups[key].items() for path in each}
    for ((path, choice), group), ((other, other_choice), other_group) in permutations(set_by.items(), 2):
        if group != other_group and is_within(path, other):
            fix = "Set it in one group only, or make one group with a choice for each combination."
            raise InputError(join(choice, path), f"{other_choice} sets {other} too", fix)
    return groups


def _settings(table: Document, model: Model, own: Collection[str], key: str) -> Settings:
    size_limits.at_most(len(table), size_limits.VARIABLES, "paths", key, "Replace whole tables instead.")
    settings: Settings = {}
    for written_path, written in table.items():
        path, below = _input_path(written_path.strip().removeprefix("inputs."), model, own, key)
        if below and isinstance(settings.setdefault(path, {}), dict):
            settings[path] = {**settings[path], below: written}
        elif path in settings:
            raise InputError(join(key, path), "it is given twice", "Keep one of the two.")
        else:
            settings[path] = written
    for inner, outer in permutations(settings, 2):
        if is_within(inner, outer):
            raise InputError(join(key, inner), f"this choice replaces all of {outer} too", "Move it in there.")
    return settings


def _input_path(path: str, model: Model, own: Collection[str], key: str) -> tuple[str, str]:
    """The path of the input, and the key within its range or formula that the written path ends with."""
    parts = path.split(".")
    if is_own_value(path):
        if parts[1] not in own:
            fix = f"Add {parts[1]} to [values], with the value that the other choices keep."
            raise InputError(join(key, path), "there is no such own value", fix)
        return ".".join(parts[:2]), ".".join(parts[2:])
    outer: object = Group("inputs", "", model.inputs)
    for end, part in enumerate(parts, 1):
        so_far = ".".join(parts[:end])
        if isinstance(outer, Items):
            if not re.fullmatch("[1-9][0-9]{0,3}", part) or int(part) > outer.most:
                raise InputError(join(key, so_far), "there is no such item", f"Count from 1, up to {outer.most}.")
        elif not isinstance(outer, Group):
            return ".".join(parts[: end - 1]), ".".join(parts[end - 1 :])
        elif part in outer.supplied:
            raise InputError(join(key, so_far), f"it comes from {outer.supplied[part]}", "Remove it here.")
        elif not model.field(so_far):
            valid = [*(each.replace(".N", ".1") for each in model.fields), *(join(VALUES, name) for name in own)]
            valid = [each for each in valid if each.endswith(f".{path}")] or valid
            raise InputError(join(key, path), f"{model.name} has no such input", suggest(path, valid))
        outer = model.field(so_far)
    return path, ""


def written_places(document: Document, model: Model, path: str) -> dict[str, Any]:
    """What the study writes for an input or an own value, by the path of each place: its own, or one in a choice."""
    places = {path: _below(document if is_own_value(path) else document.get("inputs", {}), path.split("."))}
    for group, choices in written_alternatives(document, model, document.get(VALUES, {})).items():
        for name, settings in choices.items():
            for start in (start for start in settings if is_within(path, start)):
                places[join(group, name, path)] = _below(settings[start], path.split(".")[start.count(".") + 1 :])
    return {place: written for place, written in places.items() if written is not None}


def _below(written: Any, parts: list[str]) -> Any:
    for part in parts:
        if isinstance(written, list):
            written = {str(number): item for number, item in enumerate(written, 1)}
        written = nest(written, "").get(part) if isinstance(written, dict) else None
    return written


def enclosing_tables(paths: Collection[str], model: Model) -> dict[str, Present]:
    """The tables that these paths lie in, and the length that each list needs to hold them."""
    tables: dict[str, Present] = {}
    for path in paths:
        for table, inner in _steps(path) if not is_own_value(path) else ():
            length = int(inner) if isinstance(model.field(table), Items) else 0
            tables[table] = Present(max(length, tables.get(table, Present()).length))
    return tables


def _steps(path: str) -> Iterator[tuple[str, str]]:
    parts = path.split(".")
    return ((".".join(parts[:end]), parts[end]) for end in range(1, len(parts)))


def free_texts(paths: Collection[str], model: Model) -> frozenset[str]:
    return frozenset(path for path in paths if isinstance(model.field(path), Text))
