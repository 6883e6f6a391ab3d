"""The paths in a study's formulas and alternatives, for `references.py` to rewrite."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from objectives.errors import InputError, join
from studies.formulas.syntax import parse_formula
from studies.problem.rules import REMOVED
from studies.study_file.document import Document
from studies.wording import lower

Rename = Callable[[str, str], str | None]
"""From a path, and words for what names it, to the new path."""


def rename_in_rules(document: Document, rename: Rename) -> None:
    _in_rules(document.get("inputs"), "", rename)
    _in_rules(document.get("values"), "values", rename)
    groups = document.get("alternatives")
    for group in groups.values() if isinstance(groups, dict) else ():
        for name, choice in group.items() if isinstance(group, dict) else ():
            if isinstance(choice, dict):
                group[name] = _renamed_choice(choice, name, rename)


def _renamed_choice(choice: Document, name: str, rename: Rename) -> Document:
    def unless_its_own(path: str, holder: str) -> str | None:
        """The items of a list that the choice replaces have numbers of their own."""
        is_own = any(re.match(rf"{re.escape(whole)}(?:\.\D\w*)*\.\d", path) for whole in choice)
        return path if is_own else rename(path, holder)

    for path, written in choice.items():
        _in_rules(written, path, unless_its_own)
    renamed = {path: rename(path, f"the {lower(path)} of the alternative “{name}”") for path in choice}
    return {new: choice[path] for path, new in renamed.items() if new is not None}


def _in_rules(written: Any, path: str, rename: Rename) -> None:
    def new_name(name: str) -> str:
        bare = name.strip().removeprefix("inputs.")
        new = rename(bare, f"the use of {lower(bare)} for {lower(path)}") if "." in bare else bare
        return name if new == bare else new or REMOVED

    if isinstance(written, dict) and isinstance(written.get("same_as"), str):
        written["same_as"] = new_name(written["same_as"])
    elif isinstance(written, dict) and isinstance(written.get("formula"), str):
        with suppress(InputError):
            formula = parse_formula(written["formula"])
            written["formula"] = formula.with_names_replaced({each.text: new_name(each.text) for each in formula.names})
    items = enumerate(written, 1) if isinstance(written, list) else written.items() if isinstance(written, dict) else ()
    for key, inner in items:
        _in_rules(inner, join(path, key), rename)
