"""The JSON of the commands. Numbers are not rounded, and every unit is one that a default pint registry reads."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from objectives.arrays import Floats
from objectives.errors import InputError
from objectives.units import System, Unit
from objectives.unreached import Unreached
from studies.designs.columns import Column, output_columns, variable_columns
from studies.designs.design import Design, LimitState
from studies.problem.evaluation import evaluate_rows
from studies.problem.study import Bounds, Study
from studies.runs.stored_figures import goal_columns

if TYPE_CHECKING:
    from studies.designs.from_table import DesignTable
    from studies.designs.verification import Verification
    from studies.runs.run import Run
    from studies.search.scores import Scores

Json = dict[str, Any]


def number(value: float, unit: Unit, system: System) -> float | None:
    return unit.to(float(value), unit.data_symbol(system)) if math.isfinite(value) else None


def quantity(value: float, unit: Unit, system: System) -> Json:
    return {"value": number(value, unit, system), "unit": unit.data_symbol(system)}


def _bounds_json(bounds: Bounds | LimitState, unit: Unit, system: System) -> Json:
    ends = (("min", bounds.min), ("max", bounds.max))
    return {end: number(bound, unit, system) for end, bound in ends if math.isfinite(bound)}


def limit_json(limit: LimitState, system: System) -> Json:
    return {
        "name": limit.name,
        "ok": limit.ok,
        **quantity(limit.value, limit.unit, system),
        **_bounds_json(limit, limit.unit, system),
        "estimate": limit.estimate,
    }


def design_json(design: Design, system: System) -> Json:
    study = design.study
    return {
        "model": study.model.name,
        "feasible": design.feasible,
        "outputs": {name: quantity(value, study.unit(name), system) for name, value in design.outputs.items()},
        "limits": [limit_json(limit, system) for limit in design.limits],
        "warnings": [*design.waivers, *design.warnings],
        "waivers": dict(study.waivers),
        "estimates": [name for name in design.outputs if name in design.estimates],
        "not_reached": [name for name, value in design.outputs.items() if isinstance(value, Unreached)],
        "expected": [
            {
                "name": (name := comparison.expectation.name),
                "ok": comparison.ok,
                **quantity(comparison.computed, study.unit(name), system),
                "expected": number(comparison.expectation.value, study.unit(name), system),
                **_bounds_json(comparison.expectation.bounds or Bounds(), study.unit(name), system),
                "source": comparison.expectation.source,
            }
            for comparison in design.comparisons
        ],
    }


def verification_json(check: "Verification", system: System) -> Json:
    quick = design_json(check.quick, system)
    return design_json(check.fine, system) | {
        "warnings": [*check.fine.waivers, *check.warnings],
        "quick": quick["outputs"],
        "quick_feasible": quick["feasible"],
        "mesh_errors": {name: quantity(error, check.error_unit(name), system) for name, error in check.errors.items()},
        "methods": check.methods,
    }


def designs_json(study: Study, rows: Floats, system: System) -> list[Json]:
    if not len(rows):
        return []
    evaluation = evaluate_rows(study, rows)
    outputs = output_columns(evaluation)
    estimates = {column.name: evaluation.is_estimate(column.name) & np.isfinite(column.values) for column in outputs}
    parts = zip(
        _by_design(variable_columns(study, rows), len(rows), system),
        _by_design(outputs, len(rows), system),
        strict=True,
    )
    return [
        {
            "inputs": inputs,
            "outputs": values,
            "feasible": bool(evaluation.feasible[design]),
            "estimates": [name for name, marked in estimates.items() if marked[design]],
        }
        for design, (inputs, values) in enumerate(parts)
    ]


def _by_design(columns: list[Column], size: int, system: System) -> list[Json]:
    designs: list[Json] = [{} for _ in range(size)]
    for column in columns:
        symbol = column.symbol(system)
        for design, value in zip(designs, column.data(system).tolist(), strict=True):
            if not isinstance(value, float) or math.isfinite(value):
                design[column.name] = {"value": value, "unit": symbol}
    return designs


def table_json(table: "DesignTable", system: System) -> Json:
    rows = _by_design(table.columns, len(table.columns[0].values), system)
    return {"model": table.study.model.name, "rows": rows, "warnings": table.warnings}


def run_designs_json(run: "Run", designs: "Scores", system: System) -> list[Json]:
    """Designs of a run. If the model has changed since, their goals and `feasible` are the stored ones."""
    if not run.outdated:
        return designs_json(run.study, designs.rows, system)
    try:
        forms = designs_json(run.study, designs.rows, system)
    except InputError:  # today's model refuses the stored study, which the run's warnings say
        inputs = _by_design(variable_columns(run.study, designs.rows), len(designs), system)
        forms = [{"inputs": each, "outputs": {}, "feasible": False, "estimates": []} for each in inputs]
    stored = _by_design(goal_columns(run.study, designs), len(designs), system)
    for form, goals, violation in zip(forms, stored, designs.violation, strict=True):
        form["outputs"] |= goals
        form["feasible_today"] = form["feasible"]
        form["feasible"] = bool(violation == 0)
    return forms


def run_json(run: "Run", system: System) -> Json:
    form = {
        "model": run.study.model.name,
        "evaluations": run.state.evaluations,
        "exact": run.exact,
        "front": run_designs_json(run, run.front, system),
        "folder": str(run.folder),
        "trials": run.state.trials,
        "workers": run.state.workers,
        "stopped": run.state.stopped,
        "waivers": dict(run.study.waivers),
        "warnings": run.warnings,
    }
    if not len(run.front) and len(run.state.closest):
        closest = run_designs_json(run, run.state.closest, system)[0]
        form["closest"] = {
            **closest,
            "limits": [limit_json(limit, system) for limit in run.design().limits if not limit.ok],
        }
    return form
