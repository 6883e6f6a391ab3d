"""The designs that pins and files stand for, and the pins' names."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict
from itertools import count

from objectives.errors import InputError
from objectives.units import spell
from studies.designs import duty, what_if
from studies.designs.design import Design
from studies.problem.space import Plain
from studies.problem.study import Study
from studies.runs.notes import Pin
from studies.runs.run import Run
from studies.study_file import changed, read_study
from studies.study_file.document import parse


def pinned_design(run: Run, pin: Pin) -> Design:
    if not pin.study:
        return what_if.fixed_design(run.study, pin.inputs)
    if "catalogs" in parse(pin.study):
        raise InputError("catalogs", "a pin holds its entries itself, and names no file", "Pin it again.", pin.label)
    design = Design(read_study(pin.study, pin.label, name=pin.label))
    # Written into its text, the run's limits also hold where the present furnace is opened and analysed by itself.
    limits = {
        f"limits.{name}.{end}": spell(bound, run.study.unit(name), "si")
        for name, bounds in run.study.limits.items()
        if pin.present and name in design.outputs and design.study.limits.get(name) != bounds
        for end, bound in asdict(bounds).items()
        if math.isfinite(bound)
    }
    with suppress(InputError):  # The file's own bound at the other end may contradict one.
        return Design(changed(design.study, limits)) if limits else design
    return design


def number_on_front(run: Run, written: Mapping[str, Plain]) -> int | None:
    """The number that the design with these variables has today; None if it is not on the front."""
    variables, same = run.study.variables, run.front.violation == 0
    try:
        values = what_if.overrides(
            run.study, {each.input_path: written[each.input_path] for each in variables if each.is_in_force(written)}
        )
    except (InputError, KeyError):
        return None
    for variable, codes in zip(variables, run.front.rows.T, strict=True):
        if not variable.is_in_force(values):
            continue
        value = values[variable.input_path]
        if variable.options:
            same &= codes == (variable.options.index(value) if value in variable.options else -1)
        else:
            same &= abs(variable.numbers(codes) - value) <= 1e-9 * abs(variable.numbers(codes))  # type: ignore[operator]
    return int(same.argmax()) + 1 if same.any() else None


def pin_name(run: Run, pin: Pin) -> str:
    """A design's number changes as a search goes on, so it is looked up each time."""
    if not pin.origin:
        return pin.label.strip() or "Unnamed design"
    number = number_on_front(run, pin.origin)
    name = f"Design {number}" if number else "Design off the front"
    return name if pin.inputs == pin.origin else f"{name}, changed"


def distinct(names: Iterable[str]) -> list[str]:
    """A name that has been used already gets "(2)", "(3)" and so on."""
    found: list[str] = []
    for name in names:
        numbered = (f"{name} ({copy})" if copy > 1 else name for copy in count(1))
        found.append(next(each for each in numbered if each not in found))
    return found


def pin_names(run: Run, pins: Iterable[Pin]) -> list[str]:
    return distinct(pin_name(run, pin) for pin in pins)


def rename(run: Run, pins: list[Pin], pin: Pin, name: str) -> None:
    names = dict(zip((each.id for each in pins), pin_names(run, pins), strict=True))
    if not (name := " ".join(name.split())):
        raise InputError("", "a pin needs a name", "Type one.")
    if name != names.pop(pin.id):
        if name.casefold() in map(str.casefold, names.values()):
            raise InputError("", f"another pin is named “{name}”", "Choose another name.")
        pin.label, pin.origin = name, {}


def adopt_duty(run: Run, pin: Pin, source: Design) -> None:
    """A pin stays a list of values wherever that can state the duty, since only then can it be opened as a what-if."""
    design, searched = pinned_design(run, pin), run.study.searched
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
            pin.inputs = pin.inputs | written
            return
    pin.inputs, pin.study = {}, duty.with_duty_of(source, design, searched).as_study_text()


def require_comparable(study: Study, new: Study, file: str) -> None:
    """Refuse a study that cannot stand beside the designs of `new` as the present furnace."""
    if study.model.name != (model := new.model.name):
        raise InputError(
            "model", f"it is {study.model.name}, but the new design is {model}", "Choose another file.", file
        )
    if study.variables:
        raise InputError(study.variables[0].path, "it is a range or a choice", "Give the value that you have.", file)
    if study.site.currency != (currency := new.site.currency):
        cause = f"it is {study.site.currency}, but the new design is in {currency}"
        raise InputError("site.currency", cause, "Copy the table [site] from its study.", file)
