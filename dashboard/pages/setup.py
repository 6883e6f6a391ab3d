"""Setting up a study. The text is the study; the form is drawn from it and edits it."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from dashboard.address import Address
from dashboard.form.edits import edited, edited_key
from dashboard.form.state import form_of
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from studies.analysis.feasibility.obstacles import Obstacle, obstacle
from studies.designs.answers import changes_for, read_answer, title_of, typical_design
from studies.files import size_limits
from studies.problem.study import Study
from studies.study_file import with_changes
from studies.wording import counted, plain, reading


def part(workspace: Workspace, address: Address) -> Markup:
    return _page(workspace, address, *workspace.text(address))


def checked_part(workspace: Workspace, address: Address) -> Markup:
    """The page again, once a short search has shown whether any design can work. That may take some seconds."""
    upfront = address.get("upfront")
    return _page(workspace, address, *workspace.text(address), upfront, edited=address["edited"], checked=True)


@lru_cache(maxsize=8)
def _obstacle(study: Study, edited: str) -> Obstacle | None:
    return obstacle(study, edited)


def _page(
    workspace: Workspace,
    address: Address,
    name: str,
    text: str,
    upfront: str | None = None,
    *,
    edited: str = "",
    checked: bool = False,
    refused: InputError | None = None,
) -> Markup:
    """`edited` is the key of the control that was used last, and `refused` says why its answer was not taken."""
    study, fault = None, None
    try:
        study = workspace.study(name, text)
    except InputError as error:
        fault = InputError(error.key, error.cause, error.fix, "" if error.file == name else error.file)
    try:
        form = form_of(text, study, upfront)
    except InputError:
        form = None
    with reading(study):
        if form and fault:
            form.remark("fault", fault.key, str(InputError("", fault.cause, fault.fix)))
            if fault.key.startswith("limits.") and form.document["limits"].get(fault.key.removeprefix("limits.")) == {}:
                fault = InputError(fault.key, "it has no bound yet", "Give a least or a greatest value.")
                form.remarks[fault.key] = [("fault", fault.fix)]
        if form and refused:
            form.remark("fault", edited, str(InputError("", refused.cause, refused.fix)))
        for warning in study.warnings if study and form else ():
            key, _, rest = warning.partition(" ")
            form.remark("caution", key.rstrip(":"), plain(rest if key.endswith(":") else warning))  # type: ignore[union-attr]
        # The tests make sure that each bundled study has a feasible design.
        needs_check = bool(study and study.variables and study.goals and "example" not in address)
        found = _obstacle(study, edited) if study and needs_check and checked else None
        if form and found:
            form.show_obstacle(found, edited)
        check = {"edited": edited} if needs_check and not checked and not refused else None
        return render(
            "setup.page",
            address=address,
            name=name,
            text=text,
            form=form,
            study=study,
            fault=fault,
            extent=_extent(study) if study else "",
            check=check,
            obstacle=found,
            typical=typical_design(study) if study and form and form.answers else None,
        )


def _extent(study: Study) -> str:
    if not study.variables:
        return "Every input is fixed, so this is one design. Make inputs ranges or choices to search among them."
    size = study.space.size
    designs = "" if size is None else f" and {size:,} designs" if size < 10**12 else f" and {float(size):.0e} designs"
    found = counted(len(study.variables), "variable") + designs
    return f"Ready to search: {found}." if study.goals else f"{found}. Add a goal to search among them."


def change(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    """The first change to a bundled study, or to a run's, starts a draft and leaves the original as it is."""
    name, before = workspace.text(address)
    typed, key, refused = asked["do"] in ("text", "restore"), edited_key(asked), None
    if typed:
        text = str(asked["value"])
    elif asked["do"] == "answer":
        try:
            text = _answered(workspace, name, before, asked)
        except InputError as error:
            text, refused = before, error
    else:
        text = edited(before, asked)
    size_limits.at_most(len(text.encode()), size_limits.STUDY_BYTES, "bytes", name)
    if not typed and text != before:
        text = _retitled(workspace, name, text)
    if asked.get("search"):
        return _start(workspace, address, workspace.study(name, text))
    answer: dict[str, Any] = {}
    if text != before:
        if "draft" in address:
            workspace.drafts.write(address["draft"], text)
        else:
            address = Address(units=address["units"], draft=workspace.drafts.create(name, text))
            answer["replace"] = {"example": None, "folder": None, "draft": address["draft"]}
        if asked["do"] != "restore":
            answer["before"] = before
    upfront = None if typed else asked.get("upfront")
    return answer | {"html": {"setup": _page(workspace, address, name, text, upfront, edited=key, refused=refused)}}


def _answered(workspace: Workspace, name: str, text: str, asked: Mapping[str, Any]) -> str:
    """An answer that would leave a study which cannot be read is refused, since the questions would then be gone."""
    study = workspace.study(name, text)
    question = next((each for each in study.questions.asked if each.name == asked.get("name")), None)
    if question is None:
        raise InputError("", "the study has changed since this form was drawn", "Reload the page.")
    text = with_changes(text, changes_for(study, read_answer(question, asked["value"])), name)
    workspace.study(name, text)
    return text


def _retitled(workspace: Workspace, name: str, text: str) -> str:
    with suppress(InputError):
        study = workspace.study(name, text)
        if (title := title_of(study)) != study.title:
            return with_changes(text, {"title": title}, name)
    return text


def search(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    source = Address(example=asked["example"]) if "example" in asked else address
    return _start(workspace, address, workspace.study(*workspace.text(source)))


def _start(workspace: Workspace, address: Address, study: Study) -> dict[str, Any]:
    folder = workspace.searches.start(study, workspace.root, workspace.runs())
    return {"go": address.link("/run", folder=workspace.name(folder))}
