"""Designs as Optuna's trials, and back."""

import threading
from collections.abc import Sequence
from itertools import compress
from typing import Any, Literal

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import FrozenTrial, TrialState

from objectives.arrays import Floats
from objectives.errors import InputError
from objectives.registry import built_in_names
from studies.problem.space import Variable
from studies.problem.study import Study
from studies.search.scores import LARGEST_VIOLATION, Scores

_MOST_NAMED_CHOICES = 40
"""Optuna repeats a list of choices in every trial, so for a longer list a trial holds only a position in it."""
NOT_DEFINED = 1e300
"""Optuna takes no NaN. A design with an undefined goal is infeasible anyway."""
_quiet = threading.Lock()


def new_study(study: Study, sampler: optuna.samplers.BaseSampler, **place: Any) -> optuna.Study:
    """Create an Optuna study without Optuna's line about it. The user's own verbosity is put back."""
    with _quiet:
        verbosity = optuna.logging.get_verbosity()
        optuna.logging.set_verbosity(max(verbosity, optuna.logging.WARNING))
        try:
            return optuna.create_study(directions=directions(study), sampler=sampler, **place)
        finally:
            optuna.logging.set_verbosity(verbosity)


def directions(study: Study) -> list[Literal["minimize", "maximize"]]:
    return ["maximize" if goal.maximize else "minimize" for goal in study.goals]


def has_directions(optimised: optuna.Study, study: Study) -> bool:
    return [each.name.lower() for each in optimised.directions] == directions(study)


def own_model_faults(study: Study) -> tuple[type[Exception], ...]:
    """What makes a trial infeasible: any exception in a user's own model, which arrives as an `InputError`."""
    return () if study.model.name in built_in_names() else (InputError,)


def not_computed(study: Study, rows: Floats) -> Scores:
    goals, unused = np.full((len(rows), len(study.goals)), np.nan), np.zeros(rows.shape, dtype=bool)
    return Scores(rows, goals, np.full(len(rows), LARGEST_VIOLATION), unused, np.zeros(len(rows)))


def code_distributions(study: Study) -> dict[str, BaseDistribution]:
    """What samplers draw from. Every variable is always given, as NSGA-II and QMC need."""

    def distribution(variable: Variable) -> BaseDistribution:
        if not variable.ordered:
            return CategoricalDistribution(range(variable.count))
        return IntDistribution(0, variable.count - 1) if variable.count else FloatDistribution(0.0, 1.0)

    return {variable.path: distribution(variable) for variable in study.variables}


def code_parameters(study: Study, row: Floats) -> dict[str, float]:
    codes = zip(study.variables, row.tolist(), strict=True)
    return {variable.path: int(code) if variable.count else code for variable, code in codes}


def goal_values(study: Study, designs: Scores) -> list[list[float]]:
    signs = np.array([goal.sign for goal in study.goals])
    values: list[list[float]] = (
        np.nan_to_num(designs.goals, nan=NOT_DEFINED, posinf=NOT_DEFINED, neginf=NOT_DEFINED) * signs
    ).tolist()
    return values


def _position_name(variable: Variable) -> str:
    return f"{variable.path}.position"


def long_lists(study: Study) -> dict[str, list[str | bool]]:
    """For each parameter that is stored as a position, the list that it counts in, from 0."""
    long = (variable for variable in study.variables if len(variable.options) > _MOST_NAMED_CHOICES)
    return {_position_name(variable): list(variable.options) for variable in long}


def stored_trials(
    study: Study, designs: Scores, limits: Sequence[dict[str, float]], attributes: Sequence[dict[str, Any]] = ()
) -> list[FrozenTrial]:
    """Trials for the durable study: parameters as ids and SI values, with the exact codes beside them."""
    distributions: dict[str, BaseDistribution] = {}
    columns: list[Sequence[Any]] = []
    for variable, codes in zip(study.variables, designs.rows.T, strict=True):
        if len(variable.options) > _MOST_NAMED_CHOICES:
            distributions[_position_name(variable)] = IntDistribution(0, variable.count - 1)
            columns.append(codes.astype(int).tolist())
        elif variable.options:
            distributions[variable.path] = CategoricalDistribution(variable.options)
            columns.append([variable.options[int(code)] for code in codes])
        else:
            distributions[variable.path] = FloatDistribution(*variable.bounds, log=variable.log)
            columns.append(variable.numbers(codes).tolist())
    paths, in_force = list(distributions), study.space.in_force(designs.rows).tolist()
    return [
        optuna.trial.create_trial(
            values=values,
            params={
                path: column[design] for path, column in compress(zip(paths, columns, strict=True), in_force[design])
            },
            distributions=dict(compress(distributions.items(), in_force[design])),
            constraints=limits[design],
            system_attrs={**(attributes[design] if attributes else {}), **design_attributes(designs, design)},
        )
        for design, values in enumerate(goal_values(study, designs))
    ]


def design_attributes(designs: Scores, design: int) -> dict[str, Any]:
    """What a trial needs beside its parameters. optuna-dashboard reads only the list called "constraints"."""
    return {
        "constraints": [float(designs.violation[design])],
        "codes": designs.rows[design].tolist(),
        "unused": np.flatnonzero(designs.unused[design]).tolist(),
    }


def with_total_violation(trial: FrozenTrial) -> FrozenTrial:
    """The trial with one constraint in place of one for each limit. A database writes a row for each constraint."""
    attributes = trial.system_attrs
    return optuna.trial.create_trial(
        values=trial.values,
        params=trial.params,
        distributions=trial.distributions,
        constraints={"total": attributes["constraints"][0]},
        system_attrs={key: attributes[key] for key in ("constraints", "codes", "unused")} | generation(trial),
    )


def generation(trial: FrozenTrial) -> dict[str, Any]:
    """The attribute without which Optuna's genetic samplers would not breed from a trial."""
    return {key: value for key, value in trial.system_attrs.items() if key.endswith(":generation")}


def own_trials(trials: Sequence[FrozenTrial]) -> list[FrozenTrial]:
    """The trials without those that another program has added."""
    return [trial for trial in trials if trial.state == TrialState.COMPLETE and "codes" in trial.system_attrs]


def scores_of(study: Study, trials: Sequence[FrozenTrial]) -> Scores:
    if not trials:
        return Scores.empty(study)
    rows = np.array([trial.system_attrs["codes"] for trial in trials], dtype=float)
    unused = np.zeros(rows.shape, dtype=bool)
    for design, trial in enumerate(trials):
        unused[design, trial.system_attrs["unused"]] = True
    goals = np.array([trial.values for trial in trials]) * [goal.sign for goal in study.goals]
    violation = np.array([trial.system_attrs["constraints"][0] for trial in trials], dtype=float)
    return Scores(rows, np.where(np.abs(goals) >= NOT_DEFINED, np.nan, goals), violation, unused, np.zeros(len(rows)))
