"""Every place where a study names a path, and the rewriting of those paths when their object moves.

A new table that names paths needs a line in `renamed`, and nothing else.
"""

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from studies.designs.answers import NO_ANSWER
from studies.drafts.rule_paths import rename_in_rules
from studies.study_file.document import Document
from studies.wording import lower

Moves = Mapping[str, str | None]
"""The new path of each item or table, such as `layers.3` for `layers.2`; None if it was removed."""


@dataclass(frozen=True)
class Mention:
    path: str
    holder: str
    """What names the path, in words for a sentence: "the limit on layer 2 thickness"."""


Rename = Callable[[Mention], str | None]
_KEYED_BY_PATH = {
    "limits": "the limit on",
    "waive": "the waiver of",
    "expected": "the expected value of",
    "uncertainty": "the uncertainty of",
}
_SECTIONS = ("inputs.", "limits.")


def moved(mention: Mention, moves: Moves) -> str | None:
    """The path after the moves; None if its object was removed. The innermost move decides."""
    path = mention.path.strip()
    for old in sorted(moves, key=len, reverse=True):
        if f"{path.lower()}.".startswith(f"{old}."):
            return None if (new := moves[old]) is None else new + path[len(old) :]
    return mention.path


def mentions(document: Document) -> list[Mention]:
    found = []

    def note(mention: Mention) -> str:
        found.append(mention)
        return mention.path

    renamed(document, note)
    return found


def renamed(document: Document, rename: Rename) -> Document:
    """The outline of a study with each path renamed. What names a path that becomes None is removed."""
    new = copy.deepcopy(document)
    for name, words in _KEYED_BY_PATH.items():
        if name in new:
            new[name] = _each(new[name], _describing(rename, words))
    for way in new["goals"]:
        words = "the resolution of" if way == "resolution" else "the goal"
        new["goals"][way] = _each(new["goals"][way], _describing(rename, words))
    new["goals"] = {way: names for way, names in new["goals"].items() if names or not document["goals"][way]}
    if isinstance(questions := new.get("questions"), dict):
        _rename_in_questions(questions, rename)
    if isinstance(site := new.get("site"), dict) and "duty" in site:
        site["duty"] = _each(site["duty"], _describing(rename, "the duty's")) or []
    rename_in_rules(new, lambda path, holder: rename(Mention(path, holder)))
    return new


def _describing(rename: Rename, words: str) -> Callable[[str], str | None]:
    return lambda path: rename(Mention(path, f"{words} {lower(path)}"))


def _each(written: Any, rename: Callable[[str], str | None]) -> Any:
    """One path, a list of paths, or a table whose keys are paths. A value of any other kind is left as it is."""
    if isinstance(written, dict):
        return {new: value for path, value in written.items() if (new := rename(path)) is not None}
    if isinstance(written, list):
        return [new for path in written if (new := _each(path, rename)) is not None]
    return rename(written) if isinstance(written, str) else written


def _rename_in_questions(questions: Document, rename: Rename) -> None:
    if "shows" in questions:
        questions["shows"] = _each(questions["shows"], _describing(rename, "the summary's figure for")) or []
    for name, question in list(questions.items()):
        if isinstance(question, dict) and not _rename_in_question(question, str(question.get("label", name)), rename):
            del questions[name]
            if isinstance(questions.get("title"), str):
                questions["title"] = questions["title"].replace(f"{{{name}}}", NO_ANSWER)


def _rename_in_question(question: Document, label: str, rename: Rename) -> bool:
    """Returns whether the question can still be asked."""
    had = {key for key in ("sets", "reads", "scales", "shifts") if question.get(key)}
    for key in sorted(had):

        def rename_target(written: str, is_main: bool = key in ("sets", "reads")) -> str | None:
            section = next((each for each in _SECTIONS if written.strip().startswith(each)), "")
            path, asked = written.strip().removeprefix(section), f"the question “{label}”"
            new = rename(Mention(path, asked if is_main else f"the link of {lower(path)} to {asked}"))
            return written if new == path else None if new is None else section + new

        question[key] = _each(question[key], rename_target)
        if not question[key]:
            del question[key]
    lost = had - question.keys()
    has_nothing_to_change = "reads" in question and not question.keys() & {"scales", "shifts"}
    return not (lost & {"sets", "reads"} or (lost and has_nothing_to_change))
