"""The designs that pins and files stand for."""

from objectives.errors import InputError
from studies.designs import what_if
from studies.designs.design import Design
from studies.problem.study import Study
from studies.runs.notes import Pin
from studies.runs.run import Run
from studies.study_file import read_study
from studies.study_file.document import parse


def pinned_design(run: Run, pin: Pin) -> Design:
    if not pin.study:
        return what_if.fixed_design(run.study, pin.inputs)
    if "catalogs" in parse(pin.study):
        raise InputError("catalogs", "a pin holds its entries itself, and names no file", "Pin it again.", pin.label)
    return Design(read_study(pin.study, pin.label, name=pin.label))


def require_comparable(study: Study, run: Run, file: str) -> None:
    """Refuse a study that cannot stand beside the run's designs as the present furnace."""
    if study.model.name != (model := run.study.model.name):
        raise InputError("model", f"it is {study.model.name}, but this run is of {model}", "Choose another file.", file)
    if study.variables:
        raise InputError(study.variables[0].path, "it is a range or a choice", "Give the value that you have.", file)
    if study.site.currency != (currency := run.study.site.currency):
        cause = f"it is {study.site.currency}, but this run is in {currency}"
        raise InputError("site.currency", cause, "Copy the table [site] from the run's study.", file)
