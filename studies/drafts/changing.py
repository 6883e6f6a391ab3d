"""A draft after one use of a control: its text, its title, the answers that it refused, and what the user is told."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from objectives.errors import InputError
from studies.designs.answers import answers, changes_for, read_answer, retitled
from studies.drafts.edits import Asked, edited, edited_key
from studies.drafts.lists import Edited, following_typed
from studies.drafts.store import Draft, Refusal, Step
from studies.drafts.written import given_paths
from studies.files import size_limits
from studies.problem.study import Study
from studies.study_file import with_changes
from studies.study_file.form_data import outline
from studies.wording import listed, reading

Read = Callable[[str], Study]
_TEXT = "text"


def changed_draft(draft: Draft, asked: Asked, read: Read) -> Draft:
    """Besides what `edited` takes, `asked` may hold the `revision` and the `numbering` that the user saw."""
    now = draft.now
    draft.require_revision(asked.get("revision", now.revision))
    if asked.get("numbering", now.numbering) != now.numbering and re.search(r"\.\d", str(asked.get("path", ""))):
        cause = "that was not done, because the items of the list had just got other numbers"
        raise InputError("", cause, "Check the list, and try again.")
    if asked["do"] == "undo":
        return draft.undone()
    if asked["do"] == _TEXT:
        return _after_typing(draft, str(asked["value"]), read)
    result, refused = _answered(now, asked, read) if asked["do"] == "answer" else (edited(now.text, asked), now.refused)
    if result.text == now.text and refused == now.refused:
        return draft
    upfront = now.upfront or tuple(sorted(set(given_paths(outline(now.text)[1]["inputs"]))))
    return draft.after(_settled(replace(now, refused=refused, edited=edited_key(asked), upfront=upfront), result, read))


def require_accepted(step: Step) -> None:
    """The study would be searched with other values than those that the user typed."""
    if step.refused:
        typed = listed([f"“{refusal.typed}”" for refusal in step.refused.values()])
        raise InputError("", f"the study has not taken {typed}", "Correct what is marked, or press Undo.")


def _after_typing(draft: Draft, text: str, read: Read) -> Draft:
    """A text comes at every pause in typing, and all of them together are one step."""
    if text == draft.now.text:
        return draft
    size_limits.at_most(len(text.encode()), size_limits.STUDY_BYTES, "bytes", "")
    start = draft.undone() if draft.now.edited == _TEXT and draft.earlier else draft
    result = following_typed(text, list(dict.fromkeys([start.now.text, draft.now.text])))
    return start.after(_settled(replace(draft.now, edited=_TEXT, upfront=None), result, read))


def _answered(now: Step, asked: Asked, read: Read) -> tuple[Edited, dict[str, Refusal]]:
    """An answer that would leave a study which cannot be read is refused, since the questions would then be gone."""
    study, typed = read(now.text), str(asked["value"])
    old = next((each for each in answers(study) if each.question.name == asked.get("name")), None)
    if old is None:
        raise InputError("", "the study has changed since this form was drawn", "Reload the page.")
    others = {name: refusal for name, refusal in now.refused.items() if name != old.question.name}
    try:
        text = with_changes(now.text, changes_for(study, read_answer(old.question, typed)), "")
        read(text)
    except InputError as error:
        reason = f"{InputError('', error.cause, error.fix)} The study still has {old}."
        return Edited(now.text), others | {old.question.name: Refusal(typed, reason)}
    return Edited(text), others


def _settled(step: Step, result: Edited, read: Read) -> Step:
    """The step with the new text in the place of its own, and with all that follows from that."""
    size_limits.at_most(len(result.text.encode()), size_limits.STUDY_BYTES, "bytes", "")
    text, notices, refused = result.text, result.notices, step.refused
    with suppress(InputError):
        study = read(text)
        asked = {answer.question.name for answer in answers(study)}
        refused = {name: refusal for name, refusal in refused.items() if name in asked}
        text = retitled(study)
        with reading(study):
            notices += _no_longer_asked(read(step.text), study, asked)
    new = replace(step, text=text, notices=notices, refused=refused)
    return replace(new, numbering=new.revision) if result.renumbered else new


def _no_longer_asked(before: Study, after: Study, asked: set[str]) -> tuple[str, ...]:
    idle = {question.name for question in after.questions.asked} - asked
    return tuple(
        f"The question “{answer.question.label}” is not asked while the study has no single value for it."
        for answer in answers(before)
        if answer.question.name in idle
    )
