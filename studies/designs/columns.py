"""Designs as columns, for exports, data frames and grids."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from objectives.arrays import Floats
from objectives.contract import Flag, Number, Option, Property, Reference, Table, Text
from objectives.units import System, Unit
from studies.problem.evaluation import Evaluation, evaluate_rows
from studies.problem.study import Study

if TYPE_CHECKING:
    import pandas as pd

NOT_REACHED = "not_reached"
"""The column that names the outputs whose target is not reached. It is there only if some design has one."""


@dataclass(frozen=True)
class Column:
    name: str
    values: NDArray[Any]
    """In SI if it has a unit; otherwise words or flags."""
    unit: Unit | None = None

    def data(self, system: System) -> NDArray[Any]:
        return self.unit.to(self.values, self.symbol(system)) if self.unit else self.values

    def symbol(self, system: System) -> str:
        return self.unit.data_symbol(system) if self.unit else ""

    def header(self, system: System) -> str:
        return f"{self.name} [{self.symbol(system)}]" if self.symbol(system) else self.name


def variable_columns(study: Study, rows: Floats) -> list[Column]:
    """One column for each input that is searched. It is empty for a design whose alternatives do not search it."""
    columns: dict[str, Column] = {}
    for variable, codes, in_force in zip(study.variables, rows.T, study.space.in_force(rows).T, strict=True):
        path, unit = variable.input_path, None if variable.options else variable.unit
        values = np.array(variable.options)[codes.astype(np.intp)] if variable.options else variable.numbers(codes)
        if variable.group:
            others = columns[path].values if path in columns else np.nan
            values = np.where(in_force, values if unit else values.astype(object), others)
        columns[path] = Column(path, values, unit)
    return list(columns.values())


def output_columns(evaluation: Evaluation) -> list[Column]:
    """The goals, then every other output that applies to some design."""
    study = evaluation.study
    goals = [goal.name for goal in study.goals]
    others = [name for name in study.model.in_order(evaluation.result.outputs) if np.isfinite(evaluation[name]).any()]
    return [Column(name, evaluation[name], study.unit(name)) for name in dict.fromkeys([*goals, *others])]


def verdict_columns(evaluation: Evaluation) -> list[Column]:
    """Whether each design is feasible, what it breaks, which of its outputs are estimates, and what was waived."""
    study, size = evaluation.study, evaluation.inputs.size

    def listed(masks: dict[str, NDArray[np.bool_]]) -> NDArray[Any]:
        texts = np.full(size, "", dtype=object)
        for name, mask in masks.items():
            texts[mask] += " " + name
        return np.array([text.strip() for text in texts], dtype=object)

    main = dict.fromkeys(
        [*(goal.name for goal in study.goals), *(output.name for output in study.model.outputs if output.primary)]
    )
    columns = [
        Column("feasible", evaluation.feasible),
        Column("broken_limits", listed({name: violation > 0 for name, violation in evaluation.violations.items()})),
        Column(
            "estimates", listed({name: evaluation.is_estimate(name) & np.isfinite(evaluation[name]) for name in main})
        ),
    ]
    if unreached := {remark.key: evaluation.result.is_unreached(remark.key) for remark in evaluation.result.unreached}:
        columns.append(Column(NOT_REACHED, listed(unreached)))
    waived = "; ".join(f"{name}: {reason}" for name, reason in study.waivers.items())
    return [*columns, Column("waived", np.full(size, waived, dtype=object))] if waived else columns


def design_columns(study: Study, rows: Floats) -> list[Column]:
    """Variables, outputs and verdicts. Outputs are not stored, but computed again."""
    variables = variable_columns(study, rows)
    if not len(rows):
        goals = [Column(goal.name, np.empty(0), goal.unit) for goal in study.goals]
        return distinct([*variables, *goals, Column("feasible", np.empty(0, dtype=bool))])
    evaluation = evaluate_rows(study, rows)
    return distinct([*variables, *output_columns(evaluation), *verdict_columns(evaluation)])


def catalog_columns(table: Table) -> list[Column]:
    """The properties that are single values, and which of each entry's properties are estimates."""
    entries = list(table.built_in.values())
    columns = [
        Column("id", np.array([entry.id for entry in entries])),
        Column("name", np.array([entry.name for entry in entries])),
    ]
    for field in table.fields:
        values = [entry.values.get(field.name) for entry in entries]
        if isinstance(field, Number) and not isinstance(field, Property):
            columns.append(Column(field.name, np.array(values, dtype=float), field.unit))
        elif isinstance(field, Option | Flag | Text | Reference):
            columns.append(Column(field.name, np.array(values, dtype=object)))
    return [*columns, Column("estimates", np.array([" ".join(sorted(entry.estimates)) for entry in entries]))]


def distinct(columns: list[Column]) -> list[Column]:
    """The first column of each name: an output may repeat an input."""
    first: dict[str, Column] = {}
    for column in columns:
        first.setdefault(column.name, column)
    return list(first.values())


def frame(columns: list[Column], system: System) -> "pd.DataFrame":
    """The columns as a pandas frame with plain names. `attrs["units"]` has the unit of each."""
    import pandas as pd

    table = pd.DataFrame({column.name: column.data(system) for column in columns})
    table.attrs["units"] = {column.name: column.symbol(system) for column in columns}
    return table
