"""Setting up a study. The text is the study; the form is drawn from it and edits it."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

from markupsafe import Markup

from dashboard.address import SOURCES, Address
from dashboard.form.state import form_of
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from studies.analysis.feasibility.obstacles import obstacle
from studies.designs.answers import readers_title, retitled, typical_design
from studies.drafts.changing import changed_draft, require_accepted
from studies.drafts.faults import faults
from studies.drafts.store import Step
from studies.problem.study import Study
from studies.wording import counted, reading

_obstacle = lru_cache(maxsize=8)(obstacle)


def part(workspace: Workspace, address: Address, *, checked: bool = False) -> Markup:
    name, draft = workspace.draft(address)
    step, study, mistakes = draft.now, None, []
    try:
        study = workspace.study(name, step.text)
    except InputError:
        mistakes = faults(name, step.text, workspace.study)
    with reading(study):
        form = form_of(step, study, mistakes)
        # The tests make sure that each bundled study has a feasible design.
        needs_check = bool(study and study.variables and study.goals and "example" not in address and not step.refused)
        found = _obstacle(study, step.edited) if study and needs_check and checked else None
        if form and found:
            form.show_obstacle(found, step.edited)
        return render(
            "setup.page",
            address=address,
            name=name,
            title=readers_title(study) if study and study.questions.title else None,
            draft=draft,
            form=form,
            study=study,
            faults=mistakes,
            extent=_extent(study) if study else "",
            check=needs_check and not checked,
            obstacle=found,
            typical=typical_design(study) if study and form and form.answers else None,
        )


def checked_part(workspace: Workspace, address: Address) -> Markup:
    """The page again, once a short search has shown whether any design can work. That may take some seconds."""
    return part(workspace, address, checked=True)


def _extent(study: Study) -> str:
    if not study.variables:
        return "Every input is fixed, so this is one design. Make inputs ranges or choices to search among them."
    size = study.space.size
    designs = "" if size is None else f" and {size:,} designs" if size < 10**12 else f" and {float(size):.0e} designs"
    found = counted(len(study.variables), "variable") + designs
    return f"Ready to search: {found}." if study.goals else f"{found}. Add a goal to search among them."


def change(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    """The first change to a bundled study, or to a run's, starts a draft and leaves the original as it is."""
    (name, before), answer = workspace.draft(address), dict[str, Any]()
    draft = changed_draft(before, asked, partial(workspace.study, name))
    if draft != before and "draft" in address:
        workspace.drafts.replace(address["draft"], draft, before.now.revision)
    elif draft != before and not asked.get("search"):
        address = Address(units=address["units"], draft=workspace.drafts.create(name, draft))
        answer["replace"] = dict.fromkeys(SOURCES) | address.source
    if asked.get("search"):
        return _start(workspace, address, name, draft.now)
    return answer | {"revision": draft.now.revision, "html": {"setup": part(workspace, address)}}


def search(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    source = Address(example=asked["example"]) if "example" in asked else address
    name, draft = workspace.draft(source)
    draft.require_revision(asked.get("revision", draft.now.revision))
    return _start(workspace, address, name, draft.now)


def _start(workspace: Workspace, address: Address, name: str, step: Step) -> dict[str, Any]:
    require_accepted(step)
    study = workspace.study(name, step.text)
    if not study.variables:
        return {"go": address.link("/design", **address.source)}
    folder = workspace.searches.start(workspace.study(name, retitled(study)), workspace.root, workspace.runs())
    return {"go": address.link("/run", folder=workspace.name(folder))}
