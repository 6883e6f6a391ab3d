"""A design as the parameters of an Optuna trial: ids, words, and numbers in SI and kelvin."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution

from objectives.arrays import Floats
from studies.problem.space import Variable
from studies.problem.study import Study


def distributions(study: Study) -> dict[str, BaseDistribution]:
    """Every variable is always given, as NSGA-II and QMC need."""
    return {variable.path: _distribution(variable) for variable in study.variables}


def _distribution(variable: Variable) -> BaseDistribution:
    if variable.options:
        return CategoricalDistribution(variable.options)
    if not variable.steps:
        return FloatDistribution(*variable.span, log=variable.log)
    # Optuna counts steps in decimal arithmetic, so sizes such as 5/9 K can only be listed.
    exact = [Decimal(repr(step)) for step in variable.steps]
    gaps = {after - before for before, after in pairwise(exact)}
    if len(gaps) != 1:
        return CategoricalDistribution(variable.steps)
    if getattr(variable.field, "integer", False):
        return IntDistribution(int(exact[0]), int(exact[-1]), step=int(gaps.pop()))
    return FloatDistribution(*variable.bounds, step=float(gaps.pop()))


def parameters_of(study: Study, row: Floats, drawn_from: Mapping[str, BaseDistribution]) -> dict[str, Any]:
    values = {variable.path: variable.value(code) for variable, code in zip(study.variables, row, strict=True)}
    return {path: int(each) if isinstance(drawn_from[path], IntDistribution) else each for path, each in values.items()}


def row_of(study: Study, parameters: Mapping[str, Any]) -> Floats | None:
    """The nearest design; None if a parameter is missing, or is not among a variable's choices."""
    try:
        return np.array([variable.code(parameters[variable.path]) for variable in study.variables], dtype=float)
    except (KeyError, ValueError, TypeError):
        return None
