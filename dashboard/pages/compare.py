"""The Compare tab: pinned designs side by side, and the changes that a user makes to the pins."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from dashboard.address import Address
from dashboard.comparison import further_sections, main_sections, shared_conditions
from dashboard.figures import to_one_scale
from dashboard.selection import subject
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from studies.analysis.comparison import Candidate, Comparison
from studies.analysis.run_comparison import comparison_of
from studies.designs import what_if
from studies.files.encoding import decode
from studies.problem.site import EMISSION_FACTOR
from studies.runs.notes import Notes, Pin, changing_notes, pinned_elsewhere, read_notes
from studies.runs.pins import adopt_duty, number_on_front, pin_name, pinned_design, rename, require_comparable
from studies.runs.run import Run
from studies.study_file.catalog_text import standalone_text
from studies.study_file.questions import BARE_NUMBER
from studies.study_file.site import read_emission_factor

_LONGEST_TEXT = 10_000
_COLUMNS_WIDTH = 1000
_PROJECT_COSTS = ("Tear-out, transport and lost production", "Labour for each layer")


def emission_factor(address: Address) -> float | None:
    """An address may state one in the place of the one that is kept with the pins."""
    return read_emission_factor(address["co2"], "co2", []) if address["co2"] else None


def table(workspace: Workspace, address: Address) -> Markup:
    run = workspace.run(address["folder"])
    notes, pins, candidates, faults = read_notes(run.folder), [], [], []
    for each in notes.pins:
        try:
            candidates.append(Candidate(pin_name(run, each), pinned_design(run, each), each.note, each.present))
            pins.append(each)
        except InputError as error:
            faults.append((each, error))
    factor, refusal = None, ""
    try:
        factor = emission_factor(address)
    except InputError as error:
        refusal = f"{error.cause}. {error.fix}"
    comparison = comparison_of(run, candidates, notes, factor)
    designs, width = comparison.designs, min(420, _COLUMNS_WIDTH / max(len(pins), 1) - 20)
    others = {} if len(pins) > 1 else pinned_elsewhere(run.folder, workspace.runs())
    return render(
        "compare.table",
        comparison=comparison,
        pins=pins,
        links=[pin_link(address, run, each) for each in pins],
        drawings=to_one_scale([each.details.overview for each in designs], width),
        sections=main_sections(comparison) | further_sections(designs) if pins else {},
        conditions=shared_conditions(comparison) if pins else [],
        factor={"unit": EMISSION_FACTOR, "refusal": refusal},
        project_costs=_project_costs(comparison) if len(pins) > 1 else [],
        faults=faults,
        elsewhere={workspace.name(folder): count for folder, count in others.items()},
        address=address,
    )


def _project_costs(comparison: Comparison) -> list[dict[str, str]]:
    """The boxes that ask for the fixed cost and the labour rate."""
    design = comparison.designs[-1]
    paths = design.study.model.project_costs if any(comparison.paybacks) else ()
    values = [design.evaluation.complete_inputs[path][0] for path in paths]
    return [
        {
            "path": path,
            "label": label,
            "value": f"{round(value, 2):.12g}" if value else "",
            "unit": design.study.unit(path).label(),
        }
        for path, label, value in zip(paths, _PROJECT_COSTS, values, strict=False)
    ]


def pin_link(address: Address, run: Run, pin: Pin, **keys: str) -> str:
    """To the design of the front that has these values, to them as a what-if, or to the pin's own study."""
    if pin.study:
        return address.link("/design", folder=address["folder"], pin=pin.id, **keys)
    number = number_on_front(run, pin.inputs)
    stored = {variable.input_path for variable in run.study.variables} if number else set()
    if not number and run.study.space.alternatives:
        number = number_on_front(run, pin.origin)  # the knee may be of another build
    changes = {
        f"set.{path}": str(value).lower() if isinstance(value, bool) else str(value)
        for path, value in pin.inputs.items()
        if path not in stored
    }
    return address.link("/run", folder=address["folder"], tab="design", design=number, **changes, **keys)


def pin(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    chosen, present = subject(workspace, address), bool(asked.get("present"))
    label = "Present furnace" if present else chosen.name.partition(" · ")[0]
    new = Pin(label, chosen.written, present=present, origin={} if present else chosen.base.written_inputs("si"))
    if chosen.origin is not chosen.base:
        # Parts that stay as they were built replace some inputs, which a list of values cannot say.
        new.inputs, new.study = {}, chosen.standalone.as_study_text()
    return _add(workspace, address, new)


def upload(workspace: Workspace, address: Address, name: str, content: bytes) -> dict[str, Any]:
    study = workspace.study(name, decode(content, name))
    require_comparable(study, workspace.run(address["folder"]).study, name)
    return _add(workspace, address, Pin("Present furnace", study=standalone_text(study), present=True))


def share_conditions(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    """Give every pin the duty of one."""
    run = workspace.run(address["folder"])
    with changing_notes(run.folder) as notes:
        source = pinned_design(run, chosen := notes.pin(asked["pin"]))
        for each in notes.pins:
            adopt_duty(run, each, source)
    return {"say": f"All pins are now computed for the conditions of “{pin_name(run, chosen)}”."}


def _add(workspace: Workspace, address: Address, new: Pin) -> dict[str, Any]:
    run = workspace.run(address["folder"])
    pinned_design(run, new)  # so that values which cannot go together are refused now
    with changing_notes(run.folder) as notes:
        notes.add(new)
    return {"say": f"Pinned “{pin_name(run, new)}”. It is on the Compare tab."}


def unpin(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    with changing_notes(workspace.folder(address["folder"])) as notes:
        notes.pins.remove(notes.pin(asked["pin"]))
    return {}


def note(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    """The run's note, emission factor or project costs, or a pin's note or label."""
    if len(text := str(asked["value"])) > _LONGEST_TEXT:
        raise InputError("", f"a note holds at most {_LONGEST_TEXT:,} characters", "Shorten it.")
    with changing_notes(workspace.folder(address["folder"])) as notes:
        if "unit" in asked:
            notes.emission_factor = f"{text} {asked['unit']}" if BARE_NUMBER.fullmatch(text.strip()) else text.strip()
            if notes.emission_factor:
                read_emission_factor(notes.emission_factor, "", [])  # a refused factor is not stored
            return {"replace": {"co2": None}}
        if "cost" in asked:
            _set_project_cost(workspace.run(address["folder"]), notes, str(asked["cost"]), text.strip())
        elif "pin" not in asked:
            notes.note = text
        elif asked.get("label"):
            rename(workspace.run(address["folder"]), notes.pins, notes.pin(asked["pin"]), text)
        else:
            notes.pin(asked["pin"]).note = text
    return {}


def _set_project_cost(run: Run, notes: Notes, path: str, text: str) -> None:
    """An empty box gives back the study's figure. A refused one is not stored."""
    if path not in run.study.model.project_costs:
        raise InputError("", "this run has no such cost", "Reload the page.")
    notes.project_costs.pop(path, None)
    if text:
        what_if.overrides(run.study, {path: text})
        notes.project_costs[path] = text
