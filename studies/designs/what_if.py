"""A design with some inputs changed."""

import math
from collections.abc import Mapping

import numpy as np

from objectives.contract import Catalog, Group, Items, Reference, SizedParts, Value
from objectives.errors import InputError
from objectives.units import spell
from studies.designs.answers import titled_for_reader
from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.problem.ruled_model import RuledModel
from studies.problem.space import Plain, Variable
from studies.problem.study import Study
from studies.study_file import changed
from studies.study_file.inputs import InputReader

_MENDING_SECONDS, _MOST_MENDS = 0.2, 3


def overrides(study: Study, written: Mapping[str, Plain]) -> dict[str, Value]:
    """Read and check values that are written as in a study file, without reading the whole study again."""
    reader, values = InputReader(Catalog(study.catalog.own), (), []), dict[str, Value]()
    for path, value in written.items():
        field, (parent, _, last) = study.model.field(path), path.rpartition(".")
        item = path if last.isdigit() else parent if parent.rpartition(".")[2].isdigit() else ""
        known = {*study.fixed, *study.searched, *study.computed}
        for choice in study.model.choices if isinstance(study.model, RuledModel) else ():
            known |= {*choice.fixed, *choice.tables}
        if field is None or isinstance(field, Group | Items) or (item and item not in known):
            raise InputError(path, "the study has no such input", "Reset the what-if.")
        values[path] = reader.read_fixed(value, field, path)
    return values


def fixed_design(study: Study, written: Mapping[str, Plain | None]) -> Design:
    """The design with these values, in a study of its own whose text states them. Its title follows them."""
    return Design(titled_for_reader(changed(study, {f"inputs.{path}": value for path, value in written.items()})))


def mending_changes(design: Design, written: Mapping[str, Plain]) -> list[tuple[Variable, float]]:
    """Single changes of a variable, each with its code, with which an infeasible what-if keeps every limit.

    `written` is the what-if. Of each variable's values, the best in the first goal is taken.
    """
    study = design.study
    if design.feasible or not study.goals:
        return []
    tried = [
        (variable, float(code))
        for variable, _ in design.variables
        if variable.path not in written and not variable.group and not variable.is_alternatives
        if variable.count * study.design_time * len(design.row) < _MENDING_SECONDS
        for code in range(variable.count)
    ]
    if not tried:
        return []
    rows = np.tile(design.row, (len(tried), 1))
    for row, (variable, code) in zip(rows, tried, strict=True):
        row[study.space.index(variable.path)] = code
    evaluation = evaluate_rows(study, rows, wanted=study.wanted, overrides=overrides(study, written))
    feasible, goal = np.flatnonzero(evaluation.feasible), study.goals[0]
    best: dict[str, tuple[Variable, float]] = {}
    for place in feasible[np.argsort(goal.sign * evaluation[goal.name][feasible], kind="stable")]:
        best.setdefault(tried[place][0].path, tried[place])
    return list(best.values())[:_MOST_MENDS]


def usable_ids(catalog: Catalog, field: Reference) -> list[str]:
    """The ids of the entries that are allowed for this input, including those that no pattern matches."""
    return [
        entry.id
        for entry in catalog.entries(field.table).values()
        if (field.matches is None or field.matches(entry))
        and not (field.refuses and field.refuses(entry))
        and all(name in entry.values for name in field.needs)
    ] + (["none"] if field.optional else [])


def sized_parts(design: Design) -> SizedParts | None:
    """The parts that the model would size anew if an input changed."""
    evaluation, declared = design.evaluation, design.study.model.sized_parts
    return declared(evaluation.complete_inputs, evaluation.result) if declared else None


def as_built(design: Design) -> Design:
    """The same design, with its sized parts stated as inputs, so that a what-if leaves them as they are."""
    parts, study = sized_parts(design), design.study
    if not parts or not parts.as_built:
        return design
    kept = {path: None if value is None else spell(value, study.unit(path)) for path, value in parts.as_built.items()}
    return fixed_design(study, {**design.written_inputs("si"), **kept})


def resized(before: Design, after: Design, parts: SizedParts) -> list[str]:
    """The outputs which show that `after` has other parts than `before`."""
    names = [name for name in parts.sizes if name in after.outputs and name in before.outputs]
    return [name for name in names if not math.isclose(before.outputs[name], after.outputs[name], rel_tol=1e-4)]
