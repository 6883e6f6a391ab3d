"""The Compare tab: pinned designs side by side, and the changes that a user makes to the pins."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from markupsafe import Markup

from dashboard.address import Address
from dashboard.comparison import further_sections, main_sections, shared_conditions
from dashboard.figures import to_one_scale
from dashboard.selection import subject
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from objectives.units import spell
from studies.analysis.comparison import Candidate, Comparison
from studies.designs import duty, what_if
from studies.designs.design import Design
from studies.files.encoding import decode
from studies.problem.site import EMISSION_FACTOR
from studies.runs.notes import Pin, changing_notes, read_notes
from studies.runs.pins import pinned_design, require_comparable
from studies.runs.run import Run
from studies.study_file.catalog_text import standalone_text
from studies.study_file.site import read_emission_factor

_LONGEST_TEXT = 10_000
_COLUMNS_WIDTH = 1000


def emission_factor(run: Run, address: Address) -> float | None:
    """That of the address, else the study's."""
    return read_emission_factor(address["co2"], "co2", []) if address["co2"] else run.study.site.emission_factor


def table(workspace: Workspace, address: Address) -> Markup:
    run = workspace.run(address["folder"])
    notes, pins, candidates, faults = read_notes(run.folder), [], [], []
    for each in notes.pins:
        try:
            candidates.append(Candidate(each.label, pinned_design(run, each), each.note, each.present))
            pins.append(each)
        except InputError as error:
            faults.append((each, error))
    factor, refusal = run.study.site.emission_factor, ""
    try:
        factor = emission_factor(run, address)
    except InputError as error:
        refusal = f"{error.cause}. {error.fix}"
    comparison = Comparison(candidates, _searched(run), factor, notes.note)
    designs, width = comparison.designs, min(420, _COLUMNS_WIDTH / max(len(pins), 1) - 20)
    return render(
        "compare.table",
        comparison=comparison,
        pins=pins,
        links=[_link(address, run, each) for each in pins],
        drawings=to_one_scale([each.details.overview for each in designs], width),
        sections=main_sections(comparison) | further_sections(designs) if pins else {},
        conditions=shared_conditions(comparison) if pins else [],
        factor={"unit": EMISSION_FACTOR, "refusal": refusal},
        faults=faults,
    )


def _searched(run: Run) -> list[str]:
    return [variable.path for variable in run.study.variables]


def _link(address: Address, run: Run, pin: Pin) -> str:
    """To the design of the front that has these values, or else to them as a what-if."""
    if pin.study:
        return ""
    values, same = what_if.overrides(run.study, pin.inputs), run.front.violation == 0
    for variable, codes in zip(run.study.variables, run.front.rows.T, strict=True):
        value = values[variable.path]
        if variable.options:
            same &= codes == (variable.options.index(value) if value in variable.options else -1)
        else:
            same &= abs(variable.numbers(codes) - value) <= 1e-9 * abs(variable.numbers(codes))  # type: ignore[operator]
    stored = {variable.path for variable in run.study.variables} if same.any() else set()
    changes = {
        f"set.{path}": str(value).lower() if isinstance(value, bool) else str(value)
        for path, value in pin.inputs.items()
        if path not in stored
    }
    return address.link(
        "/run", folder=address["folder"], tab="design", design=same.any() and same.argmax() + 1, **changes
    )


def pin(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    chosen, present = subject(workspace, address), bool(asked.get("present"))
    label = "Present furnace" if present else chosen.name.partition(" · ")[0]
    if chosen.origin is chosen.base:
        return _add(workspace, address, Pin(label, chosen.written, present=present))
    # Parts that stay as they were built replace some inputs, which a list of values cannot say.
    return _add(workspace, address, Pin(label, study=chosen.standalone.as_study_text(), present=present))


def upload(workspace: Workspace, address: Address, name: str, content: bytes) -> dict[str, Any]:
    study = workspace.study(name, decode(content, name))
    require_comparable(study, workspace.run(address["folder"]), name)
    return _add(workspace, address, Pin("Present furnace", study=standalone_text(study), present=True))


def share_conditions(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    """Give every pin the duty of one."""
    run = workspace.run(address["folder"])
    with changing_notes(run.folder) as notes:
        source = pinned_design(run, notes.pin(asked["pin"]))
        for each in notes.pins:
            _adopt_duty(run, each, source)
        label = notes.pin(asked["pin"]).label
    return {"say": f"All pins are now computed for the conditions of “{label}”."}


def _adopt_duty(run: Run, pin: Pin, source: Design) -> None:
    """A pin stays a list of values wherever that can state the duty, since only then can it be opened as a what-if."""
    design, searched = pinned_design(run, pin), _searched(run)
    if not (paths := duty.differences([source, design], searched)):
        return
    wanted = duty.conditions(source, searched)
    values = {path: wanted[path] for path in paths if isinstance(wanted.get(path), float | str)}
    written = {
        path: each if isinstance(each, str) else spell(each, run.study.unit(path), "si")
        for path, each in values.items()
    }
    with suppress(InputError):
        if not pin.study and not duty.differences(
            [source, what_if.fixed_design(run.study, pin.inputs | written)], searched
        ):
            pin.inputs |= written
            return
    pin.inputs, pin.study = {}, duty.with_duty_of(source, design, searched).as_study_text()


def _add(workspace: Workspace, address: Address, new: Pin) -> dict[str, Any]:
    run = workspace.run(address["folder"])
    pinned_design(run, new)  # so that values which cannot go together are refused now
    with changing_notes(run.folder) as notes:
        notes.add(new)
    return {"say": f"Pinned “{new.label}”. It is on the Compare tab."}


def unpin(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    with changing_notes(workspace.folder(address["folder"])) as notes:
        notes.pins.remove(notes.pin(asked["pin"]))
    return {}


def note(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    """The run's note, or a pin's note or label."""
    if len(text := str(asked["value"])) > _LONGEST_TEXT:
        raise InputError("", f"a note holds at most {_LONGEST_TEXT:,} characters", "Shorten it.")
    with changing_notes(workspace.folder(address["folder"])) as notes:
        if "pin" not in asked:
            notes.note = text
        elif asked.get("label"):
            notes.pin(asked["pin"]).label = text
        else:
            notes.pin(asked["pin"]).note = text
    return {}
